//! From settings, keys and the song to a core's controls, sample by sample.

mod cutoff;
mod modulators;
mod reach;
mod routes;
mod tracks;
mod turning;

pub use cutoff::half_angle;
pub use modulators::Hands;
pub use reach::Reach;
pub use tracks::blank_controls;

use super::settings::{Param, Settings};
use crate::dsp::controls::{Approach, Controls, Setup, TICK, Tone};
use crate::dsp::modulation::keyboard::KeyPitch;
use crate::dsp::modulation::keys::Glide;
use crate::dsp::modulation::lfo::Lfo;
use crate::dsp::modulation::song::Song;
use crate::dsp::pair::Pair;
use crate::dsp::pitch_smoother::PitchSmoother;
use crate::dsp::smoother::Ramp;
use crate::dsp::vectors::Vectors;
use modulators::Modulators;
use routes::{Modulator, Routes, Rows};
use tracks::Smoothers;
use turning::add_product;

/// How much of the last run's controls still holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Rest {
    Nothing,
    /// All but Cutoff.
    Tracks,
    Everything,
}

#[derive(Debug, Clone, Copy)]
pub struct Steering {
    setup: Setup,
    /// In octaves above 1 Hz.
    cutoff: PitchSmoother,
    smoothers: Smoothers,
    modulators: Modulators,
    rows: Rows,
    /// Those that act, as of the last change of the tracks.
    cutoff_routes: Routes,
    /// From the previous design to the present one.
    morph: Ramp,
    retunes_every_step: bool,
    rest: Rest,
}

