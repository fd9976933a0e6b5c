//! The user's data, shared between threads.

use std::sync::atomic::{AtomicI16, AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use super::lock::locked;
use super::settings::Settings;
use super::structure::{Revisions, Structure};
use super::user_data::{Data, DataKind, PerKind, UserData};
use crate::analog::Recording;
use crate::analog::network::Network;
use crate::circuit::Netlist;
use crate::dsp::modulation::steps::Steps;
use crate::{Error, Result};

/// The network that Custom plays, Circuit's netlist, Recorded's recording and the steps. Clones are
/// handles to the same four, and every engine that was given a handle follows their changes.
///
/// Its methods take a lock, so they are not for the audio thread.
#[derive(Debug, Clone, Default)]
pub struct SharedData(Arc<Inner>);

#[derive(Debug, Default)]
struct Inner {
    data: Mutex<UserData>,
    /// The audio thread reads only these two.
    revisions: PerKind<AtomicU64>,
    steps: AtomicSteps,
    failure: Mutex<Option<(Structure, Error)>>,
}

/// A copy of the steps that takes no lock. A read during a write may mix the old and the new, but
/// the revision rises after the write, and that brings another read.
#[derive(Debug)]
struct AtomicSteps {
    units: [AtomicI16; Steps::MAX],
    count: AtomicUsize,
}

impl Default for AtomicSteps {
    fn default() -> Self {
        let Steps { units, count } = Steps::default();
        Self { units: units.map(AtomicI16::new), count: count.into() }
    }
}

impl AtomicSteps {
    fn store(&self, Steps { units, count }: Steps) {
        self.units.iter().zip(units).for_each(|(kept, units)| kept.store(units, Ordering::Relaxed));
        self.count.store(count, Ordering::Relaxed);
    }

    fn load(&self) -> Steps {
        let units = self.units.each_ref().map(|units| units.load(Ordering::Relaxed));
        Steps { units, count: self.count.load(Ordering::Relaxed) }
    }
}

impl SharedData {
    /// The network as it stands.
    pub fn network(&self) -> Arc<Network> {
        self.all().network
    }

    /// Replaces the network.
    ///
    /// # Errors
    /// Whatever [`Network::check`] refuses. The previous network then plays on.
    pub fn set_network(&self, network: Network) -> Result<()> {
        self.replace(Data::Network(network.into()))
    }

    /// Another name for [`Self::network`].
    pub fn get(&self) -> Arc<Network> {
        self.network()
    }

    /// Another name for [`Self::set_network`].
    pub fn set(&self, network: Network) -> Result<()> {
        self.set_network(network)
    }

    /// The netlist as it stands.
    pub fn netlist(&self) -> Arc<Netlist> {
        self.all().netlist
    }

    /// Replaces the netlist.
    ///
    /// # Errors
    /// Whatever [`Netlist::check`] refuses. The previous netlist then plays on.
    pub fn set_netlist(&self, netlist: Netlist) -> Result<()> {
        self.replace(Data::Netlist(netlist.into()))
    }

    /// The recording as it stands.
    pub fn recording(&self) -> Arc<Recording> {
        self.all().recording
    }

    /// Replaces the recording.
    pub fn set_recording(&self, recording: Recording) {
        self.store(Data::Recording(recording.into()));
    }

    /// The steps as they stand. It takes no lock.
    pub fn steps(&self) -> Steps {
        self.0.steps.load()
    }

    /// Replaces the steps.
    pub fn set_steps(&self, steps: Steps) {
        self.store(Data::Steps(steps));
    }

    pub(crate) fn all(&self) -> UserData {
        locked(&self.0.data).clone()
    }

    /// Replaces the data of one kind, unless it cannot be played.
    pub(crate) fn replace(&self, data: Data) -> Result<()> {
        // Checking a netlist solves it, which is too slow to do for nothing.
        if self.all().get(data.kind()) != data {
            data.check()?;
            self.store(data);
        }
        Ok(())
    }

    /// The same for every kind. What can be played is taken, and the first refusal is given.
    pub(crate) fn replace_all(&self, all: &UserData) -> Result<()> {
        DataKind::ALL.map(|kind| self.replace(all.get(kind))).into_iter().collect()
    }

    fn store(&self, data: Data) {
        let kind = data.kind();
        let mut all = locked(&self.0.data);
        if all.get(kind) != data {
            all.set(data);
            self.0.steps.store(all.steps);
            self.0.revisions[kind as usize].fetch_add(1, Ordering::Release);
        }
    }

    /// Why an engine that holds this handle last had to play silence for its model, if one ever has.
    pub fn last_failure(&self) -> Option<Error> {
        locked(&self.0.failure).as_ref().map(|(_, error)| error.clone())
    }

    /// The same, only while it is these settings that fail.
    pub(crate) fn failure_of(&self, settings: &Settings, is_mono: bool) -> Option<Error> {
        let wanted = Structure::new(settings, is_mono, self.revisions());
        let failure = locked(&self.0.failure);
        failure.as_ref().filter(|(failed, _)| *failed == wanted).map(|(_, error)| error.clone())
    }

    pub(super) fn report(&self, structure: Structure, error: Error) {
        *locked(&self.0.failure) = Some((structure, error));
    }

    /// It takes no lock.
    pub(crate) fn revisions(&self) -> Revisions {
        self.0.revisions.each_ref().map(|count| count.load(Ordering::Acquire))
    }

    pub(crate) fn revision(&self, kind: DataKind) -> u64 {
        self.revisions()[kind as usize]
    }
}
