//! Masses, springs, dashpots, resistors and capacitors as wave digital one-ports.
//!
//! Force is voltage and velocity is current. A port of resistance `R` reflects the wave
//! `b = f - Rv`. What comes back down is not the textbook's incident wave `a = f + Rv`, but the force
//! `F` of the rest of its loop held still. With the loop's conductance `G`, the velocity is
//! `v = G(F - b)`, and so `a = b + 2RG(F - b)`.
//!
//! Units are chosen so that every mass, stiffness and capacitance is 1, and Cutoff sets only the
//! length of the time step. What an element keeps is its integrator's state, whose square is twice
//! its energy. No retuning touches that state, so no retuning can add energy, as it does when the
//! wave itself is kept.

use std::marker::PhantomData;

use super::pair::{self, Pair};
use super::vectors::Vectors;

/// Adding this changes no number, so the compiler can drop the addition. Plain zero would change -0.
pub const NOTHING: Pair = Pair::from_array([-0.0; 2]);

/// One step of the leaky trapezoidal integrator `1/s = half·((1+z⁻¹)/(1-z⁻¹) + leak)`.
///
/// For an input `x` and a state `w`, it gives `w + half·(1 + leak)·x`, and then `w` gains `2·half·x`.
#[derive(Debug, Clone, Copy)]
pub struct Step {
    /// Half the time step, in radians at Cutoff.
    pub half: Pair,
    /// One over that. A sweep works it out ahead, so that no element waits for it.
    per_half: Pair,
    pub leak: f64,
}

impl Step {
    #[inline(always)]
    pub fn new(half: Pair, leak: f64) -> Self {
        Self { half, per_half: 1.0 / half, leak }
    }

    /// One step of a run, from each channel's half steps and their reciprocals.
    #[inline(always)]
    pub fn at<const N: usize>(
        halves: [&[f64; N]; 2],
        per_halves: [&[f64; N]; 2],
        sample: usize,
        leak: f64,
    ) -> Self {
        let both = |[left, right]: [&[f64; N]; 2]| Pair::from([left[sample], right[sample]]);
        Self { half: both(halves), per_half: both(per_halves), leak }
    }

    /// The same step for a section tuned `ratio` times higher.
    #[inline(always)]
    pub fn scaled(self, ratio: f64) -> Self {
        Self { half: self.half * ratio, per_half: self.per_half * (1.0 / ratio), ..self }
    }
}

/// One element, or several behind an adaptor.
///
/// Retuning goes up the tree with `tune` and back down with `close`. Each sample goes up with
/// `reflected` and back down with `incident`. An element that stores nothing ignores most of this.
pub trait Port {
    /// Sets the port resistance for this time step.
    fn tune(&mut self, _step: Step) {}
    fn resistance(&self) -> Pair;
    /// Puts it in a loop of this conductance, its own resistance included.
    fn close(&mut self, _conductance: Pair) {}
    /// The wave `b`: the force at the port if it were held still.
    fn reflected(&self) -> Pair;
    /// `force - b`, in as few operations as it takes.
    #[inline(always)]
    fn opposing(&self, _simd: impl Vectors, force: Pair) -> Pair {
        force - self.reflected()
    }
    /// Ends the sample, with the rest of the loop pushing with `force`. That is `F`, and not the
    /// textbook wave. It leaves out the element's own wave, so the next state waits for one product less.
    fn incident(&mut self, _simd: impl Vectors, _force: Pair) {}
    /// Zeroes state under `floor`, and says whether none is left.
    fn flush(&mut self, _floor: f64) -> bool {
        true
    }
}

/// A unit mass. It keeps its velocity.
///
/// It integrates force, so `v = velocity + half·(1 + leak)·f`. Solving for `f` gives `R` and `b`.
#[derive(Debug, Clone, Copy, Default)]
pub struct Mass {
    pub velocity: Pair,
    resistance: Pair,
    /// The part of the gap to the port's velocity that it crosses in a sample: 2, less the leak.
    uptake: Pair,
    /// The velocity that a unit force adds in one sample.
    gain: Pair,
    /// The part of its velocity that it keeps in the loop.
    kept: Pair,
}

impl Mass {
    /// Ends the sample with its port at this velocity, for a root that has solved for that itself.
    #[inline(always)]
    pub fn carry(&mut self, velocity: Pair) {
        self.velocity = (1.0 - self.uptake) * self.velocity + self.uptake * velocity;
    }
}

