//! From the knobs to the operating point and the matrix of one step. Once built, it does not allocate.

use std::sync::Arc;

use super::dense::Dense;
use super::jacobian::ANY_SIZE;
use super::newton::Newton;
use super::tuning::{Bias, Tuning};
use crate::circuit::equations::{Ends, Equations};
use crate::circuit::laws::Slopes;
use crate::circuit::laws::lanes::{both, left};
use crate::circuit::netlist::Netlist;
use crate::dsp::pair::Pair;

/// An operating point with more volts or amperes than this is a fault in the circuit.
const LARGEST: f64 = 1e5;
/// At rest an inductor has this, so that a loop of them has a solution.
const WINDING_OHMS: f64 = 1e-9;

/// Why the equations have no answer. Each names an unknown.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    Open(usize),
    Huge(usize),
    Unsettled,
}

pub struct Tuner {
    pub equations: Arc<Equations>,
    /// The last operating point that was found.
    pub bias: Bias,
    at_rest: Dense,
    moving: Dense,
    newton: Box<Newton<ANY_SIZE>>,
    /// The root of each state's farads or henries.
    roots: Vec<f64>,
}

impl Tuner {
    /// It will look for its first operating point from `bias`.
    pub fn new(equations: Arc<Equations>, bias: Bias) -> Self {
        let (unknowns, ports) = (equations.names.len(), equations.ports.len());
        Self {
            bias,
            at_rest: Dense::new(unknowns, ports + 1),
            moving: Dense::new(unknowns, ports + 1 + equations.states()),
            newton: Box::new(Newton::new(&equations)),
            roots: vec![0.0; equations.states()],
            equations,
        }
    }

    /// The difference of two unknowns at the operating point.
    pub fn at_rest(&self, ends: Ends) -> f64 {
        let ports = self.equations.ports.len();
        let share = |port| self.at_rest.sense(port, ends) * left(self.newton.currents[port]);
        self.at_rest.sense(ports, ends) + (0..ports).map(share).sum::<f64>()
    }

    /// The laws' slopes at the operating point.
    pub fn slopes(&self) -> &[Slopes] {
        &self.newton.slopes[..self.equations.ports.len()]
    }

    /// Finds the operating point for these values of the knobs, from the last one, in about so many
    /// iterations at most. If it fails, the last one stays.
    pub fn settle(&mut self, knobs: [f64; Netlist::MAX_KNOBS], limit: i64) -> Result<(), Fault> {
        self.bias.knobs = knobs;
        let (equations, dense) = (&*self.equations, &mut self.at_rest);
        let ports = equations.ports.len();
        stamp_steady(dense, equations, &knobs);
        equations
            .ties
            .iter()
            .for_each(|&(node, siemens)| dense.stamp([node, 0], [node, 0], siemens));
        for inductor in &equations.inductors {
            dense.stamp([inductor.branch, 0], [inductor.branch, 0], -WINDING_OHMS);
        }
        equations.supplies.iter().for_each(|(rows, it)| dense.drive(ports, *rows, it.at(&knobs)));
        dense.solve().map_err(Fault::Open)?;

        let mut bias = self.bias;
        self.resume(&bias);
        self.newton.budget = limit;
        // Op-amps draw nothing from their supplies, so their rails are known after one round.
        for round in 0..5 {
            let mut has_moved = round < 3;
            for (port, rail_v) in self.equations.ports.iter().zip(&mut bias.rail_volts) {
                if let Some((supplies, short_v)) = port.rails {
                    let start_v = (0.5 * self.at_rest(supplies) - short_v).max(-0.5);
                    has_moved |= (start_v - std::mem::replace(rail_v, start_v)).abs() > 1e-9;
                }
            }
            if has_moved && !self.solve_ports(&bias) {
                return Err(Fault::Unsettled);
            }
        }
        let is_huge = |&unknown: &usize| !(..LARGEST).contains(&self.at_rest([unknown, 0]).abs());
        if let Some(unknown) = (1..self.equations.names.len()).find(is_huge) {
            return Err(Fault::Huge(unknown));
        }
        (0..ports).for_each(|port| bias.rest_volts[port] = left(self.newton.volts[port]));
        self.bias = bias;
        Ok(())
    }

