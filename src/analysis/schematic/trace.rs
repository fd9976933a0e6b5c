//! A sheet from its author's own drawing.

use super::captions::{Room, body};
use super::sheet::{
    Area, Block, Caption, Look, Marker, MarkerKind, Point, Sheet, Symbol, around, distance, minus,
    plus,
};
use super::wiring::{VALUE_WIDTH, value_width};
use super::{Mark, symbols};
use crate::circuit::Netlist;
use crate::circuit::card::Device;
use crate::circuit::netlist::{GROUND, Kind, Part};

/// Authors leave more room round a part than [`lay_out`](super::lay_out) does.
const SIZE: f32 = 1.5;

/// `None` if the circuit came with no drawing. Parts that are not in the drawing are left out.
pub fn trace(netlist: &Netlist) -> Option<Sheet> {
    let sketch = Some(&netlist.sketch).filter(|it| !it.places.is_empty())?;
    // LTspice's grid is 16, and LiveSPICE's 20.
    let all_pins = || sketch.places.iter().flat_map(|it| &it.1);
    let step = if all_pins().flatten().all(|it| it % 10 == 0) { 20 } else { 16 };
    let grid = |point: &Point| point.map(|it| (it + step / 2).div_euclid(step));
    let wires: Vec<[Point; 2]> =
        sketch.wires.iter().map(|wire| wire.each_ref().map(grid)).collect();
    let flags = sketch.flags.iter().map(|(at, node)| (grid(at), node.as_str()));
    let joints = wires.iter().flatten().copied().chain(all_pins().map(grid));
    let wires = split(&wires, joints.chain(flags.clone().map(|it| it.0)).collect());

    let mut room = Room::new(&wires, SIZE);
    let places = sketch.places.iter().filter(|it| !it.1.is_empty());
    let places: Vec<(&str, Vec<Point>)> =
        places.map(|(name, pins)| (&**name, pins.iter().map(grid).collect())).collect();
    places.iter().for_each(|(name, pins)| room.take(bounds(netlist, name, pins)));
    let mut sheet = Sheet { symbols: Vec::new(), wires, markers: Vec::new(), size: SIZE };
    for (at, node) in flags {
        let towards = open_side(&sheet.wires, at, node == GROUND);
        room.take(body(&[plus(at, towards)], 0.3 * SIZE));
        sheet.markers.push(marker(netlist, node, at, towards));
    }
    sheet.symbols = places
        .into_iter()
        .filter_map(|(name, pins)| symbol(netlist, name, pins, &mut room))
        .collect();
    let flagged = sheet.markers.len();
    name_other_nodes(netlist, &mut sheet);
    let mut index = 0;
    sheet.markers.retain_mut(|marker| {
        let widths = [room.width(&marker.node), SIZE * VALUE_WIDTH];
        let reach = if marker.kind == MarkerKind::Output { 0.7 } else { 0.3 };
        let lines = room.beside(body(&[plus(marker.at, marker.towards)], reach * SIZE), widths);
        index += 1;
        let is_kept =
            index <= flagged || marker.kind == MarkerKind::Output || room.clashes(&lines) == 0;
        if is_kept && marker.kind != MarkerKind::Ground {
            [marker.name, marker.volts] = room.write(lines).map(Some);
        }
        is_kept
    });
    Some(sheet).filter(|sheet| !sheet.symbols.is_empty())
}

/// Cuts each level or upright wire wherever something joins it, so that a dot appears there.
fn split(wires: &[[Point; 2]], mut joints: Vec<Point>) -> Vec<[Point; 2]> {
    joints.sort_unstable();
    joints.dedup();
    let mut pieces = Vec::new();
    for &[a, b] in wires {
        let stretch = &joints[joints.partition_point(|it| *it < a.min(b))
            ..joints.partition_point(|it| *it <= a.max(b))];
        let is_on =
            |it: &&Point| [a, b].contains(it) || a[0] == b[0] || (a[1] == b[1] && it[1] == a[1]);
        let stops: Vec<Point> = stretch.iter().filter(is_on).copied().collect();
        pieces.extend(stops.windows(2).map(|pair| [pair[0], pair[1]]));
    }
    pieces
}

/// A step from a point along which no wire runs, and if it can be, straight on from one.
fn open_side(wires: &[[Point; 2]], at: Point, is_ground: bool) -> Point {
    let far_ends =
        wires.iter().filter(|wire| wire.contains(&at)).map(|wire| wire[usize::from(wire[0] == at)]);
    let wired: Vec<Point> = far_ends.map(|end| minus(end, at).map(i32::signum)).collect();
    let onward = wired.first().filter(|_| !is_ground).map(|&way| minus([0, 0], way));
    let usual = if is_ground { [0, 1] } else { [0, -1] };
    onward
        .into_iter()
        .chain([usual, [0, -1], [1, 0]])
        .find(|way| !wired.contains(way))
        .unwrap_or(usual)
}

fn marker(netlist: &Netlist, node: &str, at: Point, towards: Point) -> Marker {
    let kind = match node {
        GROUND => MarkerKind::Ground,
        _ if node == netlist.output => MarkerKind::Output,
        _ => MarkerKind::Label,
    };
    Marker { node: node.into(), at, kind, towards, name: None, volts: None }
}

