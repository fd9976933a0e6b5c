//! What a VST3 host finds in the library.

use std::ffi::c_void;

use nice_plug::wrapper::vst3::PluginInfo;

use super::Layer;
use super::sdk::*;
use crate::plugin::Dashpot;

struct Factory(PluginInfo);

impl Class for Factory {
    type Interfaces = (IPluginFactory, IPluginFactory2, IPluginFactory3);
}

/// Describes the one class that there is.
///
/// # Safety
/// `place` is null, or has room for it.
unsafe fn describe<T>(index: int32, place: *mut T, description: T) -> tresult {
    if index != 0 || place.is_null() {
        return kInvalidArgument;
    }
    // SAFETY: the caller vouches for it.
    unsafe { place.write(description) };
    kResultOk
}

impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, info: *mut PFactoryInfo) -> tresult {
        // SAFETY: the host gives room for the answer.
        unsafe { describe(0, info, self.0.create_factory_info()) }
    }

    unsafe fn countClasses(&self) -> int32 {
        1
    }

    unsafe fn getClassInfo(&self, index: int32, info: *mut PClassInfo) -> tresult {
        // SAFETY: the host gives room for the answer.
        unsafe { describe(index, info, self.0.create_class_info()) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        interface: FIDString,
        object: *mut *mut c_void,
    ) -> tresult {
        // SAFETY: both ids are 16 bytes long, and the host gives room for a pointer.
        unsafe {
            let is_ours = class.cast::<[u8; 16]>().as_ref() == Some(self.0.cid);
            if !is_ours || interface.is_null() || object.is_null() {
                return kInvalidArgument;
            }
            ComWrapper::new(Layer::new()).to_com_ptr::<FUnknown>().map_or(kNoInterface, |layer| {
                ((*(*layer.as_ptr()).vtbl).queryInterface)(layer.as_ptr(), interface.cast(), object)
            })
        }
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, index: int32, info: *mut PClassInfo2) -> tresult {
        // SAFETY: the host gives room for the answer.
        unsafe { describe(index, info, self.0.create_class_info_2()) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: int32, info: *mut PClassInfoW) -> tresult {
        // SAFETY: the host gives room for the answer.
        unsafe { describe(index, info, self.0.create_class_info_unicode()) }
    }

    unsafe fn setHostContext(&self, _: *mut FUnknown) -> tresult {
        kResultOk
    }
}

// While it is not exported, the unit tests need not compile the whole plugin.
#[cfg_attr(not(test), unsafe(export_name = "GetPluginFactory"))]
#[cfg_attr(test, expect(dead_code))]
extern "system" fn factory() -> *mut IPluginFactory {
    let factory = ComWrapper::new(Factory(PluginInfo::for_plugin::<Dashpot>()));
    factory.to_com_ptr().map_or(std::ptr::null_mut(), ComPtr::into_raw)
}

fn enter() -> bool {
    nice_plug::wrapper::setup_logger::<Dashpot>();
    true
}

#[cfg(not(windows))]
#[cfg_attr(target_os = "linux", unsafe(export_name = "ModuleEntry"))]
#[cfg_attr(target_os = "macos", unsafe(export_name = "bundleEntry"))]
extern "C" fn on_load(_library: *mut c_void) -> bool {
    enter()
}

#[cfg(not(windows))]
#[cfg_attr(target_os = "linux", unsafe(export_name = "ModuleExit"))]
#[cfg_attr(target_os = "macos", unsafe(export_name = "bundleExit"))]
extern "C" fn on_unload() -> bool {
    true
}

#[cfg(windows)]
#[unsafe(export_name = "InitDll")]
extern "system" fn on_load() -> bool {
    enter()
}

#[cfg(windows)]
#[unsafe(export_name = "ExitDll")]
extern "system" fn on_unload() -> bool {
    true
}
