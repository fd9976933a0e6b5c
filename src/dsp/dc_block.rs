//! DC Block: a first-order high-pass far under the lowest note.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::controls::ControlSignal;
use super::pair::{self, Pair};

/// It takes 0.07 dB from 40 Hz, and a step has fallen by 60 dB after 0.22 s.
const CORNER_HZ: f64 = 5.0;
pub const TIME_CONSTANT_S: f64 = 1.0 / (TAU * CORNER_HZ);

/// It subtracts a bilinear low-pass from the sound.
#[derive(Debug, Clone, Copy)]
pub struct DcBlock {
    /// `h/(1 + h)`, for the half step `h`.
    rate: f64,
    state: Pair,
}

impl DcBlock {
    pub fn new(rate_hz: f64) -> Self {
        let half_step = PI * CORNER_HZ / rate_hz;
        Self { rate: half_step / (1.0 + half_step), state: Pair::ZERO }
    }

    /// At this `s`, in rad/s.
    pub fn analog_response(s: Complex64) -> Complex64 {
        s / (s + TAU * CORNER_HZ)
    }

    pub fn response(frequency_hz: f64, rate_hz: f64) -> Complex64 {
        Self::analog_response(Complex64::I * 2.0 * rate_hz * (PI * frequency_hz / rate_hz).tan())
    }

    /// Zeroes what is under `floor`, and says whether it is now empty.
    #[inline(always)]
    pub fn flush(&mut self, floor: f64) -> bool {
        self.state = pair::flushed(self.state, floor);
        pair::is_zero(self.state)
    }

    /// `amount` runs from 0 for Off to 1 for On.
    #[inline(always)]
    pub fn run(&mut self, amount: &ControlSignal, frames: &mut [Pair]) {
        if amount.rests_at(0.0) {
            self.state = Pair::ZERO;
            return;
        }
        let mut state = self.state;
        for (sample, frame) in frames.iter_mut().enumerate() {
            let low = state + (*frame - state) * self.rate;
            // This is `2·low - state`, in a form that waits for only one product.
            state = state * (1.0 - 2.0 * self.rate) + *frame * (2.0 * self.rate);
            *frame -= low * amount.at(sample);
        }
        self.state = state;
    }
}
