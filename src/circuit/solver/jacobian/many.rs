//! Gauss-Jordan elimination by 2 × 2 pivots, for any count of ports: Golub and Van Loan, "Matrix
//! Computations", chapter 3.
//!
//! It takes half as many products again as Gaussian elimination. But every loop runs down whole
//! columns in full vectors, and a solution waits for a quarter as many steps. An odd count gains an idle port.

use super::Jacobian;
use crate::circuit::laws::Slopes;
use crate::dsp::pair::{self, Pair};
use crate::dsp::vectors::Vectors;

impl<const N: usize> Jacobian<N> {
    #[inline(always)]
    fn pivots(&self) -> usize {
        self.size().div_ceil(2).min(N / 2)
    }

    #[inline(always)]
    pub(super) fn add_many_drops<S: Vectors>(
        &self,
        simd: S,
        currents: &[Pair; N],
        volts: &mut [Pair; N],
    ) {
        let twos = self.coupling.0.as_chunks().0.iter().zip(currents.as_chunks().0);
        for (columns, &[first, second]) in twos.take(self.pivots()) {
            subtract(simd, self.size(), columns, [[-first, -second]], [&mut *volts]);
        }
    }

    #[inline(always)]
    pub(super) fn factorise_many<S: Vectors>(&mut self, simd: S, slopes: &[Slopes; N]) -> Pair {
        let (size, pivots, mut is_negative) = (self.size(), self.pivots(), Pair::ZERO);
        for column in 0..2 * pivots {
            let [first, second] = self.moved_by(column).map(|it| &self.coupling.0[it % N]);
            let [by_first, by_second] = slopes[column].map(|slope| simd.splat_pair(-slope));
            let entries = &mut self.factors.0[column];
            for at in vectors::<S, N>(size) {
                let sum = simd.mul(simd.load(&pair::values(first)[at..]), by_first);
                let sum = simd.mul_add(simd.load(&pair::values(second)[at..]), by_second, sum);
                simd.store(sum, &mut pair::flat(entries)[at..]);
            }
        }
        (0..2 * pivots).for_each(|port| self.factors.0[port][port] += Pair::ONE);
        for pivot in 0..pivots {
            let (row, twos) = (2 * pivot, self.factors.0.as_chunks_mut::<2>().0);
            let [columns, later @ ..] = &mut twos[pivot..pivots] else { break };
            // With the pivot's own rows taken out of its columns, it leaves those rows alone.
            let [[a, c], [b, d]] = columns
                .each_mut()
                .map(|column| [row, row + 1].map(|row| std::mem::take(&mut column[row])));
            let determinant = a * d - b * c;
            is_negative ^= determinant.simd_lt(Pair::ZERO);
            let scale = 1.0 / determinant;
            let inverse = [[d * scale, -c * scale], [-b * scale, a * scale]];
            self.inverses[row..row + 2].copy_from_slice(&inverse);
            for [one, other] in later {
                let shares =
                    [times(simd, &inverse, &one[row..]), times(simd, &inverse, &other[row..])];
                subtract(simd, size, columns, shares, [one, other]);
            }
        }
        is_negative
    }

    #[inline(always)]
    pub(super) fn divide_many<S: Vectors>(&self, simd: S, miss: &mut [Pair; N]) {
        let inverses = &self.inverses.as_chunks().0[..self.pivots()];
        for (pivot, (inverse, columns)) in
            inverses.iter().zip(self.factors.0.as_chunks().0).enumerate()
        {
            let shares = times(simd, inverse, &miss[2 * pivot..]);
            subtract(simd, self.size(), columns, [shares], [&mut *miss]);
        }
        for (inverse, two) in inverses.iter().zip(miss.as_chunks_mut::<2>().0) {
            *two = times(simd, inverse, two);
        }
    }
}

/// Where each vector starts among a column's values.
#[inline(always)]
fn vectors<S: Vectors, const N: usize>(size: usize) -> impl Iterator<Item = usize> {
    let count = (2 * size.next_multiple_of(2)).div_ceil(S::WIDTH).min(2 * N / S::WIDTH);
    (0..count).map(|vector| vector * S::WIDTH)
}

/// A 2 × 2 matrix times the first two entries.
#[inline(always)]
fn times(simd: impl Vectors, [first, second]: &[[Pair; 2]; 2], entries: &[Pair]) -> [Pair; 2] {
    [
        simd.fused_pair(first[0], entries[0], second[0] * entries[1]),
        simd.fused_pair(first[1], entries[0], second[1] * entries[1]),
    ]
}

/// Takes from each target its shares of two columns.
#[inline(always)]
fn subtract<S: Vectors, const N: usize, const TARGETS: usize>(
    simd: S,
    size: usize,
    [first, second]: &[[Pair; N]; 2],
    shares: [[Pair; 2]; TARGETS],
    mut targets: [&mut [Pair; N]; TARGETS],
) {
    for at in vectors::<S, N>(size) {
        let first = simd.load(&pair::values(first)[at..]);
        let second = simd.load(&pair::values(second)[at..]);
        for (target, shares) in targets.iter_mut().zip(&shares) {
            let values = &mut pair::flat(*target)[at..];
            let rest = simd.mul_sub(first, simd.splat_pair(shares[0]), simd.load(values));
            simd.store(simd.mul_sub(second, simd.splat_pair(shares[1]), rest), values);
        }
    }
}
