//! The framework's audio ports, with the sidechain after the effect's one input. The instrument has
//! only the output of the first layout, which is stereo.

use std::ffi::{CStr, c_char};

use clap_sys::ext::audio_ports::*;
use clap_sys::ext::audio_ports_config::*;
use clap_sys::id::CLAP_INVALID_ID;
use clap_sys::plugin::clap_plugin;

use super::Layer;
use crate::plugin::layer::SIDECHAIN_NAME as NAME;

type Plugin = *const clap_plugin;

pub static PORTS: clap_plugin_audio_ports =
    clap_plugin_audio_ports { count: Some(count), get: Some(port) };
pub static LAYOUTS: clap_plugin_audio_ports_config = clap_plugin_audio_ports_config {
    count: Some(layouts),
    get: Some(layout),
    select: Some(select),
};

/// The framework's own extension.
///
/// # Safety
/// See [`Layer::of`]. `T` is the type that goes with `id`.
unsafe fn inner<T: Copy>(plugin: Plugin, id: &CStr) -> Option<T> {
    // SAFETY: the caller vouches for both.
    unsafe {
        Layer::of(plugin).inner.get_extension?(plugin, id.as_ptr()).cast::<T>().as_ref().copied()
    }
}

/// # Safety
/// See [`Layer::of`].
unsafe fn is_instrument(plugin: Plugin) -> bool {
    // SAFETY: the caller vouches for the plugin.
    unsafe { Layer::of(plugin) }.link.is_instrument()
}

unsafe extern "C" fn count(plugin: Plugin, is_input: bool) -> u32 {
    // SAFETY: the argument is the host's.
    match (is_input, unsafe { is_instrument(plugin) }) {
        (false, _) => 1,
        (true, false) => 2,
        (true, true) => 0,
    }
}

unsafe extern "C" fn port(
    plugin: Plugin,
    index: u32,
    is_input: bool,
    info: *mut clap_audio_port_info,
) -> bool {
    // SAFETY: the arguments are the host's, and if the framework answers then it has filled `info` in.
    unsafe {
        let get =
            inner::<clap_plugin_audio_ports>(plugin, CLAP_EXT_AUDIO_PORTS).and_then(|it| it.get);
        let has_main = index < count(plugin, is_input)
            && get.is_some_and(|get| get(plugin, 0, is_input, info));
        if has_main && index == 1 {
            // It is as wide as the input. The main ports have the ids 0 and 1.
            let name =
                std::array::from_fn(|at| NAME.as_bytes().get(at).map_or(0, |&it| it as c_char));
            *info = clap_audio_port_info {
                id: 2,
                name,
                flags: 0,
                in_place_pair: CLAP_INVALID_ID,
                ..*info
            };
        } else if has_main && is_instrument(plugin) {
            (*info).in_place_pair = CLAP_INVALID_ID;
        }
        has_main
    }
}

/// # Safety
/// See [`Layer::of`].
unsafe fn inner_layouts(plugin: Plugin) -> Option<clap_plugin_audio_ports_config> {
    // SAFETY: the caller vouches for the plugin.
    unsafe { inner(plugin, CLAP_EXT_AUDIO_PORTS_CONFIG) }
}

unsafe extern "C" fn layouts(plugin: Plugin) -> u32 {
    // SAFETY: the argument is the host's.
    unsafe {
        let count = inner_layouts(plugin).and_then(|it| it.count).map_or(0, |count| count(plugin));
        if is_instrument(plugin) { count.min(1) } else { count }
    }
}

unsafe extern "C" fn layout(
    plugin: Plugin,
    index: u32,
    layout: *mut clap_audio_ports_config,
) -> bool {
    // SAFETY: the arguments are the host's, and if the framework answers then it has filled `layout` in.
    unsafe {
        let is_found = index < layouts(plugin)
            && inner_layouts(plugin)
                .and_then(|it| it.get)
                .is_some_and(|get| get(plugin, index, layout));
        if is_found {
            (*layout).input_port_count = count(plugin, true);
        }
        if is_found && is_instrument(plugin) {
            (*layout).has_main_input = false;
            (*layout).main_input_channel_count = 0;
            (*layout).main_input_port_type = std::ptr::null();
        }
        is_found
    }
}

unsafe extern "C" fn select(plugin: Plugin, id: u32) -> bool {
    // SAFETY: the arguments are the host's.
    unsafe {
        id < layouts(plugin)
            && inner_layouts(plugin)
                .and_then(|it| it.select)
                .is_some_and(|select| select(plugin, id))
    }
}
