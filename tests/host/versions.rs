//! Every version of a project and of a preset has its frozen example, and loses nothing of it.

use std::fs;

use dashpot::formats::preset::{Patch, VERSION};
use serde_json::Value;

use crate::cases::{state_bytes, state_json};
use crate::host::Host;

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
