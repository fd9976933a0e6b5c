//! Standard MIDI files, as timed events for the engine.

mod drums;

use std::fmt::Display;
use std::path::Path;

use midly::{EventIter, Format, MetaMessage, MidiMessage, Timing, TrackEventKind};

use super::text;
use crate::dsp::notes::controller;
use crate::engine::{NoteEvent, Settings};
use crate::{Error, Result};

/// The largest file.
pub const MAX_BYTES: usize = 8 << 20;
/// The latest that an event can come.
pub const MAX_S: f64 = 6.0 * 3600.0;
/// Until the file gives one, the standard says that this is the tempo.
const USUAL_BPM: f64 = 120.0;
const NO_UNIT: &str = "it has no valid unit of time";

/// Something that happens in a song. A beat is a quarter note.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Cue {
    /// For [`Engine::play`](crate::engine::Engine::play).
    Note(NoteEvent),
    /// The tempo from here on, in beats a minute, and the beats so far.
    Tempo(f64, f64),
    /// The beats in a bar from here on, and the beats so far.
    Bar(f64, f64),
}

/// An event, and its time in the file's own ticks.
type Event<'a> = (u64, TrackEventKind<'a>);

/// Every track's cues together, in order, each with its time in seconds. The drums of a General MIDI
/// song are left out, unless they are all of it.
///
/// # Errors
/// The path, and: a file that is not MIDI, is damaged, or is past [`MAX_BYTES`] or [`MAX_S`].
pub fn read(path: impl AsRef<Path>) -> Result<Vec<(f64, Cue)>> {
    read_with_warnings(path, &mut Vec::new())
}

/// Like [`read`]. It adds a line to `warnings` for whatever it leaves out.
///
/// # Errors
/// Those of [`read`].
pub fn read_with_warnings(
    path: impl AsRef<Path>,
    warnings: &mut Vec<String>,
) -> Result<Vec<(f64, Cue)>> {
    let mut cues = read_for(path, &Settings::default(), warnings)?;
    for (_, cue) in &mut cues {
        let Cue::Note(event @ NoteEvent::Controller { .. }) = cue else { continue };
        *event = match *event {
            NoteEvent::Controller { number: controller::SUSTAIN, value, .. } => {
                NoteEvent::Pedal(value >= 0.5)
            }
            NoteEvent::Controller { number: controller::ALL_NOTES_OFF, .. } => {
                NoteEvent::Release { channel: None, note: None }
            }
            other => other,
        };
    }
    Ok(cues)
}

/// Like [`read_with_warnings`], for an engine with these settings. With MPE off, the file is a song
/// of several parts, so channel 10 is drums even without a General MIDI reset. The sustain pedal and
/// All Notes Off come as a [`NoteEvent::Controller`], which keeps their channel and half pedalling.
///
/// # Errors
/// Those of [`read`].
pub fn read_for(
    path: impl AsRef<Path>,
    settings: &Settings,
    warnings: &mut Vec<String>,
) -> Result<Vec<(f64, Cue)>> {
    let path = path.as_ref();
    text::read_bytes(path, MAX_BYTES)
        .and_then(|bytes| parse(&bytes, settings.mpe, warnings))
        .map_err(|error| error.at(path.display()))
}

fn damaged(cause: impl Display) -> Error {
    Error::new(format_args!("the MIDI file is damaged: {cause}"))
}

fn parse(bytes: &[u8], is_mpe: bool, warnings: &mut Vec<String>) -> Result<Vec<(f64, Cue)>> {
    if !(bytes.starts_with(b"MThd")
        || bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"RMID"))
    {
        return Err(Error::new("it is not a MIDI file"));
    }
    // The crate negates this byte, which overflows.
    if bytes.windows(13).find(|it| it.starts_with(b"MThd")).is_some_and(|header| header[12] == 0x80)
    {
        return Err(damaged(NO_UNIT));
    }
    let (header, tracks) = midly::parse(bytes).map_err(damaged)?;
    let (mut events, mut tick, stated) = (Vec::new(), 0_u64, tracks.size_hint().0);
    let mut found = 0;
    for track in tracks {
        // The tracks of format 2 are played one after another.
        tick *= u64::from(header.format == Format::Sequential);
        found += 1;
        if !read_track(track.map_err(damaged)?, bytes, &mut tick, &mut events) {
            return Err(damaged(format_args!("track {found} is cut short")));
        }
    }
    if found < stated.max(1) {
        return Err(damaged(format_args!("it has {found} of its {stated} tracks")));
    }
    events.sort_by_key(|event| event.0);
    if drums::leave_out(&mut events, is_mpe) {
        warnings.push("channel 10 is left out, since General MIDI keeps it for drums".into());
    }
    timed(&events, header.timing)
}

