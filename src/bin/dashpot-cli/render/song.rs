//! The tempo and the notes of a render, each at its frame.

use std::collections::VecDeque;
use std::path::Path;

use dashpot::Result;
use dashpot::engine::{Engine, NoteEvent};
use dashpot::formats::midi::{self, Cue};

pub struct Song(VecDeque<(u64, Cue)>);

impl Song {
    /// It adds to `warnings` what it leaves out of the file.
    pub fn new(
        file: Option<&Path>,
        tempo_bpm: f64,
        rate_hz: u32,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let read = file.map(|path| midi::read_with_warnings(path, warnings)).transpose()?;
        let cues = [(0.0, Cue::Tempo(tempo_bpm, 0.0))].into_iter().chain(read.unwrap_or_default());
        Ok(Self(
            cues.map(|(time_s, cue)| ((time_s * f64::from(rate_hz)).round() as u64, cue)).collect(),
        ))
    }

    /// Up to the last thing that the player does.
    pub fn frames(&self) -> u64 {
        self.0.iter().rfind(|it| matches!(it.1, Cue::Note(_))).map_or(0, |last| last.0)
    }

    pub fn has_notes(&self) -> bool {
        self.0.iter().any(|it| matches!(it.1, Cue::Note(NoteEvent::Press { .. })))
    }

    /// Hands over all that is due, and gives the frames until more is.
    pub fn play(&mut self, engine: &mut Engine, clock: u64) -> u64 {
        while let Some((_, cue)) = self.0.pop_front_if(|next| next.0 <= clock) {
            match cue {
                Cue::Note(event) => engine.play(event),
                Cue::Tempo(bpm, beats) => engine.follow_song(Some(bpm), Some(beats)),
                Cue::Bar(bar_beats, beats) => engine.follow_bar(Some(bar_beats), Some(beats)),
                _ => {}
            }
        }
        self.0.front().map_or(u64::MAX, |next| next.0 - clock)
    }
}
