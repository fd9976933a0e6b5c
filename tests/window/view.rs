//! In VST3, in a host that echoes no edit.

use std::cell::{Cell, RefCell};
use std::io::Write;

use dashpot::engine::{Param, Settings};
use nice_plug::wrapper::vst3::vst3::ComRef;

use crate::alone::threads;
use crate::host::{Event, LIVE, OFFLINE, with};
use crate::parent::{MainLoop, Parent, wait_until};
use crate::twin::rig::Rig;
use crate::vst3::Linux::*;
use crate::vst3::{
    Class, ComPtr, ComWrapper, Heard, IEditControllerTrait, IPlugFrame, IPlugFrameTrait, IPlugView,
    IPlugViewTrait, ViewRect, ViewType, Vst3, kPlatformTypeX11EmbedWindowID, kResultOk, ok,
    pointer, tresult,
};

#[derive(Default)]
struct Frame {
    /// The size that the host knows.
    size: Cell<[i32; 2]>,
    timers: RefCell<Vec<ComPtr<ITimerHandler>>>,
    listeners: RefCell<Vec<(ComPtr<IEventHandler>, FileDescriptor)>>,
}

impl Class for Frame {
    type Interfaces = (IPlugFrame, IRunLoop);
}

impl IPlugFrameTrait for Frame {
    unsafe fn resizeView(&self, view: *mut IPlugView, rect: *mut ViewRect) -> tresult {
        // SAFETY: both are the plugin's, and last for this call.
        unsafe {
            self.size.set([(*rect).right, (*rect).bottom]);
            ComRef::from_raw(view).unwrap().onSize(rect)
        }
    }
}

impl IRunLoopTrait for Frame {
    unsafe fn registerEventHandler(&self, it: *mut IEventHandler, file: FileDescriptor) -> tresult {
        // SAFETY: it is the plugin's, and we take a reference of our own.
        let listener = unsafe { ComRef::from_raw(it) }.unwrap().to_com_ptr();
        self.listeners.borrow_mut().push((listener, file));
        kResultOk
    }
    unsafe fn unregisterEventHandler(&self, it: *mut IEventHandler) -> tresult {
        self.listeners.borrow_mut().retain(|listener| listener.0.as_ptr() != it);
        kResultOk
    }
    unsafe fn registerTimer(&self, it: *mut ITimerHandler, _: TimerInterval) -> tresult {
        // SAFETY: it is the plugin's, and we take a reference of our own.
        self.timers.borrow_mut().push(unsafe { ComRef::from_raw(it) }.unwrap().to_com_ptr());
        kResultOk
    }
    unsafe fn unregisterTimer(&self, it: *mut ITimerHandler) -> tresult {
        self.timers.borrow_mut().retain(|timer| timer.as_ptr() != it);
        kResultOk
    }
}

/// An open editor, which closes as it is dropped.
struct View {
    view: ComPtr<IPlugView>,
    frame: ComWrapper<Frame>,
}

impl View {
    fn open(host: &Vst3, parent: &Parent) -> Self {
        let frame = ComWrapper::new(Frame::default());
        let mut rect = ViewRect { left: 0, top: 0, right: 0, bottom: 0 };
        // SAFETY: these are the calls of VST3's own sequence, and the frame and parent outlive the view.
        unsafe {
            let view = ComPtr::from_raw(host.controller.createView(ViewType::kEditor)).unwrap();
            ok(view.setFrame(pointer(&frame)));
            ok(view.getSize(&mut rect));
            frame.size.set([rect.right, rect.bottom]);
            ok(view.attached(parent.id as usize as *mut _, kPlatformTypeX11EmbedWindowID));
            Self { view, frame }
        }
    }
}

impl MainLoop for View {
    fn turn(&mut self) {
        let (timers, listeners) = (self.frame.timers.clone(), self.frame.listeners.clone());
        // SAFETY: we hold a reference to each.
        unsafe {
            timers.take().iter().for_each(|timer| timer.onTimer());
            listeners.take().iter().for_each(|(listener, file)| listener.onFDIsSet(*file));
        }
    }
}

impl Drop for View {
    fn drop(&mut self) {
        // SAFETY: it is attached.
        unsafe {
            ok(self.view.removed());
            ok(self.view.setFrame(std::ptr::null_mut()));
        }
    }
}

fn click_track() -> [Vec<f32>; 2] {
    [(); 2].map(|()| (0..9600).map(|n| f32::from(n == 4800)).collect())
}

