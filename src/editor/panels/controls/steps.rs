//! The steps as bars to draw on, and their number.

use egui::{CursorIcon, PointerButton, Pos2, Rect, Response, Role, Sense, Stroke, Ui, vec2};

use crate::editor::state::EditorState;
use crate::editor::state::edits::Edits;
use crate::editor::theme::{FAINT, GRID_STRONG, HOVERED, MOVING, TEXT, WELL};
use crate::editor::widgets::{self, Button, menu, units};
use crate::engine::{ModSource, Steps};

/// A level this near to the middle line is drawn on it.
const SNAP: f64 = 0.05;

/// Where the steps are on the screen.
#[derive(Clone, Copy)]
struct Grid {
    rect: Rect,
    count: usize,
}

impl Grid {
    /// `position` counts steps from the left.
    fn at(self, position: f64, level: f64) -> Pos2 {
        self.rect.lerp_inside(vec2((position / self.count as f64) as f32, 0.5 - 0.5 * level as f32))
    }

    fn step_at(self, place: Pos2) -> usize {
        let part = (place.x - self.rect.left()) / self.rect.width();
        ((part * self.count as f32) as usize).min(self.count - 1)
    }

    /// In whole per cents.
    fn level_at(self, place: Pos2) -> f64 {
        let level = f64::from(2.0 * (self.rect.center().y - place.y) / self.rect.height());
        if level.abs() < SNAP { 0.0 } else { (100.0 * level.clamp(-1.0, 1.0)).round() / 100.0 }
    }
}

pub fn show(ui: &Ui, rect: Rect, state: &mut EditorState) {
    let response = widgets::area(ui, rect, "Steps pattern", Role::Slider, Sense::click_and_drag())
        .on_hover_cursor(CursorIcon::Crosshair);
    let count = state.edits.shared.data.steps().levels().len();
    let grid = Grid { rect: rect.shrink(4.0), count };
    draw_by_hand(&response, grid, &mut state.edits);

    let (steps, settings, painter) =
        (state.edits.shared.data.steps(), state.edits.knobs(), ui.painter());
    let pointed = response.hover_pos().map(|place| grid.step_at(place));
    let playing =
        state.activity.live.steps_phase.map(|phase| phase.rem_euclid(count as f64) as usize);
    let colour = if settings.follows(ModSource::Steps) { MOVING } else { FAINT };
    painter.rect_filled(rect, 5.0, WELL);
    for step in (4..count).step_by(4) {
        painter.vline(grid.at(step as f64, 0.0).x, rect.y_range(), Stroke::new(1.0, GRID_STRONG));
    }
    painter.hline(grid.rect.x_range(), grid.rect.center().y, Stroke::new(1.0, HOVERED));
    for (step, level) in steps.levels().enumerate() {
        let bar = Rect::from_two_pos(grid.at(step as f64, 0.0), grid.at(step as f64 + 1.0, level));
        let is_lit = [pointed, playing].contains(&Some(step));
        let fill = colour.gamma_multiply(if is_lit { 0.8 } else { 0.35 });
        painter.rect_filled(bar.expand2(vec2(-0.5, 0.5)), 0.0, fill);
        if pointed == Some(step) {
            let (number, percent) = (step + 1, units::signed(100.0 * level, 0));
            let text = format!(
                "Step {number} is at {percent} %. Drag to draw, or use the right button for 0."
            );
            widgets::help(&response, "Steps", &text);
        }
    }
    let positions = (0..16 * count).map(|point| point as f64 / 16.0);
    let wave = positions
        .map(|position| grid.at(position, steps.level_at(position, settings.steps_smooth)));
    if settings.steps_smooth > 0.0 {
        painter.line(wave.collect(), Stroke::new(1.0, TEXT));
    }
}

/// Sets each step that the pointer has crossed in this frame, so that a quick stroke skips none.
fn draw_by_hand(response: &Response, grid: Grid, edits: &mut Edits) {
    let Some(to) = response.interact_pointer_pos() else { return };
    let (travel, is_clearing) = response.ctx.input(|input| {
        let (pointer, right) = (&input.pointer, PointerButton::Secondary);
        let travel = if pointer.any_pressed() { vec2(0.0, 0.0) } else { pointer.delta() };
        (travel, pointer.button_down(right) || pointer.button_released(right))
    });
    let from = to - travel;
    let (left, last) = (grid.step_at(from), grid.step_at(to));
    let mut levels = Vec::from_iter(edits.shared.data.steps().levels());
    for (step, level) in levels.iter_mut().enumerate() {
        // The step that the pointer has left keeps the level that it was given.
        if step == last || (left.min(last) < step && step < left.max(last)) {
            let part = if step == last {
                1.0
            } else {
                (grid.at(step as f64 + 0.5, 0.0).x - from.x) / travel.x
            };
            *level = if is_clearing { 0.0 } else { grid.level_at(from.lerp(to, part)) };
        }
    }
    Steps::new(&levels).into_iter().for_each(|steps| edits.set_steps(steps));
}

/// New steps are at 0.
pub fn show_count(ui: &Ui, rect: Rect, edits: &mut Edits) {
    let text = |count: usize| format!("{count} step{}", if count == 1 { "" } else { "s" });
    let mut levels = Vec::from_iter(edits.shared.data.steps().levels());
    let (count, shown) = (levels.len(), text(levels.len()));
    let button =
        Button::menu(&shown, "Number of steps").help("How many steps play before they repeat.");
    let button = button.show(ui, rect);
    let mut chosen = widgets::wheel_steps(&button).map(|notches| (count as f64 + notches) as usize);
    menu::show(&button, 100.0, |ui| {
        for other in 1..=Steps::MAX {
            if menu::item(ui, &text(other), other == count).clicked() {
                chosen = Some(other);
            }
        }
    });
    if let Some(count) = chosen {
        levels.resize(count.clamp(1, Steps::MAX), 0.0);
        Steps::new(&levels).into_iter().for_each(|steps| edits.set_steps(steps));
    }
}
