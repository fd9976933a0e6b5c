//! What every processor of the target has: SSE2 on x86-64, NEON on aarch64.

use super::{Pair, Quads, Vectors};

#[derive(Debug, Clone, Copy)]
pub struct Baseline;

impl Quads for Baseline {}

impl Vectors for Baseline {
    type V = Pair;
    const WIDTH: usize = 2;

    #[inline(always)]
    fn enable<A, B, R>(self, a: A, b: B, work: impl FnOnce(A, B) -> R) -> R {
        work(a, b)
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Pair {
        Pair::splat(value)
    }

    #[inline(always)]
    fn splat_pair(self, pair: Pair) -> Pair {
        pair
    }

    #[inline(always)]
    fn load(self, values: &[f64]) -> Pair {
        Pair::from_array([values[0], values[1]])
    }

    #[inline(always)]
    fn store(self, vector: Pair, values: &mut [f64]) {
        values[..2].copy_from_slice(vector.as_array());
    }

    #[inline(always)]
    fn add(self, a: Pair, b: Pair) -> Pair {
        a + b
    }

    #[inline(always)]
    fn mul(self, a: Pair, b: Pair) -> Pair {
        a * b
    }

    #[inline(always)]
    fn mul_add(self, a: Pair, b: Pair, c: Pair) -> Pair {
        a.mul_add(b, c)
    }

    #[inline(always)]
    fn neg_mul_add(self, a: Pair, b: Pair, c: Pair) -> Pair {
        a.mul_neg_add(b, c)
    }

    #[inline(always)]
    fn totals(self, [left, right]: [Pair; 2]) -> Pair {
        let [first, second] = Pair::transpose([left, right]);
        first + second
    }

    #[inline(always)]
    fn fused(self, a: f64, b: f64, c: f64) -> f64 {
        // Without the instruction, `mul_add` would be a slow call.
        if cfg!(target_arch = "aarch64") { a.mul_add(b, c) } else { a * b + c }
    }

    #[inline(always)]
    fn fused_pair(self, a: Pair, b: Pair, c: Pair) -> Pair {
        a.mul_add(b, c)
    }
}
