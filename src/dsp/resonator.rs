//! What a resonator must be able to do, so that it can be played from a keyboard.

use std::any::Any;

use super::controls::{Controls, Setup, Tone};
use super::hammer::Target;
use super::pair::Pair;

/// Where a resonator is pushed and heard. Each position is from 0 to 1.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Ports {
    pub strike: f64,
    pub pickups: [f64; 2],
    pub tilt_db_per_octave: f64,
}

/// The left and right pickups' positions.
pub fn pickups(pickup: f64, width: f64) -> [f64; 2] {
    [-0.5, 0.5].map(|side| (pickup + side * width).clamp(0.0, 1.0))
}

/// Several voices of one design, by their numbers. A voice is woken, and ticked, before all else.
pub trait Resonator: Any + Send {
    fn start(&mut self, setup: Setup);

    /// Comes before the voices' ticks.
    fn place(&mut self, ports: &Ports);

    /// Gives a voice ports of its own, or with `None` the shared ones again. It comes after `place`.
    fn place_voice(&mut self, voice: usize, ports: Option<&Ports>);

    /// Empties a voice. Its next tick applies at once.
    fn wake(&mut self, voice: usize);

    /// Comes before each run, and its tick, of a lone voice that Key Track takes from note to note.
    fn follow(&mut self, _voice: usize, _controls: &Controls) {}

    /// Sets what a voice slides to over the next tick.
    fn tick(&mut self, voice: usize, half_angle: f64, tone: &Tone);

    /// Filters the steps of host samples that start `offset` after the tick, in place.
    fn run(&mut self, voice: usize, offset: usize, frames: &mut [Pair]);

    /// Multiplies all that a voice holds.
    fn scale(&mut self, voice: usize, gain: f64);

    /// Zeroes whatever has decayed under `floor`, and says whether the voice is now empty.
    fn flush(&mut self, voice: usize, floor: f64) -> bool;

    /// The most of its power that any mode of a voice keeps over one step, as it is tuned now.
    fn slowest_decay(&self, voice: usize) -> f64;

    /// Adds a voice's modes, as they are tuned now.
    fn describe(&self, voice: usize, target: &mut Target);
}
