//! Parameter changes as the host must hear them: begin, values, end.

use std::sync::Arc;

use crate::engine::{Param, Settings};
use crate::instance::Shared;

/// Hosts keep positions in single precision.
const SAME_POSITION: f64 = 2e-6;

/// Whether a host could tell these values apart.
pub fn differ(param: Param, a: f64, b: f64) -> bool {
    (param.position_of(a) - param.position_of(b)).abs() > SAME_POSITION
}

/// A gesture stays open for as long as it is renewed, so none can be left without its end.
pub struct Gestures {
    shared: Arc<Shared>,
    /// Where the controls stand, without the host's modulation.
    pub knobs: Settings,
    /// The same with it, and with the latency that plays.
    pub sounding: Settings,
    pub now_s: f64,
    /// Each open gesture, and when it lapses.
    open: Vec<(Param, f64)>,
}

impl Gestures {
    pub fn new(shared: Arc<Shared>) -> Self {
        let (knobs, sounding) = (shared.params.knobs(), shared.sounding());
        Self { shared, knobs, sounding, now_s: 0.0, open: Vec::new() }
    }

    pub fn begin_frame(&mut self, now_s: f64) {
        (self.now_s, self.knobs, self.sounding) =
            (now_s, self.shared.params.knobs(), self.shared.sounding());
    }

    /// Choosing what stands in for a newer release's choice is a change too.
    pub fn would_change(&self, param: Param, value: f64) -> bool {
        differ(param, value, self.knobs.get(param)) || self.shared.params.stands_in(param)
    }

    /// Sets a value, and keeps its gesture open through this frame and `linger_s` more.
    pub fn send(&mut self, param: Param, value: f64, linger_s: f64) {
        match self.open.iter_mut().find(|open| open.0 == param) {
            Some(open) => open.1 = self.now_s + linger_s,
            None => {
                self.open.push((param, self.now_s + linger_s));
                self.shared.params.hold(param, true);
            }
        }
        if !value.is_nan() && self.would_change(param, value) {
            self.shared.edit(param, value);
            self.knobs.set(param, value);
            self.sounding.set(param, self.shared.params.value(param));
        }
    }

    /// Ends the gestures that lapsed before `time_s`.
    pub fn end_lapsed(&mut self, time_s: f64) {
        for (param, _) in self.open.extract_if(.., |open| open.1 < time_s) {
            self.shared.params.hold(param, false);
        }
    }

    pub fn is_idle(&self) -> bool {
        self.open.is_empty()
    }
}
