//! Text that can be typed over.

use egui::text::{CCursor, CCursorRange};
use egui::{
    Align, Align2, Color32, CursorIcon, Frame, Id, Key, Rect, Response, Role, Sense, Stroke,
    StrokeKind, TextEdit, Ui, UiBuilder, WidgetInfo, vec2,
};

use super::{area, drag, help, units};
use crate::editor::layout::Cut;
use crate::editor::theme::{self, DIGITAL, FAINT, HOVERED, RAISED, TEXT, WELL};
use crate::formats::quantity;
use crate::notation::rounded;

/// How far a value is dragged to multiply it by ten.
const POINTS_PER_DECADE: f32 = 120.0;

/// What a drag multiplies a value by. Upwards is more.
pub fn drag_factor(travel: egui::Vec2) -> f64 {
    10_f64.powf(f64::from(-travel.y / POINTS_PER_DECADE))
}

/// A box that is always open for typing, with a label on its left.
pub fn labelled(
    ui: &mut Ui,
    mut rect: Rect,
    label: &str,
    name: &str,
    text: &mut String,
) -> Response {
    let left = rect.cut_left(86.0);
    theme::line(ui.painter(), left, Align2::LEFT_CENTER, label, theme::font(11.5), FAINT);
    text_box(ui, rect, name, text, Align::Min)
}

/// Whether Enter has just been pressed in this box.
pub fn is_entered(edit: &Response) -> bool {
    edit.lost_focus() && edit.ctx.input(|input| input.key_pressed(Key::Enter))
}

pub fn text_box(ui: &mut Ui, rect: Rect, name: &str, text: &mut String, align: Align) -> Response {
    let id = box_id(name);
    let edge = if ui.memory(|memory| memory.has_focus(id)) { DIGITAL } else { HOVERED };
    ui.painter().rect(rect, 4.0, WELL, Stroke::new(1.0, edge), StrokeKind::Inside);
    let inside = rect.shrink2(vec2(if align == Align::Center { 1.0 } else { 7.0 }, 0.0));
    let edit = TextEdit::singleline(text)
        .id(id)
        .frame(Frame::NONE)
        .margin(0)
        .char_limit(1024)
        .font(theme::font(12.0));
    let edit = edit.align(Align2([align, Align::Center])).desired_width(inside.width());
    let response = ui.new_child(UiBuilder::new().max_rect(inside)).add_sized(inside.size(), edit);
    ui.ctx().accesskit_node_builder(id, |node| node.set_label(name));
    response
}

fn box_id(name: &str) -> Id {
    Id::unique(("text box", name))
}

/// Gives a box the keyboard, with all of its `text` chosen, so that typing replaces it.
fn focus(edit: &Response, text: &str) {
    edit.request_focus();
    let mut state = TextEdit::load_state(&edit.ctx, edit.id).unwrap_or_default();
    let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
    state.cursor.set_char_range(Some(all));
    state.store(&edit.ctx, edit.id);
}

/// The same as a dialog opens. It goes on asking through the frames in which that is only measured.
pub fn focus_once(edit: &Response, text: &str, is_wanted: &mut bool) {
    *is_wanted &= !edit.ctx.memory(|memory| memory.has_focus(edit.id));
    if *is_wanted {
        focus(edit, text);
    }
}

/// A value that is open for typing.
#[derive(Clone, Default)]
struct Typing {
    text: String,
    opened_with: String,
    /// The last frame that showed it.
    frame: u64,
}

/// Opens the value of this name for typing, when [`typed`] next shows it.
pub fn open(context: &egui::Context, name: &str) {
    context.data_mut(|data| data.insert_temp(box_id(&format!("{name} text")), true));
    context.request_repaint();
}

