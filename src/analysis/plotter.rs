//! From settings to their picture.

use std::f64::consts::{PI, TAU};

use super::lines::Lines;
use super::maps::digitise;
use super::modal::{Modal, Zeros};
use super::picture::{Form, Picture};
use crate::Result;
use crate::analog::network::Network;
use crate::dsp::bank::Bank;
use crate::dsp::controls::Tone;
use crate::dsp::resampling::RoundTrip;
use crate::dsp::vectors::InstructionSet;
use crate::engine::models::physics::Transfer;
use crate::engine::{Designer, Settings, SharedData, Structure, check_rate, half_angle};

/// Makes pictures. It keeps the last design, so only a change of structure is costly.
pub struct Plotter {
    data: SharedData,
    designer: Designer,
    bank: Bank,
}

impl Plotter {
    /// Custom, Circuit and Recorded are drawn from what `data` holds.
    pub fn new(data: &SharedData) -> Self {
        Self {
            data: data.clone(),
            designer: Designer::new(data.clone()),
            bank: Bank::new(Network::MAX_TERMS, 1, false, InstructionSet::best()),
        }
    }

    /// The picture of these settings in stereo.
    ///
    /// # Errors
    /// A rate that the engine refuses, or a model that cannot be designed, such as a data whose
    /// modes cannot be found.
    pub fn picture(&mut self, settings: &Settings, rate_hz: f64) -> Result<Picture> {
        self.picture_at(settings, settings.cutoff_hz, rate_hz, false)
    }

    /// The same with Cutoff where modulation has taken it, which may be outside the knob's range.
    pub(crate) fn picture_at(
        &mut self,
        settings: &Settings,
        cutoff_hz: f64,
        rate_hz: f64,
        is_mono: bool,
    ) -> Result<Picture> {
        check_rate(rate_hz)?;
        let setup = settings.setup(rate_hz);
        let cutoff_hz = half_angle(cutoff_hz, &setup) / PI * setup.internal_rate_hz();
        let tone = Tone {
            resonance: settings.resonance,
            leak: setup.leak(settings.loss_g),
            drive: 0.0,
            vowel: settings.vowel,
            morph: 1.0,
        };
        let structure = Structure::new(settings, is_mono, self.data.revisions());
        let heard = settings.for_channels(is_mono);
        let form = match self.designer.design(&structure)?.linearised(&heard, setup.response)? {
            Transfer::Law(law) => {
                let analog = law.scaled(TAU * cutoff_hz);
                Form::Roots {
                    digital: digitise(&analog, true, &setup, cutoff_hz, tone.leak)?,
                    analog,
                }
            }
            Transfer::Modes(set) => {
                let modal = Modal::new(set, &mut self.bank, setup, cutoff_hz, &tone);
                let zeros = Zeros::of(&modal, setup.internal_rate_hz(), tone.leak);
                Form::Modes(Box::new(Modal { zeros, ..modal }))
            }
            Transfer::Waveguide(shape) => {
                let lines = Lines::new(shape, &heard.ports(), setup, cutoff_hz, &tone);
                Form::Modes(Box::new(Modal::of_lines(lines, cutoff_hz)))
            }
        };
        Ok(Picture {
            settings: *settings,
            setup,
            cutoff_hz,
            form,
            resampler: RoundTrip::new(&setup),
            is_mono,
        })
    }
}
