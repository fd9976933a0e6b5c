//! The model, and its main knobs.

use egui::{Rect, Ui, vec2};

use super::frame::{knobs, panel};
use super::model_browser;
use crate::circuit::Netlist;
use crate::editor::layout::Cut;
use crate::editor::state::{EditorState, words};
use crate::editor::theme::{self, DIGITAL, WARNING};
use crate::editor::widgets::{Knob, choices, units};
use crate::engine::models::resonance::Measure;
use crate::engine::{Param as P, Settings};

const WIDEST_KNOB: f32 = 124.0;

pub fn show(ui: &mut Ui, rect: Rect, chooser_width: f32, state: &mut EditorState) {
    // Asked before another model can be chosen, since Digitising may have shown this knob already.
    let has_material = state.edits.is_resonator();
    let mut inside = panel(ui, rect, "Model", "");
    let column = inside.cut_left(chooser_width).shrink2(vec2(4.0, 0.0));
    choosers(ui, column.band(78.0).translate(vec2(0.0, -3.0)), state);

    let settings = state.edits.knobs();
    let large = |param, caption: String| Knob::new(param, DIGITAL).caption(caption);
    let material = large(P::Loss, words::material(settings.loss_g).into());
    let all = [
        Some(large(P::Cutoff, pitch_caption(&settings))),
        Some(large(P::Resonance, resonance_caption(&settings))),
        has_material.then_some(material),
        Some(large(P::Drive, if settings.drive == 0.0 { "linear" } else { "not plotted" }.into())),
        Some(large(P::FullScale, "at 0 dBFS".into())),
    ];
    let count = all.iter().flatten().filter(|knob| state.edits.acts(knob.param())).count();
    // They reach up beside the title.
    inside.min += vec2(2.0, -16.0);
    let width = inside.width().min(WIDEST_KNOB * count as f32);
    let row = Rect::from_center_size(inside.center(), vec2(width, inside.height()));
    knobs(ui, row, state, all.into_iter().flatten());
}

fn choosers(ui: &Ui, mut rect: Rect, state: &mut EditorState) {
    model_browser::show(ui, rect.cut_top(36.0), state);
    rect.cut_top(8.0);
    let edits = &mut state.edits;
    if edits.knobs().plays_network() && edits.session.draft.is_some() {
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
    let mut place =
        |width: f32| row.cut_left((width * rect.width()).round()).with_max_x(row.left() - 3.0);
    for (param, label, width) in [(P::Continuous, "Continuous", 0.64), (P::Stereo, "Dual", 0.38)] {
        if edits.acts(param) {
            choices::switch(ui, place(width), edits, param, label, DIGITAL);
        }
    }
}

fn pitch_caption(settings: &Settings) -> String {
    let semitones = 12.0 * (settings.cutoff_hz / Netlist::REFERENCE_HZ).log2();
    match settings.plays_netlist() {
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
