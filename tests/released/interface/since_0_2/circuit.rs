use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;

use dashpot::Result;
use dashpot::analog::System;
use dashpot::analog::network::Network;
use dashpot::circuit::{Knob, Netlist, Rest, Taper};
use dashpot::formats::netlist::{self, Choice, Either, Options, Subject};

use crate::interface::{assert_near, implement};

const DIVIDER: &str = "Divider\n.param upper=1k\n*dashpot knob upper 0 4k\n\
    V1 in 0 AC 1\nR1 in out {upper}\nR2 out 0 1k\nD1 0 out 1N914\n";

#[test]
fn limits() {
    let sizes: [(usize, usize); 5] = [
        (Netlist::MAX_PARTS, 400),
        (Netlist::MAX_NODES, 200),
        (Netlist::MAX_STATES, 96),
        (Netlist::MAX_PORTS, 32),
        (netlist::MAX_BYTES, 4 << 20),
    ];
    assert!(sizes.iter().all(|(now, released)| now >= released));
    // It is the length of public arrays, so it cannot grow.
    let _: [f64; Netlist::MAX_KNOBS] = [0.0; 8];
    let (version, reference_hz): (i64, f64) = (netlist::VERSION, Netlist::REFERENCE_HZ);
    assert!(version >= 1 && reference_hz == 1000.0);
}

#[test]
fn netlists() -> Result<()> {
    implement!([Sync + RefUnwindSafe + UnwindSafe + Debug + Clone + PartialEq] for Netlist, Knob, Rest);
    implement!([Sync + Debug + Copy + Eq] for Taper);
    implement!([Default] for Netlist);
    let divider: Netlist = netlist::parse(DIVIDER, &Options::default())?;
    let (): () = divider.check()?;
    let names: [&str; 3] = [divider.name(), divider.input(), divider.output()];
    assert_eq!(names, ["Divider", "V1", "out"]);
    let (nodes, notes): (Vec<&str>, &[String]) = (divider.nodes(), divider.notes());
    assert!(nodes == ["in", "out"] && notes.iter().all(|note| !note.is_empty()));
    assert_eq!((divider.part_count(), divider.is_nonlinear()), (4_usize, true));
    let text: String = netlist::to_text(&divider);
    assert_eq!(netlist::parse(&text, &Options::default())?, divider);

    let knobs: &[Knob] = divider.knobs();
    let knob: (&str, [f64; 2], Taper) = (knobs[0].name(), knobs[0].range(), knobs[0].taper());
    assert_eq!(knob, ("upper", [0.0, 4000.0], Taper::Linear));
    let values: [f64; 3] = [knobs[0].value(), knobs[0].value_at(0.5_f64), knobs[0].position()];
    assert_eq!((values, knobs[0].position_of(3e3_f64)), ([1e3, 2e3, 0.25], Some(0.75_f64)));
    let tapers: &'static [Taper] = Taper::ALL;
    assert_eq!(tapers[..3], [Taper::Linear, Taper::Log, Taper::Audio]);
    let name: &'static str = Taper::Audio.name();
    assert_eq!(name, "audio");

    let turned: Netlist = divider.turned_to(&[0.75_f64; 8]);
    let positions: [f64; 8] = turned.positions();
    let rest: Rest = turned.rest(&positions)?;
    let (volts, system): (&[(String, f64)], &System) = (rest.volts(), rest.small_signal());
    assert_eq!((volts.len(), rest.is_stable(), rest.ports()), (2, true, 1_usize));
    assert!((system.response(10.0).norm() - 0.25).abs() < 1e-3);
    Ok(())
}

#[test]
fn circuit_files() -> Result<()> {
    implement!([Sync + Debug + Clone + Eq] for Options, Choice, Subject);
    implement!([Sync + Debug + Clone + PartialEq] for Either);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("divider.cir");
    std::fs::write(&path, DIVIDER).unwrap();

    let mut options = Options::default();
    let (): () = options.choose(&Subject::Input, "V1");
    options.choose(&Subject::Output, "out");
    options.choose(&Subject::Model(String::from("1N914")), "1N34A");
    let ends: [&Option<String>; 2] = [&options.source, &options.probe];
    let stand_ins: &Vec<(String, String)> = &options.stand_ins;
    assert!(ends.iter().all(|end| end.is_some()) && stand_ins.len() == 1);

    let mut choices: Vec<Choice> = Vec::new();
    let read: Netlist = netlist::read_with_choices(&path, &options, &mut choices)?;
    assert!(choices.iter().any(|Choice { subject, taken, candidates, .. }| {
        let (taken, candidates): (&Option<String>, &Vec<String>) = (taken, candidates);
        *subject == Subject::Output && candidates.contains(taken.as_ref().unwrap())
    }));
    assert_eq!(netlist::read(&path, &options)?, read);
    assert_eq!(netlist::read_either(&path, &options)?, Either::Netlist(read));
    let _: fn(Network) -> Either = Either::Network;

    let _: Option<PathBuf> = netlist::library_folder();
    let parts: Vec<&'static [&'static str]> = netlist::built_in_parts().collect();
    assert!(parts.concat().iter().any(|name| name.eq_ignore_ascii_case("1N34A")));
    let value: f64 = netlist::parse_value("4.7k")?;
    assert_near(value, 4700.0);
    Ok(())
}