#[test]
fn every_edit_plays_and_is_saved_and_the_host_hears_of_it_on_its_own_thread() {
    if !crate::has_a_screen(&[]) {
        return;
    }
    let (parent, mut twin) = (Parent::new([1140, 720]), Rig::open());
    let mut host = Vst3::playing(&Settings::default(), OFFLINE);
    assert_eq!(host.latency(), 0);
    let mut view = View::open(&host, &parent);
    parent.click(&mut view, &mut twin, &["Notch", "Model", "Plate", "Method", "Backward", "4x"]);

    let picked = twin.shared.params.settings();
    assert_eq!(
        picked,
        with(picked, "response=notch, model=Plate, method=backward, oversampling=4")
    );
    let heard = host.listener.take();
    for param in [Param::Response, Param::Model, Param::Method, Param::Oversampling] {
        let (id, position) = (host.id(param), param.position_of(picked.get(param)) as f32);
        let gesture = [Heard::Begin(id), Heard::Edit(id, position.into()), Heard::End(id)];
        assert!(heard.windows(3).any(|three| three == gesture), "{param:?} in {heard:?}");
    }
    assert!(heard.contains(&Heard::Dirty) && heard.contains(&Heard::NewLatency), "{heard:?}");

    let mut reopened = Vst3::new();
    assert!(reopened.load(&host.save()));
    reopened.activate(OFFLINE);
    assert_eq!((host.settings(), reopened.settings()), (picked, picked));
    assert!(host.render(&click_track(), &[]) == reopened.render(&click_track(), &[]));
}

#[test]
fn a_new_network_marks_the_project_as_changed_and_looking_does_not() {
    if !crate::has_a_screen(&[]) {
        return;
    }
    let (parent, mut twin) = (Parent::new([1140, 720]), Rig::open());
    twin.automate("model=Custom");
    let host = Vst3::playing(&twin.shared.params.settings(), LIVE);
    let mut view = View::open(&host, &parent);
    parent.click(&mut view, &mut twin, &["Model view", "Examples"]);
    assert_eq!(host.listener.take(), []);
    parent.click(&mut view, &mut twin, &["Tone Stack"]);
    assert!(host.listener.take().contains(&Heard::Dirty));
}

#[test]
fn the_host_knows_the_size_of_the_window_on_a_fine_screen() {
    let mut resources = tempfile::NamedTempFile::new().unwrap();
    writeln!(resources, "Xft.dpi: 144").unwrap();
    if !crate::has_a_screen(&[("XENVIRONMENT", resources.path().to_str().unwrap())]) {
        return;
    }
    let (parent, host) = (Parent::new([1140, 720]), Vst3::new());
    let mut view = View::open(&host, &parent);
    assert_eq!(parent.child_size(), [1710, 1080]);
    wait_until(&mut view, "the host knows", |view| view.frame.size.get() == [1710, 1080]);
}

#[test]
fn many_openings_under_automation_leak_nothing_and_latency_is_still_announced() {
    if !crate::has_a_screen(&[]) {
        return;
    }
    let (parent, mut host) = (Parent::new([640, 400]), Vst3::playing(&Settings::default(), LIVE));
    let mut open_and_close = || {
        let sweep = |n| (n, Event::Set(Param::Cutoff, 99.0 + n as f64));
        let sweep: Vec<_> = (0..9600).step_by(16).map(sweep).collect();
        host.render(&click_track(), &sweep);
        let mut view = View::open(&host, &parent);
        host.render(&click_track(), &sweep);
        view.turn();
    };
    let in_use = || [std::fs::read_dir("/proc/self/fd").unwrap().count(), threads().len()];
    // The graphics driver keeps what it opens the first time.
    open_and_close();
    let [files, tasks] = in_use();
    (0..50).for_each(|_| open_and_close());
    // The clipboard's thread ends by itself, a moment after its window.
    let is_back = |_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        in_use()[0] <= files && in_use()[1] <= tasks
    };
    assert!((0..500).any(is_back), "{:?} from {files} files and {tasks} threads", in_use());
    let other = Vst3::playing(&Settings::default(), LIVE);
    assert_eq!(other.latency(), 0);
    other.set(Param::Oversampling, 2.0);
    assert_eq!(other.listener.take(), [Heard::NewLatency]);
}

#[test]
fn a_size_that_comes_before_the_window_is_kept_for_it() {
    if !crate::has_a_screen(&[]) {
        return;
    }
    let (parent, host) = (Parent::new([1140, 720]), Vst3::new());
    // SAFETY: the view is the plugin's, and the size is a local.
    unsafe {
        let view = ComPtr::from_raw(host.controller.createView(ViewType::kEditor)).unwrap();
        ok(view.onSize(&mut ViewRect { left: 0, top: 0, right: 1010, bottom: 650 }));
    }
    let view = View::open(&host, &parent);
    assert_eq!((view.frame.size.get(), parent.child_size()), ([1010, 650], [1010, 650]));
}
