//! A schematic of a small circuit: its nodes in a row, with ground along the foot.

use std::collections::VecDeque;

use egui::{Align2, Painter, Pos2, Rect, Stroke, pos2, vec2};

use super::symbols::{self, Symbol};
use crate::analog::network::{Circuit, PartKind};
use crate::editor::state::activity::Activity;
use crate::editor::theme::{self, ANALOG, DIGITAL, FAINT, RULE, SOFT};

const MOST_PARTS: usize = 24;
/// The distance between two branches from one node to ground, in columns.
const SLOT: f32 = 0.7;
/// How many levels ground lies under the nodes.
const DEPTH: f32 = 2.4;

pub fn symbol(kind: PartKind) -> Symbol {
    match kind {
        PartKind::Resistor => symbols::resistor,
        PartKind::Inductor => symbols::inductor,
        PartKind::Capacitor => symbols::capacitor,
    }
}

/// Every node but ground, in order of its distance from the source.
fn order(circuit: &Circuit) -> Vec<usize> {
    let (mut order, mut waiting) = (Vec::new(), VecDeque::from(circuit.source.ends));
    while let Some(node) = waiting.pop_front() {
        if node != 0 && !order.contains(&node) {
            order.push(node);
            waiting.extend(
                circuit
                    .parts
                    .iter()
                    .filter(|part| part.ends.contains(&node))
                    .flat_map(|part| part.ends),
            );
        }
    }
    order.extend((1..circuit.nodes.len()).filter(|node| !order.contains(node)).collect::<Vec<_>>());
    order
}

/// Where everything stands, in columns and levels. Each node is an upright rail, with a slot for
/// each branch to ground.
struct Placing {
    /// The ends of the source, and then of each part.
    branches: Vec<[usize; 2]>,
    /// For each node.
    columns: Vec<f32>,
    /// The column of each branch to ground.
    slots: Vec<f32>,
    /// The height of each branch between two rails.
    levels: Vec<u8>,
    last_column: f32,
}

impl Placing {
    fn new(circuit: &Circuit) -> Self {
        let parts = circuit.parts.iter().map(|part| part.ends);
        let branches: Vec<[usize; 2]> = [circuit.source.ends].into_iter().chain(parts).collect();
        let (mut columns, mut slots, mut next) =
            (vec![0.0; circuit.nodes.len()], vec![0.0; branches.len()], 0.0_f32);
        for node in order(circuit) {
            columns[node] = next;
            let shunts: Vec<usize> = (0..branches.len())
                .filter(|&branch| branches[branch].contains(&node) && branches[branch].contains(&0))
                .collect();
            for (slot, &branch) in (0_u8..).zip(&shunts) {
                slots[branch] = next + SLOT * f32::from(slot);
            }
            next += 1.0 + SLOT * (shunts.len().max(1) - 1) as f32;
        }
        let levels = vec![0; branches.len()];
        let mut placing = Self { branches, columns, slots, levels, last_column: next - 1.0 };
        placing.stack();
        placing
    }

    /// The columns of a branch's ends, left first.
    fn span(&self, branch: usize) -> (f32, f32) {
        let [a, b] = self.branches[branch].map(|end| self.columns[end]);
        (a.min(b), a.max(b))
    }

    /// The level at which a node's rail ends: the lowest at which anything joins it.
    fn foot(&self, node: usize) -> f32 {
        let joined =
            self.branches.iter().zip(&self.levels).filter(|(ends, _)| ends.contains(&node));
        joined.map(|(_, &level)| level).min().map_or(0.0, f32::from)
    }

    /// Shorter spans take the lower levels, so that no wire crosses a part.
    fn stack(&mut self) {
        let mut series: Vec<_> = (0..self.branches.len())
            .filter(|&branch| !self.branches[branch].contains(&0))
            .map(|branch| (branch, self.span(branch)))
            .collect();
        series.sort_by(|(_, a), (_, b)| (a.1 - a.0).total_cmp(&(b.1 - b.0)));
        for (index, &(branch, (from, to))) in series.iter().enumerate() {
            let crossed =
                series[..index].iter().filter(|(_, other)| other.0 < to && from < other.1);
            self.levels[branch] =
                crossed.map(|&(other, _)| self.levels[other] + 1).max().unwrap_or(0);
        }
    }
}

