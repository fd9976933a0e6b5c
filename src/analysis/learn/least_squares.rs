//! Levenberg and Marquardt's method, on every ring at once.
//!
//! A small change of a ring is `Re(δa·e^(λn) + a·δλ·n·e^(λn))`: four real unknowns. The products of any
//! two such terms sum as geometric series, so the normal matrix costs nothing for each sample.

use std::f64::consts::{PI, TAU};

use faer::linalg::solvers::Solve;
use faer::{Col, Mat, Side};

use super::hum;
use super::ring::{self, Ring};
use crate::analog::recording::{DECAY_NEPERS, Recording};
use crate::{Complex64, Result};

/// Each ring's own energy costs this much, so that none grows huge to cancel a neighbour.
const PENALTY: f64 = 1e-4;
/// Over the whole signal, a ring falls by at least this, or its sums would be lost in rounding.
const LEAST_FALL_NEPERS: f64 = 0.002;
pub const LOWEST_HZ: f64 = 16.0;

pub struct Problem<'a> {
    signal: &'a [f64],
    /// Each sample times its number.
    ramped: Vec<f64>,
    pub energy: f64,
    rate_hz: f64,
}

impl<'a> Problem<'a> {
    pub fn new(signal: &'a [f64], rate_hz: f64) -> Self {
        let ramped = signal.iter().enumerate().map(|(n, sample)| n as f64 * sample).collect();
        Self { signal, ramped, energy: ring::energy(signal), rate_hz }
    }

    /// Takes at most so many steps. `check` can stop it.
    pub fn improve(
        &self,
        rings: &mut Vec<Ring>,
        steps: usize,
        check: &mut dyn FnMut() -> Result<()>,
    ) -> Result<()> {
        let Some(mut cost) = self.fit_amplitudes(rings) else { return Ok(()) };
        let mut caution = 1e-3;
        for _ in 0..steps {
            let (normal, slope) = self.linearised(rings);
            let before = cost;
            while cost == before && caution < 1e3 {
                check()?;
                let mut moved = self.stepped(rings, &normal, &slope, caution);
                match self.fit_amplitudes(&mut moved).filter(|&new| new < cost) {
                    Some(new) => (*rings, cost, caution) = (moved, new, caution / 8.0),
                    None => caution *= 12.0,
                }
            }
            if cost > 0.998 * before {
                break;
            }
        }
        Ok(())
    }

    /// Sets the best amplitudes for these exponents, and gives the cost.
    fn fit_amplitudes(&self, rings: &mut [Ring]) -> Option<f64> {
        let right = parts(rings.iter().map(|ring| ring.correlation(self.signal)));
        let best = solve(self.normal(rings, 1), &right, 1e-12)?;
        for (k, ring) in rings.iter_mut().enumerate() {
            ring.amplitude = Complex64::new(best[2 * k], best[2 * k + 1]);
        }
        Some(self.energy - best.transpose() * &right)
    }

    /// The normal equations, at the best amplitudes. All the `δa` come first, and then the `a·δλ`.
    fn linearised(&self, rings: &[Ring]) -> (Mat<f64>, Col<f64>) {
        let (normal, half) = (self.normal(rings, 2), 2 * rings.len());
        let amplitudes = parts(rings.iter().map(|ring| ring.amplitude.conj()));
        let unexplained = parts(rings.iter().map(|ring| ring.correlation(&self.ramped)))
            - normal.get(half.., ..half) * amplitudes;
        (
            normal,
            Col::from_fn(2 * half, |row| row.checked_sub(half).map_or(0.0, |row| unexplained[row])),
        )
    }

