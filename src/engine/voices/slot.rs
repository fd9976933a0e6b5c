//! One of a resonator's voices: its note, and what goes into it and comes out.

use super::own::Own;
use super::striking::StruckRing;
use crate::dsp::controls::{Setup, TICK};
use crate::dsp::hammer::Blow;
use crate::dsp::notes::{Note, Notes};
use crate::dsp::pair::{Pair, ease, flat, is_zero, values};
use crate::dsp::smoother::{Ramp, Smoother};
use crate::dsp::touch::Touch;

/// A voice that gives way fades out over this time, and a new one eases into the input.
const FADE_S: f64 = 0.005;

pub struct Slot {
    /// `None` while it is free.
    pub note: Option<Note>,
    /// The resonator has started this voice, and is ticking it.
    pub is_awake: bool,
    /// It held nothing at the last tick, and has heard nothing since.
    pub is_empty: bool,
    /// It has given way to another.
    pub leaving: Option<Ramp>,
    /// A lone voice that was started by a blow, at its note, while Cutoff is still on its way there.
    pub is_ahead: bool,
    /// 0 until it is first tuned.
    pub half_angle: f64,
    /// The same above 1 Hz, if it is one of several.
    pub octaves: f64,
    /// What the damper has left of the ring. No input comes meanwhile, so a gain is as good as damping.
    pub gain: f64,
    pub is_damped: bool,
    pub own: Own,
    /// Counted in ticks.
    touch: [Smoother; 3],
    /// The velocity and the Hammer of a blow that has yet to be worked out.
    pub throw: Option<(f64, f64)>,
    pub blow: Blow,
    pub struck: StruckRing,
    /// How much of the input it gets.
    feed: Smoother,
    feed_target: f64,
    /// Opening at once lets a hit through whole. The jump that this makes is taken off, and eased back.
    jump: Pair,
    easing: Ramp,
    /// In semitones, counted in ticks.
    retuning: Smoother,
    glide: Ramp,
    glide_semitones: f64,
    fade_steps: usize,
}

impl Slot {
    pub fn free(setup: &Setup) -> Self {
        Self {
            note: None,
            is_awake: false,
            is_empty: true,
            leaving: None,
            is_ahead: false,
            half_angle: 0.0,
            octaves: f64::NAN,
            gain: 1.0,
            is_damped: false,
            own: Own::untouched(),
            touch: [Smoother::new(setup.host_rate_hz / TICK as f64); 3],
            throw: None,
            blow: Blow::OVER,
            struck: StruckRing::default(),
            feed: Smoother::new(setup.internal_rate_hz()),
            feed_target: 0.0,
            jump: Pair::ZERO,
            easing: Ramp::DONE,
            retuning: Smoother::new(setup.host_rate_hz / TICK as f64),
            glide: Ramp::DONE,
            glide_semitones: 0.0,
            fade_steps: (FADE_S * setup.internal_rate_hz()) as usize,
        }
    }

    pub fn is_playing(&self) -> bool {
        self.note.is_some() && self.leaving.is_none()
    }

    pub fn leave(&mut self) {
        self.leaving = Some(Ramp::new(self.fade_steps));
        self.note.take_if(|_| !self.is_awake);
    }

    /// How much of the input it is to get.
    pub fn feed(&self) -> f64 {
        self.feed_target
    }

    pub fn set_feed(&mut self, feed: f64) {
        self.feed.set(feed, self.is_empty && is_zero(self.jump));
        self.feed_target = feed;
    }

    /// Lets the input in at once. `last_input` is the frame before.
    pub fn open(&mut self, feed: f64, last_input: Pair) {
        let left = self.jump * (1.0 - ease({ self.easing }.advance()));
        self.jump = left + last_input * (feed - { self.feed }.advance());
        (self.easing, self.feed_target) = (Ramp::new(self.fade_steps), feed);
        self.feed.set(feed, true);
    }

    /// Starts at this note's pitch, or glides there from another key.
    pub fn tune(&mut self, note: &Note, notes: &Notes, from: Option<&Note>, ticks_per_s: f64) {
        self.retuning.set(notes.retuning_semitones(note), !self.is_awake);
        if let Some(from) =
            from.filter(|it| it.key.is_some() && notes.glide_s > 0.0 && !self.is_awake)
        {
            (self.glide, self.glide_semitones) = (
                Ramp::new((notes.glide_s * ticks_per_s) as usize),
                from.semitones() - note.semitones(),
            );
        }
    }

    /// Above middle C. With `has_ticked`, it moves on first.
    pub fn semitones(&mut self, has_ticked: bool) -> f64 {
        let key = self.note.map_or(0.0, |note| note.semitones());
        if !self.retuning.moves() && self.glide.is_done() {
            return self.retuning.target() + key;
        }
        let (mut retuning, mut glide) = (self.retuning, self.glide);
        let moved = retuning.advance() + (1.0 - glide.advance()) * self.glide_semitones;
        if has_ticked {
            retuning.tick(1);
            (self.retuning, self.glide) = (retuning, glide);
        }
        moved + key
    }

    /// Moves on by a tick. A voice that does not sound is there at once.
    pub fn follow_touch(&mut self, touch: Touch) {
        for ((level, smoother), wanted) in self.own.touch.iter_mut().zip(&mut self.touch).zip(touch)
        {
            smoother.set(wanted, !self.is_awake);
            *level = smoother.advance();
            smoother.tick(1);
        }
    }

    pub fn tick(&mut self, steps: usize) {
        self.feed.tick(steps);
        self.set_feed(self.feed_target);
    }

    /// Whether the input would reach it.
    pub fn is_fed(&self) -> bool {
        !self.feed.rests_at(0.0)
    }

    /// Whether it will be pushed, even with no input.
    pub fn is_pushed(&self) -> bool {
        self.throw.is_some() || !self.blow.is_over() || !is_zero(self.jump)
    }

    /// Whether sound goes in and comes out as it is.
    pub fn is_plain(&self) -> bool {
        self.feed.rests_at(1.0)
            && !self.is_pushed()
            && !self.is_damped
            && self.gain == 1.0
            && self.leaving.is_none()
    }

    #[inline(always)]
    pub fn write_input(&mut self, input: &[Pair], frames: &mut [Pair]) {
        if self.feed.moves() {
            frames
                .iter_mut()
                .zip(input)
                .for_each(|(frame, &input)| *frame = input * self.feed.advance());
        } else {
            let feed = self.feed.target();
            for (value, input) in flat(frames).iter_mut().zip(values(input)) {
                *value = input * feed;
            }
        }
        if self.is_pushed() {
            for frame in frames {
                *frame += Pair::splat(self.blow.advance())
                    - self.jump * (1.0 - ease(self.easing.advance()));
            }
            self.jump = if self.easing.is_done() { Pair::ZERO } else { self.jump };
        }
    }

    #[inline(always)]
    pub fn add_output(&mut self, heard: &[Pair], sums: &mut [Pair]) {
        if !self.is_damped && self.leaving.is_none() {
            let gain = self.gain;
            for (sum, heard) in flat(sums).iter_mut().zip(values(heard)) {
                *sum += heard * gain;
            }
            return;
        }
        let kept = if self.is_damped { self.own.kept } else { 1.0 };
        for (sum, &heard) in sums.iter_mut().zip(heard) {
            self.gain *= kept;
            *sum += heard
                * (self.gain
                    * self.leaving.as_mut().map_or(1.0, |fade| 1.0 - ease(fade.advance())));
        }
    }
}
