//! The design of any model that plays as a bank of modes.

use crate::Result;
use crate::analog::network::Network;
use crate::dsp::bank::Bank;
use crate::dsp::bank::discretise::PoleMap;
use crate::dsp::bank::modes::{ModeSet, custom_damping};
use crate::dsp::choices::{Method, Response};
use crate::dsp::controls::Core;
use crate::dsp::vectors::InstructionSet;
use crate::engine::models::physics::{
    Behaviour, Channels, Design, Leftover, OperatingPoint, Transfer, core_as, design_as,
};
use crate::engine::models::resonance::{Measure, ResonanceLaw};
use crate::engine::settings::{Param, Settings};
use crate::engine::voices::{Allocation, Voices};

/// How a bank behaves. A body adds what its modes are designed from.
pub const BEHAVIOUR: Behaviour = Behaviour {
    designed_from: &[Param::Voices, Param::Stereo],
    follows: &[Param::Damper, Param::Hammer, Param::Hardness],
    stores: None,
    methods: Method::ALL,
    channels: Channels::Together,
    retunes_every_step: false,
};

pub const DRIVE: &str = "Tension rises with energy, so hard hits glide down to pitch.";

/// What Resonance does to modes that bring their own damping.
pub const DAMPING: ResonanceLaw =
    ResonanceLaw { measure: Measure::DampingFactor, value: custom_damping };

pub struct ModalDesign {
    pub set: ModeSet,
    pub voices: usize,
}

impl Design for ModalDesign {
    fn core(&self, _: f64) -> Box<dyn Core> {
        let allocation = match self.is_resonator() {
            true => Allocation::for_voices(self.voices),
            false => Allocation::Filter,
        };
        let is_mono = allocation == Allocation::Mono;
        // It has room for any set that it may morph to.
        let mut bank =
            Bank::new(Network::MAX_TERMS, allocation.voices(), is_mono, InstructionSet::best());
        if self.set.shapes.is_some() {
            bank.make_room_for_ports(allocation.heard_voices());
        }
        bank.load(&self.set);
        Box::new(Voices::new(bank, allocation))
    }

    fn is_resonator(&self) -> bool {
        self.set.kind.is_resonator()
    }

    fn morphs_from(&self, earlier: &dyn Design) -> bool {
        design_as::<Self>(earlier).is_some_and(|earlier| self.set.morphs_from(&earlier.set))
    }

    fn morph(&self, core: &mut dyn Core) -> Leftover {
        Some(core_as::<Voices<Bank>>(core)?.resonator.load(&self.set)?)
    }

    fn slowest_radius(&self, at: &OperatingPoint) -> f64 {
        let (set, resonance) = (&self.set, at.settings.resonance);
        let map = PoleMap::new(&set.kind, &at.setup, at.half_angle, resonance, at.leak());
        set.longest_ringing.iter().map(|mode| map.radius(mode).min(1.0)).fold(0.0, f64::max)
    }

    fn linearised(&self, settings: &Settings, _: Response) -> Result<Transfer> {
        Ok(Transfer::Modes(match &self.set.shapes {
            Some((shapes, _)) => ModeSet::body(shapes, &settings.ports(), self.set.kind.channels),
            None => self.set.clone(),
        }))
    }
}
