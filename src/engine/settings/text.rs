//! Values as people read and type them.

use super::Param;
use super::scale::{Scale, Unit, significant};
use crate::decimal::{Decimal, ungrouped};
use crate::error::quoted;
use crate::notation::{MIDDLE_C, note_hz};
use crate::{Error, Result};

/// Lower case, without spaces, hyphens or underscores.
pub fn letters(text: &str) -> String {
    text.chars()
        .filter(|c| !(c.is_whitespace() || "-_".contains(*c)))
        .flat_map(char::to_lowercase)
        .collect()
}

pub fn format(scale: Scale, value: f64) -> String {
    let value = scale.nearest(value);
    match scale {
        Scale::Choice { names, .. } => names[value as usize].to_owned(),
        Scale::Switch => ["Off", "On"][value as usize].to_owned(),
        Scale::Count { .. } => value.to_string(),
        Scale::Number { .. } if scale.off() == Some(significant(value, 4)) => "Off".to_owned(),
        Scale::Number { min, unit, .. } => format_number(unit, value, min < 0.0),
    }
}

impl Unit {
    /// Any positive value, as a parameter in this unit would show it.
    pub fn text(self, value: f64) -> String {
        format_number(self, value, false)
    }
}

fn format_number(unit: Unit, value: f64, is_signed: bool) -> String {
    let fixed = |value: f64, decimals: usize| {
        let shift = 10_f64.powi(decimals as i32);
        let rounded = (value * shift).round() / shift + 0.0;
        format!("{}{rounded:.decimals$}", if is_signed && rounded > 0.0 { "+" } else { "" })
    };
    // Rounding comes before the choice of unit, so that the text of a parsed text is the same text.
    let digits = |value: f64, count: i32| {
        let value = significant(value, count);
        fixed(value, (count - 1 - value.max(0.1).log10().floor() as i32).max(0) as usize)
    };
    match unit {
        Unit::LowCut | Unit::HighCut => format_number(Unit::Pitch, value, is_signed),
        Unit::Pitch if significant(value, 4) >= 1000.0 => {
            format!("{} kHz", digits(value / 1000.0, 4))
        }
        Unit::Pitch => format!("{} Hz", digits(value, 4)),
        Unit::Hertz => format!("{} Hz", digits(value, 3)),
        Unit::Seconds if significant(value, 3) >= 1.0 => format!("{} s", digits(value, 3)),
        Unit::Seconds if value < 0.009_95 => format!("{} ms", fixed(1000.0 * value, 1)),
        Unit::Seconds => format!("{} ms", digits(1000.0 * value, 3)),
        Unit::Percent => format!("{} %", fixed(100.0 * value, 1)),
        Unit::Decibels => format!("{} dB", fixed(value, 1)),
        Unit::Slope => format!("{} dB/oct", fixed(value, 1)),
        Unit::Octaves => format!("{} oct", fixed(value, 2)),
        Unit::Semitones => format!("{} st", fixed(value, 1)),
        Unit::Degrees => format!("{}°", fixed(value, 0)),
        Unit::Volts if significant(value, 3) >= 1.0 => format!("{} V", digits(value, 3)),
        Unit::Volts => format!("{} mV", digits(1000.0 * value, 3)),
        Unit::Factor => {
            let text = fixed(1.0 - significant(1.0 - value, 3), 7);
            format!("{:0<5}", text.trim_end_matches('0'))
        }
    }
}

/// As files and the command line read it: a bare time is in seconds if that is in range.
pub fn parse_in_range(scale: Scale, typed: &str) -> Result<f64> {
    let [min, max] = scale.ends().map(|end| format(scale, end));
    let expected = match scale {
        Scale::Choice { names, .. } => format!("one of {}", names.join(", ")),
        Scale::Switch => "On or Off".to_owned(),
        Scale::Count { .. } => format!("a whole number from {min} to {max}"),
        Scale::Number { .. } => format!("a value from {min} to {max}"),
    };
    (read(scale, typed, 0).filter(|&value| fits(scale, value)).map(|value| scale.nearest(value)))
        .ok_or_else(|| Error::new(format_args!("{} is not {expected}", quoted(typed.trim()))))
}

fn fits(scale: Scale, value: f64) -> bool {
    (scale.nearest(value) - value).abs() <= 1e-12 * value.abs()
}

/// As a host reads it, which does not say what it shows. The value may be out of range.
pub fn parse(scale: Scale, typed: &str) -> Option<f64> {
    let [low, high] = scale.ends().map(|end| prefix_power(scale, end));
    read(scale, typed, if low == high { low } else { 0 })
}

impl Param {
    /// What is typed over the value `shown`: a bare number is in its unit, and a value out of range
    /// goes to the nearest end.
    pub(crate) fn parse_over(self, typed: &str, shown: f64) -> Option<f64> {
        let scale = self.scale();
        read(scale, typed, prefix_power(scale, shown)).map(|value| scale.nearest(value))
    }
}

