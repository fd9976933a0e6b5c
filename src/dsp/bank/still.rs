//! The inner loop for a body that holds still, with four products for each mode in place of six.
//!
//! With the pole `p`, put `state = (1 - p̄·z⁻¹)·y`. Then `y` is real, and
//!
//! ```text
//! y[n]           = 2·Re p·y[n-1] - |p|²·y[n-2] + push
//! Im(pole·state) = Im p·y[n]         which is all that imaginary weights hear: see `ring`
//! ```
//!
//! Retuning would pump this form, so it goes back to [`ring`](super::ring)'s before any pole moves.
//! Meanwhile a state's two parts hold `y[n]` and `y[n-1]`.

use num_complex::Complex64;

use super::lanes::{Group, LANES, RealForm};
use crate::dsp::pair::Pair;
use crate::dsp::vectors::Vectors;

/// Only a mode that has faded out has a pole so near the real axis.
const LEAST_IMAGINARY: f64 = 1e-12;
/// The samples that each mode takes at a time. Their sums fill half of sixteen registers.
const STRIDE: usize = 4;

impl Group {
    /// `state = y[n] - p̄·y[n-1]`, solved for the two.
    #[inline(always)]
    pub fn make_real(&mut self) {
        let Self { end, real, .. } = self;
        for lane in 0..LANES {
            let pole = end.pole.get(lane);
            (real.turn[lane], real.kept[lane]) = (2.0 * pole.re, pole.norm_sqr());
            real.weights[0][lane] = end.weights[0].im[lane] * pole.im;
            real.weights[1][lane] = end.weights[1].im[lane] * pole.im;
        }
        self.change_states(|state, pole| {
            let earlier = if pole.im.abs() > LEAST_IMAGINARY { state.im / pole.im } else { 0.0 };
            Complex64::new(state.re + pole.re * earlier, earlier)
        });
    }

    #[inline(always)]
    pub fn make_complex(&mut self) {
        self.change_states(complex);
    }

    /// As [`Group::flush`]. The two parts go together, since `y` is only passing through zero where one is small.
    #[inline(always)]
    pub fn flush_real(&mut self, floor: f64, left: &mut [u64; LANES]) {
        let pole = self.end.pole;
        for state in &mut self.states {
            for (lane, left) in left.iter_mut().enumerate() {
                let size = complex(state.get(lane), pole.get(lane));
                let is_kept = (size.re.abs() >= floor) | (size.im.abs() >= floor);
                state.set(lane, if is_kept { state.get(lane) } else { Complex64::ZERO });
                *left |= u64::from(is_kept);
            }
        }
    }

    #[inline(always)]
    fn change_states(&mut self, change: impl Fn(Complex64, Complex64) -> Complex64) {
        let pole = self.end.pole;
        for state in &mut self.states {
            for lane in 0..LANES {
                state.set(lane, change(state.get(lane), pole.get(lane)));
            }
        }
    }
}

#[inline(always)]
fn complex(real: Complex64, pole: Complex64) -> Complex64 {
    real.re - pole.conj() * real.im
}

/// Each pickup's sum on the last sample. It rounds as [`run`] does.
#[inline(always)]
pub fn last_sums<S: Vectors>(simd: S, groups: &[Group], channel: usize) -> Pair {
    let mut sums = [simd.splat(0.0); 2];
    for Group { states, real, .. } in groups {
        for lane in (0..LANES).step_by(S::WIDTH) {
            listen(simd, real, lane, simd.load(&states[channel].re[lane..]), &mut sums);
        }
    }
    simd.totals(sums)
}

/// Pushes one channel of the modes, and writes what the pickups hear. It keeps `before` at [`last_sums`].
#[inline(always)]
pub fn run<S: Vectors>(
    simd: S,
    groups: &mut [Group],
    channel: usize,
    (lag, before): (f64, &mut Pair),
    pushes: &[f64],
    heard: &mut [Pair],
) {
    let mut hear =
        |now: Pair| simd.fused_pair(std::mem::replace(before, now) - now, Pair::splat(lag), now);
    let ((strides, rest), (heard, heard_rest)) =
        (pushes.as_chunks(), heard.as_chunks_mut::<STRIDE>());
    for (pushes, heard) in strides.iter().zip(heard) {
        for (heard, sums) in
            heard.iter_mut().zip(stride::<S, STRIDE>(simd, groups, channel, pushes))
        {
            *heard = hear(simd.totals(sums));
        }
    }
    for (&push, heard) in rest.iter().zip(heard_rest) {
        *heard = hear(simd.totals(stride(simd, groups, channel, &[push])[0]));
    }
}

/// Takes every mode through `N` samples, and gives each sample's sums. Those stay in registers, and
/// add in the same order whatever `N` is, so blocks cannot change the rounding.
#[inline(always)]
fn stride<S: Vectors, const N: usize>(
    simd: S,
    groups: &mut [Group],
    channel: usize,
    pushes: &[f64; N],
) -> [[S::V; 2]; N] {
    let mut sums = [[simd.splat(0.0); 2]; N];
    for Group { states, real, .. } in groups {
        let state = &mut states[channel % 2];
        for part in 0..LANES / S::WIDTH {
            let lane = part * S::WIDTH;
            let (turn, kept) = (simd.load(&real.turn[lane..]), simd.load(&real.kept[lane..]));
            let (mut now, mut earlier) =
                (simd.load(&state.re[lane..]), simd.load(&state.im[lane..]));
            for (sums, &push) in sums.iter_mut().zip(pushes) {
                let next = simd.mul_add(turn, now, simd.mul_sub(kept, earlier, simd.splat(push)));
                (now, earlier) = (next, now);
                listen(simd, real, lane, now, sums);
            }
            simd.store(now, &mut state.re[lane..]);
            simd.store(earlier, &mut state.im[lane..]);
        }
    }
    sums
}

#[inline(always)]
fn listen<S: Vectors>(simd: S, real: &RealForm, lane: usize, y: S::V, sums: &mut [S::V; 2]) {
    for (sum, weights) in sums.iter_mut().zip(&real.weights) {
        *sum = simd.mul_sub(simd.load(&weights[lane..]), y, *sum);
    }
}
