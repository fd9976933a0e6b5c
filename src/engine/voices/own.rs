//! A voice's own controls: the shared ones, turned by its note's Velocity, Key and Pressure.

use super::Voices;
use crate::dsp::controls::{Controls, Setup, Tone};
use crate::dsp::resonator::{Ports, Resonator, pickups};
use crate::dsp::touch::{Touch, TouchRoutes, key_level};
use crate::engine::settings::Param;

/// At full Damper, 60 dB in 50 ms.
const FASTEST_DAMPING_PER_S: f64 = 138.155;
const PORTS: [Param; 4] = [Param::Strike, Param::Pickup, Param::Width, Param::Tilt];
/// In the order of [`TouchRoutes::waves`].
const AMOUNTS: [Param; 2] = [Param::EnvAmount, Param::LfoAmount];

/// The controls at the last tick, so that a voice that starts between two does not depend on the blocks.
#[derive(Default)]
pub struct Shared {
    pub unkeyed_octaves: f64,
    pub key_track: f64,
    tone: Tone,
    damper: f64,
    ports: [f64; PORTS.len()],
    amounts: [f64; AMOUNTS.len()],
    routes: TouchRoutes,
}

impl Shared {
    pub fn take(&mut self, controls: &Controls) {
        let value = |param| controls.track(param).at(0);
        (self.tone, self.unkeyed_octaves) = (controls.tone.at(0), controls.unkeyed_octaves);
        (self.key_track, self.damper) = (value(Param::KeyTrack), value(Param::Damper));
        self.ports = PORTS.map(value);
        if !(self.routes.is_empty() && controls.touch.is_empty()) {
            (self.amounts, self.routes) = (AMOUNTS.map(value), controls.touch);
        }
    }

    pub fn ports(&self) -> Ports {
        ports(self.ports)
    }
}

fn ports([strike, pickup, width, tilt_db_per_octave]: [f64; PORTS.len()]) -> Ports {
    Ports { strike, pickups: pickups(pickup, width), tilt_db_per_octave }
}

#[derive(Clone, Copy)]
pub struct Own {
    pub touch: Touch,
    pub tone: Tone,
    /// Above the Cutoff that the newest note's touch gives.
    pub octaves: f64,
    /// What the damper leaves of each step, and the Damper that that is for.
    pub kept: f64,
    damper: f64,
    /// `None` until the resonator has been told.
    has_ports: Option<bool>,
}

impl Own {
    pub fn untouched() -> Self {
        let (touch, tone) = Default::default();
        Self { touch, tone, octaves: 0.0, kept: 1.0, damper: 0.0, has_ports: None }
    }

    fn set_damper(&mut self, damper: f64, setup: &Setup) {
        if std::mem::replace(&mut self.damper, damper) != damper {
            self.kept = (-FASTEST_DAMPING_PER_S * damper.powi(3) / setup.internal_rate_hz()).exp();
        }
    }

    /// Gives its ports, unless they are the shared ones.
    fn turn(&mut self, shared: &Shared, setup: &Setup) -> Option<Ports> {
        let (routes, touch, Tone { resonance, leak, drive, morph }) =
            (&shared.routes, self.touch, shared.tone);
        let own = |param, shared| routes.own(param, shared, &touch, setup);
        let resonance = own(Param::Resonance, resonance);
        let (leak, drive) = (own(Param::Loss, leak), own(Param::Drive, drive));
        self.tone = Tone { resonance, leak, drive, morph };
        self.set_damper(own(Param::Damper, shared.damper), setup);
        self.octaves = routes.to(Param::Cutoff as usize).map_or(0.0, |route| route.turned(&touch));
        for ((param, amount), wave) in AMOUNTS.into_iter().zip(shared.amounts).zip(routes.waves) {
            self.octaves += (own(param, amount) - amount) * wave;
        }
        let has_ports = PORTS.iter().any(|&param| routes.to(param as usize).is_some());
        has_ports.then(|| ports(std::array::from_fn(|i| own(PORTS[i], shared.ports[i]))))
    }
}

impl<R: Resonator> Voices<R> {
    /// Call it on each tick, and when a voice that does not sound takes a note.
    pub(super) fn take_own(&mut self, place: usize, controls: &Controls) {
        let (slot, shared) = (&mut self.slots[place], &self.shared);
        let had_damper = slot.own.kept < 1.0;
        let ports = if shared.routes.is_empty() || self.count == 0 {
            (slot.own.tone, slot.own.octaves) = (shared.tone, 0.0);
            slot.own.set_damper(shared.damper, &self.setup);
            None
        } else {
            if let Some(note) = slot.note.filter(|_| slot.is_playing()) {
                let own = [note.velocity, key_level(slot.semitones(false) / 12.0), note.pressure];
                slot.follow_touch(if self.count == 1 { controls.touch.newest } else { own });
            }
            slot.own.turn(shared, &self.setup)
        };
        if had_damper != (slot.own.kept < 1.0) {
            self.followed = None;
        }
        if slot.own.has_ports.replace(ports.is_some()) != Some(false) || ports.is_some() {
            self.resonator.place_voice(place, ports.as_ref());
        }
    }
}
