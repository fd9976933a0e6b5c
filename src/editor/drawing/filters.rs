//! Drawings of the filters. Only ratios matter to the sound, so one value of each is chosen here.

use std::f32::consts::TAU as TURN;
use std::f64::consts::TAU;

use egui::{Align2, Rect, Shape, Stroke, Ui, vec2};

use super::diagram::Diagram;
use super::mouth;
use super::symbols::{Symbol, arrow, capacitor, dashpot, resistor, spring, wall};
use crate::dsp::choices::Response;
use crate::dsp::filters::{ladder::feedback, quality};
use crate::editor::state::activity::Activity;
use crate::editor::state::plot_data::PlotData;
use crate::editor::theme::{ANALOG, DIGITAL, FAINT, RULE, SOFT, TEXT, WELL};
use crate::editor::widgets::units::{self, plain, si};
use crate::engine::models::FilterDrawing;

const MASS_KG: f64 = 0.01;
const CAPACITANCE_F: f64 = 10e-9;

type Draw = fn(&Diagram, &Activity, &PlotData) -> String;

/// Gives the caption.
pub fn draw(
    ui: &Ui,
    rect: Rect,
    filter: FilterDrawing,
    activity: &Activity,
    data: &PlotData,
    is_large: bool,
) -> String {
    let settings = &data.request.settings;
    let (drawing, width): (Draw, f32) = match filter {
        FilterDrawing::Rc => (rc, 400.0),
        FilterDrawing::MassSpring => (mass_spring, 440.0),
        FilterDrawing::Ladder => (ladder, 680.0),
        FilterDrawing::Gyro => (gyro, 360.0),
        FilterDrawing::Mouth => (mouth::draw, 520.0),
        FilterDrawing::Sections => (cascade, 60.0 + 150.0 * settings.order.div_ceil(2) as f32),
        FilterDrawing::Blocks(names) => {
            let size = vec2(60.0 + 150.0 * names.len() as f32, 220.0);
            blocks(&Diagram::new(ui, rect, size, is_large), names);
            return settings.model.description().summary.into();
        }
    };
    drawing(&Diagram::new(ui, rect, vec2(width, 220.0), is_large), activity, data)
}

fn blocks(diagram: &Diagram, names: &[&str]) {
    let mut x = 11.0;
    diagram.part(arrow, [[x, 110.0], [x + 38.0, 110.0]], 7.0, ANALOG);
    for name in names {
        diagram.mass([[x + 44.0, 80.0], [x + 144.0, 140.0]], DIGITAL);
        diagram.label([x + 94.0, 152.0], Align2::CENTER_TOP, name, TEXT);
        x += 150.0;
        diagram.part(arrow, [[x, 110.0], [x + 38.0, 110.0]], 7.0, DIGITAL);
    }
}

fn resistance_text(data: &PlotData) -> String {
    si(1.0 / (TAU * data.cutoff_hz() * CAPACITANCE_F), "Ω", 3)
}

fn rc(diagram: &Diagram, activity: &Activity, data: &PlotData) -> String {
    let mut parts: [(Symbol, _, _); 2] = [
        (resistor, resistance_text(data), "resistor"),
        (capacitor, si(CAPACITANCE_F, "F", 3), "capacitor"),
    ];
    if data.request.settings.effective_response() == Response::HighPass {
        parts.reverse();
    }
    let (series, shunt) = ([[40.0, 55.0], [250.0, 55.0]], [[250.0, 55.0], [250.0, 185.0]]);
    diagram.part(parts[0].0, series, 17.0, SOFT);
    diagram.label([145.0, 30.0], Align2::CENTER_BOTTOM, &parts[0].1, TEXT);
    diagram.part(parts[1].0, shunt, 17.0, DIGITAL);
    diagram.label([278.0, 120.0], Align2::LEFT_CENTER, &parts[1].1, TEXT);
    diagram.wire(&[[250.0, 55.0], [360.0, 55.0]], SOFT);
    diagram.ground([250.0, 185.0], SOFT);
    diagram.dot([250.0, 55.0], 3.5, SOFT);
    terminals(diagram, [40.0, 55.0], [360.0, 55.0]);
    diagram.current(series, activity, 0.0);
    diagram.current(shunt, activity, 0.0);
    format!("The output is the voltage across the {}.", parts[1].2)
}

fn terminals(diagram: &Diagram, input: [f32; 2], output: [f32; 2]) {
    for ([x, y], name, colour) in [(input, "in", ANALOG), (output, "out", DIGITAL)] {
        diagram.dot([x, y], 5.0, colour);
        diagram.label([x, y - 10.0], Align2::CENTER_BOTTOM, name, colour);
    }
}

