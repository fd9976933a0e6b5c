//! Changes to a mechanism. New parts get values that ring near the reference frequency.

use std::f64::consts::TAU;

use crate::analog::network::{Layout, Link, LinkKind, Mechanism, Network, Node};
use crate::editor::drawing::mechanism::{Chosen, Item};
use crate::editor::state::mode_shapes::MASS_KG;
use crate::notation::rounded;
use crate::{Error, Result};

/// The Q that a new dashpot gives a mass on a new spring.
const QUALITY: f64 = 50.0;

/// The least that can be played.
pub fn one_mass(name: &str, reference_hz: f64) -> Network {
    let nodes = vec![
        Node { mass_kg: None, position: [0.15, 0.5] },
        Node { mass_kg: Some(MASS_KG), position: [0.4, 0.5] },
    ];
    let mut mechanism = Mechanism { nodes, links: Vec::new(), input: 1, pickups: [1; 2] };
    for kind in [LinkKind::Spring, LinkKind::Dashpot] {
        link(&mut mechanism, kind, [0, 1], reference_hz);
    }
    Network { name: name.into(), reference_hz, layout: Layout::Mechanism(mechanism) }
}

pub fn add_node(mechanism: &mut Mechanism, is_mass: bool, position: [f64; 2]) -> usize {
    let last_kg = mechanism.nodes.iter().rev().find_map(|node| node.mass_kg).unwrap_or(MASS_KG);
    mechanism.nodes.push(Node { mass_kg: is_mass.then_some(last_kg), position });
    mechanism.nodes.len() - 1
}

pub fn link(
    mechanism: &mut Mechanism,
    kind: LinkKind,
    ends: [usize; 2],
    reference_hz: f64,
) -> Item {
    let mass_kg = ends
        .iter()
        .filter_map(|&end| mechanism.nodes[end].mass_kg)
        .reduce(f64::min)
        .unwrap_or(MASS_KG);
    let omega = TAU * reference_hz;
    let value = mass_kg * omega * if kind == LinkKind::Spring { omega } else { 1.0 / QUALITY };
    mechanism.links.push(Link {
        kind,
        ends,
        value: rounded(value, 4).clamp(*kind.range().start(), *kind.range().end()),
    });
    Item::Link(mechanism.links.len() - 1)
}

/// A node takes its links with it, and a port on it moves to the first mass.
pub fn remove(mechanism: &mut Mechanism, gone: &Chosen) -> Result<()> {
    let stays = |node: &usize| !gone.contains(&Item::Node(*node));
    let kept: Vec<usize> = (0..mechanism.nodes.len()).filter(stays).collect();
    let first_mass = kept.iter().position(|&node| mechanism.nodes[node].mass_kg.is_some());
    let first_mass = first_mass
        .ok_or_else(|| Error::new("A network needs at least one mass. New starts afresh."))?;
    let links = mechanism.links.iter().enumerate();
    let links = links
        .filter(|(index, link)| !gone.contains(&Item::Link(*index)) && link.ends.iter().all(stays));
    mechanism.links = links.map(|(_, link)| *link).collect();
    mechanism.nodes = kept.iter().map(|&node| mechanism.nodes[node]).collect();
    let ends = mechanism.links.iter_mut().flat_map(|link| &mut link.ends);
    for node in ends.chain(&mut mechanism.pickups).chain([&mut mechanism.input]) {
        *node = kept.binary_search(node).unwrap_or(first_mass);
    }
    Ok(())
}

/// A position without the last digits that arithmetic leaves, so that files stay readable.
pub fn tidy(position: f64) -> f64 {
    // Adding zero turns −0 into 0.
    (1e6 * position).round() / 1e6 + 0.0
}
