//! A list that runs down one column and on into the next, because the browser is wide and low.

use std::f32::consts::TAU;

use egui::{
    Align2, Color32, Id, Pos2, Rect, Response, Role, ScrollArea, Sense, Shape, Stroke, Ui,
    UiBuilder, Vec2, WidgetInfo, vec2,
};

use crate::editor::layout::Cut;
use crate::editor::theme::{self, DIGITAL, RAISED, RULE, SOFT};
use crate::editor::widgets::{self, Icon};

const ROW_HEIGHT: f32 = 21.0;
/// The room under the rows for the scroll bar.
const BAR_HEIGHT: f32 = 6.0;

pub struct Columns {
    rect: Rect,
    /// Of one column.
    width: f32,
    pub rows: usize,
}

impl Columns {
    /// As many as fit, and none narrower than `least_width`.
    pub fn new(rect: Rect, least_width: f32) -> Self {
        let width = (rect.width() / (rect.width() / least_width).floor().max(1.0)).floor();
        Self { rect, width, rows: (((rect.height() - BAR_HEIGHT) / ROW_HEIGHT) as usize).max(1) }
    }

    /// Scrolls no further than it takes to show this row.
    pub fn reveal(&self, row: usize, scroll: &mut f32) {
        let left = (row / self.rows) as f32 * self.width;
        *scroll = scroll.max(left + self.width - self.rect.width()).min(left);
    }

    /// Only the rows in sight are made.
    pub fn show(
        &self,
        ui: &mut Ui,
        salt: &str,
        count: usize,
        scroll: &mut f32,
        mut row: impl FnMut(&Ui, Rect, usize),
    ) {
        let mut ui = ui.new_child(UiBuilder::new().max_rect(self.rect));
        ui.style_mut().always_scroll_the_only_direction = true;
        let size = vec2(self.width, ROW_HEIGHT);
        let whole = size * vec2(count.div_ceil(self.rows) as f32, self.rows as f32);
        let start = scroll.min(whole.x - self.rect.width()).max(0.0);
        let area = ScrollArea::horizontal().id_salt(salt).auto_shrink(false);
        let shown = area.horizontal_scroll_offset(start).show_viewport(&mut ui, |ui, seen| {
            let (_, all) = ui.allocate_space(whole);
            let first = (seen.left() / self.width) as usize;
            let end = ((seen.right() - 2.0) / self.width).ceil() as usize;
            for index in first * self.rows..count.min(end * self.rows) {
                let cell = vec2((index / self.rows) as f32, (index % self.rows) as f32);
                row(ui, Rect::from_min_size(all.min + cell * size, size), index);
            }
        });
        *scroll = shown.state.clamped_offset().x;
    }
}

/// `key` tells it from another row of the same text. With a `mark`, it is the chosen one.
pub fn row(
    ui: &Ui,
    mut rect: Rect,
    key: (&str, usize),
    text: &str,
    mark: Option<Icon>,
    ink: Color32,
) -> Response {
    let response = ui.interact(rect, Id::unique(("browser row", key)), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::MenuItem, true, mark.is_some(), text));
    if response.hovered() {
        ui.painter().rect_filled(rect, 4.0, RAISED);
    }
    let margin = rect.cut_left(20.0);
    mark.inspect(|icon| icon.paint(ui.painter(), margin.center(), DIGITAL));
    let ink = if mark.is_some() { DIGITAL } else { ink };
    theme::line(ui.painter(), rect, Align2::LEFT_CENTER, text, theme::font(12.0), ink);
    response
}

/// The star that makes a preset a favourite.
pub fn star(ui: &Ui, rect: Rect, index: usize, name: &str, is_lit: bool) -> Response {
    let response = ui.interact(rect, Id::unique(("browser star", index)), Sense::click());
    response.widget_info(|| {
        WidgetInfo::selected(Role::Button, true, is_lit, format!("Favourite {name}"))
    });
    let help = if is_lit { "Takes it out of Favourites." } else { "Puts it in Favourites." };
    widgets::help(&response, name, help);
    let corner = |step: u8| -> Pos2 {
        let radius = if step.is_multiple_of(2) { 6.0 } else { 2.7 };
        rect.center() + radius * Vec2::angled(TAU * (f32::from(step) / 10.0 - 0.25))
    };
    let plain = if response.hovered() { SOFT } else { RULE };
    let stroke = Stroke::new(1.0, if is_lit { DIGITAL } else { plain });
    if is_lit {
        // Only convex shapes can be filled, so each arm is one.
        for tip in [2, 4, 6, 8, 10] {
            let arm = vec![rect.center(), corner(tip - 1), corner(tip), corner(tip + 1)];
            ui.painter().add(Shape::convex_polygon(arm, DIGITAL, stroke));
        }
    }
    ui.painter().add(Shape::closed_line((0..10).map(corner).collect(), stroke));
    response
}
