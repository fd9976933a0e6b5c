//! One voice: its life, and the small parts that stand round its copy of the resonator.
//!
//! ```text
//! input ── feed ──┐
//!                 + ── resonator ── damper ── fade if stolen ── output
//!       exciter ──┘        │
//!                        pitch
//! ```

use super::exciter::Exciter;
use super::modulation::VoiceModulation;
use crate::dsp::controls::{Controls, Setup};
use crate::dsp::notes::{Note, Notes};
use crate::dsp::pair::{Pair, ease, flat, is_zero, values};
use crate::dsp::smoother::{Ramp, Smoother};
use crate::engine::modulation::half_angle;
use crate::notation::MIDDLE_C;

/// A stolen voice fades out over this time, and a new one eases into the input.
const FADE_S: f64 = 0.005;
/// The decay rate at full Damper, which is 60 dB in 50 ms.
const FASTEST_DAMPING_PER_S: f64 = 138.155;
/// Under this, a step's decay is lost in rounding.
const LEAST_DAMPER: f64 = 3e-5;

/// ```text
///          note on           note off
/// Free ─────────> Sounding ─────────> Released ── died away ──> Free
///                    │     <───────── (played again with no blow)
///                    └── another note takes its place ──> Stolen ── faded out ──> Free
/// ```
///
/// A released voice can be stolen too. A monophonic voice is freed only by being stolen, and with no
/// Damper it is never released.
#[derive(Debug, Clone, Copy)]
pub enum Life {
    Free,
    /// A key or a pedal holds its note, and it hears the input, if there is any.
    Sounding(Note),
    /// It rings on with no input, under the damper.
    Released(Note),
    /// It keeps its last tuning while this fade takes it out.
    Stolen(Ramp),
}

/// What the voice's copy of the resonator is doing. A held note with no input costs nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Activity {
    /// It is neither ticked nor run, and must be woken first.
    Asleep,
    /// It is ticked, but holds no sound. Only a monophonic voice stays so, to keep up with Cutoff.
    Silent,
    Ringing,
}

pub struct Voice {
    pub life: Life,
    pub activity: Activity,
    pub pitch: Pitch,
    pub feed: Feed,
    pub exciter: Exciter,
    pub damper: Damper,
    pub modulation: VoiceModulation,
}

impl Voice {
    pub fn free(setup: &Setup) -> Self {
        Self {
            life: Life::Free,
            activity: Activity::Asleep,
            pitch: Pitch::new(setup),
            feed: Feed::new(setup),
            exciter: Exciter::IDLE,
            damper: Damper::LIFTED,
            modulation: VoiceModulation::new(setup),
        }
    }

    /// The note that it plays, unless it is free or stolen.
    pub fn note(&self) -> Option<&Note> {
        match &self.life {
            Life::Sounding(note) | Life::Released(note) => Some(note),
            Life::Free | Life::Stolen(_) => None,
        }
    }

    pub fn is_free(&self) -> bool {
        matches!(self.life, Life::Free)
    }

    pub fn is_stolen(&self) -> bool {
        matches!(self.life, Life::Stolen(_))
    }

    pub fn is_asleep(&self) -> bool {
        self.activity == Activity::Asleep
    }

    /// Whether its resonator has to be run.
    pub fn is_running(&self) -> bool {
        !self.is_free() && !self.is_asleep()
    }

    /// A bound on the power of what the hammer has left ringing, in both channels together.
    pub fn struck_power(&self) -> f64 {
        self.exciter.ring_power * self.damper.gain * self.damper.gain
    }

    /// A voice that is asleep has nothing to fade out, and so is free at once.
    pub fn steal(&mut self, setup: &Setup) {
        self.life = if self.is_asleep() { Life::Free } else { Life::Stolen(fade(setup)) };
    }

    /// Moves the feed to this gain. With no ring to click, it is there at once.
    pub fn set_feed(&mut self, gain: f64) {
        let at_once = self.activity != Activity::Ringing && is_zero(self.feed.step);
        self.feed.gain.set(gain, at_once);
    }

    pub fn tick_feed(&mut self, steps: usize) {
        self.feed.gain.tick(steps);
        // If the voice has fallen silent, the gain need not finish its way.
        self.set_feed(self.feed.gain.target());
    }

