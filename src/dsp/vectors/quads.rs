//! Two pairs at once, in one register where there is room.

use bytemuck::cast;

use super::Pair;

/// Reach into one only through [`Quads`]. Read by halves and written whole, it would stay in memory.
pub type Quad = wide::f64x4;

/// The defaults work on each pair in turn.
pub trait Quads: Copy {
    #[inline(always)]
    fn join(self, low: Pair, high: Pair) -> Quad {
        cast([low, high])
    }

    #[inline(always)]
    fn split(self, quad: Quad) -> [Pair; 2] {
        cast(quad)
    }

    #[inline(always)]
    fn mul_quad(self, a: Quad, b: Quad) -> Quad {
        a * b
    }

    /// `c + a·b`.
    #[inline(always)]
    fn fused_quad(self, a: Quad, b: Quad, c: Quad) -> Quad {
        a.mul_add(b, c)
    }
}
