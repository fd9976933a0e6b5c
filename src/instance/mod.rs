//! One instance's values, state and meters, which the plugin and the editor share.

mod fields;
pub mod monitor;
mod params;

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::sync::{Mutex, MutexGuard, OnceLock};

use crate::engine::{Param, Settings, SharedData, locked};
use crate::formats::preset::Role;
use fields::Extras;
use monitor::Monitor;
pub use params::{Gesture, Params};

/// The name of the preset that the sound came from.
const PRESET_FIELD: &str = "preset";
/// The file that the circuit came from.
pub(crate) const CIRCUIT_PATH_FIELD: &str = "editor.circuit_path";

/// What the host, the audio thread and the editor all hold.
#[derive(Default)]
pub struct Shared {
    /// Every parameter's value.
    pub params: Params,
    /// What Custom, Circuit and Recorded play.
    pub data: SharedData,
    /// The line between the audio thread and the editor.
    pub monitor: Monitor,
    role: Role,
    extras: Mutex<Extras>,
    /// The settings of an activation whose latency cannot change, which is so in CLAP.
    pinned: Mutex<Option<Settings>>,
    /// Counts the start and the end of each load, so it is odd during one.
    load_edges: AtomicU32,
    projects: AtomicU32,
    /// The editor has changed something that the host does not follow as automation.
    is_unsaved: AtomicBool,
    wake_host: OnceLock<Box<dyn Fn() + Send + Sync>>,
}

impl Shared {
    /// Which of the two plugins it is.
    pub fn role(&self) -> Role {
        self.role
    }

    /// Says whose latency plays until the next activation, or with `None` that it follows the settings.
    pub fn pin_latency(&self, settings: Option<Settings>) {
        *locked(&self.pinned) = settings;
    }

    /// What plays: the settings with the host's modulation, and with a latency that is pinned.
    pub(crate) fn sounding(&self) -> Settings {
        self.params.settings().with_latency_of(locked(&self.pinned).as_ref())
    }

    /// Whether the settings call for a latency that takes a new activation.
    pub(crate) fn awaits_restart(&self) -> bool {
        let wanted = self.params.settings().latency_samples();
        locked(&self.pinned).is_some_and(|pinned| pinned.latency_samples() != wanted)
    }

    /// The rest of the state. The audio thread never calls this.
    pub(crate) fn extras(&self) -> MutexGuard<'_, Extras> {
        locked(&self.extras)
    }

    /// Makes the engine fade to all that `change` sets as one new sound, and never play half of it.
    pub(crate) fn load(&self, change: impl FnOnce()) {
        self.load_edges.fetch_add(1, SeqCst);
        change();
        self.load_edges.fetch_add(1, SeqCst);
    }

    /// Counts the loads. `None` during one.
    pub(crate) fn loads(&self) -> Option<u32> {
        let edges = self.load_edges.load(SeqCst);
        edges.is_multiple_of(2).then_some(edges / 2)
    }

    /// Counts the states and the presets that the host has handed in.
    pub(crate) fn projects(&self) -> u32 {
        self.projects.load(SeqCst)
    }

    /// The name of the preset that the sound came from, or nothing.
    pub(crate) fn preset(&self) -> String {
        self.extras().fields.get(PRESET_FIELD).cloned().unwrap_or_default()
    }

    /// The editor's way to set a parameter. It sounds at once, whatever the host makes of it.
    pub fn edit(&self, param: Param, value: f64) {
        self.params.edit(param, param.position_of(value) as f32);
        self.is_unsaved.fetch_or(!param.is_automatable(), SeqCst);
    }

    /// The editor's way to replace the network, the netlist or the recording.
    pub(crate) fn edit_data<T>(&self, change: impl FnOnce(&SharedData) -> T) -> T {
        let before = self.data.revisions();
        let outcome = change(&self.data);
        self.is_unsaved.fetch_or(self.data.revisions() != before, SeqCst);
        outcome
    }

    /// The editor's way to name the preset.
    pub(crate) fn edit_preset(&self, name: &str) {
        let before = self.extras().fields.insert(PRESET_FIELD.into(), name.into());
        self.is_unsaved.fetch_or(before.unwrap_or_default() != name, SeqCst);
    }

    /// Whether the host has yet to hear that the project needs saving. It is true once.
    pub fn take_unsaved(&self) -> bool {
        self.is_unsaved.swap(false, SeqCst)
    }

    /// Says how [`Shared::announce_edits`] reaches the host.
    pub(crate) fn on_edits(&self, wake_host: impl Fn() + Send + Sync + 'static) {
        self.wake_host.get_or_init(|| Box::new(wake_host));
    }

    /// Has the host collect the edits so far. It may call back at once, so hold no lock.
    pub(crate) fn announce_edits(&self) {
        let has_news = self.params.has_gestures() || self.is_unsaved.load(SeqCst);
        if let Some(wake_host) = self.wake_host.get().filter(|_| has_news) {
            wake_host();
        }
    }
}
