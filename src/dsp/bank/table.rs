//! The analog modes laid out for vector instructions, eight to a group. A table holds the two sets of
//! a morph, and any number of voices can read it.

use std::sync::Arc;

use num_complex::Complex64;

use super::level::Overlap;
use super::modes::{Kind, MAX_MODES, Mode, ModeSet, ModeShapes};
use super::recursion::{ComplexLanes, LANES, Lanes};
use crate::dsp::pair::Pair;
use crate::dsp::resonator::Ports;

/// Eight of [`Mode`].
#[derive(Debug, Clone, Copy, Default)]
pub struct ModeLanes {
    pub frequency: Lanes,
    per_damping: ComplexLanes,
    pub weights: [ComplexLanes; 2],
}

impl ModeLanes {
    #[inline(always)]
    pub fn get(&self, lane: usize) -> Mode {
        let weights = [self.weights[0].get(lane), self.weights[1].get(lane)];
        Mode { frequency: self.frequency[lane], per_damping: self.per_damping.get(lane), weights }
    }

    #[inline(always)]
    fn set(&mut self, lane: usize, mode: &Mode) {
        self.frequency[lane] = mode.frequency;
        self.per_damping.set(lane, mode.per_damping);
        self.weights[0].set(lane, mode.weights[0]);
        self.weights[1].set(lane, mode.weights[1]);
    }

    /// The modes part of the way through a morph, by linear interpolation.
    #[inline(always)]
    pub fn between([from, to]: &[Self; 2], morph: f64) -> Self {
        let mut modes = *to;
        if morph < 1.0 {
            let mix = |from: Complex64, to: Complex64| from + morph * (to - from);
            for lane in 0..LANES {
                let [from, to] = [from.get(lane), to.get(lane)];
                let frequency = from.frequency + morph * (to.frequency - from.frequency);
                let per_damping = mix(from.per_damping, to.per_damping);
                let weights =
                    [mix(from.weights[0], to.weights[0]), mix(from.weights[1], to.weights[1])];
                modes.set(lane, &Mode { frequency, per_damping, weights });
            }
        }
        modes
    }
}

/// What a table keeps of a [`ModeSet`] besides its modes.
#[derive(Debug, Clone, Copy)]
pub struct Header {
    pub kind: Kind,
    pub dc: Pair,
    pub cancellation: f64,
    pub mode_count: usize,
    /// Only a body has any entries in it.
    overlap: Overlap,
}

impl Header {
    fn of(set: &ModeSet, mode_count: usize) -> Self {
        let ModeSet { kind, dc, cancellation, .. } = *set;
        Self { kind, dc: dc.into(), cancellation, mode_count, overlap: Overlap::default() }
    }
}

pub struct ModeTable {
    /// Each group where the morph starts, and where it ends.
    pub groups: Vec<[ModeLanes; 2]>,
    pub from: Header,
    pub to: Header,
    /// For a body at the end of the morph: its shapes, the ports that its weights are for, and its
    /// modes one by one.
    shapes: Option<(Arc<ModeShapes>, Ports)>,
    body_modes: Vec<Mode>,
    /// Counts the changes, so that a voice knows when its coefficients are stale.
    pub revision: u64,
}

impl ModeTable {
    fn new(max_modes: usize) -> Self {
        let empty = Header::of(&ModeSet::new(Kind::CIRCUIT, Vec::new(), [0.0; 2]), 0);
        let groups = vec![Default::default(); max_modes.div_ceil(LANES)];
        let body_modes = vec![Mode::default(); MAX_MODES];
        Self { groups, from: empty, to: empty, shapes: None, body_modes, revision: 0 }
    }

    /// Makes `set` the end of the next morph, and gives back the earlier shapes. Modes are paired in
    /// order of frequency. One without a partner fades in or out where it stands.
    fn load(&mut self, set: &ModeSet) -> Option<Arc<ModeShapes>> {
        // The earlier body's weights are about to go, and the morph may need its overlap at any damping.
        self.complete_overlap(None);
        self.body_modes.iter_mut().zip(&set.modes).for_each(|(own, mode)| *own = *mode);
        let modes = &set.modes[..set.modes.len().min(self.groups.len() * LANES)];
        self.from = self.to;
        self.to = Header::of(set, modes.len());
        self.revision += 1;
        let silent = |mode: Mode| Mode { weights: Default::default(), ..mode };
        // The spare lanes of the last group get silent copies of the highest mode.
        let mut mode = Mode { frequency: 1.0, per_damping: -Complex64::ONE, ..Mode::default() };
        for index in 0..modes.len().max(self.from.mode_count).next_multiple_of(LANES) {
            let [from, to] = &mut self.groups[index / LANES];
            let lane = index % LANES;
            let earlier = (index < self.from.mode_count).then(|| to.get(lane));
            mode = modes.get(index).copied().unwrap_or_else(|| silent(earlier.unwrap_or(mode)));
            from.set(lane, &earlier.unwrap_or_else(|| silent(mode)));
            to.set(lane, &mode);
        }
        std::mem::replace(&mut self.shapes, set.shapes.clone()).map(|earlier| earlier.0)
    }

