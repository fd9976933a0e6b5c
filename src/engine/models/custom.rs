//! Custom: the user's own network, as a bank of its modes.

use std::sync::Arc;

use super::description::{Description, Drawing, Group, LOW_ONLY};
use super::families::modal::{self, ModalDesign};
use super::physics::{Behaviour, Design, Physics};
use crate::Result;
use crate::analog::network::Layout;
use crate::dsp::bank::modes::{Kind, ModeSet};
use crate::engine::settings::{Param, Settings};
use crate::engine::user_data::{DataKind, UserData};

pub static DESCRIPTION: Description = Description {
    summary: "Your own network: masses and springs that you draw, or a passive circuit.",
    group: Group::YourOwn,
    drawing: Drawing::Network,
    responses: LOW_ONLY,
    resonance: Some(modal::DAMPING),
    shape: None,
    drive: Some(modal::DRIVE),
    start: &[(Param::Resonance, 0.5), (Param::AutoLevel, 1.0)],
    physics: &Custom,
};

struct Custom;

impl Physics for Custom {
    fn behaviour(&self) -> Behaviour {
        Behaviour { stores: Some(DataKind::Network), ..modal::BEHAVIOUR }
    }

    fn design(
        &self,
        settings: &Settings,
        UserData { network, .. }: &UserData,
    ) -> Result<Arc<dyn Design>> {
        let kind = match network.layout {
            Layout::Mechanism(_) => Kind { channels: settings.copies(), ..Kind::MECHANISM },
            Layout::Circuit(_) => Kind::CIRCUIT,
        };
        let set = ModeSet::custom(kind, &network.modes()?, network.reference_hz);
        Ok(Arc::new(ModalDesign { set, voices: settings.voices }))
    }
}
