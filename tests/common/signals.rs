//! Test signals, and ways to measure what comes back.

use std::f64::consts::TAU;

use dashpot::Complex64;
use fastrand::Rng;
use realfft::RealFftPlanner;

use crate::host::Audio;

pub fn both(len: usize, sample: impl FnMut(usize) -> f64) -> Audio {
    let channel: Vec<f32> = (0..len).map(sample).map(|value| value as f32).collect();
    [channel.clone(), channel]
}

pub fn silence(len: usize) -> Audio {
    both(len, |_| 0.0)
}

pub fn impulse(len: usize) -> Audio {
    both(len, |n| f64::from(n == 0))
}

/// `frequency` is in cycles a sample.
pub fn sine(len: usize, frequency: f64, peak: f64) -> Audio {
    both(len, |n| peak * (TAU * frequency * n as f64).sin())
}

pub fn noise(len: usize, peak: f32, seed: u64) -> Audio {
    let mut rng = Rng::with_seed(seed);
    [(); 2].map(|()| (0..len).map(|_| peak * (2.0 * rng.f32() - 1.0)).collect())
}

/// From 20 Hz to 20 kHz at 48 kHz.
pub fn pink(len: usize, level_rms: f64) -> Audio {
    let mut rng = Rng::with_seed(1);
    let bin = |k: usize| {
        let hz = k as f64 * 48_000.0 / len as f64;
        Complex64::from_polar(
            if (20.0..20_000.0).contains(&hz) { hz.sqrt().recip() } else { 0.0 },
            TAU * rng.f64(),
        )
    };
    let (mut bins, mut samples): (Vec<_>, _) = ((0..=len / 2).map(bin).collect(), vec![0.0; len]);
    RealFftPlanner::new().plan_fft_inverse(len).process(&mut bins, &mut samples).unwrap();
    let gain = level_rms / (samples.iter().map(|x| x * x).sum::<f64>() / len as f64).sqrt();
    both(len, |n| gain * samples[n])
}

pub fn then(first: &Audio, second: &Audio) -> Audio {
    [0, 1].map(|side| [&first[side][..], &second[side]].concat())
}

pub fn db(ratio: f64) -> f64 {
    20.0 * ratio.max(1e-30).log10()
}

pub fn cents(ratio: f64) -> f64 {
    1200.0 * ratio.log2()
}

/// Infinite if any sample is not finite.
pub fn peak(samples: &[f32]) -> f64 {
    samples
        .iter()
        .map(|&x| if x.is_nan() { f64::INFINITY } else { x.abs().into() })
        .fold(0.0, f64::max)
}

pub fn both_peak(audio: &Audio) -> f64 {
    peak(&audio[0]).max(peak(&audio[1]))
}

pub fn rms(samples: &[f32]) -> f64 {
    (samples.iter().map(|&x| f64::from(x).powi(2)).sum::<f64>() / samples.len() as f64).sqrt()
}

pub fn difference(a: &Audio, b: &Audio) -> Audio {
    [0, 1].map(|side| a[side].iter().zip(&b[side]).map(|(a, b)| a - b).collect())
}

pub fn fft(samples: impl IntoIterator<Item = f64>) -> Vec<Complex64> {
    let mut samples: Vec<f64> = samples.into_iter().collect();
    let mut bins = vec![Complex64::ZERO; samples.len() / 2 + 1];
    RealFftPlanner::new().plan_fft_forward(samples.len()).process(&mut samples, &mut bins).unwrap();
    bins
}

/// The z-transform on the unit circle, at `frequency` cycles a sample.
pub fn transform(samples: &[f32], frequency: f64) -> Complex64 {
    let step = Complex64::cis(-TAU * frequency);
    let sounding = samples.iter().rposition(|&x| x != 0.0).map_or(0, |last| last + 1);
    samples[..sounding].iter().rev().fold(Complex64::ZERO, |sum, &x| sum * step + f64::from(x))
}

/// `sin⁸`, whose mean is 1. It hides a tone that is more than a few bins away by 140 dB and more.
pub fn window(n: usize, len: usize) -> f64 {
    (std::f64::consts::PI * n as f64 / len as f64).sin().powi(8) * 128.0 / 35.0
}

/// The complex amplitude of the tone near `frequency`.
pub fn tone(samples: &[f32], frequency: f64) -> Complex64 {
    let step = Complex64::cis(-TAU * frequency);
    let weighted =
        samples.iter().enumerate().map(|(n, &x)| f64::from(x) * window(n, samples.len()));
    weighted.rev().fold(Complex64::ZERO, |sum, x| sum * step + x) * 2.0 / samples.len() as f64
}

/// The frequency and the 60 dB decay time, both in samples, of the ring near `guess`. It compares the
/// first `len` samples with those `hop` later, so the guess must be within `0.5/hop`.
pub fn ring(samples: &[f32], guess: f64, len: usize, hop: usize) -> (f64, f64) {
    let change = tone(&samples[hop..hop + len], guess) / tone(&samples[..len], guess);
    let slip = (change * Complex64::cis(-TAU * guess * hop as f64)).arg();
    (guess + slip / (TAU * hop as f64), hop as f64 * -60.0 / db(change.norm()))
}

/// So many frequencies from `low` to `high`, evenly spaced in pitch.
pub fn spread(low: f64, high: f64, count: usize) -> impl Iterator<Item = f64> {
    (0..count).map(move |i| low * (high / low).powf(i as f64 / (count - 1) as f64))
}

/// In samples, at the 48 kHz that most tests play at.
pub const SECOND: usize = 48_000;

/// White, at this RMS level.
pub fn hiss(len: usize, level_db: f64, seed: u64) -> Audio {
    noise(len, (3_f64.sqrt() * 10_f64.powf(level_db / 20.0)) as f32, seed)
}

/// At 48 kHz, at this RMS level.
pub fn saw(len: usize, hz: f64, level_db: f64) -> Audio {
    let peak = 3_f64.sqrt() * 10_f64.powf(level_db / 20.0);
    both(len, |n| peak * (2.0 * (hz * n as f64 / SECOND as f64).fract() - 1.0))
}

/// The left channel between two times, at 48 kHz.
pub fn during(audio: &Audio, from_s: f64, to_s: f64) -> &[f32] {
    &audio[0][(from_s * SECOND as f64) as usize..(to_s * SECOND as f64) as usize]
}
