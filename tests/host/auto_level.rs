//! Auto Level on music: rests, a noise floor, soft and loud notes, and the hammer.

use dashpot::engine::Settings;
use dashpot::formats::preset::factory;

use crate::cases::{Worst, automate, case, models, phrase, render, resonators, with};
use crate::host::Audio;
use crate::signals::{SECOND, db, during, hiss, peak, rms, saw, silence, then};

fn preset(name: &str) -> Settings {
    with(factory().iter().find(|preset| preset.name == name).unwrap().settings, "limiter=off")
}

fn keyed(model: &str, changes: &str) -> Settings {
    case(model, &format!("cutoff=C4, key_track=100, masses=16, auto_level=on, {changes}"))
}

/// A saw for three seconds, a rest, and the saw again. It gives the change of its level over the rest.
fn change_over_a_rest_db(settings: &Settings, rest: &Audio) -> f64 {
    let sound = saw(3 * SECOND, 110.0, -18.0);
    let output = render(settings, &then(&then(&sound, rest), &saw(SECOND / 2, 110.0, -18.0)));
    let end_s = output[0].len() as f64 / SECOND as f64;
    db(rms(during(&output, end_s - 0.4, end_s - 0.2)) / rms(during(&output, 2.8, 3.0)))
}

#[test]
fn a_rest_over_a_floor_30_db_down_changes_no_level() {
    let mut worst = Worst::default();
    for model in models() {
        let settings = case(model, "cutoff=300, masses=16, auto_level=on");
        // A ring has to build up again after any rest.
        let in_silence_db = change_over_a_rest_db(&settings, &silence(8 * SECOND));
        for floor_db in [-48.0, -56.0] {
            let change_db = change_over_a_rest_db(&settings, &hiss(8 * SECOND, floor_db, 1));
            worst.at_most(
                (change_db - in_silence_db).abs(),
                0.5,
                format_args!("{model}, {floor_db}"),
            );
        }
    }
    worst.finish();
}

#[test]
fn it_holds_for_a_minute_and_then_takes_the_quiet_for_the_sound() {
    let settings = case("Ladder", "cutoff=300, auto_level=on");
    let after_db =
        |rest_s: usize| change_over_a_rest_db(&settings, &hiss(rest_s * SECOND, -56.0, 1));
    assert!(after_db(8).abs() < 1.0 && after_db(59).abs() < 1.0);

    let input = then(&saw(3 * SECOND, 110.0, -18.0), &hiss(66 * SECOND, -56.0, 1));
    let output = render(&settings, &input);
    assert!(db(rms(during(&output, 68.0, 69.0)) / rms(during(&output, 58.0, 59.0))) > 10.0);
}

#[test]
fn a_note_that_fades_into_the_floor_ends_in_a_rest() {
    let settings = case("Ladder", "cutoff=300, auto_level=on");
    let mut rest = hiss(12 * SECOND, -56.0, 1);
    for (side, note) in rest.iter_mut().zip(saw(12 * SECOND, 110.0, -18.0)) {
        for (n, (sample, note)) in side.iter_mut().zip(note).enumerate() {
            *sample += note * 0.3_f32.powf(n as f32 / SECOND as f32);
        }
    }
    assert!(change_over_a_rest_db(&settings, &rest).abs() < 1.0);
}

#[test]
fn it_holds_while_no_voice_hears_the_input() {
    let (mut worst, input) = (Worst::default(), hiss(10 * SECOND, -18.0, 1));
    let phrases = [&[(60, 100, 0.0, 9.99)][..], &[(60, 100, 0.0, 4.0), (60, 100, 8.0, 9.99)]];
    let all = resonators().flat_map(|model| {
        ["voices=4", "voices=1, damper=60"].map(|it| (format!("{model}, {it}"), keyed(model, it)))
    });
    for (name, settings) in all.chain([("Chord Comb".into(), preset("Chord Comb"))]) {
        let [held, rested] = phrases.map(|notes| automate(&settings, &input, &phrase(notes)));
        for (what, measure) in [("level", rms as fn(&[f32]) -> f64), ("peak", peak)] {
            let [a, b] = [&held, &rested].map(|it| measure(during(it, 8.0, 9.5)));
            worst.at_most(db(b / a).abs(), 1.0, format_args!("{name}, {what}"));
        }
    }
    worst.finish();
}

#[test]
fn it_never_takes_the_hammers_ring_for_the_models_gain() {
    let mut worst = Worst::default();
    let notes = phrase(&[(60, 100, 0.5, 1.4), (67, 40, 1.5, 2.4), (48, 127, 2.5, 3.49)]);
    let all = resonators().flat_map(|model| {
        ["voices=4, damper=70", "voices=1"].map(|it| {
            let settings = keyed(model, &format!("resonance=72, hammer=80, {it}"));
            (format!("{model}, {it}"), settings)
        })
    });
    for (name, settings) in all.chain([("Felt Piano".into(), preset("Felt Piano"))]) {
        let inputs = [silence(7 * SECOND / 2), hiss(7 * SECOND / 2, -66.0, 1)];
        let [alone, over_a_floor] = inputs.map(|input| automate(&settings, &input, &notes));
        // The soft note is soon lost in the floor itself.
        for from_s in [1.0, 1.7, 3.0] {
            let [a, b] = [&alone, &over_a_floor].map(|it| rms(during(it, from_s, from_s + 0.1)));
            worst.at_most(db(b / a).abs(), 1.0, format_args!("{name}, at {from_s} s"));
        }
    }
    worst.finish();
}

#[test]
fn it_leaves_a_soft_note_soft_however_long_it_is_held() {
    let (mut worst, input) = (Worst::default(), hiss(5 * SECOND, -18.0, 1));
    for model in resonators() {
        let [loud, soft] = [127, 32].map(|velocity| {
            let output =
                automate(&keyed(model, "voices=4"), &input, &phrase(&[(60, velocity, 0.0, 9.0)]));
            rms(during(&output, 4.0, 5.0))
        });
        worst.at_most((db(loud / soft) - db(127.0 / 32.0)).abs(), 0.1, model);
    }
    worst.finish();
}

#[test]
fn it_still_holds_down_a_tone_that_builds_up_in_a_struck_string() {
    let settings = keyed("String", "voices=4, continuous=on, resonance=60, hammer=80");
    let input = saw(4 * SECOND, 261.626, -18.0);
    let [on, off] = ["on", "off"].map(|switch| {
        let settings = with(settings, &format!("auto_level={switch}"));
        let output = automate(&settings, &input, &phrase(&[(60, 127, 0.0, 9.0)]));
        db(rms(during(&output, 3.0, 4.0)) / rms(&input[0]))
    });
    assert!(off > 15.0 && on.abs() < 3.0, "{on} and {off} dB");
}
