//! A drawn network on screen: where its parts lie, and how they look.

mod labels;

use std::collections::{BTreeSet, HashMap};

use egui::{Align2, Color32, Painter, Pos2, Rect, Stroke, Vec2, vec2};

use super::symbols;
use crate::analog::network::{LinkKind, Mechanism};
use crate::editor::theme::{self, ANALOG, DIGITAL, FAINT, SOFT, TEXT, WARNING, WELL};
use crate::editor::widgets::units;
use labels::Label;

/// Under this size, symbols are too crowded for their values.
const LABELLED_SIZE: f32 = 11.0;
/// Under this size, there is no room between nodes for their numbers.
const NUMBERED_SIZE: f32 = 5.5;
/// A node this near another's row or column, in points, joins it.
const LINING_UP: f32 = 3.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    Node(usize),
    Link(usize),
}

pub type Chosen = BTreeSet<Item>;

pub struct Figure<'a> {
    mechanism: &'a Mechanism,
    /// Where positions from 0 to 1 lie.
    frame: Rect,
    /// Half a mass's side.
    size: f32,
    /// How far each link stands aside from others between the same nodes, in widths.
    lanes: Vec<f32>,
}

impl<'a> Figure<'a> {
    pub fn new(mechanism: &'a Mechanism, frame: Rect, largest: f32) -> Self {
        let key = |[a, b]: [usize; 2]| (a.min(b), a.max(b));
        let mut counts = HashMap::<_, f32>::new();
        let mut lanes = Vec::new();
        for link in &mechanism.links {
            let count = counts.entry(key(link.ends)).or_default();
            lanes.push(*count);
            *count += 1.0;
        }
        for (lane, link) in lanes.iter_mut().zip(&mechanism.links) {
            *lane = (*lane - 0.5 * (counts[&key(link.ends)] - 1.0))
                * if link.ends[0] < link.ends[1] { 1.0 } else { -1.0 };
        }
        let mut figure = Self { mechanism, frame, size: largest, lanes };
        let mut lengths: Vec<f32> = mechanism
            .links
            .iter()
            .map(|link| figure.place(link.ends[0]).distance(figure.place(link.ends[1])))
            .collect();
        lengths.sort_by(f32::total_cmp);
        figure.size = lengths
            .get(lengths.len() / 4)
            .map_or(largest, |length| (0.22 * length).clamp(1.5, largest));
        figure
    }

    pub fn place(&self, node: usize) -> Pos2 {
        let [x, y] = self.mechanism.nodes[node].position;
        self.frame.lerp_inside(vec2(x as f32, y as f32))
    }

    /// The position at a place, on a grid fine enough to line things up. It may lie outside 0 to 1.
    pub fn position(&self, place: Pos2) -> [f64; 2] {
        let parts = (place - self.frame.min) / self.frame.size();
        let steps = if self.size < LABELLED_SIZE || self.frame.width() > 1600.0 {
            [2000.0; 2]
        } else {
            [100.0, 40.0]
        };
        [0, 1].map(|axis| {
            let part = f64::from(parts[axis]);
            let off = |other: &f64| ((other - part) as f32 * self.frame.size()[axis]).abs();
            let others = self.mechanism.nodes.iter().map(|node| node.position[axis]);
            let nearest = others.min_by(|a, b| off(a).total_cmp(&off(b)));
            let on_grid = (part * steps[axis]).round() / steps[axis];
            nearest.filter(|other| off(other) < LINING_UP).unwrap_or(on_grid)
        })
    }

    fn run(&self, link: usize, [from, to]: [Pos2; 2]) -> [Pos2; 2] {
        let along = (to - from).normalized();
        let aside = along.rot90() * self.lanes[link] * 1.5 * self.size;
        let inset = |node: usize| {
            if self.mechanism.nodes[node].mass_kg.is_some() {
                self.size / along.abs().max_elem().max(0.5)
            } else if self.lanes[link] != 0.0 {
                1.3 * self.size
            } else {
                0.0
            }
        };
        let [a, b] = self.mechanism.links[link].ends;
        [from + along * inset(a) + aside, to - along * inset(b) + aside]
    }

    pub fn node_at(&self, pointer: Pos2) -> Option<usize> {
        let distance = |&node: &usize| self.place(node).distance(pointer);
        (0..self.mechanism.nodes.len())
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .filter(|node| distance(node) < 1.2 * self.size + 3.0)
    }

    pub fn item_at(&self, pointer: Pos2) -> Option<Item> {
        let distance = |&link: &usize| {
            let [from, to] =
                self.run(link, self.mechanism.links[link].ends.map(|end| self.place(end)));
            let part = (pointer - from).dot(to - from) / from.distance_sq(to).max(1e-6);
            from.lerp(to, part.clamp(0.0, 1.0)).distance(pointer)
        };
        let link = || {
            (0..self.lanes.len())
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
                .filter(|link| distance(link) < 0.6 * self.size + 4.0)
        };
        self.node_at(pointer).map(Item::Node).or_else(|| link().map(Item::Link))
    }

    /// The parts whose middles lie in `rect`.
    pub fn items_in(&self, rect: Rect) -> impl Iterator<Item = Item> {
        let nodes =
            (0..self.mechanism.nodes.len()).filter(move |&node| rect.contains(self.place(node)));
        let links = (0..self.lanes.len()).filter(move |&link| {
            let [from, to] =
                self.run(link, self.mechanism.links[link].ends.map(|end| self.place(end)));
            rect.contains(from.lerp(to, 0.5))
        });
        nodes.map(Item::Node).chain(links.map(Item::Link))
    }

