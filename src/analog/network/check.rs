//! Whether a network can be played, and if not, why.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::{Circuit, Groups, Layout, LinkKind, Mechanism, Network, Node, PartKind, SourceKind};
use crate::analog::float_mode;
use crate::notation::exact;
use crate::{Error, Result};

impl Network {
    /// The most masses in a mechanism.
    pub const MAX_MASSES: usize = 256;
    /// The most anchors in a mechanism.
    pub const MAX_ANCHORS: usize = 512;
    /// The most nodes in a circuit, besides ground.
    pub const MAX_CIRCUIT_NODES: usize = 300;
    /// The most springs and dashpots in a mechanism, or parts in a circuit.
    pub const MAX_ELEMENTS: usize = 2048;
    /// The most terms that [`Network::modes`] returns.
    pub(crate) const MAX_TERMS: usize = 2 * Self::MAX_CIRCUIT_NODES;
    /// The most characters in the name of a network, node or part.
    pub const MAX_NAME: usize = 200;
    /// The range of the reference frequency, which is that of Cutoff.
    pub const REFERENCE_HZ: RangeInclusive<f64> = 20.0..=20_000.0;

    /// Refuses a network that cannot be played, naming the cause. Nodes and links of a mechanism
    /// are counted from 1 in messages.
    pub fn check(&self) -> Result<()> {
        at_most(self.name.chars().count(), Self::MAX_NAME, "characters in the name")?;
        within(self.reference_hz, Self::REFERENCE_HZ, "Hz").map_err(|e| e.at("the reference"))?;
        float_mode::with_default(|| match &self.layout {
            Layout::Mechanism(mechanism) => mechanism.check(),
            Layout::Circuit(circuit) => circuit.check(),
        })
    }
}

impl Node {
    /// The masses allowed.
    pub const MASS_KG: RangeInclusive<f64> = 1e-9..=1e9;
}

impl LinkKind {
    /// The values allowed.
    pub fn range(self) -> RangeInclusive<f64> {
        match self {
            Self::Spring => 1e-6..=1e15,
            Self::Dashpot => 1e-9..=1e12,
        }
    }

    /// The symbol of the value's unit.
    pub fn unit(self) -> &'static str {
        match self {
            Self::Spring => "N/m",
            Self::Dashpot => "N·s/m",
        }
    }
}

impl PartKind {
    /// The values allowed.
    pub fn range(self) -> RangeInclusive<f64> {
        match self {
            Self::Resistor => 1e-9..=1e12,
            Self::Inductor => 1e-12..=1e6,
            Self::Capacitor => 1e-18..=1e3,
        }
    }

    /// The symbol of the value's unit.
    pub fn unit(self) -> &'static str {
        match self {
            Self::Resistor => "Ω",
            Self::Inductor => "H",
            Self::Capacitor => "F",
        }
    }

    pub(crate) fn check(self, value: f64) -> Result<()> {
        within(value, self.range(), self.unit())
    }
}

fn require(holds: bool, cause: impl std::fmt::Display) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::new(cause)) }
}

fn at_most(count: usize, limit: usize, things: &str) -> Result<()> {
    require(count <= limit, format_args!("there are {count} {things}, and the limit is {limit}"))
}

fn within(value: f64, range: RangeInclusive<f64>, unit: &str) -> Result<()> {
    if range.contains(&value) {
        return Ok(());
    }
    let fault = if value < 0.0 { "is negative" } else { "is out of range" };
    let [value, low, high] = [value, *range.start(), *range.end()].map(|it| exact(it, 1e-3..1e6));
    Err(Error::new(format_args!("{value} {unit} {fault}; use {low} to {high} {unit}")))
}

