//! CLAP's events, in and out.

use std::ptr::null_mut;

use clap_sys::events::*;
use clap_sys::fixedpoint::{CLAP_BEATTIME_FACTOR, CLAP_SECTIME_FACTOR};

use crate::dsp::notes::{Message, Touch};
use crate::engine::Param;
use crate::instance::{Gesture, Params};
use crate::plugin::change::{Change, Song, Timed};
use crate::plugin::endings::HostNote;
use crate::plugin::layer::{Ids, address};

/// CLAP counts a stepped parameter in its steps, and we offer the others from 0 to 1.
pub fn value_of(param: Param, position: f32) -> f64 {
    Params::steps(param).map_or(position, |steps| (position * steps).round()).into()
}

fn position_of(param: Param, value: f64) -> f32 {
    value as f32 / Params::steps(param).unwrap_or(1.0)
}

/// All that acts in the host's list.
///
/// # Safety
/// `list` is null or the host's, and the result does not outlast the host's call.
pub unsafe fn changes(list: *const clap_input_events, ids: &Ids) -> impl Iterator<Item = Timed> {
    // SAFETY: the caller vouches for the list. These are its own functions, and each event lasts as
    // long as it does.
    unsafe {
        let functions = list.as_ref().and_then(|list| list.size.zip(list.get));
        let len = functions.map_or(0, |(size, _)| size(list));
        (0..len).filter_map(move |index| {
            let event = functions?.1(list, index);
            Some((event.as_ref()?.time, change(event, ids)?))
        })
    }
}

/// The structure that a header begins, if its stated size has room for that.
///
/// # Safety
/// `event` leads to as many bytes as it says, and `T` goes with its type.
unsafe fn body<T>(event: *const clap_event_header) -> Option<T> {
    // SAFETY: the caller vouches for it.
    unsafe {
        ((*event).size as usize >= size_of::<T>()).then(|| event.cast::<T>().read_unaligned())
    }
}

/// # Safety
/// `event` is one of the host's.
unsafe fn change(event: *const clap_event_header, ids: &Ids) -> Option<Change> {
    // SAFETY: the header's type says which structure it begins.
    unsafe {
        Some(match Some(*event).filter(|it| it.space_id == CLAP_CORE_EVENT_SPACE_ID)?.type_ {
            CLAP_EVENT_PARAM_VALUE => {
                let set: clap_event_param_value = body(event)?;
                let param = ids.param(set.param_id)?;
                Change::Position(param, position_of(param, set.value))
            }
            CLAP_EVENT_PARAM_MOD => {
                let modulation: clap_event_param_mod = body(event)?;
                let param = ids.param(modulation.param_id)?;
                Change::Offset(param, position_of(param, modulation.amount))
            }
            CLAP_EVENT_TRANSPORT => Change::Song(song(&body(event)?)),
            CLAP_EVENT_NOTE_ON | CLAP_EVENT_NOTE_OFF | CLAP_EVENT_NOTE_CHOKE => {
                Change::Note(note(&body(event)?)?)
            }
            CLAP_EVENT_NOTE_EXPRESSION => Change::Note(expression(&body(event)?)?),
            CLAP_EVENT_MIDI => {
                Change::Note(Message::of_midi(body::<clap_event_midi>(event)?.data)?)
            }
            _ => return None,
        })
    }
}

fn note(event: &clap_event_note) -> Option<Message> {
    let at = address(event.channel, event.key, event.note_id)?;
    Some(match event.header.type_ {
        CLAP_EVENT_NOTE_ON => {
            Message::note_on(at.channel.unwrap_or(0), at.key?, at.id, event.velocity as f32)
        }
        CLAP_EVENT_NOTE_OFF => Message::Release(at),
        _ => Message::Choke(at),
    })
}

fn expression(event: &clap_event_note_expression) -> Option<Message> {
    let at = address(event.channel, event.key, event.note_id)?;
    // With VST3's precision, both formats give the same sound.
    let value = f64::from(event.value as f32);
    match event.expression_id {
        CLAP_NOTE_EXPRESSION_TUNING => Some(Message::Tuning(at, value)),
        CLAP_NOTE_EXPRESSION_PRESSURE => Some(Message::Touch(Touch::Pressure, at, value)),
        CLAP_NOTE_EXPRESSION_BRIGHTNESS => Some(Message::Touch(Touch::Slide, at, value)),
        _ => None,
    }
}

pub fn song(transport: &clap_event_transport) -> Song {
    let has = |flag| transport.flags & flag != 0;
    let beats = |time: i64| time as f64 / CLAP_BEATTIME_FACTOR as f64;
    let position_s = transport.song_pos_seconds as f64 / CLAP_SECTIME_FACTOR as f64;
    let song = Song {
        tempo_bpm: has(CLAP_TRANSPORT_HAS_TEMPO).then_some(transport.tempo),
        position_beats: None,
        signature: has(CLAP_TRANSPORT_HAS_TIME_SIGNATURE)
            .then_some((transport.tsig_num.into(), transport.tsig_denom.into())),
        bar_start_beats: Some(beats(transport.bar_start)),
    };
    if !has(CLAP_TRANSPORT_IS_PLAYING) {
        return song;
    }
    song.playing_at(
        has(CLAP_TRANSPORT_HAS_BEATS_TIMELINE).then(|| beats(transport.song_pos_beats)),
        has(CLAP_TRANSPORT_HAS_SECONDS_TIMELINE).then_some(position_s),
    )
}

/// Sends an event at the start of the block.
fn send<T>(
    list: &clap_output_events,
    (type_, flags): (u16, u32),
    make: impl FnOnce(clap_event_header) -> T,
) {
    let (size, space_id) = (size_of::<T>() as u32, CLAP_CORE_EVENT_SPACE_ID);
    let event = make(clap_event_header { size, time: 0, space_id, type_, flags });
    if let Some(try_push) = list.try_push {
        // SAFETY: the event begins with its header, and the list copies it.
        unsafe { try_push(list, (&raw const event).cast()) };
    }
}

/// Tells the host of an edit.
pub fn push_gesture(list: &clap_output_events, ids: &Ids, gesture: Gesture) {
    let edge = |type_, param| {
        let param_id = ids.of(param);
        send(list, (type_, CLAP_EVENT_IS_LIVE), |header| clap_event_param_gesture {
            header,
            param_id,
        })
    };
    match gesture {
        Gesture::Begin(param) => edge(CLAP_EVENT_PARAM_GESTURE_BEGIN, param),
        Gesture::End(param) => edge(CLAP_EVENT_PARAM_GESTURE_END, param),
        Gesture::Move(param, position) => {
            send(list, (CLAP_EVENT_PARAM_VALUE, CLAP_EVENT_IS_LIVE), |header| {
                clap_event_param_value {
                    header,
                    param_id: ids.of(param),
                    cookie: null_mut(),
                    note_id: -1,
                    port_index: -1,
                    channel: -1,
                    key: -1,
                    value: value_of(param, position),
                }
            })
        }
    }
}

/// Tells the host that a note is over. CLAP ignores the time of this event.
pub fn push_ending(list: &clap_output_events, HostNote { channel, key, id }: HostNote) {
    send(list, (CLAP_EVENT_NOTE_END, 0), |header| clap_event_note {
        header,
        note_id: id.map_or(-1, u32::cast_signed),
        port_index: 0,
        channel: channel.into(),
        key: key.into(),
        velocity: 0.0,
    });
}
