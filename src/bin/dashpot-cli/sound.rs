//! The options that say what to play. `render`, `play` and `response` share them.

use std::path::PathBuf;

use dashpot::engine::{Param, Settings, SharedData, Steps};
use dashpot::formats::netlist::{self, Either};
use dashpot::formats::preset::{Preset, Role};
use dashpot::{Error, Result};

use crate::sweep::Sweep;
use crate::usage::halves;
use crate::{circuit, presets};

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Settings")]
pub struct Arguments {
    /// Start from a preset: a name that `presets` prints, or a file
    #[arg(long, value_name = "NAME|FILE")]
    preset: Option<PathBuf>,
    /// Play a network file or a SPICE netlist as written: on Custom if that can, else on Circuit
    #[arg(long, value_name = "FILE")]
    network: Option<PathBuf>,
    /// Play a netlist or a schematic as written on Circuit, at 4x if it has a nonlinear part
    #[arg(long, value_name = "FILE", conflicts_with = "network")]
    circuit: Option<PathBuf>,
    #[command(flatten)]
    reading: circuit::Arguments,
    /// Set a parameter, after the preset and the network: cutoff=1.2k, model=ladder
    #[arg(long, value_name = "ID=TEXT", long_help = set_help())]
    set: Vec<String>,
    /// Turn a knob evenly from one value to another: cutoff=200:8k
    #[arg(long, value_name = "ID=FROM:TO")]
    sweep: Vec<String>,
    /// The 1 to 32 levels of the source Steps, each from -100 to 100 %: 0,100,-50
    #[arg(long, value_name = "PERCENT,…", allow_hyphen_values = true)]
    steps: Option<String>,
}

impl Arguments {
    /// It adds every file that it reads to `sources`, with the one that was named last.
    fn read_file(&self, sources: &mut Vec<PathBuf>) -> Result<Option<Either>> {
        let options = self.reading.options();
        let (path, (file, includes)) = match (&self.network, &self.circuit) {
            (Some(path), _) => (path, netlist::read_either_with_includes(path, &options)?),
            (_, Some(path)) => {
                let (netlist, includes) = netlist::read_with_includes(path, &options)?;
                (path, (Either::Netlist(netlist), includes))
            }
            _ if options == netlist::Options::default() => return Ok(None),
            _ => {
                return Err(Error::new(
                    "--source, --probe and --stand-in need --circuit or --network",
                ));
            }
        };
        sources.extend(includes);
        sources.push(path.clone());
        Ok(Some(file))
    }
}

fn set_help() -> String {
    let defaults = Settings::default();
    let line = |&param: &Param| {
        let values = match param.choices() {
            [] => [0.0, 1.0].map(|end| param.text(param.value_at(end))).join(" to "),
            choices => choices.join(", "),
        };
        format!("\n  {:<14} {values} [{}]", param.id(), param.text(defaults.get(param)))
    };
    let lines: String = Param::ALL.iter().map(line).collect();
    format!(
        "Set a parameter, after the preset and the network. The ids, values and defaults:\n{lines}"
    )
}

/// What the options come to.
pub struct Sound {
    /// The name of the network or the preset, if there is one.
    pub name: String,
    pub data: SharedData,
    /// The files that it was read from.
    pub sources: Vec<PathBuf>,
    settings: Settings,
    sweeps: Vec<Sweep>,
    /// The parameters that the user named.
    named: Vec<Param>,
    /// The warning, if the model does not play the file that was named.
    idle_file: Option<&'static str>,
    has_named_steps: bool,
}

