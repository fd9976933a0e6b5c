//! What a VST3 host finds in the library.

use std::ffi::c_void;
use std::sync::Mutex;

use nice_plug::wrapper::vst3::PluginInfo;

use super::sdk::Linux::IRunLoop;
use super::sdk::*;
use super::{Layer, library_name};
use crate::engine::locked;
use crate::formats::preset::Role;
use crate::plugin::Dashpot;
use crate::plugin::formats::vst3_class_id;

/// Windows keeps the first half of a class id in another order of bytes.
static INSTRUMENT_CLASS: [u8; 16] = {
    let id = u128::from_be_bytes(vst3_class_id(Role::Instrument));
    bytemuck::must_cast(uid((id >> 96) as u32, (id >> 64) as u32, (id >> 32) as u32, id as u32))
};

struct Factory {
    role: Role,
    info: PluginInfo,
    run_loop: Mutex<Option<ComPtr<IRunLoop>>>,
}

impl Factory {
    fn new(role: Role) -> Self {
        let effect = PluginInfo::for_plugin::<Dashpot>();
        let info = match role {
            Role::Effect => effect,
            Role::Instrument => PluginInfo {
                cid: &INSTRUMENT_CLASS,
                name: role.name(),
                subcategories: "Instrument|Synth".into(),
                ..effect
            },
        };
        Self { role, info, run_loop: Mutex::default() }
    }
}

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
        unsafe { describe(0, info, self.info.create_factory_info()) }
    }

    unsafe fn countClasses(&self) -> int32 {
        1
    }

    unsafe fn getClassInfo(&self, index: int32, info: *mut PClassInfo) -> tresult {
        // SAFETY: the host gives room for the answer.
        unsafe { describe(index, info, self.info.create_class_info()) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        interface: FIDString,
        object: *mut *mut c_void,
    ) -> tresult {
        // SAFETY: both ids are 16 bytes long, and the host gives room for a pointer.
        unsafe {
            let is_ours = class.cast::<[u8; 16]>().as_ref() == Some(self.info.cid);
            if !is_ours || interface.is_null() || object.is_null() {
                return kInvalidArgument;
            }
            let layer = Layer::new(self.role, locked(&self.run_loop).clone());
            ComWrapper::new(layer).to_com_ptr::<FUnknown>().map_or(kNoInterface, |layer| {
                ((*(*layer.as_ptr()).vtbl).queryInterface)(layer.as_ptr(), interface.cast(), object)
            })
        }
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, index: int32, info: *mut PClassInfo2) -> tresult {
        // SAFETY: the host gives room for the answer.
        unsafe { describe(index, info, self.info.create_class_info_2()) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: int32, info: *mut PClassInfoW) -> tresult {
        // SAFETY: the host gives room for the answer.
        unsafe { describe(index, info, self.info.create_class_info_unicode()) }
    }

    unsafe fn setHostContext(&self, context: *mut FUnknown) -> tresult {
        // SAFETY: it is null or the host's, and we take a reference of our own.
        *locked(&self.run_loop) = unsafe { ComRef::from_raw(context) }.and_then(|it| it.cast());
        kResultOk
    }
}

// While it is not exported, the unit tests need not compile the whole plugin.
#[cfg_attr(not(test), unsafe(export_name = "GetPluginFactory"))]
#[cfg_attr(test, expect(dead_code))]
extern "system" fn factory() -> *mut IPluginFactory {
    let factory = ComWrapper::new(Factory::new(library_name::role()));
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
