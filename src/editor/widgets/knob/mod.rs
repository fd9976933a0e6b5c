//! A parameter's knob, with its name and its value.

mod context_menu;
mod dial;
mod entry;

use egui::{Align2, Color32, CursorIcon, Rect, Response, Role, Sense, Ui, Vec2, WidgetInfo, vec2};

use super::{Icon, Pot, area, drag, field, help, wheel, wheel_steps};
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::state::edits::Edits;
use crate::editor::theme::{self, FAINT, SOFT, TEXT};
use crate::engine::{ModSource, Param, Scale};
use crate::notation::{note_hz, note_number};
use dial::Dial;
use entry::Entry;

/// The drag from one end to the other, in points.
const TRAVEL: f32 = 200.0;
/// The part of the range that a notch of the wheel covers.
const NOTCH: f64 = 0.02;

pub struct Knob<'a> {
    param: Param,
    colour: Color32,
    label: Option<&'a str>,
    /// A second reading. A knob that has one is drawn large.
    caption: Option<String>,
    pot: Option<Pot<'a>>,
}

impl<'a> Knob<'a> {
    pub fn new(param: Param, colour: Color32) -> Self {
        Self { param, colour, label: param.row().label, caption: None, pot: None }
    }

    /// A shorter name, for a panel that gives the rest of it.
    pub fn label(self, label: &'a str) -> Self {
        Self { label: Some(label), ..self }
    }

    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: Some(caption.into()), ..self }
    }

    /// It takes its units and its home from the circuit.
    pub fn pot(self, pot: Pot<'a>) -> Self {
        Self { pot: Some(pot), ..self }
    }

    pub fn param(&self) -> Param {
        self.param
    }

    pub fn show(self, ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
        let (param, is_large) = (self.param, self.caption.is_some());
        let caption = rect.cut_bottom(if is_large { 15.0 } else { 1.0 });
        let reading = rect.cut_bottom(17.0);
        let response = area(ui, rect, param.name(), Role::Slider, Sense::click_and_drag());
        let present = state.edits.knobs().get(param);
        response.widget_info(|| WidgetInfo::slider(true, present, param.name()));
        let name = state.edits.label(param);
        if response.hovered() || response.dragged() {
            help(&response, &name, &self.help(&name, &state.edits));
        }
        let home = self.pot.map_or(state.edits.defaults().get(param), |pot| pot.knob.position());
        turn(&response, param, home, &mut state.edits);

        let (painter, size) = (ui.painter(), if is_large { 12.5 } else { 11.0 });
        let is_hot = response.hovered() || response.dragged();
        let (label, ink) = (self.label.unwrap_or(&name), if is_hot { TEXT } else { SOFT });
        let top = rect.cut_top(size + 4.0);
        theme::line(painter, top, Align2::CENTER_CENTER, label, theme::font(size - 0.5), ink);
        Dial::new(rect, is_large).paint(painter, &response, param, self.colour, state);
        if state.prefs.locks.holds(param) {
            let place = rect.center_bottom() - vec2(0.0, 5.0);
            painter.circle_filled(place, 6.5, theme::PANEL);
            Icon::Lock.paint(painter, place, TEXT);
        }

        let entry = Entry::new(param, self.pot, &state.edits.knobs());
        let value = typable(ui, reading, &format!("{} value", param.name()), &name, entry.help());
        if let Some(text) = field::typed(ui, &value, param.name(), &entry.shown(), size, TEXT) {
            entry.take(&text, false, &mut state.edits);
        }
        if let Some(text) = &self.caption {
            if entry.has_typable_caption() {
                let id = format!("{} caption", param.name());
                let place = typable(ui, caption, &id, &name, entry.help());
                if let Some(steps) = wheel_steps(&place).filter(|_| param == Param::Cutoff) {
                    let number = note_number(present).round() + steps;
                    state.edits.wheel(param, note_hz(number));
                }
                if let Some(text) = field::typed(ui, &place, &id, text, 10.5, FAINT) {
                    entry.take(&text, true, &mut state.edits);
                }
            } else {
                let font = theme::font(10.5);
                theme::line(ui.painter(), caption, Align2::CENTER_CENTER, text, font, FAINT);
            }
        }
        for response in [&response, &value] {
            context_menu::show(response, param, home, state);
        }
    }

    fn help(&self, name: &str, edits: &Edits) -> String {
        let (param, model) = (self.param, edits.knobs().model.description());
        let text = match (param, self.pot) {
            (_, Some(pot)) => &pot.help(),
            (Param::Drive, _) => model.drive.unwrap_or(param.help()),
            (Param::Shape, _) => model.shape.unwrap_or(param.help()),
            (Param::Cutoff, _) if model.reads(Param::Vowel) => {
                "The size of the mouth. It is a man's at 1 kHz, a child's at 1.3 kHz, and a giant's lower down."
            }
            (Param::Cutoff, _) if edits.is_resonator() => "Its pitch.",
            (Param::Resonance, _) if edits.is_resonator() => "How long it rings.",
            (Param::Loss, _) if edits.is_resonator() => {
                "A softer one loses its overtones sooner, and rings less."
            }
            _ => param.help(),
        };
        match name == param.name() {
            true => text.into(),
            false => format!("{text} The host calls it {}.", param.name()),
        }
    }
}

/// A row of text that a click opens for typing.
fn typable(ui: &Ui, row: Rect, id: &str, name: &str, text: &str) -> Response {
    let rect =
        Rect::from_center_size(row.center(), vec2(row.width().min(92.0) + 4.0, row.height()));
    let response = area(ui, rect, id, Role::Button, Sense::click());
    help(&response, name, text);
    response.on_hover_cursor(CursorIcon::Text)
}

/// A parameter as a number alone, to drag or to type. `name` tells it from the parameter's knob.
pub fn number(ui: &mut Ui, rect: Rect, param: Param, name: &str, ink: Color32, edits: &mut Edits) {
    let response = area(ui, rect, name, Role::SpinButton, Sense::click_and_drag())
        .on_hover_cursor(CursorIcon::ResizeVertical);
    let text = edits.knobs().why_idle(param).unwrap_or(param.help());
    help(&response, param.name(), &format!("{text} Drag up or down, or click to type."));
    turn(&response, param, edits.defaults().get(param), edits);
    let entry = Entry::new(param, None, &edits.knobs());
    if let Some(text) = field::typed(ui, &response, name, &entry.shown(), 10.5, ink) {
        entry.take(&text, false, edits);
    }
}

fn turn(response: &Response, param: Param, home: f64, edits: &mut Edits) {
    if let Some(source) = response.dnd_release_payload::<ModSource>() {
        edits.connect(*source, param);
    }
    let value = edits.knobs().get(param);
    let step = |position: &mut f64, step: Vec2| {
        *position = (*position - f64::from(step.y / TRAVEL)).clamp(0.0, 1.0)
    };
    if response.double_clicked() {
        edits.set(&[(param, home)]);
    } else if let Some(position) = drag(response, || param.position_of(value), step) {
        edits.drag(param, param.value_at(position));
    } else if let Scale::Count { .. } = param.scale() {
        wheel_steps(response).into_iter().for_each(|steps| edits.wheel(param, value + steps));
    } else if let Some(notches) = wheel(response) {
        edits.wheel(param, param.value_at(param.position_of(value) + NOTCH * f64::from(notches)));
    }
}
