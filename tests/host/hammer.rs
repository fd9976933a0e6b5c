//! Keys alone make sound.

use crate::cases::{Worst, case, resonators, row};
use crate::host::{Audio, Event, Host, OFFLINE, Setup};
use crate::signals::{both_peak, db, fft, silence};

fn strike(model: &str, changes: &str, [note, velocity]: [u8; 2], rate_hz: f64) -> Audio {
    let settings =
        case(model, &format!("cutoff=C4, key_track=100, resonance=60, hammer=100, {changes}"));
    let mut host = Host::playing(&settings, Setup { rate_hz, ..OFFLINE });
    host.render(&silence(rate_hz as usize / 4), &[(0, Event::Midi([0x90, note, velocity]))])
}

/// The spectrum's centre of power, in bins.
fn centroid([left, _]: Audio) -> f64 {
    let powers: Vec<f64> =
        fft(left.into_iter().map(f64::from)).iter().map(|bin| bin.norm_sqr()).collect();
    powers.iter().enumerate().map(|(bin, power)| bin as f64 * power).sum::<f64>()
        / powers.iter().sum::<f64>()
}

#[test]
fn a_full_blow_peaks_between_minus_12_and_0_dbfs_at_any_pitch() {
    let mut worst = Worst::default();
    for model in resonators() {
        for changes in [
            "hardness=0",
            "voices=4, continuous=on, shape=50",
            "hardness=100, stereo=dual, oversampling=2, strike=3",
        ] {
            for note in (0..128).step_by(9).chain([127]) {
                let level_db = db(both_peak(&strike(model, changes, [note, 127], 48_000.0)));
                worst.at_most(
                    (level_db + 6.0).abs(),
                    6.0,
                    format_args!("{model}, {changes}, note {note} at {level_db:.1} dB"),
                );
            }
        }
    }
    worst.finish();
}

#[test]
fn no_key_place_or_rate_peaks_over_minus_3_dbfs() {
    let (mut worst, mut rng) = (Worst::default(), fastrand::Rng::with_seed(6));
    for model in resonators() {
        let ends = [[100, 100], [100, 0], [0, 0], [0, 100]];
        let keys = ends.into_iter().flat_map(|it| [24, 48, 108, 120, 127].map(|note| (it, note)));
        let mut cases = Vec::from_iter(keys.map(|(places, note)| (places, note, 48_000.0, 1)));
        for _ in 0..40 {
            let places = [(); 2].map(|()| rng.i32(-20..=120).clamp(0, 100));
            let rate_hz = *rng.choice(&[8000.0, 22_050.0, 44_100.0, 96_000.0, 192_000.0]).unwrap();
            cases.push((places, rng.u8(..128), rate_hz, [1, 1, 2][rng.usize(..3)]));
        }
        for ([place, pickup], note, rate_hz, factor) in cases {
            let changes = format!(
                "strike={place}, pickup={pickup}, width=0, oversampling={factor}, hardness={}",
                [50, 50, 0, 100][rng.usize(..4)]
            );
            let level_db = db(both_peak(&strike(model, &changes, [note, 127], rate_hz)));
            worst.at_most(level_db, -3.0, format_args!("{model}, {changes}, {note} at {rate_hz}"));
        }
    }
    worst.finish();
}

#[test]
fn a_leap_of_pitch_during_the_contact_does_not_make_a_burst() {
    let mut worst = Worst::default();
    for (model, voices) in resonators().flat_map(|model| [(model, 1), (model, 4)]) {
        // The LFO leaps from 5 Hz to 5 kHz at sample 12,000.
        let leaping =
            format!("cutoff=160, lfo_shape=Square, lfo_rate=4, {}", row("LFO", "Cutoff", 50.0));
        for (hardness, early) in [(100, 0), (100, 100), (50, 700), (50, 1500), (0, 4000)] {
            let changes = format!("{leaping}, hammer=100, hardness={hardness}, voices={voices}");
            let events = [(12_000 - early, Event::Midi([0x90, 60, 127]))];
            let output =
                Host::playing(&case(model, &changes), OFFLINE).render(&silence(16_000), &events);
            worst.at_most(
                db(both_peak(&output)),
                0.0,
                format_args!("{model}, {voices} voices, {hardness} %, {early} early"),
            );
        }
    }
    worst.finish();
}

#[test]
fn faster_and_harder_is_brighter() {
    for model in resonators() {
        let by_speed = [20, 60, 127]
            .map(|velocity| centroid(strike(model, "hardness=30", [48, velocity], 48_000.0)));
        let by_felt = [0, 40, 80]
            .map(|felt| centroid(strike(model, &format!("hardness={felt}"), [48, 100], 48_000.0)));
        assert!(
            by_speed.is_sorted_by(|a, b| a < b) && by_felt.is_sorted_by(|a, b| a < b),
            "{model}: {by_speed:?}, {by_felt:?}"
        );
    }
}

#[test]
fn a_blow_is_the_same_at_every_rate() {
    let mut worst = Worst::default();
    for model in resonators() {
        let [low, high] =
            [44_100.0, 192_000.0].map(|rate_hz| strike(model, "", [57, 100], rate_hz));
        worst.at_most(
            db(both_peak(&low) / both_peak(&high)).abs(),
            0.5,
            format_args!("{model}'s peak"),
        );
        worst.at_most(
            db(centroid(low) / centroid(high)).abs(),
            0.5,
            format_args!("{model}'s brightness"),
        );
    }
    worst.finish();
}