fn mass_spring(diagram: &Diagram, activity: &Activity, data: &PlotData) -> String {
    let (settings, omega) = (&data.request.settings, TAU * data.cutoff_hz());
    let (heard, name) = match settings.effective_response() {
        Response::LowPass => ([true, false, false], "spring"),
        Response::BandPass => ([false, true, false], "dashpot"),
        Response::HighPass => ([false, false, true], "mass, as in a seismometer"),
        Response::Notch => ([true, false, true], "spring and the mass together"),
    };
    let colours = heard.map(|is_heard| if is_heard { DIGITAL } else { SOFT });
    let x = 240.0 + 30.0 * activity.swing * activity.phase.sin() as f32;
    diagram.part(wall, [[30.0, 195.0], [30.0, 25.0]], 11.0, FAINT);
    diagram.part(spring, [[30.0, 75.0], [x, 75.0]], 17.0, colours[0]);
    // The pot stays where it is, and the piston slides in it.
    diagram.wire(&[[30.0, 148.0], [95.0, 148.0]], colours[1]);
    diagram.wire(&[[180.0, 131.0], [95.0, 131.0], [95.0, 165.0], [180.0, 165.0]], colours[1]);
    diagram.wire(&[[x - 102.0, 136.0], [x - 102.0, 160.0]], colours[1]);
    diagram.wire(&[[x - 102.0, 148.0], [x, 148.0]], colours[1]);
    diagram.mass([[x, 48.0], [x + 100.0, 176.0]], colours[2]);
    diagram.part(arrow, [[x + 165.0, 112.0], [x + 104.0, 112.0]], 10.0, ANALOG);
    diagram.label([x + 140.0, 102.0], Align2::CENTER_BOTTOM, "in", ANALOG);
    diagram.label(
        [137.0, 48.0],
        Align2::CENTER_BOTTOM,
        &si(MASS_KG * omega * omega, "N/m", 3),
        TEXT,
    );
    diagram.label(
        [137.0, 174.0],
        Align2::CENTER_TOP,
        &si(MASS_KG * omega / quality(settings.resonance), "N·s/m", 3),
        TEXT,
    );
    diagram.label([x + 50.0, 112.0], Align2::CENTER_CENTER, &si(1000.0 * MASS_KG, "g", 3), TEXT);
    format!("The input pushes the mass. The output is the force on the {name}.")
}

fn ladder(diagram: &Diagram, activity: &Activity, data: &PlotData) -> String {
    let settings = &data.request.settings;
    diagram.wire(&[[14.0, 95.0], [50.0, 95.0]], SOFT);
    diagram.painter.circle_stroke(
        diagram.at([62.0, 95.0]),
        12.0 * diagram.scale,
        diagram.stroke(SOFT),
    );
    diagram.wire(&[[56.0, 95.0], [68.0, 95.0]], SOFT);
    diagram.wire(&[[62.0, 89.0], [62.0, 101.0]], SOFT);
    for stage in 0..4_u8 {
        let x = 74.0 + 136.0 * f32::from(stage);
        let shunt = [[x + 84.0, 95.0], [x + 84.0, 175.0]];
        diagram.part(resistor, [[x, 95.0], [x + 84.0, 95.0]], 12.0, SOFT);
        diagram.part(capacitor, shunt, 12.0, DIGITAL);
        diagram.ground(shunt[1], SOFT);
        diagram.dot(shunt[0], 3.0, SOFT);
        diagram.wire(
            &[
                shunt[0],
                [x + 106.0, 95.0],
                [x + 106.0, 81.0],
                [x + 132.0, 95.0],
                [x + 106.0, 109.0],
                [x + 106.0, 95.0],
            ],
            SOFT,
        );
        diagram.wire(&[[x + 132.0, 95.0], [x + 136.0, 95.0]], SOFT);
        diagram.current(shunt, activity, 0.125 * TAU * f64::from(stage));
        diagram.label([x + 42.0, 82.0], Align2::CENTER_BOTTOM, &resistance_text(data), TEXT);
        diagram.label([x + 66.0, 135.0], Align2::RIGHT_CENTER, &si(CAPACITANCE_F, "F", 3), TEXT);
    }
    diagram.wire(&[[618.0, 95.0], [664.0, 95.0]], SOFT);
    diagram.wire(&[[634.0, 95.0], [634.0, 35.0], [62.0, 35.0], [62.0, 50.0]], FAINT);
    diagram.part(arrow, [[62.0, 50.0], [62.0, 82.0]], 8.0, FAINT);
    diagram.dot([634.0, 95.0], 3.0, SOFT);
    let gain = plain(-feedback(settings.resonance, settings.drive), 3);
    diagram.label([348.0, 28.0], Align2::CENTER_BOTTOM, &format!("feedback × {gain}"), TEXT);
    terminals(diagram, [14.0, 95.0], [664.0, 95.0]);
    match settings.effective_response() {
        Response::LowPass => {
            "The output is the last capacitor's voltage, and Resonance feeds it back.".into()
        }
        _ => "The output is a mix of the stages, and Resonance feeds the last one back.".into(),
    }
}