/// Shows a value, which a click on `response` opens for typing. It gives what was typed once
/// that is entered, unless it is what was there.
pub fn typed(
    ui: &mut Ui,
    response: &Response,
    name: &str,
    shown: &str,
    size: f32,
    ink: Color32,
) -> Option<String> {
    let (rect, name) = (response.rect, format!("{name} text"));
    let (id, frame) = (box_id(&name), ui.ctx().cumulative_frame_nr());
    let is_asked = ui.data_mut(|data| data.remove_temp::<bool>(id)).is_some();
    let is_opening = response.clicked() || is_asked;
    // If the box has been away, the next one of its name may stand for another part.
    let kept = ui.data_mut(|data| data.remove_temp::<Typing>(id));
    let kept = kept.filter(|typing| typing.frame + 1 >= frame);
    let opened = || Typing { text: shown.into(), opened_with: shown.into(), frame };
    let Some(mut typing) = kept.or_else(|| is_opening.then(opened)) else {
        if response.hovered() {
            ui.painter().rect_filled(rect, 4.0, RAISED);
        }
        theme::line(ui.painter(), rect, Align2::CENTER_CENTER, shown, theme::font(size), ink);
        return None;
    };
    let edit = text_box(ui, rect, &name, &mut typing.text, Align::Center);
    if is_opening {
        focus(&edit, &typing.text);
    }
    if ui.memory(|memory| memory.has_focus(id)) {
        ui.data_mut(|data| data.insert_temp(id, Typing { frame, ..typing }));
        return None;
    }
    let is_given_up = ui.input(|input| input.key_pressed(Key::Escape));
    (typing.text != typing.opened_with && !is_given_up).then_some(typing.text)
}

/// Text to type over.
pub fn word(ui: &mut Ui, rect: Rect, name: &str, shown: &str) -> Option<String> {
    let response =
        area(ui, rect, name, Role::Button, Sense::click()).on_hover_cursor(CursorIcon::Text);
    help(&response, name, "Click to type.");
    ui.painter().rect_filled(rect, 4.0, RAISED.gamma_multiply(0.7));
    typed(ui, &response, name, shown, 12.0, TEXT)
}

/// A number with no unit, to type over.
pub fn number(ui: &mut Ui, rect: Rect, name: &str, value: f64) -> Option<crate::Result<f64>> {
    let text = word(ui, rect, name, &units::in_unit(value, "", 6))?;
    Some(quantity::parse(&text, "").map_err(|error| error.at(name)))
}

/// A part's value, to drag or to type. It gives the new one in every frame of a drag.
pub fn quantity(
    ui: &mut Ui,
    rect: Rect,
    name: &str,
    value: f64,
    unit: &str,
    range: std::ops::RangeInclusive<f64>,
) -> Option<crate::Result<f64>> {
    let response = area(ui, rect, name, Role::SpinButton, Sense::click_and_drag())
        .on_hover_cursor(CursorIcon::ResizeVertical);
    let shown = quantity::format(value, unit);
    response.widget_info(|| WidgetInfo {
        current_text_value: Some(shown.clone()),
        ..WidgetInfo::labeled(Role::SpinButton, true, name)
    });
    help(
        &response,
        name,
        "Drag up or down, or click to type a value such as 4.7k or 22n. A bare number is in the unit shown.",
    );
    ui.painter().rect_filled(rect, 4.0, RAISED.gamma_multiply(0.7));
    let (low, high) = range.into_inner();
    let step =
        |value: &mut f64, step: egui::Vec2| *value = (*value * drag_factor(step)).clamp(low, high);
    let dragged = drag(&response, || value, step).map(|value| Ok(rounded(value, 4)));
    let text = typed(ui, &response, name, &shown, 12.0, TEXT);
    let within = |value: f64| match (low..=high).contains(&value) {
        true => Ok(value),
        false => Err(crate::Error::new(format_args!(
            "use a value from {} to {}",
            quantity::format(low, unit),
            quantity::format(high, unit)
        ))),
    };
    dragged.or_else(|| {
        text.map(|text| {
            quantity::parse_over(&text, unit, value)
                .and_then(within)
                .map_err(|error| error.at(name))
        })
    })
}
