//! The host's samples on their way in and out, and the dry signal between.

use wide::f32x4;

use crate::dsp::choices::InputMode;
use crate::dsp::controls::TICK;
use crate::dsp::pair::{self, Pair};

/// +120 dBFS. Anything louder is a fault upstream, as NaN is, and counts as silence.
const LOUDEST_INPUT: f32 = 1e6;
/// A multiple of the tick, and longer than a tick and the longest latency together.
const HISTORY: usize = 5 * TICK;

/// The recent input.
pub struct Input {
    /// The first tick is repeated at the end, so that no run has to wrap.
    frames: [Pair; HISTORY + TICK],
    /// Where the present run starts, and its length.
    start: usize,
    len: usize,
}

impl Input {
    pub const SILENT: Self = Self { frames: [Pair::ZERO; HISTORY + TICK], start: 0, len: 0 };

    /// Takes the next run, which does not cross a tick, and counts the silent frames at its end.
    #[inline(always)]
    pub fn read(&mut self, left: &[f32], right: &[f32]) -> usize {
        (self.start, self.len) = ((self.start + self.len) % HISTORY, left.len());
        let run = self.start..self.start + self.len;
        widen(left, right, pair::flat(&mut self.frames[run.clone()]));
        if self.start < TICK {
            self.frames.copy_within(run.clone(), HISTORY + self.start);
        }
        trailing_zeros(&self.frames[run])
    }

    /// The present run as it was so many samples ago.
    #[inline(always)]
    pub fn delayed(&self, samples: usize) -> &[Pair] {
        &self.frames[(self.start + HISTORY - samples) % HISTORY..][..self.len]
    }
}

/// How many frames at the end are silent.
#[inline(always)]
pub fn trailing_zeros(frames: &[Pair]) -> usize {
    if frames.last().is_some_and(|&last| !pair::is_zero(last)) {
        0
    } else if pair::is_zero(frames.iter().fold(Pair::ZERO, |bits, &frame| bits | frame)) {
        frames.len()
    } else {
        frames.iter().rev().take_while(|&&frame| pair::is_zero(frame)).count()
    }
}

/// Puts what the parameter Input chooses on both sides.
pub fn choose_sides(input: InputMode, frames: &mut [Pair]) {
    let shares = Pair::from_array(match input {
        InputMode::Stereo => return,
        InputMode::Left => [1.0, 0.0],
        InputMode::Right => [0.0, 1.0],
        InputMode::Mono => [0.5, 0.5],
    });
    frames.iter_mut().for_each(|frame| *frame = Pair::splat((*frame * shares).reduce_add()));
}

/// Fills `frames` from no channel, one or two, from `start` on. What they lack is silence.
pub fn read_any(channels: &[&[f32]], start: usize, frames: &mut [Pair]) {
    frames.fill(Pair::ZERO);
    if let [left, ..] = channels {
        let [left, right] = [left, channels.get(1).unwrap_or(left)].map(|it| it.get(start..));
        widen(left.unwrap_or_default(), right.unwrap_or_default(), pair::flat(frames));
    }
}

/// Whole fours go by vectors, with none of the checks that a loop of any length would start with.
#[inline(always)]
fn widen(left: &[f32], right: &[f32], values: &mut [f64]) {
    let clean =
        |samples: f32x4| (samples & samples.abs().simd_le(f32x4::splat(LOUDEST_INPUT))).to_array();
    let len = left.len().min(right.len()).min(values.len() / 2);
    let ((lefts, left), (rights, right)) =
        (left[..len].as_chunks::<4>(), right[..len].as_chunks::<4>());
    let (eights, rest) = values[..2 * len].as_chunks_mut::<8>();
    for ((eight, &left), &right) in eights.iter_mut().zip(lefts).zip(rights) {
        let (l, r) = (clean(left.into()), clean(right.into()));
        for (value, sample) in
            eight.iter_mut().zip([l[0], r[0], l[1], r[1], l[2], r[2], l[3], r[3]])
        {
            *value = sample.into();
        }
    }
    for ((two, &left), &right) in
        rest.as_chunks_mut::<2>().0.iter_mut().zip(left).zip(right).take(3)
    {
        let [left, right, ..] = clean([left, right, 0.0, 0.0].into());
        *two = [left.into(), right.into()];
    }
}

/// Denormals become zero, because they would slow down whatever comes next.
#[inline(always)]
pub fn write(frames: &[Pair], left: &mut [f32], right: Option<&mut [f32]>) {
    let flushed = |samples: [f32; 4]| {
        let samples = f32x4::from(samples);
        (samples & !samples.abs().simd_lt(f32x4::splat(f32::MIN_POSITIVE))).to_array()
    };
    let (eights, rest) = pair::values(frames).as_chunks::<8>();
    let (lefts, left) = left.as_chunks_mut::<4>();
    let (rights, right) = right.unwrap_or_default().as_chunks_mut::<4>();
    for (index, (x, left)) in eights.iter().zip(lefts).enumerate() {
        let (a, b) = (
            flushed([x[0] as f32, x[1] as f32, x[2] as f32, x[3] as f32]),
            flushed([x[4] as f32, x[5] as f32, x[6] as f32, x[7] as f32]),
        );
        *left = [a[0], a[2], b[0], b[2]];
        if let Some(right) = rights.get_mut(index) {
            *right = [a[1], a[3], b[1], b[3]];
        }
    }
    for (index, (x, left)) in rest.as_chunks::<2>().0.iter().zip(left).enumerate().take(3) {
        let samples = flushed([x[0] as f32, x[1] as f32, 0.0, 0.0]);
        *left = samples[0];
        right.get_mut(index).into_iter().for_each(|right| *right = samples[1]);
    }
}
