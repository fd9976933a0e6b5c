//! The analog waveguide, with time in steps.
//!
//! It is fixed at 0. At its other end a spring `k` meets its impedance `R`, and sends a wave of speed
//! back as `-(1 - sτ)/(1 + sτ)` times itself, with `τ = R/k`. So a mode makes whole turns on a round
//! trip `D`: `ωD + 2·atan(ωτ) = 2πk`. Shape is the part of a half turn that the spring gives the lowest.
//!
//! A push reaches a pickup by four ways within one round trip: straight, by either end, and by both.

use std::f64::consts::{FRAC_PI_2, PI, SQRT_2, TAU};

use num_complex::Complex64;
use wide::f64x4;

use crate::analog::recording::DECAY_NEPERS;
use crate::dsp::bank::level::BAND_WIDTH;
use crate::dsp::bank::modes::body_decay_s;
use crate::dsp::pair::ease;
use crate::dsp::resonator::{ContactMode, Ports};

/// The lines are only so long.
pub const LOWEST_HZ: f64 = 16.0;
/// The middle part of its length that Strike and Pickup travel over. Nothing moves at a fixed end.
pub const REACH: f64 = 0.94;
/// The input passes a high-pass at this part of Cutoff, or a steady push would wind up the loop.
pub const BLOCKED: f64 = 1.0 / 16.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Law {
    /// Of the lowest mode, in radians a step.
    pub angle: f64,
    pub round_trip: f64,
    /// `τ`.
    pub spring: f64,
    /// In nepers a step: `decay + loss·ω²`.
    pub decay: f64,
    pub loss: f64,
    /// As parts of its length.
    strike: f64,
    pickups: [f64; 2],
    pub input_gain: f64,
    pub output_gains: [f64; 2],
}

impl Law {
    pub fn new(
        half_angle: f64,
        resonance: f64,
        leak: f64,
        shape: f64,
        ports: &Ports,
        rate_hz: f64,
    ) -> Self {
        let (angle, shape) =
            ((2.0 * half_angle).max(TAU * LOWEST_HZ / rate_hz), shape.min(1.0 - 1e-7));
        let along = |position: f64| 0.5 + REACH * (position - 0.5);
        let law = Self {
            angle,
            round_trip: (TAU - PI * shape) / angle,
            spring: (FRAC_PI_2 * shape).tan() / angle,
            decay: DECAY_NEPERS / (body_decay_s(resonance) * rate_hz),
            loss: 0.5 * leak,
            strike: along(ports.strike),
            pickups: ports.pickups.map(along),
            input_gain: 1.0,
            output_gains: [1.0; 2],
        };
        Self {
            input_gain: law.pink_power(TAU * 20_000.0 / rate_hz, shape).sqrt().recip(),
            output_gains: law
                .pickups
                .map(|pickup| port_power(law.strike, pickup, shape).sqrt().recip()),
            ..law
        }
    }

    /// For ports in no special place. Over the band round mode `k`, the loop's mean power gain is
    /// `1/(1 - kept²)`. The sum takes ever more modes at a time.
    fn pink_power(&self, top_angle: f64, shape: f64) -> f64 {
        let ways: f64 = [0, 1]
            .iter()
            .flat_map(|&side| self.ways(side))
            .map(|(_, gain)| 0.5 * gain * gain)
            .sum();
        let top = top_angle.min(PI) * self.round_trip / TAU;
        let (mut sum, mut under, mut count) = (0.0, 0.0, 1.0_f64);
        while under - 0.5 * shape < top {
            let middle = under + 0.5 * (count + 1.0 - shape);
            let angle = TAU * middle / self.round_trip;
            let kept = (-2.0 * self.decay * self.round_trip).exp()
                / (1.0 + 2.0 * self.loss * self.round_trip * angle * angle);
            // Modes ease in at the top, or a sweep would step the level.
            sum += ease((top - under + 0.5 * shape) / count) * count / middle / (1.0 - kept);
            (under, count) = (under + count, (0.5 * (under + count + 1.0)).floor());
        }
        ways * sum / BAND_WIDTH
    }