/// Marks each node that has no flag, at the far end of the longest wire that leaves one of its pins.
fn name_other_nodes(netlist: &Netlist, sheet: &mut Sheet) {
    for node in netlist.nodes().into_iter().filter(|node| !node.contains('.')) {
        let symbols = sheet.symbols.iter().filter(|symbol| symbol.block.is_none());
        let pins =
            symbols.flat_map(|symbol| symbol.pins.iter().zip(&netlist.parts[symbol.part].nodes));
        let pins: Vec<Point> = pins.filter(|it| it.1 == node).map(|it| *it.0).collect();
        let wires = sheet.wires.iter().filter(|wire| wire.iter().any(|end| pins.contains(end)));
        let at = wires
            .max_by_key(|[a, b]| distance(*a, *b))
            .map(|wire| wire[usize::from(pins.contains(&wire[0]))]);
        if let Some(at) =
            at.or(pins.first().copied()).filter(|_| sheet.markers.iter().all(|it| it.node != node))
        {
            sheet.markers.push(marker(netlist, node, at, open_side(&sheet.wires, at, false)));
        }
    }
}

/// Sources and transistors have circles, which reach past their pins.
fn bounds(netlist: &Netlist, name: &str, pins: &[Point]) -> Area {
    let reach = match netlist.find(name).map(|part| &netlist.parts[part].kind) {
        Some(Kind::Voltage(_) | Kind::Current(_)) => 1.0,
        Some(Kind::Device(_)) if pins.len() > 2 => 2.0,
        _ => 0.55,
    };
    body(pins, reach * SIZE)
}

fn symbol(netlist: &Netlist, name: &str, mut pins: Vec<Point>, room: &mut Room) -> Option<Symbol> {
    let fits = |part: &Part| match &part.kind {
        Kind::Device(card) if card.device == Device::OpAmp => pins.len() == 5,
        Kind::Device(card) => {
            pins.len() == card.device.pins() || pins.len() >= 3 && card.device != Device::Diode
        }
        _ => pins.len() >= 2,
    };
    let own = netlist.find(name).filter(|&part| fits(&netlist.parts[part]));
    let block = if own.is_some() { None } else { Some(block(netlist, name, &mut pins)?) };
    let part = own.or_else(|| block.as_ref()?.parts.first().copied())?;
    let value_width = if own.is_some() { value_width(&netlist.parts[part]) } else { VALUE_WIDTH };
    let bounds = bounds(netlist, name, &pins);
    let centre = [0, 1].map(|axis| (0.5 * (bounds[0][axis] + bounds[1][axis])).round() as i32);
    let blank = Caption { at: [0.0; 2], side: 0, width: 0.0 };
    let symbol = Symbol { part, pins, block, centre, name: blank, value: blank };
    // A pot's track and an amplifier's corners reach past their pins.
    let marks = symbols::of_part(&netlist.parts[part], &symbol, false, SIZE);
    let drawn = around(marks.iter().flat_map(Mark::outline).chain(bounds));
    let [name, value] = room.write(room.beside(drawn, [room.width(name), SIZE * value_width]));
    Some(Symbol { name, value, ..symbol })
}

/// It puts the pins in the order that its look needs.
fn block(netlist: &Netlist, name: &str, pins: &mut Vec<Point>) -> Option<Block> {
    let is_inside = |part: &Part| {
        let names = [Some(&*part.name), part.name.split_once('.').map(|it| it.1)];
        let rest = names.into_iter().flatten().filter_map(|it| it.strip_prefix(name));
        rest.into_iter().any(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    let mut parts: Vec<usize> =
        (0..netlist.parts.len()).filter(|&it| is_inside(&netlist.parts[it])).collect();
    let kind = |part: usize| &netlist.parts[part].kind;
    parts.sort_by_key(|&part| {
        (
            !matches!(kind(part), Kind::Device(_)),
            kind(part).formula().is_none_or(|it| it.knobs().is_empty()),
        )
    });
    let is_op_amp =
        matches!(kind(*parts.first()?), Kind::Device(card) if card.device == Device::OpAmp);
    let is_resistive = parts.iter().all(|&part| matches!(kind(part), Kind::Resistor(_)));
    let in_line = |a: Point, b: Point| a[0] == b[0] || a[1] == b[1];
    // The output of a triangle is as far from one input as from the other.
    let is_triangle = |a: Point, b: Point, tip: Point| {
        distance(a, b) == 2 && distance(a, tip) == distance(b, tip) && distance(a, tip) > 3
    };
    let look = match pins[..] {
        [a, b, c] if is_resistive => {
            let orders =
                [[a, b, c], [a, c, b], [b, c, a]].into_iter().filter(|it| in_line(it[0], it[1]));
            orders.max_by_key(|it| distance(it[0], it[1])).map_or(Look::Box, |order| {
                *pins = order.into();
                Look::Pot
            })
        }
        [a, b, tip] if is_triangle(a, b, tip) => {
            // LTspice's op-amp of three pins has its - first.
            pins.swap(0, usize::from(!is_op_amp));
            Look::Amplifier
        }
        [a, b, _, _, tip] if is_triangle(a, b, tip) => Look::Amplifier,
        _ => Look::Box,
    };
    Some(Block { name: name.into(), parts, look })
}
