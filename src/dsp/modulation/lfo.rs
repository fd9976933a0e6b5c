//! The LFO. Its value depends only on its phase, so a loop or a bounce repeats, random shapes too.
//! The source Steps is another one, whose wave is the user's pattern.

use super::song::Steady;
use super::steps::Steps;
use crate::dsp::approximate::{cubic, round};
use crate::dsp::choices::LfoShape;
use crate::dsp::controls::COUNTING;
use crate::dsp::pair::ease;
use crate::dsp::vectors::{Baseline, Vectors, map};

/// Two poles at this time constant round the edges of the shapes and of jumps in the song.
const EDGE_S: f64 = 0.001;
/// Hosts round the song position. Drift under this, in cycles, is not a jump.
const SLACK_CYCLES: f64 = 1e-6;
/// At round tempos an edge falls exactly on a sample; this decides its side whatever the rounding.
const EDGE_BIAS_CYCLES: f64 = 1e-7;

/// A level from -1 to 1 for each phase, in cycles.
pub trait Wave {
    /// Turns phases into levels.
    fn write(&self, simd: impl Vectors, waves: &mut [f64]);
}

/// A pattern of steps as a wave, with one step in each cycle.
#[derive(Debug, Clone, Copy, Default)]
pub struct Sequence {
    pub steps: Steps,
    /// The part of each step that slides to the next.
    pub smooth: f64,
}

