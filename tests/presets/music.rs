//! Speech, a bass line, a chord and a guitar, for the levels of the presets and the starting sounds. Each lasts eight seconds.

use std::f64::consts::{PI, TAU};

use dashpot::Complex64;

const RATE_HZ: f64 = 48_000.0;
const FRAMES: usize = 8 * RATE_HZ as usize;

/// At -24 dBFS RMS, on both channels. `sample` takes the time in seconds.
fn sound(sample: impl FnMut(f64) -> f64) -> [Vec<f32>; 2] {
    let samples: Vec<f64> = (0..FRAMES).map(|n| n as f64 / RATE_HZ).map(sample).collect();
    let gain = 0.063 / (samples.iter().map(|x| x * x).sum::<f64>() / FRAMES as f64).sqrt();
    [(); 2].map(|()| samples.iter().map(|x| (gain * x) as f32).collect())
}

/// The first harmonics of a sawtooth, each so many times weaker again than the last.
fn saw(cycles: f64, harmonics: u32, dulling: f64) -> f64 {
    let step = Complex64::from_polar(dulling, TAU * cycles);
    let powers = std::iter::successors(Some(step), |power| Some(power * step));
    powers.zip(1..=harmonics).map(|(power, k)| power.im / f64::from(k)).sum()
}

/// The same note in the octave above `lowest_hz`.
fn folded(key_hz: f64, lowest_hz: f64) -> f64 {
    lowest_hz * (key_hz / lowest_hz).log2().rem_euclid(1.0).exp2()
}

/// Four syllables a second: a hiss, and then a vowel whose pitch wanders.
pub fn speech() -> [Vec<f32>; 2] {
    const VOWELS_HZ: [[f64; 3]; 5] = [
        [730., 1090., 2440.],
        [270., 2290., 3010.],
        [530., 1840., 2480.],
        [300., 870., 2240.],
        [570., 840., 2410.],
    ];
    let (mut rng, mut cycles, mut states) =
        (fastrand::Rng::with_seed(1), 0.0, [Complex64::ZERO; 3]);
    sound(|time_s| {
        let (syllable, part) = ((4.0 * time_s) as usize, (4.0 * time_s).fract());
        cycles +=
            125.0 * (0.25 * (2.3 * time_s).sin() + 0.12 * (11.0 * time_s).sin()).exp2() / RATE_HZ;
        let mut voice = saw(cycles, 32, 1.0);
        for (state, hz) in states.iter_mut().zip(VOWELS_HZ[syllable * 3 % 5]) {
            let pole = (Complex64::new(-PI * 90.0, TAU * hz) / RATE_HZ).exp();
            *state = *state * pole + voice;
            voice = state.im * (1.0 - pole).norm_sqr() / pole.im;
        }
        match part < 0.2 {
            _ if syllable % 8 == 7 => 0.0,
            true => (rng.f64() - 0.5) * (5.0 * PI * part).sin(),
            false => voice * (1.25 * PI * (part - 0.2)).sin(),
        }
    })
}

/// Plucked eighth notes in this key.
pub fn bass_line(key_hz: f64) -> [Vec<f32>; 2] {
    const SEMITONES: [f64; 8] = [0.0, 0.0, 12.0, 0.0, 7.0, 5.0, 10.0, 7.0];
    sound(|time_s| {
        let (note, age_s) = ((time_s / 0.27) as usize, time_s % 0.27);
        let hz = folded(key_hz, 41.0) * (SEMITONES[note % 8] / 12.0).exp2();
        saw(hz * age_s, 24, 0.7 + 0.25 * (-12.0 * age_s).exp())
            * (-5.0 * age_s).exp()
            * ((0.27 - age_s) / 0.01).min(1.0)
    })
}

/// A held major chord, whose root is exactly in this key.
pub fn chord(key_hz: f64) -> [Vec<f32>; 2] {
    let notes_hz = [0.0, 7.0, 12.0, 16.0]
        .map(|semitones: f64| folded(key_hz, 100.0) * (semitones / 12.0).exp2());
    sound(|time_s| {
        notes_hz.iter().map(|hz| saw(hz * time_s, 20, 0.95)).sum::<f64>() * (time_s / 0.02).min(1.0)
    })
}

/// Open chords of E minor, C, G and D, each strummed hard and then softly.
pub fn guitar() -> [Vec<f32>; 2] {
    const CHORDS: [[f64; 5]; 4] = [
        [40., 47., 52., 55., 64.],
        [48., 52., 55., 60., 64.],
        [43., 47., 55., 59., 67.],
        [50., 57., 62., 66., 69.],
    ];
    sound(|time_s| {
        let (strum, age_s) = (time_s as usize, time_s.fract());
        let string = |(place, key): (usize, f64)| {
            let age_s = (age_s - 0.012 * place as f64).max(0.0);
            let hz = 440.0 * ((key - 69.0) / 12.0).exp2();
            // A pluck near the bridge is the difference of two sawtooths.
            let [near, far] = [0.08, -0.08]
                .map(|shift| saw(hz * age_s + shift, 16, 0.8 + 0.17 * (-3.0 * age_s).exp()));
            (near - far) * (-2.0 * age_s).exp() * (age_s / 0.001).min(1.0)
        };
        let chord: f64 = CHORDS[strum / 2 % 4].into_iter().enumerate().map(string).sum();
        chord * [1.0, 0.5][strum % 2] * ((1.0 - age_s) / 0.02).min(1.0)
    })
}