    fn stepped(
        &self,
        rings: &[Ring],
        normal: &Mat<f64>,
        slope: &Col<f64>,
        caution: f64,
    ) -> Vec<Ring> {
        let Some(step) = solve(normal.clone(), slope, caution) else { return rings.to_vec() };
        let decay = |time_s: &f64| -DECAY_NEPERS / (time_s * self.rate_hz);
        let moved = |(k, ring): (usize, &Ring)| {
            let row = 2 * (rings.len() + k);
            let change = Complex64::new(step[row], step[row + 1]) / ring.amplitude;
            // Further than its own width, a ring's slope says nothing.
            let reach = (0.8 * -ring.exponent.re).max(1.0 / self.signal.len() as f64);
            let change = if change.is_finite() {
                change * (reach / change.norm()).min(1.0)
            } else {
                Complex64::ZERO
            };
            let Complex64 { re, im } = ring.exponent + change;
            let mut slowest = decay(Recording::DECAYS_S.end());
            // Hum must be free to stand still, or several rings would share it.
            if hum::is_on_mains(im, self.rate_hz) {
                slowest = slowest.max(-LEAST_FALL_NEPERS / self.signal.len() as f64);
            }
            let re = re.clamp(decay(Recording::DECAYS_S.start()), slowest);
            Ring {
                exponent: Complex64::new(re, im.clamp(TAU * LOWEST_HZ / self.rate_hz, 0.99 * PI)),
                ..*ring
            }
        };
        rings.iter().enumerate().map(moved).collect()
    }

    /// For the terms `Re(α·nᵐ·e^(λn))` with `α` of 1 and `i`, and `m` under `powers`. It follows from
    /// `2·Re(p)·Re(q) = Re(p·q + p·conj(q))`.
    fn normal(&self, rings: &[Ring], powers: usize) -> Mat<f64> {
        let (count, len) = (rings.len(), self.signal.len() as f64);
        let poles: Vec<_> =
            rings.iter().map(|ring| [ring.exponent.exp(), (ring.exponent * len).exp()]).collect();
        let mut normal = Mat::zeros(2 * powers * count, 2 * powers * count);
        for (k, j) in (0..count).flat_map(|k| (0..count).map(move |j| (k, j))) {
            let ([a, a_end], [b, b_end]) = (poles[k], poles[j]);
            let (sums, crossed) = (
                series(a * b, a_end * b_end, len),
                series(a * b.conj(), a_end * b_end.conj(), len),
            );
            let half = if k == j { 0.5 * (1.0 + PENALTY) } else { 0.5 };
            for (m, l) in (0..powers).flat_map(|m| (0..powers).map(move |l| (m, l))) {
                let (p, q, row, column) = (
                    half * sums[m + l],
                    half * crossed[m + l],
                    2 * (m * count + k),
                    2 * (l * count + j),
                );
                (normal[(row, column)], normal[(row, column + 1)]) = (p.re + q.re, q.im - p.im);
                (normal[(row + 1, column)], normal[(row + 1, column + 1)]) =
                    (-p.im - q.im, q.re - p.re);
            }
        }
        normal
    }
}

/// `Σ nᵐ·zⁿ` under `len`, for `m` of 0, 1 and 2. `end` is `z^len`. Each follows from the last, on multiplying by `1 - z`.
fn series(z: Complex64, end: Complex64, len: f64) -> [Complex64; 3] {
    let over = (1.0 - z).inv();
    let plain = (1.0 - end) * over;
    let ramped = (plain - 1.0 - (len - 1.0) * end) * over;
    [plain, ramped, (2.0 * ramped - plain + 1.0 - (len - 1.0).powi(2) * end) * over]
}

/// `Re(α·sum)` for `α` of 1 and `i`.
fn parts(sums: impl Iterator<Item = Complex64>) -> Col<f64> {
    sums.flat_map(|sum| [sum.re, -sum.im]).collect()
}

/// With each entry on the diagonal raised by this part of itself.
fn solve(mut normal: Mat<f64>, right: &Col<f64>, caution: f64) -> Option<Col<f64>> {
    (0..right.nrows()).for_each(|row| normal[(row, row)] *= 1.0 + caution);
    Some(normal.llt(Side::Lower).ok()?.solve(right))
}
