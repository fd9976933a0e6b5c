//! The audio inputs that the framework does not describe: the effect's sidechain, and the instrument's none.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use super::sdk::*;
use crate::formats::preset::Role;
use crate::plugin::block::{Block, Bus, listed};
use crate::plugin::layer::SIDECHAIN_NAME;

pub const AUDIO_IN: (MediaType, BusDirection) =
    (MediaTypes_::kAudio as MediaType, BusDirections_::kInput as BusDirection);
pub const SIDECHAIN: int32 = 1;

pub struct Inputs {
    /// The main input and the sidechain, or none.
    pub count: int32,
    pub sidechain_speakers: AtomicU64,
    /// For each, the host has said so. One that has said nothing may still feed it.
    is_off: [AtomicBool; 2],
}

impl Inputs {
    pub fn new(role: Role) -> Self {
        Self {
            count: if role == Role::Instrument { 0 } else { 2 },
            sidechain_speakers: SpeakerArr::kStereo.into(),
            is_off: Default::default(),
        }
    }

    pub fn has(&self, bus: int32) -> bool {
        (0..self.count).contains(&bus)
    }

    /// Says whether there is such a bus.
    pub fn activate(&self, bus: int32, is_on: bool) -> bool {
        self.has(bus).then(|| self.is_off[bus as usize].store(!is_on, Relaxed)).is_some()
    }

    pub fn sidechain_info(&self) -> BusInfo {
        let name = SIDECHAIN_NAME.as_bytes();
        BusInfo {
            mediaType: AUDIO_IN.0,
            direction: AUDIO_IN.1,
            channelCount: self.sidechain_speakers.load(Relaxed).count_ones() as int32,
            name: std::array::from_fn(|at| name.get(at).map_or(0, |&it| it.into())),
            busType: BusTypes_::kAux as BusType,
            // It stays off until the user connects something.
            flags: 0,
        }
    }

    /// # Safety
    /// The host is having `data` processed, and its samples have 32 bits.
    pub unsafe fn block<'a>(&self, data: &'a ProcessData) -> Block<'a> {
        // SAFETY: the caller vouches for the buses and their channels.
        unsafe {
            let channels = |bus: Option<&AudioBusBuffers>| -> Bus {
                bus.map_or(&[], |bus| listed(bus.__field0.channelBuffers32, bus.numChannels))
            };
            let inputs = listed(data.inputs, data.numInputs.min(self.count));
            let input =
                |bus: usize| channels(inputs.get(bus).filter(|_| !self.is_off[bus].load(Relaxed)));
            let output = channels(listed(data.outputs, data.numOutputs).first());
            Block::new(input(0), input(1), output, data.numSamples.max(0) as usize)
        }
    }
}
