//! Parameter values as typed text that loses no digit.

use toml::Value;

use crate::Result;
use crate::engine::{Param, Scale, Unit};
use crate::formats::fields::expected;

/// A bare number or boolean means what it would mean as text.
pub fn read(param: Param, value: &Value) -> Result<f64> {
    match value {
        Value::String(typed) => param.parse(typed),
        Value::Integer(_) | Value::Float(_) | Value::Boolean(_) => param.parse(&value.to_string()),
        _ => Err(expected("quoted text or a number", value).at(param.name())),
    }
}

/// The text that the control shows, or more digits where that would be another value.
pub fn exact_text(param: Param, value: f64) -> String {
    // ASCII survives an editor that saves in any code page.
    let shown = param.text(value).replace('°', " deg");
    match unit(param) {
        Some(unit) if param.parse(&shown) != Ok(value) => match unit {
            Unit::Pitch | Unit::Hertz => format!("{value} Hz"),
            Unit::Seconds => format!("{value} s"),
            Unit::Percent => format!("{} %", hundredfold(value)),
            Unit::Decibels => format!("{value} dB"),
            Unit::Slope => format!("{value} dB/oct"),
            Unit::Octaves => format!("{value} oct"),
            Unit::Semitones => format!("{value} st"),
            Unit::Degrees => format!("{value} deg"),
            Unit::Volts => format!("{value} V"),
            Unit::Factor => value.to_string(),
        },
        _ => shown,
    }
}

fn unit(param: Param) -> Option<Unit> {
    match param.scale() {
        Scale::Number { unit, .. } => Some(unit),
        _ => None,
    }
}

/// Moves the decimal point of a value from -1 to 1 two places.
fn hundredfold(value: f64) -> String {
    let (sign, plain) = (if value < 0.0 { "-" } else { "" }, value.abs().to_string());
    let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
    let fraction = format!("{fraction:0<3}");
    let whole = format!("{whole}{}", &fraction[..2]);
    format!("{sign}{:0>1}.{}", whole.trim_start_matches('0'), &fraction[2..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_percentage_has_no_leading_zero_whatever_its_sign() {
        let texts = [0.1234, -0.1234, -0.0012].map(|value| exact_text(Param::Mod1Amount, value));
        assert_eq!(texts, ["12.34 %", "-12.34 %", "-0.12 %"]);
    }
}
