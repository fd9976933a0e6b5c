//! Networks, their modes, and every file that is read or written.

mod circuit_ends;
mod circuit_reading;
#[path = "../common/circuits.rs"]
mod circuits;
mod encodings;
mod fuzz;
mod includes;
mod modes;
mod network_toml;
mod ngspice;
mod paths;
mod quantities;
mod schematics;
mod spice;
mod spice_refusals;
mod stand_ins;

use std::path::{Path, PathBuf};

use dashpot::analog::network::{Circuit, Layout, Network};
use dashpot::circuit::Netlist;
use dashpot::formats::netlist::{self, Options};

fn fixture(name: &str) -> PathBuf {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    root.join("tests/fixtures/networks").join(name)
}

fn fixture_text(name: &str) -> String {
    dashpot::formats::text::read(fixture(name), 1 << 16).unwrap()
}

fn circuit_of(network: &Network) -> &Circuit {
    match &network.layout {
        Layout::Circuit(circuit) => circuit,
        Layout::Mechanism(_) => panic!("{} is not a circuit", network.name),
    }
}

/// The message of a refusal must hold each of these words.
#[track_caller]
fn assert_refused<T>(result: dashpot::Result<T>, words: &[&str]) {
    let Err(error) = result else { panic!("accepted, but expected {words:?}") };
    let message = error.to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message:?} lacks {words:?}");
}

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A circuit with a title. `;` parts its lines.
fn lines(text: &str) -> String {
    format!("Test\n{}\n", text.replace("; ", "\n").replace(';', "\n"))
}

fn parsed(text: &str) -> dashpot::Result<Netlist> {
    netlist::parse(&lines(text), &Options::default())
}

/// For quiet sound at 1 kHz.
fn gain_db(netlist: &Netlist) -> f64 {
    20.0 * netlist.rest(&netlist.positions()).unwrap().small_signal().response(1e3).norm().log10()
}

#[track_caller]
fn assert_gain(netlist: &Netlist, expected_db: f64) {
    let gain_db = gain_db(netlist);
    assert!(
        (gain_db - expected_db).abs() < 0.006,
        "{gain_db} dB, not {expected_db}:\n{}",
        netlist::to_text(netlist)
    );
}

#[track_caller]
fn assert_notes(netlist: &Netlist, words: &str) {
    assert!(
        netlist.notes().iter().any(|note| note.contains(words)),
        "no {words:?} in {:?}",
        netlist.notes()
    );
}

/// Writes each file into a new folder, and reads the first.
fn read_among(files: &[(&str, &str)]) -> dashpot::Result<Netlist> {
    let scratch = tempfile::tempdir().unwrap();
    // Files are looked for in the folders above too.
    let folder = scratch.path().join("one/two");
    for (name, text) in files {
        std::fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        std::fs::write(folder.join(name), text).unwrap();
    }
    netlist::read(folder.join(files[0].0), &Options::default())
}
