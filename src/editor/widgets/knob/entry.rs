//! A knob's value as it is shown and typed. Resonance also takes what it comes to, such as a Q.

use crate::editor::state::edits::Edits;
use crate::editor::widgets::Pot;
use crate::engine::models::resonance::{Measure, ResonanceLaw};
use crate::engine::{DataKind, Param, Settings};
use crate::error::quoted;
use crate::formats::quantity;
use crate::{Error, Result};

pub struct Entry<'a> {
    param: Param,
    pot: Option<Pot<'a>>,
    law: Option<ResonanceLaw>,
    /// Its caption is a note.
    is_pitch: bool,
    present: f64,
}

impl<'a> Entry<'a> {
    pub fn new(param: Param, pot: Option<Pot<'a>>, settings: &Settings) -> Self {
        let law = settings.model.description().resonance.filter(|_| param == Param::Resonance);
        let is_pitch = param == Param::Cutoff
            && !(settings.uses(DataKind::Netlist)
                || settings.model.description().reads(Param::Vowel));
        Self { param, pot, law, is_pitch, present: settings.get(param) }
    }

    /// A decay time stands where the percentage would, and that becomes the caption.
    fn leading_law(&self) -> Option<ResonanceLaw> {
        self.law.filter(|law| law.measure == Measure::DecayS)
    }

    pub fn shown(&self) -> String {
        match (self.pot, self.leading_law()) {
            (Some(pot), _) => pot.text(self.present),
            (_, Some(law)) => law.text(self.present),
            _ => self.param.text(self.present),
        }
    }

    pub fn has_typable_caption(&self) -> bool {
        self.law.is_some() || self.is_pitch
    }

    pub fn help(&self) -> &'static str {
        match (self.param, self.law.map(|law| law.measure)) {
            (Param::Cutoff, _) => {
                "Click to type a frequency, or a note such as A4. Over the note, the wheel steps in semitones."
            }
            (_, Some(Measure::Quality)) => "Click to type a percentage, or a Q such as Q 5.",
            (_, Some(Measure::DecayS)) => "Click to type a time such as 2 s, or a percentage.",
            _ => "Click to type a value. A bare number is in the unit shown.",
        }
    }

    /// Sets the knob to what was typed over its value or its caption, or says why not.
    pub fn take(&self, text: &str, is_caption: bool, edits: &mut Edits) {
        match self.read(text, is_caption) {
            Ok(value) => edits.set(&[(self.param, value)]),
            Err(refusal) => edits.refusal = Some(refusal),
        }
    }

    fn read(&self, text: &str, is_caption: bool) -> Result<f64> {
        if let Some(pot) = self.pot {
            return pot.parse_over(text, self.present);
        }
        let own = self.param.parse_over(text, self.present);
        let Some(law) = self.law else {
            return own.map_or_else(|| self.param.parse(text), Ok);
        };
        let by_law = measured(&law, text, self.present).map(|value| law.resonance_for(value));
        let is_over_law = is_caption != self.leading_law().is_some();
        (if is_over_law { by_law.or(own) } else { own.or(by_law) }).ok_or_else(|| {
            let (typed, example) = (quoted(text.trim()), law.text(0.5));
            Error::new(format_args!("{typed} is not a percentage, or a value such as {example}"))
        })
    }
}

/// The number in text such as `Q 5`, `800 ms` or `damping × 2`.
fn measured(law: &ResonanceLaw, text: &str, present: f64) -> Option<f64> {
    let words: &[&str] = match law.measure {
        Measure::DecayS => return seconds(law, text, present),
        Measure::Quality => &["q", "="],
        Measure::QualityFactor => &["q", "×", "x"],
        Measure::Feedback => &["k", "="],
        Measure::RippleDb => &["ripple", "db"],
        Measure::DampingFactor => &["damping", "×", "x"],
    };
    let bare = words.iter().fold(text.to_lowercase(), |text, word| text.replace(word, ""));
    quantity::parse(&bare, "").ok()
}

/// A bare number is in the unit shown, unless the range has room for it only in the other.
fn seconds(law: &ResonanceLaw, text: &str, present: f64) -> Option<f64> {
    let [shortest_s, shown_s, longest_s] = [0.0, present, 1.0].map(law.value);
    let text = text.to_lowercase().replace("sec", "s");
    let value = quantity::parse(&text, "s").ok()?;
    let is_bare = !text.contains(['s', 'm']);
    let is_ms = if shown_s < 1.0 { value >= 1e3 * shortest_s } else { value > longest_s };
    Some(if is_bare && is_ms { value / 1e3 } else { value })
}
