//! Every version of a project and of a preset has its frozen example, and loses nothing of it.

use std::fs;

use dashpot::engine::Param;
use dashpot::formats::preset::{Patch, VERSION};
use serde_json::{Value, json};

use crate::cases::{state_bytes, state_json};
use crate::host::{Host, OFFLINE, with};
use crate::signals::{both_peak, noise};
use crate::vst3::Vst3;

fn frozen(name: &str) -> String {
    let path = format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"));
    fs::read_to_string(path).unwrap_or_else(|error| panic!("freeze tests/fixtures/{name}: {error}"))
}

/// A knob's position is kept in single precision, whatever digits it was written with.
fn as_kept(stored: &Value) -> Value {
    stored["f32"].as_f64().map_or_else(|| stored.clone(), |position| (position as f32).into())
}

#[test]
fn every_version_of_the_state_is_saved_again_with_every_value() {
    for version in 1..=VERSION {
        let stored: Value =
            serde_json::from_str(&frozen(&format!("state-v{version}.json"))).unwrap();
        assert_eq!(stored["fields"]["version"], version.to_string());
        let mut host = Host::new();
        assert!(host.load(&state_bytes(&stored)));
        let saved = state_json(&host.save());
        assert_eq!(saved["fields"], stored["fields"]);
        for (id, value) in stored["params"].as_object().unwrap() {
            assert_eq!(as_kept(&saved["params"][id]), as_kept(value), "{id} in version {version}");
        }
    }
}

#[test]
fn every_version_of_a_preset_is_written_again_in_that_version() {
    for version in 1..=VERSION {
        let patch = Patch::from_toml(&frozen(&format!("preset-v{version}.toml"))).unwrap();
        let written = patch.to_toml();
        assert_eq!(written.lines().nth(1).unwrap(), format!("version = {version}"));
        assert_eq!(Patch::from_toml(&written), Ok(patch));
    }
}

#[test]
fn what_version_5_added_opens_as_what_it_meant() {
    let patch = Patch::from_toml(&frozen("preset-v5.toml")).unwrap();
    assert_eq!(Vec::from_iter(patch.steps().unwrap().levels()), [0.0, 1.0, -0.5, 0.1234]);
    let mut host = Host::new();
    assert!(host.load(&state_bytes(&serde_json::from_str(&frozen("state-v5.json")).unwrap())));
    let added = "model=Mouth, input=Left, dc_block=on, wet_polarity=Inverted, vowel=75, lfo_retrigger=on, \
        mod_5_source=Steps, mod_5_target=Vowel, mod_5_amount=-25, mod_8_source=ADSR, mod_8_target=Steps Smooth, \
        mod_8_amount=50, adsr_sustain=25, adsr_trigger=Sidechain, adsr_threshold=-30, steps_division=1/8 T";
    for settings in [patch.settings, host.settings()] {
        assert_eq!(settings, with(settings, added));
    }
}

fn from_a_newer_release() -> Value {
    let mut state = state_json(&Host::new().save());
    state["fields"]["version"] = "9".into();
    state["params"]["model"] = json!({"i32": 20});
    state["params"]["response"] = json!({"i32": 7});
    state["params"]["mod_1_target"] = json!({"i32": 60});
    state["params"]["yet_to_come"] = json!({"f32": 0.75});
    state
}

#[test]
fn a_newer_releases_project_is_saved_as_it_came_in_clap_and_vst3() {
    let (state, mut host, vst3) = (from_a_newer_release(), Host::new(), Vst3::new());
    assert!(host.load(&state_bytes(&state)) && vst3.load(state.to_string().as_bytes()));
    assert_eq!([host.settings(), vst3.settings()].map(|it| it.get(Param::Model)), [1.0; 2]);
    assert_eq!(serde_json::from_slice::<Value>(&vst3.save()).unwrap(), state);

    // Some hosts send every value back once they have read it.
    let read = host.settings();
    host.set_all(&read);
    host.activate(OFFLINE);
    assert!(both_peak(&host.render(&noise(512, 0.1, 1), &[])) > 0.001);
    assert_eq!(state_json(&host.save()), state);
}

#[test]
fn each_unknown_choice_lasts_until_its_own_control_is_set() {
    let (mut state, mut host) = (from_a_newer_release(), Host::new());
    assert!(host.load(&state_bytes(&state)));
    for (change, id, place) in [
        ("model=Ladder", "model", 2),
        ("model=Mass-Spring", "model", 1),
        ("response=Notch", "response", 3),
    ] {
        let changed = with(host.settings(), change);
        host.set_all(&changed);
        state["params"][id] = json!({"i32": place});
        assert_eq!(state_json(&host.save()), state, "{change}");
    }

    let plain = Host::new().save();
    assert!(host.load(&plain));
    assert_eq!(state_json(&host.save()), state_json(&plain));
}
