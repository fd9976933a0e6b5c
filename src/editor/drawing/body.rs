//! A body, with Strike and Pickup to drag along it.

use egui::{
    Align2, Color32, CursorIcon, Painter, Pos2, Rect, Role, Sense, Stroke, Ui, Vec2, pos2, vec2,
};

use super::lattice::{Projection, bar, grid, string, waveguide};
use super::symbols;
use crate::dsp::resonator::pickups;
use crate::editor::state::EditorState;
use crate::editor::state::mode_shapes::MASS_KG;
use crate::editor::state::plot_data::PlotData;
use crate::editor::theme::{self, ANALOG, DIGITAL, MOVING, TEXT, WELL};
use crate::editor::widgets::{self, units};
use crate::engine::models::BodyDrawing;
use crate::engine::models::lattice::Lattice;
use crate::engine::{Param, Settings};

/// Gives the caption.
pub fn draw(
    ui: &Ui,
    rect: Rect,
    body: BodyDrawing,
    state: &mut EditorState,
    data: &PlotData,
    is_large: bool,
) -> String {
    let Some(lattice) = &data.shapes.lattice else {
        return String::new();
    };
    let (settings, painter) = (state.edits.knobs(), ui.painter_at(rect));
    let is_grid = matches!(body, BodyDrawing::Membrane | BodyDrawing::Plate);
    let room = rect.shrink2(if is_large { vec2(30.0, 26.0) } else { vec2(8.0, 10.0) });
    let (along, across) = if is_grid {
        let aspect = Lattice::aspect(data.request.settings.shape) as f32;
        let side = (room.width() / (aspect + 0.5)).min(room.height() / 0.62);
        (vec2(aspect * side, 0.0), vec2(-0.5, 0.55) * side)
    } else {
        (vec2(room.width(), 0.0), Vec2::ZERO)
    };
    let motion = data.shapes.motion(
        lattice.network.nodes,
        &lattice.nodes().port(settings.strike),
        &state.activity,
    );
    let projection = Projection {
        lattice,
        centre: room.center(),
        along,
        across,
        lift: 0.3 * room.height(),
        motion,
    };
    match body {
        BodyDrawing::Membrane => grid(&painter, &projection, false),
        BodyDrawing::Plate => grid(&painter, &projection, true),
        BodyDrawing::Bar => bar(&painter, &projection, 0.11 * room.height()),
        BodyDrawing::String => string(&painter, &projection, 0.22 * room.height()),
        BodyDrawing::Waveguide => waveguide(&painter, &projection, 0.22 * room.height()),
    }

    // The pickups follow modulation, and their handle stays to be grabbed.
    let live = state.activity.live.applied_to(settings);
    let width = if data.request.is_mono { 0.0 } else { live.width };
    let pickups = pickups(live.pickup, width).map(|position| projection.port(position)[1]);
    let (top, foot) = (room.top() - 6.0, room.bottom() + 6.0);
    let (strike, pickup) = (projection.port(settings.strike), projection.port(settings.pickup)[0]);
    let (size, from) = if is_large { (8.0, top + 10.0) } else { (5.0, top) };
    let way = [pos2(strike[0].x, from.min(strike[1].y - 14.0)), strike[1] - vec2(0.0, 5.0)];
    symbols::arrow(&painter, way, size, Stroke::new(1.6, ANALOG));
    if is_large {
        hammer(&painter, way, &settings, state.activity.hammer_lift);
    }
    let thread =
        if is_large { Stroke::new(1.0, DIGITAL.gamma_multiply(0.6)) } else { Stroke::NONE };
    painter.line(
        vec![pickups[0], pos2(pickups[0].x, foot), pos2(pickups[1].x, foot), pickups[1]],
        thread,
    );
    for place in pickups {
        painter.circle(place, 0.65 * size, WELL, Stroke::new(1.8, DIGITAL));
    }
    if is_large {
        let travel = projection.port(1.0)[0].x - projection.port(0.0)[0].x;
        grip(ui, pos2(strike[0].x, top), Param::Strike, ANALOG, travel, state);
        grip(ui, pos2(pickup.x, foot), Param::Pickup, DIGITAL, travel, state);
    }
    match body {
        BodyDrawing::Waveguide => "Waves run between a wall and a spring, which Shape loosens. Drag Strike and Pickup along it.".into(),
        _ if settings.continuous => format!("The lowest {} modes of the continuous object. Drag Strike and Pickup along it.", settings.masses),
        _ => caption(lattice, is_grid, data),
    }
}

