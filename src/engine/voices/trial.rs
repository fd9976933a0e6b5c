//! A blow's trial: an unheard copy of its voice plays it a little ahead, to find its true peak.
//!
//! The mallet scales its force from the lower modes alone. Near an end, or near Nyquist, those are
//! faint and the pulse that passes the pickup is not. Only the resonator itself, behind its
//! resampler, knows how high that pulse is. The trial lasts up to 125 ms of sound, which for a chord
//! is too much work for one block. So it takes a few steps on each tick, and where it finds too high
//! a peak, the heard voice is turned down before it gets there.

use std::f64::consts::PI;

use crate::dsp::controls::{Setup, TICK, Tone};
use crate::dsp::exciters::mallet::Blow;
use crate::dsp::pair::{Pair, values};
use crate::dsp::resampling::Resampling;
use crate::dsp::resonator::Resonator;

/// A blow that would peak more than 3 dB over its aim is turned down to that.
const MAX_OVERSHOOT: f64 = 1.412;
/// The peak is looked for in so many periods of the voice's pitch, within these times.
const PERIODS: f64 = 4.0;
const LENGTH_S: [f64; 2] = [0.025, 0.125];
/// How many times faster than the heard voice it plays at 1x. Oversampled, it is as many steps a
/// tick, or just keeps its lead.
const SPEED: usize = 4;

/// What a trial plays.
pub struct Tried {
    /// The index of the heard voice.
    pub voice: usize,
    pub blow: Blow,
    /// The peak that the blow aims at.
    pub peak: f64,
    pub half_angle: f64,
    pub tone: Tone,
}

pub struct Trial {
    /// The index of the resonator's voice that it plays on.
    copy: usize,
    resampling: Resampling,
    tried: Option<Tried>,
    ticks_left: usize,
    /// What the heard voice has been multiplied by so far.
    gain: f64,
}

impl Trial {
    pub fn new(copy: usize) -> Self {
        Self { copy, resampling: Resampling::new(), tried: None, ticks_left: 0, gain: 1.0 }
    }

    /// The index of the voice that it is for, while it lasts.
    pub fn voice(&self) -> Option<usize> {
        self.tried.as_ref().map(|tried| tried.voice)
    }

    pub fn stop(&mut self) {
        self.tried = None;
    }

    /// Gives the factor for the blow, which has yet to be heard.
    pub fn start(&mut self, tried: Tried, resonator: &mut impl Resonator, setup: &Setup) -> f64 {
        let period_s = PI / (tried.half_angle * setup.internal_rate_hz());
        let length_s = (PERIODS * period_s).clamp(LENGTH_S[0], LENGTH_S[1]);
        self.ticks_left =
            ((length_s * setup.host_rate_hz) as usize + setup.latency()).div_ceil(TICK);
        self.gain = 1.0;
        self.resampling.start(*setup);
        resonator.wake(self.copy);
        let morph = tried.tone.morph;
        self.tried = Some(tried);
        // It must get past the next tick, and past what the heard voice's decimator will reach back to.
        self.play(1 + ticks_a_turn(setup) + setup.latency().div_ceil(2 * TICK), morph, resonator)
    }

    /// Call it on each tick. It gives the factor for the heard voice and the rest of its blow.
    pub fn tick(&mut self, morph: f64, resonator: &mut impl Resonator, setup: &Setup) -> f64 {
        self.play(ticks_a_turn(setup), morph, resonator)
    }

    fn play(&mut self, ticks: usize, morph: f64, resonator: &mut impl Resonator) -> f64 {
        let Some(Tried { voice, blow, peak: aim, half_angle, tone }) = &mut self.tried else {
            return 1.0;
        };
        resonator.share_ports(self.copy, *voice);
        let ticks = ticks.min(self.ticks_left);
        let mut peak = 0.0_f64;
        for _ in 0..ticks {
            let mut frames = [Pair::ZERO; TICK];
            resonator.tick(self.copy, *half_angle, &Tone { drive: 0.0, morph, ..*tone });
            self.resampling.run(&mut frames, |steps| {
                if !blow.is_over() {
                    steps.fill_with(|| Pair::splat(blow.advance()));
                }
                resonator.run(self.copy, 0, steps);
            });
            peak = values(&frames).iter().fold(peak, |peak, value| peak.max(value.abs()));
        }
        let (ceiling, heard) = (MAX_OVERSHOOT * *aim, self.gain * peak);
        let factor = if heard > ceiling { ceiling / heard } else { 1.0 };
        self.gain *= factor;
        self.ticks_left -= ticks;
        if self.ticks_left == 0 {
            self.stop();
        }
        factor
    }
}

fn ticks_a_turn(setup: &Setup) -> usize {
    SPEED.div_ceil(setup.factor)
}
