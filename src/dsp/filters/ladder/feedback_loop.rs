//! The Ladder's delay-free loop, for fixed buffer gains.
//!
//! With `x` at its buffer and `z = x/below`, a stage hands `forward·z + rest` to the next buffer.
//! Cramer's rule solves these four equations with one division, and no stage waits for another.

use super::stages::Stages;
use crate::dsp::pair::Pair;
use crate::dsp::vectors::Quads;

/// The buffers' gains, each as a fraction whose division is left for later.
#[derive(Debug, Clone, Copy)]
pub struct Gains {
    pub above: Stages,
    pub below: Stages,
}

pub const LINEAR: Gains = Gains { above: Stages::ONE, below: Stages::ONE };

#[derive(Debug, Clone, Copy, Default)]
pub struct Loop {
    forward: Stages,
    below: Stages,
    /// Each one times the next.
    two_forward: Stages,
    two_below: Stages,
    pub determinant: Pair,
}

impl Loop {
    /// `passed` is the part of each buffer's output that reaches the next buffer at once.
    #[inline(always)]
    pub fn new(simd: impl Quads, passed: Stages, Gains { above, below }: Gains) -> Self {
        let forward = passed.times(simd, above);
        let two_forward = forward.times(simd, forward.next(simd));
        let two_below = below.times(simd, below.next(simd));
        let ([forward_0, _, forward_2, _], [below_0, _, below_2, _]) =
            (two_forward.each(simd), two_below.each(simd));
        let determinant = below_0 * below_2 - forward_0 * forward_2;
        Self { forward, below, two_forward, two_below, determinant }
    }

    /// Each `z`, times the determinant.
    #[inline(always)]
    pub fn numerators(&self, simd: impl Quads, rest: Stages) -> Stages {
        let passed_on = self.forward.next(simd).times(simd, rest);
        let two_stages_on = self.below.next(simd).times_plus(simd, rest.next(simd), passed_on);
        let passed_on = self.two_forward.far(simd).times(simd, two_stages_on);
        self.two_below.next(simd).times_plus(simd, two_stages_on.far(simd), passed_on)
    }
}
