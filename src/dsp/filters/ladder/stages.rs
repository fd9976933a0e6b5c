//! A value for each of the Ladder's four stages, laid out for vector instructions.

use crate::dsp::pair::Pair;
use crate::dsp::vectors::{Baseline, Quad, Quads};

/// Going round the loop swaps these two, and the halves of one of them.
#[derive(Debug, Clone, Copy, Default)]
pub struct Stages {
    even: Quad,
    odd: Quad,
}

impl Stages {
    pub const ONE: Self = Self { even: Quad::ONE, odd: Quad::ONE };

    #[inline(always)]
    pub fn new(simd: impl Quads, [a, b, c, d]: [Pair; 4]) -> Self {
        Self { even: simd.join(a, c), odd: simd.join(b, d) }
    }

    #[inline(always)]
    pub fn all(simd: impl Quads, value: Pair) -> Self {
        Self::new(simd, [value; 4])
    }

    /// The same in both channels.
    pub fn alike(values: [f64; 4]) -> Self {
        Self::new(Baseline, values.map(Pair::splat))
    }

    #[inline(always)]
    pub fn each(self, simd: impl Quads) -> [Pair; 4] {
        let ([a, c], [b, d]) = (simd.split(self.even), simd.split(self.odd));
        [a, b, c, d]
    }

    /// Each stage gets the value of the one after it, and the last that of the first.
    #[inline(always)]
    pub fn next(self, simd: impl Quads) -> Self {
        let [a, c] = simd.split(self.even);
        Self { even: self.odd, odd: simd.join(c, a) }
    }

    /// The same, two stages on.
    #[inline(always)]
    pub fn far(self, simd: impl Quads) -> Self {
        self.next(simd).next(simd)
    }

    #[inline(always)]
    pub fn times(self, simd: impl Quads, other: Self) -> Self {
        Self { even: simd.mul_quad(self.even, other.even), odd: simd.mul_quad(self.odd, other.odd) }
    }

    #[inline(always)]
    pub fn scaled(self, simd: impl Quads, factor: Pair) -> Self {
        self.times(simd, Self::all(simd, factor))
    }

    #[inline(always)]
    pub fn times_plus(self, simd: impl Quads, other: Self, plus: Self) -> Self {
        Self {
            even: simd.fused_quad(self.even, other.even, plus.even),
            odd: simd.fused_quad(self.odd, other.odd, plus.odd),
        }
    }
}
