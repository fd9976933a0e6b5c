//! A lesson's text, which stays beside the plots while it is tried.

use egui::{Rect, Ui, vec2};

use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::theme::{self, ANALOG, TEXT};
use crate::editor::widgets::{Button, Icon};
use crate::formats::preset::Patch;

pub fn show(ui: &Ui, rect: Rect, lesson: &Patch, state: &mut EditorState) {
    let mut inside = rect.shrink2(vec2(10.0, 6.0));
    let mut top = inside.cut_top(18.0);
    let close = Button::icon(Icon::Close, "Close lesson").help("Puts this text away.");
    state.has_closed_lesson |= close.show(ui, top.cut_right(18.0)).clicked();
    theme::heading(ui.painter(), top.left_center(), "Lesson", ANALOG);
    inside.cut_top(6.0);
    theme::paragraph(ui.painter(), inside, &lesson.description, 13.0, TEXT);
}
