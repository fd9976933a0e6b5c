//! The ADSR, Steps and Random, the LFO's restart and rate, and the follower's band.

use std::f64::consts::TAU;

use dashpot::engine::{ModRoute, Param, Settings};

use crate::cases::{
    Worst, case, in_both, phrase, pitch, row, state_bytes, state_json, struck, with,
};
use crate::host::Event::{self, Midi};
use crate::host::{Audio, Host, OFFLINE, Setup};
use crate::signals::{
    SECOND, both, both_peak, cents, db, difference, during, hiss, noise, peak, ring, silence,
};
use crate::vst3::Vst3;

/// With Mix at 0 the output is the input times Output, so a source's level can be read off each sample.
fn gauge(source: &str, changes: &str) -> Settings {
    case("RC", &format!("mix=0, {}, {changes}", row(source, "Output", 10.0)))
}

/// A tenth of Output's travel is 6 dB.
fn levels([left, _]: &Audio, input: &Audio) -> Vec<f64> {
    left.iter().zip(&input[0]).map(|(&out, &input)| db(f64::from(out / input)) / 6.0).collect()
}

fn steady(len: usize) -> Audio {
    both(len, |_| 0.25)
}

/// The source on every sample, which must be the same in CLAP and in VST3.
fn played(settings: &Settings, len: usize, events: &[(usize, Event)]) -> Vec<f64> {
    let [clap, vst3] = in_both(settings, &steady(len), events);
    assert!(both_peak(&difference(&clap, &vst3)) < 1e-6);
    levels(&clap, &steady(len))
}

#[track_caller]
fn assert_levels(levels: &[f64], expected: &[(f64, f64)]) {
    for &(time_s, level) in expected {
        let found = levels[(time_s * SECOND as f64) as usize];
        assert!((found - level).abs() < 0.002, "at {time_s} s it is {found}, not {level}");
    }
}

const SHAPE: &str = "adsr_attack=100ms, adsr_decay=200ms, adsr_sustain=40, adsr_release=300ms";

/// What is left of a decay or a release halfway through its time.
fn halfway() -> f64 {
    1.01 / 101_f64.sqrt() - 0.01
}

#[test]
fn a_note_plays_the_adsr_in_its_stated_times() {
    let levels = played(&gauge("ADSR", SHAPE), 2 * SECOND, &phrase(&[(60, 30, 0.5, 1.0)]));
    let (decaying, released) = (0.4 + 0.6 * halfway(), 0.4 * halfway());
    assert_levels(&levels, &[(0.499, 0.0), (0.55, 0.5), (0.6, 1.0), (0.7, decaying), (0.8, 0.4)]);
    assert_levels(&levels, &[(1.0, 0.4), (1.15, released), (1.3, 0.0), (1.9, 0.0)]);
}

#[test]
fn each_note_starts_it_from_where_it_is_and_the_last_key_or_the_pedal_releases_it() {
    let mut events = phrase(&[(60, 90, 0.0, 0.6), (64, 90, 0.5, 1.0)]);
    events
        .extend([(9 * SECOND / 10, Midi([0xb0, 64, 127])), (3 * SECOND / 2, Midi([0xb0, 64, 0]))]);
    events.sort_by_key(|event| event.0);
    let levels = played(&gauge("ADSR", SHAPE), 2 * SECOND, &events);
    assert_levels(
        &levels,
        &[(0.5, 0.4), (0.53, 0.7), (0.56, 1.0), (0.9, 0.4), (1.5, 0.4), (1.8, 0.0)],
    );
    assert!(levels.windows(2).all(|two| (two[1] - two[0]).abs() < 0.001));
}

/// The pitch in semitones over this key, a tenth of a second from this time on.
fn semitones_over(audio: &Audio, key: f64, guess: f64, time_s: f64) -> f64 {
    cents(ring(during(audio, time_s, time_s + 0.11), pitch(key + guess), 4800, 40).0 / pitch(key))
        / 100.0
}

/// One semitone, as a per cent of Cutoff's travel.
const SEMITONE: f64 = 100.0 / (12.0 * 9.965_784_3);

