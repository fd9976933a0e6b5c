//! The envelope follower, the LFO and key tracking.

use std::f64::consts::{PI, TAU};

use dashpot::engine::Param;

use crate::cases::{Worst, case, models, render};
use crate::host::{Audio, Event, Host, OFFLINE};
use crate::signals::{both, both_peak, cents, db, difference, impulse, noise, ring};

/// A square wave at Nyquist, from whose passage through a backward-difference RC Cutoff can be read.
pub fn probe(len: usize, level: impl Fn(usize) -> f64) -> Audio {
    both(len, |n| level(n) * if n % 2 == 0 { 1.0 } else { -1.0 })
}

/// Cutoff on each sample, in octaves from 1 kHz, as `y[n] - y[n-1] = ω₀T·(x[n] - y[n])` gives it away.
pub fn octaves(
    changes: &str,
    input: &Audio,
    events: &[(usize, Event)],
    song: Option<(f64, f64)>,
) -> [Vec<f64>; 2] {
    let mut host = Host::playing(&case("RC", &format!("method=backward, {changes}")), OFFLINE);
    host.player().song = song;
    host.render(input, events).map(|y| {
        let step = |n: usize| {
            f64::from(y[n] - y[n.max(1) - 1] * f32::from(n > 0)) / f64::from(input[0][n] - y[n])
        };
        (0..y.len()).map(|n| (step(n) * 48_000.0 / TAU / 1000.0).log2()).collect()
    })
}

#[test]
fn every_note_is_in_tune_and_stays_after_release() {
    let mut worst = Worst::default();
    for note in 0..128 {
        let [left, _] = octaves(
            "cutoff=261.626, key_track=100",
            &probe(600, |_| 0.5),
            &[(100, Event::Note(note))],
            None,
        );
        let expected_hz = 440.0 * ((f64::from(note) - 69.0) / 12.0).exp2();
        worst.at_most(cents(1000.0 * left[599].exp2() / expected_hz).abs(), 0.1, note);
    }
    for (model, note) in [("String", 33), ("Plate", 100), ("Gyro", 81)] {
        let settings = case(model, "cutoff=c4, key_track=100, resonance=100, loss=1");
        let [left, _] =
            Host::playing(&settings, OFFLINE).render(&impulse(30_000), &[(0, Event::Note(note))]);
        let expected = 440.0 * ((f64::from(note) - 69.0) / 12.0).exp2() / 48_000.0;
        worst.at_most(
            cents(ring(&left[10..], expected, 24_000, 2400).0 / expected).abs(),
            0.1,
            model,
        );
    }
    worst.finish();
}

#[test]
fn glide_takes_its_time_between_notes() {
    let notes = [(0, Event::Note(48)), (1000, Event::Note(72))];
    let [left, _] = octaves("key_track=50, glide=100ms", &probe(7000, |_| 0.5), &notes, None);
    for (n, expected) in [(0, -0.5), (999, -0.5), (3399, 0.0), (5800, 0.5)] {
        assert!((left[n] - expected).abs() < 1e-4, "{n}: {}", left[n]);
    }
}

#[test]
fn the_envelope_rises_and_falls_in_its_own_times() {
    let input = probe(30_000, |n| if n < 10_000 { 1.0 } else { 1e-4 });
    let [left, _] = octaves("env_amount=-2, env_attack=10ms, env_release=100ms", &input, &[], None);
    let expected = |level: f64| -2.0 * 1.25 * level / (level + 0.25);
    for (n, level) in [(479, 1.0 - (-1_f64).exp()), (9999, 1.0), (14_799, (-1_f64).exp())] {
        assert!((left[n] - expected(level)).abs() < 2e-3, "{n}: {}", left[n]);
    }
}

#[test]
fn the_lfo_has_its_shapes_rate_and_stereo_phase() {
    type Wave = fn(f64) -> f64;
    let shapes: [(&str, Wave); 5] = [
        ("sine", |phase| (TAU * phase).sin()),
        ("triangle", |phase| (TAU * phase).sin().asin() * 2.0 / PI),
        ("saw-up", |phase| 2.0 * phase.fract() - 1.0),
        ("saw-down", |phase| 1.0 - 2.0 * phase.fract()),
        ("square", |phase| (TAU * phase).sin().signum()),
    ];
    for (shape, wave) in shapes {
        let heard = octaves(
            &format!("lfo_amount=1.5, lfo_rate=2, lfo_stereo=90, lfo_shape={shape}"),
            &probe(48_000, |_| 0.5),
            &[],
            None,
        );
        for n in (1500..48_000).step_by(3000) {
            // The edges are rounded by 2 ms of delay.
            let phase = (n - 94) as f64 / 24_000.0;
            assert!(
                (heard[0][n] - 1.5 * wave(phase)).abs() < 2e-3
                    && (heard[1][n] - 1.5 * wave(phase + 0.25)).abs() < 2e-3,
                "{shape} at {n}"
            );
        }
    }
}

#[test]
fn the_right_lfo_glides_away_from_the_left_and_back() {
    let events =
        [(1000, Event::Set(Param::LfoStereo, 180.0)), (3000, Event::Set(Param::LfoStereo, 0.0))];
    let [left, right] =
        octaves("lfo_amount=1, lfo_shape=square", &probe(8000, |_| 0.5), &events, None);
    assert!((left[2900] - 1.0).abs() < 1e-4 && (right[2900] + 1.0).abs() < 1e-4);
    assert!(right.windows(2).all(|two| (two[1] - two[0]).abs() < 0.02));
    assert_eq!(left[7000..], right[7000..]);
}

#[test]
fn a_synced_lfo_is_locked_to_the_song() {
    let input = probe(30_000, |_| 0.5);
    for shape in Param::LfoShape.choices() {
        let changes = format!("lfo_amount=1, lfo_sync=on, lfo_division=1/8, lfo_shape={shape}");
        // At 150 beats a minute, three quarters of a beat is 14,400 samples.
        let [from_start, later] = [8.0, 8.75]
            .map(|beats| octaves(&changes, &input, &[], Some((150.0, beats)))[0].clone());
        assert!(
            (1000..15_000).all(|n| (later[n] - from_start[n + 14_400]).abs() < 1e-4),
            "{shape}"
        );
        assert!(later.iter().any(|&octaves| (octaves - later[0]).abs() > 0.1), "{shape}");
    }
}

#[test]
fn modulation_moves_every_model_as_its_cutoff_knob_would() {
    let (mut worst, input) = (Worst::default(), noise(3000, 0.3, 1));
    for model in models() {
        let expected = render(&case(model, "cutoff=2k"), &input);
        let by_lfo = render(&case(model, "lfo_amount=1, lfo_shape=square"), &input);
        let by_key = Host::playing(&case(model, "key_track=100"), OFFLINE)
            .render(&input, &[(0, Event::Note(72))]);
        for output in [by_lfo, by_key] {
            worst.at_most(db(both_peak(&difference(&output, &expected))), -110.0, model);
        }
    }
    worst.finish();
}
