//! `cargo xtask test`: every check. Those that need no optimised build come first.

use std::process::Command;

use anyhow::Result;

use crate::package::Systems;
use crate::stages::{Omissions, Stage};
use crate::workspace::{CLAP, Run, Workspace, cargo, is_on_path, is_set};
use crate::{bundle, checked, cross_test, files, interface, package, python, stages, validator};

const STAGES: [&[(&str, Stage)]; 5] = [
    &[("lint", lint)],
    &[("interface", interface::check)],
    &[("systems", cross_test::check_if_changed)],
    // Pytest uses only one core.
    &[("python", python), ("rust", rust)],
    &[("validator", validate)],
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
    let features = if can_build_standalone() {
        Some("--all-features")
    } else {
        omissions
            .add_unless_ci("the standalone app, since pkg-config does not find alsa and jack")?;
        None
    };
    let deny = ["--", "-D", "warnings"];
    cargo("clippy --locked --workspace --all-targets").args(features).args(deny).run()?;
    // The examples bring in the dev-dependencies, so this reuses all that clippy has checked.
    cargo("doc --locked --workspace --lib --examples --no-deps")
        .args(features)
        .env("RUSTDOCFLAGS", "-D warnings")
        .run()?;
    interface::library(workspace, "clippy").args(deny).run()
}

fn can_build_standalone() -> bool {
    let found = || Command::new("pkg-config").args(["--exists", "alsa", "jack"]).status();
    !cfg!(target_os = "linux") || found().is_ok_and(|status| status.success())
}

fn rust(workspace: &Workspace, omissions: &mut Omissions) -> Result<()> {
    let mut tests = checked::cargo(workspace, "test --tests --no-fail-fast")?;
    // A display of its own also keeps the tests' windows and mouse off the user's desktop.
    if is_on_path("xvfb-run") {
        let mut command = workspace.host("xvfb-run");
        command.args(["-a", "-s", "-screen 0 1920x1200x24", "cargo"]).args(tests.get_args());
        tests = command;
    } else if cfg!(windows) && !is_set("DASHPOT_DESKTOP") || cfg!(target_os = "macos") {
        omissions.add("the editor's window, which needs Linux, or DASHPOT_DESKTOP on Windows");
    } else if cfg!(target_os = "linux") && !is_set("DISPLAY") {
        omissions
            .add_unless_ci("the editor's window, since there is neither xvfb-run nor a DISPLAY")?;
    }
    if !is_on_path("ngspice") {
        omissions.add_unless_ci("circuits against ngspice, which is not on PATH")?;
    }
    let clap = checked::bundles(workspace)?.join(CLAP);
    tests.env("DASHPOT_CLAP", &clap).run()?;
    checked::cargo(workspace, "test --doc")?.run()?;
    // All else has played with the widest vector instructions. The unit tests walk every set.
    checked::cargo(workspace, "test --test released --test engine")?
        .env("DASHPOT_CLAP", &clap)
        .env("DASHPOT_VECTORS", "baseline")
        .run()?;
    // These are the settings with which `cargo xtask` has built its dependencies.
    cargo("test --locked -p xtask --config profile.dev.opt-level=0").run()
}

fn python(workspace: &Workspace, _: &mut Omissions) -> Result<()> {
    python::with_release(workspace, &bundle::release(workspace)?)?
        .args(["-m", "pytest", "tests/python"])
        .env("DASHPOT_ARCHIVE", package::archive(workspace, &Systems::Own)?)
        .run()
}

fn validate(workspace: &Workspace, omissions: &mut Omissions) -> Result<()> {
    if is_on_path(validator::PROGRAM) {
        return validator::validate(workspace, &bundle::release(workspace)?.join(CLAP), omissions);
    }
    omissions.add("the CLAP in clap-validator, which is not on PATH");
    Ok(())
}