    /// Whether a force acts on it even with no input.
    pub fn is_forced(&self) -> bool {
        self.exciter.is_active() || !is_zero(self.feed.step)
    }

    /// Whether sound goes into its resonator and comes out of it unchanged.
    pub fn is_transparent(&self) -> bool {
        self.feed.gain.rests_at(1.0)
            && !self.is_forced()
            && !self.damper.is_down()
            && self.damper.gain == 1.0
            && !self.is_stolen()
    }

    /// Writes the force on its resonator.
    #[inline(always)]
    pub fn write_force(&mut self, input: &[Pair], force: &mut [Pair]) {
        self.feed.write(input, force);
        if self.is_forced() {
            for frame in force {
                *frame += Pair::splat(self.exciter.advance()) - self.feed.advance_step();
            }
            if self.feed.easing.is_done() {
                self.feed.step = Pair::ZERO;
            }
        }
    }

    /// Adds what its resonator's pickups give to the output.
    #[inline(always)]
    pub fn add_output(&mut self, pickups: &[Pair], output: &mut [Pair]) {
        if !self.damper.is_down() && !self.is_stolen() {
            let gain = self.damper.gain;
            for (sum, pickup) in flat(output).iter_mut().zip(values(pickups)) {
                *sum += pickup * gain;
            }
            return;
        }
        let decay = self.damper.decay_per_step;
        for (sum, &pickup) in output.iter_mut().zip(pickups) {
            self.damper.gain *= decay;
            let fade = match &mut self.life {
                Life::Stolen(fade) => 1.0 - ease(fade.advance()),
                _ => 1.0,
            };
            *sum += pickup * (self.damper.gain * fade);
        }
    }
}

fn fade(setup: &Setup) -> Ramp {
    Ramp::new((FADE_S * setup.internal_rate_hz()) as usize)
}

/// A voice's pitch. It moves once a tick.
pub struct Pitch {
    /// The lowest mode as `ω₀T/2`. It is 0 until the voice is first tuned.
    pub half_angle: f64,
    /// The same in octaves above 1 Hz, to tell when it has moved. Only polyphony uses it.
    octaves: f64,
    /// A struck monophonic voice starts at its note, and does not wait for Cutoff to glide there.
    pub is_ahead_of_cutoff: bool,
    key_semitones: f64,
    /// The note's tuning and the pitch wheels, in semitones.
    bend: Smoother,
    glide: Ramp,
    /// How far from its key the glide started.
    glide_semitones: f64,
}

impl Pitch {
    fn new(setup: &Setup) -> Self {
        Self {
            half_angle: 0.0,
            octaves: f64::NAN,
            is_ahead_of_cutoff: false,
            key_semitones: 0.0,
            bend: Smoother::new(setup.tick_rate_hz()),
            glide: Ramp::DONE,
            glide_semitones: 0.0,
        }
    }

    /// Takes a note's key and bend. The bend is smoothed, unless it is to apply `at_once`.
    pub fn set(&mut self, note: &Note, notes: &Notes, at_once: bool) {
        self.key_semitones = note.semitones();
        self.bend.set(notes.bend_of(note), at_once);
    }

    pub fn glide_from(&mut self, key: u8, glide_s: f64, setup: &Setup) {
        self.glide = Ramp::new((glide_s * setup.tick_rate_hz()) as usize);
        self.glide_semitones = f64::from(key) - MIDDLE_C - self.key_semitones;
    }

    /// The note's distance above middle C in the coming tick, with its bend and its glide.
    pub fn semitones(&self) -> f64 {
        if !self.bend.moves() && self.glide.is_done() {
            return self.bend.target() + self.key_semitones;
        }
        self.bend.peek() + (1.0 - self.glide.peek()) * self.glide_semitones + self.key_semitones
    }

    /// Moves the bend and the glide on by one tick.
    pub fn advance(&mut self) {
        if self.bend.moves() || !self.glide.is_done() {
            self.bend.advance();
            self.bend.tick(1);
            self.glide.advance();
        }
    }

