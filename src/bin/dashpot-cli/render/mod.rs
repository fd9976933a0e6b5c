//! The `render` command: an audio file through the engine. `play` shares all but the file.

mod advice;
mod output;
pub mod play;
mod player;
mod sidechain;
mod tail;

use std::path::{Path, PathBuf};

use dashpot::formats::audio::Reader;
use dashpot::formats::preset::Role;
use dashpot::{Error, Result};

use crate::sound::Sound;
use crate::targets::Format;
use crate::{sound, targets, warn};
use output::Output;
use player::{Player, Song};
use sidechain::Sidechain;

const BLOCK_FRAMES: usize = 4096;

#[derive(clap::Args)]
pub struct Arguments {
    /// A WAV, AIFF, CAF, FLAC, MP3, M4A or Ogg Vorbis file, mono or stereo
    #[arg(value_name = "IN")]
    input: PathBuf,
    #[command(flatten)]
    output: output::Arguments,
    /// Beats a minute, for Steps and the synced LFO. The file starts on the first beat
    #[arg(long, value_name = "BPM", default_value_t = 120.0)]
    tempo: f64,
    /// Play a MIDI file's notes, with its own tempo. If it is longer than IN, so is OUT
    #[arg(long, value_name = "FILE", conflicts_with = "tempo")]
    midi: Option<PathBuf>,
    /// An audio file for the envelope or the ADSR to hear, if one is set to Sidechain. It starts with IN
    #[arg(long, value_name = "FILE")]
    sidechain: Option<PathBuf>,
    /// Play a mono file on both channels, and write stereo
    #[arg(long)]
    stereo: bool,
    #[command(flatten)]
    sound: sound::Arguments,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let input = &arguments.input;
    let sound = Sound::new(&arguments.sound, Role::Effect)?;
    targets::check(
        &arguments.output.path,
        Format::Wav,
        sound.sources.iter().chain([input]).chain(&arguments.midi).chain(&arguments.sidechain),
    )?;
    arguments.output.check()?;
    if !(1.0..=10_000.0).contains(&arguments.tempo) {
        return Err(Error::new(format_args!(
            "--tempo must be from 1 to 10000 beats a minute, not {}",
            arguments.tempo
        )));
    }
    let mut reader = Reader::open(input)?;
    // A header may state no length, or too short a one, and a sweep needs the true one.
    let frames = match sound.sweeps() {
        [] => reader.total_frames(),
        _ => Some(count_frames(input)?),
    };
    let (rate_hz, input_channels) = (reader.rate_hz(), reader.channels());
    let channels = if arguments.stereo { 2 } else { input_channels };
    let mut left_out = Vec::new();
    let song =
        Song::new(arguments.midi.as_deref(), &sound, arguments.tempo, rate_hz, &mut left_out)?;
    let (song_frames, has_notes) = (song.frames(), song.has_notes());
    let frames = frames.map(|frames| frames.max(song_frames));
    let mut player = Player::new(&sound, rate_hz, channels, frames.unwrap_or(0), song)
        .map_err(|error| error.at(input.display()))?;
    player.sidechain =
        arguments.sidechain.as_ref().map(|path| Sidechain::open(path, rate_hz)).transpose()?;
    let mut output = Output::create(&arguments.output, &player, frames)?;

    let (mut block, mut bad_samples) = (vec![0.0; BLOCK_FRAMES * input_channels], 0);
    while let frames @ 1.. = reader.read(&mut block)? {
        let block = &block[..frames * input_channels];
        bad_samples += block.iter().filter(|sample| !sample.is_finite()).count();
        output.write(player.play(block, input_channels)?)?;
        output.progress.advance(frames);
        sound.check_designs()?;
    }
    let written = output.finish(&mut player, song_frames, &sound)?;

    sound.warn_of_idle_options(has_notes);
    left_out.iter().for_each(warn);
    advice::of_notes(arguments.midi.as_deref(), has_notes, &sound);
    advice::of_sidechain(arguments.sidechain.as_deref(), player.sidechain.as_ref(), &sound);
    if let Some(warning) = reader.warning() {
        warn(format_args!("{}: {warning}", input.display()));
    }
    if bad_samples > 0 {
        warn(format_args!(
            "{bad_samples} input samples were NaN or infinite, and were played as silence"
        ));
    }
    if let failed @ 1.. = player.failed_steps() {
        warn(format_args!(
            "the solver gave up on {failed} of the circuit's steps; lower Full Scale or raise Oversampling"
        ));
    }
    written.warn();
    Ok(())
}

fn count_frames(path: &Path) -> Result<u64> {
    let (mut reader, mut block, mut total) = (Reader::open(path)?, [0.0; BLOCK_FRAMES], 0);
    while let frames @ 1.. = reader.read(&mut block)? {
        total += frames as u64;
    }
    Ok(total)
}
