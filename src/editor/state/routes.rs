//! The rows of modulation as the editor uses them: made by a drop, and drawn round a knob.

use super::edits::Edits;
use crate::Error;
use crate::engine::{ModRow, ModSource, Param, Settings};

/// Enough to be heard at once, as a part of the knob's travel. Music keeps the envelope well under 1.
fn first_amount(source: ModSource) -> f64 {
    if source == ModSource::Envelope { 0.5 } else { 0.25 }
}

/// Every source but Off.
pub fn sources() -> impl Iterator<Item = ModSource> {
    ModSource::ALL.iter().copied().filter(|&source| source != ModSource::Off)
}

pub fn row_between(settings: &Settings, source: ModSource, target: Param) -> Option<ModRow> {
    ModRow::ALL.into_iter().find(|&row| {
        let (from, to, _) = settings.modulation(row);
        (from, to) == (source, target)
    })
}

pub fn free_row(settings: &Settings) -> Option<ModRow> {
    ModRow::ALL.into_iter().find(|&row| settings.modulation(row).0 == ModSource::Off)
}

/// The knob with which a source moves Cutoff, with no row.
pub fn own_amount(source: ModSource) -> Option<Param> {
    match source {
        ModSource::Envelope => Some(Param::EnvAmount),
        ModSource::Lfo => Some(Param::LfoAmount),
        ModSource::Key => Some(Param::KeyTrack),
        _ => None,
    }
}

/// Whether anything follows this source.
pub fn is_followed(settings: &Settings, source: ModSource) -> bool {
    let amount = own_amount(source);
    amount.is_some_and(|amount| settings.get(amount) != 0.0)
        || settings.open_rows().any(|row| row.0 == source || Some(row.1) == amount)
}

pub fn is_modulated(settings: &Settings, param: Param) -> bool {
    let mut amounts = sources().filter_map(own_amount).filter(|_| param == Param::Cutoff);
    settings.open_rows().any(|row| row.1 == param)
        || amounts.any(|amount| settings.get(amount) != 0.0 || is_modulated(settings, amount))
}

/// The lowest and highest knob position that modulation can bring, apart from Key Track's.
pub fn reach(settings: &Settings, param: Param) -> [f64; 2] {
    let mut ends = [param.position_of(settings.get(param)); 2];
    for (source, _, amount) in settings.open_rows().filter(|row| row.1 == param) {
        let [a, b] = source.range().map(|end| amount * end);
        ends = [ends[0] + a.min(b), ends[1] + a.max(b)];
    }
    if param == Param::Cutoff {
        let [env, lfo] = [Param::EnvAmount, Param::LfoAmount]
            .map(|amount| reach(settings, amount).map(|position| amount.value_at(position)));
        let travel_octaves = (param.value_at(1.0) / param.value_at(0.0)).log2();
        ends[0] += (env[0].min(0.0) - lfo[1]) / travel_octaves;
        ends[1] += (env[1].max(0.0) + lfo[1]) / travel_octaves;
    }
    ends.map(|position| position.clamp(0.0, 1.0))
}

impl Edits {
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

    pub fn disconnect(&mut self, row: ModRow) {
        self.reset(&[row.amount(), row.source(), row.target()]);
    }
}
