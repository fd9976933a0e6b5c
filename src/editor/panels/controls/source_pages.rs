//! The controls of one source of modulation, beside a picture of it moving.

use egui::{Align2, Color32, Rect, Role, Sense, Stroke, Ui, vec2};

use super::frame::{knob_params, knobs, switch, switch_params};
use crate::dsp::choices::{EnvSource, LfoShape};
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

pub fn show(ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
    let source = state.source;
    let (knob_width, column_width) =
        ((0.15 * rect.width()).min(72.0).floor(), (0.3 * rect.width()).clamp(124.0, 150.0));
    if source == ModSource::Key {
        return keys(ui, rect, state);
    }
    picture(ui, rect.cut_left((0.2 * rect.width()).round()).shrink2(vec2(1.0, 4.0)), state);
    rect.cut_left(4.0);
    let panel = match source {
        ModSource::Envelope => Some(Panel::Envelope),
        ModSource::Lfo => Some(Panel::Lfo),
        _ => None,
    };
    let to_cutoff = format!("To {}", state.edits.label(P::Cutoff));
    let mut spare = rect;
    // Each knob keeps its place, so that none moves under the pointer as others come to act.
    for param in panel.into_iter().flat_map(knob_params) {
        let mut knob = Knob::new(param, MOVING);
        if Some(param) == source.cutoff_amount() {
            knob = knob.label(&to_cutoff);
            spare.cut_left(knob_width);
        } else if param == P::LfoRate && state.edits.knobs().lfo_sync {
            continue;
        }
        knobs(ui, rect.cut_left(knob_width), state, [knob]);
    }

    let edits = &mut state.edits;
    let column = rect.cut_right(column_width.min(rect.width())).shrink2(vec2(2.0, 0.0));
    let [upper, lower] = column.band(56.0).halves(6.0);
    if source == ModSource::Lfo && edits.acts(P::LfoShape) {
        choices::drop_down(ui, upper, edits, P::LfoShape);
        let [sync, division] = lower.columns([1.0, 1.55], 3.0);
        choices::switch(ui, sync, edits, P::LfoSync, "Sync", MOVING);
        if edits.acts(P::LfoDivision) {
            choices::drop_down(ui, division, edits, P::LfoDivision);
        }
    } else if source == ModSource::Envelope && edits.acts(P::EnvSource) {
        choices::segments(ui, upper, edits, P::EnvSource, MOVING);
        let is_unheard = !edits.shared.monitor.hears_sidechain();
        if edits.knobs().env_source == EnvSource::Sidechain && is_unheard {
            let (text, font) = ("The sidechain is silent", theme::font(10.5));
            theme::line(ui.painter(), lower, Align2::CENTER_CENTER, text, font, WARNING);
        }
    } else {
        explain(ui, spare, source);
    }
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
        ModSource::Key | ModSource::Off => {
            "The MIDI notes that are sent to this track. Cutoff can follow their pitch."
        }
    };
    theme::paragraph(ui.painter(), rect.shrink2(vec2(10.0, 0.0)).band(44.0), text, 11.5, FAINT);
}

fn keys(ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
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

/// One cycle of a steady LFO with its place in that, or else the source's last few seconds.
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
