//! Dragging a pole, in either plane, to set Cutoff and Resonance.

use std::f64::consts::TAU;

use egui::{CursorIcon, Pos2, Rect, Role, Sense, Stroke, Ui, Vec2};

use super::plane::Plane;
use crate::analysis::retune;
use crate::editor::state::EditorState;
use crate::editor::state::plot_data::PlotData;
use crate::editor::theme::TEXT;
use crate::editor::widgets::{self, units};
use crate::engine::{Param, Settings};

/// A bank's poles lie too near the edge to aim, so this drag across the edge covers Resonance.
const RESONANCE_POINTS: f64 = 240.0;

/// A pole as it was when the drag began.
#[derive(Clone, Copy)]
struct Grabbed {
    rank: usize,
    from: Pos2,
    to: Pos2,
    settings: Settings,
    /// Cutoff with its modulation.
    cutoff_hz: f64,
}

/// A pole that is in sight.
#[derive(Clone, Copy)]
struct Mark {
    rank: usize,
    place: Pos2,
}

pub fn show(ui: &Ui, plane: &Plane, is_z: bool, state: &mut EditorState, data: &PlotData) {
    // One grip serves them all: it waits on the pole nearest the pointer.
    let nearest = nearest(ui, plane, is_z, data);
    let Mark { rank, place } = nearest.unwrap_or(Mark { rank: 0, place: plane.plot.rect.min });
    let grip =
        Rect::from_center_size(place, Vec2::splat(if nearest.is_some() { 26.0 } else { 0.0 }));
    let name = if is_z { "z-plane pole" } else { "s-plane pole" };
    let response = widgets::area(ui, grip, name, Role::Slider, Sense::drag())
        .on_hover_cursor(CursorIcon::Grab);
    let help = match data.is_circuit() {
        true => {
            "Drag it to set Cutoff, which transposes the whole circuit. Its knobs move the poles too."
        }
        false if state.edits.is_resonator() => {
            "Drag it along the edge of the stable region for Tune, and across that for Decay."
        }
        false => {
            "Drag it to set Cutoff and Resonance. The nearer the edge of the stable region, the longer it rings."
        }
    };
    widgets::help(&response, "Pole", help);

    let start = || Grabbed {
        rank,
        from: place,
        to: place,
        settings: state.edits.knobs(),
        cutoff_hz: data.cutoff_hz(),
    };
    let grabbed = widgets::drag(&response, start, |grabbed, step| grabbed.to += step);
    if let Some(grabbed) = grabbed.filter(|grabbed| grabbed.to != grabbed.from) {
        tune(plane, is_z, state, data, &grabbed);
    }
    let held = grabbed.map(|grabbed| Mark { rank: grabbed.rank, place: grabbed.to });
    if let Some(Mark { rank, place }) = held.or(nearest.filter(|_| response.hovered()))
        && let Some(&(pole, _)) = data.ranked_poles.get(rank)
    {
        let mut text = units::si(pole.norm() / TAU, "Hz", 4);
        if let Some(quality) = units::quality(pole) {
            text = format!("{text}   {quality}");
        }
        plane.plot.painter.circle_stroke(place, 11.0, Stroke::new(1.2, TEXT));
        plane.plot.readout(place, &text);
    }
}

fn nearest(ui: &Ui, plane: &Plane, is_z: bool, data: &PlotData) -> Option<Mark> {
    let has_conjugates = data.has_conjugates();
    let marks = data.ranked_poles.iter().enumerate().flat_map(|(rank, &(analog, digital))| {
        let point = if is_z { digital } else { Some(analog / TAU) };
        let mirrored = point.filter(|_| has_conjugates).map(|point| point.conj());
        [point, mirrored].into_iter().flatten().map(move |at| Mark { rank, place: plane.at(at) })
    });
    let pointer = ui.input(|input| input.pointer.press_origin().or(input.pointer.hover_pos()));
    let pointer = pointer.filter(|&pointer| plane.plot.rect.contains(pointer));
    let distance = |mark: &Mark| pointer.map_or(0.0, |pointer| pointer.distance_sq(mark.place));
    marks
        .filter(|mark| plane.plot.rect.contains(mark.place))
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

fn tune(plane: &Plane, is_z: bool, state: &mut EditorState, data: &PlotData, grabbed: &Grabbed) {
    let tuned = if data.is_bank() {
        Some(tune_bank(plane, is_z, data, grabbed))
    } else if data.is_circuit() {
        transpose(plane, is_z, data, grabbed)
            .map(|cutoff_hz| (cutoff_hz, grabbed.settings.resonance))
    } else {
        tune_filter(plane, is_z, data, grabbed)
    };
    let Some((cutoff_hz, resonance)) = tuned else { return };
    // Modulation stays on top of the knob.
    let modulation = if state.activity.modulated_hz.is_some() {
        grabbed.cutoff_hz / grabbed.settings.cutoff_hz
    } else {
        1.0
    };
    state.edits.drag(Param::Cutoff, cutoff_hz / modulation);
    if state.edits.knobs().why_idle(Param::Resonance).is_none() {
        state.edits.drag(Param::Resonance, resonance);
    }
}

/// The Cutoff that puts the pole as far from rest as the pointer is. No Cutoff moves a pole at rest.
fn transpose(plane: &Plane, is_z: bool, data: &PlotData, grabbed: &Grabbed) -> Option<f64> {
    let [from, to] = [grabbed.from, grabbed.to].map(|place| {
        let point = plane.value(place);
        if is_z { data.playing.digitised.preimage(point) } else { point }.norm()
    });
    let is_clear_of_rest = grabbed.from.distance(plane.at(f64::from(is_z).into())) > 3.0;
    is_clear_of_rest.then(|| grabbed.cutoff_hz * to / from)
}

/// Gives Cutoff and Resonance.
fn tune_filter(
    plane: &Plane,
    is_z: bool,
    data: &PlotData,
    grabbed: &Grabbed,
) -> Option<(f64, f64)> {
    let (digitised, point) = (&data.playing.digitised, plane.value(grabbed.to));
    let (resonance, scale) = retune::aim(
        &grabbed.settings,
        grabbed.rank,
        if is_z { digitised.preimage(point) } else { point },
    )?;
    Some((if is_z { digitised.cutoff_hz_for(scale) } else { scale }, resonance))
}

/// Gives Cutoff and Resonance.
fn tune_bank(plane: &Plane, is_z: bool, data: &PlotData, grabbed: &Grabbed) -> (f64, f64) {
    let [from, to] = [grabbed.from, grabbed.to].map(|place| plane.value(place));
    let outwards = if is_z { to.norm() - from.norm() } else { to.re - from.re };
    let [from, to] =
        [from, to].map(|point| if is_z { data.playing.digitised.preimage(point) } else { point });
    // A pole that does not ring has only its distance to give.
    let (ratio, outwards) = if from.im.abs() > 0.5 * from.re.abs() {
        (to.im / from.im, outwards)
    } else {
        (to.norm() / from.norm(), 0.0)
    };
    let resonance =
        grabbed.settings.resonance + outwards * plane.points_per_unit / RESONANCE_POINTS;
    (grabbed.cutoff_hz * ratio.abs(), resonance)
}
