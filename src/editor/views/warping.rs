//! Analog against digital frequency, each resonance's error, and the damping that a map adds.

use egui::{Align2, Rect, Role, Sense, Stroke, Ui, vec2};

use super::title_bar::titled;
use crate::analysis::{Digitised, Mapping, Warp};
use crate::dsp::choices::Method;
use crate::editor::layout::Cut;
use crate::editor::plot::{Axis, LegendItem, Pen, Plot, compared_items, legend};
use crate::editor::state::plot_data::PlotData;
use crate::editor::theme::{self, DIGITAL, FAINT, SECOND, SOFT, TEXT, WELL};
use crate::editor::widgets::{self, units};

const STEPS: u32 = 240;
/// With more resonances than this, only the first and last are labelled.
const MOST_LABELS: usize = 4;
/// A label's height, with its gaps to its dot and to the plot's edge.
const LABEL_ROOM: f32 = 20.0;

pub fn show(ui: &Ui, mut rect: Rect, data: &PlotData) {
    let items =
        [LegendItem::new(Pen::DIGITAL, data.method_name()), LegendItem::new(Pen::ANALOG, "Ideal")];
    legend(ui, &mut rect, items.into_iter().chain(compared_items(data)));
    let [left, right] = rect.columns([1.0; 2], 14.0);
    let [upper, lower] = right.halves(0.0);
    let (rate_hz, hertz) = (data.internal_rate_hz(), |hz| units::si(hz, "", 3));

    let room = titled(ui, left, "Digital against analog frequency, Hz");
    let plot =
        Plot::with_margins(ui, room, Axis::linear(0.0, rate_hz), Axis::linear(0.0, 0.58 * rate_hz));
    plot.grid_x(hertz);
    plot.grid_y(hertz);
    frequency(&plot, data, false);
    hover(
        ui,
        &plot,
        data,
        "Warping",
        "Where a resonator tuned to each analog frequency rings once it is digital.",
    );

    let band = Axis::logarithmic([20.0, 0.5 * rate_hz]);
    let plot = Plot::with_margins(
        ui,
        titled(ui, upper, "Pitch error, cents"),
        band,
        Axis::signed(-3000.0, 3000.0),
    );
    plot.grid_x(hertz);
    plot.grid_y(|cents| units::si(cents, "", 3));
    curves(&plot, data, Warp::cents);
    dots(&plot, data, Warp::cents, Some(cents_text));
    hover(
        ui,
        &plot,
        data,
        "Pitch error",
        "How far each resonance (a dot) is from its analog pitch. 100 cents make a semitone.",
    );

    let least = if data.compared.is_empty() { -3.0 } else { -3e6 };
    let plot = Plot::with_margins(
        ui,
        titled(ui, lower, "Added damping, dB a second"),
        band,
        Axis::signed(least, 3e6),
    );
    plot.grid_x(hertz);
    plot.grid_y(|rate| units::si(rate, "", 3));
    curves(&plot, data, |warp| warp.added_db_per_s);
    dots(&plot, data, |warp| warp.added_db_per_s, Some(damping_text));
    hover(
        ui,
        &plot,
        data,
        "Added damping",
        "How fast the map and Loss g make an undamped resonator decay. Below zero, it grows.",
    );
}

pub fn show_small(ui: &Ui, rect: Rect, data: &PlotData) {
    let rate_hz = data.internal_rate_hz();
    let plot = Plot::new(
        ui,
        rect.shrink2(vec2(0.0, 3.0)),
        Axis::linear(0.0, rate_hz),
        Axis::linear(0.0, 0.62 * rate_hz),
    );
    plot.grid_x(|_| String::new());
    plot.grid_y(|_| String::new());
    frequency(&plot, data, true);
}

fn cents_text(warp: &Warp) -> String {
    format!("{} ct", units::signed(warp.cents(), if warp.cents().abs() < 100.0 { 1 } else { 0 }))
}

fn damping_text(warp: &Warp) -> String {
    format!("{} dB/s", units::plain((warp.added_db_per_s * 100.0).round() / 100.0, 3))
}

