//! One response, on a grid of frequencies that misses no peak.

use std::f64::consts::TAU;

use dashpot::analysis::{Picture, Plotter};
use dashpot::engine::{Param, Settings};
use dashpot::{Complex64, Result};

use crate::sound::Sound;

pub const LOWEST_HZ: f64 = 10.0;
/// The grid passes through 10 Hz, 100 Hz, 1 kHz and 10 kHz.
const STEPS_A_DECADE: f64 = 200.0;

pub struct Curve {
    /// How far the sweeps have gone, from 0 to 1.
    pub part: f64,
    pub settings: Settings,
    pub picture: Picture,
    /// By rising frequency. Gyro's start with negative ones.
    pub points: Vec<Point>,
}

/// The responses of the left and right channels.
pub struct Point {
    pub hz: f64,
    pub digital: [Complex64; 2],
    pub analog: [Complex64; 2],
}

impl Curve {
    pub fn new(plotter: &mut Plotter, sound: &Sound, part: f64, rate_hz: f64) -> Result<Self> {
        let settings = sound.settings_at(part);
        let picture = plotter.picture(&settings, rate_hz)?;
        let mut grid = frequencies_hz(&picture, settings.get(Param::Cutoff), 0.5 * rate_hz);
        if is_complex(&picture) {
            grid = grid.iter().rev().map(|hz| -hz).chain(grid.iter().copied()).collect();
        }
        let point =
            |hz| Point { hz, digital: picture.response(hz), analog: picture.analog_response(hz) };
        let points = grid.into_iter().map(point).collect();
        Ok(Self { part, settings, picture, points })
    }
}

/// A pole without its conjugate makes positive and negative frequencies differ.
fn is_complex(picture: &Picture) -> bool {
    let poles = picture.analog_poles();
    poles.iter().sum::<Complex64>().im.abs()
        > 1e-6 * poles.iter().map(|pole| pole.norm()).sum::<f64>()
}

fn frequencies_hz(picture: &Picture, cutoff_hz: f64, nyquist_hz: f64) -> Vec<f64> {
    let steps = (0..).map(|step| LOWEST_HZ * 10_f64.powf(f64::from(step) / STEPS_A_DECADE));
    let mut grid: Vec<f64> = steps.take_while(|&hz| hz < nyquist_hz).chain([cutoff_hz]).collect();
    let poles = picture.poles();
    let digital =
        poles.iter().chain(picture.zeros()).map(|root| root.ln() * picture.internal_rate_hz());
    for root in digital.chain(picture.analog_poles()).chain(picture.analog_zeros().iter().copied())
    {
        let [centre_hz, half_width_hz] = [root.im, root.re].map(|part| part.abs() / TAU);
        if half_width_hz < 1e-9 * centre_hz {
            // Beside a root on the axis, because on it there is no phase.
            grid.extend([0.99999, 1.00001].map(|ratio| ratio * centre_hz));
        } else if half_width_hz < 0.02 * centre_hz {
            grid.extend(
                [-3.0, -1.0, 0.0, 1.0, 3.0].map(|offset| centre_hz + offset * half_width_hz),
            );
        }
    }
    // The table then shows exactly the frequency that was used.
    grid.iter_mut().for_each(|hz| *hz = (*hz * 1e4).round() / 1e4);
    grid.retain(|hz| (LOWEST_HZ..nyquist_hz).contains(hz));
    grid.sort_by(f64::total_cmp);
    grid.dedup();
    grid
}

pub fn phase_degrees(response: Complex64) -> f64 {
    response.arg().to_degrees()
}
