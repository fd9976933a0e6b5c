//! The presets that are built in.

use std::sync::LazyLock;

use super::{Patch, Preset};

/// The text of each file in `assets/presets`, in the order of their paths. `build.rs` lists them, and
/// a test proves that every one reads.
const FILES: &[&str] = include!(concat!(env!("OUT_DIR"), "/factory_presets.rs"));

/// The built-in presets, with those of one category together.
pub fn factory_patches() -> &'static [Patch] {
    static PATCHES: LazyLock<Vec<Patch>> =
        LazyLock::new(|| FILES.iter().flat_map(|toml| Patch::from_toml(toml)).collect());
    &PATCHES
}

/// The same without those that hold a circuit, a recording or steps.
pub fn factory() -> &'static [Preset] {
    static PRESETS: LazyLock<Vec<Preset>> =
        LazyLock::new(|| factory_patches().iter().cloned().flat_map(Preset::try_from).collect());
    &PRESETS
}
