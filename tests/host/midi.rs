//! MIDI's channels, pedals and controllers, and MPE, in both formats. Channels count from 1 here.

use dashpot::engine::{Param, Settings};

use crate::cases::{case, in_both, in_turn, phrase, pitch, resonators, rings_at, row, struck};
use crate::host::Event::{self, Midi};
use crate::host::{Audio, Host, OFFLINE};
use crate::signals::{both, both_peak, cents, db, noise, peak, ring, rms, silence, tone};

fn on(channel: u8, key: u8) -> Event {
    Midi([0x8f + channel, key, 127])
}

fn off(channel: u8, key: u8) -> Event {
    Midi([0x7f + channel, key, 0])
}

fn cc(channel: u8, number: u8, value: u8) -> Event {
    Midi([0xaf + channel, number, value])
}

fn pressure(channel: u8, value: u8) -> Event {
    Midi([0xcf + channel, value, 0])
}

/// From -1 to 1.
fn wheel(channel: u8, position: f64) -> Event {
    let steps = (8192.0 * (1.0 + position)).min(16_383.0) as u16;
    Midi([0xdf + channel, steps as u8 & 0x7f, (steps >> 7) as u8])
}

/// Chooses a registered parameter, enters its value, and chooses none again.
fn rpn(channel: u8, number: u8, value: &[u8]) -> Vec<Event> {
    let entry = [6, 38].into_iter().zip(value.iter().copied());
    let all = [(101, 0), (100, number)].into_iter().chain(entry).chain([(101, 127), (100, 127)]);
    all.map(|(number, value)| cc(channel, number, value)).collect()
}

/// The last note rings at this pitch with one voice and with four, and a filter rings there too.
#[track_caller]
fn assert_pitch(changes: &str, played: &[Event], note: f64) {
    let filter =
        case("Mass-Spring", &format!("cutoff=C4, key_track=100, resonance=100, loss=1, {changes}"));
    let hit = both(24_000, |n| 10.0 * f64::from(n == 7000));
    for (settings, input) in [
        (struck(&format!("voices=1, {changes}")), silence(24_000)),
        (struck(changes), silence(24_000)),
        (filter, hit),
    ] {
        for (format, output) in in_both(&settings, &input, &in_turn(played)).iter().enumerate() {
            let [model, voices] = [Param::Model, Param::Voices].map(|it| it.text(settings.get(it)));
            assert!(
                rings_at(output, note),
                "{model}, {voices} voices, format {format}: {played:?}"
            );
        }
    }
}

/// Which of these notes still ring at the end.
#[track_caller]
fn assert_ringing(changes: &str, played: &[Event], notes: &[(f64, bool)]) {
    for output in in_both(&struck(changes), &silence(28_000), &in_turn(played)) {
        let found = Vec::from_iter(notes.iter().map(|&(note, _)| (note, rings_at(&output, note))));
        assert_eq!(found, notes, "{changes}: {played:?}");
    }
}

#[test]
fn a_released_note_is_stolen_first_and_then_one_that_a_pedal_holds() {
    let taps = [on(1, 60), off(1, 60), on(1, 64), off(1, 64), on(1, 67)];
    let pedalled = [&[on(1, 50), cc(1, 64, 127)], &taps[..]].concat();
    assert_ringing(
        "voices=3",
        &pedalled,
        &[(50.0, true), (60.0, false), (64.0, true), (67.0, true)],
    );
    let caught = [&[on(1, 50), cc(1, 66, 127), off(1, 50)], &taps[..]].concat();
    assert_ringing("voices=3", &caught, &[(50.0, true), (60.0, false), (64.0, true), (67.0, true)]);
    let held = [50, 60, 64, 67].map(|key| on(1, key));
    assert_ringing("voices=3", &held, &[(50.0, false), (60.0, true)]);
}

#[test]
fn a_note_follows_its_own_wheel_and_the_masters() {
    let range = "bend_range=48";
    assert_pitch(range, &[on(2, 50), on(3, 60), wheel(2, 0.125)], 60.0);
    assert_pitch(range, &[on(2, 50), off(2, 50), on(3, 60), wheel(2, 0.125)], 60.0);
    assert_pitch(range, &[on(3, 60), wheel(3, 0.125), wheel(1, 0.25)], 66.5);
    assert_pitch(range, &[on(3, 60), wheel(3, 0.125), off(3, 60), wheel(3, 0.0)], 66.0);
}

