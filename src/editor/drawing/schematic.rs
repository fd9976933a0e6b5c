//! Paints a circuit's sheet, with its values and its operating point.

use std::sync::Arc;

use egui::{Align, Align2, Color32, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2, vec2};

use crate::analog::network::Layout;
use crate::analysis::schematic::sheet::{
    Area, Block, Caption, Look, MarkerKind, Point, Sheet, TEXT_SIZE,
};
use crate::analysis::schematic::{Mark, symbols};
use crate::circuit::Netlist;
use crate::circuit::netlist::{Kind, Part};
use crate::editor::state::EditorState;
use crate::editor::state::plot_data::CircuitData;
use crate::editor::theme::{self, ANALOG, DIGITAL, FAINT, MOVING, PANEL, SOFT, TEXT};
use crate::editor::widgets::units;
use crate::formats::netlist::formula_text;

/// In points for each unit of the sheet: the most that a small circuit is enlarged to, and the
/// least at which text is drawn.
const LARGEST_FIT: f32 = 17.0;
const LEAST_LEGIBLE: f32 = 7.0;
/// Custom's drawing has no zoom, so a larger circuit could not be read.
const MOST_NETWORK_PARTS: usize = 60;

/// From the sheet to the screen.
#[derive(Clone, Copy)]
pub struct Lens {
    pub origin: Pos2,
    pub scale: f32,
    /// The sheet's.
    pub size: f32,
}

impl Lens {
    /// It shows the whole sheet in the middle of `rect`.
    pub fn fitting(sheet: &Sheet, rect: Rect) -> Self {
        let area =
            Self { origin: Pos2::ZERO, scale: 1.0, size: 1.0 }.rect(sheet.area()).expand(0.4);
        let scale = (rect.size() / area.size()).min_elem().min(LARGEST_FIT / sheet.size);
        Self { origin: rect.center() - scale * area.center().to_vec2(), scale, size: sheet.size }
    }

    pub fn is_legible(&self) -> bool {
        self.scale * self.size >= LEAST_LEGIBLE
    }

    fn at(&self, spot: [f32; 2]) -> Pos2 {
        self.origin + self.scale * Vec2::from(spot)
    }

    fn point(&self, point: Point) -> Pos2 {
        self.at(point.map(|it| it as f32))
    }

    pub fn rect(&self, [low, high]: Area) -> Rect {
        Rect::from_min_max(self.at(low), self.at(high))
    }

    fn stroke(&self, colour: Color32) -> Stroke {
        Stroke::new((0.1 * self.size * self.scale).clamp(0.8, 2.4), colour)
    }

    fn marks(&self, painter: &Painter, marks: Vec<Mark>, colour: Color32) {
        let path = |spots: Vec<[f32; 2]>| {
            let mut path: Vec<Pos2> = spots.into_iter().map(|spot| self.at(spot)).collect();
            path.dedup_by(|a, b| a.distance_sq(*b) < 1e-4);
            path
        };
        painter.extend(marks.into_iter().map(|mark| match mark {
            Mark::Line(spots) => Shape::line(path(spots), self.stroke(colour)),
            Mark::Solid(spots) => Shape::convex_polygon(path(spots), colour, Stroke::NONE),
            Mark::Circle(centre, radius) => {
                Shape::circle_stroke(self.at(centre), radius * self.scale, self.stroke(colour))
            }
        }));
    }

    /// Text that is too wide for its room shrinks a little, and is then cut short.
    fn text(&self, painter: &Painter, caption: Caption, text: &str, colour: Color32) {
        let room = self.rect(caption.area());
        if !self.is_legible() || !painter.clip_rect().intersects(room) {
            return;
        }
        // Each size has its own glyphs, so the sizes are few.
        let font = |share: f32| {
            theme::font((4.0 * share * TEXT_SIZE * self.size * self.scale).floor() / 4.0)
        };
        let fits =
            |share: &f32| theme::text_width(painter, text, font(*share)) <= room.width() + 1.0;
        let share = [1.0, 0.93, 0.86].into_iter().find(fits).unwrap_or(0.78);
        let align = [Align::Max, Align::Center, Align::Min][(caption.side + 1) as usize];
        theme::line(
            painter,
            room.expand2(vec2(1.0, 0.0)),
            Align2([align, Align::Center]),
            text,
            font(share),
            colour,
        );
    }
}

/// With the knobs at these values.
pub fn value_text(part: &Part, netlist: &Netlist, knobs: &[f64]) -> String {
    match (&part.kind, part.kind.formula()) {
        (Kind::Device(card), _) => card.name.trim_start_matches("dashpot_").into(),
        (Kind::Coupling([first, second], factor), _) => {
            format!("{first} · {second}   {}", units::plain(factor.at(knobs), 4))
        }
        (kind, Some(formula)) if formula.has_signal() => match kind.amount() {
            Some(gain) if symbols::is_amplifier(part) => {
                format!("×{}", units::in_unit(gain.at(knobs), "", 3))
            }
            _ => formula_text(formula, netlist.knobs()),
        },
        (kind, formula) => units::in_unit(formula.map_or(0.0, |it| it.at(knobs)), kind.unit(), 3),
    }
}

