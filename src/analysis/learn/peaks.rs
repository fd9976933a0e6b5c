//! Where new rings would explain the most.

use std::f64::consts::TAU;

use realfft::RealFftPlanner;

use super::least_squares::LOWEST_HZ;
use super::ring::{self, Ring};
use crate::Complex64;
use crate::analog::recording::DECAY_NEPERS;

/// The times to fall by 60 dB that are tried.
const DECAYS_S: [f64; 4] = [0.04, 0.25, 1.5, 9.0];
/// The best of a million rings takes about 28 samples' worth of white noise, by chance.
const OVER_NOISE: f64 = 50.0;
/// The penalty on each ring leaves this much of any recording.
const LEAST_SHARE: f64 = 1e-7;

pub struct Finder {
    planner: RealFftPlanner<f64>,
    /// In nepers a sample.
    decays: Vec<f64>,
    rate_hz: f64,
}

impl Finder {
    pub fn new(len: usize, rate_hz: f64) -> Self {
        // A window that the end cut off would have ripples, which look like peaks.
        let mut decays = DECAYS_S
            .map(|time_s| (DECAY_NEPERS / (time_s * rate_hz)).max(4.0 / len as f64))
            .to_vec();
        decays.dedup();
        Self { planner: RealFftPlanner::new(), decays, rate_hz }
    }

    /// At most `count`, none of which overlap. `whole` is the energy of the recording that left `rest`.
    pub fn strongest(&mut self, rest: &[f64], count: usize, whole: f64) -> Vec<Ring> {
        let least = (OVER_NOISE * ring::energy(rest) / rest.len() as f64).max(LEAST_SHARE * whole);
        let mut peaks: Vec<_> = self
            .decays
            .clone()
            .into_iter()
            .flat_map(|decay| self.peaks(rest, decay, least))
            .collect();
        // Plain least squares would drop the weak treble that the ear picks out, so it gains 1.5 dB an octave.
        let worth = |(energy, exponent): &(f64, Complex64)| energy * exponent.im.sqrt();
        peaks.sort_by(|a, b| worth(b).total_cmp(&worth(a)));
        let mut found: Vec<Ring> = Vec::new();
        for &(_, exponent) in peaks.iter().take_while(|peak| worth(peak) > 1e-3 * worth(&peaks[0]))
        {
            let is_apart = |other: &Ring| {
                (exponent.im - other.exponent.im).abs() > -2.0 * (exponent.re + other.exponent.re)
            };
            if found.len() < count && found.iter().all(is_apart) {
                found.push(Ring { amplitude: Complex64::ZERO, exponent });
            }
        }
        found
    }

    /// Under the window `e^(-decay·n)`, a bin is the correlation with a ring. That ring would take `2·|bin|²/Σ window²`.
    fn peaks(&mut self, signal: &[f64], decay: f64, least: f64) -> Vec<(f64, Complex64)> {
        let size = ((5.0 / decay) as usize).max(32).next_power_of_two();
        let (fft, kept) = (self.planner.plan_fft_forward(size), (-decay).exp());
        let (mut input, mut bins) = (fft.make_input_vec(), fft.make_output_vec());
        let window = std::iter::successors(Some(1.0), |weight| Some(weight * kept));
        input
            .iter_mut()
            .zip(signal)
            .zip(window)
            .for_each(|((input, sample), weight)| *input = sample * weight);
        fft.process(&mut input, &mut bins).ok();
        let energies: Vec<f64> = bins.iter().map(|bin| 4.0 * decay * bin.norm_sqr()).collect();
        let peak = |(before, &[low, top, high]): (usize, &[f64; 3])| {
            (top > least && top > low && top >= high).then(|| {
                // About a lone ring, one over the energy is a parabola.
                let [low, middle, high] = [low, top, high].map(|energy| energy.max(1e-300).recip());
                let bin = (before + 1) as f64 + 0.5 * (low - high) / (low - 2.0 * middle + high);
                (top, Complex64::new(-decay, TAU * bin / size as f64))
            })
        };
        let band =
            [LOWEST_HZ, (0.49 * self.rate_hz).min(24_000.0)].map(|hz| TAU * hz / self.rate_hz);
        energies
            .array_windows()
            .enumerate()
            .filter_map(peak)
            .filter(|peak| (band[0]..band[1]).contains(&peak.1.im))
            .collect()
    }
}
