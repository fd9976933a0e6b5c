//! Undo, redo and A/B. They outlast the window, but are not saved with the project.

use std::sync::{Arc, Mutex};

use super::browser_place::BrowserPlace;
use super::gestures::differ;
use crate::analog::Recording;
use crate::analog::network::Network;
use crate::circuit::Netlist;
use crate::engine::{Param, Settings, locked};
use crate::formats::preset::same_name;

const MAX_UNDO_STEPS: usize = 200;

/// Everything that the editor can change.
#[derive(Debug, Clone, PartialEq)]
pub struct Sound {
    pub settings: Settings,
    pub network: Arc<Network>,
    /// A drawing that cannot be played yet, shown in place of the network.
    pub draft: Option<Arc<Network>>,
    pub netlist: Arc<Netlist>,
    /// The file that Reload reads, or nothing.
    pub circuit_path: String,
    pub recording: Arc<Recording>,
    pub preset: String,
}

/// A sound to go back to. Only `params` are put back, so automation of the others is left alone.
#[derive(Debug, Clone)]
pub struct UndoStep {
    pub sound: Sound,
    pub params: Vec<Param>,
    /// Whether it is a new sound to fade to, and not a move of the present one.
    pub is_load: bool,
}

impl UndoStep {
    pub fn changes(&self, present: &Sound) -> bool {
        let Sound { settings, network, draft, netlist, circuit_path, recording, preset } =
            &self.sound;
        (network, draft, preset) != (&present.network, &present.draft, &present.preset)
            || (netlist, circuit_path, recording)
                != (&present.netlist, &present.circuit_path, &present.recording)
            || self
                .params
                .iter()
                .any(|&param| differ(param, settings.get(param), present.settings.get(param)))
    }
}

#[derive(Debug, Default)]
pub struct History {
    pub undo: Vec<UndoStep>,
    pub redo: Vec<UndoStep>,
}

impl History {
    pub fn record(&mut self, step: UndoStep) {
        if self.undo.len() == MAX_UNDO_STEPS {
            self.undo.remove(0);
        }
        self.undo.push(step);
        self.redo.clear();
    }
}

#[derive(Debug, Default)]
pub struct Session {
    pub history: History,
    /// The side of A/B that is not playing, with its own history.
    pub other: Option<(Sound, History)>,
    pub is_b: bool,
    pub draft: Option<Arc<Network>>,
    /// Of the network that played beside the draft.
    pub network_revision: u64,
    /// Which of the host's projects all this belongs to.
    pub projects: u32,
    pub browser: BrowserPlace,
}

impl Session {
    /// Undo and A/B must not bring back a name that no file has.
    pub fn rename_preset(&mut self, old: &str, new: &str) {
        let (other, its_history) =
            self.other.as_mut().map(|side| (&mut side.0, &mut side.1)).unzip();
        let histories = its_history.into_iter().chain([&mut self.history]);
        let steps = histories.flat_map(|history| history.undo.iter_mut().chain(&mut history.redo));
        for sound in steps.map(|step| &mut step.sound).chain(other) {
            if same_name(&sound.preset, old) {
                sound.preset = new.into();
            }
        }
    }
}

/// What an instance keeps from one opening of its editor to the next.
#[derive(Clone, Default)]
pub struct Memory(Arc<Mutex<Session>>);

impl Memory {
    pub(crate) fn swap(&self, session: Session) -> Session {
        std::mem::replace(&mut locked(&self.0), session)
    }
}
