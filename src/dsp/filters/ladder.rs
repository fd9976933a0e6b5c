//! Four buffered RC stages in a feedback loop. Drive saturates the buffers.
//!
//! A saturating buffer shifts no phase, so self-oscillation stays at Cutoff however loud it is.

use std::array::from_fn;

use super::Filter;
use super::rc::RcCircuit;
use crate::dsp::choices::Response;
use crate::dsp::controls::{Setup, Tone};
use crate::dsp::elements::{Port, Step};
use crate::dsp::nonlinear::{Fraction, Saturator, pressure};
use crate::dsp::pair::Pair;
use crate::dsp::vectors::Vectors;

/// The loop gain. The ladder oscillates from 4, which it passes at full Resonance from Drive 16 %:
/// at Cutoff the four stages give `1/(1 + i)⁴ = -1/4`.
pub fn feedback(resonance: f64, drive: f64) -> f64 {
    3.98 * resonance * (1.0 + 0.2 * drive * drive)
}

/// The delay-free loop, for fixed buffer gains `above/below`.
///
/// With `x` at its buffer and `z = x/below`, a stage hands `forward·z + rest` to the next buffer.
/// Cramer's rule solves these four equations with one division, and no stage waits for another.
#[derive(Debug, Clone, Copy, Default)]
struct Loop {
    forward: [Pair; 4],
    below: [Pair; 4],
    /// Each one times the next.
    two_forward: [Pair; 4],
    two_below: [Pair; 4],
    per_determinant: Pair,
}

impl Loop {
    /// `passed` is the part of each buffer's output that reaches the next buffer at once.
    #[inline(always)]
    fn new(passed: [Pair; 4], gains: [Fraction; 4]) -> Self {
        let in_twos = |[a, b, c, d]: [Pair; 4]| [a * b, b * c, c * d, d * a];
        let forward = from_fn(|i| passed[i] * gains[i].above);
        let below = gains.map(|gain| gain.below);
        let (two_forward, two_below) = (in_twos(forward), in_twos(below));
        let determinant = two_below[0] * two_below[2] - two_forward[0] * two_forward[2];
        Self { forward, below, two_forward, two_below, per_determinant: 1.0 / determinant }
    }

    /// Each `z`, times the determinant.
    #[inline(always)]
    fn numerators(&self, simd: impl Vectors, rest: [Pair; 4]) -> [Pair; 4] {
        let (mut two_stages_on, mut numerators) = (rest, rest);
        for (i, sum) in two_stages_on.iter_mut().enumerate() {
            let next = (i + 1) % 4;
            *sum = simd.fused_pair(self.forward[next], rest[i], self.below[next] * rest[next]);
        }
        for (i, sum) in numerators.iter_mut().enumerate() {
            let (next, far) = ((i + 1) % 4, (i + 2) % 4);
            *sum = simd.fused_pair(
                self.two_forward[far],
                two_stages_on[i],
                self.two_below[next] * two_stages_on[far],
            );
        }
        numerators
    }
}

const LINEAR: [Fraction; 4] = [Fraction { above: Pair::ONE, below: Pair::ONE }; 4];

/// The Ladder model.
#[derive(Debug, Clone, Copy)]
pub struct Ladder {
    pub(super) stages: [RcCircuit; 4],
    /// The first buffer, which takes the feedback, and the other three.
    buffers: [Saturator; 2],
    /// Each buffer's gain in the last sample, as a fraction, and the loop with those gains.
    gains: [Fraction; 4],
    last_loop: Loop,
    response: Response,
    feedback: f64,
    output_gain: f64,
}

impl Default for Ladder {
    fn default() -> Self {
        Self {
            stages: Default::default(),
            buffers: Default::default(),
            gains: LINEAR,
            last_loop: Loop::default(),
            response: Response::LowPass,
            feedback: 0.0,
            output_gain: 1.0,
        }
    }
}

impl Ladder {
    #[inline(always)]
    fn loop_with(&self, gains: [Fraction; 4]) -> Loop {
        let (share, _) = self.stages[0].input_and_stored_shares();
        Loop::new([share, share, share, share * -self.feedback], gains)
    }
}

impl Filter for Ladder {
    fn clear(&mut self) {
        *self = Self::default();
    }

    fn set_tone(&mut self, setup: &Setup, tone: &Tone) {
        // Four equal saturators in a row would squash the sound, so the later ones have headroom.
        self.buffers = [1.0, 0.5].map(|part| Saturator::new(part * pressure(tone.drive)));
        if self.buffers[0].is_linear() {
            self.gains = LINEAR;
        }
        self.response = setup.response;
        self.feedback = feedback(tone.resonance, tone.drive);
        // Feedback thins the bass; half of that is given back.
        let bass =
            if setup.response == Response::LowPass { 1.0 + 0.5 * self.feedback } else { 1.0 };
        self.output_gain = bass * self.buffers[0].makeup();
    }

    #[inline(always)]
    fn tune(&mut self, _: &Setup, step: Step) {
        for stage in &mut self.stages {
            stage.tune(step);
        }
        self.last_loop = self.loop_with(self.gains);
    }

    #[inline(always)]
    fn step<const DRIVEN: bool>(&mut self, simd: impl Vectors, input: Pair) -> Pair {
        let (_, held) = self.stages[0].input_and_stored_shares();
        let mut rest = self.stages.each_ref().map(|stage| held * stage.capacitor().stored);
        rest[3] = simd.fused_pair(held * -self.feedback, self.stages[3].capacitor().stored, input);
        let (gains, solved) = if DRIVEN {
            // One fixed-point step: the last gains predict the voltages, and those give new gains.
            let Loop { below, per_determinant, .. } = self.last_loop;
            let predicted = self.last_loop.numerators(simd, rest);
            for (i, gain) in self.gains.iter_mut().enumerate() {
                *gain = self.buffers[i.min(1)]
                    .fraction(simd, predicted[i] * (below[i] * per_determinant));
            }
            self.last_loop = self.loop_with(self.gains);
            (self.gains, self.last_loop)
        } else {
            (LINEAR, self.loop_with(LINEAR))
        };
        let mut buffer = solved.numerators(simd, rest);
        for ((buffer, gain), stage) in buffer.iter_mut().zip(gains).zip(&mut self.stages) {
            *buffer = (gain.above * *buffer) * solved.per_determinant;
            *stage.input() = *buffer;
        }
        // The resistors' voltages vanish at DC even in saturation, so no bass leaks through them.
        // With the stage's `L = 1/(1 + u)`, resistor `i` has `-Lⁱ(1 - L)` of the first buffer. The sums
        // are `4L²(1 - L)²`, `(1 - L)⁴` and `(1 + u²)L²`.
        let resistor = |i: usize| held * (self.stages[i].capacitor().stored - buffer[i]);
        let output = match self.response {
            Response::LowPass => self.stages[3].reflected(),
            Response::BandPass => (resistor(3) - resistor(2)) * 4.0,
            Response::HighPass => (resistor(3) - resistor(0)) + (resistor(1) - resistor(2)) * 3.0,
            Response::Notch => buffer[0] + resistor(1) * 2.0,
        };
        for stage in &mut self.stages {
            stage.leave_open(simd);
        }
        output * self.output_gain
    }

    fn flush(&mut self, floor: f64) -> bool {
        self.stages.iter_mut().fold(true, |empty, stage| stage.flush(floor) & empty)
    }
}
