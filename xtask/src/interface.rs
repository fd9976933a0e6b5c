//! The library's public interface, held to the newest release's by cargo-semver-checks.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::files;
use crate::stages::Omissions;
use crate::workspace::{Run, Workspace, cargo, is_on_path};

/// The newest release, whose interface holds that of every earlier one.
const RELEASED: &str = "37959c9";

/// `cargo` with these space-separated words, on the library without its features. They add only
/// hidden items. Rustdoc's JSON needs `RUSTC_BOOTSTRAP`, which would spoil the other builds' folder.
pub fn library(workspace: &Workspace, words: &str) -> Command {
    let mut command = cargo(words);
    command
        .args(["--locked", "--package", "dashpot", "--lib", "--no-default-features"])
        .env("CARGO_TARGET_DIR", folder(workspace))
        .env("RUSTC_BOOTSTRAP", "1");
    command
}

fn folder(workspace: &Workspace) -> PathBuf {
    workspace.target.join("library")
}

pub fn check(workspace: &Workspace, omissions: &mut Omissions) -> Result<()> {
    if !is_on_path("cargo-semver-checks") {
        return omissions
            .add_unless_ci("the public interface in cargo-semver-checks, which is not on PATH");
    }
    let released = folder(workspace).join(RELEASED);
    let archive = released.with_extension("tar");
    files::create_folder(&released)?;
    Command::new("git").args(["archive", RELEASED, "--output"]).arg(&archive).run()?;
    Command::new("tar").arg("-xf").arg(archive).current_dir(&released).run()?;
    // Whatever the version number says, items may only be added.
    cargo("semver-checks --release-type minor")
        .arg("--baseline-rustdoc")
        .arg(describe(workspace, &released, "released.json")?)
        .arg("--current-rustdoc")
        .arg(describe(workspace, ".".as_ref(), "current.json")?)
        .run()
}

/// Left to itself, the tool would compile the dependencies twice, and ignore `Cargo.lock`.
fn describe(workspace: &Workspace, source: &Path, name: &str) -> Result<PathBuf> {
    // Cargo would take the two versions for one package.
    cargo("clean --quiet -p dashpot --target-dir")
        .arg(folder(workspace))
        .current_dir(source)
        .run()?;
    library(workspace, "rustdoc")
        .args(["--", "-Zunstable-options", "--output-format=json", "--cap-lints=allow"])
        .args(["--document-private-items", "--document-hidden-items"])
        .current_dir(source)
        .run()?;
    let description = folder(workspace).join(name);
    std::fs::rename(folder(workspace).join("doc/dashpot.json"), &description)?;
    Ok(description)
}
