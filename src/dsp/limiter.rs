//! The safety limiter: nothing passes 0 dBFS, nothing under it is touched, and there is no latency.
//!
//! With no look ahead, the first peak that goes over can only be flattened. The rest is arranged so
//! that few others are: the gain holds still for longer than a cycle, and it makes room for a
//! ring that is still growing.

use super::pair::{self, Pair};
use super::smoother::Smoother;

/// A peak is remembered for between one and two of these: at least a whole cycle of 20 Hz.
const HOLD_S: f64 = 0.05;
/// Sound that is well over is held this far under full scale, 1 dB.
const HEADROOM: f64 = 1.122;
/// The time constants with which that room is made, and with which the gain comes back.
const ATTACK_S: f64 = 0.002;
const RELEASE_S: f64 = 0.25;

#[derive(Debug, Clone, Copy)]
pub struct Limiter {
    /// 1 when on, 0 when off.
    pub amount: Smoother,
    /// The gain on the last sample.
    pub gain: f64,
    overload: Overload,
    hold_samples: usize,
    attack: f64,
    release: f64,
}

/// What is remembered of the peaks over full scale.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Overload {
    /// What both channels are divided by.
    divisor: f64,
    /// The highest peak of this hold time and of the one before, and no less than 1.
    peak: f64,
    earlier_peak: f64,
    held_samples: usize,
}

impl Overload {
    const NONE: Self = Self { divisor: 1.0, peak: 1.0, earlier_peak: 1.0, held_samples: 0 };
}

impl Limiter {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            amount: Smoother::new(rate_hz),
            gain: 1.0,
            overload: Overload::NONE,
            hold_samples: (HOLD_S * rate_hz) as usize,
            attack: -(-1.0 / (ATTACK_S * rate_hz)).exp_m1(),
            release: (-1.0 / (RELEASE_S * rate_hz)).exp(),
        }
    }

    #[inline(always)]
    pub fn run(&mut self, frames: &mut [Pair]) {
        // A count is as wide as a value, so it vectorises with no packing.
        let overs: u64 =
            pair::values(frames).iter().map(|value| u64::from(value.abs() > 1.0)).sum();
        let is_idle = overs == 0 && self.overload == Overload::NONE && !self.amount.moves();
        if is_idle || self.amount.rests_at(0.0) {
            (self.overload, self.gain) = (Overload::NONE, 1.0);
            return;
        }
        for frame in frames {
            let gain = self.divisor(pair::louder(*frame)).recip();
            self.gain = gain + (1.0 - self.amount.advance()) * (1.0 - gain);
            *frame *= Pair::splat(self.gain);
        }
    }

    /// Takes in a frame's size. The answer is never less than that, nor than 1.
    #[inline(always)]
    fn divisor(&mut self, size: f64) -> f64 {
        let Overload { divisor, peak, earlier_peak, held_samples } = &mut self.overload;
        *peak = peak.max(size);
        let highest = peak.max(*earlier_peak);
        // The room grows from nothing at full scale, so that a peak just over costs next to no level.
        let wanted = highest * highest.min(HEADROOM);
        let moved = if wanted > *divisor {
            *divisor + self.attack * (wanted - *divisor)
        } else {
            wanted.max(*divisor * self.release)
        };
        *divisor = moved.max(size);
        *held_samples += usize::from(highest > 1.0);
        if *held_samples >= self.hold_samples {
            (*earlier_peak, *peak, *held_samples) = (*peak, 1.0, 0);
        }
        *divisor
    }
}
