//! The row that says which line is which.

use egui::{Align2, Rect, Role, Sense, Ui, pos2, vec2};

use super::Pen;
use crate::editor::layout::Cut;
use crate::editor::state::plot_data::{PlotData, Trace};
use crate::editor::theme::{self, SOFT, WARNING};
use crate::editor::widgets;

const ROW_HEIGHT: f32 = 17.0;
const SAMPLE: f32 = 22.0;

pub struct LegendItem {
    pen: Pen,
    text: String,
    is_warning: bool,
}

impl LegendItem {
    pub fn new(pen: Pen, text: &str) -> Self {
        Self { pen, text: text.into(), is_warning: false }
    }
}

/// The maps under Compare, with the unstable ones marked.
pub fn compared_items(data: &PlotData) -> impl Iterator<Item = LegendItem> {
    data.compared.iter().map(|trace| {
        let (pen, text) = (Pen::compared(trace.digitised.mapping), compared_name(trace));
        LegendItem { pen, text, is_warning: !trace.is_stable }
    })
}

pub fn compared_name(trace: &Trace) -> String {
    let warning = if trace.is_stable { "" } else { ": unstable" };
    format!("{}{warning}", trace.digitised.mapping.name())
}

/// Takes as many rows as it needs from the top of `rect`.
pub fn legend(ui: &Ui, rect: &mut Rect, items: impl IntoIterator<Item = LegendItem>) {
    let (painter, font) = (ui.painter(), theme::font(10.5));
    let mut row = rect.cut_top(ROW_HEIGHT).shrink2(vec2(11.0, 0.0));
    for item in items {
        let width = SAMPLE + 5.0 + theme::text_width(painter, &item.text, font.clone());
        if width > row.width() {
            row = rect.cut_top(ROW_HEIGHT).shrink2(vec2(11.0, 0.0));
        }
        let (place, y) = (row.cut_left(width), row.center().y);
        row.cut_left(13.0);
        item.pen.draw(painter, vec![pos2(place.left(), y), pos2(place.left() + SAMPLE, y)]);
        widgets::area(ui, place, &format!("Key: {}", item.text), Role::Image, Sense::hover());
        painter.text(
            place.right_center(),
            Align2::RIGHT_CENTER,
            item.text,
            font.clone(),
            if item.is_warning { WARNING } else { SOFT },
        );
    }
    rect.cut_top(6.0);
}
