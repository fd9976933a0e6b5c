//! Where things are, and how other programs are run.

use std::env;
use std::ffi::OsStr;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use cargo_metadata::MetadataCommand;

use crate::files;

pub const PACKAGE: &str = "dashpot";
pub const CLAP: &str = "Dashpot.clap";
pub const VST3: &str = "Dashpot.vst3";
pub const INSTRUMENT_VST3: &str = "Dashpot Instrument.vst3";

pub struct Workspace {
    /// Cargo's target folder, wherever it has been configured to be.
    pub target: PathBuf,
    pub version: String,
}

impl Workspace {
    /// Makes the project's root the working directory.
    pub fn enter() -> Result<Self> {
        // Read when run, not when compiled: two checkouts may share a target folder.
        let xtask = env::var_os("CARGO_MANIFEST_DIR").context("run this as `cargo xtask`")?;
        env::set_current_dir(Path::new(&xtask).join(".."))?;
        let metadata = MetadataCommand::new().no_deps().exec()?;
        let package = metadata
            .packages
            .iter()
            .find(|package| package.name == PACKAGE)
            .context("this is not Dashpot's workspace")?;
        Ok(Self { version: package.version.to_string(), target: metadata.target_directory.into() })
    }

    /// A command that loads the plugin. The user's default preset is kept out of it, and so is a
    /// bundle that they have named for another purpose.
    pub fn host(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .env("DASHPOT_PRESETS", self.target.join("tmp/no-presets"))
            .env_remove("DASHPOT_VST3");
        command
    }

    /// Waits until no other task holds this name, and holds it until the file is dropped.
    pub fn lock(&self, name: &str) -> Result<File> {
        files::create_folder(&self.target)?;
        let file = File::create(self.target.join(format!("{name}.lock")))?;
        file.lock()?;
        Ok(file)
    }
}

/// `cargo` with these space-separated words.
pub fn cargo(words: &str) -> Command {
    let mut command = Command::new("cargo");
    command.args(words.split(' '));
    command
}

pub fn is_on_path(program: &str) -> bool {
    let name = format!("{program}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .any(|folder| folder.join(&name).is_file())
}

pub fn is_set(variable: &str) -> bool {
    env::var_os(variable).is_some_and(|value| !value.is_empty())
}

/// Fails unless each program is on `PATH`. Each comes with Debian's package for it.
pub fn require(programs: &[(&str, &str)]) -> Result<()> {
    let missing = programs.iter().filter(|(program, _)| !is_on_path(program));
    let (programs, packages): (Vec<_>, Vec<_>) = missing.copied().unzip();
    ensure!(
        programs.is_empty(),
        "this needs {}; on Debian, run `apt-get install {}`",
        programs.join(", "),
        packages.join(" ")
    );
    Ok(())
}

pub trait Run {
    /// Shows the command, runs it, and fails if it does.
    fn run(&mut self) -> Result<()>;
    /// Its standard output.
    fn read(&mut self) -> Result<String>;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        eprintln!("$ {}", shown(self));
        self.stdout(Stdio::inherit());
        finish(self).map(drop)
    }

    fn read(&mut self) -> Result<String> {
        self.stdout(Stdio::piped());
        finish(self)
    }
}

fn finish(command: &mut Command) -> Result<String> {
    let output = command
        .stderr(Stdio::inherit())
        .output()
        .with_context(|| format!("cannot start {}", command.get_program().display()))?;
    ensure!(output.status.success(), "`{}` failed with {}", shown(command), output.status);
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

fn shown(command: &Command) -> String {
    let words = [command.get_program()].into_iter().chain(command.get_args());
    Vec::from_iter(words.map(OsStr::to_string_lossy)).join(" ")
}
