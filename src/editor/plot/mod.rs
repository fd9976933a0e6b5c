//! Axes, curves and labels.

mod axis;
mod legend;
mod pen;

use std::cell::RefCell;

use egui::{Align2, Color32, Mesh, Painter, Pos2, Rect, Stroke, Ui, pos2, vec2};

use super::theme::{self, FAINT, GRID, GRID_STRONG, PANEL, TEXT, WELL};
pub use axis::Axis;
pub use legend::{LegendItem, compared_items, compared_name, legend};
pub use pen::Pen;

pub struct Plot {
    pub rect: Rect,
    pub x: Axis,
    pub y: Axis,
    /// Clipped to the plot.
    pub painter: Painter,
    margins: Painter,
    /// Where there is text already.
    taken: RefCell<Vec<Rect>>,
}

impl Plot {
    pub const LEFT_MARGIN: f32 = 34.0;

    pub fn new(ui: &Ui, rect: Rect, x: Axis, y: Axis) -> Self {
        Self {
            rect,
            x,
            y,
            painter: ui.painter_at(rect),
            margins: ui.painter().clone(),
            taken: RefCell::default(),
        }
    }

    /// With room for the numbers on its left and under it.
    pub fn with_margins(ui: &Ui, mut rect: Rect, x: Axis, y: Axis) -> Self {
        rect.min.x += Self::LEFT_MARGIN;
        rect.max -= vec2(4.0, 18.0);
        Self::new(ui, rect, x, y)
    }

    /// A point far outside is brought nearer, so that no line is endless.
    pub fn at(&self, x: f64, y: f64) -> Pos2 {
        let part = |axis: &Axis, value: f64| {
            if value.is_nan() { -1.0 } else { axis.part(value).clamp(-20.0, 21.0) as f32 }
        };
        pos2(
            self.rect.left() + part(&self.x, x) * self.rect.width(),
            self.rect.bottom() - part(&self.y, y) * self.rect.height(),
        )
    }

    pub fn value(&self, place: Pos2) -> [f64; 2] {
        let parts =
            (place - self.rect.left_bottom()) / vec2(self.rect.width(), -self.rect.height());
        [self.x.value(parts.x.into()), self.y.value(parts.y.into())]
    }

    /// Upright lines, with their numbers under the plot.
    pub fn grid_x(&self, text: impl Fn(f64) -> String) {
        for (value, is_major) in self.x.lines(self.rect.width(), 64.0) {
            let x = self.painter.round_to_pixel_center(self.at(value, self.y.min).x);
            self.painter.vline(
                x,
                self.rect.y_range(),
                Stroke::new(1.0, if is_major { GRID_STRONG } else { GRID }),
            );
            if is_major {
                self.margin_text(
                    pos2(x, self.rect.bottom() + 4.0),
                    Align2::CENTER_TOP,
                    &text(value),
                    FAINT,
                );
            }
        }
    }

    /// Level lines, with their numbers left of the plot.
    pub fn grid_y(&self, text: impl Fn(f64) -> String) {
        for (value, _) in self
            .y
            .lines(self.rect.height(), (0.16 * self.rect.height()).clamp(17.0, 26.0))
            .into_iter()
            .filter(|line| line.1)
        {
            let y = self.painter.round_to_pixel_center(self.at(self.x.min, value).y);
            self.painter.hline(
                self.rect.x_range(),
                y,
                Stroke::new(1.0, if value == 0.0 { theme::HOVERED } else { GRID_STRONG }),
            );
            self.margin_text(
                pos2(self.rect.left() - 5.0, y),
                Align2::RIGHT_CENTER,
                &text(value),
                FAINT,
            );
        }
    }

    pub fn margin_text(&self, place: Pos2, align: Align2, text: &str, colour: Color32) {
        let galley = self.margins.layout_no_wrap(text.into(), theme::font(10.0), colour);
        let rect = align.anchor_size(place, galley.size());
        let overhangs = align == Align2::CENTER_TOP && rect.right() > self.rect.right() + 8.0;
        if !overhangs && self.claim(rect.expand2(vec2(2.0, -1.0))) {
            self.margins.galley(rect.min, galley, colour);
        }
    }

