//! An open editor: its state and its panels, put together frame by frame.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use egui::{Key, Modifiers, Rect, Ui, Vec2};

use super::file_dialog::FileDialog;
use super::layout::Cut;
use super::network::{self, NetworkEditor, netlist};
use super::panels::{controls, footer, header, keyboard, views};
use super::presets::{self, PresetBar};
use super::state::EditorState;
use super::state::file_request::FilePurpose;
use super::state::history::{Memory, Session};
use super::state::plot_worker::PlotWorker;
use super::state::prefs::{MIN_SIZE, Prefs};
use super::views::recording;
use super::{pointer, theme, widgets};
use crate::Error;
use crate::formats::preset::Folder;
use crate::instance::Shared;

const FRAME: Duration = Duration::from_millis(16);
/// A still editor is woken by sound and automation, and looks for anything else this often.
const IDLE_FRAME: Duration = Duration::from_millis(500);

/// Prepares a context for the editor, before its first frame. It must ask for no repaint: on X11,
/// one that comes before the window is shown leaves it blank for good.
pub fn install(context: &egui::Context) {
    theme::install(context);
    context.add_plugin(pointer::Pacer::default());
}

/// An open editor. Dropping it ends its gestures, its thread, the test sounds and the audio thread's reports.
pub struct Editor {
    state: EditorState,
    plot_worker: PlotWorker,
    presets: PresetBar,
    network_editor: NetworkEditor,
    file_dialog: FileDialog,
    memory: Memory,
    stored: Prefs,
    /// Why the engine cannot play the present settings, once that has been shown.
    failure: Option<Error>,
    /// The same for why the instrument is silent.
    silence: Option<&'static str>,
}

impl Editor {
    /// Its context needs [`install`] before the first frame.
    pub fn new(shared: Arc<Shared>, memory: Memory) -> Self {
        shared.monitor.is_watched.store(true, Relaxed);
        let state = EditorState::new(shared.clone(), memory.swap(Session::default()));
        Self {
            stored: state.prefs,
            state,
            presets: PresetBar::new(Folder::user(), shared.role()),
            plot_worker: PlotWorker::new(shared),
            network_editor: NetworkEditor::default(),
            file_dialog: FileDialog::default(),
            memory,
            failure: None,
            silence: None,
        }
    }

    /// Keeps presets in this folder, and starts the file dialog there.
    #[must_use]
    pub fn with_folder(mut self, folder: PathBuf) -> Self {
        self.presets = PresetBar::new(Ok(Folder::at(&folder)), self.state.edits.shared.role());
        self.file_dialog = FileDialog::at(folder);
        self
    }

    /// Keeps the window within a screen of so many pixels.
    #[must_use]
    pub fn with_screen(mut self, screen_px: Option<Vec2>) -> Self {
        self.state.window.screen_px = screen_px;
        self
    }

    /// Whether the plots have caught up with the settings.
    pub fn is_settled(&self) -> bool {
        !self.plot_worker.is_busy()
            && !self.state.sheets.is_busy()
            && self.state.learning.part().is_none()
            && self
                .plot_worker
                .data
                .as_ref()
                .is_some_and(|data| data.request == self.state.plot_request())
    }

