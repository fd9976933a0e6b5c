//! Smoothing and modulation: from the settings, the keys and the song to a core's controls.
//!
//! ```text
//! settings ── smoothers ──────────────── + ── control signals, one for each parameter
//! keys, input, song ── sources ── routes ┘
//! ```
//!
//! Cutoff is smoothed and modulated in octaves, and every other target in its knob's travel.

mod reach;
mod routes;
mod sources;

use std::f64::consts::PI;

pub use reach::Reach;
pub use routes::CUTOFF_TRAVEL_OCTAVES;
pub use sources::Heard;

use super::settings::{ModSource, Param, ParamSet, Settings};
use crate::dsp::approximate;
use crate::dsp::choices::Method;
use crate::dsp::controls::{CUTOFF_LIMIT, ControlSignal, Controls, GlideTarget, Setup, TICK};
use crate::dsp::modulation::glide::Glide;
use crate::dsp::modulation::song::Song;
use crate::dsp::modulation::steps::Steps;
use crate::dsp::notes::Notes;
use crate::dsp::pair::Pair;
use crate::dsp::pitch_smoother::PitchSmoother;
use crate::dsp::smoother::{Ramp, Smoother};
use crate::dsp::vectors::{Vectors, map};
use routes::{Matrix, Routes, Travels, add_product};
use sources::{Source, Sources};

/// Modulation cannot take Cutoff under this.
const LOWEST_CUTOFF_HZ: f64 = 5.0;

/// Cutoff as `ω₀T/2`, within its limits.
pub fn half_angle(cutoff_hz: f64, setup: &Setup) -> f64 {
    PI * (cutoff_hz.max(LOWEST_CUTOFF_HZ) / setup.internal_rate_hz()).min(CUTOFF_LIMIT)
}

impl Controls {
    /// With room for every parameter's signal. This allocates.
    pub fn for_every_param() -> Self {
        Self { signals: vec![ControlSignal::default(); Param::ALL.len()], ..Self::default() }
    }

    /// A smoothed parameter with its modulation, as the quantity that its row names.
    #[inline(always)]
    pub fn signal(&self, param: Param) -> &ControlSignal {
        &self.signals[param as usize]
    }
}

/// Which controls may differ from those of the last run. The others are not worked out again.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Moving {
    Nothing,
    CutoffAlone,
    Anything,
}

/// The amounts of the routes to Cutoff that have knobs of their own.
const CUTOFF_AMOUNTS: ParamSet =
    ParamSet::of(&[Param::KeyTrack, Param::EnvAmount, Param::LfoAmount]);

#[derive(Debug, Clone, Copy)]
pub struct Modulation {
    setup: Setup,
    /// As of the last change that concerned more than a smoother.
    settings: Settings,
    /// In octaves above 1 Hz.
    cutoff: PitchSmoother,
    /// Each of [`Param::SMOOTHED`] has the one at its place in the table.
    smoothers: [Smoother; Param::ALL.len()],
    /// The smoothed parameters whose signals must be written again.
    stale: ParamSet,
    sources: Sources,
    matrix: Matrix,
    /// How far the routes have turned the sources' own controls.
    source_travels: Travels,
    /// The routes to Cutoff whose amounts are not zero.
    cutoff_routes: Routes,
    /// The progress from the previous design to the present one.
    morph: Ramp,
    retunes_every_step: bool,
    moving: Moving,
}

