//! The two rows of controls. They hold only what acts on the present sound.

mod circuit_knobs;
mod digitising;
mod frame;
mod model;
mod model_browser;
mod routes;
mod source_pages;
mod sources;
mod steps;

use egui::{Rect, Stroke, Ui, vec2};

use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::theme::{self, DIGITAL, EDGE, GAP, PANEL, SOFT};
use crate::editor::widgets::{Knob, choices, meter};
use crate::engine::{DataKind, Panel, Param};
use frame::{knob_params, knobs, panel, switch, switch_params, title_row};

const UPPER_HEIGHT: f32 = 132.0;
const LOWER_HEIGHT: f32 = 126.0;
pub const HEIGHT: f32 = UPPER_HEIGHT + GAP + LOWER_HEIGHT;
/// The rows' width in the smallest window. Widths below are for that, and grow with it.
const LEAST_WIDTH: f32 = 944.0;

pub fn show(ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
    let scale = rect.width() / LEAST_WIDTH;
    let cut_right = |row: &mut Rect, width: f32| {
        let strip = row.cut_right((width * scale).round());
        row.cut_right(GAP);
        strip
    };
    let (mut upper, mut lower) = (rect.cut_top(UPPER_HEIGHT), rect.cut_bottom(LOWER_HEIGHT));
    meter::show(ui, panel(ui, cut_right(&mut upper, 96.0), "Level", ""), state);
    output(ui, cut_right(&mut lower, 166.0), state);

    // How it is made digital is a main part of a filter, and a detail of the others.
    let is_circuit = state.edits.knobs().uses(DataKind::Netlist);
    let build_count =
        knob_params(Panel::Build).filter(|&param| state.edits.acts(param)).count() as f32;
    if is_circuit || build_count > 2.0 {
        let width = if is_circuit { 164.0 } else { 116.0 };
        digitising::show(ui, lower.cut_left((width * scale).round()), state);
        lower.cut_left(GAP);
    } else {
        let width = if state.edits.is_resonator() { 170.0 } else { 236.0 };
        digitising::show(ui, cut_right(&mut upper, width), state);
    }
    if is_circuit {
        let place = cut_right(&mut upper, 510.0);
        circuit_knobs::show(ui, panel(ui, place, "Knobs", ""), state);
        let title_row = place.shrink2(vec2(10.0, 4.0)).cut_top(20.0);
        circuit_knobs::show_solver(ui, title_row.with_min_x(title_row.left() + 52.0), state);
    } else if build_count > 0.0 {
        let inside = panel(ui, cut_right(&mut upper, 16.0 + 62.0 * build_count), "Build", "");
        knobs(
            ui,
            inside.band(86.0),
            state,
            knob_params(Panel::Build).map(|param| Knob::new(param, DIGITAL)),
        );
    }
    model::show(ui, upper, (140.0 * scale).round(), state);
    modulation(ui, lower, (234.0 * scale).round(), state);
}

/// The sources' tabs, and under them the chosen one's controls beside the list of routes.
fn modulation(ui: &mut Ui, rect: Rect, list_width: f32, state: &mut EditorState) {
    theme::surface(ui.painter(), rect, PANEL);
    let mut inside = rect.shrink2(vec2(6.0, 4.0));
    let mut tabs = inside.cut_top(22.0).shrink2(vec2(0.0, 1.5));
    routes::show(ui, inside.cut_right(list_width), state);
    let border = inside.cut_right(9.0).shrink2(vec2(0.0, 2.0));
    ui.painter().vline(border.center().x, border.y_range(), Stroke::new(1.0, EDGE));
    // The page comes before the tabs, so that its knobs can take a source before that turns the page.
    source_pages::show(ui, inside, state);
    routes::show_add_button(ui, tabs.cut_right(18.0), state);
    sources::show(ui, tabs, state);
}

fn output(ui: &mut Ui, rect: Rect, state: &mut EditorState) {
    let mut inside = panel(ui, rect, "Output", "");
    if state.edits.acts(Param::Input) {
        choices::drop_down(ui, title_row(rect).cut_right(78.0), &mut state.edits, Param::Input);
    }
    let mut row = inside.cut_bottom(19.0).translate(vec2(0.0, -1.0));
    let width = (row.width() / switch_params(Panel::Output).count() as f32).floor();
    for param in switch_params(Panel::Output) {
        switch(ui, row.cut_left(width).shrink2(vec2(1.5, 0.0)), state, param, DIGITAL);
    }
    knobs(ui, inside, state, knob_params(Panel::Output).map(|param| Knob::new(param, SOFT)));
}
