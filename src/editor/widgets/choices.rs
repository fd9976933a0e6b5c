//! Controls for the parameters that are switches or lists.

use egui::{Color32, Rect, Ui};

use super::{Button, Icon, menu, wheel_steps};
use crate::dsp::choices::{Method, Response};
use crate::editor::state::edits::Edits;
use crate::editor::theme::WELL;
use crate::engine::models::Model;
use crate::engine::{ModRoute, Param, Settings};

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
        _ if is_target(param) => edits.acts(Param::MOD_TARGETS[choice]),
        _ => true,
    };
    (0..param.choices().len()).filter(is_offered).collect()
}

fn is_target(param: Param) -> bool {
    ModRoute::of(param).is_some_and(|row| row.target() == param)
}

fn name(edits: &Edits, param: Param, choice: usize) -> String {
    match is_target(param) {
        true => edits.label(Param::MOD_TARGETS[choice]),
        false => param.choices()[choice].into(),
    }
}

pub fn follow_wheel(response: &egui::Response, edits: &mut Edits, param: Param) {
    if let Some(steps) = wheel_steps(response) {
        let (offered, chosen) = (offered(edits, param), acting(&edits.knobs(), param));
        let place = offered.partition_point(|&choice| choice < chosen) as f64 - steps;
        let for_playing = (param == Param::Model).then(|| edits.values_for_playing());
        for_playing.into_iter().flatten().for_each(|(param, value)| edits.wheel(param, value));
        edits.wheel(param, offered[(place as usize).min(offered.len() - 1)] as f64);
    }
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
    let shown = name(edits, param, chosen);
    let size = if rect.height() < 20.0 { 10.5 } else { 11.5 };
    let button = Button::menu(&shown, param.name()).help(param.help()).size(size).show(ui, rect);
    follow_wheel(&button, edits, param);
    menu::show(&button, 124.0, |ui| {
        for choice in offered(edits, param) {
            if menu::item(ui, &name(edits, param, choice), choice == chosen).clicked() {
                edits.set(&[(param, choice as f64)]);
            }
        }
    });
}

/// Every choice side by side.
pub fn segments(ui: &Ui, rect: Rect, edits: &mut Edits, param: Param, colour: Color32) {
    let (chosen, offered) = (acting(&edits.knobs(), param), offered(edits, param));
    ui.painter().rect_filled(rect, 5.0, WELL);
    let width = rect.width() / offered.len() as f32;
    for (place, choice) in offered.into_iter().enumerate() {
        let (left, name) = (rect.left() + width * place as f32, param.choices()[choice]);
        let button = match param {
            Param::Response => Button::icon(Icon::Curve(Response::ALL[choice]), name),
            _ => Button::text(name).quiet().size(11.0),
        };
        let button = button.colour(colour).help(param.help()).lit(choice == chosen);
        if button.show(ui, Rect::from_x_y_ranges(left..=left + width, rect.y_range())).clicked() {
            edits.set(&[(param, choice as f64)]);
        }
    }
}
