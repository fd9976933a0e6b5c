//! The filters that run element by element.

pub mod cascade;
pub mod gyro;
#[cfg(test)]
mod jumps;
pub mod ladder;
mod look_ahead;
pub mod mass_spring;
pub mod matched;
pub mod matched_peak;
pub mod mouth;
pub mod rc;
pub mod section;
pub mod section_law;
pub mod section_table;
mod sweep;
#[cfg(test)]
mod tests;
pub mod vocal_tract;

use super::choices::Method;
use super::controls::{Controls, Core, Setup, TICK, Tone};
use super::elements::Step;
use super::pair::Pair;
use super::vectors::{InstructionSet, Vectors, vectorised};

/// What full Resonance multiplies Q by.
const HIGHEST_QUALITY_FACTOR: f64 = 400.0;

/// `Q = 0.5·400^(r²)`: critical damping at no Resonance, 200 at full.
pub fn quality(resonance: f64) -> f64 {
    0.5 * (HIGHEST_QUALITY_FACTOR.ln() * resonance * resonance).exp()
}

/// A filter, split by how often each part runs.
pub trait Filter: Send + 'static {
    /// Empties it.
    fn clear(&mut self);
    /// Runs when any control but Cutoff moves. `tune` follows.
    fn set_tone(&mut self, setup: &Setup, tone: &Tone);
    /// Runs when anything moves.
    fn tune(&mut self, setup: &Setup, step: Step);
    /// Runs on every internal sample. `DRIVEN` says that Drive is above 0.
    fn step<const DRIVEN: bool>(&mut self, simd: impl Vectors, input: Pair) -> Pair;
    /// Runs in place of `step` with no Drive, while nothing has moved since the tick. `starts_odd` says
    /// that the frames start an odd number of steps after it.
    #[inline(always)]
    fn rest(&mut self, simd: impl Vectors, _starts_odd: bool, frames: &mut [Pair]) {
        hold::<Self, false>(self, simd, frames);
    }
    /// A quicker way than `set_tone`, `tune` and `step` through a run at the host's rate, with no Drive,
    /// in which only Cutoff and Resonance move. It says whether it has one.
    #[inline(always)]
    fn sweep(
        &mut self,
        _simd: impl Vectors,
        _: &Setup,
        _: &Controls,
        _frames: &mut [Pair],
    ) -> bool {
        false
    }
    /// See [`Core::flush`].
    fn flush(&mut self, floor: f64) -> bool;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Motion {
    Rest,
    /// Of Cutoff or Resonance.
    Sweep,
    Any,
}

/// Plays a [`Filter`], retuning it only when a control moves.
pub struct Player<F> {
    pub filter: F,
    setup: Setup,
    /// What the filter is tuned to.
    tuned: Option<(Tone, Pair)>,
    /// The most since the tick. A filter may round differently in each, and a control may stop inside
    /// a run. So it holds until the next tick, and block sizes cannot change even the rounding.
    motion: Motion,
    instructions: InstructionSet,
}

impl<F: Default> Default for Player<F> {
    fn default() -> Self {
        Self {
            filter: F::default(),
            setup: Setup::IDLE,
            tuned: None,
            motion: Motion::Rest,
            instructions: InstructionSet::best(),
        }
    }
}

impl<F> Player<F> {
    /// Forces a retune, after the filter was changed from outside.
    pub fn invalidate(&mut self) {
        self.tuned = None;
    }

    #[inline(always)]
    fn note_motion(&mut self, controls: &Controls) {
        let Controls { half_step, tone, .. } = controls;
        let now = if tone.leak.moves | tone.drive.moves | tone.vowel.moves | tone.morph.moves {
            Motion::Any
        } else if half_step.left.moves | tone.resonance.moves {
            Motion::Sweep
        } else {
            Motion::Rest
        };
        self.motion = if controls.offset > 0 { self.motion.max(now) } else { now };
    }
}

impl<F: Filter> Core for Player<F> {
    fn start(&mut self, setup: Setup) {
        self.setup = setup;
        self.filter.clear();
        self.invalidate();
    }

