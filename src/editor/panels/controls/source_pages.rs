//! The controls of one source of modulation, beside a picture of it moving.

use egui::{Color32, Rect, Role, Sense, Stroke, Ui, vec2};

use super::frame::{knob_params, knobs, switch, switch_params};
use super::steps;
use crate::dsp::choices::{EnvSource, LfoShape, Trigger};
use crate::editor::layout::Cut;
use crate::editor::plot::{Axis, Pen, Plot};
use crate::editor::state::EditorState;
use crate::editor::state::edits::Edits;
use crate::editor::state::live::TRAIL_S;
use crate::editor::theme::{self, FAINT, MOVING, WARNING, WELL};
use crate::editor::widgets::{self, Button, Knob, choices};
use crate::engine::{ModSource, Panel, Param as P};
use crate::notation::{MIDDLE_C, note_hz};

/// Two chords of four, so that one rings on under the next.
const CHORD_VOICES: f64 = 8.0;

const KNOB_HEIGHT: f32 = 80.0;
/// The least and the most. A picture that would be narrower is left out.
const KNOB_WIDTH: [f32; 2] = [52.0, 66.0];
const PICTURE_WIDTH: [f32; 2] = [44.0, 130.0];
/// Of the switches.
const NARROW_COLUMN: f32 = 72.0;
const WIDE_COLUMN: f32 = 120.0;

pub fn show(ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
    let source = state.source;
    let (panel, column_width) = match source {
        ModSource::Key => return keys(ui, rect, state),
        ModSource::Steps => return steps_page(ui, rect, state),
        ModSource::Envelope => (Some(Panel::Envelope), NARROW_COLUMN),
        ModSource::Adsr => (Some(Panel::Adsr), NARROW_COLUMN),
        ModSource::Lfo => (Some(Panel::Lfo), WIDE_COLUMN),
        _ => (None, WIDE_COLUMN),
    };
    let params = Vec::from_iter(panel.into_iter().flat_map(knob_params));
    let (count, room) = (params.len() as f32, rect.width() - column_width);
    let knob_width = (room / (count + 1.7)).clamp(KNOB_WIDTH[0], KNOB_WIDTH[1]).floor();
    let picture_width = (room - count * knob_width - 4.0).min(PICTURE_WIDTH[1]).floor();
    if picture_width >= PICTURE_WIDTH[0] {
        picture(ui, rect.cut_left(picture_width).band(80.0), state);
        rect.cut_left(4.0);
    }
    let to_cutoff = format!("To {}", state.edits.label(P::Cutoff));
    let mut spare = rect;
    // Each knob keeps its place, so that none moves under the pointer as others come to act.
    for param in params {
        let mut knob = Knob::new(param, MOVING);
        if Some(param) == source.cutoff_amount() {
            knob = knob.label(&to_cutoff);
            spare.cut_left(knob_width);
        } else if param == P::LfoRate && state.edits.knobs().lfo_sync {
            continue;
        }
        knobs(ui, rect.cut_left(knob_width).band(KNOB_HEIGHT), state, [knob]);
    }

    let column = rect.cut_right(column_width.min(rect.width())).shrink2(vec2(1.0, 0.0));
    let settings = state.edits.knobs();
    match source {
        _ if panel.is_none() || !settings.follows(source) => explain(ui, spare, source),
        ModSource::Lfo => lfo_switches(ui, column.band(78.0), state),
        ModSource::Envelope => {
            let is_sidechain = settings.env_source == EnvSource::Sidechain;
            listening(ui, column, P::EnvSource, is_sidechain, &mut state.edits);
        }
        _ => {
            let is_sidechain = settings.adsr_trigger == Trigger::Sidechain;
            listening(ui, column, P::AdsrTrigger, is_sidechain, &mut state.edits);
        }
    }
}

fn lfo_switches(ui: &Ui, mut rect: Rect, state: &mut EditorState) {
    let mut next = || rect.cut_top(26.0).shrink2(vec2(0.0, 2.0));
    choices::drop_down(ui, next(), &mut state.edits, P::LfoShape);
    let [sync, division] = next().columns([1.0, 1.55], 3.0);
    switch(ui, sync, state, P::LfoSync, MOVING);
    if state.edits.acts(P::LfoDivision) {
        choices::drop_down(ui, division, &mut state.edits, P::LfoDivision);
    }
    switch(ui, next(), state, P::LfoRetrigger, MOVING);
}

/// The choice of what a source listens to, with a warning if that is a sidechain with no sound.
fn listening(ui: &Ui, mut rect: Rect, param: P, is_sidechain: bool, edits: &mut Edits) {
    if edits.acts(param) {
        rect.cut_top(5.0);
        choices::segments(
            ui,
            rect.cut_top(20.0 * param.choices().len() as f32),
            edits,
            param,
            MOVING,
        );
    }
    if is_sidechain && !edits.shared.monitor.hears_sidechain() {
        rect.cut_top(3.0);
        theme::paragraph(ui.painter(), rect, "The sidechain is silent", 10.0, WARNING);
    }
}

fn steps_page(ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
    let [upper, lower] = rect.cut_right(NARROW_COLUMN + 6.0).band(50.0).halves(4.0);
    steps::show_count(ui, upper, &mut state.edits);
    let place = rect.cut_right(KNOB_WIDTH[0] + 6.0).band(KNOB_HEIGHT);
    if state.edits.acts(P::StepsDivision) {
        choices::drop_down(ui, lower, &mut state.edits, P::StepsDivision);
        knobs(ui, place, state, knob_params(Panel::Steps).map(|param| Knob::new(param, MOVING)));
    }
    steps::show(ui, rect.shrink2(vec2(0.0, 2.0)), state);
}