impl Port for Mass {
    #[inline(always)]
    fn tune(&mut self, step: Step) {
        let unleaked = 1.0 / (1.0 + step.leak);
        self.resistance = step.per_half * unleaked;
        self.uptake = Pair::splat(2.0 * unleaked);
    }

    #[inline(always)]
    fn resistance(&self) -> Pair {
        self.resistance
    }

    #[inline(always)]
    fn close(&mut self, conductance: Pair) {
        self.gain = self.uptake * conductance;
        self.kept = (1.0 - self.uptake) + self.gain * self.resistance;
    }

    #[inline(always)]
    fn reflected(&self) -> Pair {
        -(self.resistance * self.velocity)
    }

    #[inline(always)]
    fn opposing(&self, simd: impl Vectors, force: Pair) -> Pair {
        simd.fused_pair(self.resistance, self.velocity, force)
    }

    #[inline(always)]
    fn incident(&mut self, simd: impl Vectors, force: Pair) {
        self.velocity = simd.fused_pair(self.gain, force, self.kept * self.velocity);
    }

    fn flush(&mut self, floor: f64) -> bool {
        self.velocity = pair::flushed(self.velocity, floor);
        pair::is_zero(self.velocity)
    }
}

/// Marks elements whose ports carry force and velocity.
#[derive(Debug, Clone, Copy, Default)]
pub struct Mechanical;
/// Marks elements whose ports carry voltage and current.
#[derive(Debug, Clone, Copy, Default)]
pub struct Electrical;

/// A unit spring. It keeps its force.
pub type Spring = Compliance<Mechanical>;
/// A unit capacitor. It keeps its voltage.
pub type Capacitor = Compliance<Electrical>;
/// Force in proportion to velocity.
pub type Dashpot = Damper<Mechanical>;
/// Voltage in proportion to current.
pub type Resistor = Damper<Electrical>;

/// An element that stores potential energy.
///
/// It integrates velocity, so `f = stored + half·(1 + leak)·v`. That is `b + Rv`.
#[derive(Debug, Clone, Copy, Default)]
pub struct Compliance<Domain> {
    pub stored: Pair,
    resistance: Pair,
    time_step: Pair,
    /// The part of the loop's net force that it stores in one sample.
    pub gain: Pair,
    domain: PhantomData<Domain>,
}

impl<Domain> Port for Compliance<Domain> {
    #[inline(always)]
    fn tune(&mut self, step: Step) {
        self.resistance = step.half * (1.0 + step.leak);
        self.time_step = step.half + step.half;
    }

    #[inline(always)]
    fn resistance(&self) -> Pair {
        self.resistance
    }

    #[inline(always)]
    fn close(&mut self, conductance: Pair) {
        self.gain = self.time_step * conductance;
    }

    #[inline(always)]
    fn reflected(&self) -> Pair {
        self.stored
    }

    #[inline(always)]
    fn incident(&mut self, simd: impl Vectors, force: Pair) {
        let kept = simd.fused_pair(-self.gain, self.stored, self.stored);
        self.stored = simd.fused_pair(self.gain, force, kept);
    }

    fn flush(&mut self, floor: f64) -> bool {
        self.stored = pair::flushed(self.stored, floor);
        pair::is_zero(self.stored)
    }
}

/// An element that only dissipates.
#[derive(Debug, Clone, Copy)]
pub struct Damper<Domain> {
    pub value: Pair,
    domain: PhantomData<Domain>,
}

impl<Domain> Default for Damper<Domain> {
    fn default() -> Self {
        Self { value: Pair::ONE, domain: PhantomData }
    }
}

impl<Domain> Port for Damper<Domain> {
    #[inline(always)]
    fn resistance(&self) -> Pair {
        self.value
    }

    #[inline(always)]
    fn reflected(&self) -> Pair {
        NOTHING
    }

    #[inline(always)]
    fn opposing(&self, _: impl Vectors, force: Pair) -> Pair {
        force
    }
}

/// An ideal source of force or voltage, to put in series with an element.
#[derive(Debug, Clone, Copy, Default)]
pub struct IdealSource {
    pub force: Pair,
}

impl Port for IdealSource {
    #[inline(always)]
    fn resistance(&self) -> Pair {
        NOTHING
    }

    #[inline(always)]
    fn reflected(&self) -> Pair {
        self.force
    }
}
