//! The keys' controls, the hammer, and learning a recording.

use std::f32::consts::TAU;

use dashpot::engine::Param;
use dashpot::formats::audio::{Encoding, Writer};

use crate::checks::assert_near;
use crate::rig::Rig;

/// Opens Recorded's view, with `glass.wav` in the folder.
fn with_recording(sample: impl FnMut(f32) -> f32) -> Rig {
    let mut rig = Rig::open();
    let mut writer =
        Writer::create(rig.folder.path().join("glass.wav"), 48_000, 1, Encoding::Float32).unwrap();
    writer
        .write(&Vec::from_iter((0..48_000_u16).map(|n| f32::from(n) / 48_000.0).map(sample)))
        .unwrap();
    writer.finish().unwrap();
    rig.click(&["Model", "Recorded", "Model view", "Open recording", "glass.wav", "Open"]);
    rig
}

fn glass(time_s: f32) -> f32 {
    0.3 * (-8.0 * time_s).exp() * ((TAU * 700.0 * time_s).sin() + (TAU * 1650.0 * time_s).sin())
}

#[test]
fn a_recording_is_learned_stored_rerooted_and_undone() {
    let mut rig = with_recording(glass);
    rig.assert_says("2 modes leave");
    assert_near(rig.get(Param::Cutoff), 700.0, 0.01);
    assert!(rig.shared.fields()["recording"].contains("glass"));
    rig.enter("Root", "1400");
    assert_near(rig.shared.data.recording().root_hz(), 1400.0, 1e-9);
    assert_near(rig.get(Param::Cutoff), 1400.0, 0.02);
    rig.click(&["Undo", "Undo"]);
    assert_eq!(*rig.shared.data.recording(), Default::default());
}

#[test]
fn silence_is_refused_and_a_poor_fit_is_named() {
    let rig = with_recording(|_| 0.0);
    rig.assert_says("it is silent");
    assert_eq!(*rig.shared.data.recording(), Default::default());
    let mut rng = fastrand::Rng::with_seed(1);
    with_recording(|time_s| glass(time_s) + 0.7 * (-8.0 * time_s).exp() * (rng.f32() - 0.5))
        .assert_says("A poor fit");
}

#[test]
fn a_resonator_from_the_menu_starts_well_in_one_undo_step_and_the_next_keeps_the_knobs() {
    let mut rig = Rig::open();
    let before = rig.shared.params.knobs();
    rig.click(&["Model", "String"]);
    assert_eq!([Param::Continuous, Param::Cutoff].map(|it| rig.text(it)), ["On", "130.8 Hz"]);
    rig.click(&["Model", "Plate"]);
    assert_eq!(rig.text(Param::Cutoff), "130.8 Hz");
    rig.click(&["Undo", "Undo"]);
    assert_eq!(rig.shared.params.knobs(), before);
}

#[test]
fn the_strike_button_throws_the_hammer_and_the_model_view_shows_it() {
    let peaks = ["hardness=0, hammer=100", "hardness=0, hammer=0"].map(|hammer| {
        let mut rig = Rig::open();
        rig.automate(&format!("model=Waveguide, cutoff=220, resonance=60, {hammer}"));
        // A strike from before the sound starts is dropped.
        rig.play_frame();
        rig.click(&["Model view", "Strike once"]);
        let peak = (0..5).map(|_| rig.play_frame()).fold(0.0, f32::max);
        rig.step();
        rig.assert_says("Hammer");
        peak
    });
    assert!(peaks[0] > 0.25 && (peaks[1] / peaks[0] - 0.7).abs() < 0.01, "{peaks:?}");
}

#[test]
fn one_click_makes_a_resonator_play_chords_in_tune() {
    let mut rig = Rig::open();
    rig.click(&["Model", "String", "Key source", "Play in tune"]);
    let texts = [Param::KeyTrack, Param::Cutoff, Param::Voices].map(|param| rig.text(param));
    assert_eq!(texts, ["100.0 %", "261.6 Hz", "8"]);
    assert!(!rig.has("Play in tune"));
}

#[test]
fn another_model_drops_the_last_ones_levels_and_a_filter_keeps_only_a_filters_tone() {
    let mut rig = Rig::open();
    let texts = |rig: &Rig| [Param::Cutoff, Param::Output, Param::AutoLevel].map(|it| rig.text(it));
    rig.automate("cutoff=300, output=9.9");
    rig.click(&["Model", "Ladder"]);
    assert_eq!(texts(&rig), ["300.0 Hz", "0.0 dB", "On"]);
    rig.click(&["Model", "Membrane"]);
    assert_eq!(texts(&rig), ["98.00 Hz", "0.0 dB", "On"]);
    rig.automate("output=-9");
    rig.choose("Output", "Lock against presets");
    rig.wheel(rig.centre("Model"), 8.0);
    assert_eq!(
        (rig.text(Param::Model), texts(&rig)),
        ("Mass-Spring".into(), ["1.000 kHz", "-9.0 dB", "Off"].map(String::from))
    );
}
