//! Linear-phase oversampling in up to three doublings.
//!
//! It is flat to 0.42 of the host rate and over 100 dB down from the host's Nyquist. A half-band
//! filter would cost less, but it lets images and aliases through around Nyquist.

use std::f64::consts::{PI, TAU};

use super::choices::Oversampling;
use super::controls::TICK;
use super::doubling::Doubling;
use super::pair::Pair;
use super::vectors::{InstructionSet, vectorised};

/// The most internal frames in one tick.
pub const MAX_FRAMES: usize = 8 * TICK;

/// Each doubling's order, and its corner as a fraction of the doubled rate. The orders make the
/// round trip a whole number of host samples.
const DOUBLINGS: [(usize, f64); 3] = [(176, 0.229), (32, 0.25), (24, 0.25)];
/// Kaiser's β for 108 dB.
const WINDOW_BETA: f64 = 10.95;

/// The delay of the round trip, in host samples.
pub fn latency(oversampling: Oversampling) -> usize {
    (0..oversampling as usize).map(|i| DOUBLINGS[i].0 >> (i + 1)).sum()
}

/// The way up and back down, for plots.
#[derive(Debug, Clone)]
pub struct Kernels {
    kernels: Vec<Vec<f64>>,
}

impl Kernels {
    pub fn new(oversampling: Oversampling) -> Self {
        Self { kernels: DOUBLINGS[..oversampling as usize].iter().map(low_pass).collect() }
    }

    /// `frequency` is in cycles a host sample.
    pub fn gain(&self, frequency: f64) -> f64 {
        let one_way = |(i, taps): (usize, &Vec<f64>)| -> f64 {
            let (angle, middle) = (TAU * frequency / f64::from(2 << i), taps.len() / 2);
            let side = |n: usize| 2.0 * taps[middle + n] * (angle * n as f64).cos();
            taps[middle] + (1..=middle).map(side).sum::<f64>()
        };
        self.kernels.iter().enumerate().map(one_way).product::<f64>().powi(2)
    }
}

fn low_pass(&(order, corner): &(usize, f64)) -> Vec<f64> {
    let bessel_i0 =
        |x: f64| (1..40).rev().fold(1.0, |sum, k| 1.0 + sum * (0.5 * x / f64::from(k)).powi(2));
    let middle = (order / 2) as f64;
    let tap = |n: usize| {
        let t = n as f64 - middle;
        let sinc = if t == 0.0 { 2.0 * corner } else { (TAU * corner * t).sin() / (PI * t) };
        sinc * bessel_i0(WINDOW_BETA * (1.0 - (t / middle).powi(2)).sqrt())
    };
    let sum: f64 = (0..=order).map(tap).sum();
    (0..=order).map(|n| tap(n) / sum).collect()
}

pub struct Oversampler {
    doublings: [Doubling; 3],
    in_use: usize,
    instructions: InstructionSet,
}

impl Oversampler {
    pub fn new(instructions: InstructionSet) -> Self {
        let doublings =
            DOUBLINGS.map(|doubling| Doubling::new(&low_pass(&doubling), MAX_FRAMES / 2));
        Self { doublings, in_use: 0, instructions }
    }

    pub fn start(&mut self, oversampling: Oversampling) {
        self.in_use = oversampling as usize;
        self.doublings.iter_mut().for_each(Doubling::clear);
    }

    /// Raises the first `count` frames to the internal rate, lets `inner` work on them, and brings
    /// them back.
    #[inline(always)]
    pub fn run(
        &mut self,
        frames: &mut [Pair; MAX_FRAMES],
        mut count: usize,
        inner: impl FnOnce(&mut [Pair]),
    ) {
        let doublings = &mut self.doublings[..self.in_use];
        for doubling in doublings.iter_mut() {
            vectorised!(self.instructions, |simd| doubling.raise(simd, &mut frames[..2 * count]));
            count *= 2;
        }
        inner(&mut frames[..count]);
        for doubling in doublings.iter_mut().rev() {
            vectorised!(self.instructions, |simd| doubling.lower(simd, &mut frames[..count]));
            count /= 2;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The internal and the final signal when `inner` gives each internal frame.
    fn trace(
        oversampling: Oversampling,
        set: InstructionSet,
        inner: impl Fn(usize, Pair) -> Pair,
    ) -> [Vec<f64>; 2] {
        let mut oversampler = Oversampler::new(set);
        oversampler.start(oversampling);
        let (mut internal, mut output) = (Vec::new(), Vec::new());
        for call in 0..12 {
            let mut frames = [Pair::ZERO; MAX_FRAMES];
            frames[0] = Pair::splat(f64::from(call == 0));
            oversampler.run(&mut frames, 21, |frames| {
                for frame in frames {
                    *frame = inner(internal.len(), *frame);
                    internal.push(frame.to_array()[1]);
                }
            });
            output.extend(frames[..21].iter().map(|frame| frame.to_array()[0]));
        }
        [internal, output]
    }

    fn level(signal: &[f64], frequency: f64) -> f64 {
        let turn = |(n, x): (usize, &f64)| {
            num_complex::Complex64::from_polar(*x, TAU * frequency * n as f64)
        };
        signal.iter().enumerate().map(turn).sum::<num_complex::Complex64>().norm()
    }

    #[test]
    fn it_is_flat_linear_in_phase_and_100_db_down_from_nyquist() {
        for set in InstructionSet::available() {
            for &oversampling in &Oversampling::ALL[1..] {
                let factor = oversampling.factor() as f64;
                let [internal, output] = trace(oversampling, set, |_, frame| frame);
                let (middle, trip) = (latency(oversampling), Kernels::new(oversampling));
                assert!(
                    (1..=middle).all(|n| (output[middle - n] - output[middle + n]).abs() < 1e-14)
                );
                for frequency in (0..=420).map(|i| f64::from(i) / 1000.0) {
                    assert!(
                        (20.0 * level(&output, frequency).log10()).abs() < 0.002,
                        "{frequency}"
                    );
                    assert!((level(&output, frequency) - trip.gain(frequency)).abs() < 1e-8);
                }
                for frequency in (500..=500 * oversampling.factor()).map(|i| i as f64 / 1000.0) {
                    let image = level(&internal, frequency / factor) / factor;
                    assert!(image < 1e-5, "{oversampling:?} at {frequency}: {image}");
                }
                for frequency in (51..50 * oversampling.factor()).map(|i| i as f64 / 100.0) {
                    let tone =
                        |n: usize, _| Pair::splat((TAU * frequency / factor * n as f64).sin());
                    let [_, alias] = trace(oversampling, set, tone);
                    assert!(
                        alias[120..].iter().all(|x| x.abs() < 1e-5),
                        "{oversampling:?} at {frequency}"
                    );
                }
            }
        }
    }
}
