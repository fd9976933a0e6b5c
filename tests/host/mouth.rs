//! Mouth against Peterson and Barney's vowels, and against a tube that is worked out apart from the engine.

use std::f64::consts::{PI, TAU};

use dashpot::Complex64;
use dashpot::engine::Param;

use crate::cases::{Worst, case, render, row};
use crate::host::{Event, Host, OFFLINE, Setup};
use crate::signals::{SECOND, both_peak, db, impulse, noise, pink, rms, spread, transform};

/// The terms of each vowel's shape, and its first three formants.
const VOWELS: [([f64; 3], [f64; 3]); 5] = [
    ([0.39, 0.91, 0.44], [301.0, 871.0, 2244.0]),
    ([-1.11, 0.97, 0.44], [570.0, 840.0, 2412.0]),
    ([-1.25, 0.63, 0.24], [731.0, 1092.0, 2438.0]),
    ([-0.24, -0.44, 0.07], [530.0, 1843.0, 2484.0]),
    ([0.71, -0.97, -0.20], [270.0, 2292.0, 3008.0]),
];

/// The flow at the lips over that at the glottis, in a tube of 17.5 cm, with `u = s/(2π·1 kHz)`. It
/// goes from the open lips backwards.
fn tube(terms: [f64; 3], u: Complex64) -> Complex64 {
    let delay = u * TAU * 1000.0 * 0.175 / 350.0 / 24.0;
    let (mut pressure, mut flow) = (Complex64::ZERO, Complex64::ONE);
    for x in (0..24).rev().map(|piece| (f64::from(piece) + 0.5) / 24.0) {
        let area =
            (0..3).map(|k| terms[k] * ((2 * k + 1) as f64 * PI * x).cos()).sum::<f64>().exp();
        (pressure, flow) = (
            delay.cosh() * pressure + delay.sinh() * flow / area,
            delay.sinh() * area * pressure + delay.cosh() * flow,
        );
    }
    1.0 / flow
}

/// Mouth's transfer function for A, as the manual gives it.
pub fn law(resonance: f64, u: Complex64) -> Complex64 {
    static TUBE: std::sync::LazyLock<(Vec<f64>, f64)> = std::sync::LazyLock::new(|| {
        let flow = |at: f64| (1.0 / tube(VOWELS[2].0, Complex64::I * at)).re;
        let crossings = (0..60_000)
            .map(|step| f64::from(step) * 1e-4)
            .filter(|&at| flow(at) * flow(at + 1e-4) < 0.0);
        let formants = Vec::from_iter(
            crossings.map(|at| at + 1e-4 * flow(at) / (flow(at) - flow(at + 1e-4))).take(5),
        );
        let power = |point: u32| {
            let at = 0.02 * 1000_f64.powf((f64::from(point) + 0.5) / 5000.0);
            cascade(&formants, 1.0, Complex64::I * at).norm_sqr() * (2.25 + 1.6 * at * at)
                / (2.25 + at * at)
        };
        let pink_gain = ((0..5000).map(power).sum::<f64>() / 5000.0).sqrt();
        (formants, pink_gain)
    });
    let narrowing = 0.5 * 16_f64.powf(resonance);
    cascade(&TUBE.0, narrowing, u) / TUBE.1 / narrowing.sqrt()
}

fn cascade(formants: &[f64], narrowing: f64, u: Complex64) -> Complex64 {
    let sections =
        formants.iter().zip([0.07, 0.09, 0.12, 0.16, 0.2]).zip([0.5, 1.5, 2.5, 3.5, 4.5]);
    let section = |((&formant, width), straight): ((&f64, f64), f64)| {
        let above = ((u + 0.5).powi(2) + straight * straight) / (0.25 + straight * straight);
        above / (1.0 + (u * u + u * width / narrowing) / (formant * formant))
    };
    sections.map(section).product()
}

fn response(changes: &str, rate_hz: f64) -> impl Fn(f64) -> f64 + use<> {
    let mut host = Host::playing(&case("Mouth", changes), Setup { rate_hz, ..OFFLINE });
    let [left, _] = host.render(&impulse(rate_hz as usize / 4), &[]);
    move |hz| transform(&left, hz / rate_hz).norm()
}

