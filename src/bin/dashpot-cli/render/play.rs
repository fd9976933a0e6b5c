//! The `play` command: a MIDI file alone, as the instrument plays it.

use std::path::PathBuf;

use dashpot::engine::{Param, check_rate};
use dashpot::formats::preset::Role;
use dashpot::{Error, Result};

use super::output::{self, Output};
use super::player::{Player, Song};
use crate::numbers::in_unit;
use crate::sound::{self, Sound};
use crate::targets::{self, Format};
use crate::warn;

/// That of a MIDI file which names none.
const USUAL_BPM: f64 = 120.0;

#[derive(clap::Args)]
pub struct Arguments {
    /// A standard MIDI file
    #[arg(value_name = "SONG")]
    song: PathBuf,
    #[command(flatten)]
    output: output::Arguments,
    /// The sample rate
    #[arg(long, value_name = "HZ", default_value = "48000", value_parser = in_unit("Hz"))]
    rate: f64,
    #[command(flatten)]
    sound: sound::Arguments,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let sound = Sound::new(&arguments.sound, Role::Instrument)?;
    targets::check(
        &arguments.output.path,
        Format::Wav,
        sound.sources.iter().chain([&arguments.song]),
    )?;
    arguments.output.check()?;
    let rate_hz = whole_rate_hz(arguments.rate).map_err(|error| error.at("--rate"))?;
    check_playable(&sound)?;
    let mut left_out = Vec::new();
    let song = Song::new(Some(&arguments.song), &sound, USUAL_BPM, rate_hz, &mut left_out)?;
    if !song.has_notes() {
        return Err(Error::new("it has no notes").at(arguments.song.display()));
    }
    let frames = song.frames();
    let mut player = Player::new(&sound, rate_hz, 2, frames, song)?;
    sound.check_designs()?;
    let output = Output::create(&arguments.output, &player, Some(frames))?;
    let written = output.finish(&mut player, frames, &sound)?;

    sound.warn_of_idle_options(true);
    left_out.iter().for_each(warn);
    written.warn();
    Ok(())
}

fn whole_rate_hz(rate_hz: f64) -> Result<u32> {
    check_rate(rate_hz)?;
    match rate_hz.fract() == 0.0 {
        true => Ok(rate_hz as u32),
        false => {
            Err(Error::new(format_args!("a WAV file's rate is a whole number, not {rate_hz}")))
        }
    }
}

/// A sweep may start or end in silence.
fn check_playable(sound: &Sound) -> Result<()> {
    let [start, end] = [0.0, 1.0].map(|part| sound.settings_at(part));
    let network = sound.data.network();
    let is_bypassed = start.get(Param::Bypass) != 0.0;
    let reason = start.why_unplayable(&network).and(end.why_unplayable(&network));
    match reason.or(is_bypassed.then_some("its Bypass is on")) {
        Some(reason) => Err(Error::new(format_args!(
            "notes cannot play this sound: {reason}; choose another, or filter a file with `render --midi`"
        ))),
        None => Ok(()),
    }
}
