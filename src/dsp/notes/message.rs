//! What a player does, whether it comes from a MIDI file, a host or the editor's keyboard.

/// The numbers of the MIDI controllers that act, from the MIDI 1.0 specification.
pub mod controller {
    pub const MOD_WHEEL: u8 = 1;
    pub const BREATH: u8 = 2;
    pub const DATA_ENTRY: u8 = 6;
    pub const EXPRESSION: u8 = 11;
    pub const DATA_ENTRY_FINE: u8 = 38;
    pub const SUSTAIN: u8 = 64;
    pub const SOSTENUTO: u8 = 66;
    /// MPE's third dimension, which MIDI calls Brightness.
    pub const SLIDE: u8 = 74;
    pub const NRPN_LOW: u8 = 98;
    pub const NRPN_HIGH: u8 = 99;
    pub const RPN_LOW: u8 = 100;
    pub const RPN_HIGH: u8 = 101;
    pub const ALL_SOUND_OFF: u8 = 120;
    pub const RESET: u8 = 121;
    pub const ALL_NOTES_OFF: u8 = 123;

    /// The controller whose work this one does, or `None` if it does nothing.
    pub fn acting_as(number: u8) -> Option<u8> {
        match number {
            // Either half of an NRPN's number only turns data entry away from the RPNs.
            NRPN_LOW | NRPN_HIGH => Some(NRPN_LOW),
            // The four messages that change a receiver's mode also lift its keys.
            ALL_NOTES_OFF..=127 => Some(ALL_NOTES_OFF),
            MOD_WHEEL | BREATH | EXPRESSION | SLIDE | SUSTAIN | SOSTENUTO => Some(number),
            DATA_ENTRY | DATA_ENTRY_FINE | RPN_LOW | RPN_HIGH | ALL_SOUND_OFF | RESET => {
                Some(number)
            }
            _ => None,
        }
    }
}

/// Which notes a message is for. `None` matches any.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Address {
    pub channel: Option<u8>,
    pub key: Option<u8>,
    /// The host's own number for a note, in CLAP and VST3.
    pub id: Option<u32>,
}

impl Address {
    pub const ALL: Self = Self { channel: None, key: None, id: None };

    pub fn of_channel(channel: u8) -> Self {
        Self { channel: Some(channel), ..Self::ALL }
    }

    pub fn of_key(channel: u8, key: u8) -> Self {
        Self { key: Some(key), ..Self::of_channel(channel) }
    }
}

/// What a finger does to a key that it holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Touch {
    Pressure,
    Slide,
}

/// A value from 0 to 1 for each kind of [`Touch`].
pub type Touches = [f64; 2];

/// Channels count from 0. Any value may come: the tracker takes the nearest in range.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Message {
    /// The velocity is from 0 to 1.
    Press {
        channel: u8,
        key: u8,
        id: Option<u32>,
        velocity: f64,
    },
    Release(Address),
    /// Silences notes at once, whatever the Damper and the pedals do.
    Choke(Address),
    /// In semitones.
    Tuning(Address, f64),
    /// From 0 to 1. With only a channel it is that channel's, which later notes start with too.
    Touch(Touch, Address, f64),
    /// From -1 to 1.
    Wheel {
        channel: u8,
        position: f64,
    },
    /// The value is from 0 to 1.
    Controller {
        channel: u8,
        number: u8,
        value: f64,
    },
}

impl Message {
    /// A note-on. As in MIDI, one with no velocity ends a note, since hosts pass those on as they are.
    pub fn note_on(channel: u8, key: u8, id: Option<u32>, velocity: f32) -> Self {
        match velocity > 0.0 {
            true => Self::Press { channel, key, id, velocity: velocity.into() },
            false => Self::Release(Address::of_key(channel, key)),
        }
    }

    /// A pitch wheel's 14 bits, which rest at 8192.
    pub fn wheel(channel: u8, steps: f64) -> Self {
        Self::Wheel { channel, position: steps / 8192.0 - 1.0 }
    }

    /// One of MIDI's channel messages. Values have single precision, as they must in VST3, so that
    /// both plugin formats give the same sound.
    pub fn of_midi([status, first, second]: [u8; 3]) -> Option<Self> {
        let (channel, first, second) = (status & 0x0f, first & 0x7f, second & 0x7f);
        let part = |byte: u8| f32::from(byte) / 127.0;
        Some(match status >> 4 {
            0x8 => Self::Release(Address::of_key(channel, first)),
            0x9 => Self::note_on(channel, first, None, part(second)),
            0xa => {
                Self::Touch(Touch::Pressure, Address::of_key(channel, first), part(second).into())
            }
            0xb => Self::Controller { channel, number: first, value: part(second).into() },
            0xd => Self::Touch(Touch::Pressure, Address::of_channel(channel), part(first).into()),
            0xe => Self::wheel(channel, f64::from(first) + 128.0 * f64::from(second)),
            _ => return None,
        })
    }
}
