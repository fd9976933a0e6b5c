//! The button that names the model, and the cards to choose another from.

use egui::{Align2, Rect, Role, Sense, Stroke, StrokeKind, Ui, vec2};

use crate::editor::drawing::thumbnail;
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::theme::{self, DIGITAL, FAINT, RAISED, SOFT, TEXT, WELL};
use crate::editor::widgets::{self, Button, choices, menu};
use crate::engine::Param;
use crate::engine::models::Model;

const CARD: egui::Vec2 = vec2(104.0, 92.0);
const HEADING: f32 = 24.0;
const GROUP_GAP: f32 = 14.0;
/// Eight cards, in the smallest window.
const WIDTH: f32 = 8.0 * CARD.x + GROUP_GAP;

pub fn show(ui: &Ui, rect: Rect, state: &mut EditorState) {
    let chosen = state.edits.knobs().model;
    let button = Button::menu(chosen.name(), Param::Model.name()).size(14.5);
    let button = button.help(Param::Model.help()).show(ui, rect);
    choices::follow_wheel(&button, &mut state.edits, Param::Model);
    menu::show(&button, WIDTH, |ui| {
        let mut models = Model::ALL.to_vec();
        models.retain(|&model| state.edits.offers(model));
        models.sort_by_key(|model| model.description().group);
        let (mut row, mut last_group) = (Rect::ZERO, None);
        for &model in &models {
            let group = model.description().group;
            let is_first = last_group.replace(group) != Some(group);
            let size = models.iter().filter(|it| it.description().group == group).count();
            if is_first {
                row.min.x += GROUP_GAP;
            }
            if row.width() < CARD.x * if is_first { size as f32 } else { 1.0 } - 0.5 {
                row = ui.allocate_exact_size(vec2(WIDTH, HEADING + CARD.y), Sense::hover()).0;
            }
            let mut place = row.cut_left(CARD.x);
            let heading = place.cut_top(HEADING).left_center() + vec2(4.0, 1.0);
            if is_first {
                theme::heading(ui.painter(), heading, group.name(), FAINT);
            }
            if card(ui, place.shrink(2.0), model, model == chosen) {
                choose(model, state);
            }
        }
    });
}

fn card(ui: &Ui, mut rect: Rect, model: Model, is_chosen: bool) -> bool {
    let response = widgets::area(ui, rect, model.name(), Role::MenuItem, Sense::click());
    widgets::help(&response, model.name(), model.description().summary);
    let fill = if response.hovered() { RAISED } else { WELL };
    let edge = Stroke::new(1.0, if is_chosen { DIGITAL } else { fill });
    ui.painter().rect(rect, 6.0, fill, edge, StrokeKind::Inside);
    let [ink, line] = if is_chosen { [DIGITAL; 2] } else { [TEXT, SOFT] };
    let foot = rect.cut_bottom(24.0);
    theme::line(ui.painter(), foot, Align2::CENTER_CENTER, model.name(), theme::font(11.5), ink);
    thumbnail::draw(
        ui.painter(),
        rect.shrink2(vec2(11.0, 8.0)).translate(vec2(0.0, 4.0)),
        model,
        line,
    );
    response.clicked()
}

/// From a filter, a resonator brings a sound that is worth hearing.
fn choose(model: Model, state: &mut EditorState) {
    let is_new_kind = !state.edits.knobs().model.description().reads(Param::Hammer);
    let start = model.description().start.iter().copied();
    let start = start.filter(|&(param, _)| is_new_kind && !state.prefs.locks.holds(param));
    let values = start.chain(state.edits.values_for_playing());
    let values = Vec::from_iter(values.chain([(Param::Model, f64::from(model as u8))]));
    state.edits.set(&values);
}
