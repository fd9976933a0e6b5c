//! The objects that the VST3 host hands to the plugin.

use std::cell::RefCell;
use std::ffi::c_void;
use std::io::{Cursor, Read, Seek, SeekFrom, Write};
use std::sync::Mutex;
use std::thread::{self, ThreadId};

use super::*;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Heard {
    Begin(ParamID),
    Edit(ParamID, ParamValue),
    End(ParamID),
    NewValues,
    NewLatency,
    Dirty,
}

/// It keeps what the plugin says, and from which thread.
#[derive(Default)]
pub struct Listener(Mutex<Vec<(Heard, ThreadId)>>);

impl Listener {
    fn hear(&self, heard: Heard) -> tresult {
        self.0.lock().unwrap().push((heard, thread::current().id()));
        kResultOk
    }

    pub fn has_heard(&self, wanted: Heard) -> bool {
        self.0.lock().unwrap().iter().any(|&(heard, _)| heard == wanted)
    }

    /// All since the last time, which must have come on this thread.
    #[track_caller]
    pub fn take(&self) -> Vec<Heard> {
        let all = std::mem::take(&mut *self.0.lock().unwrap());
        let stray = all.iter().find(|(_, thread)| *thread != thread::current().id());
        assert_eq!(stray, None, "it came off the UI thread");
        all.into_iter().map(|(heard, _)| heard).collect()
    }
}

impl Class for Listener {
    type Interfaces = (IComponentHandler, IComponentHandler2);
}

impl IComponentHandlerTrait for Listener {
    unsafe fn beginEdit(&self, id: ParamID) -> tresult {
        self.hear(Heard::Begin(id))
    }
    unsafe fn performEdit(&self, id: ParamID, position: ParamValue) -> tresult {
        self.hear(Heard::Edit(id, position))
    }
    unsafe fn endEdit(&self, id: ParamID) -> tresult {
        self.hear(Heard::End(id))
    }
    unsafe fn restartComponent(&self, flags: int32) -> tresult {
        match flags {
            RestartFlags_::kParamValuesChanged => self.hear(Heard::NewValues),
            RestartFlags_::kLatencyChanged => self.hear(Heard::NewLatency),
            _ => kNotImplemented,
        }
    }
}

impl IComponentHandler2Trait for Listener {
    unsafe fn setDirty(&self, is_dirty: TBool) -> tresult {
        if is_dirty == 0 { kResultOk } else { self.hear(Heard::Dirty) }
    }
    unsafe fn requestOpenEditor(&self, _: FIDString) -> tresult {
        kNotImplemented
    }
    unsafe fn startGroupEdit(&self) -> tresult {
        kNotImplemented
    }
    unsafe fn finishGroupEdit(&self) -> tresult {
        kNotImplemented
    }
}

#[derive(Default)]
pub struct Stream(RefCell<Cursor<Vec<u8>>>);

impl Stream {
    pub fn of(bytes: &[u8]) -> Self {
        Self(Cursor::new(bytes.to_vec()).into())
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.0.borrow().get_ref().clone()
    }
}

impl Class for Stream {
    type Interfaces = (IBStream,);
}

/// # Safety
/// `place` is null or has room.
unsafe fn report<T>(place: *mut T, value: T) -> tresult {
    // SAFETY: the caller vouches for it.
    unsafe { place.as_mut() }.into_iter().zip([value]).for_each(|(place, value)| *place = value);
    kResultOk
}

