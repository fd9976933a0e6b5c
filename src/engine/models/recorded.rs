//! Recorded: the modes of a recorded hit, as a bank.

use std::sync::Arc;

use super::description::{Description, Drawing, Group, LOW_ONLY};
use super::families::modal::{self, ModalDesign};
use super::physics::{Behaviour, Design, Physics};
use crate::Result;
use crate::dsp::bank::modes::{Kind, ModeSet};
use crate::engine::settings::{Param, Settings};
use crate::engine::user_data::{DataKind, UserData};

pub static DESCRIPTION: Description = Description {
    summary: "A bell, a glass or a drum, learned from a recording of one hit.",
    group: Group::YourOwn,
    drawing: Drawing::Spectrum,
    responses: LOW_ONLY,
    resonance: Some(modal::DAMPING),
    shape: None,
    drive: Some(modal::DRIVE),
    start: &[
        (Param::Cutoff, 261.626),
        (Param::Resonance, 0.5),
        (Param::Loss, 1.0),
        (Param::AutoLevel, 1.0),
    ],
    physics: &Recorded,
};

struct Recorded;

impl Physics for Recorded {
    fn behaviour(&self) -> Behaviour {
        Behaviour { stores: Some(DataKind::Recording), ..modal::BEHAVIOUR }
    }

    fn design(
        &self,
        settings: &Settings,
        UserData { recording, .. }: &UserData,
    ) -> Result<Arc<dyn Design>> {
        let kind = Kind { channels: settings.copies(), ..Kind::MECHANISM };
        let set = ModeSet::custom(kind, &recording.modes(), recording.root_hz());
        Ok(Arc::new(ModalDesign { set, voices: settings.voices }))
    }
}
