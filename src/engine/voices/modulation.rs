//! Per-voice modulation: the shared controls, modulated by one note's own sources.

use crate::dsp::controls::{AdsrShape, Controls, NoteRoutes, NoteSources, Setup, Tone};
use crate::dsp::modulation::adsr::Adsr;
use crate::dsp::notes::Note;
use crate::dsp::resonator::{Ports, pickups};
use crate::dsp::smoother::Smoother;
use crate::engine::settings::Param;

const PORTS: [Param; 4] = [Param::Strike, Param::Pickup, Param::Width, Param::Tilt];
/// The ADSR's place in [`NoteSources`]. The sources before it come in steps.
const ADSR: usize = 5;
/// In the order of [`NoteRoutes::envelope_and_lfo`].
const CUTOFF_AMOUNTS: [Param; 2] = [Param::EnvAmount, Param::LfoAmount];

/// The controls as they were at the last tick. A voice that starts between two ticks takes these,
/// so that the sound does not depend on where the host's blocks begin.
#[derive(Default)]
pub struct TickControls {
    pub unkeyed_octaves: f64,
    pub key_track: f64,
    pub routes: NoteRoutes,
    tone: Tone,
    damper: f64,
    ports: [f64; PORTS.len()],
    cutoff_amounts: [f64; CUTOFF_AMOUNTS.len()],
}

impl TickControls {
    pub fn sample(&mut self, controls: &Controls) {
        let value = |param| controls.signal(param).at(0);
        self.unkeyed_octaves = controls.unkeyed_octaves;
        self.key_track = value(Param::KeyTrack);
        self.tone = controls.tone.at(0);
        self.damper = value(Param::Damper);
        self.ports = PORTS.map(value);
        // Most sounds have no such route, and are spared the copy.
        if !(self.routes.is_empty() && controls.note_routes.is_empty()) {
            self.routes = controls.note_routes;
            self.cutoff_amounts = CUTOFF_AMOUNTS.map(value);
        }
    }

    pub fn ports(&self) -> Ports {
        ports(self.ports)
    }
}

fn ports([strike, pickup, width, tilt_db_per_octave]: [f64; PORTS.len()]) -> Ports {
    Ports { strike, pickups: pickups(pickup, width), tilt_db_per_octave }
}

/// One voice's sources, and the controls that they come to.
pub struct VoiceModulation {
    /// They move once a tick.
    smoothers: [Smoother; ADSR],
    adsr: Adsr,
    /// The serial of the note that last started that.
    triggered_by: u64,
    pub sources: NoteSources,
    pub tone: Tone,
    pub damper: f64,
    /// How far its pitch is above that of the shared Cutoff, apart from Key Track.
    pub cutoff_octaves: f64,
    /// The resonator has been told that this voice has no ports of its own. It starts false, so that
    /// the ports of the last note in this place are cleared.
    pub has_shared_ports: bool,
}

impl VoiceModulation {
    pub fn new(setup: &Setup) -> Self {
        Self {
            smoothers: [Smoother::new(setup.tick_rate_hz()); _],
            adsr: Adsr::new(setup.tick_rate_hz()),
            triggered_by: 0,
            sources: NoteSources::default(),
            tone: Tone::default(),
            damper: 0.0,
            cutoff_octaves: 0.0,
            has_shared_ports: false,
        }
    }

    /// Moves the sources one tick towards `targets`, or with `at_once` all the way.
    pub fn smooth_sources(&mut self, targets: NoteSources, at_once: bool) {
        for (index, smoother) in self.smoothers.iter_mut().enumerate() {
            smoother.set(targets[index], at_once);
            self.sources[index] = smoother.advance();
            smoother.tick(1);
        }
        self.sources[ADSR] = targets[ADSR];
    }

    /// The level of its own ADSR for this note, which moves on only if this `is_tick`.
    pub fn play_adsr(
        &mut self,
        note: &Note,
        is_tick: bool,
        shared: &TickControls,
        setup: &Setup,
    ) -> f64 {
        let routes = &shared.routes;
        if !routes.follows(ADSR) {
            return 0.0;
        }
        if note.key.is_some()
            && std::mem::replace(&mut self.triggered_by, note.serial) != note.serial
        {
            self.adsr.trigger();
        }
        if !is_tick {
            return self.adsr.level();
        }
        let for_note = |param, value| routes.for_note(param, value, &self.sources, setup);
        self.adsr.set_shape(AdsrShape {
            attack_s: for_note(Param::AdsrAttack, routes.adsr.attack_s),
            decay_s: for_note(Param::AdsrDecay, routes.adsr.decay_s),
            sustain: for_note(Param::AdsrSustain, routes.adsr.sustain),
            release_s: for_note(Param::AdsrRelease, routes.adsr.release_s),
        });
        if !note.is_held() {
            self.adsr.release();
        }
        self.adsr.advance()
    }

    /// Takes the shared controls as they are.
    pub fn copy(&mut self, shared: &TickControls) {
        self.tone = shared.tone;
        self.damper = shared.damper;
        self.cutoff_octaves = 0.0;
    }

    /// Modulates the shared controls by its sources. It gives its ports, if a route moves any.
    pub fn modulate(&mut self, shared: &TickControls, setup: &Setup) -> Option<Ports> {
        let routes = &shared.routes;
        let sources = self.sources;
        let for_note = |param, value| routes.for_note(param, value, &sources, setup);
        self.tone = Tone {
            resonance: for_note(Param::Resonance, shared.tone.resonance),
            leak: for_note(Param::Loss, shared.tone.leak),
            drive: for_note(Param::Drive, shared.tone.drive),
            ..shared.tone
        };
        self.damper = for_note(Param::Damper, shared.damper);
        let to_cutoff = routes.to(Param::Cutoff as usize);
        self.cutoff_octaves = to_cutoff.map_or(0.0, |route| route.modulated(&sources));
        // The shared Cutoff already holds the envelope and the LFO at the lead note's amounts.
        for (index, param) in CUTOFF_AMOUNTS.into_iter().enumerate() {
            let amount = shared.cutoff_amounts[index];
            self.cutoff_octaves +=
                (for_note(param, amount) - amount) * routes.envelope_and_lfo[index];
        }
        let moves_ports = PORTS.iter().any(|&param| routes.to(param as usize).is_some());
        moves_ports.then(|| ports(std::array::from_fn(|i| for_note(PORTS[i], shared.ports[i]))))
    }
}
