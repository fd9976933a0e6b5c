//! A small still picture of each kind of model, for choosing between them.

use std::f32::consts::{PI, TAU};

use egui::{Color32, Painter, Pos2, Rect, Stroke};

use super::symbols::{self, Symbol};
use crate::Complex64;
use crate::dsp::choices::Response;
use crate::dsp::filters::vocal_tract;
use crate::engine::Settings;
use crate::engine::models::resonance::Measure;
use crate::engine::models::{BodyDrawing, Drawing, FilterDrawing, Model};

/// Places run from -1 to 1, rightwards and upwards.
struct Card<'a> {
    painter: &'a Painter,
    rect: Rect,
    stroke: Stroke,
}

impl Card<'_> {
    fn at(&self, [x, y]: [f32; 2]) -> Pos2 {
        self.rect.center() + 0.5 * self.rect.size() * egui::vec2(x, -y)
    }

    fn line(&self, points: impl IntoIterator<Item = [f32; 2]>) {
        self.painter.line(points.into_iter().map(|point| self.at(point)).collect(), self.stroke);
    }

    /// For a part of the way from 0 to 1.
    fn curve(&self, point: impl Fn(f32) -> [f32; 2]) {
        self.line((0..=72_u8).map(|step| point(f32::from(step) / 72.0)));
    }

    fn part(&self, symbol: Symbol, from: [f32; 2], to: [f32; 2], size: f32) {
        symbol(self.painter, [self.at(from), self.at(to)], size, self.stroke);
    }

    fn mass(&self, from: [f32; 2], to: [f32; 2]) {
        let rect = Rect::from_two_pos(self.at(from), self.at(to));
        symbols::mass(self.painter, rect, self.stroke.color, self.stroke.width);
    }

    fn dot(&self, place: [f32; 2]) {
        self.painter.circle_filled(self.at(place), 2.6, self.stroke.color);
    }

    /// A resistor, and a capacitor to the line under it.
    fn stage(&self, from: f32, to: f32, size: f32) {
        self.part(symbols::resistor, [from, 0.45], [to, 0.45], size);
        self.part(symbols::capacitor, [to, 0.45], [to, -0.8], size);
        self.line([[from, -0.8], [to, -0.8]]);
    }
}

pub fn draw(painter: &Painter, rect: Rect, model: Model, colour: Color32) {
    let card = Card { painter, rect, stroke: Stroke::new(1.4, colour) };
    match model.description().drawing {
        Drawing::Filter(drawing) => filter(&card, drawing, model),
        Drawing::Body(drawing) => body(&card, drawing),
        Drawing::Network => {
            let nodes = [[-0.8, -0.6], [0.0, 0.7], [0.8, -0.6]];
            card.part(symbols::spring, nodes[0], nodes[1], 4.0);
            card.part(symbols::spring, nodes[1], nodes[2], 4.0);
            card.part(symbols::dashpot, nodes[0], nodes[2], 5.0);
            nodes
                .into_iter()
                .for_each(|[x, y]| card.mass([x - 0.14, y - 0.24], [x + 0.14, y + 0.24]));
        }
        Drawing::Schematic => {
            card.part(symbols::resistor, [-1.0, -0.2], [-0.2, -0.2], 5.0);
            card.line([[-0.2, -0.2], [-0.2, 0.3], [0.55, -0.35], [-0.2, -1.0], [-0.2, -0.2]]);
            card.line([[0.55, -0.35], [1.0, -0.35]]);
            card.line([[-0.3, -0.2], [-0.3, 0.7]]);
            card.part(symbols::capacitor, [-0.3, 0.7], [0.75, 0.7], 5.0);
            card.line([[0.75, 0.7], [0.75, -0.35]]);
        }
        Drawing::Spectrum => {
            card.curve(|t| [2.0 * t - 1.0, (-3.0 * t).exp() * (9.0 * TAU * t).sin()])
        }
    }
}

