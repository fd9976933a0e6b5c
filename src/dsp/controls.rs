//! What the engine tells a model, and what a model must be able to do.

use std::any::Any;

use super::choices::{Method, Oversampling, Resampler, Response};
use super::elements::Step;
use super::notes::{Note, Notes, Touch};
use super::pair::Pair;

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

/// How many modulation routes a sound has.
pub const MAX_ROUTES: usize = 8;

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

    pub fn tick_rate_hz(&self) -> f64 {
        self.host_rate_hz / TICK as f64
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
    /// Mouth's vowel, from 0 to 1.
    pub vowel: f64,
    /// How far the morph from the previous coefficient set has come, from 0 to 1.
    pub morph: f64,
}

/// A control over part of a tick: one value for each host sample while it moves, else only the first.
#[derive(Debug, Clone, Copy, Default)]
#[repr(C, align(64))]
pub struct ControlSignal {
    pub values: [f64; TICK],
    pub moves: bool,
}

impl ControlSignal {
    #[inline(always)]
    pub fn at(&self, sample: usize) -> f64 {
        self.values[if self.moves { sample % TICK } else { 0 }]
    }

    /// The values to fill in for a run of `len` samples.
    #[inline(always)]
    pub fn write(&mut self, moves: bool, len: usize) -> &mut [f64] {
        self.moves = moves;
        &mut self.values[..if moves { len.min(TICK) } else { 1 }]
    }

    #[inline(always)]
    pub fn rests_at(&self, value: f64) -> bool {
        !self.moves && self.values[0] == value
    }
}

/// A control that may differ between the channels.
#[derive(Debug, Clone, Copy, Default)]
pub struct StereoSignal {
    pub left: ControlSignal,
    /// It is written only while it `is_stereo`, and moves when the left does.
    pub right: [f64; TICK],
    pub is_stereo: bool,
}

impl StereoSignal {
    #[inline(always)]
    pub fn sides(&self) -> [&[f64; TICK]; 2] {
        [&self.left.values, if self.is_stereo { &self.right } else { &self.left.values }]
    }

    #[inline(always)]
    pub fn at(&self, sample: usize) -> Pair {
        let ([left, right], sample) =
            (self.sides(), if self.left.moves { sample % TICK } else { 0 });
        Pair::from_array([left[sample], right[sample]])
    }
}

/// A [`Tone`] over part of a tick. Each control has its own signal, so that loops over one vectorise.
#[derive(Debug, Clone, Copy, Default)]
pub struct ToneSignals {
    pub resonance: ControlSignal,
    pub leak: ControlSignal,
    pub drive: ControlSignal,
    pub vowel: ControlSignal,
    pub morph: ControlSignal,
}

impl ToneSignals {
    #[inline(always)]
    pub fn at(&self, sample: usize) -> Tone {
        Tone {
            resonance: self.resonance.at(sample),
            leak: self.leak.at(sample),
            drive: self.drive.at(sample),
            vowel: self.vowel.at(sample),
            morph: self.morph.at(sample),
        }
    }

    #[inline(always)]
    pub fn moves(&self) -> bool {
        self.resonance.moves
            | self.leak.moves
            | self.drive.moves
            | self.vowel.moves
            | self.morph.moves
    }
}

/// Where Cutoff is heading while Key Track glides it to a note.
#[derive(Debug, Clone, Copy)]
pub struct GlideTarget {
    /// Whether the note came on the run's first sample.
    pub is_new: bool,
    /// Cutoff as it will be with the note reached, as `ω₀T/2`.
    pub half_angle: f64,
}

/// The levels of the modulation sources that each note has for itself: Velocity, Key, Pressure, Slide
/// and Random, which come in steps, and last the ADSR.
pub type NoteSources = [f64; 6];

/// For a note whose pitch is so many octaves above middle C, and whose ADSR is at this level.
pub fn note_sources(notes: &Notes, note: &Note, octaves: f64, adsr: f64) -> NoteSources {
    let [pressure, slide] = [Touch::Pressure, Touch::Slide].map(|it| notes.touch_of(it, note));
    [note.velocity, key_level(octaves), pressure, slide, note.random, adsr]
}

/// The source Key reaches 1 this far above middle C.
pub const KEY_REACH_OCTAVES: f64 = 5.0;

