//! Menus, lists and dialogs.

use egui::{
    Align2, Color32, Frame, Id, Modal, Popup, Rect, Response, Role, ScrollArea, Sense, Stroke, Ui,
    UiBuilder, Vec2, WidgetInfo, vec2,
};

use super::{Button, Icon};
use crate::editor::layout::Cut;
use crate::editor::theme::{self, DIGITAL, FAINT, HOVERED, RAISED, SOFT, TEXT};

pub const ROW_HEIGHT: f32 = 23.0;

/// Opens under a button when that is clicked, and closes on any click.
pub fn show(button: &Response, width: f32, items: impl FnOnce(&mut Ui)) {
    fill(Popup::menu(button).gap(3.0), width.max(button.rect.width() - 12.0), items);
}

pub fn fill(popup: Popup, width: f32, items: impl FnOnce(&mut Ui)) {
    popup.show(|ui| {
        ui.set_width(width);
        ui.spacing_mut().item_spacing = Vec2::ZERO;
        ScrollArea::vertical().max_height(460.0).show(ui, items);
    });
}

pub fn item(ui: &mut Ui, text: &str, is_chosen: bool) -> Response {
    row(ui, text, is_chosen.then_some(Icon::Check), is_chosen, None)
}

/// A row that cannot be clicked if there is a reason why not.
pub fn row(
    ui: &mut Ui,
    text: &str,
    icon: Option<Icon>,
    is_chosen: bool,
    why_not: Option<&str>,
) -> Response {
    let sense = if why_not.is_none() { Sense::click() } else { Sense::hover() };
    let (mut rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), sense);
    response
        .widget_info(|| WidgetInfo::selected(Role::MenuItem, why_not.is_none(), is_chosen, text));
    if response.hovered() && why_not.is_none() {
        ui.painter().rect_filled(rect, 4.0, RAISED);
    }
    let ink = match why_not {
        Some(_) => FAINT.gamma_multiply(0.7),
        None if is_chosen => DIGITAL,
        None => TEXT,
    };
    let margin = rect.cut_left(24.0);
    if let Some(icon) = icon {
        icon.paint(ui.painter(), margin.center(), if is_chosen { DIGITAL } else { SOFT });
    }
    theme::line(ui.painter(), rect, Align2::LEFT_CENTER, text, theme::font(12.0), ink);
    match why_not {
        Some(reason) => response.on_hover_text(reason),
        None => response,
    }
}

pub fn title(ui: &mut Ui, text: &str) {
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::hover());
    theme::heading(ui.painter(), rect.left_center() + vec2(6.0, 1.0), text, FAINT);
}

pub fn rule(ui: &mut Ui) {
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 9.0), Sense::hover());
    ui.painter().hline(rect.x_range(), rect.center().y, Stroke::new(1.0, HOVERED));
}

/// A scrolling list of `count` rows in `rect`. Only those in sight are made.
pub fn list(
    ui: &mut Ui,
    rect: Rect,
    salt: impl std::hash::Hash + std::fmt::Debug,
    count: usize,
    mut row: impl FnMut(&mut Ui, usize),
) {
    if count == 0 {
        theme::line(
            ui.painter(),
            rect,
            Align2::CENTER_CENTER,
            "There is nothing here.",
            theme::font(12.0),
            FAINT,
        );
    }
    let mut ui = ui.new_child(UiBuilder::new().max_rect(rect));
    ui.spacing_mut().item_spacing = Vec2::ZERO;
    let area = ScrollArea::vertical().id_salt(salt).auto_shrink(false);
    area.show_rows(&mut ui, ROW_HEIGHT, count, |ui, rows| rows.for_each(|index| row(ui, index)));
}

/// A dialog over the whole editor. It says whether it was dismissed.
pub fn dialog(ui: &Ui, title: &str, size: Vec2, contents: impl FnOnce(&mut Ui, Rect)) -> bool {
    let modal = Modal::new(Id::unique(title)).frame(Frame::popup(ui.style()).inner_margin(14));
    let shown = modal.backdrop_color(Color32::from_black_alpha(110)).show(ui.ctx(), |ui| {
        let (mut rect, _) = ui.allocate_exact_size(size, Sense::hover());
        let mut top = rect.cut_top(24.0);
        let is_closed = Button::icon(Icon::Close, "Close").show(ui, top.cut_right(24.0)).clicked();
        theme::line(ui.painter(), top, Align2::LEFT_CENTER, title, theme::strong(14.0), TEXT);
        rect.cut_top(10.0);
        contents(ui, rect);
        is_closed
    });
    shown.inner || shown.should_close()
}
