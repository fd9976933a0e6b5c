//! The parameters, and a value for each.

mod declare;
mod param_set;
mod routes;
mod row;
mod scale;
mod table;
#[cfg(test)]
mod tests;
mod text;

pub use crate::dsp::choices::ModSource;
pub use declare::Model;
pub(crate) use param_set::ParamSet;
pub use routes::ModRoute;
pub(crate) use row::{Family, Page, Panel, Uptake, gain};
pub(crate) use scale::{Scale, Unit};
pub use table::{Param, Settings};

use crate::error::quoted;
use crate::{Error, Result};
use row::{Place, Row};

/// The parameters whose [`Uptake`] fits a pattern, found when the program is compiled.
macro_rules! params_that {
    ($pattern:pat) => {{
        const FOUND: &([Param; Param::ALL.len()], usize) = &{
            let (mut found, mut count, mut index) = ([Param::Model; Param::ALL.len()], 0, 0);
            while index < Param::ALL.len() {
                if matches!(Param::ALL[index].uptake(), $pattern) {
                    found[count] = Param::ALL[index];
                    count += 1;
                }
                index += 1;
            }
            (found, count)
        };
        FOUND.0.split_at(FOUND.1).0
    }};
}

impl Param {
    /// Knob 1 to Knob 8.
    pub const KNOBS: [Self; 8] = [
        Self::Knob1,
        Self::Knob2,
        Self::Knob3,
        Self::Knob4,
        Self::Knob5,
        Self::Knob6,
        Self::Knob7,
        Self::Knob8,
    ];

    /// Those that have a control signal.
    pub(crate) const SMOOTHED: ParamSet = ParamSet::of(params_that!(Uptake::Smooth(_)));
    /// Those and Cutoff. A change of one concerns nothing but its smoother.
    pub(crate) const CONTINUOUS: ParamSet =
        ParamSet::of(params_that!(Uptake::Smooth(_) | Uptake::Pitch));
    /// Those that decide the latency.
    pub(crate) const LATENCY: ParamSet = ParamSet::of(&[Self::Oversampling, Self::Resampler]);
    /// Those that a sound cannot follow while it plays.
    pub(crate) const SWITCHES: &[Self] = params_that!(Uptake::Fade | Uptake::Rebuild);

    pub(crate) const fn scale(self) -> Scale {
        self.row().scale
    }

    pub(crate) const fn uptake(self) -> Uptake {
        self.row().uptake
    }

    /// The parameter with this id or name, in any letter case.
    ///
    /// # Errors
    /// There is none.
    pub fn find(id: &str) -> Result<Self> {
        let wanted = text::letters(id);
        let matches =
            |param: &&Self| [param.id(), param.name()].map(text::letters).contains(&wanted);
        Self::ALL.iter().find(matches).copied().ok_or_else(|| {
            let ids: Vec<_> = Self::ALL.iter().map(|param| param.id()).collect();
            Error::new(format_args!(
                "there is no parameter {}; the ids are {}",
                quoted(id.trim()),
                ids.join(", ")
            ))
        })
    }

    /// The names of its choices. It is empty for a number or a switch.
    pub const fn choices(self) -> &'static [&'static str] {
        match self.scale() {
            Scale::Choice { names, .. } => names,
            _ => &[],
        }
    }

    /// The value at a knob position from 0 to 1.
    pub fn value_at(self, position: f64) -> f64 {
        self.scale().value_at(position)
    }

    /// The knob position of a value, from 0 to 1.
    pub fn position_of(self, value: f64) -> f64 {
        self.scale().position_of(value)
    }

    /// A value as people read it, with its unit. [`Param::parse`] takes it back.
    pub fn text(self, value: f64) -> String {
        text::format(self.scale(), value)
    }

    /// The value of what someone typed, such as `1,2 kHz`, `c#2`, `50 %` or `-6dB`.
    ///
    /// # Errors
    /// Text that is not a value of this parameter, or a value out of its range.
    pub fn parse(self, typed: &str) -> Result<f64> {
        text::parse_in_range(self.scale(), typed).map_err(|error| error.at(self.name()))
    }

    /// The same for a text box, where a value out of range goes to the nearest end.
    pub(crate) fn parse_nearest(self, typed: &str) -> Option<f64> {
        text::parse(self.scale(), typed).map(|value| self.scale().nearest(value))
    }

    /// Whether a host may automate it. The others restart the model, change the latency, or are
    /// lists that may grow.
    pub const fn is_automatable(self) -> bool {
        self.row().is_automatable
    }

    /// Whether it acts only while notes are played.
    #[doc(hidden)]
    pub fn needs_notes(self) -> bool {
        self.row().panel.group == Panel::Keys || self == Self::LfoRetrigger
    }
}

impl Panel {
    /// Its parameters, in their order.
    pub fn params(self) -> impl Iterator<Item = Param> {
        in_group(self, |row| std::slice::from_ref(&row.panel))
    }
}

impl Page {
    /// Its parameters, in their order.
    pub fn params(self) -> impl Iterator<Item = Param> {
        in_group(self, |row| row.pages)
    }
}

fn in_group<Group: PartialEq>(
    group: Group,
    places: fn(&Row) -> &[Place<Group>],
) -> impl Iterator<Item = Param> {
    let position =
        |param: Param| Some(places(param.row()).iter().find(|it| it.group == group)?.position);
    let mut params =
        Vec::from_iter(Param::ALL.iter().copied().filter(|&it| position(it).is_some()));
    params.sort_by_key(|&param| position(param));
    params.into_iter()
}
