//! Finding presets by words.

use crate::formats::preset::{Patch, searchable};

/// What a preset is found by.
pub struct Words {
    name: String,
    /// With the category, the model and the description.
    all: String,
}

impl Words {
    pub fn of(preset: &Patch) -> Self {
        let model = preset.settings.model.name();
        let all = format!("{} {} {model} {}", preset.name, preset.category, preset.description);
        Self { name: searchable(&preset.name), all: searchable(&all) }
    }
}

/// The places of the presets that have every word of `search`. Those whose names do come first.
pub fn matches(search: &str, presets: &[Words]) -> Vec<usize> {
    let search = searchable(search);
    let is_in = |text: &str| search.split(' ').all(|word| text.contains(word));
    let mut found: Vec<_> = (0..presets.len()).filter(|&at| is_in(&presets[at].all)).collect();
    found.sort_by_cached_key(|&at| !is_in(&presets[at].name));
    found
}
