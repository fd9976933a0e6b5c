//! A bare number is in the unit that is shown.

use dashpot::engine::Param;
use dashpot::formats::preset::{Folder, Preset};
use egui::{Event, Key, Modifiers};

use crate::checks::assert_near;
use crate::drawing::{at, sheet};
use crate::rig::Rig;

#[test]
fn over_a_knob() {
    let mut rig = Rig::open();
    for (param, shown, typed, value) in [
        (Param::EnvAttack, "5 ms", "0.5", 0.0005),
        (Param::EnvAttack, "5 ms", "0.1", 0.0005),
        (Param::EnvAttack, "5 ms", "0.2 s", 0.2),
        (Param::Glide, "20 ms", "2", 0.002),
        (Param::EnvRelease, "150 ms", "2000", 2.0),
        (Param::EnvRelease, "1.5 s", "2", 2.0),
        (Param::Cutoff, "1 kHz", "2,5", 2500.0),
        (Param::Cutoff, "500 Hz", "20", 20.0),
        // These are far out of range in the unit shown.
        (Param::EnvRelease, "1.5 s", "250", 0.25),
        (Param::Cutoff, "1 kHz", "440", 440.0),
    ] {
        rig.automate(&format!("env_amount=1, key_track=100, {}={shown}", param.id()));
        rig.click(&[if param == Param::Glide { "Key source" } else { "Envelope source" }]);
        rig.enter(&format!("{} value", param.name()), typed);
        assert_near(rig.get(param), value, 1e-5 * value);
    }
}

#[test]
fn over_a_part() {
    let mut rig = sheet();
    rig.click_at(at(&rig, 0.5, 0.35));
    for (typed, mass_kg) in
        [("9", 0.009), ("2 kg", 2.0), ("3", 3.0), ("4 g", 0.004), ("5e-3", 0.005)]
    {
        rig.enter("Part value", typed);
        assert_eq!(rig.mechanism().nodes[2].mass_kg, Some(mass_kg), "{typed}");
    }
}

#[test]
fn but_in_a_file_a_time_is_in_seconds_if_that_is_in_range() {
    let preset =
        Preset::from_toml("version = 1\n[settings]\nenv_attack = 0.5\nglide = 250").unwrap();
    assert_eq!(
        [Param::EnvAttack, Param::Glide].map(|param| preset.settings.get(param)),
        [0.5, 0.25]
    );
}

#[test]
fn the_save_dialogs_take_a_name_at_once() {
    let mut rig = sheet();
    for (button, name) in
        [("Save preset", "First"), ("Save preset", "Second"), ("Save network", "Net")]
    {
        rig.click(&[button]);
        rig.harness.event(Event::Text(name.into()));
        rig.press(Modifiers::NONE, Key::Enter);
    }
    let listing = Folder::at(rig.folder.path()).list();
    assert!(listing.find("First").is_some() && listing.find("Second").is_some());
    assert!(rig.folder.path().join("Net.toml").exists());
}
