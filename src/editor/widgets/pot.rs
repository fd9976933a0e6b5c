//! One of a circuit's knobs, in its own name and units.

use super::units;
use crate::Result;
use crate::circuit::formula::Formula;
use crate::circuit::{Knob, Netlist};
use crate::editor::state::words::pot_name;
use crate::formats::quantity;
use crate::notation::rounded;

#[derive(Clone, Copy)]
pub struct Pot<'a> {
    pub knob: &'a Knob,
    /// That of the part whose value it is, if there is one.
    unit: &'static str,
}

impl<'a> Pot<'a> {
    pub fn of(netlist: &'a Netlist, index: usize) -> Self {
        let mut kinds = netlist.parts.iter().map(|part| &part.kind);
        let turned = kinds.find(|kind| kind.formula() == Some(&Formula::Knob(index)));
        Self { knob: &netlist.knobs()[index], unit: turned.map_or("", |kind| kind.unit()) }
    }

    pub fn name(&self) -> String {
        pot_name(self.knob)
    }

    pub fn help(&self) -> String {
        let [first, last, home] = [0.0, 1.0, self.knob.position()].map(|at| self.text(at));
        format!("From {first} to {last}, and {home} as written.")
    }

    fn shown(&self, position: f64) -> f64 {
        let (value, [first, last]) = (self.knob.value_at(position), self.knob.range());
        // A host's single precision leaves a crumb where a range runs through 0.
        let is_crumb = first * last < 0.0 && value.abs() < 1e-6 * (last - first).abs();
        // A pot's travel stops just short of 0, and `0.001` reads better there than `955µ`.
        let is_travel = self.unit.is_empty() && (0.5..=1.0).contains(&first.max(last));
        match (is_crumb, is_travel) {
            (true, _) => 0.0,
            (false, true) => (value * 1e3).round() / 1e3,
            (false, false) => rounded(value, 3),
        }
    }

    pub fn text(&self, position: f64) -> String {
        units::in_unit(self.shown(position), self.unit, 3)
    }

    /// The position of what was typed over the value at `position`, or of the nearest end.
    pub fn parse_over(&self, text: &str, position: f64) -> Result<f64> {
        let value = quantity::parse_over(text, self.unit, self.shown(position));
        Ok(self.knob.position_near(value.map_err(|error| error.at(self.name()))?))
    }
}
