//! The sources of modulation. A click shows one's controls, and a drag takes it to a knob.

use egui::{Align2, CursorIcon, Id, LayerId, Order, Rect, Response, Role, Sense, Stroke, Ui, vec2};

use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::theme::{self, FAINT, HOVERED, MOVING, RAISED, SOFT, TEXT, WELL};
use crate::editor::widgets;
use crate::engine::ModSource;

const GRIP_WIDTH: f32 = 11.0;

pub fn show(ui: &Ui, mut row: Rect, state: &mut EditorState) {
    let width = |source| theme::text_width(ui.painter(), label(source), theme::font(11.0));
    let count = state.edits.sources().count() as f32;
    let padding = ((row.width() - state.edits.sources().map(width).sum::<f32>()) / count).min(34.0);
    for source in state.edits.sources() {
        let place = row.cut_left((width(source) + padding).floor());
        chip(ui, place.with_max_x(place.right() - 2.0), source, padding >= GRIP_WIDTH + 7.0, state);
    }
}

pub fn label(source: ModSource) -> &'static str {
    match source {
        ModSource::Key => "Keys",
        ModSource::ModWheel => "Wheel",
        _ => source.name(),
    }
}

fn chip(ui: &Ui, mut rect: Rect, source: ModSource, has_grip: bool, state: &mut EditorState) {
    let name = format!("{} source", source.name());
    let response = widgets::area(ui, rect, &name, Role::Tab, Sense::click_and_drag())
        .on_hover_cursor(CursorIcon::Grab);
    widgets::help(
        &response,
        source.name(),
        "Drag it onto a knob to make it turn that knob. Click for its controls.",
    );
    response.dnd_set_drag_payload(source);
    // Not sooner, so that a knob of the source in sight can take it.
    if response.clicked() || response.drag_stopped() {
        state.source = source;
    }
    cable(ui, &response, source);

    let (painter, is_chosen) = (ui.painter(), state.source == source);
    painter.rect_filled(
        rect,
        4.0,
        if is_chosen || response.hovered() { HOVERED } else { RAISED.gamma_multiply(0.6) },
    );
    let is_followed = state.edits.knobs().follows(source);
    if is_followed {
        let [low, high] = source.range();
        let part = ((state.activity.live.level(source) - low) / (high - low)).clamp(0.0, 1.0);
        let bar = rect.shrink2(vec2(4.0, 0.0)).cut_bottom(2.0);
        painter.rect_filled(bar.with_max_x(bar.left() + part as f32 * bar.width()), 1.0, MOVING);
    }
    if has_grip {
        let grip = rect.cut_left(GRIP_WIDTH).center() + vec2(1.0, 0.0);
        for (x, y) in [-1.5, 1.5].into_iter().flat_map(|x| [-3.0, 0.0, 3.0].map(|y| (x, y))) {
            painter.circle_filled(grip + vec2(x, y), 0.8, FAINT);
        }
    }
    let ink = match (is_followed, is_chosen) {
        (true, _) => MOVING,
        (false, true) => TEXT,
        (false, false) => SOFT,
    };
    theme::line(painter, rect, Align2::CENTER_CENTER, label(source), theme::font(11.0), ink);
}

/// A line from the source to the pointer, while it is dragged.
fn cable(ui: &Ui, response: &Response, source: ModSource) {
    let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) else {
        return;
    };
    let painter = ui.ctx().layer_painter(LayerId::new(Order::Tooltip, Id::unique("cable")));
    painter.line_segment([response.rect.center_top(), pointer], Stroke::new(1.5, MOVING));
    painter.circle_filled(pointer, 3.5, MOVING);
    let tag = Rect::from_min_size(pointer + vec2(12.0, 10.0), vec2(74.0, 20.0));
    painter.rect_filled(tag, 5.0, MOVING);
    theme::line(&painter, tag, Align2::CENTER_CENTER, source.name(), theme::font(11.0), WELL);
}
