//! Presets in a CLAP host's own browser.

use std::ffi::{CStr, CString};
use std::fs;
use std::path::Path;
use std::sync::atomic::Ordering::SeqCst;

use clack_extensions::preset_discovery::prelude::*;
use clack_host::prelude::{HostError, HostInfo};
use dashpot::engine::Param;
use dashpot::formats::preset::{Folder, Origin, Preset, Role, factory_patches};

use crate::alone::is_alone;
use crate::cases::{as_hosted, case, state_json, struck};
use crate::host::{EFFECT, ENTRY, Host, INSTRUMENT, OFFLINE};
use crate::signals::silence;

/// What the provider has said, one line for each call that matters.
#[derive(Default)]
struct Index(Vec<String>);

fn text(text: Option<&CStr>) -> &str {
    text.map_or("-", |text| text.to_str().unwrap())
}

impl IndexerImpl for Index {
    fn declare_filetype(&mut self, file_type: FileType) -> Result<(), HostError> {
        self.0.push(text(file_type.file_extension).into());
        Ok(())
    }
    fn declare_location(&mut self, info: LocationInfo) -> Result<(), HostError> {
        self.0.push(format!("{} {}", text(info.location.file_path()), info.flags.bits()));
        Ok(())
    }
    fn declare_soundpack(&mut self, _: Soundpack) -> Result<(), HostError> {
        Ok(())
    }
}

impl MetadataReceiverImpl for Index {
    fn on_error(&mut self, _: i32, message: Option<&CStr>) {
        self.0.push(format!("error {}", text(message)));
    }
    fn begin_preset(&mut self, name: Option<&CStr>, key: Option<&CStr>) -> Result<(), HostError> {
        self.0.push(format!("{} by {}", text(name), text(key)));
        Ok(())
    }
    fn add_plugin_id(&mut self, id: UniversalPluginId) {
        assert_eq!(id.abi, c"clap");
        self.0.push(text(Some(id.id)).into());
    }
    fn set_soundpack_id(&mut self, _: &CStr) {}
    fn set_flags(&mut self, _: Flags) {}
    fn add_creator(&mut self, _: &CStr) {}
    fn set_description(&mut self, _: &CStr) {}
    fn set_timestamps(&mut self, _: Option<Timestamp>, _: Option<Timestamp>) {}
    fn add_feature(&mut self, _: &CStr) {}
    fn add_extra_info(&mut self, _: &CStr, _: &CStr) {}
}

fn provider() -> Provider<Index> {
    let factory: PresetDiscoveryFactory = ENTRY.get_factory().unwrap();
    let id = factory.get_provider_descriptor(0).unwrap().id().unwrap();
    Provider::instantiate(
        Index::default(),
        &ENTRY,
        id,
        &HostInfo::new("Tests", "", "", "1").unwrap(),
    )
    .unwrap()
}

fn described(location: Location) -> Vec<String> {
    let mut index = Index::default();
    provider().get_metadata(location, &mut index);
    index.0
}

fn c_path(path: &Path) -> CString {
    CString::new(path.to_str().unwrap()).unwrap()
}

fn load(host: &mut Host, location: Location, key: Option<&CStr>) -> bool {
    host.extension::<PluginPresetLoad>()
        .load_from_location(&host.instance.plugin_handle(), location, key)
        .is_ok()
}

pub fn load_built_in(host: &mut Host, name: &str) -> bool {
    load(host, Location::Plugin, Some(&CString::new(name).unwrap()))
}

#[test]
fn every_built_in_preset_is_found_for_the_plugins_that_can_play_it() {
    let mut expected = Vec::new();
    for patch in factory_patches() {
        expected.extend([format!("{0} by {0}", patch.name), text(Some(EFFECT)).into()]);
        expected.extend(Role::Instrument.offers(patch).then(|| text(Some(INSTRUMENT)).into()));
    }
    assert_eq!(described(Location::Plugin), expected);
}

