//! The options that say how a circuit file is read and turned. `render`, `response` and `inspect`
//! share them.

use dashpot::circuit::Netlist;
use dashpot::formats::netlist::{self, Options};
use dashpot::{Error, Result};

use crate::usage::halves;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// The source that the sound is added to, or a node to drive [default: found from the file]
    #[arg(long, value_name = "NAME")]
    pub source: Option<String>,
    /// The circuit's output node [default: out, or found from the file]
    #[arg(long, value_name = "NODE")]
    pub probe: Option<String>,
    /// Set one of the circuit's knobs, by its own name and in its own units: drive=0.8, rq=33k
    #[arg(long, value_name = "NAME=VALUE")]
    pub knob: Vec<String>,
    /// Play a built-in part in the place of a model or subcircuit: OA91=1N34A
    #[arg(long, value_name = "NAME=PART", value_parser = stand_in, long_help = stand_in_help())]
    stand_in: Vec<(String, String)>,
}

impl Arguments {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        (options.source, options.probe) = (self.source.clone(), self.probe.clone());
        options.stand_ins.clone_from(&self.stand_in);
        options
    }

    /// Each knob that is set, by its place, with its position from 0 to 1.
    pub fn positions(&self, netlist: &Netlist) -> Result<Vec<(usize, f64)>> {
        self.knob
            .iter()
            .map(|typed| position(typed, netlist).map_err(|it| it.at("--knob")))
            .collect()
    }
}

fn stand_in(typed: &str) -> Result<(String, String)> {
    let (name, part) =
        typed.split_once('=').ok_or_else(|| Error::new("it is not of the form NAME=PART"))?;
    Ok((name.trim().into(), part.trim().into()))
}

fn stand_in_help() -> String {
    let names: Vec<&str> = netlist::built_in_parts().map(|names| names[0]).collect();
    let lines: Vec<String> = names.chunks(10).map(|line| line.join(" ")).collect();
    format!(
        "Play a built-in part in the place of a model or subcircuit, or with `file` keep the file's own. The parts:\n\n  {}",
        lines.join("\n  ")
    )
}

fn position(typed: &str, netlist: &Netlist) -> Result<(usize, f64)> {
    let (name, text) = halves(typed, '=', "NAME=VALUE")?;
    let knobs = netlist.knobs();
    let Some(place) = knobs.iter().position(|knob| knob.name().eq_ignore_ascii_case(name.trim()))
    else {
        let names: Vec<&str> = knobs.iter().map(|knob| knob.name()).collect();
        let known = if names.is_empty() { "none".into() } else { names.join(", ") };
        return Err(Error::new(format_args!(
            "there is no knob \"{name}\"; this circuit has {known}"
        )));
    };
    let (knob, [first, last]) = (&knobs[place], knobs[place].range());
    let position = match text.trim().strip_suffix('%') {
        Some(percent) => {
            Some(netlist::parse_value(percent)? / 100.0).filter(|it| (0.0..=1.0).contains(it))
        }
        None => knob.position_of(netlist::parse_value(text)?),
    };
    position.map(|position| (place, position)).ok_or_else(|| {
        Error::new(format_args!(
            "{} goes from {first} to {last}, and {text} is outside that",
            knob.name()
        ))
    })
}
