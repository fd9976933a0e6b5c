//! Opening, reloading and saving circuits.

use std::fs;

use dashpot::engine::Param;
use dashpot::formats::netlist::{self, Options};

use crate::checks::assert_near;
use crate::circuit_rig::CLIPPER;
use crate::rig::Rig;

#[test]
fn a_file_that_only_circuit_can_play_goes_there_from_custom() {
    let mut rig = Rig::open();
    for name in ["a.asc", "a.schx", "a.net", "a.sp", "a.spice", "a.ckt", "a.sub", "a.lib", "a.wav"]
    {
        fs::write(rig.folder.path().join(name), CLIPPER).unwrap();
    }
    rig.automate("model=Custom, cutoff=300");
    rig.click(&["Model view", "Open network"]);
    assert!(
        ["a.asc", "a.schx", "a.sp", "a.spice", "a.ckt", "a.sub", "a.lib"]
            .iter()
            .all(|it| rig.has(it))
            && !rig.has("a.wav")
    );
    rig.click(&["a.net", "Open"]);
    let texts = [Param::Model, Param::Oversampling].map(|param| rig.text(param));
    assert_eq!(
        (texts, rig.get(Param::Cutoff), rig.get(Param::Knob2)),
        (["Circuit", "4x"].map(String::from), 1000.0, 0.25)
    );
    assert!(rig.has("Part D1"));
    rig.click(&["Undo"]);
    assert_eq!((rig.text(Param::Model).as_str(), rig.get(Param::Cutoff)), ("Custom", 300.0));
}

#[test]
fn reload_keeps_the_output_and_the_knobs_that_survive_even_in_a_later_session() {
    let mut first = Rig::open();
    let path = first.open_circuit(CLIPPER);
    first.click(&["Output node", "tap"]);
    let mut rig = Rig::open();
    rig.host.restore(first.shared.fields());
    rig.automate("model=Circuit, knob_1=10, knob_2=90");
    let changed = CLIPPER.replace("series", "other").replace("tap 0 10k", "tap 0 {foot}");
    let with_foot =
        changed.replacen('\n', "\n.param foot=2k\n*dashpot knob foot 1k 5k linear\n", 1);
    fs::write(&path, with_foot).unwrap();
    rig.click(&["Reload circuit"]);
    assert_eq!(
        (rig.knob_names().join(" ").as_str(), rig.netlist().output()),
        ("foot other low_cut", "tap")
    );
    for (param, position) in Param::KNOBS.into_iter().zip([0.25, 0.5, 0.9]) {
        assert_near(rig.get(param), position, 1e-6);
    }
    fs::write(&path, CLIPPER.replace("tap", "gone")).unwrap();
    rig.click(&["Reload circuit"]);
    assert_eq!(rig.netlist().output(), "out");

    let playing = rig.netlist();
    fs::write(&path, CLIPPER.replace("0 silicon", "0")).unwrap();
    rig.click(&["Reload circuit"]);
    rig.assert_says("D1");
    assert!(rig.has("Close message") && rig.netlist() == playing);
}

#[test]
fn a_presets_circuit_has_no_file_to_reload() {
    let mut rig = Rig::open();
    rig.open_circuit(CLIPPER);
    rig.click(&["Presets", "Filter Circuits", "Tilt Tone", "Close", "Reload circuit"]);
    assert_eq!(rig.netlist().name(), "Tilt Tone");
    rig.click(&["Undo", "Reload circuit"]);
    rig.assert_says("Reloaded");
}

#[test]
fn the_saved_file_sounds_as_the_knobs_stand() {
    let mut rig = Rig::open();
    rig.open_circuit(CLIPPER);
    rig.automate("knob_1=100");
    rig.click(&["Save circuit", "Save"]);
    let saved = netlist::read(rig.folder.path().join("Clipper.cir"), &Options::default()).unwrap();
    assert_eq!(saved, rig.netlist().turned_to(&rig.shared.params.settings().knob_positions()));
    assert_near(saved.knobs()[0].value(), 22e3, 1e-6);
    rig.click(&["Save circuit", "Save"]);
    rig.assert_says("already a file");
}

#[test]
fn notes_and_a_projects_damaged_circuit_are_shown() {
    let mut rig = Rig::open();
    rig.open_circuit(&CLIPPER.replace("N=1.75", "N=1.75 WOBBLE=3"));
    rig.click(&["Notes"]);
    rig.assert_says(&rig.netlist().notes()[0]);
    let mut fields = rig.shared.fields();
    fields.insert("circuit".into(), "Junk\nQ1 a".into());
    rig.host.restore(fields);
    rig.automate("model=Circuit");
    rig.assert_says("The project's circuit cannot be read");
    rig.click(&["Close message"]);
    assert!(rig.has("Circuit fault") && !rig.has("Close"));
}

#[test]
fn opening_a_circuit_sets_wet_polarity_by_whether_it_inverts() {
    let mut rig = Rig::open();
    for (gain, polarity) in [(-2, "Inverted"), (2, "Normal")] {
        rig.open_circuit(&format!(
            "Stage\nVin in 0 AC 1\nC1 in a 100n\nR1 a 0 100k\nE1 out 0 a 0 {gain}\nR2 out 0 1k\n"
        ));
        assert_eq!(rig.text(Param::WetPolarity), polarity);
    }
}
