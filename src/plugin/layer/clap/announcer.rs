//! When a CLAP host is told of a new tail, latency or count of voices, and from which thread.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};

use super::host::Host;
use crate::plugin::link::Link;

/// What one thread has said so far.
#[derive(Default)]
struct Said {
    has_asked_for_restart: AtomicBool,
    polyphony: AtomicU32,
}

impl Said {
    /// It is true once for each wait.
    fn must_ask(&self, awaits_restart: bool) -> bool {
        !self.has_asked_for_restart.swap(awaits_restart, Relaxed) && awaits_restart
    }

    fn is_new(&self, polyphony: u32) -> bool {
        self.polyphony.swap(polyphony, Relaxed) != polyphony
    }
}

/// CLAP lets any thread ask for a restart. But a host may hear only the main thread, or may never
/// call that, so each of the two asks once.
#[derive(Default)]
pub struct Announcer {
    tail_samples: AtomicU32,
    on_audio_thread: Said,
    on_main_thread: Said,
}

impl Announcer {
    /// The host reads all of it afresh after an activation.
    pub fn activated(&self, link: &Link) {
        self.tail_samples.store(link.tail_samples(), Relaxed);
        for said in [&self.on_audio_thread, &self.on_main_thread] {
            said.has_asked_for_restart.store(false, Relaxed);
            said.polyphony.store(link.polyphony(), Relaxed);
        }
    }

    /// After a block or a flush. While the plugin is inactive, nothing here can have changed.
    pub fn on_audio_thread(&self, host: &Host, link: &Link) {
        if self.tail_samples.swap(link.tail_samples(), Relaxed) != link.tail_samples() {
            host.tail_changed();
        }
        let must_ask = self.on_audio_thread.must_ask(link.awaits_restart());
        if must_ask {
            host.request_restart();
        }
        if self.on_audio_thread.is_new(link.polyphony()) || must_ask {
            host.request_callback();
        }
    }

    /// The host may restart the plugin from within this call.
    pub fn on_main_thread(&self, host: &Host, link: &Link) {
        if link.shared.take_unsaved() {
            host.mark_dirty();
        }
        if self.on_main_thread.is_new(link.polyphony()) {
            host.voices_changed();
        }
        if self.on_main_thread.must_ask(link.shared.awaits_restart()) {
            host.request_restart();
        }
    }
}
