//! String: a chain of masses with its ends fixed.

use super::description::{BodyDrawing, Description, Drawing, Group, LOW_ONLY};
use super::families::body::{Body, DECAY, DRIVE};
use super::lattice::Lattice;
use crate::Result;
use crate::dsp::bank::modes::ModeShapes;
use crate::engine::settings::Param;

pub static DESCRIPTION: Description = Description {
    summary: "A chain of masses between two walls, with nearly harmonic modes.",
    group: Group::Bodies,
    drawing: Drawing::Body(BodyDrawing::String),
    responses: LOW_ONLY,
    resonance: Some(DECAY),
    shape: Some("Stiffens the string, which stretches its harmonics."),
    drive: Some(DRIVE),
    start: &[
        (Param::Cutoff, 130.813),
        (Param::Resonance, 0.62),
        (Param::Loss, 0.998),
        (Param::Masses, 96.0),
        (Param::Strike, 0.13),
        (Param::Pickup, 0.19),
        (Param::Width, 0.1),
        (Param::Continuous, 1.0),
        (Param::AutoLevel, 1.0),
    ],
    physics: &Body { lattice, continuous },
};

/// Mode k rises by √(1 + B·k²) for any number of masses. A piano's B is reached near 15 %.
fn inharmonicity(shape: f64) -> f64 {
    0.25 * shape.powi(3)
}

fn continuous(masses: usize, shape: f64) -> Result<ModeShapes> {
    let mode = |k: usize| (k as f64 * (1.0 + inharmonicity(shape) * (k * k) as f64).sqrt(), [k, 0]);
    Ok(ModeShapes::of_sines(
        Lattice::new(masses, 1).nodes(),
        &Vec::from_iter((1..=masses).map(mode)),
    ))
}

fn lattice(masses: usize, shape: f64) -> Lattice {
    let mut lattice = Lattice::new(masses, 1);
    for i in -1..masses as isize {
        lattice.join(1.0, &[((i, 0), 1.0), ((i + 1, 0), -1.0)]);
    }
    if shape > 0.0 {
        // The spring below adds the square of the chain's own stiffness, whose lowest mode is this.
        let lowest = 2.0 * (std::f64::consts::PI / (2 * masses + 2) as f64).sin();
        for (i, _) in lattice.places() {
            lattice.join(
                inharmonicity(shape) / (lowest * lowest),
                &[((i - 1, 0), 1.0), ((i, 0), -2.0), ((i + 1, 0), 1.0)],
            );
        }
    }
    lattice
}
