//! Each sheet is read back from its geometry alone, and held to its netlist.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

use super::sheet::{Area, MarkerKind, Point, Sheet, around};
use super::wiring::sensed_nodes;
use super::{Mark, Wiring, lay_out, symbols, trace};
use crate::analog::network::Groups;
use crate::circuit::Netlist;
use crate::formats::netlist::{Options, parse, read};
use crate::formats::preset::factory_patches;

const EVERY_KIND: &str = "Every kind
Vin in 0 AC 1
Vcc vcc 0 9
Vfloat top vcc 1
R1 in a 1k
L1 a 0 10m
L2 b 0 40m
K1 L1 L2 0.9
R2 b c 1k
D1 0 c zener
Q1 d c e pnp
R3 e top 10k
R4 d 0 10k
J1 f vcc vcc pjf
R5 f 0 1k
M1 g f h vcc pmos
R6 h vcc 1k
R7 g 0 1k
G1 i 0 g f 1m
R8 i 0 1k
F1 i 0 Vfloat 2
I1 0 i 1m
H1 j 0 Vfloat 100
R9 j i 1k
B1 k 0 V=tanh(V(i))
E1 l k j i 2
X1 l out vcc 0 out dashpot_opamp
C1 out out 1n
R10 out 0 10k
.model zener D(BV=5.1)
.model pnp PNP
.model pjf PJF
.model pmos PMOS
";

fn sheet_of(netlist: &Netlist) -> Sheet {
    lay_out(&Wiring::of(netlist), &true.into()).unwrap()
}

fn lies_on([from, to]: [Point; 2], point: Point) -> bool {
    (0..2).all(|axis| (from[axis].min(to[axis])..=from[axis].max(to[axis])).contains(&point[axis]))
}

/// As a reader sees it: whatever ends on a wire is joined to it, and so are markers of one name.
fn assert_faithful(netlist: &Netlist, sheet: &Sheet) {
    let title = netlist.name();
    let mut named: Vec<(Point, String)> =
        sheet.markers.iter().map(|it| (it.at, it.node.clone())).collect();
    assert_eq!(sheet.symbols.len(), netlist.parts.len());
    for (part, symbol) in netlist.parts.iter().zip(&sheet.symbols) {
        let nodes = [part.nodes.clone(), sensed_nodes(part)].concat();
        assert_eq!(symbol.pins.len(), nodes.len(), "{title}: {}", part.name);
        named.extend(symbol.pins.iter().copied().zip(nodes));
    }
    let mut points: Vec<Point> = named.iter().map(|it| it.0).chain(sheet.wires.concat()).collect();
    points.sort_unstable();
    points.dedup();
    let place = |point: Point| points.binary_search(&point).unwrap();
    let mut joins = Vec::new();
    for &wire in &sheet.wires {
        assert!(wire[0][0] == wire[1][0] || wire[0][1] == wire[1][1], "{title}: {wire:?} slants");
        joins.extend(
            points.iter().filter(|&&it| lies_on(wire, it)).map(|&it| [place(it), place(wire[0])]),
        );
    }
    // A label beside a wire only names it, so the wires must hold without those.
    let mut first_markers = BTreeMap::new();
    for marker in sheet.markers.iter().filter(|marker| marker.kind != MarkerKind::Label) {
        joins.push([
            place(marker.at),
            *first_markers.entry(&marker.node).or_insert(place(marker.at)),
        ]);
    }
    let groups = Groups::new(points.len(), joins);
    for (a, b) in named.iter().flat_map(|a| named.iter().map(move |b| (a, b))) {
        assert_eq!(groups.joins([place(a.0), place(b.0)]), a.1 == b.1, "{title}: {a:?} and {b:?}");
    }
    for node in netlist.nodes() {
        assert!(
            sheet.markers.iter().any(|it| it.node == node && it.name.is_some()),
            "{title}: {node} has no name"
        );
    }
}

fn overlap(a: Area, b: Area) -> bool {
    (0..2).all(|axis| a[0][axis] < b[1][axis] && b[0][axis] < a[1][axis])
}