impl Sound {
    /// With no preset it starts from this plugin's first sound, whatever default the user has saved.
    pub fn new(arguments: &Arguments, role: Role) -> Result<Self> {
        let mut sources = Vec::new();
        let preset = arguments.preset.as_deref().map(|wanted| presets::find(wanted, &mut sources));
        let patch = preset.transpose()?.unwrap_or_else(|| role.first_sound().clone());
        let mut circuit = patch.netlist().cloned().unwrap_or_default();
        let Preset { mut name, mut settings, mut network, .. } = Preset::clone(&patch);
        let file = arguments.read_file(&mut sources)?;
        match &file {
            Some(Either::Network(read)) => {
                settings.set(Param::Model, Param::Model.parse("Custom")?);
                // On the instrument, Cutoff stays where it puts the keys in tune.
                if role == Role::Effect {
                    settings.set(Param::Cutoff, read.reference_hz);
                }
                settings.set(Param::Resonance, 0.5);
                (name, network) = (read.name.clone(), Some(read.clone()));
            }
            Some(Either::Netlist(read)) => {
                settings.play_as_written(read);
                (name, circuit) = (read.name().into(), read.clone());
            }
            _ => {}
        }
        if !(arguments.reading.knob.is_empty() || settings.plays_netlist()) {
            return Err(Error::new("--knob needs a circuit; play the file with --circuit"));
        }
        for (knob, position) in arguments.reading.positions(&circuit)? {
            settings.set(Param::KNOBS[knob], position);
        }
        let mut named = Vec::new();
        for typed in &arguments.set {
            let (param, value) = assignment(typed, "ID=TEXT")
                .and_then(|(param, text)| Ok((param, param.parse(text)?)))
                .map_err(|error| error.at("--set"))?;
            settings.set(param, value);
            named.push(param);
        }
        let sweeps = sweeps(&arguments.sweep).map_err(|error| error.at("--sweep"))?;
        named.extend(sweeps.iter().map(|sweep| sweep.param));
        let idle_file = match file {
            Some(Either::Network(_)) if !settings.plays_network() => {
                Some("--network does nothing here. Only the Custom model plays it.")
            }
            Some(Either::Netlist(_)) if !settings.plays_netlist() => {
                Some("The circuit does nothing here. Only the Circuit model plays it.")
            }
            _ => None,
        };
        let shared = SharedData::default();
        shared.set_netlist(circuit)?;
        shared.set_recording(patch.recording().cloned().unwrap_or_default());
        let steps = arguments.steps.as_deref().map(str::parse::<Steps>).transpose();
        let steps = steps.map_err(|error| error.at("--steps"))?;
        shared.set_steps(steps.or(patch.steps()).unwrap_or_default());
        if let Some(network) = network.filter(|_| settings.plays_network()) {
            // Found here, the error can name the file.
            network.modes().map_err(|error| match sources.last() {
                Some(path) => error.at(path.display()),
                None => error,
            })?;
            shared.set_network(network)?;
        }
        Ok(Self {
            name,
            data: shared,
            sources,
            settings,
            sweeps,
            named,
            idle_file,
            has_named_steps: steps.is_some(),
        })
    }

    /// Fails if the engine has met settings that it could not design.
    pub fn check_designs(&self) -> Result<()> {
        self.data.last_failure().map_or(Ok(()), Err)
    }

    pub fn sweeps(&self) -> &[Sweep] {
        &self.sweeps
    }

    /// The settings when the sweeps have gone this part of their way, from 0 to 1.
    pub fn settings_at(&self, part: f64) -> Settings {
        let mut settings = self.settings;
        for sweep in &self.sweeps {
            settings.set(sweep.param, sweep.value_at(part));
        }
        settings
    }

    /// Warns of each parameter and file that the user named in vain, and gives a circuit's notes.
    pub fn warn_of_idle_options(&self, has_notes: bool) {
        self.idle_file.into_iter().for_each(crate::warn);
        let netlist = self.data.netlist();
        if self.settings.plays_netlist() {
            netlist.notes().iter().for_each(crate::warn);
            let spare =
                Param::KNOBS[netlist.knobs().len()..].iter().filter(|it| self.named.contains(it));
            spare.for_each(|it| {
                crate::warn(format_args!(
                    "{} does nothing here. The circuit has no such knob.",
                    it.name()
                ))
            });
        }
        let [start, end] = [0.0, 1.0].map(|part| self.settings_at(part));
        let why_idle = |param| start.why_idle(param).and(end.why_idle(param));
        if let Some(reason) = why_idle(Param::StepsDivision).filter(|_| self.has_named_steps) {
            crate::warn(format_args!("--steps does nothing here. {reason}"));
        }
        for &param in Param::ALL.iter().filter(|param| self.named.contains(param)) {
            let is_heard_on_notes = param.needs_notes() && !has_notes;
            if is_heard_on_notes
                && [start, end].iter().any(|at| at.get(param) != Settings::default().get(param))
            {
                crate::warn(format_args!(
                    "{} does nothing here. There are no notes.",
                    param.name()
                ));
            } else if let Some(reason) = why_idle(param) {
                crate::warn(format_args!("{} does nothing here. {reason}", param.name()));
            }
        }
    }
}

fn sweeps(options: &[String]) -> Result<Vec<Sweep>> {
    let mut sweeps: Vec<Sweep> = Vec::new();
    for typed in options {
        let (param, ends) = assignment(typed, "ID=FROM:TO")?;
        if sweeps.iter().any(|other| other.param == param) {
            return Err(Error::new(format_args!("{} is swept twice", param.name())));
        }
        sweeps.push(Sweep::new(param, ends)?);
    }
    Ok(sweeps)
}

fn assignment<'a>(typed: &'a str, form: &str) -> Result<(Param, &'a str)> {
    let (id, text) = halves(typed, '=', form)?;
    Ok((Param::find(id)?, text))
}