    pub fn draw(&self, painter: &Painter, motion: &[f32], chosen: Option<&Chosen>, is_large: bool) {
        let (size, mechanism) = (self.size, self.mechanism);
        let width = (0.12 * size).clamp(1.0, 1.8);
        let has_numbers = is_large && size >= NUMBERED_SIZE;
        let has_labels = is_large && size >= LABELLED_SIZE;
        let places: Vec<Pos2> = (0..mechanism.nodes.len())
            .map(|node| self.place(node) + vec2(0.9 * size.max(4.0) * motion[node], 0.0))
            .collect();
        let is_chosen = |item: Item| chosen.is_some_and(|chosen| chosen.contains(&item));
        let ink = |item: Item, plain: Color32| if is_chosen(item) { DIGITAL } else { plain };
        let near = painter.clip_rect().expand(4.0 * size);
        // Labels are placed as at rest, or they would come and go with the motion.
        let (mut values, mut taken) = (Vec::new(), Vec::new());
        for (index, link) in mechanism.links.iter().enumerate() {
            let (item, ends) = (Item::Link(index), link.ends.map(|end| places[end]));
            if !near.intersects(Rect::from_two_pos(ends[0], ends[1])) {
                continue;
            }
            let plain = if link.kind == LinkKind::Spring { SOFT } else { FAINT };
            self.link(painter, index, ends, Stroke::new(width, ink(item, plain)));
            if has_labels {
                let ends = link.ends.map(|end| self.place(end));
                let (run, text) =
                    (self.run(index, ends), units::si(link.value, link.kind.unit(), 3));
                values.push(Label {
                    text,
                    place: labels::beside(run, ends, size),
                    ink: ink(item, FAINT),
                });
                taken.push(Rect::from_center_size(run[0].lerp(run[1], 0.5), Vec2::splat(size)));
            }
        }
        for (index, node) in mechanism.nodes.iter().enumerate() {
            let (item, place) = (Item::Node(index), places[index]);
            if !near.contains(place) {
                continue;
            }
            if has_numbers {
                let corner = place + size * vec2(-1.0, 1.0) + vec2(-2.0, -3.0);
                let number =
                    painter.text(corner, Align2::RIGHT_TOP, index + 1, theme::strong(9.5), ANALOG);
                taken.push(number.translate(self.place(index) - place));
                taken.push(Rect::from_center_size(self.place(index), Vec2::splat(1.6 * size)));
            }
            let Some(mass_kg) = node.mass_kg else {
                symbols::anchor(painter, place, size, Stroke::new(width, ink(item, FAINT)));
                continue;
            };
            let square = Rect::from_center_size(place, Vec2::splat(2.0 * size));
            symbols::mass(painter, square, ink(item, TEXT), width);
            if has_labels {
                let text = units::si(1000.0 * mass_kg, "g", 3).replace(' ', "");
                painter.text(place, Align2::CENTER_CENTER, text, theme::font(10.5), TEXT);
            }
        }
        self.ports(painter, &places, if is_large { 7.5 } else { 2.5 }, &mut taken);
        labels::write(painter, values, taken);
    }

    /// Picks out a mass that a message names.
    pub fn mark(&self, painter: &Painter, node: usize, name: &str) {
        let (place, radius) = (self.place(node), 1.5 * self.size + 3.0);
        painter.circle_stroke(place, radius, Stroke::new(1.5, WARNING));
        let beside = place + vec2(0.0, radius + 3.0);
        painter.text(beside, Align2::CENTER_TOP, name, theme::font(10.5), WARNING);
    }

    fn link(&self, painter: &Painter, index: usize, ends: [Pos2; 2], stroke: Stroke) {
        let (link, run, size) = (&self.mechanism.links[index], self.run(index, ends), self.size);
        match link.kind {
            LinkKind::Dashpot if size >= 3.0 => {
                symbols::dashpot(painter, [run[1], run[0]], 0.5 * size, stroke)
            }
            _ if size < 4.0 => drop(painter.line_segment(run, stroke)),
            _ => symbols::spring(painter, run, 0.5 * size, stroke),
        }
        // Links side by side meet on a yoke before they reach an anchor.
        let along = (ends[1] - ends[0]).normalized();
        for side in [0, 1] {
            if self.lanes[index] != 0.0 && self.mechanism.nodes[link.ends[side]].mass_kg.is_none() {
                let yoke = ends[side] + along * along.dot(run[side] - ends[side]);
                painter.line(vec![run[side], yoke, ends[side]], stroke);
            }
        }
    }

    /// Tags over the masses that are pushed and heard.
    fn ports(&self, painter: &Painter, places: &[Pos2], radius: f32, taken: &mut Vec<Rect>) {
        let [left, right] = self.mechanism.pickups;
        let ports =
            [(self.mechanism.input, "in", ANALOG), (left, "L", DIGITAL), (right, "R", DIGITAL)];
        for (index, &(node, name, colour)) in ports.iter().enumerate() {
            let sharing = |ports: &[(usize, &str, Color32)]| {
                ports.iter().filter(|port| port.0 == node).count() as f32
            };
            let shift = (2.0 * sharing(&ports[..index]) + 1.0 - sharing(&ports)) * (radius + 1.0);
            let offset = vec2(shift, -self.size - radius - 3.0);
            let centre = places[node] + offset;
            taken
                .push(Rect::from_center_size(self.place(node) + offset, Vec2::splat(1.6 * radius)));
            painter.circle_filled(centre, radius, colour);
            if radius > 5.0 {
                painter.text(centre, Align2::CENTER_CENTER, name, theme::strong(9.5), WELL);
            }
        }
    }
}
