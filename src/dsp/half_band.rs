//! One doubling of the rate, and the halving that undoes it, as two branches of all-passes.
//!
//! An elliptic half-band low-pass is `½(A(z²) + z⁻¹B(z²))`. Each branch runs at the lower rate, and
//! each of its sections is `(a + z⁻¹)/(1 + a·z⁻¹)`. Up and down again comes to `A·B`, an all-pass.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::pair::{self, Pair};
use super::vectors::Vectors;
use crate::analog::prototypes::half_band_dampings;

/// `N` sections in a row.
#[derive(Debug, Clone, Copy)]
pub struct AllPass<const N: usize> {
    factors: [f64; N],
    /// The last input, and each section's last output.
    input: Pair,
    outputs: [Pair; N],
}

impl<const N: usize> AllPass<N> {
    pub fn new(factors: [f64; N]) -> Self {
        Self { factors, input: Pair::ZERO, outputs: [Pair::ZERO; N] }
    }

    /// `frequency` is in cycles a sample.
    pub fn at(&self, frequency: f64) -> Complex64 {
        let delay = Complex64::cis(-TAU * frequency);
        self.factors.iter().map(|a| (a + delay) / (1.0 + a * delay)).product()
    }

    #[inline(always)]
    pub fn step(&mut self, simd: impl Vectors, mut value: Pair) -> Pair {
        let mut earlier = std::mem::replace(&mut self.input, value);
        for (output, a) in self.outputs.iter_mut().zip(self.factors) {
            // In this order, the next output waits for only one product.
            let fed = simd.fused_pair(Pair::splat(a), value, earlier);
            value = simd.fused_pair(Pair::splat(-a), *output, fed);
            earlier = std::mem::replace(output, value);
        }
        value
    }

    /// Zeroes a channel once all of it is under `floor`, and says whether both are empty.
    #[inline(always)]
    pub fn flush(&mut self, floor: f64) -> bool {
        let size = self.outputs.iter().fold(self.input.abs(), |size, it| size.fast_max(it.abs()));
        let is_kept = size.simd_ge(Pair::splat(floor));
        if !is_kept.all() {
            self.outputs.iter_mut().chain([&mut self.input]).for_each(|value| *value &= is_kept);
        }
        pair::is_zero(size & is_kept)
    }
}

/// With `A` sections in one branch and `B` in the other, which is as many or one fewer.
#[derive(Debug, Clone, Copy)]
pub struct HalfBand<const A: usize, const B: usize> {
    up: (AllPass<A>, AllPass<B>),
    down: (AllPass<A>, AllPass<B>),
}

impl<const A: usize, const B: usize> HalfBand<A, B> {
    /// It passes up to `edge`, in cycles a sample at the lower rate, and stops from `1 - edge`.
    pub fn new(edge: f64) -> Self {
        // The bilinear map takes poles of damping `σ` on the unit circle to `z² = -(1 - σ)/(1 + σ)`.
        let dampings = half_band_dampings(A + B, (0.5 * PI * edge).tan().powi(2));
        let factors: Vec<f64> = dampings.map(|it| (1.0 - it) / (1.0 + it)).collect();
        let first = AllPass::new(std::array::from_fn(|i| factors[2 * i]));
        let second = AllPass::new(std::array::from_fn(|i| factors[2 * i + 1]));
        Self { up: (first, second), down: (first, second) }
    }

    /// What a tone keeps on its way up and back down, if it is at `frequency` in between. That is in
    /// cycles a sample at the lower rate. The way down is a sample early, as it starts with the later frame.
    pub fn round_trip(&self, frequency: f64) -> Complex64 {
        let delay = Complex64::cis(-PI * frequency);
        (0.5 * (self.up.0.at(frequency) + delay * self.up.1.at(frequency))).powi(2) / delay
    }

    /// `fast` is twice as long as `slow`.
    #[inline(always)]
    pub fn raise(&mut self, simd: impl Vectors, slow: &[Pair], fast: &mut [Pair]) {
        let (mut first, mut second) = self.up;
        for (two, &frame) in fast.as_chunks_mut().0.iter_mut().zip(slow) {
            *two = [first.step(simd, frame), second.step(simd, frame)];
        }
        self.up = (first, second);
    }

    #[inline(always)]
    pub fn lower(&mut self, simd: impl Vectors, fast: &[Pair], slow: &mut [Pair]) {
        let (mut first, mut second) = self.down;
        for (&[earlier, later], frame) in fast.as_chunks().0.iter().zip(slow) {
            *frame = (first.step(simd, later) + second.step(simd, earlier)) * 0.5;
        }
        self.down = (first, second);
    }

    /// See [`AllPass::flush`].
    #[inline(always)]
    pub fn flush(&mut self, floor: f64) -> bool {
        let Self { up, down } = self;
        up.0.flush(floor) & up.1.flush(floor) & down.0.flush(floor) & down.1.flush(floor)
    }
}
