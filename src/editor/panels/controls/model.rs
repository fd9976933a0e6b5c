//! The model, and its main knobs.

use egui::{Rect, Ui, vec2};

use super::frame::{knob_params, knobs, panel, switch, switch_params};
use super::model_browser;
use crate::circuit::Netlist;
use crate::editor::layout::Cut;
use crate::editor::state::{EditorState, words};
use crate::editor::theme::{self, DIGITAL, WARNING};
use crate::editor::widgets::{Knob, choices, units};
use crate::engine::models::resonance::Measure;
use crate::engine::{DataKind, Panel, Param as P, Settings};

const WIDEST_KNOB: f32 = 124.0;

pub fn show(ui: &mut Ui, rect: Rect, chooser_width: f32, state: &mut EditorState) {
    // Asked before another model can be chosen, since Digitising may have shown this knob already.
    let has_material = state.edits.is_resonator();
    let mut inside = panel(ui, rect, "Model", "");
    let column = inside.cut_left(chooser_width).shrink2(vec2(4.0, 0.0));
    choosers(ui, column.band(78.0).translate(vec2(0.0, -3.0)), state);

    let settings = state.edits.knobs();
    let mut params = Vec::from_iter(knob_params(Panel::Model));
    if has_material {
        // It goes beside Tune and Decay, and Digitising leaves it out.
        params.insert(params.iter().take_while(|&&param| param != P::Drive).count(), P::Loss);
    }
    let count = params.iter().filter(|&&param| state.edits.acts(param)).count();
    // They reach up beside the title.
    inside.min += vec2(2.0, -16.0);
    let width = inside.width().min(WIDEST_KNOB * count as f32);
    let row = Rect::from_center_size(inside.center(), vec2(width, inside.height()));
    let large = |param| Knob::new(param, DIGITAL).caption(caption(param, &settings));
    knobs(ui, row, state, params.into_iter().map(large));
}

/// The second reading under a large knob.
fn caption(param: P, settings: &Settings) -> String {
    match param {
        P::Cutoff if settings.model.description().reads(P::Vowel) => {
            units::mouth_length(settings.cutoff_hz)
        }
        P::Cutoff => pitch_caption(settings),
        P::Resonance => resonance_caption(settings),
        P::Vowel => words::vowel(settings.vowel),
        P::Loss => words::material(settings.loss_g).into(),
        P::Drive if settings.drive == 0.0 => "linear".into(),
        P::Drive => "not plotted".into(),
        P::FullScale => "at 0 dBFS".into(),
        _ => String::new(),
    }
}

fn choosers(ui: &Ui, mut rect: Rect, state: &mut EditorState) {
    model_browser::show(ui, rect.cut_top(36.0), state);
    rect.cut_top(8.0);
    let edits = &mut state.edits;
    if edits.knobs().uses(DataKind::Network) && edits.session.draft.is_some() {
        return theme::paragraph(
            ui.painter(),
            rect,
            "An unfinished drawing is not stored",
            10.5,
            WARNING,
        );
    }
    if edits.acts(P::Response) {
        choices::segments(ui, rect, edits, P::Response, DIGITAL);
    }
    let mut row = rect.cut_top(26.0);
    // Each switch has a share of the row by the length of its label.
    let share = |param: P| (param.row().label.unwrap_or(param.name()).len() + 4) as f32;
    let unit = (rect.width() + 3.0) / switch_params(Panel::Model).map(share).sum::<f32>();
    for param in switch_params(Panel::Model) {
        if state.edits.acts(param) {
            let place = row.cut_left((unit * share(param)).round());
            switch(ui, place.with_max_x(place.right() - 3.0), state, param, DIGITAL);
        }
    }
}

fn pitch_caption(settings: &Settings) -> String {
    let semitones = 12.0 * (settings.cutoff_hz / Netlist::REFERENCE_HZ).log2();
    match settings.uses(DataKind::Netlist) {
        true if semitones.abs() < 0.05 => "as written".into(),
        true => format!("{} st", units::signed(semitones, 1)),
        false => units::note(settings.cutoff_hz),
    }
}

/// Whichever of the percentage and what it comes to is not the knob's value.
fn resonance_caption(settings: &Settings) -> String {
    match settings.model.description().resonance {
        Some(law) if law.measure != Measure::DecayS => law.text(settings.resonance),
        _ => P::Resonance.text(settings.resonance),
    }
}