    /// Gives a body's modes the weights for these ports. The start of a morph stays as it was.
    pub fn set_ports(&mut self, ports: &Ports) {
        let Some((shapes, own_ports)) = self.shapes.as_mut().filter(|it| it.1 != *ports) else {
            return;
        };
        shapes.write_modes(ports, &mut self.body_modes);
        for (index, mode) in self.body_modes.iter().enumerate().take(self.to.mode_count) {
            self.groups[index / LANES][1].set(index % LANES, mode);
        }
        *own_ports = *ports;
        self.to.overlap = Overlap::default();
        self.revision += 1;
    }

    fn copy_from(&mut self, shared: &Self) {
        /// A voice goes from one table to the other, so their revisions must never be equal.
        const REVISION_OFFSET: u64 = 1 << 40;
        let used = shared.mode_count(0.0).div_ceil(LANES);
        self.groups.iter_mut().zip(&shared.groups[..used]).for_each(|(own, group)| *own = *group);
        self.body_modes.copy_from_slice(&shared.body_modes);
        self.from = shared.from;
        self.to = shared.to;
        self.shapes.clone_from(&shared.shapes);
        self.revision = shared.revision.wrapping_add(REVISION_OFFSET);
    }

    fn has_shapes(&self) -> bool {
        self.shapes.is_some()
    }

    fn complete_overlap(&mut self, damping_ratio: Option<f64>) {
        if let Some((shapes, _)) = &self.shapes {
            let weights = self.body_modes.iter().map(|mode| mode.weights.map(|weight| weight.im));
            self.to.overlap.complete(&shapes.cross_powers, weights, damping_ratio);
        }
    }

    /// A body's [`Overlap`] as a factor on its power, this far through the morph.
    pub fn overlap(&mut self, damping_ratio: f64, morph: f64) -> f64 {
        self.complete_overlap(Some(damping_ratio));
        let mut octaves = self.to.overlap.octaves_at(damping_ratio);
        if morph < 1.0 && self.from.kind.damping == self.to.kind.damping {
            octaves += (1.0 - morph) * (self.from.overlap.octaves_at(damping_ratio) - octaves);
        }
        octaves.exp2()
    }

    /// Each mode's shape at Strike, if it is a body.
    pub fn shapes_at_strike(&self) -> Option<[f64; MAX_MODES]> {
        self.shapes.as_ref().map(|(shapes, ports)| shapes.at(ports.strike))
    }

    /// How many modes there are, this far through the morph.
    pub fn mode_count(&self, morph: f64) -> usize {
        self.to.mode_count.max(if morph < 1.0 { self.from.mode_count } else { 0 })
    }
}

/// The table that a bank's voices share, and one for each voice whose note modulates the ports.
pub struct Tables {
    pub shared: ModeTable,
    /// A voice's table is in use while it holds shapes. Those are always the shared table's too, so
    /// letting go of them frees nothing.
    per_voice: Vec<ModeTable>,
    /// For each voice, the one whose table it reads.
    owners: Vec<usize>,
}

impl Tables {
    pub fn new(max_modes: usize) -> Self {
        Self { shared: ModeTable::new(max_modes), per_voice: Vec::new(), owners: Vec::new() }
    }

    pub fn make_room(&mut self, tables: usize, voices: usize) {
        self.per_voice.resize_with(tables, || ModeTable::new(MAX_MODES));
        self.owners = (0..voices).collect();
    }

    pub fn share(&mut self, voice: usize, owner: usize) {
        self.owners.get_mut(voice).into_iter().for_each(|it| *it = owner);
    }

    fn owner(&self, voice: usize) -> usize {
        self.owners.get(voice).copied().unwrap_or(voice)
    }

    pub fn load(&mut self, set: &ModeSet) -> Option<Arc<ModeShapes>> {
        for table in self.per_voice.iter_mut().filter(|table| table.has_shapes()) {
            // Completing the overlap of every voice's table would take too long for one block.
            table.to.overlap.fill_from_nearest();
            table.load(set);
        }
        self.shared.load(set)
    }

    pub fn set_voice_ports(&mut self, voice: usize, ports: Option<&Ports>) {
        let Some(table) = self.per_voice.get_mut(voice) else { return };
        match ports {
            Some(ports) => {
                if !table.has_shapes() {
                    table.copy_from(&self.shared);
                }
                table.set_ports(ports);
            }
            None => table.shapes = None,
        }
    }

    pub fn of(&self, voice: usize) -> &ModeTable {
        self.per_voice
            .get(self.owner(voice))
            .filter(|table| table.has_shapes())
            .unwrap_or(&self.shared)
    }

    pub fn of_mut(&mut self, voice: usize) -> &mut ModeTable {
        let owner = self.owner(voice);
        self.per_voice.get_mut(owner).filter(|table| table.has_shapes()).unwrap_or(&mut self.shared)
    }
}