#[test]
fn each_voice_has_an_adsr_of_its_own_and_its_own_velocity_shapes_that() {
    let bend = format!("{}, {SHAPE}, adsr_sustain=0", row("ADSR", "Cutoff", 2.0 * SEMITONE));
    let held = "mod_2_source=Velocity, mod_2_target=ADSR Sustain, mod_2_amount=100";
    let notes = phrase(&[(60, 127, 0.0, 2.0), (67, 64, 0.5, 1.0)]);
    let audio = Host::playing(&struck(&format!("{bend}, {held}")), OFFLINE)
        .render(&silence(2 * SECOND), &notes);
    let soft = 2.0 * 64.0 / 127.0;
    for (key, time_s, expected) in
        [(60.0, 0.55, 2.0), (60.0, 1.5, 2.0), (67.0, 0.85, soft), (67.0, 1.5, 0.0)]
    {
        let found = semitones_over(&audio, key, expected, time_s);
        assert!((found - expected).abs() < 0.01, "{key} at {time_s} s: {found}");
    }
}

#[test]
fn each_voice_has_a_slide_of_its_own_by_controller_and_by_note_expression() {
    let settings = struck(&row("Slide", "Cutoff", 2.0 * SEMITONE));
    let by_channel =
        [(0, Midi([0xb1, 74, 127])), (0, Midi([0x91, 60, 99])), (0, Midi([0x92, 67, 99]))];
    let by_note = [(0, Event::Note(60)), (0, Event::Note(67)), (500, Event::Brighten(60, 1.0))];
    for events in [by_channel, by_note] {
        for audio in in_both(&settings, &silence(SECOND), &events) {
            assert!((semitones_over(&audio, 60.0, 2.0, 0.5) - 2.0).abs() < 0.01, "{events:?}");
            assert!(semitones_over(&audio, 67.0, 0.0, 0.5).abs() < 0.01, "{events:?}");
        }
    }
}

#[test]
fn breath_and_expression_run_straight_and_a_reset_leaves_expression_at_its_top() {
    for (source, number, at_rest) in [("Breath", 2, 0.0), ("Expression", 11, 1.0)] {
        let events = [
            (4800, Midi([0xb3, number, 32])),
            (9600, Midi([0xb0, number, 96])),
            (14_400, Midi([0xb0, 121, 0])),
        ];
        let levels = played(&gauge(source, ""), 19_200, &events);
        assert_levels(
            &levels,
            &[(0.0, at_rest), (0.19, 32.0 / 127.0), (0.29, 96.0 / 127.0), (0.39, at_rest)],
        );
    }
}

/// The samples at which a source starts to rise.
fn onsets(levels: &[f64]) -> Vec<usize> {
    let rises = |n: usize| levels[n] > levels[n - 1] + 1e-4;
    (2..levels.len()).filter(|&n| rises(n) && !rises(n - 1)).collect()
}

fn hits_in(sidechain: &Audio, changes: &str) -> Vec<usize> {
    let settings = gauge("ADSR", &format!("adsr_trigger=Sidechain, adsr_decay=50ms, {changes}"));
    let mut host = Host::playing(&settings, OFFLINE);
    host.player().sidechain = sidechain.to_vec();
    let input = steady(sidechain[0].len());
    onsets(&levels(&host.render(&input, &[]), &input))
}

/// Notes of this pitch and decay that start at these samples, over a floor at -60 dBFS. Each ends the last.
fn plucks(len: usize, hz: f64, decay_s: f64, starts: &[(usize, f64)]) -> Audio {
    let [floor, _] = hiss(len, -60.0, 1);
    both(len, |n| {
        let sound = starts.iter().rfind(|start| start.0 <= n).map_or(0.0, |&(start, level)| {
            let age_s = (n - start) as f64 / SECOND as f64;
            level * (-age_s / decay_s).exp() * (TAU * hz * age_s).sin()
        });
        sound + f64::from(floor[n])
    })
}

#[test]
fn every_hit_over_the_threshold_starts_the_adsr_once_through_a_minute_of_music() {
    // Eighths and sixteenths, loud and soft, with ghost notes and with rests of several seconds.
    let bar = [(0, 0.8), (2, 0.3), (4, 0.8), (5, 0.6), (8, 0.15), (12, 0.02), (14, 0.5)];
    let bars = (0..30).filter(|bar| bar % 8 < 6);
    let starts = Vec::from_iter(
        bars.flat_map(|n| bar.map(|(step, level)| (100 + 6000 * (16 * n + step), level))),
    );
    for (hz, decay_s) in [(55.0, 0.09), (31.0, 0.06), (200.0, 0.05), (4000.0, 0.02)] {
        let found = hits_in(&plucks(60 * SECOND, hz, decay_s, &starts), "");
        let loud = Vec::from_iter(starts.iter().filter(|start| start.1 > 0.1).map(|start| start.0));
        assert_eq!(found.len(), loud.len(), "{hz} Hz");
        // A hit is heard within its first quarter of a cycle.
        let late = |(found, start): (&usize, &usize)| {
            !(0.0..=12_000.0 / hz).contains(&(*found as f64 - *start as f64))
        };
        assert!(!found.iter().zip(&loud).any(late), "{hz} Hz");
    }
}

