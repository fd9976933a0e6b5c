//! The model as a drawing, moving with the sound in slow motion.

mod body;
mod diagram;
mod filters;
mod lattice;
pub mod mechanism;
mod mouth;
pub mod schematic;
pub mod symbols;
pub mod thumbnail;

use egui::{Align2, Rect, Ui};

use crate::analog::network::Layout;
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::state::plot_data::PlotData;
use crate::editor::theme::{self, SOFT};
use crate::engine::models::Drawing;

/// With values, and a line under it that says how to read it.
pub fn show(ui: &Ui, mut rect: Rect, state: &mut EditorState, data: &PlotData) {
    let foot = rect.cut_bottom(26.0);
    let caption = draw(ui, rect.shrink(6.0), state, data, true);
    theme::line(ui.painter(), foot, Align2::CENTER_CENTER, &caption, theme::font(11.5), SOFT);
}

pub fn show_small(ui: &Ui, rect: Rect, state: &mut EditorState, data: &PlotData) {
    draw(ui, rect, state, data, false);
}

fn draw(ui: &Ui, rect: Rect, state: &mut EditorState, data: &PlotData, is_large: bool) -> String {
    match data.request.settings.model.description().drawing {
        Drawing::Filter(filter) => filters::draw(ui, rect, filter, &state.activity, data, is_large),
        Drawing::Body(body) => body::draw(ui, rect, body, state, data, is_large),
        // It is a plot, and the views draw those.
        Drawing::Spectrum => String::new(),
        Drawing::Schematic => {
            schematic::draw_fitted(&ui.painter_at(rect), rect, &state.edits.netlist(), state, None);
            String::new()
        }
        Drawing::Network => {
            let painter = ui.painter_at(rect);
            match &state.edits.shared.data.network().layout {
                Layout::Mechanism(network) => {
                    let figure = mechanism::Figure::new(network, rect.shrink(4.0), 8.0);
                    figure.draw(
                        &painter,
                        &data.shapes.motion_of(network, &state.activity),
                        None,
                        false,
                    );
                }
                Layout::Circuit(_) => schematic::draw_network(&painter, rect, state, None),
            }
            String::new()
        }
    }
}
