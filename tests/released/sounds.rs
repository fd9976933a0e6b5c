//! Stored presets, projects and scripts still give what they did.

use dashpot::formats::preset::{self, Listing, factory_patches};
use serde_json::Value;

use crate::digest::{Take, change_db};
use crate::fixtures::{COMMANDS, Fixture, PRESETS, STATES, numbers, text};
use crate::{commands, performance};

/// One way to play each row of a fixture, and the key under which the row keeps the digest.
pub struct Series {
    pub fixture: Fixture,
    pub key: &'static str,
    pub play: fn(&Value) -> Take,
}

pub const SERIES: [Series; 6] = [
    Series { fixture: PRESETS[0], key: "digest", play: performance::of_preset },
    Series { fixture: PRESETS[1], key: "digest", play: performance::of_preset },
    Series { fixture: PRESETS[1], key: "notes_digest", play: performance::of_preset_with_notes },
    Series { fixture: STATES[0], key: "digest", play: performance::of_state },
    Series { fixture: STATES[1], key: "digest", play: performance::of_state },
    Series { fixture: COMMANDS, key: "digest", play: commands::of_script },
];

impl Series {
    /// A line that says how far this take is from the row's, as an error if that is too far.
    pub fn compare(&self, row: &Value, take: &Take) -> Result<String, String> {
        let (change_db, kind) = (change_db(&numbers(row, self.key), &take.digest), take.kind);
        let (file, name) = (self.fixture.0, text(row, "name"));
        let line = format!("{file}, {}, {name} ({kind:?}): {change_db:.1} dB", self.key);
        if change_db <= kind.limit_db() { Ok(line) } else { Err(line) }
    }
}

fn assert_unchanged(all: &[Series]) {
    let mut changed = Vec::new();
    for series in all {
        for row in series.fixture.read() {
            match series.compare(&row, &(series.play)(&row)) {
                Ok(line) => println!("{line}"),
                Err(line) => changed.push(line),
            }
        }
    }
    assert!(changed.is_empty(), "these have changed:\n{}", changed.join("\n"));
}

#[test]
fn the_released_presets_sound_as_they_did() {
    assert_unchanged(&SERIES[..3]);
}

#[test]
fn stored_states_of_every_model_sound_as_they_did() {
    assert_unchanged(&SERIES[3..5]);
}

#[test]
fn scripts_get_what_they_did_from_circuits_recordings_and_flags() {
    assert_unchanged(&SERIES[5..]);
}

#[test]
fn the_factory_presets_keep_their_names() {
    for row in PRESETS[0].read() {
        let name = text(&row, "name");
        assert_eq!(preset::find(name, &Listing::default()).expect(name).name, name);
    }
    for row in PRESETS[1].read() {
        let name = text(&row, "name");
        assert!(factory_patches().iter().any(|patch| patch.name == name), "{name}");
        // `find` knows only those that a `Preset` can hold, and must go on knowing them.
        let is_found = preset::find(name, &Listing::default()).is_some();
        assert!(is_found || row["is_plain"] == false, "{name}");
    }
}
