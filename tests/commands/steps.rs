//! `render --steps`.

use crate::{Desk, RATE_HZ};

/// The output is the input, 6 dB up or down at the steps' ends.
const GATE: &str =
    "--set mix=0 --tail 0 --set mod_1_source=steps --set mod_1_target=output --set mod_1_amount=10";

/// In decibels, at the end of each sixteenth note at 120 beats a minute.
fn levels_db((output, warnings): (Vec<f32>, String)) -> Vec<f32> {
    assert_eq!(warnings, "");
    let level_db = |step: &[f32]| (200.0 * (step[step.len() - 1] / 0.25).log10()).round() / 10.0;
    output.chunks(RATE_HZ / 8).map(level_db).collect()
}

#[test]
fn the_steps_play_at_the_tempo_and_overrule_a_presets() {
    let desk = Desk::new();
    desk.put_wav("in.wav", 1, &[0.25; RATE_HZ / 2]);
    assert_eq!(
        levels_db(desk.render(&format!("{GATE} --steps -50,100%,0"))),
        [-3.0, 6.0, 0.0, -3.0]
    );
    assert_eq!(
        levels_db(desk.render(&format!("{GATE} --steps 0,100, --tempo 60"))),
        [0.0, 0.0, 6.0, 6.0]
    );
    desk.put(
        "mine.toml",
        "version = 5\n[settings]\nmod_1_source = 'Steps'\n[steps]\npercent = [100, '-25 %']",
    );
    assert_eq!(
        levels_db(desk.render(&format!("{GATE} --preset mine.toml"))),
        [6.0, -1.5, 6.0, -1.5]
    );
    assert_eq!(levels_db(desk.render(&format!("{GATE} --preset mine.toml --steps 50"))), [3.0; 4]);
}

#[test]
fn wrong_steps_are_refused_by_their_number() {
    let desk = Desk::new();
    desk.put_wav("in.wav", 1, &[0.25; 100]);
    for (steps, cause) in [
        ("0,101".into(), "--steps: step 2: \"101\" is not a value from -100 to +100 %"),
        ("0,,5".into(), "step 2"),
        ("nan".into(), "step 1"),
        ("0,".repeat(33), "1 to 32 steps, not 33"),
    ] {
        desk.refuses(&format!("render in.wav out.wav --steps {steps}"), cause);
    }
    let spaced = "5 %, 0 50".parse::<dashpot::engine::Steps>().unwrap_err();
    assert_eq!(spaced.to_string(), "step 2: \"0 50\" has several numbers; put commas between them");
    for (table, cause) in
        [("[]", "1 to 32 steps, not 0"), ("[5, nan]", "step 2"), ("[true]", "step 1")]
    {
        desk.put("mine.toml", format!("version = 5\n[steps]\npercent = {table}"));
        desk.refuses("render in.wav out.wav --preset mine.toml", cause);
    }
}

#[test]
fn it_warns_of_steps_that_nothing_follows_and_of_an_adsr_that_nothing_starts() {
    let desk = Desk::new();
    desk.put_wav("in.wav", 1, &[0.25; 100]);
    let adsr = "--set mod_8_source=adsr --set mod_8_amount=30";
    for (options, advice) in [
        ("--steps 0,100".into(), "--steps does nothing here. No route follows Steps."),
        (adsr.into(), "nothing starts the ADSR"),
        (
            format!("{adsr} --set adsr_trigger=sidechain"),
            "the ADSR hears silence; add --sidechain FILE",
        ),
        ("--sidechain in.wav --set adsr_trigger=sidechain".into(), "nothing follows the ADSR"),
    ] {
        let warnings = desk.render(&options).1;
        assert!(warnings.contains(advice), "{options}: {warnings}");
    }
    assert_eq!(
        desk.render(&format!("{adsr} --set adsr_trigger=sidechain --sidechain in.wav")).1,
        ""
    );
}
