//! The VST3 host's blocks.

use std::collections::BTreeMap;

use super::Event_::EventTypes_::{
    kNoteExpressionValueEvent, kNoteOffEvent, kNoteOnEvent, kPolyPressureEvent,
};
use super::ProcessContext_::StatesAndFlags_::{
    kBarPositionValid, kPlaying, kProjectTimeMusicValid, kTempoValid, kTimeSigValid,
};
use super::objects::{Lists, Queue};
use super::*;
use crate::host::{self, Audio, bar_start_beats, note_id};

impl Vst3 {
    /// Events are in order, each with its sample.
    pub fn render(&mut self, input: &Audio, mut events: &[(usize, host::Event)]) -> Audio {
        let (mut input, len) = (input.clone(), input[0].len());
        let outputs = self.setup.unwrap().channels()[1];
        let mut output = [0, 1].map(|side| vec![if side < outputs { STALE } else { 0.0 }; len]);
        for start in (0..len).step_by(self.block) {
            let (end, now) = (len.min(start + self.block), events);
            events = &now[now.partition_point(|&(time, _)| time < end)..];
            let now = now[..now.len() - events.len()].iter().map(|&(time, it)| (time - start, it));
            self.process(
                input.each_mut().map(|channel| &mut channel[start..end]),
                output.each_mut().map(|channel| &mut channel[start..end]),
                &self.lists(now),
            );
        }
        output
    }

    /// A block of no samples, as hosts send while they are stopped.
    pub fn flush(&mut self, event: host::Event) {
        self.process([&mut [], &mut []], [&mut [], &mut []], &self.lists([(0, event)]));
    }

    fn mapped(&self, number: u16, channel: int16) -> ParamID {
        let (mapping, mut id) = (self.controller.cast::<IMidiMapping>().unwrap(), 0);
        // SAFETY: there is room for the answer.
        ok(unsafe {
            mapping.getMidiControllerAssignment(0, channel, number as CtrlNumber, &mut id)
        });
        assert!(self.listed.iter().any(|info| info.id == id));
        id
    }

    fn lists(&self, events: impl IntoIterator<Item = (usize, host::Event)>) -> ComWrapper<Lists> {
        let (mut queues, mut notes) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for (time, event) in events {
            let event = match event {
                host::Event::Note(key) => host::Event::NoteWithId(key, note_id(key)),
                host::Event::Release(key) => host::Event::ReleaseWithId(key, note_id(key)),
                host::Event::Tune(key, by) => host::Event::TuneId(note_id(key), by),
                other => other,
            };
            if let host::Event::Set(param, _) = event {
                // A jump takes two points, or it would be a line from the last.
                let points = queues.entry(self.id(param)).or_default();
                // SAFETY: it takes only a number.
                let before = (-1, unsafe { self.controller.getParamNormalized(self.id(param)) });
                let (last_time, position) = points.last().copied().unwrap_or(before);
                points.extend(
                    (last_time < time as int32 - 1).then_some((time as int32 - 1, position)),
                );
            }
            let mut point = |id, to| queues.entry(id).or_default().push((time as int32, to));
            let mut note = |kind, body| {
                notes.push(Event {
                    busIndex: 0,
                    sampleOffset: time as int32,
                    ppqPosition: 0.0,
                    flags: 0,
                    r#type: kind as u16,
                    __field0: body,
                })
            };
            let (channel, tuning, velocity) = (0, 0.0, 0.8);
            match event {
                host::Event::Set(param, value) | host::Event::LineTo(param, value) => {
                    point(self.id(param), param.position_of(value))
                }
                host::Event::Controller(number) => point(self.mapped(number.into(), 5), 0.0),
                host::Event::Bend(wheel) => point(self.mapped(129, 0), f64::from(wheel) / 16_383.0),
                host::Event::Detuned(key, tuning) => {
                    let on = NoteOnEvent {
                        channel,
                        pitch: key as int16,
                        tuning,
                        velocity,
                        length: 0,
                        noteId: -1,
                    };
                    note(kNoteOnEvent, Event__type0 { noteOn: on });
                }
                host::Event::NoteWithId(key, id) => {
                    let (pitch, id) = (key as int16, id as int32);
                    let on =
                        NoteOnEvent { channel, pitch, tuning, velocity, length: 0, noteId: id };
                    note(kNoteOnEvent, Event__type0 { noteOn: on });
                }
                host::Event::ReleaseWithId(key, id) => {
                    let (pitch, id) = (key as int16, id as int32);
                    let off = NoteOffEvent { channel, pitch, tuning, velocity, noteId: id };
                    note(kNoteOffEvent, Event__type0 { noteOff: off });
                }
                host::Event::TuneId(id, semitones) => {
                    let tuned = NoteExpressionValueEvent {
                        typeId: NoteExpressionTypeIDs_::kTuningTypeID as _,
                        noteId: id as int32,
                        value: 0.5 + semitones / 240.0,
                    };
                    note(kNoteExpressionValueEvent, Event__type0 { noteExpressionValue: tuned });
                }
                host::Event::Brighten(key, value) => {
                    let kind = NoteExpressionTypeIDs_::kBrightnessTypeID as _;
                    let moved = NoteExpressionValueEvent {
                        typeId: kind,
                        noteId: note_id(key) as int32,
                        value,
                    };
                    note(kNoteExpressionValueEvent, Event__type0 { noteExpressionValue: moved });
                }
                host::Event::Press(key, pressure) => {
                    let (pitch, id) = (key as int16, note_id(key) as int32);
                    let pressed =
                        PolyPressureEvent { channel, pitch, pressure: pressure as f32, noteId: id };
                    note(kPolyPressureEvent, Event__type0 { polyPressure: pressed });
                }
                host::Event::Midi([status, first, second]) => {
                    let (channel, pitch, velocity) =
                        ((status & 15).into(), first.into(), f32::from(second) / 127.0);
                    let wheel = f64::from(first) + 128.0 * f64::from(second);
                    match status >> 4 {
                        8 => note(
                            kNoteOffEvent,
                            Event__type0 {
                                noteOff: NoteOffEvent {
                                    channel,
                                    pitch,
                                    tuning,
                                    velocity,
                                    noteId: -1,
                                },
                            },
                        ),
                        9 => note(
                            kNoteOnEvent,
                            Event__type0 {
                                noteOn: NoteOnEvent {
                                    channel,
                                    pitch,
                                    tuning,
                                    velocity,
                                    length: 0,
                                    noteId: -1,
                                },
                            },
                        ),
                        10 => {
                            let pressed = PolyPressureEvent {
                                channel,
                                pitch,
                                pressure: velocity,
                                noteId: -1,
                            };
                            note(kPolyPressureEvent, Event__type0 { polyPressure: pressed });
                        }
                        11 => point(self.mapped(first.into(), channel), velocity.into()),
                        13 => point(self.mapped(128, channel), f64::from(first) / 127.0),
                        14 => point(self.mapped(129, channel), wheel / 16_383.0),
                        _ => panic!("this host does not send {event:?}"),
                    }
                }
                _ => panic!("VST3 has no {event:?}"),
            }
        }
        let queues = queues.into_iter().map(|(id, points)| ComWrapper::new(Queue(id, points)));
        ComWrapper::new(Lists { queues: queues.collect(), notes })
    }

