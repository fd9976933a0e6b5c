//! A recorded hit as a sum of damped sines.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use num_complex::Complex64;

use super::lumped::{Modes, Term};
use crate::{Error, Result};

/// `ln 1000`: a fall of 60 dB, by which decay times are measured.
pub const DECAY_NEPERS: f64 = 6.907_755_278_982_137;

/// `level·cos(2π·hz·t + phase)`, falling by 60 dB in `decay_s`.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Partial {
    /// Its frequency.
    pub hz: f64,
    /// Its time to fall by 60 dB.
    pub decay_s: f64,
    /// Its amplitude at the start.
    pub level: f64,
    /// In radians.
    pub phase: f64,
}

/// What the Recorded model plays. [`formats::recording`](crate::formats::recording) makes one from a file.
#[derive(Debug, Clone, PartialEq)]
pub struct Recording {
    pub(crate) name: String,
    pub(crate) root_hz: f64,
    /// In rising order.
    pub(crate) partials: Vec<Partial>,
    /// Unless its partials were written by hand.
    pub(crate) fit: Option<Fit>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Fit {
    pub unexplained_db: f64,
    /// The recording's and the partials', in even steps of pitch over [`Recording::BAND_HZ`]. 0 is the former's peak.
    pub spectra_db: [Vec<i8>; 2],
}

impl Recording {
    /// The most partials.
    pub const MAX_PARTIALS: usize = 256;
    /// A fit that leaves more than this unexplained does not sound like its recording.
    pub const POOR_FIT_DB: f64 = -10.0;
    pub(crate) const BAND_HZ: [f64; 2] = [20.0, 20_000.0];
    pub(crate) const DECAYS_S: RangeInclusive<f64> = 0.005..=60.0;

    /// That of its file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The Cutoff at which it plays as recorded.
    pub fn root_hz(&self) -> f64 {
        self.root_hz
    }

    /// In rising order.
    pub fn partials(&self) -> &[Partial] {
        &self.partials
    }

    /// The energy that the partials leave of the recording, against all of it.
    pub fn unexplained_db(&self) -> Option<f64> {
        self.fit.as_ref().map(|fit| fit.unexplained_db)
    }

    /// The same partials, with another pitch as their root.
    ///
    /// # Errors
    /// It is outside Cutoff's range.
    pub fn with_root(&self, root_hz: f64) -> Result<Self> {
        Self { root_hz, ..self.clone() }.checked()
    }

    pub(crate) fn checked(self) -> Result<Self> {
        let is_sound = |it: &Partial| {
            (1.0..=1e5).contains(&it.hz)
                && Self::DECAYS_S.contains(&it.decay_s)
                && (1e-12..=1e6).contains(&it.level)
                && it.phase.abs() <= 1e3
        };
        let cause = match self.partials.iter().position(|it| !is_sound(it)) {
            _ if !(Self::BAND_HZ[0]..=Self::BAND_HZ[1]).contains(&self.root_hz) => {
                "its root must be from 20 to 20000 Hz".into()
            }
            _ if !(1..=Self::MAX_PARTIALS).contains(&self.partials.len()) => {
                format!("it must have 1 to {} modes", Self::MAX_PARTIALS)
            }
            Some(index) => format!(
                "mode {} needs 1 Hz to 100 kHz, a decay of 5 ms to 60 s, a level of 1e-12 to 1e6, and a phase",
                index + 1
            ),
            None => return Ok(self),
        };
        Err(Error::new(cause))
    }

    /// The system whose impulse response it is: `a/(s - p) = -a/p + (a/p)·s/(s - p)`.
    pub(crate) fn modes(&self) -> Modes {
        let term = |it: &Partial| {
            let pole = Complex64::new(-DECAY_NEPERS / it.decay_s, TAU * it.hz);
            Term {
                pole,
                weights: [-Complex64::from_polar(it.level, it.phase) / pole; 2],
                cluster_im: pole.im,
            }
        };
        let terms: Vec<Term> = self.partials.iter().map(term).collect();
        Modes { dc: [terms.iter().map(|term| term.weights[0].re).sum(); 2], terms }
    }
}

/// A tuned bell on middle C: its hum, prime, tierce, quint and nominal, and what lies above them.
impl Default for Recording {
    fn default() -> Self {
        const ROOT_HZ: f64 = 261.626;
        #[rustfmt::skip]
        let partials = [
            (0.5, 9.0, 0.35), (1.0, 5.0, 0.6), (1.2, 4.0, 0.7), (1.5, 2.0, 0.2), (2.0, 2.8, 1.0), (2.51, 1.2, 0.25),
            (2.66, 1.1, 0.2), (3.01, 1.4, 0.55), (4.16, 0.9, 0.4), (5.43, 0.6, 0.25), (6.8, 0.4, 0.15), (8.21, 0.3, 0.1),
        ];
        let partial = |(ratio, decay_s, level)| Partial {
            hz: ratio * ROOT_HZ,
            decay_s,
            level,
            phase: -0.25 * TAU,
        };
        Self {
            name: "Tuned bell".into(),
            root_hz: ROOT_HZ,
            partials: partials.map(partial).into(),
            fit: None,
        }
    }
}
