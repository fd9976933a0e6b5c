//! The envelope follower, and the band that it listens to.

use std::f64::consts::{PI, SQRT_2};

use crate::dsp::controls::CUTOFF_LIMIT;
use crate::dsp::pair::{self, Pair};

/// The level at which the follower has made a little over half its travel, -12 dBFS.
/// A straight line to 0 dBFS would leave it nearly still on an ordinary track.
const KNEE: f64 = 0.25;

#[derive(Debug, Clone, Copy, Default)]
pub struct Envelope {
    level: f64,
    /// The attack and release times in samples, and the part of the gap that each closes in one.
    times: [f64; 2],
    rates: [f64; 2],
    low_cut: Option<Butterworth>,
    high_cut: Option<Butterworth>,
}

impl Envelope {
    pub fn set_times(&mut self, attack_samples: f64, release_samples: f64) {
        if self.times != [attack_samples, release_samples] {
            self.times = [attack_samples, release_samples];
            self.rates = self.times.map(|samples| -(-1.0 / samples).exp_m1());
        }
    }

    /// Takes the band's edges in cycles a sample. `None` leaves that side open.
    pub fn set_band(&mut self, low: Option<f64>, high: Option<f64>) {
        self.low_cut = low.map(|edge| self.low_cut.unwrap_or_default().tuned(edge));
        self.high_cut = high.map(|edge| self.high_cut.unwrap_or_default().tuned(edge));
    }

    pub fn clear(&mut self) {
        self.level = 0.0;
        self.flush_band(f64::INFINITY);
    }

    /// Keeps a long release out of the denormals.
    pub fn flush(&mut self) {
        if self.level < 1e-12 {
            self.level = 0.0;
        }
        self.flush_band(1e-12);
    }

    fn flush_band(&mut self, floor: f64) {
        for filter in [&mut self.low_cut, &mut self.high_cut].into_iter().flatten() {
            filter.states = filter.states.map(|state| pair::flushed(state, floor));
        }
    }

    /// 0 in silence, 1 from 0 dBFS up.
    #[inline(always)]
    pub fn level(&self) -> f64 {
        (1.0 + KNEE) * self.level / (self.level + KNEE)
    }

    /// Hears these frames, and writes its level after each.
    #[inline(always)]
    pub fn write(&mut self, frames: &[Pair], levels: &mut [f64]) {
        // A local copy stays in registers.
        let mut follower = *self;
        for (level, &(mut frame)) in levels.iter_mut().zip(frames) {
            if let Some(filter) = &mut follower.low_cut {
                [_, frame] = filter.split(frame);
            }
            if let Some(filter) = &mut follower.high_cut {
                [frame, _] = filter.split(frame);
            }
            let gap = pair::louder(frame).min(1.0) - follower.level;
            follower.level += gap * self.rates[usize::from(gap < 0.0)];
            *level = follower.level();
        }
        *self = follower;
    }
}

/// A state-variable filter of 12 dB an octave, with trapezoidal integrators (Zavalishin, "The Art of
/// VA Filter Design", chapter 4).
#[derive(Debug, Clone, Copy, Default)]
struct Butterworth {
    /// The corner in cycles a sample, and its prewarped half step.
    corner: f64,
    half_step: f64,
    /// What solves the loop: `1/(1 + √2·h + h²)`.
    gain: f64,
    states: [Pair; 2],
}

impl Butterworth {
    fn tuned(self, corner: f64) -> Self {
        if corner == self.corner {
            return self;
        }
        let half_step = (PI * corner.min(CUTOFF_LIMIT)).tan();
        Self { corner, half_step, gain: 1.0 / (1.0 + half_step * (SQRT_2 + half_step)), ..self }
    }

    /// Gives the low-pass and the high-pass.
    #[inline(always)]
    fn split(&mut self, input: Pair) -> [Pair; 2] {
        let [first, second] = self.states;
        let high = (input - second - first * (SQRT_2 + self.half_step)) * self.gain;
        let band = first + high * self.half_step;
        let low = second + band * self.half_step;
        self.states = [band + band - first, low + low - second];
        [low, high]
    }
}
