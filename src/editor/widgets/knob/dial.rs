//! A knob's face: its setting, the reach of its modulation, and where that has it now.

use std::f32::consts::PI;

use egui::{Color32, DragAndDrop, Mesh, Painter, Pos2, Rect, Response, Stroke, Vec2, vec2};

use crate::editor::state::EditorState;
use crate::editor::state::gestures::differ;
use crate::editor::theme::{MOVING, TEXT, WELL};
use crate::engine::{ModSource, Param};

const SWEEP: f32 = 1.5 * PI;

pub struct Dial {
    centre: Pos2,
    radius: f32,
    /// Of the ring for modulation, outside the setting's.
    ring: f32,
    is_large: bool,
}

impl Dial {
    pub fn new(rect: Rect, is_large: bool) -> Self {
        let (most, margin) = if is_large { (39.0, 5.0) } else { (25.0, 3.5) };
        let ring = (0.5 * rect.height()).min(0.5 * rect.width() - 3.0).min(most);
        Self { centre: rect.center() + vec2(0.0, 3.0), radius: ring - margin, ring, is_large }
    }

    pub fn paint(
        &self,
        painter: &Painter,
        response: &Response,
        param: Param,
        colour: Color32,
        state: &EditorState,
    ) {
        let (knobs, width) = (state.edits.knobs(), if self.is_large { 3.5 } else { 2.5 });
        let at = |value: f64| param.position_of(value) as f32;
        let (position, [low, _]) = (at(knobs.get(param)), param.scale().ends());
        let origin = if low < 0.0 { at(0.0) } else { 0.0 };
        self.arc(painter, self.radius, [0.0, 1.0], Stroke::new(width, WELL));
        self.arc(painter, self.radius, [origin, position], Stroke::new(width, colour));
        let is_hot = response.hovered() || response.dragged();
        self.cap(painter, self.radius - width - 1.5, position, is_hot);

        if DragAndDrop::has_payload_of_type::<ModSource>(&response.ctx)
            && Param::MOD_TARGETS.contains(&param)
        {
            let glow = MOVING.gamma_multiply(if response.contains_pointer() { 0.4 } else { 0.12 });
            painter.circle(self.centre, self.ring, glow, Stroke::new(1.0, MOVING));
        }
        let reach = knobs.knob_reach(param).map(|position| position as f32);
        self.arc(painter, self.ring, reach, Stroke::new(1.8, MOVING.gamma_multiply(0.75)));
        let sounding = state.edits.sounding().get(param);
        let by_host = differ(param, sounding, knobs.get(param)).then_some(sounding);
        let channels = state.activity.modulated_hz.filter(|_| param == Param::Cutoff);
        let live = channels.or(state.activity.live.value(param).or(by_host).map(|it| [it; 2]));
        for value in live.into_iter().flatten() {
            painter.circle_filled(self.centre + direction(at(value)) * self.ring, 2.6, MOVING);
        }
    }

    fn cap(&self, painter: &Painter, radius: f32, position: f32, is_hot: bool) {
        let (centre, rgb) = (self.centre, Color32::from_rgb);
        painter.circle_filled(
            centre + vec2(0.0, 1.5),
            radius + 0.8,
            Color32::from_black_alpha(110),
        );
        let top = if is_hot { rgb(0x53, 0x5d, 0x70) } else { rgb(0x44, 0x4c, 0x5d) };
        shaded_disc(painter, centre, radius, [top, rgb(0x24, 0x29, 0x34)]);
        painter.circle_stroke(centre, radius - 0.5, Stroke::new(1.0, rgb(0x40, 0x48, 0x58)));
        let pointer = [0.42, 0.9].map(|part| centre + direction(position) * radius * part);
        painter.line_segment(pointer, Stroke::new(if self.is_large { 2.4 } else { 1.8 }, TEXT));
    }

    fn arc(&self, painter: &Painter, radius: f32, [from, to]: [f32; 2], stroke: Stroke) {
        if (to - from).abs() > 1e-3 {
            let steps = (40.0 * (to - from).abs()).ceil() as usize;
            let position = |i: usize| from + (to - from) * i as f32 / steps as f32;
            let points = (0..=steps).map(|i| self.centre + direction(position(i)) * radius);
            painter.line(points.collect(), stroke);
        }
    }
}

fn direction(position: f32) -> Vec2 {
    Vec2::angled(-0.5 * PI + SWEEP * (position - 0.5))
}

/// A disc lit from above.
fn shaded_disc(painter: &Painter, centre: Pos2, radius: f32, [top, bottom]: [Color32; 2]) {
    const CORNERS: u32 = 40;
    let mut mesh = Mesh::default();
    for corner in 0..CORNERS {
        let outwards = Vec2::angled(2.0 * PI * corner as f32 / CORNERS as f32);
        mesh.colored_vertex(
            centre + outwards * radius,
            top.lerp_to_gamma(bottom, 0.5 + 0.5 * outwards.y),
        );
    }
    (2..CORNERS).for_each(|corner| mesh.add_triangle(0, corner - 1, corner));
    painter.add(mesh);
}
