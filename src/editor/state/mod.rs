//! What the editor knows and changes. Nothing here draws.

pub mod activity;
mod circuit_edits;
pub mod circuit_file;
pub mod draft;
pub mod edits;
pub mod file_request;
pub mod gestures;
pub mod history;
pub mod key_lights;
pub mod learning;
pub mod lessons;
pub mod live;
pub mod locks;
pub mod mode_shapes;
pub mod notice;
mod playable;
pub mod plot_data;
mod plot_scales;
pub mod plot_worker;
pub mod prefs;
pub mod routes;
mod sheets;
pub mod shortcuts;
mod solver_meter;
#[cfg(test)]
mod tests;
mod window_fit;
pub mod words;

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use crate::engine::{DataKind, ModSource, Param};
use crate::formats::preset::Patch;
use crate::instance::Shared;
use activity::Activity;
use circuit_file::CircuitFile;
use edits::Edits;
use file_request::FilePurpose;
use history::Session;
use learning::Learning;
use notice::Notice;
use plot_data::PlotRequest;
use plot_scales::PlotScales;
use prefs::{Prefs, View};
use routes::Route;
use sheets::Sheets;
use solver_meter::SolverMeter;
use window_fit::WindowFit;

/// What every panel may read and change.
pub struct EditorState {
    pub edits: Edits,
    pub prefs: Prefs,
    pub activity: Activity,
    pub solver: SolverMeter,
    pub sheets: Sheets,
    pub notice: Notice,
    pub scales: PlotScales,
    pub window: WindowFit,
    /// Set it to open the file dialog.
    pub file_request: Option<FilePurpose>,
    /// Set it to show a circuit file's choices.
    pub circuit_file: Option<CircuitFile>,
    pub learning: Learning,
    /// The source of modulation whose controls are in sight.
    pub source: ModSource,
    /// The routes that the list showed in the last frame.
    pub listed_routes: Vec<Route>,
    /// The user has put the present lesson's text away.
    pub has_closed_lesson: bool,
}

impl EditorState {
    pub fn new(shared: Arc<Shared>, session: Session) -> Self {
        let prefs = Prefs::read(&shared.extras().fields);
        let mut state = Self {
            activity: Activity::new(&shared.monitor),
            edits: Edits::new(shared, session),
            prefs,
            solver: SolverMeter::default(),
            sheets: Sheets::default(),
            notice: Notice::default(),
            scales: PlotScales::default(),
            window: WindowFit::default(),
            file_request: None,
            circuit_file: None,
            learning: Learning::default(),
            source: ModSource::Envelope,
            listed_routes: Vec::new(),
            has_closed_lesson: false,
        };
        if state.edits.is_instrument() {
            state.source = ModSource::Key;
        }
        state.report_what_is_unread();
        state.show_source_in_use();
        state
    }

    /// Turns to a source that the sound uses, unless the one in sight is.
    pub fn show_source_in_use(&mut self) {
        let settings = self.edits.knobs();
        let is_struck = self.edits.acts(Param::Hammer) && settings.hammer > 0.0;
        let is_used =
            |&source: &ModSource| settings.follows(source) || source == ModSource::Key && is_struck;
        let mut sources = [self.source].into_iter().chain(self.edits.sources());
        self.source = sources.find(is_used).unwrap_or(self.source);
    }

    /// Shows what there is to see of a preset that has just been loaded.
    pub fn introduce(&mut self, preset: &Patch) {
        self.show_source_in_use();
        self.has_closed_lesson = false;
        if let Some(lesson) = lessons::named(&preset.name) {
            (self.prefs.view, self.prefs.equations) = (lessons::view_of(lesson), false);
        }
    }

    /// Until the user says otherwise, only the instrument shows its keyboard.
    pub fn has_keyboard(&self) -> bool {
        self.prefs.keyboard.unwrap_or(self.edits.is_instrument())
    }

    /// The lesson whose text is on screen.
    pub fn lesson(&self) -> Option<&'static Patch> {
        lessons::named(&self.edits.preset()).filter(|_| !self.has_closed_lesson)
    }

    pub fn plot_request(&self) -> PlotRequest {
        let shared = &self.edits.shared;
        let settings = self.activity.live.applied_to(self.edits.sounding());
        PlotRequest {
            settings,
            cutoff_hz: self.activity.modulated_hz.unwrap_or([settings.cutoff_hz; 2]),
            rate_hz: shared.monitor.rate_hz.load(Relaxed),
            is_mono: shared.monitor.is_mono.load(Relaxed),
            network_revision: shared.data.revision(DataKind::Network),
            netlist_revision: shared.data.revision(DataKind::Netlist),
            recording_revision: shared.data.revision(DataKind::Recording),
            view: self.prefs.view,
            compare: self.prefs.compare && self.prefs.view != View::Model,
            overlay: self.prefs.overlay,
            stretch: self.scales.time.recip(),
        }
    }

    pub fn report_what_is_unread(&mut self) {
        let shared = &self.edits.shared;
        for kind in DataKind::ALL {
            if let Some(error) = shared.data_error(kind) {
                let name = kind.key();
                self.notice.refuse(error.at(format_args!(
                    "The project's {name} cannot be read, so the default one plays"
                )));
            }
        }
        if shared.is_from_newer_release() {
            self.notice.refuse(
                "This project is from a newer release of Dashpot, so it may sound different. \
                 What this release lacks is saved again as it came.",
            );
        }
    }
}
