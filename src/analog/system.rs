//! A continuous linear system, held as zeros, poles and gain.

use std::f64::consts::TAU;

use super::float_mode;
use super::polynomial::{self, MAX_ORDER};
use crate::{Complex64, Error, Result};

/// What a system does when it is left alone.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stability {
    /// Every motion dies away.
    Stable,
    /// Some motion neither dies nor grows: a simple pole lies on the boundary.
    Marginal,
    /// Some motion grows without limit.
    Unstable,
}

impl Stability {
    /// `excess` is how far a pole lies past the boundary, relative to its size.
    pub(crate) fn of(poles: &[Complex64], excess: impl Fn(Complex64) -> f64) -> Self {
        const ROUNDING: f64 = 1e-13;
        let mut verdict = Self::Stable;
        for (i, &pole) in poles.iter().enumerate() {
            if excess(pole) < -ROUNDING {
                continue;
            }
            let coincides = |other: &Complex64| (other - pole).norm() <= ROUNDING * pole.norm();
            if excess(pole) <= ROUNDING && !poles[..i].iter().any(coincides) {
                verdict = Self::Marginal;
            } else {
                return Self::Unstable;
            }
        }
        verdict
    }
}

/// `H(s) = gain·Π(s − zero)/Π(s − pole)`, with `s` in rad/s.
///
/// It may be complex, and it may have more zeros than poles, as a bare mass does.
#[derive(Debug, Clone, PartialEq)]
pub struct System {
    /// The finite zeros, in rad/s.
    pub zeros: Vec<Complex64>,
    /// The finite poles, in rad/s.
    pub poles: Vec<Complex64>,
    /// The ratio of the leading coefficients.
    pub gain: Complex64,
}

impl System {
    /// From real or complex coefficients, highest power of `s` first. For a differential
    /// equation, `numerator` weighs the input's derivatives and `denominator` the output's.
    ///
    /// # Errors
    /// A zero denominator, a coefficient that is not finite, or an order past [`MAX_ORDER`].
    pub fn from_coefficients<T: Copy + Into<Complex64>>(
        numerator: &[T],
        denominator: &[T],
    ) -> Result<Self> {
        float_mode::with_default(|| {
            Self::factorise(
                &checked("numerator", numerator)?,
                &checked("denominator", denominator)?,
            )
        })
    }

    /// Neither side has leading zeros.
    fn factorise(numerator: &[Complex64], denominator: &[Complex64]) -> Result<Self> {
        let Some(&leading) = denominator.first() else {
            return Err(Error::new("the denominator is zero"));
        };
        let gain = (numerator.first()).map_or(Complex64::ZERO, |c| c.fdiv(leading));
        if !numerator.is_empty() && !gain.norm().is_normal() {
            return Err(Error::new("the gain is too large or too small to hold"));
        }
        Ok(Self {
            zeros: polynomial::roots(numerator)?,
            poles: polynomial::roots(denominator)?,
            gain,
        })
    }

    /// `H(s)`. It is not finite at a pole.
    pub fn at(&self, s: Complex64) -> Complex64 {
        polynomial::ratio(self.gain, &self.zeros, &self.poles, |root| s - root)
    }

    /// `H(2πi·f)`: its size and angle are the Bode plot. Frequencies may be negative.
    pub fn response(&self, frequency_hz: f64) -> Complex64 {
        self.at(Complex64::new(0.0, TAU * frequency_hz))
    }

    /// `H(s/factor)`: what happened at 1 rad/s now happens at `factor` rad/s.
    #[must_use]
    pub fn scaled(&self, factor: f64) -> Self {
        let scale = |roots: &[Complex64]| roots.iter().map(|root| root * factor).collect();
        Self {
            zeros: scale(&self.zeros),
            poles: scale(&self.poles),
            gain: self.gain * factor.powi(self.poles.len() as i32 - self.zeros.len() as i32),
        }
    }

    /// `H(1/s)`: a low-pass with its edge at 1 rad/s becomes a high-pass with the same edge.
    #[must_use]
    pub fn to_high_pass(&self) -> Self {
        // 1/s − r = −r·(s − 1/r)/s, or just 1/s for a root at the origin.
        let invert = |roots: &[Complex64], others: &[Complex64]| {
            let finite = roots.iter().filter(|&&root| root != Complex64::ZERO);
            let from_infinity = others.len().saturating_sub(roots.len());
            (finite.map(|root| root.finv()))
                .chain(std::iter::repeat_n(Complex64::ZERO, from_infinity))
                .collect()
        };
        let mut gain = polynomial::ratio(self.gain, &self.zeros, &self.poles, |root| {
            if root == Complex64::ZERO { Complex64::ONE } else { -root }
        });
        if self.is_real() {
            gain.im = 0.0;
        }
        Self {
            zeros: invert(&self.zeros, &self.poles),
            poles: invert(&self.poles, &self.zeros),
            gain,
        }
    }

    /// Whether a real input gives a real output.
    pub fn is_real(&self) -> bool {
        polynomial::is_real(self.gain, &self.zeros, &self.poles)
    }

    /// Where the finite poles lie against the imaginary axis. A zero does not excuse a pole.
    pub fn stability(&self) -> Stability {
        Stability::of(&self.poles, |pole| pole.re / pole.norm().max(f64::MIN_POSITIVE))
    }

    /// Whether every pole lies strictly in the left half-plane.
    pub fn is_stable(&self) -> bool {
        self.stability() == Stability::Stable
    }
}

fn checked<T: Copy + Into<Complex64>>(name: &str, coefficients: &[T]) -> Result<Vec<Complex64>> {
    let all: Vec<Complex64> = coefficients.iter().map(|&c| c.into()).collect();
    if !all.iter().all(|c| c.is_finite()) {
        return Err(Error::new(format_args!("the {name} has a coefficient that is not finite")));
    }
    let kept = polynomial::trimmed(&all);
    if kept.len() > MAX_ORDER + 1 {
        let order = kept.len() - 1;
        return Err(Error::new(format_args!(
            "the {name} has order {order}, and the limit is {MAX_ORDER}"
        )));
    }
    Ok(kept.to_vec())
}
