//! A sampled linear system, held as zeros, poles and gain.

use std::f64::consts::TAU;

use crate::Complex64;
use crate::analog::{Stability, polynomial};

/// `H(z) = gain·Π(z − zero)/Π(z − pole)`.
#[derive(Debug, Clone, PartialEq)]
pub struct Filter {
    /// The finite zeros.
    pub zeros: Vec<Complex64>,
    /// The finite poles.
    pub poles: Vec<Complex64>,
    /// The ratio of the leading coefficients.
    pub gain: Complex64,
    /// Samples per second.
    pub rate_hz: f64,
}

impl Filter {
    /// `H(z)`. It is not finite at a pole.
    pub fn at(&self, z: Complex64) -> Complex64 {
        polynomial::ratio(self.gain, &self.zeros, &self.poles, |root| z - root)
    }

    /// `H(e^(2πi·f·T))`. Frequencies may be negative.
    pub fn response(&self, frequency_hz: f64) -> Complex64 {
        self.at(Complex64::cis(TAU * frequency_hz / self.rate_hz))
    }

    /// Whether a real input gives a real output.
    pub fn is_real(&self) -> bool {
        polynomial::is_real(self.gain, &self.zeros, &self.poles)
    }

    /// Where the poles lie against the unit circle. A zero does not excuse a pole.
    pub fn stability(&self) -> Stability {
        Stability::of(&self.poles, |pole| pole.norm() - 1.0)
    }

    /// Whether every pole lies strictly inside the unit circle.
    pub fn is_stable(&self) -> bool {
        self.stability() == Stability::Stable
    }

    /// How many future samples `H(z)` needs, as a forward or centred derivative does. Weights,
    /// sections and time responses come this many samples late, so that they can be run.
    pub fn lookahead(&self) -> usize {
        self.zeros.len().saturating_sub(self.poles.len())
    }

    /// The first `len` samples of the response to a unit sample.
    pub fn impulse(&self, len: usize) -> Vec<Complex64> {
        let mut signal = vec![Complex64::ZERO; len];
        if let Some(first) = signal.get_mut(self.poles.len().saturating_sub(self.zeros.len())) {
            *first = self.gain;
        }
        for i in 0..self.zeros.len().max(self.poles.len()) {
            let root = |roots: &[Complex64]| roots.get(i).copied().unwrap_or_default();
            let (zero, pole) = (root(&self.zeros), root(&self.poles));
            let (mut input, mut output) = (Complex64::ZERO, Complex64::ZERO);
            for sample in &mut signal {
                output = *sample - zero * input + pole * output;
                input = std::mem::replace(sample, output);
            }
        }
        if self.is_real() {
            signal.iter_mut().for_each(|sample| sample.im = 0.0);
        }
        signal
    }

    /// The first `len` samples of the response to a unit step.
    pub fn step(&self, len: usize) -> Vec<Complex64> {
        let mut signal = self.impulse(len);
        for n in 1..len {
            signal[n] = signal[n] + signal[n - 1];
        }
        signal
    }
}