#[test]
fn the_masters_pressure_adds_to_a_notes_and_a_lifted_note_keeps_its_own() {
    let route = row("Pressure", "Cutoff", 10.0);
    // A tenth of Cutoff's travel, which is three decades.
    let full = 60.0 + 1.2 * 1000_f64.log2();
    assert_pitch(&route, &[on(3, 60), pressure(1, 127)], full);
    assert_pitch(&route, &[on(3, 60), pressure(3, 100), pressure(1, 100)], full);
    assert_pitch(&route, &[on(3, 60), off(3, 60), pressure(3, 127)], 60.0);
    assert_pitch(&route, &[on(3, 60), pressure(3, 127), off(3, 60), pressure(3, 0)], full);
}

#[test]
fn a_note_is_a_key_on_a_channel() {
    assert_ringing("", &[on(2, 60), on(3, 60), wheel(3, 1.0)], &[(60.0, true), (62.0, true)]);
    assert_pitch("", &[on(1, 55), on(2, 60), on(3, 60), off(3, 60)], 60.0);
}

#[test]
fn with_mpe_off_each_channel_is_a_part_of_its_own() {
    assert_pitch("mpe=off", &[on(2, 60), wheel(1, 1.0)], 60.0);
    assert_pitch("mpe=off", &[on(2, 60), off(2, 60), wheel(2, 1.0)], 62.0);
    assert_pitch(
        &format!("mpe=off, {}", row("Pressure", "Cutoff", 10.0)),
        &[on(2, 60), pressure(1, 127)],
        60.0,
    );
    for voices in [1, 4] {
        for (mpe, channel, acts) in [("off", 5, false), ("off", 2, true), ("on", 5, true)] {
            let changes = format!("damper=100, voices={voices}, mpe={mpe}");
            for pedal in [64, 66] {
                assert_ringing(
                    &changes,
                    &[on(2, 60), cc(channel, pedal, 127), off(2, 60)],
                    &[(60.0, acts)],
                );
            }
            assert_ringing(&changes, &[on(2, 60), cc(channel, 123, 0)], &[(60.0, !acts)]);
        }
    }
}

#[test]
fn rpn_0_sets_a_channels_bend_range_until_the_knob_moves() {
    let bent = |set_up: &[Event]| [set_up, &[on(1, 60), wheel(1, 1.0)]].concat();
    assert_pitch("", &bent(&rpn(1, 0, &[12])), 72.0);
    assert_pitch("", &bent(&rpn(1, 0, &[7, 50])), 67.5);
    assert_pitch("", &bent(&[rpn(1, 0, &[12]), vec![cc(1, 121, 0)]].concat()), 72.0);
    assert_pitch(
        "",
        &bent(&[rpn(1, 0, &[12]), vec![Event::Set(Param::BendRange, 3.0)]].concat()),
        63.0,
    );
    for in_vain in [
        rpn(2, 0, &[12]),
        rpn(1, 1, &[12]),
        vec![cc(1, 6, 12)],
        vec![cc(1, 101, 0), cc(1, 100, 0), cc(1, 99, 0), cc(1, 98, 0), cc(1, 6, 12)],
    ] {
        assert_pitch("", &bent(&in_vain), 62.0);
    }
}

#[test]
fn rpn_6_declares_a_zone() {
    let after = |set_up: &[Vec<Event>], played: &[Event]| [&set_up.concat(), played].concat();
    let (lower, upper) = ([rpn(1, 6, &[15])], [rpn(16, 6, &[7])]);
    assert_pitch("", &after(&lower, &[on(2, 60), wheel(2, 0.25)]), 72.0);
    assert_pitch("bend_range=12", &after(&lower, &[on(1, 60), wheel(1, 1.0)]), 62.0);
    assert_pitch(
        "",
        &after(&upper, &[on(15, 60), wheel(15, 0.25), wheel(16, 1.0), wheel(1, 0.5)]),
        74.0,
    );
    assert_pitch("", &after(&[rpn(1, 6, &[3])], &[on(9, 60), wheel(9, 0.5), wheel(1, 1.0)]), 61.0);
    assert_pitch(
        "",
        &after(&[rpn(1, 6, &[15]), rpn(5, 0, &[24])], &[on(2, 60), wheel(2, 0.25)]),
        66.0,
    );
    assert_pitch("mpe=off", &after(&lower, &[on(2, 60), wheel(2, 0.25)]), 60.5);
    // A channel that leaves its zone is left with no note.
    assert_ringing(
        "damper=100",
        &[vec![on(2, 60), on(9, 67)], rpn(1, 6, &[3])].concat(),
        &[(60.0, true), (67.0, false)],
    );
}

