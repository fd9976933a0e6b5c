//! The matched z map, played on the same elements as the others.
//!
//! Any stable digital section is the bilinear image of some mass, spring and dashpot, heard as a
//! mix of their three forces. So Matched only chooses a step, a damping and that mix, and it stays
//! as safe to automate as the rest.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::section_law::{SectionLaw, Taps, unit_pole};
use crate::discrete::substitution::lossy;
use crate::dsp::choices::Response;

/// An RC section that plays a matched pole.
#[derive(Debug, Clone, Copy, Default)]
pub struct FirstOrder {
    pub half_step: f64,
    pub capacitor_tap: f64,
    pub resistor_tap: f64,
}

/// A Mass-Spring section that plays a matched pair.
#[derive(Debug, Clone, Copy, Default)]
pub struct SecondOrder {
    pub half_step: f64,
    pub damping: f64,
    pub taps: Taps<f64>,
}

/// Where a low-pass's zero lands, in radians a sample. Above Nyquist it folds back, but never
/// under Cutoff: the gain is matched at DC, so a zero near DC would raise it without limit.
pub fn folded_zero_angle(zero_angle: f64, cutoff_angle: f64) -> f64 {
    if zero_angle <= PI {
        zero_angle
    } else {
        (zero_angle - TAU * (zero_angle / TAU).round()).abs().max(cutoff_angle)
    }
}

/// The bilinear pole `(1 - h)/(1 + h)` is `e^(-2x)` for `h = tanh x`. A low-pass has its zero at the
/// origin, which is `1 + h·u`. A high-pass keeps its level at Cutoff.
pub fn first_order(response: Response, ratio: f64, half_angle: f64, leak: f64) -> FirstOrder {
    let pole = lossy((-ratio).into(), leak * half_angle).re;
    let half_step = (-half_angle * pole).tanh();
    if response != Response::HighPass {
        return FirstOrder { half_step, capacitor_tap: 1.0, resistor_tap: half_step };
    }
    let analog = 1.0 / pole.hypot(1.0);
    let digital = 1.0 / (half_step / half_angle.tan()).hypot(1.0);
    FirstOrder { half_step, capacitor_tap: 0.0, resistor_tap: analog / digital }
}

/// With `z = (1 + hu)/(1 - hu)`, a quadratic `Q(z)` becomes `Q(1) + 2h·spread·u + h²·Q(-1)·u²` over
/// `(1 - hu)²`, where `spread` is its first weight less its last. Choosing `h² = Q(1)/Q(-1)` for the
/// denominator makes that `1 + damping·u + u²`, and the numerator's three terms are then the taps.
pub fn second_order(law: &SectionLaw, half_angle: f64, leak: f64) -> SecondOrder {
    let pole = lossy(law.ratio * unit_pole(law.damping), leak * half_angle);
    let z = (2.0 * half_angle * pole).exp();
    let (at_dc, at_nyquist) = ((1.0 - z).norm_sqr(), (1.0 + z).norm_sqr());
    let half = (at_dc / at_nyquist).sqrt();
    let spread = 1.0 - z.norm_sqr();
    let damping = 2.0 * spread / (at_nyquist * half);

    let taps_for = |its_dc: f64, its_spread: f64, its_nyquist: f64| Taps {
        spring: its_dc / at_dc,
        dashpot: its_spread / spread,
        mass: its_nyquist / at_nyquist,
    };
    let notch = |angle: f64| {
        let sine_squared = (0.5 * angle).sin().powi(2);
        taps_for(4.0 * sine_squared, 0.0, 4.0 * (1.0 - sine_squared))
    };
    let angle = 2.0 * half_angle;
    let Taps { spring, dashpot, mass } = match law.response {
        Response::BandPass => taps_for(0.0, 1.0, 2.0),
        Response::HighPass => notch(angle * law.ratio * law.zero.sqrt()),
        _ if law.zero == 0.0 => taps_for(1.0, 1.0, 1.0),
        _ => notch(folded_zero_angle(angle * law.ratio / law.zero.sqrt(), angle)),
    };

    // The gain is matched at Cutoff where there is none at DC.
    let analog_numerator = match law.response {
        Response::BandPass => Some(law.damping * law.ratio),
        Response::HighPass => Some(1.0 - law.zero * law.ratio * law.ratio),
        _ => None,
    };
    let gain = analog_numerator.map_or(1.0 / spring, |numerator| {
        let i = Complex64::I;
        let analog = numerator * numerator / ((i - pole) * (i - pole.conj())).norm_sqr();
        let u = half_angle.tan() / half;
        let digital = Complex64::new(spring - mass * u * u, dashpot * damping * u).norm_sqr()
            / Complex64::new(1.0 - u * u, damping * u).norm_sqr();
        (analog / digital).sqrt()
    });
    let taps = Taps { spring: gain * spring, dashpot: gain * dashpot, mass: gain * mass };
    SecondOrder { half_step: half, damping, taps }
}
