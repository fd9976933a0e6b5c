//! `cargo xtask package`: an archive to hand out, and its checksum.

use std::env::consts::{ARCH, OS};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Result, bail};
use sha2::{Digest, Sha256};

use crate::target::{MACS, Target};
use crate::workspace::{CLAP, INSTRUMENT_VST3, PACKAGE, Run, VST3, Workspace, require};
use crate::{bundle, files, imports, notices};

/// What goes in beside the programs. The paths stay as they are, so the manual's links hold.
const DOCUMENTS: [&str; 4] = ["LICENSE", "README.md", "docs", "assets/networks"];

/// What an archive is for.
pub enum Systems {
    Own,
    Other(Target),
    BothMacs,
}

pub fn run(workspace: &Workspace, arguments: &[String]) -> Result<()> {
    let systems = match Vec::from_iter(arguments.iter().flat_map(|word| word.split('=')))[..] {
        [] => Systems::Own,
        ["--target", triple] => Systems::Other(Target::named(triple)?),
        ["--universal"] if OS == "macos" => Systems::BothMacs,
        _ => bail!("package takes only --target TRIPLE, or on macOS --universal"),
    };
    let archive = archive(workspace, &systems)?;
    println!("Wrote {} and its .sha256", archive.display());
    Ok(())
}

pub fn cli_name(system: &str) -> &'static str {
    if system == "windows" { "dashpot-cli.exe" } else { "dashpot-cli" }
}

pub fn archive(workspace: &Workspace, systems: &Systems) -> Result<PathBuf> {
    let (system, architecture, targets) = match systems {
        Systems::Own => (OS, ARCH, vec![]),
        Systems::Other(target) => (target.system, target.architecture, vec![target.triple]),
        Systems::BothMacs => (OS, "universal", MACS.map(|target| target.triple).into()),
    };
    let (mut packer, extension) = packer(system)?;
    let bundles = match systems {
        Systems::Own => bundle::release(workspace),
        Systems::Other(target) => bundle::cross(workspace, *target),
        Systems::BothMacs => bundle::universal(workspace),
    }?;

    let name = format!("{PACKAGE}-{}-{system}-{architecture}", workspace.version);
    let dist = workspace.target.join("dist");
    let folder = dist.join(&name);
    files::remove(&folder)?;
    for bundle in [CLAP, VST3, INSTRUMENT_VST3] {
        files::copy(&bundles.join(bundle), &folder.join(bundle))?;
    }
    let cli = folder.join(cli_name(system));
    let built = |triple| workspace.target.join(triple).join("release").join(cli_name(system));
    match targets[..] {
        [] => files::copy(&bundle::release_cli(&workspace.target), &cli)?,
        [triple] => files::copy(&built(triple), &cli)?,
        _ => {
            let parts = targets.iter().copied().map(built);
            Command::new("lipo").args(["-create", "-output"]).arg(&cli).args(parts).run()?;
        }
    }
    if system != "macos" {
        for program in files::list(&folder)? {
            let needs = imports::check(&program)?;
            eprintln!("{} needs {needs}", program.strip_prefix(&folder)?.display());
        }
    }
    let writer = match systems {
        Systems::Own | Systems::BothMacs => cli,
        // The other system's cannot run here, and the files are the same on every one.
        Systems::Other(_) => {
            bundle::release_library(workspace)?;
            bundle::release_cli(&workspace.target)
        }
    };
    bundle::write_vst3_presets(&writer, &folder.join("VST3 Presets"))?;
    for document in DOCUMENTS {
        files::copy(Path::new(document), &folder.join(document))?;
    }
    fs::write(folder.join("THIRD-PARTY-NOTICES.txt"), notices::text(&targets)?)?;

    let archive = format!("{name}.{extension}");
    // `zip` would add to an older one.
    files::remove(&dist.join(&archive))?;
    packer.current_dir(&dist).args([&archive, &name]).run()?;
    files::remove(&folder)?;
    let digest = Sha256::digest(fs::read(dist.join(&archive))?);
    fs::write(dist.join(format!("{archive}.sha256")), format!("{digest:x}  {archive}\n"))?;
    Ok(dist.join(archive))
}

/// A command that takes an archive and a folder, and the extension that `system` opens unaided.
fn packer(system: &str) -> Result<(Command, &'static str)> {
    let extension = if system == "windows" { "zip" } else { "tar.gz" };
    let (program, options) = match env::var_os("SystemRoot").filter(|_| cfg!(windows)) {
        // Git for Windows puts a tar on PATH that cannot write a zip file.
        Some(windows) => (Path::new(&windows).join(r"System32\tar.exe"), "-acf"),
        None if extension == "zip" => {
            require(&[("zip", "zip")]).map(|()| ("zip".into(), "-qrX"))?
        }
        None => ("tar".into(), "-acf"),
    };
    let mut command = Command::new(program);
    command.arg(options);
    Ok((command, extension))
}
