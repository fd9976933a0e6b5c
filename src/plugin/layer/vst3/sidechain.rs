//! The second input bus.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use super::sdk::*;
use crate::plugin::layer::sidechain::{self, Bus, NAME, buses};
use crate::plugin::link::Sidechain;

pub const AUDIO: MediaType = MediaTypes_::kAudio as MediaType;
pub const INPUT: BusDirection = BusDirections_::kInput as BusDirection;
pub const SIDECHAIN: (MediaType, BusDirection, int32) = (AUDIO, INPUT, 1);

pub struct SidechainBus {
    pub speakers: AtomicU64,
    /// The host has said so. One that has said nothing may still feed it.
    pub is_off: AtomicBool,
}

impl SidechainBus {
    pub fn new() -> Self {
        Self { speakers: SpeakerArr::kStereo.into(), is_off: false.into() }
    }

    pub fn info(&self) -> BusInfo {
        BusInfo {
            mediaType: AUDIO,
            direction: INPUT,
            channelCount: self.speakers.load(Relaxed).count_ones() as int32,
            name: std::array::from_fn(|at| NAME.as_bytes().get(at).map_or(0, |&it| it.into())),
            busType: BusTypes_::kAux as BusType,
            // It stays off until the user connects something.
            flags: 0,
        }
    }

    /// # Safety
    /// The block is one that the host is having processed.
    pub unsafe fn read<'a>(&self, block: &'a ProcessData) -> Sidechain<'a> {
        let count = |count: int32| count.max(0) as usize;
        // SAFETY: the caller vouches for the block, and we take only samples of 32 bits.
        unsafe {
            let bus = |it: &AudioBusBuffers| Bus {
                channels: it.__field0.channelBuffers32,
                count: count(it.numChannels),
            };
            let given = buses(block.inputs, count(block.numInputs))
                .get(1)
                .filter(|_| !self.is_off.load(Relaxed));
            let output = buses(block.outputs, count(block.numOutputs)).first();
            sidechain::read(given.map(bus), output.map(bus), count(block.numSamples))
        }
    }
}
