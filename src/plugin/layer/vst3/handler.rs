//! What the plugin tells a VST3 host, which wants to hear it on its UI thread.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::sdk::RestartFlags_::{kLatencyChanged, kParamValuesChanged};
use super::sdk::*;
use crate::engine::{Param, locked};
use crate::instance::{Gesture, Params, Shared};
use crate::plugin::layer::Ids;

const NEVER_READ: u32 = u32::MAX;

pub struct Handler {
    pub ids: Ids,
    /// While the host's timer collects the edits, the editor's own thread leaves them.
    pub has_timer: AtomicBool,
    shared: Arc<Shared>,
    host: Mutex<Option<ComPtr<IComponentHandler>>>,
    /// What the host last read or was told of.
    known_latency_samples: AtomicU32,
    /// Ardour shows each parameter's default until it is told to look.
    hides_default_preset: AtomicBool,
}

impl Handler {
    pub fn new(shared: Arc<Shared>, ids: Ids) -> Arc<Self> {
        let has_moved = |&param| shared.params.position(param) != Params::default_position(param);
        let handler = Arc::new(Self {
            ids,
            has_timer: false.into(),
            hides_default_preset: Param::ALL.iter().any(has_moved).into(),
            shared,
            host: Mutex::default(),
            known_latency_samples: NEVER_READ.into(),
        });
        let weak = Arc::downgrade(&handler);
        // On Windows and macOS the editor runs on the UI thread, and needs no timer.
        handler.shared.on_edits(move || {
            if let Some(handler) = weak.upgrade().filter(|it| !it.has_timer.load(SeqCst)) {
                handler.tell_edits();
            }
        });
        handler
    }

    pub fn connect(&self, host: Option<ComPtr<IComponentHandler>>) {
        *locked(&self.host) = host;
    }

    /// A copy, since the host may call back into the plugin.
    fn host(&self) -> Option<ComPtr<IComponentHandler>> {
        locked(&self.host).clone()
    }

    fn restart(&self, flags: RestartFlags) {
        if let Some(host) = self.host() {
            // SAFETY: we hold a reference to the host's handler.
            unsafe { host.restartComponent(flags) };
        }
    }

    /// That of the settings, which the next block follows.
    fn latency_samples(&self) -> u32 {
        self.shared.params.settings().latency_samples() as u32
    }

    pub fn read_latency_samples(&self) -> u32 {
        let samples = self.latency_samples();
        self.known_latency_samples.store(samples, SeqCst);
        samples
    }

    pub fn tell_latency(&self) {
        let samples = self.latency_samples();
        let is_new = |known| (known != samples && known != NEVER_READ).then_some(samples);
        if self.known_latency_samples.fetch_update(SeqCst, SeqCst, is_new).is_ok() {
            self.restart(kLatencyChanged);
        }
    }

    pub fn tell_values(&self) {
        self.hides_default_preset.store(false, SeqCst);
        self.restart(kParamValuesChanged);
        self.tell_latency();
    }

    pub fn tell_default_preset(&self) {
        if self.hides_default_preset.load(SeqCst) {
            self.tell_values();
        }
    }

    pub fn tell_edits(&self) {
        let host = self.host();
        self.shared.params.take_gestures(|gesture| {
            let Some(host) = &host else { return };
            // SAFETY: we hold a reference to the host's handler.
            unsafe {
                match gesture {
                    Gesture::Begin(param) => host.beginEdit(self.ids.of(param)),
                    Gesture::Move(param, to) => host.performEdit(self.ids.of(param), to.into()),
                    Gesture::End(param) => host.endEdit(self.ids.of(param)),
                }
            };
        });
        if self.shared.take_unsaved()
            && let Some(host) = host.and_then(|host| host.cast::<IComponentHandler2>())
        {
            // SAFETY: as above.
            unsafe { host.setDirty(1) };
        }
        self.tell_latency();
    }
}

/// Announces a latency that the UI thread has not. A host should give each value to the controller
/// too, which announces it at once. If it does not, and the editor is closed, VST3 gives a plugin no
/// way onto that thread, and a call from another is better than a wrong latency.
pub struct Latecomer {
    thread: Option<JoinHandle<()>>,
    is_over: Arc<AtomicBool>,
}

impl Latecomer {
    /// The time that the UI thread gets to do it first.
    const GRACE: Duration = Duration::from_millis(250);

    pub fn new(handler: &Arc<Handler>) -> Self {
        let (handler, is_over) = (handler.clone(), Arc::new(AtomicBool::new(false)));
        let must_end = is_over.clone();
        let serve = move || {
            while !must_end.load(SeqCst) {
                thread::park();
                if !must_end.load(SeqCst) {
                    thread::park_timeout(Self::GRACE);
                }
                if !must_end.load(SeqCst) {
                    handler.tell_latency();
                }
            }
        };
        let thread = thread::Builder::new().name("dashpot-latency".into()).spawn(serve).ok();
        Self { thread, is_over }
    }

    /// The audio thread may call it.
    pub fn wake(&self) {
        self.thread.iter().for_each(|thread| thread.thread().unpark());
    }
}

impl Drop for Latecomer {
    fn drop(&mut self) {
        self.is_over.store(true, SeqCst);
        self.wake();
        let is_other = |thread: &JoinHandle<()>| thread.thread().id() != thread::current().id();
        self.thread.take().filter(is_other).map(JoinHandle::join);
    }
}
