//! `cargo xtask test`: every check, the quickest first.

use std::env;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, bail, ensure};

use crate::bundle::{self, CLAP};
use crate::workspace::{Run, Workspace, cargo, is_on_path};
use crate::{files, package, python, validator};

/// The commit whose public interface every later one keeps.
const RELEASED: &str = "c881b80";

type Stage = fn(&Workspace, &mut Omissions) -> Result<()>;

const STAGES: [(&str, Stage); 5] = [
    ("lint", lint),
    ("rust", rust),
    ("python", python),
    ("validator", validate),
    ("interface", interface),
];

/// What was not tested, and why.
struct Omissions {
    lines: Vec<&'static str>,
    is_ci: bool,
}

impl Omissions {
    /// For want of a tool that `.ci/run` installs, so in CI it is a failure.
    fn add_unless_ci(&mut self, line: &'static str) -> Result<()> {
        ensure!(!self.is_ci, "CI is set, and this cannot be tested: {line}");
        self.add(line);
        Ok(())
    }

    fn add(&mut self, line: &'static str) {
        self.lines.push(line);
    }
}

fn is_set(variable: &str) -> bool {
    env::var_os(variable).is_some_and(|value| !value.is_empty())
}

pub fn run(workspace: &Workspace, wanted: &[String]) -> Result<()> {
    let names = STAGES.map(|(name, _)| name);
    if let Some(word) = wanted.iter().find(|word| !names.contains(&word.as_str())) {
        bail!("there is no stage {word:?}; the stages are {}", names.join(", "));
    }
    let mut omissions = Omissions { lines: Vec::new(), is_ci: is_set("CI") };
    let mut passed = Vec::new();
    for (name, stage) in STAGES {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            let start = Instant::now();
            stage(workspace, &mut omissions)?;
            passed.push(format!("{name} ({} s)", start.elapsed().as_secs()));
        }
    }
    eprintln!("Finished without a failure: {}", passed.join(", "));
    for omission in omissions.lines {
        eprintln!("Not tested: {omission}");
    }
    Ok(())
}

fn lint(workspace: &Workspace, omissions: &mut Omissions) -> Result<()> {
    cargo("fmt --all --check").run()?;
    // rustfmt does not find the modules that a macro declares.
    let models = files::list("src/engine/models".as_ref())?;
    Command::new("rustfmt").args(["--check", "--edition", "2024"]).args(models).run()?;
    for words in ["ruff format --check", "ruff check", "mypy"] {
        python::module(workspace, words)?.run()?;
    }
    cargo("clippy --locked --workspace --all-targets -- -D warnings").run()?;
    cargo("clippy --locked -p dashpot --lib --no-default-features -- -D warnings").run()?;
    // The examples bring in the dev-dependencies, so this reuses all that clippy has checked.
    cargo("doc --locked --workspace --lib --examples --no-deps")
        .env("RUSTDOCFLAGS", "-D warnings")
        .run()?;
    if can_build_standalone() {
        cargo("clippy --locked --workspace --all-targets --all-features -- -D warnings").run()?;
    } else {
        omissions
            .add_unless_ci("the standalone app, since pkg-config does not find alsa and jack")?;
    }
    Ok(())
}

fn can_build_standalone() -> bool {
    let found = || Command::new("pkg-config").args(["--exists", "alsa", "jack"]).status();
    !cfg!(target_os = "linux") || found().is_ok_and(|status| status.success())
}

fn rust(workspace: &Workspace, omissions: &mut Omissions) -> Result<()> {
    // A display of its own also keeps the tests' windows and mouse off the user's desktop.
    let mut tests = if is_on_path("xvfb-run") {
        let mut command = workspace.host("xvfb-run");
        command.args(["-a", "-s", "-screen 0 1920x1200x24", "cargo"]);
        command
    } else {
        if !is_set("DISPLAY") {
            omissions.add_unless_ci(
                "the editor's window, since there is neither xvfb-run nor a DISPLAY",
            )?;
        }
        workspace.host("cargo")
    };
    if !is_on_path("ngspice") {
        omissions.add_unless_ci("circuits against ngspice, which is not on PATH")?;
    }
    let clap = bundle::checked(workspace)?.join(CLAP);
    // One package at a time: together they would unify features and build everything again.
    tests
        .args(["test", "--locked", "-p", "dashpot", "--no-fail-fast"])
        .env("DASHPOT_CLAP", &clap)
        .run()?;
    // All else has played with the widest vector instructions. The unit tests walk every set.
    workspace
        .host("cargo")
        .args(["test", "--locked", "-p", "dashpot", "--test", "released", "--test", "engine"])
        .env("DASHPOT_CLAP", &clap)
        .env("DASHPOT_VECTORS", "baseline")
        .run()?;
    cargo("test --locked -p xtask").run()
}

fn python(workspace: &Workspace, _: &mut Omissions) -> Result<()> {
    python::with_release(workspace)?
        .args(["-m", "pytest", "tests/python"])
        .env("DASHPOT_ARCHIVE", package::archive(workspace, false)?)
        .run()
}

fn validate(workspace: &Workspace, omissions: &mut Omissions) -> Result<()> {
    if is_on_path(validator::PROGRAM) {
        return validator::validate(workspace, &bundle::release(workspace)?.join(CLAP));
    }
    omissions.add("the CLAP in clap-validator, which is not on PATH");
    Ok(())
}

fn interface(_: &Workspace, omissions: &mut Omissions) -> Result<()> {
    if is_on_path("cargo-semver-checks") {
        // Whatever the version number says, items may only be added.
        return cargo("semver-checks -p dashpot --default-features --release-type minor")
            .args(["--baseline-rev", RELEASED])
            .run();
    }
    omissions.add("the public interface in cargo-semver-checks, which is not on PATH");
    Ok(())
}
