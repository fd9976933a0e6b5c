//! Presets in a CLAP host's own browser: how it finds them with no instance, and how it loads one.
//!
//! A built-in preset's key is its name, which never changes. The user's are found by their paths.

use std::ffi::{CStr, c_char, c_void};
use std::path::Path;
use std::ptr::null;

use clap_sys::ext::preset_load::clap_plugin_preset_load;
use clap_sys::factory::preset_discovery::*;
use clap_sys::plugin::clap_plugin;
use clap_sys::universal_plugin_id::clap_universal_plugin_id;
use clap_sys::version::CLAP_VERSION;

use super::Layer;
use super::host::{c_text, name_of};
use crate::error::quoted;
use crate::formats::preset::{Folder, Patch, Role, factory_patches, is_listed};
use crate::plugin::formats::clap_id;
use crate::plugin::layer::logged;
use crate::{Error, Result};

type Factory = *const clap_preset_discovery_factory;
type Provider = *const clap_preset_discovery_provider;
type Receiver = clap_preset_discovery_metadata_receiver;

const BUILT_IN: u32 = CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN;
const IN_FILE: u32 = CLAP_PRESET_DISCOVERY_LOCATION_FILE;
const PROVIDER_ID: &CStr = c"audio.dashpot.presets";

pub static DISCOVERY: clap_preset_discovery_factory = clap_preset_discovery_factory {
    count: Some(count),
    get_descriptor: Some(descriptor),
    create: Some(create),
};
pub static LOAD: clap_plugin_preset_load = clap_plugin_preset_load { from_location: Some(load) };

static DESCRIPTOR: clap_preset_discovery_provider_descriptor =
    clap_preset_discovery_provider_descriptor {
        clap_version: CLAP_VERSION,
        id: PROVIDER_ID.as_ptr(),
        name: c"Dashpot's presets".as_ptr(),
        vendor: c"Dashpot".as_ptr(),
    };

extern "C" fn count(_: Factory) -> u32 {
    1
}

extern "C" fn descriptor(_: Factory, at: u32) -> *const clap_preset_discovery_provider_descriptor {
    if at == 0 { &DESCRIPTOR } else { null() }
}

unsafe extern "C" fn create(
    _: Factory,
    indexer: *const clap_preset_discovery_indexer,
    id: *const c_char,
) -> Provider {
    // SAFETY: the host gives a C string.
    if indexer.is_null() || unsafe { name_of(id) } != Some(PROVIDER_ID) {
        return null();
    }
    Box::into_raw(Box::new(clap_preset_discovery_provider {
        desc: &DESCRIPTOR,
        provider_data: indexer.cast_mut().cast(),
        init: Some(declare),
        destroy: Some(destroy),
        get_metadata: Some(describe),
        get_extension: Some(no_extension),
    }))
}

unsafe extern "C" fn destroy(provider: Provider) {
    // SAFETY: `create` boxed it, and this is the host's last call.
    drop(unsafe { Box::from_raw(provider.cast_mut()) });
}

extern "C" fn no_extension(_: Provider, _: *const c_char) -> *const c_void {
    null()
}

/// Says where the presets are.
unsafe extern "C" fn declare(provider: Provider) -> bool {
    // SAFETY: `create` put the indexer there, and that outlives the provider.
    let indexer: &clap_preset_discovery_indexer = unsafe { &*(*provider).provider_data.cast() };
    let Some((declare_filetype, declare_location)) =
        indexer.declare_filetype.zip(indexer.declare_location)
    else {
        return false;
    };
    let filetype = clap_preset_discovery_filetype {
        name: c"Dashpot preset".as_ptr(),
        description: null(),
        file_extension: c"toml".as_ptr(),
    };
    let built_in = clap_preset_discovery_location {
        flags: CLAP_PRESET_DISCOVERY_IS_FACTORY_CONTENT,
        name: c"Built in".as_ptr(),
        kind: BUILT_IN,
        location: null(),
    };
    // A host may count a folder that is not there as an error, and this one is made by the first save.
    let folder = Folder::user().ok().filter(|folder| folder.path().is_dir());
    let path =
        folder.and_then(|folder| Some(c_text(std::path::absolute(folder.path()).ok()?.to_str()?)));
    // SAFETY: they are the indexer's own functions, and it copies what it is given.
    unsafe {
        declare_filetype(indexer, &filetype);
        declare_location(indexer, &built_in);
        if let Some(path) = path {
            let own = clap_preset_discovery_location {
                flags: CLAP_PRESET_DISCOVERY_IS_USER_CONTENT,
                name: c"Yours".as_ptr(),
                kind: IN_FILE,
                location: path.as_ptr(),
            };
            declare_location(indexer, &own);
        }
    }
    true
}

