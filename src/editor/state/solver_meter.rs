//! How hard the engine works, and how often a circuit's solver gives up.

use std::sync::atomic::Ordering::Relaxed;

use crate::engine::PerKind;
use crate::instance::Shared;

/// The load is the mean over this much sound.
const SPAN_S: f64 = 0.5;
/// With no sound for this long, the host has stopped calling.
const STOPPED_S: f32 = 1.5;

#[derive(Default)]
pub struct SolverMeter {
    /// The share of one core, while the host plays.
    pub load: Option<f64>,
    /// Since the circuit was changed, or the count was cleared.
    pub failed_steps: u64,
    revisions: PerKind<u64>,
    age_s: f32,
}

impl SolverMeter {
    pub fn follow(&mut self, shared: &Shared, elapsed_s: f32) {
        let monitor = &shared.monitor;
        if std::mem::replace(&mut self.revisions, shared.data.revisions()) != self.revisions {
            self.failed_steps = 0;
        }
        self.failed_steps += monitor.failed_steps.swap(0, Relaxed);
        self.age_s += elapsed_s;
        if monitor.busy_s[1].load(Relaxed) >= SPAN_S {
            let [busy_s, sound_s] = monitor.busy_s.each_ref().map(|it| it.swap(0.0, Relaxed));
            (self.load, self.age_s) = (Some(busy_s / sound_s), 0.0);
        } else if self.age_s > STOPPED_S {
            self.load = None;
        }
    }
}
