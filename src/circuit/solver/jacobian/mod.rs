//! The linear algebra of a Newton step: `K`, and the factors of `1 − K·di/dv`, for both channels at once.
//!
//! The two channels could not share a choice of pivots, so there is none: the diagonal of a circuit's
//! matrix is seldom small.

#![allow(clippy::needless_range_loop, reason = "matrices read best by their indices")]

mod few;
mod many;
#[cfg(test)]
mod tests;

use crate::circuit::laws::Slopes;
use crate::circuit::laws::lanes::{both, left};
use crate::circuit::netlist::Netlist;
use crate::dsp::pair::Pair;
use crate::dsp::vectors::Vectors;

/// With this many places, the count of ports is read at run time. With fewer, spare ports idle.
pub const ANY_SIZE: usize = Netlist::MAX_PORTS;

/// Column by column.
#[repr(align(64))]
struct Matrix<const N: usize>([[Pair; N]; N]);

pub struct Jacobian<const N: usize> {
    ports: usize,
    /// For each port, the first of its device's.
    firsts: [usize; N],
    /// `K`.
    coupling: Matrix<N>,
    factors: Matrix<N>,
    /// The inverse of each 2 × 2 pivot, by its columns. Only [`many`] has those.
    inverses: [[Pair; 2]; N],
}

impl<const N: usize> Jacobian<N> {
    /// From the first port of each port's device.
    pub fn new(firsts: &[usize]) -> Self {
        Self {
            ports: firsts.len().min(N),
            firsts: std::array::from_fn(|port| firsts.get(port).copied().unwrap_or(port)),
            coupling: Matrix([[Pair::ZERO; N]; N]),
            factors: Matrix([[Pair::ZERO; N]; N]),
            inverses: [[Pair::ZERO; 2]; N],
        }
    }

    pub fn ports(&self) -> usize {
        self.ports
    }

    /// The places in use, idle ones too.
    #[inline(always)]
    pub fn size(&self) -> usize {
        if N == ANY_SIZE { self.ports.min(N) } else { N }
    }

    /// Takes `K` by its rows and columns.
    pub fn couple(&mut self, ohms: impl Fn(usize, usize) -> f64) {
        for column in 0..self.ports {
            (0..self.ports).for_each(|row| self.coupling.0[column][row] = both(ohms(row, column)));
        }
    }

    pub fn ohms(&self, row: usize, column: usize) -> f64 {
        left(self.coupling.0[column][row])
    }

    /// The two currents that a port's voltage can move.
    #[inline(always)]
    pub fn moved_by(&self, port: usize) -> [usize; 2] {
        let first = self.firsts[port].min(port);
        [first, (first + 1).min(self.size() - 1)]
    }

    /// Adds `K·i`.
    #[inline(always)]
    pub fn add_drops(&self, simd: impl Vectors, currents: &[Pair; N], volts: &mut [Pair; N]) {
        match N {
            ANY_SIZE => self.add_many_drops(simd, currents, volts),
            _ => self.add_few_drops(simd, currents, volts),
        }
    }

    /// Gives a mask of the channels in which the determinant is negative.
    #[inline(always)]
    pub fn factorise(&mut self, simd: impl Vectors, slopes: &[Slopes; N]) -> Pair {
        match N {
            ANY_SIZE => self.factorise_many(simd, slopes),
            _ => self.factorise_few(simd, slopes),
        }
    }

    /// Turns what the equation misses by into the step that mends it.
    #[inline(always)]
    pub fn divide(&self, simd: impl Vectors, miss: &mut [Pair; N]) {
        match N {
            ANY_SIZE => self.divide_many(simd, miss),
            _ => self.divide_few(simd, miss),
        }
    }
}
