//! A network played as the sum of its modes. Start reading at [`ring`], and then [`still`].
//!
//! A [`ModeSet`] and its [`ModeShapes`](shapes::ModeShapes) are made off the audio thread and never change.
//! A [`ModeTable`](table::ModeTable) lays two sets out for vector instructions. Any number of [`Voice`]s can read one
//! table, and a voice holds all that changes as it plays.
//!
//! It works in doubles. Singles would put a 30 s decay 2 % off, and could not carry the large
//! cancelling weights of a critically damped circuit.

pub mod corrector;
mod hit;
mod lanes;
pub mod level;
mod leveller;
pub mod mode;
pub mod mode_set;
pub mod overlap;
mod passes;
pub mod pole_map;
mod retune;
mod ring;
pub mod shapes;
mod still;
mod table;
mod tables;
#[cfg(test)]
mod tests;
mod voice;

use std::sync::Arc;

use num_complex::Complex64;

use super::controls::{Controls, Setup, Tone};
use super::hammer::Target;
use super::pair::Pair;
use super::resonator::{Ports, Resonator};
use super::vectors::InstructionSet;
use hit::Hit;
use mode_set::ModeSet;
use shapes::ModeShapes;
use tables::Tables;
use voice::Voice;

/// A table of modes, and the voices that play it.
pub struct Bank {
    tables: Tables,
    pub voices: Vec<Voice>,
    /// One for each voice that goes from note to note.
    hits: Vec<Hit>,
    setup: Setup,
}

impl Bank {
    /// With `changes_notes`, a voice is retuned for each note, and does not give way to another.
    pub fn new(
        max_modes: usize,
        voices: usize,
        changes_notes: bool,
        instructions: InstructionSet,
    ) -> Self {
        let voices = vec![Voice::new(max_modes, instructions); voices];
        let hits = voices.iter().filter(|_| changes_notes).cloned().map(Hit::new).collect();
        Self { tables: Tables::new(max_modes), voices, hits, setup: Setup::IDLE }
    }

    /// Lets each voice of a body have ports of its own.
    pub fn make_room_for_ports(&mut self) {
        self.tables.make_room(self.voices.len());
    }

    /// See [`Tables::load`].
    pub fn load(&mut self, set: &ModeSet) -> Option<Arc<ModeShapes>> {
        self.tables.load(set)
    }

    /// Each mode that a voice runs, in the set's order: the pole, and the gain to each pickup.
    pub fn digital_modes(&self, voice: usize) -> impl Iterator<Item = (Complex64, [Complex64; 2])> {
        self.voices[voice].lanes().take(self.tables.shared.to.mode_count)
    }
}

impl Resonator for Bank {
    fn start(&mut self, setup: Setup) {
        self.setup = setup;
    }

    fn place(&mut self, ports: &Ports) {
        self.tables.shared.place(ports);
    }

    fn place_voice(&mut self, voice: usize, ports: Option<&Ports>) {
        self.tables.place(voice, ports);
    }

    fn wake(&mut self, voice: usize) {
        self.voices[voice].start(self.setup);
        self.hits.get_mut(voice).into_iter().for_each(|hit| hit.start(self.setup));
    }

    fn follow(&mut self, voice: usize, controls: &Controls) {
        self.hits
            .get_mut(voice)
            .into_iter()
            .for_each(|hit| hit.follow(&self.tables.shared, controls));
    }

    fn tick(&mut self, voice: usize, half_angle: f64, tone: &Tone) {
        if let Some(hit) = self.hits.get_mut(voice) {
            hit.tick(self.tables.of_mut(voice), &mut self.voices[voice], half_angle, tone);
        }
        self.voices[voice].tick(self.tables.of_mut(voice), half_angle, tone);
    }

    fn run(&mut self, voice: usize, offset: usize, frames: &mut [Pair]) {
        match self.hits.get_mut(voice) {
            Some(hit) => {
                hit.run(self.tables.of_mut(voice), &mut self.voices[voice], offset, frames)
            }
            None => {
                self.voices[voice].run(self.tables.of(voice), offset * self.setup.factor, frames)
            }
        }
    }

    fn scale(&mut self, voice: usize, gain: f64) {
        self.voices[voice].scale(gain);
        self.hits.get_mut(voice).into_iter().for_each(|hit| hit.scale(gain));
    }

    fn flush(&mut self, voice: usize, floor: f64) -> bool {
        self.voices[voice].flush(self.tables.of(voice), floor)
            && !self.hits.get(voice).is_some_and(Hit::is_sounding)
    }

    fn slowest_decay(&self, voice: usize) -> f64 {
        let heard = self.digital_modes(voice).filter(|(_, gains)| *gains != [Complex64::ZERO; 2]);
        heard.map(|(pole, _)| pole.norm_sqr()).fold(0.0, f64::max)
    }

    /// After a unit sample, `gain·(1 - z⁻¹)/(1 - pole·z⁻¹)` rings as `gain·(1 - 1/pole)·poleⁿ`.
    fn describe(&self, voice: usize, target: &mut Target) {
        let (motions, level) =
            (self.tables.of(voice).motions_at_strike(), self.voices[voice].input_gain());
        for (index, (pole, gains)) in self.digital_modes(voice).enumerate() {
            let motion = motions.as_ref().and_then(|all| all.get(index)).copied().unwrap_or(1.0);
            if pole.norm_sqr() > 0.01 {
                target.add(pole.ln(), motion, gains.map(|gain| gain * (1.0 - pole.inv()) * level));
            }
        }
    }
}
