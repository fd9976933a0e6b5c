//! What the engine tells a model, and what a model must be able to do.

use std::any::Any;

use super::choices::{Method, Oversampling, Resampler, Response};
use super::elements::Step;
use super::notes::Notes;
use super::pair::Pair;
use super::touch::TouchRoutes;

/// Host samples between control ticks. The grid counts from reset, so blocks never move it.
pub const TICK: usize = 32;

/// A time in host samples, rounded up to the grid.
pub fn whole_ticks(time_s: f64, rate_hz: f64) -> usize {
    ((time_s * rate_hz) as usize).next_multiple_of(TICK)
}

/// 0, 1, 2 and so on through a tick. Loops that read these vectorise better than ones that count.
pub const COUNTING: [f64; TICK] = {
    let (mut numbers, mut i) = ([0.0; TICK], 0);
    while i < TICK {
        numbers[i] = i as f64;
        i += 1;
    }
    numbers
};

/// Cutoff is held to this fraction of the internal rate.
pub const CUTOFF_LIMIT: f64 = 0.49;

/// What stays fixed while a model plays.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Setup {
    pub response: Response,
    pub method: Method,
    pub host_rate_hz: f64,
    /// Internal samples to one host sample.
    pub factor: usize,
    pub resampler: Resampler,
}

impl Setup {
    pub const IDLE: Self = Self {
        response: Response::LowPass,
        method: Method::Prewarped,
        host_rate_hz: 48_000.0,
        factor: 1,
        resampler: Resampler::LinearPhase,
    };

    pub fn oversampling(&self) -> Oversampling {
        Oversampling::with_factor(self.factor)
    }

    #[inline(always)]
    pub fn is_low_latency(&self) -> bool {
        self.factor > 1 && self.resampler == Resampler::LowLatency
    }

    pub fn internal_rate_hz(&self) -> f64 {
        self.host_rate_hz * self.factor as f64
    }

    /// The leak `α = (1-g)/(1+g)` of each integrator. Loss g is stated at 48 kHz, and scaling α
    /// with the rate keeps its decay times. The backward difference is the case α = 1.
    pub fn leak(&self, loss_g: f64) -> f64 {
        match self.method {
            Method::Backward => 1.0,
            _ => (1.0 - loss_g) / (1.0 + loss_g) * self.internal_rate_hz() / 48_000.0,
        }
    }

    /// The Loss g that has this leak here.
    pub fn loss_g(&self, leak: f64) -> f64 {
        loss_factor(leak * 48_000.0 / self.internal_rate_hz())
    }
}

/// The loss factor that has this leak: the inverse of [`Setup::leak`] at 48 kHz.
pub fn loss_factor(leak: f64) -> f64 {
    (1.0 - leak) / (1.0 + leak)
}

/// The smoothed controls that every model has, side by side so that one comparison finds a change.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Tone {
    pub resonance: f64,
    /// See [`Setup::leak`].
    pub leak: f64,
    pub drive: f64,
    /// How far the morph from the previous coefficient set has come, from 0 to 1.
    pub morph: f64,
}

/// A control over part of a tick: one value for each host sample while it moves, else only the first.
#[derive(Debug, Clone, Copy, Default)]
pub struct Track<T> {
    pub values: [T; TICK],
    pub moves: bool,
}

impl<T: Copy> Track<T> {
    #[inline(always)]
    pub fn at(&self, sample: usize) -> T {
        self.values[if self.moves { sample % TICK } else { 0 }]
    }

    /// The values to fill in for a run of `len` samples.
    #[inline(always)]
    pub fn write(&mut self, moves: bool, len: usize) -> &mut [T] {
        self.moves = moves;
        &mut self.values[..if moves { len.min(TICK) } else { 1 }]
    }
}

impl Track<f64> {
    #[inline(always)]
    pub fn rests_at(&self, value: f64) -> bool {
        !self.moves && self.values[0] == value
    }
}

/// A note that Key Track is still taking Cutoff to.
#[derive(Debug, Clone, Copy)]
pub struct Approach {
    /// Whether it came on the run's first sample.
    pub is_new: bool,
    /// Cutoff as it would be with the note reached.
    pub half_angle: f64,
}

/// The controls for a run of samples that does not cross a tick.
#[derive(Debug, Clone, Default)]
pub struct Controls {
    /// Host samples since the tick.
    pub offset: usize,
    /// Cutoff on the first sample as `ω₀T/2`, at the internal rate.
    pub half_angle: Pair,
    pub note: Option<Approach>,
    /// Cutoff on the first sample without Key Track, in octaves above 1 Hz.
    pub unkeyed_octaves: f64,
    pub notes: Notes,
    pub touch: TouchRoutes,
    /// What Auto Level does to the model's output, in octaves of amplitude.
    pub auto_level_octaves: f64,
    /// The elements' half step: the half angle, or its tangent under Prewarped.
    pub half_step: Track<Pair>,
    pub tone: Track<Tone>,
    /// Every smoothed parameter, at its place in the engine's table.
    pub tracks: Vec<Track<f64>>,
}

impl Controls {
    #[inline(always)]
    pub fn step(&self, sample: usize) -> Step {
        Step::new(self.half_step.at(sample), self.tone.at(sample).leak)
    }
}

/// One voice of a model, or a core that holds other cores.
pub trait Core: Any + Send {
    /// Empties it and sets what stays fixed.
    fn start(&mut self, setup: Setup);

    /// Filters frames at the internal rate, in place.
    fn run(&mut self, controls: &Controls, frames: &mut [Pair]);

    /// Stands for `run` while it is empty and its input is silent.
    fn skip(&mut self, _controls: &Controls) {}

    /// Zeroes whatever has decayed under `floor`, and says whether it is now empty.
    fn flush(&mut self, floor: f64) -> bool;

    /// Only a core that solves by iteration, or may sustain a sound unforeseen, has any to tell of.
    fn health(&mut self) -> Health {
        Health::default()
    }

    /// Only a core that takes notes hears anything but its input as it is.
    fn excitation(&mut self) -> Excitation {
        Excitation::INPUT_ALONE
    }
}

/// What is making a core sound. Auto Level must know, to tell the model's gain from the playing.
#[derive(Debug, Clone, Copy)]
pub struct Excitation {
    /// The gain with which the input reaches the voice that hears it best.
    pub feed: f64,
    /// No less than the power of what the hammer has left ringing, in both channels together.
    pub struck_power: f64,
}

impl Excitation {
    pub const INPUT_ALONE: Self = Self { feed: 1.0, struck_power: 0.0 };
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Health {
    /// Since it was last asked.
    pub failed_steps: u64,
    /// The size of its last output.
    pub level: f64,
}

/// What plays where there is no design.
pub struct Silence;

impl Core for Silence {
    fn start(&mut self, _: Setup) {}

    fn run(&mut self, _: &Controls, frames: &mut [Pair]) {
        frames.fill(Pair::ZERO);
    }

    fn flush(&mut self, _: f64) -> bool {
        true
    }
}
