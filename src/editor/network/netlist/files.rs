//! Opening, reloading and saving a circuit's file.

use std::path::Path;
use std::sync::Arc;

use egui::{Align2, Rect, Ui, vec2};

use crate::circuit::{Knob, Netlist};
use crate::dsp::choices::Resampler;
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::state::circuit_file::CircuitFile;
use crate::editor::state::file_request::FilePurpose;
use crate::editor::state::history::Sound;
use crate::editor::state::prefs::View;
use crate::editor::theme::{self, SOFT};
use crate::editor::widgets::Button;
use crate::engine::DataKind;
use crate::formats::atomic;
use crate::formats::netlist::{self, Options};
use crate::{Error, Result};

pub fn show(ui: &Ui, mut bar: Rect, state: &mut EditorState) {
    let (netlist, path) = (state.edits.netlist(), state.edits.circuit_path());
    let mut is_clicked = |button: Button, width: f32| {
        let place = bar.cut_right(width);
        bar.cut_right(4.0);
        button.show(ui, place).clicked()
    };
    let help =
        "Saves one flat netlist, with the knobs as they stand. The project keeps its own copy.";
    if is_clicked(Button::text("Save").named("Save circuit").help(help), 48.0) {
        state.file_request = Some(FilePurpose::SaveCircuit(netlist.name().into()));
    }
    let why_not = path.is_empty().then_some("This circuit did not come from a file.");
    let help = format!("Reads {path} again, in place of any edits.");
    let button = Button::text("Reload").named("Reload circuit").help(&help);
    if is_clicked(button.enabled(why_not.is_none()).idle(why_not), 58.0) {
        let (file, read) = CircuitFile::again(path.clone().into(), &netlist);
        match read.and_then(|new| keep_knobs(&new, state)) {
            Ok(()) => state.notice.tell(format!("Reloaded {path}")),
            Err(error) => refuse(file, error, state),
        }
    }
    let button =
        Button::text("Stand-ins").help("Picks the built-in parts that play for the file's models.");
    if is_clicked(button.enabled(why_not.is_none()).idle(why_not), 72.0) {
        state.circuit_file = Some(CircuitFile::again(path.clone().into(), &netlist).0);
    }
    if is_clicked(
        Button::text("Open")
            .named("Open circuit")
            .help("Opens a circuit file, and plays it as written."),
        50.0,
    ) {
        state.file_request = Some(FilePurpose::OpenCircuit);
    }
    let button = Button::text("As drawn")
        .help("The author's layout. Switch it off to see every part, those in subcircuits too.");
    if !netlist.sketch.places.is_empty()
        && is_clicked(button.lit(!state.sheets.ignores_sketch), 70.0)
    {
        state.sheets.ignores_sketch ^= true;
    }
    let room = bar.shrink2(vec2(8.0, 0.0));
    theme::line(ui.painter(), room, Align2::RIGHT_CENTER, netlist.name(), theme::font(11.5), SOFT);
}

pub fn open(path: &Path, state: &mut EditorState) {
    match CircuitFile::new(path.into(), Options::default()) {
        (_, Ok(netlist)) => play(netlist, path, state),
        (file, Err(error)) => refuse(file, error, state),
    }
}

/// Offers the choices that could mend the error, or else shows it.
pub fn refuse(file: CircuitFile, error: Error, state: &mut EditorState) {
    match file.has_open_choice() {
        true => state.circuit_file = Some(file),
        false => state.notice.refuse(error),
    }
}

/// Plays a new reading of a file. If that file is playing, its knobs stay.
pub fn take(netlist: Netlist, path: &Path, state: &mut EditorState) -> Result<()> {
    if state.edits.knobs().uses(DataKind::Netlist) && Path::new(&state.edits.circuit_path()) == path
    {
        return keep_knobs(&netlist, state);
    }
    play(netlist, path, state);
    Ok(())
}

/// Plays a circuit that was read from this file, as it is written.
pub fn play(netlist: Netlist, path: &Path, state: &mut EditorState) {
    let mut sound = Sound {
        preset: String::new(),
        circuit_path: path.to_string_lossy().into(),
        ..state.edits.sound()
    };
    sound.settings.play_as_written(&netlist);
    sound.settings.wet_polarity = sound.settings.polarity_of(&netlist);
    if netlist.is_nonlinear() {
        // It is oversampled now, and a pedal is for playing through.
        sound.settings.resampler = Resampler::LowLatency;
    }
    if !netlist.notes().is_empty() {
        state
            .notice
            .tell("Notes, under the schematic, says what was chosen, ignored or stood in for.");
    }
    sound.data.netlist = Arc::new(netlist);
    state.edits.load(sound);
    state.prefs.view = View::Model;
}

/// Each knob's position stays, where the new circuit has its name.
fn keep_knobs(new: &Netlist, state: &mut EditorState) -> Result<()> {
    let (old, old_positions) = (state.edits.netlist(), state.edits.knobs().knob_positions());
    let mut positions = new.positions();
    for (position, knob) in positions.iter_mut().zip(new.knobs()) {
        let before = old.knobs().iter().map(Knob::name).position(|name| name == knob.name());
        *position = before.map_or(*position, |before| old_positions[before]);
    }
    state.edits.load_netlist(new, &positions)
}

pub fn save(path: &Path, state: &mut EditorState) {
    let turned = state.edits.netlist().turned_to(&state.edits.knobs().knob_positions());
    match atomic::write(path, netlist::to_text(&turned)) {
        Ok(()) => state.notice.tell(format!("Saved {}", path.display())),
        Err(error) => state.notice.refuse(error),
    }
}
