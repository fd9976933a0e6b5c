//! Membrane: a grid of masses under tension, with its rim fixed.

use super::description::{BodyDrawing, Description, Drawing, Group, LOW_ONLY};
use super::families::body::{Body, DECAY, DRIVE};
use super::lattice::{self, Lattice, STRETCH};
use crate::Result;
use crate::dsp::bank::modes::ModeShapes;
use crate::engine::settings::Param;

pub static DESCRIPTION: Description = Description {
    summary: "A drumhead: a grid of masses under tension, with its rim fixed.",
    group: Group::Bodies,
    drawing: Drawing::Body(BodyDrawing::Membrane),
    responses: LOW_ONLY,
    resonance: Some(DECAY),
    shape: Some(STRETCH),
    drive: Some(DRIVE),
    start: &[
        (Param::Cutoff, 98.0),
        (Param::Resonance, 0.48),
        (Param::Loss, 0.9),
        (Param::Masses, 100.0),
        (Param::Strike, 0.38),
        (Param::Pickup, 0.3),
        (Param::Width, 0.2),
        (Param::Continuous, 1.0),
        (Param::AutoLevel, 1.0),
    ],
    physics: &Body { lattice, continuous },
};

fn lattice(masses: usize, shape: f64) -> Lattice {
    let mut lattice = Lattice::grid(masses);
    let [along, across] = lattice.grid_stiffness(shape);
    for (x, y) in lattice.places() {
        lattice.join(along, &[((x, y), 1.0), ((x + 1, y), -1.0)]);
        lattice.join(across, &[((x, y), 1.0), ((x, y + 1), -1.0)]);
        if x == 0 {
            lattice.join(along, &[((x, y), 1.0)]);
        }
        if y == 0 {
            lattice.join(across, &[((x, y), 1.0)]);
        }
    }
    lattice
}

/// A wave on it is as fast at any length.
fn continuous(masses: usize, shape: f64) -> Result<ModeShapes> {
    Ok(lattice::rectangle(masses, shape, f64::sqrt))
}
