//! A force on a mass, a spring and a dashpot that move as one.

use super::matched;
use super::section_law::{SectionLaw, Taps};
use crate::dsp::adaptors::{Series, root_at_source};
use crate::dsp::choices::{Method, Response};
use crate::dsp::elements::{Dashpot, Mass, Port, Spring, Step};
use crate::dsp::nonlinear::solve_cubic;
use crate::dsp::pair::{self, Pair};
use crate::dsp::vectors::Vectors;

/// The three elements in series.
type Oscillator = Series<Mass, Series<Dashpot, Spring>>;

impl Oscillator {
    #[inline(always)]
    fn mass(&self) -> &Mass {
        &self.first
    }

    #[inline(always)]
    fn dashpot(&mut self) -> &mut Dashpot {
        &mut self.second.first
    }

    #[inline(always)]
    fn spring(&self) -> &Spring {
        &self.second.second
    }
}

/// A second-order section.
#[derive(Debug, Clone, Copy, Default)]
pub struct MassSpringSection {
    law: SectionLaw,
    system: Oscillator,
    taps: Taps<Pair>,
    /// How much of the net push is heard at once, through the three ports' resistances.
    direct: Pair,
}

impl MassSpringSection {
    /// Takes effect at the next `tune`.
    #[inline(always)]
    pub fn set_law(&mut self, law: SectionLaw) {
        self.law = law;
        self.system.dashpot().value = Pair::splat(law.damping);
        let (none, all, zero) = (Pair::ZERO, Pair::ONE, Pair::splat(law.zero));
        self.taps = match law.response {
            Response::BandPass => Taps { spring: none, dashpot: all, mass: none },
            Response::HighPass => Taps { spring: zero, dashpot: none, mass: all },
            _ => Taps { spring: all, dashpot: none, mass: zero },
        };
    }

    #[inline(always)]
    pub fn tune(&mut self, method: Method, step: Step) {
        self.tune_at(method, self.law.ratio, step);
    }

    /// `ratio` is the law's. Where it is a constant, a sweep saves two products.
    #[inline(always)]
    pub fn tune_at(&mut self, method: Method, ratio: f64, step: Step) {
        if method == Method::Matched {
            let law = self.law;
            let sides = pair::each(step.half, |half_angle| {
                matched::second_order(&law, half_angle, step.leak)
            });
            self.system.dashpot().value = sides.pair(|side| side.damping);
            self.taps = Taps {
                spring: sides.pair(|side| side.taps.spring),
                dashpot: sides.pair(|side| side.taps.dashpot),
                mass: sides.pair(|side| side.taps.mass),
            };
            self.system.tune(Step::new(sides.pair(|side| side.half_step), 0.0));
        } else {
            self.system.tune(step.scaled(ratio));
        }
        let conductance = root_at_source(&mut self.system);
        self.direct = conductance
            * (self.taps.spring * self.system.spring().resistance()
                + self.taps.dashpot * self.system.dashpot().resistance()
                + self.taps.mass * self.system.mass().resistance());
    }

    #[inline(always)]
    pub fn step(&mut self, simd: impl Vectors, force: Pair) -> Pair {
        // Each element's force is its wave plus its resistance times the velocity.
        let (mass, spring) = (self.system.mass().reflected(), self.system.spring().reflected());
        let waves = simd.fused_pair(self.taps.mass, mass, self.taps.spring * spring);
        let output = simd.fused_pair(self.direct, self.system.opposing(simd, force), waves);
        self.system.incident(simd, force);
        output
    }

    /// The same with the spring's force `x + hardness·x³`. The cubic part is the root of the tree.
    #[inline(always)]
    pub fn step_hardened(&mut self, simd: impl Vectors, force: Pair, hardness: f64) -> Pair {
        // The force is the change in potential energy over the change in stretch. That keeps the
        // energy balance exact, where the force at the midpoint can pump a loud resonance.
        // With m the midpoint and x the stretch so far, it is hardness·m·(m² + (m - x)²).
        let spring = self.system.spring();
        let give = spring.gain * 0.5;
        let free = simd.fused_pair(give, self.system.opposing(simd, force), spring.stored);
        let (x, bend) = (spring.stored, give * hardness);
        // Putting m = t + x/3 removes the square term.
        let (third, square) = (Pair::splat(1.0 / 3.0), x * x);
        let scale = 1.0 / simd.fused_pair(bend * third, square, Pair::ONE);
        let target = simd.fused_pair(-x, simd.fused_pair(bend * (5.0 / 27.0), square, third), free);
        let m = solve_cubic(simd, bend * 2.0 * scale, target * scale) + x * third;
        let extra = (m * hardness) * simd.fused_pair(m - x, m - x, m * m);
        self.step(simd, force - extra) + self.taps.spring * extra
    }

    /// The mass's velocity and the spring's stretch.
    #[inline(always)]
    pub fn states(&self) -> [Pair; 2] {
        [self.system.mass().velocity, self.system.spring().stored]
    }

    #[inline(always)]
    pub fn set_states(&mut self, states: [Pair; 2]) {
        [self.system.first.velocity, self.system.second.second.stored] = states;
    }

    pub fn flush(&mut self, floor: f64) -> bool {
        self.system.flush(floor)
    }

    #[cfg(test)]
    pub fn energy(&self, hardness: f64) -> Pair {
        let [velocity, stretch] = self.states();
        (velocity * velocity + stretch * stretch * (stretch * stretch * (0.5 * hardness) + 1.0))
            * 0.5
    }
}