    /// Keeps later labels out of this place, unless it is taken.
    fn claim(&self, rect: Rect) -> bool {
        let mut taken = self.taken.borrow_mut();
        let is_free = !taken.iter().any(|other| other.intersects(rect));
        if is_free {
            taken.push(rect);
        }
        is_free
    }

    /// Text inside the plot. It is left out if it would cover other text.
    pub fn label(&self, place: Pos2, align: Align2, text: &str, colour: Color32) {
        let galley = self.painter.layout_no_wrap(text.into(), theme::font(10.5), colour);
        let rect = self.inside(align.anchor_size(place, galley.size()), 3.0);
        if self.rect.expand(12.0).contains(place) && self.claim(rect.expand2(vec2(4.0, 0.0))) {
            self.painter.rect_filled(rect.expand2(vec2(2.0, 0.0)), 3.0, WELL.gamma_multiply(0.7));
            self.painter.galley(rect.min, galley, colour);
        }
    }

    /// A reading beside the pointer.
    pub fn readout(&self, place: Pos2, text: &str) {
        let galley = self.painter.layout_no_wrap(text.into(), theme::font(11.5), TEXT);
        let is_high = place.y < self.rect.top() + 44.0;
        let (align, offset) =
            if is_high { (Align2::CENTER_TOP, 20.0) } else { (Align2::CENTER_BOTTOM, -14.0) };
        let rect = self.inside(
            align.anchor_size(place + vec2(0.0, offset), galley.size() + vec2(16.0, 8.0)),
            2.0,
        );
        self.painter.rect(
            rect,
            5.0,
            PANEL,
            Stroke::new(1.0, theme::HOVERED),
            egui::StrokeKind::Inside,
        );
        self.painter.galley(rect.min + vec2(8.0, 4.0), galley, TEXT);
    }

    fn inside(&self, rect: Rect, margin: f32) -> Rect {
        let room = self.rect.shrink(margin);
        Rect::from_min_size(rect.min.min(room.max - rect.size()).max(room.min), rect.size())
    }

    /// A curve's points on screen. Of those in one column of pixels, it keeps the highest and lowest.
    pub fn path(&self, curve: impl IntoIterator<Item = [f64; 2]>) -> Vec<Pos2> {
        let reach = self.rect.y_range().expand(8.0);
        let points: Vec<Pos2> = (curve.into_iter().map(|[x, y]| self.at(x, y)))
            .map(|point| pos2(point.x, reach.clamp(point.y)))
            .collect();
        let mut path = Vec::new();
        for column in points.chunk_by(|a, b| a.x.floor() == b.x.floor()) {
            let by_height = |&a: &usize, &b: &usize| column[a].y.total_cmp(&column[b].y);
            let [high, low] =
                [(0..column.len()).min_by(by_height), (0..column.len()).max_by(by_height)]
                    .map(Option::unwrap_or_default);
            path.push(column[high.min(low)]);
            path.push(column[high.max(low)]);
        }
        path.dedup_by(|a, b| a.distance_sq(*b) < 0.2);
        path
    }

    pub fn curve(&self, curve: &[[f64; 2]], pen: Pen) {
        pen.draw(&self.painter, self.path(curve.iter().copied()));
    }

    /// Shades under a path, from `colour` at the plot's top to `foot` at its bottom.
    pub fn fill(&self, path: &[Pos2], colour: Color32, foot: Color32) {
        let mut mesh = Mesh::default();
        for (point, index) in path.iter().zip((0..).step_by(2)) {
            let y = self.rect.y_range().clamp(point.y);
            mesh.colored_vertex(
                pos2(point.x, y),
                colour.lerp_to_gamma(foot, (y - self.rect.top()) / self.rect.height()),
            );
            mesh.colored_vertex(pos2(point.x, self.rect.bottom()), foot);
            if index > 0 {
                mesh.add_triangle(index - 2, index - 1, index);
                mesh.add_triangle(index - 1, index, index + 1);
            }
        }
        self.painter.add(mesh);
    }
}
