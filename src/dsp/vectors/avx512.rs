//! AVX-512. `pulp` has it only behind a feature that `faer` would then be built with too.

use std::arch::x86_64::{
    __m512d, _mm512_add_pd, _mm512_fmadd_pd, _mm512_fnmadd_pd, _mm512_mul_pd, _mm512_unpackhi_pd,
    _mm512_unpacklo_pd,
};

use bytemuck::cast;
use pulp::x86::V3;

use super::{Pair, Quad, Quads, Vectors};

/// Proof that the processor has AVX-512. AVX2 serves for the narrower vectors.
#[derive(Debug, Clone, Copy)]
pub struct Avx512(V3);

impl Avx512 {
    /// The first processors with AVX-512 slow the whole core down to run it. They lack VBMI2.
    pub fn detect() -> Option<Self> {
        let has_it = is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vl");
        V3::try_new().filter(|_| has_it && is_x86_feature_detected!("avx512vbmi2")).map(Self)
    }
}

impl Vectors for Avx512 {
    type V = __m512d;
    const WIDTH: usize = 8;

    #[inline(always)]
    fn enable<A, B, R>(self, a: A, b: B, work: impl FnOnce(A, B) -> R) -> R {
        #[target_feature(enable = "avx512f,avx512vl,fma")]
        fn enabled<A, B, R>(a: A, b: B, work: impl FnOnce(A, B) -> R) -> R {
            work(a, b)
        }
        // SAFETY: `self` exists only where these features were detected.
        unsafe { enabled(a, b, work) }
    }

    #[inline(always)]
    fn splat(self, value: f64) -> __m512d {
        cast([value; 8])
    }

    #[inline(always)]
    fn splat_pair(self, pair: Pair) -> __m512d {
        cast([pair; 4])
    }

    #[inline(always)]
    fn load(self, values: &[f64]) -> __m512d {
        cast::<[f64; 8], _>(std::array::from_fn(|lane| values[..8][lane]))
    }

    #[inline(always)]
    fn store(self, vector: __m512d, values: &mut [f64]) {
        values[..8].copy_from_slice(&cast::<__m512d, [f64; 8]>(vector));
    }

    #[inline(always)]
    fn add(self, a: __m512d, b: __m512d) -> __m512d {
        // SAFETY: `self` proves AVX-512F.
        unsafe { _mm512_add_pd(a, b) }
    }

    #[inline(always)]
    fn mul(self, a: __m512d, b: __m512d) -> __m512d {
        // SAFETY: `self` proves AVX-512F.
        unsafe { _mm512_mul_pd(a, b) }
    }

    #[inline(always)]
    fn mul_add(self, a: __m512d, b: __m512d, c: __m512d) -> __m512d {
        // SAFETY: `self` proves AVX-512F.
        unsafe { _mm512_fmadd_pd(a, b, c) }
    }

    #[inline(always)]
    fn neg_mul_add(self, a: __m512d, b: __m512d, c: __m512d) -> __m512d {
        // SAFETY: `self` proves AVX-512F.
        unsafe { _mm512_fnmadd_pd(a, b, c) }
    }

    #[inline(always)]
    fn totals(self, [left, right]: [__m512d; 2]) -> Pair {
        // SAFETY: `self` proves AVX-512F.
        let [a, b, c, d]: [Pair; 4] = cast(unsafe {
            _mm512_add_pd(_mm512_unpacklo_pd(left, right), _mm512_unpackhi_pd(left, right))
        });
        (a + c) + (b + d)
    }

    #[inline(always)]
    fn fused(self, a: f64, b: f64, c: f64) -> f64 {
        a.mul_add(b, c)
    }

    #[inline(always)]
    fn fused_pair(self, a: Pair, b: Pair, c: Pair) -> Pair {
        self.0.fused_pair(a, b, c)
    }
}

impl Quads for Avx512 {
    #[inline(always)]
    fn join(self, low: Pair, high: Pair) -> Quad {
        self.0.join(low, high)
    }

    #[inline(always)]
    fn split(self, quad: Quad) -> [Pair; 2] {
        self.0.split(quad)
    }

    #[inline(always)]
    fn mul_quad(self, a: Quad, b: Quad) -> Quad {
        self.0.mul_quad(a, b)
    }

    #[inline(always)]
    fn fused_quad(self, a: Quad, b: Quad, c: Quad) -> Quad {
        self.0.fused_quad(a, b, c)
    }
}
