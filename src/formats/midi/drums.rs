//! General MIDI keeps channel 10 for drums. Its keys choose an instrument, and are not pitches.

use std::collections::HashSet;

use midly::{MidiMessage, TrackEventKind};

use super::Event;

/// Counting from 0.
const DRUMS: u8 = 9;

/// General MIDI System On for level 1 or 2, or the resets of Roland's GS and Yamaha's XG, which
/// extend it. The second byte of each is a device's number.
fn is_reset(kind: &TrackEventKind) -> bool {
    matches!(
        kind,
        TrackEventKind::SysEx(
            [0x7e, _, 0x09, 0x01 | 0x03, ..]
                | [0x41, _, 0x42, 0x12, 0x40, 0x00, 0x7f, 0x00, ..]
                | [0x43, _, 0x4c, 0x00, 0x00, 0x7e, 0x00, ..]
        )
    )
}

fn is_press(message: MidiMessage) -> bool {
    matches!(message, MidiMessage::NoteOn { vel, .. } if vel > 0)
}

/// Takes out all that channel 10 does, unless it has the only notes. In MPE it is one more finger,
/// until the first reset. The events are in order. It says whether any note went.
pub fn leave_out(events: &mut Vec<Event>, is_mpe: bool) -> bool {
    let is_pitched = |event: &Event| match event.1 {
        TrackEventKind::Midi { channel, message } => channel != DRUMS && is_press(message),
        _ => false,
    };
    let reset = events.iter().find(|event| is_reset(&event.1)).map(|event| event.0);
    let reset = if is_mpe { reset } else { Some(0) };
    let Some(reset_tick) = reset.filter(|_| events.iter().any(is_pitched)) else { return false };

    // A key that went down before the reset must still come up.
    let (mut held, mut has_lost_notes) = (HashSet::new(), false);
    events.retain(|&(tick, kind)| {
        let message = match kind {
            TrackEventKind::Midi { channel, message } if channel == DRUMS => message,
            _ => return true,
        };
        let is_kept = tick < reset_tick;
        match message {
            MidiMessage::NoteOn { key, .. } if is_press(message) && is_kept => _ = held.insert(key),
            _ if is_press(message) => has_lost_notes = true,
            MidiMessage::NoteOn { key, .. } | MidiMessage::NoteOff { key, .. } => {
                return held.remove(&key) || is_kept;
            }
            _ => {}
        }
        is_kept
    });
    has_lost_notes
}
