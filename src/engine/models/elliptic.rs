//! Elliptic, with Resonance setting its ripple and Shape its stop band.

use super::chebyshev::{RIPPLE, ripple_db};
use super::description::{Description, Drawing, FilterDrawing, Group, LOW_OR_HIGH};
use super::families::classic::{Classic, DRIVE};
use crate::analog::prototypes;

pub static DESCRIPTION: Description = Description {
    summary: "The steepest edge of all, with ripple in both bands.",
    group: Group::ClassicFilters,
    drawing: Drawing::Filter(FilterDrawing::Sections),
    responses: LOW_OR_HIGH,
    resonance: Some(RIPPLE),
    shape: Some("Deepens the stop band from 40 to 120 dB."),
    drive: Some(DRIVE),
    start: &[],
    physics: &Classic {
        prototype: |order, resonance, shape| {
            prototypes::elliptic(order, ripple_db(resonance), 40.0 + 80.0 * shape)
        },
    },
};
