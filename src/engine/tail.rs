//! How long the sound goes on after its input ends.

use super::models::physics::{Design, OperatingPoint};
use super::modulation::{Reach, half_angle};
use super::settings::Settings;
use crate::dsp::controls::TICK;
use crate::dsp::dc_block;
use crate::dsp::low_latency::RING_SAMPLES;

/// What still rings after this long without input is faded out.
pub const MAX_TAIL_S: f64 = 120.0;
/// Time constants to wait: 120 dB, and a margin for repeated poles, which fall more slowly.
const TIME_CONSTANTS: f64 = 21.0;
/// For the resampler, the smoothing and a fade.
const MARGIN_S: f64 = 0.1;
/// Automation changes the settings as often as every sample, and the tail need not keep up. An answer
/// lasts for the first of these, and for twice as long each time while the changes go on, up to the second.
const REFRESH_SAMPLES: [u64; 2] = [256, 2048];

#[derive(Debug, Clone, Copy, Default)]
pub struct Tail {
    last: Option<Answer>,
    is_stale: bool,
}

#[derive(Debug, Clone, Copy)]
struct Answer {
    samples: Option<usize>,
    clock: u64,
    /// How many samples it stands for, whatever changes.
    lasts: u64,
}

impl Tail {
    pub fn invalidate(&mut self) {
        self.is_stale = true;
    }

    #[inline(always)]
    pub fn get(&mut self, now: u64, work_out: impl FnOnce() -> Option<usize>) -> Option<usize> {
        let [shortest, longest] = REFRESH_SAMPLES;
        let age = |answer: &Answer| now.abs_diff(answer.clock);
        match self.last {
            Some(last) if !self.is_stale || (now > 0 && age(&last) < last.lasts) => last.samples,
            last => {
                let recent = last.filter(|last| now > 0 && age(last) < 2 * longest);
                let lasts = recent.map_or(shortest, |last| longest.min(2 * last.lasts));
                let samples = work_out();
                *self = Self { last: Some(Answer { samples, clock: now, lasts }), is_stale: false };
                samples
            }
        }
    }
}

/// Finds out by ear that a circuit goes on sounding, where its poles at rest did not foretell that.
#[derive(Debug, Clone, Copy, Default)]
pub struct Sustain {
    /// The ticks for which it still counts as sounding.
    ticks_left: usize,
}

impl Sustain {
    /// Halfway through its tail, a sound that dies away has fallen by over 60 dB.
    const LOUD: f64 = 1e-4;
    /// Longer than a slow oscillator stays near zero.
    const HOLD_S: f64 = 1.0;

    /// Call it on every tick, with the core's level, the samples since the last input, and the tail.
    #[inline(always)]
    pub fn listen(&mut self, level: f64, ringing: usize, foreseen: Option<usize>, rate_hz: f64) {
        self.ticks_left = self.ticks_left.saturating_sub(1);
        if level > Self::LOUD
            && (self.is_heard() || foreseen.is_some_and(|tail| ringing > tail / 2))
        {
            self.ticks_left = (Self::HOLD_S * rate_hz) as usize / TICK;
        }
    }

    pub fn is_heard(&self) -> bool {
        self.ticks_left > 0
    }
}

/// In host samples, wherever modulation takes the settings. `None` if the model sings by itself.
pub fn samples(reach: &Reach, design: Option<&dyn Design>, rate_hz: f64) -> Option<usize> {
    let setup = reach.ends[0].setup(rate_hz);
    let radius = |settings: &Settings, cutoff_hz: f64| {
        let at = OperatingPoint { settings, setup, half_angle: half_angle(cutoff_hz, &setup) };
        // Until the design comes, the longest tail is the safe answer.
        design.map_or(1.0, |design| design.slowest_radius(&at))
    };
    let ends = &reach.ends[usize::from(reach.ends[0] == reach.ends[1])..];
    let corners = ends.iter().flat_map(|end| reach.cutoff_hz.map(|hz| radius(end, hz)));
    let radius = corners.fold(0.0, f64::max);
    if radius > 1.0 {
        return None;
    }
    // A pole of this radius falls by `ln radius` nepers a step.
    let decay_s = TIME_CONSTANTS / (radius.ln().abs() * setup.internal_rate_hz());
    let resampler_s = if setup.is_low_latency() { RING_SAMPLES as f64 / rate_hz } else { 0.0 };
    let dc_s =
        if reach.ends[0].dc_block { TIME_CONSTANTS * dc_block::TIME_CONSTANT_S } else { 0.0 };
    Some(((decay_s + resampler_s + dc_s + MARGIN_S).min(MAX_TAIL_S) * rate_hz).ceil() as usize)
}
