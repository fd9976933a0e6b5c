//! Input, DC Block, Wet Level and Wet Polarity.

use dashpot::engine::{ModRoute, Param, Settings};
use dashpot::formats::preset::{Patch, factory_patches};

use crate::cases::{Worst, case, models, render, with};
use crate::circuit::{as_written, playing};
use crate::host::{Audio, Event, Host, OFFLINE, Setup};
use crate::netlists::parsed;
use crate::signals::{
    SECOND, both, both_peak, db, difference, during, noise, peak, pink, rms, silence, sine, then,
    tone,
};

#[test]
fn input_gives_the_model_the_follower_and_mix_one_side_or_the_mean_but_not_bypass() {
    let input = noise(3000, 0.3, 1);
    let side = |left: f64| {
        both(3000, |n| left * f64::from(input[0][n]) + (1.0 - left) * f64::from(input[1][n]))
    };
    for model in models() {
        let settings = case(model, "mix=60, env_amount=2, oversampling=2");
        for (choice, heard) in [("Left", side(1.0)), ("Right", side(0.0)), ("Mono", side(0.5))] {
            let chosen = with(settings, &format!("input={choice}"));
            let error = difference(&render(&chosen, &input), &render(&settings, &heard));
            assert!(both_peak(&error) < 1e-6, "{model}, {choice}");
            assert!(
                render(&with(chosen, "bypass=on, oversampling=1"), &input) == input,
                "{model}, {choice}"
            );
        }
    }
}

#[test]
fn a_side_that_is_not_heard_does_not_keep_the_tail_from_silence() {
    let [loud, _] = noise(SECOND, 0.3, 1);
    let burst = Vec::from_iter((0..SECOND).map(|n| loud[n] * f32::from(n < 100)));
    let output = render(&case("Mass-Spring", "input=Left"), &[burst, loud]);
    assert!(peak(&output[1]) > 0.01 && peak(during(&output, 0.1, 1.0)) == 0.0);
}

fn mean(samples: &[f32]) -> f64 {
    samples.iter().map(|&sample| f64::from(sample)).sum::<f64>() / samples.len() as f64
}

#[test]
fn dc_block_takes_out_what_drive_adds_to_a_pulse_wave() {
    let pulse = both(2 * SECOND, |n| if n % 480 < 120 { 0.375 } else { -0.125 });
    let offset = |changes: &str| mean(during(&render(&case("Ladder", changes), &pulse), 1.0, 1.1));
    assert!(offset("drive=100") < -0.05);
    assert!(offset("drive=100, dc_block=on").abs() < 0.001);
}

#[test]
fn dc_block_lets_a_latched_circuit_fall_silent() {
    let latch = parsed(
        "Flip\nVin in 0 AC 1\nVup up 0 5\nVdown down 0 -5\nRin in plus 22k\nRback plus top 220k\n\
        Xamp plus 0 up down top dashpot_opamp\nRa top out 47k\nRb out 0 10k\n",
    );
    let input = then(&sine(SECOND / 10, 200.0 / 48_000.0, 0.8), &silence(2 * SECOND));
    let held = |changes: &str| {
        let settings = as_written(&latch, &format!("full_scale=1, {changes}"));
        peak(during(&playing(&latch, &settings, OFFLINE).render(&input, &[]), 1.1, 2.0))
    };
    assert!(held("") > 0.5 && held("dc_block=on") < 0.001, "{}", held(""));
}

#[test]
fn dc_block_keeps_40_hz_at_any_rate_and_leaves_the_dry_sound_alone() {
    for rate_hz in [8000.0, 48_000.0, 768_000.0] {
        let input = sine(rate_hz as usize, 40.0 / rate_hz, 0.5);
        let [plain, blocked] = ["off", "on"].map(|switch| {
            let mut host = Host::playing(
                &case("RC", &format!("dc_block={switch}")),
                Setup { rate_hz, ..OFFLINE },
            );
            tone(&host.render(&input, &[])[0][input[0].len() / 2..], 40.0 / rate_hz).norm()
        });
        assert!((db(blocked / plain) + 0.067).abs() < 0.005, "{rate_hz}");
    }
    let steady = both(SECOND, |_| 0.25);
    assert!(render(&case("RC", "dc_block=on, mix=0"), &steady) == steady);
}

