//! What a CLAP host finds in the library.

use std::ffi::{c_char, c_void};
use std::ptr::null;
use std::sync::LazyLock;

use clap_sys::entry::clap_plugin_entry;
use clap_sys::factory::plugin_factory::{CLAP_PLUGIN_FACTORY_ID, clap_plugin_factory};
use clap_sys::factory::preset_discovery::{
    CLAP_PRESET_DISCOVERY_FACTORY_ID, CLAP_PRESET_DISCOVERY_FACTORY_ID_COMPAT,
};
use clap_sys::host::clap_host;
use clap_sys::plugin::{clap_plugin, clap_plugin_descriptor};
use clap_sys::plugin_features::{
    CLAP_PLUGIN_FEATURE_INSTRUMENT, CLAP_PLUGIN_FEATURE_STEREO, CLAP_PLUGIN_FEATURE_SYNTHESIZER,
};
use clap_sys::version::CLAP_VERSION;
use nice_plug::wrapper::clap::PluginDescriptor;

use super::host::name_of;
use super::{Layer, presets};
use crate::formats::preset::Role;
use crate::plugin::Dashpot;
use crate::plugin::formats::clap_id;

// While it is not exported, the unit tests need not compile the whole plugin.
#[cfg_attr(not(test), unsafe(export_name = "clap_entry"))]
#[cfg_attr(test, expect(dead_code))]
static ENTRY: clap_plugin_entry = clap_plugin_entry {
    clap_version: CLAP_VERSION,
    init: Some(init),
    deinit: Some(deinit),
    get_factory: Some(factory),
};

static FACTORY: clap_plugin_factory = clap_plugin_factory {
    get_plugin_count: Some(count),
    get_plugin_descriptor: Some(descriptor),
    create_plugin: Some(create),
};

static EFFECT: LazyLock<PluginDescriptor> = LazyLock::new(PluginDescriptor::for_plugin::<Dashpot>);

static INSTRUMENT: LazyLock<clap_plugin_descriptor> = LazyLock::new(|| {
    const FEATURES: &[*const c_char] = &[
        CLAP_PLUGIN_FEATURE_INSTRUMENT.as_ptr(),
        CLAP_PLUGIN_FEATURE_SYNTHESIZER.as_ptr(),
        CLAP_PLUGIN_FEATURE_STEREO.as_ptr(),
        null(),
    ];
    clap_plugin_descriptor {
        id: clap_id(Role::Instrument).as_ptr(),
        name: c"Dashpot Instrument".as_ptr(),
        description: c"Strings, bars, plates and drums made of masses and springs".as_ptr(),
        features: FEATURES.as_ptr(),
        ..*EFFECT.clap_plugin_descriptor()
    }
});

fn descriptor_of(role: Role) -> &'static clap_plugin_descriptor {
    match role {
        Role::Effect => EFFECT.clap_plugin_descriptor(),
        Role::Instrument => &INSTRUMENT,
    }
}

extern "C" fn init(_: *const c_char) -> bool {
    nice_plug::wrapper::setup_logger::<Dashpot>();
    true
}

extern "C" fn deinit() {}

unsafe extern "C" fn factory(id: *const c_char) -> *const c_void {
    // SAFETY: the host gives a C string.
    let id = unsafe { name_of(id) }.unwrap_or_default();
    if id == CLAP_PLUGIN_FACTORY_ID {
        (&raw const FACTORY).cast()
    } else if [CLAP_PRESET_DISCOVERY_FACTORY_ID, CLAP_PRESET_DISCOVERY_FACTORY_ID_COMPAT]
        .contains(&id)
    {
        (&raw const presets::DISCOVERY).cast()
    } else {
        null()
    }
}

extern "C" fn count(_: *const clap_plugin_factory) -> u32 {
    Role::ALL.len() as u32
}

extern "C" fn descriptor(_: *const clap_plugin_factory, at: u32) -> *const clap_plugin_descriptor {
    Role::ALL.get(at as usize).map_or(null(), |&role| descriptor_of(role))
}

unsafe extern "C" fn create(
    _: *const clap_plugin_factory,
    host: *const clap_host,
    id: *const c_char,
) -> *const clap_plugin {
    // SAFETY: the host gives a C string, and its own structure outlives the plugin.
    unsafe {
        match Role::ALL.into_iter().find(|&role| name_of(id) == Some(clap_id(role))) {
            Some(role) if !host.is_null() => Layer::create(role, descriptor_of(role), host),
            _ => null(),
        }
    }
}
