//! Numbers as the plots show them.

use crate::Complex64;
use crate::dsp::filters::vocal_tract;
use crate::notation::{note_number, rounded};

/// To so many significant digits with an SI prefix, such as `1.25 kHz`. With no unit it is `1.25k`.
pub fn si(value: f64, unit: &str, digits: usize) -> String {
    const PREFIXES: [&str; 11] = ["a", "f", "p", "n", "µ", "m", "", "k", "M", "G", "T"];
    let rounded = rounded(value, digits);
    let step = if rounded == 0.0 {
        0.0
    } else {
        (rounded.abs().log10() / 3.0 + 1e-9).floor().clamp(-6.0, 4.0)
    };
    let number = plain(rounded / 1000_f64.powf(step), digits);
    format!(
        "{number}{}{}{unit}",
        if unit.is_empty() { "" } else { " " },
        PREFIXES[(step + 6.0) as usize]
    )
}

/// The length of the tube that Mouth has at this Cutoff.
pub fn mouth_length(cutoff_hz: f64) -> String {
    format!("{} cm long", plain(100.0 * vocal_tract::length_m(cutoff_hz), 3))
}

/// Like [`si`], but an everyday number with no unit takes no prefix, as in `0.5`.
pub fn in_unit(value: f64, unit: &str, digits: usize) -> String {
    match unit.is_empty() && (1e-3..1e5).contains(&value.abs()) {
        true => plain(value, digits),
        false => si(value, unit, digits),
    }
}

/// To so many significant digits, with a true minus sign and no trailing zeros.
pub fn plain(value: f64, digits: usize) -> String {
    // Adding zero turns −0 into 0.
    (rounded(value, digits) + 0.0).to_string().replace('-', "−")
}

/// With its sign, unless it rounds to zero.
pub fn signed(value: f64, decimals: usize) -> String {
    let size = format!("{:.decimals$}", value.abs());
    let is_zero = size.chars().all(|c| "0.".contains(c));
    let sign = if value < 0.0 { "−" } else { "+" };
    if is_zero { size } else { format!("{sign}{size}") }
}

/// The Q of an analog pole, such as `Q 2.2`. A real pole has none.
pub fn quality(pole: Complex64) -> Option<String> {
    (pole.im != 0.0).then(|| format!("Q {}", plain(-0.5 * pole.norm() / pole.re, 3)))
}

/// The nearest note, and how far off it is, such as `B5 +21 ct`.
pub fn note(hz: f64) -> String {
    const NAMES: [&str; 12] = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];
    let pitch = note_number(hz);
    let (nearest, cents) = (pitch.round() as i32, (100.0 * (pitch - pitch.round())).round());
    let name = format!("{}{}", NAMES[nearest.rem_euclid(12) as usize], nearest.div_euclid(12) - 1);
    if cents == 0.0 { name } else { format!("{name} {} ct", signed(cents, 0)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_comes_before_the_prefix_and_the_sign() {
        assert_eq!(si(999.96, "Hz", 3), "1 kHz");
        assert_eq!(si(-0.0047, "F", 3), "−4.7 mF");
        assert_eq!(si(20_000.0, "", 3), "20k");
        assert_eq!(si(0.0, "s", 3), "0 s");
        assert_eq!([signed(-0.04, 1), signed(0.06, 1)], ["0.0", "+0.1"]);
    }

    #[test]
    fn notes_count_from_middle_c_as_c4() {
        assert_eq!(
            [note(440.0), note(261.63), note(1000.0), note(10.0)],
            ["A4", "C4", "B5 +21 ct", "D#-1 +49 ct"]
        );
    }
}
