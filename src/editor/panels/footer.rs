//! The bottom bar: help or a message, the rate, the zoom and the resize corner.

use std::sync::atomic::Ordering::Relaxed;

use egui::{Align2, CursorIcon, Rect, Role, Sense, Stroke, Ui, ViewportCommand, vec2};

use super::{notice, zoom_menu};
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::state::prefs::MIN_SIZE;
use crate::editor::theme::{self, FAINT, RULE, SOFT, TEXT};
use crate::editor::widgets::{self, Button, units};

pub fn show(ui: &Ui, rect: Rect, state: &mut EditorState) {
    let mut rest = rect;
    corner(ui, rest.cut_right(22.0), state);
    let shown = zoom_menu::percent(state.prefs.zoom);
    let zoom = Button::menu(&shown, "Zoom").quiet().help(zoom_menu::HELP);
    zoom_menu::show(&zoom.show(ui, rest.cut_right(66.0).band(20.0)), state);
    let help = widgets::take_help(ui);
    if !state.notice.text.is_empty() {
        return notice::show(ui, rest.shrink2(vec2(8.0, 1.0)), &mut state.notice);
    }
    let settings = state.edits.knobs();
    let rate = units::si(state.edits.shared.monitor.rate_hz.load(Relaxed), "Hz", 4);
    let status = match settings.latency_samples() {
        0 => format!("{rate} · no latency"),
        samples => format!("{rate} · {samples} samples of latency"),
    };
    rest = rest.shrink2(vec2(14.0, 0.0));
    let taken =
        theme::line(ui.painter(), rest, Align2::RIGHT_CENTER, &status, theme::font(11.0), FAINT);
    rest.cut_right(taken.width() + 12.0);
    let (name, help) = help.unwrap_or_else(|| {
        (settings.model.name().into(), settings.model.description().summary.into())
    });
    let taken =
        theme::line(ui.painter(), rest, Align2::LEFT_CENTER, &name, theme::strong(11.5), TEXT);
    rest.cut_left(taken.width() + 8.0);
    theme::line(ui.painter(), rest, Align2::LEFT_CENTER, &help, theme::font(11.5), SOFT);
}

fn corner(ui: &Ui, rect: Rect, state: &EditorState) {
    let response = widgets::area(ui, rect, "Resize", Role::Splitter, Sense::drag())
        .on_hover_cursor(CursorIcon::ResizeNwSe);
    widgets::help(&response, "Resize", "Drag to resize the window.");
    if let Some(size) = widgets::drag(&response, || state.prefs.size, |size, step| *size += step)
        && response.drag_delta() != egui::Vec2::ZERO
    {
        ui.ctx().send_viewport_cmd(ViewportCommand::InnerSize(size.max(MIN_SIZE).round()));
    }
    let tip = rect.right_bottom() - vec2(5.0, 5.0);
    for reach in [4.0, 9.0] {
        let stroke = Stroke::new(1.2, if response.hovered() { SOFT } else { RULE });
        ui.painter().line_segment([tip - vec2(reach, 0.0), tip - vec2(0.0, reach)], stroke);
    }
}