fn gyro(diagram: &Diagram, activity: &Activity, data: &PlotData) -> String {
    let (centre, reach) = (diagram.at([180.0, 135.0]), 14.0 + 44.0 * activity.swing);
    let orbit = |angle: f32| [180.0 + reach * angle.cos(), 32.0 - 0.28 * reach * angle.sin()];
    let tip = diagram.at(orbit((activity.phase % TAU) as f32));
    let up = (tip - centre).normalized();
    let ring = |radius: f32, height: f32, depth: f32| {
        let point = |i: u8| egui::Vec2::angled(TURN * f32::from(i) / 48.0);
        (0..48)
            .map(|i| {
                centre
                    + diagram.scale
                        * (up.rot90() * radius * point(i).x + up * (height + depth * point(i).y))
            })
            .collect::<Vec<_>>()
    };
    diagram
        .painter
        .line_segment([centre - 80.0 * diagram.scale * up, centre], diagram.stroke(SOFT));
    diagram.painter.add(Shape::convex_polygon(
        ring(74.0, 0.0, 60.0),
        WELL.lerp_to_gamma(SOFT, 0.14),
        diagram.stroke(SOFT),
    ));
    for (radius, height) in [(74.0, 0.0), (60.0, 32.0), (60.0, -32.0)] {
        diagram
            .painter
            .add(Shape::closed_line(ring(radius, height, 0.18 * radius), Stroke::new(1.0, RULE)));
    }
    diagram.painter.add(Shape::closed_line(
        (0..48_u8).map(|i| diagram.at(orbit(TURN * f32::from(i) / 48.0))).collect(),
        diagram.stroke(DIGITAL),
    ));
    diagram.painter.line_segment([centre + 52.0 * diagram.scale * up, tip], diagram.stroke(TEXT));
    diagram.painter.circle_filled(tip, (4.5 * diagram.scale).max(2.5), DIGITAL);
    diagram.label([250.0, 32.0], Align2::LEFT_CENTER, &si(data.cutoff_hz(), "Hz", 4), TEXT);
    diagram.label(
        [110.0, 32.0],
        Align2::RIGHT_CENTER,
        &format!("Q {}", plain(quality(data.request.settings.resonance), 3)),
        TEXT,
    );
    "The spin axis wobbles in a circle. Left is its tilt one way, and right is its tilt the other."
        .into()
}

fn cascade(diagram: &Diagram, activity: &Activity, data: &PlotData) -> String {
    let sections = &data.ranked_poles;
    for (index, &(pole, _)) in (0..4_u8).zip(sections.iter().rev()) {
        let x = 105.0 + 150.0 * f32::from(index);
        let y =
            115.0 + 12.0 * activity.swing * (activity.phase - 0.9 * f64::from(index)).sin() as f32;
        if pole.im == 0.0 {
            diagram.part(resistor, [[x, 20.0], [x, 90.0]], 11.0, SOFT);
            diagram.part(capacitor, [[x, 90.0], [x, 150.0]], 13.0, DIGITAL);
            diagram.ground([x, 150.0], SOFT);
            diagram.current([[x, 90.0], [x, 150.0]], activity, 0.0);
        } else {
            diagram.part(wall, [[x - 42.0, 24.0], [x + 42.0, 24.0]], 8.0, FAINT);
            diagram.part(spring, [[x - 20.0, 24.0], [x - 20.0, y]], 10.0, SOFT);
            diagram.part(dashpot, [[x + 20.0, y], [x + 20.0, 24.0]], 10.0, SOFT);
            diagram.mass([[x - 38.0, y], [x + 38.0, y + 40.0]], DIGITAL);
        }
        diagram.part(
            arrow,
            [[x - 94.0, 90.0], [x - 56.0, 90.0]],
            7.0,
            if index == 0 { ANALOG } else { FAINT },
        );
        diagram.label([x, 178.0], Align2::CENTER_TOP, &si(pole.norm() / TAU, "Hz", 4), TEXT);
        let quality = units::quality(pole).unwrap_or("RC".into());
        diagram.label([x, 196.0], Align2::CENTER_TOP, &quality, SOFT);
    }
    let end = 11.0 + 150.0 * sections.len() as f32;
    diagram.part(arrow, [[end, 90.0], [end + 38.0, 90.0]], 7.0, DIGITAL);
    "Each section holds one pair of poles, and passes its output to the next.".into()
}
