//! Where each analog mode lands in z, in closed form and without branches, so that it vectorises.
//!
//! A mode is the high-pass `s/(s - p)`, and it becomes `k·(1 - z⁻¹)/(1 - pole·z⁻¹)`. In this form
//! the level at DC is exact whatever the poles do, so retuning cannot thump. `y` is always `pT/2`.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::mode::Mode;
use super::mode_set::{Damping, Kind};
use crate::analog::recording::DECAY_NEPERS;
use crate::discrete::substitution::{Substitution, inverse, lossy};
use crate::dsp::approximate::{TANH_EVEN, TANH_ODD};
use crate::dsp::choices::Method;
use crate::dsp::controls::Setup;
use crate::dsp::pair::ease;

/// Modes fade from this fraction of the rate, just over 20 kHz at 44.1 kHz, over this width.
const FADE_START: f64 = 0.455;
const FADE_WIDTH: f64 = 0.04;
/// At higher rates a body's modes fade where they do at this one, so that it sounds and costs the same.
const HIGHEST_BODY_RATE_HZ: f64 = 44_100.0;
/// No mode rings for longer than 60 s: `ln 1000 / 60`.
const SLOWEST_DECAY_PER_S: f64 = 0.115;
/// A `y` whose pole is 3e-4.
const DEAD: Complex64 = Complex64::new(-4.0, 0.0);

/// The time in which a body's modes fall by 60 dB at `g = 1`.
pub fn body_decay_s(resonance: f64) -> f64 {
    0.02 * (1500_f64.ln() * resonance).exp()
}

/// What Resonance multiplies a user's damping by: 16 at none, 1 at half, 1/16 at full.
pub fn custom_damping(resonance: f64) -> f64 {
    (4.0 - 8.0 * resonance).exp2()
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    /// Bilinear and Backward: the network stepped element by element.
    Warped,
    /// Even damping under Prewarped or Matched: exact frequency, decay and amplitude.
    Sampled,
    /// Any other under Prewarped or Matched: exact frequency and decay, and the level at DC.
    Unwarped,
}

/// A mode in z.
#[derive(Debug, Clone, Copy)]
pub struct Placed {
    pub pole: Complex64,
    pub gain: Complex64,
}

/// The map from s to z for one setting of the controls.
#[derive(Debug, Clone, Copy)]
pub struct PoleMap {
    pub rule: Rule,
    /// Cutoff as `ω₀T/2`.
    pub half_angle: f64,
    /// What multiplies [`Mode::damped`] to give its part of `y`.
    pub damping: f64,
    pub leak: f64,
    /// For [`Rule::Unwarped`]: 0 is the bilinear map, 1 puts each pole at `e^(pT)`.
    pub unwarping: f64,
    slowest: f64,
    fade_end: f64,
    fade_slope: f64,
}

impl PoleMap {
    pub fn new(kind: &Kind, setup: &Setup, half_angle: f64, resonance: f64, leak: f64) -> Self {
        let half_period_s = 0.5 / setup.internal_rate_hz();
        let (in_tune, damping, fade_start, fade_width);
        if let Damping::Even(_) = kind.damping {
            let host = PI * setup.host_rate_hz.min(HIGHEST_BODY_RATE_HZ) / setup.internal_rate_hz();
            (in_tune, damping) =
                (Rule::Sampled, DECAY_NEPERS / body_decay_s(resonance) * half_period_s);
            // Cutoff itself is always heard.
            (fade_start, fade_width) = (half_angle.max(FADE_START * host), FADE_WIDTH * host);
        } else {
            (in_tune, damping) = (Rule::Unwarped, half_angle * custom_damping(resonance));
            (fade_start, fade_width) = (FADE_START * PI, FADE_WIDTH * PI);
        }
        let fade_end = (fade_start + fade_width).min(0.499 * PI);
        let warps = matches!(setup.method, Method::Bilinear | Method::Backward);
        Self {
            rule: if warps { Rule::Warped } else { in_tune },
            half_angle,
            damping,
            leak,
            unwarping: 1.0,
            slowest: -SLOWEST_DECAY_PER_S * half_period_s,
            fade_end,
            fade_slope: 1.0 / (fade_end - fade_start),
        }
    }

    #[inline(always)]
    fn y(&self, mode: &Mode) -> Complex64 {
        let real = self.damping * mode.damped.re;
        let real = if real < self.slowest { real } else { self.slowest };
        Complex64::new(real, self.half_angle * mode.turn + self.damping * mode.damped.im)
    }

    /// 1 for a mode well under Nyquist, 0 for one at or above it.
    #[inline(always)]
    pub fn presence(&self, turn: f64) -> f64 {
        ease((self.fade_end - self.half_angle * turn) * self.fade_slope)
    }

