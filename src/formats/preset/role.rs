//! The two plugins, and which presets each starts with and offers.

use std::sync::LazyLock;

use super::{Patch, factory_patches};
use crate::engine::{Data, DataKind};

/// The built-in preset that a new instrument plays.
const FIRST_SOUND: &str = "Felt Piano";

/// Which plugin an instance is. Both have the same engine, parameters and state.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    /// Dashpot, which filters a track.
    #[default]
    Effect,
    /// Dashpot Instrument, which has notes in and stereo out.
    Instrument,
}

impl Role {
    /// In the order of a CLAP host's list. Qtractor stores a plugin's place in that.
    pub const ALL: [Self; 2] = [Self::Effect, Self::Instrument];

    /// As hosts list it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Effect => "Dashpot",
            Self::Instrument => "Dashpot Instrument",
        }
    }

    /// What a new instance plays, unless the user has saved a default.
    pub fn first_sound(self) -> &'static Patch {
        static INITIAL: LazyLock<Patch> = LazyLock::new(Patch::default);
        let found = match self {
            Self::Effect => None,
            Self::Instrument => factory_patches().iter().find(|patch| patch.name == FIRST_SOUND),
        };
        found.unwrap_or(&INITIAL)
    }

    /// Whether its lists show this preset. The instrument's hold those that notes alone can sound.
    pub fn offers(self, patch: &Patch) -> bool {
        self == Self::Effect
            || match patch.brings(DataKind::Network) {
                Some(Data::Network(network)) => patch.settings.why_unplayable(&network).is_none(),
                _ => patch.settings.why_unstruck().is_none(),
            }
    }
}
