//! What the pointer does on the sheet with each tool: choosing, moving, adding and linking.

use egui::{Painter, PointerButton, Pos2, Rect, Response, Stroke, StrokeKind};

use super::change;
use super::tool::Tool;
use crate::analog::network::{LinkKind, Mechanism};
use crate::editor::drawing::mechanism::{Chosen, Figure, Item};
use crate::editor::drawing::symbols;
use crate::editor::state::EditorState;
use crate::editor::theme::DIGITAL;

/// What a drag began on.
enum Held {
    Node(usize),
    /// The empty sheet: a corner of the box, and the parts that Shift keeps chosen.
    Box(Pos2, Chosen),
}

#[derive(Default)]
pub struct Hand {
    pub tool: Tool,
    pub chosen: Chosen,
    held: Option<Held>,
}

impl Hand {
    pub fn let_go(&mut self) {
        self.held = None;
    }

    /// Says whether `next` is a finished change. While nodes are dragged they are only shown,
    /// because each change makes the engine find the modes again. No node is put outside `reach`.
    pub fn follow(
        &mut self,
        sheet: &Response,
        (figure, reach): (&Figure, Rect),
        next: &mut Mechanism,
        reference_hz: f64,
        state: &mut EditorState,
    ) -> bool {
        let is_dropped = sheet.drag_stopped_by(PointerButton::Primary);
        let is_at_work = sheet.clicked() || sheet.dragged_by(PointerButton::Primary) || is_dropped;
        let pointer = sheet.interact_pointer_pos().filter(|_| is_at_work && self.tool != Tool::Pan);
        let Some(pointer) = pointer else {
            self.held = None;
            return false;
        };
        let position = figure.position(reach.clamp(pointer));
        let adds = sheet.ctx.input(|input| input.modifiers.shift || input.modifiers.command);
        if sheet.clicked() {
            return self.click(figure.item_at(pointer), position, adds, next, state);
        }
        if sheet.drag_started() {
            let origin = sheet.ctx.input(|input| input.pointer.press_origin());
            self.held = origin.and_then(|origin| self.grasp(origin, figure, adds));
        }
        match (&self.held, self.tool) {
            (None, _) => false,
            (Some(Held::Box(corner, kept)), _) => {
                let boxed = figure.items_in(Rect::from_two_pos(*corner, pointer));
                self.chosen = boxed.chain(kept.iter().copied()).collect();
                false
            }
            (&Some(Held::Node(from)), Tool::Link(kind)) => {
                let to = figure.node_at(pointer);
                if !is_dropped || to == Some(from) || !sheet.rect.contains(pointer) {
                    return false;
                }
                if [Some(from), to]
                    .into_iter()
                    .flatten()
                    .all(|end| next.nodes[end].mass_kg.is_none())
                {
                    state.notice.tell("Anchors never move, so a link needs a mass at one end.");
                    return false;
                }
                let to = to.unwrap_or_else(|| change::add_node(next, false, position));
                self.chosen = [change::link(next, kind, [from, to], reference_hz)].into();
                true
            }
            (&Some(Held::Node(node)), _) => {
                self.move_chosen(next, node, position);
                is_dropped
            }
        }
    }

    fn grasp(&mut self, origin: Pos2, figure: &Figure, adds: bool) -> Option<Held> {
        let kept = if adds { self.chosen.clone() } else { Chosen::new() };
        let Some(node) = figure.node_at(origin) else {
            return (self.tool == Tool::Move).then_some(Held::Box(origin, kept));
        };
        if !matches!(self.tool, Tool::Link(_)) && !self.chosen.contains(&Item::Node(node)) {
            self.chosen = kept.into_iter().chain([Item::Node(node)]).collect();
        }
        Some(Held::Node(node))
    }

    /// The held node goes to `position`, and the other chosen ones go as far.
    fn move_chosen(&self, next: &mut Mechanism, held: usize, position: [f64; 2]) {
        let from = next.nodes[held].position;
        for item in &self.chosen {
            if let Item::Node(node) = *item {
                let place = &mut next.nodes[node].position;
                *place = [0, 1].map(|axis| change::tidy(place[axis] + position[axis] - from[axis]));
            }
        }
    }

    fn click(
        &mut self,
        hit: Option<Item>,
        position: [f64; 2],
        adds: bool,
        next: &mut Mechanism,
        state: &mut EditorState,
    ) -> bool {
        match (self.tool, hit) {
            (Tool::Mass | Tool::Anchor, None | Some(Item::Link(_))) => {
                let node = change::add_node(next, self.tool == Tool::Mass, position);
                self.chosen = [Item::Node(node)].into();
                return true;
            }
            (Tool::Erase, Some(item)) => {
                self.chosen.clear();
                let removed = change::remove(next, &[item].into());
                return removed.map_err(|error| state.notice.refuse(error)).is_ok();
            }
            _ if adds => self.chosen = &self.chosen ^ &Chosen::from_iter(hit),
            _ => self.chosen = Chosen::from_iter(hit),
        }
        false
    }

    /// The link or the box that is being dragged out.
    pub fn draw(&self, painter: &Painter, sheet: &Response, figure: &Figure) {
        let Some(pointer) = sheet.interact_pointer_pos().filter(|_| sheet.dragged()) else {
            return;
        };
        match (&self.held, self.tool) {
            (Some(Held::Node(from)), Tool::Link(kind)) => {
                let symbol =
                    if kind == LinkKind::Spring { symbols::spring } else { symbols::dashpot };
                symbol(painter, [figure.place(*from), pointer], 8.0, Stroke::new(1.6, DIGITAL));
            }
            (Some(Held::Box(corner, _)), _) => {
                let (rect, fill) =
                    (Rect::from_two_pos(*corner, pointer), DIGITAL.gamma_multiply(0.07));
                painter.rect(rect, 2.0, fill, Stroke::new(1.0, DIGITAL), StrokeKind::Inside);
            }
            _ => {}
        }
    }
}
