//! Smoothing for automation.

use super::pair::Pair;
use super::vectors::{Baseline, Vectors};

const STAGES: usize = 6;

/// Six poles at this time constant settle to 2e-5 in 30 ms. They also take 30 dB and more off the
/// steps of a host that sends one value a block, which one or two poles of that speed would not.
pub const TIME_CONSTANT_S: f64 = 0.0014;

/// A little of the first stage reaches the output, so that it moves on the event's own sample.
pub const LEAD: f64 = 0.005;

/// After this many time constants it is within 1e-8 of the jump, and may stop.
const SETTLING: f64 = 32.0;

/// Follows a target without overshoot, so a value never leaves its range.
#[derive(Debug, Clone, Copy)]
pub struct Smoother {
    target: f64,
    /// How far each stage is from the target. Stage `k` is kept over `rateᵏ`, which saves a product in each.
    /// The first half of the stages are on the left of these, and the second on the right.
    lags: [Pair; STAGES / 2],
    rate: f64,
    settling_samples: usize,
    /// Zero at rest.
    samples_left: usize,
}

impl Smoother {
    pub fn new(rate_hz: f64) -> Self {
        let time_constant = TIME_CONSTANT_S * rate_hz;
        Self {
            target: 0.0,
            lags: [Pair::ZERO; _],
            rate: (1.0 / time_constant).min(1.0),
            settling_samples: (SETTLING * time_constant).ceil() as usize,
            samples_left: 0,
        }
    }

    /// Heads for `target`, or with `at_once` goes straight there.
    pub fn set(&mut self, target: f64, at_once: bool) {
        if at_once {
            (self.lags, self.samples_left) = ([Pair::ZERO; _], 0);
        } else if target != self.target {
            let per_rate = self.rate.recip();
            let mut jumps =
                Pair::from([1.0, per_rate.powi(STAGES as i32 / 2)]) * (self.target - target);
            for lags in &mut self.lags {
                *lags += jumps;
                jumps *= per_rate;
            }
            self.samples_left = self.settling_samples;
        }
        self.target = target;
    }

    #[inline(always)]
    pub fn target(&self) -> f64 {
        self.target
    }

    #[inline(always)]
    pub fn moves(&self) -> bool {
        self.samples_left > 0
    }

    /// Whether it rests at exactly this value.
    #[inline(always)]
    pub fn rests_at(&self, value: f64) -> bool {
        !self.moves() && self.target == value
    }

    /// Counts off a control tick. It comes to rest only here, so block sizes cannot affect when.
    #[inline(always)]
    pub fn tick(&mut self, samples: usize) {
        if self.moves() {
            self.samples_left = self.samples_left.saturating_sub(samples);
            if !self.moves() {
                self.lags = [Pair::ZERO; _];
            }
        }
    }

    /// Writes its next values.
    #[inline(always)]
    pub fn write(&mut self, simd: impl Vectors, values: &mut [f64]) {
        if self.moves() {
            // A local copy stays in registers.
            let mut smoother = *self;
            for value in values {
                *value = smoother.step(simd);
            }
            self.lags = smoother.lags;
        } else {
            values.fill(self.target);
        }
    }

    /// The value for the next sample, without moving on.
    #[inline(always)]
    pub fn peek(mut self) -> f64 {
        self.advance()
    }

    /// Moves on by one sample, and gives its value.
    #[inline(always)]
    pub fn advance(&mut self) -> f64 {
        if self.moves() { self.step(Baseline) } else { self.target }
    }

    #[inline(always)]
    fn step(&mut self, simd: impl Vectors) -> f64 {
        // Each stage uses the old value of the one before, so none has to wait.
        let (keep, [first, second, third]) = (Pair::splat(1.0 - self.rate), self.lags);
        self.lags = [
            simd.fused_pair(keep, first, Pair::from([0.0, third.to_array()[0]])),
            simd.fused_pair(keep, second, first),
            simd.fused_pair(keep, third, second),
        ];
        let ([leading, _], [_, last]) = (self.lags[0].to_array(), self.lags[2].to_array());
        let last_share = (1.0 - LEAD) * self.rate.powi(STAGES as i32 - 1);
        simd.fused(last_share, last, simd.fused(LEAD, leading, self.target))
    }
}

/// A straight line from 0 to 1, for fades, morphs and glides.
#[derive(Debug, Clone, Copy)]
pub struct Ramp {
    length: usize,
    position: usize,
}

impl Ramp {
    pub const DONE: Self = Self { length: 1, position: 1 };

    pub fn new(length_samples: usize) -> Self {
        Self { length: length_samples.max(1), position: 0 }
    }

    #[inline(always)]
    pub fn is_new(&self) -> bool {
        self.position == 0
    }

    #[inline(always)]
    pub fn is_done(&self) -> bool {
        self.position >= self.length
    }

    /// The value for the next sample, without moving on.
    #[inline(always)]
    pub fn peek(mut self) -> f64 {
        self.advance()
    }

    /// Moves on by one sample, and gives its value.
    #[inline(always)]
    pub fn advance(&mut self) -> f64 {
        self.position = (self.position + 1).min(self.length);
        self.position as f64 / self.length as f64
    }
}
