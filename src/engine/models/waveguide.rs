//! Waveguide: a string or a pipe with every one of its modes.

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::Arc;

use super::description::{BodyDrawing, Description, Drawing, Group, LOW_ONLY};
use super::families::body::{DECAY, DRIVE};
use super::families::modal;
use super::lattice::Lattice;
use super::physics::{Behaviour, Design, Leftover, OperatingPoint, Physics, Transfer, core_as};
use crate::Result;
use crate::analog::recording::DECAY_NEPERS;
use crate::dsp::bank::modes::body_decay_s;
use crate::dsp::choices::{Method, Response};
use crate::dsp::controls::Core;
use crate::dsp::waveguide::Waveguide;
use crate::dsp::waveguide::law::{BLOCKED, REACH};
use crate::engine::settings::{Param, Settings};
use crate::engine::user_data::UserData;
use crate::engine::voices::{Allocation, Voices};

pub static DESCRIPTION: Description = Description {
    summary: "Waves that run to and fro: a string or a pipe, with every harmonic.",
    group: Group::Bodies,
    drawing: Drawing::Body(BodyDrawing::Waveguide),
    responses: LOW_ONLY,
    resonance: Some(DECAY),
    shape: Some("Loosens one end, from all harmonics to the odd ones."),
    drive: Some(DRIVE),
    start: &[
        (Param::Cutoff, 130.813),
        (Param::Resonance, 0.6),
        (Param::Loss, 0.998),
        (Param::Strike, 0.11),
        (Param::Pickup, 0.17),
        (Param::Width, 0.1),
        (Param::AutoLevel, 1.0),
    ],
    physics: &Lines,
};

struct Lines;

impl Physics for Lines {
    fn behaviour(&self) -> Behaviour {
        use Param::{
            Damper, Hammer, Hardness, Oversampling, Pickup, Shape, Stereo, Strike, Voices, Width,
        };
        Behaviour {
            // Oversampling sets how long the lines must be.
            designed_from: &[Shape, Voices, Stereo, Oversampling],
            follows: &[Strike, Pickup, Width, Damper, Hammer, Hardness],
            methods: &[Method::Prewarped],
            ..modal::BEHAVIOUR
        }
    }

    fn design(&self, settings: &Settings, _: &UserData) -> Result<Arc<dyn Design>> {
        Ok(Arc::new(LinesDesign(*settings)))
    }

    /// Beads that move as it does, for the drawing.
    fn lattice(&self, settings: &Settings) -> Option<Lattice> {
        const BEADS: isize = 64;
        let mut lattice = Lattice { reach: REACH, ..Lattice::new(BEADS as usize, 1) };
        (0..BEADS).for_each(|i| lattice.join(1.0, &[((i - 1, 0), 1.0), ((i, 0), -1.0)]));
        // The spring's `k = Rω/tan(π·shape/2)`, in series with one more link.
        let give =
            (FRAC_PI_2 * settings.shape).tan() * BEADS as f64 / (PI - FRAC_PI_2 * settings.shape);
        lattice.join(1.0 / (1.0 + give), &[((BEADS - 1, 0), 1.0)]);
        Some(lattice)
    }
}

struct LinesDesign(Settings);

impl Design for LinesDesign {
    fn core(&self, host_rate_hz: f64) -> Box<dyn Core> {
        let Self(settings) = self;
        let allocation = Allocation::for_voices(settings.voices);
        let rate_hz = settings.setup(host_rate_hz).internal_rate_hz();
        let lines = Waveguide::new(settings.shape, allocation.voices(), settings.copies(), rate_hz);
        Box::new(Voices::new(lines, allocation))
    }

    fn is_resonator(&self) -> bool {
        true
    }

    fn morphs_from(&self, _: &dyn Design) -> bool {
        true
    }

    fn morph(&self, core: &mut dyn Core) -> Leftover {
        core_as::<Voices<Waveguide>>(core)?.resonator.load(self.0.shape);
        None
    }

    /// Every mode's, or at a low pitch that of the input's high-pass.
    fn slowest_radius(&self, at: &OperatingPoint) -> f64 {
        let decay =
            DECAY_NEPERS / (body_decay_s(at.settings.resonance) * at.setup.internal_rate_hz());
        (-decay.min(2.0 * BLOCKED * at.half_angle)).exp()
    }

    fn linearised(&self, _: &Settings, _: Response) -> Result<Transfer> {
        Ok(Transfer::Waveguide(self.0.shape))
    }
}
