//! The way to a solution that Newton's method cannot reach in one go.

use super::newton::Newton;
use crate::dsp::pair::Pair;
use crate::dsp::vectors::Baseline;

/// The most iterations for one stride.
const ITERATIONS: usize = 20;
/// A shorter part of the way than this is no progress.
const SHORTEST_STRIDE: f64 = 1e-5;

impl<const N: usize> Newton<N> {
    /// Moves `p` from its last solved value to `open` in strides, of which the first is this part of
    /// the way, and says whether it got there. It
    /// spends about `limit` iterations at most. Whatever happens, it ends on a true solution, ready
    /// for the next attempt.
    #[cold]
    #[inline(never)]
    pub fn walk(&mut self, open: &[Pair; N], mut stride: f64, limit: i64) -> bool {
        let (start, floor) = (self.open, (self.budget - limit).max(0));
        let (mut done, mut shuns_latches) = (0.0, true);
        self.prime();
        while done < 1.0 && self.budget > floor {
            let next = (done + stride).min(1.0);
            let goal =
                std::array::from_fn(|port| open[port] + (start[port] - open[port]) * (1.0 - next));
            if self.attempt::<true, false>(Baseline, &goal, ITERATIONS, shuns_latches) {
                (done, stride) = (next, 2.0 * stride);
                continue;
            }
            self.prime();
            stride *= 0.25;
            if stride < SHORTEST_STRIDE {
                (stride, shuns_latches) = (1.0, !shuns_latches);
            }
        }
        done >= 1.0
    }
}
