//! The curves behind Drive, and their solvers. Each has a bounded cost.

use super::approximate::{rough_ln, sinh_cosh};
use super::pair::Pair;
use super::vectors::{Baseline, Vectors};

/// Drive keeps the loudness of a signal with peaks near this, about -18 dBFS RMS.
const NOMINAL_PEAK: f64 = 0.18;

/// Under this, eight terms of the cubic's series are within 1e-12. A sample's step is so short that
/// a spring seldom bends more within one.
const SLIGHT_BEND: f64 = 0.008;
/// So many Vt under their knee, diodes load the circuit so little that one of Halley's steps will do.
const UNDER_KNEE: f64 = 5.0;

/// How hard Drive pushes: the nonlinear elements bend at an amplitude of one over this.
#[inline(always)]
pub fn pressure(drive: f64) -> f64 {
    16.0 * drive * drive
}

/// A buffer that saturates like `tanh` and then goes on at a ninth of its slope: `x(27 + x²)/(27 + 9x²)`.
#[derive(Debug, Clone, Copy, Default)]
pub struct Saturator {
    pressure_squared: f64,
}

impl Saturator {
    #[inline(always)]
    pub fn new(pressure: f64) -> Self {
        Self { pressure_squared: pressure * pressure }
    }

    #[inline(always)]
    pub fn is_linear(self) -> bool {
        self.pressure_squared == 0.0
    }

    /// Output over input at this input.
    #[inline(always)]
    pub fn gain(self, input: Pair) -> Pair {
        let [above, below] = self.bends();
        (input * input * above + 1.0) / (input * input * below + 1.0)
    }

    /// The gain is `(1 + a·x²)/(1 + b·x²)`. These are `a` and `b`.
    #[inline(always)]
    pub fn bends(self) -> [f64; 2] {
        [self.pressure_squared * (1.0 / 27.0), self.pressure_squared * (1.0 / 3.0)]
    }

    /// The gain that restores the nominal loudness.
    pub fn makeup(self) -> f64 {
        1.0 / self.gain(Pair::splat(NOMINAL_PEAK)).to_array()[0]
    }
}

/// The real root of `x + cubic·x³ = target`, for `cubic ≥ 0`.
///
/// Cardano's formula is `x·√cubic = r - 1/3r`, where `r³ = half + √(half² + 1/27)`. That cancels for
/// small targets, so it is put in `x = target/(1 + cubic·x²)`, which is all sums.
#[inline(always)]
pub fn solve_cubic(simd: impl Vectors, cubic: Pair, target: Pair) -> Pair {
    let bend = cubic * (target * target);
    if bend.simd_lt(Pair::splat(SLIGHT_BEND)).all() {
        // Lagrange's inversion: `x/target = Σ C(3k, k)/(2k + 1)·(-bend)ᵏ`.
        let term =
            |low: f64, high: f64| simd.fused_pair(bend, Pair::splat(-high), Pair::splat(low));
        let square = bend * bend;
        let low = simd.fused_pair(square, term(3.0, 12.0), term(1.0, 1.0));
        let high = simd.fused_pair(square, term(1428.0, 7752.0), term(55.0, 273.0));
        return simd.fused_pair(square * square, high, low) * target;
    }
    let half = target.abs() * cubic.sqrt() * 0.5;
    // The square of `half` is written out, so that the two square roots need not wait for each other.
    let root = (half + (target * target * cubic * 0.25 + 1.0 / 27.0).sqrt()).cbrt();
    let square = root * root;
    target * square / (square * (square + 1.0 / 3.0) + 1.0 / 9.0)
}

/// Two opposed Shockley diodes: `i = 2·Is·sinh(v/Vt)`.
#[derive(Debug, Clone, Copy, Default)]
pub struct Diodes {
    /// `1/Vt`.
    steepness: f64,
    /// `2·Is/Vt`, the conductance to small signals.
    conductance: f64,
}

impl Diodes {
    /// The conductance at full Drive, beside a resistor of 1. It makes the knee about 7 Vt.
    const FULL_CONDUCTANCE: f64 = 0.004;
    const STEEPNESS_PER_PRESSURE: f64 = 5.0;

    pub fn new(drive: f64) -> Self {
        Self {
            steepness: Self::STEEPNESS_PER_PRESSURE * pressure(drive),
            conductance: Self::FULL_CONDUCTANCE * drive,
        }
    }

    #[inline(always)]
    pub fn are_absent(self) -> bool {
        self.steepness < 1e-12
    }

    /// The voltage across them as the root of a tree with this wave and resistance.
    #[inline(always)]
    pub fn voltage(self, simd: impl Vectors, wave: Pair, resistance: Pair) -> Pair {
        // In units of Vt, `x + load·sinh x = target`. Counted from the knee, where the diodes' current
        // is 1, that is nearly `y + eʸ = z`, and this guess is within 0.4 of its root.
        let (load, target) = (resistance * self.conductance, wave.abs() * self.steepness);
        let knee = -rough_ln(load * 0.5);
        let x = if target.simd_lt(knee - UNDER_KNEE).all() {
            halley(simd, load, target, target)
        } else {
            let past_knee = rough_ln(((target - knee) * 0.8 + 0.25).fast_max(Pair::splat(0.5)));
            let guess = target.fast_min(knee + past_knee);
            halley(simd, load, target, halley(simd, load, target, guess))
        };
        x * Pair::splat(1.0 / self.steepness).copysign(wave)
    }

    /// The gain that restores the nominal loudness.
    pub fn makeup(self) -> f64 {
        if self.are_absent() {
            return 1.0;
        }
        NOMINAL_PEAK / self.voltage(Baseline, Pair::splat(NOMINAL_PEAK), Pair::ONE).to_array()[0]
    }
}

/// A step from `x` towards the root of `x + load·sinh x = target`. It cubes the error.
#[inline(always)]
fn halley(simd: impl Vectors, load: Pair, target: Pair, x: Pair) -> Pair {
    let [sinh, cosh] = sinh_cosh(simd, x);
    let (error, slope) =
        (simd.fused_pair(load, sinh, x - target), simd.fused_pair(load, cosh, Pair::ONE));
    x - error * slope / simd.fused_pair(error, load * -0.5 * sinh, slope * slope)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decades(from: i32, to: i32) -> impl Iterator<Item = f64> + Clone {
        (from * 7..=to * 7).map(|i| 10_f64.powf(f64::from(i) / 7.0))
    }

    #[test]
    fn the_cubic_is_solved_at_every_scale() {
        for cubic in decades(-12, 8).chain([0.0]) {
            for target in decades(-12, 6) {
                let [x, negative] =
                    solve_cubic(Baseline, Pair::splat(cubic), Pair::from_array([target, -target]))
                        .to_array();
                assert!(((x + cubic * x.powi(3)) / target - 1.0).abs() < 1e-12, "{cubic} {target}");
                assert_eq!(negative, -x);
            }
        }
    }

    #[test]
    fn the_diodes_obey_shockley_at_every_scale() {
        for drive in [1e-4, 0.1, 0.5, 1.0] {
            let diodes = Diodes::new(drive);
            for resistance in decades(-6, 0) {
                for wave in decades(-9, 6) {
                    let voltage = diodes
                        .voltage(Baseline, Pair::splat(wave), Pair::splat(resistance))
                        .to_array()[0];
                    let current =
                        diodes.conductance / diodes.steepness * (voltage * diodes.steepness).sinh();
                    let error = (voltage + resistance * current) / wave - 1.0;
                    assert!(error.abs() < 1e-8, "{drive} {resistance} {wave}: {error}");
                }
            }
        }
    }
}