/// VST3 hands each controller over in a queue of its own.
#[test]
fn a_whole_mpe_set_up_may_come_on_one_sample() {
    let played = [
        rpn(1, 6, &[15]),
        rpn(1, 0, &[5]),
        rpn(2, 0, &[24]),
        vec![wheel(1, 1.0), wheel(3, 0.25), on(3, 60)],
    ];
    let events = Vec::from_iter(played.concat().into_iter().map(|event| (9, event)));
    for output in in_both(&struck(""), &silence(20_000), &events) {
        assert!(rings_at(&output, 71.0));
    }
}

#[test]
fn a_reset_centres_the_controllers_and_a_change_of_mode_lifts_the_keys() {
    assert_pitch("", &[wheel(1, 1.0), cc(1, 121, 0), on(1, 60)], 60.0);
    for (source, moved) in [("Pressure", pressure(1, 127)), ("Mod Wheel", cc(1, 1, 127))] {
        assert_pitch(&row(source, "Cutoff", 10.0), &[on(1, 60), moved, cc(1, 121, 0)], 60.0);
    }
    for pedal in [64, 66] {
        let played = [on(1, 60), cc(1, pedal, 127), off(1, 60), cc(1, 121, 0)];
        assert_ringing("damper=100", &played, &[(60.0, false)]);
    }
    for number in 123..=127 {
        assert_ringing("damper=100", &[on(1, 60), cc(1, number, 0)], &[(60.0, false)]);
    }
}

#[test]
fn sostenuto_holds_only_the_keys_that_were_down() {
    let [down, up] = [127, 0].map(|value| cc(1, 66, value));
    let played = [on(1, 60), down, off(1, 60), on(1, 67), cc(1, 66, 100), off(1, 67)];
    assert_ringing("damper=100", &played, &[(60.0, true), (67.0, false)]);
    assert_ringing(
        "damper=100",
        &[&played[..], &[on(1, 60), off(1, 60)]].concat(),
        &[(60.0, true)],
    );
    assert_ringing("damper=100", &[&played[..], &[up]].concat(), &[(60.0, false)]);
}

#[test]
fn half_pedal_damps_steadily_less() {
    for voices in [1, 4] {
        let settings = struck(&format!("damper=70, voices={voices}"));
        let level_db = |played: &[Event]| {
            in_both(&settings, &silence(5100), &in_turn(played))
                .map(|[left, _]| db(rms(&left[4500..])))
        };
        let [held_db, _] = level_db(&[on(1, 60)]);
        let lost_db = [0, 31, 32, 40, 63, 64, 90, 95, 96, 127].map(|value| {
            let [clap_db, vst3_db] = level_db(&[on(1, 60), cc(1, 64, value), off(1, 60)]);
            assert_eq!(clap_db, vst3_db);
            held_db - clap_db
        });
        // Damper at 70 % takes 60 dB in 0.146 s, and this is 0.094 s after the release.
        assert!((lost_db[0] - 38.4).abs() < 0.5 && lost_db[1] == lost_db[0], "{lost_db:?}");
        assert!(lost_db[1..9].is_sorted_by(|more, less| more > less), "{lost_db:?}");
        assert!(lost_db[8..].iter().all(|lost_db| lost_db.abs() < 1e-4), "{lost_db:?}");
    }
}

fn play(settings: &Settings, input: &Audio, events: &[(usize, Event)]) -> Audio {
    Host::playing(settings, OFFLINE).render(input, events)
}

