//! Finds the hits in a sound, to start the ADSR. It is an onset detector in the time domain: a fast
//! envelope is compared with a slow one.

use super::adsr::Adsr;
use crate::dsp::pair::{self, Pair};

/// The peak falls with this time constant. Any faster, and each cycle of a low bass note would be a hit.
const PEAK_S: f64 = 0.08;
/// The slow envelope follows the peak with this one.
const SLOW_S: f64 = 0.015;
/// A peak 3 dB over the slow envelope is a hit. The next must wait until they are within 1 dB.
const RISE: f64 = 1.41;
const SETTLED: f64 = 1.12;
/// It must also wait this long, since the body of a kick can come 45 ms after its click.
const SHORTEST_GAP_S: f64 = 0.06;
/// A hit ends 6 dB under the threshold, so that a sound at the threshold does not chatter.
const HYSTERESIS: f64 = 0.5;

#[derive(Debug, Clone, Copy)]
pub struct Hits {
    /// The least peak that is a hit, as an amplitude.
    pub threshold: f64,
    peak_kept: f64,
    slow_rate: f64,
    peak: f64,
    slow: f64,
    /// The last hit has yet to end, and has yet to settle.
    is_sounding: bool,
    is_rising: bool,
    gap_samples: u32,
    /// The samples until another hit may come.
    wait: u32,
}

impl Hits {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            threshold: 1.0,
            peak_kept: (-1.0 / (PEAK_S * rate_hz)).exp(),
            slow_rate: -(-1.0 / (SLOW_S * rate_hz)).exp_m1(),
            peak: 0.0,
            slow: 0.0,
            is_sounding: false,
            is_rising: false,
            gap_samples: (SHORTEST_GAP_S * rate_hz) as u32,
            wait: 0,
        }
    }

    pub fn clear(&mut self) {
        *self = Self { peak: 0.0, slow: 0.0, is_sounding: false, is_rising: false, ..*self };
    }

    /// Keeps a long silence out of the denormals.
    pub fn flush(&mut self) {
        if self.peak.max(self.slow) < 1e-12 {
            self.clear();
        }
    }

    /// Hears one frame, and starts or releases the envelope.
    #[inline(always)]
    pub fn play(&mut self, frame: Pair, adsr: &mut Adsr) {
        self.peak = pair::louder(frame).max(self.peak * self.peak_kept);
        self.slow += self.slow_rate * (self.peak - self.slow);
        self.wait = self.wait.saturating_sub(1);
        self.is_rising &= self.wait > 0 || self.peak > SETTLED * self.slow;
        let is_sudden = !self.is_rising && self.peak > RISE * self.slow;
        if self.peak > self.threshold && (is_sudden || !self.is_sounding) {
            self.is_sounding = true;
            self.is_rising = true;
            self.wait = self.gap_samples;
            adsr.trigger();
        } else if self.peak < HYSTERESIS * self.threshold {
            self.is_sounding = false;
            adsr.release_after_attack();
        }
    }
}