    /// Gives the ports the new coupling, and the `p` for which their last voltages are the solution.
    /// From voltages of 0, walking that to its true value is SPICE's source stepping.
    fn resume(&mut self, bias: &Bias) {
        let (newton, ports, dense) = (&mut self.newton, &self.equations.ports, &self.at_rest);
        let ohms = |row: usize, column| dense.sense(column, ports[row].sense);
        newton.couple(ohms, &[0.0; ANY_SIZE]);
        bias.apply(&mut newton.laws);
        newton.volts = bias.rest_volts.map(both);
        newton.assume_solved();
    }

    fn solve_ports(&mut self, bias: &Bias) -> bool {
        let ports = &self.equations.ports;
        let mut open = [Pair::ZERO; ANY_SIZE];
        for (open, port) in open.iter_mut().zip(ports) {
            *open = both(self.at_rest.sense(ports.len(), port.sense));
        }
        bias.apply(&mut self.newton.laws);
        self.newton.guard();
        self.newton.walk(&open, 1.0, i64::from(i32::MAX))
    }

    /// Writes the matrix for the last operating point, under the map `s = (z − 1)/(h·(z + g))`.
    ///
    /// A capacitor is then a conductance `C/h` behind its state `x`, and `x ← v + g·(v − x)`. An
    /// inductor's state is its flux, in the same way.
    pub fn discretise(&mut self, step_s: f64, g: f64, tuning: &mut Tuning) -> Result<(), Fault> {
        let Self { equations, bias, moving: dense, roots, .. } = self;
        let (ports, capacitors) = (equations.ports.len(), equations.capacitors.len());
        stamp_steady(dense, equations, &bias.knobs);
        dense.drive(ports, equations.input, 1.0);
        for (state, capacitor) in equations.capacitors.iter().enumerate() {
            let junctions = capacitor.charges.iter();
            let stored =
                junctions.map(|(port, sign, it)| it.farads_at(sign * bias.rest_volts[*port]));
            let farads = capacitor.farads.at(&bias.knobs) + stored.sum::<f64>();
            roots[state] = farads.sqrt();
            dense.stamp(capacitor.ends, capacitor.ends, farads / step_s);
            dense.drive(ports + 1 + state, capacitor.ends, -roots[state] / step_s);
        }
        for (root, inductor) in roots[capacitors..].iter_mut().zip(&equations.inductors) {
            *root = inductor.henries.at(&bias.knobs).sqrt();
        }
        // An inductor's flux over its own root is the sum of these weights times these currents.
        let linkages = |index: usize| {
            let others = equations.inductors[index].couplings.iter();
            let factors = others.map(|(other, factor)| (*other, factor.at(&bias.knobs)));
            factors.chain([(index, 1.0)]).map(|(other, factor)| {
                (factor * roots[capacitors + other], [equations.inductors[other].branch, 0])
            })
        };
        for (index, inductor) in equations.inductors.iter().enumerate() {
            let (row, per_step) = ([inductor.branch, 0], roots[capacitors + index] / step_s);
            linkages(index)
                .for_each(|(weight, current)| dense.stamp(row, current, -weight * per_step));
            dense.drive(ports + 1 + capacitors + index, row, per_step);
        }
        dense.solve().map_err(Fault::Open)?;

        let places = tuning.ports;
        for side in 0..ports + 1 + roots.len() {
            let column = if side < ports { side } else { side - ports + places };
            for (row, port) in equations.ports.iter().enumerate() {
                tuning.set(row, column, dense.sense(side, port.sense));
            }
            tuning.set(places, column, dense.sense(side, [equations.output, 0]));
            for (state, root) in roots.iter().enumerate() {
                let now = match equations.capacitors.get(state) {
                    Some(capacitor) => root * dense.sense(side, capacitor.ends),
                    None => linkages(state - capacitors)
                        .map(|(by, it)| by * dense.sense(side, it))
                        .sum(),
                };
                let row = places + 1 + state;
                tuning.set(row, column, (1.0 + g) * now - if row == column { g } else { 0.0 });
            }
        }
        tuning.bias = *bias;
        let is_finite = tuning.matrix.as_flattened().iter().all(|entry| entry.is_finite());
        if is_finite { Ok(()) } else { Err(Fault::Unsettled) }
    }
}

/// Starts afresh with all that has no memory, and with a right-hand side for each port.
fn stamp_steady(dense: &mut Dense, equations: &Equations, knobs: &[f64]) {
    dense.clear();
    equations.stamps.iter().for_each(|it| dense.stamp(it.rows, it.columns, it.gain.at(knobs)));
    equations.ports.iter().enumerate().for_each(|(side, port)| dense.drive(side, port.drive, 1.0));
}
