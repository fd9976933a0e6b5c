//! The signal's way into the modes and back out.

use super::{Levels, Voice};
use crate::dsp::bank::corrector::Correction;
use crate::dsp::bank::passes::Passes;
use crate::dsp::bank::still;
use crate::dsp::bank::table::ModeTable;
use crate::dsp::controls::{COUNTING, TICK};
use crate::dsp::pair::{self, Pair};
use crate::dsp::vectors::{Vectors, vectorised};

impl Voice {
    /// Filters internal frames in place. They start `elapsed` frames after the tick, and do not
    /// cross the next.
    pub fn run(&mut self, table: &ModeTable, elapsed: usize, frames: &mut [Pair]) {
        let channels = table.to.kind.channels;
        if let Some(lag) = self.end.lag.filter(|_| self.is_still) {
            return vectorised!(self.instructions, self, frames, |simd, voice, frames| {
                for frames in frames.chunks_mut(TICK) {
                    voice.run_still(simd, channels, lag, frames);
                }
            });
        }
        vectorised!(self.instructions, self, frames, |simd, voice, frames| {
            for (i, frames) in frames.chunks_mut(TICK).enumerate() {
                voice.run_part(simd, channels, elapsed + i * TICK, frames);
            }
        });
    }

    /// Nothing slides, and a body has nothing but its modes.
    #[inline(always)]
    fn run_still(&mut self, simd: impl Vectors, channels: usize, lag: f64, frames: &mut [Pair]) {
        let (len, gain) = (frames.len().min(TICK), self.end.input_gain);
        let (mut pushes, mut last) = ([[0.0; TICK]; 2], self.last_input);
        if channels == 1 {
            let mut inputs = [last.to_array()[0]; TICK + 1];
            for (input, [left, right]) in
                inputs[1..].iter_mut().zip(pair::flat(frames).as_chunks().0)
            {
                *input = (left + right) * (0.5 * gain);
            }
            for (i, push) in pushes[0].iter_mut().enumerate() {
                *push = inputs[i + 1] - inputs[i];
            }
            last = Pair::splat(inputs[len]);
        } else {
            for (i, frame) in frames[..len].iter().enumerate() {
                let input = *frame * gain;
                [pushes[0][i], pushes[1][i]] =
                    (input - std::mem::replace(&mut last, input)).to_array();
            }
        }
        let last_push = |channel: usize| pushes[channel][len.saturating_sub(1)];
        (self.last_input, self.last_push) =
            (last, Pair::from([last_push(0), last_push(channels - 1)]));
        let (groups, mut rights) = (&mut self.groups[..self.end.groups], None);
        for (channel, pushes) in pushes.iter().enumerate().take(channels) {
            let heard = if channel == 0 {
                &mut *frames
            } else {
                &mut rights.insert([Pair::ZERO; TICK])[..len]
            };
            let mut before = match self.last_sums[channel] {
                Some(sums) => sums,
                None => still::last_sums(simd, groups, channel),
            };
            still::run(simd, groups, channel, (lag, &mut before), &pushes[..len], heard);
            self.last_sums[channel] = Some(before);
        }
        for (frame, right) in frames.iter_mut().zip(rights.iter().flatten()) {
            *frame = Pair::from([frame.to_array()[0], right.to_array()[1]]);
        }
    }

    #[inline(always)]
    fn run_part(
        &mut self,
        simd: impl Vectors,
        channels: usize,
        elapsed: usize,
        frames: &mut [Pair],
    ) {
        let step = 1.0 / (TICK * self.setup.factor) as f64;
        let mut parts = [elapsed as f64 * step; TICK + 1];
        for (part, count) in parts[1..].iter_mut().zip(COUNTING) {
            *part = ((elapsed + 1) as f64 + count) * step;
        }
        let (from, to, live, len) =
            (self.start, self.end, self.live_groups(), frames.len().min(TICK));
        let between = |from: f64, to: f64, part: f64| simd.fused(to - from, part, from);

        let mut pushes = [[0.0; TICK]; 2];
        for (i, (frame, &part)) in frames[..len].iter_mut().zip(&parts[1..]).enumerate() {
            let input = if channels == 2 { *frame } else { Pair::splat(0.5 * frame.reduce_add()) };
            *frame = input * between(from.input_gain, to.input_gain, part);
            self.last_push = *frame - self.last_input;
            [pushes[0][i], pushes[1][i]] = self.last_push.to_array();
            self.last_input = *frame;
        }
        let (mut heard, lags) = ([[Pair::ZERO; TICK]; 2], from.lag.zip(to.lag).map(Into::into));
        for (channel, heard) in heard.iter_mut().enumerate().take(channels) {
            let (groups, pushes) = (&mut self.groups[..live], &pushes[channel][..len]);
            Passes { groups, channel, parts: &parts, pushes, lags, heard }.run(simd, self.motion);
        }

        let samples = frames[..len].iter_mut().zip(&parts[1..]).enumerate();
        let is_modes_alone = |at: Levels| at.correction == Correction::NONE && pair::is_zero(at.dc);
        if channels == 1 && is_modes_alone(from) && is_modes_alone(to) && self.corrector.is_empty()
        {
            for (i, (frame, &part)) in samples {
                *frame = heard[0][i] * between(1.0, to.output_gain, part);
            }
            return;
        }
        let [left, right] = [&heard[0], &heard[channels - 1]];
        for (i, (frame, &part)) in samples {
            let modes = Pair::from_array([left[i].to_array()[0], right[i].to_array()[1]])
                * between(1.0, to.output_gain, part);
            let each = |from: Pair, to: Pair| from + (to - from) * part;
            let drooping = modes * between(from.correction.modes, to.correction.modes, part)
                + *frame * each(from.correction.input, to.correction.input);
            *frame = *frame * each(from.dc, to.dc) + modes + self.corrector.step(drooping);
        }
    }
}
