//! The layer round the framework's CLAP plugin.

mod audio_ports;
mod entry;
mod events;
mod extensions;
mod host;
mod note_ports;

use std::ffi::{CStr, c_char, c_void};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::sync::{Arc, OnceLock};

use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::events::clap_output_events;
use clap_sys::ext::gui::CLAP_EXT_GUI;
use clap_sys::ext::params::{CLAP_EXT_PARAMS, clap_param_info, clap_plugin_params};
use clap_sys::host::clap_host;
use clap_sys::plugin::clap_plugin;
use clap_sys::process::{
    CLAP_PROCESS_CONTINUE, CLAP_PROCESS_ERROR, clap_process, clap_process_status,
};
use nice_assert_no_alloc::assert_no_alloc;
use nice_plug::wrapper::clap::Wrapper;

use super::Ids;
use super::sidechain::{self, Bus, buses};
use crate::plugin::Dashpot;
use crate::plugin::link::{Lent, Link};
use events::Input;
use host::Host;

/// The host holds a pointer to the first field. That is a copy of the framework's plugin, with the
/// same `plugin_data`, so every function that is not replaced works as it is.
#[repr(C)]
struct Layer {
    plugin: clap_plugin,
    inner: clap_plugin,
    params: clap_plugin_params,
    inner_params: clap_plugin_params,
    ids: Ids,
    link: Arc<Link>,
    raw_host: *const clap_host,
    /// Its extensions may not be asked for before `init`.
    host: OnceLock<Host>,
    told_tail_samples: AtomicU32,
    has_asked_for_restart: AtomicBool,
}

impl Layer {
    /// # Safety
    /// `host` outlives the plugin.
    unsafe fn create(host: *const clap_host) -> *const clap_plugin {
        // SAFETY: the caller vouches for `host`.
        let (link, wrapper) = Link::offer(|| unsafe { Wrapper::<Dashpot>::new(host) });
        let inner = *wrapper.clap_plugin.borrow();
        // The framework's `destroy` takes this reference back.
        std::mem::forget(wrapper);
        // SAFETY: these are the framework's own functions, and it always has this extension.
        let inner_params: clap_plugin_params = unsafe {
            let Some(get_extension) = inner.get_extension else { return std::ptr::null() };
            *get_extension(&inner, CLAP_EXT_PARAMS.as_ptr()).cast()
        };
        // SAFETY: all zeros is a valid `clap_param_info`, and each index is in the list.
        let ids = Ids::new(|index| unsafe {
            let mut info: clap_param_info = std::mem::zeroed();
            inner_params.get_info.map(|get_info| get_info(&inner, index, &mut info));
            info.id
        });
        let plugin = clap_plugin {
            init: Some(init),
            destroy: Some(destroy),
            activate: Some(activate),
            process: Some(process),
            get_extension: Some(get_extension),
            on_main_thread: Some(on_main_thread),
            ..inner
        };
        let layer = Self {
            plugin,
            inner,
            params: extensions::params(inner_params),
            inner_params,
            ids,
            link,
            raw_host: host,
            host: OnceLock::new(),
            told_tail_samples: 0.into(),
            has_asked_for_restart: false.into(),
        };
        Box::into_raw(Box::new(layer)).cast()
    }

    /// # Safety
    /// `plugin` came from [`Layer::create`], and has not been destroyed. CLAP promises that of the
    /// first argument of every call.
    unsafe fn of<'a>(plugin: *const clap_plugin) -> &'a Self {
        // SAFETY: it is the first field of a `repr(C)` structure.
        unsafe { &*plugin.cast() }
    }

    fn tell(&self, say: impl FnOnce(&Host)) {
        self.host.get().map(say);
    }

    fn tell_gestures(&self, list: Option<&clap_output_events>) {
        if let Some(list) = list {
            self.link.shared.params.take_gestures(|edit| events::push(list, &self.ids, edit));
        }
    }

