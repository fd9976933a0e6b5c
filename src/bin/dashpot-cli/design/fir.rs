//! The FIR designs.

use std::f64::consts::TAU;

use clap::Args;
use dashpot::discrete::{Deviation, Fir, Weights};
use dashpot::{Complex64, Result};

use super::Design;
use crate::numbers::in_unit;

const EQUIRIPPLE: &str = "equiripple";
/// Where the errors are looked for, in each band.
const STEPS: u32 = 8192;

#[derive(Args)]
pub struct LowPass {
    /// Number of weights, odd
    #[arg(long)]
    taps: usize,
    /// Top of the pass band
    #[arg(long, value_name = "HZ", value_parser = in_unit("Hz"))]
    edge: f64,
    /// Start of the stop band
    #[arg(long, value_name = "HZ", value_parser = in_unit("Hz"))]
    stop: f64,
    /// Make the squared error least, not the worst one
    #[arg(long)]
    least_squares: bool,
    /// Keep the magnitude, with the least delay
    #[arg(long)]
    minimum_phase: bool,
}

impl LowPass {
    pub fn design(&self, rate_hz: f64) -> Result<Design> {
        let Self { taps, edge, stop, .. } = *self;
        let (method, mut fir) = match self.least_squares {
            true => ("least-squares", Fir::least_squares_low_pass(taps, edge, stop, rate_hz)?),
            false => (EQUIRIPPLE, Fir::low_pass(taps, edge, stop, rate_hz)?),
        };
        if self.minimum_phase {
            fir = fir.minimum_phase()?;
        }
        let mut design = describe(&fir, method, |_| Complex64::ONE, (0.0, edge))?;
        if self.minimum_phase {
            design.label += ", minimum phase";
        }
        let levels = grid((stop, rate_hz / 2.0)).chain([stop]).map(|hz| fir.response(hz).norm());
        design.stop_band = Some((stop, 20.0 * levels.fold(1e-20, f64::max).log10()));
        Ok(design)
    }
}

pub fn differentiator(taps: usize, edge_hz: f64, stop_hz: f64, rate_hz: f64) -> Result<Design> {
    let fir = Fir::differentiator(taps, edge_hz, stop_hz, rate_hz)?;
    describe(&fir, EQUIRIPPLE, |hz| Complex64::new(0.0, TAU * hz), (0.0, edge_hz))
}

pub fn hilbert(taps: usize, edge_hz: f64, rate_hz: f64) -> Result<Design> {
    let fir = Fir::hilbert(taps, edge_hz, rate_hz)?;
    describe(&fir, EQUIRIPPLE, |_| -Complex64::I, (edge_hz, rate_hz / 2.0 - edge_hz))
}

fn grid((low_hz, high_hz): (f64, f64)) -> impl Iterator<Item = f64> {
    (1..=STEPS).map(move |i| low_hz + (high_hz - low_hz) * f64::from(i) / f64::from(STEPS))
}

/// `ideal` is the response that it aims at in the band, by frequency in Hz.
fn describe(
    fir: &Fir,
    method: &'static str,
    ideal: fn(f64) -> Complex64,
    band_hz: (f64, f64),
) -> Result<Design> {
    let Weights { b, a } = fir.weights();
    let complex = |side: &[f64]| side.iter().map(Complex64::from).collect();
    Ok(Design {
        method,
        map: None,
        label: format!("{method} FIR, {} taps", b.len()),
        filter: fir.to_filter()?,
        weights: Weights { b: complex(&b), a: complex(&a) },
        delay: fir.delay(),
        band_hz,
        deviation: Deviation::of(grid(band_hz), |hz| fir.response(hz) / ideal(hz)),
        stop_band: None,
    })
}
