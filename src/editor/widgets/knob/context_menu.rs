//! What a right click on a knob offers.

use egui::{Popup, Response};

use crate::editor::state::EditorState;
use crate::editor::state::routes::Route;
use crate::editor::widgets::{field, menu};
use crate::engine::Param;
use crate::notation::{note_hz, note_number};

pub fn show(knob: &Response, param: Param, home: f64, state: &mut EditorState) {
    menu::fill(Popup::context_menu(knob), 168.0, |ui| {
        menu::title(ui, &state.edits.label(param));
        if menu::item(ui, "Type a value", false).clicked() {
            field::open(ui.ctx(), param.name());
        }
        if param == Param::Cutoff && menu::item(ui, "Nearest note", false).clicked() {
            let number = note_number(state.edits.knobs().cutoff_hz).round();
            state.edits.set(&[(param, note_hz(number))]);
        }
        if menu::item(ui, "Reset", false).clicked() {
            state.edits.set(&[(param, home)]);
        }
        if menu::item(ui, "Lock against presets", state.prefs.locks.holds(param)).clicked() {
            state.prefs.locks.toggle(param);
        }
        if !Param::MOD_TARGETS.contains(&param) {
            return;
        }
        menu::rule(ui);
        menu::title(ui, "Modulate with");
        for source in state.edits.sources() {
            let route = Route::between(&state.edits.knobs(), source, param);
            if menu::item(ui, source.name(), route.is_some()).clicked() {
                match route {
                    Some(route) => state.edits.disconnect(route),
                    None => state.edits.connect(source, param),
                }
                state.source = source;
            }
        }
    });
}
