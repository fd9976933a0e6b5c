//! Every factory preset, rendered by another system's command line and by this machine's.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use hound::{SampleFormat, WavReader, WavSpec, WavWriter};

use super::emulator::Emulator;
use crate::workspace::{Run, Workspace};
use crate::{bundle, files};

const LIMIT_DB: f64 = -100.0;
/// For a preset that magnifies the last bit of its input past `LIMIT_DB`.
const CHAOTIC_LIMIT_DB: f64 = 1.0;
const RATE_HZ: u32 = 48_000;
const FRAMES: usize = 24_000;
/// Two notes, the second after an eighth of a second, for the presets that wait for keys.
const SONG: &[u8] = b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x14\
    \0\x90\x39\x64\x18\x90\x40\x50\x30\x80\x39\0\0\x80\x40\0\0\xff\x2f\0";

#[derive(Debug, PartialEq)]
enum Likeness {
    /// The difference, in dB against the sound.
    Close(f64),
    /// The difference in level, in dB.
    Chaotic(f64),
}

/// The reference is the release command line, or the one that `DASHPOT_CLI` names.
pub fn compare(workspace: &Workspace, emulator: &Emulator, cli: &Path) -> Result<()> {
    let reference = match env::var_os("DASHPOT_CLI") {
        Some(named) => PathBuf::from(named).canonicalize().context("DASHPOT_CLI")?,
        None => bundle::release(workspace).map(|_| bundle::release_cli(&workspace.target))?,
    };
    let (ours, theirs) = (|| workspace.host(&reference), || emulator.command(cli));
    let names = ours().arg("presets").read()?;
    ensure!(!names.is_empty(), "there is no preset");
    ensure!(theirs().arg("presets").read()? == names, "the lists of presets differ");
    let folder = cli.with_file_name("renders");
    write_inputs(&folder)?;

    let (mut close, mut faults) = (Vec::new(), Vec::new());
    for name in names.lines() {
        let render = |cli, input| render(cli, &folder, input, name);
        let (expected, heard) = (render(ours(), "in.wav")?, render(theirs(), "in.wav")?);
        match judge(&expected, &heard, || render(ours(), "nudged.wav")) {
            Ok(Likeness::Close(db)) => close.push((db, name)),
            Ok(Likeness::Chaotic(db)) => {
                println!("{name} is chaotic; its level is {db:+.3} dB off")
            }
            Err(fault) => faults.push(format!("{name}: {fault}")),
        }
    }
    ensure!(faults.is_empty(), "these presets sound different:\n{}", faults.join("\n"));
    let identical = close.iter().filter(|(db, _)| db.is_infinite()).count();
    let (db, name) = close.iter().max_by(|a, b| a.0.total_cmp(&b.0)).context("all are chaotic")?;
    let count = close.len();
    println!("{count} presets match, {identical} in every bit. The worst is {name}, at {db:.1} dB");
    Ok(())
}

/// Two decaying bursts of noise, and the same with the last bit of every sample changed.
fn write_inputs(folder: &Path) -> Result<()> {
    files::create_folder(folder)?;
    let (sample_rate, sample_format) = (RATE_HZ, SampleFormat::Float);
    let spec = WavSpec { channels: 2, sample_rate, bits_per_sample: 32, sample_format };
    for (name, last_bit) in [("in.wav", 0), ("nudged.wav", 1)] {
        let mut file = WavWriter::create(folder.join(name), spec)?;
        let mut random = fastrand::Rng::with_seed(1);
        for index in 0..2 * FRAMES {
            let sample = (random.f32() - 0.5) * (1.0 - (index % FRAMES) as f32 / FRAMES as f32);
            file.write_sample(f32::from_bits(sample.to_bits() ^ last_bit))?;
        }
        file.finalize()?;
    }
    Ok(fs::write(folder.join("song.mid"), SONG)?)
}

fn render(mut cli: Command, folder: &Path, input: &str, preset: &str) -> Result<Vec<f32>> {
    let output = folder.join("out.wav");
    files::remove(&output)?;
    let done = cli
        .args(["render", input, "out.wav", "--preset", preset, "--tail", "0.1"])
        .args(["--midi", "song.mid", "--sidechain", input])
        .current_dir(folder)
        .output()?;
    ensure!(done.status.success(), "{preset}: {}", String::from_utf8_lossy(&done.stderr));
    Ok(WavReader::open(output)?.into_samples().collect::<Result<_, _>>()?)
}

/// `nudged` renders what `expected` becomes when its input is rounded another way.
fn judge(
    expected: &[f32],
    heard: &[f32],
    nudged: impl FnOnce() -> Result<Vec<f32>>,
) -> Result<Likeness> {
    let level_db = |sound: &[f32]| energy_db(sound.iter().copied());
    ensure!(level_db(expected).is_finite(), "it is silent here");
    ensure!(expected.len() == heard.len(), "the lengths differ");
    let difference_db = |other: &[f32]| {
        energy_db(expected.iter().zip(other).map(|(a, b)| a - b)) - level_db(expected)
    };
    let db = difference_db(heard);
    if db <= LIMIT_DB {
        return Ok(Likeness::Close(db));
    }
    ensure!(difference_db(&nudged()?) > LIMIT_DB, "the difference is at {db:.1} dB");
    let louder_db = level_db(heard) - level_db(expected);
    ensure!(louder_db.abs() <= CHAOTIC_LIMIT_DB, "it is chaotic, and {louder_db:+.2} dB off");
    Ok(Likeness::Chaotic(louder_db))
}

fn energy_db(samples: impl Iterator<Item = f32>) -> f64 {
    10.0 * samples.map(|sample| f64::from(sample).powi(2)).sum::<f64>().log10()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_preset_that_differs_from_itself_is_judged_by_its_level() {
        let (sound, reversed) = ([1.0, 0.0], [0.0, 1.0]);
        let steady = |heard: &[f32]| judge(&sound, heard, || Ok(sound.into())).ok();
        let chaotic = |heard: &[f32]| judge(&sound, heard, || Ok(reversed.into())).ok();
        assert!(matches!(steady(&[1.0, 9e-6]), Some(Likeness::Close(-101.0..-100.0))));
        for heard in [&[1.0, 11e-6][..], &reversed, &[1.0], &[1.0, f32::NAN]] {
            assert_eq!(steady(heard), None, "{heard:?}");
        }
        assert_eq!(chaotic(&reversed), Some(Likeness::Chaotic(0.0)));
        assert_eq!((chaotic(&[0.0, 1.2]), chaotic(&[0.0, f32::NAN])), (None, None));
        assert!(judge(&[0.0], &[0.0], || Ok(vec![0.0])).is_err());
    }
}
