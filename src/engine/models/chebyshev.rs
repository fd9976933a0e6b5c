//! Chebyshev type I, with Resonance setting its ripple.

use super::description::{Description, Drawing, FilterDrawing, Group, LOW_OR_HIGH};
use super::families::classic::{Classic, DRIVE};
use super::resonance::{Measure, ResonanceLaw};
use crate::analog::prototypes;

pub static DESCRIPTION: Description = Description {
    summary: "A steeper edge, paid for with ripple in the pass band.",
    group: Group::ClassicFilters,
    drawing: Drawing::Filter(FilterDrawing::Sections),
    responses: LOW_OR_HIGH,
    resonance: Some(RIPPLE),
    shape: None,
    drive: Some(DRIVE),
    start: &[],
    physics: &Classic {
        prototype: |order, resonance, _| prototypes::chebyshev(order, ripple_db(resonance)),
    },
};

pub fn ripple_db(resonance: f64) -> f64 {
    0.1 * 60_f64.powf(resonance)
}

pub const RIPPLE: ResonanceLaw = ResonanceLaw { measure: Measure::RippleDb, value: ripple_db };
