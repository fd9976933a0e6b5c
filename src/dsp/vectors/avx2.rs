//! AVX2 with FMA.

use bytemuck::cast;
use pulp::x86::V3;
use pulp::{Simd, f64x4};

use super::{Pair, Quad, Quads, Vectors};

impl Vectors for V3 {
    type V = f64x4;
    const WIDTH: usize = 4;

    #[inline(always)]
    fn enable<A, B, R>(self, a: A, b: B, work: impl FnOnce(A, B) -> R) -> R {
        #[target_feature(enable = "avx2,fma")]
        fn enabled<A, B, R>(a: A, b: B, work: impl FnOnce(A, B) -> R) -> R {
            work(a, b)
        }
        // SAFETY: a `V3` exists only where both features were detected.
        unsafe { enabled(a, b, work) }
    }

    #[inline(always)]
    fn splat(self, value: f64) -> f64x4 {
        self.splat_f64s(value)
    }

    #[inline(always)]
    fn splat_pair(self, pair: Pair) -> f64x4 {
        cast([pair; 2])
    }

    #[inline(always)]
    fn load(self, values: &[f64]) -> f64x4 {
        f64x4(values[0], values[1], values[2], values[3])
    }

    #[inline(always)]
    fn store(self, vector: f64x4, values: &mut [f64]) {
        values[..4].copy_from_slice(&cast::<f64x4, [f64; 4]>(vector));
    }

    #[inline(always)]
    fn add(self, a: f64x4, b: f64x4) -> f64x4 {
        self.add_f64s(a, b)
    }

    #[inline(always)]
    fn mul(self, a: f64x4, b: f64x4) -> f64x4 {
        self.mul_f64s(a, b)
    }

    #[inline(always)]
    fn mul_add(self, a: f64x4, b: f64x4, c: f64x4) -> f64x4 {
        self.mul_add_f64s(a, b, c)
    }

    #[inline(always)]
    fn neg_mul_add(self, a: f64x4, b: f64x4, c: f64x4) -> f64x4 {
        self.negate_mul_add_f64s(a, b, c)
    }

    #[inline(always)]
    fn totals(self, [left, right]: [f64x4; 2]) -> Pair {
        let (left, right) = (cast(left), cast(right));
        let (even, odd) =
            (self.avx._mm256_unpacklo_pd(left, right), self.avx._mm256_unpackhi_pd(left, right));
        let [low, high]: [Pair; 2] = cast(self.avx._mm256_add_pd(even, odd));
        low + high
    }

    #[inline(always)]
    fn fused(self, a: f64, b: f64, c: f64) -> f64 {
        a.mul_add(b, c)
    }

    #[inline(always)]
    fn fused_pair(self, a: Pair, b: Pair, c: Pair) -> Pair {
        cast(self.fma._mm_fmadd_pd(cast(a), cast(b), cast(c)))
    }
}

impl Quads for V3 {
    #[inline(always)]
    fn join(self, low: Pair, high: Pair) -> Quad {
        cast(self.avx._mm256_set_m128d(cast(high), cast(low)))
    }

    #[inline(always)]
    fn split(self, quad: Quad) -> [Pair; 2] {
        let (avx, quad) = (self.avx, cast(quad));
        [cast(avx._mm256_castpd256_pd128(quad)), cast(avx._mm256_extractf128_pd::<1>(quad))]
    }

    #[inline(always)]
    fn mul_quad(self, a: Quad, b: Quad) -> Quad {
        cast(self.avx._mm256_mul_pd(cast(a), cast(b)))
    }

    #[inline(always)]
    fn fused_quad(self, a: Quad, b: Quad, c: Quad) -> Quad {
        cast(self.fma._mm256_fmadd_pd(cast(a), cast(b), cast(c)))
    }
}
