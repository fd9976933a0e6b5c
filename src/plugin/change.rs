//! What a host can send within a block, in either format.

use crate::dsp::notes::Message;
use crate::engine::Param;
use crate::instance::Params;

/// A change and its sample in the block.
pub type Timed = (u32, Change);

#[derive(Debug, Clone, Copy)]
pub enum Change {
    /// A knob position, from 0 to 1.
    Position(Param, f32),
    /// Modulation, as a part of the knob's travel.
    Offset(Param, f32),
    Song(Song),
    Note(Message),
}

impl Change {
    /// Takes it if it is a parameter's.
    pub fn apply(self, params: &Params) {
        match self {
            Self::Position(param, position) => params.automate(param, position),
            Self::Offset(param, offset) => params.modulate(param, offset),
            Self::Song(_) | Self::Note(_) => {}
        }
    }
}

/// The host's transport. A beat is a quarter note.
#[derive(Debug, Clone, Copy, Default)]
pub struct Song {
    pub tempo_bpm: Option<f64>,
    /// `None` while it stands still.
    pub position_beats: Option<f64>,
    /// The upper number and the lower.
    pub signature: Option<(i32, i32)>,
    pub bar_start_beats: Option<f64>,
}

impl Song {
    /// A host that counts no beats is taken to have kept its tempo from the start.
    pub fn playing_at(self, position_beats: Option<f64>, position_s: Option<f64>) -> Self {
        let counted = || Some(position_s? / 60.0 * self.tempo_bpm?);
        Self { position_beats: position_beats.or_else(counted), ..self }
    }

    pub fn bar_beats(&self) -> Option<f64> {
        self.signature.map(|(count, unit)| 4.0 * f64::from(count) / f64::from(unit))
    }
}

/// Two lists in order of time as one. On the same sample, `first` goes first.
pub fn merge(
    first: impl Iterator<Item = Timed>,
    second: impl Iterator<Item = Timed>,
) -> impl Iterator<Item = Timed> {
    let (mut first, mut second) = (first.peekable(), second.peekable());
    std::iter::from_fn(move || match (first.peek(), second.peek()) {
        (Some(a), Some(b)) if b.0 < a.0 => second.next(),
        (Some(_), _) => first.next(),
        (None, _) => second.next(),
    })
}
