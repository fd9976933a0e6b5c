//! Compare on a body: each map's many peaks in a lane of their own, under the playing one.

use egui::{Align2, Rect, Role, Sense, Ui};

use crate::analysis::Curve;
use crate::editor::layout::Cut;
use crate::editor::plot::{Axis, Pen, Plot, compared_name};
use crate::editor::state::plot_data::{PlotData, Trace};
use crate::editor::theme::{GRID, WARNING};
use crate::editor::widgets;

/// Takes the room for them from the foot of `rect`. It is none where the curves can share a plot.
pub fn cut(rect: &mut Rect, data: &PlotData) -> Rect {
    let lane_height = (0.105 * rect.height()).round();
    rect.cut_bottom(if data.has_lanes() { lane_height * data.compared.len() as f32 } else { 0.0 })
}

/// `curve` gives a map's curve, and the upright axis for it. The names stand on the `side` with least to see.
pub fn show(
    ui: &Ui,
    rect: Rect,
    above: &Plot,
    data: &PlotData,
    side: Align2,
    curve: impl Fn(&Trace) -> (Curve, Axis),
) {
    let mut rect = Rect::from_x_y_ranges(above.rect.x_range(), rect.y_range());
    let height = rect.height() / data.compared.len() as f32;
    for trace in data.compared.iter().filter(|_| data.has_lanes()) {
        let mut lane = rect.cut_top(height);
        lane.cut_top(2.0);
        let ((curve, axis), colour) = (curve(trace), Pen::compared(trace.digitised.mapping).colour);
        let plot = Plot::new(ui, lane, above.x, axis);
        plot.painter.rect_filled(lane, 3.0, GRID);
        plot.curve(&curve, Pen::solid(colour, 1.0));
        let name = compared_name(trace);
        widgets::area(ui, lane, &format!("Key: {name}"), Role::Image, Sense::hover());
        let ink = if trace.is_stable { colour } else { WARNING };
        plot.label(side.pos_in_rect(&lane), side, &name, ink);
    }
}
