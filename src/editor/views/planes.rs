//! The s-plane and the z-plane, side by side.

use std::f64::consts::TAU;

use egui::{Align2, Rect, Role, Sense, Ui, vec2};

use super::plane::Plane;
use super::{pole_drag, zoom_controls};
use crate::editor::layout::Cut;
use crate::editor::plot::{LegendItem, Pen, compared_items, legend};
use crate::editor::state::EditorState;
use crate::editor::state::plot_data::PlotData;
use crate::editor::theme::{self, FAINT, SOFT};
use crate::editor::widgets::{self, Button, units};

/// A bank's lowest poles set the s-plane's scale: this many, with their conjugates.
const POLES_IN_SIGHT: usize = 16;
const S_ZOOMS: [f64; 2] = [1.0 / 64.0, 64.0];
/// A circuit's poles run from its coupling capacitors' to its transistors'.
const CIRCUIT_S_ZOOMS: [f64; 2] = [1.0 / 65_536.0, 4096.0];
const Z_REACH: f64 = 1.24;
const Z_ZOOMS: [f64; 2] = [1.0, 4096.0];

pub fn show(ui: &Ui, mut rect: Rect, state: &mut EditorState, data: &PlotData) {
    let digitised = &data.playing.digitised;
    let items = [
        LegendItem::new(Pen::ANALOG, "jω axis"),
        LegendItem::new(Pen::DIGITAL, data.method_name()),
    ];
    legend(ui, &mut rect, items.into_iter().chain(compared_items(data)));
    let [mut left, mut right] = rect.shrink2(vec2(8.0, 0.0)).columns([1.0; 2], 18.0);
    let (mut left_bar, mut right_bar) = (left.cut_top(22.0), right.cut_top(22.0));
    left.cut_bottom(18.0);

    if ui.ctx().dragged_id().is_none() || state.scales.reach_hz == 0.0 {
        state.scales.reach_hz = reach_hz(data);
    }
    let reach_hz = state.scales.reach_hz / state.scales.s_plane;
    let plane = Plane::new(ui, left, -0.4 * reach_hz, reach_hz);
    let response = widgets::area(ui, left, "s-plane", Role::Canvas, Sense::hover());
    widgets::help(
        &response,
        "s-plane",
        "The analog model's poles (×) and zeros (o), as s/2π in hertz. Drag a pole to retune it.",
    );
    plane.draw_s(data);
    pole_drag::show(ui, &plane, false, state, data);
    zoom_controls(
        ui,
        &mut left_bar,
        &response,
        "s-plane",
        &mut state.scales.s_plane,
        if data.is_circuit() { CIRCUIT_S_ZOOMS } else { S_ZOOMS },
    );
    let [s_note, z_note] = data.picture().known_zeros().map(|zeros| match zeros {
        None => ", poles only",
        Some(_) if data.picture().has_two_pickups() => ", left output",
        Some(_) => "",
    });
    let s_remark = if data.is_circuit() { circuit_remark(&plane, data) } else { String::new() };
    title(ui, left_bar, "s-plane", &format!("analog{s_note}{s_remark}"));

    let zoom = &mut state.scales.z_plane;
    let plane = Plane::new(ui, right, 1.0 - zoom.recip(), Z_REACH / *zoom);
    let response = widgets::area(ui, right, "z-plane", Role::Canvas, Sense::hover());
    widgets::help(
        &response,
        "z-plane",
        "The digital filter's poles (×) and zeros (o). Inside the circle is stable. Drag a pole to retune it.",
    );
    zoom_controls(ui, &mut right_bar, &response, "z-plane", zoom, Z_ZOOMS);
    let near = Button::text("Near 1")
        .quiet()
        .size(11.0)
        .lit(*zoom > 1.0)
        .help("Zooms in on z = 1, where audio poles crowd.");
    if near.show(ui, right_bar.cut_right(54.0).band(20.0)).clicked() {
        let reach = TAU * reach_hz * state.scales.s_plane / data.internal_rate_hz();
        *zoom = if *zoom > 1.0 { 1.0 } else { (Z_REACH / reach).clamp(2.0, Z_ZOOMS[1]) };
    }
    let g = if digitised.is_exponential() {
        String::new()
    } else {
        format!(", g {:.4}", digitised.effective_g())
    };
    let rate = units::si(data.internal_rate_hz(), "Hz", 4);
    // The s-plane's note serves both, unless they differ.
    let note = if z_note == s_note { "" } else { z_note };
    title(ui, right_bar, "z-plane", &format!("{rate}{g}{note}"));
    plane.draw_z(data, false);
    pole_drag::show(ui, &plane, true, state, data);
}

pub fn show_small(ui: &Ui, rect: Rect, data: &PlotData) {
    Plane::new(ui, rect, 0.0, 1.1).draw_z(data, true);
}

fn circuit_remark(plane: &Plane, data: &PlotData) -> String {
    let roots = data.analog_poles.iter().chain(data.picture().analog_zeros());
    let hidden = roots.filter(|&root| !plane.plot.rect.contains(plane.at(root / TAU))).count();
    let is_unstable = data.analog_poles.iter().any(|pole| pole.re > 1e-9 * pole.norm());
    let stability = if is_unstable { ", unstable" } else { "" };
    if hidden == 0 { stability.into() } else { format!("{stability}, {hidden} out of sight") }
}

fn title(ui: &Ui, mut bar: Rect, name: &str, note: &str) {
    let taken =
        theme::line(ui.painter(), bar, Align2::LEFT_CENTER, name, theme::strong(11.5), SOFT);
    bar.cut_left(taken.width() + 8.0);
    theme::line(ui.painter(), bar, Align2::LEFT_CENTER, note, theme::font(10.5), FAINT);
}

/// It goes by the knob and in steps, so that modulation and small changes are seen to move the poles.
fn reach_hz(data: &PlotData) -> f64 {
    let settings = &data.request.settings;
    let mut sizes: Vec<f64> =
        data.analog_poles.iter().map(|pole| pole.norm() / TAU / data.cutoff_hz()).collect();
    sizes.sort_by(f64::total_cmp);
    // A circuit's poles above the audio band would crowd the rest into a point.
    let (count, largest) =
        if data.is_circuit() { (usize::MAX, 12.0) } else { (POLES_IN_SIGHT, 100.0) };
    let poles = sizes.into_iter().take(count).filter(|&size| size < largest).fold(1.0, f64::max);
    let zeros =
        data.picture().analog_zeros().iter().map(|zero| zero.norm() / TAU / data.cutoff_hz());
    let widest = zeros.filter(|&size| size < 2.0 * poles).fold(poles, f64::max);
    let reach_hz = 1.15
        * widest
        * settings.cutoff_hz
        * (settings.lfo_octaves + settings.env_octaves.max(0.0)).min(2.0).exp2();
    (0.5 * (2.0 * reach_hz.log2()).ceil()).exp2()
}
