//! Gaussian elimination for a count of ports that the compiler knows, so that it unrolls into registers.
//! The factors are the lower and the upper, with the pivots inverted.

use super::Jacobian;
use crate::circuit::laws::Slopes;
use crate::circuit::laws::lanes::both;
use crate::dsp::pair::Pair;
use crate::dsp::vectors::Vectors;

impl<const N: usize> Jacobian<N> {
    #[inline(always)]
    pub(super) fn add_few_drops(
        &self,
        simd: impl Vectors,
        currents: &[Pair; N],
        volts: &mut [Pair; N],
    ) {
        for (column, &current) in self.coupling.0.iter().zip(currents) {
            for row in 0..N {
                volts[row] = simd.fused_pair(column[row], current, volts[row]);
            }
        }
    }

    #[inline(always)]
    pub(super) fn factorise_few(&mut self, simd: impl Vectors, slopes: &[Slopes; N]) -> Pair {
        let mut is_negative = Pair::ZERO;
        for column in 0..N {
            let ([first, second], slopes) = (self.moved_by(column), slopes[column]);
            let mut entries = [Pair::ZERO; N];
            for row in 0..N {
                let unit = both(f64::from(row == column));
                entries[row] = simd.fused_pair(self.coupling.0[first][row], -slopes[0], unit);
                if N > 1 {
                    entries[row] =
                        simd.fused_pair(self.coupling.0[second][row], -slopes[1], entries[row]);
                }
            }
            self.eliminate(simd, column, &mut entries);
            is_negative ^= entries[column].simd_lt(Pair::ZERO);
            let inverse = 1.0 / entries[column];
            for row in 0..N {
                self.factors.0[column][row] = entries[row] * -inverse;
            }
            self.factors.0[column][column] = inverse;
        }
        is_negative
    }

    /// Applies the first so many columns of the lower factor.
    #[inline(always)]
    fn eliminate(&self, simd: impl Vectors, columns: usize, entries: &mut [Pair; N]) {
        for column in 0..columns {
            let entry = entries[column];
            for row in column + 1..N {
                entries[row] = simd.fused_pair(self.factors.0[column][row], entry, entries[row]);
            }
        }
    }

    #[inline(always)]
    pub(super) fn divide_few(&self, simd: impl Vectors, miss: &mut [Pair; N]) {
        self.eliminate(simd, N, miss);
        for column in (0..N).rev() {
            let entry = miss[column];
            miss[column] = entry * self.factors.0[column][column];
            for row in 0..column {
                miss[row] = simd.fused_pair(self.factors.0[column][row], entry, miss[row]);
            }
        }
    }
}
