//! The editor's window in a VST3 host. All of it runs on the host's UI thread.

use std::cell::{Cell, RefCell};
use std::error::Error;
use std::ffi::{CStr, c_void};
use std::num::NonZeroIsize;
use std::ptr::{NonNull, null_mut};
use std::rc::{Rc, Weak};
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;

use nice_plug::editor::dpi::{NativeSize, Size};
use nice_plug::editor::{
    Editor, EditorHandle, HostCallbacks, HostMainThreadCaller, HostMethods, ParentWindowHandle,
    SpawnedEditor,
};

use super::answer;
use super::handler::Handler;
use super::sdk::*;
use super::timer::Timer;
use crate::editor::Launcher;

/// How often a Linux host collects edits and resizes from the window's own thread.
const TIMER_MS: u64 = 15;

type Window = SpawnedEditor<<Launcher as Editor>::Handle>;

pub struct View(Rc<Pane>);

/// The host may call back from within any call to it, so each cell is copied out before use.
struct Pane {
    editor: Arc<Launcher>,
    handler: Arc<Handler>,
    /// The view that owns this, without a reference of its own.
    view: Cell<*mut IPlugView>,
    frame: RefCell<Option<ComPtr<IPlugFrame>>>,
    window: RefCell<Option<Rc<Window>>>,
    timer: Cell<Option<Timer>>,
    host_scale: Cell<Option<f64>>,
}

/// How the window reaches the view, without keeping it alive.
struct Callback(Weak<Pane>);

/// The timer looks in often enough.
struct NoCall;

impl Class for View {
    type Interfaces = (IPlugView, IPlugViewContentScaleSupport);
}

impl View {
    pub fn create(editor: Arc<Launcher>, handler: Arc<Handler>) -> *mut IPlugView {
        if !Launcher::is_supported() {
            return null_mut();
        }
        let pane = Rc::new(Pane {
            editor,
            handler,
            view: Cell::new(null_mut()),
            frame: RefCell::default(),
            window: RefCell::default(),
            timer: Cell::default(),
            host_scale: Cell::default(),
        });
        let view = ComWrapper::new(Self(pane.clone())).to_com_ptr();
        pane.view.set(view.map_or(null_mut(), ComPtr::into_raw));
        pane.view.get()
    }
}

impl Drop for View {
    fn drop(&mut self) {
        self.0.close();
    }
}

impl Pane {
    fn window(&self) -> Option<Rc<Window>> {
        self.window.borrow().clone()
    }

    fn open(self: &Rc<Self>, parent: ParentWindowHandle) -> Result<(), Box<dyn Error>> {
        let expected = self.editor.size();
        self.start_timer();
        let host = HostMethods {
            callbacks: Box::new(Callback(Rc::downgrade(self))),
            main_thread_caller: Box::new(NoCall),
        };
        let window = self.editor.open(parent, self.host_scale.get(), host)?;
        window.handle.show(&window.window)?;
        self.window.replace(Some(Rc::new(window)));
        // Only a window knows the screen's scale.
        if self.editor.size() != expected {
            self.ask_for(self.editor.size());
        }
        Ok(())
    }

    fn start_timer(self: &Rc<Self>) {
        let (run_loop, pane) =
            (self.frame.borrow().as_ref().and_then(ComPtr::cast), Rc::downgrade(self));
        let collect = move || {
            if let Some(pane) = pane.upgrade() {
                pane.handler.tell_edits();
                pane.window().inspect(|open| open.handle.host_main_thread_callback(&open.window));
            }
        };
        let started = run_loop.and_then(|run_loop| Timer::start(run_loop, TIMER_MS, collect));
        self.handler.has_timer.store(started.is_some(), SeqCst);
        self.timer.set(started);
    }

    fn close(&self) {
        // The editor ends its gestures as it goes.
        if self.window.take().is_some() {
            self.handler.tell_edits();
        }
        if self.timer.take().is_some() {
            self.handler.has_timer.store(false, SeqCst);
        }
    }

    fn ask_for(&self, size: NativeSize<u32>) -> bool {
        let frame = self.frame.borrow().clone();
        // SAFETY: we hold a reference to the frame, and the view outlives its window.
        frame.is_some_and(|frame| unsafe {
            frame.resizeView(self.view.get(), &mut rect_of(size)) == kResultOk
        })
    }
}

fn rect_of(size: NativeSize<u32>) -> ViewRect {
    ViewRect { left: 0, top: 0, right: size.width as int32, bottom: size.height as int32 }
}

fn size_of(rect: &ViewRect) -> Option<NativeSize<u32>> {
    let side = |from, to: int32| u32::try_from(to.checked_sub(from)?).ok().filter(|&side| side > 0);
    Some(NativeSize { width: side(rect.left, rect.right)?, height: side(rect.top, rect.bottom)? })
}

