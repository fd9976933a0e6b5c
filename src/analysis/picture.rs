//! The analog model and the digital filter that plays it.

use std::f64::consts::TAU;

use super::modal::{Modal, with_conjugates};
use crate::Complex64;
use crate::analog::System;
use crate::discrete::Filter;
use crate::dsp::bank::discretise::Corrector;
use crate::dsp::controls::Setup;
use crate::dsp::dc_block::DcBlock;
use crate::dsp::resampling::RoundTrip;
use crate::engine::Settings;

/// The effect at Drive 0, with Cutoff held still. A [`Plotter`](super::Plotter) makes it.
#[derive(Debug, Clone)]
pub struct Picture {
    pub(super) settings: Settings,
    pub(super) setup: Setup,
    /// Within its limits.
    pub(crate) cutoff_hz: f64,
    pub(super) form: Form,
    pub(super) resampler: RoundTrip,
    pub(super) is_mono: bool,
}

/// The model alone, without Mix, Output and the resampler.
#[derive(Debug, Clone)]
pub(super) enum Form {
    /// In rad/s, and at the internal rate.
    Roots {
        analog: System,
        digital: Filter,
    },
    Modes(Box<Modal>),
}

impl Picture {
    /// The rate at which the model runs: the host's, times Oversampling.
    pub fn internal_rate_hz(&self) -> f64 {
        self.setup.internal_rate_hz()
    }

    /// What comes out on the left and right for a tone that goes in on both, with DC Block, Wet
    /// Level, Mix and Output, and without the latency. For Gyro in stereo both values are its one complex response, which
    /// differs for negative frequencies.
    pub fn response(&self, frequency_hz: f64) -> [Complex64; 2] {
        self.resampled(frequency_hz, |hz| {
            self.digital_at(Complex64::cis(TAU * hz / self.internal_rate_hz()))
        })
    }

    /// Puts the resampler and all that follows it around a model's response.
    pub(super) fn resampled(
        &self,
        frequency_hz: f64,
        model: impl Fn(f64) -> [Complex64; 2],
    ) -> [Complex64; 2] {
        let rate_hz = self.setup.host_rate_hz;
        let wet = |hz: f64| {
            let wet = self.resampler.around(hz / rate_hz, |inside| model(inside * rate_hz));
            self.blocked(wet, || DcBlock::response(hz, rate_hz))
        };
        self.heard(frequency_hz, self.resampler.dry(frequency_hz / rate_hz), wet)
    }

    /// The same for the lossless analog model.
    pub fn analog_response(&self, frequency_hz: f64) -> [Complex64; 2] {
        self.heard(frequency_hz, Complex64::ONE, |hz| {
            let s = Complex64::new(0.0, TAU * hz);
            self.blocked(self.analog_at(s), || DcBlock::analog_response(s))
        })
    }

    /// Puts DC Block, which has this response, after a model's.
    fn blocked(&self, wet: [Complex64; 2], response: impl Fn() -> Complex64) -> [Complex64; 2] {
        if self.settings.dc_block { wet.map(|wet| wet * response()) } else { wet }
    }

    /// Puts Wet Level, Wet Polarity, Mix and Output around a model's response.
    fn heard(
        &self,
        frequency_hz: f64,
        dry: Complex64,
        model: impl Fn(f64) -> [Complex64; 2],
    ) -> [Complex64; 2] {
        let mut wet = model(frequency_hz);
        if self.is_mono && self.settings.model.description().is_complex() {
            wet[0] = 0.5 * (wet[0] + model(-frequency_hz)[0].conj());
        }
        if self.is_mono {
            wet[1] = wet[0];
        }
        let (mix, gain) = (self.settings.mix, self.settings.output_gain());
        let wet_gain = self.settings.wet_gain();
        wet.map(|wet| ((1.0 - mix) * dry + mix * wet_gain * wet) * gain)
    }

    /// The model alone, with `s` in rad/s.
    pub(super) fn analog_at(&self, s: Complex64) -> [Complex64; 2] {
        match &self.form {
            Form::Roots { analog, .. } => [analog.at(s); 2],
            Form::Modes(modal) => modal.analog_at(s),
        }
    }

    /// The model alone, with `z` at the internal rate.
    pub(super) fn digital_at(&self, z: Complex64) -> [Complex64; 2] {
        match &self.form {
            Form::Roots { digital, .. } => [digital.at(z); 2],
            Form::Modes(modal) => modal.digital_at(z),
        }
    }

    /// Whether it is shown as a sum of modes.
    pub(crate) fn is_bank(&self) -> bool {
        matches!(self.form, Form::Modes(_))
    }

    /// Whether its pickups hear different things.
    pub(crate) fn has_two_pickups(&self) -> bool {
        let Form::Modes(modal) = &self.form else { return false };
        modal.set.modes.iter().any(|mode| mode.weights[0] != mode.weights[1])
    }

    /// Whether its modes go on without end, so that their sum is cut short.
    pub(crate) fn has_endless_modes(&self) -> bool {
        matches!(&self.form, Form::Modes(modal) if modal.lines.is_some())
    }

    /// The upper pole of the filter that corrects the slopes of a sum of modes, while it is at work.
    pub(crate) fn correcting_pole(&self) -> Option<Complex64> {
        let Form::Modes(modal) = &self.form else { return None };
        let (pole, _) = Corrector::pole_and_residue();
        modal.terms.last().filter(|term| term.pole == pole && term.is_heard()).map(|_| pole)
    }

    /// The analog poles in rad/s, conjugates included.
    pub fn analog_poles(&self) -> Vec<Complex64> {
        match &self.form {
            Form::Roots { analog, .. } => analog.poles.clone(),
            Form::Modes(modal) => with_conjugates(modal.pole_pairs().map(|pair| pair.0)),
        }
    }

    /// A bank's poles over Cutoff, with the damping as written, and without conjugates.
    pub(crate) fn written_poles(&self) -> Vec<Complex64> {
        let Form::Modes(modal) = &self.form else { return Vec::new() };
        modal.set.modes.iter().map(|mode| mode.pole(1.0)).collect()
    }

    /// The poles in z at the internal rate, without modes that have faded out near Nyquist. Where
    /// Custom's slopes need correcting, the last two are those of the filter that does it.
    pub fn poles(&self) -> Vec<Complex64> {
        match &self.form {
            Form::Roots { digital, .. } => digital.poles.clone(),
            Form::Modes(modal) => {
                let heard = modal.terms.iter().filter(|term| term.is_heard());
                with_conjugates(heard.map(|term| term.pole))
            }
        }
    }

    /// The finite analog zeros in rad/s. A body or Custom gives those of its left output, or none
    /// if it has over 16 poles or rounding hides any zero.
    pub fn analog_zeros(&self) -> &[Complex64] {
        self.known_zeros()[0].unwrap_or_default()
    }

    /// The same in z, at the internal rate.
    pub fn zeros(&self) -> &[Complex64] {
        self.known_zeros()[1].unwrap_or_default()
    }

    /// In s and in z, with `None` where they were not found.
    pub(crate) fn known_zeros(&self) -> [Option<&[Complex64]>; 2] {
        match &self.form {
            Form::Roots { analog, digital } => [Some(&analog.zeros), Some(&digital.zeros)],
            Form::Modes(modal) => [modal.zeros.analog.as_deref(), modal.zeros.digital.as_deref()],
        }
    }
}