    /// Each way's delay, and its gain against the straight one's. The last two pass the spring.
    pub fn ways(&self, side: usize) -> [(f64, f64); 4] {
        let (near, far) = (
            0.5 * (self.pickups[side] - self.strike).abs(),
            0.5 * (self.pickups[side] + self.strike),
        );
        [(near, 1.0), (far, -1.0), (1.0 - far, -1.0), (1.0 - near, 1.0)].map(|(part, sign)| {
            (part * self.round_trip, sign * (-self.decay * (part - near) * self.round_trip).exp())
        })
    }

    /// To each pickup, without the loss.
    pub fn response(&self, s: Complex64) -> [Complex64; 2] {
        let spring =
            (1.0 - (s + self.decay) * self.spring) / (1.0 + (s + self.decay) * self.spring);
        let circling = 1.0 - spring * (-(s + self.decay) * self.round_trip).exp();
        let input = self.input_gain * s / (s + BLOCKED * self.angle) / circling;
        [0, 1].map(|side| {
            let [a, b, c, d] = self.ways(side).map(|(delay, gain)| gain * (-s * delay).exp());
            input * self.output_gains[side] * (a + b + spring * (c + d))
        })
    }

    /// The modes from the lowest up, without end. They are worked out four at a time, since a blow
    /// needs hundreds.
    pub fn modes(&self) -> impl Iterator<Item = ContactMode> {
        let gains = [0, 1].map(|side| {
            let near = 0.5 * (self.pickups[side] - self.strike).abs() * self.round_trip;
            8.0 * self.input_gain * self.output_gains[side] * (self.decay * near).exp()
        });
        let fours =
            (0..).step_by(4).map(|under| f64x4::from([1.0, 2.0, 3.0, 4.0]) + f64::from(under));
        fours.flat_map(move |numbers| self.four_modes(numbers, gains))
    }

    /// Those that make so many turns on a round trip.
    fn four_modes(&self, turns: f64x4, gains: [f64; 2]) -> [ContactMode; 4] {
        let mut angle = (turns - 1.0) * TAU / self.round_trip + self.angle;
        // The trip's length in the phase's slope, with what the spring holds the wave for.
        let trip = |angle: f64x4| {
            let turned = angle * self.spring;
            2.0 * self.spring / (1.0 + turned * turned) + self.round_trip
        };
        // Newton's method. With no spring, the first guess is exact.
        for _ in (0..3).filter(|_| self.spring > 0.0) {
            angle -= (angle * self.round_trip + 2.0 * (angle * self.spring).atan() - turns * TAU)
                / trip(angle);
        }
        let motion = |place: f64| (0.5 * angle * self.round_trip * place).sin();
        let at_strike = motion(self.strike);
        let rings = [0, 1].map(|side| {
            (gains[side] * at_strike * motion(self.pickups[side]) / trip(angle)).to_array()
        });
        // The loss filter's attenuation at this angle, spread over the round trip's steps.
        let loss = (1.0 + 2.0 * self.loss * self.round_trip * angle * angle).ln()
            / (2.0 * self.round_trip);
        let [angle, at_strike, loss] = [angle, at_strike, loss].map(f64x4::to_array);
        std::array::from_fn(|lane| ContactMode {
            exponent: Complex64::new(-self.decay - loss[lane], angle[lane]),
            shape: SQRT_2 * at_strike[lane],
            residues: [rings[0][lane].into(), rings[1][lane].into()],
        })
    }
}

/// The power of pink noise through the lowest modes at these ports, against that at any.
fn port_power(strike: f64, pickup: f64, shape: f64) -> f64 {
    let first = 1.0 - 0.5 * shape;
    let steps = [strike, pickup].map(|place| Complex64::cis(PI * place));
    let mut waves = [strike, pickup].map(|place| Complex64::cis(PI * first * place));
    let (mut here, mut anywhere) = (0.0, 0.0);
    for k in (0..16).map(|k| first + f64::from(k)) {
        here += (waves[0].im * waves[1].im).powi(2) / k;
        anywhere += 0.25 / k;
        waves = [waves[0] * steps[0], waves[1] * steps[1]];
    }
    (here / anywhere).max(0.01)
}
