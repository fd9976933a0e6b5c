//! A circuit as one flat netlist, which Dashpot stores and ngspice runs.

use super::built_in;
use super::formula_text::{formula_text, number_text};
use crate::circuit::Netlist;
use crate::circuit::card::{Card, Device, Polarity};
use crate::circuit::formula::{Affine, Formula, Signal};
use crate::circuit::netlist::{Kind, Part};
use crate::circuit::sketch::{Point, Sketch};
use crate::formats::spice::active::{DIRECTIVE, VERSION};

/// The whole circuit, with its input, output, knobs and notes. The input has `AC 1`.
pub fn to_text(netlist: &Netlist) -> String {
    let mut lines = vec![
        format!("* {}", one_line(&netlist.name)),
        format!("{DIRECTIVE} version {VERSION}"),
        format!("{DIRECTIVE} input {}", netlist.input),
        format!("{DIRECTIVE} output {}", netlist.output),
    ];
    let word = |text: &str| one_line(text).replace(char::is_whitespace, "_");
    lines.extend(netlist.notes.iter().map(|note| format!("{DIRECTIVE} note {}", one_line(note))));
    lines.extend(
        netlist
            .stand_ins
            .iter()
            .map(|(name, part)| format!("{DIRECTIVE} stand-in {} {}", word(name), word(part))),
    );
    for knob in &netlist.knobs {
        let ([first, last], name) = (knob.range.map(number_text), &knob.name);
        lines.push(format!("{DIRECTIVE} knob {name} {first} {last} {}", knob.taper.name()));
        lines.push(format!(".param {name}={}", number_text(knob.value)));
    }
    if netlist.temperature_c != 27.0 {
        lines.push(format!(".temp {}", number_text(netlist.temperature_c)));
    }
    let mut definitions = Definitions::default();
    for part in &netlist.parts {
        let value = value(netlist, part, &mut definitions);
        let words = [&part.name].into_iter().chain(&part.nodes).chain([&value]);
        lines.push(words.map(String::as_str).collect::<Vec<_>>().join(" "));
    }
    let definitions: String = definitions.0.into_iter().map(|definition| definition.text).collect();
    format!("{}\n{definitions}{}.end\n", lines.join("\n"), sketch_text(&netlist.sketch))
}

/// After a line break, the rest of a name would be read as a part.
fn one_line(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ")
}

fn sketch_text(sketch: &Sketch) -> String {
    let text =
        |points: &[Point]| points.iter().map(|[x, y]| format!(" {x} {y}")).collect::<String>();
    let wires = sketch.wires.iter().map(|ends| format!("wire{}", text(ends)));
    let flags = sketch.flags.iter().map(|(point, node)| format!("flag{} {node}", text(&[*point])));
    let places = sketch.places.iter().map(|(part, pins)| format!("place {part}{}", text(pins)));
    wires.chain(flags).chain(places).map(|line| format!("{DIRECTIVE} {line}\n")).collect()
}

/// What follows a part's nodes.
fn value(netlist: &Netlist, part: &Part, definitions: &mut Definitions) -> String {
    let text = |formula: &Formula| formula_text(formula, &netlist.knobs);
    let braced =
        |it: &Formula| it.number().map_or_else(|| format!("{{{}}}", text(it)), number_text);
    match &part.kind {
        Kind::Resistor(it) | Kind::Capacitor(it) | Kind::Inductor(it) => braced(it),
        Kind::Coupling([first, second], factor) => format!("{first} {second} {}", braced(factor)),
        Kind::Voltage(it) if part.name.starts_with(['b', 'B']) => format!("V={}", text(it)),
        Kind::Current(it) if part.name.starts_with(['b', 'B']) => format!("I={}", text(it)),
        Kind::Voltage(it) | Kind::Current(it) if part.name.starts_with(['v', 'V', 'i', 'I']) => {
            format!("DC {}{}", braced(it), if part.name == netlist.input { " AC 1" } else { "" })
        }
        Kind::Voltage(it) | Kind::Current(it) => {
            match Affine::of(it).and_then(|mut it| it.terms.pop()) {
                Some((Signal::Voltage([plus, minus]), gain)) => {
                    format!("{plus} {minus} {}", braced(&gain))
                }
                Some((Signal::Current(source), gain)) => format!("{source} {}", braced(&gain)),
                None => format!("value={{{}}}", text(it)),
            }
        }
        Kind::Device(card) => definitions.call(card, netlist.temperature_c),
    }
}

/// The models and subcircuits that the parts so far need.
#[derive(Default)]
struct Definitions(Vec<Definition>);

struct Definition {
    name: String,
    card: Card,
    text: String,
}

impl Definitions {
    /// What follows the nodes of a part with this card.
    fn call(&mut self, card: &Card, temperature_c: f64) -> String {
        let figures = card.stated().map(|(key, value)| format!("{key}={}", number_text(value)));
        let mut figures: Vec<String> = figures.collect();
        // Simulators differ on this default.
        if card.get("isr") > 0.0 && card.stated().all(|(key, _)| key != "nr") {
            figures.push(format!("nr={}", card.get("nr")));
        }
        if let Some(name) = built_in::name(card) {
            if !self.0.iter().any(|it| it.name == name) {
                let text = built_in::definition(card.device, &name, temperature_c);
                self.0.push(Definition { name: name.clone(), card: card.clone(), text });
            }
            return [vec![name], figures].concat().join(" ");
        }
        let place = self.0.iter().position(|it| it.card == *card).unwrap_or_else(|| {
            let letter = |c: char| if c.is_ascii_alphanumeric() { c } else { '_' };
            let stem: String = card.name.chars().map(letter).take(60).collect();
            let mut names =
                std::iter::once(stem.clone()).chain((2..).map(|it| format!("{stem}_{it}")));
            let name =
                names.find(|name| self.0.iter().all(|it| it.name != *name)).unwrap_or_default();
            let text = format!(".model {name} {}({})\n", kind(card.device), figures.join(" "));
            self.0.push(Definition { name, card: card.clone(), text });
            self.0.len() - 1
        });
        // The card's figures are for the whole device.
        let size = if matches!(card.device, Device::Mosfet(_)) { " w=1 l=1" } else { "" };
        format!("{}{size}", self.0[place].name)
    }
}

fn kind(device: Device) -> &'static str {
    match device {
        Device::Bipolar(Polarity::N) => "NPN",
        Device::Bipolar(Polarity::P) => "PNP",
        Device::Jfet(Polarity::N) => "NJF",
        Device::Jfet(Polarity::P) => "PJF",
        Device::Mosfet(Polarity::N) => "NMOS",
        Device::Mosfet(Polarity::P) => "PMOS",
        Device::Diode | Device::OpAmp | Device::Triode => "D",
    }
}
