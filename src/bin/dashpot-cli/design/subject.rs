//! What is to be designed: the prototypes and their flags.

use std::f64::consts::TAU;

use clap::{Args, Subcommand};
use dashpot::analog::{System, prototypes};
use dashpot::{Error, Result};

use super::{Design, fir};
use crate::numbers::{in_unit, positive};

#[derive(Subcommand)]
pub enum Prototype {
    /// RC low-pass: 1/(1 + RCs)
    Rc {
        /// Resistance
        #[arg(long, value_parser = in_unit("Ω"))]
        ohms: f64,
        /// Capacitance
        #[arg(long, value_parser = in_unit("F"))]
        farads: f64,
    },
    /// Displacement per force: 1/(ms² + rs + k)
    #[command(alias = "mass-spring")]
    MassSpringDashpot {
        /// m, in kg
        #[arg(long, value_parser = in_unit("kg"))]
        mass: f64,
        /// k, in N/m
        #[arg(long, value_parser = in_unit("N/m"))]
        stiffness: f64,
        /// r, in N·s/m
        #[arg(long, value_parser = in_unit("N·s/m"))]
        damping: f64,
    },
    /// Trace per ground motion: s²/(s² + 2λω₀s + ω₀²)
    Seismometer {
        /// ω₀, in rad/s
        #[arg(long)]
        omega: f64,
        /// λ: 1 is critical damping
        #[arg(long)]
        lambda: f64,
    },
    /// A spinning body's wobble: one complex pole
    PolarMotion {
        /// The free period, in the unit of time that --rate uses
        #[arg(long)]
        period: f64,
        /// The quality factor
        #[arg(long)]
        q: f64,
    },
    /// Force per velocity of a bare mass: Ms
    Mass {
        /// M, in kg
        #[arg(long, value_parser = in_unit("kg"))]
        mass: f64,
    },
    /// Maximally flat
    Butterworth(Classic),
    /// Ripples in the pass band
    Chebyshev {
        #[command(flatten)]
        classic: Classic,
        /// Pass-band ripple
        #[arg(long, value_name = "DB")]
        ripple: f64,
    },
    /// Ripples in both bands
    Elliptic {
        #[command(flatten)]
        classic: Classic,
        /// Pass-band ripple
        #[arg(long, value_name = "DB")]
        ripple: f64,
        /// Least stop-band attenuation
        #[arg(long, value_name = "DB")]
        attenuation: f64,
    },
    /// FIR low-pass
    #[command(alias = "low-pass")]
    Lowpass(fir::LowPass),
    /// Band-limited FIR differentiator
    Differentiator {
        /// Number of weights, odd
        #[arg(long)]
        taps: usize,
        /// Top of the band
        #[arg(long, value_name = "HZ", value_parser = in_unit("Hz"))]
        edge: f64,
        /// Start of the stop band [default: Nyquist]
        #[arg(long, value_name = "HZ", value_parser = in_unit("Hz"))]
        stop: Option<f64>,
    },
    /// FIR Hilbert transformer
    Hilbert {
        /// Number of weights, odd
        #[arg(long)]
        taps: usize,
        /// Bottom of the band, which ends as far below Nyquist
        #[arg(long, value_name = "HZ", value_parser = in_unit("Hz"))]
        edge: f64,
    },
}

#[derive(Args)]
pub struct Classic {
    /// Number of poles
    #[arg(long)]
    order: usize,
    /// The analog band edge
    #[arg(long, value_name = "HZ", value_parser = in_unit("Hz"))]
    cutoff: f64,
    /// Pass what is above the cutoff
    #[arg(long)]
    high_pass: bool,
}

pub enum Subject {
    Analog(Analog),
    Fir(Box<Design>),
}

pub struct Analog {
    pub system: System,
    /// The cutoff, or else the geometric mean of the poles that are not at the origin.
    pub natural_hz: Option<f64>,
    pub passes_dc: bool,
}

impl From<System> for Subject {
    fn from(system: System) -> Self {
        let logs: Vec<f64> = (system.poles.iter().map(|pole| pole.norm().ln()))
            .filter(|log| log.is_finite())
            .collect();
        let mean = (!logs.is_empty()).then(|| logs.iter().sum::<f64>() / logs.len() as f64);
        Self::Analog(Analog {
            natural_hz: mean.map(|log| log.exp() / TAU),
            passes_dc: system.response(0.0).norm().is_normal(),
            system,
        })
    }
}

impl Classic {
    fn subject(&self, low_pass: System) -> Result<Subject> {
        let cutoff_hz = positive("the cutoff", self.cutoff)?;
        let unit = if self.high_pass { low_pass.to_high_pass() } else { low_pass };
        let system = unit.scaled(TAU * cutoff_hz);
        if !system.gain.norm().is_normal() {
            return Err(Error::new(
                "the cutoff is too high or too low for this order: the gain cannot be held",
            ));
        }
        Ok(Subject::Analog(Analog {
            system,
            natural_hz: Some(cutoff_hz),
            passes_dc: !self.high_pass,
        }))
    }
}

impl Prototype {
    pub fn subject(&self, rate_hz: f64) -> Result<Subject> {
        Ok(match *self {
            Self::Rc { ohms, farads } => prototypes::rc(ohms, farads)?.into(),
            Self::MassSpringDashpot { mass, stiffness, damping } => {
                prototypes::mass_spring_dashpot(mass, stiffness, damping)?.into()
            }
            Self::Seismometer { omega, lambda } => prototypes::seismometer(omega, lambda)?.into(),
            Self::PolarMotion { period, q } => prototypes::polar_motion(period, q)?.into(),
            Self::Mass { mass } => prototypes::mass(mass)?.into(),
            Self::Butterworth(ref classic) => {
                classic.subject(prototypes::butterworth(classic.order)?)?
            }
            Self::Chebyshev { ref classic, ripple } => {
                classic.subject(prototypes::chebyshev(classic.order, ripple)?)?
            }
            Self::Elliptic { ref classic, ripple, attenuation } => {
                classic.subject(prototypes::elliptic(classic.order, ripple, attenuation)?)?
            }
            Self::Lowpass(ref low_pass) => Subject::Fir(low_pass.design(rate_hz)?.into()),
            Self::Differentiator { taps, edge, stop } => Subject::Fir(
                fir::differentiator(taps, edge, stop.unwrap_or(rate_hz / 2.0), rate_hz)?.into(),
            ),
            Self::Hilbert { taps, edge } => Subject::Fir(fir::hilbert(taps, edge, rate_hz)?.into()),
        })
    }
}
