//! The test host's audio thread.

use clack_host::events::event_types::{
    MidiEvent, NoteChokeEvent, NoteEndEvent, NoteExpressionEvent, NoteExpressionType, NoteOffEvent,
    NoteOnEvent, ParamModEvent, ParamValueEvent, TransportEvent, TransportFlags,
};
use clack_host::events::{EventFlags, Match};
use clack_host::prelude::*;
use clack_host::utils::BeatTime;
use dashpot::engine::Param;

use super::{Listed, Requests, Setup, bar_start_beats, note_id};

/// Left and right. In mono the right is ignored on the way in, and silent on the way out.
pub type Audio = [Vec<f32>; 2];

#[derive(Debug, Clone, Copy)]
pub enum Event {
    Set(Param, f64),
    /// By a part of the knob's travel.
    Modulate(Param, f64),
    Note(u16),
    Release(u16),
    /// A note, by semitones.
    Tune(u16, f64),
    /// The wheel's 14 bits.
    Bend(u16),
    /// A MIDI controller goes to 0.
    Controller(u8),
    /// Any of MIDI's channel messages. VST3 gets what a host makes of it.
    Midi([u8; 3]),
    /// A note, from 0 to 1.
    Press(u16, f64),
    /// A note's brightness, from 0 to 1.
    Brighten(u16, f64),
    /// The song goes on from this beat, as at the end of a loop.
    Jump(f64),
    /// A key with an id of its own choosing.
    NoteWithId(u16, u32),
    ReleaseWithId(u16, u32),
    /// A note's id, by semitones.
    TuneId(u32, f64),
    /// A key that starts so many cents sharp. Only VST3 has it.
    Detuned(u16, f32),
    /// A channel and a key. Only CLAP has it.
    Choke(u16, u16),
    /// A point of automation that the one before it leads to in a straight line. Only VST3 has it.
    LineTo(Param, f64),
}

/// It may move to another thread.
pub struct Player {
    pub(super) processor: StartedPluginAudioProcessor<Requests>,
    /// Each parameter's id, and its largest value.
    params: Vec<(ClapId, f64)>,
    channels: [usize; 2],
    rate_hz: f64,
    ports: [AudioPorts; 2],
    events: EventBuffer,
    /// The tempo, and the position in beats, while the song plays.
    pub song: Option<(f64, f64)>,
    pub signature: (u16, u16),
    /// The sidechain's channels, which playing uses up. With none, the host gives no such port.
    pub sidechain: Vec<Vec<f32>>,
    /// How far this block's jump has moved the song.
    jumped_beats: f64,
    /// What the plugin has sent.
    pub heard: EventBuffer,
}

impl Player {
    pub(super) fn new(
        processor: StartedPluginAudioProcessor<Requests>,
        listed: &[Listed],
        setup: Setup,
    ) -> Self {
        Self {
            processor,
            params: listed.iter().map(|listed| (listed.id, listed.max)).collect(),
            channels: setup.channels(),
            rate_hz: setup.rate_hz,
            ports: [(); 2].map(|()| AudioPorts::with_capacity(4, 2)),
            events: EventBuffer::with_capacity(256),
            song: None,
            signature: (4, 4),
            sidechain: Vec::new(),
            jumped_beats: 0.0,
            heard: EventBuffer::with_capacity(256),
        }
    }

    pub fn reset(&mut self) {
        self.processor.reset();
    }

    /// Stops processing, and starts again.
    pub fn after_sleep(self) -> Self {
        Self { processor: self.processor.stop_processing().start_processing().unwrap(), ..self }
    }

    /// The channel, the key and the id of each note that has ended since the last call.
    pub fn take_endings(&mut self) -> Vec<(i16, i16, i32)> {
        let ending = |event: &UnknownEvent| {
            let note = event.as_event::<NoteEndEvent>()?.pckn();
            assert_eq!(note.raw_port_index(), 0);
            Some((note.raw_channel(), note.raw_key(), note.raw_note_id()))
        };
        let endings = self.heard.iter().filter_map(ending).collect();
        self.heard.clear();
        endings
    }

    /// `next_block` gives each block's length.
    pub fn render(
        &mut self,
        input: &Audio,
        mut events: &[(usize, Event)],
        mut next_block: impl FnMut() -> usize,
    ) -> Audio {
        let (mut input, len) = (input.clone(), input[0].len());
        let mut output = [vec![0.0; len], vec![0.0; len]];
        let mut start = 0;
        while start < len {
            let end = len.min(start + next_block());
            let now;
            (now, events) = events.split_at(events.partition_point(|&(time, _)| time < end));
            now.iter().for_each(|&(time, event)| self.queue(time - start, event));
            self.process(
                input.each_mut().map(|channel| &mut channel[start..end]),
                output.each_mut().map(|channel| &mut channel[start..end]),
            );
            start = end;
        }
        output
    }