/// A pot's whole resistance, or the name of a lone device.
fn block_text(block: &Block, netlist: &Netlist, knobs: &[f64]) -> String {
    let mut parts = block.parts.iter().map(|&part| &netlist.parts[part]);
    if block.look == Look::Pot {
        let ohms = parts.filter_map(|part| part.kind.formula()).map(|it| it.at(knobs));
        return units::in_unit(ohms.sum(), "Ω", 3);
    }
    let device = parts.next().filter(|_| block.look == Look::Amplifier);
    device
        .filter(|it| it.kind.formula().is_none())
        .map(|it| value_text(it, netlist, knobs))
        .unwrap_or_default()
}

/// To the millivolt.
pub fn volts_text(volts: f64, digits: usize) -> String {
    units::si((volts * 1e3).round() / 1e3, "V", digits)
}

/// What knobs turn is amber, the input and the nodes are blue, and their volts are green.
pub fn draw(
    painter: &Painter,
    lens: Lens,
    sheet: &Sheet,
    netlist: &Netlist,
    state: &EditorState,
    data: Option<&CircuitData>,
) {
    let knobs = netlist.values_at(&state.edits.sounding().knob_positions());
    for wire in &sheet.wires {
        painter.line_segment(wire.map(|end| lens.point(end)), lens.stroke(SOFT));
    }
    for symbol in &sheet.symbols {
        let part = &netlist.parts[symbol.part];
        let is_turned = part.kind.formula().is_some_and(|formula| !formula.knobs().is_empty());
        let is_input = part.name == netlist.input;
        let ink = if is_turned { DIGITAL } else { TEXT };
        lens.marks(
            painter,
            symbols::of_part(part, symbol, is_input, sheet.size),
            if is_input { ANALOG } else { ink },
        );
        lens.text(
            painter,
            symbol.name,
            symbol.block.as_ref().map_or(&part.name, |it| &it.name),
            SOFT,
        );
        let is_bare_input =
            is_input && part.kind.formula().is_some_and(|it| it.number() == Some(0.0));
        let value = match &symbol.block {
            Some(block) => block_text(block, netlist, &knobs),
            None if is_bare_input => "input".into(),
            None => value_text(part, netlist, &knobs),
        };
        lens.text(painter, symbol.value, &value, ink);
    }
    for marker in &sheet.markers {
        let is_power = matches!(marker.kind, MarkerKind::Ground | MarkerKind::Supply);
        lens.marks(
            painter,
            symbols::of_marker(marker, sheet.size),
            if is_power { SOFT } else { ANALOG },
        );
        marker.name.into_iter().for_each(|name| lens.text(painter, name, &marker.node, ANALOG));
        if let Some((caption, volts)) =
            marker.volts.zip(data.and_then(|data| data.volts(&marker.node)))
        {
            lens.text(painter, caption, &volts_text(volts, 3), MOVING);
        }
    }
    for junction in sheet.junctions() {
        painter.circle_filled(lens.point(junction), 0.21 * sheet.size * lens.scale, SOFT);
    }
}

/// Stands in for a sheet that is not there.
pub fn excuse(painter: &Painter, rect: Rect, state: &EditorState) {
    let text = if state.sheets.is_busy() {
        "Drawing the circuit"
    } else {
        "This circuit cannot be drawn."
    };
    theme::line(painter, rect, Align2::CENTER_CENTER, text, theme::font(11.5), FAINT);
}

/// The whole sheet in `rect`. The part of index `chosen` is picked out.
pub fn draw_fitted(
    painter: &Painter,
    rect: Rect,
    netlist: &Arc<Netlist>,
    state: &mut EditorState,
    chosen: Option<usize>,
) {
    let Some(sheet) = state.sheets.of(netlist) else { return excuse(painter, rect, state) };
    let lens = Lens::fitting(&sheet, rect);
    for symbol in sheet.symbols.iter().filter(|symbol| Some(symbol.part) == chosen) {
        pick_out(painter, lens.rect(symbol.area()), DIGITAL.gamma_multiply(0.6));
    }
    draw(painter, lens, &sheet, netlist, state, None);
}

/// The same for the passive circuit that Custom plays.
pub fn draw_network(painter: &Painter, rect: Rect, state: &mut EditorState, chosen: Option<usize>) {
    let network = state.edits.network();
    let Layout::Circuit(circuit) = &network.layout else { return };
    if circuit.parts.len() > MOST_NETWORK_PARTS {
        let text = format!("{} parts on {} nodes", circuit.parts.len(), circuit.nodes.len() - 1);
        theme::line(painter, rect, Align2::CENTER_CENTER, &text, theme::font(12.0), FAINT);
        return;
    }
    draw_fitted(painter, rect, &Arc::new(Netlist::from_passive(circuit)), state, chosen);
}

/// A frame behind a part.
pub fn pick_out(painter: &Painter, part: Rect, edge: Color32) {
    painter.rect(part.expand(2.0), 4.0, PANEL, Stroke::new(1.0, edge), StrokeKind::Outside);
}
