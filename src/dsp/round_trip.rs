//! The way to the internal rate and back, with either resampler: its latency, and its response for plots.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::choices::{Oversampling, Resampler};
use super::controls::Setup;
use super::low_latency::{self, Filters};
use super::oversampler::{self, Kernels};

impl Resampler {
    /// In host samples.
    pub fn latency(self, oversampling: Oversampling) -> usize {
        match self {
            Self::LinearPhase => oversampler::latency(oversampling),
            Self::LowLatency => low_latency::latency(oversampling),
        }
    }
}

impl Setup {
    /// In host samples.
    pub fn latency(&self) -> usize {
        self.resampler.latency(self.oversampling())
    }
}

#[derive(Debug, Clone)]
pub enum RoundTrip {
    LinearPhase(Kernels),
    /// With the latency that the host takes off.
    LowLatency(Box<Filters>, usize),
}

impl RoundTrip {
    pub fn new(setup: &Setup) -> Self {
        match setup.is_low_latency() {
            true => Self::LowLatency(Filters::new(setup.oversampling()).into(), setup.latency()),
            false => Self::LinearPhase(Kernels::new(setup.oversampling())),
        }
    }

    /// What comes back of a tone that has passed `model`, without the latency. Frequencies are in
    /// cycles a host sample.
    pub fn around(&self, frequency: f64, model: impl Fn(f64) -> [Complex64; 2]) -> [Complex64; 2] {
        match self {
            Self::LinearPhase(kernels) => model(frequency).map(|it| it * kernels.gain(frequency)),
            Self::LowLatency(filters, latency) => {
                let early = Complex64::cis(TAU * frequency * *latency as f64);
                let way =
                    |inside: f64| model(inside).map(|it| it * early * filters.round_trip(inside));
                // Near Nyquist the tone's image passes too, and folds back onto it.
                let image = (frequency.abs() > 0.45).then(|| way(frequency - frequency.signum()));
                let (tone, image) = (way(frequency), image.unwrap_or_default());
                [tone[0] + image[0], tone[1] + image[1]]
            }
        }
    }

    /// The same for the signal that Mix adds.
    pub fn dry(&self, frequency: f64) -> Complex64 {
        match self {
            Self::LinearPhase(_) => Complex64::ONE,
            Self::LowLatency(..) => self.around(frequency, |_| [Complex64::ONE; 2])[0],
        }
    }
}
