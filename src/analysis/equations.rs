//! A model's transfer functions and difference equation, as text that other programs can read.

use super::modal::Modal;
use super::picture::{Form, Picture};
use crate::Complex64;
use crate::analog::{System, polynomial};
use crate::discrete::{Filter, Weights};
use crate::notation::{self, delayed, difference_terms};

const ONE: Complex64 = Complex64::ONE;

/// The model alone, to its left output, without Mix and Output.
pub struct Equations {
    /// In `s`, highest power first.
    analog: Vec<Weights>,
    /// In `z⁻¹`, lowest power first.
    digital: Vec<Weights>,
    /// Whether the fractions are added, as modes are. Otherwise they are multiplied.
    is_sum: bool,
}

impl Equations {
    pub fn of(picture: &Picture) -> Self {
        let (analog, digital) = match &picture.form {
            Form::Roots { analog, digital } => (factors(analog), sections(digital)),
            Form::Modes(modal) => (analog_modes(modal), digital_modes(modal)),
        };
        Self { analog, digital, is_sum: picture.is_bank() }
    }

    /// `H(s)` with `s` in rad/s, one fraction to a line.
    pub fn analog(&self, digits: usize) -> impl Iterator<Item = String> {
        self.fractions("H(s)", &self.analog, digits, |index, len| match len - 1 - index {
            0 => String::new(),
            1 => "s".into(),
            power => format!("s^{power}"),
        })
    }

    /// `H(z)` at the internal rate, one fraction to a line.
    pub fn digital(&self, digits: usize) -> impl Iterator<Item = String> {
        self.fractions("H(z)", &self.digital, digits, |delay, _| match delay {
            0 => String::new(),
            _ => format!("z^-{delay}"),
        })
    }

    fn fractions(
        &self,
        name: &str,
        fractions: &[Weights],
        digits: usize,
        symbol: fn(usize, usize) -> String,
    ) -> impl Iterator<Item = String> {
        let side = move |weights: &[Complex64]| {
            let terms = weights.iter().enumerate().map(|(i, &it)| (it, symbol(i, weights.len())));
            let text = sum(terms, digits);
            if text.contains([' ', '*']) { format!("({text})") } else { text }
        };
        fractions.iter().enumerate().map(move |(index, Weights { b, a })| {
            let lead = match (index, self.is_sum) {
                (0, _) => format!("{name} ="),
                (_, true) => "     +".into(),
                (_, false) => "     *".into(),
            };
            let under = if *a == [ONE] { String::new() } else { format!(" / {}", side(a)) };
            format!("{lead} {}{under}", side(b))
        })
    }

    /// Lines that make `y` from `x`, in the order in which they must be worked out.
    pub fn difference(&self, digits: usize) -> impl Iterator<Item = String> {
        let count = self.digital.len();
        let stage = move |number: usize| match number {
            0 => "x".to_owned(),
            _ if number == count && !self.is_sum => "y".into(),
            _ => format!("w{number}"),
        };
        let stages = self.digital.iter().enumerate().map(move |(index, Weights { b, a })| {
            let (from, to) = (stage(if self.is_sum { 0 } else { index }), stage(index + 1));
            format!("{to}[n] = {}", sum(difference_terms((b, &from), (a, &to)), digits))
        });
        let total = self.is_sum.then_some(1..=count).into_iter().map(move |numbers| {
            format!("y[n] = {}", sum(numbers.map(|it| (ONE, delayed(&stage(it), 0))), digits))
        });
        stages.chain(total)
    }
}

/// To so many significant digits, in the shorter of the two usual ways.
pub fn number(value: f64, digits: usize) -> String {
    notation::exact(notation::rounded(value, digits), 1e-4..1e6)
}

/// Such as `1.5 - 2j`.
pub fn complex_number(value: Complex64, digits: usize) -> String {
    let sign = if value.im < 0.0 { '-' } else { '+' };
    match value.im == 0.0 {
        true => number(value.re, digits),
        false => format!("{} {sign} {}j", number(value.re, digits), number(value.im.abs(), digits)),
    }
}

