//! The Damper, the follower, the Limiter and the notes' touch, on phrases with rests over a noise floor.

use dashpot::engine::Settings;

use crate::cases::{
    Worst, automate, case, models, phrase, quiet_case, render, resonators, row, with,
};
use crate::host::Audio;
use crate::signals::{
    SECOND, both_peak, db, difference, during, hiss, peak, rms, saw, silence, then,
};

const FLOOR_DB: f64 = -66.0;

fn keyed(model: &str, changes: &str) -> Settings {
    case(model, &format!("cutoff=C4, key_track=100, masses=16, resonance=70, {changes}"))
}

/// A second each of a loud note, a rest, a soft note, a rest and the loud note again, over a floor.
fn loud_soft_loud(loud_db: f64) -> Audio {
    let parts = [loud_db, f64::MIN, loud_db - 24.0, f64::MIN, loud_db]
        .map(|level_db| difference(&saw(SECOND, 110.0, level_db), &hiss(SECOND, FLOOR_DB, 1)));
    parts.iter().fold(silence(0), |all, part| then(&all, part))
}

#[test]
fn a_damped_ring_falls_by_the_dampers_law_to_silence() {
    let mut worst = Worst::default();
    let notes = phrase(&[(48, 127, 0.0, 0.25)]);
    for model in resonators() {
        for (changes, input) in [
            ("hammer=100, voices=1", silence(SECOND)),
            ("hammer=100, voices=4, stereo=dual", hiss(SECOND, FLOOR_DB, 1)),
            ("voices=4", hiss(SECOND, -18.0, 1)),
        ] {
            let output = automate(&keyed(model, &format!("damper=100, {changes}")), &input, &notes);
            let held = peak(during(&output, 0.0, 0.25));
            // 60 dB in 50 ms. The input takes a few milliseconds to close.
            for after_s in [0.025, 0.05, 0.1] {
                let left_db = db(peak(during(&output, 0.25 + after_s, 1.0)) / held);
                let what = format_args!("{model}, {changes}, after {after_s} s");
                worst.at_most(left_db + 1200.0 * after_s, 1.0, what);
            }
            assert_eq!(peak(during(&output, 0.5, 1.0)), 0.0, "{model}, {changes}");
        }
    }
    worst.finish();
}

#[test]
fn a_key_that_is_pressed_again_brings_nothing_back_from_under_the_damper() {
    let mut worst = Worst::default();
    let input = then(&hiss(SECOND / 5, -18.0, 1), &silence(SECOND));
    for model in resonators() {
        for voices in [1, 4] {
            let settings = keyed(model, &format!("damper=100, voices={voices}"));
            let notes = phrase(&[(48, 127, 0.0, 0.25), (48, 127, 0.325, 1.0)]);
            let output = automate(&settings, &input, &notes);
            let left_db = db(peak(during(&output, 0.325, 1.0)) / both_peak(&output));
            worst.at_most(left_db, -85.0, format_args!("{model}, {voices} voices"));
        }
    }
    worst.finish();
}

#[test]
fn a_note_out_of_silence_has_its_own_level_from_its_first_sample() {
    let mut worst = Worst::default();
    for model in resonators() {
        for (source, voices, floor_db) in
            [("Velocity", 1, f64::MIN), ("Velocity", 4, FLOOR_DB), ("Key", 1, f64::MIN)]
        {
            let route = row(source, "Output", 50.0);
            let changes = format!("hammer=100, damper=100, output=-30, voices={voices}, {route}");
            let input = hiss(SECOND, floor_db, 1);
            for (key, velocity) in [(40, 20), (90, 127)] {
                let [after_soft, after_loud] = [(40, 20), (90, 127)].map(|(first, struck)| {
                    let notes = phrase(&[(first, struck, 0.0, 0.1), (key, velocity, 0.7, 0.99)]);
                    automate(&keyed(model, &changes), &input, &notes)
                });
                for to_s in [0.701, 0.71, 0.8] {
                    let [a, b] = [&after_soft, &after_loud].map(|it| peak(during(it, 0.7, to_s)));
                    let what = format_args!("{model}, {changes}, key {key} until {to_s} s");
                    worst.at_most((db(a) - db(b)).abs(), 0.5, what);
                }
            }
        }
    }
    worst.finish();
}

#[test]
fn so_does_a_note_that_comes_with_a_sound_through_any_model() {
    let mut worst = Worst::default();
    let input = then(&silence(SECOND / 2), &hiss(SECOND / 10, -30.0, 1));
    for model in models() {
        let settings = case(model, &row("Velocity", "Output", 30.0));
        let [after_soft, after_loud] = [20, 127].map(|first| {
            automate(&settings, &input, &phrase(&[(60, first, 0.0, 0.1), (60, 70, 0.5, 0.59)]))
        });
        let change = both_peak(&difference(&after_soft, &after_loud)) / both_peak(&after_soft);
        worst.at_most(db(change), -100.0, model);
    }
    worst.finish();
}

#[test]
fn the_follower_hears_each_note_by_itself_and_hardly_hears_the_floor() {
    let settings = case("RC", &format!("mix=0, output=-12, {}", row("Envelope", "Output", 20.0)));
    let input = loud_soft_loud(-12.0);
    let output = render(&settings, &input);
    let opening_db = |from_s: f64, to_s: f64| {
        12.0 + db(rms(during(&output, from_s, to_s)) / rms(during(&input, from_s, to_s)))
    };
    // Of the 12 dB that the row can give, by the follower's law for a level near the saw's peak.
    let expected_db = |level: f64| 12.0 * 1.25 * level / (level + 0.25);
    assert!((opening_db(0.5, 1.0) - expected_db(0.38)).abs() < 0.5, "{}", opening_db(0.5, 1.0));
    assert!((opening_db(2.5, 3.0) - expected_db(0.024)).abs() < 0.2, "{}", opening_db(2.5, 3.0));
    assert!(opening_db(1.9, 2.0) < 0.15 && opening_db(3.9, 4.0) < 0.06);
    assert!((opening_db(4.0, 4.02) - opening_db(0.0, 0.02)).abs() < 0.02);
}

#[test]
fn the_limiter_forgets_a_loud_note_within_a_rest() {
    let input = loud_soft_loud(-12.0);
    for model in models() {
        let free = quiet_case(model, "cutoff=440, masses=16");
        // The loud notes are 12 dB over full scale, and the soft one 12 dB under.
        let over_db = 12.0 - db(both_peak(&render(&free, &input)));
        let input = input.each_ref().map(|side| {
            side.iter().map(|x| x * 10_f32.powf((over_db - 12.0) as f32 / 20.0)).collect()
        });
        let free = with(free, "output=12");
        let (wild, held) = (render(&free, &input), render(&with(free, "limiter=on"), &input));
        assert!(both_peak(&wild) > 2.0 && both_peak(&held) <= 1.0, "{model}");
        assert!(during(&held, 2.7, 4.0) == during(&wild, 2.7, 4.0), "{model}");
        let change_db = db(rms(during(&held, 4.5, 5.0)) / rms(during(&held, 0.5, 1.0)));
        assert!(change_db.abs() < 1.0, "{model}: {change_db} dB");
    }
}
