//! The right of the preset browser: what it says about one row.

use egui::text::LayoutJob;
use egui::{Align2, Rect, Ui};

use crate::editor::layout::Cut;
use crate::editor::theme::{self, FAINT, SOFT, TEXT, WARNING};
use crate::formats::preset::Patch;

/// Enough for the longest name in the narrowest pane.
const NAME_ROWS: usize = 6;

pub enum Details<'a> {
    Hint,
    Preset(&'a Patch),
    Warning(String),
}

impl Details<'_> {
    pub fn show(&self, ui: &Ui, mut rect: Rect) {
        let painter = ui.painter();
        let preset = match self {
            Self::Preset(preset) => preset,
            Self::Warning(text) => return theme::paragraph(painter, rect, text, 12.0, WARNING),
            Self::Hint => {
                let hint = "Click a preset to play it, or step through them with the arrow keys. \
                            Its star makes it a favourite.";
                return theme::paragraph(painter, rect, hint, 11.5, FAINT);
            }
        };
        let mut name =
            LayoutJob::simple(preset.name.clone(), theme::strong(12.5), TEXT, rect.width());
        name.wrap.max_rows = NAME_ROWS;
        let name = painter.layout_job(name);
        painter.galley(rect.cut_top(name.size().y).min, name, TEXT);
        let kind = match (preset.settings.model.name(), preset.category.as_str()) {
            (model, "") => model.to_owned(),
            (model, category) => format!("{model} · {category}"),
        };
        theme::line(
            painter,
            rect.cut_top(20.0),
            Align2::LEFT_CENTER,
            &kind,
            theme::font(10.5),
            FAINT,
        );
        rect.cut_top(2.0);
        theme::paragraph(painter, rect, &preset.description, 11.5, SOFT);
    }
}
