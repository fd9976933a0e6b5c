//! `cargo xtask bundle`, and the bundles that the other tasks need.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX, EXE_SUFFIX};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::target::Target;
use crate::workspace::{INSTRUMENT_VST3, PACKAGE, Run, VST3, Workspace, cargo};
use crate::{files, macos, target};

pub fn run(workspace: &Workspace, arguments: &[String]) -> Result<()> {
    let options = match arguments {
        [package, options @ ..] if package == PACKAGE => options,
        options => options,
    };
    nice_plug_xtask::build(&[PACKAGE.into()], options)?;
    pack(workspace, &workspace.target, options, false).map(drop)
}

/// Builds the release, and gives its plugin library.
pub fn release_library(workspace: &Workspace) -> Result<PathBuf> {
    cargo("build --locked --release -p dashpot").run()?;
    Ok(workspace.target.join(format!("release/{DLL_PREFIX}{PACKAGE}{DLL_SUFFIX}")))
}

/// The folder with the bundles that users get.
pub fn release(workspace: &Workspace) -> Result<PathBuf> {
    release_library(workspace)?;
    pack(workspace, &workspace.target, &["--release".into()], false)
}

/// The same for both kinds of Mac.
pub fn universal(workspace: &Workspace) -> Result<PathBuf> {
    cargo("build --locked --release -p dashpot")
        .args(target::MACS.map(|target| format!("--target={}", target.triple)))
        .run()?;
    pack(workspace, &workspace.target, &["--release".into()], true)
}

/// The same for another system. They are kept apart from this machine's own.
pub fn cross(workspace: &Workspace, target: Target) -> Result<PathBuf> {
    target.require_linker()?;
    target::cargo(&[target], "build --locked --release -p dashpot")?.run()?;
    let library = Path::new(target.triple).join("release").join(target.library());
    let apart = workspace.target.join("cross");
    files::copy(&workspace.target.join(&library), &apart.join(&library))?;
    pack(workspace, &apart, &["--release".into(), format!("--target={}", target.triple)], false)
}

/// The command line that is built with the release bundles.
pub fn release_cli(target: &Path) -> PathBuf {
    target.join(format!("release/dashpot-cli{EXE_SUFFIX}"))
}

/// Bundles this `library` under a `folder` of its own, where no other task packs over it.
pub fn apart(workspace: &Workspace, library: &Path, folder: &Path) -> Result<PathBuf> {
    let name = library.file_name().context("the library has no name")?;
    files::copy(library, &folder.join("debug").join(name))?;
    pack(workspace, folder, &[], false)
}

fn pack(
    workspace: &Workspace,
    target: &Path,
    options: &[String],
    is_universal: bool,
) -> Result<PathBuf> {
    let folder = target.join("bundled");
    files::remove(&folder)?;
    nice_plug_xtask::bundle(target, PACKAGE, options, is_universal)?;
    // The bundler takes any binary that is named like the package, however old.
    let has_built_app =
        options.iter().any(|option| option.contains("standalone") || option == "--all-features");
    for app in ["Dashpot", "Dashpot.exe", "Dashpot.app"].map(|name| folder.join(name)) {
        if app.exists() && !has_built_app {
            files::remove(&app)?;
            eprintln!("Removed the standalone bundle, which is from an earlier build");
        }
    }
    // The bundler's name for it is not the one that VST3 hosts look for.
    let misnamed = folder.join(VST3).join("Contents/arm_64-win");
    if misnamed.exists() {
        fs::rename(&misnamed, misnamed.with_file_name("arm64-win"))?;
    }
    add_instrument(&folder)?;
    macos::describe_bundles(&folder, &workspace.version)?;
    Ok(folder)
}

/// The instrument's VST3 is the effect's, with the library under another name. That name tells the
/// library which plugin it is. A link would not do, since the loader would take it for the same one.
fn add_instrument(folder: &Path) -> Result<()> {
    let instrument = folder.join(INSTRUMENT_VST3);
    files::copy(&folder.join(VST3), &instrument)?;
    for file in files::list(&instrument)? {
        if file.file_stem() == Path::new(VST3).file_stem() {
            let renamed = file.with_file_name(INSTRUMENT_VST3);
            fs::rename(&file, renamed.with_extension(file.extension().unwrap_or_default()))?;
        }
    }
    eprintln!("Created a VST3 bundle at '{}'", instrument.display());
    Ok(())
}

/// Has this command line write the built-in presets under `folder`, as VST3 hosts list them.
pub fn write_vst3_presets(cli: &Path, folder: &Path) -> Result<()> {
    Command::new(cli).args(["presets", "--vst3"]).arg(folder).run()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_instruments_library_takes_its_name_on_every_system() -> Result<()> {
        let folder = std::env::temp_dir().join(format!("dashpot-bundle-{}", std::process::id()));
        let inside = |name: &str| {
            let files =
                ["Info.plist", "MacOS/NAME", "x86_64-linux/NAME.so", "x86_64-win/NAME.vst3"];
            let contents = folder.join(format!("{name}.vst3/Contents"));
            files.map(|file| contents.join(file.replace("NAME", name)))
        };
        for file in inside("Dashpot") {
            files::create_folder(file.parent().unwrap())?;
            fs::write(file, "built")?;
        }
        add_instrument(&folder)?;
        assert_eq!(files::list(&folder.join(VST3))?, inside("Dashpot"));
        assert_eq!(files::list(&folder.join(INSTRUMENT_VST3))?, inside("Dashpot Instrument"));
        files::remove(&folder)
    }
}
