//! The CLAP extensions that the layer answers itself.

use std::ffi::{CStr, c_void};
use std::io::{self, Read, Write};
use std::sync::atomic::Ordering::Relaxed;

use clap_sys::events::{clap_input_events, clap_output_events};
use clap_sys::ext::audio_ports::CLAP_EXT_AUDIO_PORTS;
use clap_sys::ext::audio_ports_config::CLAP_EXT_AUDIO_PORTS_CONFIG;
use clap_sys::ext::latency::{CLAP_EXT_LATENCY, clap_plugin_latency};
use clap_sys::ext::note_ports::CLAP_EXT_NOTE_PORTS;
use clap_sys::ext::params::{
    CLAP_EXT_PARAMS, CLAP_PARAM_IS_ENUM, clap_param_info, clap_plugin_params,
};
use clap_sys::ext::preset_load::{CLAP_EXT_PRESET_LOAD, CLAP_EXT_PRESET_LOAD_COMPAT};
use clap_sys::ext::render::{CLAP_EXT_RENDER, CLAP_RENDER_OFFLINE, clap_plugin_render};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_plugin_state};
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_plugin_tail};
use clap_sys::ext::timer_support::{CLAP_EXT_TIMER_SUPPORT, clap_plugin_timer_support};
use clap_sys::ext::voice_info::{
    CLAP_EXT_VOICE_INFO, CLAP_VOICE_INFO_SUPPORTS_OVERLAPPING_NOTES, clap_plugin_voice_info,
    clap_voice_info,
};
use clap_sys::plugin::clap_plugin;
use clap_sys::stream::{clap_istream, clap_ostream};

use super::audio_ports::{LAYOUTS, PORTS};
use super::events;
use super::note_ports::NOTE_PORTS;
use super::{Layer, on_main_thread, presets};
use crate::Error;
use crate::engine::Param;
use crate::plugin::layer::logged;
use crate::plugin::state;

type Plugin = *const clap_plugin;

static LATENCY: clap_plugin_latency = clap_plugin_latency { get: Some(latency) };
static TAIL: clap_plugin_tail = clap_plugin_tail { get: Some(tail) };
static STATE: clap_plugin_state = clap_plugin_state { save: Some(save), load: Some(load) };
static RENDER: clap_plugin_render =
    clap_plugin_render { has_hard_realtime_requirement: Some(needs_real_time), set: Some(render) };
static TIMER: clap_plugin_timer_support = clap_plugin_timer_support { on_timer: Some(on_timer) };
static VOICES: clap_plugin_voice_info = clap_plugin_voice_info { get: Some(voices) };

pub fn find(layer: &Layer, id: &CStr) -> Option<*const c_void> {
    let own = [
        (CLAP_EXT_PARAMS, (&raw const layer.params).cast()),
        (CLAP_EXT_LATENCY, (&raw const LATENCY).cast()),
        (CLAP_EXT_TAIL, (&raw const TAIL).cast()),
        (CLAP_EXT_STATE, (&raw const STATE).cast()),
        (CLAP_EXT_RENDER, (&raw const RENDER).cast()),
        (CLAP_EXT_AUDIO_PORTS, (&raw const PORTS).cast()),
        (CLAP_EXT_AUDIO_PORTS_CONFIG, (&raw const LAYOUTS).cast()),
        (CLAP_EXT_NOTE_PORTS, (&raw const NOTE_PORTS).cast()),
        (CLAP_EXT_TIMER_SUPPORT, (&raw const TIMER).cast()),
        (CLAP_EXT_VOICE_INFO, (&raw const VOICES).cast()),
        (CLAP_EXT_PRESET_LOAD, (&raw const presets::LOAD).cast()),
        (CLAP_EXT_PRESET_LOAD_COMPAT, (&raw const presets::LOAD).cast()),
    ];
    own.into_iter().find(|extension| extension.0 == id).map(|extension| extension.1)
}

pub fn params(inner: clap_plugin_params) -> clap_plugin_params {
    clap_plugin_params { get_info: Some(info), get_value: Some(value), flush: Some(flush), ..inner }
}

/// The framework panics one place past the end of the list.
unsafe extern "C" fn info(plugin: Plugin, index: u32, info: *mut clap_param_info) -> bool {
    let Some(&param) = Param::ALL.get(index as usize) else { return false };
    // SAFETY: see `Layer::of`. The arguments are the host's, and if the framework answers then it has
    // filled `info` in.
    unsafe {
        let layer = Layer::of(plugin);
        let is_found = layer.inner_params.get_info.is_some_and(|get| get(plugin, index, info));
        if is_found {
            (*info).default_value =
                events::value_of(param, layer.link.shared.default_position(param));
            (*info).flags |= if param.choices().is_empty() { 0 } else { CLAP_PARAM_IS_ENUM };
        }
        is_found
    }
}