#[test]
fn a_ring_goes_on_under_a_softer_note_on_its_key_and_a_roll_stays_bounded() {
    let pedalled =
        |notes: &[(u8, u8, f64, f64)]| [vec![(0, cc(1, 64, 127))], phrase(notes)].concat();
    for (model, voices) in resonators().flat_map(|model| [(model, 1), (model, 4), (model, 16)]) {
        let keys = "cutoff=C4, key_track=100, hammer=100, resonance=85, loss=1, damper=70";
        let settings = case(model, &format!("{keys}, voices={voices}"));
        let soft = [0.5, 0.55, 0.6, 0.65, 0.7].map(|time_s| (48, 20, time_s, time_s + 0.02));
        let level_db = |later: &[(u8, u8, f64, f64)]| {
            let notes = pedalled(&[&[(48, 127, 0.0, 0.1)], later].concat());
            db(rms(&play(&settings, &silence(40_000), &notes)[0][34_000..]))
        };
        for later in [&soft[..1], &soft] {
            let change_db = level_db(later) - level_db(&[]);
            assert!(change_db.abs() < 1.0, "{model}, {voices} voices: {change_db:.1} dB");
        }
        // Each blow is in phase with the last, and a little softer.
        let period_s = 4.0 / (48_000.0 * pitch(48.0));
        let roll = (0..30)
            .map(|n| (48, 127 - 4 * n, f64::from(n) * period_s, (f64::from(n) + 0.5) * period_s));
        let loudest =
            both_peak(&play(&settings, &silence(48_000), &pedalled(&Vec::from_iter(roll))));
        assert!(loudest < 2.0 * 0.71, "{model}, {voices} voices: {loudest}");
    }
}

#[test]
fn under_half_pedal_a_voice_hears_no_input_and_nothing_jumps_when_the_pedal_goes_down() {
    let settings = struck("hammer=0, damper=70, resonance=30");
    let events =
        [(0, on(1, 60)), (9000, cc(1, 64, 70)), (9600, off(1, 60)), (40_000, cc(1, 64, 127))];
    let [left, _] = play(&settings, &noise(60_000, 0.1, 1), &events);
    let level_db = |from: usize| db(peak(&left[from..from + 5000]) / peak(&left[4000..9000]));
    assert!(level_db(35_000) < -40.0 && level_db(40_000) < 6.0, "{}", level_db(35_000));
}

/// How far from its key the note is, a fifth of a second into a glide of one second.
fn glide_left(changes: &str, events: &[(usize, Event)], key: f64, from: f64) -> [f64; 2] {
    let start = events.last().unwrap().0;
    in_both(&struck(&format!("glide=1 s, damper=100, {changes}")), &silence(start + 14_000), events)
        .map(|[left, _]| {
            let around = &left[start + 5600..];
            let [there, gliding] = [key, key + 0.8 * (from - key)].map(pitch);
            let guess = if tone(&around[..8000], there).norm() > 0.05 { there } else { gliding };
            cents(ring(around, guess, 8000, 20).0 / there) / 100.0
        })
}

#[test]
fn a_chord_does_not_glide_from_itself_and_legato_needs_a_held_key() {
    let [always, legato] = ["glide_mode=Always", "glide_mode=Legato"];
    let overlapping = [(0, on(1, 60)), (2000, on(1, 67)), (2001, off(1, 60))];
    let abutting = [(0, on(1, 60)), (2000, on(1, 67)), (2000, off(1, 60))];
    let pedalled = [
        (0, on(1, 60)),
        (9, cc(1, 64, 127)),
        (999, off(1, 60)),
        (2000, on(1, 67)),
        (2001, cc(1, 64, 0)),
    ];
    let chord = |apart| {
        [(0, on(1, 50)), (apart, on(1, 60)), (2 * apart, on(1, 67)), (2 * apart + 1, off(1, 60))]
    };
    let cases: [(_, &[_], _); 8] = [
        (always, &chord(0), false),
        (always, &chord(470), false),
        (legato, &chord(470), false),
        (always, &overlapping, true),
        (legato, &overlapping, true),
        (always, &abutting, true),
        (legato, &abutting, false),
        (legato, &pedalled, false),
    ];
    for (voices, (mode, events, glides)) in
        [1, 4].into_iter().flat_map(|it| cases.map(|case| (it, case)))
    {
        let expected = if glides { 0.8 * (60.0 - 67.0) } else { 0.0 };
        for semitones in glide_left(&format!("voices={voices}, {mode}"), events, 67.0, 60.0) {
            assert!(
                (semitones - expected).abs() < 0.1,
                "{voices}, {mode}, {events:?}: {semitones}"
            );
        }
    }
}
