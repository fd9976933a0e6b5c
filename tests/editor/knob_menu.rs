//! A right click on a knob.

use dashpot::engine::{Param, Settings};
use egui::{Event, Key, Modifiers};
use egui_kittest::kittest::{NodeT, Queryable};

use crate::circuit_rig::CLIPPER;
use crate::rig::Rig;

#[test]
fn every_knob_has_a_menu() {
    let mut rig = Rig::open();
    rig.automate("model=String, key_track=100, lfo_amount=1, env_amount=1");
    for source in ["Key source", "LFO source", "Envelope source"] {
        rig.click(&[source]);
        let sliders = rig.harness.query_all_by_role(egui::Role::Slider);
        let names = Vec::from_iter(sliders.filter_map(|node| node.accesskit_node().label()));
        for param in names.iter().filter_map(|name| Param::find(name).ok()) {
            rig.right_click_at(rig.centre(param.name()));
            assert_eq!(rig.has("Mod Wheel"), Param::MOD_TARGETS.contains(&param), "{param:?}");
            rig.click(&["Reset"]);
            assert_eq!(rig.get(param), Settings::default().get(param));
            rig.click(&["Undo"]);
            rig.automate("key_track=100, lfo_amount=1, env_amount=1");
        }
    }
}

#[test]
fn it_opens_the_value_for_typing() {
    let mut rig = Rig::open();
    rig.choose("Cutoff", "Type a value");
    rig.harness.event(Event::Text("A4".into()));
    rig.press(Modifiers::NONE, Key::Enter);
    assert_eq!((rig.get(Param::Cutoff), rig.gestures()), (440.0, vec![Param::Cutoff]));
}

#[test]
fn a_pot_is_reset_to_its_value_as_written() {
    let mut rig = Rig::open();
    rig.open_circuit(CLIPPER);
    rig.automate("knob_2=90");
    rig.choose("Knob 2", "Reset");
    assert_eq!(rig.get(Param::Knob2), 0.25);
}

#[test]
fn a_locked_knob_outlasts_presets_the_model_browser_and_the_project() {
    let mut rig = Rig::open();
    rig.automate("cutoff=333, mix=40");
    rig.choose("Cutoff", "Lock against presets");
    rig.click(&["Next preset", "Next preset", "Model", "Plate"]);
    assert_eq!(rig.get(Param::Cutoff), 333.0);
    assert_ne!(rig.get(Param::Mix), 0.4);

    let mut other = Rig::open();
    other.host.restore(rig.shared.fields());
    other.automate("cutoff=333");
    other.click(&["Next preset"]);
    assert_eq!(other.get(Param::Cutoff), 333.0);
    other.choose("Cutoff", "Lock against presets");
    other.click(&["Next preset"]);
    assert_ne!(other.get(Param::Cutoff), 333.0);
}

#[test]
fn a_note_can_be_set_without_typing() {
    let mut rig = Rig::open();
    rig.automate("cutoff=450");
    rig.choose("Cutoff", "Nearest note");
    assert_eq!(rig.get(Param::Cutoff), 440.0);
    rig.wheel(rig.centre("Cutoff caption"), -2.0);
    assert!(rig.reads("G4"));
}
