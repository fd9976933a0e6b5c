//! The layer round the framework's CLAP plugin.

mod announcer;
mod audio_ports;
mod entry;
mod events;
mod extensions;
mod host;
mod note_ports;
mod presets;
mod stand_in;

use std::ffi::{c_char, c_void};
use std::sync::{Arc, OnceLock};

use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::events::clap_output_events;
use clap_sys::ext::params::{CLAP_EXT_PARAMS, clap_param_info, clap_plugin_params};
use clap_sys::host::clap_host;
use clap_sys::plugin::{clap_plugin, clap_plugin_descriptor};
use clap_sys::process::{
    CLAP_PROCESS_CONTINUE, CLAP_PROCESS_ERROR, clap_process, clap_process_status,
};
use nice_assert_no_alloc::assert_no_alloc;
use nice_plug::wrapper::clap::Wrapper;

use super::Ids;
use crate::formats::preset::Role;
use crate::plugin::Dashpot;
use crate::plugin::block::{Block, Bus, listed};
use crate::plugin::change::Change;
use crate::plugin::link::Link;
use crate::plugin::player::Duties;
use announcer::Announcer;
use host::{Host, name_of};

/// Qtractor 0.9.31 ignores `request_callback`, so the main thread's work is also done this often.
const TIMER_MS: u32 = 30;
/// A restart there closes the editor, deletes the plugin's automation and leaves it switched off, and
/// any news of a latency causes one. But it reads the latency afresh, so that may simply change.
const QTRACTOR: &[u8] = b"qtractor";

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
    /// The framework holds a pointer to it.
    _stand_in: Box<clap_host>,
    timer: OnceLock<u32>,
    announcer: Announcer,
}

impl Layer {
    /// # Safety
    /// `host` outlives the plugin.
    unsafe fn create(
        role: Role,
        descriptor: &'static clap_plugin_descriptor,
        host: *const clap_host,
    ) -> *const clap_plugin {
        // SAFETY: the caller vouches for `host`.
        let (stand_in, name) = unsafe { (stand_in::new(host), name_of((*host).name)) };
        let is_qtractor =
            name.unwrap_or_default().to_bytes().to_ascii_lowercase().starts_with(QTRACTOR);
        let duties = Duties { pins_latency: !is_qtractor, tells_endings: true };
        // SAFETY: the layer keeps the stand-in until the framework's plugin has gone.
        let (link, wrapper) =
            Link::offer(role, duties, || unsafe { Wrapper::<Dashpot>::new(&*stand_in) });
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
            desc: descriptor,
            init: Some(init),
            destroy: Some(destroy),
            activate: Some(activate),
            start_processing: Some(wake),
            stop_processing: Some(sleep),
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
            _stand_in: stand_in,
            timer: OnceLock::new(),
            announcer: Announcer::default(),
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
            self.link
                .shared
                .params
                .take_gestures(|edit| events::push_gesture(list, &self.ids, edit));
        }
    }

    /// After a block or a flush.
    fn tell_from_audio_thread(&self) {
        self.tell(|host| self.announcer.on_audio_thread(host, &self.link));
    }

    fn tell_from_main_thread(&self) {
        self.tell(|host| self.announcer.on_main_thread(host, &self.link));
    }

    /// After the host has handed in a state or a preset.
    fn tell_load(&self) {
        self.tell(Host::values_changed);
        self.tell_from_main_thread();
    }
}

unsafe extern "C" fn init(plugin: *const clap_plugin) -> bool {
    // SAFETY: see `Layer::of`. The editor, which alone announces edits, is gone before the host is.
    unsafe {
        let layer = Layer::of(plugin);
        let host = *layer.host.get_or_init(|| Host::new(layer.raw_host));
        layer.link.shared.on_edits(move || host.request_visit());
        host.start_timer(TIMER_MS).inspect(|&id| _ = layer.timer.set(id));
        layer.inner.init.is_some_and(|init| init(plugin))
    }
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: `Layer::create` boxed it, and this is the host's last call.
    unsafe {
        let layer = Layer::of(plugin);
        layer.timer.get().inspect(|&&id| layer.tell(|host| host.stop_timer(id)));
        if let Some(destroy) = layer.inner.destroy {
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
    if layer.link.duties.pins_latency && layer.link.latency_samples() != latency_samples {
        layer.tell(Host::latency_changed);
    }
    layer.announcer.activated(&layer.link);
    is_active
}

/// Between these two the plugin only sleeps. It forgets nothing until `reset`.
extern "C" fn wake(_: *const clap_plugin) -> bool {
    true
}

extern "C" fn sleep(_: *const clap_plugin) {}

unsafe extern "C" fn process(
    plugin: *const clap_plugin,
    data: *const clap_process,
) -> clap_process_status {
    // SAFETY: see `Layer::of`. The buffers and the lists are the host's, and last for this call.
    assert_no_alloc(|| unsafe {
        let (layer, Some(data)) = (Layer::of(plugin), data.as_ref()) else {
            return CLAP_PROCESS_ERROR;
        };
        let sent = data.out_events.as_ref();
        layer.tell_gestures(sent);
        let channels = |port: Option<&clap_audio_buffer>| -> Bus {
            port.map_or(&[], |port| listed(port.data32, port.channel_count))
        };
        let input_count = if layer.link.is_instrument() { 0 } else { data.audio_inputs_count };
        let inputs = listed(data.audio_inputs, input_count);
        let output = data.audio_outputs.as_mut().filter(|_| data.audio_outputs_count > 0);
        let [input, sidechain] = [0, 1].map(|port| channels(inputs.get(port)));
        let mut block =
            Block::new(input, sidechain, channels(output.as_deref()), data.frames_count as usize);
        let song = Change::Song(data.transport.as_ref().map(events::song).unwrap_or_default());
        let mut changes =
            [(0, song)].into_iter().chain(events::changes(data.in_events, &layer.ids));
        layer.link.play(&mut block, &mut changes, |note| {
            sent.inspect(|list| events::push_ending(list, note));
        });
        if let Some(output) = output {
            output.constant_mask = block.silence_flags();
        }
        layer.tell_from_audio_thread();
        CLAP_PROCESS_CONTINUE
    })
}

unsafe extern "C" fn get_extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    // SAFETY: see `Layer::of`. The id is a C string.
    unsafe {
        let layer = Layer::of(plugin);
        let own = name_of(id).and_then(|name| extensions::find(layer, name));
        own.or_else(|| Some(layer.inner.get_extension?(plugin, id))).unwrap_or_default()
    }
}

unsafe extern "C" fn on_main_thread(plugin: *const clap_plugin) {
    // SAFETY: see `Layer::of`.
    unsafe {
        let layer = Layer::of(plugin);
        if let Some(on_main_thread) = layer.inner.on_main_thread {
            on_main_thread(plugin);
        }
        layer.tell_from_main_thread();
    }
}
