//! A netlist whose equations stand and whose operating point is known.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::equations::Equations;
use super::formula::Formula;
use super::formula::Signal::{Current, Voltage};
use super::knob::Knob;
use super::netlist::{Netlist, values_at};
use super::small_signal::SmallSignal;
use super::solver::{Bias, Fault, NodalAnalysis, Player};
use crate::analog::{System, float_mode};
use crate::{Complex64, Error, Result};

/// The iterations that the search for an operating point may take.
const SEARCH_BUDGET: i64 = 4000;

pub(crate) struct Solved {
    equations: Arc<Equations>,
    knobs: Vec<Knob>,
    /// With the knobs as written.
    written_bias: Bias,
}

/// A circuit at rest, with no input.
#[derive(Debug, Clone, PartialEq)]
pub struct Rest {
    volts: Vec<(String, f64)>,
    law: System,
    is_stable: bool,
    ports: usize,
}

impl Solved {
    pub fn new(netlist: &Netlist) -> Result<Self> {
        let (equations, knobs) = (Arc::new(Equations::of(netlist)?), netlist.knobs.clone());
        let unsolved = Self { equations, knobs, written_bias: Bias::default() };
        Ok(Self { written_bias: unsolved.nodal_at(&netlist.positions())?.bias, ..unsolved })
    }

    fn nodal_at(&self, positions: &[f64; Netlist::MAX_KNOBS]) -> Result<NodalAnalysis> {
        let mut nodal = NodalAnalysis::new(self.equations.clone(), self.written_bias);
        let values = values_at(&self.knobs, positions);
        let settled = float_mode::with_default(|| nodal.find_bias(values, SEARCH_BUDGET));
        let cause = match settled {
            Ok(()) => return Ok(nodal),
            Err(Fault::NoConvergence) => {
                "the search for it does not settle; check its supplies and formulas".into()
            }
            Err(Fault::Singular(unknown)) => format!(
                "nothing decides {}; look for voltage sources in a loop, or a node that is joined to nothing",
                self.describe(unknown)
            ),
            Err(Fault::Unbounded(unknown)) => format!(
                "{} grows without limit; look for a shorted supply, or a current with nowhere to go",
                self.describe(unknown)
            ),
        };
        Err(Error::new(cause).at("the circuit has no operating point"))
    }

    fn describe(&self, unknown: usize) -> String {
        let name = &self.equations.names[unknown];
        match unknown < self.equations.own_nodes {
            true => format!("the voltage at {name}"),
            false => format!("the current in {name}"),
        }
    }

    pub fn knob_count(&self) -> usize {
        self.knobs.len()
    }

    pub fn small_signal(&self, positions: &[f64; Netlist::MAX_KNOBS]) -> Result<SmallSignal> {
        SmallSignal::of(&mut self.nodal_at(positions)?, TAU * Netlist::REFERENCE_HZ)
    }

    pub fn player(&self) -> Player {
        Player::new(&self.equations, &self.knobs, self.written_bias)
    }
}

impl Netlist {
    /// Whether it can be played.
    ///
    /// # Errors
    /// It is past a limit, names what it does not have, or has no operating point.
    pub fn check(&self) -> Result<()> {
        Solved::new(self)?.small_signal(&self.positions()).map(drop)
    }

    /// Whether it has any nonlinear part.
    pub fn is_nonlinear(&self) -> bool {
        Equations::of(self).is_ok_and(|equations| !equations.ports.is_empty())
    }

    /// The circuit at rest, with its knobs at these positions from 0 to 1.
    ///
    /// # Errors
    /// Whatever [`Netlist::check`] refuses, at these positions too.
    pub fn rest(&self, positions: &[f64; Self::MAX_KNOBS]) -> Result<Rest> {
        let solved = Solved::new(self)?;
        let (mut nodal, equations) = (solved.nodal_at(positions)?, &solved.equations);
        let volts = |node: usize| (equations.names[node].clone(), nodal.at_rest([node, 0]));
        let (volts, radians_per_s) =
            ((1..equations.own_nodes).map(volts).collect(), TAU * Self::REFERENCE_HZ);
        let SmallSignal { law, all_poles } = SmallSignal::of(&mut nodal, radians_per_s)?;
        let is_stable = all_poles.iter().all(|pole| pole.re <= 1e-9 * pole.norm());
        Ok(Rest { volts, law: law.scaled(radians_per_s), is_stable, ports: equations.ports.len() })
    }

    /// Each formula's value at the operating point, with the knobs as written.
    pub(crate) fn values_at_rest(&self, formulas: &[Formula]) -> Result<Vec<f64>> {
        let nodal = Solved::new(self)?.nodal_at(&self.positions())?;
        let names = &nodal.equations.names;
        let at_rest = |name: &str| {
            let unknown = names.iter().position(|it| it.eq_ignore_ascii_case(name));
            unknown.map_or(0.0, |unknown| nodal.at_rest([unknown, 0]))
        };
        let mut read = |leaf: &Formula| match leaf {
            Formula::Signal(signal) => Some(match &**signal {
                Voltage([plus, minus]) => (at_rest(plus) - at_rest(minus)).into(),
                Current(part) => at_rest(part).into(),
            }),
            _ => None,
        };
        Ok(formulas.iter().map(|it| it.replace(&mut read).at(&nodal.bias.knobs)).collect())
    }
}

impl Rest {
    /// The operating point: each node's name and its volts.
    pub fn volts(&self) -> &[(String, f64)] {
        &self.volts
    }

    /// From the input to the output, for quiet sound, in rad/s.
    pub fn small_signal(&self) -> &System {
        &self.law
    }

    /// Whether it turns quiet sound upside down, so that it would cancel in a blend with its input.
    /// That is so if its phase is on the whole over 90° from the input's, from 100 Hz to 3.2 kHz.
    pub fn inverts(&self) -> bool {
        let pitches_hz = (0..=30).map(|sixth| 100.0 * (f64::from(sixth) / 6.0).exp2());
        pitches_hz.map(|hz| self.law.at(Complex64::I * TAU * hz).re).sum::<f64>() < 0.0
    }

    /// Whether every small disturbance dies away, or at least does not grow.
    pub fn is_stable(&self) -> bool {
        self.is_stable
    }

    /// How many nonlinear ports the solver has to deal with. See [`Netlist::MAX_PORTS`].
    pub fn ports(&self) -> usize {
        self.ports
    }
}