fn peaks_hz(gain: impl Fn(f64) -> f64, from_hz: f64, to_hz: f64) -> Vec<f64> {
    let curve = Vec::from_iter(spread(from_hz, to_hz, 700).map(|hz| (hz, gain(hz))));
    curve.windows(3).filter(|it| it[1].1 > it[0].1.max(it[2].1)).map(|it| it[1].0).collect()
}

#[test]
fn the_first_three_formants_are_those_of_the_table_and_cutoff_scales_them() {
    let mut worst = Worst::default();
    for (place, (_, formants_hz)) in VOWELS.into_iter().enumerate() {
        for (scale, rate_hz) in [(1.0, 44_100.0), (1.0, 48_000.0), (0.5, 48_000.0), (1.3, 96_000.0)]
        {
            let changes = format!("vowel={}, cutoff={}", 25 * place, 1000.0 * scale);
            let found_hz = peaks_hz(response(&changes, rate_hz), 200.0 * scale, 3500.0 * scale);
            for (formant, expected_hz) in formants_hz.into_iter().enumerate() {
                let error = 100.0 * (found_hz[formant] / scale / expected_hz - 1.0).abs();
                worst.at_most(error, 3.0, format_args!("{changes}, {rate_hz}, F{}", formant + 1));
            }
        }
    }
    worst.finish();
}

/// A cascade of five formants alone would be 17 dB and more under the tube at 4 kHz.
#[test]
fn between_its_formants_it_has_the_whole_tubes_levels_at_and_between_the_vowels() {
    let mut worst = Worst::default();
    for eighth in 0..=8 {
        let (before, after) = (VOWELS[eighth / 2].0, VOWELS[eighth.div_ceil(2)].0);
        let terms = [0, 1, 2].map(|k| 0.5 * (before[k] + after[k]));
        let ours =
            response(&format!("vowel={}, resonance=100, loss=1", 12.5 * eighth as f64), 768_000.0);
        let lossless = |hz: f64| tube(terms, Complex64::I * hz / 1000.0).norm();
        let formants_hz = peaks_hz(lossless, 200.0, 5000.0);
        for hz in formants_hz[..5].windows(2).map(|two| 0.5 * (two[0] + two[1])) {
            let error_db = db(ours(hz) / ours(0.0) / lossless(hz)).abs();
            worst.at_most(error_db, 2.0, format_args!("{eighth} eighths, {hz:.0} Hz"));
        }
    }
    worst.finish();
}

#[test]
fn pink_noise_keeps_its_level_within_3_db_across_the_vowels_at_any_resonance() {
    let (mut worst, input) = (Worst::default(), pink(2 * SECOND, 0.05));
    for resonance in [0, 25, 60, 100] {
        let gain_db = |vowel: u32| {
            let [left, _] =
                render(&case("Mouth", &format!("vowel={vowel}, resonance={resonance}")), &input);
            db(rms(&left) / 0.05)
        };
        let gains_db = Vec::from_iter((0..=100).step_by(5).map(gain_db));
        let [least, most] =
            [f64::min, f64::max].map(|end| gains_db.iter().copied().reduce(end).unwrap());
        worst.at_most(most - least, 3.0, format_args!("the spread at {resonance} %"));
        worst.at_most(most.max(-least), 3.0, format_args!("the gain at {resonance} %"));
    }
    worst.finish();
}

#[test]
fn vowel_moves_on_its_own_sample_and_can_be_thrown_about_at_full_resonance() {
    let input = noise(4 * SECOND, 0.1, 1);
    let still = render(&case("Mouth", "resonance=100, loss=1"), &input);
    let moved = Host::playing(&case("Mouth", "resonance=100, loss=1"), OFFLINE)
        .render(&input, &[(1001, Event::Set(Param::Vowel, 0.0))]);
    assert_eq!(
        still[0].iter().zip(&moved[0]).position(|(still, moved)| still != moved),
        Some(1001)
    );
    let mut worst = Worst::default();
    for (wave, rate_hz) in [("square", 40.0), ("square", 3.0), ("steps", 40.0), ("saw-up", 17.0)] {
        let changes = format!(
            "resonance=100, loss=1, lfo_shape={wave}, lfo_rate={rate_hz}, {}",
            row("LFO", "Vowel", 50.0)
        );
        worst.at_most(
            db(both_peak(&render(&case("Mouth", &changes), &input)) / both_peak(&input)),
            12.0,
            changes,
        );
    }
    worst.finish();
}
