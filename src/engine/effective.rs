//! What settings come to under the model that they choose, and which controls then do nothing.

use super::settings::{Family, ModRoute, ModSource, Model, Panel, Param, Settings, gain};
use super::shared_data::SharedData;
use super::user_data::DataKind;
use crate::analog::Recording;
use crate::analog::network::{Layout, Network};
use crate::circuit::Netlist;
use crate::dsp::choices::{EnvSource, Method, Oversampling, Polarity, Response, Stereo, Trigger};
use crate::dsp::controls::{AdsrShape, Setup};
use crate::dsp::modulation::envelope::Envelope;
use crate::dsp::notes::Rules;
use crate::dsp::resonator::{Ports, pickups};

impl Settings {
    /// Whether the sound depends on the user's data of this kind.
    pub(crate) fn uses(&self, kind: DataKind) -> bool {
        match kind {
            DataKind::Steps => self.routes().iter().any(|route| route.0 == ModSource::Steps),
            _ => self.model.description().behaviour().stores == Some(kind),
        }
    }

    /// Whether the model plays the user's network.
    pub fn plays_network(&self) -> bool {
        self.uses(DataKind::Network)
    }

    /// Whether the model plays the user's netlist.
    pub fn plays_netlist(&self) -> bool {
        self.uses(DataKind::Netlist)
    }

    /// Whether the model plays the user's recording.
    pub fn plays_recording(&self) -> bool {
        self.uses(DataKind::Recording)
    }

    /// Chooses Recorded, and sets what it takes to play this recording as it was made.
    pub fn play_as_recorded(&mut self, recording: &Recording) {
        (self.model, self.method) = (Model::Recorded, Method::Prewarped);
        (self.cutoff_hz, self.resonance, self.loss_g) = (recording.root_hz(), 0.5, 1.0);
    }

    /// One channel has one pickup, and one resonator.
    pub(crate) fn for_channels(&self, is_mono: bool) -> Self {
        if !is_mono {
            return *self;
        }
        let mut mono = Self { width: 0.0, stereo: Stereo::Pickups, ..*self };
        for route in ModRoute::every().filter(|&route| self.modulation(route).1 == Param::Width) {
            mono.set(route.amount(), 0.0);
        }
        mono
    }

    pub(crate) fn ports(&self) -> Ports {
        Ports {
            strike: self.strike,
            pickups: pickups(self.pickup, self.width),
            tilt_db_per_octave: self.tilt_db_per_octave,
        }
    }

    pub(super) fn note_rules(&self) -> Rules {
        Rules {
            is_mpe: self.mpe,
            bend_range_semitones: self.bend_range_semitones,
            glide_s: self.glide_s,
            glide_mode: self.glide_mode,
        }
    }

    pub(crate) fn adsr_shape(&self) -> AdsrShape {
        AdsrShape {
            attack_s: self.adsr_attack_s,
            decay_s: self.adsr_decay_s,
            sustain: self.adsr_sustain,
            release_s: self.adsr_release_s,
        }
    }

    pub(super) fn tune_follower(&self, follower: &mut Envelope, rate_hz: f64) {
        follower.set_times(self.env_attack_s * rate_hz, self.env_release_s * rate_hz);
        let edge = |param: Param| {
            let edge_hz = self.get(param);
            (Some(edge_hz) != param.scale().off()).then_some(edge_hz / rate_hz)
        };
        follower.set_band(edge(Param::EnvLowCut), edge(Param::EnvHighCut));
    }

    /// Whether a source is set to listen to the sidechain.
    #[inline(always)]
    pub(crate) fn chooses_sidechain(&self) -> bool {
        self.env_source == EnvSource::Sidechain || self.adsr_trigger == Trigger::Sidechain
    }

    /// How many notes can sound at once.
    pub(crate) fn polyphony(&self) -> usize {
        if self.ignores(Param::Voices) { 1 } else { self.voices }
    }

    /// Whether notes can strike the model. Custom is one while its network is a mechanism.
    pub(crate) fn is_resonator(&self, data: &SharedData) -> bool {
        self.model.description().reads(Param::Hammer)
            && !(self.plays_network() && matches!(data.network().layout, Layout::Circuit(_)))
    }

