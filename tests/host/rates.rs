//! Promise 5: it sounds the same at every rate.

use std::f64::consts::{PI, TAU};

use dashpot::analysis::Plotter;
use dashpot::discrete::Map;
use dashpot::engine::{Param, Settings, SharedData};

use crate::cases::{Worst, case, is_bank, models, quiet_case};
use crate::host::{Host, OFFLINE, Setup};
use crate::signals::{both_peak, cents, db, impulse, noise, ring, transform};

/// The pitch and decay time of the ring near `guess_hz`, and the gain there.
fn resonance(settings: &Settings, rate_hz: f64, guess_hz: f64) -> [f64; 3] {
    let [left, _] = Host::playing(settings, Setup { rate_hz, is_mono: true, ..OFFLINE })
        .render(&impulse(2 * rate_hz as usize), &[]);
    let cycles = |count: f64| (count * rate_hz / guess_hz) as usize;
    let (frequency, decay_samples) =
        ring(&left[cycles(40.0)..], guess_hz / rate_hz, cycles(60.0), cycles(10.0));
    [frequency * rate_hz, decay_samples / rate_hz, transform(&left, frequency).norm()]
}

#[test]
fn pitch_decay_and_level_agree_from_44_to_192_khz() {
    let mut worst = Worst::default();
    for model in models().filter(|&model| model != "RC") {
        for cutoff_hz in [400.0, 2300.0, 3900.0] {
            let settings = quiet_case(
                model,
                &format!(
                    "cutoff={cutoff_hz}, order=8, shape=100, knob_1=0, resonance={}",
                    if is_bank(model) { 55 } else { 98 }
                ),
            );
            let poles = Plotter::new(&SharedData::default())
                .picture(&settings, 48_000.0)
                .unwrap()
                .analog_poles();
            let near = poles.iter().filter(|pole| pole.im > 0.0 && pole.im < 1.2 * TAU * cutoff_hz);
            let pole = *near.max_by(|a, b| a.re.total_cmp(&b.re)).unwrap();
            let guess_hz = pole.im / TAU;
            let [pitch_hz, decay_s, gain] = resonance(&settings, 192_000.0, guess_hz);
            for rate_hz in [44_100.0, 48_000.0, 96_000.0] {
                let (what, [other_hz, other_s, other_gain]) = (
                    format!("{model} at {cutoff_hz} and {rate_hz}"),
                    resonance(&settings, rate_hz, guess_hz),
                );
                // Promise 1 demands the prewarped bilinear map, which lengthens a decay by ωT/sin ωT and
                // tunes only Cutoff itself. From 2.45 kHz, or for a pole away from Cutoff, that passes
                // the bounds, so there filters are held to the map.
                let is_kept = cutoff_hz < 2450.0 && (guess_hz / cutoff_hz - 1.0).abs() < 0.1;
                let by_map = |rate_hz: f64| {
                    let z = Map::prewarped(cutoff_hz, rate_hz).unwrap().image(pole, rate_hz).ln()
                        * rate_hz;
                    if is_bank(model) || is_kept { [1.0; 2] } else { [z.im, 1.0 / z.re] }
                };
                let [pitch_ratio, decay_ratio] =
                    [0, 1].map(|i| by_map(rate_hz)[i] / by_map(192_000.0)[i]);
                worst.at_most(
                    cents(other_hz / pitch_hz / pitch_ratio).abs(),
                    1.0,
                    format_args!("{what}, pitch"),
                );
                worst.at_most(
                    100.0 * (other_s / decay_s / decay_ratio - 1.0).abs(),
                    2.0,
                    format_args!("{what}, decay"),
                );
                worst.at_most(db(other_gain / gain).abs(), 0.5, format_args!("{what}, level"));
            }
        }
    }
    worst.finish();
}

#[test]
fn rc_is_3_db_down_at_cutoff_at_every_rate() {
    for rate_hz in [8_000.0, 44_100.0, 192_000.0, 768_000.0] {
        let [left, _] = Host::playing(&case("RC", "cutoff=3k"), Setup { rate_hz, ..OFFLINE })
            .render(&impulse(4000), &[]);
        assert!((db(transform(&left, 3000.0 / rate_hz).norm()) + 3.01).abs() < 0.01, "{rate_hz}");
    }
}

#[test]
fn any_rate_works_with_cutoff_at_either_end() {
    let input = noise(8000, 0.3, 1);
    for model in models() {
        for rate_hz in [8_000.0, 11_025.0, 12_345.678, 22_050.0, 384_000.0, 768_000.0] {
            for method in Param::Method.choices() {
                for changes in [
                    "cutoff=20k",
                    "cutoff=20k, lfo_amount=4, lfo_rate=40, drive=50",
                    "cutoff=20, loss=0, oversampling=2",
                ] {
                    let settings = case(model, &format!("method={method}, {changes}"));
                    let peak = both_peak(
                        &Host::playing(&settings, Setup { rate_hz, ..OFFLINE }).render(&input, &[]),
                    );
                    let audible = if changes.contains("20k") { 3e-3 } else { 1e-7 };
                    assert!(
                        (audible..30.0).contains(&peak),
                        "{model} at {rate_hz}, {method}, {changes}: {peak}"
                    );
                }
            }
        }
    }
}

#[test]
fn cutoff_is_held_to_49_percent_of_the_rate() {
    let [left, _] =
        Host::playing(&case("RC", "cutoff=20k, loss=1"), Setup { rate_hz: 8000.0, ..OFFLINE })
            .render(&impulse(1), &[]);
    let step = (0.49 * PI).tan();
    assert!((f64::from(left[0]) - step / (1.0 + step)).abs() < 1e-6);
}