fn assert_legible(netlist: &Netlist, sheet: &Sheet) {
    let (title, texts): (_, Vec<Area>) =
        (netlist.name(), sheet.captions().map(|it| it.area()).collect());
    let wires: Vec<Area> =
        sheet.wires.iter().map(|wire| wire.map(|end| end.map(|it| it as f32))).collect();
    for (index, &text) in texts.iter().enumerate() {
        assert!(
            !texts[..index].iter().chain(&wires).any(|&other| overlap(text, other)),
            "{title}: {text:?}"
        );
    }
    for (part, symbol) in netlist.parts.iter().zip(&sheet.symbols) {
        let [x, y] = symbol.centre.map(|it| it as f32);
        let body = [[x - 0.9, y - 0.9], [x + 0.9, y + 0.9]];
        assert!(
            !wires.iter().any(|&wire| overlap(body, wire)),
            "{title}: a wire runs through {}",
            part.name
        );
        let marks = symbols::of_part(part, symbol, false, 1.0);
        for pin in symbol.pins.iter().map(|pin| pin.map(|it| it as f32)) {
            let is_pin = |spot: &[f32; 2]| (spot[0] - pin[0]).hypot(spot[1] - pin[1]) < 1e-3;
            let reaches =
                |mark: &Mark| matches!(mark, Mark::Line(spots) if spots.iter().any(is_pin));
            assert!(marks.iter().any(reaches), "{title}: no lead of {} reaches {pin:?}", part.name);
        }
    }
}

#[test]
fn every_factory_circuit_is_drawn_as_it_is_wired() {
    for netlist in factory_patches().iter().filter_map(|patch| patch.netlist()) {
        let sheet = sheet_of(netlist);
        assert_faithful(netlist, &sheet);
        assert_legible(netlist, &sheet);
        let output = sheet.markers.iter().find(|marker| marker.kind == MarkerKind::Output).unwrap();
        let input = &sheet.symbols[netlist.find(netlist.input()).unwrap()];
        assert!(input.centre[0] < output.at[0], "{}", netlist.name());
    }
}

#[test]
fn every_kind_of_part_is_drawn_and_always_in_the_same_way() {
    let netlist = parse(EVERY_KIND, &Options::default()).unwrap();
    let sheet = sheet_of(&netlist);
    assert_faithful(&netlist, &sheet);
    assert_legible(&netlist, &sheet);
    assert_eq!(sheet, sheet_of(&netlist));
}

#[test]
fn the_most_parts_are_drawn_in_a_chain_and_in_a_tangle() {
    for reach in [3, 150] {
        let (mut text, mut random) =
            ("Large\nV1 n0 0 AC 1\nR0 n149 out 1k\n".to_owned(), fastrand::Rng::with_seed(2));
        for part in 1..Netlist::MAX_PARTS - 1 {
            let (from, hop) =
                ((part - 1) % 150, if part < 150 { 1 } else { random.usize(1..reach) });
            writeln!(text, "R{part} n{from} n{} 1k", (from + hop) % 150).unwrap();
        }
        let netlist = parse(&text, &Options::default()).unwrap();
        let sheet = sheet_of(&netlist);
        assert_faithful(&netlist, &sheet);
        assert_legible(&netlist, &sheet);
    }
}

#[test]
fn a_layout_that_is_not_wanted_gives_up() {
    assert_eq!(lay_out(&Wiring::of(&Netlist::default()), &false.into()), None);
}

#[test]
fn in_an_authors_drawing_no_part_lies_under_its_own_text() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/schematics");
    for file in ["booster.asc", "clipper.schx"] {
        let netlist = read(folder.join(file), &Options::default()).unwrap();
        let sheet = trace(&netlist).unwrap();
        assert!(sheet.symbols.iter().any(|symbol| symbol.block.is_some()), "{file} has a pot");
        for symbol in &sheet.symbols {
            let part = &netlist.parts[symbol.part];
            let marks = symbols::of_part(part, symbol, false, sheet.size);
            let drawn = around(marks.iter().flat_map(Mark::outline));
            for text in [symbol.name, symbol.value] {
                assert!(!overlap(drawn, text.area()), "{file}: {}", part.name);
            }
        }
    }
}
