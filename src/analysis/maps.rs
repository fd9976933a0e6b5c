//! A transfer function under each Method.

use std::f64::consts::{PI, TAU};

use crate::analog::System;
use crate::discrete::substitution::lossy;
use crate::discrete::{Filter, Map};
use crate::dsp::choices::{Method, Response};
use crate::dsp::controls::{Setup, loss_factor};
use crate::dsp::filters::matched;
use crate::dsp::filters::matched_peak::{Prototype, Restraint};
use crate::dsp::filters::section_law::SectionLaw;
use crate::{Complex64, Result};

/// A filter's law under a Method, with the integrators' `leak`. A model that lacks the Method can
/// still be shown under it, and then nothing `is_played`.
pub(super) fn digitise(
    analog: &System,
    is_played: bool,
    setup: &Setup,
    cutoff_hz: f64,
    leak: f64,
) -> Result<Filter> {
    match setup.method {
        Method::Matched => {
            let mut filter = digitise_matched(analog, setup, cutoff_hz, leak)?;
            if is_played && analog.is_real() {
                restrain(&mut filter, restraint(analog, setup, cutoff_hz, leak));
            }
            Ok(filter)
        }
        _ => substitution(setup, cutoff_hz, leak).digitise(analog, setup.internal_rate_hz()),
    }
}

/// The bilinear map that stands for every Method but Matched.
pub(super) fn substitution(setup: &Setup, cutoff_hz: f64, leak: f64) -> Map {
    let rate_hz = setup.internal_rate_hz();
    let constant = match setup.method {
        Method::Prewarped => Map::prewarped_constant(cutoff_hz, rate_hz),
        _ => Map::plain_constant(rate_hz),
    };
    Map::Bilinear { constant, loss_g: loss_factor(leak) }
}

/// Loss moves the poles first. The gain is then matched at Cutoff where the response has none at
/// DC, and otherwise at DC, with any zeros folded as the filter that plays folds them.
fn digitise_matched(analog: &System, setup: &Setup, cutoff_hz: f64, leak: f64) -> Result<Filter> {
    let rate_hz = setup.internal_rate_hz();
    let mut moved = analog.clone();
    for pole in &mut moved.poles {
        *pole = lossy(*pole, 0.5 * leak / rate_hz);
    }
    if matches!(setup.response, Response::BandPass | Response::HighPass) {
        return Map::Matched { gain_at_hz: cutoff_hz }.digitise(&moved, rate_hz);
    }
    for zero in &mut moved.zeros {
        let angle = matched::folded_zero_angle(zero.im.abs() / rate_hz, TAU * cutoff_hz / rate_hz);
        zero.im = (angle * rate_hz).copysign(zero.im);
    }
    moved.gain *= analog.at(Complex64::ZERO) / moved.at(Complex64::ZERO);
    if analog.is_real() {
        moved.gain.im = 0.0;
    }
    Map::Matched { gain_at_hz: 0.0 }.digitise(&moved, rate_hz)
}

/// What holds down the peak of the sections that play this law.
fn restraint(analog: &System, setup: &Setup, cutoff_hz: f64, leak: f64) -> Restraint {
    let (response, cutoff) = (setup.response, TAU * cutoff_hz);
    let mut zeros = analog.zeros.iter().filter(|zero| zero.im > 0.0);
    let law = |pole: &Complex64| {
        let squared = zeros.next().map(|zero| pole.norm_sqr() / zero.norm_sqr());
        SectionLaw {
            response,
            ratio: pole.norm() / cutoff,
            damping: -2.0 * pole.re / pole.norm(),
            zero: squared
                .map_or(0.0, |it| if response == Response::HighPass { 1.0 / it } else { it }),
        }
    };
    let laws = Vec::from_iter(analog.poles.iter().filter(|pole| pole.im > 0.0).map(law));
    let rc_ratio = analog.poles.iter().find(|pole| pole.im == 0.0).map(|pole| -pole.re / cutoff);
    let half_angle = PI * cutoff_hz / setup.internal_rate_hz();
    Prototype { response, rc_ratio, laws: &laws }.restraint(half_angle, leak)
}

fn restrain(filter: &mut Filter, Restraint { treble, gain }: Restraint) {
    filter.gain *= gain;
    let moved = (1.0 - treble) / (1.0 + treble);
    for zero in filter.zeros.iter_mut().filter(|zero| **zero == Complex64::ZERO) {
        *zero -= moved;
        filter.gain /= 1.0 + moved;
    }
}
