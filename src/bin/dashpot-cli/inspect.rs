//! The `inspect` command: what was understood of a circuit file.

use std::path::PathBuf;

use dashpot::Result;
use dashpot::circuit::{Netlist, Rest};
use dashpot::formats::{netlist, quantity};
use serde_json::{Map, Value, json};

use crate::circuit;
use crate::numbers::level_db;

#[derive(clap::Args)]
pub struct Arguments {
    /// A SPICE netlist, or an LTspice or LiveSPICE schematic
    #[arg(value_name = "FILE")]
    file: PathBuf,
    #[command(flatten)]
    circuit: circuit::Arguments,
    /// Print it as JSON
    #[arg(long)]
    json: bool,
    /// Print one flat netlist that ngspice runs
    #[arg(long, conflicts_with = "json")]
    netlist: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let netlist = netlist::read(&arguments.file, &arguments.circuit.options())?;
    let mut positions = netlist.positions();
    arguments.circuit.positions(&netlist)?.into_iter().for_each(|(knob, at)| positions[knob] = at);
    let netlist = netlist.turned_to(&positions);
    let rest = netlist.rest(&positions)?;
    crate::print(&match arguments {
        Arguments { netlist: true, .. } => netlist::to_text(&netlist),
        Arguments { json: true, .. } => format!("{:#}\n", json(&netlist, &rest)),
        _ => text(&netlist, &rest),
    })
}

fn gain_db(rest: &Rest) -> f64 {
    level_db(rest.small_signal().response(Netlist::REFERENCE_HZ))
}

fn text(netlist: &Netlist, rest: &Rest) -> String {
    let mut lines = vec![
        netlist.name().to_owned(),
        format!("input    {}", netlist.input()),
        format!("output   {}", netlist.output()),
        format!("size     {} parts, {} nonlinear ports", netlist.part_count(), rest.ports()),
        format!("gain     {:+.2} dB at 1 kHz, for quiet sound", gain_db(rest)),
    ];
    // As a netlist has it. A prefix comes only with a unit.
    let number = |value: f64| match value.abs() {
        0.0 | 0.01..1000.0 => ((value * 1e4).round() / 1e4).to_string(),
        _ => quantity::format(value, "H").replace([' ', 'H'], "").replace('M', "Meg"),
    };
    for (place, knob) in (1..).zip(netlist.knobs()) {
        let ([first, last], value) = (knob.range().map(number), number(knob.value()));
        lines.push(format!(
            "knob {place}   {} = {value}, from {first} to {last}, {}",
            knob.name(),
            knob.taper().name()
        ));
    }
    lines.extend(netlist.notes().iter().map(|note| format!("note     {note}")));
    lines.push("\nOperating point".into());
    let width = rest.volts().iter().map(|(node, _)| node.len()).max().unwrap_or(0);
    let shown = |volts: f64| (volts * 1e5).round() / 1e5 + 0.0;
    lines.extend(
        rest.volts()
            .iter()
            .map(|(node, volts)| format!("  {node:<width$} {:>11.5} V", shown(*volts))),
    );
    lines.join("\n") + "\n"
}

fn json(netlist: &Netlist, rest: &Rest) -> Value {
    let knobs = netlist.knobs().iter().map(|knob| {
        let [min, max] = knob.range();
        json!({"name": knob.name(), "value": knob.value(), "min": min, "max": max, "taper": knob.taper().name()})
    });
    let volts: Map<String, Value> =
        rest.volts().iter().map(|(node, volts)| (node.clone(), json!(volts))).collect();
    json!({
        "version": 1,
        "name": netlist.name(),
        "input": netlist.input(),
        "output": netlist.output(),
        "parts": netlist.part_count(),
        "ports": rest.ports(),
        "gain_db": gain_db(rest),
        "stable": rest.is_stable(),
        "knobs": Vec::from_iter(knobs),
        "notes": netlist.notes(),
        "operating_point": volts,
    })
}
