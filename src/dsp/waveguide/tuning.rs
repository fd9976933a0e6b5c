//! The waveguide's coefficients, and its transfer function.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::law::{BLOCKED, Law};
use super::line::Tap;

/// Every one can slide along a straight line, and no part of the loop then gains at any frequency.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Tuning {
    pub input_gain: f64,
    /// How fast the input's steady part is followed, to be taken off.
    pub blocking: f64,
    /// The steps that the second line adds to the loop, past the one that it must.
    pub delay: f64,
    /// The pole of Loss g's low-pass, and what Resonance leaves of each trip and of each step.
    pub loss_pole: f64,
    pub kept: f64,
    pub kept_a_step: f64,
    /// The spring as a turn in the plane of its input and its state: the cosine, and the sine.
    pub spring: [f64; 2],
    /// For each pickup, the delay and the gain of each way. The last two are on the second line.
    pub ways: [[[f64; 2]; 4]; 2],
}

/// What reads the lines.
#[derive(Debug, Clone, Copy, Default)]
pub struct Taps {
    pub circling: Tap,
    pub ways: [[Tap; 4]; 2],
}

impl Tuning {
    pub fn new(law: &Law) -> Self {
        // The bilinear spring that holds a wave for `β` steps bends the phase as `(β³ - β)·ω³/12`,
        // and the analog one as `(2τ)³·ω³/12`. With those equal, the two differ by little but a delay.
        let cube = (2.0 * law.spring).powi(3);
        let newton = |beta: f64, _| beta - (beta.powi(3) - beta - cube) / (3.0 * beta * beta - 1.0);
        let beta = (0..4).fold((1.0 + cube).cbrt(), newton);
        let cosine = (1.0 - beta) / (1.0 + beta);
        // A low-pass that spreads a pulse with the variance `v` loses `vω²/2`, and a pole `b` gives `b/(1 - b)²`.
        let variance = 2.0 * law.loss * law.round_trip;
        let loss_pole = 2.0 * variance / (1.0 + 2.0 * variance + (1.0 + 4.0 * variance).sqrt());
        let (sine, angle) = (law.angle.sin(), law.angle);
        let loss_steps = (loss_pole * sine).atan2(1.0 - loss_pole * angle.cos()) / angle;
        let line_steps = (TAU - 2.0 * (beta * (0.5 * angle).tan()).atan()) / angle;

        // The line takes what is left of the lowest mode's turn. A short one's few points lag a little.
        let wanted = (line_steps - loss_steps - 1.0).max(0.0);
        let mut delay = wanted;
        for _ in (0..3).filter(|_| wanted < 16.0) {
            let s = Complex64::new(0.0, angle);
            let lead = (Tap::new(delay, 1.0).response(s) * (s * wanted).exp()).arg() / angle;
            delay = (delay + lead.clamp(-0.5, 0.5)).max(0.0);
        }
        let early = law.round_trip - line_steps;
        let ways = [0, 1].map(|side| {
            let mut ways =
                law.ways(side).map(|(delay, gain)| [delay, gain * law.output_gains[side]]);
            ways[2..].iter_mut().for_each(|[delay, _]| *delay = (*delay - early).max(0.0));
            ways
        });
        Self {
            input_gain: law.input_gain,
            blocking: -(-BLOCKED * angle).exp_m1(),
            delay,
            loss_pole,
            kept: (-law.decay * line_steps).exp(),
            kept_a_step: (-law.decay).exp(),
            spring: [cosine, 2.0 * beta.sqrt() / (1.0 + beta)],
            ways,
        }
    }

    #[inline(always)]
    pub fn towards(&self, to: &Self, part: f64) -> Self {
        let mix = |from: f64, to: f64| from + part * (to - from);
        let both = |from: [f64; 2], to: [f64; 2]| [mix(from[0], to[0]), mix(from[1], to[1])];
        Self {
            input_gain: mix(self.input_gain, to.input_gain),
            blocking: mix(self.blocking, to.blocking),
            delay: mix(self.delay, to.delay),
            loss_pole: mix(self.loss_pole, to.loss_pole),
            kept: mix(self.kept, to.kept),
            kept_a_step: mix(self.kept_a_step, to.kept_a_step),
            spring: both(self.spring, to.spring),
            ways: [0, 1]
                .map(|side| [0, 1, 2, 3].map(|way| both(self.ways[side][way], to.ways[side][way]))),
        }
    }

    /// The energy in Loss g's low-pass, over the square of its last output. With the pole `b`,
    /// `y = (1 - b)·x + b·y₋₁` gives `y² ≤ (1 - b)·x² + b·y₋₁²`, and so it stores `b/(1 - b)·y²`.
    #[inline(always)]
    pub fn loss_capacity(&self) -> f64 {
        self.loss_pole / (1.0 - self.loss_pole)
    }

    #[inline(always)]
    pub fn taps(&self) -> Taps {
        let mut taps = Taps { circling: Tap::new(self.delay, self.kept), ..Taps::default() };
        for (tap, &[delay, gain]) in
            taps.ways.as_flattened_mut().iter_mut().zip(self.ways.as_flattened())
        {
            *tap = Tap::new(delay, gain);
        }
        taps
    }

    /// At `z = eˢ`: the gain round the loop, and that to each pickup of all but the loop.
    pub fn response(&self, taps: &Taps, s: Complex64) -> (Complex64, [Complex64; 2]) {
        let (delay, cosine) = ((-s).exp(), self.spring[0]);
        let spring =
            (cosine + self.kept_a_step * delay) / (1.0 + cosine * self.kept_a_step * delay);
        let loss = (1.0 - self.loss_pole) / (1.0 - self.loss_pole * delay);
        let input = self.input_gain * (1.0 - delay) / (1.0 - (1.0 - self.blocking) * delay);
        let heard = taps.ways.map(|ways| {
            let [a, b, c, d] = ways.map(|tap| tap.response(s));
            input * (a + b + spring * (c + d))
        });
        (spring * loss * delay * taps.circling.response(s), heard)
    }
}
