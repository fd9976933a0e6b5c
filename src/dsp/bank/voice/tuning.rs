//! How a voice follows Cutoff, Resonance, Loss g and Drive.

use std::f64::consts::PI;

use super::{Levels, TunedFor, Voice};
use crate::dsp::bank::corrector::Correction;
use crate::dsp::bank::lanes::{Coefficients, Group, LANES};
use crate::dsp::bank::mode_set::Damping;
use crate::dsp::bank::passes::Motion;
use crate::dsp::bank::pole_map::{PoleMap, Rule, custom_damping};
use crate::dsp::bank::retune::Retune;
use crate::dsp::bank::table::{ModeLanes, ModeTable};
use crate::dsp::choices::Method;
use crate::dsp::controls::{CUTOFF_LIMIT, TICK, Tone};
use crate::dsp::pair::Pair;
use crate::dsp::tension::STRAIN_S;
use crate::dsp::vectors::vectorised;

impl Voice {
    /// Sets the coefficients to slide to over the next tick.
    pub fn tick(&mut self, table: &mut ModeTable, half_angle: f64, tone: &Tone) {
        let Tone { resonance, leak, drive, morph } = *tone;
        if drive > 0.0 {
            self.set_still(false);
        }
        let (mut strain, part) = (self.strain, TICK as f64 / (STRAIN_S * self.setup.host_rate_hz));
        let stretch = strain.stretch(drive, part, || self.heard_energy(table));
        self.strain = strain;
        let half_angle = (half_angle * stretch).min(CUTOFF_LIMIT * PI);
        let wanted =
            TunedFor { half_angle, resonance, leak, morph, table_revision: table.revision };
        let live = self.live_groups();
        for group in &mut self.groups[self.end.groups..live] {
            group.states = Default::default();
        }
        self.leveller.tick();
        self.apply_output_gain();
        (self.start, self.motion) = (self.end, Motion::None);
        if self.tuned_for != Some(wanted) {
            self.set_still(false);
            self.retune(table, wanted);
        } else if drive == 0.0 && self.end.lag.is_some() {
            self.set_still(true);
        }
    }

    /// The last tick slid the ring down at the output. That now moves into the state.
    pub(super) fn apply_output_gain(&mut self) {
        let kept = std::mem::replace(&mut self.end.output_gain, 1.0);
        if kept < 1.0 {
            self.scale(kept);
            self.end.input_gain *= kept;
        }
    }

    /// Multiplies the ring.
    pub fn scale(&mut self, gain: f64) {
        let live = self.live_groups();
        for state in self.groups[..live].iter_mut().flat_map(|group| &mut group.states) {
            (0..LANES).for_each(|lane| state.set(lane, state.get(lane) * gain));
        }
        self.last_input *= Pair::splat(gain);
        self.corrector.scale(gain);
        self.last_sums = [None; 2];
    }

    /// The stored energy as the pickups hear it.
    pub(super) fn heard_energy(&self, table: &ModeTable) -> f64 {
        let (channels, mut sums) = (table.to.kind.channels, [0.0; LANES]);
        vectorised!(self.instructions, self, &mut sums, |_, voice, sums| {
            for Group { states, end, .. } in &voice.groups[..voice.live_groups()] {
                for state in states.iter().take(channels) {
                    for (lane, sum) in sums.iter_mut().enumerate() {
                        let [left, right] = voice.gains(end, lane);
                        *sum += state.get(lane).norm_sqr() * (left.norm_sqr() + right.norm_sqr());
                    }
                }
            }
        });
        sums.iter().sum::<f64>() / (2 * channels) as f64 / table.to.cancellation.powi(2)
    }

    fn retune(&mut self, table: &mut ModeTable, wanted: TunedFor) {
        let TunedFor { half_angle, resonance, leak, morph, table_revision } = wanted;
        let (earlier, from, to) = (self.tuned_for.replace(wanted), table.from, table.to);
        let mut map = PoleMap::new(&to.kind, &self.setup, half_angle, resonance, leak);
        let modes = &table.groups[..table.mode_count(morph).div_ceil(LANES)];
        let dc = to.dc + (from.dc - to.dc) * (1.0 - morph);
        self.end = Levels { dc, groups: modes.len(), ..Levels::SILENT };
        if map.rule == Rule::Sampled {
            let is_heard = |[from, to]: &[ModeLanes; 2]| {
                let mut turns = from.turn.iter().zip(to.turn);
                turns.any(|(from, to)| map.presence(to + (1.0 - morph) * (from - to)) > 0.0)
            };
            self.end.groups = modes.iter().rposition(is_heard).map_or(0, |last| last + 1);
        } else if self.setup.method == Method::Prewarped {
            let modes = modes.iter().map(|ends| ModeLanes::between(ends, morph));
            let modes = modes.flat_map(|modes| (0..LANES).map(move |lane| modes.get(lane)));
            let sharpness = modes.take(table.mode_count(morph)).map(|mode| map.sharpness(&mode));
            map.unwarping = sharpness.fold(0.0, f64::max);
        }

        let live = self.live_groups();
        let earlier_half_angle = earlier.map_or(half_angle, |earlier| earlier.half_angle);
        let (groups, modes) = (&mut self.groups[..live], &table.groups[..]);
        let retune = Retune { groups, modes, map, morph, earlier_half_angle };
        self.motion = Motion::All;
        match &to.kind.damping {
            Damping::Even(_) => {
                let powers = vectorised!(self.instructions, |_| retune.even());
                let damping = map.damping / half_angle + leak * half_angle;
                let mut octaves = table.overlap_octaves(damping);
                if let (Damping::Even(earlier), true) = (&from.kind.damping, morph < 1.0) {
                    octaves += (1.0 - morph) * (earlier.octaves_at(damping) - octaves);
                }
                let (gain, kept) =
                    self.leveller.gains(powers, octaves.exp2(), TICK * self.setup.factor);
                (self.end.input_gain, self.end.output_gain) = (gain / kept, kept);
                self.end.lag = Some(map.lag());
                // A sweep changes these weights too little in one tick to be worth a slide.
                let is_still =
                    |at: TunedFor| at.morph == 1.0 && at.table_revision == table_revision;
                if is_still(wanted) && earlier.is_some_and(is_still) {
                    self.motion = Motion::Poles;
                }
            }
            Damping::Scaled { keeps_level } => {
                let bends = vectorised!(self.instructions, |_| retune.scaled());
                self.end.input_gain =
                    if *keeps_level { custom_damping(resonance).sqrt() } else { 1.0 };
                if map.rule == Rule::Unwarped {
                    // The corrector supplies a third of `-x²`.
                    self.end.correction =
                        Correction { modes: map.unwarping, input: Pair::from(bends) * 3.0 };
                }
            }
        }
        // A group that has just come into the band starts from silence, in its place.
        for group in &mut self.groups[self.start.groups..live] {
            group.start = Coefficients { pole: group.end.pole, ..Coefficients::default() };
        }
        if earlier.is_none() {
            (self.start, self.motion) = (self.end, Motion::None);
        }
    }
}
