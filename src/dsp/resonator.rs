//! What a resonator must be able to do, so that it can be played from a keyboard.

use std::any::Any;

use num_complex::Complex64;

use super::controls::{Controls, Setup, Tone};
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

/// One mode as an exciter meets it at the point of contact, which is Strike.
#[derive(Debug, Clone, Copy)]
pub struct ContactMode {
    /// Its pole is `e^exponent`, for one step.
    pub exponent: Complex64,
    /// Its shape `φ` at the point of contact. An impulse `J` there changes the point's speed by
    /// `J·φ²`, for a resonator of unit mass.
    pub shape: f64,
    /// The complex amplitude with which it rings at each pickup after a unit impulse.
    pub residues: [Complex64; 2],
}

/// Several voices of one design, by their indices. A resonator knows nothing of notes or exciters:
/// a force goes in at Strike, and the pickups' velocities come out.
///
/// A voice must be woken, and then ticked, before it is run.
pub trait Resonator: Any + Send {
    fn start(&mut self, setup: Setup);

    /// Sets the ports that the voices share. Call it before the voices' ticks.
    fn set_ports(&mut self, ports: &Ports);

    /// Gives a voice ports of its own, or with `None` the shared ones again. Call it after
    /// [`Self::set_ports`].
    fn set_voice_ports(&mut self, voice: usize, ports: Option<&Ports>);

    /// Gives a voice the ports that another has now.
    fn share_ports(&mut self, voice: usize, other: usize);

    /// Empties a voice. Its next tick applies at once.
    fn wake(&mut self, voice: usize);

    /// Shows a monophonic voice the note that Cutoff is gliding to, before each run and its tick.
    fn follow_glide(&mut self, _voice: usize, _controls: &Controls) {}

    /// Sets the pitch, as `ω₀T/2`, and the tone that a voice moves to over the next tick.
    fn tick(&mut self, voice: usize, half_angle: f64, tone: &Tone);

    /// Filters frames at the internal rate, in place. They start `offset` host samples after the tick.
    fn run(&mut self, voice: usize, offset: usize, frames: &mut [Pair]);

    /// Multiplies all that a voice holds.
    fn scale(&mut self, voice: usize, gain: f64);

    /// Zeroes whatever has decayed under `floor`, and says whether the voice is now empty.
    fn flush(&mut self, voice: usize, floor: f64) -> bool;

    /// The most of its power that any mode of a voice keeps over one step, as it is tuned now.
    fn slowest_decay(&self, voice: usize) -> f64;

    /// The point of contact: a voice's modes at Strike, as they are tuned now.
    fn contact(&self, voice: usize) -> impl Iterator<Item = ContactMode>;
}