impl Modulation {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            setup: Setup { host_rate_hz: rate_hz, ..Setup::IDLE },
            settings: Settings::default(),
            cutoff: PitchSmoother::new(rate_hz),
            smoothers: [Smoother::new(rate_hz); _],
            stale: Param::SMOOTHED,
            sources: Sources::new(rate_hz),
            matrix: Matrix::new(rate_hz),
            source_travels: Travels::NONE,
            cutoff_routes: Routes::NONE,
            morph: Ramp::DONE,
            retunes_every_step: true,
            moving: Moving::Anything,
        }
    }

    /// Jumps to these settings. The sources run on.
    pub fn start(&mut self, setup: Setup, settings: &Settings, steps: Steps) {
        let model = settings.model.description();
        self.setup = setup;
        self.morph = Ramp::DONE;
        self.retunes_every_step = model.behaviour().retunes_every_step;
        self.sources.has_two_cutoffs = !model.has_one_cutoff();
        self.set(settings, steps, true);
    }

    /// Heads for these settings, or with `at_once` goes straight there.
    pub fn set(&mut self, settings: &Settings, steps: Steps, at_once: bool) {
        self.settings = *settings;
        Param::CONTINUOUS.iter().for_each(|param| self.smooth(param, settings.get(param), at_once));
        self.matrix.set(settings, at_once);
        self.sources.steps.shape.steps = steps;
        self.sources.set(&self.source_travels.applied_to(settings));
    }

    /// The same for one of [`Param::CONTINUOUS`].
    #[inline(always)]
    pub fn smooth(&mut self, param: Param, value: f64, at_once: bool) {
        if param == Param::Cutoff {
            self.cutoff.set(value.log2(), at_once);
            self.moving = self.moving.max(Moving::CutoffAlone);
        } else {
            let target = param.uptake().quantity().of(value, &self.setup);
            self.smoothers[param as usize].set(target, at_once);
            self.stale.insert(param);
            self.moving = Moving::Anything;
        }
    }

    pub fn follow_song(&mut self, song: &Song) {
        self.sources.follow_song(song);
    }

    pub fn follow_notes(&mut self, notes: &Notes, at_once: bool) {
        if self.sources.follow_notes(notes, at_once) {
            self.moving = Moving::Anything;
        }
    }

    /// Skips the smoothing of the lead note's sources. It is for a note out of silence, where
    /// nothing can click, and the attack should not take on the last note's tone.
    pub fn jump_to_lead_note(&mut self) {
        self.sources.jump_to_lead_note();
        self.moving = Moving::Anything;
    }

    /// See [`Sources::level`].
    pub fn level(&self, source: ModSource) -> f64 {
        Source::of(source).map_or(0.0, |source| self.sources.level(source))
    }

    /// The settings as the sources have them, with the routes to their own controls applied.
    pub fn source_settings(&self) -> &Settings {
        &self.sources.settings
    }

    /// The LFO's phase and that of Steps, each in its own cycles.
    pub fn phases(&self) -> [f64; 2] {
        [self.sources.lfo.phase_cycles(), self.sources.steps.phase_cycles()]
    }

    /// At the next sample, while the song plays.
    pub fn song_beats(&self) -> Option<f64> {
        self.sources.playhead.beats()
    }

    pub fn start_morph(&mut self, length_samples: usize) {
        self.morph = Ramp::new(length_samples);
        self.moving = Moving::Anything;
    }

    #[inline(always)]
    pub fn tick(&mut self) {
        if self.moving == Moving::Anything {
            for param in self.stale.iter() {
                self.smoothers[param as usize].tick(TICK);
            }
            self.matrix.tick();
        }
        if self.moving != Moving::Nothing {
            self.sources.tick();
        }
    }

    /// Writes the controls for a run that does not cross a tick.
    #[inline(always)]
    pub fn run(&mut self, simd: impl Vectors, heard: Heard, controls: &mut Controls) {
        if self.moving == Moving::Nothing {
            return self.sources.skip(heard.input.len());
        }
        let heard = Heard { input: &heard.input[..heard.input.len().min(TICK)], ..heard };
        let pitch_moves = self.sources.portamento.moves();
        let glide = self.sources.portamento.glide();
        let others_move =
            self.moving == Moving::Anything && self.write_signals(simd, heard, controls);
        let octaves = self.write_cutoff(simd, heard, controls);
        controls.glide_target = glide.and_then(|glide| self.glide_target(glide, octaves, controls));
        if !controls.note_routes.is_empty() {
            let level = |source| self.sources.left(source).at(0);
            controls.note_routes.envelope_and_lfo = [Source::Envelope, Source::Lfo].map(level);
            controls.note_routes.lead = self.sources.lead_note();
            controls.note_routes.adsr = self.sources.settings.adsr_shape();
        }
        self.sources.finish(heard.input.len());
        self.moving = match (others_move, pitch_moves || controls.half_step.left.moves) {
            (true, _) => Moving::Anything,
            (false, true) => Moving::CutoffAlone,
            (false, false) => Moving::Nothing,
        };
    }

    /// Writes every control but Cutoff, and says whether any moves.
    #[inline(always)]
    fn write_signals(&mut self, simd: impl Vectors, heard: Heard, controls: &mut Controls) -> bool {
        let (len, written, has_new_routes) =
            (heard.input.len(), self.stale, self.matrix.is_stale());
        let mut any_moves = self.write_smoothed(simd, len, controls);
        if has_new_routes {
            any_moves |= self.matrix.write_amounts(simd, len, controls);
            controls.note_routes.clear();
        }
        let targets = self.matrix.targets();
        if controls.offset == 0 && (has_new_routes || !(targets - Param::CONTINUOUS).is_empty()) {
            self.modulate_sources(controls);
        }
        let routes = self.matrix.routes();
        if !targets.is_empty() {
            for route in routes.all() {
                self.sources.write(simd, route.source, heard);
            }
            any_moves |= routes.modulate(&self.sources, &self.settings, len, &self.setup, controls);
            // The routes have added to these signals in place.
            self.stale |= targets & Param::SMOOTHED;
        }
        if has_new_routes || !(written & CUTOFF_AMOUNTS).is_empty() {
            self.cutoff_routes = routes.for_cutoff(controls);
        }
        any_moves | self.write_tone(written, len, controls)
    }

    /// Writes the stale signals with no modulation, and says whether any moves.
    #[inline(always)]
    fn write_smoothed(&mut self, simd: impl Vectors, len: usize, controls: &mut Controls) -> bool {
        for param in std::mem::take(&mut self.stale).iter() {
            let smoother = &mut self.smoothers[param as usize];
            smoother.write(simd, controls.signals[param as usize].write(smoother.moves(), len));
            if smoother.moves() {
                self.stale.insert(param);
            }
        }
        !self.stale.is_empty()
    }

    /// Turns the sources' own controls for the coming tick. It goes by the sources as they stand
    /// before that, so a source can turn its own control, and two can turn each other's.
    fn modulate_sources(&mut self, controls: &Controls) {
        let travels = self.matrix.routes().source_travels(&self.sources, controls);
        if std::mem::replace(&mut self.source_travels, travels) != travels {
            self.sources.set(&travels.applied_to(&self.settings));
        }
    }

    /// Brings the tone up to date with the signals that were `written`, and says whether the morph moves.
    #[inline(always)]
    fn write_tone(&mut self, written: ParamSet, len: usize, controls: &mut Controls) -> bool {
        let Controls { signals, tone, .. } = controls;
        for (param, signal) in [
            (Param::Resonance, &mut tone.resonance),
            (Param::Loss, &mut tone.leak),
            (Param::Drive, &mut tone.drive),
            (Param::Vowel, &mut tone.vowel),
        ] {
            if (written | self.matrix.targets()).contains(param) {
                *signal = signals[param as usize];
            }
        }
        match self.morph.is_done() {
            true => tone.morph.write(false, len).fill(1.0),
            false => tone.morph.write(true, len).fill_with(|| self.morph.advance()),
        }
        tone.morph.moves
    }

    /// Where Cutoff, now at `octaves`, will be at the end of a note's glide, if Key Track moves it.
    fn glide_target(&self, glide: Glide, octaves: f64, controls: &Controls) -> Option<GlideTarget> {
        let route = self.cutoff_routes.all().iter().find(|it| it.source == Source::KeyOctaves)?;
        let key_track = controls.signal(route.amount).at(0);
        let cutoff_hz = (octaves + key_track * glide.octaves_left).exp2();
        Some(GlideTarget { is_new: glide.is_new, half_angle: half_angle(cutoff_hz, &self.setup) })
    }

    /// Writes Cutoff, and gives the left channel's first value in octaves above 1 Hz. The right
    /// channel is worked out only while a stereo LFO makes it differ.
    #[inline(always)]
    fn write_cutoff(&mut self, simd: impl Vectors, heard: Heard, controls: &mut Controls) -> f64 {
        let Controls { signals, half_step, .. } = controls;
        let mut moves = self.cutoff.moves();
        half_step.is_stereo = false;
        for route in self.cutoff_routes.all() {
            self.sources.write(simd, route.source, heard);
            moves |= signals[route.amount as usize].moves;
            moves |= self.sources.left(route.source).moves;
            half_step.is_stereo |= self.sources.right(route.source).is_some();
        }
        let left = half_step.left.write(moves, heard.input.len());
        self.cutoff.write(simd, left);

        let len = if self.retunes_every_step { left.len() } else { left.len().min(1) };
        let left = &mut left[..len];
        let mut right = half_step.is_stereo.then_some(&mut half_step.right[..len]);
        if let Some(right) = &mut right {
            right.copy_from_slice(left);
        }
        let mut keyed_octaves = 0.0;
        for route in self.cutoff_routes.all() {
            let amount = &signals[route.amount as usize];
            let level = self.sources.left(route.source);
            if route.source == Source::KeyOctaves {
                keyed_octaves += amount.at(0) * level.at(0);
            }
            add_product(left, amount, level);
            if let Some(right) = &mut right {
                add_product(right, amount, self.sources.right(route.source).unwrap_or(level));
            }
        }
        let first = left.first().copied().unwrap_or_default();
        controls.unkeyed_octaves = first - keyed_octaves;
        let left_angle = octaves_to_half_steps(simd, &self.setup, left);
        let right_angle = match right {
            Some(right) => octaves_to_half_steps(simd, &self.setup, right),
            None => left_angle,
        };
        controls.half_angle = Pair::from_array([left_angle, right_angle]);
        first
    }
}

/// Converts octaves above 1 Hz in place, and gives the first half angle. Each stage is one loop, so that it vectorises.
#[inline(always)]
fn octaves_to_half_steps(simd: impl Vectors, setup: &Setup, values: &mut [f64]) -> f64 {
    let per_hz = PI / setup.internal_rate_hz();
    let lowest = LOWEST_CUTOFF_HZ * per_hz;
    let highest = CUTOFF_LIMIT * PI;
    map(
        values,
        #[inline(always)]
        |octaves| {
            let angle = approximate::exp2(simd, octaves) * per_hz;
            let angle = if angle > lowest { angle } else { lowest };
            if angle < highest { angle } else { highest }
        },
    );
    let first = values.first().copied().unwrap_or(lowest);
    // Prewarping: the bilinear map takes the analog `tan(ωT/2)` to the digital `ωT/2`.
    if setup.method == Method::Prewarped {
        map(values, |angle| approximate::tan(simd, angle));
    }
    first
}
