//! Dashpot with no host. Each subcommand has its own module.

mod circuit;
mod design;
mod inspect;
mod learn;
mod numbers;
mod panics;
mod presets;
mod progress;
mod render;
mod response;
mod sound;
mod sweep;
mod targets;
mod usage;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use dashpot::{Error, Result};

/// Filters that are physical systems
#[derive(Parser)]
#[command(name = "dashpot-cli", version, arg_required_else_help = false)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Play an audio file through the effect, into a WAV file
    Render(render::Arguments),
    /// Play a MIDI file on the instrument, into a WAV file
    Play(render::play::Arguments),
    /// Tabulate or plot what the effect does to each frequency
    Response(response::Arguments),
    /// Say what is understood of a circuit file: its input, output, knobs and operating point
    Inspect(inspect::Arguments),
    /// Fit modes to a recording of one hit, and write a preset for Recorded
    Learn(learn::Arguments),
    /// Turn an analog system into filter weights, or compare the ways to do it
    Design(design::Arguments),
    /// List the built-in presets and your own
    Presets(presets::Arguments),
}

fn main() -> ExitCode {
    let matches = numbers::accept_negatives(Cli::command()).try_get_matches();
    let (outcome, failure) = match matches.and_then(|matches| Cli::from_arg_matches(&matches)) {
        Ok(cli) => (panics::as_errors(|| run(cli.command)), ExitCode::FAILURE),
        Err(shown)
            if matches!(shown.kind(), ErrorKind::DisplayHelp | ErrorKind::DisplayVersion) =>
        {
            (print(&shown.to_string()), ExitCode::FAILURE)
        }
        Err(misuse) => (Err(usage::one_line(&misuse)), ExitCode::from(2)),
    };
    let Err(error) = outcome else {
        return ExitCode::SUCCESS;
    };
    // If stderr is closed too, the exit code is all that is left to say.
    let _ = writeln!(io::stderr(), "error: {error}");
    failure
}

fn run(command: Command) -> Result<()> {
    dashpot::engine::vector_set()?;
    match command {
        Command::Render(arguments) => render::run(&arguments),
        Command::Play(arguments) => render::play::run(&arguments),
        Command::Response(arguments) => response::run(&arguments),
        Command::Inspect(arguments) => inspect::run(&arguments),
        Command::Learn(arguments) => learn::run(&arguments),
        Command::Design(arguments) => design::run(&arguments),
        Command::Presets(arguments) => presets::run(&arguments),
    }
}

/// One line on stderr. Commands warn only once they have succeeded, so that an error stands alone.
fn warn(cause: impl Display) {
    let _ = writeln!(io::stderr(), "warning: {}", Error::new(cause));
}

/// Writes to stdout. Unlike `print!`, it lets a reader such as `head` leave early.
fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(error).at("cannot write to standard output"))
        }
        _ => Ok(()),
    }
}