#[test]
fn wet_level_and_polarity_act_after_auto_level_and_before_mix() {
    let (mut worst, input) = (Worst::default(), noise(SECOND / 2, 0.1, 1));
    for model in models() {
        let wet = render(&case(model, "auto_level=on"), &input);
        let heard = render(
            &case(model, "auto_level=on, wet_level=-12, wet_polarity=Inverted, mix=25"),
            &input,
        );
        let gain = 0.25 * 10_f32.powf(-12.0 / 20.0);
        let expected: Audio = [0, 1].map(|side| {
            input[side].iter().zip(&wet[side]).map(|(dry, wet)| 0.75 * dry - gain * wet).collect()
        });
        worst.at_most(
            db(both_peak(&difference(&heard, &expected)) / both_peak(&expected)),
            -120.0,
            model,
        );
    }
    worst.finish();
}

#[test]
fn polarity_and_dc_block_switch_while_a_ring_goes_on() {
    let (settings, hit) = (case("String", "resonance=80"), both(9600, |n| f64::from(n == 0)));
    let switches =
        [(900, Event::Set(Param::WetPolarity, 1.0)), (900, Event::Set(Param::DcBlock, 1.0))];
    let [switched, plain] =
        [&switches[..], &[]].map(|events| Host::playing(&settings, OFFLINE).render(&hit, events));
    let [switched, plain] =
        [&switched, &plain].map(|output| tone(during(output, 0.1, 0.2), 1000.0 / 48_000.0));
    assert!((switched / plain + 1.0).norm() < 0.01, "{}", switched / plain);
}

fn circuit_presets() -> impl Iterator<Item = &'static Patch> {
    factory_patches().iter().filter(|patch| patch.netlist().is_some())
}

#[test]
fn no_factory_circuit_cancels_its_input_at_half_mix() {
    let input = pink(SECOND, 0.01);
    for patch in circuit_presets() {
        let level = |settings: Settings| {
            let output = playing(patch.netlist().unwrap(), &with(settings, "mix=50"), OFFLINE)
                .render(&input, &[]);
            rms(during(&output, 0.2, 1.0))
        };
        let mut flipped = patch.settings;
        flipped.set(Param::WetPolarity, 1.0 - flipped.get(Param::WetPolarity));
        let gain_db = db(level(patch.settings) / level(flipped));
        assert!(
            gain_db > 0.0,
            "{} would be {:.1} dB louder the other way up",
            patch.name,
            -gain_db
        );
        let inverts =
            patch.netlist().unwrap().rest(&patch.settings.knob_positions()).unwrap().inverts();
        assert_eq!(patch.settings.get(Param::WetPolarity) == 1.0, inverts, "{}", patch.name);
    }
}

#[test]
fn mosfet_booster_keeps_a_sines_level_at_half_mix() {
    let patch = circuit_presets().find(|patch| patch.name == "MOSFET Booster").unwrap();
    let [dry, half, wet] = [0, 50, 100].map(|mix| {
        let mut host = playing(
            patch.netlist().unwrap(),
            &with(patch.settings, &format!("mix={mix}")),
            OFFLINE,
        );
        db(rms(during(&host.render(&sine(SECOND, 440.0 / 48_000.0, 0.1), &[]), 0.5, 1.0)))
    });
    assert!(half > dry.min(wet) - 0.5, "{dry}, {half}, {wet}");
}

#[test]
fn every_factory_preset_that_can_distort_blocks_dc() {
    let distorts = |patch: &&Patch| {
        let drives = |&route| patch.settings.modulation(route).1 == Param::Drive;
        patch.netlist().is_some()
            || patch.settings.get(Param::Drive) > 0.0
            || ModRoute::EVERY.iter().any(drives)
    };
    let presets = Vec::from_iter(factory_patches().iter().filter(distorts));
    assert!(presets.len() > 30);
    for patch in presets {
        assert_eq!(patch.settings.get(Param::DcBlock), 1.0, "{}", patch.name);
    }
}
