//! Changes of the circuit. Each is checked first, so a refused one leaves the sound and the history alone.

use std::sync::Arc;

use super::edits::Edits;
use crate::Result;
use crate::circuit::Netlist;
use crate::engine::Param;
use crate::formats::netlist::settled;
use crate::instance::CIRCUIT_PATH_FIELD;

type Positions = [f64; Netlist::MAX_KNOBS];

/// As it will be stored, if it plays both as written and with the knobs here.
fn playable(netlist: &Netlist, positions: &Positions) -> Result<Netlist> {
    let netlist = settled(netlist)?;
    netlist.check()?;
    netlist.rest(positions)?;
    Ok(netlist)
}

impl Edits {
    /// Empty if the circuit did not come from a file.
    pub fn circuit_path(&self) -> String {
        self.shared.extras().fields.get(CIRCUIT_PATH_FIELD).cloned().unwrap_or_default()
    }

    pub(super) fn set_circuit_path(&self, path: String) {
        let fields = &mut self.shared.extras().fields;
        match path.is_empty() {
            true => fields.remove(CIRCUIT_PATH_FIELD),
            false => fields.insert(CIRCUIT_PATH_FIELD.into(), path),
        };
    }

    /// For a change that leaves the knobs as they are. Call it in every frame of a drag.
    pub fn set_netlist(&mut self, netlist: &Netlist) -> Result<()> {
        let is_new = *netlist != *self.netlist();
        let new = is_new.then(|| playable(netlist, &self.knobs().knob_positions())).transpose()?;
        self.touch(None, 0.0);
        new.map_or(Ok(()), |new| self.shared.edit_data(|data| data.set_netlist(new)))
    }

    /// For one that moves them. It fades, so that the old circuit never hears the new positions.
    pub fn load_netlist(&mut self, netlist: &Netlist, positions: &Positions) -> Result<()> {
        let mut sound = self.sound();
        sound.data.netlist = Arc::new(playable(netlist, positions)?);
        Param::KNOBS
            .into_iter()
            .zip(positions)
            .for_each(|(knob, &at)| sound.settings.set(knob, at));
        self.load(sound);
        Ok(())
    }

    /// For one that adds a knob at the end, which starts where the sound stays the same.
    pub fn add_knob(&mut self, netlist: &Netlist) -> Result<()> {
        let (mut positions, last) = (self.knobs().knob_positions(), netlist.knobs().len() - 1);
        positions[last] = netlist.positions()[last];
        self.load_netlist(netlist, &positions)
    }

    /// Its parts keep their present values, and the knobs after it move up.
    pub fn remove_knob(&mut self, index: usize) -> Result<()> {
        let (netlist, mut positions) = (self.netlist(), self.knobs().knob_positions());
        let changed = netlist.without_knob(index, netlist.values_at(&positions)[index]);
        positions.copy_within(index + 1.., index);
        self.load_netlist(&changed, &positions)
    }
}
