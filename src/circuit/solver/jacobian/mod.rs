//! The linear algebra of a Newton step: `K`, and the factors of `1 − K·di/dv`, for both channels at once.
//!
//! The two channels could not share a choice of pivots, so there is none: the diagonal of a circuit's
//! matrix is seldom small.

#![allow(clippy::needless_range_loop, reason = "matrices read best by their indices")]

#[cfg(test)]
mod tests;

use crate::circuit::laws::Slopes;
use crate::circuit::laws::lanes::{both, left};
use crate::circuit::netlist::Netlist;
use crate::dsp::pair::{self, Pair};
use crate::dsp::vectors::Vectors;

/// The solver is compiled for several capacities `N`. At this one it reads the count of ports at run
/// time. At a smaller one it always works on `N` ports, and those that the circuit lacks carry nothing.
pub const ANY_SIZE: usize = Netlist::MAX_PORTS;

/// Stored column by column.
#[repr(align(64))]
struct Matrix<const N: usize>([[Pair; N]; N]);

pub struct Jacobian<const N: usize> {
    ports: usize,
    /// For each port, the index of the first port of the same device.
    first_ports: [usize; N],
    /// `K`, in ohms: the volts that each port gains from a unit current in each.
    impedances: Matrix<N>,
    factors: Matrix<N>,
    /// The inverse of each 2 × 2 pivot, by its columns. Only the blocked method uses them.
    inverses: [[Pair; 2]; N],
}

impl<const N: usize> Jacobian<N> {
    pub fn new(first_ports: &[usize]) -> Self {
        Self {
            ports: first_ports.len().min(N),
            first_ports: std::array::from_fn(|port| first_ports.get(port).copied().unwrap_or(port)),
            impedances: Matrix([[Pair::ZERO; N]; N]),
            factors: Matrix([[Pair::ZERO; N]; N]),
            inverses: [[Pair::ZERO; 2]; N],
        }
    }

    pub fn ports(&self) -> usize {
        self.ports
    }

    /// How many ports it works on, with any idle ones.
    #[inline(always)]
    pub fn size(&self) -> usize {
        if N == ANY_SIZE { self.ports.min(N) } else { N }
    }

    /// Takes `K` by its rows and columns.
    pub fn set_impedances(&mut self, ohms: impl Fn(usize, usize) -> f64) {
        for column in 0..self.ports {
            (0..self.ports)
                .for_each(|row| self.impedances.0[column][row] = both(ohms(row, column)));
        }
    }

    pub fn ohms(&self, row: usize, column: usize) -> f64 {
        left(self.impedances.0[column][row])
    }

    /// The two currents that a port's voltage can move: the first two of its device. A device with
    /// one port has a second slope of zero, so any index will do there.
    #[inline(always)]
    pub fn currents_moved_by(&self, port: usize) -> [usize; 2] {
        let first = self.first_ports[port].min(port);
        [first, (first + 1).min(self.size() - 1)]
    }

    /// Adds the voltage drops `K·i`.
    #[inline(always)]
    pub fn add_drops(&self, simd: impl Vectors, currents: &[Pair; N], volts: &mut [Pair; N]) {
        match N {
            ANY_SIZE => self.add_drops_blocked(simd, currents, volts),
            _ => self.add_drops_unrolled(simd, currents, volts),
        }
    }

    /// Factorises `1 − K·di/dv`. It gives a mask of the channels in which the determinant is negative.
    #[inline(always)]
    pub fn factorise(&mut self, simd: impl Vectors, slopes: &[Slopes; N]) -> Pair {
        match N {
            ANY_SIZE => self.factorise_blocked(simd, slopes),
            _ => self.factorise_unrolled(simd, slopes),
        }
    }

    /// Solves with the factors, which turns a residual into its Newton step.
    #[inline(always)]
    pub fn solve(&self, simd: impl Vectors, residual: &mut [Pair; N]) {
        match N {
            ANY_SIZE => self.solve_blocked(simd, residual),
            _ => self.solve_unrolled(simd, residual),
        }
    }
}

