//! `cargo xtask daw-test` and `daw-script`: the release VST3s in Ardour and the CLAP in Qtractor, with
//! no sound card and on a display of their own.

use std::process::Command;
use std::{env, fs};

use anyhow::{Result, ensure};

use crate::workspace::{Run, Workspace, require};
use crate::{bundle, checked, python};

/// Each program, and Debian's package for it.
const PROGRAMS: [(&str, &str); 9] = [
    ("ardour", "ardour"),
    ("qtractor", "qtractor"),
    ("jackd", "jackd2"),
    ("cc", "gcc"),
    ("Xvfb", "xvfb"),
    ("openbox", "openbox"),
    ("xdotool", "xdotool"),
    ("xwininfo", "x11-utils"),
    ("convert", "imagemagick"),
];
const TWIN: &str = "editor_twin";

pub fn run(workspace: &Workspace, options: &[String]) -> Result<()> {
    let kept = workspace.target.join("tmp");
    fs::create_dir_all(&kept)?;
    python(workspace)?
        .args(["-m", "pytest", "tests/daw", "-o", "tmp_path_retention_policy=failed", "--basetemp"])
        .arg(kept.join("daw"))
        .args(options)
        .run()
}

pub fn run_script(workspace: &Workspace, arguments: &[String]) -> Result<()> {
    ensure!(!arguments.is_empty(), "name a Python script; tests/daw/driver.py shows one");
    python(workspace)?
        .env("PYTHONPATH", env::join_paths(["tests/daw", "tests/python"])?)
        .args(arguments)
        .run()
}

/// Python, knowing where the bundle, the command line and the editor's twin are.
fn python(workspace: &Workspace) -> Result<Command> {
    require(&PROGRAMS)?;
    // `cargo xtask test` may be packing target/bundled at the same time.
    let library = bundle::release_library(workspace)?;
    let bundles = bundle::apart(workspace, &library, &workspace.target.join("daw"))?;
    checked::cargo(workspace, "build")?.args(["--example", TWIN]).run()?;
    let mut command = python::with_release(workspace, &bundles)?;
    command.env("DASHPOT_TWIN", checked::target(workspace).join("release/examples").join(TWIN));
    Ok(command)
}
