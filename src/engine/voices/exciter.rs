//! A voice's exciter: how hard a note strikes it, and the force that follows.
//!
//! A note's velocity and the parameter Hammer are a [`Trigger`]. That sets the mallet's [`Stroke`], from
//! which the mallet works out the force, a [`Blow`]. The voice's [`Exciter`] then plays that.

use crate::dsp::controls::{Controls, NoteSources, Setup};
use crate::dsp::exciters::mallet::{Blow, Stroke};
use crate::engine::settings::Param;

/// The peak that a note aims at, at full Hammer and velocity: -6 dBFS.
const LOUDEST_PEAK: f64 = 0.5;
/// The contact time grows without limit as the speed falls, so softer notes are thrown at this one.
const SLOWEST_SPEED: f64 = 0.08;
/// How far the pitch may rise during a contact before the blow follows it.
const HIGHEST_RISE: f64 = 2.0;
/// Finding the slowest mode takes a pass over them all, so the ring's bound falls only this often.
const DECAY_TICKS: usize = 32;

/// What a note asks of the exciter. Both are from 0 to 1.
#[derive(Debug, Clone, Copy)]
pub struct Trigger {
    pub velocity: f64,
    /// The parameter Hammer, with the note's own modulation.
    pub hammer: f64,
}

impl Trigger {
    /// The peak that it aims at, before Auto Level.
    fn peak(self, controls: &Controls) -> f64 {
        // Auto Level follows the input, and must not change how loud a note is.
        let make_up = (-controls.auto_level_octaves).exp2();
        // The velocity curve is a choice of feel: half the velocity is 9 dB down.
        LOUDEST_PEAK * self.hammer * self.velocity.powf(1.5) * make_up
    }

    /// What [`Exciter::ring_power`] will start at.
    pub fn power(self, controls: &Controls) -> f64 {
        power_of(self.peak(controls))
    }

    /// `sources` are the voice's, which may modulate Hardness.
    pub fn stroke(self, sources: &NoteSources, controls: &Controls, setup: &Setup) -> Stroke {
        let hardness = controls.signal(Param::Hardness).at(0);
        Stroke {
            hardness: controls.note_routes.for_note(Param::Hardness, hardness, sources, setup),
            speed: self.velocity.max(SLOWEST_SPEED),
            peak: self.peak(controls),
        }
    }
}

/// Of two channels that both stay at this peak.
fn power_of(peak: f64) -> f64 {
    2.0 * peak * peak
}

pub struct Exciter {
    /// A trigger waits here until the voice has been woken and tuned, since the blow depends on
    /// the modes that it meets.
    pub pending: Option<Trigger>,
    blow: Blow,
    /// The highest pitch, as `ω₀T/2`, that the blow suits as it is now played.
    highest_half_angle: f64,
    /// For Auto Level, a bound on the power that the blow has left in both channels: that of its
    /// peak, dying as the slowest mode does.
    pub ring_power: f64,
    ticks_since_blow: usize,
}

impl Exciter {
    pub const IDLE: Self = Self {
        pending: None,
        blow: Blow::OVER,
        highest_half_angle: 0.0,
        ring_power: 0.0,
        ticks_since_blow: 0,
    };

    pub fn start(&mut self, blow: Blow, peak: f64, half_angle: f64) {
        let highest_half_angle = HIGHEST_RISE * half_angle;
        *self = Self { blow, highest_half_angle, ring_power: power_of(peak), ..Self::IDLE };
    }

    /// A network's response to a force grows with its pitch, so a blow that was meant for a low one
    /// could be far too loud once that has leapt. Past an octave, the blow speeds up with the pitch.
    pub fn follow_pitch(&mut self, half_angle: f64) {
        if half_angle > self.highest_half_angle && !self.blow.is_over() {
            self.blow.hurry(half_angle / self.highest_half_angle);
            self.highest_half_angle = half_angle;
        }
    }

    /// Multiplies what is left of the blow.
    pub fn scale(&mut self, gain: f64) {
        self.blow.scale(gain);
    }

    pub fn is_active(&self) -> bool {
        self.pending.is_some() || !self.blow.is_over()
    }

    /// The force on the resonator in the next step.
    #[inline(always)]
    pub fn advance(&mut self) -> f64 {
        self.blow.advance()
    }

    /// Counts off a tick of so many `steps`. `slowest_decay` gives the power that one step leaves.
    pub fn tick(&mut self, steps: usize, slowest_decay: impl FnOnce() -> f64) {
        self.ticks_since_blow += 1;
        if self.ring_power > 0.0 && self.ticks_since_blow.is_multiple_of(DECAY_TICKS) {
            let power = self.ring_power * slowest_decay().powi((DECAY_TICKS * steps) as i32);
            self.ring_power = if power > 1e-30 { power } else { 0.0 };
        }
    }
}
