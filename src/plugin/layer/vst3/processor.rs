//! The component and its processor: state, activation and blocks.

use std::io::Write;
use std::sync::atomic::Ordering::Relaxed;

use nice_assert_no_alloc::assert_no_alloc;

use super::changes::Changes;
use super::sdk::*;
use super::sidechain::{AUDIO, INPUT, SIDECHAIN};
use super::stream::Stream;
use super::{Layer, answer};
use crate::Error;
use crate::plugin::layer::logged;
use crate::plugin::layer::sidechain::buses;
use crate::plugin::link::Lent;
use crate::plugin::state;

const OFFLINE: int32 = ProcessModes_::kOffline as int32;
/// The names under which Ardour is sold.
const ARDOURS: [&str; 2] = ["Ardour", "Mixbus"];

fn host_name(context: ComRef<FUnknown>) -> Option<String> {
    let (host, mut name) = (context.cast::<IHostApplication>()?, [0; 128]);
    // SAFETY: we hold a reference to the host, and there is room for the answer.
    unsafe { host.getName(&mut name) };
    Some(String::from_utf16_lossy(name.split(|&unit| unit == 0).next()?))
}

impl IPluginBaseTrait for Layer {
    unsafe fn initialize(&self, context: *mut FUnknown) -> tresult {
        // SAFETY: the context is the host's, and lasts for this call.
        let name = unsafe { ComRef::from_raw(context) }.and_then(host_name).unwrap_or_default();
        let is_ardour = ARDOURS.iter().any(|ardour| name.starts_with(ardour));
        self.is_in_ardour.store(is_ardour, Relaxed);
        // SAFETY: it is the same call.
        unsafe { self.inner.initialize(context) }
    }

    unsafe fn terminate(&self) -> tresult {
        self.handler.connect(None);
        // SAFETY: it is the same call.
        unsafe { self.inner.terminate() }
    }
}

impl IComponentTrait for Layer {
    forward! { IComponentTrait:
        getControllerClassId(id: *mut TUID) -> tresult;
        setIoMode(mode: IoMode) -> tresult;
        getRoutingInfo(input: *mut RoutingInfo, output: *mut RoutingInfo) -> tresult;
    }

    unsafe fn getBusCount(&self, media: MediaType, way: BusDirection) -> int32 {
        // SAFETY: it is the same call.
        int32::from((media, way) == (AUDIO, INPUT)) + unsafe { self.inner.getBusCount(media, way) }
    }

    unsafe fn getBusInfo(
        &self,
        media: MediaType,
        way: BusDirection,
        bus: int32,
        info: *mut BusInfo,
    ) -> tresult {
        // SAFETY: the host gives room for the answer.
        unsafe {
            match info.is_null() || (media, way, bus) != SIDECHAIN {
                true => self.inner.getBusInfo(media, way, bus, info),
                false => {
                    info.write(self.sidechain.info());
                    kResultOk
                }
            }
        }
    }

    unsafe fn activateBus(
        &self,
        media: MediaType,
        way: BusDirection,
        bus: int32,
        is_on: TBool,
    ) -> tresult {
        if (media, way, bus) == SIDECHAIN {
            self.sidechain.is_off.store(is_on == 0, Relaxed);
            return kResultOk;
        }
        // SAFETY: it is the same call.
        unsafe { self.inner.activateBus(media, way, bus, is_on) }
    }

    unsafe fn setActive(&self, is_on: TBool) -> tresult {
        // SAFETY: it is the same call.
        let result = unsafe { self.inner.setActive(is_on) };
        let is_active = is_on != 0 && result == kResultOk;
        self.is_active.store(is_active, Relaxed);
        if is_active {
            self.handler.tell_default_preset();
        } else {
            self.is_processing.store(false, Relaxed);
        }
        result
    }

    unsafe fn setState(&self, stream: *mut IBStream) -> tresult {
        // SAFETY: the stream is the host's, and lasts for this call.
        let Some(stream) = (unsafe { ComRef::from_raw(stream) }) else { return kInvalidArgument };
        let loaded = state::load(&self.link.shared, Stream(stream));
        // Ardour reads the values unasked. Version 7.3 loads a preset under a lock that it takes
        // again for any news, and so would hang.
        match loaded {
            Ok(()) if self.is_in_ardour.load(Relaxed) => self.latecomer.wake(),
            Ok(()) => self.handler.tell_values(),
            Err(_) => {}
        }
        answer(logged("the state cannot be loaded", loaded))
    }