fn frequency(plot: &Plot, data: &PlotData, is_small: bool) {
    let (digitised, nyquist_hz) = (&data.playing.digitised, 0.5 * data.internal_rate_hz());
    Pen::GUIDE.draw(&plot.painter, vec![plot.at(0.0, nyquist_hz), plot.at(plot.x.max, nyquist_hz)]);
    plot.label(plot.at(0.0, nyquist_hz) + vec2(6.0, -2.0), Align2::LEFT_BOTTOM, "Nyquist", FAINT);
    Pen::ANALOG.draw(&plot.painter, vec![plot.at(0.0, 0.0), plot.at(plot.y.max, plot.y.max)]);
    if is_small {
        plot.curve(&sampled(plot, digitised, |warp| warp.digital_hz), Pen::DIGITAL.thin(1.5));
    } else {
        curves(plot, data, |warp| warp.digital_hz);
    }
    dots(plot, data, |warp| warp.digital_hz, None);
    if is_small {
        return;
    }
    let note = |height: f64, text: &str| {
        plot.label(
            plot.at(1.45 * nyquist_hz, height * nyquist_hz),
            Align2::CENTER_CENTER,
            text,
            SOFT,
        );
    };
    if digitised.drops_high_modes() {
        note(0.3, "modes past Nyquist do not ring");
    } else if digitised.is_exponential() {
        note(0.8, "folds back");
    } else if digitised.mapping == Mapping::Played(Method::Prewarped) {
        let place = plot.at(data.cutoff_hz(), data.cutoff_hz());
        let text = format!("prewarped at {}", units::si(data.cutoff_hz(), "Hz", 4));
        plot.painter.circle_stroke(place, 7.0, Stroke::new(1.2, TEXT));
        plot.label(place + vec2(13.0, 0.0), Align2::LEFT_CENTER, &text, TEXT);
    }
}

fn sampled(plot: &Plot, digitised: &Digitised, read: impl Fn(&Warp) -> f64) -> Vec<[f64; 2]> {
    let warps =
        (0..=STEPS).filter_map(|i| digitised.warp(plot.x.value(f64::from(i) / f64::from(STEPS))));
    warps.map(|warp| [warp.analog_hz, read(&warp)]).collect()
}

fn curves(plot: &Plot, data: &PlotData, read: impl Fn(&Warp) -> f64 + Copy) {
    for trace in &data.compared {
        plot.curve(&sampled(plot, &trace.digitised, read), Pen::compared(trace.digitised.mapping));
    }
    plot.curve(&sampled(plot, &data.playing.digitised, read), Pen::DIGITAL);
}

fn dots(
    plot: &Plot,
    data: &PlotData,
    read: impl Fn(&Warp) -> f64,
    text: Option<fn(&Warp) -> String>,
) {
    let all = data.resonances.iter().map(|warp| (warp, plot.at(warp.analog_hz, read(warp))));
    let mut dots: Vec<_> = all.filter(|dot| plot.rect.expand(1.0).contains(dot.1)).collect();
    let is_crowded = dots.len() > MOST_LABELS;
    dots.dedup_by(|a, b| is_crowded && a.1.distance(b.1) < 4.5);
    for (index, &(warp, place)) in dots.iter().enumerate() {
        plot.painter.circle(
            place,
            if is_crowded { 1.8 } else { 3.5 },
            SECOND,
            Stroke::new(1.0, WELL),
        );
        if let Some(text) = text.filter(|_| !is_crowded || index == 0 || index + 1 == dots.len()) {
            // A rising curve leaves room over it. A falling one does under it, or else beyond it.
            let has_room_under = place.y + LABEL_ROOM < plot.rect.bottom();
            let (offset, align) = match (read(warp) < -0.5, has_room_under) {
                (false, _) => (vec2(-3.0, -5.0), Align2::RIGHT_BOTTOM),
                (true, true) => (vec2(-3.0, 5.0), Align2::RIGHT_TOP),
                (true, false) => (vec2(3.0, -7.0), Align2::LEFT_BOTTOM),
            };
            plot.label(place + offset, align, &text(warp), DIGITAL);
        }
    }
}

/// Reads out the resonance under the pointer, or else the curve there.
fn hover(ui: &Ui, plot: &Plot, data: &PlotData, name: &str, help: &str) {
    let response =
        widgets::area(ui, plot.rect, &format!("{name} plot"), Role::Canvas, Sense::hover());
    widgets::help(&response, name, help);
    let Some(pointer) = response.hover_pos() else {
        return;
    };
    let distance = |warp: &&Warp| (plot.at(warp.analog_hz, 0.0).x - pointer.x).abs();
    let near = data
        .resonances
        .iter()
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        .filter(|warp| distance(warp) < 6.0);
    if let Some(warp) =
        near.copied().or_else(|| data.playing.digitised.warp(plot.value(pointer)[0].max(1.0)))
    {
        plot.painter.vline(
            plot.at(warp.analog_hz, 0.0).x,
            plot.rect.y_range(),
            Stroke::new(1.0, theme::RULE),
        );
        let [analog, digital] = [warp.analog_hz, warp.digital_hz].map(|hz| units::si(hz, "Hz", 4));
        plot.readout(
            pointer,
            &format!("{analog} → {digital}   {}   {}", cents_text(&warp), damping_text(&warp)),
        );
    }
}
