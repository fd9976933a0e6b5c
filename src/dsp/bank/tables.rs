//! The table that a bank's voices share, and one for each voice that has ports of its own.

use std::sync::Arc;

use super::mode_set::ModeSet;
use super::shapes::{MAX_MODES, ModeShapes};
use super::table::ModeTable;
use crate::dsp::resonator::Ports;

pub struct Tables {
    pub shared: ModeTable,
    /// One is in use while it holds shapes. Those are always the shared table's too, so letting go of
    /// them frees nothing.
    own: Vec<ModeTable>,
}

impl Tables {
    pub fn new(max_modes: usize) -> Self {
        Self { shared: ModeTable::new(max_modes), own: Vec::new() }
    }

    pub fn make_room(&mut self, voices: usize) {
        self.own.resize_with(voices, || ModeTable::new(MAX_MODES));
    }

    /// See [`ModeTable::load`].
    pub fn load(&mut self, set: &ModeSet) -> Option<Arc<ModeShapes>> {
        for table in self.own.iter_mut().filter(|table| table.has_shapes()) {
            table.guess_overlap();
            table.load(set);
        }
        self.shared.load(set)
    }

    pub fn place(&mut self, voice: usize, ports: Option<&Ports>) {
        match (self.own.get_mut(voice), ports) {
            (Some(table), Some(ports)) => table.place_apart(&self.shared, ports),
            (Some(table), None) => table.drop_shapes(),
            (None, _) => {}
        }
    }

    pub fn of(&self, voice: usize) -> &ModeTable {
        self.own.get(voice).filter(|table| table.has_shapes()).unwrap_or(&self.shared)
    }

    pub fn of_mut(&mut self, voice: usize) -> &mut ModeTable {
        self.own.get_mut(voice).filter(|table| table.has_shapes()).unwrap_or(&mut self.shared)
    }
}
