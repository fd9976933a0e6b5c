//! Buffers that are missing, shared or malformed. A host that breaks the rules gets silence or an error.

use std::ptr::{null, null_mut};

use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::events::*;
use clap_sys::process::{CLAP_PROCESS_CONTINUE, clap_process};

use crate::cases::{case, render, struck};
use crate::host::{Audio, Event, Host, OFFLINE};
use crate::signals::{both_peak, noise, silence};
use crate::vst3::objects::Lists;
use crate::vst3::{
    self, AUDIO, ComWrapper, IAudioProcessorTrait, IComponentTrait, INPUT, ProcessData, STALE,
    Vst3, ok,
};

/// The inputs are 0 and 1, and the output is 2.
fn bus(block: &mut ProcessData, index: usize) -> &mut vst3::AudioBusBuffers {
    // SAFETY: the test host's block has room for two inputs and one output.
    unsafe { &mut *if index < 2 { block.inputs.add(index) } else { block.outputs } }
}

fn channels(block: &mut ProcessData, index: usize) -> &mut [*mut f32; 2] {
    // SAFETY: each of the test host's buses has room for two.
    unsafe { &mut *bus(block, index).__field0.channelBuffers32.cast() }
}

fn in_vst3(tamper: fn(&mut ProcessData), input: &Audio) -> Audio {
    let mut host = Vst3::playing(&struck(""), OFFLINE);
    host.tamper = tamper;
    host.render(input, &[(9, Event::Note(60))])
}

#[test]
fn a_vst3_input_that_is_missing_or_off_is_silence() {
    let (expected, input) = (in_vst3(|_| {}, &silence(2000)), noise(2000, 0.3, 1));
    assert!(both_peak(&expected) > 0.1 && in_vst3(|_| {}, &input) != expected);
    let ways: [fn(&mut ProcessData); 5] = [
        |block| *channels(block, 0) = [null_mut(); 2],
        |block| bus(block, 0).__field0.channelBuffers32 = null_mut(),
        |block| bus(block, 0).numChannels = -1,
        |block| block.numInputs = 0,
        |block| block.inputs = null_mut(),
    ];
    for (way, tamper) in ways.into_iter().enumerate() {
        assert!(in_vst3(tamper, &input) == expected, "way {way}");
    }
    let mut host = Vst3::playing(&struck(""), OFFLINE);
    // SAFETY: it takes only numbers.
    ok(unsafe { host.component.activateBus(AUDIO, INPUT, 0, 0) });
    assert!(host.render(&input, &[(9, Event::Note(60))]) == expected);
}

#[test]
fn a_vst3_block_with_no_output_is_a_flush() {
    let ways: [fn(&mut ProcessData); 4] = [
        |block| *channels(block, 2) = [null_mut(); 2],
        |block| bus(block, 2).__field0.channelBuffers32 = null_mut(),
        |block| block.numOutputs = 0,
        |block| block.outputs = null_mut(),
    ];
    let expected =
        Vst3::playing(&struck(""), OFFLINE).render(&silence(999), &[(0, Event::Note(60))]);
    for (way, tamper) in ways.into_iter().enumerate() {
        let mut host = Vst3::playing(&struck(""), OFFLINE);
        host.tamper = tamper;
        host.render(&noise(999, 0.3, 1), &[(9, Event::Note(60))]);
        host.tamper = |_| {};
        assert!(host.render(&silence(999), &[]) == expected, "way {way}");
    }
}

#[test]
fn a_vst3_layout_that_was_never_agreed_plays_what_it_can() {
    let input = noise(999, 0.3, 1);
    let [left, _] = in_vst3(|_| {}, &input);
    assert!(in_vst3(|block| bus(block, 2).numChannels = 1, &input) == [left, vec![STALE; 999]]);
}

#[test]
fn vst3_buffers_may_be_shared_in_any_way() {
    fn copy(block: &mut ProcessData, from: usize, to: [*mut f32; 2]) {
        let len = block.numSamples as usize;
        for (channel, to) in channels(block, from).iter_mut().zip(to) {
            // SAFETY: both have so many samples.
            unsafe { to.copy_from(*channel, len) };
            *channel = to;
        }
    }
    let play = |tamper| {
        let mut host =
            Vst3::holding(false, &case("Ladder", "env_source=Sidechain, env_amount=3"), OFFLINE);
        host.sidechain = noise(3000, 0.9, 2).into();
        host.activate(OFFLINE);
        host.tamper = tamper;
        host.render(&noise(3000, 0.3, 1), &[])
    };
    let expected = play(|_| {});
    assert!(expected != render(&case("Ladder", ""), &noise(3000, 0.3, 1)));
    let sidechain_in_output: fn(&mut ProcessData) = |block| {
        let output = *channels(block, 2);
        copy(block, 1, output);
    };
    let swapped_in_place: fn(&mut ProcessData) = |block| {
        let [left, right] = *channels(block, 2);
        copy(block, 0, [right, left]);
    };
    assert!(play(sidechain_in_output) == expected && play(swapped_in_place) == expected);
}

