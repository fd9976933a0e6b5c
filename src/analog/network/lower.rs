//! From a mechanism or a circuit to its modes.

use std::f64::consts::TAU;

use super::{Circuit, Layout, LinkKind, Mechanism, Modes, Network, Node, PartKind, SourceKind};
use crate::Result;
use crate::analog::lumped::{Drive, Element, Lumped, NormalMode, Stencil};

impl Network {
    /// The response as written: m/s per newton for a mechanism, and volts per volt or per ampere
    /// for a circuit, whose two pickups are equal. It checks the network first. The largest
    /// networks take a noticeable time, so keep it off the audio and drawing threads.
    pub fn modes(&self) -> Result<Modes> {
        self.check()?;
        let (lumped, drive, pickups) = match &self.layout {
            Layout::Mechanism(mechanism) => mechanism.lower(),
            Layout::Circuit(circuit) => circuit.lower(),
        };
        lumped.modes(&drive, &pickups, TAU * self.reference_hz)
    }
}

/// The first end's velocity less the second's.
fn across(velocities: &[Stencil], [a, b]: [usize; 2]) -> Stencil {
    let mut stencil = velocities[a].clone();
    for &(node, weight) in &velocities[b] {
        match stencil.iter_mut().find(|end| end.0 == node) {
            Some(end) => end.1 -= weight,
            None => stencil.push((node, -weight)),
        }
    }
    stencil
}

impl Mechanism {
    /// Its modes with the dashpots removed. Each shape has a place for every node, anchors too.
    pub(crate) fn undamped_modes(&self) -> Result<Vec<NormalMode>> {
        let with_anchors = |mode: NormalMode| {
            let mut masses = mode.shape.iter().copied();
            let motion = |node: &Node| node.mass_kg.and_then(|_| masses.next()).unwrap_or(0.0);
            NormalMode { shape: self.nodes.iter().map(motion).collect(), ..mode }
        };
        Ok(self.lower().0.undamped_modes()?.into_iter().map(with_anchors).collect())
    }

    fn lower(&self) -> (Lumped, Drive, [Stencil; 2]) {
        let mut lumped = Lumped::default();
        let mut velocities = vec![Stencil::new(); self.nodes.len()];
        for (node, velocity) in self.nodes.iter().zip(&mut velocities) {
            if let Some(value) = node.mass_kg {
                velocity.push((lumped.nodes, 1.0));
                lumped.inertias.push(Element { value, ends: velocity.clone() });
                lumped.nodes += 1;
            }
        }
        for link in &self.links {
            let elements = match link.kind {
                LinkKind::Spring => &mut lumped.springs,
                LinkKind::Dashpot => &mut lumped.dashpots,
            };
            elements.push(Element { value: link.value, ends: across(&velocities, link.ends) });
        }
        let drive = Drive::Force(velocities[self.input].clone());
        (lumped, drive, self.pickups.map(|node| velocities[node].clone()))
    }
}

impl Circuit {
    fn lower(&self) -> (Lumped, Drive, [Stencil; 2]) {
        let mut lumped = Lumped { nodes: self.nodes.len() - 1, ..Lumped::default() };
        // A voltage source fixes one of its ends, which must not be ground, relative to the other.
        let (fixed, base, sign) = match self.source.ends {
            [0, minus] => (minus, 0, -1.0),
            [plus, minus] => (plus, minus, 1.0),
        };
        let mut voltages = vec![Stencil::new(); self.nodes.len()];
        let order = (1..self.nodes.len()).filter(|&node| node != fixed).chain([fixed]);
        for (index, node) in order.enumerate() {
            voltages[node].push((index, 1.0));
        }
        let drive = match self.source.kind {
            SourceKind::Current => Drive::Force(across(&voltages, self.source.ends)),
            SourceKind::Voltage => {
                voltages[fixed] = voltages[base].clone();
                voltages[fixed].push((lumped.nodes - 1, sign));
                Drive::LastNode
            }
        };
        for part in &self.parts {
            let (elements, value) = match part.kind {
                PartKind::Capacitor => (&mut lumped.inertias, part.value),
                PartKind::Resistor => (&mut lumped.dashpots, part.value.recip()),
                PartKind::Inductor => (&mut lumped.springs, part.value.recip()),
            };
            elements.push(Element { value, ends: across(&voltages, part.ends) });
        }
        let output = &voltages[self.output];
        (lumped, drive, [output.clone(), output.clone()])
    }
}
