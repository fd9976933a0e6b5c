//! Numbers as people type them in options, and levels as they are printed.

use std::any::TypeId;

use dashpot::formats::quantity;
use dashpot::{Complex64, Error, Result};

/// Reads a number in `unit`, which may have an SI prefix and the unit: `44.1k`, `100 nF`.
pub fn in_unit(unit: &'static str) -> impl Fn(&str) -> Result<f64> + Clone {
    // `inf` and `nan` pass, so that each option's own check can name its range.
    move |typed| typed.parse().or_else(|_| quantity::parse(typed, unit))
}

/// Lets every option take a negative number. Clap's own rule misses `-1e-3` and `-.5`, so an
/// option of type `f64` takes whatever follows it.
pub fn accept_negatives(command: clap::Command) -> clap::Command {
    command.mut_subcommands(accept_negatives).mut_args(|argument| {
        if argument.get_value_parser().type_id() == TypeId::of::<f64>() {
            argument.allow_hyphen_values(true)
        } else {
            let takes_values = argument.get_action().takes_values();
            argument.allow_negative_numbers(takes_values)
        }
    })
}

/// Passes a value on, or refuses it by `name`.
pub fn positive(name: &str, value: f64) -> Result<f64> {
    if value.is_finite() && value > 0.0 {
        return Ok(value);
    }
    Err(Error::new(format_args!("{name} must be finite and above 0, not {value:?}")))
}

pub fn level_db(response: Complex64) -> f64 {
    /// Stands in for the level of an exact zero.
    const FLOOR_DB: f64 = -400.0;
    (20.0 * response.norm().log10()).max(FLOOR_DB)
}