/// LU factorisation for a count of ports that the compiler knows, so that it unrolls into registers.
/// The diagonal holds one over each pivot. Every other entry, of L and of U, is stored negated and
/// over its column's pivot, so that solving is all multiply-adds.
impl<const N: usize> Jacobian<N> {
    #[inline(always)]
    fn add_drops_unrolled(&self, simd: impl Vectors, currents: &[Pair; N], volts: &mut [Pair; N]) {
        for (column, &current) in self.impedances.0.iter().zip(currents) {
            for row in 0..N {
                volts[row] = simd.fused_pair(column[row], current, volts[row]);
            }
        }
    }

    #[inline(always)]
    fn factorise_unrolled(&mut self, simd: impl Vectors, slopes: &[Slopes; N]) -> Pair {
        let mut is_negative = Pair::ZERO;
        for column in 0..N {
            let [first, second] = self.currents_moved_by(column);
            let slopes = slopes[column];
            let mut entries = [Pair::ZERO; N];
            for row in 0..N {
                let unit = both(f64::from(row == column));
                entries[row] = simd.fused_pair(self.impedances.0[first][row], -slopes[0], unit);
                if N > 1 {
                    entries[row] =
                        simd.fused_pair(self.impedances.0[second][row], -slopes[1], entries[row]);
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
    fn solve_unrolled(&self, simd: impl Vectors, residual: &mut [Pair; N]) {
        self.eliminate(simd, N, residual);
        for column in (0..N).rev() {
            let entry = residual[column];
            residual[column] = entry * self.factors.0[column][column];
            for row in 0..column {
                residual[row] = simd.fused_pair(self.factors.0[column][row], entry, residual[row]);
            }
        }
    }
}

/// Gauss-Jordan elimination by 2 × 2 pivots, for any count of ports: Golub and Van Loan, "Matrix
/// Computations", chapter 3.
///
/// It takes half as many products again as LU. But every loop runs down whole columns in full
/// vectors, and a solution's chain of dependent operations is a quarter as long.
/// An odd count gains an idle port.
impl<const N: usize> Jacobian<N> {
    #[inline(always)]
    fn pivots(&self) -> usize {
        self.size().div_ceil(2).min(N / 2)
    }

    #[inline(always)]
    fn add_drops_blocked<S: Vectors>(&self, simd: S, currents: &[Pair; N], volts: &mut [Pair; N]) {
        let twos = self.impedances.0.as_chunks().0.iter().zip(currents.as_chunks().0);
        for (columns, &[first, second]) in twos.take(self.pivots()) {
            subtract(simd, self.size(), columns, [[-first, -second]], [&mut *volts]);
        }
    }

    #[inline(always)]
    fn factorise_blocked<S: Vectors>(&mut self, simd: S, slopes: &[Slopes; N]) -> Pair {
        let size = self.size();
        let pivots = self.pivots();
        let mut is_negative = Pair::ZERO;
        for column in 0..2 * pivots {
            let [first, second] =
                self.currents_moved_by(column).map(|it| &self.impedances.0[it % N]);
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
            let row = 2 * pivot;
            let twos = self.factors.0.as_chunks_mut::<2>().0;
            let [columns, later @ ..] = &mut twos[pivot..pivots] else { break };
            // With the pivot's own rows taken out of its columns, it leaves those rows alone.
            // An array's `map` is not always inlined, and a call here costs a fifteenth of the time.
            let mut take = |row: usize, column: usize| std::mem::take(&mut columns[column][row]);
            let [a, b, c, d] = [take(row, 0), take(row, 1), take(row + 1, 0), take(row + 1, 1)];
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
    fn solve_blocked<S: Vectors>(&self, simd: S, residual: &mut [Pair; N]) {
        let inverses = &self.inverses.as_chunks().0[..self.pivots()];
        for (pivot, (inverse, columns)) in
            inverses.iter().zip(self.factors.0.as_chunks().0).enumerate()
        {
            let shares = times(simd, inverse, &residual[2 * pivot..]);
            subtract(simd, self.size(), columns, [shares], [&mut *residual]);
        }
        for (inverse, two) in inverses.iter().zip(residual.as_chunks_mut::<2>().0) {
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
            let rest = simd.neg_mul_add(first, simd.splat_pair(shares[0]), simd.load(values));
            simd.store(simd.neg_mul_add(second, simd.splat_pair(shares[1]), rest), values);
        }
    }
}