#[test]
fn a_kick_whose_body_comes_after_its_click_is_one_hit_and_a_roll_is_many() {
    assert_eq!(hits_in(&plucks(SECOND, 200.0, 0.01, &[(100, 0.4), (2300, 0.8)]), "").len(), 1);
    let roll = Vec::from_iter((0..12).map(|stroke| (100 + 3600 * stroke, 0.5)));
    assert_eq!(hits_in(&plucks(SECOND, 200.0, 0.02, &roll), "").len(), 12);
}

#[test]
fn a_held_sound_is_one_hit_and_the_threshold_decides_what_counts() {
    for sound in [plucks(5 * SECOND, 31.0, 1e9, &[(100, 0.5)]), hiss(5 * SECOND, -18.0, 2)] {
        let sound = sound.map(|side| [&[0.0; 50], &side[50..]].concat());
        assert_eq!(hits_in(&sound, "").len(), 1);
        assert_eq!(hits_in(&sound, "adsr_threshold=-3").len(), 0);
    }
}

#[test]
fn a_hit_in_the_track_holds_the_sustain_while_it_lasts_and_a_short_one_gets_its_whole_attack() {
    let input = both(3 * SECOND, |n| match n {
        24_000..48_000 | 96_000..96_048 => 0.07,
        _ => 0.001,
    });
    let settings = gauge("ADSR", &format!("adsr_trigger=Input, {SHAPE}"));
    let levels = levels(
        &Host::playing(&settings, OFFLINE).render(&input, &phrase(&[(60, 99, 0.1, 0.2)])),
        &input,
    );
    assert_levels(
        &levels,
        &[(0.15, 0.0), (0.55, 0.5), (0.99, 0.4), (1.5, 0.0), (2.1, 1.0), (2.5, 0.0)],
    );
}

fn with_steps(settings: &Settings, steps: &str) -> Vec<u8> {
    let mut host = Host::new();
    host.set_all(settings);
    let mut json = state_json(&host.save());
    json["fields"]["steps"] = steps.into();
    state_bytes(&json)
}

fn stepping(changes: &str, steps: &str) -> Host {
    let mut host = Host::new();
    assert!(host.load(&with_steps(&gauge("Steps", changes), steps)));
    host.activate(OFFLINE);
    host
}

const PATTERN: [f64; 5] = [0.0, 1.0, -0.5, 0.25, -1.0];

#[test]
fn steps_follow_the_song_through_a_loop_and_a_change_of_tempo() {
    let mut host = stepping("", "0, 100, -50, 25, -100");
    let mut check = |tempo_bpm: f64, from_beats: f64, jump_beats: Option<f64>| {
        host.player().song = Some((tempo_bpm, from_beats));
        let jump = Vec::from_iter(jump_beats.map(|beats| (30_001, Event::Jump(beats))));
        let levels = levels(&host.render(&steady(2 * SECOND), &jump), &steady(2 * SECOND));
        let mut checked = 0;
        for (n, level) in levels.into_iter().enumerate() {
            let (since, start) =
                jump_beats.filter(|_| n > 30_000).map_or((n, from_beats), |to| (n - 30_001, to));
            let position = 4.0 * (start + since as f64 / SECOND as f64 * tempo_bpm / 60.0);
            // An edge is rounded, and has settled after 15 ms.
            if since > 720 && position.rem_euclid(1.0) > 0.001 * tempo_bpm {
                let expected = PATTERN[position.floor().rem_euclid(5.0) as usize];
                assert!((level - expected).abs() < 1e-3, "{tempo_bpm}, {n}: {level}");
                checked += 1;
            }
        }
        assert!(checked > SECOND);
    };
    check(120.0, -1.0, None);
    check(87.3, 3.0, Some(0.5));
    check(174.0, 10_001.37, Some(9_992.0));
}