impl Steering {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            setup: Setup { host_rate_hz: rate_hz, ..Setup::IDLE },
            cutoff: PitchSmoother::new(rate_hz),
            smoothers: Smoothers::new(rate_hz),
            modulators: Modulators::new(rate_hz),
            rows: Rows::new(rate_hz),
            cutoff_routes: Routes::NONE,
            morph: Ramp::DONE,
            retunes_every_step: true,
            rest: Rest::Nothing,
        }
    }

    /// Jumps to these settings. The modulators run on.
    pub fn start(&mut self, setup: Setup, settings: &Settings) {
        let model = settings.model.description();
        (self.setup, self.morph) = (setup, Ramp::DONE);
        self.retunes_every_step = model.behaviour().retunes_every_step;
        self.modulators.has_two_cutoffs = !model.has_one_cutoff();
        self.set(settings, true);
    }

    pub fn set(&mut self, settings: &Settings, at_once: bool) {
        self.cutoff.set(settings.cutoff_hz.log2(), at_once);
        self.smoothers.set(settings, &self.setup, at_once);
        self.rows.set(settings, at_once);
        self.modulators.set(settings);
        self.rest = Rest::Nothing;
    }

    pub fn follow_song(&mut self, song: &Song) {
        self.modulators.follow_song(song);
    }

    pub fn follow_player(&mut self, pitch: KeyPitch, hands: Hands, at_once: bool) {
        if pitch != self.modulators.keys.target() {
            self.modulators.follow_keys(pitch, at_once);
            self.rest = Rest::Nothing;
        }
        if self.modulators.follow_hands(hands, at_once) {
            self.rest = Rest::Nothing;
        }
    }

    /// For a note out of silence. There is nothing to click, and nothing of the last note to keep.
    pub fn jump_to_touch(&mut self) {
        self.modulators.jump_to_touch();
        self.rest = Rest::Nothing;
    }

    pub fn lfo(&self) -> &Lfo {
        &self.modulators.lfo
    }

    pub fn start_morph(&mut self, length_samples: usize) {
        (self.morph, self.rest) = (Ramp::new(length_samples), Rest::Nothing);
    }

    #[inline(always)]
    pub fn tick(&mut self) {
        if self.rest == Rest::Nothing {
            self.smoothers.tick();
            self.rows.tick();
        }
        if self.rest != Rest::Everything {
            self.modulators.tick();
        }
    }

    /// Writes the controls for a run that does not cross a tick. `input` is what the envelope hears.
    #[inline(always)]
    pub fn run(&mut self, simd: impl Vectors, input: &[Pair], controls: &mut Controls) {
        if self.rest == Rest::Everything {
            return self.modulators.skip(input.len());
        }
        let input = &input[..input.len().min(TICK)];
        let (keys_move, glide) = (self.modulators.keys.moves(), self.modulators.keys.glide());
        let tracks_move = self.rest == Rest::Nothing && self.steer_tracks(simd, input, controls);
        let octaves = self.steer_cutoff(simd, input, controls);
        controls.note = glide.and_then(|glide| self.approach(glide, octaves, controls));
        if !controls.touch.is_empty() {
            let waves =
                [Modulator::Envelope, Modulator::Lfo].map(|it| self.modulators.left(it).at(0));
            (controls.touch.newest, controls.touch.waves) = (self.modulators.touch(), waves);
        }
        self.modulators.finish(input.len());
        self.rest = match (tracks_move, keys_move || controls.half_step.moves) {
            (true, _) => Rest::Nothing,
            (false, true) => Rest::Tracks,
            (false, false) => Rest::Everything,
        };
    }

    /// Says whether any moves.
    #[inline(always)]
    fn steer_tracks(
        &mut self,
        simd: impl Vectors,
        input: &[Pair],
        controls: &mut Controls,
    ) -> bool {
        let len = input.len();
        let mut any_moves = self.smoothers.write(len, controls);
        let (rows, amounts_move) = self.rows.write(len, controls);
        controls.touch.clear();
        for route in rows.all() {
            self.modulators.write(simd, route.modulator, input);
        }
        any_moves |=
            amounts_move | turning::turn(&rows, &self.modulators, len, &self.setup, controls);
        self.cutoff_routes = rows.on_cutoff(controls);
        let Controls { tracks, tone, .. } = controls;
        let [resonance, leak, drive] =
            [Param::Resonance, Param::Loss, Param::Drive].map(|param| &tracks[param as usize]);
        let moves = resonance.moves || leak.moves || drive.moves || !self.morph.is_done();
        for (sample, tone) in tone.write(moves, len).iter_mut().enumerate() {
            *tone = Tone {
                resonance: resonance.at(sample),
                leak: leak.at(sample),
                drive: drive.at(sample),
                morph: self.morph.advance(),
            };
        }
        any_moves || moves
    }

    /// Where Cutoff, now at `octaves`, will be at the end of a note's glide, if the keys move it.
    fn approach(&self, glide: Glide, octaves: f64, controls: &Controls) -> Option<Approach> {
        let route = self.cutoff_routes.all().iter().find(|it| it.modulator == Modulator::Keys)?;
        let amount = controls.track(route.amount).at(0);
        let cutoff_hz = (octaves + amount * glide.octaves_left).exp2();
        Some(Approach { is_new: glide.is_new, half_angle: half_angle(cutoff_hz, &self.setup) })
    }

    /// Gives the left channel's first value, in octaves above 1 Hz. The right channel is worked out
    /// only while it differs.
    #[inline(always)]
    fn steer_cutoff(&mut self, simd: impl Vectors, input: &[Pair], controls: &mut Controls) -> f64 {
        let (mut moves, mut is_stereo) = (self.cutoff.moves(), false);
        for route in self.cutoff_routes.all() {
            self.modulators.write(simd, route.modulator, input);
            moves |= controls.track(route.amount).moves;
            moves |= self.modulators.left(route.modulator).moves;
            is_stereo |= self.modulators.right(route.modulator).is_some();
        }
        let len = if moves { input.len() } else { 1 };
        let [mut left, mut right] = [[0.0; TICK]; 2];
        self.cutoff.write(&mut left[..len]);

        let len = if self.retunes_every_step { len } else { len.min(1) };
        let (left, mut right) = (&mut left[..len], is_stereo.then_some(&mut right[..len]));
        if let Some(right) = &mut right {
            right.copy_from_slice(left);
        }
        let mut keyed_octaves = 0.0;
        for route in self.cutoff_routes.all() {
            let (amount, wave) =
                (controls.track(route.amount), self.modulators.left(route.modulator));
            if route.modulator == Modulator::Keys {
                keyed_octaves += amount.at(0) * wave.at(0);
            }
            add_product(left, amount, wave);
            if let Some(right) = &mut right {
                add_product(right, amount, self.modulators.right(route.modulator).unwrap_or(wave));
            }
        }
        controls.half_step.moves = moves;
        let first = left.first().copied().unwrap_or_default();
        controls.unkeyed_octaves = first - keyed_octaves;
        cutoff::write(simd, &self.setup, left, right, controls);
        first
    }
}
