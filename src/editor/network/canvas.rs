//! Drawing a mechanism with the mouse: the sheet, with its tools and its commands.

use egui::{CursorIcon, Rect, Response, Role, Sense, Ui};

use super::commands::Commands;
use super::hand::Hand;
use super::inspector::Inspector;
use super::tool::Tool;
use super::viewport::{MARGIN, Viewport};
use crate::analog::network::{Mechanism, Network};
use crate::editor::drawing::mechanism::Figure;
use crate::editor::layout::Cut;
use crate::editor::state::plot_data::PlotData;
use crate::editor::state::{EditorState, draft};
use crate::editor::widgets;

const LARGEST_MASS: f32 = 19.0;

#[derive(Default)]
pub struct Canvas {
    hand: Hand,
    viewport: Viewport,
    commands: Commands,
    inspector: Inspector,
    /// The name and numbers of parts that the choice was made among.
    counted: (String, usize, usize),
}

impl Canvas {
    pub fn forget_choice(&mut self) {
        self.hand.chosen.clear();
        self.hand.let_go();
    }

    /// For another network.
    pub fn start_afresh(&mut self) {
        self.forget_choice();
        self.viewport = Viewport::default();
    }

    /// `foot` is the row under `rect`. Gives the mechanism if it was changed.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        [mut rect, mut foot]: [Rect; 2],
        network: &Network,
        mechanism: &Mechanism,
        state: &mut EditorState,
        data: &PlotData,
    ) -> Option<Mechanism> {
        let count = |mechanism: &Mechanism| {
            (network.name.clone(), mechanism.nodes.len(), mechanism.links.len())
        };
        if self.counted.0 != network.name {
            self.start_afresh();
        } else if self.counted != count(mechanism) {
            // Undo or a load has renumbered the parts.
            self.forget_choice();
        }
        self.hand.tool.choose(ui, rect.cut_left(70.0));
        let commands = rect.cut_right(70.0);
        let rect = rect.shrink2(egui::vec2(4.0, 0.0));
        let mut sheet = widgets::area(ui, rect, "Sheet", Role::Canvas, Sense::click_and_drag());
        self.hand.tool.offer_help(&sheet);
        let is_pan_tool = self.hand.tool == Tool::Pan;
        if is_pan_tool {
            sheet = sheet.on_hover_cursor(CursorIcon::Grab);
        }
        self.viewport.follow(ui, &mut foot, &sheet, is_pan_tool, mechanism);

        let (mut next, frame) = (mechanism.clone(), self.viewport.frame(rect));
        let (figure, reach) = (Figure::new(mechanism, frame, LARGEST_MASS), rect.shrink(MARGIN));
        let mut is_changed =
            self.hand.follow(&sheet, (&figure, reach), &mut next, network.reference_hz, state);
        self.draw(ui, &sheet, &next, state, data);
        let drawn_nodes = next.nodes.len();
        is_changed |= self.inspector.show(ui, foot, &mut next, &self.hand.chosen, state);
        if self.commands.show(ui, commands, &mut next, &mut self.hand.chosen, state) {
            // A deletion renumbers the nodes, so a drag under way would go on with another.
            self.hand.let_go();
            is_changed = true;
        }
        self.counted = count(&next);
        if !is_changed {
            return None;
        }
        self.viewport.make_room(&mut next);
        if next.nodes.len() > drawn_nodes {
            self.viewport.reveal(rect, &next, drawn_nodes);
        }
        Some(next)
    }

    fn draw(
        &self,
        ui: &Ui,
        sheet: &Response,
        mechanism: &Mechanism,
        state: &EditorState,
        data: &PlotData,
    ) {
        let painter = ui.painter_at(sheet.rect);
        self.viewport.draw_grid(&painter, sheet.rect);
        let figure = Figure::new(mechanism, self.viewport.frame(sheet.rect), LARGEST_MASS);
        // It holds still under the pointer, so that its parts can be hit.
        let mut motion = data.shapes.motion_of(mechanism, &state.activity);
        let liveliness = ui.ctx().animate_bool_with_time(sheet.id, !sheet.contains_pointer(), 0.2);
        motion.iter_mut().for_each(|moved| *moved *= liveliness);
        figure.draw(&painter, &motion, Some(&self.hand.chosen), true);
        for node in mechanism.floating_masses() {
            figure.mark(&painter, node, &draft::mass_name(node));
        }
        self.hand.draw(&painter, sheet, &figure);
    }
}
