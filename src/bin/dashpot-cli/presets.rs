//! The `presets` command, and finding the one that `--preset` names.

use std::path::{Path, PathBuf};

use dashpot::formats::preset::{Contents, Folder, Patch, factory_patches, same_name};
use dashpot::{Error, Result};

#[derive(clap::Args)]
pub struct Arguments {
    /// Write the built-in ones under this folder, as files for a VST3 host's browser. Your own stay
    #[cfg(feature = "plugin")]
    #[arg(long, value_name = "FOLDER")]
    vst3: Option<PathBuf>,
}

#[cfg_attr(
    not(feature = "plugin"),
    expect(unused_variables, reason = "its one flag needs the plugin")
)]
pub fn run(arguments: &Arguments) -> Result<()> {
    #[cfg(feature = "plugin")]
    if let Some(folder) = &arguments.vst3 {
        let written = dashpot::plugin::write_vst3_presets(folder)?;
        crate::print(&format!("Wrote {} presets under {}\n", written.count, folder.display()))?;
        for path in written.kept {
            crate::warn(format_args!("{} is your own, and is left alone", path.display()));
        }
        return Ok(());
    }
    let (user, mut names) = (user_presets(), Vec::<String>::new());
    for patch in factory_patches().iter().chain(user.presets.iter().map(|stored| &stored.preset)) {
        if !names.iter().any(|name| same_name(name, &patch.name)) {
            names.push(patch.name.clone());
        }
    }
    crate::print(&(names.join("\n") + "\n"))?;
    user.damaged.iter().for_each(|damaged| crate::warn(&damaged.error));
    Ok(())
}

/// A user with no home folder has no presets, and can still play the built-in ones.
fn user_presets() -> Contents {
    Folder::user().map(|folder| Contents::of(folder.path())).unwrap_or_default()
}

/// A name comes before a file, so that a stray file cannot change what a name means.
pub fn find(wanted: &Path, sources: &mut Vec<PathBuf>) -> Result<Patch> {
    let (name, user) = (wanted.to_string_lossy(), user_presets());
    if let Some(stored) = user.find(&name) {
        sources.push(stored.path.clone());
        return Ok(stored.preset.clone());
    }
    if let Some(patch) = factory_patches().iter().find(|patch| same_name(&patch.name, &name)) {
        return Ok(patch.clone());
    }
    let is_toml =
        wanted.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    if is_toml || wanted.exists() {
        sources.push(wanted.to_owned());
        return Patch::read(wanted);
    }
    let hint = match user.damaged.first() {
        Some(damage) => format!("it may be one that cannot be read: {}", damage.error),
        None => "`dashpot-cli presets` lists the names".into(),
    };
    Err(Error::new(format_args!("there is no preset or file named \"{name}\"; {hint}")))
}
