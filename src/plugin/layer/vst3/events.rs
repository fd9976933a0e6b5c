//! A block's notes and its transport.

use super::sdk::*;
use crate::dsp::notes::{Address, Message, Touch};
use crate::plugin::change::{Change, Song, Timed};
use crate::plugin::layer::{address, note_id};

const TUNING: NoteExpressionTypeID = NoteExpressionTypeIDs_::kTuningTypeID as _;
const BRIGHTNESS: NoteExpressionTypeID = NoteExpressionTypeIDs_::kBrightnessTypeID as _;
/// The note expressions that act.
pub const EXPRESSIONS: [NoteExpressionTypeID; 2] = [TUNING, BRIGHTNESS];
/// The expression Tuning runs from 0 to 1 over ten octaves each way.
const TUNING_SEMITONES: f64 = 240.0;

const NOTE_ON: u16 = Event_::EventTypes_::kNoteOnEvent as _;
const NOTE_OFF: u16 = Event_::EventTypes_::kNoteOffEvent as _;
const PRESSURE: u16 = Event_::EventTypes_::kPolyPressureEvent as _;
const EXPRESSION: u16 = Event_::EventTypes_::kNoteExpressionValueEvent as _;

pub fn notes(list: Option<ComRef<IEventList>>) -> impl Iterator<Item = Timed> {
    // SAFETY: the list is the host's.
    let len = list.map_or(0, |list| unsafe { list.getEventCount() });
    // SAFETY: the index is under its count. All zeros is a valid event, and there is room for one.
    let get = move |index| unsafe {
        let mut event: Event = std::mem::zeroed();
        (list?.getEvent(index, &mut event) == kResultOk).then_some(event)
    };
    (0..len).filter_map(get).flat_map(|event| {
        let messages = [message(&event), starting_tuning(&event)].into_iter().flatten();
        messages.map(move |message| (event.sampleOffset.max(0) as u32, Change::Note(message)))
    })
}

fn message(event: &Event) -> Option<Message> {
    // SAFETY: the event's type says which field it holds, and these are plain numbers.
    unsafe {
        match event.r#type {
            NOTE_ON => {
                let NoteOnEvent { channel, pitch, velocity, noteId, .. } = event.__field0.noteOn;
                let at = address(channel, pitch, noteId)?;
                Some(Message::note_on(at.channel.unwrap_or(0), at.key?, at.id, velocity))
            }
            NOTE_OFF => {
                let NoteOffEvent { channel, pitch, noteId, .. } = event.__field0.noteOff;
                Some(Message::Release(address(channel, pitch, noteId)?))
            }
            PRESSURE => {
                let PolyPressureEvent { channel, pitch, pressure, noteId } =
                    event.__field0.polyPressure;
                Some(Message::Touch(
                    Touch::Pressure,
                    address(channel, pitch, noteId)?,
                    pressure.into(),
                ))
            }
            EXPRESSION => {
                let NoteExpressionValueEvent { typeId, noteId, value } =
                    event.__field0.noteExpressionValue;
                let at = Address { id: Some(note_id(noteId)?), ..Address::ALL };
                let semitones = (TUNING_SEMITONES * (value - 0.5)) as f32;
                match typeId {
                    TUNING => Some(Message::Tuning(at, semitones.into())),
                    BRIGHTNESS => Some(Message::Touch(Touch::Slide, at, (value as f32).into())),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}

/// A note-on brings a tuning of its own, in cents.
fn starting_tuning(event: &Event) -> Option<Message> {
    let Message::Press { channel, key, id, .. } = message(event)? else { return None };
    // SAFETY: only a note-on is a press.
    let cents = unsafe { event.__field0.noteOn.tuning };
    let at = Address { id, ..Address::of_key(channel, key) };
    (cents != 0.0).then_some(Message::Tuning(at, f64::from(cents) / 100.0))
}

pub fn song(context: &ProcessContext) -> Song {
    use ProcessContext_::StatesAndFlags_::*;
    let has = |flag| context.state & flag as uint32 != 0;
    let song = Song {
        tempo_bpm: has(kTempoValid).then_some(context.tempo),
        position_beats: None,
        signature: has(kTimeSigValid)
            .then_some((context.timeSigNumerator, context.timeSigDenominator)),
        bar_start_beats: has(kBarPositionValid).then_some(context.barPositionMusic),
    };
    if !has(kPlaying) {
        return song;
    }
    let position_s = context.projectTimeSamples as f64 / context.sampleRate;
    song.playing_at(
        has(kProjectTimeMusicValid).then_some(context.projectTimeMusic),
        Some(position_s),
    )
}