#[test]
fn steps_run_on_with_no_song_and_smooth_slides_to_the_next_in_both_formats() {
    let state = with_steps(&gauge("Steps", "steps_division=1/4, steps_smooth=50"), "-100, 100, 0");
    let (mut clap, mut vst3) = (Host::new(), Vst3::new());
    assert!(clap.load(&state) && vst3.load(&state[8..]));
    clap.activate(OFFLINE);
    vst3.activate(OFFLINE);
    let input = steady(2 * SECOND);
    for output in [clap.render(&input, &[]), vst3.render(&input, &[])] {
        // The rounding of the edges delays it by 2 ms.
        let expected =
            [(0.25, -1.0), (0.377, 0.0), (0.51, 1.0), (0.877, 0.5), (1.1, 0.0), (1.6, -1.0)];
        assert_levels(&levels(&output, &input), &expected);
    }
}

#[test]
fn a_project_keeps_its_steps_and_is_of_version_5_only_with_something_new() {
    let saved = state_json(&stepping("", "12.34, -100").save());
    assert_eq!([&saved["fields"]["steps"], &saved["fields"]["version"]], ["12.34, -100", "5"]);
    for (changes, version) in [
        (row("LFO", "LFO Amount", 10.0), "4"),
        (row("LFO", "LFO Rate", 10.0), "5"),
        (row("Off", "Wet Level", 0.0), "5"),
        (row("Slide", "Cutoff", 0.0), "5"),
    ] {
        let mut host = Host::new();
        host.set_all(&with(Settings::default(), &changes));
        let fields = &state_json(&host.save())["fields"];
        assert!(fields["version"] == version && fields["steps"].is_null(), "{changes}");
    }
}

#[test]
fn random_is_even_and_depends_on_a_notes_place_in_the_song_and_not_on_where_playing_began() {
    const APART: usize = 6000;
    let draws = |first: usize, song: Option<(f64, f64)>| {
        let notes = Vec::from_iter((0..200 - first).map(|n| (n * APART, Event::Note(60))));
        let (mut host, input) =
            (Host::playing(&gauge("Random", ""), OFFLINE), steady(notes.len() * APART));
        host.player().song = song;
        Vec::from_iter(
            levels(&host.render(&input, &notes), &input).chunks(APART).map(|note| note[APART - 1]),
        )
    };
    let (whole, stopped) = (draws(0, Some((120.0, 0.0))), draws(0, None));
    assert_eq!(draws(120, Some((120.0, 30.0))), whole[120..]);
    assert_eq!(draws(0, None), stopped);
    for draws in [whole, stopped] {
        for quarter in [-1.0, -0.5, 0.0, 0.5] {
            let count =
                draws.iter().filter(|draw| (quarter..quarter + 0.5).contains(*draw)).count();
            assert!((32..=68).contains(&count), "{count} from {quarter}");
        }
    }
}

#[test]
fn each_note_of_a_chord_keeps_a_random_of_its_own() {
    let notes = phrase(&[(60, 99, 0.0, 2.0), (67, 99, 0.0, 2.0), (76, 99, 0.8, 2.0)]);
    let settings = struck(&row("Random", "Cutoff", 0.3 * SEMITONE));
    let audio = Host::playing(&settings, OFFLINE).render(&silence(2 * SECOND), &notes);
    let [early, late] =
        [0.5, 1.5].map(|time_s| [60.0, 67.0].map(|key| semitones_over(&audio, key, 0.0, time_s)));
    assert!(
        (early[0] - early[1]).abs() > 0.02 && early.iter().all(|it| it.abs() <= 0.3),
        "{early:?}"
    );
    assert!((0..2).all(|voice| (early[voice] - late[voice]).abs() < 0.002), "{early:?}, {late:?}");
}

#[test]
fn a_note_restarts_the_lfo_only_with_retrigger_and_then_in_sync_too() {
    for (changes, level) in [
        ("lfo_rate=2", -0.2),
        ("lfo_rate=2, lfo_retrigger=on", -0.6),
        ("lfo_sync=on, lfo_retrigger=on", -0.6),
    ] {
        let mut host =
            Host::playing(&gauge("LFO", &format!("lfo_shape=saw-up, {changes}")), OFFLINE);
        host.player().song = Some((120.0, 0.0));
        let output = host.render(&steady(SECOND), &[(28_800, Event::Note(60))]);
        assert_levels(&levels(&output, &steady(SECOND)), &[(0.702, level)]);
    }
}

