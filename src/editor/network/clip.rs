//! Copied parts, and where they are pasted.

use std::collections::BTreeSet;

use egui::{Rect, Vec2, pos2, vec2};

use super::change::tidy;
use crate::analog::network::{Link, Mechanism, Network, Node};
use crate::editor::drawing::mechanism::{Chosen, Item};
use crate::{Error, Result};

/// The room left beside a copy, in positions. The sheet is wider than it is high.
const GAP: Vec2 = vec2(0.1, 0.25);
/// So many gaps reach past the edge of the sheet from anywhere.
const MOST_STEPS: u8 = 12;

pub struct Clip {
    nodes: Vec<Node>,
    /// Their ends count among `nodes`.
    links: Vec<Link>,
}

/// The least rectangle of positions that holds these nodes.
pub fn bounds(nodes: &[Node]) -> Rect {
    let places = nodes.iter().map(|node| pos2(node.position[0] as f32, node.position[1] as f32));
    Rect::from_points(&Vec::from_iter(places))
}

impl Clip {
    /// A chosen link brings its two nodes, and two chosen nodes bring the links between them.
    pub fn of(mechanism: &Mechanism, chosen: &Chosen) -> Self {
        let has_node = |node: &usize| chosen.contains(&Item::Node(*node));
        let links = mechanism.links.iter().enumerate().filter(|(index, link)| {
            chosen.contains(&Item::Link(*index)) || link.ends.iter().all(has_node)
        });
        let links: Vec<Link> = links.map(|(_, link)| *link).collect();
        let ends = links.iter().flat_map(|link| link.ends);
        let nodes = BTreeSet::from_iter((0..mechanism.nodes.len()).filter(has_node).chain(ends));
        let nodes = Vec::from_iter(nodes);
        let renumber = |end| nodes.partition_point(|&node| node < end);
        Self {
            links: links
                .iter()
                .map(|link| Link { ends: link.ends.map(renumber), ..*link })
                .collect(),
            nodes: nodes.iter().map(|&node| mechanism.nodes[node]).collect(),
        }
    }

    /// Adds the parts where there is room, which may be past the sheet's edge, and gives them.
    pub fn paste(&self, mechanism: &mut Mechanism) -> Result<Chosen> {
        self.check_limits(mechanism)?;
        let (first_node, first_link) = (mechanism.nodes.len(), mechanism.links.len());
        let shift = self.free_shift(mechanism);
        mechanism.nodes.extend(self.nodes.iter().map(|node| Node {
            position: [0, 1].map(|axis| tidy(node.position[axis] + f64::from(shift[axis]))),
            ..*node
        }));
        let moved = |link: &Link| Link { ends: link.ends.map(|end| first_node + end), ..*link };
        mechanism.links.extend(self.links.iter().map(moved));
        let nodes = (first_node..mechanism.nodes.len()).map(Item::Node);
        Ok(nodes.chain((first_link..mechanism.links.len()).map(Item::Link)).collect())
    }

    fn check_limits(&self, mechanism: &Mechanism) -> Result<()> {
        let nodes = || mechanism.nodes.iter().chain(&self.nodes);
        let masses = nodes().filter(|node| node.mass_kg.is_some()).count();
        let counts = [
            (masses, Network::MAX_MASSES, "masses"),
            (nodes().count() - masses, Network::MAX_ANCHORS, "anchors"),
            (mechanism.links.len() + self.links.len(), Network::MAX_ELEMENTS, "links"),
        ];
        counts.into_iter().find(|count| count.0 > count.1).map_or(
            Ok(()),
            |(count, limit, things)| {
                Err(Error::new(format_args!(
                    "The copy would make {count} {things}, and the limit is {limit}."
                )))
            },
        )
    }

    /// The shortest move that covers no part: within the sheet if there is one.
    fn free_shift(&self, mechanism: &Mechanism) -> Vec2 {
        let own = bounds(&self.nodes);
        let spans = mechanism
            .links
            .iter()
            .map(|link| link.ends)
            .chain((0..mechanism.nodes.len()).map(|node| [node; 2]));
        let taken: Vec<Rect> =
            spans.map(|ends| bounds(&ends.map(|end| mechanism.nodes[end]))).collect();
        let is_free = |shift: &Vec2| {
            let wanted = own.translate(*shift).expand2(0.9 * GAP);
            !taken.iter().any(|part| part.intersects(wanted))
        };
        let directions = [Vec2::DOWN, Vec2::RIGHT, Vec2::UP, Vec2::LEFT];
        let shifts = (0..=MOST_STEPS)
            .flat_map(|steps| directions.map(|way| f32::from(steps) * way * (own.size() + GAP)));
        let free: Vec<Vec2> = shifts.filter(is_free).collect();
        let sheet = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
        let inside = free.iter().find(|&&shift| sheet.contains_rect(own.translate(shift)));
        inside.or(free.first()).copied().unwrap_or(GAP)
    }
}