    /// Draws one frame over the whole window.
    pub fn show(&mut self, ui: &mut Ui) {
        presets::install_system_fonts(ui.ctx());
        let (now_s, elapsed_s) = ui.input(|input| (input.time, input.unstable_dt));
        if self.state.edits.begin_frame(now_s) {
            self.follow_project();
        }
        let (state, window) = (&mut self.state, ui.ctx().content_rect());
        // On some systems the last editor is dropped only after this one has opened.
        state.edits.shared.monitor.is_watched.store(true, Relaxed);
        state.prefs.size = window.size().max(MIN_SIZE);
        state.activity.follow(
            &state.edits.shared.monitor,
            &state.edits.sounding(),
            state.prefs.spectra,
            elapsed_s.min(0.25),
        );
        state.solver.follow(&state.edits.shared, elapsed_s);
        state.sheets.collect();
        recording::collect(state);
        if let Some(error) = self.plot_worker.collect().or(state.edits.refusal.take()) {
            state.notice.refuse(error);
        }
        let request = state.plot_request();
        let failure = state.edits.shared.data.failure_of(&request.settings, request.is_mono);
        if failure != self.failure {
            failure.iter().for_each(|error| state.notice.refuse(error));
            self.failure = failure;
        }
        let silence = state.edits.why_silent();
        if let (Some(reason), None) = (silence, std::mem::replace(&mut self.silence, silence)) {
            state.notice.refuse(format_args!(
                "Notes cannot play this sound: {reason}. Choose a model or a preset."
            ));
        }
        follow_keys(ui, state);

        ui.painter().rect_filled(window, 0.0, theme::BACKDROP);
        let mut rest = Rect::from_min_size(window.min, state.prefs.size);
        header::show(ui, rest.cut_top(46.0), state, &mut self.presets);
        let foot = rest.cut_bottom(28.0);
        rest = rest.shrink2(egui::vec2(8.0, 0.0));
        if state.has_keyboard() {
            keyboard::show(ui, rest.cut_bottom(keyboard::HEIGHT), state);
            rest.cut_bottom(theme::GAP);
        }
        let panels = rest.cut_bottom(controls::HEIGHT);
        controls::show(ui, panels, state);
        rest.cut_bottom(theme::GAP);
        views::show(ui, rest, state, self.plot_worker.data.as_ref(), &mut self.network_editor);
        self.presets.show_dialogs(ui, panels, state);
        if let Some(purpose) = state.file_request.take() {
            self.file_dialog.ask(purpose);
        }
        match self.file_dialog.show(ui) {
            Some((FilePurpose::OpenNetwork, path)) => network::files::open(&path, state),
            Some((FilePurpose::SaveNetwork(_), path)) => network::files::save(&path, state),
            Some((FilePurpose::OpenCircuit, path)) => netlist::files::open(&path, state),
            Some((FilePurpose::SaveCircuit(_), path)) => netlist::files::save(&path, state),
            Some((FilePurpose::OpenPreset, path)) => presets::open(&path, state),
            Some((FilePurpose::OpenRecording, path)) => {
                state.learning.start(path).unwrap_or_else(|error| state.notice.refuse(error))
            }
            None => {}
        }
        netlist::choices::show(ui, state);
        state.notice.age(elapsed_s.min(1.0), state.edits.has_edited);
        footer::show(ui, foot, state);
        if state.window.follow(ui.ctx(), &mut state.prefs) {
            state.notice.tell("The zoom is as large as this screen allows.");
        }

        state.edits.end_frame();
        self.plot_worker.ask(state.plot_request());
        self.plot_worker.wake_on_news(ui.ctx());
        if std::mem::replace(&mut self.stored, state.prefs) != state.prefs {
            state.prefs.write(&mut state.edits.shared.extras().fields);
        }
    }

    /// The window stays as it is. A dialog was about the sound that has gone, so it closes.
    fn follow_project(&mut self) {
        let Prefs { zoom, chosen_zoom, .. } = self.state.prefs;
        self.stored = Prefs::read(&self.state.edits.shared.extras().fields);
        self.state.prefs = Prefs { zoom, chosen_zoom, ..self.stored };
        self.state.report_what_is_unread();
        self.state.show_source_in_use();
        self.presets.close_dialogs();
        self.file_dialog.close();
        self.state.circuit_file = None;
        self.state.learning.cancel();
        self.state.edits.shared.monitor.keyboard.lift();
        self.network_editor.forget_choice();
    }

    /// How long the next frame can wait.
    pub(super) fn frame_interval(&self) -> Duration {
        let is_moving = self.plot_worker.is_busy()
            || self.state.sheets.is_busy()
            || self.state.learning.part().is_some()
            || self.state.activity.is_moving()
            || self.state.edits.is_editing();
        if is_moving { FRAME } else { IDLE_FRAME }
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let edits = &mut self.state.edits;
        edits.finish();
        edits.shared.announce_edits();
        edits.shared.monitor.is_watched.store(false, Relaxed);
        edits.shared.monitor.stop_test_sounds();
        self.memory.swap(std::mem::take(&mut edits.session));
    }
}

fn follow_keys(ui: &Ui, state: &mut EditorState) {
    let pressed = |modifiers, key| {
        widgets::has_keys(ui) && ui.input_mut(|input| input.consume_key(modifiers, key))
    };
    if pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z) || pressed(Modifiers::COMMAND, Key::Y)
    {
        state.edits.redo();
    } else if pressed(Modifiers::COMMAND, Key::Z) {
        state.edits.undo();
    }
}
