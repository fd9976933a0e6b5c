//! The files in a folder of presets, as they were when it was read.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::favourites::{FAVOURITES_FILE, Favourites};
use super::names::{folded, same_name};
use super::{Patch, Preset};
use crate::formats::text::io_error;
use crate::{Error, Result};

/// No preset's file is given this name, because those have no underscore.
pub const DEFAULT_FILE: &str = "_default.toml";
/// Levels of folders inside the folder that are searched.
const MAX_DEPTH: usize = 3;
/// Files and folders that are looked at, so that a wrong folder cannot hang the editor.
const MAX_ENTRIES: usize = 10_000;

/// What a [`Folder`](super::Folder) holds.
#[derive(Debug, Clone, Default)]
pub struct Listing {
    /// By category, and then by name.
    pub presets: Vec<Saved>,
    /// For each file that could not be read, its path and the cause.
    pub damaged: Vec<Error>,
}

/// A preset and its file.
#[derive(Debug, Clone, PartialEq)]
pub struct Saved {
    /// The file.
    pub path: PathBuf,
    /// What it holds.
    pub preset: Preset,
}

impl Listing {
    /// The first preset of this name, in any letter case.
    pub fn find(&self, name: &str) -> Option<&Saved> {
        self.presets.iter().find(|saved| same_name(&saved.preset.name, name))
    }
}

impl Saved {
    /// Deletes its file.
    ///
    /// # Errors
    /// The system refuses.
    pub fn delete(&self) -> Result<()> {
        remove(&self.path)
    }
}

/// Like [`Saved`], for any preset.
#[derive(Debug, Clone, PartialEq)]
pub struct Stored {
    /// The file.
    pub path: PathBuf,
    /// What it holds.
    pub preset: Patch,
}

impl Stored {
    pub(crate) fn delete(&self) -> Result<()> {
        remove(&self.path)
    }

    /// Refuses if the file holds something else by now, as after a save in another instance.
    pub(crate) fn check_unchanged(&self) -> Result<()> {
        let is_same = Patch::read(&self.path).is_ok_and(|preset| preset == self.preset);
        if is_same || !self.path.exists() { Ok(()) } else { Err(changed(&self.path)) }
    }
}

/// Something in the folder that could not be read.
#[derive(Debug, Clone, PartialEq)]
pub struct Damaged {
    /// `None` where it is not a file.
    pub path: Option<PathBuf>,
    /// Its path, and the cause.
    pub error: Error,
}

impl Damaged {
    /// Deletes its file, unless that has been mended meanwhile.
    pub(crate) fn delete(&self) -> Result<()> {
        let is_mended = |path: &Path| match path.ends_with(FAVOURITES_FILE) {
            true => Favourites::read(path).is_ok(),
            false => Patch::read(path).is_ok(),
        };
        match &self.path {
            Some(path) if is_mended(path) => Err(changed(path)),
            Some(path) => remove(path),
            None => Err(self.error.clone()),
        }
    }
}

/// Whether a file or a folder of this name is looked at for presets.
pub fn is_listed(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    !name.starts_with('.') && name != DEFAULT_FILE
}

fn changed(path: &Path) -> Error {
    Error::new("the file has changed since it was listed, so it is left alone").at(path.display())
}

pub fn remove(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != ErrorKind::NotFound => {
            Err(io_error(&error).at(format_args!("cannot delete {}", path.display())))
        }
        _ => Ok(()),
    }
}

/// A [`Listing`] that holds circuits and recordings too, and knows which files are the damaged ones.
#[derive(Debug, Default)]
pub struct Contents {
    /// By category, and then by name.
    pub presets: Vec<Stored>,
    /// What could not be read.
    pub damaged: Vec<Damaged>,
}

impl From<Contents> for Listing {
    fn from(Contents { presets, damaged }: Contents) -> Self {
        let mut listing =
            Self { damaged: damaged.into_iter().map(|it| it.error).collect(), ..Self::default() };
        for Stored { path, preset } in presets {
            match preset.try_into() {
                Ok(preset) => listing.presets.push(Saved { path, preset }),
                Err(error) => listing.damaged.push(Error::at(error, path.display())),
            }
        }
        listing
    }
}

impl Contents {
    /// The first preset of this name, in any letter case.
    pub fn find(&self, name: &str) -> Option<&Stored> {
        self.presets.iter().find(|stored| same_name(&stored.preset.name, name))
    }

    /// Every preset in a folder and those under it.
    pub fn of(folder: &Path) -> Self {
        let (mut contents, mut seen) = (Self::default(), 0);
        contents.search(folder, 0, &mut seen);
        if seen > MAX_ENTRIES {
            let cause = Error::new(format_args!("only the first {MAX_ENTRIES} files are listed"));
            contents.damaged.push(Damaged { path: None, error: cause.at(folder.display()) });
        }
        contents.presets.sort_by_cached_key(|Stored { path, preset }| {
            (folded(&preset.category), folded(&preset.name), path.clone())
        });
        contents.damaged.sort_by_cached_key(|damaged| damaged.error.to_string());
        contents
    }

    fn search(&mut self, folder: &Path, depth: usize, seen: &mut usize) {
        let entries = match fs::read_dir(folder) {
            Ok(entries) => entries,
            Err(error) if error.kind() == ErrorKind::NotFound => return,
            Err(error) => {
                let error = io_error(&error).at(folder.display());
                return self.damaged.push(Damaged { path: None, error });
            }
        };
        for entry in entries.flatten() {
            *seen += 1;
            if *seen > MAX_ENTRIES {
                return;
            }
            let (path, name) = (entry.path(), entry.file_name().to_string_lossy().to_lowercase());
            if !is_listed(&path) {
                continue;
            }
            if path.is_dir() && depth < MAX_DEPTH {
                self.search(&path, depth + 1, seen);
            } else if name.ends_with(".toml") && path.is_file() {
                match Patch::read(&path) {
                    Ok(preset) => self.presets.push(Stored { path, preset }),
                    Err(error) => self.damaged.push(Damaged { path: Some(path), error }),
                }
            }
        }
    }
}
