//! Presets: their TOML files, the built-in ones, and the user's folder.
//!
//! ```
//! use dashpot::engine::Param;
//! use dashpot::formats::preset::Preset;
//!
//! let preset = Preset::from_toml("version = 1\nname = 'Hum'\n[settings]\ncutoff = 'A2'")?;
//! assert_eq!(preset.settings.get(Param::Cutoff), 110.0);
//! assert_eq!(Preset::from_toml(&preset.to_toml())?, preset);
//! # Ok::<(), dashpot::Error>(())
//! ```

mod factory;
mod favourites;
mod file;
mod folder;
mod listing;
mod names;
mod patch;
mod rename;
mod role;

use std::collections::HashSet;

pub use factory::{factory, factory_patches};
#[doc(hidden)]
pub use favourites::{Favourites, Origin};
pub use folder::Folder;
pub(crate) use listing::is_listed;
#[doc(hidden)]
pub use listing::{Contents, Damaged, Stored};
pub use listing::{Listing, Saved};
pub use names::same_name;
#[doc(hidden)]
pub use names::{folded, searchable};
pub use patch::Patch;
pub use patch::{MAX_BYTES, MAX_DESCRIPTION_CHARS, MAX_NAME_CHARS, Preset, VERSION};
#[doc(hidden)]
pub use role::Role;

/// The preset of this name, in any letter case. One of the user's comes before a built-in one, so
/// that no later release can hide it.
pub fn find(name: &str, user: &Listing) -> Option<Preset> {
    let built_in = || factory().iter().find(|it| same_name(&it.name, name));
    let preset = user.find(name).map(|saved| &saved.preset).or_else(built_in);
    preset.cloned()
}

/// Every name that [`find`] knows, once, with the built-in ones first.
pub fn all_names(user: &Listing) -> Vec<&str> {
    let presets = factory().iter().chain(user.presets.iter().map(|saved| &saved.preset));
    let mut seen = HashSet::new();
    let all = presets.map(|preset| preset.name.as_str());
    all.filter(|name| seen.insert(names::folded(name))).collect()
}
