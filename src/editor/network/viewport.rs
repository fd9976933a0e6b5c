//! Which part of the sheet is in sight. Files hold positions from 0 to 1, so when a part is put
//! beyond those, all positions shrink and the view makes up for it.

use egui::{Painter, PointerButton, Pos2, Rect, Response, Shape, Ui, Vec2, pos2, vec2};

use super::change::tidy;
use super::clip::bounds;
use crate::analog::network::Mechanism;
use crate::editor::layout::Cut;
use crate::editor::theme::GRID_STRONG;
use crate::editor::views::zoom_controls;
use crate::editor::widgets::Button;

const ZOOMS: [f64; 2] = [0.25, 32.0];
/// Between the sheet's edge and the furthest that a node can be put, in points.
pub const MARGIN: f32 = 14.0;
/// What Fit leaves besides, for ports and values.
const FIT_MARGIN: Vec2 = vec2(24.0, 28.0);
/// Symbols have a largest size, so a small drawing gains nothing from more.
const MOST_FIT_ZOOM: f32 = 2.0;
const UNIT: Rect = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));

pub struct Viewport {
    zoom: f64,
    /// The position in the middle of the sheet.
    middle: Vec2,
}

impl Default for Viewport {
    fn default() -> Self {
        Self { zoom: 1.0, middle: Vec2::splat(0.5) }
    }
}

impl Viewport {
    /// Where positions from 0 to 1 lie on screen.
    pub fn frame(&self, sheet: Rect) -> Rect {
        let size = sheet.shrink(MARGIN).size() * self.zoom as f32;
        Rect::from_min_size(sheet.center() - self.middle * size, size)
    }

    /// Shows its buttons at the right of `foot`. With `is_pan_tool`, the first button scrolls too.
    pub fn follow(
        &mut self,
        ui: &Ui,
        foot: &mut Rect,
        sheet: &Response,
        is_pan_tool: bool,
        mechanism: &Mechanism,
    ) {
        let (room, before) = (sheet.rect.shrink(MARGIN), self.zoom);
        zoom_controls(ui, foot, sheet, "sheet", &mut self.zoom, ZOOMS);
        // What is under the pointer stays there.
        let pointer =
            sheet.hover_pos().map_or(Vec2::ZERO, |pointer| (pointer - room.center()) / room.size());
        self.middle += pointer * (before.recip() - self.zoom.recip()) as f32;
        if sheet.dragged() && (is_pan_tool || !sheet.dragged_by(PointerButton::Primary)) {
            // The first step includes the travel that told a drag from a click.
            let travel = sheet.total_drag_delta().filter(|_| sheet.drag_started());
            self.middle -= travel.unwrap_or(sheet.drag_delta()) / self.frame(sheet.rect).size();
        }
        self.middle = UNIT.clamp(self.middle.to_pos2()).to_vec2();
        let fit =
            Button::text("Fit").named("Fit the sheet").quiet().help("Shows the whole network.");
        if fit.show(ui, foot.cut_right(34.0)).clicked() {
            self.fit(sheet.rect, mechanism);
        }
    }

    fn fit(&mut self, sheet: Rect, mechanism: &Mechanism) {
        let (room, drawn) = (sheet.shrink(MARGIN).size(), bounds(&mechanism.nodes));
        let zoom = ((room - 2.0 * FIT_MARGIN) / (room * drawn.size())).min_elem();
        self.zoom = f64::from(zoom.min(MOST_FIT_ZOOM)).max(ZOOMS[0]);
        self.middle = drawn.center().to_vec2();
    }

    /// Fits the network if any of these nodes is out of sight.
    pub fn reveal(&mut self, sheet: Rect, mechanism: &Mechanism, first_node: usize) {
        let (frame, new) = (self.frame(sheet), bounds(&mechanism.nodes[first_node..]));
        let is_seen =
            |corner: Pos2| sheet.shrink(MARGIN).contains(frame.lerp_inside(corner.to_vec2()));
        if !is_seen(new.min) || !is_seen(new.max) {
            self.fit(sheet, mechanism);
        }
    }

    /// Brings every position within 0 to 1, and nothing moves on screen.
    pub fn make_room(&mut self, mechanism: &mut Mechanism) {
        let needed = bounds(&mechanism.nodes).union(UNIT);
        let growth = needed.size().max_elem();
        for node in &mut mechanism.nodes {
            for (axis, position) in node.position.iter_mut().enumerate() {
                if needed != UNIT {
                    *position = tidy((*position - f64::from(needed.min[axis])) / f64::from(growth));
                }
                *position = position.clamp(0.0, 1.0);
            }
        }
        self.middle = (self.middle - needed.min.to_vec2()) / growth;
        self.zoom = (self.zoom * f64::from(growth)).min(ZOOMS[1]);
    }

    /// Dots over all that is in sight, about as far apart at any zoom.
    pub fn draw_grid(&self, painter: &Painter, sheet: Rect) {
        let frame = self.frame(sheet);
        let step = frame.size() / vec2(20.0, 8.0) / self.zoom.log2().round().exp2() as f32;
        let [columns, rows] = [0, 1].map(|axis| {
            let count = |edge: Pos2| (edge[axis] - frame.min[axis]) / step[axis];
            count(sheet.min).ceil() as i32..=count(sheet.max).floor() as i32
        });
        let dots = columns.flat_map(|x| rows.clone().map(move |y| vec2(x as f32, y as f32)));
        painter.extend(dots.map(|dot| {
            let square = Rect::from_center_size((frame.min + dot * step).round(), Vec2::splat(2.0));
            Shape::rect_filled(square, 0.0, GRID_STRONG)
        }));
    }
}