fn filter(card: &Card, drawing: FilterDrawing, model: Model) {
    match drawing {
        FilterDrawing::Rc => card.stage(-0.8, 0.5, 8.0),
        FilterDrawing::Ladder => {
            [-1.0, -0.52, -0.04, 0.44].into_iter().for_each(|x| card.stage(x, x + 0.48, 4.0));
            card.line([[0.92, 0.45], [0.92, 0.95], [-1.0, 0.95], [-1.0, 0.45]]);
        }
        FilterDrawing::MassSpring => {
            card.part(symbols::wall, [-0.85, 0.9], [-0.85, -0.9], 5.0);
            card.part(symbols::spring, [-0.85, 0.4], [0.3, 0.4], 5.0);
            card.part(symbols::dashpot, [-0.85, -0.4], [0.3, -0.4], 5.0);
            card.mass([0.3, -0.7], [0.9, 0.7]);
        }
        FilterDrawing::Gyro => {
            card.curve(|t| {
                [0.6 * (TAU * t).cos(), 0.28 * (TAU * t).sin() - 0.2 * (TAU * t).cos() - 0.3]
            });
            card.line([[-0.12, -1.0], [0.2, 0.8]]);
            card.curve(|t| [0.28 * (5.0 * t).cos(), 0.85 + 0.15 * (5.0 * t).sin()]);
        }
        FilterDrawing::Mouth => {
            let areas = vocal_tract::areas(0.5);
            for side in [-0.5, 0.5] {
                let wall = |(piece, area): (u8, f64)| {
                    [
                        f32::from(piece) / (areas.len() - 1) as f32 * 1.8 - 0.9,
                        side * area.sqrt() as f32,
                    ]
                };
                card.line([[-0.9, 0.0]].into_iter().chain((0..).zip(areas).map(wall)));
            }
        }
        // These look alike inside, and are told apart by their curves.
        FilterDrawing::Sections | FilterDrawing::Blocks(_) => {
            let law = model.description().resonance;
            let has_ripple = law.is_some_and(|law| law.measure == Measure::RippleDb);
            let resonance = if has_ripple { 0.95 } else { 0.0 };
            let settings = Settings { model, order: 5, resonance, ..Settings::default() };
            let Some(law) = model.description().physics.law(&settings, Response::LowPass) else {
                return;
            };
            card.curve(|t| {
                let level_db = 20.0 * law.at(Complex64::I * 2.2 * f64::from(t)).norm().log10();
                [2.0 * t - 1.0, (0.85 + level_db as f32 / 30.0).clamp(-1.0, 1.0)]
            });
        }
    }
}

fn body(card: &Card, drawing: BodyDrawing) {
    let walls = || {
        card.part(symbols::wall, [-0.9, 0.6], [-0.9, -0.6], 4.0);
        card.part(symbols::wall, [0.9, -0.6], [0.9, 0.6], 4.0);
    };
    let along = |t: f32, y: f32| [1.8 * t - 0.9, y];
    match drawing {
        BodyDrawing::String => {
            walls();
            let beads =
                (0..=8_u8).map(|i| f32::from(i) / 8.0).map(|t| along(t, 0.6 * (TAU * t).sin()));
            card.line(beads.clone());
            beads.skip(1).take(7).for_each(|bead| card.dot(bead));
        }
        BodyDrawing::Waveguide => {
            walls();
            card.curve(|t| along(t, 0.8 * (-120.0 * (t - 0.35).powi(2)).exp() - 0.2));
            card.part(symbols::arrow, [0.05, 0.4], [0.55, 0.4], 5.0);
        }
        BodyDrawing::Bar => {
            let edge = |t: f32, y: f32| along(t, y + 0.45 * (PI * t).sin());
            for y in [-0.1, -0.5] {
                card.curve(|t| edge(t, y));
            }
            [0.0, 1.0].into_iter().for_each(|t| card.line([edge(t, -0.1), edge(t, -0.5)]));
            [0.224, 0.776].into_iter().for_each(|t| card.dot(edge(t, -0.65)));
        }
        BodyDrawing::Membrane | BodyDrawing::Plate => {
            let is_net = drawing == BodyDrawing::Membrane;
            let sheet = |u: f32, v: f32| {
                let lift = 0.5 * (if is_net { PI } else { TAU } * u).sin() * (PI * v).sin();
                [1.45 * u + 0.55 * v - 1.0, 1.3 * v - 0.75 + lift]
            };
            for part in [0.0, 0.25, 0.5, 0.75, 1.0] {
                card.curve(|t| sheet(t, part));
                if is_net || part.fract() == 0.0 {
                    card.curve(|t| sheet(part, t));
                }
            }
        }
    }
}
