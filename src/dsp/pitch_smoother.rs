//! Smoothing for Cutoff, where steps in automation are easiest to hear.
//!
//! Its impulse response is a decaying `sin⁵` arch. For the same settling time, that takes 16 dB more
//! off the steps of a host that sends one value a block than [`Smoother`](super::smoother::Smoother)
//! does. It overshoots by 0.08 %, which only Cutoff, with no hard range, can afford.

use std::array::from_fn;
use std::f64::consts::PI;

use num_complex::Complex64;

use super::controls::TICK;
use super::smoother::{LEAD, TIME_CONSTANT_S};
use super::vectors::Vectors;

const ARCH_S: f64 = 0.0265;
const DECAY_PER_S: f64 = 270.0;
/// Once the last jump's arch is over, what is left dies this quickly.
const CLOSING_S: f64 = 0.0007;
/// By then it is within 1e-10 of the jump, and may stop.
const SETTLING_S: f64 = 0.038;

/// Three complex poles make the arch, and a real one the lead.
const POLES: usize = 4;

/// Each pole's powers from 1 to a tick, as real and imaginary parts. With these its next values are
/// sums of products that do not wait for each other, and so vectorise.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
struct Powers {
    re: [[f64; TICK]; POLES],
    im: [[f64; TICK]; POLES],
}

impl Powers {
    fn of(poles: [Complex64; POLES]) -> Self {
        let powers = poles.map(|pole| from_fn(|index| (pole * (index + 1) as f64).exp()));
        let part = |part: fn(Complex64) -> f64| powers.map(|powers: [_; _]| powers.map(part));
        Self { re: part(|power| power.re), im: part(|power| power.im) }
    }

    /// Writes `target` plus what these lags come to, from `age` samples after them on.
    #[inline(always)]
    fn write<S: Vectors>(
        &self,
        simd: S,
        lags: &[Complex64; POLES],
        target: f64,
        age: usize,
        values: &mut [f64],
    ) {
        // A whole tick's are worked out in any case, since that needs no loop for what is left over.
        let (mut spare, is_whole) = ([0.0; TICK], values.len() == TICK);
        let whole = if is_whole { &mut *values } else { &mut spare };
        for first in (0..TICK).step_by(S::WIDTH) {
            let mut sum = simd.splat(target);
            for (pole, lag) in lags.iter().enumerate() {
                sum = simd.mul_add(simd.splat(lag.re), simd.load(&self.re[pole][first..]), sum);
                sum = simd.neg_mul_add(simd.splat(lag.im), simd.load(&self.im[pole][first..]), sum);
            }
            simd.store(sum, &mut whole[first..]);
        }
        if !is_whole {
            values.copy_from_slice(&spare[age..][..values.len()]);
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct PitchSmoother {
    target: f64,
    /// As they were `age` samples ago. Their real parts add up to the distance from the target.
    lags: [Complex64; POLES],
    age: usize,
    /// The lags that a unit jump leaves.
    residues: [Complex64; POLES],
    /// During the arch, and after it.
    powers: [Powers; 2],
    settling_samples: usize,
    closing_samples: usize,
    /// Zero at rest.
    samples_left: usize,
}

impl PitchSmoother {
    pub fn new(rate_hz: f64) -> Self {
        let arch =
            [1.0, 3.0, 5.0].map(|harmonic| Complex64::new(-DECAY_PER_S, harmonic * PI / ARCH_S));
        let residue = |pole: Complex64| {
            let others =
                arch.iter().flat_map(|other| [*other, other.conj()]).filter(|&other| other != pole);
            2.0 * (1.0 - LEAD) * others.map(|other| other / (other - pole)).product::<Complex64>()
        };
        let poles = [arch[0], arch[1], arch[2], (-1.0 / TIME_CONSTANT_S).into()];
        Self {
            target: 0.0,
            lags: Default::default(),
            age: 0,
            residues: [residue(arch[0]), residue(arch[1]), residue(arch[2]), LEAD.into()],
            powers: [0.0, 1.0 / CLOSING_S]
                .map(|extra| Powers::of(poles.map(|pole| (pole - extra) / rate_hz))),
            settling_samples: (SETTLING_S * rate_hz) as usize,
            closing_samples: ((SETTLING_S - ARCH_S) * rate_hz) as usize,
            samples_left: 0,
        }
    }

    /// Heads for `target`, or with `at_once` goes straight there.
    #[inline(always)]
    pub fn set(&mut self, target: f64, at_once: bool) {
        if at_once {
            self.samples_left = 0;
        } else if target != self.target {
            match self.moves() {
                true if self.age > 0 => self.renew_lags(self.is_closing()),
                true => {}
                false => (self.lags, self.age) = Default::default(),
            }
            for (lag, residue) in self.lags.iter_mut().zip(self.residues) {
                *lag += (self.target - target) * residue;
            }
            self.samples_left = self.settling_samples;
        }
        self.target = target;
    }

    #[inline(always)]
    pub fn moves(&self) -> bool {
        self.samples_left > 0
    }

    #[inline(always)]
    fn is_closing(&self) -> bool {
        self.samples_left <= self.closing_samples
    }

    /// Brings lags that have any age up to the present.
    #[inline(always)]
    fn renew_lags(&mut self, is_closing: bool) {
        let Powers { re, im } = &self.powers[usize::from(is_closing)];
        let index = std::mem::take(&mut self.age).wrapping_sub(1) % TICK;
        for (pole, lag) in self.lags.iter_mut().enumerate() {
            *lag *= Complex64::new(re[pole][index], im[pole][index]);
        }
    }

    /// Writes its next values. The lags are renewed at fixed times after a jump, so where the runs
    /// end cannot change even the rounding.
    #[inline(always)]
    pub fn write(&mut self, simd: impl Vectors, mut values: &mut [f64]) {
        while self.moves() && !values.is_empty() {
            let is_closing = self.is_closing();
            let stage_left = self.samples_left - if is_closing { 0 } else { self.closing_samples };
            let until_renewal = stage_left.min(TICK - self.age);
            let len = until_renewal.min(values.len());
            let now;
            (now, values) = values.split_at_mut(len);
            self.powers[usize::from(is_closing)].write(
                simd,
                &self.lags,
                self.target,
                self.age,
                now,
            );
            self.age += len;
            self.samples_left -= len;
            if len == until_renewal {
                self.renew_lags(is_closing);
            }
        }
        values.fill(self.target);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_jump_starts_at_once_barely_overshoots_and_has_settled_in_30_ms() {
        for rate_hz in [8_000.0, 48_000.0, 768_000.0] {
            let mut smoother = PitchSmoother::new(rate_hz);
            smoother.set(1.0, false);
            let mut path = vec![0.0; (0.04 * rate_hz) as usize];
            smoother.write(crate::dsp::vectors::Baseline, &mut path);
            assert!(path[0] > 1e-6 && path[0] < 1e-3);
            assert!(path.iter().all(|&value| value < 1.0008));
            assert!(
                path[(0.03 * rate_hz) as usize..].iter().all(|value| (value - 1.0).abs() < 1e-5)
            );
            assert!(!smoother.moves() && path.last() == Some(&1.0));
        }
    }
}