/// The power of ten of the unit that `value` is shown in.
fn prefix_power(scale: Scale, value: f64) -> i32 {
    match format(scale, value).rsplit(' ').next() {
        Some("ms" | "mV") => -3,
        Some("kHz") => 3,
        _ => 0,
    }
}

/// A bare number is first tried at `bare_power`. The value may be out of range.
fn read(scale: Scale, typed: &str, bare_power: i32) -> Option<f64> {
    let unit = match scale {
        Scale::Choice { ids, names } => {
            let wanted = letters(&typed.replace('×', "x"));
            let is_called =
                |name: &str| letters(name) == wanted || letters(name) == format!("{wanted}x");
            return (0..ids.len())
                .find(|&i| is_called(ids[i]) || is_called(names[i]))
                .map(|i| i as f64);
        }
        Scale::Switch => {
            return match letters(typed).as_str() {
                "on" | "true" | "yes" | "1" => Some(1.0),
                "off" | "false" | "no" | "0" => Some(0.0),
                _ => None,
            };
        }
        Scale::Count { .. } => Unit::Factor,
        Scale::Number { unit: Unit::LowCut | Unit::HighCut, .. } => {
            if letters(typed) == "off" {
                return scale.off();
            }
            Unit::Pitch
        }
        Scale::Number { unit, .. } => unit,
    };
    let text: String = (typed.chars().filter(|c| !c.is_whitespace()))
        .map(|c| if "−–".contains(c) { '-' } else { c.to_ascii_lowercase() })
        .collect();
    if unit == Unit::Pitch
        && let Some(frequency_hz) = named_note_hz(&text)
    {
        return Some(frequency_hz);
    }
    let ungrouped = ungrouped(&text);
    let spellings = std::iter::once(&text).chain(&ungrouped);
    let readings: Vec<f64> =
        spellings.filter_map(|text| readings(unit, text, bare_power)).flatten().collect();
    // Of the ways to read it, the first that is in range wins.
    readings.iter().find(|&&value| fits(scale, value)).or(readings.first()).copied()
}

/// What lower-case `text` may mean, the likeliest first.
fn readings(unit: Unit, text: &str, bare_power: i32) -> Option<Vec<f64>> {
    let (number, suffix) = Decimal::split(text, &['.', ','])?;
    // `1k2`, as on a schematic.
    let (number, suffix) = match number.with_infix(suffix) {
        Some((number, "k", "" | "hz")) => (number, "k"),
        _ => (number, suffix),
    };
    let (powers, divisor): (&[i32], f64) = match (unit, suffix) {
        (Unit::Percent, "" | "%") => (&[-2], 1.0),
        (Unit::Seconds | Unit::Volts, "") if bare_power == 0 => (&[0, -3], 1.0),
        (Unit::Seconds, "" | "ms" | "msec") | (Unit::Volts, "" | "m" | "mv") => (&[-3], 1.0),
        (Unit::Pitch, "") if bare_power == 3 => (&[3, 0], 1.0),
        (Unit::Pitch | Unit::Hertz, "k" | "khz") => (&[3], 1.0),
        (Unit::Octaves, "st" | "semitone" | "semitones") => (&[0], 12.0),
        (_, "")
        | (Unit::Pitch | Unit::Hertz, "hz")
        | (Unit::Seconds, "s" | "sec")
        | (Unit::Volts, "v")
        | (Unit::Decibels, "db")
        | (Unit::Slope, "db" | "db/oct" | "db/octave")
        | (Unit::Octaves, "oct" | "octave" | "octaves")
        | (Unit::Semitones, "st" | "semitone" | "semitones")
        | (Unit::Degrees, "°" | "deg" | "degrees") => (&[0], 1.0),
        _ => return None,
    };
    // Adding zero turns −0 into 0.
    let values = powers.iter().map(|&power| number.scaled(power) / divisor + 0.0);
    Some(values.filter(|value| value.is_finite()).collect())
}

/// `a4` is 440 Hz, and middle C is `c4`.
fn named_note_hz(text: &str) -> Option<f64> {
    let semitone = "c d ef g a b".find(text.chars().next()?)? as i32;
    let rest = &text[1..];
    let (shift, octave) = match (rest.strip_prefix(['#', '♯']), rest.strip_prefix(['b', '♭'])) {
        (Some(octave), _) => (1, octave),
        (_, Some(octave)) => (-1, octave),
        _ => (0, rest),
    };
    let from_middle_c = 12 * (i32::from(octave.parse::<i8>().ok()?) - 4) + semitone + shift;
    Some(note_hz(MIDDLE_C + f64::from(from_middle_c)))
}
