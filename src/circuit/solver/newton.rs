//! Newton's method for the ports, in both channels at once.
//!
//! The linear part leaves `v = p + K·i(v)`, where `p` is what the ports would read with no current.
//! All three are taken from their values at rest.

#![allow(clippy::needless_range_loop, reason = "several arrays go by the port")]

use super::jacobian::Jacobian;
use crate::circuit::equations::Equations;
use crate::circuit::laws::guard::Guard;
use crate::circuit::laws::lanes::{both, left};
use crate::circuit::laws::{self, Law, Slopes};
use crate::dsp::pair::Pair;
use crate::dsp::vectors::{Baseline, Vectors};

/// From this iteration on, a step that turns back is held to half of the one before.
const CAUTIOUS_FROM: usize = 4;
/// A step is no longer than this, and twice the port's voltage.
const LONGEST_STEP_V: f64 = 10.0;

pub struct Newton<const N: usize> {
    pub laws: Vec<Law>,
    jacobian: Jacobian<N>,
    guards: [Guard; N],
    rest_volts: [Pair; N],
    rest_currents: [Pair; N],
    /// The last solution, which holds exactly for `open`.
    pub open: [Pair; N],
    pub volts: [Pair; N],
    pub currents: [Pair; N],
    pub slopes: [Slopes; N],
    /// So near rest that rounding would be all that is left of the laws. Their slopes serve alone.
    pub is_faint: bool,
    /// Iterations that may still be spent.
    pub budget: i64,
}

impl<const N: usize> Newton<N> {
    pub fn new(equations: &Equations) -> Self {
        let zeros = [Pair::ZERO; N];
        Self {
            laws: equations.laws.clone(),
            jacobian: Jacobian::new(&Vec::from_iter(equations.ports.iter().map(|port| port.first))),
            guards: [Guard::new(&Default::default(), 0.0, 1.0); N],
            rest_volts: zeros,
            rest_currents: zeros,
            open: zeros,
            volts: zeros,
            currents: zeros,
            slopes: [[Pair::ZERO; 2]; N],
            is_faint: false,
            budget: 0,
        }
    }

    #[inline(always)]
    pub fn size(&self) -> usize {
        self.jacobian.size()
    }

    /// Takes `K` by its rows and columns, and each port's volts at rest.
    pub fn couple(&mut self, ohms: impl Fn(usize, usize) -> f64, rest_volts: &[f64]) {
        self.jacobian.couple(ohms);
        for (rest, &volts) in self.rest_volts[..self.jacobian.ports()].iter_mut().zip(rest_volts) {
            *rest = both(volts);
        }
    }

    /// Call it when the coupling, the rest or the rails have changed.
    pub fn guard(&mut self) {
        let shapes = self.laws.iter().flat_map(|law| (0..law.ports()).map(|port| law.shape(port)));
        for (port, shape) in shapes.enumerate().take(N) {
            let ohms = self.jacobian.ohms(port, port).abs();
            self.guards[port] = Guard::new(&shape, left(self.rest_volts[port]), ohms);
        }
    }

    /// Counts the currents from those at rest. `simd` is the one that will solve, so that rest gives
    /// exact zeros.
    pub fn balance(&mut self, simd: impl Vectors) {
        let (n, mut slopes) = (self.size(), [[Pair::ZERO; 2]; N]);
        let currents = &mut self.rest_currents[..n];
        laws::evaluate_apart(
            simd,
            &mut self.laws,
            &self.rest_volts[..n],
            currents,
            &mut slopes[..n],
        );
    }

    /// Goes back to rest.
    #[inline(never)]
    pub fn restart(&mut self) {
        (self.open, self.volts, self.currents) =
            ([Pair::ZERO; N], [Pair::ZERO; N], [Pair::ZERO; N]);
        self.prime();
    }

    /// Sets the currents, and the `p`, for which the present voltages are the solution.
    pub fn assume_solved(&mut self) {
        let (volts, mut currents) = (self.volts, [Pair::ZERO; N]);
        self.evaluate::<false>(Baseline, &volts, &mut currents);
        self.open = volts;
        self.jacobian.add_drops(Baseline, &currents.map(|current| -current), &mut self.open);
        self.currents = currents;
    }

    /// For a lone port that only resists: `K`, and its current's slope against `p` at the last solution.
    pub fn lone_port(&self) -> Option<(f64, Pair)> {
        let is_diode = matches!(self.laws[..], [Law::Clipper(_) | Law::Diodes(..)]);
        let ohms = is_diode.then(|| self.jacobian.ohms(0, 0)).filter(|&ohms| ohms < 0.0)?;
        let mut change = [Pair::ONE; N];
        self.jacobian.divide(Baseline, &mut change);
        Some((ohms, self.slopes[0][0] * change[0]))
    }

    /// Linearises at the last solution, for the next first step.
    #[inline(never)]
    pub fn prime(&mut self) {
        let volts = self.volts;
        self.evaluate::<false>(Baseline, &volts, &mut [Pair::ZERO; N]);
        self.jacobian.factorise(Baseline, &self.slopes);
    }

