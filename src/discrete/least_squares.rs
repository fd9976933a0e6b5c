//! The sum of cosines with the least squared error over some bands.

use std::f64::consts::PI;

use faer::linalg::solvers::SolveLstsq;
use faer::{Col, Mat};

use crate::analog::float_mode;

/// In each band. The squared error of the longest filter has under half as many turns.
const NODES: usize = 1024;
/// Where the bands can be met to rounding, this keeps spare terms from running wild between them.
const RIDGE: f64 = 1e-13;

/// The `c` of `Σ cₖ·cos(k·angle)`, from `k = 0`. Each band is its two angles and its level.
///
/// The normal equations would square the condition number, so the integral is taken as a weighted
/// sum, and that is solved by QR.
pub(super) fn fit(bands: &[([f64; 2], f64)], terms: usize) -> Vec<f64> {
    let rule: Vec<_> = (0..NODES).map(fejer).collect();
    let rows = bands.iter().flat_map(|&([low, high], level)| {
        let half = 0.5 * (high - low);
        rule.iter().map(move |(x, weight)| (low + half * (1.0 + x), (half * weight).sqrt(), level))
    });
    let rows: Vec<_> = rows.collect();
    let basis = Mat::from_fn(rows.len() + terms, terms, |row, k| match rows.get(row) {
        Some((angle, weight, _)) => weight * (angle * k as f64).cos(),
        None => RIDGE * f64::from(row - rows.len() == k),
    });
    let wanted = Col::from_fn(basis.nrows(), |row| rows.get(row).map_or(0.0, |it| it.1 * it.2));
    float_mode::with_default(|| basis.qr().solve_lstsq(&wanted)).iter().copied().collect()
}

/// A node from -1 to 1 and its weight, in Fejér's first rule: the integral of the Chebyshev series
/// through the nodes, in which `T₂ⱼ` integrates to `-2/(4j² - 1)`.
fn fejer(node: usize) -> (f64, f64) {
    let angle = PI * (node as f64 + 0.5) / NODES as f64;
    let term = |j: f64| 2.0 * (2.0 * j * angle).cos() / (4.0 * j * j - 1.0);
    let sum: f64 = (1..=NODES / 2).map(|j| term(j as f64)).sum();
    (angle.cos(), 2.0 * (1.0 - sum) / NODES as f64)
}
