//! The fields that the editor keeps in a project, as they were released.

use std::collections::BTreeMap;
use std::sync::Arc;

use egui::vec2;

use super::EditorState;
use super::history::Session;
use super::locks::Locks;
use super::prefs::{Prefs, View};
use crate::analysis::Reading;
use crate::engine::Param;
use crate::instance::Shared;

const FROZEN: &str = include_str!("../../../tests/fixtures/editor-fields-v1.json");

#[test]
fn the_frozen_fields_open_whole_and_are_written_the_same() {
    let frozen: BTreeMap<String, String> = serde_json::from_str(FROZEN).unwrap();
    let shared = Arc::new(Shared::default());
    shared.restore(|param| shared.params.position(param), frozen.clone());
    let state = EditorState::new(shared, Session::default());
    let mut locks = Locks::read("");
    locks.toggle(Param::Cutoff);
    locks.toggle(Param::Mix);
    let expected = Prefs {
        keyboard: None,
        size: vec2(1000.0, 650.0),
        zoom: 1.25,
        chosen_zoom: 1.5,
        view: View::Warping,
        compare: true,
        spectra: false,
        overlay: Some(Reading::GroupDelayS),
        range_db: Some(48.0),
        equations: true,
        locks,
    };
    assert_eq!(state.prefs, expected);

    let mut other = EditorState::new(Arc::default(), Session::default());
    other.edits.name_preset(&state.edits.preset());
    other.edits.set_circuit_path(state.edits.circuit_path());
    let fields = &mut other.edits.shared.extras().fields;
    state.prefs.write(fields);
    assert_eq!(*fields, frozen);
}
