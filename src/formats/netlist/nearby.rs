//! Finding the files that a circuit names, which are seldom where it says.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::formats::spice::active::{Found, Includes};
use crate::formats::{network, text};
use crate::{Error, Result};

/// The most files that one circuit may ask for, and the most bytes in them together.
const MAX_FILES: usize = 200;
const MAX_BYTES: usize = 16 << 20;
/// The most names that are looked at under one folder, and how many levels down.
const MAX_ENTRIES: usize = 5000;
const MAX_DEPTH: usize = 3;

/// The folder that `DASHPOT_LIBRARY` names, or else the platform's usual one.
pub fn library_folder() -> Option<PathBuf> {
    let chosen = env::var_os("DASHPOT_LIBRARY").filter(|path| !path.is_empty()).map(PathBuf::from);
    chosen.or_else(|| {
        Some(directories::ProjectDirs::from("", "", "Dashpot")?.data_dir().join("library"))
    })
}

#[derive(Default)]
pub struct Nearby {
    /// The circuit's. With none, as for pasted or stored text, no file is ever read.
    folder: Option<PathBuf>,
    /// Each file that has been read.
    pub found: Vec<PathBuf>,
    requests: usize,
    bytes: usize,
    listings: HashMap<PathBuf, Vec<PathBuf>>,
    trees: HashMap<PathBuf, Vec<PathBuf>>,
}

impl Nearby {
    pub fn of(circuit: &Path) -> Self {
        let folder =
            fs::canonicalize(circuit).ok().and_then(|path| Some(path.parent()?.to_owned()));
        Self { folder, ..Self::default() }
    }

    /// What a folder holds, in order, without hidden names.
    fn listing(&mut self, folder: &Path) -> &[PathBuf] {
        self.listings.entry(folder.to_owned()).or_insert_with(|| {
            let entries = fs::read_dir(folder).into_iter().flatten().flatten().take(MAX_ENTRIES);
            let shown = entries.filter(|it| !it.file_name().to_string_lossy().starts_with('.'));
            let mut paths: Vec<PathBuf> = shown.map(|it| it.path()).collect();
            paths.sort();
            paths
        })
    }

    /// Follows a path in any letter case, to a regular file.
    fn follow(&mut self, start: &Path, steps: &[&str]) -> Option<PathBuf> {
        let mut path = start.to_owned();
        for step in steps {
            let exact = path.join(step);
            path = if exact.exists() {
                exact
            } else {
                self.listing(&path).iter().find(|it| is_called(it, step))?.clone()
            };
        }
        path.is_file().then_some(path)
    }

    /// The first file of this name under a folder, level by level.
    fn search(&mut self, folder: &Path, name: &str) -> Option<PathBuf> {
        if !self.trees.contains_key(folder) {
            let (mut all, mut level) = (Vec::new(), vec![folder.to_owned()]);
            for _ in 0..MAX_DEPTH {
                let start = all.len();
                for folder in level {
                    if all.len() < MAX_ENTRIES {
                        all.extend_from_slice(self.listing(&folder));
                    }
                }
                level = all[start..].iter().filter(|it| it.is_dir()).cloned().collect();
            }
            self.trees.insert(folder.to_owned(), all);
        }
        self.trees[folder].iter().find(|it| is_called(it, name) && it.is_file()).cloned()
    }

    /// With whether it is somewhere else than its name says.
    fn locate(&mut self, name: &str, from: Option<usize>) -> Option<(PathBuf, bool)> {
        let home = self.folder.clone()?;
        let asker = from.and_then(|id| self.found.get(id)?.parent()).unwrap_or(&home).to_owned();
        // Windows drops a last dot. A path that starts with two slashes is on another machine.
        let name = name.trim().trim_end_matches('.');
        let steps: Vec<&str> =
            name.split(['/', '\\']).filter(|step| !step.is_empty()).take(64).collect();
        let (last, is_remote) = (*steps.last()?, name.starts_with(r"\\") || name.starts_with("//"));
        if !is_remote && Path::new(name).is_absolute() && Path::new(name).is_file() {
            return Some((name.into(), false));
        }
        if let Some(path) = [&asker, &home].into_iter().find_map(|start| self.follow(start, &steps))
        {
            return Some((path, false));
        }
        // From the project's root, by as much of the path's end as fits.
        let mut ends = (0..steps.len())
            .flat_map(|first| home.ancestors().take(3).map(move |root| (root, first)));
        let path = ends.find_map(|(root, first)| self.follow(root, &steps[first..]));
        let mut trees = [Some(home.clone()), library_folder(), home.parent().map(Path::to_owned)]
            .into_iter()
            .flatten();
        path.or_else(|| trees.find_map(|folder| self.search(&folder, last)))
            .map(|path| (path, true))
    }
}

fn is_called(path: &Path, name: &str) -> bool {
    path.file_name().is_some_and(|it| it.to_string_lossy().to_lowercase() == name.to_lowercase())
}

impl Includes for Nearby {
    fn find(&mut self, name: &str, from: Option<usize>) -> Result<Option<Found>> {
        self.requests += 1;
        if self.requests > MAX_FILES {
            return Err(Error::new(format_args!(
                "it asks for more files than the limit of {MAX_FILES}"
            )));
        }
        let Some((path, is_elsewhere)) = self.locate(name, from) else { return Ok(None) };
        let path = fs::canonicalize(&path).unwrap_or(path);
        let text = text::read(&path, network::MAX_BYTES)?;
        self.bytes += text.len();
        if self.bytes > MAX_BYTES {
            return Err(Error::new(format_args!(
                "its files are larger together than the limit of {MAX_BYTES} bytes"
            )));
        }
        // Notes are stored with the sound, so they name no more of a path than its last folder.
        let inside = self.folder.as_ref().and_then(|folder| path.strip_prefix(folder).ok());
        let name =
            inside.or_else(|| path.strip_prefix(path.parent()?.parent()?).ok()).unwrap_or(&path);
        let name = name.to_string_lossy().into_owned();
        let id = self.found.iter().position(|it| *it == path).unwrap_or_else(|| {
            self.found.push(path);
            self.found.len() - 1
        });
        Ok(Some(Found { id, name, text, is_elsewhere }))
    }
}
