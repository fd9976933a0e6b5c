//! Bar: a free chain of masses that resists bending.

use super::description::{BodyDrawing, Description, Drawing, Group, LOW_ONLY};
use super::families::body::{Body, DECAY, DRIVE};
use super::lattice::Lattice;
use crate::Result;
use crate::analog::beam;
use crate::dsp::bank::modes::{Grid, ModeShapes};
use crate::engine::settings::Param;

pub static DESCRIPTION: Description = Description {
    summary: "A free bar that bends, from glockenspiel to marimba.",
    group: Group::Bodies,
    drawing: Drawing::Body(BodyDrawing::Bar),
    responses: LOW_ONLY,
    resonance: Some(DECAY),
    shape: Some("Undercuts the bar until its modes stand at 1 : 4 : 10."),
    drive: Some(DRIVE),
    start: &[
        (Param::Cutoff, 261.626),
        (Param::Resonance, 0.55),
        (Param::Loss, 0.99),
        (Param::Masses, 48.0),
        (Param::Strike, 0.35),
        (Param::Pickup, 0.39),
        (Param::Width, 0.1),
        (Param::Continuous, 1.0),
        (Param::AutoLevel, 1.0),
    ],
    physics: &Body { lattice, continuous },
};

/// A cubic arch this deep, over this part of the length, tunes the modes to 1 : 4 : 10.
const ARCH_DEPTH: f64 = 0.6339;
const ARCH_SPAN: f64 = 0.581;

/// The lowest mode stands still 22.4 % from each end. Over the whole length, that is just where the
/// default Strike and left pickup would be, and the bar would not sound its Cutoff.
const REACH: f64 = 0.7;

/// `place` runs from -1 at one end to 1 at the other.
fn thickness(place: f64, shape: f64) -> f64 {
    1.0 - shape * ARCH_DEPTH * (1.0 - (place.abs() / ARCH_SPAN).powi(3)).max(0.0)
}

fn continuous(masses: usize, shape: f64) -> Result<ModeShapes> {
    let modes = beam::free_modes(|part| thickness(2.0 * part - 1.0, shape))?;
    Ok(ModeShapes::of_nodes(
        Grid { columns: beam::POINTS, rows: 1, reach: REACH },
        &modes[..masses.min(modes.len())],
    ))
}

fn lattice(masses: usize, shape: f64) -> Lattice {
    // Two masses cannot bend.
    let masses = masses.max(3);
    let mut lattice = Lattice { reach: REACH, ..Lattice::new(masses, 1) };
    for (i, _) in lattice.places() {
        let thickness = thickness((2 * i + 1) as f64 / masses as f64 - 1.0, shape);
        lattice.network.inertias[i as usize].value = thickness;
        // A beam's mass goes as its thickness, and its stiffness as the cube.
        if i > 0 && i + 1 < masses as isize {
            lattice
                .join(thickness.powi(3), &[((i - 1, 0), 1.0), ((i, 0), -2.0), ((i + 1, 0), 1.0)]);
        }
    }
    lattice
}
