//! Drive: linear at 0, continuous from there, level-compensated, and in tune when it sings.

use dashpot::engine::{Param, Settings};

use crate::cases::{Worst, case, is_bank, models, render};
use crate::host::{Audio, Host, OFFLINE};
use crate::signals::{
    both, both_peak, cents, db, difference, impulse, noise, peak, pink, ring, rms, sine, tone,
};

#[test]
fn it_is_exactly_linear_at_zero_and_continuous_from_there() {
    let input = noise(4000, 0.8, 1);
    for model in models() {
        // Diodes bend a circuit with no Drive, so this leaves them out.
        let render = |settings: &Settings, input: &Audio| {
            Host::holding(false, settings, OFFLINE).render(input, &[])
        };
        let linear = render(&case(model, "resonance=50"), &input);
        let loud = render(
            &case(model, "resonance=50"),
            &input.clone().map(|channel| channel.iter().map(|x| 64.0 * x).collect()),
        );
        assert!(
            loud[0].iter().zip(&linear[0]).all(|(loud, quiet)| *loud == 64.0 * quiet),
            "{model}"
        );
        if case(model, "").why_idle(Param::Drive).is_some() {
            assert!(render(&case(model, "resonance=50, drive=60"), &input) == linear, "{model}");
            continue;
        }
        let change = |drive: f64| {
            both_peak(&difference(
                &render(&case(model, &format!("resonance=50, drive={drive}")), &input),
                &linear,
            ))
        };
        assert!(
            change(0.01) < 1e-3 && change(0.01) < change(5.0) && change(60.0) > 0.01,
            "{model}"
        );
    }
}

#[test]
fn it_keeps_the_loudness_of_a_signal_at_nominal_level() {
    let (mut worst, input) = (Worst::default(), pink(1 << 15, 0.125));
    for model in models() {
        // A longer ring would need far more noise to measure.
        let resonant = if is_bank(model) { "resonance=40" } else { "resonance=70" };
        for changes in [
            "",
            "response=high-pass",
            "response=band-pass, resonance=50",
            "cutoff=200",
            "cutoff=10k",
            resonant,
        ] {
            let level = |drive: u32| {
                rms(&render(&case(model, &format!("drive={drive}, {changes}")), &input)[0])
            };
            let clean = level(0);
            for drive in [30, 60, 100] {
                let change = db(level(drive) / clean);
                worst.at_most(
                    change.abs(),
                    4.0,
                    format_args!("{model} at {drive}, {changes}, {change:+.1}"),
                );
            }
        }
    }
    worst.finish();
}

#[test]
fn a_driven_filter_makes_odd_harmonics_and_oversampling_takes_their_aliases_away() {
    let has_drive = |model| case(model, "").why_idle(Param::Drive).is_none();
    for model in models().filter(|&model| !is_bank(model) && has_drive(model)) {
        let levels = |factor: u32, hz: f64| {
            let settings = case(model, &format!("drive=70, cutoff=18k, oversampling={factor}"));
            let [left, _] = render(&settings, &sine(12_000, 5000.0 / 48_000.0, 0.5));
            db(tone(&left[2400..], hz / 48_000.0).norm()
                / tone(&left[2400..], 5000.0 / 48_000.0).norm())
        };
        // The ninth harmonic folds to 3 kHz.
        let (third, even, aliases) =
            (levels(8, 15_000.0), levels(8, 10_000.0), [levels(1, 3000.0), levels(8, 3000.0)]);
        assert!(
            third > -40.0 && even < -100.0 && aliases[1] < -80.0 && aliases[1] < aliases[0] - 20.0,
            "{model}: {third} {even} {aliases:?}"
        );
    }
}

#[test]
fn the_driven_ladder_sings_in_tune_and_says_that_it_will_not_stop() {
    let mut worst = Worst::default();
    for cutoff_hz in [110.0, 1000.0, 6000.0] {
        for drive in [30, 60, 100] {
            let mut host = Host::playing(
                &case("Ladder", &format!("resonance=100, drive={drive}, cutoff={cutoff_hz}")),
                OFFLINE,
            );
            let [left, _] = host.render(&both(240_000, |n| if n < 50 { 0.5 } else { 0.0 }), &[]);
            assert!(
                (0.03..2.0).contains(&peak(&left[230_000..])),
                "{cutoff_hz} at {drive}: {}",
                peak(&left[230_000..])
            );
            assert_eq!(host.tail(), None);
            let (frequency, _) = ring(
                &left[200_000..],
                cutoff_hz / 48_000.0,
                24_000,
                (48_000.0 / cutoff_hz) as usize,
            );
            worst.at_most(
                cents(frequency * 48_000.0 / cutoff_hz).abs(),
                3.0,
                format_args!("{cutoff_hz} at {drive}"),
            );
        }
    }
    worst.finish();
    let mut host = Host::playing(&case("Ladder", "resonance=100"), OFFLINE);
    host.render(&impulse(100), &[]);
    assert!(host.tail().is_some());
}
