//! The button that names the model, and the cards to choose another from.

use egui::{Align2, Rect, Role, Sense, Stroke, StrokeKind, Ui, vec2};

use crate::editor::drawing::thumbnail;
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::theme::{self, DIGITAL, FAINT, RAISED, SOFT, TEXT, WELL};
use crate::editor::widgets::{self, Button, choices, menu};
use crate::engine::models::Model;
use crate::engine::{Panel, Param};

const CARD: egui::Vec2 = vec2(104.0, 92.0);
const HEADING: f32 = 24.0;
const GROUP_GAP: f32 = 14.0;
/// Eight cards, in the smallest window.
const WIDTH: f32 = 8.0 * CARD.x + GROUP_GAP;

pub fn show(ui: &Ui, rect: Rect, state: &mut EditorState) {
    let chosen = state.edits.knobs().model;
    let button = Button::menu(chosen.name(), Param::Model.name()).size(14.5);
    let button = button.help(Param::Model.help()).show(ui, rect);
    if let Some(choice) = choices::wheeled(&button, &state.edits, Param::Model) {
        let values = starting_values(Model::ALL[choice], state);
        values.into_iter().for_each(|(param, value)| state.edits.wheel(param, value));
    }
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
                state.edits.set(&starting_values(model, state));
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

/// What choosing this model changes. The instrument keeps its levels, since it has no input to match.
fn starting_values(
    model: Model,
    EditorState { edits, prefs, .. }: &EditorState,
) -> Vec<(Param, f64)> {
    let started = edits.knobs().starting(model as usize, &edits.shared.data);
    let stays = |param: Param| {
        param == Param::Model
            || prefs.locks.holds(param)
            || (edits.is_instrument() && param.row().panel.group == Panel::Output)
    };
    let changed = started.differences(&edits.knobs()).iter().filter(|&param| !stays(param));
    let values = changed.map(|param| (param, started.get(param))).chain(edits.values_for_playing());
    values.chain([(Param::Model, started.get(Param::Model))]).collect()
}
