//! What summing [`mode_power`] misses. Modes that are wider than their spacing interfere, mostly to
//! cancel: the sound dies on its way from the strike to the pickup.

use num_complex::Complex64;

use super::level::{BAND_WIDTH, mode_power};
use super::mode::Mode;

const LOWEST_OCTAVE: i32 = -9;
const OCTAVES: usize = 14;
/// The cost grows with the square of this, and the lowest modes carry most of the power.
const MODES: usize = 64;

fn damping(place: usize) -> f64 {
    2_f64.powi(LOWEST_OCTAVE + place as i32)
}

/// The true power over that sum, in octaves, at each octave of damping that has been worked out.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Overlap([Option<f32>; OCTAVES]);

impl Overlap {
    /// The two places round a damping, and how far it lies from the first to the second.
    fn places(damping: f64) -> ([usize; 2], f64) {
        let last = OCTAVES - 1;
        let position = (damping.log2() - f64::from(LOWEST_OCTAVE)).clamp(0.0, last as f64);
        let below = (position as usize).min(last - 1);
        ([below, below + 1], position - below as f64)
    }

    /// The correction in octaves of power, when the lowest mode's decay rate over its frequency is `damping`.
    pub fn octaves_at(&self, damping: f64) -> f64 {
        let (places, part) = Self::places(damping);
        let [from, to] = places.map(|place| f64::from(self.0[place].unwrap_or(0.0)));
        from + part * (to - from)
    }

    /// Gives each place that it lacks the value of the nearest that it has.
    pub fn spread(&mut self) {
        let known = self.0;
        for (place, value) in self.0.iter_mut().enumerate() {
            let others = (0..OCTAVES).filter(|&other| known[other].is_some());
            let nearest = others.min_by_key(|other| other.abs_diff(place));
            *value = nearest.map_or(Some(0.0), |other| known[other]);
        }
    }

    /// Works out what it lacks for this damping, or with `None` for any.
    pub fn complete(&mut self, pairs: &Pairs, modes: &[Mode], damping: Option<f64>) {
        let [first, last] = damping.map_or([0, OCTAVES - 1], |it| Self::places(it).0);
        for place in first..=last {
            self.0[place].get_or_insert_with(|| pairs.octaves(modes, place));
        }
    }
}

/// The power of pink noise is a quadratic form in a body's weights. These are its lower triangles,
/// one for each octave of damping, so that moving a pickup takes no logarithm and no division.
#[derive(Debug, PartialEq)]
pub struct Pairs([Vec<f64>; OCTAVES]);

impl Pairs {
    /// The terms are those of [`pink_power`](super::level::pink_power), over a band with no ends to
    /// speak of, for weights of `i`.
    pub fn new(turns: &[f64]) -> Self {
        Self(std::array::from_fn(|place| {
            let poles: Vec<_> = turns
                .iter()
                .take(MODES)
                .map(|&turn| Complex64::new(-damping(place), turn))
                .collect();
            let integral = |pole: Complex64, at: f64| -(1.0 + (pole / at).powi(2)).ln();
            let spans: Vec<_> =
                poles.iter().map(|&it| integral(it, 1e6) - integral(it, 1e-3)).collect();
            let term = |k: usize, j: usize| {
                let u = -poles[k];
                (0.5 * u * ((u - poles[j]).inv() - (u - poles[j].conj()).inv()) * spans[k]).re
            };
            let pairs = (0..poles.len()).flat_map(|k| (0..=k).map(move |j| (k, j)));
            pairs
                .map(|(k, j)| (term(k, j) + if j < k { term(j, k) } else { 0.0 }) / BAND_WIDTH)
                .collect()
        }))
    }

    fn octaves(&self, modes: &[Mode], place: usize) -> f32 {
        let (mut together, mut alone, mut rows) = (0.0, 0.0, &self.0[place][..]);
        let mut weights = [wide::f64x2::ZERO; MODES];
        for (k, mode) in modes.iter().enumerate().take(MODES) {
            let Some((row, rest)) = rows.split_at_checked(k + 1) else { break };
            (weights[k], rows) = (mode.weights.map(|it| it.im).into(), rest);
            let sum = row
                .iter()
                .zip(&weights)
                .fold(wide::f64x2::ZERO, |sum, (&term, &weight)| sum + weight * term);
            together += (sum * weights[k]).reduce_add();
            alone += (weights[k] * weights[k]).reduce_add() * mode_power(mode.turn, damping(place));
        }
        // Past 30 dB the body is simply dead at that distance, and boosting it would be a trap.
        (together / alone.max(1e-300)).clamp(1e-3, 1e3).log2() as f32
    }
}
