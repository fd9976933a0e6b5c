//! The response's handle: sideways for Cutoff, up and down for Resonance.

use egui::{CursorIcon, Pos2, Rect, Response, Role, Sense, Stroke, Ui, Vec2, pos2};

use crate::analysis::retune;
use crate::editor::plot::Plot;
use crate::editor::state::EditorState;
use crate::editor::state::plot_data::PlotData;
use crate::editor::theme::{DIGITAL, MOVING, TEXT, WELL};
use crate::editor::widgets;
use crate::engine::{Param, Settings};

/// The handle's height for each Resonance. It rides on the curve where Resonance lifts the curve
/// at Cutoff, and elsewhere it has a range of its own.
fn height_db(settings: &Settings) -> impl Fn(f64) -> f64 {
    let at_cutoff = |resonance| retune::level_at_cutoff_db(settings, resonance);
    let is_fixed = settings.why_idle(Param::Resonance).is_some();
    let rides = at_cutoff(0.0)
        .zip(at_cutoff(1.0))
        .is_some_and(|(low, high)| low > -40.0 && (is_fixed || high > low + 12.0));
    move |resonance| {
        rides.then(|| at_cutoff(resonance)).flatten().unwrap_or(48.0 * resonance - 30.0)
            + settings.output_db
    }
}

fn place(plot: &Plot, settings: &Settings, data: &PlotData) -> Pos2 {
    // A circuit has no law but its picture.
    let level_db = match data.is_circuit() {
        true => 20.0 * data.picture().analog_response(data.cutoff_hz())[0].norm().log10(),
        false => height_db(settings)(settings.resonance),
    };
    plot.rect.shrink(8.0).clamp(plot.at(settings.cutoff_hz, level_db))
}

/// A drag anywhere on the plot moves the handle. It gives the handle's place while that is in use.
pub fn show(
    ui: &Ui,
    plot: &Plot,
    background: &Response,
    state: &mut EditorState,
    data: &PlotData,
) -> Option<Pos2> {
    let settings = state.edits.knobs();
    let grip = Rect::from_center_size(place(plot, &settings, data), Vec2::splat(24.0));
    let grip = widgets::area(ui, grip, "Response handle", Role::Slider, Sense::click_and_drag())
        .on_hover_cursor(CursorIcon::Grab);
    for response in [background, &grip] {
        let help = match data.is_circuit() {
            true => {
                "Drag sideways for Cutoff, which transposes the circuit. A double click plays it as written."
            }
            false if state.edits.is_resonator() => {
                "Drag sideways for Tune, and up or down for Decay. Shift is finer, and a double click resets both."
            }
            false => {
                "Drag sideways for Cutoff, and up or down for Resonance. Shift is finer, and a double click resets both."
            }
        };
        widgets::help(response, "Response", help);
        follow(response, plot, state, &settings);
    }

    let (settings, painter) = (state.edits.knobs(), &plot.painter);
    let centre = place(plot, &settings, data);
    let is_hot = grip.hovered() || grip.dragged() || background.dragged();
    painter.vline(
        centre.x,
        centre.y..=plot.rect.bottom(),
        Stroke::new(1.0, DIGITAL.gamma_multiply(0.22)),
    );
    if state.activity.modulated_hz.is_some() {
        for hz in data.request.cutoff_hz {
            let moved = pos2(plot.at(hz, 0.0).x, centre.y);
            painter.line_segment([centre, moved], Stroke::new(1.5, MOVING.gamma_multiply(0.6)));
            painter.circle_filled(moved, 3.5, MOVING);
        }
    }
    painter.circle_filled(centre, if is_hot { 15.0 } else { 12.0 }, DIGITAL.gamma_multiply(0.16));
    painter.circle(centre, 7.5, WELL, Stroke::new(2.0, if is_hot { TEXT } else { DIGITAL }));
    painter.circle_filled(centre, 3.5, DIGITAL);
    is_hot.then_some(centre)
}

fn follow(response: &Response, plot: &Plot, state: &mut EditorState, settings: &Settings) {
    let (height_db, can_ring) =
        (height_db(settings), settings.why_idle(Param::Resonance).is_none());
    // The drag is carried in hertz and decibels, because the plot's scale may be on the move.
    let start = || [settings.cutoff_hz, height_db(settings.resonance)];
    let step = |[hz, level_db]: &mut [f64; 2], step: Vec2| {
        let parts = step / plot.rect.size();
        *hz *= (plot.x.max / plot.x.min).powf(parts.x.into());
        *level_db -= (plot.y.max - plot.y.min) * f64::from(parts.y);
    };
    if response.double_clicked() {
        state.edits.reset(&[Param::Cutoff, Param::Resonance]);
    } else if let Some([cutoff_hz, level_db]) = widgets::drag(response, start, step) {
        state.edits.drag(Param::Cutoff, cutoff_hz);
        if can_ring {
            let miss = |resonance| (height_db(resonance) - level_db).abs();
            let has_moved = miss(settings.resonance) > 1e-9;
            state.edits.drag(
                Param::Resonance,
                if has_moved { retune::best_resonance(miss) } else { settings.resonance },
            );
        }
    } else if let Some(notches) = widgets::wheel(response).filter(|_| can_ring) {
        state.edits.wheel(Param::Resonance, settings.resonance + 0.02 * f64::from(notches));
    }
}
