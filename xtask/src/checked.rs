//! The build that the tests run in: a release with its checks left in. See `.cargo/checked.toml`.

use std::env::consts::DLL_SUFFIX;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use cargo_metadata::{Artifact, Message};

use crate::workspace::{PACKAGE, Run, Workspace};
use crate::{bundle, files};

/// Cargo's target folder for this build.
pub fn target(workspace: &Workspace) -> PathBuf {
    workspace.target.join("checked")
}

/// `cargo` with these space-separated words, in this build.
pub fn cargo(workspace: &Workspace, words: &str) -> Result<Command> {
    start_from_release(workspace)?;
    let mut command = workspace.host("cargo");
    command
        .args(words.split(' '))
        .args(["--locked", "--package", PACKAGE, "--profile", "release"])
        .args(["--config", ".cargo/checked.toml", "--target-dir"])
        .arg(target(workspace));
    if env::var_os("CARGO_INCREMENTAL").is_some_and(|it| it == "0") {
        // With no pieces to keep for the next build, a few are less work than many.
        command.args(["--config", "profile.release.package.dashpot.codegen-units=16"]);
    }
    Ok(command)
}

/// Hands a first build what the release has compiled, of which cargo keeps the dependencies.
fn start_from_release(workspace: &Workspace) -> Result<()> {
    let _lock = workspace.lock("checked")?;
    let (release, own) = (workspace.target.join("release"), target(workspace).join("release"));
    if release.exists() && !own.exists() {
        // This waits for a build that is under way.
        bundle::release_library(workspace)?;
        let unfinished = own.with_extension("part");
        files::copy_with_times(&release, &unfinished)?;
        fs::rename(unfinished, own)?;
    }
    Ok(())
}

/// The folder with bundles that abort if their audio path allocates or frees.
///
/// Their library is the one that the tests link, so they cost no build of their own.
pub fn bundles(workspace: &Workspace) -> Result<PathBuf> {
    let messages =
        cargo(workspace, "test --tests --no-run --message-format json-render-diagnostics")?
            .read()?;
    let built: Vec<Artifact> = Message::parse_stream(messages.as_bytes())
        .filter_map(|message| match message {
            Ok(Message::CompilerArtifact(artifact)) => Some(artifact),
            _ => None,
        })
        .collect();
    ensure!(
        built.iter().any(checks_allocations),
        "the test build lacks debug assertions or nice-plug's assert_process_allocs"
    );
    let library = built
        .iter()
        .filter(|artifact| artifact.target.name == PACKAGE)
        .flat_map(|artifact| &artifact.filenames)
        .find(|file| file.as_str().ends_with(DLL_SUFFIX))
        .context("the test build made no plugin library")?;
    bundle::apart(workspace, library.as_std_path(), &target(workspace))
}

fn checks_allocations(artifact: &Artifact) -> bool {
    let has_feature = artifact.features.contains(&"assert_process_allocs".into());
    artifact.target.name == "nice_plug" && artifact.profile.debug_assertions && has_feature
}
