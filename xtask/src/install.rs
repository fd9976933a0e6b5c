//! `cargo xtask install`: the release bundles and the VST3 presets, into folders that need no administrator.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::workspace::{CLAP, INSTRUMENT_VST3, VST3, Workspace};
use crate::{bundle, files};

/// The variable that names the user's folder, and under it the places that the CLAP and VST3
/// specifications tell hosts to search.
const FOLDERS: (&str, [&str; 2]) = if cfg!(windows) {
    ("LOCALAPPDATA", [r"Programs\Common\CLAP", r"Programs\Common\VST3"])
} else if cfg!(target_os = "macos") {
    ("HOME", ["Library/Audio/Plug-Ins/CLAP", "Library/Audio/Plug-Ins/VST3"])
} else {
    ("HOME", [".clap", ".vst3"])
};
/// The same for the place where VST3 hosts look for presets.
const PRESETS: (&str, &str) = if cfg!(windows) {
    ("APPDATA", "VST3 Presets")
} else if cfg!(target_os = "macos") {
    ("HOME", "Library/Audio/Presets")
} else {
    ("HOME", ".vst3/presets")
};

fn user_folder(variable: &str) -> Result<PathBuf> {
    env::var_os(variable)
        .map(PathBuf::from)
        .filter(|home| home.is_absolute())
        .with_context(|| format!("{variable} does not name your user folder"))
}

pub fn run(workspace: &Workspace, arguments: &[String]) -> Result<()> {
    ensure!(arguments.is_empty(), "install takes no arguments");
    let (variable, [claps, vst3s]) = FOLDERS;
    let (home, presets) = (user_folder(variable)?, user_folder(PRESETS.0)?.join(PRESETS.1));
    let bundles = bundle::release(workspace)?;
    for (name, folder) in [(CLAP, claps), (VST3, vst3s), (INSTRUMENT_VST3, vst3s)] {
        let installed = home.join(folder).join(name);
        replace(&bundles.join(name), &installed)?;
        println!("Installed {}", installed.display());
    }
    bundle::write_vst3_presets(&bundle::release_cli(&workspace.target), &presets)
}

/// The old bundle stays until the new one is whole. Its files are never written to, because that
/// would crash a host that has them loaded.
fn replace(bundle: &Path, installed: &Path) -> Result<()> {
    let incoming = installed.with_extension("incoming");
    files::remove(&incoming)?;
    let replaced = files::copy(bundle, &incoming).and_then(|()| {
        files::remove(installed).context("close any host that has Dashpot loaded")?;
        fs::rename(&incoming, installed)
            .with_context(|| format!("cannot write {}", installed.display()))
    });
    replaced.and(files::remove(&incoming))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_upgrade_replaces_the_bundle_whole_or_not_at_all() -> Result<()> {
        let scratch = env::temp_dir().join(format!("dashpot-install-{}", std::process::id()));
        let (built, plugins) = (scratch.join("built"), scratch.join("plugins"));
        let (installed, other) = (plugins.join(VST3), plugins.join("Other.vst3"));
        for (file, text) in [
            (&built.join("Contents/library"), "new"),
            (&installed.join("Contents/library"), "old"),
            (&installed.join("Contents/obsolete"), "old"),
            (&other, "other"),
        ] {
            files::create_folder(file.parent().unwrap())?;
            fs::write(file, text)?;
        }
        let (library, loaded) = (installed.join("Contents/library"), scratch.join("loaded"));
        fs::hard_link(&library, &loaded)?;

        assert!(replace(&scratch.join("missing"), &installed).is_err());
        assert_eq!(fs::read_to_string(&library)?, "old");

        replace(&built, &installed)?;
        assert_eq!(fs::read_to_string(&library)?, "new");
        assert_eq!(fs::read_to_string(&loaded)?, "old");
        assert_eq!(files::list(&plugins)?, [library, other]);
        files::remove(&scratch)
    }
}
