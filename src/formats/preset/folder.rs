//! The user's own presets, and their default.

use std::path::{Path, PathBuf};
use std::{env, fs};

use super::favourites::{FAVOURITES_FILE, Favourites, Origin};
use super::listing::{Contents, DEFAULT_FILE, Damaged, Listing, remove};
use super::names::{file_stem, folded};
use super::{Patch, Preset, Role};
use crate::error::quoted;
use crate::formats::atomic;
use crate::formats::text::io_error;
use crate::{Error, Result};

/// It is hidden, so that no release takes it for a preset.
const INSTRUMENT_DEFAULT_FILE: &str = ".instrument-default.toml";

/// A folder of preset files. It is made when something is first saved in it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Folder(PathBuf, Role);

impl Folder {
    /// The folder that `DASHPOT_PRESETS` names, or else the platform's usual one.
    ///
    /// # Errors
    /// The user has no home folder.
    pub fn user() -> Result<Self> {
        let chosen = env::var_os("DASHPOT_PRESETS").filter(|path| !path.is_empty());
        let usual =
            || Some(directories::ProjectDirs::from("", "", "Dashpot")?.data_dir().join("presets"));
        let path = chosen.map(PathBuf::from).or_else(usual);
        path.map(Self::at).ok_or_else(|| {
            Error::new("there is no home folder; set DASHPOT_PRESETS to a folder for presets")
        })
    }

    /// Any folder.
    pub fn at(path: impl Into<PathBuf>) -> Self {
        Self(path.into(), Role::Effect)
    }

    /// The same folder as one of the plugins sees it. They share its presets, and each has a default.
    #[doc(hidden)]
    #[must_use]
    pub fn for_role(self, role: Role) -> Self {
        Self(self.0, role)
    }

    pub(crate) fn role(&self) -> Role {
        self.1
    }

    fn default_path(&self) -> PathBuf {
        self.0.join(match self.role() {
            Role::Effect => DEFAULT_FILE,
            Role::Instrument => INSTRUMENT_DEFAULT_FILE,
        })
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Reads every `.toml` file in the folder and those under it, except hidden ones and the default.
    /// One that holds a circuit or a recording counts as damaged here: [`Patch::read`] reads it.
    pub fn list(&self) -> Listing {
        Contents::of(&self.0).into()
    }

    /// The same with each damaged file's path, and with the default and the favourites if damaged.
    pub(crate) fn contents(&self) -> Contents {
        let (mut contents, path) = (Contents::of(&self.0), Some(self.default_path()));
        contents.damaged.extend(self.default_patch().err().map(|error| Damaged { path, error }));
        let path = Some(self.0.join(FAVOURITES_FILE));
        let error = Favourites::of(&self.0).err();
        contents.damaged.extend(error.map(|error| Damaged { path, error }));
        contents
    }

    /// Saves a new preset, and gives its path. No file is ever overwritten.
    ///
    /// # Errors
    /// The name is empty or taken (see [`Folder::replace`]), or the file cannot be written.
    pub fn save(&self, preset: &Preset) -> Result<PathBuf> {
        self.save_patch(&preset.clone().into())
    }

    /// The same for a preset that may hold a circuit or a recording.
    ///
    /// # Errors
    /// As for [`Folder::save`].
    pub fn save_patch(&self, preset: &Patch) -> Result<PathBuf> {
        self.check_name(&preset.name, None)?;
        self.write(preset, free_path(&self.0, &preset.name, None))
    }

    /// Refuses a name that is empty, or that a file other than `own` has.
    pub(super) fn check_name(&self, name: &str, own: Option<&Path>) -> Result<()> {
        if folded(name).is_empty() {
            return Err(Error::new("a preset needs a name"));
        }
        let mut others = Contents::of(&self.0);
        others.presets.retain(|saved| Some(saved.path.as_path()) != own);
        others.find(name).map_or(Ok(()), |saved| {
            let name = quoted(&saved.preset.name);
            Err(Error::new(format_args!("there is already a preset named {name}")))
        })
    }

    /// Saves a preset in place of the one with its name, if there is one.
    ///
    /// # Errors
    /// The name is empty, or the file cannot be written.
    pub fn replace(&self, preset: &Preset) -> Result<PathBuf> {
        match Contents::of(&self.0).find(&preset.name) {
            Some(saved) => self.write(&preset.clone().into(), saved.path.clone()),
            None => self.save(preset),
        }
    }

    /// Makes this the sound that new instances of the plugin start with.
    ///
    /// # Errors
    /// The file cannot be written.
    pub fn save_default(&self, preset: &Preset) -> Result<()> {
        self.save_default_patch(&preset.clone().into())
    }

    pub(crate) fn save_default_patch(&self, preset: &Patch) -> Result<()> {
        self.write(preset, self.default_path()).map(drop)
    }

    /// The sound that new instances start with, if the user has saved one.
    ///
    /// # Errors
    /// Its file is damaged, or holds a circuit or a recording.
    pub fn load_default(&self) -> Result<Option<Preset>> {
        self.has_default().then(|| Preset::read(self.default_path())).transpose()
    }

    pub(crate) fn default_patch(&self) -> Result<Option<Patch>> {
        self.has_default().then(|| Patch::read(self.default_path())).transpose()
    }

    pub(crate) fn has_default(&self) -> bool {
        self.default_path().is_file()
    }

    /// Makes new instances start with each parameter's own default again.
    ///
    /// # Errors
    /// The file cannot be deleted.
    pub fn clear_default(&self) -> Result<()> {
        remove(&self.default_path())
    }

    /// Marks a preset as a favourite, or takes the mark away. A damaged list is left as it is.
    #[doc(hidden)]
    pub fn set_favourite(&self, origin: Origin, name: &str, is_favourite: bool) -> Result<()> {
        // It is read afresh, because another window may have changed it.
        let mut favourites = Favourites::of(&self.0)?;
        if favourites.set(origin, name, is_favourite) {
            self.make()?;
            atomic::write(self.0.join(FAVOURITES_FILE), favourites.to_toml())?;
        }
        Ok(())
    }

    fn make(&self) -> Result<()> {
        fs::create_dir_all(&self.0)
            .map_err(|error| io_error(&error).at(format_args!("cannot make {}", self.0.display())))
    }

    fn write(&self, preset: &Patch, path: PathBuf) -> Result<PathBuf> {
        self.make()?;
        preset.write(&path)?;
        Ok(path)
    }
}

/// A path in `folder` for a preset of this name, at which there is no file but `own`.
pub(super) fn free_path(folder: &Path, name: &str, own: Option<&Path>) -> PathBuf {
    let stem = file_stem(name);
    let (mut path, mut number) = (folder.join(format!("{stem}.toml")), 1);
    while Some(path.as_path()) != own && path.symlink_metadata().is_ok() {
        number += 1;
        path = folder.join(format!("{stem}-{number}.toml"));
    }
    path
}
