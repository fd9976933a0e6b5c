//! The modulation as it moves: each target's value, and each source's recent past.

use std::collections::VecDeque;

use crate::engine::{ModSource, Param, Settings};
use crate::instance::monitor::Monitor;

/// How long a source's level stays in its picture.
pub const TRAIL_S: f64 = 2.5;

#[derive(Default)]
pub struct Live {
    /// Each modulated parameter's value, while sound plays.
    values: Vec<(Param, f64)>,
    /// A time in seconds, and each source's level then. The oldest comes first.
    trail: VecDeque<(f64, [f64; ModSource::ALL.len()])>,
    /// From 0 to 1, while sound plays.
    pub lfo_phase: Option<f64>,
    /// In steps from the first, while sound plays and a route follows them.
    pub steps_phase: Option<f64>,
}

impl Live {
    pub fn follow(
        &mut self,
        monitor: &Monitor,
        settings: &Settings,
        is_playing: bool,
        elapsed_s: f32,
    ) {
        if !is_playing {
            return *self = Self::default();
        }
        let moved = Param::MOD_TARGETS.iter().filter(|&&it| settings.modulates(it));
        self.values = moved.filter_map(|&it| Some((it, monitor.live_value(it)?))).collect();
        self.lfo_phase = Some(monitor.lfo_phase());
        self.steps_phase = settings.follows(ModSource::Steps).then(|| monitor.steps_phase());
        let now_s = self.trail.back().map_or(0.0, |last| last.0) + f64::from(elapsed_s);
        let levels = std::array::from_fn(|index| monitor.source_level(ModSource::ALL[index]));
        self.trail.push_back((now_s, levels));
        while self.trail.get(1).is_some_and(|second| second.0 < now_s - TRAIL_S) {
            self.trail.pop_front();
        }
    }

    pub fn value(&self, param: Param) -> Option<f64> {
        self.values.iter().find(|value| value.0 == param).map(|value| value.1)
    }

    pub fn level(&self, source: ModSource) -> f64 {
        self.trail.back().map_or(0.0, |last| last.1[source as usize])
    }

    /// Seconds from now, so 0 or less, and the level then.
    pub fn trail(&self, source: ModSource) -> impl Iterator<Item = [f64; 2]> {
        let now_s = self.trail.back().map_or(0.0, |last| last.0);
        self.trail.iter().map(move |(time_s, levels)| [time_s - now_s, levels[source as usize]])
    }

    /// With each target where modulation has it. Cutoff stays, because it may leave its range.
    pub fn applied_to(&self, mut settings: Settings) -> Settings {
        let others = self.values.iter().filter(|value| value.0 != Param::Cutoff);
        others.for_each(|&(param, value)| settings.set(param, value));
        settings
    }

    pub fn is_moving(&self) -> bool {
        !self.values.is_empty()
    }
}
