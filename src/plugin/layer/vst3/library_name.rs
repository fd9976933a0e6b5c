//! Which plugin this copy of the library is.
//!
//! With two classes in one VST3, some hosts refuse to choose. So each plugin has a bundle of its
//! own, with the same library in it under the plugin's name.

use std::path::PathBuf;

use crate::formats::preset::Role;

pub fn role() -> Role {
    let is_instrument = |name: &std::ffi::OsStr| {
        name.to_string_lossy().to_lowercase().starts_with(&Role::Instrument.name().to_lowercase())
    };
    match own_path().is_some_and(|path| path.file_name().is_some_and(is_instrument)) {
        true => Role::Instrument,
        false => Role::Effect,
    }
}

#[cfg(unix)]
fn own_path() -> Option<PathBuf> {
    use std::ffi::{CStr, OsStr};
    use std::os::unix::ffi::OsStrExt;
    // SAFETY: all zeros is a valid `Dl_info`. The loader keeps the name while the library is loaded.
    unsafe {
        let mut info: libc::Dl_info = std::mem::zeroed();
        let is_found =
            libc::dladdr(own_path as *const _, &mut info) != 0 && !info.dli_fname.is_null();
        is_found.then(|| OsStr::from_bytes(CStr::from_ptr(info.dli_fname).to_bytes()).into())
    }
}

#[cfg(windows)]
fn own_path() -> Option<PathBuf> {
    use std::ffi::OsString;
    use std::os::windows::ffi::OsStringExt;

    use windows_sys::Win32::System::LibraryLoader::{
        GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
        GetModuleFileNameW, GetModuleHandleExW,
    };
    const LONGEST_PATH: u32 = 32_768;
    let flags =
        GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT;
    let (mut module, mut path) = (std::ptr::null_mut(), vec![0; LONGEST_PATH as usize]);
    // SAFETY: with that flag the name is an address in the module, and there is room for both answers.
    let len = unsafe {
        let is_found = GetModuleHandleExW(flags, own_path as *const u16, &mut module) != 0;
        is_found.then(|| GetModuleFileNameW(module, path.as_mut_ptr(), LONGEST_PATH))?
    };
    Some(OsString::from_wide(&path[..len as usize]).into())
}
