//! Keeps a matched filter's peak within 3 dB of the analog one's.
//!
//! The matched z map keeps the poles, but near Nyquist each comes close to its own mirror image. A
//! low-pass with no zeros has nothing to oppose that, and at order 8 it can peak 50 dB too high. So
//! its zeros leave the origin for `z = -1`, only as far as they must, which keeps the gain at DC.
//! A high-pass, whose gain at DC is next to nothing, is turned down.
//!
//! Frequency here is `t = tan²(ωT/2)`, in which each section's power gain is a ratio of polynomials.
//! The analog filter has the same form in `t = (ω/ω₀)²`.

use super::matched::{self, FirstOrder, SecondOrder};
use super::section_law::{SectionLaw, Taps};
use super::section_table::MAX_SECTIONS;
use crate::dsp::choices::Response;

/// 3 dB as a ratio of powers, less the 0.03 dB by which the search for a peak can fall short.
const MOST_EXCESS: f64 = 1.98;
/// With every pole under this `ωT/2`, even eight add less than 1 dB.
const HARMLESS_HALF_ANGLE: f64 = 0.25;
const NYQUIST: f64 = 1e14;

/// An RC section, if there is one, and Mass-Spring sections, in a row.
#[derive(Debug, Clone, Copy, Default)]
pub struct Sections {
    pub first: Option<FirstOrder>,
    pub seconds: [SecondOrder; MAX_SECTIONS],
    count: usize,
}

/// What it takes to hold the peak down.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Restraint {
    /// What each zero leaves at Nyquist. A zero at `z = -a` leaves `(1 - a)/(1 + a)`.
    pub treble: f64,
    pub gain: f64,
}

impl Restraint {
    pub const NONE: Self = Self { treble: 1.0, gain: 1.0 };
}

/// An analog filter: the corner of its RC section over Cutoff, if it has one, and its other sections.
#[derive(Clone, Copy)]
pub struct Prototype<'a> {
    pub response: Response,
    pub rc_ratio: Option<f64>,
    pub laws: &'a [SectionLaw],
}

impl Prototype<'_> {
    /// The matched sections that play it, with their peak held down.
    pub fn matched(&self, half_angle: f64, leak: f64) -> Sections {
        let mut sections = self.unrestrained(half_angle, leak);
        let Restraint { treble, gain } = self.restraint_of(&sections, half_angle);
        let count = sections.count;
        // With `z = (1 + hu)/(1 - hu)`, each zero's factor `1 + hu` becomes `1 + treble·hu`.
        sections.first.iter_mut().filter(|_| treble < 1.0).for_each(|it| it.resistor_tap *= treble);
        for (place, SecondOrder { taps, .. }) in sections.seconds[..count].iter_mut().enumerate() {
            let gain = if place == 0 { gain } else { 1.0 };
            taps.spring *= gain;
            taps.dashpot *= gain * treble;
            taps.mass *= gain * treble * treble;
        }
        sections
    }

    pub fn restraint(&self, half_angle: f64, leak: f64) -> Restraint {
        self.restraint_of(&self.unrestrained(half_angle, leak), half_angle)
    }

    fn unrestrained(&self, half_angle: f64, leak: f64) -> Sections {
        self.sections(
            |ratio| matched::first_order(self.response, ratio, half_angle, leak),
            |law| matched::second_order(law, half_angle, leak),
        )
    }

    fn analog(&self) -> Sections {
        let high = f64::from(self.response == Response::HighPass);
        self.sections(
            |half_step| FirstOrder { half_step, capacitor_tap: 1.0 - high, resistor_tap: high },
            |law| SecondOrder { half_step: law.ratio, damping: law.damping, taps: law.taps() },
        )
    }

    fn sections(
        &self,
        first: impl Fn(f64) -> FirstOrder,
        second: impl Fn(&SectionLaw) -> SecondOrder,
    ) -> Sections {
        let mut sections = Sections { first: self.rc_ratio.map(first), ..Sections::default() };
        for (section, law) in sections.seconds.iter_mut().zip(self.laws) {
            *section = second(law);
            sections.count += 1;
        }
        sections
    }

    fn restraint_of(&self, digital: &Sections, half_angle: f64) -> Restraint {
        // A band-pass and a notch have zeros that hold their peaks down.
        let can_peak = matches!(self.response, Response::LowPass | Response::HighPass)
            && self.laws.iter().any(|law| law.ratio * half_angle > HARMLESS_HALF_ANGLE);
        if !can_peak {
            return Restraint::NONE;
        }
        let (ceiling, peak) = (MOST_EXCESS * self.analog().peak_power(), digital.peak_power());
        if peak <= ceiling {
            return Restraint::NONE;
        }
        if self.response == Response::HighPass || self.laws.iter().any(|law| law.zero > 0.0) {
            return Restraint { gain: (ceiling / peak).sqrt(), ..Restraint::NONE };
        }
        // Each zero multiplies the power by `1 - cut·sin²(ωT/2)`, with `cut = 1 - treble²`. Solved for
        // `cut` at each frequency, the largest answer serves them all.
        let zeros = (2 * self.laws.len() + usize::from(self.rc_ratio.is_some())) as f64;
        let cut = digital
            .highest(|t| (1.0 - (ceiling / digital.power(t)).powf(zeros.recip())) * (1.0 + t) / t);
        Restraint { treble: (1.0 - cut.clamp(0.0, 1.0)).sqrt(), ..Restraint::NONE }
    }
}

impl Sections {
    fn power(&self, t: f64) -> f64 {
        let (mut above, mut below) = (1.0, 1.0);
        if let Some(FirstOrder { half_step, capacitor_tap, resistor_tap }) = self.first {
            above *= (capacitor_tap * half_step).powi(2) + resistor_tap * resistor_tap * t;
            below *= half_step * half_step + t;
        }
        for SecondOrder { half_step, damping, taps } in &self.seconds[..self.count] {
            let (Taps { spring, dashpot, mass }, square) = (taps, half_step * half_step);
            let damped = damping * damping * square * t;
            above *= (spring * square - mass * t).powi(2) + dashpot * dashpot * damped;
            below *= (square - t).powi(2) + damped;
        }
        above / below
    }

    fn peak_power(&self) -> f64 {
        self.highest(|t| self.power(t)).max(self.power(0.0))
    }

    /// The highest value of a function that peaks at Nyquist or near a resonance. A pattern search
    /// climbs from each resonance, in steps that start at its bandwidth.
    fn highest(&self, function: impl Fn(f64) -> f64) -> f64 {
        let climb = |section: &SecondOrder| {
            let mut top = section.half_step.powi(2);
            let (mut height, mut step) = (function(top), section.damping);
            for _ in 0..5 {
                for t in [top * (1.0 + step), top / (1.0 + step)] {
                    let value = function(t);
                    if value > height {
                        (top, height) = (t, value);
                    }
                }
                step *= 0.45;
            }
            height
        };
        self.seconds[..self.count].iter().map(climb).fold(function(NYQUIST), f64::max)
    }
}
