//! A lone diode port's current against its open voltage, as a table. While the circuit holds still,
//! that is several times faster than Newton's method.

use super::newton::Newton;
use crate::circuit::laws::lanes::both;
use crate::dsp::pair::Pair;
use crate::dsp::vectors::{Baseline, Vectors};

/// A piece is found from the leading bits of `|p| + OFFSET_V`, so pieces grow with the voltage.
const OFFSET_V: f64 = 0.25;
const DROPPED_BITS: u32 = 52 - 5;
/// Twelve octaves, which reach 1 kV.
const PIECES: usize = 12 * 32;
/// If the port's share of a change in `p` moves by more within one piece, the knee is too sharp for
/// its place. Under it, a cubic is within about a microvolt.
const SHARPEST: f64 = 0.2;

/// Hermite's cubics, for positive and for negative voltages, lowest power first.
pub struct Curve {
    pieces: Box<[[[f64; 4]; 2]; PIECES]>,
    ohms: f64,
}

fn start_v(piece: usize) -> f64 {
    f64::from_bits(OFFSET_V.to_bits() + ((piece as u64) << DROPPED_BITS)) - OFFSET_V
}

impl Curve {
    pub fn new() -> Self {
        Self { pieces: Box::new([[[0.0; 4]; 2]; PIECES]), ohms: 0.0 }
    }

    /// Says whether the port suits a table. It leaves `newton` where it found it.
    #[inline(never)]
    pub fn trace<const N: usize>(&mut self, newton: &mut Newton<N>) -> bool {
        let Some((ohms, _)) = newton.lone_port() else { return false };
        let kept = (newton.open, newton.volts, newton.currents, newton.budget, newton.is_faint);
        (self.ohms, newton.is_faint) = (ohms, false);
        newton.restart();
        let is_traced = self.fill(newton).is_some();
        (newton.open, newton.volts, newton.currents, newton.budget, newton.is_faint) = kept;
        newton.prime();
        is_traced
    }

    /// The left channel goes up, and the right down.
    fn fill<const N: usize>(&mut self, newton: &mut Newton<N>) -> Option<()> {
        let signs = Pair::from_array([1.0, -1.0]);
        let (mut current, mut slope) = (Pair::ZERO, newton.lone_port()?.1 * signs);
        for (piece, sides) in self.pieces.iter_mut().enumerate() {
            let (end_v, width_v) = (start_v(piece + 1), start_v(piece + 1) - start_v(piece));
            // The second round brings the slope to the solution too.
            for _ in 0..2 {
                newton
                    .attempt::<false, false>(Baseline, &[signs * end_v; N], 20, false)
                    .then_some(())?;
            }
            let (next, next_slope) = (*newton.currents.first()?, newton.lone_port()?.1 * signs);
            ((next_slope - slope) * self.ohms).abs().simd_lt(both(SHARPEST)).all().then_some(())?;
            let chord = (next - current) / width_v;
            let square = (3.0 * chord - 2.0 * slope - next_slope) / width_v;
            let cube = (slope + next_slope - 2.0 * chord) / (width_v * width_v);
            *sides =
                [0, 1].map(|side| [current, slope, square, cube].map(|it| it.to_array()[side]));
            (current, slope) = (next, next_slope);
        }
        Some(())
    }

    /// The port's current and voltage. Past the table's end, the current holds.
    #[inline(always)]
    pub fn at(&self, simd: impl Vectors, open: Pair) -> [Pair; 2] {
        let size = open.abs().fast_min(both(start_v(PIECES) - 1.0));
        let shifted = size + OFFSET_V;
        let start = shifted & both(f64::from_bits(u64::MAX << DROPPED_BITS));
        let within = size - (start - OFFSET_V);
        let (bits, signs) = (shifted.to_array().map(f64::to_bits), open.to_array());
        let cubic = |lane: usize| {
            let piece = (bits[lane].wrapping_sub(OFFSET_V.to_bits()) >> DROPPED_BITS) as usize;
            &self.pieces[piece.min(PIECES - 1)][usize::from(signs[lane].is_sign_negative())]
        };
        let (left, right) = (cubic(0), cubic(1));
        let factor = |power: usize| Pair::from_array([left[power], right[power]]);
        let high = simd.fused_pair(within, factor(3), factor(2));
        let current =
            simd.fused_pair(within * within, high, simd.fused_pair(within, factor(1), factor(0)));
        [current, simd.fused_pair(current, both(self.ohms), open)]
    }
}
