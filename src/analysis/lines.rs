//! The waveguide's picture: its exact responses, and the modes that they come to.

use std::f64::consts::{PI, TAU};

use crate::Complex64;
use crate::dsp::controls::{Setup, Tone};
use crate::dsp::resonator::Ports;
use crate::dsp::waveguide::law::{BLOCKED, Law};
use crate::dsp::waveguide::step_response;
use crate::dsp::waveguide::tuning::{Taps, Tuning};

/// Modes are listed up to here, or until the taps give out near Nyquist.
const TOP_HZ: f64 = 24_000.0;
const TOP_ANGLE: f64 = 0.95 * PI;

/// Its `s` is in radians a step.
#[derive(Debug, Clone)]
pub(super) struct Lines {
    law: Law,
    tuning: Tuning,
    taps: Taps,
    pub rate_hz: f64,
}

/// A pole, and for each pickup the `weight` in the term `weight·s/(s - pole)`.
pub(super) type Fraction = (Complex64, [Complex64; 2]);

impl Lines {
    pub fn new(shape: f64, ports: &Ports, setup: Setup, cutoff_hz: f64, tone: &Tone) -> Self {
        let rate_hz = setup.internal_rate_hz();
        let law =
            Law::new(PI * cutoff_hz / rate_hz, tone.resonance, tone.leak, shape, ports, rate_hz);
        let tuning = Tuning::new(&law);
        Self { law, tuning, taps: tuning.taps(), rate_hz }
    }

    pub fn analog_at(&self, s: Complex64) -> [Complex64; 2] {
        self.law.response(s)
    }

    /// At `z = eˢ`.
    pub fn digital_at(&self, s: Complex64) -> [Complex64; 2] {
        let (circling, heard) = self.tuning.response(&self.taps, s);
        heard.map(|heard| heard / (1.0 - circling))
    }

    pub fn step(&self, len: usize) -> Vec<f64> {
        step_response(&self.law, len)
    }

    /// The input's high-pass, and then each mode.
    fn analog_poles(&self) -> impl Iterator<Item = Complex64> {
        let top = TOP_ANGLE.min(TAU * TOP_HZ / self.rate_hz).max(1.001 * self.law.angle);
        let angles =
            self.law.modes().map(|mode| mode.exponent.im).take_while(move |&angle| angle < top);
        let modes = angles.map(|angle| Complex64::new(-self.law.decay, angle));
        [(-BLOCKED * self.law.angle).into()].into_iter().chain(modes)
    }

    pub fn analog_fractions(&self) -> Vec<Fraction> {
        self.analog_poles()
            .map(|pole| (pole, weights(pole, |s| self.analog_at(s).map(|h| h / s))))
            .collect()
    }

    /// As far as they can be found. Here the term is `weight·(1 - z⁻¹)/(1 - e^pole·z⁻¹)`.
    pub fn digital_fractions(&self) -> Vec<Fraction> {
        // Each pole lies about as far from its analog one as the last did.
        let mut shift = Complex64::ZERO;
        let poles = self.analog_poles().map_while(|analog| {
            let pole = if analog.im == 0.0 { analog } else { self.pole_near(analog + shift)? };
            shift = pole - analog;
            Some(pole)
        });
        poles
            .map(|pole| {
                (pole, weights(pole, |s| self.digital_at(s).map(|h| h / (1.0 - (-s).exp()))))
            })
            .collect()
    }

    /// Newton's method, for the place where the gain round the loop is 1.
    fn pole_near(&self, mut s: Complex64) -> Option<Complex64> {
        let circling = |s| self.tuning.response(&self.taps, s).0;
        let nudge = 1e-4 * self.law.angle;
        for _ in 0..12 {
            let gain = circling(s);
            if (gain - 1.0).norm() < 1e-10 {
                return (s.im > 0.0 && s.im < PI).then_some(s);
            }
            s -= gain.ln() * nudge / (circling(s + nudge) / gain).ln();
        }
        None
    }
}

/// The residues at a pole, doubled if it has a conjugate.
fn weights(pole: Complex64, function: impl Fn(Complex64) -> [Complex64; 2]) -> [Complex64; 2] {
    let (step, copies) = (1e-6 * pole.norm(), if pole.im == 0.0 { 1.0 } else { 2.0 });
    let [above, below] = [step, -step].map(|step| function(pole + step));
    [0, 1].map(|side| 0.5 * copies * step * (above[side] - below[side]))
}