/// Adds the events of a track of `file`, and says whether it is whole: it has its End of Track, or
/// else every byte that it says it has is there and is part of an event.
fn read_track<'a>(
    mut track: EventIter<'a>,
    file: &[u8],
    tick: &mut u64,
    events: &mut Vec<Event<'a>>,
) -> bool {
    // The crate takes what there is of a track, without a word. Its stated length comes just before it.
    let start = track.unread().as_ptr().addr().wrapping_sub(file.as_ptr().addr());
    let stated = file.get(..start).and_then(<[u8]>::last_chunk).map(|&it| u32::from_be_bytes(it));
    let has_every_byte = stated == Some(track.unread().len() as u32);
    let mut has_ended = false;
    while !track.unread().is_empty() {
        let status = track.running_status();
        let Some(Ok(event)) = track.next() else { return has_ended };
        *tick += u64::from(event.delta.as_int());
        events.push((*tick, event.kind));
        has_ended = event.kind == TrackEventKind::Meta(MetaMessage::EndOfTrack);
        // The standard ends running status at a meta event or SysEx, but sequencers write on through
        // them. After the end it must not go on, or padding would be read as notes.
        if !has_ended && track.running_status().is_none() {
            *track.running_status_mut() = status;
        }
    }
    has_ended || has_every_byte
}

fn timed(events: &[Event], timing: Timing) -> Result<Vec<(f64, Cue)>> {
    let (mut cues, mut bpm, mut last_tick, mut time_s, mut beats) =
        (Vec::new(), USUAL_BPM, 0, 0.0, 0.0);
    for &(tick, kind) in events {
        let ticks_per_s = match timing {
            Timing::Metrical(ticks_per_beat) => f64::from(ticks_per_beat.as_int()) * bpm / 60.0,
            Timing::Timecode(frames, ticks_per_frame) => {
                f64::from(frames.as_f32()) * f64::from(ticks_per_frame)
            }
        };
        if ticks_per_s == 0.0 {
            return Err(damaged(NO_UNIT));
        }
        let elapsed_s = (tick - std::mem::replace(&mut last_tick, tick)) as f64 / ticks_per_s;
        (time_s, beats) = (time_s + elapsed_s, beats + elapsed_s * bpm / 60.0);
        let cue = match kind {
            TrackEventKind::Midi { channel, message } => {
                note_event(channel.as_int(), message).map(Cue::Note)
            }
            TrackEventKind::Meta(MetaMessage::Tempo(beat_us)) => {
                bpm = 6e7 / f64::from(beat_us.as_int().max(1));
                Some(Cue::Tempo(bpm, beats))
            }
            TrackEventKind::Meta(MetaMessage::TimeSignature(count, halvings, ..)) => {
                Some(Cue::Bar(4.0 * f64::from(count) / f64::from(halvings).exp2(), beats))
            }
            _ => None,
        };
        if cue.is_some() && time_s > MAX_S {
            return Err(Error::new(format_args!(
                "it is longer than the limit of {} hours",
                MAX_S / 3600.0
            )));
        }
        cues.extend(cue.map(|cue| (time_s, cue)));
    }
    Ok(cues)
}

fn note_event(channel: u8, message: MidiMessage) -> Option<NoteEvent> {
    let part = |value: midly::num::u7| f64::from(value.as_int()) / 127.0;
    Some(match message {
        MidiMessage::NoteOn { key, vel } if vel > 0 => {
            NoteEvent::Press { channel, note: key.as_int(), velocity: part(vel) }
        }
        MidiMessage::NoteOn { key, .. } | MidiMessage::NoteOff { key, .. } => {
            NoteEvent::Release { channel: Some(channel), note: Some(key.as_int()) }
        }
        MidiMessage::Aftertouch { key, vel } => NoteEvent::Pressure {
            channel: Some(channel),
            note: Some(key.as_int()),
            pressure: part(vel),
        },
        MidiMessage::ChannelAftertouch { vel } => {
            NoteEvent::Pressure { channel: Some(channel), note: None, pressure: part(vel) }
        }
        MidiMessage::PitchBend { bend } => NoteEvent::Wheel { channel, position: bend.as_f64() },
        MidiMessage::Controller { controller: number, value } => {
            match controller::acting_as(number.as_int())? {
                controller::MOD_WHEEL => NoteEvent::ModWheel(part(value)),
                controller::ALL_SOUND_OFF => NoteEvent::AllSoundOff,
                number => NoteEvent::Controller { channel, number, value: part(value) },
            }
        }
        MidiMessage::ProgramChange { .. } => return None,
    })
}
