//! What the plugin asks of a CLAP host. A host may lack any of it.

use std::ffi::CStr;

use clap_sys::ext::gui::{CLAP_EXT_GUI, clap_host_gui};
use clap_sys::ext::latency::{CLAP_EXT_LATENCY, clap_host_latency};
use clap_sys::ext::params::{CLAP_EXT_PARAMS, CLAP_PARAM_RESCAN_VALUES, clap_host_params};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_host_state};
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_host_tail};
use clap_sys::host::clap_host;

type Call = Option<unsafe extern "C" fn(*const clap_host)>;

/// Each method names the thread that CLAP allows it.
#[derive(Clone, Copy)]
pub struct Host {
    host: &'static clap_host,
    params: Option<clap_host_params>,
    latency: Option<clap_host_latency>,
    state: Option<clap_host_state>,
    tail: Option<clap_host_tail>,
    pub has_gui: bool,
}

impl Host {
    /// # Safety
    /// Only during or after the plugin's `init`. `host` must outlive every use of the result.
    pub unsafe fn new(host: *const clap_host) -> Self {
        unsafe fn extension<T: Copy>(host: &clap_host, id: &CStr) -> Option<T> {
            // SAFETY: the answer is null, or the structure that the caller names for this id.
            unsafe { host.get_extension?(host, id.as_ptr()).cast::<T>().as_ref().copied() }
        }
        // SAFETY: the caller vouches for `host`, and each id stands by its own structure.
        unsafe {
            let host = &*host;
            Self {
                host,
                params: extension(host, CLAP_EXT_PARAMS),
                latency: extension(host, CLAP_EXT_LATENCY),
                state: extension(host, CLAP_EXT_STATE),
                tail: extension(host, CLAP_EXT_TAIL),
                has_gui: extension::<clap_host_gui>(host, CLAP_EXT_GUI).is_some(),
            }
        }
    }

    fn call(&self, function: Call) {
        if let Some(function) = function {
            // SAFETY: it is the host's own function, and takes nothing else.
            unsafe { function(self.host) }
        }
    }

    /// Any thread.
    pub fn request_restart(&self) {
        self.call(self.host.request_restart);
    }

    /// Any but the audio thread. It asks for a call of `flush` or `process`, and of `on_main_thread`.
    pub fn request_visit(&self) {
        self.call(self.params.and_then(|params| params.request_flush));
        self.call(self.host.request_callback);
    }

    /// The main thread.
    pub fn values_changed(&self) {
        if let Some(rescan) = self.params.and_then(|params| params.rescan) {
            // SAFETY: it is the host's own function.
            unsafe { rescan(self.host, CLAP_PARAM_RESCAN_VALUES) }
        }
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
