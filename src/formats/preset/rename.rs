//! Giving one of the user's presets another name, and deleting one. Its favourite follows.

use std::fs;
use std::path::PathBuf;

use toml::Value;
use toml::de::DeTable;

use super::favourites::{Favourites, Origin};
use super::folder::{Folder, free_path};
use super::listing::{Contents, Stored};
use super::names::{one_line, same_name};
use super::{MAX_BYTES, Patch};
use crate::Result;
use crate::formats::{atomic, text};

impl Folder {
    /// Renames a preset and its file, which stays in its folder and keeps its comments. It refuses
    /// a name that is empty, too long or taken, and a file that has changed since it was listed.
    #[doc(hidden)]
    pub fn rename(&self, saved: &Stored, name: &str) -> Result<PathBuf> {
        let (Stored { path, preset }, name) = (saved, one_line(name));
        self.check_name(&name, Some(path))?;
        saved.check_unchanged()?;
        let mut renamed = preset.clone();
        renamed.preset.name.clone_from(&name);
        let is_right = |toml: &String| Patch::from_toml(toml).is_ok_and(|read| read == renamed);
        let edited = with_name(text::read(path, MAX_BYTES)?, &name).filter(is_right);
        let toml = edited.unwrap_or_else(|| renamed.to_toml());
        Patch::from_toml(&toml)?;

        // The new name is marked first, so that no failure can lose the mark.
        if self.is_favourite(&preset.name) {
            self.set_favourite(Origin::Own, &name, true)?;
        }
        let written = atomic::write(path, toml);
        if !same_name(&name, &preset.name) {
            self.unmark_if_gone(if written.is_ok() { &preset.name } else { &name });
        }
        written?;
        // The name that counts is the one inside, so a file that cannot move is still renamed.
        let moved = free_path(path.parent().unwrap_or(self.path()), &name, Some(path));
        Ok(if fs::rename(path, &moved).is_ok() { moved } else { path.clone() })
    }

    /// Deletes a preset, unless its file has changed since it was listed.
    #[doc(hidden)]
    pub fn delete(&self, saved: &Stored) -> Result<()> {
        saved.check_unchanged()?;
        saved.delete()?;
        self.unmark_if_gone(&saved.preset.name);
        Ok(())
    }

    fn is_favourite(&self, name: &str) -> bool {
        Favourites::of(self.path()).is_ok_and(|favourites| favourites.has(Origin::Own, name))
    }

    /// Another file may have the same name. A mark that stays by mistake shows nowhere.
    fn unmark_if_gone(&self, name: &str) {
        if self.is_favourite(name) && Contents::of(self.path()).find(name).is_none() {
            self.set_favourite(Origin::Own, name, false).ok();
        }
    }
}

/// A preset's text with only its name changed.
fn with_name(mut toml: String, name: &str) -> Option<String> {
    let span = {
        let table = DeTable::parse(&toml).ok()?;
        let mut entries = table.get_ref().iter();
        entries.find(|entry| entry.0.get_ref().eq_ignore_ascii_case("name")).map(|it| it.1.span())
    };
    match span {
        Some(span) => toml.replace_range(span, &Value::from(name).to_string()),
        None => toml.insert_str(0, &format!("name = {}\n", Value::from(name))),
    }
    Some(toml)
}