fn explain(ui: &Ui, rect: Rect, source: ModSource) {
    let text = match source {
        ModSource::Envelope => {
            "Follows how loud the input or the sidechain is. Sent to a filter, it makes an auto-wah."
        }
        ModSource::Lfo => "A slow wave that repeats. Sent to a filter, it makes a sweep.",
        ModSource::Velocity => "How hard each MIDI note is played. Each voice has its own.",
        ModSource::ModWheel => "The modulation wheel of a MIDI keyboard.",
        ModSource::Pressure => "How hard a held key is pressed. Each voice has its own.",
        ModSource::Adsr => {
            "A rise and a fall for each note, or for each hit in the track or the sidechain. Drag it onto a filter's Cutoff for a pluck."
        }
        ModSource::Steps => "A pattern that you draw, which keeps time with the song.",
        ModSource::Random => {
            "A new level for each note. Each voice has its own, and a bounce repeats them."
        }
        ModSource::Slide => {
            "A finger's place along a key of an MPE keyboard, or MIDI controller 74. Each voice has its own."
        }
        ModSource::Breath => "A breath controller, or MIDI controller 2.",
        ModSource::Expression => {
            "An expression pedal, or MIDI controller 11. It is at its top until you move it."
        }
        ModSource::Key | ModSource::Off => {
            "The MIDI notes that are sent to this track. Cutoff can follow their pitch."
        }
    };
    theme::paragraph(ui.painter(), rect.shrink2(vec2(10.0, 0.0)).band(58.0), text, 11.5, FAINT);
}

fn keys(ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
    rect = rect.band(KNOB_HEIGHT);
    let column = rect.cut_right(50.0).band(46.0).halves(4.0);
    for (param, place) in switch_params(Panel::Keys).zip(column) {
        switch(ui, place, state, param, MOVING);
    }
    let width = (rect.width() / knob_params(Panel::Keys).count() as f32).min(76.0).floor();
    for param in knob_params(Panel::Keys) {
        if state.edits.acts(param) {
            Knob::new(param, MOVING).show(ui, rect.cut_left(width), state);
        }
    }
    if !state.edits.acts(P::Glide) {
        let button = Button::text("Play in tune")
            .help("Makes each MIDI note that is sent to this track sound at its own pitch.");
        if button.show(ui, rect.cut_left(104.0).band(26.0).shrink2(vec2(6.0, 0.0))).clicked() {
            play_in_tune(&mut state.edits);
        }
        if !state.edits.is_resonator() {
            explain(ui, rect, ModSource::Key);
        }
    }
}

/// Key Track counts from middle C, so that is where Cutoff must be. Chords need voices too.
fn play_in_tune(edits: &mut Edits) {
    let needs_voices = edits.is_resonator() && edits.knobs().voices == 1;
    let voices = needs_voices.then_some((P::Voices, CHORD_VOICES));
    let pitch = [(P::KeyTrack, 1.0), (P::Cutoff, note_hz(MIDDLE_C))];
    edits.set(&Vec::from_iter(pitch.into_iter().chain(voices)));
}

/// One cycle of a steady LFO with its place in that, the ADSR's shape, or else the source's last few seconds.
fn picture(ui: &Ui, rect: Rect, state: &EditorState) {
    let (source, settings, live) = (state.source, state.edits.knobs(), &state.activity.live);
    ui.painter().rect_filled(rect, 5.0, WELL);
    widgets::area(ui, rect, &format!("{} picture", source.name()), Role::Image, Sense::hover());
    let is_followed = settings.follows(source);
    let colour = if is_followed { MOVING } else { FAINT };
    let [low, high] = source.range();
    let margin = 0.1 * (high - low);
    let levels = Axis::linear(low - margin, high + margin);
    let phase = live.lfo_phase.filter(|_| is_followed);
    let is_random = matches!(settings.lfo_shape, LfoShape::Steps | LfoShape::Drift);
    let is_cycle = source == ModSource::Lfo && !(is_random && phase.is_some());
    let plot = Plot::new(ui, rect.shrink(2.0), Axis::linear(-0.04, 1.06), levels);
    let (curve, now): (Vec<_>, _) = if is_cycle {
        let point = |phase: f64| [phase, settings.lfo_shape.picture(phase)];
        ((0..96).map(|step| point(f64::from(step) / 96.0)).collect(), phase.map(point))
    } else if source == ModSource::Adsr {
        let shape = settings.adsr_shape();
        let held_s = 0.25 * (shape.decay_s + shape.release_s) * f64::from(shape.sustain > 0.0);
        let release_s = shape.release_s * f64::from(shape.sustain > 0.0);
        let length_s = shape.attack_s + shape.decay_s + held_s + release_s;
        // The peak is a corner, and may fall between the even points.
        let mut parts = Vec::from_iter(
            (0..=96).map(|step| f64::from(step) / 96.0).chain([shape.attack_s / length_s]),
        );
        parts.sort_by(f64::total_cmp);
        let point = |part: f64| [part, shape.picture(part * length_s, held_s)];
        (parts.into_iter().map(point).collect(), is_followed.then(|| [1.0, live.level(source)]))
    } else {
        let trail = live.trail(source).map(|[time_s, level]| [1.0 + time_s / TRAIL_S, level]);
        (trail.collect(), Some([1.0, live.level(source)]))
    };
    plot.painter.hline(plot.rect.x_range(), plot.at(0.0, 0.0).y, Stroke::new(1.0, theme::HOVERED));
    let path = plot.path(curve);
    plot.fill(&path, colour.gamma_multiply(0.3), Color32::TRANSPARENT);
    Pen::solid(colour, 1.4).draw(&plot.painter, path);
    if let Some([x, y]) = now {
        plot.painter.circle_filled(plot.at(x, y), 3.0, colour);
    }
}
