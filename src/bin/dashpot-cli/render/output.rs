//! The WAV file that `render` and `play` write: its options, its end, and the warnings about it.

use std::path::PathBuf;

use dashpot::formats::audio::{Encoding, Writer};
use dashpot::{Error, Result};

use super::player::Player;
use super::{BLOCK_FRAMES, tail};
use crate::numbers::in_unit;
use crate::progress::Progress;
use crate::sound::Sound;
use crate::warn;

const MAX_TAIL_OPTION_S: f64 = 3600.0;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// The WAV file to write
    #[arg(id = "output", value_name = "OUT")]
    pub path: PathBuf,
    /// Bits in each sample: 16 and 24 are dithered integers, 32 is float
    #[arg(long, value_enum, default_value = "32")]
    bits: Bits,
    /// Append exactly this many seconds [default: until the sound has died away]
    #[arg(long, value_name = "SECONDS", value_parser = in_unit("s"))]
    tail: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Bits {
    #[value(name = "16")]
    Int16,
    #[value(name = "24")]
    Int24,
    #[value(name = "32")]
    Float32,
}

impl Arguments {
    pub fn check(&self) -> Result<()> {
        match self.tail.filter(|tail| !(0.0..=MAX_TAIL_OPTION_S).contains(tail)) {
            Some(tail) => Err(Error::new(format_args!(
                "--tail must be from 0 to {MAX_TAIL_OPTION_S} seconds, not {tail}"
            ))),
            None => Ok(()),
        }
    }

    fn encoding(&self) -> Encoding {
        match self.bits {
            Bits::Int16 => Encoding::Int16,
            Bits::Int24 => Encoding::Int24,
            Bits::Float32 => Encoding::Float32,
        }
    }
}

pub struct Output {
    pub progress: Progress,
    writer: Writer,
    tail_frames: Option<u64>,
    peak: f32,
}

impl Output {
    /// For so many `frames` before the tail, if that is known.
    pub fn create(arguments: &Arguments, player: &Player, frames: Option<u64>) -> Result<Self> {
        let progress = Progress::start("Rendering", frames)?;
        let writer = Writer::create(
            &arguments.path,
            player.rate_hz as u32,
            player.channels,
            arguments.encoding(),
        )?;
        let tail_frames = arguments.tail.map(|tail_s| (tail_s * player.rate_hz).round() as u64);
        writer.check_room(frames.unwrap_or(0).saturating_add(tail_frames.unwrap_or(0)))?;
        Ok(Self { progress, writer, tail_frames, peak: 0.0 })
    }

    pub fn write(&mut self, block: &[f32]) -> Result<()> {
        self.progress.check_interrupt()?;
        self.peak = block.iter().fold(self.peak, |peak, sample| peak.max(sample.abs()));
        self.writer.write(block)
    }

    /// Plays the rest of the song with no input, and then the tail.
    pub fn finish(
        mut self,
        player: &mut Player,
        song_frames: u64,
        sound: &Sound,
    ) -> Result<Written> {
        while let frames @ 1.. =
            song_frames.saturating_sub(player.clock).min(BLOCK_FRAMES as u64) as usize
        {
            self.write(player.ring(frames)?)?;
            self.progress.advance(frames);
        }
        self.write(player.flush()?)?;
        self.progress.start_tail();
        let cut_s = tail::append(player, self.tail_frames, |block| self.write(block))?;
        sound.check_designs()?;
        Ok(Written { clipped: self.writer.finish()?, peak: self.peak, cut_s })
    }
}

pub struct Written {
    peak: f32,
    clipped: u64,
    /// How long the tail was, if it had to be cut short.
    cut_s: Option<f64>,
}

impl Written {
    pub fn warn(&self) {
        if let Some(cut_s) = self.cut_s {
            warn(format_args!(
                "the sound does not die away, so it was faded out {cut_s} s after the input; --tail sets the time"
            ));
        }
        if self.peak > 1.0 {
            // Rounded up, so that the figure is never +0.0.
            let peak_db = (200.0 * self.peak.log10()).ceil() / 10.0;
            let outcome = match self.clipped {
                0 => "a float file keeps it, but a player may clip it".into(),
                clipped => format!("{clipped} samples were clipped"),
            };
            warn(format_args!(
                "the peak is +{peak_db:.1} dBFS: {outcome}; lower it with --set output=TEXT"
            ));
        }
    }
}