impl Wave for Sequence {
    fn write(&self, _: impl Vectors, waves: &mut [f64]) {
        map(waves, |position| self.steps.level_at(position, self.smooth));
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Lfo<W = LfoShape> {
    pub shape: W,
    /// How far the right channel is ahead, in cycles.
    pub stereo_cycles: f64,
    cycles: Steady,
    edge_rate: f64,
    /// Each channel's two poles. `None` until it sounds, so that it starts on its waveform.
    rounded: Option<[[f64; 2]; 2]>,
}

impl<W: Wave> Lfo<W> {
    pub fn new(shape: W, rate_hz: f64) -> Self {
        Self {
            shape,
            stereo_cycles: 0.0,
            cycles: Steady::new(0.0, 0.0),
            edge_rate: (1.0 / (EDGE_S * rate_hz)).min(1.0),
            rounded: None,
        }
    }

    pub fn phase_cycles(&self) -> f64 {
        self.cycles.now()
    }

    /// The left channel's wave now, with its edges sharp.
    pub fn level(&self) -> f64 {
        let mut wave = [self.phase_cycles() + EDGE_BIAS_CYCLES];
        self.shape.write(Baseline, &mut wave);
        wave[0]
    }

    pub fn set_speed(&mut self, cycles_per_sample: f64) {
        if cycles_per_sample != self.cycles.per_sample {
            self.cycles = Steady::new(self.cycles.now(), cycles_per_sample);
        }
    }

    /// Locks to the song, or starts again.
    pub fn set_phase(&mut self, cycles: f64) {
        if (cycles - self.phase_cycles()).abs() > SLACK_CYCLES {
            self.cycles = Steady::new(cycles, self.cycles.per_sample);
        }
    }

    /// Keeps time while nothing listens.
    pub fn skip(&mut self, samples: usize) {
        self.cycles.advance(samples);
        self.rounded = None;
    }

    /// Whether the right channel has a wave of its own.
    #[inline(always)]
    pub fn is_stereo(&self) -> bool {
        self.stereo_cycles != 0.0 || self.rounded.is_some_and(|[left, right]| left != right)
    }

    /// Lets the right channel join the left, once only rounding keeps them apart.
    #[inline(always)]
    pub fn tick(&mut self) {
        if let Some([left, right]) = &mut self.rounded
            && (left[0] - right[0]).abs() + (left[1] - right[1]).abs() < 1e-12
        {
            *right = *left;
        }
    }

    /// Writes the wave, which runs from -1 to 1, for the left channel or for both.
    #[inline(always)]
    pub fn write(&mut self, simd: impl Vectors, left: &mut [f64], right: Option<&mut [f64]>) {
        let rounded = self.write_side(simd, 0, left);
        self.rounded = Some([
            rounded,
            match right {
                Some(right) => self.write_side(simd, 1, right),
                None => rounded,
            },
        ]);
        self.cycles.advance(left.len());
    }

    /// Gives the two poles' new states.
    #[inline(always)]
    fn write_side(&self, simd: impl Vectors, side: usize, waves: &mut [f64]) -> [f64; 2] {
        let Steady { anchor, samples, per_sample } = self.cycles;
        let start = [0.0, self.stereo_cycles][side] + (anchor + EDGE_BIAS_CYCLES);
        for (phase, sample) in waves.iter_mut().zip(&COUNTING) {
            *phase = simd.fused(samples + sample, per_sample, start);
        }
        self.shape.write(simd, waves);
        let first_wave = waves.first().copied().unwrap_or_default();
        let [mut first, mut second] = self.rounded.map_or([first_wave; 2], |sides| sides[side]);
        let (rate, keep) = (self.edge_rate, 1.0 - self.edge_rate);
        for wave in waves {
            first = simd.fused(first, keep, *wave * rate);
            second = simd.fused(second, keep, first * rate);
            *wave = second;
        }
        [first, second]
    }
}

impl LfoShape {
    /// The wave from -1 to 1, at a phase in cycles. The random shapes show four of their cycles in one.
    pub fn picture(self, phase: f64) -> f64 {
        let cycles = if matches!(self, Self::Steps | Self::Drift) { 4.0 } else { 1.0 };
        let mut wave = [cycles * phase + EDGE_BIAS_CYCLES];
        self.write(Baseline, &mut wave);
        wave[0]
    }
}

impl Wave for LfoShape {
    #[inline(always)]
    fn write(&self, simd: impl Vectors, waves: &mut [f64]) {
        match self {
            Self::Sine => map(waves, |phase| sine(simd, phase)),
            Self::Triangle => map(waves, triangle),
            Self::SawUp => map(waves, saw),
            Self::SawDown => map(waves, |phase| -saw(phase)),
            Self::Square => map(waves, |phase| -saw(phase).signum()),
            Self::Steps => map(waves, random),
            Self::Drift => map(waves, drift),
        }
    }
}

#[inline(always)]
fn saw(phase: f64) -> f64 {
    (phase - 0.5 - round(phase - 0.5)) * 2.0
}

/// Starts at 0, rising.
#[inline(always)]
fn triangle(phase: f64) -> f64 {
    let from_peak = phase - 0.25;
    1.0 - (from_peak - round(from_peak)).abs() * 4.0
}

/// Within 1e-6.
#[inline(always)]
fn sine(simd: impl Vectors, phase: f64) -> f64 {
    let x = triangle(phase);
    x * cubic(simd, [1.570_791_0, -0.645_892_9, 0.079_434_4, -0.004_333_1], x * x)
}

/// The level of the cycle that `phase` is in.
fn random(phase: f64) -> f64 {
    crate::dsp::sources::noise_at(phase.floor() as i64 as u64)
}

fn drift(phase: f64) -> f64 {
    let from = random(phase);
    from + ease(phase - phase.floor()) * (random(phase + 1.0) - from)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_picture_is_the_wave_that_plays() {
        for &shape in &LfoShape::ALL[..5] {
            let mut lfo = Lfo::new(shape, 1000.0);
            lfo.set_speed(1.0 / 32.0);
            let mut wave = [0.0; 32];
            lfo.write(Baseline, &mut wave, None);
            for (played, sample) in wave.into_iter().zip(COUNTING) {
                assert!((played - shape.picture(sample / 32.0)).abs() < 1e-12, "{shape:?}");
            }
        }
    }

    #[test]
    fn the_sine_is_a_sine() {
        for phase in (-2000..2000).map(|i| f64::from(i) / 777.0) {
            let value = sine(Baseline, phase);
            assert!((value - (std::f64::consts::TAU * phase).sin()).abs() < 1e-6);
        }
    }
}
