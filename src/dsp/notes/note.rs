//! One press of a key on a channel.

use super::message::{Address, Touches};
use crate::notation::MIDDLE_C;

/// In the order in which notes give up their voices, and are forgotten, when there is no room.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum KeyState {
    #[default]
    Up,
    /// The key is up, and a pedal holds the note.
    Sustained,
    Down,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Note {
    /// Counts the notes from 1, so a later note has a higher one.
    pub serial: u64,
    /// The MIDI key. It is `None` for a placeholder at middle C, which is held from the start until
    /// the first real note, so that a resonator rings with the track before any MIDI arrives.
    pub key: Option<u8>,
    pub(super) channel: u8,
    pub(super) id: Option<u32>,
    pub state: KeyState,
    /// The sostenuto pedal holds its damper up.
    pub(super) is_caught: bool,
    /// It is to be silent, and not only released.
    pub is_choked: bool,
    /// From 0 to 1.
    pub velocity: f64,
    /// The level of the source Random, from -1 to 1.
    pub random: f64,
    /// Its own, without those of its master channel.
    pub(super) touches: Touches,
    pub(super) tuning_semitones: f64,
    /// The pitch wheel of its channel, from -1 to 1.
    pub(super) wheel: f64,
    pub(super) onset_s: f64,
    /// The key that its pitch starts at, if it glides.
    pub glides_from: Option<u8>,
    /// No sample has played since it came.
    pub is_new: bool,
}

impl Note {
    /// Its key's distance above middle C.
    pub fn semitones(&self) -> f64 {
        self.key.map_or(0.0, |key| f64::from(key) - MIDDLE_C)
    }

    /// Whether its key or a pedal holds it.
    pub fn is_held(&self) -> bool {
        self.state != KeyState::Up
    }

    pub fn without_glide(&self) -> Self {
        Self { glides_from: None, ..*self }
    }

    pub(super) fn is_played_and_down(&self) -> bool {
        self.key.is_some() && self.state == KeyState::Down
    }

    pub(super) fn is_at(&self, Address { channel, key, id }: Address) -> bool {
        // A note that came with no id answers to its key, so that it cannot be left hanging.
        let has_id = id.is_none() || id == self.id || (self.id.is_none() && key.is_some());
        self.key.is_some()
            && has_id
            && channel.is_none_or(|channel| channel == self.channel)
            && key.is_none_or(|key| Some(key) == self.key)
    }

    /// Whether it plays an earlier note's string again. Notes with different ids are strings of
    /// their own while both are down, or if they are tuned apart.
    pub fn repeats(&self, earlier: &Self) -> bool {
        let has_own_id = self.id.zip(earlier.id).is_some_and(|(own, other)| own != other);
        let is_apart =
            earlier.state == KeyState::Down || earlier.tuning_semitones != self.tuning_semitones;
        (self.key, self.channel) == (earlier.key, earlier.channel) && !(has_own_id && is_apart)
    }
}
