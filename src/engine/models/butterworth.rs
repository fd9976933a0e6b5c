//! Butterworth, with Resonance sharpening its sharpest section.

use super::description::{Description, Drawing, FilterDrawing, Group, LOW_OR_HIGH};
use super::families::classic::{Classic, DRIVE};
use super::resonance::{Measure, ResonanceLaw};
use crate::Result;
use crate::analog::{System, prototypes};
use crate::dsp::filters::section_law::unit_pole;

pub static DESCRIPTION: Description = Description {
    summary: "The flattest pass band, from Mass-Spring sections in a row.",
    group: Group::ClassicFilters,
    drawing: Drawing::Filter(FilterDrawing::Sections),
    responses: LOW_OR_HIGH,
    resonance: Some(ResonanceLaw { measure: Measure::QualityFactor, value: sharpening }),
    shape: None,
    drive: Some(DRIVE),
    start: &[],
    physics: &Classic { prototype },
};

fn sharpening(resonance: f64) -> f64 {
    20_f64.powf(resonance * resonance)
}

fn prototype(order: usize, resonance: f64, _shape: f64) -> Result<System> {
    let mut system = prototypes::butterworth(order)?;
    let nearest = system.poles.iter().map(|pole| pole.re).fold(f64::MIN, f64::max);
    // A pole on the unit circle has `1/Q = -2·Re p`.
    let sharper = unit_pole(-2.0 * nearest / sharpening(resonance));
    for pole in system.poles.iter_mut().filter(|pole| pole.re == nearest && pole.im != 0.0) {
        *pole = if pole.im > 0.0 { sharper } else { sharper.conj() };
    }
    Ok(system)
}