    /// Adds an event to the next block.
    pub fn queue(&mut self, time: usize, event: Event) {
        let (at, all) = (time as u32, Pckn::match_all());
        let note = |key: u16, id: u32| Pckn::new(0_u16, 0_u16, key, id);
        match event {
            Event::Set(param, value) => {
                self.events.push(&value_event(time, self.params[param as usize], param, value))
            }
            Event::Modulate(param, offset) => {
                let (id, max) = self.params[param as usize];
                self.events.push(&ParamModEvent::new(at, id, all, offset * max))
            }
            Event::Note(key) => self.queue(time, Event::NoteWithId(key, note_id(key))),
            Event::Release(key) => self.queue(time, Event::ReleaseWithId(key, note_id(key))),
            Event::Tune(key, semitones) => self.queue(time, Event::TuneId(note_id(key), semitones)),
            Event::NoteWithId(key, id) => {
                self.events.push(&NoteOnEvent::new(at, note(key, id), 0.8))
            }
            Event::ReleaseWithId(key, id) => {
                self.events.push(&NoteOffEvent::new(at, note(key, id), 0.8))
            }
            Event::Choke(channel, key) => self
                .events
                .push(&NoteChokeEvent::new(at, Pckn::new(0_u16, channel, key, Match::All))),
            Event::Detuned(..) | Event::LineTo(..) => panic!("CLAP has no {event:?}"),
            Event::TuneId(id, semitones) => {
                let by_id = Pckn { note_id: Match::Specific(id), ..all };
                let tuning = NoteExpressionType::Tuning;
                self.events.push(&NoteExpressionEvent::new(at, by_id, tuning, semitones))
            }
            Event::Bend(wheel) => {
                let bytes = [0xe0, wheel as u8 & 0x7f, (wheel >> 7) as u8];
                self.events.push(&MidiEvent::new(at, 0, bytes))
            }
            Event::Controller(number) => {
                self.events.push(&MidiEvent::new(at, 0, [0xb0, number, 0]))
            }
            Event::Midi(bytes) => self.events.push(&MidiEvent::new(at, 0, bytes)),
            Event::Press(key, value) | Event::Brighten(key, value) => {
                let by_id = Pckn { note_id: Match::Specific(note_id(key)), ..all };
                let kind = match event {
                    Event::Press(..) => NoteExpressionType::Pressure,
                    _ => NoteExpressionType::Brightness,
                };
                self.events.push(&NoteExpressionEvent::new(at, by_id, kind, value))
            }
            Event::Jump(to_beats) => {
                let (tempo_bpm, beats) = self.song.unwrap();
                self.jumped_beats =
                    to_beats - beats - time as f64 / self.rate_hz * tempo_bpm / 60.0;
                self.events.push(&transport(at, (tempo_bpm, to_beats), self.signature))
            }
        }
    }

    pub fn process(&mut self, input: [&mut [f32]; 2], output: [&mut [f32]; 2]) {
        let (len, transport) =
            (input[0].len(), self.song.map(|song| transport(0, song, self.signature)));
        let [inputs, outputs] = &mut self.ports;
        let has_sidechain = !self.sidechain.is_empty();
        let mut side = self.sidechain.iter_mut().map(|channel| &mut channel[..len]);
        let mut main = input.into_iter().take(self.channels[0]);
        let ports = [[main.next(), main.next()], [side.next(), side.next()]];
        let inputs = inputs.with_input_buffers(
            ports.into_iter().take(1 + usize::from(has_sidechain)).map(|port| {
                let channels = port.into_iter().flatten().map(InputChannel::variable);
                AudioPortBuffer {
                    latency: 0,
                    channels: AudioPortBufferType::f32_input_only(channels),
                }
            }),
        );
        let channels =
            AudioPortBufferType::f32_output_only(output.into_iter().take(self.channels[1]));
        let mut outputs = outputs.with_output_buffers([AudioPortBuffer { latency: 0, channels }]);
        (self.processor.process(
            &inputs,
            &mut outputs,
            &self.events.as_input(),
            &mut self.heard.as_output(),
            None,
            transport.as_ref(),
        ))
        .unwrap();
        self.events.clear();
        self.sidechain.iter_mut().for_each(|channel| _ = channel.drain(..len));
        if let Some((tempo_bpm, beats)) = &mut self.song {
            *beats += len as f64 / self.rate_hz * *tempo_bpm / 60.0
                + std::mem::take(&mut self.jumped_beats);
        }
    }
}

fn transport(time: u32, (tempo, beats): (f64, f64), signature: (u16, u16)) -> TransportEvent {
    TransportEvent {
        header: EventHeader::new_core(time, EventFlags::empty()),
        flags: TransportFlags::HAS_TEMPO
            | TransportFlags::HAS_BEATS_TIMELINE
            | TransportFlags::HAS_TIME_SIGNATURE
            | TransportFlags::IS_PLAYING,
        song_pos_beats: BeatTime::from_float(beats),
        song_pos_seconds: Default::default(),
        tempo,
        tempo_inc: 0.0,
        loop_start_beats: Default::default(),
        loop_end_beats: Default::default(),
        loop_start_seconds: Default::default(),
        loop_end_seconds: Default::default(),
        bar_start: BeatTime::from_float(bar_start_beats(beats, signature)),
        bar_number: 0,
        time_signature_numerator: signature.0,
        time_signature_denominator: signature.1,
    }
}

pub(super) fn value_event(
    time: usize,
    (id, max): (ClapId, f64),
    param: Param,
    value: f64,
) -> ParamValueEvent {
    ParamValueEvent::new(time as u32, id, Pckn::match_all(), param.position_of(value) * max)
}