    /// Each inlined copy of the laws takes seconds to compile, so only one that `IS_HOT` gets its own.
    #[inline(always)]
    fn evaluate<const IS_HOT: bool>(
        &mut self,
        simd: impl Vectors,
        volts: &[Pair; N],
        currents: &mut [Pair; N],
    ) {
        let (n, mut whole) = (self.size(), self.rest_volts);
        (0..n).for_each(|port| whole[port] += volts[port]);
        let (laws, slopes) = (&mut self.laws, &mut self.slopes[..n]);
        if const { IS_HOT && N <= 4 } {
            laws::evaluate(simd, laws, &whole[..n], &mut currents[..n], slopes);
        } else {
            laws::evaluate_apart(simd, laws, &whole[..n], &mut currents[..n], slopes);
        }
        (0..n).for_each(|port| currents[port] -= self.rest_currents[port]);
        if self.is_faint {
            *currents = [Pair::ZERO; N];
            self.add_slopes(simd, volts, currents);
        }
    }

    #[inline(always)]
    fn add_slopes(&self, simd: impl Vectors, step: &[Pair; N], currents: &mut [Pair; N]) {
        for port in 0..self.size() {
            for (row, slope) in
                self.jacobian.moved_by(port).into_iter().zip(self.slopes[port]).take(N)
            {
                currents[row] = simd.fused_pair(slope, step[port], currents[row]);
            }
        }
    }

    /// Tries to solve for `open` in so many iterations. If it fails, the last solution stays, and
    /// [`Self::prime`] must follow.
    ///
    /// Where the determinant is negative, Newton heads for a balance that cannot last, as between the
    /// two states of a latch. With `shuns_latches` it goes the other way. With `IS_FAR`, even the first
    /// step is bounded, as it must be where a current source meets a transistor that is off. The
    /// one attempt that every step makes `IS_HOT`.
    #[inline(always)]
    pub fn attempt<const IS_FAR: bool, const IS_HOT: bool>(
        &mut self,
        simd: impl Vectors,
        open: &[Pair; N],
        iterations: usize,
        shuns_latches: bool,
    ) -> bool {
        let n = self.size();
        let (mut volts, mut step) = (self.volts, *open);
        let (mut currents, mut before) = ([Pair::ZERO; N], [Pair::ZERO; N]);
        let mut reach = [both(f64::MAX); N];
        // The first step takes the last linearisation, which costs no exponential.
        (0..n).for_each(|port| step[port] -= self.open[port]);
        self.jacobian.divide(simd, &mut step);
        if IS_FAR {
            self.shorten(&volts, &mut step);
        }
        for iteration in 0..iterations {
            for port in 0..n {
                let to = self.guards[port].land(simd, volts[port], step[port]);
                (before[port], volts[port]) = (to - volts[port], to);
            }
            self.evaluate::<IS_HOT>(simd, &volts, &mut currents);
            (0..n).for_each(|port| step[port] = open[port] - volts[port]);
            self.jacobian.add_drops(simd, &currents, &mut step);
            let is_negative = self.jacobian.factorise(simd, &self.slopes);
            self.jacobian.divide(simd, &mut step);
            self.budget -= 1;
            let mut has_arrived = !Pair::ZERO;
            for port in 0..n {
                has_arrived &= self.guards[port].has_arrived(volts[port], step[port], before[port]);
            }
            if has_arrived.all() {
                // Currents from the last linearisation keep Kirchhoff's laws exactly.
                self.add_slopes(simd, &step, &mut currents);
                for port in 0..n {
                    (self.open[port], self.currents[port]) = (open[port], currents[port]);
                    self.volts[port] = volts[port] + step[port];
                }
                return true;
            }
            self.shorten(&volts, &mut step);
            if shuns_latches && is_negative.any() {
                (0..n).for_each(|port| step[port] = is_negative.select(-step[port], step[port]));
            }
            if iteration >= CAUTIOUS_FROM {
                for port in 0..n {
                    let is_there =
                        self.guards[port].has_arrived(volts[port], step[port], before[port]);
                    hold(&mut step[port], !is_there & before[port], &mut reach[port]);
                }
            }
        }
        false
    }

    /// Where every junction is off, nothing but their leakage holds a node.
    #[inline(always)]
    fn shorten(&self, volts: &[Pair; N], step: &mut [Pair; N]) {
        for port in 0..self.size() {
            let most = (volts[port] + self.rest_volts[port]).abs() * 2.0 + LONGEST_STEP_V;
            step[port] = step[port].fast_min(most).fast_max(-most);
        }
    }
}

/// Bisects where a port swings to and fro across a sharp bend.
#[inline(always)]
fn hold(step: &mut Pair, before: Pair, reach: &mut Pair) {
    let size = step.abs();
    let swings = (*step * before).simd_lt(Pair::ZERO)
        & size.simd_gt(before.abs() * 0.5)
        & size.simd_lt(before.abs() * 1e6);
    *reach = swings.select(before.abs() * 0.5, reach.fast_min(both(1e100)) * 1.3);
    *step = step.fast_min(*reach).fast_max(-*reach);
}
