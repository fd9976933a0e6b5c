//! A complex plane to true aspect, and the marks for poles and zeros.

use std::f64::consts::{PI, TAU};

use egui::{Align2, Color32, Pos2, Rect, Shape, Stroke, Ui, Vec2, vec2};

use crate::Complex64;
use crate::editor::plot::{Axis, Pen, Plot};
use crate::editor::state::plot_data::PlotData;
use crate::editor::theme::{ANALOG, DIGITAL, FAINT, GRID_STRONG, RULE, TEXT};
use crate::editor::widgets::units;

const STABLE: Color32 = Color32::from_rgb(0x10, 0x17, 0x21);
/// With more poles than this, they are dots.
const MOST_CROSSES: usize = 24;

pub struct Plane {
    pub plot: Plot,
    pub points_per_unit: f64,
}

impl Plane {
    /// It shows at least `reach` each way from the real number `centre`.
    pub fn new(ui: &Ui, rect: Rect, centre: f64, reach: f64) -> Self {
        let points_per_unit = 0.5 * f64::from(rect.size().min_elem()) / reach;
        let [x, y] =
            [rect.width(), rect.height()].map(|side| 0.5 * f64::from(side) / points_per_unit);
        Self {
            plot: Plot::new(ui, rect, Axis::linear(centre - x, centre + x), Axis::linear(-y, y)),
            points_per_unit,
        }
    }

    pub fn at(&self, point: Complex64) -> Pos2 {
        self.plot.at(point.re, point.im)
    }

    pub fn value(&self, place: Pos2) -> Complex64 {
        let [re, im] = self.plot.value(place);
        Complex64::new(re, im)
    }

    fn axes(&self) {
        let (origin, rect) = (self.at(Complex64::ZERO), self.plot.rect);
        self.plot.painter.hline(rect.x_range(), origin.y, Stroke::new(1.0, GRID_STRONG));
        self.plot.painter.vline(origin.x, rect.y_range(), Stroke::new(1.0, GRID_STRONG));
    }

    /// Its unit is the hertz: `s/2π`.
    pub fn draw_s(&self, data: &PlotData) {
        let (plot, origin) = (&self.plot, self.at(Complex64::ZERO));
        plot.painter.rect_filled(plot.rect.with_max_x(origin.x), 0.0, STABLE);
        plot.grid_x(|hz| units::si(hz, "", 3));
        for (hz, _) in
            plot.y.lines(plot.rect.height(), 30.0).into_iter().filter(|line| line.0 != 0.0)
        {
            let place = plot.at(0.0, hz);
            plot.painter.hline(plot.rect.x_range(), place.y, Stroke::new(1.0, GRID_STRONG));
            if plot.rect.shrink(6.0).contains(place) {
                plot.label(
                    egui::pos2(plot.rect.right(), place.y),
                    Align2::RIGHT_CENTER,
                    &units::si(hz, "Hz", 3),
                    FAINT,
                );
            }
        }
        plot.painter.hline(plot.rect.x_range(), origin.y, Stroke::new(1.0, RULE));
        Pen::ANALOG.draw(&plot.painter, vec![plot.at(0.0, plot.y.min), plot.at(0.0, plot.y.max)]);
        plot.label(plot.rect.left_top(), Align2::LEFT_TOP, "stable", FAINT);
        let in_hz = |roots: &[Complex64]| roots.iter().map(|root| root / TAU).collect::<Vec<_>>();
        let zeros = in_hz(data.picture().analog_zeros());
        self.roots(&in_hz(&data.analog_poles), &zeros, ANALOG, 1.0);
    }

    /// The unit circle, with the stable region shaded.
    fn disc(&self) {
        let plot = &self.plot;
        // Only the arc in sight is drawn, so that it stays round at any zoom.
        let arc = if plot.x.min > 0.0 && plot.y.max < 0.6 { 2.0 * plot.y.max } else { PI };
        let mut rim: Vec<Pos2> =
            (-60..=60).map(|i| self.at(Complex64::cis(arc * f64::from(i) / 60.0))).collect();
        let circle = rim.clone();
        if arc < PI {
            let left = plot.rect.left().min(rim[0].x) - 9.0;
            rim.extend([rim[120], rim[0]].map(|end| egui::pos2(left, end.y)));
        } else {
            rim.pop();
        }
        plot.painter.add(Shape::convex_polygon(rim, STABLE, Stroke::NONE));
        self.axes();
        plot.painter.line(circle, Stroke::new(1.2, RULE));
    }

    pub fn draw_z(&self, data: &PlotData, is_small: bool) {
        self.disc();
        for trace in data.compared.iter().filter(|_| !is_small) {
            self.mirrored(&trace.axis_image, Pen::compared(trace.digitised.mapping).thin(1.0));
        }
        self.mirrored(&data.playing.axis_image, Pen::ANALOG.thin(if is_small { 1.0 } else { 1.5 }));
        for trace in data.compared.iter().filter(|_| !is_small) {
            self.compared_poles(
                &trace.poles,
                Pen::compared(trace.digitised.mapping).colour,
                trace.digitised.mapping.name(),
            );
        }
        let size = if is_small { 0.75 } else { 1.0 };
        self.roots(&data.playing.poles, data.picture().zeros(), DIGITAL, size);
        if !is_small {
            for pole in data.picture().correcting_pole().iter().flat_map(|z| [*z, z.conj()]) {
                let place = self.at(pole) + vec2(9.0, 0.0);
                self.plot.label(place, Align2::LEFT_CENTER, "corrects the slopes", DIGITAL);
            }
            self.frequencies(data.internal_rate_hz(), data.is_complex());
        }
    }