impl IPlugViewTrait for View {
    unsafe fn isPlatformTypeSupported(&self, kind: FIDString) -> tresult {
        let native = match std::env::consts::OS {
            "windows" => kPlatformTypeHWND,
            "macos" => kPlatformTypeNSView,
            _ => kPlatformTypeX11EmbedWindowID,
        };
        // SAFETY: both are C strings.
        answer(!kind.is_null() && unsafe { CStr::from_ptr(kind) == CStr::from_ptr(native) })
    }

    unsafe fn attached(&self, parent: *mut c_void, kind: FIDString) -> tresult {
        let parent = match std::env::consts::OS {
            "windows" => NonZeroIsize::new(parent as isize).map(ParentWindowHandle::Win32Hwnd),
            "macos" => NonNull::new(parent).map(ParentWindowHandle::AppKitNsView),
            _ => (!parent.is_null()).then_some(ParentWindowHandle::XlibWindow(parent as _)),
        };
        // SAFETY: the argument is the host's.
        let is_native = unsafe { self.isPlatformTypeSupported(kind) } == kResultOk;
        let Some(parent) = parent.filter(|_| is_native && self.0.window().is_none()) else {
            return kResultFalse;
        };
        let opened = self.0.open(parent).inspect_err(|error| {
            nice_plug::nice_error!("the editor cannot open: {error}");
            self.0.close();
        });
        answer(opened.is_ok())
    }

    unsafe fn removed(&self) -> tresult {
        self.0.close();
        kResultOk
    }

    unsafe fn setFrame(&self, frame: *mut IPlugFrame) -> tresult {
        // SAFETY: it is null or the host's, and we take a reference of our own.
        self.0.frame.replace(unsafe { ComRef::from_raw(frame) }.map(|frame| frame.to_com_ptr()));
        kResultOk
    }

    unsafe fn getSize(&self, rect: *mut ViewRect) -> tresult {
        // SAFETY: the host gives room for the answer.
        answer(unsafe { rect.as_mut() }.map(|rect| *rect = rect_of(self.0.editor.size())).is_some())
    }

    unsafe fn onSize(&self, rect: *mut ViewRect) -> tresult {
        // SAFETY: it is null or the host's.
        let Some(size) = unsafe { rect.as_ref() }.and_then(size_of) else { return kResultFalse };
        match self.0.window() {
            Some(open) => return answer(open.handle.set_size(size, &open.window).is_ok()),
            None => self.0.editor.keep_size(size),
        }
        kResultOk
    }

    unsafe fn canResize(&self) -> tresult {
        answer(self.0.editor.resize_hint().can_resize)
    }

    unsafe fn checkSizeConstraint(&self, rect: *mut ViewRect) -> tresult {
        // SAFETY: it is null or the host's.
        let adjusted = unsafe { rect.as_mut() }.zip(self.0.window()).and_then(|(rect, open)| {
            let size = rect_of(open.handle.adjust_size(size_of(rect)?, &open.window)?);
            (rect.right, rect.bottom) = (rect.left + size.right, rect.top + size.bottom);
            Some(())
        });
        answer(adjusted.is_some())
    }

    // The window gets its input from the system.
    unsafe fn onWheel(&self, _: f32) -> tresult {
        kResultFalse
    }

    unsafe fn onKeyDown(&self, _: char16, _: int16, _: int16) -> tresult {
        kResultFalse
    }

    unsafe fn onKeyUp(&self, _: char16, _: int16, _: int16) -> tresult {
        kResultFalse
    }

    unsafe fn onFocus(&self, _: TBool) -> tresult {
        kResultOk
    }
}

impl IPlugViewContentScaleSupportTrait for View {
    /// It counts where the system names no scale of its own.
    unsafe fn setContentScaleFactor(&self, scale: f32) -> tresult {
        if !(scale.is_finite() && scale > 0.0) {
            return kInvalidArgument;
        }
        self.0.host_scale.set(Some(scale.into()));
        answer(self.0.window().is_none_or(|open| {
            open.handle.set_fallback_scale_factor(scale.into(), &open.window).is_ok()
        }))
    }
}

impl HostCallbacks for Callback {
    fn request_resize(&mut self, size: Size, scale: f64) -> Result<(), Box<dyn Error>> {
        let size = NativeSize::from_size(size, scale);
        let is_granted = self.0.upgrade().is_some_and(|pane| pane.ask_for(size));
        if is_granted { Ok(()) } else { Err("the host refused the size".into()) }
    }

    // VST3 has no way to say it.
    fn destroyed(&mut self) {}
}

impl HostMainThreadCaller for NoCall {
    fn call_main_thread(&mut self) {}
}
