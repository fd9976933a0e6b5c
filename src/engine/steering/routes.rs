//! Which modulator moves which parameter.

use crate::dsp::controls::{Controls, TICK};
use crate::dsp::smoother::Smoother;
use crate::engine::settings::{ModRow, ModSource, Param, Settings};

/// `log₂(20 kHz / 20 Hz)`.
pub const CUTOFF_TRAVEL_OCTAVES: f64 = 3.0 * std::f64::consts::LOG2_10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Modulator {
    /// Octaves above middle C.
    Keys,
    /// The others are a row's sources.
    Envelope,
    Lfo,
    Velocity,
    Key,
    Pressure,
    ModWheel,
}

impl Modulator {
    pub const COUNT: usize = Self::ModWheel as usize + 1;
    /// In the order of a [`Touch`](crate::dsp::touch::Touch).
    pub const TOUCH: [Self; 3] = [Self::Velocity, Self::Key, Self::Pressure];

    fn of(source: ModSource) -> Option<Self> {
        Some(match source {
            ModSource::Off => return None,
            ModSource::Envelope => Self::Envelope,
            ModSource::Lfo => Self::Lfo,
            ModSource::Velocity => Self::Velocity,
            ModSource::Key => Self::Key,
            ModSource::ModWheel => Self::ModWheel,
            ModSource::Pressure => Self::Pressure,
        })
    }
}

/// Adds the modulator, times the track of the amount, to the target: to Cutoff in octaves, and to any
/// other parameter in parts of its knob's travel.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Route {
    pub modulator: Modulator,
    pub amount: Param,
    pub target: Param,
}

/// Those that have knobs of their own.
const WIRED: [Route; 3] = [
    wired(Modulator::Keys, ModSource::Key),
    wired(Modulator::Envelope, ModSource::Envelope),
    wired(Modulator::Lfo, ModSource::Lfo),
];

/// It runs as the program is compiled, so a source with no knob fails the build.
const fn wired(modulator: Modulator, source: ModSource) -> Route {
    Route { modulator, amount: source.own_amount().unwrap(), target: Param::Cutoff }
}

/// Some routes, in a list that needs no heap.
#[derive(Debug, Clone, Copy)]
pub struct Routes {
    list: [Route; WIRED.len() + ModRow::ALL.len()],
    count: usize,
}

impl Routes {
    pub const NONE: Self = Self { list: [WIRED[0]; _], count: 0 };

    fn of(routes: impl Iterator<Item = Route>) -> Self {
        let mut all = Self::NONE;
        for (place, route) in all.list.iter_mut().zip(routes) {
            (*place, all.count) = (route, all.count + 1);
        }
        all
    }

    #[inline(always)]
    pub fn all(&self) -> &[Route] {
        &self.list[..self.count]
    }

    /// Those that act on Cutoff, once these rows have turned the other tracks.
    #[inline(always)]
    pub fn on_cutoff(&self, controls: &Controls) -> Self {
        let is_open = |route: &Route| {
            !controls.track(route.amount).rests_at(0.0)
                || controls.touch.to(route.amount as usize).is_some()
        };
        let rows = self.all().iter().copied().filter(|route| route.target == Param::Cutoff);
        Self::of(WIRED.into_iter().filter(is_open).chain(rows))
    }
}

/// A row as it plays. For a new source or target it closes first, and then opens again.
#[derive(Debug, Clone, Copy)]
struct Row {
    ends: (ModSource, Param),
    amount: Smoother,
    wanted: (ModSource, Param, f64),
}

impl Row {
    fn follow(&mut self, at_once: bool) {
        let (source, target, amount) = self.wanted;
        if at_once || self.amount.rests_at(0.0) {
            self.ends = (source, target);
        }
        let is_open = self.ends == (source, target) && source != ModSource::Off;
        let unit = if target == Param::Cutoff { CUTOFF_TRAVEL_OCTAVES } else { 1.0 };
        self.amount.set(if is_open { amount * unit } else { 0.0 }, at_once);
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Rows([Row; ModRow::ALL.len()]);

impl Rows {
    pub fn new(rate_hz: f64) -> Self {
        let (ends, amount) = ((ModSource::Off, Param::Cutoff), Smoother::new(rate_hz));
        Self([Row { ends, amount, wanted: (ends.0, ends.1, 0.0) }; _])
    }

    pub fn set(&mut self, settings: &Settings, at_once: bool) {
        for (row, params) in self.0.iter_mut().zip(ModRow::ALL) {
            row.wanted = settings.modulation(params);
            row.follow(at_once);
        }
    }

    #[inline(always)]
    pub fn tick(&mut self) {
        for row in self.0.iter_mut().filter(|row| row.amount.moves()) {
            row.amount.tick(TICK);
            row.follow(false);
        }
    }

    /// Writes the tracks of the amounts. It gives the rows that are open, and whether an amount moves.
    #[inline(always)]
    pub fn write(&mut self, len: usize, controls: &mut Controls) -> (Routes, bool) {
        let mut any_moves = false;
        let open = self.0.iter_mut().zip(ModRow::ALL).filter_map(|(row, params)| {
            let modulator = Modulator::of(row.ends.0).filter(|_| !row.amount.rests_at(0.0))?;
            let (amount, moves) = (params.amount(), row.amount.moves());
            row.amount.write(controls.tracks[amount as usize].write(moves, len));
            any_moves |= moves;
            Some(Route { modulator, amount, target: row.ends.1 })
        });
        (Routes::of(open), any_moves)
    }
}
