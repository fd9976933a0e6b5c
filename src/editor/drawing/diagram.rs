//! A drawing in units of its own, scaled to fit the middle of a rectangle.

use egui::{Align2, Color32, Painter, Pos2, Rect, Stroke, Ui, Vec2, vec2};

use super::symbols::{self, Symbol};
use crate::editor::state::activity::Activity;
use crate::editor::theme::{self, DIGITAL};

pub struct Diagram {
    pub painter: Painter,
    pub scale: f32,
    origin: Pos2,
    has_labels: bool,
}

impl Diagram {
    pub fn new(ui: &Ui, rect: Rect, size: Vec2, has_labels: bool) -> Self {
        let scale = (rect.size() / size).min_elem().min(1.7);
        Self {
            painter: ui.painter_at(rect),
            scale,
            origin: rect.center() - 0.5 * scale * size,
            has_labels,
        }
    }

    pub fn at(&self, [x, y]: [f32; 2]) -> Pos2 {
        self.origin + self.scale * vec2(x, y)
    }

    pub fn stroke(&self, colour: Color32) -> Stroke {
        Stroke::new((1.8 * self.scale).clamp(1.2, 2.4), colour)
    }

    pub fn wire(&self, points: &[[f32; 2]], colour: Color32) {
        self.painter
            .line(points.iter().map(|&point| self.at(point)).collect(), self.stroke(colour));
    }

    pub fn part(&self, symbol: Symbol, ends: [[f32; 2]; 2], size: f32, colour: Color32) {
        symbol(&self.painter, ends.map(|end| self.at(end)), size * self.scale, self.stroke(colour));
    }

    pub fn mass(&self, corners: [[f32; 2]; 2], colour: Color32) {
        symbols::mass(
            &self.painter,
            Rect::from_two_pos(self.at(corners[0]), self.at(corners[1])),
            colour,
            self.stroke(colour).width,
        );
    }

    pub fn ground(&self, top: [f32; 2], colour: Color32) {
        symbols::ground(&self.painter, self.at(top), 12.0 * self.scale, self.stroke(colour));
    }

    pub fn dot(&self, centre: [f32; 2], radius: f32, colour: Color32) {
        self.painter.circle_filled(self.at(centre), (radius * self.scale).max(1.5), colour);
    }

    /// Charges that slide to and fro along a wire. They fade with the sound.
    pub fn current(&self, [from, to]: [[f32; 2]; 2], activity: &Activity, lag: f64) {
        let shift = 0.12 * activity.swing * (activity.phase - lag).sin() as f32;
        for part in [0.16, 0.84] {
            let place = self.at(from).lerp(self.at(to), part + shift);
            self.painter.circle_filled(
                place,
                (3.2 * self.scale).max(1.8),
                DIGITAL.gamma_multiply((3.0 * activity.swing).min(1.0)),
            );
        }
    }

    /// Only a large drawing has text.
    pub fn label(&self, place: [f32; 2], align: Align2, text: &str, colour: Color32) {
        if self.has_labels {
            self.painter.text(
                self.at(place),
                align,
                text,
                theme::font((11.0 * self.scale).clamp(10.5, 13.0)),
                colour,
            );
        }
    }
}