    /// Tunes a polyphonic voice to so many octaves above 1 Hz.
    pub fn tune_to(&mut self, octaves: f64, setup: &Setup) {
        if self.octaves != octaves {
            self.octaves = octaves;
            self.half_angle = half_angle(octaves.exp2(), setup);
        }
    }

    /// Tunes a monophonic voice to Cutoff, which already follows the keys, and `octaves` above it.
    pub fn tune_to_cutoff(&mut self, controls: &Controls, octaves: f64, setup: &Setup) {
        let target = controls.glide_target.filter(|_| self.is_ahead_of_cutoff);
        self.is_ahead_of_cutoff = target.is_some();
        // Both channels share one resonator, so the left channel's Cutoff serves.
        self.half_angle = target.map_or(controls.half_angle.to_array()[0], |it| it.half_angle);
        if octaves != 0.0 {
            let cutoff_hz = self.half_angle * setup.internal_rate_hz() / std::f64::consts::PI;
            self.half_angle = half_angle(cutoff_hz * octaves.exp2(), setup);
        }
    }
}

/// How much of the plugin's input reaches a voice.
pub struct Feed {
    gain: Smoother,
    /// The step that opening at once made in the voice's input. It would ring as a click, so it is
    /// subtracted at first, and less and less of it as `easing` runs.
    step: Pair,
    easing: Ramp,
}

impl Feed {
    fn new(setup: &Setup) -> Self {
        Self { gain: Smoother::new(setup.internal_rate_hz()), step: Pair::ZERO, easing: Ramp::DONE }
    }

    /// The gain that it is heading for.
    pub fn target(&self) -> f64 {
        self.gain.target()
    }

    pub fn is_open(&self) -> bool {
        !self.gain.rests_at(0.0)
    }

    /// Jumps to `gain`, so that a hit that comes with the note keeps its attack. `last_input` is the
    /// frame before the note.
    pub fn open(&mut self, gain: f64, last_input: Pair, setup: &Setup) {
        let earlier_step = self.step * (1.0 - ease(self.easing.peek()));
        self.step = earlier_step + last_input * (gain - self.gain.peek());
        self.easing = fade(setup);
        self.gain.set(gain, true);
    }

    #[inline(always)]
    fn write(&mut self, input: &[Pair], force: &mut [Pair]) {
        if self.gain.moves() {
            for (frame, &input) in force.iter_mut().zip(input) {
                *frame = input * self.gain.advance();
            }
        } else {
            let gain = self.gain.target();
            for (value, input) in flat(force).iter_mut().zip(values(input)) {
                *value = input * gain;
            }
        }
    }

    /// What is still to be subtracted of the step, in the next frame.
    #[inline(always)]
    fn advance_step(&mut self) -> Pair {
        self.step * (1.0 - ease(self.easing.advance()))
    }
}

/// The damper is a falling gain on the voice's output. While nothing drives the resonator, that
/// equals adding the same damping to every mode, and needs no retuning.
pub struct Damper {
    /// What it has left of the ring so far.
    pub gain: f64,
    /// The parameter Damper, from 0 to 1.
    amount: f64,
    /// How firmly it lies on the resonator, from 0 while a key or a pedal lifts it to 1.
    contact: f64,
    decay_per_step: f64,
}

impl Damper {
    const LIFTED: Self = Self { gain: 1.0, amount: 0.0, contact: 0.0, decay_per_step: 1.0 };

    pub fn set_amount(&mut self, amount: f64, setup: &Setup) {
        self.set(amount, self.contact, setup);
    }

    pub fn set_contact(&mut self, contact: f64, setup: &Setup) {
        self.set(self.amount, contact, setup);
    }

    fn set(&mut self, amount: f64, contact: f64, setup: &Setup) {
        if (self.amount, self.contact) != (amount, contact) {
            self.amount = amount;
            self.contact = contact;
            // The cube spreads long and short releases evenly over the knob.
            let rate_per_s = FASTEST_DAMPING_PER_S * amount.powi(3) * contact;
            self.decay_per_step = (-rate_per_s / setup.internal_rate_hz()).exp();
        }
    }

    /// Whether it would take anything from the ring if it were down.
    pub fn acts(&self) -> bool {
        self.amount > LEAST_DAMPER
    }

    fn is_down(&self) -> bool {
        self.decay_per_step < 1.0
    }
}
