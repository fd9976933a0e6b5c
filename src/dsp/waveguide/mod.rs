//! A string or a pipe as two delay lines. Start reading at [`law`].
//!
//! The first line holds the waves on their way to the spring, and the second those on their way back:
//!
//! ```text
//! going = input + loss(kept·coming, a trip ago)        coming = spring(going)
//! ```
//!
//! Each pickup reads them at its four ways. A bank would need a thousand modes for a low note.
//! [`tape`] says how the trip changes its length without gaining energy.

pub mod law;
mod line;
mod tape;
#[cfg(test)]
mod tests;
pub mod tuning;
mod voice;

use std::f64::consts::PI;

use super::controls::{CUTOFF_LIMIT, Setup, Tone};
use super::pair::{Pair, ease};
use super::resonator::{ContactMode, Ports, Resonator};
use law::{LOWEST_HZ, Law};
use voice::Voice;

/// The hardest hammer reaches no further than this mode.
const STRUCK_MODES: usize = 200;

pub struct Waveguide {
    voices: Vec<Voice>,
    /// Where a morph starts, and where it ends.
    shapes: [f64; 2],
    ports: Ports,
    /// For each voice that has its own.
    own_ports: Vec<Option<Ports>>,
    setup: Setup,
}

impl Waveguide {
    /// For steps at `rate_hz`. With two `channels`, each has lines of its own.
    pub fn new(shape: f64, voices: usize, channels: usize, rate_hz: f64) -> Self {
        let own_ports = vec![None; voices];
        let voices = (0..voices)
            .map(|_| Voice::new((rate_hz / LOWEST_HZ).ceil() as usize, channels))
            .collect();
        Self { voices, shapes: [shape; 2], ports: Ports::default(), own_ports, setup: Setup::IDLE }
    }

    /// Makes this Shape the end of the next morph.
    pub fn load(&mut self, shape: f64) {
        self.shapes = [self.shapes[1], shape];
    }
}

/// The first steps of what the left pickup hears of a steady push.
pub fn step_response(law: &Law, len: usize) -> Vec<f64> {
    let (mut voice, mut frames) =
        (Voice::new(law.round_trip as usize * 2 + 2, 1), vec![Pair::ONE; len]);
    voice.tick(Default::default(), || *law);
    voice.run(0, 1, &mut frames);
    frames.iter().map(|frame| frame.to_array()[0]).collect()
}

impl Resonator for Waveguide {
    fn start(&mut self, setup: Setup) {
        self.setup = setup;
    }

    fn set_ports(&mut self, ports: &Ports) {
        self.ports = *ports;
    }

    fn set_voice_ports(&mut self, voice: usize, ports: Option<&Ports>) {
        self.own_ports[voice] = ports.copied();
    }

    fn share_ports(&mut self, voice: usize, other: usize) {
        self.own_ports[voice] = self.own_ports[other];
    }

    fn wake(&mut self, voice: usize) {
        self.voices[voice].start();
    }

    fn tick(&mut self, voice: usize, half_angle: f64, tone: &Tone) {
        let ports = self.own_ports[voice].unwrap_or(self.ports);
        let ([from, to], voice) = (self.shapes, &mut self.voices[voice]);
        let half_angle = (half_angle * voice.stretch(tone.drive, half_angle, &self.setup))
            .min(CUTOFF_LIMIT * PI);
        // Near a free end the spring's pull goes as the root of what is left, so a morph lands twice as softly.
        let (shape, rate_hz) =
            (to + (1.0 - ease(ease(tone.morph))) * (from - to), self.setup.internal_rate_hz());
        let Tone { resonance, leak, .. } = *tone;
        let wanted = ([half_angle, resonance, leak, shape], ports);
        voice.tick(wanted, || Law::new(half_angle, resonance, leak, shape, &ports, rate_hz));
    }

    fn run(&mut self, voice: usize, offset: usize, frames: &mut [Pair]) {
        self.voices[voice].run(offset * self.setup.factor, self.setup.factor, frames);
    }

    fn scale(&mut self, voice: usize, gain: f64) {
        self.voices[voice].scale(gain);
    }

    fn flush(&mut self, voice: usize, floor: f64) -> bool {
        self.voices[voice].flush(floor)
    }

    fn slowest_decay(&self, voice: usize) -> f64 {
        self.voices[voice].law().map_or(0.0, |law| (-2.0 * law.decay).exp())
    }

    fn contact(&self, voice: usize) -> impl Iterator<Item = ContactMode> {
        let host_nyquist = PI / self.setup.factor as f64;
        self.voices[voice].law().into_iter().flat_map(move |law| {
            law.modes().take(STRUCK_MODES).take_while(move |mode| mode.exponent.im < host_nyquist)
        })
    }
}