    /// Why notes alone make no sound with these settings and this network, if they make none.
    #[doc(hidden)]
    pub fn why_unplayable(&self, network: &Network) -> Option<&'static str> {
        let is_circuit = self.plays_network() && matches!(network.layout, Layout::Circuit(_));
        is_circuit
            .then_some("its network is a circuit, and notes cannot strike that")
            .or(self.why_unstruck())
    }

    /// The same, for a network that is a mechanism.
    pub(crate) fn why_unstruck(&self) -> Option<&'static str> {
        if self.ignores(Param::Hammer) {
            Some("its model filters a track, and notes cannot strike it")
        } else if !self.opens(Param::Hammer) {
            Some("its Hammer is at zero")
        } else if !self.opens(Param::Mix) {
            Some("its Mix is at zero")
        } else {
            None
        }
    }

    /// These with the Oversampling and the Resampler of others, if there are any.
    #[inline(always)]
    pub(crate) fn with_latency_of(mut self, pinned: Option<&Self>) -> Self {
        if let Some(pinned) = pinned {
            Param::LATENCY.iter().for_each(|param| self.copy(param, pinned));
        }
        self
    }

    /// How many copies of a resonator each voice has.
    pub(crate) fn copies(&self) -> usize {
        if self.stereo == Stereo::Dual { 2 } else { 1 }
    }

    /// Where Knob 1 to Knob 8 stand, from 0 to 1.
    pub fn knob_positions(&self) -> [f64; Netlist::MAX_KNOBS] {
        Param::KNOBS.map(|knob| self.get(knob))
    }

    /// Chooses Circuit, and sets all that it takes to play this netlist as it is written: Cutoff,
    /// the Knobs, the plain bilinear map with no loss, and 4x if it has a nonlinear part.
    pub fn play_as_written(&mut self, netlist: &Netlist) {
        (self.model, self.method) = (Model::Circuit, Method::Bilinear);
        (self.cutoff_hz, self.loss_g) = (Netlist::REFERENCE_HZ, 1.0);
        if netlist.is_nonlinear() {
            self.oversampling = Oversampling::X4;
        }
        Param::KNOBS.into_iter().zip(netlist.positions()).for_each(|(knob, at)| self.set(knob, at));
    }

    /// A Response that the model lacks acts as Low-pass.
    pub(crate) fn effective_response(&self) -> Response {
        if self.model.description().responses.contains(&self.response) {
            self.response
        } else {
            Response::LowPass
        }
    }

    /// A Method that the model lacks acts as Prewarped.
    pub(crate) fn effective_method(&self) -> Method {
        if self.model.description().has_method(self.method) {
            self.method
        } else {
            Method::Prewarped
        }
    }

    /// The delay of the whole effect.
    pub fn latency_samples(&self) -> usize {
        self.resampler.latency(self.oversampling)
    }

    pub(crate) fn output_gain(&self) -> f64 {
        gain(self.output_db)
    }

    /// Wet Level, with the sign of Wet Polarity.
    pub(crate) fn wet_gain(&self) -> f64 {
        gain(self.wet_db) * if self.wet_polarity == Polarity::Inverted { -1.0 } else { 1.0 }
    }

    pub(crate) fn setup(&self, host_rate_hz: f64) -> Setup {
        Setup {
            response: self.effective_response(),
            method: self.effective_method(),
            host_rate_hz,
            factor: self.oversampling.factor(),
            resampler: self.resampler,
        }
    }

    /// Whether a sound that plays `earlier` must fade to play these.
    pub(super) fn is_switch_from(&self, earlier: &Self) -> bool {
        let matters = |param| match param {
            Param::Response => self.effective_response() != earlier.effective_response(),
            Param::Method => self.effective_method() != earlier.effective_method(),
            Param::Resampler => self.oversampling != Oversampling::X1,
            _ => !self.ignores(param),
        };
        Param::SWITCHES.iter().any(|&param| self.get(param) != earlier.get(param) && matters(param))
    }

    /// Whether only some models read it, and this one does not.
    pub(super) fn ignores(&self, param: Param) -> bool {
        param.row().only_for.is_some() && !self.model.description().reads(param)
    }
}

impl Settings {
    /// Why this control does nothing with these settings, if it does nothing.
    pub fn why_idle(&self, param: Param) -> Option<&'static str> {
        if let Some(route) = ModRoute::of(param) {
            return self.why_route_is_idle(route, param);
        }
        if self.ignores(param) {
            return param.row().only_for.map(Family::why_idle);
        }
        let model = self.model.description();
        let (is_idle, reason) = match param {
            Param::Response => (model.responses.len() == 1, "This model has one output."),
            Param::Drive => {
                (model.drive.is_none(), "Full Scale sets how hard a circuit is driven.")
            }
            Param::Resonance => {
                (model.resonance.is_none(), "This model's own parts decide whether it rings.")
            }
            Param::Loss => (
                self.effective_method() == Method::Backward,
                "Backward is the case g = 0, whatever Loss g says.",
            ),
            Param::Method => {
                (model.behaviour().methods.len() == 1, "This model has one digital form.")
            }
            Param::Resampler => (self.oversampling == Oversampling::X1, "Oversampling is at 1x."),
            Param::Glide | Param::BendRange => {
                (!self.follows(ModSource::Key), "Key Track is at zero.")
            }
            Param::GlideMode => {
                return self
                    .why_idle(Param::Glide)
                    .or((self.glide_s == 0.0).then_some("Glide is at zero."));
            }
            Param::EnvAttack
            | Param::EnvRelease
            | Param::EnvSource
            | Param::EnvLowCut
            | Param::EnvHighCut => (!self.follows(ModSource::Envelope), "Env Amount is at zero."),
            Param::AdsrThreshold if self.adsr_trigger == Trigger::Notes => {
                (true, "Notes start the ADSR, and hits do not.")
            }
            _ if param.row().panel.group == Panel::Adsr => {
                (!self.follows(ModSource::Adsr), "No route follows the ADSR.")
            }
            Param::StepsDivision | Param::StepsSmooth => {
                (!self.follows(ModSource::Steps), "No route follows Steps.")
            }
            Param::LfoStereo if model.has_one_cutoff() => {
                (true, "This model has one Cutoff for both channels.")
            }
            Param::LfoRate if self.lfo_sync => (true, "Sync is on, so Division sets the speed."),
            Param::LfoDivision if !self.lfo_sync => (true, "Sync is off, so Rate sets the speed."),
            Param::LfoStereo => (
                !self.opens(Param::LfoAmount)
                    && !self
                        .open_routes()
                        .any(|route| (route.0, route.1) == (ModSource::Lfo, Param::Cutoff)),
                "LFO Amount is at zero.",
            ),
            Param::LfoRate
            | Param::LfoSync
            | Param::LfoDivision
            | Param::LfoShape
            | Param::LfoRetrigger => (!self.follows(ModSource::Lfo), "LFO Amount is at zero."),
            _ => return None,
        };
        is_idle.then_some(reason)
    }

    fn why_route_is_idle(&self, route: ModRoute, param: Param) -> Option<&'static str> {
        let (source, target, _) = self.modulation(route);
        if param != route.source() && source == ModSource::Off {
            Some("This route has no source.")
        } else {
            self.why_idle(target).filter(|_| param == route.amount())
        }
    }
}