impl IBStreamTrait for Stream {
    unsafe fn read(&self, start: *mut c_void, len: int32, count: *mut int32) -> tresult {
        // SAFETY: the plugin gives room for both.
        unsafe {
            let bytes = std::slice::from_raw_parts_mut(start.cast(), len as usize);
            report(count, self.0.borrow_mut().read(bytes).unwrap() as int32)
        }
    }
    unsafe fn write(&self, start: *mut c_void, len: int32, count: *mut int32) -> tresult {
        // SAFETY: the plugin gives so many bytes, and room for the count.
        unsafe {
            let bytes = std::slice::from_raw_parts(start.cast(), len as usize);
            report(count, self.0.borrow_mut().write(bytes).unwrap() as int32)
        }
    }
    unsafe fn seek(&self, by: int64, from: int32, place: *mut int64) -> tresult {
        let ways = [SeekFrom::Start(by as u64), SeekFrom::Current(by), SeekFrom::End(by)];
        // SAFETY: the plugin gives room, or null.
        unsafe { report(place, self.0.borrow_mut().seek(ways[from as usize]).unwrap() as int64) }
    }
    unsafe fn tell(&self, place: *mut int64) -> tresult {
        // SAFETY: the plugin gives room.
        unsafe { report(place, self.0.borrow().position() as int64) }
    }
}

/// One parameter's samples and positions in a block.
pub struct Queue(pub ParamID, pub Vec<(int32, ParamValue)>);

impl Class for Queue {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Queue {
    unsafe fn getParameterId(&self) -> ParamID {
        self.0
    }
    unsafe fn getPointCount(&self) -> int32 {
        self.1.len() as int32
    }
    unsafe fn getPoint(&self, at: int32, sample: *mut int32, position: *mut ParamValue) -> tresult {
        // SAFETY: the plugin gives room for both.
        unsafe { (*sample, *position) = self.1[at as usize] };
        kResultOk
    }
    unsafe fn addPoint(&self, _: int32, _: ParamValue, _: *mut int32) -> tresult {
        kNotImplemented
    }
}

pub struct Lists {
    pub queues: Vec<ComWrapper<Queue>>,
    pub notes: Vec<Event>,
}

impl Class for Lists {
    type Interfaces = (IParameterChanges, IEventList);
}

impl IParameterChangesTrait for Lists {
    unsafe fn getParameterCount(&self) -> int32 {
        self.queues.len() as int32
    }
    unsafe fn getParameterData(&self, at: int32) -> *mut IParamValueQueue {
        pointer(&self.queues[at as usize])
    }
    unsafe fn addParameterData(&self, _: *const ParamID, _: *mut int32) -> *mut IParamValueQueue {
        std::ptr::null_mut()
    }
}

impl IEventListTrait for Lists {
    unsafe fn getEventCount(&self) -> int32 {
        self.notes.len() as int32
    }
    unsafe fn getEvent(&self, at: int32, event: *mut Event) -> tresult {
        // SAFETY: the plugin gives room.
        unsafe { event.write(self.notes[at as usize]) };
        kResultOk
    }
    unsafe fn addEvent(&self, _: *mut Event) -> tresult {
        kNotImplemented
    }
}

/// A Linux host's run loop, with timers only.
#[cfg_attr(not(target_os = "linux"), allow(dead_code, reason = "only Linux has one"))]
#[derive(Default)]
pub struct RunLoop(pub RefCell<Vec<ComPtr<Linux::ITimerHandler>>>);

impl Class for RunLoop {
    type Interfaces = (Linux::IRunLoop,);
}

impl Linux::IRunLoopTrait for RunLoop {
    unsafe fn registerEventHandler(
        &self,
        _: *mut Linux::IEventHandler,
        _: Linux::FileDescriptor,
    ) -> tresult {
        kNotImplemented
    }
    unsafe fn unregisterEventHandler(&self, _: *mut Linux::IEventHandler) -> tresult {
        kNotImplemented
    }
    unsafe fn registerTimer(
        &self,
        it: *mut Linux::ITimerHandler,
        _: Linux::TimerInterval,
    ) -> tresult {
        // SAFETY: it is the plugin's, and we take a reference of our own.
        self.0.borrow_mut().push(unsafe { ComRef::from_raw(it) }.unwrap().to_com_ptr());
        kResultOk
    }
    unsafe fn unregisterTimer(&self, it: *mut Linux::ITimerHandler) -> tresult {
        self.0.borrow_mut().retain(|timer| timer.as_ptr() != it);
        kResultOk
    }
}
