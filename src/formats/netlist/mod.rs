//! Circuit files, for the Circuit model, and the one flat netlist in which a circuit is stored.

mod built_in;
mod formula_text;
mod nearby;
mod write;

use std::path::{Path, PathBuf};

pub(crate) use formula_text::formula_text;
pub use nearby::library_folder;
pub use write::to_text;

pub use super::spice::active::{Choice, Options, Subject};
use super::spice::{active, number, passive};
use super::{network, schematic, text};
use crate::analog::network::Network;
use crate::circuit::Netlist;
use crate::{Error, Result};
use nearby::Nearby;

/// The version of the flat netlist that is written, and the newest that is read.
pub const VERSION: i64 = active::VERSION;
/// The largest circuit file.
pub const MAX_BYTES: usize = network::MAX_BYTES;

/// Reads a SPICE netlist, or an LTspice or LiveSPICE schematic, with the files that it names, and
/// checks that it can be played.
///
/// # Errors
/// The path, and whatever [`parse`] refuses.
pub fn read(path: impl AsRef<Path>, options: &Options) -> Result<Netlist> {
    read_with_choices(path, options, &mut Vec::new())
}

/// Like [`read`]. It adds to `choices` what other options could decide, even if it fails.
///
/// # Errors
/// Those of [`read`].
pub fn read_with_choices(
    path: impl AsRef<Path>,
    options: &Options,
    choices: &mut Vec<Choice>,
) -> Result<Netlist> {
    read_among(path.as_ref(), options, &mut Nearby::of(path.as_ref()), choices)
}

/// Like [`read`]. It also gives the path of every other file that it read, at any depth.
///
/// # Errors
/// Those of [`read`].
#[doc(hidden)]
pub fn read_with_includes(path: &Path, options: &Options) -> Result<(Netlist, Vec<PathBuf>)> {
    let mut files = Nearby::of(path);
    let netlist = read_among(path, options, &mut files, &mut Vec::new())?;
    Ok((netlist, files.found))
}

fn read_among(
    path: &Path,
    options: &Options,
    files: &mut Nearby,
    choices: &mut Vec<Choice>,
) -> Result<Netlist> {
    let text = text::read(path, MAX_BYTES)?;
    let mut netlist =
        understand(&text, options, files, choices).map_err(|error| error.at(path.display()))?;
    if netlist.name.is_empty() {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        netlist.name = stem.chars().filter(|c| !c.is_control()).take(Network::MAX_NAME).collect();
    }
    settled(&netlist)
}

/// What a file of either kind turned out to be.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Either {
    /// Custom plays it.
    Network(Network),
    /// Only Circuit can.
    Netlist(Netlist),
}

/// Reads a file for Custom if that can play it, and else for Circuit.
///
/// # Errors
/// Neither can. The cause is Circuit's, unless the file has only parts that Custom knows.
pub fn read_either(path: impl AsRef<Path>, options: &Options) -> Result<Either> {
    read_either_with_includes(path.as_ref(), options).map(|(either, _)| either)
}

/// Like [`read_either`], with the paths that [`read_with_includes`] gives.
///
/// # Errors
/// Those of [`read_either`].
#[doc(hidden)]
pub fn read_either_with_includes(path: &Path, options: &Options) -> Result<(Either, Vec<PathBuf>)> {
    let text = text::read(path, MAX_BYTES)?;
    let as_network = network::read(path, options.probe.as_deref()).map(Either::Network);
    if network::is_toml(&text)
        || (as_network.is_ok() && options.source.is_none() && options.stand_ins.is_empty())
    {
        // Custom's reader follows no include.
        return Ok((as_network?, Vec::new()));
    }
    match (read_with_includes(path, options), as_network) {
        (Ok((netlist, includes)), _) => Ok((Either::Netlist(netlist), includes)),
        (Err(_), Err(own)) if passive::has_only_passive_parts(&text) => Err(own),
        (Err(error), _) => Err(error),
    }
}

/// Like [`read`], for text that is already in memory. It reads no file.
///
/// # Errors
/// A line that cannot be read or modelled, no clear input or output, or whatever
/// [`Netlist::check`] refuses.
pub fn parse(text: &str, options: &Options) -> Result<Netlist> {
    settled(&understand(text, options, &mut Nearby::default(), &mut Vec::new())?)
}

fn understand(
    text: &str,
    options: &Options,
    files: &mut Nearby,
    choices: &mut Vec<Choice>,
) -> Result<Netlist> {
    text::within_limit(text.len(), MAX_BYTES)?;
    let drawn = schematic::to_netlist(text, files)?;
    let active::Read { mut netlist, is_stored, largest_subcircuit } =
        active::read(drawn.as_deref().unwrap_or(text), drawn.is_none(), options, files, choices)?;
    let rest = netlist.rest(&netlist.positions()).map_err(|error| match largest_subcircuit {
        Some(name) => {
            Error::new(format_args!("{error}. A stand-in for the subcircuit {name} may help"))
        }
        None => error,
    })?;
    let gain = |hz: f64| rest.small_signal().response(hz).norm();
    if !is_stored && [30.0, 1e3, 1e4].into_iter().all(|hz| gain(hz) < 1e-4) {
        let (input, output) = (&netlist.input, &netlist.output);
        if gain(1e3) == 0.0 && rest.ports() == 0 && netlist.knobs.is_empty() {
            return Err(Error::new(format_args!(
                "no sound gets from {input} to the node {output}; check the spelling of the nodes, or choose another source or probe"
            )));
        }
        netlist.notes.push(format!(
            "Next to no quiet sound gets from {input} to {output}, with the knobs as written."
        ));
    }
    if !(is_stored || rest.is_stable()) {
        netlist.notes.push("It is unstable at rest, so it may oscillate or latch.".into());
    }
    Ok(netlist)
}

/// The netlist as it comes back from being stored, so that storing it changes nothing more.
pub(crate) fn settled(netlist: &Netlist) -> Result<Netlist> {
    let read = active::read(
        &to_text(netlist),
        true,
        &Options::default(),
        &mut Nearby::default(),
        &mut Vec::new(),
    );
    Ok(read.map_err(|error| error.at("the circuit could not be stored"))?.netlist)
}

/// For each built-in part, its name and then those of the near equivalents that it stands in for.
pub fn built_in_parts() -> impl Iterator<Item = &'static [&'static str]> {
    active::library::entries().iter().map(|entry| &entry.names[..])
}

/// A value as a netlist has it, where `1M` is a thousandth and `1Meg` a million.
///
/// # Errors
/// It is not such a number.
pub fn parse_value(text: &str) -> Result<f64> {
    number::whole(text)
}