unsafe extern "C" fn value(plugin: Plugin, id: u32, value: *mut f64) -> bool {
    // SAFETY: see `Layer::of`. The host gives room for the value.
    let (layer, value) = unsafe { (Layer::of(plugin), value.as_mut()) };
    let Some((param, value)) = layer.ids.param(id).zip(value) else { return false };
    *value = events::value_of(param, layer.link.shared.params.position(param));
    true
}

unsafe extern "C" fn flush(
    plugin: Plugin,
    input: *const clap_input_events,
    output: *const clap_output_events,
) {
    // SAFETY: see `Layer::of`. The lists are the host's, and last for this call.
    nice_assert_no_alloc::assert_no_alloc(|| unsafe {
        let layer = Layer::of(plugin);
        layer.tell_gestures(output.as_ref());
        layer.link.flush(events::changes(input, &layer.ids));
        layer.tell_from_audio_thread();
    });
}

unsafe extern "C" fn on_timer(plugin: Plugin, _: u32) {
    // SAFETY: see `Layer::of`. Timers ring on the main thread.
    unsafe { on_main_thread(plugin) }
}

unsafe extern "C" fn voices(plugin: Plugin, info: *mut clap_voice_info) -> bool {
    // SAFETY: see `Layer::of`. The host gives room for the answer.
    let (layer, Some(info)) = (unsafe { (Layer::of(plugin), info.as_mut()) }) else { return false };
    *info = clap_voice_info {
        voice_count: layer.link.shared.params.settings().polyphony() as u32,
        voice_capacity: Param::Voices.value_at(1.0) as u32,
        flags: CLAP_VOICE_INFO_SUPPORTS_OVERLAPPING_NOTES,
    };
    true
}

unsafe extern "C" fn latency(plugin: Plugin) -> u32 {
    // SAFETY: see `Layer::of`.
    unsafe { Layer::of(plugin) }.link.latency_samples()
}

unsafe extern "C" fn tail(plugin: Plugin) -> u32 {
    // SAFETY: see `Layer::of`.
    unsafe { Layer::of(plugin) }.link.tail_samples()
}

extern "C" fn needs_real_time(_: Plugin) -> bool {
    false
}

unsafe extern "C" fn render(plugin: Plugin, mode: i32) -> bool {
    // SAFETY: see `Layer::of`.
    unsafe { Layer::of(plugin) }.link.is_offline.store(mode == CLAP_RENDER_OFFLINE, Relaxed);
    true
}

/// The state follows its length in bytes.
unsafe extern "C" fn save(plugin: Plugin, stream: *const clap_ostream) -> bool {
    // SAFETY: see `Layer::of`. The stream is the host's, and lasts for this call.
    let (layer, Some(stream)) = (unsafe { (Layer::of(plugin), stream.as_ref()) }) else {
        return false;
    };
    let saved = state::save(&layer.link.shared).and_then(|bytes| {
        let framed = [&(bytes.len() as u64).to_le_bytes()[..], &bytes].concat();
        Stream(stream).write_all(&framed).map_err(Error::new)
    });
    logged("the state cannot be saved", saved)
}

unsafe extern "C" fn load(plugin: Plugin, stream: *const clap_istream) -> bool {
    // SAFETY: see `Layer::of`. The stream is the host's, and lasts for this call.
    let (layer, Some(stream)) = (unsafe { (Layer::of(plugin), stream.as_ref()) }) else {
        return false;
    };
    let (mut stream, mut length) = (Stream(stream), [0; 8]);
    let loaded = (stream.read_exact(&mut length).map_err(Error::new))
        .and_then(|()| state::load(&layer.link.shared, stream.take(u64::from_le_bytes(length))));
    if loaded.is_ok() {
        layer.tell_load();
    }
    logged("the state cannot be loaded", loaded)
}

struct Stream<'a, T>(&'a T);

/// A count of bytes, or -1.
fn counted(count: Option<i64>, room: usize) -> io::Result<usize> {
    let count = count.and_then(|count| usize::try_from(count).ok());
    count.filter(|&count| count <= room).ok_or_else(|| io::Error::other("the host's stream failed"))
}

impl Read for Stream<'_, clap_istream> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let (start, len) = (bytes.as_mut_ptr().cast(), bytes.len());
        // SAFETY: it is the stream's own function, and there is room for `len` bytes.
        counted(self.0.read.map(|read| unsafe { read(self.0, start, len as u64) }), len)
    }
}

impl Write for Stream<'_, clap_ostream> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (start, len) = (bytes.as_ptr().cast(), bytes.len());
        // SAFETY: it is the stream's own function, and there are `len` bytes.
        counted(self.0.write.map(|write| unsafe { write(self.0, start, len as u64) }), len)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
