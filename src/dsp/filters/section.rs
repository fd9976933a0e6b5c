//! A force on a mass, a spring and a dashpot that move as one.

use super::matched::SecondOrder;
use super::matched_peak::Prototype;
use super::section_law::{SectionLaw, Taps};
use crate::dsp::adaptors::{Series, root_at_source};
use crate::dsp::choices::Method;
use crate::dsp::elements::{Dashpot, Mass, Port, Spring, Step};
use crate::dsp::nonlinear::solve_cubic;
use crate::dsp::pair::{self, Pair, Sides};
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
        self.set_taps(law.ratio, law.damping, law.taps());
    }

    /// The same for any numerator. Matched cannot play it.
    #[inline(always)]
    pub fn set_taps(
        &mut self,
        ratio: f64,
        damping: f64,
        Taps { spring, dashpot, mass }: Taps<f64>,
    ) {
        self.law.ratio = ratio;
        self.system.dashpot().value = Pair::splat(damping);
        let [spring, dashpot, mass] = [spring, dashpot, mass].map(Pair::splat);
        self.taps = Taps { spring, dashpot, mass };
    }

    pub fn law(&self) -> SectionLaw {
        self.law
    }

    /// For a section that is a whole filter, with its resonance at Cutoff.
    #[inline(always)]
    pub fn tune_alone(&mut self, method: Method, step: Step) {
        if method == Method::Matched {
            let prototype =
                Prototype { response: self.law.response, rc_ratio: None, laws: &[self.law] };
            let matched = |half_angle| prototype.matched(half_angle, step.leak).seconds[0];
            self.tune_matched(&pair::each(step.half, matched));
        } else {
            self.tune_elements(step);
        }
    }

    /// Under any Method but Matched.
    #[inline(always)]
    pub fn tune(&mut self, step: Step) {
        self.tune_elements(step.scaled(self.law.ratio));
    }

    #[inline(always)]
    pub fn tune_matched(&mut self, sides: &Sides<SecondOrder>) {
        self.system.dashpot().value = sides.pair(|side| side.damping);
        self.taps = Taps {
            spring: sides.pair(|side| side.taps.spring),
            dashpot: sides.pair(|side| side.taps.dashpot),
            mass: sides.pair(|side| side.taps.mass),
        };
        self.tune_elements(Step::new(sides.pair(|side| side.half_step), 0.0));
    }

    #[inline(always)]
    fn tune_elements(&mut self, step: Step) {
        self.system.tune(step);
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
