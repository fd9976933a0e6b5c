//! The rows of modulation that are in use, and a way to add one.

use egui::{Align2, Rect, Ui, vec2};

use super::frame::{panel, title_row};
use crate::editor::layout::Cut;
use crate::editor::state::{EditorState, routes};
use crate::editor::theme::{self, FAINT, MOVING};
use crate::editor::widgets::{self, Button, Icon, choices, menu};
use crate::engine::{ModRoute, ModSource, Param};

const PITCH: f32 = 19.0;

pub fn show(ui: &mut Ui, rect: Rect, state: &mut EditorState) {
    let (settings, mut inside) = (state.edits.knobs(), panel(ui, rect, "Modulation", ""));
    let used =
        ModRoute::ALL.into_iter().filter(|&row| settings.modulation(row).0 != ModSource::Off);
    if used.clone().next().is_none() {
        for text in ["Drag a source onto any knob,", "or right-click the knob."] {
            let line = inside.cut_top(16.0).translate(vec2(0.0, 18.0));
            theme::line(ui.painter(), line, Align2::CENTER_CENTER, text, theme::font(11.5), FAINT);
        }
    }
    for row in used {
        show_row(ui, inside.cut_top(PITCH).shrink2(vec2(0.0, 1.0)), row, state);
    }
    if routes::free_row(&settings).is_some() {
        let help = "Adds a row, whose menus then choose its knob.";
        let add = Button::icon(Icon::Plus, "Add modulation").help(help);
        menu::show(&add.show(ui, title_row(rect).cut_right(20.0)), 124.0, |ui| {
            for source in state.edits.sources() {
                if menu::item(ui, source.name(), false).clicked() {
                    add_row(source, state);
                }
            }
        });
    }
}

/// To the first knob that the source does not turn yet.
fn add_row(source: ModSource, state: &mut EditorState) {
    let is_free = |&target: &Param| {
        state.edits.acts(target)
            && routes::row_between(&state.edits.knobs(), source, target).is_none()
    };
    if let Some(target) = Param::MOD_TARGETS.iter().copied().find(is_free) {
        state.edits.connect(source, target);
        state.source = source;
    }
}

fn show_row(ui: &mut Ui, mut rect: Rect, row: ModRoute, state: &mut EditorState) {
    let edits = &mut state.edits;
    let (_, target, _) = edits.knobs().modulation(row);
    let name = format!("Remove {}", row.source().name().trim_end_matches(" Source"));
    let is_removed = Button::icon(Icon::Close, &name)
        .help("Frees this row.")
        .show(ui, rect.cut_right(18.0))
        .clicked();
    let ink = if edits.acts(target) { MOVING } else { FAINT };
    widgets::number(ui, rect.cut_right(54.0), row.amount(), ink, edits);
    let [from, to] = rect.columns([0.95, 1.05], 2.0);
    choices::drop_down(ui, from, edits, row.source());
    choices::drop_down(ui, to, edits, row.target());
    if is_removed {
        edits.disconnect(row);
    }
}
