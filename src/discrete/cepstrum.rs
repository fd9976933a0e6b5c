//! The minimum-phase filter that has a given filter's magnitude.

use realfft::RealFftPlanner;

use crate::Complex64;

/// A zero on the unit circle makes the cepstrum fall only as `1/n`, so it must be very long.
const LENGTH: usize = 1 << 21;
/// Of the peak. It keeps the logarithm finite at a zero.
const FLOOR: f64 = 1e-14;

/// A filter is minimum-phase where its cepstrum, the inverse transform of `ln H`, is causal. The even
/// part of that is the inverse transform of `ln|H|`, so it is folded onto positive times.
pub(super) fn minimum_phase(taps: &[f64]) -> Option<Vec<f64>> {
    let mut planner = RealFftPlanner::new();
    let (forward, inverse) = (planner.plan_fft_forward(LENGTH), planner.plan_fft_inverse(LENGTH));
    let (mut signal, mut bins) = (taps.to_vec(), forward.make_output_vec());
    signal.resize(LENGTH, 0.0);
    forward.process(&mut signal, &mut bins).ok()?;
    let floor = FLOOR * bins.iter().map(|bin| bin.norm_sqr()).fold(0.0, f64::max).sqrt();
    bins.iter_mut().for_each(|bin| *bin = Complex64::from(bin.norm_sqr().sqrt().max(floor).ln()));
    inverse.process(&mut bins, &mut signal).ok()?;
    signal[1..LENGTH / 2].iter_mut().for_each(|value| *value *= 2.0);
    signal[LENGTH / 2 + 1..].fill(0.0);
    forward.process(&mut signal, &mut bins).ok()?;
    bins.iter_mut().for_each(|bin| *bin = (*bin / LENGTH as f64).exp());
    inverse.process(&mut bins, &mut signal).ok()?;
    let taps: Vec<f64> = signal[..taps.len()].iter().map(|tap| tap / LENGTH as f64).collect();
    taps.iter().all(|tap| tap.is_finite()).then_some(taps)
}
