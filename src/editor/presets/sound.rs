//! Between a preset and the sound that plays.

use std::path::Path;
use std::sync::Arc;

use crate::Result;
use crate::editor::state::EditorState;
use crate::editor::state::gestures::differ;
use crate::editor::state::history::Sound;
use crate::engine::Param;
use crate::formats::preset::{Patch, Preset};

pub fn is_playing(preset: &Patch, state: &EditorState) -> bool {
    let settings = state.edits.knobs();
    let is_same = |&param: &Param| {
        param == Param::Bypass || !differ(param, settings.get(param), preset.settings.get(param))
    };
    let has_network = || match &preset.network {
        Some(network) => *network == *state.edits.network(),
        None => *state.edits.network() == Default::default(),
    };
    let has_netlist = || preset.netlist().cloned().unwrap_or_default() == *state.edits.netlist();
    Param::ALL.iter().all(is_same)
        && (!settings.plays_network() || has_network())
        && (!settings.plays_netlist() || has_netlist())
        && (!settings.plays_recording()
            || preset.recording().cloned().unwrap_or_default() == *state.edits.recording())
}

/// A preset of another model leaves the user's network, circuit and recording as they are.
pub fn load(preset: &Patch, state: &mut EditorState) {
    let settings = state.prefs.locks.apply(preset.settings, &state.edits.knobs());
    let mut sound = Sound { settings, preset: preset.name.clone(), ..state.edits.sound() };
    if preset.settings.plays_network() || preset.network.is_some() {
        (sound.network, sound.draft) = (Arc::new(preset.network.clone().unwrap_or_default()), None);
    }
    if preset.settings.plays_netlist() || preset.netlist().is_some() {
        sound.netlist = Arc::new(preset.netlist().cloned().unwrap_or_default());
        sound.circuit_path.clear();
    }
    if preset.settings.plays_recording() || preset.recording().is_some() {
        sound.recording = Arc::new(preset.recording().cloned().unwrap_or_default());
    }
    state.edits.load(sound);
    state.introduce(preset);
}

/// The present sound as a preset. It refuses if that would lose an unfinished drawing.
pub fn capture(name: &str, state: &EditorState) -> Result<Patch> {
    let preset = Preset::capture(name, &state.edits.knobs(), &state.edits.network());
    match state.edits.draft_fault().filter(|_| preset.network.is_some()) {
        Some(fault) => Err(fault.at("This sound cannot be saved until its drawing is finished")),
        None => {
            Ok(Patch::new(preset, &state.edits.netlist()).with_recording(&state.edits.recording()))
        }
    }
}

pub fn open(path: &Path, state: &mut EditorState) {
    match Patch::read(path) {
        Ok(preset) => load(&preset, state),
        Err(error) => state.notice.refuse(error),
    }
}
