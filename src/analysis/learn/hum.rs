//! Mains hum, which is in a recording but is no part of what was struck.

use std::f64::consts::TAU;

use super::ring::Ring;
use crate::analog::recording::DECAY_NEPERS;

const MAINS_HZ: [f64; 2] = [50.0, 60.0];
/// How far the mains, or a recorder's clock, may be off.
const TOLERANCE: f64 = 0.005;
/// Hum falls by under 2 dB over the recording, and more slowly than all but the longest modes.
const STEADY_NEPERS: f64 = 0.23;
const STEADY_DECAY_S: f64 = 30.0;

/// Whether this many radians a sample is a harmonic of the mains.
pub fn is_on_mains(angle: f64, rate_hz: f64) -> bool {
    MAINS_HZ.iter().any(|mains_hz| {
        let harmonic = angle * rate_hz / (TAU * mains_hz);
        (harmonic - harmonic.round()).abs() < TOLERANCE * harmonic
    })
}

/// Whether a ring that was fitted to `len` samples is hum.
pub fn is_hum(ring: &Ring, len: usize, rate_hz: f64) -> bool {
    let slowest = (STEADY_NEPERS / len as f64).min(DECAY_NEPERS / (STEADY_DECAY_S * rate_hz));
    -ring.exponent.re < slowest && is_on_mains(ring.exponent.im, rate_hz)
}
