//! The presets that can be chosen, finding them by words, and which of them plays.

use std::path::PathBuf;

use super::sound::{is_playing, load};
use crate::Result;
use crate::editor::state::EditorState;
use crate::editor::state::history::Category;
use crate::formats::preset::{
    Contents, Damaged, Favourites, Folder, Origin, Patch, Role, Stored, factory_patches, folded,
    same_name, searchable,
};

pub struct PresetList {
    pub folder: Result<Folder>,
    pub role: Role,
    /// Those that this plugin offers, as are the user's.
    built_in: Vec<&'static Patch>,
    /// Read when it is first needed, and again whenever a dialog opens.
    user: Option<Contents>,
    /// The file that was last loaded or saved, or `None` after a built-in preset. Names may repeat.
    pub last_file: Option<PathBuf>,
    /// These three follow [`Self::entries`], so that no frame has to work through every text.
    folded_names: Vec<String>,
    words: Vec<Words>,
    are_favourites: Vec<bool>,
}

#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub preset: &'a Patch,
    /// Its file, if it is the user's.
    pub saved: Option<&'a Stored>,
}

impl Entry<'_> {
    fn origin(&self) -> Origin {
        if self.saved.is_some() { Origin::Own } else { Origin::BuiltIn }
    }
}

impl PresetList {
    pub fn new(folder: Result<Folder>, role: Role) -> Self {
        Self {
            folder: folder.map(|folder| folder.for_role(role)),
            role,
            built_in: factory_patches().iter().filter(|patch| role.offers(patch)).collect(),
            user: None,
            last_file: None,
            folded_names: Vec::new(),
            words: Vec::new(),
            are_favourites: Vec::new(),
        }
    }

    pub fn read_once(&mut self) {
        if self.user.is_none() {
            self.refresh();
        }
    }

    pub fn refresh(&mut self) {
        let mut user = self.folder.as_ref().map(Folder::contents).unwrap_or_default();
        user.presets.retain(|saved| self.role.offers(&saved.preset));
        self.user = Some(user);
        let texts = |entry: &Entry| (folded(&entry.preset.name), Words::of(entry.preset));
        (self.folded_names, self.words) = self.entries().iter().map(texts).unzip();
        self.read_favourites();
    }

    /// A list that cannot be read is among the damaged files.
    pub fn read_favourites(&mut self) {
        let read = self.folder.as_ref().ok().and_then(|folder| Favourites::of(folder.path()).ok());
        let favourites = read.unwrap_or_default();
        let has = |entry: &Entry| favourites.has(entry.origin(), &entry.preset.name);
        self.are_favourites = self.entries().iter().map(has).collect();
    }

    pub fn is_favourite(&self, index: usize) -> bool {
        self.are_favourites[index]
    }

    pub fn toggle_favourite(&mut self, index: usize) -> Result<()> {
        let (entry, is_favourite) = (self.entry(index), !self.is_favourite(index));
        let folder = self.folder.clone()?;
        let result = folder.set_favourite(entry.origin(), &entry.preset.name, is_favourite);
        self.read_favourites();
        result.map_err(|error| error.at("Your favourites cannot be changed"))
    }

    /// The entries that a search finds, in any category.
    pub fn matches(&self, search: &str) -> Vec<usize> {
        matches(search, &self.words)
    }

    pub fn is_in(&self, category: &Category, index: usize) -> bool {
        match category {
            Category::All => true,
            Category::Favourites => self.is_favourite(index),
            Category::Yours => self.entry(index).saved.is_some(),
            Category::Damaged => false,
            Category::Named(name) => self.entry(index).preset.category == *name,
        }
    }

    fn own(&self) -> &[Stored] {
        self.user.as_ref().map_or(&[], |contents| &contents.presets)
    }

    pub fn damaged(&self) -> &[Damaged] {
        self.user.as_ref().map_or(&[], |contents| &contents.damaged)
    }

    /// It asks the disk, because another instance may have just saved one.
    pub fn has_default(&self) -> bool {
        self.folder.as_ref().is_ok_and(Folder::has_default)
    }

    /// The built-in ones, then the user's.
    pub fn entries(&self) -> Vec<Entry<'_>> {
        (0..self.built_in.len() + self.own().len()).map(|index| self.entry(index)).collect()
    }

    pub fn entry(&self, index: usize) -> Entry<'_> {
        match index.checked_sub(self.built_in.len()).map(|own| &self.own()[own]) {
            Some(saved) => Entry { preset: &saved.preset, saved: Some(saved) },
            None => Entry { preset: self.built_in[index], saved: None },
        }
    }

    /// Which entry was loaded. Of two with its name, it is the one that sounds, or else the last used.
    pub fn current_index(&self, state: &EditorState) -> Option<usize> {
        let (name, names) = (folded(&state.edits.preset()), &self.folded_names);
        (0..names.len()).filter(|&index| names[index] == name).max_by_key(|&index| {
            let Entry { preset, saved } = self.entry(index);
            (is_playing(preset, state), saved.map(|saved| &saved.path) == self.last_file.as_ref())
        })
    }

    pub fn current(&self, state: &EditorState) -> Option<Entry<'_>> {
        self.current_index(state).map(|index| self.entry(index))
    }

    /// Plays the entry of `among` that is so many places from the present one, round the ends.
    pub fn step(&mut self, among: &[usize], places: isize, state: &mut EditorState) {
        let current = self.current_index(state);
        let to = match among.iter().position(|&index| Some(index) == current) {
            Some(from) => from as isize + places,
            None if places > 0 => 0,
            None => -1,
        };
        if let Some(to) = to.checked_rem_euclid(among.len() as isize) {
            self.choose(among[to as usize], state);
        }
    }

    /// The user's preset of this name. Of several, it is the one that was loaded.
    pub fn find_own(&self, name: &str, state: &EditorState) -> Option<&Stored> {
        let loaded = self.current(state).and_then(|entry| entry.saved);
        loaded.into_iter().chain(self.own()).find(|saved| same_name(&saved.preset.name, name))
    }

    /// Plays this one of [`Self::entries`].
    pub fn choose(&mut self, index: usize, state: &mut EditorState) {
        let Entry { preset, saved } = self.entry(index);
        load(preset, state);
        self.last_file = saved.map(|saved| saved.path.clone());
    }

    /// A path, or a message that starts with one, without the folder that all presets share.
    pub fn shorten(&self, text: impl ToString) -> String {
        let text = text.to_string();
        let folder = self.folder.as_ref().map(|folder| folder.path().display().to_string());
        let inside = folder.ok().and_then(|folder| text.strip_prefix(&folder));
        inside.map_or(text.as_str(), |inside| inside.trim_start_matches(['/', '\\'])).into()
    }
}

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