/// The level of the source Key, for a pitch above middle C.
#[inline(always)]
pub fn key_level(octaves: f64) -> f64 {
    (octaves / KEY_REACH_OCTAVES).clamp(-1.0, 1.0)
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct AdsrShape {
    pub attack_s: f64,
    pub decay_s: f64,
    /// From 0 to 1.
    pub sustain: f64,
    pub release_s: f64,
}

/// How a note's own sources modulate one parameter.
#[derive(Debug, Clone, Copy, Default)]
pub struct NoteRoute {
    /// The parameter's index in [`Controls::signals`].
    pub target: usize,
    /// The knob's position with those sources at zero, and all other modulation included. For
    /// Cutoff it is minus the octaves that the lead note's sources add.
    pub base: f64,
    pub amounts: NoteSources,
}

impl NoteRoute {
    pub fn modulated(&self, sources: &NoteSources) -> f64 {
        let terms = self.amounts.iter().zip(sources);
        terms.fold(self.base, |sum, (amount, level)| sum + amount * level)
    }
}

/// All that per-voice modulation needs, on the first sample of a run. The control signals follow
/// the lead note, and from these a voice works out its own values.
#[derive(Debug, Clone, Copy, Default)]
pub struct NoteRoutes {
    list: [NoteRoute; MAX_ROUTES],
    count: usize,
    /// The levels that the lead note's sources are being smoothed towards.
    pub lead: NoteSources,
    /// The levels of the envelope follower and the LFO, since a note can modulate their amounts.
    pub envelope_and_lfo: [f64; 2],
    /// The shape that each note's ADSR has, unless a route gives it its own.
    pub adsr: AdsrShape,
}

impl NoteRoutes {
    pub fn clear(&mut self) {
        self.count = 0;
    }

    pub fn push(&mut self, route: NoteRoute) {
        if let Some(free) = self.list.get_mut(self.count) {
            *free = route;
            self.count += 1;
        }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Whether any route follows the source at this place in [`NoteSources`].
    pub fn follows(&self, source: usize) -> bool {
        self.list.iter().take(self.count).any(|route| route.amounts[source] != 0.0)
    }

    #[inline(always)]
    pub fn to(&self, target: usize) -> Option<&NoteRoute> {
        self.list.iter().take(self.count).find(|route| route.target == target)
    }
}

/// The smoothed and modulated parameters for a run: some samples that do not cross a tick.
#[derive(Debug, Clone, Default)]
pub struct Controls {
    /// Host samples since the tick.
    pub offset: usize,
    /// Cutoff on the first sample as `ω₀T/2`, at the internal rate.
    pub half_angle: Pair,
    pub glide_target: Option<GlideTarget>,
    /// Cutoff on the first sample without Key Track, in octaves above 1 Hz.
    pub unkeyed_octaves: f64,
    pub notes: Notes,
    pub note_routes: NoteRoutes,
    /// What Auto Level does to the model's output, in octaves of amplitude.
    pub auto_level_octaves: f64,
    /// The elements' half step: the half angle, or its tangent under Prewarped.
    pub half_step: StereoSignal,
    pub tone: ToneSignals,
    /// Every smoothed parameter, at its index in the table of parameters.
    pub signals: Vec<ControlSignal>,
}

impl Controls {
    #[inline(always)]
    pub fn step(&self, sample: usize) -> Step {
        Step::new(self.half_step.at(sample), self.tone.leak.at(sample))
    }
}

/// The state that plays a model on the audio thread. Oversampling is a core that holds another.
pub trait Core: Any + Send {
    /// Empties it and sets what stays fixed.
    fn start(&mut self, setup: Setup);

    /// Filters frames at the internal rate, in place.
    fn run(&mut self, controls: &Controls, frames: &mut [Pair]);

    /// Stands for `run` while it is empty and its input is silent.
    fn skip(&mut self, _controls: &Controls) {}

    /// Zeroes whatever has decayed under `floor`, and says whether it is now empty.
    fn flush(&mut self, floor: f64) -> bool;

    /// Failed steps and the output's level, from a core that solves by iteration and may oscillate.
    fn health(&mut self) -> Health {
        Health::default()
    }

    /// What drives it. A core that takes no notes is driven by its input alone.
    fn excitation(&mut self) -> Excitation {
        Excitation::INPUT_ALONE
    }

    /// Whether the note with this serial has a voice. With no voices, it lasts while it `is_held`.
    fn is_sounding(&mut self, _serial: u64, is_held: bool) -> bool {
        is_held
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
    /// The steps that it could not solve, since it was last asked.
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
