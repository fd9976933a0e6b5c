//! One knob turned at an even speed.

use dashpot::engine::Param;
use dashpot::{Error, Result};

use crate::usage::halves;

pub struct Sweep {
    pub param: Param,
    ends: [f64; 2],
}

impl Sweep {
    /// `ends` is `FROM:TO`.
    pub fn new(param: Param, ends: &str) -> Result<Self> {
        if !param.is_automatable() {
            return Err(Error::new(format_args!(
                "{} cannot be automated; use --set",
                param.name()
            )));
        }
        let (from, to) = halves(ends, ':', "FROM:TO")?;
        Ok(Self { param, ends: [param.parse(from)?, param.parse(to)?] })
    }

    /// The value this part of the way along the knob's taper. The ends are exactly as typed.
    pub fn value_at(&self, part: f64) -> f64 {
        let [from, to] = self.ends.map(|end| self.param.position_of(end));
        match part {
            ..=0.0 => self.ends[0],
            1.0.. => self.ends[1],
            _ => self.param.value_at(from + part * (to - from)),
        }
    }
}
