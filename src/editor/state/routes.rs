//! The rows of modulation as the editor makes and frees them.

use super::edits::Edits;
use crate::Error;
use crate::engine::{ModRoute, ModSource, Param, Settings};

/// Enough to be heard at once, as a part of the knob's travel. Music keeps the envelope well under 1.
fn first_amount(source: ModSource) -> f64 {
    if source == ModSource::Envelope { 0.5 } else { 0.25 }
}

pub fn row_between(settings: &Settings, source: ModSource, target: Param) -> Option<ModRoute> {
    ModRoute::ALL.into_iter().find(|&row| {
        let (from, to, _) = settings.modulation(row);
        (from, to) == (source, target)
    })
}

pub fn free_row(settings: &Settings) -> Option<ModRoute> {
    ModRoute::ALL.into_iter().find(|&row| settings.modulation(row).0 == ModSource::Off)
}

impl Edits {
    /// Those on offer. The instrument has no input for the envelope to follow.
    pub fn sources(&self) -> impl Iterator<Item = ModSource> + use<> {
        let missing = self.is_instrument().then_some(ModSource::Envelope);
        let all = ModSource::ALL.iter().copied();
        all.filter(move |&source| source != ModSource::Off && Some(source) != missing)
    }

    /// Gives them a row, unless they have one that acts.
    pub fn connect(&mut self, source: ModSource, target: Param) {
        let settings = self.knobs();
        let place = Param::MOD_TARGETS.iter().position(|&it| it == target);
        let existing = row_between(&settings, source, target);
        let refusal = match (place, existing.or(free_row(&settings))) {
            (None, _) => format!("{} cannot be modulated.", self.label(target)),
            (_, None) => "All four rows of modulation are in use. Remove one first.".into(),
            _ if existing.is_some_and(|row| settings.get(row.amount()) != 0.0) => return,
            (Some(place), Some(row)) => {
                // A knob at the top of its travel has nowhere to go but down.
                let is_high = target.position_of(settings.get(target)) > 0.875;
                let amount = first_amount(source);
                return self.set(&[
                    (row.target(), place as f64),
                    (row.source(), f64::from(source as u8)),
                    (row.amount(), if is_high { -amount } else { amount }),
                ]);
            }
        };
        self.refusal = Some(Error::new(refusal));
    }

    pub fn disconnect(&mut self, row: ModRoute) {
        self.reset(&[row.amount(), row.source(), row.target()]);
    }
}
