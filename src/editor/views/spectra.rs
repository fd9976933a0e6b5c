//! The input's and the output's spectra, under the response and on a scale of their own.

use egui::{Align2, Color32, Rect, Stroke, Ui, pos2};

use crate::analysis::Spectrum;
use crate::editor::plot::{Axis, LegendItem, Pen, Plot};
use crate::editor::state::EditorState;
use crate::editor::theme::TEXT;
use crate::editor::widgets::{Button, units};

/// The room that the scale takes on the plot's right.
pub const SCALE_WIDTH: f32 = 28.0;
const RANGE_DBFS: [f64; 2] = [-84.0, 18.0];
const INPUT: Pen = Pen::solid(Color32::from_rgb(0x8f, 0x98, 0xa6), 1.0);
const OUTPUT: Color32 = Color32::from_rgb(0x4c, 0x62, 0x88);
const SCALE: Color32 = Color32::from_rgb(0x76, 0x90, 0xbd);

pub fn items() -> [LegendItem; 2] {
    [LegendItem::new(INPUT, "Input"), LegendItem::new(Pen::solid(OUTPUT, 8.0), "Output")]
}

pub fn freezer(ui: &Ui, rect: Rect, state: &mut EditorState) {
    let is_frozen = &mut state.activity.is_frozen;
    let button = Button::text("Freeze").quiet().size(10.5).colour(TEXT).lit(*is_frozen);
    *is_frozen ^=
        button.help("Holds the spectra still, to tune the curve to them.").show(ui, rect).clicked();
}

/// The scale's numbers end at `right`.
pub fn show(ui: &Ui, under: &Plot, right: f32, state: &EditorState) {
    let plot =
        Plot::new(ui, under.rect, under.x, Axis::stepped(RANGE_DBFS[0], RANGE_DBFS[1], 12.0));
    let path = |levels_db: &Vec<f32>| {
        plot.path(
            (0..).zip(levels_db).map(|(band, &db)| [Spectrum::band_hz(f64::from(band)), db.into()]),
        )
    };
    let [input, output] = state.activity.spectra_db.each_ref().map(path);
    plot.fill(&output, OUTPUT.gamma_multiply(0.7), OUTPUT.gamma_multiply(0.15));
    plot.painter.line(output, Stroke::new(1.0, OUTPUT));
    // A line on top, so that a louder output cannot hide it.
    INPUT.draw(&plot.painter, input);

    plot.margin_text(pos2(right, plot.rect.top()), Align2::RIGHT_CENTER, "dBFS", SCALE);
    for (level_db, _) in plot.y.lines(plot.rect.height(), 26.0) {
        let place = pos2(right, plot.at(plot.x.min, level_db).y);
        plot.margin_text(place, Align2::RIGHT_CENTER, &units::signed(level_db, 0), SCALE);
    }
}
