//! What the plugin asks of a CLAP host. A host may lack any of it.

use std::ffi::{CStr, CString, c_char};

use clap_sys::ext::latency::{CLAP_EXT_LATENCY, clap_host_latency};
use clap_sys::ext::params::{CLAP_EXT_PARAMS, CLAP_PARAM_RESCAN_VALUES, clap_host_params};
use clap_sys::ext::preset_load::{
    CLAP_EXT_PRESET_LOAD, CLAP_EXT_PRESET_LOAD_COMPAT, clap_host_preset_load,
};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_host_state};
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_host_tail};
use clap_sys::ext::timer_support::{CLAP_EXT_TIMER_SUPPORT, clap_host_timer_support};
use clap_sys::ext::voice_info::{CLAP_EXT_VOICE_INFO, clap_host_voice_info};
use clap_sys::host::clap_host;

type Call = Option<unsafe extern "C" fn(*const clap_host)>;

/// # Safety
/// `text` is null or a C string, and the result does not outlast it.
pub unsafe fn name_of<'a>(text: *const c_char) -> Option<&'a CStr> {
    // SAFETY: the caller vouches for it.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) })
}

/// Text for the host. C would end it at a null, so those are left out.
pub fn c_text(text: impl ToString) -> CString {
    CString::new(text.to_string().replace('\0', "")).unwrap_or_default()
}

/// # Safety
/// Only during or after the plugin's `init`. `T` is the structure that goes with `id`.
pub unsafe fn extension<T: Copy>(host: &clap_host, id: &CStr) -> Option<T> {
    // SAFETY: the caller vouches for both.
    unsafe { host.get_extension?(host, id.as_ptr()).cast::<T>().as_ref().copied() }
}

/// Each method names the thread that CLAP allows it.
#[derive(Clone, Copy)]
pub struct Host {
    pub raw: &'static clap_host,
    params: Option<clap_host_params>,
    latency: Option<clap_host_latency>,
    state: Option<clap_host_state>,
    tail: Option<clap_host_tail>,
    timers: Option<clap_host_timer_support>,
    voice_info: Option<clap_host_voice_info>,
    pub preset_load: Option<clap_host_preset_load>,
}

impl Host {
    /// # Safety
    /// Only during or after the plugin's `init`. `host` must outlive every use of the result.
    pub unsafe fn new(host: *const clap_host) -> Self {
        // SAFETY: the caller vouches for `host`, and each id stands by its own structure.
        unsafe {
            let host = &*host;
            Self {
                raw: host,
                params: extension(host, CLAP_EXT_PARAMS),
                latency: extension(host, CLAP_EXT_LATENCY),
                state: extension(host, CLAP_EXT_STATE),
                tail: extension(host, CLAP_EXT_TAIL),
                timers: extension(host, CLAP_EXT_TIMER_SUPPORT),
                voice_info: extension(host, CLAP_EXT_VOICE_INFO),
                preset_load: extension(host, CLAP_EXT_PRESET_LOAD)
                    .or_else(|| extension(host, CLAP_EXT_PRESET_LOAD_COMPAT)),
            }
        }
    }

    fn call(&self, function: Call) {
        if let Some(function) = function {
            // SAFETY: it is the host's own function, and takes nothing else.
            unsafe { function(self.raw) }
        }
    }

    /// Any thread.
    pub fn request_restart(&self) {
        self.call(self.raw.request_restart);
    }

    /// Any thread. It asks for a call of `on_main_thread`.
    pub fn request_callback(&self) {
        self.call(self.raw.request_callback);
    }

    /// Any but the audio thread. It asks for a call of `flush` or `process`, and of `on_main_thread`.
    pub fn request_visit(&self) {
        self.call(self.params.and_then(|params| params.request_flush));
        self.request_callback();
    }

    /// The main thread. It gives the timer's id.
    pub fn start_timer(&self, period_ms: u32) -> Option<u32> {
        let (register, mut id) = (self.timers?.register_timer?, 0);
        // SAFETY: it is the host's own function, and there is room for the id.
        unsafe { register(self.raw, period_ms, &mut id) }.then_some(id)
    }

    /// The main thread.
    pub fn stop_timer(&self, id: u32) {
        if let Some(unregister) = self.timers.and_then(|timers| timers.unregister_timer) {
            // SAFETY: it is the host's own function.
            unsafe { unregister(self.raw, id) };
        }
    }

    /// The main thread.
    pub fn values_changed(&self) {
        if let Some(rescan) = self.params.and_then(|params| params.rescan) {
            // SAFETY: it is the host's own function.
            unsafe { rescan(self.raw, CLAP_PARAM_RESCAN_VALUES) }
        }
    }

    /// The main thread.
    pub fn voices_changed(&self) {
        self.call(self.voice_info.and_then(|voice_info| voice_info.changed));
    }

    /// The main thread.
    pub fn mark_dirty(&self) {
        self.call(self.state.and_then(|state| state.mark_dirty));
    }

    /// The main thread, during activation.
    pub fn latency_changed(&self) {
        self.call(self.latency.and_then(|latency| latency.changed));
    }

    /// The audio thread.
    pub fn tail_changed(&self) {
        self.call(self.tail.and_then(|tail| tail.changed));
    }
}
