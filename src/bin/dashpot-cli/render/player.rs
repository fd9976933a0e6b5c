//! The engine, for interleaved blocks, with its sweeps, tempo and notes applied and its latency removed.

use std::collections::VecDeque;
use std::path::Path;

use dashpot::Result;
use dashpot::engine::{Engine, NoteEvent};
use dashpot::formats::midi::{self, Cue};

use super::sidechain::Sidechain;
use crate::sound::Sound;

/// Sweeps step on this grid of frames, whatever the blocks are. The engine smooths the steps away.
const SWEEP_STEP: u64 = 16;

pub struct Player<'a> {
    pub rate_hz: f64,
    pub channels: usize,
    sound: &'a Sound,
    engine: Engine,
    song: Song,
    pub sidechain: Option<Sidechain>,
    /// Frames that have gone in, and the frame at which the sweeps end.
    pub clock: u64,
    sweep_frames: u64,
    /// Frames of latency that have yet to be dropped.
    early_frames: usize,
    planes: [Vec<f32>; 2],
    sidechain_planes: [Vec<f32>; 2],
    output: Vec<f32>,
}

impl<'a> Player<'a> {
    pub fn new(
        sound: &'a Sound,
        rate_hz: u32,
        channels: usize,
        sweep_frames: u64,
        song: Song,
    ) -> Result<Self> {
        let mut engine =
            Engine::new(rate_hz.into(), channels, &sound.settings_at(0.0), &sound.data)?;
        engine.set_offline(true);
        Ok(Self {
            rate_hz: rate_hz.into(),
            channels,
            sound,
            early_frames: engine.latency_samples(),
            engine,
            song,
            clock: 0,
            sweep_frames,
            planes: Default::default(),
            sidechain: None,
            sidechain_planes: Default::default(),
            output: Vec::new(),
        })
    }

    /// Plays interleaved frames of one or two channels. The first few give no output.
    pub fn play(&mut self, input: &[f32], input_channels: usize) -> Result<&mut [f32]> {
        for (side, plane) in self.planes.iter_mut().enumerate() {
            plane.clear();
            plane.extend(
                input.chunks_exact(input_channels).map(|frame| frame[side % input_channels]),
            );
        }
        self.process()
    }

    /// Plays silence.
    pub fn ring(&mut self, frames: usize) -> Result<&mut [f32]> {
        for plane in &mut self.planes {
            plane.clear();
            plane.resize(frames, 0.0);
        }
        self.process()
    }

    pub fn failed_steps(&self) -> u64 {
        self.engine.failed_steps()
    }

    /// Gives what the latency still holds back, so that the output is as long as the input.
    pub fn flush(&mut self) -> Result<&mut [f32]> {
        self.ring(self.engine.latency_samples())
    }

    /// Whether the model oscillates with no input.
    pub fn sings(&mut self) -> bool {
        self.engine.tail_samples().is_none()
    }

    fn process(&mut self) -> Result<&mut [f32]> {
        let [left, right] = &mut self.planes;
        if let Some(sidechain) = &mut self.sidechain {
            sidechain.read(left.len(), &mut self.sidechain_planes)?;
        }
        let mut done = 0;
        while done < left.len() {
            let until_cue = self.song.play(&mut self.engine, self.clock);
            let mut end = done + until_cue.min((left.len() - done) as u64) as usize;
            let offset = self.clock % SWEEP_STEP;
            // One step past the end, so that a sweep arrives at exactly the value that was typed.
            let is_on_the_way = self.clock - offset < self.sweep_frames + SWEEP_STEP;
            if is_on_the_way && !self.sound.sweeps().is_empty() {
                if offset == 0 {
                    let part = self.clock as f64 / self.sweep_frames.max(1) as f64;
                    self.engine.set(&self.sound.settings_at(part));
                }
                end = end.min(done + (SWEEP_STEP - offset) as usize);
            }
            let heard =
                self.sidechain_planes.each_ref().map(|it| it.get(done..end).unwrap_or_default());
            self.engine
                .process_with_sidechain(&mut [&mut left[done..end], &mut right[done..end]], &heard);
            self.clock += (end - done) as u64;
            done = end;
        }
        let early = self.early_frames.min(left.len());
        self.early_frames -= early;
        self.output.clear();
        for (&left, &right) in left.iter().zip(right.iter()).skip(early) {
            self.output.extend_from_slice(&[left, right][..self.channels]);
        }
        Ok(&mut self.output)
    }
}

/// The tempo and the notes of a render, each at its frame.
pub struct Song(VecDeque<(u64, Cue)>);

impl Song {
    /// It adds to `warnings` what it leaves out of the file.
    pub fn new(
        file: Option<&Path>,
        sound: &Sound,
        tempo_bpm: f64,
        rate_hz: u32,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let read =
            file.map(|path| midi::read_for(path, &sound.settings_at(0.0), warnings)).transpose()?;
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
