//! What a project stores besides the parameters, and how it is taken back.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering::SeqCst;

use nice_plug::plugin::ParamValue;

use super::Shared;
use crate::Error;
use crate::analog::Recording;
use crate::analog::network::Network;
use crate::circuit::Netlist;
use crate::engine::Param;
use crate::engine::models::physics::UserFile;
use crate::formats::netlist::{self, Options};
use crate::formats::{network, recording, versions};

const VERSION_FIELD: &str = "version";
/// In the order of [`UserFile`].
const FILE_FIELDS: [&str; 3] = ["network", "circuit", "recording"];

/// What is stored besides the parameters and the user's files.
#[derive(Debug, Default)]
pub struct Extras {
    /// The editor's own fields, and any from a later release. They are saved as they were loaded.
    pub fields: BTreeMap<String, String>,
    /// A stored file that could not be read. It is saved again until another takes its place.
    unread: [Option<Unread>; 3],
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
    fn unread(&self, file: UserFile) -> Option<Unread> {
        let revision = self.network.revisions()[file as usize];
        self.extras().unread[file as usize].clone().filter(|unread| unread.revision == revision)
    }

    /// Why the project's network is not the one that plays, if it is not.
    pub fn network_error(&self) -> Option<Error> {
        self.unread(UserFile::Network).map(|unread| unread.error)
    }

    /// The same for its circuit.
    pub fn netlist_error(&self) -> Option<Error> {
        self.unread(UserFile::Netlist).map(|unread| unread.error)
    }

    /// The same for its recording.
    pub fn recording_error(&self) -> Option<Error> {
        self.unread(UserFile::Recording).map(|unread| unread.error)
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

    /// All of the state but the parameters.
    pub fn fields(&self) -> BTreeMap<String, String> {
        let unread = |file| self.unread(file).map(|unread| unread.text);
        let network =
            unread(UserFile::Network).unwrap_or_else(|| network::to_toml(&self.network.get()));
        let circuit = unread(UserFile::Netlist).or_else(|| {
            let netlist = self.network.netlist();
            let is_used = self.params.knobs().plays_netlist() || *netlist != Netlist::default();
            is_used.then(|| netlist::to_text(&netlist))
        });
        let recording = unread(UserFile::Recording).or_else(|| {
            let recording = self.network.recording();
            let is_used =
                self.params.knobs().plays_recording() || *recording != Recording::default();
            is_used.then(|| recording::to_toml(&recording))
        });
        let mut fields = self.extras().fields.clone();
        let oldest = versions::oldest(&self.params.knobs(), circuit.is_some(), recording.is_some());
        let version = self.extras().newer_version.clone().unwrap_or_else(|| oldest.to_string());
        fields.insert(VERSION_FIELD.into(), version);
        let texts = FILE_FIELDS.into_iter().zip([Some(network), circuit, recording]);
        fields.extend(texts.filter_map(|(field, text)| Some((field.into(), text?))));
        fields
    }

    /// Takes a project's state. If it is the sound that plays, that rings on: some hosts hand the
    /// state back at every undo or save.
    pub fn restore(&self, position: impl Fn(Param) -> f32, mut fields: BTreeMap<String, String>) {
        let is_newer =
            |version: &String| version.parse().is_ok_and(|it: usize| it > versions::NEWEST);
        let newer_version = fields.remove(VERSION_FIELD).filter(is_newer);
        let texts = FILE_FIELDS.map(|field| fields.remove(field));
        let network =
            texts[0].as_deref().map_or_else(|| Ok(Network::default()), network::from_toml);
        let network = network.and_then(|network| network.check().map(|()| network));
        let netlist =
            texts[1].as_deref().map(|text| netlist::parse(text, &Options::default())).transpose();
        let recording =
            texts[2].as_deref().map_or_else(|| Ok(Recording::default()), recording::from_toml);
        let errors = [network.as_ref().err(), netlist.as_ref().err(), recording.as_ref().err()]
            .map(|error| error.cloned());
        let recording = recording.unwrap_or_default();
        let (network, netlist) =
            (network.unwrap_or_default(), netlist.ok().flatten().unwrap_or_default());
        let has_moved = |&param: &Param| {
            param != Param::Bypass && position(param) != self.params.position(param)
        };
        let is_new_sound = Param::ALL.iter().any(has_moved)
            || *self.network.get() != network
            || *self.network.netlist() != netlist
            || *self.network.recording() != recording;
        let take = || {
            // They have been checked, so they are taken.
            self.network.set(network).ok();
            self.network.set_netlist(netlist).ok();
            self.network.set_recording(recording);
            Param::ALL.iter().for_each(|&param| self.params.restore(param, position(param)));
        };
        if is_new_sound {
            self.load(take)
        } else {
            take()
        }
        let revisions = self.network.revisions();
        let unread = std::array::from_fn(|file| {
            let (text, error) = texts[file].clone().zip(errors[file].clone())?;
            Some(Unread { text, error, revision: revisions[file] })
        });
        *self.extras() = Extras { fields, unread, newer_version, unknown: BTreeMap::new() };
        self.projects.fetch_add(1, SeqCst);
    }
}
