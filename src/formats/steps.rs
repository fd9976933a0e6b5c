//! The steps as text: per cents, with commas between them.

use std::fmt;
use std::str::FromStr;

use crate::engine::{Param, Steps};
use crate::error::quoted;
use crate::{Error, Result};

impl FromStr for Steps {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let level = |(index, typed): (usize, &str)| {
            let refusal = |fault: &str| {
                Error::new(format_args!("step {}: {} {fault}", index + 1, quoted(typed.trim())))
            };
            // A step is typed as a route's amount is, which would read `0 50` as 50.
            if typed.split_whitespace().filter(|word| word.contains(char::is_numeric)).count() > 1 {
                return Err(refusal("has several numbers; put commas between them"));
            }
            Param::Mod1Amount
                .parse(typed)
                .map_err(|_| refusal("is not a value from -100 to +100 %"))
        };
        let count = text.split_terminator(',').count();
        Self::check_count(count)?;
        Self::new(&Result::<Vec<f64>>::from_iter(
            text.split(',').take(count).enumerate().map(level),
        )?)
    }
}

impl fmt::Display for Steps {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let percent = |level: f64| ((1e4 * level).round() / 100.0).to_string();
        formatter.write_str(&Vec::from_iter(self.levels().map(percent)).join(", "))
    }
}
