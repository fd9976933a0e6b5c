//! What differs in the instrument's editor.

use dashpot::editor::DEFAULT_SIZE;
use dashpot::engine::Param;
use dashpot::formats::preset::{Folder, Role};
use egui_kittest::Harness;

use crate::rig::Rig;

pub fn instrument() -> Rig {
    Rig::build_as(Role::Instrument, Harness::builder().with_size(DEFAULT_SIZE))
}

/// The peak of a new note's first half second.
fn note_peak(rig: &mut Rig) -> f32 {
    rig.is_offline = true;
    rig.send(dashpot::engine::NoteEvent::AllSoundOff);
    (0..12).for_each(|_| _ = rig.play_frame());
    rig.hold_note(60);
    (0..30).map(|_| rig.play_frame()).fold(0.0, f32::max)
}

#[test]
fn it_offers_the_resonators_and_each_plays_whatever_came_before() {
    let mut rig = instrument();
    rig.click(&["Model"]);
    let offered =
        Vec::from_iter(Param::Model.choices().iter().copied().filter(|model| rig.has(model)));
    assert_eq!(offered, ["String", "Bar", "Membrane", "Plate", "Custom", "Waveguide", "Recorded"]);
    for model in offered {
        for before in ["", "hammer=0", "model=Ladder, key_track=0, cutoff=5k, mix=0"] {
            let mut rig = instrument();
            rig.automate(before);
            assert_eq!(rig.says("Notes cannot play this sound"), !before.is_empty());
            rig.click(&["Model", model]);
            assert_eq!([Param::Model, Param::KeyTrack].map(|it| rig.text(it)), [model, "100.0 %"]);
            assert!((rig.get(Param::Cutoff) - 261.63).abs() < 0.01, "{model} after {before}");
            assert!(note_peak(&mut rig) > 0.05, "{model} after {before}");
        }
    }
}

#[test]
fn the_wheel_over_the_model_skips_the_filters() {
    let mut rig = instrument();
    for notches in [1.0; 3].into_iter().chain([-1.0; 9]) {
        rig.wheel(rig.centre("Model"), notches);
        assert_eq!(rig.shared.params.settings().why_idle(Param::Hammer), None);
    }
    assert_eq!(rig.text(Param::Model), "Recorded");
}

#[test]
fn its_browser_holds_what_keys_can_play_and_says_where_the_rest_is() {
    let mut rig = instrument();
    rig.automate("hammer=0");
    let silent = dashpot::formats::preset::Preset::capture(
        "Silent",
        &rig.shared.params.knobs(),
        &Default::default(),
    );
    Folder::at(rig.folder.path()).save(&silent).unwrap();
    rig.click(&["Presets"]);
    assert!(
        rig.has("Marimba") && rig.has("Clavinet") && !rig.has("Chord Comb") && !rig.has("Silent")
    );
    rig.assert_says("filter a track");
    rig.click(&["Marimba"]);
    assert!(note_peak(&mut rig) > 0.05);
    rig.click(&["Initial sound"]);
    assert_eq!(rig.shared.params.knobs(), instrument().shared.params.knobs());

    rig.click(&["Make default"]);
    let has_default =
        |role| Folder::at(rig.folder.path()).for_role(role).load_default().unwrap().is_some();
    assert_eq!(Role::ALL.map(has_default), [false, true]);
}

#[test]
fn a_double_click_goes_back_to_the_first_sound() {
    let mut rig = instrument();
    rig.automate("key_track=30");
    rig.double_click("Key Track");
    assert_eq!(rig.get(Param::KeyTrack), 1.0);
}

#[test]
fn it_puts_away_what_needs_an_input() {
    for (rig, has_input) in [(Rig::open(), true), (instrument(), false)] {
        assert_eq!(
            ["Envelope source", "Auto Level", "Source"].map(|it| rig.has(it)),
            [has_input; 3]
        );
    }
}
