//! The sound that a model starts with when a person chooses it.

use super::settings::{Param, Settings};
use super::shared_data::SharedData;
use crate::circuit::Netlist;
use crate::dsp::choices::Polarity;

/// These made up for the last model's loudness, and are wrong for the next.
const LEVELS: [Param; 4] = [Param::Output, Param::WetLevel, Param::WetPolarity, Param::AutoLevel];
/// These mean another thing, or call for other values, in each kind of model.
const TONE: [Param; 8] = [
    Param::Cutoff,
    Param::Resonance,
    Param::Response,
    Param::Loss,
    Param::Drive,
    Param::Shape,
    Param::Tilt,
    Param::FullScale,
];

/// The models among which a sound keeps its tone, so that they can be compared.
#[derive(PartialEq, Eq)]
enum Kind {
    Filter,
    Resonator,
    Mouth,
    Circuit,
    PassiveCircuit,
}

fn kind(settings: &Settings, data: &SharedData) -> Kind {
    if settings.is_resonator(data) {
        Kind::Resonator
    } else if settings.plays_netlist() {
        Kind::Circuit
    } else if settings.plays_network() {
        Kind::PassiveCircuit
    } else if settings.model.description().reads(Param::Vowel) {
        Kind::Mouth
    } else {
        Kind::Filter
    }
}

impl Settings {
    /// These as the editor's menu leaves them when it chooses the model at this place in the choices
    /// of [`Param::Model`]: about as loud as the input, and worth hearing. Mix and modulation stay.
    #[doc(hidden)]
    #[must_use]
    pub fn starting(&self, model: usize, data: &SharedData) -> Self {
        let mut started = *self;
        started.set(Param::Model, model as f64);
        if started.model == self.model {
            return started;
        }
        let is_new_kind = kind(&started, data) != kind(self, data);
        let mut start = Settings::default();
        let values = started.model.description().start;
        values.iter().for_each(|&(param, value)| start.set(param, value));
        // A filter keeps its tone, so whatever made up for that is still needed in some measure.
        start.auto_level |=
            !is_new_kind && (self.auto_level || self.output_db != 0.0 || self.wet_db != 0.0);
        if started.plays_network() {
            start.set(Param::Cutoff, data.network().reference_hz);
        } else if started.plays_netlist() && *data.netlist() != Netlist::default() {
            // A circuit that was opened earlier may have any gain.
            start.auto_level = true;
            start.wet_polarity = self.polarity_of(&data.netlist());
        }
        let acting = TONE.map(|param| started.why_idle(param).is_none().then_some(param));
        let tone = acting.into_iter().flatten().chain(values.iter().map(|value| value.0));
        for param in LEVELS.into_iter().chain(tone.filter(|_| is_new_kind)) {
            started.copy(param, &start);
        }
        started
    }

    /// The Wet Polarity with which this circuit, with these knobs, adds to the dry sound.
    pub(crate) fn polarity_of(&self, netlist: &Netlist) -> Polarity {
        let inverts = netlist.rest(&self.knob_positions()).is_ok_and(|rest| rest.inverts());
        if inverts { Polarity::Inverted } else { Polarity::Normal }
    }
}
