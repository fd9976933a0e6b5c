//! The hammer's blow on a voice: how hard it is, and how much of its ring is left.

use std::f64::consts::{PI, TAU};

use super::Voices;
use crate::dsp::controls::{Controls, TICK, Tone};
use crate::dsp::hammer::Blow;
use crate::dsp::pair::{Pair, values};
use crate::dsp::resonator::Resonator;
use crate::engine::settings::Param;

/// At full Hammer and velocity: -6 dBFS.
const LOUDEST_PEAK: f64 = 0.5;
/// The blow is scaled from the lower modes alone. The true peak may be 3 dB over theirs, and no more.
const MOST_OVERSHOOT: f64 = 1.412;
/// A blow is rehearsed for so many periods of Cutoff, within these times.
const REHEARSED_PERIODS: f64 = 4.0;
const REHEARSED_S: [f64; 2] = [0.025, 0.125];
/// The way down from Oversampling takes away what is over 0.46 of the host's rate.
const RESAMPLED_ANGLE: f64 = 0.46 * TAU;
const SLOWEST_SPEED: f64 = 0.08;

/// A bound on the power of what a blow has left in a voice: its peak, dying as the slowest mode does.
#[derive(Debug, Clone, Copy, Default)]
pub struct StruckRing {
    pub power: f64,
    ticks: usize,
}

impl StruckRing {
    /// Finding the slowest mode takes a walk through them all, so the ring falls in stairs this long.
    const STAIR_TICKS: usize = 32;

    /// `kept` gives the part of the power that one step leaves.
    pub fn tick(&mut self, steps: usize, kept: impl FnOnce() -> f64) {
        self.ticks += 1;
        if self.power > 0.0 && self.ticks.is_multiple_of(Self::STAIR_TICKS) {
            let power = self.power * kept().powi((Self::STAIR_TICKS * steps) as i32);
            self.power = if power > 1e-30 { power } else { 0.0 };
        }
    }
}

impl<R: Resonator> Voices<R> {
    /// Strikes a voice that has just been woken and ticked, and so is still empty.
    pub(super) fn throw(&mut self, place: usize, velocity: f64, hammer: f64, controls: &Controls) {
        let setup = self.setup;
        self.target.clear();
        self.resonator.describe(place, &mut self.target);
        if setup.factor > 1 {
            self.target.hear_under(RESAMPLED_ANGLE / setup.factor as f64);
        }
        let peak =
            LOUDEST_PEAK * hammer * velocity.powf(1.5) * (-controls.auto_level_octaves).exp2();
        let (hardness, touch) =
            (controls.track(Param::Hardness).at(0), self.slots[place].own.touch);
        let hardness = controls.touch.own(Param::Hardness, hardness, &touch, &setup);
        let speed = velocity.max(SLOWEST_SPEED);
        let blow = Blow::new(&mut self.target, hardness, speed, peak, setup.internal_rate_hz());
        // It does not pass the way up, which is half of the latency that the host makes up for.
        let mut blow = blow.delayed(setup.latency() * setup.factor / 2);

        let (heard, ceiling) = (self.rehearse(place, blow.clone()), MOST_OVERSHOOT * peak);
        if heard > ceiling {
            blow.scale(ceiling / heard);
        }
        let slot = &mut self.slots[place];
        slot.blow = blow;
        slot.struck = StruckRing { power: 2.0 * peak * peak, ticks: 0 };
    }

    /// Plays the start of a blow unheard, empties the voice again, and gives the peak.
    ///
    /// Near an end, or near Nyquist, the modes are faint and the pulse that passes the pickup is
    /// not. Only the voice itself, behind its resampler, knows how high that pulse is.
    fn rehearse(&mut self, place: usize, mut blow: Blow) -> f64 {
        let Self { resonator, resampling, setup, slots, .. } = self;
        let (half_angle, tone) = (slots[place].half_angle, slots[place].own.tone);
        let period_s = PI / (half_angle * setup.internal_rate_hz());
        let length_s = (REHEARSED_PERIODS * period_s).clamp(REHEARSED_S[0], REHEARSED_S[1]);
        let samples = (length_s * setup.host_rate_hz) as usize + setup.latency();

        resampling.start(*setup);
        let mut peak = 0.0_f64;
        for _ in 0..samples.div_ceil(TICK) {
            let mut frames = [Pair::ZERO; TICK];
            resonator.tick(place, half_angle, &Tone { drive: 0.0, ..tone });
            resampling.run(&mut frames, |steps| {
                if !blow.is_over() {
                    steps.fill_with(|| Pair::splat(blow.advance()));
                }
                resonator.run(place, 0, steps);
            });
            peak = values(&frames).iter().fold(peak, |peak, value| peak.max(value.abs()));
        }
        resonator.wake(place);
        resonator.tick(place, half_angle, &tone);
        peak
    }
}
