//! A section in a sweep: its three elements multiplied out into state-space form.
//!
//! Retuning the elements one sample at a time makes each sample wait for a division. But the weights
//! do not depend on the sound, so those of a whole run are worked out first, in vectors.
//!
//! For a half step `h`, a leak `α` and a damping `d`, let `p = h(1 + α)` and `u = 2/(1 + α)`. The ports'
//! resistances are `1/p`, `d` and `p`, so with the force `F`, the mass's state `v` and the spring's `x`,
//! the loop's velocity is `w = (v + p(F - x))/(1 + dp + p²)`. Then `v` gains `u(w - v)`, and `x` gains `upw`.

use std::f64::consts::LOG2_E;

use super::HIGHEST_QUALITY_FACTOR;
use super::section::MassSpringSection;
use crate::dsp::approximate::exp2;
use crate::dsp::choices::Response;
use crate::dsp::controls::{ControlSignal, Controls, TICK};
use crate::dsp::pair::Pair;
use crate::dsp::vectors::Vectors;

/// One channel's weights, for each sample of a run.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
struct Weights {
    /// What `v` and `x` keep of themselves.
    velocity_kept: [f64; TICK],
    stretch_kept: [f64; TICK],
    /// From `F - x` to `v`, and also from `v` to `x`.
    coupling: [f64; TICK],
    /// From `F` to `x`.
    give: [f64; TICK],
}

impl Weights {
    #[inline(always)]
    fn write(
        &mut self,
        simd: impl Vectors,
        halves: &[f64; TICK],
        dampings: &[f64; TICK],
        leak: f64,
        len: usize,
    ) {
        let uptake = 2.0 / (1.0 + leak);
        // Whole eights leave the loop nothing to finish one by one. The spare weights are not read.
        for sample in 0..len.next_multiple_of(8).min(TICK) {
            let p = halves[sample] * (1.0 + leak);
            let share = uptake / simd.fused(p, p + dampings[sample], 1.0);
            self.velocity_kept[sample] = share + (1.0 - uptake);
            self.coupling[sample] = share * p;
            self.give[sample] = share * p * p;
            self.stretch_kept[sample] = 1.0 - share * p * p;
        }
    }
}

/// Room for a run's weights. It holds no sound.
#[derive(Debug, Clone, Copy, Default)]
pub struct Sweep {
    sides: [Weights; 2],
    dampings: [f64; TICK],
    /// The Resonance that every one of those is for, if it rests.
    resting_resonance: Option<f64>,
}

impl Sweep {
    /// Plays a run at the host's rate, in which only Cutoff and Resonance may move.
    #[inline(always)]
    pub fn run(
        &mut self,
        simd: impl Vectors,
        section: &mut MassSpringSection,
        response: Response,
        controls: &Controls,
        frames: &mut [Pair],
    ) {
        let Controls { half_step, tone, .. } = controls;
        let (len, leak) = (frames.len().min(TICK), tone.leak.at(0));
        self.write_dampings(simd, &tone.resonance, len);
        let sides = self.sides.iter_mut().zip(half_step.sides());
        for (weights, halves) in sides.take(1 + usize::from(half_step.is_stereo)) {
            match half_step.left.moves {
                true => weights.write(simd, halves, &self.dampings, leak, len),
                false => weights.write(simd, &[halves[0]; TICK], &self.dampings, leak, len),
            }
        }
        let [left, right] = &self.sides;
        let run = Run { sides: [left; 2], dampings: &self.dampings, leak };
        let states = section.states();
        // The commonest sweep has a loop of its own, with no choice left in it.
        section.set_states(match (half_step.is_stereo, response) {
            (false, Response::LowPass) => run.play(simd, Response::LowPass, states, frames),
            (false, _) => run.play(simd, response, states, frames),
            (true, _) => Run { sides: [left, right], ..run }.play(simd, response, states, frames),
        });
    }

    /// Each is one over [`quality`](super::quality).
    #[inline(always)]
    fn write_dampings(&mut self, simd: impl Vectors, resonance: &ControlSignal, len: usize) {
        let octaves = -HIGHEST_QUALITY_FACTOR.ln() * LOG2_E;
        let resting = (!resonance.moves).then_some(resonance.values[0]);
        match (resting, std::mem::replace(&mut self.resting_resonance, resting)) {
            (Some(now), Some(earlier)) if now == earlier => {}
            (Some(now), _) => self.dampings.fill(2.0 * exp2(simd, octaves * now * now)),
            (None, _) => {
                for (damping, now) in self.dampings[..len].iter_mut().zip(&resonance.values) {
                    *damping = 2.0 * exp2(simd, octaves * now * now);
                }
            }
        }
    }
}

/// All that a run's samples wait for.
struct Run<'a> {
    sides: [&'a Weights; 2],
    dampings: &'a [f64; TICK],
    leak: f64,
}

impl Run<'_> {
    /// Gives the new states.
    #[inline(always)]
    fn play(
        &self,
        simd: impl Vectors,
        response: Response,
        [mut velocity, mut stretch]: [Pair; 2],
        frames: &mut [Pair],
    ) -> [Pair; 2] {
        // A port's value lies this far along the way from its element's old state to the new.
        let part = Pair::splat(0.5 * (1.0 + self.leak));
        let len = frames.len().min(TICK);
        for (sample, frame) in frames[..len].iter_mut().enumerate() {
            let [left, right] = self.sides;
            let both =
                |left: &[f64; TICK], right: &[f64; TICK]| Pair::from([left[sample], right[sample]]);
            let (force, coupling) = (*frame, both(&left.coupling, &right.coupling));
            let (velocity_kept, stretch_kept) = (
                both(&left.velocity_kept, &right.velocity_kept),
                both(&left.stretch_kept, &right.stretch_kept),
            );
            // A product and a sum in a row take less time than two fused products do.
            let new_velocity =
                simd.fused_pair(velocity_kept, velocity, coupling * force) - coupling * stretch;
            let given = both(&left.give, &right.give) * force;
            let new_stretch = simd.fused_pair(stretch_kept, stretch, given) + coupling * velocity;
            let on_spring = simd.fused_pair(part, new_stretch - stretch, stretch);
            let on_dashpot =
                simd.fused_pair(part, new_velocity - velocity, velocity) * self.dampings[sample];
            *frame = match response {
                Response::LowPass => on_spring,
                Response::BandPass => on_dashpot,
                Response::HighPass => force - on_dashpot - on_spring,
                Response::Notch => force - on_dashpot,
            };
            velocity = new_velocity;
            stretch = new_stretch;
        }
        [velocity, stretch]
    }
}