fn sum(terms: impl Iterator<Item = (Complex64, String)>, digits: usize) -> String {
    notation::sum(terms, " ", |weight, symbol| {
        let size = complex_number(weight, digits);
        let size = if weight.im == 0.0 { size } else { format!("({size})") };
        match (size.as_str(), symbol.is_empty()) {
            (_, true) => size,
            ("1", false) => symbol,
            _ => format!("{size}*{symbol}"),
        }
    })
}

/// One polynomial for each conjugate pair, then one for each two of the other roots.
fn quadratics(roots: &[Complex64]) -> Vec<Vec<Complex64>> {
    let has_pairs = polynomial::are_conjugate(roots);
    let (paired, single): (Vec<Complex64>, Vec<_>) =
        roots.iter().partition(|root| has_pairs && root.im != 0.0);
    let upper = paired.into_iter().filter(|root| root.im > 0.0);
    let pairs = upper.map(|root| polynomial::from_roots(&[root, root.conj()]));
    pairs.chain(single.chunks(2).map(polynomial::from_roots)).collect()
}

/// The first holds the gain.
fn factors(system: &System) -> Vec<Weights> {
    let (above, under) = (quadratics(&system.zeros), quadratics(&system.poles));
    let factor = |index: usize| {
        let [b, a] = [&above, &under].map(|it| it.get(index).cloned().unwrap_or(vec![ONE]));
        let gain = if index == 0 { system.gain } else { ONE };
        Weights { b: b.into_iter().map(|weight| gain * weight).collect(), a }
    };
    (0..above.len().max(under.len()).max(1)).map(factor).collect()
}

fn sections(filter: &Filter) -> Vec<Weights> {
    if filter.order() <= 2 { vec![filter.weights()] } else { filter.sections() }
}

/// `weight/(v - pole)` averaged with its conjugate, as the coefficients of one real fraction in `v`:
/// `(Re w·v - Re(w·p̄))/(v² - 2·Re p·v + |p|²)`.
fn real_fraction(weight: Complex64, pole: Complex64) -> [Vec<f64>; 2] {
    if pole.im == 0.0 {
        return [vec![weight.re], vec![1.0, -pole.re]];
    }
    [vec![weight.re, -(weight * pole.conj()).re], vec![1.0, -2.0 * pole.re, pole.norm_sqr()]]
}

/// The level at DC, and then each fraction that is heard, with its numerator times `zero`.
fn mode_sum(
    modal: &Modal,
    modes: impl Iterator<Item = (Complex64, Complex64)>,
    zero: [f64; 2],
) -> Vec<Weights> {
    let fraction = |(weight, pole): (Complex64, Complex64)| {
        let [b, a] = real_fraction(modal.gain * weight, pole);
        let at = |k: usize| b.get(k).copied().unwrap_or(0.0);
        let b = (0..=b.len()).map(|k| zero[0] * at(k) + zero[1] * at(k.wrapping_sub(1)));
        // What cancels must come to 0, and not to its rounding error.
        let b = b.map(|weight| if weight.abs() < 1e-14 * at(0).abs() { 0.0 } else { weight });
        Weights { b: b.map(Into::into).collect(), a: a.into_iter().map(Into::into).collect() }
    };
    let heard: Vec<_> = modes.filter(|mode| mode.0 != Complex64::ZERO).map(fraction).collect();
    let dc = Weights { b: vec![(modal.gain * modal.set.dc[0]).into()], a: vec![ONE] };
    let has_dc = heard.is_empty() || modal.set.dc[0] != 0.0;
    has_dc.then_some(dc).into_iter().chain(heard).collect()
}

/// Each mode is `-weight·s/(s - pole)`.
fn analog_modes(modal: &Modal) -> Vec<Weights> {
    let modes = modal.set.modes.iter().map(|mode| (-mode.weights[0], modal.analog_pole(mode)));
    mode_sum(modal, modes, [1.0, 0.0])
}

/// Each term is `gain·(1 - z⁻¹)/(1 - pole·z⁻¹)`.
fn digital_modes(modal: &Modal) -> Vec<Weights> {
    mode_sum(modal, modal.terms.iter().map(|term| (term.gains[0], term.pole)), [1.0, -1.0])
}
