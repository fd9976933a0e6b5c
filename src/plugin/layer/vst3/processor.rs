//! The component and its processor: state, activation and blocks.

use std::io::Write;
use std::sync::atomic::Ordering::Relaxed;

use nice_assert_no_alloc::assert_no_alloc;

use super::buses::{AUDIO_IN, SIDECHAIN};
use super::changes::Changes;
use super::sdk::*;
use super::stream::Stream;
use super::{Layer, answer, events};
use crate::Error;
use crate::plugin::block::listed;
use crate::plugin::change::{Change, merge};
use crate::plugin::layer::logged;
use crate::plugin::link::ENDLESS_TAIL;
use crate::plugin::state;

const OFFLINE: int32 = ProcessModes_::kOffline as int32;
const SINGLE_PRECISION: int32 = SymbolicSampleSizes_::kSample32 as int32;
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
    }

    unsafe fn getRoutingInfo(&self, input: *mut RoutingInfo, output: *mut RoutingInfo) -> tresult {
        if self.inputs.has(0) {
            // SAFETY: it is the same call.
            unsafe { self.inner.getRoutingInfo(input, output) }
        } else {
            kResultFalse
        }
    }

    unsafe fn getBusCount(&self, media: MediaType, way: BusDirection) -> int32 {
        match (media, way) {
            AUDIO_IN => self.inputs.count,
            // SAFETY: it is the same call.
            _ => unsafe { self.inner.getBusCount(media, way) },
        }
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
            match ((media, way), bus) {
                (AUDIO_IN, _) if !self.inputs.has(bus) || info.is_null() => {
                    return kInvalidArgument;
                }
                (AUDIO_IN, SIDECHAIN) => info.write(self.inputs.sidechain_info()),
                _ => return self.inner.getBusInfo(media, way, bus, info),
            }
        }
        kResultOk
    }

    unsafe fn activateBus(
        &self,
        media: MediaType,
        way: BusDirection,
        bus: int32,
        is_on: TBool,
    ) -> tresult {
        match (media, way) {
            AUDIO_IN if self.inputs.activate(bus, is_on != 0) => kResultOk,
            AUDIO_IN => kInvalidArgument,
            // SAFETY: it is the same call.
            _ => unsafe { self.inner.activateBus(media, way, bus, is_on) },
        }
    }

    unsafe fn setActive(&self, is_on: TBool) -> tresult {
        // SAFETY: it is the same call.
        let result = unsafe { self.inner.setActive(is_on) };
        let is_active = is_on != 0 && result == kResultOk;
        self.is_active.store(is_active, Relaxed);
        if is_active {
            self.handler.tell_default_preset();
        } else {
            self.stop_processing();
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
        // SAFETY: the lists are the host's, and last for this call.
        let (wanted_in, wanted_out) =
            unsafe { (listed(inputs, input_count), listed(outputs, output_count)) };
        if self.link.is_instrument() {
            return answer(
                wanted_in.is_empty() && matches!(wanted_out, [it] if it.count_ones() == 2),
            );
        }
        let speakers = match *wanted_in {
            [_] => SpeakerArr::kEmpty,
            [_, speakers] if speakers.count_ones() <= 2 => speakers,
            _ => return kResultFalse,
        };
        // SAFETY: it is the same call, less the sidechain.
        let result = unsafe { self.inner.setBusArrangements(inputs, 1, outputs, output_count) };
        if result == kResultOk && speakers != SpeakerArr::kEmpty {
            self.inputs.sidechain_speakers.store(speakers, Relaxed);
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
            match (way == AUDIO_IN.1, bus) {
                (true, _) if !self.inputs.has(bus) || place.is_null() => return kInvalidArgument,
                (true, SIDECHAIN) => place.write(self.inputs.sidechain_speakers.load(Relaxed)),
                _ => return self.inner.getBusArrangement(way, bus, place),
            }
        }
        kResultOk
    }

    unsafe fn getLatencySamples(&self) -> uint32 {
        self.handler.read_latency_samples()
    }

    /// VST3 has no call that announces a new tail, so a host could suspend an instrument that still rings.
    unsafe fn getTailSamples(&self) -> uint32 {
        if self.link.is_instrument() {
            ENDLESS_TAIL
        } else if self.is_active.load(Relaxed) {
            self.link.tail_samples()
        } else {
            self.link.foreseen_tail_samples(self.rate_hz.load(Relaxed))
        }
    }

    unsafe fn setupProcessing(&self, setup: *mut ProcessSetup) -> tresult {
        // SAFETY: the setup is the host's, and lasts for this call.
        unsafe {
            let Some(wanted) = setup.as_ref() else { return kInvalidArgument };
            if wanted.symbolicSampleSize != SINGLE_PRECISION {
                return kResultFalse;
            }
            self.is_set_up_offline.store(wanted.processMode == OFFLINE, Relaxed);
            self.rate_hz.store(wanted.sampleRate, Relaxed);
            self.inner.setupProcessing(setup)
        }
    }

    unsafe fn setProcessing(&self, is_on: TBool) -> tresult {
        if is_on == 0 {
            self.stop_processing()
        } else {
            self.is_processing.store(true, Relaxed)
        }
        // SAFETY: it is the same call.
        assert_no_alloc(|| unsafe { self.inner.setProcessing(is_on) })
    }

    unsafe fn process(&self, data: *mut ProcessData) -> tresult {
        // SAFETY: the block and its lists are the host's, and last for this call.
        let Some(data) = (unsafe { data.as_ref() }) else { return kInvalidArgument };
        if data.symbolicSampleSize != SINGLE_PRECISION && data.numSamples > 0 {
            return kInvalidArgument;
        }
        // SAFETY: as above.
        assert_no_alloc(|| unsafe { self.play(data) });
        kResultOk
    }
}

impl Layer {
    fn stop_processing(&self) {
        self.is_processing.store(false, Relaxed);
        self.link.shared.params.take_proposals();
    }

    /// # Safety
    /// The block and its lists are the host's, and last for this call.
    unsafe fn play(&self, data: &ProcessData) {
        // Some hosts name the mode only in the setup. Once a block has named it, the blocks decide,
        // since others go from a bounce back to live with no new setup.
        let says_offline = data.processMode == OFFLINE;
        if says_offline {
            self.is_set_up_offline.store(false, Relaxed);
        }
        self.link.is_offline.store(says_offline || self.is_set_up_offline.load(Relaxed), Relaxed);

        let latency_samples = self.link.latency_samples();
        // SAFETY: the caller vouches for the block.
        unsafe {
            let mut block = self.inputs.block(data);
            let song = data.processContext.as_ref().map(events::song).unwrap_or_default();
            let mut queues = Changes::new(block.len());
            if let Some(list) = ComRef::from_raw(data.inputParameterChanges) {
                queues.read(list, &self.handler.ids, &self.link.shared.params);
            }
            let changes = merge(&mut queues, events::notes(ComRef::from_raw(data.inputEvents)));
            // A flush may come with no transport, which does not mean that the song has stopped.
            let song = (block.len() > 0).then_some((0, Change::Song(song)));
            self.link.play(&mut block, &mut song.into_iter().chain(changes), drop);
            if let Some(output) = data.outputs.as_mut().filter(|_| data.numOutputs > 0) {
                output.silenceFlags = block.silence_flags();
            }
        }
        if self.link.latency_samples() != latency_samples {
            self.latecomer.wake();
        }
    }
}

impl IProcessContextRequirementsTrait for Layer {
    forward! { IProcessContextRequirementsTrait: getProcessContextRequirements() -> uint32; }
}
