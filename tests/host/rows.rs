//! The routes of modulation, on the sound as a whole.

use std::f64::consts::TAU;

use dashpot::engine::{Param, Settings};

use crate::cases::{Worst, case, models, render, row, state_bytes, state_json, with};
use crate::host::Event::{self, Midi};
use crate::host::{Host, OFFLINE, Setup};
use crate::modulation::{octaves, probe};
use crate::signals::{both, both_peak, db, difference, noise, peak};
use crate::vst3::Vst3;

/// So a row turns Cutoff this many octaves at full amount.
fn travel_octaves() -> f64 {
    (20_000.0_f64 / 20.0).log2()
}

/// Promise 1 follows: the picture of the turned knob is the sound.
#[test]
fn a_row_turns_each_target_of_each_model_as_its_knob_would() {
    let (mut worst, input) = (Worst::default(), noise(1500, 0.2, 1));
    let notes = [(0, Midi([0x90, 60, 127])), (700, Midi([0x80, 60, 0]))];
    for model in models() {
        let rest = case(model, "masses=12, hammer=30, damper=40, lfo_shape=square, env_amount=1");
        let play = |settings: &Settings| Host::playing(settings, OFFLINE).render(&input, &notes);
        let still = play(&rest);
        for &target in Param::MOD_TARGETS.iter().filter(|&&it| rest.why_idle(it).is_none()) {
            let (mut turned, travel) =
                (rest, if target.position_of(rest.get(target)) < 0.25 { 0.25 } else { -0.25 });
            turned.set(target, target.value_at(target.position_of(rest.get(target)) + travel));
            let expected = play(&turned);
            // The circuit that plays is linear, and has fewer than eight pots.
            let is_spare = target == Param::FullScale || Param::KNOBS[1..].contains(&target);
            assert!(expected != still || is_spare, "{model}, {target:?}");
            for source in ["LFO", "Velocity"] {
                let found = play(&with(rest, &row(source, target.name(), 100.0 * travel)));
                // A knob keeps five or six digits.
                let error_db = db(both_peak(&difference(&found, &expected)) / both_peak(&expected));
                worst.at_most(error_db, -70.0, format_args!("{model}, {source} to {target:?}"));
            }
        }
    }
    worst.finish();
}

#[test]
fn each_source_gives_what_the_player_sends_in_both_formats() {
    let (input, held) = (probe(4000, |_| 0.5), (0, Midi([0x92, 90, 32])));
    for (source, event, level) in [
        ("Off", Midi([0xb0, 1, 127]), 0.0),
        ("Envelope", Midi([0xb0, 1, 127]), 1.25 * 0.5 / 0.75),
        ("Velocity", Midi([0x90, 40, 100]), 100.0 / 127.0),
        ("Key", Midi([0x90, 45, 100]), -0.25),
        ("Key", Midi([0xe2, 0, 0]), 28.0 / 60.0),
        ("Mod Wheel", Midi([0xb7, 1, 64]), 64.0 / 127.0),
        ("Pressure", Midi([0xd2, 50, 0]), 50.0 / 127.0),
        ("Pressure", Midi([0xa2, 90, 70]), 70.0 / 127.0),
        ("Pressure", Midi([0xa2, 91, 70]), 0.0),
    ] {
        let (changes, events) = (row(source, "Cutoff", -20.0), [held, (1000, event)]);
        let [left, _] = octaves(&changes, &input, &events, None);
        let expected = -0.2 * travel_octaves() * level;
        assert!((left[3999] - expected).abs() < 1e-3, "{source}, {event:?}: {}", left[3999]);
        let settings = case("RC", &changes);
        let [clap, vst3] = [
            Host::playing(&settings, OFFLINE).render(&input, &events),
            Vst3::playing(&settings, OFFLINE).render(&input, &events),
        ];
        assert!(both_peak(&difference(&clap, &vst3)) < 1e-6, "{source}, {event:?}");
    }
}

