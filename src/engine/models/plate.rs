//! Plate: a grid of masses that resists bending, simply supported.

use super::description::{BodyDrawing, Description, Drawing, Group, LOW_ONLY};
use super::families::body::{Body, DECAY, DRIVE};
use super::lattice::{self, Lattice, STRETCH};
use crate::Result;
use crate::dsp::bank::modes::ModeShapes;
use crate::engine::settings::Param;

pub static DESCRIPTION: Description = Description {
    summary: "A sheet that bends, resting on its rim: gongs and metal.",
    group: Group::Bodies,
    drawing: Drawing::Body(BodyDrawing::Plate),
    responses: LOW_ONLY,
    resonance: Some(DECAY),
    shape: Some(STRETCH),
    drive: Some(DRIVE),
    start: &[
        (Param::Cutoff, 110.0),
        (Param::Resonance, 0.65),
        (Param::Loss, 0.998),
        (Param::Masses, 144.0),
        (Param::Strike, 0.31),
        (Param::Pickup, 0.42),
        (Param::Width, 0.3),
        (Param::Continuous, 1.0),
        (Param::AutoLevel, 1.0),
    ],
    physics: &Body { lattice, continuous },
};

fn lattice(masses: usize, shape: f64) -> Lattice {
    let mut lattice = Lattice::grid(masses);
    let [along, across] = lattice.grid_stiffness(shape);
    for (x, y) in lattice.places() {
        // Bending stores the square of the Laplacian, here in its five-point form.
        let curvature = [
            ((x, y), -2.0 * (along + across)),
            ((x - 1, y), along),
            ((x + 1, y), along),
            ((x, y - 1), across),
            ((x, y + 1), across),
        ];
        lattice.join(1.0, &curvature);
    }
    lattice
}

/// A bending wave's frequency goes as the square of its wave number.
fn continuous(masses: usize, shape: f64) -> Result<ModeShapes> {
    Ok(lattice::rectangle(masses, shape, |square| square))
}
