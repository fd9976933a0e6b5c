//! `cargo xtask test`: every check, the quickest first.

use std::process::Command;

use anyhow::Result;

use crate::bundle::{self, CLAP};
use crate::package::Systems;
use crate::stages::{self, Omissions, Stage};
use crate::workspace::{Run, Workspace, cargo, is_on_path, is_set};
use crate::{files, package, python, validator};

/// The commit whose public interface every later one keeps.
const RELEASED: &str = "c881b80";

const STAGES: [(&str, Stage); 5] = [
    ("lint", lint),
    ("rust", rust),
    ("python", python),
    ("validator", validate),
    ("interface", interface),
];

pub fn run(workspace: &Workspace, wanted: &[String]) -> Result<()> {
    stages::run(workspace, &STAGES, wanted)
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
        if cfg!(windows) && !is_set("DASHPOT_DESKTOP") || cfg!(target_os = "macos") {
            omissions.add("the editor's window, which needs Linux, or DASHPOT_DESKTOP on Windows");
        } else if cfg!(target_os = "linux") && !is_set("DISPLAY") {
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
        .env("DASHPOT_ARCHIVE", package::archive(workspace, &Systems::Own)?)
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
