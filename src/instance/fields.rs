//! What a project stores besides the parameters, how it is taken back, and what a new instance starts with.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering::SeqCst;

use nice_plug::plugin::ParamValue;

use super::{CIRCUIT_PATH_FIELD, PRESET_FIELD, Shared};
use crate::engine::{DataKind, Param, PerKind, UserData};
use crate::formats::preset::{Folder, Patch, Role};
use crate::formats::versions;
use crate::{Error, Result};

const VERSION_FIELD: &str = "version";

/// What is stored besides the parameters and the user's data.
#[derive(Debug, Default)]
pub struct Extras {
    /// The editor's own fields, and any from a later release. They are saved as they were loaded.
    pub fields: BTreeMap<String, String>,
    /// Stored data that could not be read. It is saved again until other data takes its place.
    unread: PerKind<Option<Unread>>,
    /// The project's version, if it is a newer release's.
    newer_version: Option<String>,
    /// The parameters and the choices that this release lacks, by their ids.
    unknown: BTreeMap<String, ParamValue>,
}

#[derive(Debug, Clone)]
struct Unread {
    text: String,
    error: Error,
    /// The revision of what stands in for it.
    revision: u64,
}

impl Shared {
    fn unread(&self, kind: DataKind) -> Option<Unread> {
        let revision = self.data.revision(kind);
        self.extras().unread[kind as usize].clone().filter(|unread| unread.revision == revision)
    }

    /// Why the project's data of this kind is not what plays, if it is not.
    pub(crate) fn data_error(&self, kind: DataKind) -> Option<Error> {
        self.unread(kind).map(|unread| unread.error)
    }

    /// Whether a newer release saved the project.
    pub fn is_from_newer_release(&self) -> bool {
        self.extras().newer_version.is_some()
    }

    /// Follows [`Shared::restore`], with the stored values that it could not use. In a version that
    /// this release knows they can only be damage, and are dropped.
    pub fn keep_unknown_values(&self, unknown: BTreeMap<String, ParamValue>) {
        if self.is_from_newer_release() {
            let choices = Param::ALL.iter().filter(|param| unknown.contains_key(param.id()));
            choices.for_each(|&param| self.params.set_stands_in(param, true));
            self.extras().unknown = unknown;
        }
    }

    /// The stored values that this release could not take. A choice is among them until its
    /// control is set.
    pub fn unknown_values(&self) -> BTreeMap<String, ParamValue> {
        let is_set =
            |id: &str| Param::ALL.iter().any(|&it| it.id() == id && !self.params.stands_in(it));
        let mut unknown = self.extras().unknown.clone();
        unknown.retain(|id, _| !is_set(id));
        unknown
    }

    /// The text to store for one kind of data. It is left out where it is neither used nor changed,
    /// so that the project stays in an older version. What version 1 has is always written.
    fn data_field(&self, kind: DataKind) -> Option<String> {
        if let Some(unread) = self.unread(kind) {
            return Some(unread.text);
        }
        let data = self.data.all().get(kind);
        let is_needed =
            kind.version() == 1 || self.params.stated().uses(kind) || data != kind.default_data();
        is_needed.then(|| data.to_field())
    }

    /// All of the state but the parameters.
    pub fn fields(&self) -> BTreeMap<String, String> {
        let stored =
            DataKind::ALL.into_iter().filter_map(|kind| Some((kind, self.data_field(kind)?)));
        let stored = Vec::from_iter(stored);
        let oldest = versions::oldest(&self.params.stated(), stored.iter().map(|(kind, _)| *kind));
        let version = self.extras().newer_version.clone().unwrap_or_else(|| oldest.to_string());
        let mut fields = self.extras().fields.clone();
        fields.insert(VERSION_FIELD.into(), version);
        fields.extend(stored.into_iter().map(|(kind, text)| (kind.key().into(), text)));
        fields
    }

    /// Takes a project's state. If it is the sound that plays, that rings on: some hosts hand the
    /// state back at every undo or save.
    pub fn restore(&self, position: impl Fn(Param) -> f32, mut fields: BTreeMap<String, String>) {
        let is_newer =
            |version: &String| version.parse().is_ok_and(|it: usize| it > versions::NEWEST);
        let newer_version = fields.remove(VERSION_FIELD).filter(is_newer);
        let mut data = UserData::default();
        let mut unread = DataKind::ALL.map(|kind| {
            let text = fields.remove(kind.key())?;
            let error = kind.read_field(&text).map(|read| data.set(read)).err()?;
            Some(Unread { text, error, revision: 0 })
        });
        let has_moved = |&param: &Param| {
            param != Param::Bypass && position(param) != self.params.position(param)
        };
        let take = || {
            // Data is checked as it is read, so none is refused here.
            self.data.replace_all(&data).ok();
            Param::ALL.iter().for_each(|&param| self.params.restore(param, position(param)));
        };
        if Param::ALL.iter().any(has_moved) || self.data.all() != data {
            self.load(take)
        } else {
            take()
        }
        for (unread, revision) in unread.iter_mut().zip(self.data.revisions()) {
            unread.iter_mut().for_each(|unread| unread.revision = revision);
        }
        *self.extras() = Extras { fields, unread, newer_version, unknown: BTreeMap::new() };
        self.projects.fetch_add(1, SeqCst);
    }
}

impl Shared {
    /// An instance of one of the plugins, with its first sound.
    pub fn new(role: Role) -> Self {
        let shared = Self { role, ..Self::default() };
        if role == Role::Instrument {
            // A test proves that every built-in preset loads.
            shared.take_preset(role.first_sound()).ok();
        }
        shared
    }

    /// An instance with the default that is saved in `folder`. What the host knows as each
    /// parameter's default value stays as it is.
    pub fn starting_from(folder: &Folder) -> Self {
        let shared = Self::new(folder.role());
        let started = folder
            .default_patch()
            .and_then(|preset| preset.map_or(Ok(()), |preset| shared.take_preset(&preset)));
        if let Err(error) = started {
            nice_plug::nice_warn!("the default preset is ignored: {error}");
        }
        shared
    }

    /// What the host is told of a parameter's default, which is where the first sound has it.
    pub(crate) fn default_position(&self, param: Param) -> f32 {
        param.position_of(self.role.first_sound().settings.get(param)) as f32
    }

    /// Fades to a preset that the host has chosen. If it fails, nothing has changed.
    pub(crate) fn load_preset(&self, patch: &Patch) -> Result<()> {
        let mut outcome = Ok(());
        self.load(|| outcome = self.take_preset(patch));
        outcome.inspect(|()| _ = self.projects.fetch_add(1, SeqCst))
    }

    fn take_preset(&self, patch: &Patch) -> Result<()> {
        let mut data = self.data.all();
        patch.load_into(&mut data);
        self.data.replace_all(&data)?;
        self.extras().fields.insert(PRESET_FIELD.into(), patch.name.clone());
        if patch.brings(DataKind::Netlist).is_some() {
            self.extras().fields.remove(CIRCUIT_PATH_FIELD);
        }
        // Bypass is the host's, and no part of a sound.
        for &param in Param::ALL.iter().filter(|&&param| param != Param::Bypass) {
            self.params.restore(param, param.position_of(patch.settings.get(param)) as f32);
        }
        Ok(())
    }
}
