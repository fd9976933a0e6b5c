//! Undoes what placing a user's poles at `e^(pT)` does to the band beneath them.
//!
//! With `x = sT/2`, the triangle hold's `sinh²x/x² ≈ 1 + x²/3` makes the modes droop, and leaves the
//! direct path flat. A high-pass is the small difference of the two, so its whole slope would be
//! decibels off. This filter supplies `-x²/3`, as `-S²/(3 + 1.8S + 0.5S²)` in the bilinear `S`. That
//! denominator keeps the lifted modes within 1.5 dB of their true height up to 0.42 of the rate.

use num_complex::Complex64;

use crate::dsp::pair::{self, Pair};

const DENOMINATOR: [f64; 3] = [3.0, 1.8, 0.5];
/// The same filter as `GAIN·(1 - z⁻¹)²/(1 + FEEDBACK[0]·z⁻¹ + FEEDBACK[1]·z⁻²)`.
const GAIN: f64 = -1.0 / (DENOMINATOR[0] + DENOMINATOR[1] + DENOMINATOR[2]);
const FEEDBACK: [f64; 2] = [
    -GAIN * 2.0 * (DENOMINATOR[0] - DENOMINATOR[2]),
    -GAIN * (DENOMINATOR[0] - DENOMINATOR[1] + DENOMINATOR[2]),
];

/// How much of the modes' sum, and of the input, goes into the filter.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Correction {
    pub modes: f64,
    pub input: Pair,
}

impl Correction {
    pub const NONE: Self = Self { modes: 0.0, input: Pair::ZERO };
}

/// The filter's transfer function.
pub fn response(z: Complex64) -> Complex64 {
    GAIN * (z - 1.0) * (z - 1.0) / (z * (z + FEEDBACK[0]) + FEEDBACK[1])
}

/// Its upper pole `p`, and its residue there in units of `(z - 1)/(z - p)`.
pub fn pole_and_residue() -> (Complex64, Complex64) {
    let real = -0.5 * FEEDBACK[0];
    let pole = Complex64::new(real, (FEEDBACK[1] - real * real).sqrt());
    (pole, GAIN * (pole - 1.0) / (pole - pole.conj()))
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Corrector {
    state: [Pair; 2],
}

impl Corrector {
    #[inline(always)]
    pub fn step(&mut self, input: Pair) -> Pair {
        let input = input * GAIN;
        let output = input + self.state[0];
        self.state =
            [self.state[1] - input * 2.0 - output * FEEDBACK[0], input - output * FEEDBACK[1]];
        output
    }

    /// Zeroes state under `floor`, and says whether none is left.
    pub fn flush(&mut self, floor: f64) -> bool {
        self.state = self.state.map(|state| pair::flushed(state, floor));
        self.is_empty()
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.state.into_iter().all(pair::is_zero)
    }

    pub fn scale(&mut self, gain: f64) {
        self.state = self.state.map(|state| state * gain);
    }

    pub fn join(&mut self, other: &Self) {
        self.state = [0, 1].map(|i| self.state[i] + other.state[i]);
    }
}
