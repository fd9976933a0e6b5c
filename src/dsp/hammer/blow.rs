//! One collision, and its force as it is played.

use std::f64::consts::TAU;

use super::felt::{Felt, Hammer};
use super::target::Target;

/// That of a piano's felt in the middle of its range.
const EXPONENT: f64 = 2.5;
/// On a wall, the contact lasts `2∫dx/√(1 - x^3.5)` times the deepest compression over the speed.
const CONTACT_PER_DEPTH: f64 = 2.7;
/// At middle C and full speed, in periods of the lowest mode: with the softest felt, and the hardest.
const CONTACT_PERIODS: [f64; 2] = [0.4, 0.025];
/// Any longer, and the blow would hardly move that mode.
const LONGEST_PERIODS: f64 = 0.7;
/// To one contact with a wall. A resonator gives way, so the collision is followed for four.
const STEPS: usize = 48;
const FOLLOWED: usize = 4 * STEPS;

#[derive(Debug, Clone)]
pub struct Blow {
    /// The force, in straight lines from one to the next. It starts and ends at 0.
    forces: [f32; FOLLOWED + 2],
    /// Among them: where it is, which is negative while it waits, and how far one step takes it.
    place: f64,
    stride: f64,
    /// The last force that it has passed, the impulse up to there, and all that has been given.
    passed: usize,
    passed_impulse: f64,
    given_impulse: f64,
}

impl Blow {
    pub const OVER: Self = Self {
        forces: [0.0; FOLLOWED + 2],
        place: f64::INFINITY,
        stride: 1.0,
        passed: 0,
        passed_impulse: 0.0,
        given_impulse: 0.0,
    };

    /// Throws the hammer at `speed`, up to 1, and scales the force so that the ring peaks at `peak`.
    /// `rate_hz` is that of the resonator's steps.
    pub fn new(target: &mut Target, hardness: f64, speed: f64, peak: f64, rate_hz: f64) -> Self {
        let Some(angle) = target.lowest_angle() else { return Self::OVER };
        // Time is in the resonator's steps. As on a piano, high notes have shorter contacts, but not in proportion.
        let (period, [soft, hard]) = (TAU / angle, CONTACT_PERIODS);
        let periods = soft * (hard / soft).powf(hardness) * (rate_hz / period / 261.6).powf(0.25);
        let slowing = speed.powf((1.0 - EXPONENT) / (1.0 + EXPONENT));
        let contact = period * (periods * slowing).min(LONGEST_PERIODS);
        // It weighs about as much as the part of the resonator that a short blow can move.
        let (mass, depth) = (
            0.8 / target.count_under(6.5 * angle).max(2) as f64,
            contact * speed / CONTACT_PER_DEPTH,
        );
        let stiffness = 0.5 * (EXPONENT + 1.0) * mass * speed * speed / depth.powf(EXPONENT + 1.0);
        let mut hammer = Hammer { felt: Felt::new(stiffness, EXPONENT), mass, speed };
        // The felt passes next to nothing above this.
        target.keep_under(4.0 * TAU / contact);

        let (step, admittance) = (contact / STEPS as f64, target.admittance());
        let (mut forces, mut impulse, mut loudest) = ([0.0; FOLLOWED + 2], 0.0, 0.0_f64);
        target.set_stride(step);
        for (index, force) in forces[1..=FOLLOWED].iter_mut().enumerate() {
            let (giving, heard) = target.step(impulse);
            // What is left of a long contact is lifted gently.
            let lift = ((FOLLOWED - index) as f64 / STEPS as f64).min(1.0);
            impulse = hammer.step(giving, admittance, step) * crate::dsp::pair::ease(lift);
            (*force, loudest) = (impulse, loudest.max(heard));
        }
        // The waves may not have reached a pickup yet.
        target.set_stride(contact / 6.0);
        for _ in 0..(6.0 * period / contact) as usize {
            loudest = loudest.max(target.step(0.0).1);
        }
        let gain = peak / loudest.max(target.later_peak()).max(1e-12);
        Self {
            forces: forces.map(|it| (gain * it) as f32),
            place: 0.0,
            stride: step.recip(),
            ..Self::OVER
        }
    }

    pub fn delayed(self, steps: usize) -> Self {
        Self { place: self.place - steps as f64 * self.stride, ..self }
    }

    pub fn scale(&mut self, gain: f64) {
        self.forces = self.forces.map(|force| (gain * f64::from(force)) as f32);
    }

    pub fn is_over(&self) -> bool {
        self.place >= (FOLLOWED + 1) as f64
    }

    /// The impulse over the next step.
    #[inline(always)]
    pub fn advance(&mut self) -> f64 {
        if self.is_over() {
            return 0.0;
        }
        self.place += self.stride;
        let force = |index: usize| self.forces.get(index).copied().map_or(0.0, f64::from);
        let place = self.place.clamp(0.0, (FOLLOWED + 1) as f64);
        while (self.passed + 1) as f64 <= place {
            self.passed_impulse += 0.5 * (force(self.passed) + force(self.passed + 1));
            self.passed += 1;
        }
        let (part, from, to) =
            (place - self.passed as f64, force(self.passed), force(self.passed + 1));
        let impulse = self.passed_impulse + part * (from + 0.5 * part * (to - from));
        impulse - std::mem::replace(&mut self.given_impulse, impulse)
    }
}
