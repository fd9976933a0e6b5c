//! The changes that the editor makes. Each gives a new netlist, which is checked when it is played.

use super::formula::{Affine, Formula, Signal};
use super::knob::{Knob, Taper};
use super::netlist::{GROUND, Kind, Netlist, Part};
use crate::{Error, Result};

/// A knob with no range of its own turns from its value over this factor to its value times it.
pub const REACH: f64 = 10.0;

/// The signal and the gain of a source that follows one signal.
fn following(formula: &Formula) -> Option<(Signal, Formula)> {
    let Affine { constant, mut terms } = Affine::of(formula)?;
    terms.pop().filter(|_| terms.is_empty() && constant.number() == Some(0.0))
}

impl Kind {
    /// Its one value, which for a controlled source is its gain.
    pub(crate) fn amount(&self) -> Option<Formula> {
        let formula = self.formula()?;
        if formula.has_signal() { Some(following(formula)?.1) } else { Some(formula.clone()) }
    }
}

impl Knob {
    /// The position of a value, or of the end that is nearest to it.
    pub(crate) fn position_near(&self, value: f64) -> f64 {
        self.position_of(self.within(value)).unwrap_or(0.0)
    }

    fn within(&self, value: f64) -> f64 {
        let [first, last] = self.range;
        value.max(first.min(last)).min(first.max(last))
    }
}

impl Netlist {
    /// Gives a part a fixed value or gain. A knob that then turns nothing stays in its place.
    pub(crate) fn with_value(&self, part: usize, value: f64) -> Result<Self> {
        let mut changed = self.clone();
        let refusal = || Error::new("this part has no single value");
        let formula = changed.parts.get_mut(part).and_then(|part| part.kind.formula_mut());
        let formula = formula.ok_or_else(refusal)?;
        *formula = match following(formula) {
            Some(_) if value == 0.0 => {
                return Err(Error::new("a gain of 0 would cut the source off for good"));
            }
            Some((signal, _)) => Formula::Signal(signal.into()) * value,
            None if formula.has_signal() => return Err(refusal()),
            None => value.into(),
        };
        Ok(changed)
    }

    /// Changes one figure of one device.
    pub(crate) fn with_figure(&self, part: usize, key: &str, value: f64) -> Result<Self> {
        let mut changed = self.clone();
        match changed.parts.get_mut(part).map(|part| &mut part.kind) {
            Some(Kind::Device(card)) => card.set(key, value)?,
            _ => return Err(Error::new("this part has no model card")),
        }
        Ok(changed)
    }

    /// Makes a part's fixed value the last knob. For a controlled source it turns the gain, and for
    /// a device nothing can be turned.
    pub(crate) fn with_knob_on(&self, part: usize) -> Result<Self> {
        let (mut changed, turned) = (self.clone(), Formula::Knob(self.knobs.len()));
        let part =
            changed.parts.get_mut(part).ok_or_else(|| Error::new("there is no such part"))?;
        let is_coupling = matches!(part.kind, Kind::Coupling(..));
        let is_source = part.kind.is_independent_source();
        let Some(formula) = part.kind.formula_mut() else {
            return Err(Error::new("a device's figures cannot be turned while it plays"));
        };
        if !formula.knobs().is_empty() {
            return Err(Error::new("a knob turns this part already"));
        }
        let (value, range, taper) = match formula.number() {
            None => (1.0, [1.0 / REACH, REACH], Taper::Log),
            Some(value) if is_coupling => (value, [0.0, value.signum()], Taper::Linear),
            Some(0.0) if is_source => (0.0, [-1.0, 1.0], Taper::Linear),
            Some(value) if is_source => (value, [0.0, 2.0 * value], Taper::Linear),
            Some(value) => (value, [value / REACH, value * REACH], Taper::Log),
        };
        *formula = if formula.has_signal() { formula.clone() * turned } else { turned };
        let name = self.free_name(&part.name);
        changed.adding(Knob { name, range, taper, value })
    }

