//! Polynomials, highest power first, and their roots.

use faer::Mat;

use super::float_mode;
use crate::{Complex64, Error, Result};

/// The highest order of a prototype or of typed coefficients. The gain of a low-pass grows as
/// `ω^order`, and at twice this order it would overflow within the audio band.
pub const MAX_ORDER: usize = 32;

/// The product of two polynomials.
pub(crate) fn multiply(left: &[Complex64], right: &[Complex64]) -> Vec<Complex64> {
    let mut product = vec![Complex64::ZERO; left.len() + right.len() - 1];
    for (i, l) in left.iter().enumerate() {
        for (j, r) in right.iter().enumerate() {
            product[i + j] += l * r;
        }
    }
    product
}

/// The monic polynomial with these roots, exactly real if they come in conjugate pairs.
pub(crate) fn from_roots(roots: &[Complex64]) -> Vec<Complex64> {
    let mut coefficients = roots
        .iter()
        .fold(vec![Complex64::ONE], |product, root| multiply(&product, &[Complex64::ONE, -root]));
    if are_conjugate(roots) {
        coefficients.iter_mut().for_each(|c| c.im = 0.0);
    }
    coefficients
}

/// Whether each root occurs exactly as often as its conjugate.
pub(crate) fn are_conjugate(roots: &[Complex64]) -> bool {
    let count = |root: Complex64| roots.iter().filter(|&&other| other == root).count();
    roots.iter().all(|root| count(*root) == count(root.conj()))
}

/// Whether a ratio with this gain and these roots has real coefficients.
pub(crate) fn is_real(gain: Complex64, zeros: &[Complex64], poles: &[Complex64]) -> bool {
    gain.im == 0.0 && are_conjugate(zeros) && are_conjugate(poles)
}

/// `gain·Π factor(zero)/Π factor(pole)`, taken in turns so that high orders stay in range.
pub(crate) fn ratio(
    gain: Complex64,
    zeros: &[Complex64],
    poles: &[Complex64],
    factor: impl Fn(Complex64) -> Complex64,
) -> Complex64 {
    (0..zeros.len().max(poles.len())).fold(gain, |product, i| {
        let at = |roots: &[Complex64]| roots.get(i).map_or(Complex64::ONE, |&root| factor(root));
        product * at(zeros).fdiv(at(poles))
    })
}

/// The polynomial without its leading zeros.
pub(crate) fn trimmed(coefficients: &[Complex64]) -> &[Complex64] {
    let leading = coefficients.iter().take_while(|&&c| c == Complex64::ZERO);
    &coefficients[leading.count()..]
}

/// Every root. Those of a real polynomial are exactly real or exactly conjugate, and a root that
/// is repeated to within the rounding of the coefficients comes out exactly repeated.
pub(crate) fn roots(coefficients: &[Complex64]) -> Result<Vec<Complex64>> {
    float_mode::with_default(|| find_roots(coefficients))
}

fn find_roots(coefficients: &[Complex64]) -> Result<Vec<Complex64>> {
    let all = trimmed(coefficients);
    let at_origin = all.iter().rev().take_while(|&&c| c == Complex64::ZERO);
    let rest = &all[..all.len() - at_origin.count()];
    let mut found = Vec::new();
    if rest.len() > 1 {
        let real = rest.iter().all(|c| c.im == 0.0);
        found = eigenvalues(rest, real)
            .filter(|found| found.iter().all(|root| root.is_finite()))
            .ok_or_else(|| {
            Error::new("the coefficients span too wide a range to find roots")
        })?;
        join_repeated(rest, &mut found, real);
    }
    found.resize(all.len().saturating_sub(1), Complex64::ZERO);
    Ok(found)
}

fn eigenvalues(coefficients: &[Complex64], real: bool) -> Option<Vec<Complex64>> {
    let degree = coefficients.len() - 1;
    let top: Vec<_> = (coefficients[1..].iter()).map(|c| -c.fdiv(coefficients[0])).collect();
    if !top.iter().all(|c| c.norm() < 1e300) {
        return None;
    }
    if degree == 1 {
        return Some(top);
    }
    let mut companion = Mat::from_fn(degree, degree, |row, column| match row {
        0 => top[column],
        _ => Complex64::from(f64::from(row == column + 1)),
    });
    balance(&mut companion);
    // The solver squares entries, so give it a matrix of about unit size.
    let size = companion.norm_max().log2().round().exp2();
    let entry = |row: usize, column: usize| companion[(row, column)] / size;
    let found = if real {
        Mat::from_fn(degree, degree, |row, column| entry(row, column).re).eigenvalues()
    } else {
        Mat::from_fn(degree, degree, entry).eigenvalues()
    };
    Some(found.ok()?.iter().map(|root| root * size).collect())
}

