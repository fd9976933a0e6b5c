//! Promise 7: it tells the host the truth.

use dashpot::engine::Param;

use crate::cases::{Worst, case, is_bank, models, render, row, with};
use crate::host::{Event, Host, OFFLINE, Setup};
use crate::signals::{both_peak, db, impulse, noise, peak, silence, sine, spread, then, transform};
use crate::vst3::Vst3;

#[test]
fn mix_0_and_bypass_are_the_input_delayed_by_the_reported_latency() {
    for model in models() {
        for factor in [1, 2, 4, 8] {
            for (changes, peak) in
                [("mix=0, limiter=on", 1.0), ("bypass=on, limiter=on, output=12, drive=50", 4.0)]
            {
                let mut host = Host::playing(
                    &case(model, &format!("oversampling={factor}, {changes}")),
                    OFFLINE,
                );
                let (input, latency) = (noise(1000, peak, 1), host.latency());
                assert_eq!(latency == 0, factor == 1);
                let output = host.player().render(&then(&input, &silence(latency)), &[], || 45);
                assert!(
                    output == then(&silence(latency), &input),
                    "{model} at {factor}x, {changes}"
                );
            }
        }
    }
}

#[test]
fn bypass_becomes_exact_once_it_has_faded_in() {
    let input = noise(6000, 0.5, 2);
    let [left, _] = Host::playing(&case("Plate", ""), OFFLINE)
        .render(&input, &[(1000, Event::Set(Param::Bypass, 1.0))]);
    assert_eq!(left[3400..], input[0][3400..]);
}

#[test]
fn the_wet_path_has_the_reported_latency_so_dry_and_wet_do_not_comb() {
    let mut worst = Worst::default();
    for factor in [2, 4, 8] {
        // A high-pass at 20 Hz passes the band untouched.
        let mut host = Host::playing(
            &case("RC", &format!("oversampling={factor}, response=high-pass, cutoff=20, mix=50")),
            OFFLINE,
        );
        let [left, _] = host.render(&impulse(20_000), &[]);
        assert_eq!(f64::from(left[host.latency()]), peak(&left));
        for frequency in spread(0.02, 0.4, 60) {
            worst.at_most(
                db(transform(&left, frequency).norm()).abs(),
                0.01,
                format_args!("{factor}x at {frequency}"),
            );
        }
    }
    worst.finish();
}

#[test]
fn the_reported_tail_covers_the_decay() {
    let mut worst = Worst::default();
    for model in models() {
        for changes in [
            "",
            "cutoff=20, resonance=0, order=8",
            "cutoff=300, resonance=70, order=8, response=high-pass",
            "cutoff=20k, resonance=70, method=bilinear, loss=0.995",
            "cutoff=500, resonance=60, lfo_amount=3, lfo_rate=0.3, lfo_shape=saw-up, oversampling=2",
            "cutoff=100, resonance=50, method=matched, drive=60",
            "cutoff=5k, resonance=0, dc_block=on",
            &format!(
                "cutoff=300, resonance=0, lfo_shape=square, lfo_rate=0.01, {}",
                row("LFO", "Resonance", 60.0)
            ),
            &format!("cutoff=2k, resonance=50, {}", row("Velocity", "Cutoff", -50.0)),
            &format!(
                "cutoff=2k, resonance=50, lfo_shape=saw-up, lfo_rate=0.01, {}",
                row("Velocity", "LFO Amount", 100.0)
            ),
        ] {
            let mut host = Host::playing(&case(model, changes), OFFLINE);
            let during = both_peak(&host.render(&noise(4800, 0.5, 3), &[]));
            let tail = host.tail().unwrap();
            let [left, _] = host.render(&silence(tail + 2400), &[]);
            worst.at_most(
                db(peak(&left[tail..]) / during.max(peak(&left))),
                -120.0,
                format_args!("{model}, {changes}"),
            );
        }
    }
    worst.finish();
}

#[test]
fn the_tail_follows_automation_and_is_not_padded() {
    let mut host = Host::playing(&case("String", "resonance=0"), OFFLINE);
    host.render(&impulse(512), &[]);
    assert!(host.tail().unwrap() < 9600);
    host.render(&impulse(512), &[(0, Event::Set(Param::Resonance, 0.8))]);
    let decay = 0.02 * 1500_f64.powf(0.8) * 48_000.0;
    assert!((2.0..3.5).contains(&(host.tail().unwrap() as f64 / decay)));
}

#[test]
fn mono_is_the_left_of_a_centred_stereo() {
    let input = sine(3000, 0.013, 0.4);
    for model in models() {
        let settings =
            case(model, &format!("drive=20, mix=80, {}", row("Envelope", "Width", 50.0)));
        let [mono, _] =
            Host::playing(&settings, Setup { is_mono: true, ..OFFLINE }).render(&input, &[]);
        let stereo_input =
            if model == "Gyro" { [input[0].clone(), vec![0.0; 3000]] } else { input.clone() };
        let [left, right] = render(&with(settings, "width=0, mod_1_amount=0"), &stereo_input);
        assert!(mono == left && peak(&right) > 1e-3, "{model}");
    }
}

#[test]
fn a_mono_input_with_a_stereo_output_is_a_centred_stereo() {
    let (centred, setup) = (sine(3000, 0.013, 0.4), Setup { has_mono_input: true, ..OFFLINE });
    let input = [centred[0].clone(), vec![9.0; 3000]];
    for model in models() {
        let settings = case(model, "mix=80, width=60, lfo_amount=1, lfo_stereo=90");
        let expected = render(&settings, &centred);
        // These have neither two pickups nor two Cutoffs.
        let is_centred = settings.plays_netlist() || settings.plays_recording();
        assert_eq!(expected[0] == expected[1], is_centred, "{model}");
        assert!(Host::playing(&settings, setup).render(&input, &[]) == expected, "{model}");
        assert!(Vst3::playing(&settings, setup).render(&input, &[]) == expected, "{model}");
    }
}

#[test]
fn filters_keep_their_channels_apart_and_bodies_hear_both() {
    for model in models().filter(|&model| model != "Gyro") {
        let [left, right] =
            render(&case(model, "drive=30"), &[vec![0.0; 2000], noise(2000, 0.5, 4)[0].clone()]);
        assert!(peak(&right) > 0.01 && (peak(&left) > 0.0) == is_bank(model), "{model}");
    }
}
