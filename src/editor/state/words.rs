//! Which controls a sound has, and what they are called.

use std::sync::atomic::Ordering::Relaxed;

use super::edits::Edits;
use crate::circuit::Knob;
use crate::dsp::choices::Trigger;
use crate::engine::{Family, Param};

/// Loss g damps the upper modes first, which is what tells one material from another by ear.
pub fn material(loss_g: f64) -> &'static str {
    let least = [(0.9995, "glass"), (0.995, "metal"), (0.97, "wood"), (0.8, "skin")];
    least.into_iter().find(|row| loss_g >= row.0).map_or("felt", |row| row.1)
}

/// The vowel that Mouth says, or the two that it lies between.
pub fn vowel(vowel: f64) -> String {
    const VOWELS: [(&str, &str); 5] =
        [("U", "boot"), ("O", "bought"), ("A", "father"), ("E", "bet"), ("I", "beet")];
    let place = vowel.clamp(0.0, 1.0) * (VOWELS.len() - 1) as f64;
    let [before, (nearest, word), after] =
        [place.floor(), place.round(), place.ceil()].map(|place| VOWELS[place as usize]);
    match (place - place.round()).abs() < 0.25 {
        true => format!("{nearest} as in {word}"),
        false => format!("{} to {}", before.0, after.0),
    }
}

/// A netlist's names cannot hold spaces.
pub fn pot_name(knob: &Knob) -> String {
    knob.name().replace('_', " ")
}

/// Which of the circuit's knobs it turns, if it is one of Knob 1 to Knob 8.
fn pot_of(param: Param) -> Option<usize> {
    Param::KNOBS.iter().position(|&knob| knob == param)
}

impl Edits {
    pub fn is_resonator(&self) -> bool {
        self.knobs().is_resonator(&self.shared.data)
    }

    /// Whether turning it would change anything, with these files and on this track.
    pub fn acts(&self, param: Param) -> bool {
        use Param::{AdsrTrigger, AutoLevel, Input, LfoStereo, Stereo, Width};
        let is_mono = self.shared.monitor.is_mono.load(Relaxed);
        let is_ruled_out = param.row().only_for == Some(Family::Resonators) && !self.is_resonator()
            || [Width, Stereo, LfoStereo, Input].contains(&param) && is_mono
            || [AutoLevel, Input].contains(&param) && self.is_instrument()
            || param == AdsrTrigger
                && self.is_instrument()
                && self.knobs().adsr_trigger == Trigger::Notes
            || pot_of(param).is_some_and(|pot| pot >= self.netlist().knobs().len());
        self.knobs().why_idle(param).is_none() && !is_ruled_out
    }

    /// What the editor calls it. The host keeps [`Param::name`].
    pub fn label(&self, param: Param) -> String {
        match (param, pot_of(param).filter(|_| self.acts(param))) {
            (_, Some(pot)) => pot_name(&self.netlist().knobs()[pot]),
            (Param::Cutoff, _) if self.is_resonator() => "Tune".into(),
            (Param::Resonance, _) if self.is_resonator() => "Decay".into(),
            (Param::Loss, _) if self.is_resonator() => "Material".into(),
            _ => param.name().into(),
        }
    }
}