#[test]
fn the_users_presets_are_found_and_load_but_not_the_defaults_or_the_favourites() {
    let scratch = tempfile::tempdir().unwrap();
    if !is_alone(&[("DASHPOT_PRESETS", scratch.path().to_str().unwrap())]) {
        return;
    }
    let (folder, preset) =
        (Folder::user().unwrap(), Preset::capture("Mine", &struck(""), &Default::default()));
    let declared = ["toml".into(), "- 1".into(), format!("{} 2", folder.path().display())];
    assert_eq!(provider().indexer().0, declared);

    Role::ALL
        .into_iter()
        .for_each(|role| folder.clone().for_role(role).save_default(&preset).unwrap());
    folder.set_favourite(Origin::Own, "Mine", true).unwrap();
    let others =
        Vec::from_iter(fs::read_dir(folder.path()).unwrap().map(|it| c_path(&it.unwrap().path())));
    assert_eq!(others.len(), 3);
    others.iter().for_each(|path| assert_eq!(described(Location::File { path }), [""; 0]));

    let path = &c_path(&folder.save(&preset).unwrap());
    assert_eq!(
        described(Location::File { path }),
        ["Mine by -", text(Some(EFFECT)), text(Some(INSTRUMENT))]
    );
    Role::ALL.into_iter().for_each(|role| folder.clone().for_role(role).clear_default().unwrap());
    let mut host = Host::new();
    assert!(load(&mut host, Location::File { path }, None));
    assert_eq!(host.settings(), as_hosted(&struck("")));
}

#[test]
fn a_loaded_preset_is_whole_and_is_announced_with_no_gesture() {
    let mut host = Host::playing(&case("RC", "bypass=on"), OFFLINE);
    for (count, patch) in (1..).zip(factory_patches()) {
        let restarts = host.requests().restarts.load(SeqCst);
        let is_new_latency = patch.settings.latency_samples() != host.latency();
        assert!(load_built_in(&mut host, &patch.name));
        assert_eq!(host.requests().restarts.load(SeqCst) - restarts, usize::from(is_new_latency));
        assert_eq!(host.requests().rescans.load(SeqCst), count);
        assert_eq!(host.requests().presets.lock().unwrap().pop(), Some(Ok(())));
        let mut expected = patch.settings;
        expected.set(Param::Bypass, 1.0);
        assert_eq!(host.settings(), as_hosted(&expected), "{}", patch.name);
        let fields = &state_json(&host.save())["fields"];
        assert_eq!(fields["preset"], patch.name);
        assert!(
            patch
                .netlist()
                .is_none_or(|it| fields["circuit"] == dashpot::formats::netlist::to_text(it))
        );
        host.render(&silence(9), &[]);
        assert!(host.player().heard.is_empty());
        if is_new_latency {
            host.activate(OFFLINE);
        }
    }
}

#[test]
fn a_preset_that_cannot_load_changes_nothing_and_the_host_hears_why() {
    let scratch = tempfile::tempdir().unwrap();
    let [damaged, missing] = ["damaged.toml", "missing.toml"].map(|name| scratch.path().join(name));
    fs::write(&damaged, "version = 1\n[settings]\ncutoff = 'loud'").unwrap();
    let (damaged, missing, mut host) = (c_path(&damaged), c_path(&missing), Host::new());
    let before = host.save();
    for (location, key, cause) in [
        (Location::Plugin, Some(c"Nothing"), "no built-in preset named \"Nothing\""),
        (Location::Plugin, None, "no built-in preset"),
        (Location::File { path: &damaged }, None, "damaged.toml"),
        (Location::File { path: &missing }, None, "missing.toml"),
    ] {
        assert!(!load(&mut host, location, key));
        let told = host.requests().presets.lock().unwrap().pop().unwrap().unwrap_err();
        assert!(told.contains(cause), "{told}");
        assert_eq!(host.save(), before);
    }
    assert!(described(Location::File { path: &damaged })[0].starts_with("error "));
}
