//! The step sequencer's pattern.

use crate::dsp::pair::ease;
use crate::{Error, Result};

/// A level is kept as a whole number of these, so that it is stored exactly.
const UNITS: f64 = 10_000.0;

/// What the source Steps plays: 1 to 32 levels, each from -1 to 1 in hundredths of a per cent.
///
/// As text it is per cents with commas between them.
///
/// ```
/// let steps: dashpot::engine::Steps = "0, 100, -50".parse()?;
/// assert_eq!(Vec::from_iter(steps.levels()), [0.0, 1.0, -0.5]);
/// # Ok::<(), dashpot::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Steps {
    /// Those past `count` are 0.
    pub(crate) units: [i16; Self::MAX],
    pub(crate) count: usize,
}

impl Default for Steps {
    fn default() -> Self {
        const PERCENT: [i16; 16] =
            [100, -50, 0, 75, -100, 0, 50, -50, 100, -75, 25, -25, 75, -100, 50, 0];
        let units = std::array::from_fn(|step| 100 * PERCENT.get(step).unwrap_or(&0));
        Self { units, count: PERCENT.len() }
    }
}

impl Steps {
    /// The most steps.
    pub const MAX: usize = 32;

    /// Each level is rounded to a hundredth of a per cent.
    ///
    /// # Errors
    /// No step or over [`Steps::MAX`], or a level outside -1 to 1.
    pub fn new(levels: &[f64]) -> Result<Self> {
        let count = levels.len();
        Self::check_count(count)?;
        let mut units = [0; Self::MAX];
        for (index, (units, level)) in units.iter_mut().zip(levels).enumerate() {
            if !(-1.0..=1.0).contains(level) {
                let number = index + 1;
                return Err(Error::new(format_args!("step {number} is not from -100 to +100 %")));
            }
            *units = (level * UNITS).round() as i16;
        }
        Ok(Self { units, count })
    }

    pub(crate) fn check_count(count: usize) -> Result<()> {
        match (1..=Self::MAX).contains(&count) {
            true => Ok(()),
            false => {
                Err(Error::new(format_args!("there must be 1 to {} steps, not {count}", Self::MAX)))
            }
        }
    }

    /// From -1 to 1, in their order.
    pub fn levels(&self) -> impl ExactSizeIterator<Item = f64> + Clone + use<> {
        self.units.into_iter().take(self.count).map(|units| f64::from(units) / UNITS)
    }

    /// The level so many steps from the start. The last `smooth` of each step slides to the next.
    pub(crate) fn level_at(&self, position: f64, smooth: f64) -> f64 {
        let whole = position.floor();
        let step = (whole as i64).rem_euclid(self.count as i64) as usize;
        let next = if step + 1 == self.count { 0 } else { step + 1 };
        let [from, to] = [step, next].map(|step| f64::from(self.units[step % Self::MAX]) / UNITS);
        let to_go = 1.0 - (position - whole);
        if to_go < smooth { to + ease(to_go / smooth) * (from - to) } else { from }
    }
}
