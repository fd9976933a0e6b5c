//! What a preset holds, with its limits, and the user's data that it plays.

use std::collections::BTreeMap;
use std::ops::Deref;

use super::names;
use crate::analog::Recording;
use crate::analog::network::Network;
use crate::circuit::Netlist;
use crate::engine::{Data, DataKind, Param, Settings, Steps, UserData};
use crate::formats::{network, versions};
use crate::{Error, Result};

/// All that a preset file can hold. It reads as its [`Preset`].
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Patch {
    pub(crate) preset: Preset,
    /// Every kind but the network, which `Preset` has a field for.
    data: BTreeMap<DataKind, Data>,
}

impl Patch {
    /// The netlist is kept if the model plays it.
    pub fn new(preset: Preset, netlist: &Netlist) -> Self {
        Self::from(preset).with(Data::Netlist(netlist.clone().into()))
    }

    /// The recording is kept if the model plays it.
    #[must_use]
    pub fn with_recording(self, recording: &Recording) -> Self {
        self.with(Data::Recording(recording.clone().into()))
    }

    /// The steps are kept if a route follows them.
    #[must_use]
    pub fn with_steps(self, steps: Steps) -> Self {
        self.with(Data::Steps(steps))
    }

    /// What the source Steps plays. `None` stands for the default steps.
    pub fn steps(&self) -> Option<Steps> {
        let Data::Steps(steps) = self.data.get(&DataKind::Steps)? else { return None };
        Some(*steps)
    }

    /// What Recorded plays. `None` stands for the default recording.
    pub fn recording(&self) -> Option<&Recording> {
        let Data::Recording(recording) = self.data.get(&DataKind::Recording)? else { return None };
        Some(recording)
    }

    /// What Circuit plays. `None` stands for the default netlist.
    pub fn netlist(&self) -> Option<&Netlist> {
        let Data::Netlist(netlist) = self.data.get(&DataKind::Netlist)? else { return None };
        Some(netlist)
    }

    /// The data is kept if the sound uses it.
    pub(crate) fn with(mut self, data: Data) -> Self {
        self.data.remove(&data.kind());
        if self.settings.uses(data.kind()) {
            self.insert(data);
        }
        self
    }

    pub(super) fn insert(&mut self, data: Data) {
        match data {
            Data::Network(network) => self.preset.network = Some((*network).clone()),
            _ => drop(self.data.insert(data.kind(), data)),
        }
    }

    /// The data that it holds, in the order of [`DataKind::ALL`].
    pub(super) fn stored(&self) -> impl Iterator<Item = Data> {
        let network = self.network.clone().map(|network| Data::Network(network.into()));
        network.into_iter().chain(self.data.values().cloned())
    }

    /// What loading it does to data of this kind. `None` leaves that as it is, so that a preset of
    /// another model does not cost the user a drawing or a circuit.
    pub(crate) fn brings(&self, kind: DataKind) -> Option<Data> {
        let own = self.stored().find(|data| data.kind() == kind);
        own.or_else(|| self.settings.uses(kind).then(|| kind.default_data()))
    }

    /// Puts all that it [brings](Self::brings) into `data`.
    pub(crate) fn load_into(&self, data: &mut UserData) {
        DataKind::ALL.into_iter().filter_map(|kind| self.brings(kind)).for_each(|it| data.set(it));
    }
}

impl Deref for Patch {
    type Target = Preset;

    fn deref(&self) -> &Preset {
        &self.preset
    }
}

impl From<Preset> for Patch {
    fn from(preset: Preset) -> Self {
        Self { preset, data: BTreeMap::new() }
    }
}

impl TryFrom<Patch> for Preset {
    type Error = Error;

    fn try_from(patch: Patch) -> Result<Self> {
        match patch.data.keys().next() {
            None => Ok(patch.preset),
            Some(kind) => Err(Error::new(format_args!(
                "it holds {}{}, which a Preset cannot; read it as a Patch",
                if *kind == DataKind::Steps { "" } else { "a " },
                kind.key()
            ))),
        }
    }
}

/// The newest version of the format. A file is written in the oldest that can hold it.
pub const VERSION: i64 = versions::NEWEST as i64;
/// The largest preset file: the largest network, with room for the rest.
pub const MAX_BYTES: usize = network::MAX_BYTES + (64 << 10);
/// The most characters in a name or a category.
pub const MAX_NAME_CHARS: usize = 80;
/// The most characters in a description.
pub const MAX_DESCRIPTION_CHARS: usize = 500;

/// A sound. Its texts are one line each: in a file, any run of spaces or line breaks is one space.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Preset {
    /// What it is listed and found by.
    pub name: String,
    /// The group that it is listed in. It may be empty.
    pub category: String,
    /// What it is for. It may be empty.
    pub description: String,
    /// Every parameter. Bypass is the host's: it is not stored, and reads as Off.
    pub settings: Settings,
    /// What Custom plays. `None` stands for the default network.
    pub network: Option<Network>,
}

impl Preset {
    /// The present sound under a name. The network is kept if the model plays it. To keep a
    /// circuit too, hand the result to [`Patch::new`](super::Patch::new).
    pub fn capture(name: &str, settings: &Settings, network: &Network) -> Self {
        let mut settings = *settings;
        settings.set(Param::Bypass, 0.0);
        Self {
            name: names::one_line(name),
            settings,
            network: settings.uses(DataKind::Network).then(|| network.clone()),
            ..Self::default()
        }
    }
}
