//! The host as the framework sees it, which it needs only for the window.
//!
//! The framework aborts as it opens a window in a host that lacks its own side of `clap.gui`, though
//! CLAP does not ask for one. This host always has it, and passes on what the real one can take.

use std::ffi::{CStr, c_char, c_void};

use clap_sys::ext::gui::{CLAP_EXT_GUI, clap_host_gui};
use clap_sys::host::clap_host;

use super::host::{extension, name_of};

static GUI: clap_host_gui = clap_host_gui {
    resize_hints_changed: Some(ignore),
    request_resize: Some(request_resize),
    request_show: Some(refuse),
    request_hide: Some(refuse),
    closed: Some(closed),
};

/// # Safety
/// `host` is the real one, and outlives the result.
pub unsafe fn new(host: *const clap_host) -> Box<clap_host> {
    Box::new(clap_host {
        host_data: host.cast_mut().cast(),
        get_extension: Some(get_extension),
        request_restart: Some(ignore),
        request_process: Some(ignore),
        request_callback: Some(request_callback),
        // SAFETY: the caller vouches for it.
        ..unsafe { *host }
    })
}

/// # Safety
/// `stand_in` came from [`new`], as the first argument of each function here does.
unsafe fn real<'a>(stand_in: *const clap_host) -> &'a clap_host {
    // SAFETY: the caller vouches for it.
    unsafe { &*(*stand_in).host_data.cast() }
}

extern "C" fn ignore(_: *const clap_host) {}

extern "C" fn refuse(_: *const clap_host) -> bool {
    false
}

unsafe extern "C" fn get_extension(_: *const clap_host, id: *const c_char) -> *const c_void {
    // SAFETY: the framework gives a C string.
    let id: Option<&CStr> = unsafe { name_of(id) };
    if id == Some(CLAP_EXT_GUI) { (&raw const GUI).cast() } else { std::ptr::null() }
}

unsafe extern "C" fn request_callback(stand_in: *const clap_host) {
    // SAFETY: see `real`. It is the host's own function.
    unsafe {
        let host = real(stand_in);
        host.request_callback.inspect(|request| request(host));
    }
}

unsafe extern "C" fn request_resize(stand_in: *const clap_host, width: u32, height: u32) -> bool {
    // SAFETY: see `real`. It is the host's own function.
    unsafe {
        let host = real(stand_in);
        let gui = extension::<clap_host_gui>(host, CLAP_EXT_GUI);
        gui.and_then(|gui| gui.request_resize).is_some_and(|request| request(host, width, height))
    }
}

unsafe extern "C" fn closed(stand_in: *const clap_host, was_destroyed: bool) {
    // SAFETY: see `real`. It is the host's own function.
    unsafe {
        let host = real(stand_in);
        let gui = extension::<clap_host_gui>(host, CLAP_EXT_GUI);
        gui.and_then(|gui| gui.closed).inspect(|closed| closed(host, was_destroyed));
    }
}