/// Evens out row and column sizes by powers of two. Coefficients in rad/s span dozens of
/// decades, and the small roots would otherwise drown in the rounding of the large entries.
fn balance(matrix: &mut Mat<Complex64>) {
    let size = matrix.nrows();
    let mut settled = false;
    while !settled {
        settled = true;
        for i in 0..size {
            let others = || (0..size).filter(move |&j| j != i);
            let row: f64 = others().map(|j| matrix[(i, j)].l1_norm()).sum();
            let column: f64 = others().map(|j| matrix[(j, i)].l1_norm()).sum();
            let factor = ((row.log2() - column.log2()) / 2.0).round().exp2();
            if factor.is_normal() && column * factor + row / factor < 0.95 * (column + row) {
                settled = false;
                for j in others() {
                    matrix[(i, j)] /= factor;
                    matrix[(j, i)] *= factor;
                }
            }
        }
    }
}

/// Rounding scatters an m-fold root over a circle of relative radius `ε^(1/m)`. Gathers each
/// such cluster, the largest first.
fn join_repeated(coefficients: &[Complex64], roots: &mut Vec<Complex64>, real: bool) {
    let mut loose = std::mem::take(roots);
    while let Some(&seed) = loose.iter().find(|root| !real || root.im >= 0.0) {
        loose.sort_by(|a, b| (a - seed).norm().total_cmp(&(b - seed).norm()));
        let (root, count) = (2..=loose.len().min(MAX_ORDER))
            .rev()
            .find_map(|count| {
                let (cluster, rest) = loose.split_at(count);
                let on_axis = real && are_conjugate(cluster);
                if real && !on_axis && cluster.iter().any(|root| root.im <= 0.0) {
                    return None;
                }
                let mut mean = cluster.iter().sum::<Complex64>() / count as f64;
                if on_axis {
                    mean.im = 0.0;
                }
                let distance = |root: &Complex64| (root - mean).norm();
                let radius = cluster.iter().map(distance).fold(0.0, f64::max);
                if rest.iter().any(|root| distance(root) <= 2.0 * radius) {
                    return None;
                }
                let root = repeated_root(coefficients, mean, count)?;
                (distance(&root) <= radius + 1e-9 * mean.norm()).then_some((root, count))
            })
            .unwrap_or((seed, 1));
        loose.drain(..count);
        for _ in 0..count {
            roots.push(root);
            if real && root.im > 0.0 {
                roots.push(root.conj());
            }
        }
        // The mirror images of what was taken are accounted for.
        if real && root.im > 0.0 {
            let distance = |r: &Complex64| (r - seed.conj()).norm();
            loose.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
            loose.drain(..count.min(loose.len()));
        }
    }
}

/// The root near `guess` at which the first `count` Taylor coefficients vanish, if there is one.
fn repeated_root(coefficients: &[Complex64], guess: Complex64, count: usize) -> Option<Complex64> {
    let mut root = guess;
    for _ in 0..3 {
        let series = taylor(coefficients, root);
        root -= series[count - 1].fdiv(series[count] * count as f64);
    }
    let sizes: Vec<Complex64> = coefficients.iter().map(|c| c.norm().into()).collect();
    let bounds = taylor(&sizes, root.norm().into());
    (taylor(coefficients, root).iter().zip(bounds).take(count))
        .all(|(term, bound)| bound.is_finite() && term.norm() <= 4.0 * f64::EPSILON * bound.re)
        .then_some(root)
}

/// The coefficients about `centre`, lowest power first.
fn taylor(coefficients: &[Complex64], centre: Complex64) -> Vec<Complex64> {
    let mut series = coefficients.to_vec();
    for end in (1..series.len()).rev() {
        for i in 0..end {
            let carried = series[i] * centre;
            series[i + 1] += carried;
        }
    }
    series.reverse();
    series
}