    fn run(&mut self, controls: &Controls, frames: &mut [Pair]) {
        vectorised!(self.instructions, self, frames, |simd, player, frames| {
            player.play(simd, controls, frames);
        });
    }

    fn skip(&mut self, controls: &Controls) {
        self.note_motion(controls);
    }

    fn flush(&mut self, floor: f64) -> bool {
        self.filter.flush(floor)
    }
}

impl<F: Filter> Player<F> {
    #[inline(always)]
    fn play(&mut self, simd: impl Vectors, controls: &Controls, frames: &mut [Pair]) {
        self.note_motion(controls);
        let (setup, filter) = (self.setup, &mut self.filter);
        let Controls { half_step, tone, .. } = controls;
        let is_plain = setup.factor == 1 && setup.method != Method::Matched;
        let is_linear_sweep = self.motion == Motion::Sweep && is_plain && tone.drive.at(0) == 0.0;
        if is_linear_sweep && filter.sweep(simd, &setup, controls, frames) {
            return self.invalidate();
        }
        let first = (tone.at(0), half_step.at(0));
        if self.tuned != Some(first) {
            if self.tuned.is_none_or(|(tone, _)| tone != first.0) {
                filter.set_tone(&setup, &first.0);
            }
            filter.tune(&setup, controls.step(0));
            self.tuned = Some(first);
        }
        let is_driven = first.0.drive > 0.0;
        if self.motion == Motion::Rest {
            return match is_driven {
                true => hold::<F, true>(filter, simd, frames),
                false => filter.rest(simd, controls.offset * setup.factor % 2 == 1, frames),
            };
        }
        let last = (frames.len() >> setup.factor.trailing_zeros()).saturating_sub(1);
        self.tuned = Some((tone.at(last), half_step.at(last)));
        let tone_moves = tone.moves();
        if half_step.left.moves && !tone_moves && is_plain {
            return match is_driven {
                true => sweep::<F, true>(filter, simd, &setup, controls, frames),
                false => sweep::<F, false>(filter, simd, &setup, controls, frames),
            };
        }
        for (sample, frames) in frames.chunks_mut(setup.factor).enumerate() {
            if tone_moves && sample > 0 {
                filter.set_tone(&setup, &tone.at(sample));
            }
            filter.tune(&setup, controls.step(sample));
            for frame in frames {
                *frame = if tone.drive.at(sample) > 0.0 {
                    filter.step::<true>(simd, *frame)
                } else {
                    filter.step::<false>(simd, *frame)
                };
            }
        }
    }
}

/// The common sweep, like rest, gets a loop with no branches, so that the elements stay in registers.
#[inline(always)]
fn sweep<F: Filter, const DRIVEN: bool>(
    filter: &mut F,
    simd: impl Vectors,
    setup: &Setup,
    controls: &Controls,
    frames: &mut [Pair],
) {
    // All methods but Matched differ only in their step.
    let setup = Setup { method: Method::Prewarped, ..*setup };
    let (halves, leak) = (controls.half_step.sides(), controls.tone.leak.at(0));
    let len = frames.len().min(TICK);
    // All the divisions come first, so that they vectorise.
    let mut per_halves = [[0.0; TICK]; 2];
    for (per_halves, halves) in per_halves.iter_mut().zip(halves) {
        per_halves[..len].iter_mut().zip(halves).for_each(|(per, half)| *per = half.recip());
    }
    let per_halves = [&per_halves[0], &per_halves[1]];
    for (sample, frame) in frames[..len].iter_mut().enumerate() {
        filter.tune(&setup, Step::at(halves, per_halves, sample, leak));
        *frame = filter.step::<DRIVEN>(simd, *frame);
    }
}

#[inline(always)]
fn hold<F: Filter + ?Sized, const DRIVEN: bool>(
    filter: &mut F,
    simd: impl Vectors,
    frames: &mut [Pair],
) {
    for frame in frames {
        *frame = filter.step::<DRIVEN>(simd, *frame);
    }
}