/// The test of every target on every model is too short to hear these.
#[test]
fn a_route_turns_each_control_of_a_source_as_its_knob_would() {
    let routes = "lfo_amount=1, lfo_rate=5, env_amount=2, env_low_cut=100, env_high_cut=3k, \
        adsr_trigger=Input, adsr_attack=20ms, adsr_decay=100ms, adsr_sustain=50, adsr_threshold=-10, \
        mod_7_source=ADSR, mod_7_amount=20, mod_8_source=Steps, mod_8_amount=10, steps_smooth=50";
    let (rest, [loud, _]) = (case("Mass-Spring", routes), noise(SECOND, 0.2, 1));
    let input = both(SECOND, |n| f64::from(loud[n]) * [3.0, 0.01, 1.0][3 * n / SECOND]);
    let play = |settings: &Settings| Host::playing(settings, OFFLINE).render(&input, &[]);
    let (mut worst, still) = (Worst::default(), play(&rest));
    for &target in Param::MOD_TARGETS.iter().filter(|&&it| rest.why_idle(it).is_none()) {
        let mut turned = rest;
        let travel = if target.position_of(rest.get(target)) < 0.25 { 0.25 } else { -0.25 };
        turned.set(target, target.value_at(target.position_of(rest.get(target)) + travel));
        let (expected, found) =
            (play(&turned), play(&with(rest, &row("Expression", target.name(), 100.0 * travel))));
        assert!(expected != still, "{target:?}");
        worst.at_most(
            db(both_peak(&difference(&found, &expected)) / both_peak(&expected)),
            -70.0,
            target.name(),
        );
    }
    worst.finish();
}

#[test]
fn the_lfo_speeds_up_as_its_rate_is_modulated() {
    // The rate's knob spans a factor of 4,000, so this doubles it.
    let doubling = format!(
        "mod_2_source=Mod Wheel, mod_2_target=LFO Rate, mod_2_amount={}",
        100.0 / 4000_f64.log2()
    );
    let levels = played(
        &gauge("LFO", &format!("lfo_rate=5, {doubling}")),
        4 * SECOND,
        &[(2 * SECOND, Midi([0xb0, 1, 127]))],
    );
    let cycles = |from: usize| onsets(&levels[from..from + SECOND]).len();
    assert_eq!([cycles(SECOND / 2), cycles(5 * SECOND / 2)], [5, 10]);
}

#[test]
fn the_follower_hears_its_band_at_12_db_an_octave_at_any_rate() {
    for (changes, hz, expected_db) in [
        ("env_low_cut=1k", 1000.0, -3.01),
        ("env_low_cut=1k", 125.0, -36.1),
        ("env_high_cut=200", 200.0, -3.01),
        ("env_high_cut=200", 800.0, -24.1),
        ("env_low_cut=100, env_high_cut=4k", 630.0, 0.0),
    ] {
        for rate_hz in [44_100.0, 192_000.0] {
            let [tone, _] = both(rate_hz as usize, |n| {
                let time_s = n as f64 / rate_hz;
                0.5 * (10.0 * time_s).min(1.0) * (TAU * hz * time_s).sin()
            });
            let level = |changes: &str| {
                let times = "env_source=Sidechain, env_attack=0.5ms, env_release=5s";
                let mut host = Host::playing(
                    &gauge("Envelope", &format!("{times}, {changes}")),
                    Setup { rate_hz, ..OFFLINE },
                );
                host.player().sidechain = vec![tone.clone()];
                let bent = *levels(&host.render(&steady(tone.len()), &[]), &steady(tone.len()))
                    .last()
                    .unwrap();
                // This undoes the follower's law, `1.25·level/(level + 0.25)`.
                0.25 * bent / (1.25 - bent)
            };
            let found_db = db(level(changes) / level(""));
            assert!((found_db - expected_db).abs() < 0.15, "{changes} at {hz} Hz: {found_db}");
        }
    }
}

#[test]
fn all_eight_routes_add_up() {
    let mut settings = case("RC", "mix=0");
    for (number, route) in (1..).zip(ModRoute::EVERY) {
        settings = with(
            settings,
            &format!("{}=Velocity, {}=Output", route.source().id(), route.target().id()),
        );
        settings.set(route.amount(), -0.01 * f64::from(number));
    }
    let [left, _] = Host::playing(&settings, OFFLINE).render(&steady(100), &[]);
    assert!((db(peak(&left) / 0.25) + 0.36 * 60.0).abs() < 0.001);
}
