//! What a model says about itself.

use super::physics::{Behaviour, Channels, Physics};
use super::resonance::ResonanceLaw;
use crate::dsp::choices::{Method, Response};
use crate::engine::settings::Param;

/// No field has a default, so that none can be forgotten.
pub struct Description {
    /// What it is, in one line.
    pub summary: &'static str,
    pub group: Group,
    pub drawing: Drawing,
    /// Low-pass must be one, because it stands in for those that are not.
    pub responses: &'static [Response],
    /// `None` where Resonance does nothing.
    pub resonance: Option<ResonanceLaw>,
    /// What Shape does, if anything.
    pub shape: Option<&'static str>,
    /// What Drive does, if anything.
    pub drive: Option<&'static str>,
    /// Where its [starting sound](crate::engine::Settings::starting) differs from the defaults.
    pub start: &'static [(Param, f64)],
    pub physics: &'static dyn Physics,
}

/// The headings of the model menu, in their order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Group {
    PhysicalFilters,
    ClassicFilters,
    Bodies,
    YourOwn,
}

impl Group {
    pub fn name(self) -> &'static str {
        match self {
            Self::PhysicalFilters => "Physical filters",
            Self::ClassicFilters => "Classic filters",
            Self::Bodies => "Bodies",
            Self::YourOwn => "Your own",
        }
    }
}

/// What the editor's Model view shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Drawing {
    Filter(FilterDrawing),
    /// The masses of [`Physics::lattice`], moving in their lowest modes.
    Body(BodyDrawing),
    /// The user's network.
    Network,
    /// The user's netlist, as a schematic.
    Schematic,
    /// The user's recording, with its fit.
    Spectrum,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FilterDrawing {
    Rc,
    MassSpring,
    Ladder,
    Gyro,
    /// A tube whose shape follows Vowel.
    Mouth,
    /// A Mass-Spring for each pair of poles, and an RC for a real one.
    Sections,
    /// A row of boxes with these names, for a filter that has no picture of its own.
    #[allow(dead_code, reason = "a new filter can use it with no change to the editor")]
    Blocks(&'static [&'static str]),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BodyDrawing {
    /// A row of beads between two walls.
    String,
    /// A row as a free beam, as thick as its masses.
    Bar,
    /// A grid as a net.
    Membrane,
    /// A grid as a solid sheet.
    Plate,
    /// A row as one line, with a spring at its end.
    Waveguide,
}

pub const LOW_ONLY: &[Response] = &[Response::LowPass];
pub const LOW_OR_HIGH: &[Response] = &[Response::LowPass, Response::HighPass];
pub const UNMATCHED: &[Method] = &[Method::Prewarped, Method::Bilinear, Method::Backward];

impl Description {
    pub fn behaviour(&self) -> Behaviour {
        self.physics.behaviour()
    }

    pub fn is_complex(&self) -> bool {
        self.behaviour().channels == Channels::Complex
    }

    /// Whether one Cutoff serves both channels.
    pub fn has_one_cutoff(&self) -> bool {
        self.behaviour().channels != Channels::Separate
    }

    pub fn has_method(&self, method: Method) -> bool {
        self.behaviour().methods.contains(&method)
    }

    /// The parameters whose change calls for a new design.
    pub fn designed_from(&self) -> impl Iterator<Item = Param> + use<> {
        let has_shape = self.shape.is_some();
        let listed = self.behaviour().designed_from.iter().copied();
        listed.filter(move |&param| param != Param::Shape || has_shape)
    }

    /// Whether its design or its core reads a parameter that only some do.
    pub fn reads(&self, param: Param) -> bool {
        self.designed_from().any(|it| it == param) || self.behaviour().follows.contains(&param)
    }

    /// Whether it has only one design. That is made ahead, so a switch to it never waits.
    pub fn has_fixed_design(&self) -> bool {
        self.designed_from().next().is_none() && self.behaviour().stores.is_none()
    }
}
