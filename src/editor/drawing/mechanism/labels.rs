//! The values written beside links, where there is room for them.

use egui::{Align2, Color32, Painter, Pos2, Rect, Vec2, vec2};

use crate::editor::theme;

pub struct Label {
    pub text: String,
    pub place: (Pos2, Align2),
    pub ink: Color32,
}

/// The place beside a link's `run`, on the side away from any other between the same nodes.
pub fn beside(run: [Pos2; 2], ends: [Pos2; 2], size: f32) -> (Pos2, Align2) {
    let (middle, along) = (run[0].lerp(run[1], 0.5), (run[1] - run[0]).abs());
    let aside = middle - ends[0].lerp(ends[1], 0.5);
    let rises = (run[1].x - run[0].x) * (run[1].y - run[0].y) < 0.0;
    let is_slanted = along.min_elem() > 0.15 * along.max_elem() && aside.length() < 1.0;
    let (offset, align) = match along.x > along.y {
        _ if is_slanted && rises => (vec2(-0.7, -0.7), Align2::RIGHT_BOTTOM),
        _ if is_slanted => (vec2(0.7, -0.7), Align2::LEFT_BOTTOM),
        true if aside.y > 1.0 => (Vec2::DOWN, Align2::CENTER_TOP),
        true => (Vec2::UP, Align2::CENTER_BOTTOM),
        false if aside.x < -1.0 => (Vec2::LEFT, Align2::RIGHT_CENTER),
        false => (Vec2::RIGHT, Align2::LEFT_CENTER),
    };
    (middle + offset * (0.5 * size + 4.0), align)
}

/// Leaves out each that would cover something in `taken`, or another. If that is most of them,
/// the rest would only puzzle, so none is written.
pub fn write(painter: &Painter, labels: Vec<Label>, mut taken: Vec<Rect>) {
    let (wanted, mut placed) = (labels.len(), Vec::new());
    for Label { text, place: (point, align), ink } in labels {
        let galley = painter.layout_no_wrap(text, theme::font(10.5), ink);
        let rect = align.anchor_size(point, galley.size());
        if !taken.iter().any(|other| other.intersects(rect.shrink(1.0))) {
            taken.push(rect);
            placed.push((rect.min, galley, ink));
        }
    }
    if 2 * placed.len() > wanted {
        placed.into_iter().for_each(|(corner, galley, ink)| painter.galley(corner, galley, ink));
    }
}
