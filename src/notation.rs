//! How numbers, sums and notes are written, wherever they are shown.

use std::ops::Range;

use crate::Complex64;

/// To so many significant digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// The fewest digits that read back as the same number. A size outside `everyday` takes an exponent.
pub fn exact(value: f64, everyday: Range<f64>) -> String {
    match value.abs() {
        0.0 => "0".into(),
        size if everyday.contains(&size) => value.to_string(),
        _ => format!("{value:e}"),
    }
}

/// Weights times symbols, without those that are 0. `gap` stands before each sign between terms.
/// A real weight gives up its sign before `product` writes it with its symbol.
pub fn sum(
    terms: impl Iterator<Item = (Complex64, String)>,
    gap: &str,
    product: impl Fn(Complex64, String) -> String,
) -> String {
    let mut text = String::new();
    for (weight, symbol) in terms.filter(|term| term.0 != Complex64::ZERO) {
        let is_negative = weight.im == 0.0 && weight.re < 0.0;
        if !text.is_empty() {
            text += gap;
            text += if is_negative { "- " } else { "+ " };
        } else if is_negative {
            text += "-";
        }
        text += &product(if is_negative { -weight } else { weight }, symbol);
    }
    if text.is_empty() { "0".into() } else { text }
}

/// Such as `x[n-2]`.
pub(crate) fn delayed(signal: &str, samples: usize) -> String {
    if samples == 0 { format!("{signal}[n]") } else { format!("{signal}[n-{samples}]") }
}

/// The terms that sum to the newest output, given the weights `b` of the input and `a` of the
/// output, with `a[0] = 1`.
pub fn difference_terms(
    (b, input): (&[Complex64], &str),
    (a, output): (&[Complex64], &str),
) -> impl Iterator<Item = (Complex64, String)> {
    let forward = b.iter().enumerate().map(move |(k, &b)| (b, delayed(input, k)));
    forward.chain(a.iter().enumerate().skip(1).map(move |(k, &a)| (-a, delayed(output, k))))
}

/// Notes are numbered as MIDI counts them, with A4 at 69 and 440 Hz.
pub(crate) const MIDDLE_C: f64 = 60.0;

pub(crate) fn note_hz(number: f64) -> f64 {
    440.0 * ((number - 69.0) / 12.0).exp2()
}

pub(crate) fn note_number(hz: f64) -> f64 {
    69.0 + 12.0 * (hz / 440.0).log2()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_takes_the_signs_of_its_real_weights_and_leaves_out_zeros() {
        let b = [-0.5, 0.0, 2e-7].map(Complex64::from);
        let a = [Complex64::ONE, 0.25.into(), Complex64::I];
        let product = |weight: Complex64, symbol: String| match weight.im == 0.0 {
            true => format!("{} {symbol}", exact(weight.re, 1e-4..1e6)),
            false => format!("({}j) {symbol}", weight.im),
        };
        assert_eq!(
            sum(difference_terms((&b, "x"), (&a, "y")), " ", product),
            "-0.5 x[n] + 2e-7 x[n-2] - 0.25 y[n-1] + (-1j) y[n-2]"
        );
        assert_eq!(sum(std::iter::empty(), " ", product), "0");
    }
}
