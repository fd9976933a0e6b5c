//! The frequency response, over the spectra.

use egui::{Align2, Color32, Pos2, Rect, Role, Sense, Stroke, Ui, pos2, vec2};

use super::{handle, lanes, level_range, spectra};
use crate::analysis::{BAND_HZ, Curve, Reading};
use crate::editor::layout::Cut;
use crate::editor::plot::{Axis, LegendItem, Pen, Plot, compared_items, legend};
use crate::editor::state::EditorState;
use crate::editor::state::plot_data::{PlotData, Trace};
use crate::editor::theme::{DIGITAL, FAINT, OVERLAY, RULE, SOFT, TEXT};
use crate::editor::widgets::{self, units};
use crate::engine::{Param, Settings};

const LANE_SPAN_DB: f64 = 42.0;
const OVERLAY_SCALE_WIDTH: f32 = 38.0;

pub fn show(ui: &Ui, mut rect: Rect, state: &mut EditorState, data: &PlotData) {
    let (has_spectra, mut under_legend) = (state.prefs.spectra, rect);
    let mut buttons = under_legend.cut_right(130.0).cut_top(17.0);
    level_range::chooser(ui, buttons.cut_right(72.0), state);
    if has_spectra {
        spectra::freezer(ui, buttons.shrink2(vec2(3.0, 0.0)), state);
    }
    legend(ui, &mut under_legend, items(data, has_spectra, state));
    rect.min.y = under_legend.top() + 3.0;
    let right = rect.right();
    rect.cut_right(if has_spectra { spectra::SCALE_WIDTH } else { 0.0 });
    rect.cut_right(if data.overlay.is_some() { OVERLAY_SCALE_WIDTH } else { 0.0 });
    let (lanes, levels) = (lanes::cut(&mut rect, data), level_range::axis(ui, state, data));
    let plot = Plot::with_margins(ui, rect, Axis::logarithmic(BAND_HZ), levels);
    plot.margin_text(plot.rect.left_bottom() + vec2(0.0, 4.0), Align2::LEFT_TOP, "Hz", FAINT);
    plot.margin_text(plot.rect.left_top() - vec2(5.0, 0.0), Align2::RIGHT_CENTER, "dB", FAINT);
    plot.grid_x(|hz| units::si(hz, "", 3));
    plot.grid_y(|db| units::signed(db, 0));
    if has_spectra {
        spectra::show(ui, &plot, right, state);
    }
    nyquist(&plot, data);
    if let Some((curves, reading)) = data.overlay.as_ref().zip(data.request.overlay) {
        overlay(ui, &plot, curves, reading);
    }
    lanes::show(ui, lanes, &plot, data, Align2::LEFT_CENTER, lane);
    for trace in data.compared.iter().filter(|_| !data.has_lanes()) {
        plot.curve(&trace.level_db, Pen::compared(trace.digitised.mapping));
    }
    curves(&plot, data, false);

    let background =
        widgets::area(ui, plot.rect, "Response plot", Role::Canvas, Sense::click_and_drag());
    if let Some(place) = handle::show(ui, &plot, &background, state, data) {
        plot.readout(place, &handle_text(&state.edits.knobs()));
    } else if let Some(pointer) = background.hover_pos() {
        hover(ui, &plot, data, pointer);
    }
}

/// Each is fitted to its own highest peak, since it is there to show pitch and sharpness.
fn lane(trace: &Trace) -> (Curve, Axis) {
    let levels_db = trace.level_db.iter().map(|point| point[1]).filter(|db| db.is_finite());
    let peak_db = levels_db.fold(-200.0, f64::max);
    (trace.level_db.clone(), Axis::linear(peak_db - LANE_SPAN_DB, peak_db + 2.0))
}

pub fn show_small(ui: &Ui, mut rect: Rect, data: &PlotData) {
    rect.max.y -= 15.0;
    let plot = Plot::new(ui, rect, Axis::logarithmic(BAND_HZ), level_range::usual_axis(data));
    plot.grid_x(|hz| if hz > BAND_HZ[0] { units::si(hz, "", 3) } else { String::new() });
    plot.grid_y(|_| String::new());
    curves(&plot, data, true);
}

fn items(data: &PlotData, has_spectra: bool, state: &EditorState) -> Vec<LegendItem> {
    let method = data.method_name();
    let mut items =
        vec![LegendItem::new(Pen::DIGITAL, method), LegendItem::new(Pen::ANALOG, "Analog")];
    if data.second_db.is_some() {
        items.push(LegendItem::new(
            Pen::SECOND,
            if data.is_complex() { "Negative frequencies" } else { "Right channel" },
        ));
    }
    items.extend(compared_items(data).filter(|_| !data.has_lanes()));
    items.extend(data.request.overlay.map(|reading| {
        LegendItem::new(
            Pen::OVERLAY,
            if reading == Reading::PhaseDegrees { "Phase" } else { "Group delay" },
        )
    }));
    let [input, output] = spectra::items();
    items.extend((has_spectra && !state.edits.is_instrument()).then_some(input));
    items.extend(has_spectra.then_some(output));
    items
}

