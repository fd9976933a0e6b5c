//! The `learn` command: a recording of one hit into a preset for Recorded.

use std::path::{Path, PathBuf};

use dashpot::Result;
use dashpot::analog::Recording;
use dashpot::engine::Param;
use dashpot::formats::preset::{Patch, Preset};
use dashpot::formats::recording::{self, USUAL_PARTIALS};

use crate::progress::Progress;
use crate::targets::{self, Format};
use crate::{print, warn};

#[derive(clap::Args)]
pub struct Arguments {
    /// An audio file with one hit of a bell, a glass or a drum, of at most 60 s
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The preset to write
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// The most modes to fit, up to 256
    #[arg(long, value_name = "N", default_value_t = USUAL_PARTIALS)]
    modes: usize,
    /// The recording's pitch, such as F#4 or 370 [default: a guess]
    #[arg(long, value_name = "NOTE|HZ")]
    root: Option<String>,
    /// Replace OUT even if it is a preset that you made or changed
    #[arg(long)]
    force: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let Arguments { input, output, .. } = arguments;
    targets::check(output, Format::Preset, [input])?;
    if targets::is_taken(output) && !arguments.force && !is_as_learned(output) {
        let cause = "it would overwrite a preset of your own; add --force, or choose another name";
        return Err(targets::refusal(output, cause));
    }
    let root_hz = arguments.root.as_deref().map(|typed| Param::Cutoff.parse(typed)).transpose();
    let root_hz = root_hz.map_err(|error| error.at("--root"))?;
    let progress = Progress::start("Learning", Some(100))?;
    let learned = recording::learn(input, arguments.modes, |part| {
        progress.go_to((100.0 * part) as u64);
        progress.check_interrupt()
    })?;
    drop(progress);
    let learned = learned.with_root(root_hz.unwrap_or(learned.root_hz()))?;
    patch_of(&learned).write(output)?;
    let (count, unexplained_db) =
        (learned.partials().len(), learned.unexplained_db().unwrap_or(0.0));
    let root = Param::Cutoff.text(learned.root_hz());
    print(&format!("modes: {count}\nroot: {root}\nunexplained: {unexplained_db:.1} dB\n"))?;
    if unexplained_db > Recording::POOR_FIT_DB {
        warn(
            "the modes explain little of this sound, so it will not play like the recording; try more --modes, or one clean hit",
        );
    }
    Ok(())
}

fn patch_of(learned: &Recording) -> Patch {
    let mut preset = Preset { name: learned.name().into(), ..Preset::default() };
    preset.settings.play_as_recorded(learned);
    Patch::from(preset).with_recording(learned)
}

/// Whether the file is an earlier result of this command, which nobody has changed since.
fn is_as_learned(path: &Path) -> bool {
    Patch::read(path).is_ok_and(|patch| {
        let fitted = patch.recording().filter(|it| it.unexplained_db().is_some());
        fitted.is_some_and(|learned| patch_of(learned).to_toml() == patch.to_toml())
    })
}