    fn process(
        &mut self,
        input: [&mut [f32]; 2],
        output: [&mut [f32]; 2],
        lists: &ComWrapper<Lists>,
    ) {
        let (setup, len) = (self.setup.unwrap(), input[0].len());
        let [input, output] = [input, output].map(|bus| bus.map(<[f32]>::as_mut_ptr));
        let side = [0, 1].map(|index| {
            let channel = self.sidechain.get_mut(index).filter(|channel| !channel.is_empty());
            channel.map_or(null_mut(), |channel| channel[..len].as_mut_ptr())
        });
        let mut channels = [input, side, output];
        let counts = [setup.channels()[0], self.sidechain.len(), setup.channels()[1]];
        let [main, side, mut outputs] = [0, 1, 2].map(|bus| AudioBusBuffers {
            numChannels: counts[bus] as int32,
            silenceFlags: 0,
            __field0: AudioBusBuffers__type0 { channelBuffers32: channels[bus].as_mut_ptr() },
        });
        let mut inputs = [main, side];
        // SAFETY: all zeros is a transport of which nothing is known.
        let mut context: ProcessContext = unsafe { std::mem::zeroed() };
        if let Some((tempo_bpm, beats)) = &mut self.song {
            let known = kTempoValid | kProjectTimeMusicValid | kTimeSigValid | kBarPositionValid;
            (context.state, context.tempo) = ((kPlaying | known) as _, *tempo_bpm);
            context.projectTimeMusic = *beats;
            context.barPositionMusic = bar_start_beats(*beats, self.signature);
            context.timeSigNumerator = self.signature.0.into();
            context.timeSigDenominator = self.signature.1.into();
            *beats += len as f64 / setup.rate_hz * *tempo_bpm / 60.0;
        }
        let mut block = ProcessData {
            processMode: mode(self.says_offline),
            symbolicSampleSize: SymbolicSampleSizes_::kSample32 as int32,
            numSamples: len as int32,
            numInputs: self.input_buses(),
            numOutputs: 1,
            inputs: inputs.as_mut_ptr(),
            outputs: &mut outputs,
            inputParameterChanges: pointer(lists),
            outputParameterChanges: null_mut(),
            inputEvents: pointer(lists),
            outputEvents: null_mut(),
            processContext: &mut context,
        };
        (self.tamper)(&mut block);
        // SAFETY: all that the block points to outlives the call.
        ok(unsafe { self.processor.process(&mut block) });
        self.silence_flags = outputs.silenceFlags;
        self.sidechain.iter_mut().for_each(|channel| _ = channel.drain(..len.min(channel.len())));
    }
}
