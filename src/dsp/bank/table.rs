//! The two sets of a morph, laid out for vector instructions. Any number of voices can share it.

use std::sync::Arc;

use num_complex::Complex64;

use super::lanes::{ComplexLanes, LANES, Lanes};
use super::mode::Mode;
use super::mode_set::{Damping, Kind, ModeSet};
use super::overlap::Overlap;
use super::shapes::{MAX_MODES, ModeShapes};
use crate::dsp::pair::Pair;
use crate::dsp::resonator::Ports;

/// Eight of [`Mode`].
#[derive(Debug, Clone, Copy, Default)]
pub struct ModeLanes {
    pub turn: Lanes,
    damped: ComplexLanes,
    pub weights: [ComplexLanes; 2],
}

impl ModeLanes {
    #[inline(always)]
    pub fn get(&self, lane: usize) -> Mode {
        let weights = [self.weights[0].get(lane), self.weights[1].get(lane)];
        Mode { turn: self.turn[lane], damped: self.damped.get(lane), weights }
    }

    #[inline(always)]
    fn set(&mut self, lane: usize, mode: &Mode) {
        self.turn[lane] = mode.turn;
        self.damped.set(lane, mode.damped);
        self.weights[0].set(lane, mode.weights[0]);
        self.weights[1].set(lane, mode.weights[1]);
    }

    /// The modes part of the way through a morph.
    #[inline(always)]
    pub fn between([from, to]: &[Self; 2], morph: f64) -> Self {
        let mut modes = *to;
        if morph < 1.0 {
            let mix = |from: Complex64, to: Complex64| from + morph * (to - from);
            for lane in 0..LANES {
                let (from, to) = (from.get(lane), to.get(lane));
                let turn = from.turn + morph * (to.turn - from.turn);
                let weights =
                    [mix(from.weights[0], to.weights[0]), mix(from.weights[1], to.weights[1])];
                modes.set(lane, &Mode { turn, damped: mix(from.damped, to.damped), weights });
            }
        }
        modes
    }
}

/// What a [`ModeSet`] holds besides its modes.
#[derive(Debug, Clone, Copy)]
pub struct Header {
    pub kind: Kind,
    pub dc: Pair,
    pub cancellation: f64,
    pub mode_count: usize,
}

pub struct ModeTable {
    /// Where the morph starts, and where it ends.
    pub groups: Vec<[ModeLanes; 2]>,
    pub from: Header,
    pub to: Header,
    /// For a body: what `to` was weighed from, and its modes once more, one by one.
    shapes: Option<(Arc<ModeShapes>, Ports)>,
    weighed: Vec<Mode>,
    /// Counts the changes, so that a voice knows when its coefficients are stale.
    pub revision: u64,
}

impl ModeTable {
    pub fn new(max_modes: usize) -> Self {
        let empty =
            Header { kind: Kind::CIRCUIT, dc: Pair::ZERO, cancellation: 1.0, mode_count: 0 };
        let groups = vec![Default::default(); max_modes.div_ceil(LANES)];
        let weighed = vec![Mode::default(); MAX_MODES];
        Self { groups, from: empty, to: empty, shapes: None, weighed, revision: 0 }
    }

    /// Makes `set` the end of the next morph. Modes are paired in order of frequency. One without a
    /// partner fades in or out where it stands. It gives back the shapes that it no longer needs, which
    /// the audio thread must not free.
    pub fn load(&mut self, set: &ModeSet) -> Option<Arc<ModeShapes>> {
        self.complete_overlap(None);
        self.weighed.iter_mut().zip(&set.modes).for_each(|(own, mode)| *own = *mode);
        let ModeSet { kind, cancellation, .. } = *set;
        let modes = &set.modes[..set.modes.len().min(self.groups.len() * LANES)];
        let to = Header { kind, dc: set.dc.into(), cancellation, mode_count: modes.len() };
        (self.from, self.to, self.revision) = (self.to, to, self.revision + 1);
        let unheard = |mode: Mode| Mode { weights: Default::default(), ..mode };
        let mut last = Mode { turn: 1.0, damped: -Complex64::ONE, ..Mode::default() };
        for index in 0..modes.len().max(self.from.mode_count).next_multiple_of(LANES) {
            let ([from, to], lane) = (&mut self.groups[index / LANES], index % LANES);
            let earlier = (index < self.from.mode_count).then(|| to.get(lane));
            last = modes.get(index).copied().unwrap_or_else(|| unheard(earlier.unwrap_or(last)));
            from.set(lane, &earlier.unwrap_or_else(|| unheard(last)));
            to.set(lane, &last);
        }
        std::mem::replace(&mut self.shapes, set.shapes.clone()).map(|earlier| earlier.0)
    }

    /// Weighs a body's modes for these ports. The start of a morph stays as it was.
    pub fn place(&mut self, ports: &Ports) {
        let Some((shapes, earlier)) = self.shapes.as_mut().filter(|it| it.1 != *ports) else {
            return;
        };
        shapes.weigh(ports, &mut self.weighed);
        for (index, mode) in self.weighed.iter().enumerate().take(self.to.mode_count) {
            self.groups[index / LANES][1].set(index % LANES, mode);
        }
        (*earlier, self.to.kind.damping) = (*ports, Damping::Even(Overlap::default()));
        self.revision += 1;
    }

    /// The same for a table that starts as a copy of `shared`.
    pub fn place_apart(&mut self, shared: &Self, ports: &Ports) {
        /// Keeps its revisions apart from those of `shared`, since a voice goes from one to the other.
        const APART: u64 = 1 << 40;
        if !self.has_shapes() {
            let used = shared.mode_count(0.0).div_ceil(LANES);
            self.groups.iter_mut().zip(&shared.groups[..used]).for_each(|(own, it)| *own = *it);
            self.weighed.copy_from_slice(&shared.weighed);
            (self.from, self.to, self.shapes) = (shared.from, shared.to, shared.shapes.clone());
            self.revision = shared.revision.wrapping_add(APART);
        }
        self.place(ports);
    }

    pub fn has_shapes(&self) -> bool {
        self.shapes.is_some()
    }

    pub fn drop_shapes(&mut self) {
        self.shapes = None;
    }

    /// Spares [`ModeTable::load`] its costliest work, which is too much to do for many tables at once.
    pub fn guess_overlap(&mut self) {
        if let Damping::Even(overlap) = &mut self.to.kind.damping {
            overlap.spread();
        }
    }

    fn complete_overlap(&mut self, damping: Option<f64>) {
        if let (Damping::Even(overlap), Some((shapes, _))) =
            (&mut self.to.kind.damping, &self.shapes)
        {
            overlap.complete(&shapes.pairs, &self.weighed[..shapes.count()], damping);
        }
    }

    /// [`Overlap::octaves_at`] for the end of the morph.
    pub fn overlap_octaves(&mut self, damping: f64) -> f64 {
        self.complete_overlap(Some(damping));
        match &self.to.kind.damping {
            Damping::Even(overlap) => overlap.octaves_at(damping),
            Damping::Scaled { .. } => 0.0,
        }
    }

    /// How far each mode moves at Strike, if that is known.
    pub fn motions_at_strike(&self) -> Option<[f64; MAX_MODES]> {
        self.shapes.as_ref().map(|(shapes, ports)| shapes.motions(ports.strike))
    }

    /// How many modes there are, this far through the morph.
    pub fn mode_count(&self, morph: f64) -> usize {
        self.to.mode_count.max(if morph < 1.0 { self.from.mode_count } else { 0 })
    }
}
