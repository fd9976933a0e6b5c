//! What version 0.2.0 added.

mod circuit;
mod engine;
mod formats;

use dashpot::Result;
use dashpot::discrete::Fir;

#[test]
fn low_passes() -> Result<()> {
    type Design = fn(usize, f64, f64, f64) -> Result<Fir>;
    let designs: [Design; 2] = [Fir::low_pass, Fir::least_squares_low_pass];
    for design in designs {
        let linear: Fir = design(31, 4000.0, 8000.0, 48_000.0)?;
        let early: Fir = linear.minimum_phase()?;
        assert_ne!(early, linear);
    }
    Ok(())
}