#[test]
fn a_filter_follows_the_note_that_it_falls_back_to_and_lets_go_of_its_pressure() {
    let rows =
        format!("{}, mod_2_source=Pressure, mod_2_amount=10", row("Velocity", "Cutoff", 10.0));
    let events = [
        (0, Midi([0x90, 50, 127])),
        (0, Event::Note(60)),
        (0, Event::Press(60, 0.5)),
        (3000, Event::Release(60)),
        (6000, Midi([0xd0, 127, 0])),
        (9000, Midi([0x80, 50, 0])),
        (9001, Midi([0xd0, 0, 0])),
    ];
    let [left, _] = octaves(&rows, &probe(12_000, |_| 0.5), &events, None);
    for (n, level) in [(1, 1.3), (5999, 1.0), (8999, 2.0), (11_999, 1.0)] {
        assert!((left[n] - 0.1 * travel_octaves() * level).abs() < 1e-3, "{n}: {}", left[n]);
    }
}

/// With Mix at 0 the output is the input times Output, whose knob spans 60 dB.
#[test]
fn rows_add_before_they_stop_at_the_end_of_the_knob_at_any_rate() {
    let rows = "mod_2_source=Velocity, mod_2_target=Output, mod_2_amount=-70, \
        mod_3_source=Velocity, mod_3_target=Output, mod_3_amount=90";
    let settings =
        case("RC", &format!("mix=0, lfo_rate=5, {}, {rows}", row("LFO", "Output", 30.0)));
    for rate_hz in [8000.0, 48_000.0, 768_000.0] {
        let input = both((0.3 * rate_hz) as usize, |_| 0.01);
        let [left, _] = Host::playing(&settings, Setup { rate_hz, ..OFFLINE }).render(&input, &[]);
        for n in (left.len() / 10..left.len()).step_by(left.len() / 50) {
            // Two poles of 1 ms round the LFO's edges.
            let time_s = (n + 2) as f64 / rate_hz - 0.002;
            let expected_db = (12.0 + 18.0 * (TAU * 5.0 * time_s).sin()).min(24.0);
            assert!((db(f64::from(left[n]) / 0.01) - expected_db).abs() < 0.03, "{rate_hz}, {n}");
        }
    }
}

#[test]
fn an_amount_acts_from_its_own_sample_and_settles_within_30_ms() {
    let events = [(1001, Event::Set(Param::Mod1Amount, 0.1))];
    let [left, _] = octaves("mod_1_source=Velocity", &probe(3000, |_| 0.5), &events, None);
    assert!(left[1000].abs() < 1e-6 && left[1001] > 1e-5);
    assert!((left[1001 + 1440] - 0.1 * travel_octaves()).abs() < 1e-4);
}

#[test]
fn a_new_target_leaves_the_ring_alone() {
    let settings = case("String", &format!("resonance=80, {}", row("LFO", "Knob 1", 50.0)));
    let hit = both(9000, |n| f64::from(n == 0));
    let moved = Host::playing(&settings, OFFLINE)
        .render(&hit, &[(900, Event::Set(Param::Mod1Target, 12.0))]);
    assert!(moved == render(&settings, &hit) && peak(&moved[0][8000..]) > 1e-4);
}

#[test]
fn the_version_4_state_opens_whole() {
    let fixture = serde_json::from_str(include_str!("../fixtures/state-v4.json")).unwrap();
    let mut host = Host::new();
    assert!(host.load(&state_bytes(&fixture)));
    let added = "env_source=Sidechain, resampler=Low Latency, \
        mod_1_source=Envelope, mod_1_target=Knob 3, mod_1_amount=-50, \
        mod_2_source=LFO, mod_2_target=Loss g, mod_2_amount=25, \
        mod_3_source=Mod Wheel, mod_3_target=LFO Amount, mod_3_amount=100, \
        mod_4_source=Pressure, mod_4_target=Output, mod_4_amount=-12.5";
    assert_eq!(host.settings(), with(host.settings(), added));
    assert_eq!(state_json(&host.save())["fields"], fixture["fields"]);
}