/// # Safety
/// `location` is null or a C string, and the result does not outlast it.
unsafe fn path_of<'a>(location: *const c_char) -> Result<&'a Path> {
    // SAFETY: the caller vouches for it.
    let text = unsafe { name_of(location) }.and_then(|text| text.to_str().ok());
    text.map(Path::new).ok_or_else(|| Error::new("the preset's path is missing, or is not UTF-8"))
}

/// Says what presets a location holds.
unsafe extern "C" fn describe(
    _: Provider,
    kind: u32,
    location: *const c_char,
    receiver: *const Receiver,
) -> bool {
    // SAFETY: the arguments are the host's, and last for this call.
    unsafe {
        let Some(receiver) = receiver.as_ref() else { return false };
        if kind == BUILT_IN {
            factory_patches().iter().all(|patch| describe_one(receiver, patch, Some(&patch.name)));
            return true;
        }
        // The defaults and the favourites are TOML files too.
        let read = path_of(location)
            .and_then(|path| is_listed(path).then(|| Patch::read(path)).transpose());
        match &read {
            Ok(Some(patch)) => _ = describe_one(receiver, patch, None),
            Ok(None) => {}
            Err(error) => _ = receiver.on_error.map(|it| it(receiver, 0, c_text(error).as_ptr())),
        }
        read.is_ok()
    }
}

/// Says whether the host wants more.
///
/// # Safety
/// The receiver is the host's.
unsafe fn describe_one(receiver: &Receiver, patch: &Patch, key: Option<&str>) -> bool {
    let (name, key) = (c_text(&patch.name), key.map(c_text));
    let key = key.as_deref().map_or(null(), CStr::as_ptr);
    // SAFETY: they are the receiver's own functions, and it copies what it is given.
    unsafe {
        if !receiver.begin_preset.is_some_and(|begin| begin(receiver, name.as_ptr(), key)) {
            return false;
        }
        for role in Role::ALL.into_iter().filter(|role| role.offers(patch)) {
            let id = clap_universal_plugin_id { abi: c"clap".as_ptr(), id: clap_id(role).as_ptr() };
            receiver.add_plugin_id.inspect(|add| add(receiver, &id));
        }
        let texts = [
            (receiver.set_description, &patch.description),
            (receiver.add_feature, &patch.category),
        ];
        for (tell, text) in texts.into_iter().filter(|(_, text)| !text.is_empty()) {
            tell.inspect(|tell| tell(receiver, c_text(text).as_ptr()));
        }
    }
    true
}

fn built_in(key: Option<&CStr>) -> Result<Patch> {
    let key = key.unwrap_or_default().to_string_lossy();
    let found = factory_patches().iter().find(|patch| patch.name == key).cloned();
    found.ok_or_else(|| {
        Error::new(format_args!("there is no built-in preset named {}", quoted(&key)))
    })
}

/// It sends no gestures, which a host would record as automation.
unsafe extern "C" fn load(
    plugin: *const clap_plugin,
    kind: u32,
    location: *const c_char,
    key: *const c_char,
) -> bool {
    // SAFETY: see `Layer::of`. The texts are the host's, and go back to its own functions.
    unsafe {
        let layer = Layer::of(plugin);
        let patch = match kind {
            BUILT_IN => built_in(name_of(key)),
            _ => path_of(location).and_then(Patch::read),
        };
        let loaded = patch.and_then(|patch| layer.link.shared.load_preset(&patch));
        if loaded.is_ok() {
            layer.tell_load();
        }
        if let Some((host, calls)) = layer.host.get().and_then(|it| Some((it.raw, it.preset_load?)))
        {
            match &loaded {
                Ok(()) => calls.loaded.map(|call| call(host, kind, location, key)),
                Err(error) => calls
                    .on_error
                    .map(|call| call(host, kind, location, key, 0, c_text(error).as_ptr())),
            };
        }
        logged("the preset cannot be loaded", loaded)
    }
}
