//! Scripts that were written against the released command line.
//!
//! A row's `lines` run in a copy of `fixtures/0.2.0/files`. Its `result` names what a script would
//! read: the WAV file, a column of a CSV table, or places in the JSON that is printed.

use std::fs;
use std::path::Path;
use std::process::Command;

use hound::{SampleFormat, WavReader, WavSpec, WavWriter};
use serde_json::Value;

use crate::digest::{Kind, Take, digest};
use crate::fixtures::{self, COMMANDS, text, texts};
use crate::host::Audio;
use crate::performance;

/// Spaces separate the words of `line`, and `~` is a space inside one.
pub fn run(line: &str, folder: &Path) -> String {
    let done = Command::new(env!("CARGO_BIN_EXE_dashpot-cli"))
        .args(line.split(' ').map(|word| word.replace('~', " ")))
        .current_dir(folder)
        .env("DASHPOT_PRESETS", folder.join("no-presets"))
        .env("DASHPOT_LIBRARY", folder.join("no-library"))
        .output()
        .unwrap();
    assert!(done.status.success(), "{line}: {}", String::from_utf8_lossy(&done.stderr));
    String::from_utf8(done.stdout).unwrap()
}

fn write_wav(path: &Path, channels: &[Vec<f32>]) {
    let spec = WavSpec {
        channels: channels.len() as u16,
        sample_rate: 48_000,
        bits_per_sample: 32,
        sample_format: SampleFormat::Float,
    };
    let mut writer = WavWriter::create(path, spec).unwrap();
    for frame in 0..channels[0].len() {
        channels.iter().for_each(|channel| writer.write_sample(channel[frame]).unwrap());
    }
    writer.finalize().unwrap();
}

fn read_wav(path: &Path) -> Vec<f32> {
    let reader = WavReader::open(path).unwrap();
    match reader.spec().sample_format {
        SampleFormat::Float => reader.into_samples().map(Result::unwrap).collect(),
        SampleFormat::Int => reader.into_samples::<i32>().map(|it| it.unwrap() as f32).collect(),
    }
}

/// Half a second of three decaying sines.
pub fn bell() -> Vec<f32> {
    let partial = |time_s: f64, (hz, level, per_s): (f64, f64, f64)| {
        level * (std::f64::consts::TAU * hz * time_s).sin() * (-per_s * time_s).exp()
    };
    let partials = [(410.0, 0.3, 9.0), (1130.0, 0.2, 14.0), (2210.0, 0.1, 25.0)];
    let sample = |n| partials.iter().map(|&it| partial(f64::from(n) / 48_000.0, it)).sum::<f64>();
    (0..24_000).map(|n| sample(n) as f32).collect()
}

/// A scratch folder with every file that the rows name.
pub fn desk() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for file in fixtures::path("0.2.0/files").read_dir().unwrap().map(Result::unwrap) {
        fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    // Circuits clip at this level, and a sixth of a second keeps them quick.
    let loud: Audio =
        performance::input().map(|channel| channel[..8000].iter().map(|x| 8.0 * x).collect());
    write_wav(&folder.path().join("in.wav"), &performance::input());
    write_wav(&folder.path().join("mono.wav"), &performance::input()[..1]);
    write_wav(&folder.path().join("loud.wav"), &loud);
    write_wav(&folder.path().join("side.wav"), &performance::sidechain());
    write_wav(&folder.path().join("bell.wav"), &[bell()]);
    folder
}

fn leaves(value: &Value) -> Vec<f64> {
    match value {
        Value::Array(values) => values.iter().flat_map(leaves).collect(),
        _ => vec![value.as_f64().unwrap()],
    }
}

/// Every twentieth level of a column, as a gain, so that a deep stop band counts for little.
fn gains(csv: &str, column: &str) -> Vec<f64> {
    let mut lines = csv.lines().map(|line| line.split(','));
    let place = lines.next().unwrap().position(|name| name == column).unwrap();
    let levels_db = lines.step_by(20).map(|mut cells| cells.nth(place).unwrap().parse::<f64>());
    levels_db.map(|level_db| 10_f64.powf(level_db.unwrap() / 20.0)).collect()
}

pub fn of_script(row: &Value) -> Take {
    let folder = desk();
    let printed = Vec::from_iter(texts(row, "lines").iter().map(|line| run(line, folder.path())));
    let printed = printed.last().unwrap();
    let read = |result: &String| match result.as_str() {
        "out.wav" => digest(&read_wav(&folder.path().join(result))),
        "out.csv" => gains(&fs::read_to_string(folder.path().join(result)).unwrap(), "left_db"),
        pointer if pointer.starts_with('/') => {
            leaves(serde_json::from_str::<Value>(printed).unwrap().pointer(pointer).unwrap())
        }
        column => gains(printed, column),
    };
    let kinds = [Kind::Still, Kind::Moving, Kind::Circuit];
    let kind = kinds.into_iter().find(|kind| format!("{kind:?}") == text(row, "kind")).unwrap();
    Take { digest: texts(row, "result").iter().flat_map(read).collect(), kind }
}

/// `flags.txt` has a line for each released command, with all the flags that its help listed.
#[test]
fn every_released_flag_is_still_listed_and_is_used_by_a_script() {
    let lines = Vec::from_iter(COMMANDS.read().iter().flat_map(|row| texts(row, "lines")));
    for released in include_str!("fixtures/0.2.0/flags.txt").lines() {
        let (command, flags) = released.split_once(':').unwrap();
        let help = run(&format!("{command} -h"), &std::env::temp_dir());
        let scripted = lines.iter().filter(|line| line.starts_with(command));
        let used = Vec::from_iter(scripted.flat_map(|line| line.split(' ')));
        assert!(!used.is_empty(), "no script runs {command}");
        for flag in flags.split_whitespace() {
            assert!(help.split_whitespace().any(|word| word == flag), "{command} lacks {flag}");
            assert!(used.contains(&flag), "no script gives {command} {flag}");
        }
    }
}