/// `chosen` is a part to pick out.
pub fn draw(
    painter: &Painter,
    rect: Rect,
    circuit: &Circuit,
    activity: &Activity,
    chosen: Option<usize>,
) {
    if circuit.parts.len() > MOST_PARTS {
        let text = format!("{} parts on {} nodes", circuit.parts.len(), circuit.nodes.len() - 1);
        theme::line(painter, rect, Align2::CENTER_CENTER, &text, theme::font(12.0), FAINT);
        return;
    }
    let placing = Placing::new(circuit);
    let Placing { branches, columns, slots, levels, last_column } = &placing;
    let is_large = rect.width() > 300.0 && rect.height() > 180.0;
    let room = rect.shrink2(if is_large { vec2(22.0, 22.0) } else { vec2(8.0, 8.0) });
    let step = (room.width() / last_column.max(0.5)).min(120.0);
    let top_level = f32::from(levels.iter().copied().max().unwrap_or(0));
    let rise = (room.height() / (top_level + DEPTH)).min(44.0);
    let (left, foot) = (
        room.center().x - 0.5 * step * last_column,
        room.center().y + 0.5 * rise * (top_level + DEPTH),
    );
    let at = |column: f32, level: f32| pos2(left + step * column, foot - rise * (level + DEPTH));
    let rail_end = |node: usize| at(columns[node], placing.foot(node));
    let (size, width) = ((0.17 * step).min(0.26 * rise), if is_large { 1.5 } else { 1.0 });
    let wire = Stroke::new(width, RULE.lerp_to_gamma(FAINT, 0.6));
    let name = |place: Pos2, align: Align2, text: &str, room: f32, colour| {
        // Inside a subcircuit, a part's own name says more than the start of its path.
        let is_long = theme::text_width(painter, text, theme::font(9.5)) > room;
        let text = if is_long { text.rsplit('.').next().unwrap_or(text) } else { text };
        if is_large {
            theme::line(
                painter,
                align.anchor_size(place, vec2(room, 12.0)),
                align,
                text,
                theme::font(9.5),
                colour,
            );
        }
    };
    painter.hline(left..=at(*last_column, 0.0).x, foot, wire);
    for (branch, ends) in branches.iter().enumerate() {
        let part = branch.checked_sub(1).map(|index| &circuit.parts[index]);
        let colour = match part {
            None => ANALOG,
            Some(_) if chosen == Some(branch - 1) => DIGITAL,
            Some(_) => SOFT,
        };
        let (text, (from, to)) = (part.map_or("", |part| &part.name), placing.span(branch));
        let run = if ends.contains(&0) {
            let (column, slot) = (columns[ends[0].max(ends[1])], slots[branch]);
            painter.line(vec![at(column, 0.0), at(column, -0.7), at(slot, -0.7)], wire);
            name(
                at(slot, -DEPTH) + vec2(0.0, 3.0),
                Align2::CENTER_TOP,
                text,
                if slot == column && !slots.contains(&(slot + SLOT)) { step } else { SLOT * step }
                    - 2.0,
                colour,
            );
            [at(slot, -0.7), at(slot, -DEPTH)]
        } else {
            let level = f32::from(levels[branch]);
            // The part stands in the first gap between rails, where no wire crosses it.
            let gap = [from, from + 1.0].map(|column| at(column, level));
            painter.line_segment([gap[1], at(to, level)], wire);
            for &node in ends {
                painter.line_segment([at(columns[node], level), rail_end(node)], wire);
                painter.circle_filled(at(columns[node], level), width + 0.8, SOFT);
            }
            name(
                at(from + 0.5, level) - vec2(0.0, 1.1 * size + 1.0),
                Align2::CENTER_BOTTOM,
                text,
                step - 3.0,
                colour,
            );
            gap
        };
        part.map_or(symbols::source as Symbol, |part| symbol(part.kind))(
            painter,
            run,
            size,
            Stroke::new(width, colour),
        );
    }
    for (node, text) in circuit.nodes.iter().enumerate().skip(1) {
        painter.circle_filled(rail_end(node), width + 1.0, SOFT);
        let width = theme::text_width(painter, text, theme::font(9.5));
        let is_at_edge = rail_end(node).x + width + 4.0 > painter.clip_rect().right();
        let (aside, align) =
            if is_at_edge { (-4.0, Align2::RIGHT_TOP) } else { (4.0, Align2::LEFT_TOP) };
        name(rail_end(node) + vec2(aside, 0.7 * size + 1.0), align, text, 0.6 * step, ANALOG);
    }
    let output = rail_end(circuit.output);
    painter.circle_filled(
        output,
        width * (3.0 + 6.0 * activity.swing),
        DIGITAL.gamma_multiply(0.25),
    );
    painter.circle_filled(output, 3.0 * width, DIGITAL);
}
