//! The circuit's own knobs, and how its solver is doing.

use egui::{Align2, Rect, Role, Sense, Ui, vec2};

use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::theme::{self, DIGITAL, FAINT, WARNING};
use crate::editor::widgets::{self, Button, Knob, Pot};
use crate::engine::Param;

const WIDEST_KNOB: f32 = 96.0;

pub fn show(ui: &mut Ui, rect: Rect, state: &mut EditorState) {
    let netlist = state.edits.netlist();
    let count = netlist.knobs().len();
    if count == 0 {
        let text = "This circuit has no knobs. Click a part in the Model view to make one.";
        theme::line(ui.painter(), rect, Align2::CENTER_CENTER, text, theme::font(11.5), FAINT);
        return;
    }
    let width = (rect.width() / count as f32).min(WIDEST_KNOB).floor();
    let mut row = Rect::from_center_size(rect.center(), vec2(width * count as f32, 86.0));
    for (index, param) in Param::KNOBS.into_iter().enumerate().take(count) {
        Knob::new(param, DIGITAL).pot(Pot::of(&netlist, index)).show(
            ui,
            row.cut_left(width),
            state,
        );
    }
}

/// Beside the panel's title.
pub fn show_solver(ui: &Ui, mut rect: Rect, state: &mut EditorState) {
    let place = rect.cut_right(74.0);
    let load = state.solver.load.map_or("idle".into(), |load| format!("{:.1} %", 100.0 * load));
    let ink = if state.solver.load.is_some_and(|load| load > 0.7) { WARNING } else { FAINT };
    theme::line(
        ui.painter(),
        place,
        Align2::RIGHT_CENTER,
        &format!("CPU {load}"),
        theme::font(10.0),
        ink,
    );
    let help = "The share of one core that this instance takes. Less Oversampling takes less.";
    widgets::help(&widgets::area(ui, place, "CPU load", Role::Status, Sense::hover()), "CPU", help);
    if state.solver.failed_steps > 0 {
        let text = format!(
            "Failed steps: {}. Lower Full Scale, or raise Oversampling.",
            state.solver.failed_steps
        );
        let help = "The solver found no answer in these steps, which may be heard as a crackle. Click to clear the count.";
        let button = Button::text(&text).named("Failed steps").help(help).size(10.5);
        if button.colour(WARNING).lit(true).show(ui, rect.band(18.0)).clicked() {
            state.solver.failed_steps = 0;
        }
    }
}