    /// The resistors that [`Self::with_pot`] could pair this one with.
    pub(crate) fn pot_partners(&self, part: usize) -> Vec<usize> {
        let meets = |other: &Part| {
            other.nodes.iter().any(|node| node != GROUND && self.parts[part].nodes.contains(node))
        };
        let is_partner =
            |other: &Part| matches!(other.kind, Kind::Resistor(Formula::Number(_))) && meets(other);
        (0..self.parts.len())
            .filter(|&other| other != part && is_partner(&self.parts[other]))
            .collect()
    }

    /// Makes two fixed resistors that meet at a node into a pot, as the last knob. Their sum stays,
    /// and turning up gives more of it to the second.
    pub(crate) fn with_pot(&self, pair: [usize; 2]) -> Result<Self> {
        let fixed = |index: usize| match self.parts.get(index).map(|part| &part.kind) {
            Some(Kind::Resistor(Formula::Number(ohms))) if *ohms > 0.0 => Ok(*ohms),
            _ => Err(Error::new("a pot is made of two resistors that no knob turns")),
        };
        let (first, second) = (fixed(pair[0])?, fixed(pair[1])?);
        let [a, b] = pair.map(|index| &self.parts[index]);
        if pair[0] == pair[1] || !a.nodes.iter().any(|node| b.nodes.contains(node)) {
            return Err(Error::new("the two resistors of a pot must meet at a node"));
        }
        let (mut changed, turned) = (self.clone(), Formula::Knob(self.knobs.len()));
        let shares = [Formula::from(1.0) - turned.clone(), turned];
        for (index, share) in pair.into_iter().zip(shares) {
            changed.parts[index].kind = Kind::Resistor(share * (first + second));
        }
        let (name, value) = (self.free_name(&a.name), second / (first + second));
        changed.adding(Knob { name, range: [0.0, 1.0], taper: Taper::Linear, value })
    }

    /// Gives a knob another name, range or taper. Its value as written moves into that range.
    pub(crate) fn with_knob(&self, index: usize, mut knob: Knob) -> Result<Self> {
        knob.value = knob.within(knob.value);
        knob.check()?;
        if self.knobs.iter().enumerate().any(|(other, it)| other != index && it.name == knob.name) {
            return Err(Error::new(format_args!("another knob is named {}", knob.name)));
        }
        let mut changed = self.clone();
        *changed.knobs.get_mut(index).ok_or_else(|| Error::new("there is no such knob"))? = knob;
        Ok(changed)
    }

    /// Fixes a knob at this value. Those after it move up one place.
    pub(crate) fn without_knob(&self, index: usize, value: f64) -> Self {
        let mut changed = self.clone();
        if index < self.knobs.len() {
            changed.knobs.remove(index);
        }
        for formula in changed.parts.iter_mut().filter_map(|part| part.kind.formula_mut()) {
            *formula = formula.replace_knobs(|knob| match knob == index {
                true => value.into(),
                false => Formula::Knob(knob - usize::from(knob > index)),
            });
        }
        changed
    }

    fn adding(mut self, knob: Knob) -> Result<Self> {
        if self.knobs.len() >= Self::MAX_KNOBS {
            return Err(Error::new(format_args!(
                "there are {} knobs already; remove one first",
                Self::MAX_KNOBS
            )));
        }
        knob.check()?;
        self.knobs.push(knob);
        Ok(self)
    }

    fn free_name(&self, wanted: &str) -> String {
        free_knob_name(wanted, |name| self.knobs.iter().any(|knob| knob.name == name))
    }
}

/// A name that a `.param` may have, as near to `wanted` as can be.
pub fn free_knob_name(wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let letter = |c: char| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '_' };
    let mut stem: String = wanted.chars().map(letter).take(32).collect();
    if !stem.starts_with(|c: char| c.is_ascii_alphabetic()) {
        stem.insert(0, 'k');
    }
    let numbered = (2..).map(|number| format!("{stem}_{number}"));
    std::iter::once(stem.clone()).chain(numbered).find(|name| !is_taken(name)).unwrap_or(stem)
}
