//! The project's tasks. `cargo xtask --help` lists them.

mod bench;
mod bundle;
mod checked;
mod cross_test;
mod daw_test;
mod files;
mod imports;
mod install;
mod interface;
mod macos;
mod notices;
mod package;
mod python;
mod soak;
mod stages;
mod target;
mod test;
mod validator;
mod workspace;

use std::process::ExitCode;

use anyhow::{Context, Result};

use workspace::Workspace;

struct Task {
    name: &'static str,
    arguments: &'static str,
    summary: &'static str,
    run: fn(&Workspace, &[String]) -> Result<()>,
}

const TASKS: &[Task] = &[
    Task {
        name: "bundle",
        arguments: "dashpot [--release] [CARGO BUILD OPTIONS]",
        summary: "Write Dashpot.clap and Dashpot.vst3 to target/bundled.",
        run: bundle::run,
    },
    Task {
        name: "install",
        arguments: "",
        summary: "Build the release bundles and put them in your plugin folders.",
        run: install::run,
    },
    Task {
        name: "package",
        arguments: "[--target TRIPLE | --universal]",
        summary: "Write an archive and its checksum to target/dist. --universal is for macOS.",
        run: package::run,
    },
    Task {
        name: "test",
        arguments: "[lint] [interface] [systems] [python] [rust] [validator]",
        summary: "Run every check and test, or only the stages named.",
        run: test::run,
    },
    Task {
        name: "cross-test",
        arguments: "[check] [macos] [windows] [aarch64]",
        summary: "Lint for macOS, and package and test for Windows and ARM in Wine and qemu.",
        run: cross_test::run,
    },
    Task {
        name: "daw-test",
        arguments: "[PYTEST OPTIONS]",
        summary: "Use the plugins with the mouse in Ardour and Qtractor, and bounce, save and reopen them.",
        run: daw_test::run,
    },
    Task {
        name: "daw-script",
        arguments: "FILE [ARGUMENTS]",
        summary: "Run a Python script that drives Ardour as daw-test does.",
        run: daw_test::run_script,
    },
    Task {
        name: "soak",
        arguments: "[FUZZ SECONDS]",
        summary: "Run the long tests, an hour of random automation among them, then fuzz for ten minutes.",
        run: soak::run,
    },
    Task {
        name: "bench",
        arguments: "[limits] [peers] [sweeps] [models] [voices] [oversampling] [circuits] [presets] [chords]",
        summary: "Time the release bundle beside Faust, JUCE and FunDSP.",
        run: bench::run,
    },
];

impl Task {
    fn help(&self) -> String {
        let usage = format!("cargo xtask {} {}", self.name, self.arguments);
        format!("{}\n    {}", usage.trim_end(), self.summary)
    }
}

fn dispatch(words: &[String]) -> Result<()> {
    let is_help = |word: &String| matches!(word.as_str(), "-h" | "--help" | "help");
    let Some((name, arguments)) = words.split_first().filter(|(name, _)| !is_help(name)) else {
        TASKS.iter().for_each(|task| println!("{}", task.help()));
        return Ok(());
    };
    let task = TASKS
        .iter()
        .find(|task| task.name == name)
        .with_context(|| format!("there is no task {name:?}; see `cargo xtask --help`"))?;
    if arguments.iter().any(is_help) {
        println!("{}", task.help());
        return Ok(());
    }
    (task.run)(&Workspace::enter()?, arguments)
}

fn main() -> ExitCode {
    let words: Vec<_> = std::env::args().skip(1).collect();
    match dispatch(&words) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
