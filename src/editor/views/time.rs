//! The impulse and step responses.

use egui::{Align2, Rect, Role, Sense, Stroke, Ui, vec2};

use super::title_bar::{titled, zoom_controls};
use super::{lanes, sine};
use crate::Complex64;
use crate::analysis::Transient;
use crate::editor::layout::Cut;
use crate::editor::plot::{Axis, LegendItem, Pen, Plot, compared_items, legend};
use crate::editor::state::EditorState;
use crate::editor::state::plot_data::PlotData;
use crate::editor::theme::{DIGITAL, FAINT, RULE};
use crate::editor::widgets::{self, units};

/// Samples this many points apart are drawn one by one.
const STEM_SPACING: f32 = 5.0;

/// An unstable response is drawn up to this size.
const LARGEST: f64 = 1e12;

type Part = fn(&Transient) -> &[Complex64];

pub fn show(ui: &Ui, mut rect: Rect, state: &mut EditorState, data: &PlotData) {
    if let Some(circuit) = &data.circuit {
        let place = rect.cut_right((0.36 * rect.width()).round());
        sine::show(ui, place.with_min_y(place.top() + 17.0), circuit);
        rect.cut_right(10.0);
    }
    let mut bar = rect.with_max_y(rect.top() + 17.0);
    let mut under_legend = rect.with_max_x(rect.right() - 48.0);
    let mut items = vec![
        LegendItem::new(Pen::DIGITAL, data.method_name()),
        LegendItem::new(Pen::ANALOG, "Analog"),
    ];
    items.extend(
        data.is_complex()
            .then(|| LegendItem::new(Pen::SECOND, "Right channel, for an input on the left")),
    );
    legend(
        ui,
        &mut under_legend,
        items.into_iter().chain(compared_items(data).filter(|_| !data.has_lanes())),
    );
    rect.min.y = under_legend.top() - 4.0;
    let response = widgets::area(ui, rect, "Time plots", Role::Canvas, Sense::hover());
    widgets::help(
        &response,
        "Time",
        "What the model alone makes of one sample, and of a step, without Mix and Output.",
    );
    let most_stretch = data.picture().ring_stretch().log2().ceil().exp2().max(64.0);
    let limits = [most_stretch.recip(), 16.0];
    zoom_controls(ui, &mut bar, &response, "time plots", &mut state.scales.time, limits);
    let Some((digital, analog)) =
        data.playing.transient.as_ref().zip(data.analog_transient.as_ref())
    else {
        return;
    };
    let parts: [(_, Part); 2] = [
        ("Impulse response", |transient| &transient.impulse),
        ("Step response", |transient| &transient.step),
    ];
    // Lanes take the step response's room.
    let lanes = lanes::cut(&mut rect, data);
    let places = if data.has_lanes() { vec![rect] } else { rect.halves(0.0).into() };
    for (index, ((title, part), place)) in parts.into_iter().zip(places).enumerate() {
        // What passes straight through would dwarf the rest of the impulse response.
        let direct = analog.step[0].re;
        let is_clipped = index == 0
            && direct.abs() > 0.01
            && part(digital)[1..].iter().any(|value| value.norm() > 1e-9);
        let span_s = digital.interval_s * (digital.step.len() - 1) as f64;
        let plot = Plot::with_margins(
            ui,
            titled(ui, place, title),
            Axis::linear(-0.008 * span_s, span_s),
            range(&part(digital)[usize::from(is_clipped)..], part(analog)),
        );
        plot.grid_x(|time_s| units::si(time_s, "s", 3));
        plot.grid_y(|value| {
            if !(0.008..1e4).contains(&(plot.y.max - plot.y.min)) {
                units::si(value, "", 3)
            } else {
                units::plain(value, 3)
            }
        });
        draw(&plot, data, [digital, analog], part);
        lanes::show(ui, lanes, &plot, data, Align2::RIGHT_CENTER, |trace| {
            let points = trace.transient.iter().flat_map(|it| points(it, part, |value| value.re));
            (points.collect(), plot.y)
        });
        if is_clipped {
            let text = format!("the first sample is {}", units::plain(part(digital)[0].re, 3));
            plot.label(plot.rect.left_top() + vec2(16.0, 2.0), Align2::LEFT_TOP, &text, FAINT);
        }
        if let Some(pointer) = response.hover_pos().filter(|&pointer| plot.rect.contains(pointer)) {
            let point = ((plot.value(pointer)[0] / digital.interval_s).round() as usize)
                .min(digital.step.len() - 1);
            let time_s = point as f64 * digital.interval_s;
            let sample = (time_s * data.internal_rate_hz()).round();
            plot.painter.vline(plot.at(time_s, 0.0).x, plot.rect.y_range(), Stroke::new(1.0, RULE));
            let value = units::plain((part(digital)[point].re * 1e9).round() / 1e9, 3);
            plot.readout(
                pointer,
                &format!("sample {sample}   {}   {value}", units::si(time_s, "s", 3)),
            );
        }
    }
}

/// The digital response whole, and the analog one unless it is far larger.
fn range(digital: &[Complex64], analog: &[Complex64]) -> Axis {
    let ends = |values: &[Complex64]| {
        let parts = values
            .iter()
            .flat_map(|value| [value.re, value.im])
            .filter(|part| part.abs() < LARGEST);
        parts.fold((0.0_f64, 0.0_f64), |(low, high), part| (low.min(part), high.max(part)))
    };
    let ((low, high), (analog_low, analog_high)) = (ends(digital), ends(analog));
    let span = (high - low).max(1e-12);
    Axis::linear(
        analog_low.clamp(low - 0.5 * span, low) - 0.08 * span,
        analog_high.clamp(high, high + 0.5 * span) + 0.08 * span,
    )
}

/// Seconds and values, until an unstable response leaves all bounds.
fn points(
    transient: &Transient,
    part: Part,
    side: fn(&Complex64) -> f64,
) -> impl Iterator<Item = [f64; 2]> {
    let point = move |(n, value)| [f64::from(n) * transient.interval_s, side(value)];
    (0_u32..).zip(part(transient)).map(point).take_while(|point| point[1].abs() < LARGEST)
}

fn draw(plot: &Plot, data: &PlotData, [digital, analog]: [&Transient; 2], part: Part) {
    let line = |transient: &Transient, side: fn(&Complex64) -> f64, pen: Pen| {
        pen.draw(&plot.painter, plot.path(points(transient, part, side)));
    };
    for trace in data.compared.iter().filter(|_| !data.has_lanes()) {
        if let Some(transient) = &trace.transient {
            line(transient, |value| value.re, Pen::compared(trace.digitised.mapping));
        }
    }
    line(analog, |value| value.re, if data.is_bank() { Pen::ANALOG.faint() } else { Pen::ANALOG });
    if data.is_complex() {
        line(digital, |value| value.im, Pen::SECOND);
    }
    if plot.rect.width() < STEM_SPACING * digital.step.len() as f32 {
        return line(
            digital,
            |value| value.re,
            Pen::DIGITAL.thin(if data.is_bank() { 1.3 } else { 2.0 }),
        );
    }
    for (n, value) in (0..).zip(part(digital)) {
        let [foot, head] = [0.0, value.re].map(|y| plot.at(f64::from(n) * digital.interval_s, y));
        plot.painter.line_segment([foot, head], Stroke::new(1.0, DIGITAL.gamma_multiply(0.4)));
        plot.painter.circle_filled(head, 2.3, DIGITAL);
    }
}