#[test]
fn vst3_writes_its_silence_flags_in_every_block() {
    let mut host = Vst3::playing(&case("RC", ""), OFFLINE);
    host.tamper = |block| bus(block, 2).silenceFlags = 2;
    let [left, _] = noise(512, 0.3, 1);
    let flags = [silence(512), [left, vec![0.0; 512]], noise(512, 0.3, 1)].map(|input| {
        host.render(&input, &[]);
        host.silence_flags
    });
    assert_eq!(flags, [3, 2, 0]);
}

#[test]
fn vst3_takes_an_empty_sysex_and_refuses_double_precision() {
    let host = Vst3::playing(&struck(""), OFFLINE);
    // SAFETY: all zeros is a valid event and a valid block, and the list outlives the calls.
    unsafe {
        let sysex = vst3::Event {
            r#type: vst3::Event_::EventTypes_::kDataEvent as u16,
            ..std::mem::zeroed()
        };
        let lists = ComWrapper::new(Lists { queues: Vec::new(), notes: vec![sysex] });
        let mut block = ProcessData {
            numSamples: 64,
            inputEvents: vst3::pointer(&lists),
            ..std::mem::zeroed()
        };
        ok(host.processor.process(&mut block));
        block.symbolicSampleSize = vst3::SymbolicSampleSizes_::kSample64 as i32;
        assert_eq!(host.processor.process(&mut block), vst3::kInvalidArgument);
    }
}

/// One block of 64 samples with no input port, into a soiled output. It gives that, and its constant mask.
fn in_clap(host: &mut Host, event: *const clap_event_header) -> ([[f32; 64]; 2], u64) {
    extern "C" fn size(_: *const clap_input_events) -> u32 {
        1
    }
    unsafe extern "C" fn get(list: *const clap_input_events, _: u32) -> *const clap_event_header {
        // SAFETY: it is the list below.
        unsafe { (*list).ctx.cast() }
    }
    let mut samples = [[0.5; 64]; 2];
    let mut channels = samples.each_mut().map(|channel| channel.as_mut_ptr());
    let mut output = clap_audio_buffer {
        data32: channels.as_mut_ptr(),
        data64: null_mut(),
        channel_count: 2,
        latency: 0,
        constant_mask: 2,
    };
    let block = clap_process {
        steady_time: -1,
        frames_count: 64,
        transport: null(),
        audio_inputs: null(),
        audio_outputs: &mut output,
        audio_inputs_count: 0,
        audio_outputs_count: 1,
        in_events: &clap_input_events {
            ctx: event.cast_mut().cast(),
            size: Some(size),
            get: Some(get),
        },
        out_events: null(),
    };
    let plugin = host.instance.raw_instance();
    // SAFETY: all that the block points to outlives the call.
    assert_eq!(unsafe { plugin.process.unwrap()(plugin, &block) }, CLAP_PROCESS_CONTINUE);
    (samples, output.constant_mask)
}

#[test]
fn clap_ignores_malformed_events_and_writes_its_constant_mask() {
    let header = |type_, size: usize| clap_event_header {
        size: size as u32,
        time: 0,
        space_id: 0,
        type_,
        flags: 0,
    };
    let sysex = clap_event_midi_sysex {
        header: header(CLAP_EVENT_MIDI_SYSEX, size_of::<clap_event_midi_sysex>()),
        port_index: 0,
        buffer: null(),
        size: 0,
    };
    let header_alone = header(CLAP_EVENT_NOTE_ON, size_of::<clap_event_header>());
    let note = |key| clap_event_note {
        header: header(CLAP_EVENT_NOTE_ON, size_of::<clap_event_note>()),
        note_id: -1,
        port_index: 0,
        channel: 0,
        key,
        velocity: 1.0,
    };
    let (no_key, too_high, good) = (note(-1), note(300), note(60));
    let mut host = Host::playing(&struck(""), OFFLINE);
    for event in [
        null(),
        (&raw const sysex).cast(),
        &raw const header_alone,
        (&raw const no_key).cast(),
        (&raw const too_high).cast(),
    ] {
        assert_eq!(in_clap(&mut host, event), ([[0.0; 64]; 2], 3));
    }
    assert_eq!(in_clap(&mut host, (&raw const good).cast()).1, 0);
    host.deactivate();
    assert_eq!(in_clap(&mut host, (&raw const good).cast()), ([[0.0; 64]; 2], 3));
}