impl Mechanism {
    fn check(&self) -> Result<()> {
        let count = self.nodes.len();
        let anchors: Vec<usize> = (0..count).filter(|&i| self.nodes[i].mass_kg.is_none()).collect();
        at_most(count - anchors.len(), Network::MAX_MASSES, "masses")?;
        at_most(anchors.len(), Network::MAX_ANCHORS, "anchors")?;
        at_most(self.links.len(), Network::MAX_ELEMENTS, "springs and dashpots")?;
        require(count > anchors.len(), "there is no mass")?;
        for (number, node) in (1..).zip(&self.nodes) {
            if let Some(mass) = node.mass_kg {
                within(mass, Node::MASS_KG, "kg")
                    .map_err(|e| e.at(format_args!("node {number}")))?;
            }
            require(
                node.position.iter().all(|x| (0.0..=1.0).contains(x)),
                format_args!("node {number}: its position must be from 0 to 1"),
            )?;
        }
        for (number, link) in (1..).zip(&self.links) {
            require(
                link.ends.iter().all(|&end| end < count),
                format_args!("link {number} ends on a node that does not exist"),
            )?;
            require(
                link.ends[0] != link.ends[1],
                format_args!("link {number} joins a node to itself"),
            )?;
            within(link.value, link.kind.range(), link.kind.unit())
                .map_err(|e| e.at(format_args!("link {number}")))?;
        }
        let [left, right] = self.pickups;
        for (port, node) in [("input", self.input), ("left pickup", left), ("right pickup", right)]
        {
            require(node < count, format_args!("the {port} is on a node that does not exist"))?;
            require(
                self.nodes[node].mass_kg.is_some(),
                format_args!("the {port} is on an anchor, which never moves"),
            )?;
        }
        match self.floating_masses().first() {
            Some(node) => Err(Error::new(format_args!(
                "the mass at node {} is floating: nothing links it to an anchor",
                node + 1
            ))),
            None => Ok(()),
        }
    }

    /// The nodes that no links join to an anchor. Every link must end on nodes that exist.
    pub(crate) fn floating_masses(&self) -> Vec<usize> {
        let ground = self.nodes.len();
        let anchors = (0..ground).filter(|&node| self.nodes[node].mass_kg.is_none());
        let joins = self.links.iter().map(|link| link.ends);
        let groups = Groups::new(ground + 1, joins.chain(anchors.map(|anchor| [anchor, ground])));
        (0..ground).filter(|&node| !groups.joins([node, ground])).collect()
    }
}

impl Circuit {
    fn check(&self) -> Result<()> {
        let count = self.nodes.len();
        require(
            self.nodes.first().is_some_and(|name| name == "0"),
            "the first node must be ground, named 0",
        )?;
        at_most(count - 1, Network::MAX_CIRCUIT_NODES, "nodes")?;
        at_most(self.parts.len(), Network::MAX_ELEMENTS, "parts")?;
        for name in self.nodes.iter().chain(self.parts.iter().map(|part| &part.name)) {
            require(!name.trim().is_empty(), "a node or part has no name")?;
            at_most(name.chars().count(), Network::MAX_NAME, "characters in a name")?;
        }
        let mut seen = HashSet::new();
        for name in &self.nodes {
            require(
                *name == name.to_lowercase(),
                format_args!("node {name} is not in lower case"),
            )?;
            require(seen.insert(name), format_args!("two nodes are named {name}"))?;
        }
        for part in &self.parts {
            require(
                part.ends.iter().all(|&end| end < count),
                format_args!("{} ends on a node that does not exist", part.name),
            )?;
            part.kind.check(part.value).map_err(|e| e.at(&part.name))?;
        }
        let [plus, minus] = self.source.ends;
        require(plus.max(minus) < count, "the source ends on a node that does not exist")?;
        require(plus != minus, "the source is shorted: both its ends are on one node")?;
        require(self.output < count, "the output is a node that does not exist")?;
        require(self.output != 0, "the output is ground, which is always silent")?;
        if let Some(node) = self.floating_node() {
            let name = &self.nodes[node];
            return Err(Error::new(format_args!(
                "node {name} is floating: it has no path to ground"
            )));
        }
        if self.source.kind == SourceKind::Current {
            for (open, cause) in [
                (PartKind::Capacitor, "has no DC path, so the output would drift without limit"),
                (
                    PartKind::Inductor,
                    "has an inductor in every path, so the output would rise without limit with frequency",
                ),
            ] {
                let closed = self.parts.iter().filter(|part| part.kind != open);
                let groups = Groups::new(count, closed.map(|part| part.ends));
                require(
                    groups.joins(self.source.ends) || groups.joins([self.output, 0]),
                    format_args!("the current source {cause}; put a resistor across it"),
                )?;
            }
        }
        Ok(())
    }

    /// The first node whose voltage nothing decides.
    pub(crate) fn floating_node(&self) -> Option<usize> {
        let source = (self.source.kind == SourceKind::Voltage).then_some(self.source.ends);
        let joins = self.parts.iter().map(|part| part.ends).chain(source);
        let groups = Groups::new(self.nodes.len(), joins);
        (1..self.nodes.len()).find(|&node| !groups.joins([node, 0]))
    }
}