    /// A line and its conjugate, as far as they are near the plot.
    fn mirrored(&self, line: &[Complex64], pen: Pen) {
        let near = self.plot.rect.expand(120.0);
        for sign in [1.0, -1.0] {
            let mut path: Vec<Pos2> = line
                .iter()
                .map(|z| self.plot.at(z.re, sign * z.im))
                .take_while(|&place| near.contains(place))
                .collect();
            path.dedup_by(|a, b| a.distance_sq(*b) < 2.0);
            pen.draw(&self.plot.painter, path);
        }
    }

    /// Where frequencies lie round the unit circle.
    fn frequencies(&self, rate_hz: f64, has_both_signs: bool) {
        let all = [100e3, 10e3, 1e3, 100.0, 10.0, 50e3, 20e3, 5e3, 2e3, 500.0, 200.0, 50.0, 20.0];
        for hz in all
            .into_iter()
            .filter(|&hz| hz < 0.45 * rate_hz)
            .flat_map(|hz| [Some(hz), has_both_signs.then_some(-hz)])
            .flatten()
        {
            let z = Complex64::cis(TAU * hz / rate_hz);
            let (place, outwards) = (self.at(z), vec2(z.re as f32, -z.im as f32));
            if self.plot.rect.shrink(8.0).contains(place)
                && place.distance(self.at(Complex64::ONE)) > 12.0
            {
                self.plot
                    .painter
                    .line_segment([place, place + 4.0 * outwards], Stroke::new(1.0, RULE));
                self.plot.label(
                    place + vec2(19.0, 13.0) * outwards,
                    Align2::CENTER_CENTER,
                    &units::si(hz, "", 3),
                    FAINT,
                );
            }
        }
    }

    fn roots(&self, poles: &[Complex64], zeros: &[Complex64], colour: Color32, size: f32) {
        self.marks(zeros, poles, false, colour, size);
        self.marks(poles, zeros, true, colour, size);
    }

    /// Crosses or circles, with a count where several coincide. `rest` are the other kind.
    fn marks(
        &self,
        roots: &[Complex64],
        rest: &[Complex64],
        are_poles: bool,
        colour: Color32,
        size: f32,
    ) {
        let painter = &self.plot.painter;
        let coincide = |a: Complex64, b: Complex64| (a - b).norm() <= 1e-7 * a.norm();
        let in_sight: Vec<Complex64> =
            roots.iter().copied().filter(|&root| self.plot.rect.contains(self.at(root))).collect();
        if in_sight.len() > MOST_CROSSES {
            let mut places: Vec<Pos2> =
                in_sight.iter().map(|&root| self.at(root).round()).collect();
            places.sort_by(|a, b| a.y.total_cmp(&b.y).then(a.x.total_cmp(&b.x)));
            places.dedup_by(|a, b| a.distance_sq(*b) < 3.0);
            painter.extend(
                places.into_iter().map(|place| Shape::circle_filled(place, 1.9 * size, colour)),
            );
            return;
        }
        for (index, &root) in in_sight.iter().enumerate() {
            if in_sight[..index].iter().any(|&other| coincide(root, other)) {
                continue;
            }
            let place = self.at(root);
            // Marks shrink where they crowd, so that each can still be told from the next.
            let others = in_sight.iter().chain(rest).filter(|&&other| !coincide(root, other));
            let room = others.map(|&other| self.at(other).distance(place)).fold(f32::MAX, f32::min);
            let size = (room / 14.0).clamp(0.55, size);
            let stroke = Stroke::new(1.9 * size, colour);
            if are_poles {
                cross(painter, place, 4.5 * size, stroke);
            } else {
                painter.circle_stroke(place, 5.2 * size, stroke);
            }
            let count = in_sight.iter().filter(|&&other| coincide(root, other)).count();
            if count > 1 {
                // Poles crowd left of the zeros at s = 0 and z = 1, so the counts go opposite ways.
                let (offset, align) = if are_poles {
                    (-8.0, Align2::RIGHT_BOTTOM)
                } else {
                    (8.0, Align2::LEFT_BOTTOM)
                };
                self.plot.label(place + vec2(offset, -4.0) * size, align, &count.to_string(), TEXT);
            }
        }
    }

    fn compared_poles(&self, poles: &[Complex64], colour: Color32, name: &str) {
        let in_sight =
            poles.iter().map(|&pole| self.at(pole)).filter(|&place| self.plot.rect.contains(place));
        let is_crowded = poles.len() > MOST_CROSSES;
        for place in in_sight.clone() {
            match is_crowded {
                true => drop(self.plot.painter.rect_filled(
                    Rect::from_center_size(place, Vec2::splat(2.0)),
                    0.0,
                    colour,
                )),
                false => cross(&self.plot.painter, place, 3.2, Stroke::new(1.4, colour)),
            }
        }
        // A name tells them apart without colour, where there is room for it.
        if let Some(place) = in_sight.min_by(|a, b| a.y.total_cmp(&b.y)).filter(|_| !is_crowded) {
            self.plot.label(place - vec2(9.0, 0.0), Align2::RIGHT_CENTER, name, colour);
        }
    }
}

fn cross(painter: &egui::Painter, place: Pos2, arm: f32, stroke: Stroke) {
    for arm in [vec2(arm, arm), vec2(arm, -arm)] {
        painter.line_segment([place - arm, place + arm], stroke);
    }
}
