//! How a change of a parameter reaches the sound.

use std::f64::consts::LN_10;

use crate::dsp::controls::Setup;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Uptake {
    /// It is smoothed as this quantity and has a track in the controls, so it can be a row's target.
    Smooth(Quantity),
    /// The same for Cutoff, which is smoothed and moved in octaves.
    Pitch,
    /// The code that uses it reads it from the settings.
    Direct,
    /// The engine fades to a new sound.
    Fade,
    /// A model that is designed from it gets a new design, and morphs to that.
    Morph,
    /// A model that is designed from it gets a new design, and the engine fades to that.
    Rebuild,
}

impl Uptake {
    #[inline(always)]
    pub fn quantity(self) -> Quantity {
        if let Self::Smooth(quantity) = self { quantity } else { Quantity::Value }
    }
}

/// What a parameter's track holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    Value,
    /// The factor that decibels come to.
    Gain,
    /// See [`Setup::leak`].
    Leak,
}

impl Quantity {
    pub fn of(self, value: f64, setup: &Setup) -> f64 {
        match self {
            Self::Value => value,
            Self::Gain => gain(value),
            Self::Leak => setup.leak(value),
        }
    }

    /// The parameter's value that comes to this amount.
    pub fn value(self, amount: f64, setup: &Setup) -> f64 {
        match self {
            Self::Value => amount,
            Self::Gain => 20.0 * amount.log10(),
            Self::Leak => setup.loss_g(amount),
        }
    }
}

/// `10^(dB/20)`.
pub fn gain(decibels: f64) -> f64 {
    (decibels * (LN_10 / 20.0)).exp()
}