    /// How much this mode needs to keep its frequency: 0 if it makes no peak, 1 from Q 1.25.
    /// A network without peaks is best served by the bilinear map, which keeps its stop bands.
    pub fn sharpness(&self, mode: &Mode) -> f64 {
        let y = self.y(mode);
        let quality = 0.5 * y.norm_sqr().sqrt() / -y.re;
        ease((quality - 0.75) * 2.0) * self.presence(mode.turn)
    }

    /// The most that the magnitude of its pole can be.
    pub fn radius(&self, mode: &Mode) -> f64 {
        match self.rule {
            Rule::Warped => self.warped(mode).pole.norm(),
            Rule::Sampled => sampled(self.exponent(mode)).0.norm(),
            Rule::Unwarped => self
                .unwarped(mode)
                .pole
                .norm()
                .max(Self { unwarping: 0.0, ..*self }.unwarped(mode).pole.norm()),
        }
    }

    #[inline(always)]
    pub fn warped(&self, mode: &Mode) -> Placed {
        let (slope, offset) = Substitution::leaky(self.leak).factor(self.y(mode));
        let gain = inverse(slope);
        Placed { pole: gain * offset, gain }
    }

    /// `y` after loss, for [`sampled`]. A mode that has faded out dies at once, so that it stores
    /// nothing to come back with.
    #[inline(always)]
    pub fn exponent(&self, mode: &Mode) -> Complex64 {
        let y = lossy(self.y(mode), self.leak);
        if self.presence(mode.turn) > 0.0 { y } else { DEAD }
    }

    /// See [`ring`](super::ring). The warped gain `1/(1 - y(1 + α))` is `½(1 + α)·pole + ½(1 - α)`.
    pub fn lag(&self) -> f64 {
        if self.rule == Rule::Sampled { 0.5 } else { 0.5 * (1.0 - self.leak) }
    }

    /// The triangle-hold equivalent, which is linear in the network, so modes that cancel in s
    /// still cancel in z. A resonance above Nyquist is damped, so that it cannot fold back as a
    /// tone, and it keeps its effect on the band below. It is the bilinear map of `image = tanh y`,
    /// since `(1 + tanh y)/(1 - tanh y) = e^(2y)`, with the gain `image/y` times as large.
    #[inline(always)]
    pub fn unwarped(&self, mode: &Mode) -> Placed {
        let y = self.y(mode);
        let lossy = lossy(y, self.leak);
        let (odd, even) = tanh_parts(lossy);
        let near = lossy + (lossy * odd * inverse(even) - lossy) * self.unwarping;
        let far = lossy - self.half_angle * mode.turn;
        let image = far + (near - far) * self.presence(mode.turn);
        let scale = inverse(1.0 - image);
        Placed { pole: (1.0 + image) * scale, gain: image * inverse(y) * scale }
    }

    /// The `x²` term of the error in [`PoleMap::unwarped`], for unit weight. It is
    /// `1/(y·image) - 1/y²`, arranged so that nothing cancels.
    #[inline(always)]
    pub fn bend(&self, mode: &Mode) -> Complex64 {
        let (y, presence) = (lossy(self.y(mode), self.leak), self.presence(mode.turn));
        let square = y * y;
        let [first, second, third] = [1, 2, 3].map(|i| TANH_EVEN[i] - TANH_ODD[i]);
        let near = ((square * third + second) * square + first)
            * inverse(tanh_parts(y).1)
            * self.unwarping;
        let far = inverse(square * y) * (self.half_angle * mode.turn);
        let shortfall = near * presence + far * (1.0 - presence);
        shortfall * inverse(1.0 - shortfall * square)
    }
}

/// The pole `e^(2y)`, and `|2y/sinh 2y|`: the factor on a body's weights that makes its ring exactly
/// as loud as the analog one. Their residues are `2y` and `½(pole + 1)(1 - 1/pole) = sinh 2y`.
#[inline(always)]
pub fn sampled(y: Complex64) -> (Complex64, f64) {
    // This ratio is an all-pass, so rounding aside it cannot leave the unit circle.
    let (odd, even) = tanh_parts(y);
    let (rising, falling) = (even + y * odd, even - y * odd);
    let (above, below) = (falling.norm_sqr(), odd.norm_sqr() * even.norm_sqr());
    let per_both = 1.0 / (above * below);
    (
        rising * falling.conj() * (per_both * below),
        (rising.norm_sqr() * above * above * per_both).sqrt(),
    )
}

/// `tanh y = y·odd/even`.
#[inline(always)]
fn tanh_parts(y: Complex64) -> (Complex64, Complex64) {
    let square = y * y;
    let fourth = square * square;
    let sixth = fourth * square;
    let cubic = |c: [f64; 4]| (square * c[1] + c[0]) + (fourth * c[2] + sixth * c[3]);
    (cubic(TANH_ODD), cubic(TANH_EVEN))
}
