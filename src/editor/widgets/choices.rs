//! Controls for the parameters that are switches or lists.

use egui::{Color32, Rect, Ui, Vec2, vec2};

use super::{Button, Icon, menu, wheel_steps};
use crate::dsp::choices::{Method, Response};
use crate::editor::state::edits::Edits;
use crate::editor::theme::WELL;
use crate::engine::models::Model;
use crate::engine::{Param, Settings};

/// The choice that sounds, which is not the stored one if the model lacks that.
fn acting(settings: &Settings, param: Param) -> usize {
    match param {
        Param::Response => settings.effective_response() as usize,
        Param::Method => settings.effective_method() as usize,
        _ => settings.get(param) as usize,
    }
}

/// The choices that this sound has.
fn offered(edits: &Edits, param: Param) -> Vec<usize> {
    let model = edits.knobs().model.description();
    let is_offered = |&choice: &usize| match param {
        Param::Response => model.responses.contains(&Response::ALL[choice]),
        Param::Method => model.has_method(Method::ALL[choice]),
        Param::Model => edits.offers(Model::ALL[choice]),
        _ => true,
    };
    (0..param.choices().len()).filter(is_offered).collect()
}

/// The choice that the wheel has turned to in this frame.
pub fn wheeled(response: &egui::Response, edits: &Edits, param: Param) -> Option<usize> {
    let steps = wheel_steps(response)?;
    let (offered, chosen) = (offered(edits, param), acting(&edits.knobs(), param));
    let place = offered.partition_point(|&choice| choice < chosen) as f64 - steps;
    offered.get(place as usize).or(offered.last()).copied()
}

pub fn switch(ui: &Ui, rect: Rect, edits: &mut Edits, param: Param, label: &str, colour: Color32) {
    let is_on = edits.knobs().get(param) != 0.0;
    let button = Button::text(label).named(param.name()).help(param.help()).colour(colour);
    if button.lit(is_on).show(ui, rect).clicked() {
        edits.set(&[(param, f64::from(!is_on))]);
    }
}

/// A low one takes smaller type.
pub fn drop_down(ui: &Ui, rect: Rect, edits: &mut Edits, param: Param) {
    let chosen = acting(&edits.knobs(), param);
    let size = if rect.height() < 20.0 { 10.5 } else { 11.5 };
    // Stereo alone would not say what it is.
    let lead = if param == Param::Input { "In: " } else { "" };
    let shown = format!("{lead}{}", param.choices()[chosen]);
    let button = Button::menu(&shown, param.name()).help(param.help()).size(size).show(ui, rect);
    wheeled(&button, edits, param).into_iter().for_each(|choice| edits.wheel(param, choice as f64));
    menu::show(&button, 124.0, |ui| {
        for choice in offered(edits, param) {
            if menu::item(ui, param.choices()[choice], choice == chosen).clicked() {
                edits.set(&[(param, choice as f64)]);
            }
        }
    });
}

/// Every choice side by side, or in a tall place one above the other.
pub fn segments(ui: &Ui, rect: Rect, edits: &mut Edits, param: Param, colour: Color32) {
    let (chosen, offered) = (acting(&edits.knobs(), param), offered(edits, param));
    ui.painter().rect_filled(rect, 5.0, WELL);
    let count = offered.len() as f32;
    let is_stacked = rect.height() >= 20.0 * count;
    let (size, way) = match is_stacked {
        true => (rect.size() / vec2(1.0, count), Vec2::DOWN),
        false => (rect.size() / vec2(count, 1.0), Vec2::RIGHT),
    };
    for (place, choice) in offered.into_iter().enumerate() {
        let (corner, name) = (rect.min + size * way * place as f32, param.choices()[choice]);
        let button = match param {
            Param::Response => Button::icon(Icon::Curve(Response::ALL[choice]), name),
            _ => Button::text(name).quiet().size(11.0),
        };
        let button = button.colour(colour).help(param.help()).lit(choice == chosen);
        if button.show(ui, Rect::from_min_size(corner, size)).clicked() {
            edits.set(&[(param, choice as f64)]);
        }
    }
}
