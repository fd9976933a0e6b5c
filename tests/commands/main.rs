//! `dashpot-cli`, run as a user runs it.

mod circuits;
mod design;
mod files;
mod frozen;
mod learn;
mod left_out;
mod midi;
mod play;
mod presets;
mod render;
mod response;
mod sidechain;
mod steps;

use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use hound::{SampleFormat, WavReader, WavSpec, WavWriter};
use tempfile::TempDir;

const RATE_HZ: usize = 48_000;
/// An RC low-pass with its corner at 1 kHz, and a tap at half its input.
const NETLIST: &str = "Low-pass\nV1 in 0 AC 1\nR1 in out 1591.5494\nC1 out 0 100n\nR2 in half 1k\nR3 half 0 1k\n.end\n";

/// A scratch folder to work in, with the user's presets in its `presets`.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        fs::create_dir(desk.path("presets")).unwrap();
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn put(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    /// Spaces separate the words of `line`, and `~` is a space inside one.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dashpot-cli"));
        command.args(line.split_whitespace().map(|word| word.replace('~', " ")));
        command.current_dir(self.path("")).env("DASHPOT_PRESETS", self.path("presets"));
        command
    }

    /// Standard output and standard error of a command that must succeed.
    fn run(&self, line: &str) -> [String; 2] {
        let done = self.command(line).output().unwrap();
        let texts = [done.stdout, done.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(done.status.success(), "{line}: {}", texts[1]);
        texts
    }

    /// The command must fail with one line that holds `cause`, and change no file.
    fn refuses(&self, line: &str, cause: &str) {
        let before = self.files();
        let done = self.command(line).output().unwrap();
        let message = String::from_utf8(done.stderr).unwrap();
        assert!(matches!(done.status.code(), Some(1 | 2)), "{line}: {message}");
        assert!(
            message.starts_with("error: ") && message.lines().count() == 1,
            "{line}: {message}"
        );
        assert!(message.contains(cause), "{line}: {message} lacks {cause}");
        assert!(done.stdout.is_empty() && self.files() == before, "{line}");
    }

    fn files(&self) -> BTreeMap<PathBuf, Option<Vec<u8>>> {
        let entries =
            ["", "presets"].into_iter().flat_map(|folder| self.path(folder).read_dir().unwrap());
        entries
            .map(|entry| entry.unwrap().path())
            .map(|path| (path.clone(), fs::read(path).ok()))
            .collect()
    }

    fn put_wav(&self, name: &str, channels: u16, samples: &[f32]) {
        self.put_wav_at(RATE_HZ, name, channels, samples);
    }

    fn put_wav_at(&self, rate_hz: usize, name: &str, channels: u16, samples: &[f32]) {
        let spec = WavSpec {
            channels,
            sample_rate: rate_hz as u32,
            bits_per_sample: 32,
            sample_format: SampleFormat::Float,
        };
        let mut writer = WavWriter::create(self.path(name), spec).unwrap();
        samples.iter().for_each(|&sample| writer.write_sample(sample).unwrap());
        writer.finalize().unwrap();
    }

    /// Renders `in.wav` to `out.wav`, and gives its interleaved samples and the warnings.
    fn render(&self, options: &str) -> (Vec<f32>, String) {
        let [printed, warnings] = self.run(&format!("render in.wav out.wav {options}"));
        assert_eq!(printed, "");
        let samples = WavReader::open(self.path("out.wav")).unwrap().into_samples();
        (samples.map(Result::unwrap).collect(), warnings)
    }
}

fn sine(hz: f64, peak: f64, frames: usize) -> Vec<f32> {
    (0..frames).map(|n| (peak * (TAU * hz * n as f64 / RATE_HZ as f64).sin()) as f32).collect()
}

fn noise(samples: usize) -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..samples).map(|_| 0.2 * (random.f32() - 0.5)).collect()
}

fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}