/// A mass with its felt, on the way to Strike. At a `lift` of 0 it touches, and at 1 it waits, unless Hammer is at 0.
fn hammer(painter: &Painter, [from, to]: [Pos2; 2], settings: &Settings, lift: f32) {
    let mut painter = painter.clone();
    painter.multiply_opacity(if settings.hammer > 0.0 { 1.0 } else { 1.0 - lift });
    let tip = to - vec2(0.0, lift * 0.4 * (to.y - from.y));
    let felt = (18.0 - 11.0 * settings.hardness as f32) * (0.5 + 0.5 * lift);
    let mass = Rect::from_center_size(tip - vec2(0.0, felt + 9.0), vec2(22.0, 18.0));
    painter.rect_filled(mass.with_max_y(tip.y), 0.0, WELL);
    symbols::spring(&painter, [mass.center_bottom(), tip], 5.0, Stroke::new(1.6, MOVING));
    painter.rect_filled(mass, 3.0, MOVING);
    theme::line(
        &painter,
        mass.translate(vec2(26.0, 0.0)).with_max_x(mass.right() + 80.0),
        Align2::LEFT_CENTER,
        "Hammer",
        theme::font(10.5),
        MOVING,
    );
}

fn caption(lattice: &Lattice, is_grid: bool, data: &PlotData) -> String {
    let stiffest = lattice
        .network
        .springs
        .iter()
        .map(|spring| {
            spring.value
                * spring.ends.iter().map(|end| end.1 * end.1).reduce(f64::min).unwrap_or(0.0)
        })
        .fold(0.0, f64::max);
    let stiffness = stiffest * data.shapes.unit_spring_n_per_m(data.cutoff_hz());
    let count = if is_grid {
        format!("{} × {}", lattice.columns, lattice.rows)
    } else {
        lattice.columns.to_string()
    };
    format!(
        "{count} masses of up to {}, on springs of up to {}. Drag Strike and Pickup along them.",
        units::si(1000.0 * MASS_KG, "g", 3),
        units::si(stiffness, "N/m", 3)
    )
}

fn grip(
    ui: &Ui,
    centre: Pos2,
    param: Param,
    colour: Color32,
    travel: f32,
    state: &mut EditorState,
) {
    let rect = Rect::from_center_size(centre, vec2(58.0, 22.0));
    let response = widgets::area(
        ui,
        rect,
        &format!("{} marker", param.name()),
        Role::Slider,
        Sense::click_and_drag(),
    );
    widgets::help(&response, param.name(), param.help());
    let step = |position: &mut f64, step: Vec2| *position += f64::from(step.x / travel.max(40.0));
    if response.double_clicked() {
        state.edits.reset(&[param]);
    } else if let Some(position) = widgets::drag(&response, || state.edits.knobs().get(param), step)
    {
        state.edits.drag(param, position);
    }
    let is_hot = response.hovered() || response.dragged();
    let fill = WELL.lerp_to_gamma(colour, if is_hot { 0.35 } else { 0.18 });
    ui.painter().rect(rect, 11.0, fill, Stroke::new(1.2, colour), egui::StrokeKind::Inside);
    theme::line(ui.painter(), rect, Align2::CENTER_CENTER, param.name(), theme::font(11.0), TEXT);
    response.on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal);
}
