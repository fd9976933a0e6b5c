//! Mouth: the lowest formants of a vocal tract, each with the zeros that stand for those left out.

use std::sync::Arc;

use super::description::{Description, Drawing, FilterDrawing, Group, LOW_ONLY, UNMATCHED};
use super::families::classic::DRIVE;
use super::physics::{Behaviour, Channels, Design, OperatingPoint, Physics, Transfer};
use super::resonance::{Measure, ResonanceLaw};
use crate::analog::System;
use crate::dsp::choices::Response;
use crate::dsp::controls::Core;
use crate::dsp::filters::Player;
use crate::dsp::filters::mouth::Mouth;
use crate::dsp::filters::section_law::unit_pole;
use crate::dsp::filters::vocal_tract::{FORMANTS, Vowels, narrowing, width, zero};
use crate::engine::settings::{Param, Settings};
use crate::engine::user_data::UserData;
use crate::{Complex64, Result};

pub static DESCRIPTION: Description = Description {
    summary: "A throat and a mouth, which make your track say a vowel.",
    group: Group::PhysicalFilters,
    drawing: Drawing::Filter(FilterDrawing::Mouth),
    responses: LOW_ONLY,
    resonance: Some(ResonanceLaw { measure: Measure::QualityFactor, value: narrowing }),
    shape: None,
    drive: Some(DRIVE),
    start: &[(Param::AutoLevel, 1.0)],
    physics: &Tract,
};

/// One table serves every setting, so it is its own design.
struct Tract;

/// Each formant's upper pole, in `u`.
fn poles(settings: &Settings) -> impl Iterator<Item = Complex64> {
    let (vowel, narrowing) = (Vowels::table().at(settings.vowel), narrowing(settings.resonance));
    let pole = move |(formant, centre)| centre * unit_pole(width(formant, narrowing) / centre);
    vowel.formants.into_iter().enumerate().map(pole)
}

fn law(settings: &Settings) -> System {
    let with_conjugate = |root: Complex64| [root, root.conj()];
    let poles = Vec::from_iter(poles(settings).flat_map(with_conjugate));
    let zeros = Vec::from_iter((0..FORMANTS).map(zero).flat_map(with_conjugate));
    let at_dc = Vowels::table().at(settings.vowel).gain(narrowing(settings.resonance));
    let ratios = poles.iter().zip(&zeros).map(|(pole, zero)| pole.norm() / zero.norm());
    System { gain: (at_dc * ratios.product::<f64>()).into(), zeros, poles }
}

impl Physics for Tract {
    fn behaviour(&self) -> Behaviour {
        Behaviour {
            designed_from: &[],
            follows: &[Param::Vowel],
            stores: None,
            methods: UNMATCHED,
            channels: Channels::Separate,
            retunes_every_step: true,
        }
    }

    fn design(&self, _: &Settings, _: &UserData) -> Result<Arc<dyn Design>> {
        // The audio thread must find the table made.
        Vowels::table();
        Ok(Arc::new(Self))
    }

    fn law(&self, settings: &Settings, _: Response) -> Option<System> {
        Some(law(settings))
    }
}

impl Design for Tract {
    fn core(&self, _: f64) -> Box<dyn Core> {
        Box::new(Player::<Mouth>::default())
    }

    fn slowest_radius(&self, at: &OperatingPoint) -> f64 {
        poles(at.settings).map(|pole| at.radius(pole)).fold(0.0, f64::max)
    }

    fn linearised(&self, settings: &Settings, _: Response) -> Result<Transfer> {
        Ok(Transfer::Law(law(settings)))
    }
}