fn curves(plot: &Plot, data: &PlotData, is_small: bool) {
    let digital = plot.path(data.playing.level_db.iter().copied());
    plot.fill(&digital, DIGITAL.gamma_multiply(0.17), Color32::TRANSPARENT);
    // Many peaks need finer lines, and a small plot has room for only one such curve.
    let is_busy = data.is_busy();
    let quiet = |pen: Pen| if is_busy { pen.faint() } else { pen };
    if !(is_busy && is_small) {
        plot.curve(&data.analog_db, quiet(Pen::ANALOG));
        if let Some(second_db) = &data.second_db {
            plot.curve(second_db, quiet(Pen::SECOND));
        }
    }
    let width =
        [[Pen::DIGITAL.width, 1.5], [1.4, 1.0]][usize::from(is_busy)][usize::from(is_small)];
    Pen::DIGITAL.thin(width).draw(&plot.painter, digital);
}

fn nyquist(plot: &Plot, data: &PlotData) {
    let x = plot.at(0.5 * data.request.rate_hz, 0.0).x;
    if x < plot.rect.right() - 2.0 {
        Pen::GUIDE.draw(&plot.painter, vec![pos2(x, plot.rect.top()), pos2(x, plot.rect.bottom())]);
        plot.label(pos2(x - 5.0, plot.rect.top() + 4.0), Align2::RIGHT_TOP, "Nyquist", FAINT);
    }
}

fn overlay(ui: &Ui, under: &Plot, [digital, analog]: &[Curve; 2], reading: Reading) {
    let is_phase = reading == Reading::PhaseDegrees;
    let axis = if is_phase {
        Axis::stepped(-185.0, 185.0, 90.0)
    } else {
        let longest_s = digital
            .iter()
            .map(|point| point[1])
            .filter(|delay_s| delay_s.is_finite())
            .fold(1e-5, f64::max);
        let top_s = Axis::round_up(1.05 * longest_s);
        Axis::linear(-0.1 * top_s, top_s)
    };
    let plot = Plot::new(ui, under.rect, under.x, axis);
    for (value, _) in axis.lines(plot.rect.height(), 40.0) {
        let place = pos2(plot.rect.right() + 5.0, plot.at(BAND_HZ[0], value).y);
        plot.margin_text(place, Align2::LEFT_CENTER, &reading_text(reading, value), OVERLAY);
    }
    for (curve, pen) in [(analog, Pen::ANALOG_OVERLAY), (digital, Pen::OVERLAY)] {
        // The phase is not joined up where it wraps.
        curve
            .chunk_by(|a, b| !is_phase || (a[1] - b[1]).abs() < 180.0)
            .for_each(|piece| plot.curve(piece, pen));
    }
}

fn reading_text(reading: Reading, value: f64) -> String {
    match reading {
        Reading::LevelDb if value < -200.0 => "−∞ dB".into(),
        Reading::LevelDb => format!("{} dB", units::signed(value, 1)),
        Reading::PhaseDegrees => format!("{}°", units::signed(value, 0)),
        Reading::GroupDelayS => units::si(value, "s", 3),
    }
}

fn handle_text(settings: &Settings) -> String {
    let resonance = settings.model.description().resonance.map(|law| law.text(settings.resonance));
    let parts = [Param::Cutoff.text(settings.cutoff_hz), units::note(settings.cutoff_hz)];
    parts.into_iter().chain(resonance).collect::<Vec<_>>().join("   ")
}

fn hover(ui: &Ui, plot: &Plot, data: &PlotData, pointer: Pos2) {
    let (hz, picture) = (plot.value(pointer)[0].min(0.4999 * data.request.rate_hz), data.picture());
    let read = |reading: Reading| reading.at(hz, |hz| picture.response(hz)[0]);
    let on_curve = plot.at(hz, read(Reading::LevelDb));
    plot.painter.vline(on_curve.x, plot.rect.y_range(), Stroke::new(1.0, RULE));
    plot.painter.circle(on_curve, 3.0, TEXT, Stroke::new(1.0, SOFT));
    let readings = [Reading::LevelDb]
        .into_iter()
        .chain(data.request.overlay)
        .map(|reading| reading_text(reading, read(reading)));
    let text = [units::si(hz, "Hz", 3), units::note(hz)]
        .into_iter()
        .chain(readings)
        .collect::<Vec<_>>()
        .join("   ");
    plot.readout(pointer, &text);
    widgets::area(
        ui,
        Rect::from_min_size(plot.rect.min, vec2(1.0, 1.0)),
        &text,
        Role::Status,
        Sense::hover(),
    );
}
