//! The kinds of part that have a value, and what the sheet calls each part.

use std::ops::RangeInclusive;

use crate::analog::network::{LinkKind, Mechanism, Node};
use crate::editor::drawing::mechanism::Item;
use crate::editor::state::draft::mass_name;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Mass,
    Link(LinkKind),
}

pub const KINDS: [(Kind, &str); 3] = [
    (Kind::Mass, "Masses"),
    (Kind::Link(LinkKind::Spring), "Springs"),
    (Kind::Link(LinkKind::Dashpot), "Dashpots"),
];

impl Kind {
    /// An anchor has none.
    pub fn of(mechanism: &Mechanism, item: Item) -> Option<Self> {
        match item {
            Item::Node(node) => mechanism.nodes[node].mass_kg.map(|_| Self::Mass),
            Item::Link(link) => Some(Self::Link(mechanism.links[link].kind)),
        }
    }

    pub fn unit(self) -> &'static str {
        match self {
            Self::Mass => "kg",
            Self::Link(kind) => kind.unit(),
        }
    }

    pub fn range(self) -> RangeInclusive<f64> {
        match self {
            Self::Mass => Node::MASS_KG,
            Self::Link(kind) => kind.range(),
        }
    }
}

pub fn items(mechanism: &Mechanism) -> impl Iterator<Item = Item> {
    (0..mechanism.nodes.len()).map(Item::Node).chain((0..mechanism.links.len()).map(Item::Link))
}

pub fn value_mut(mechanism: &mut Mechanism, item: Item) -> Option<(Kind, &mut f64)> {
    let kind = Kind::of(mechanism, item)?;
    match item {
        Item::Node(node) => Some((kind, mechanism.nodes[node].mass_kg.as_mut()?)),
        Item::Link(link) => Some((kind, &mut mechanism.links[link].value)),
    }
}

pub fn name(mechanism: &Mechanism, item: Item) -> String {
    let (Item::Node(index) | Item::Link(index)) = item;
    match Kind::of(mechanism, item) {
        None => format!("Anchor {}", index + 1),
        Some(Kind::Mass) => mass_name(index),
        Some(Kind::Link(LinkKind::Spring)) => format!("Spring {}", index + 1),
        Some(Kind::Link(LinkKind::Dashpot)) => format!("Dashpot {}", index + 1),
    }
}
