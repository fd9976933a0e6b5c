//! Ladder: a mix of four RC stages, over `(1+u)⁴ + k`.

use super::resonance::{Measure, ResonanceLaw};
use std::f64::consts::FRAC_1_SQRT_2;

use super::description::{Description, Drawing, FilterDrawing, Group, UNMATCHED};
use super::families::closed_form::ClosedForm;
use super::physics::Channels;
use crate::Complex64;
use crate::analog::System;
use crate::dsp::choices::Response;
use crate::dsp::filters::Player;
use crate::dsp::filters::ladder::{Ladder, feedback};

pub static DESCRIPTION: Description = Description {
    summary: "Four buffered RC stages in a feedback loop, as in a synthesiser.",
    group: Group::PhysicalFilters,
    drawing: Drawing::Filter(FilterDrawing::Ladder),
    responses: Response::ALL,
    resonance: Some(ResonanceLaw {
        measure: Measure::Feedback,
        value: |resonance| feedback(resonance, 0.0),
    }),
    shape: None,
    drive: Some("The stages saturate, and at full Resonance the ladder sings."),
    start: &[],
    physics: &ClosedForm {
        law,
        slowest_pole: |resonance, drive| corner(feedback(resonance, drive)) - 1.0,
        core: || Box::new(Player::<Ladder>::default()),
        methods: UNMATCHED,
        channels: Channels::Separate,
    },
};

/// The poles solve `(1+u)⁴ = -k`, so they are the corners of a square about -1. This is the upper
/// right one, from there.
fn corner(feedback: f64) -> Complex64 {
    Complex64::new(1.0, 1.0) * FRAC_1_SQRT_2 * feedback.sqrt().sqrt()
}

fn law(response: Response, resonance: f64) -> System {
    let feedback = feedback(resonance, 0.0);
    let (zero, one, i) = (Complex64::ZERO, Complex64::ONE, Complex64::I);
    let (zeros, gain) = match response {
        Response::LowPass => (Vec::new(), 1.0 + 0.5 * feedback),
        Response::BandPass => (vec![zero; 2], 4.0),
        Response::HighPass => (vec![zero; 4], 1.0),
        Response::Notch => (vec![i, -i, -one, -one], 1.0),
    };
    let corner = corner(feedback);
    let poles = [corner, corner.conj(), -corner.conj(), -corner].map(|corner| corner - 1.0);
    System { zeros, poles: poles.to_vec(), gain: gain.into() }
}
