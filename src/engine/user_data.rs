//! The data that a sound stores besides its parameters: what the user has drawn, opened or recorded.
//!
//! A model names the kind that it plays in its `Behaviour`, and any model can follow the steps. The project's state, presets, undo and A/B
//! all walk [`DataKind::ALL`], so a new kind is added here and in `formats::user_data`.

use std::sync::Arc;

use crate::Result;
use crate::analog::Recording;
use crate::analog::network::Network;
use crate::circuit::Netlist;
use crate::dsp::modulation::steps::Steps;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum DataKind {
    Network,
    Netlist,
    Recording,
    Steps,
}

/// Something for each kind, in the order of [`DataKind::ALL`].
pub type PerKind<T> = [T; DataKind::ALL.len()];

impl DataKind {
    pub const ALL: [Self; 4] = [Self::Network, Self::Netlist, Self::Recording, Self::Steps];

    /// What plays until the user brings their own.
    pub fn default_data(self) -> Data {
        match self {
            Self::Network => Data::Network(Arc::default()),
            Self::Netlist => Data::Netlist(Arc::default()),
            Self::Recording => Data::Recording(Arc::default()),
            Self::Steps => Data::Steps(Steps::default()),
        }
    }
}

/// Data of any one kind. Clones share it.
#[derive(Debug, Clone, PartialEq)]
pub enum Data {
    Network(Arc<Network>),
    Netlist(Arc<Netlist>),
    Recording(Arc<Recording>),
    Steps(Steps),
}

impl Data {
    pub fn kind(&self) -> DataKind {
        match self {
            Self::Network(_) => DataKind::Network,
            Self::Netlist(_) => DataKind::Netlist,
            Self::Recording(_) => DataKind::Recording,
            Self::Steps(_) => DataKind::Steps,
        }
    }

    /// Whether it can be played.
    pub fn check(&self) -> Result<()> {
        match self {
            Self::Network(network) => network.check(),
            Self::Netlist(netlist) => netlist.check(),
            // These are checked as they are made.
            Self::Recording(_) | Self::Steps(_) => Ok(()),
        }
    }
}

/// One of each kind, whichever model plays, so that a change of model loses nothing.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct UserData {
    pub network: Arc<Network>,
    pub netlist: Arc<Netlist>,
    pub recording: Arc<Recording>,
    pub steps: Steps,
}

impl UserData {
    pub fn get(&self, kind: DataKind) -> Data {
        match kind {
            DataKind::Network => Data::Network(self.network.clone()),
            DataKind::Netlist => Data::Netlist(self.netlist.clone()),
            DataKind::Recording => Data::Recording(self.recording.clone()),
            DataKind::Steps => Data::Steps(self.steps),
        }
    }

    pub fn set(&mut self, data: Data) {
        match data {
            Data::Network(network) => self.network = network,
            Data::Netlist(netlist) => self.netlist = netlist,
            Data::Recording(recording) => self.recording = recording,
            Data::Steps(steps) => self.steps = steps,
        }
    }
}
