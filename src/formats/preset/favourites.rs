//! The presets that a user has marked, as a file beside their own.

use std::collections::BTreeMap;
use std::path::Path;

use toml::Value;

use super::names::{folded, one_line};
use crate::Result;
use crate::formats::fields::{Fields, parse_table, string};
use crate::formats::text;

/// It is hidden, so that no release takes it for a preset.
pub const FAVOURITES_FILE: &str = ".favourites.toml";
const VERSION: i64 = 1;
const MAX_BYTES: usize = 4 << 20;
/// In the order of [`Origin`].
const LISTS: [&str; 2] = ["built_in", "own"];

/// Whose a preset is. A built-in one and the user's may share a name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// It came with Dashpot.
    BuiltIn,
    /// It is in the user's folder.
    Own,
}

/// They go by name, so that a file may move. For each origin: names as written, by folded name.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Favourites([BTreeMap<String, String>; 2]);

impl Favourites {
    /// Those of a folder of presets. Without their file there are none.
    pub fn of(folder: &Path) -> Result<Self> {
        let path = folder.join(FAVOURITES_FILE);
        if path.exists() { Self::read(&path) } else { Ok(Self::default()) }
    }

    /// Reads a file in any common encoding. Errors start with the path.
    pub fn read(path: &Path) -> Result<Self> {
        Self::from_toml(&text::read(path, MAX_BYTES)?).map_err(|error| error.at(path.display()))
    }

    fn from_toml(toml: &str) -> Result<Self> {
        let table = parse_table(toml)?;
        Fields::version(&table, VERSION)?;
        let fields = Fields::new(&table, &["version", LISTS[0], LISTS[1]])?;
        let mut favourites = Self::default();
        for (names, key) in favourites.0.iter_mut().zip(LISTS) {
            if fields.get(key).is_some() {
                let read = fields.list(key, &format!("{key}: name"), string)?;
                names.extend(read.into_iter().map(|name| (folded(name), one_line(name))));
            }
        }
        Ok(favourites)
    }

    pub(super) fn to_toml(&self) -> String {
        let mut toml = format!("# Your favourite Dashpot presets.\nversion = {VERSION}\n");
        for (names, key) in self.0.iter().zip(LISTS) {
            let lines = names.values().map(|name| format!("    {},\n", Value::from(name.as_str())));
            toml += &format!("{key} = [\n{}]\n", lines.collect::<String>());
        }
        toml
    }

    /// Whether this preset is one of them.
    pub fn has(&self, origin: Origin, name: &str) -> bool {
        self.0[origin as usize].contains_key(&folded(name))
    }

    /// Says whether that changed anything.
    pub(super) fn set(&mut self, origin: Origin, name: &str, is_favourite: bool) -> bool {
        let names = &mut self.0[origin as usize];
        match is_favourite {
            true => names.insert(folded(name), one_line(name)).is_none(),
            false => names.remove(&folded(name)).is_some(),
        }
    }
}
