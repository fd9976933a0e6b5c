//! What the plugin tells a VST3 host, which wants to hear it on its UI thread.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::sync::{Arc, Mutex};

use super::sdk::RestartFlags_::{kLatencyChanged, kParamValuesChanged};
use super::sdk::*;
use crate::engine::{Param, locked};
use crate::instance::{Gesture, Shared};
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
        let has_moved = |&param| shared.params.position(param) != shared.default_position(param);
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
