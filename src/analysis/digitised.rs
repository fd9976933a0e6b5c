//! One analog model under any of the maps from s to z.

use std::f64::consts::TAU;

use super::maps::{digitise, substitution};
use super::modal::Modal;
use super::picture::{Form, Picture};
use super::plotter::Plotter;
use crate::discrete::Map;
use crate::discrete::substitution::lossy;
use crate::dsp::choices::Method;
use crate::dsp::controls::{Setup, loss_factor};
use crate::engine::Settings;
use crate::{Complex64, Result};

/// A Method, or one of the two maps that are plotted but never played.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mapping {
    Played(Method),
    Forward,
    Centred,
}

impl Mapping {
    pub fn all() -> impl Iterator<Item = Self> {
        Method::ALL.iter().copied().map(Self::Played).chain([Self::Forward, Self::Centred])
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Played(method) => method.name(),
            Self::Forward => "Forward",
            Self::Centred => "Centred",
        }
    }
}

/// A picture, and the map that made its digital side.
#[derive(Debug, Clone)]
pub struct Digitised {
    pub mapping: Mapping,
    /// A bank has no forward or centred form, so for those its digital side is not used.
    pub picture: Picture,
}

impl Plotter {
    /// The model of `playing` under another map.
    pub(crate) fn remap(&mut self, playing: &Picture, mapping: Mapping) -> Result<Digitised> {
        let mut picture = playing.clone();
        let (rate_hz, cutoff_hz) = (playing.internal_rate_hz(), playing.cutoff_hz);
        match (&mut picture.form, mapping) {
            (Form::Roots { analog, digital }, Mapping::Played(method)) => {
                picture.setup = Setup { method, ..playing.setup };
                let leak = picture.setup.leak(playing.settings.loss_g);
                let is_played = playing.settings.model.description().has_method(method);
                *digital = digitise(analog, is_played, &picture.setup, cutoff_hz, leak)?;
            }
            (Form::Roots { analog, digital }, _) => {
                *digital = difference(mapping).digitise(analog, rate_hz)?
            }
            (Form::Modes(_), Mapping::Played(method)) => {
                let settings = Settings { method, ..playing.settings };
                picture = self.picture_at(
                    &settings,
                    cutoff_hz,
                    playing.setup.host_rate_hz,
                    playing.is_mono,
                )?;
            }
            (Form::Modes(_), _) => {}
        }
        Ok(Digitised { mapping, picture })
    }
}

fn difference(mapping: Mapping) -> Map {
    if mapping == Mapping::Forward { Map::Forward } else { Map::Centred }
}

impl Digitised {
    pub fn playing(picture: Picture) -> Self {
        Self { mapping: Mapping::Played(picture.setup.method), picture }
    }

    /// The bank, if it is under a map that it cannot play.
    fn unplayable_bank(&self) -> Option<&Modal> {
        match (&self.picture.form, self.mapping) {
            (Form::Modes(modal), Mapping::Forward | Mapping::Centred) => Some(modal),
            _ => None,
        }
    }

    /// As [`Picture::response`].
    pub fn response(&self, frequency_hz: f64) -> [Complex64; 2] {
        let picture = &self.picture;
        let Some(modal) = self.unplayable_bank() else {
            return picture.response(frequency_hz);
        };
        let rate_hz = picture.internal_rate_hz();
        picture.resampled(frequency_hz, |hz| {
            let z = Complex64::cis(TAU * hz / rate_hz);
            match self.mapping {
                Mapping::Forward => picture.analog_at((z - 1.0) * rate_hz),
                _ => centred(modal, z, TAU * picture.cutoff_hz / rate_hz),
            }
        })
    }

    pub fn poles(&self) -> Vec<Complex64> {
        match self.unplayable_bank() {
            Some(_) => {
                self.picture.analog_poles().into_iter().map(|pole| self.image(pole)).collect()
            }
            None => self.picture.poles(),
        }
    }

    pub fn is_stable(&self) -> bool {
        self.poles().iter().all(|pole| pole.norm() <= 1.0 + 1e-12)
    }

    /// As [`Modal::unwarping`], for any model.
    fn unwarping(&self) -> f64 {
        match (&self.picture.form, self.mapping) {
            (Form::Modes(modal), Mapping::Played(_)) => modal.unwarping,
            (_, mapping) => f64::from(mapping == Mapping::Played(Method::Matched)),
        }
    }

    /// Whether poles go to `e^(pT)`, or part of the way there.
    pub fn is_exponential(&self) -> bool {
        self.unwarping() > 0.0
    }

    /// Whether it is a bank whose modes do not ring above Nyquist.
    pub fn drops_high_modes(&self) -> bool {
        self.picture.is_bank()
            && matches!(self.mapping, Mapping::Played(Method::Prewarped | Method::Matched))
    }

    pub(super) fn leak(&self) -> f64 {
        self.picture.setup.leak(self.picture.settings.loss_g)
    }

    /// The loss factor at the internal rate.
    pub fn effective_g(&self) -> f64 {
        loss_factor(self.leak())
    }

    /// Where a pole at `s` rad/s lands, with Loss g.
    pub(super) fn image(&self, s: Complex64) -> Complex64 {
        let (picture, unwarping) = (&self.picture, self.unwarping());
        let rate_hz = picture.internal_rate_hz();
        let Mapping::Played(method) = self.mapping else {
            return difference(self.mapping).image(s, rate_hz);
        };
        if unwarping == 0.0 {
            // A bank has no one frequency to prewarp at.
            let method = if picture.is_bank() { Method::Bilinear } else { method };
            let setup = Setup { method, ..picture.setup };
            return substitution(&setup, picture.cutoff_hz, self.leak()).image(s, rate_hz);
        }
        let half = 0.5 * lossy(s, 0.5 * self.leak() / rate_hz) / rate_hz;
        let exact = (2.0 * half).exp();
        if unwarping == 1.0 {
            return exact;
        }
        let between = half + unwarping * ((exact - 1.0) / (exact + 1.0) - half);
        (1.0 + between) / (1.0 - between)
    }
}

/// Each mode's own equation in centred differences. `step` is Cutoff in radians a sample.
fn centred(modal: &Modal, z: Complex64, step: f64) -> [Complex64; 2] {
    let (first, second) = (Complex64::new(0.0, z.im / step), (2.0 * z.re - 2.0) / (step * step));
    let mut sums = modal.set.dc.map(Complex64::from);
    for mode in &modal.set.modes {
        let pole = mode.pole(modal.damping);
        for (sum, weight) in sums.iter_mut().zip(mode.weights) {
            *sum -= if pole.im == 0.0 {
                weight.re * first / (first - pole)
            } else {
                (weight.re * second - (weight * pole.conj()).re * first)
                    / (second - 2.0 * pole.re * first + pole.norm_sqr())
            };
        }
    }
    sums.map(|sum| sum * modal.gain)
}
