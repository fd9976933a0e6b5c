//! The sum of sines or cosines with the smallest worst error, by Remez's exchange.

use faer::linalg::solvers::{Solve, SolveLstsq};
use faer::{Col, Mat};

use crate::analog::float_mode;

/// Term `k` of the sum, from 0, at an angle.
pub(super) type Wave = fn(usize, f64) -> f64;

/// What the sum should be at one angle, and how much an error there counts.
pub(super) struct Target {
    pub(super) angle: f64,
    pub(super) value: f64,
    pub(super) weight: f64,
}

/// Under this error, rounding hides the ripples that the exchange follows.
const FLOOR: f64 = 1e-9;

/// Each term's factor, for targets in rising order. If fewer terms already reach the floor, the
/// rest are zero: spare terms would only run wild between the bands.
pub(super) fn fit(targets: &[Target], wave: Wave, terms: usize) -> Option<Vec<f64>> {
    let attempt = |terms| float_mode::with_default(|| exchange(targets, wave, terms));
    let mut best = attempt(terms);
    if best.is_none() {
        let (mut works, mut fails) = (0, terms);
        while fails - works > 1 {
            let middle = (works + fails) / 2;
            match attempt(middle) {
                Some(found) => (works, best) = (middle, Some(found)),
                None => fails = middle,
            }
        }
    }
    let mut best = best?;
    best.resize(terms, 0.0);
    Some(best)
}

fn exchange(targets: &[Target], wave: Wave, terms: usize) -> Option<Vec<f64>> {
    let basis =
        Mat::from_fn(targets.len(), terms, |i, k| targets[i].weight * wave(k, targets[i].angle));
    let wanted = Col::from_fn(targets.len(), |i| targets[i].weight * targets[i].value);
    // The least-squares error already changes sign often enough to start from.
    let mut sum = basis.qr().solve_lstsq(&wanted);
    let mut level = 0.0;
    for _ in 0..50 {
        let error: Col<f64> = &basis * &sum - &wanted;
        let worst = error.norm_max();
        if worst < FLOOR && terms > 1 {
            return None;
        }
        if worst <= level * (1.0 + 1e-9) + 1e-13 {
            return Some(sum.iter().copied().collect());
        }
        let peaks = alternating_peaks(&error, terms + 1)?;
        let equations = Mat::from_fn(terms + 1, terms + 1, |row, k| {
            if k < terms { basis[(peaks[row], k)] } else { (-1.0_f64).powi(row as i32) }
        });
        let values = Col::from_fn(terms + 1, |row| wanted[peaks[row]]);
        let solution = equations.partial_piv_lu().solve(&values);
        level = solution[terms].abs();
        sum = solution.subrows(0, terms).to_owned();
    }
    None
}

/// The places of `count` large peaks of alternating sign, the largest of all among them.
fn alternating_peaks(error: &Col<f64>, count: usize) -> Option<Vec<usize>> {
    let mut peaks: Vec<usize> = Vec::new();
    let smaller = |i: usize, j: usize| error[i].abs() < error[j].abs();
    for i in 0..error.nrows() {
        match peaks.last_mut() {
            Some(last) if (error[*last] < 0.0) == (error[i] < 0.0) => {
                if smaller(*last, i) {
                    *last = i;
                }
            }
            _ => peaks.push(i),
        }
    }
    while peaks.len() > count {
        let last = peaks.len() - 1;
        let least = (0..=last).reduce(|a, b| if smaller(peaks[b], peaks[a]) { b } else { a })?;
        if least == 0 || least == last || last == count {
            peaks.remove(if smaller(peaks[0], peaks[last]) { 0 } else { last });
        } else {
            // An inner peak must leave with a neighbour, so that the signs still alternate.
            let from = least - usize::from(smaller(peaks[least - 1], peaks[least + 1]));
            peaks.drain(from..from + 2);
        }
    }
    (peaks.len() == count).then_some(peaks)
}
