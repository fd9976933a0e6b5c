//! The bottom bar: help or a message, the rate, the MIDI light, the zoom and the resize corner.

use std::sync::atomic::Ordering::Relaxed;

use egui::{
    Align2, Area, CursorIcon, Id, Order, Rect, Role, Sense, Stroke, StrokeKind, Ui,
    ViewportCommand, vec2,
};

use super::{keyboard, zoom_menu};
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::state::notice::Notice;
use crate::editor::state::prefs::MIN_SIZE;
use crate::editor::theme::{self, DIGITAL, FAINT, RULE, SOFT, TEXT, WARNING, WELL};
use crate::editor::widgets::{self, Button, Icon, units};

pub fn show(ui: &Ui, rect: Rect, state: &mut EditorState) {
    let mut rest = rect;
    corner(ui, rest.cut_right(22.0), state);
    let shown = zoom_menu::percent(state.prefs.zoom);
    let zoom = Button::menu(&shown, "Zoom").quiet().help(zoom_menu::HELP);
    zoom_menu::show(&zoom.show(ui, rest.cut_right(66.0).band(20.0)), state);
    keyboard::light(ui, rest.cut_right(56.0).band(20.0), state);
    let help = widgets::take_help(ui);
    if !state.notice.text.is_empty() {
        return show_notice(ui, rest.shrink2(vec2(8.0, 1.0)), &mut state.notice);
    }
    let settings = state.edits.sounding();
    let rate = units::si(state.edits.shared.monitor.rate_hz.load(Relaxed), "Hz", 4);
    let status = match settings.latency_samples() {
        0 => format!("{rate} · no latency"),
        samples => format!("{rate} · {samples} samples of latency"),
    };
    let (status, ink) = match settings.latency_samples() == state.edits.knobs().latency_samples() {
        true => (status, FAINT),
        false => {
            let playing = settings.oversampling.name();
            (format!("{status} · {playing} until the host restarts the plugin"), WARNING)
        }
    };
    rest = rest.shrink2(vec2(14.0, 0.0));
    let taken =
        theme::line(ui.painter(), rest, Align2::RIGHT_CENTER, &status, theme::font(11.0), ink);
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

/// A message, where it covers no control. It stays bright behind a dialog.
fn show_notice(ui: &Ui, rect: Rect, notice: &mut Notice) {
    let colour = if notice.is_refusal() { WARNING } else { DIGITAL };
    let area = Area::new(Id::unique("notice")).order(Order::Tooltip).fixed_pos(rect.min);
    area.constrain(false).fade_in(false).show(ui.ctx(), |ui| {
        let (mut rect, _) = ui.allocate_exact_size(rect.size(), Sense::hover());
        let (painter, edge) = (ui.painter(), Stroke::new(1.0, colour.gamma_multiply(0.7)));
        painter.rect(rect, 5.0, WELL.lerp_to_gamma(colour, 0.18), edge, StrokeKind::Inside);
        let close = Button::icon(Icon::Close, "Close message").show(ui, rect.cut_right(26.0));
        let (room, text) = (rect.shrink2(vec2(8.0, 0.0)), &notice.text);
        let message = widgets::area(ui, room, "Message", Role::Alert, Sense::hover());
        if theme::text_width(painter, text, theme::font(12.0)) <= room.width() {
            theme::line(painter, room, Align2::LEFT_CENTER, text, theme::font(12.0), TEXT);
        } else {
            theme::paragraph(painter, room, text, 10.5, TEXT);
            message.on_hover_text(text);
        }
        if close.clicked() {
            notice.clear();
        }
    });
}