    /// After a block or a flush. While the plugin is inactive neither can have changed.
    fn tell_tail_and_latency(&self) {
        let tail_samples = self.link.tail_samples();
        if self.told_tail_samples.swap(tail_samples, Relaxed) != tail_samples {
            self.tell(Host::tail_changed);
        }
        if self.link.awaits_restart() && !self.has_asked_for_restart.swap(true, Relaxed) {
            self.tell(Host::request_restart);
        }
    }
}

unsafe extern "C" fn init(plugin: *const clap_plugin) -> bool {
    // SAFETY: see `Layer::of`. The editor, which alone announces edits, is gone before the host is.
    unsafe {
        let layer = Layer::of(plugin);
        let host = *layer.host.get_or_init(|| Host::new(layer.raw_host));
        layer.link.shared.on_edits(move || host.request_visit());
        layer.inner.init.is_some_and(|init| init(plugin))
    }
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: `Layer::create` boxed it, and this is the host's last call.
    unsafe {
        if let Some(destroy) = Layer::of(plugin).inner.destroy {
            destroy(plugin);
        }
        drop(Box::from_raw(plugin.cast::<Layer>().cast_mut()));
    }
}

unsafe extern "C" fn activate(
    plugin: *const clap_plugin,
    rate_hz: f64,
    min_frames: u32,
    max_frames: u32,
) -> bool {
    // SAFETY: see `Layer::of`.
    let layer = unsafe { Layer::of(plugin) };
    let latency_samples = layer.link.latency_samples();
    // SAFETY: the arguments are the host's.
    let is_active = (layer.inner.activate)
        .is_some_and(|activate| unsafe { activate(plugin, rate_hz, min_frames, max_frames) });
    if layer.link.latency_samples() != latency_samples {
        layer.tell(Host::latency_changed);
    }
    layer.told_tail_samples.store(layer.link.tail_samples(), Relaxed);
    layer.has_asked_for_restart.store(false, Relaxed);
    is_active
}

unsafe extern "C" fn process(
    plugin: *const clap_plugin,
    block: *const clap_process,
) -> clap_process_status {
    // SAFETY: see `Layer::of`. The block and its lists are the host's, and last for this call.
    assert_no_alloc(|| unsafe {
        let layer = Layer::of(plugin);
        let Some((block, process)) = block.as_ref().zip(layer.inner.process) else {
            return CLAP_PROCESS_ERROR;
        };
        layer.tell_gestures(block.out_events.as_ref());
        let input = Input::new(block.in_events);
        let inputs = buses(block.audio_inputs, block.audio_inputs_count as usize);
        let outputs = buses(block.audio_outputs, block.audio_outputs_count as usize);
        let bus =
            |it: &clap_audio_buffer| Bus { channels: it.data32, count: it.channel_count as usize };
        let len = block.frames_count as usize;
        let sidechain = sidechain::read(inputs.get(1).map(bus), outputs.first().map(bus), len);
        let lent = Lent { changes: &mut input.changes(&layer.ids), sidechain };
        let status = layer.link.lend(lent, || match len {
            0 => CLAP_PROCESS_CONTINUE,
            _ => process(plugin, &clap_process { in_events: &input.rest(), ..*block }),
        });
        layer.tell_tail_and_latency();
        status
    })
}

unsafe extern "C" fn get_extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    // SAFETY: see `Layer::of`. The id is a C string.
    unsafe {
        let layer = Layer::of(plugin);
        let name = (!id.is_null()).then(|| CStr::from_ptr(id));
        // The framework aborts as it makes a window for such a host.
        if name == Some(CLAP_EXT_GUI) && layer.host.get().is_some_and(|host| !host.has_gui) {
            return std::ptr::null();
        }
        let own = name.and_then(|name| extensions::find(layer, name));
        own.or_else(|| Some(layer.inner.get_extension?(plugin, id))).unwrap_or_default()
    }
}

unsafe extern "C" fn on_main_thread(plugin: *const clap_plugin) {
    // SAFETY: see `Layer::of`.
    unsafe {
        let layer = Layer::of(plugin);
        if layer.link.shared.take_unsaved() {
            layer.tell(Host::mark_dirty);
        }
        if let Some(on_main_thread) = layer.inner.on_main_thread {
            on_main_thread(plugin);
        }
    }
}