    unsafe fn getState(&self, stream: *mut IBStream) -> tresult {
        // SAFETY: the stream is the host's, and lasts for this call.
        let Some(stream) = (unsafe { ComRef::from_raw(stream) }) else { return kInvalidArgument };
        let saved = state::save(&self.link.shared)
            .and_then(|bytes| Stream(stream).write_all(&bytes).map_err(Error::new));
        answer(logged("the state cannot be saved", saved))
    }
}

impl IAudioProcessorTrait for Layer {
    forward! { IAudioProcessorTrait: canProcessSampleSize(size: int32) -> tresult; }

    /// With any track, the sidechain may be left out, empty, mono or stereo.
    unsafe fn setBusArrangements(
        &self,
        inputs: *mut SpeakerArrangement,
        input_count: int32,
        outputs: *mut SpeakerArrangement,
        output_count: int32,
    ) -> tresult {
        // SAFETY: the list is the host's, and lasts for this call.
        let speakers = match *unsafe { buses(inputs, input_count.max(0) as usize) } {
            [_] => SpeakerArr::kEmpty,
            [_, speakers] if speakers.count_ones() <= 2 => speakers,
            _ => return kResultFalse,
        };
        // SAFETY: it is the same call, less the sidechain.
        let result = unsafe { self.inner.setBusArrangements(inputs, 1, outputs, output_count) };
        if result == kResultOk && speakers != SpeakerArr::kEmpty {
            self.sidechain.speakers.store(speakers, Relaxed);
        }
        result
    }

    unsafe fn getBusArrangement(
        &self,
        way: BusDirection,
        bus: int32,
        place: *mut SpeakerArrangement,
    ) -> tresult {
        // SAFETY: the host gives room for the answer.
        unsafe {
            match place.is_null() || (AUDIO, way, bus) != SIDECHAIN {
                true => self.inner.getBusArrangement(way, bus, place),
                false => {
                    place.write(self.sidechain.speakers.load(Relaxed));
                    kResultOk
                }
            }
        }
    }

    unsafe fn getLatencySamples(&self) -> uint32 {
        self.handler.read_latency_samples()
    }

    unsafe fn getTailSamples(&self) -> uint32 {
        self.link.tail_samples()
    }

    unsafe fn setupProcessing(&self, setup: *mut ProcessSetup) -> tresult {
        // SAFETY: the setup is the host's, and lasts for this call.
        unsafe {
            let is_offline = setup.as_ref().is_some_and(|setup| setup.processMode == OFFLINE);
            self.is_set_up_offline.store(is_offline, Relaxed);
            self.inner.setupProcessing(setup)
        }
    }

    unsafe fn setProcessing(&self, is_on: TBool) -> tresult {
        self.is_processing.store(is_on != 0, Relaxed);
        // SAFETY: it is the same call.
        assert_no_alloc(|| unsafe { self.inner.setProcessing(is_on) })
    }

    unsafe fn process(&self, block: *mut ProcessData) -> tresult {
        // SAFETY: the block and its lists are the host's, and last for this call.
        let Some(block) = (unsafe { block.as_ref() }) else { return kInvalidArgument };
        // SAFETY: as above.
        assert_no_alloc(|| unsafe { self.play(block) })
    }
}

impl Layer {
    /// # Safety
    /// The block and its lists are the host's, and last for this call.
    unsafe fn play(&self, block: &ProcessData) -> tresult {
        // Some hosts name the mode only in the setup. Once a block has named it, the blocks decide,
        // since others go from a bounce back to live with no new setup.
        let says_offline = block.processMode == OFFLINE;
        if says_offline {
            self.is_set_up_offline.store(false, Relaxed);
        }
        self.link.is_offline.store(says_offline || self.is_set_up_offline.load(Relaxed), Relaxed);

        // SAFETY: the caller vouches for the block.
        let queues = unsafe { ComRef::from_raw(block.inputParameterChanges) };
        let mut rest = ProcessData { inputParameterChanges: std::ptr::null_mut(), ..*block };
        let latency_samples = self.link.latency_samples();
        // SAFETY: as above.
        let sidechain = unsafe { self.sidechain.read(block) };
        let changes = &mut Changes::new(queues, &self.handler.ids);
        let result = self.link.lend(Lent { changes, sidechain }, || {
            match self.is_active.load(Relaxed) && block.numSamples > 0 {
                // SAFETY: it is the host's block, less its parameter changes.
                true => unsafe { self.inner.process(&mut rest) },
                false => kResultOk,
            }
        });
        if self.link.latency_samples() != latency_samples {
            self.latecomer.wake();
        }
        result
    }
}

impl IProcessContextRequirementsTrait for Layer {
    forward! { IProcessContextRequirementsTrait: getProcessContextRequirements() -> uint32; }
}
