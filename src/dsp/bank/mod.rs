//! Modal synthesis: a linear system played as the sum of its modes, as in Adrien, "The missing link: modal
//! synthesis", 1991. There are three ideas, in this order:
//!
//! 1. [`modes`]: the analog modes, relative to Cutoff. They are made off the audio thread.
//! 2. [`discretise`]: where each mode lands in z. That is worked out on every tick.
//! 3. [`recursion`]: the loop that runs the modes on every step.
//!
//! A [`voice`] holds one sounding copy and calls the last two. [`level`] keeps the loudness steady,
//! and stands apart. [`table`] lays the modes out for vector instructions, and [`onset`] serves
//! monophonic playing.
//!
//! It plays two kinds of system. A *body* is a string, bar, membrane or plate, whose modes all have
//! one decay time. A *network* is the user's own, and each of its modes brings its own damping. It is
//! a *mechanism* of masses and springs, or a recorded hit, or else a passive *circuit*.
//!
//! A *step* is one sample at the internal rate. A *tick* comes every 32 of the host's samples.
//!
//! It works in doubles. Singles would put a 30 s decay 2 % off, and could not carry the large
//! cancelling weights of a critically damped circuit.

pub mod discretise;
pub mod level;
pub mod modes;
mod onset;
mod recursion;
mod table;
#[cfg(test)]
mod tests;
mod voice;

use std::sync::Arc;

use num_complex::Complex64;

use super::controls::{Controls, Setup, Tone};
use super::pair::Pair;
use super::resonator::{ContactMode, Ports, Resonator};
use super::vectors::InstructionSet;
use modes::{ModeSet, ModeShapes};
use onset::OnsetVoice;
use table::Tables;
use voice::Voice;

/// A table of modes, and the voices that play it.
pub struct Bank {
    tables: Tables,
    pub voices: Vec<Voice>,
    /// One for each voice of a monophonic bank, and otherwise none.
    onsets: Vec<OnsetVoice>,
    setup: Setup,
}

impl Bank {
    /// If it `is_mono`, a voice is retuned from note to note while it rings.
    pub fn new(
        max_modes: usize,
        voices: usize,
        is_mono: bool,
        instructions: InstructionSet,
    ) -> Self {
        let voices = vec![Voice::new(max_modes, instructions); voices];
        let onsets = voices.iter().filter(|_| is_mono).cloned().map(OnsetVoice::new).collect();
        Self { tables: Tables::new(max_modes), voices, onsets, setup: Setup::IDLE }
    }

    /// Lets the first so many voices of a body have ports of their own. This allocates.
    pub fn make_room_for_ports(&mut self, voices: usize) {
        self.tables.make_room(voices, self.voices.len());
    }

    /// Makes `set` the end of the next morph. It gives back the shapes that it no longer needs, which
    /// the audio thread must not free.
    pub fn load(&mut self, set: &ModeSet) -> Option<Arc<ModeShapes>> {
        self.tables.load(set)
    }

    /// Each mode that a voice runs, in the set's order: its pole, and for each pickup the gain of
    /// `gain·(1 - z⁻¹)/(1 - pole·z⁻¹)`.
    pub fn digital_modes(&self, voice: usize) -> impl Iterator<Item = (Complex64, [Complex64; 2])> {
        self.voices[voice].digital_modes().take(self.tables.shared.to.mode_count)
    }
}

impl Resonator for Bank {
    fn start(&mut self, setup: Setup) {
        self.setup = setup;
    }

    fn set_ports(&mut self, ports: &Ports) {
        self.tables.shared.set_ports(ports);
    }

    fn set_voice_ports(&mut self, voice: usize, ports: Option<&Ports>) {
        self.tables.set_voice_ports(voice, ports);
    }

    fn share_ports(&mut self, voice: usize, other: usize) {
        self.tables.share(voice, other);
    }

    fn wake(&mut self, voice: usize) {
        self.voices[voice].start(self.setup);
        if let Some(onset) = self.onsets.get_mut(voice) {
            onset.start(self.setup);
        }
    }

    fn follow_glide(&mut self, voice: usize, controls: &Controls) {
        if let Some(onset) = self.onsets.get_mut(voice) {
            onset.follow_glide(&self.tables.shared, controls);
        }
    }

    fn tick(&mut self, voice: usize, half_angle: f64, tone: &Tone) {
        let table = self.tables.of_mut(voice);
        if let Some(onset) = self.onsets.get_mut(voice) {
            onset.tick(table, &mut self.voices[voice], half_angle, tone);
        }
        self.voices[voice].tick(table, half_angle, tone);
    }

    fn run(&mut self, voice: usize, offset: usize, frames: &mut [Pair]) {
        let table = self.tables.of_mut(voice);
        match self.onsets.get_mut(voice) {
            Some(onset) => onset.run(table, &mut self.voices[voice], offset, frames),
            None => self.voices[voice].run(table, offset * self.setup.factor, frames),
        }
    }

    fn scale(&mut self, voice: usize, gain: f64) {
        self.voices[voice].scale(gain);
        if let Some(onset) = self.onsets.get_mut(voice) {
            onset.scale(gain);
        }
    }

    fn flush(&mut self, voice: usize, floor: f64) -> bool {
        self.voices[voice].flush(self.tables.of(voice), floor)
            && !self.onsets.get(voice).is_some_and(OnsetVoice::is_sounding)
    }

    fn slowest_decay(&self, voice: usize) -> f64 {
        let heard = self.digital_modes(voice).filter(|(_, gains)| *gains != [Complex64::ZERO; 2]);
        heard.map(|(pole, _)| pole.norm_sqr()).fold(0.0, f64::max)
    }

    fn contact(&self, voice: usize) -> impl Iterator<Item = ContactMode> {
        let shapes = self.tables.of(voice).shapes_at_strike();
        let level = self.voices[voice].input_gain();
        // A mode that loses 20 dB in one step does not ring, and its logarithm may not be finite.
        let ringing =
            self.digital_modes(voice).enumerate().filter(|(_, it)| it.0.norm_sqr() > 0.01);
        ringing.map(move |(index, (pole, gains))| ContactMode {
            exponent: Complex64::new(0.5 * pole.norm_sqr().ln(), pole.arg()),
            // Only a body knows its shapes. Any other mode is given their root mean square, 1.
            shape: shapes.as_ref().and_then(|all| all.get(index)).copied().unwrap_or(1.0),
            // After a unit impulse, `gain·(1 - z⁻¹)/(1 - pole·z⁻¹)` rings as `gain·(1 - 1/pole)·poleⁿ`.
            residues: gains.map(|gain| gain * (1.0 - pole.inv()) * level),
        })
    }
}
