//! Giving a source a knob, and seeing it move.

use std::f32::consts::PI;

use dashpot::editor::MIN_SIZE;
use dashpot::engine::{ModRoute, ModSource, Param, Settings};
use egui::{Pos2, Shape, vec2};
use egui_kittest::Harness;

use crate::circuit_rig::CLIPPER;
use crate::rig::Rig;

fn rows(rig: &Rig) -> Vec<(ModSource, Param, f64)> {
    let rows = ModRoute::EVERY.iter().map(|&row| rig.shared.params.settings().modulation(row));
    rows.filter(|row| row.0 != ModSource::Off).collect()
}

/// The centres of the small dots in a control.
fn dots(rig: &Rig, name: &str) -> Vec<Pos2> {
    let shapes = rig.shapes_in(rig.rect(name).expand(4.0)).into_iter();
    let dots = shapes.filter_map(|shape| match shape {
        Shape::Circle(dot) if (2.0..=3.0).contains(&dot.radius) => Some(dot.center),
        _ => None,
    });
    dots.collect()
}

/// The knob position that a place points to. A knob turns through 270°.
fn position(rig: &Rig, knob: &str, place: Pos2) -> f32 {
    let shapes = rig.shapes_in(rig.rect(knob).expand(4.0));
    let rim = shapes.iter().find_map(|shape| match shape {
        Shape::Circle(rim) if !rim.stroke.is_empty() => Some(rim.center),
        _ => None,
    });
    let way = place - rim.unwrap();
    0.5 + way.x.atan2(-way.y) / (1.5 * PI)
}

/// The ends of the last arc that a knob draws.
fn reach(rig: &Rig, knob: &str) -> [f32; 2] {
    let shapes = rig.shapes_in(rig.rect(knob).expand(4.0));
    let arc = shapes.iter().rev().find_map(|shape| match shape {
        Shape::Path(arc) => Some([arc.points[0], *arc.points.last()?]),
        _ => None,
    });
    arc.unwrap().map(|end| (100.0 * position(rig, knob, end)).round())
}

#[test]
fn each_source_is_dropped_on_a_knob_as_one_undo_step() {
    let mut rig = Rig::open();
    for &source in &ModSource::ALL[1..] {
        rig.drop_on(source.name(), "Resonance");
        let amount = if source == ModSource::Envelope { 0.5 } else { 0.25 };
        assert_eq!(rows(&rig), [(source, Param::Resonance, amount)]);
        rig.gestures();
        rig.click(&["Undo"]);
        assert_eq!(rig.shared.params.settings(), Settings::default());
    }
}

#[test]
fn a_drop_that_cannot_be_taken_changes_nothing_and_says_why() {
    let mut rig = Rig::open();
    rig.automate("model=Chebyshev");
    rig.drop_on("LFO", "Response plot");
    rig.drop_on("LFO", "Order");
    rig.assert_says("Order cannot be modulated: each change of it has the model worked out anew");
    assert_eq!(rig.gestures(), []);
    rig.drop_on("LFO", "Cutoff");
    rig.drop_on("Velocity", "LFO Stereo");
    rig.assert_says("LFO Stereo cannot be modulated: it sets up a source");
    let knobs = ["Cutoff", "Cutoff", "Resonance", "Mix", "Drive", "Output", "Loss g", "Wet Level"];
    knobs.into_iter().for_each(|knob| rig.drop_on("Velocity", knob));
    rig.drop_on("Steps", "Drive");
    rig.drop_on("Steps", "Mix");
    rig.assert_says("All eight routes of modulation are in use.");
    let targets = Vec::from_iter(rows(&rig).into_iter().map(|row| (row.1.name(), row.2)));
    // Mix is at its top, so it goes down.
    assert_eq!(
        targets[..4],
        [("Cutoff", 0.25), ("Resonance", 0.25), ("Mix", -0.25), ("Drive", 0.25)]
    );
    assert_eq!(targets.len(), 8);
    rig.drop_on("Steps", "Mod 8 Amount");
    rig.assert_says("Mod 8 Amount cannot be modulated: it is the amount of a route");
}

#[test]
fn the_knobs_that_move_cutoff_are_routes_in_the_list_like_any_other() {
    let mut rig = Rig::open();
    rig.assert_says("Drag a source onto any knob");
    rig.automate("lfo_amount=2, env_amount=-3, key_track=100");
    for text in ["2.00 oct", "-3.00 oct", "100.0 %"] {
        assert!(rig.reads(text), "{text}");
    }
    assert!(!rig.says("Drag a source onto any knob"));
    rig.enter("LFO Route Amount", "1.5");
    rig.click(&["Remove Envelope Route"]);
    assert_eq!([Param::LfoAmount, Param::EnvAmount].map(|it| rig.get(it)), [1.5, 0.0]);
    assert!(rows(&rig).is_empty() && !rig.has("Envelope Route Amount"));

    // With another end, it becomes one of the eight, and keeps its depth.
    rig.click(&["LFO Route Source", "Steps"]);
    assert_eq!(
        (rows(&rig), rig.get(Param::LfoAmount)),
        (vec![(ModSource::Steps, Param::Cutoff, 0.1505)], 0.0)
    );
    rig.choose("Cutoff", "Key");
    rig.drop_on("LFO", "Cutoff");
    assert_eq!([Param::KeyTrack, Param::LfoAmount].map(|it| rig.get(it)), [0.0, 2.5]);
    assert_eq!(rows(&rig).len(), 1);
}

#[test]
fn a_source_can_be_dropped_on_another_sources_knob() {
    let mut rig = Rig::open();
    rig.drop_on("LFO", "Cutoff");
    rig.drop_on("ADSR", "LFO Rate");
    assert_eq!(rows(&rig), [(ModSource::Adsr, Param::LfoRate, 0.25)]);
}

#[test]
fn a_route_that_is_dragged_through_zero_stays_under_the_pointer() {
    let mut rig = Rig::open();
    rig.automate("lfo_amount=0.4");
    let from = rig.centre("LFO Route Amount");
    rig.pull(from, vec2(0.0, 25.0));
    assert!(rig.get(Param::LfoAmount) == 0.0 && rig.has("LFO Route Amount"));
    rig.point(from - vec2(0.0, 25.0));
    rig.button(from - vec2(0.0, 25.0), false);
    assert_eq!(rig.get(Param::LfoAmount), 1.0);
}

#[test]
fn all_eleven_routes_can_be_reached_in_the_smallest_window() {
    let mut rig = Rig::build(Harness::builder().with_size(MIN_SIZE));
    rig.automate("lfo_amount=2, env_amount=-3, key_track=100");
    (0..8).for_each(|_| rig.click(&["Add modulation", "Velocity"]));
    rig.click(&["Remove Mod 8"]);
    rig.wheel(rig.centre("Mod 6 Source"), 20.0);
    (0..30).for_each(|_| rig.step());
    rig.click(&["Remove Envelope Route"]);
    // The route from Velocity to Env Amount has gone with it.
    assert_eq!((rows(&rig).len(), rig.get(Param::EnvAmount)), (6, 0.0));
}

#[test]
fn a_knobs_menu_connects_and_disconnects() {
    let mut rig = Rig::open();
    rig.choose("Drive", "Pressure");
    assert_eq!(rows(&rig), [(ModSource::Pressure, Param::Drive, 0.25)]);
    rig.choose("Drive", "Pressure");
    assert_eq!(rig.shared.params.settings(), Settings::default());
}

#[test]
fn a_row_takes_a_pot_by_its_name_and_a_typed_amount_and_is_removed() {
    let mut rig = Rig::open();
    rig.open_circuit(CLIPPER);
    rig.click(&["Add modulation", "Envelope", "Envelope Route Target"]);
    assert!(!rig.has("Knob 3") && !rig.has("Strike"));
    rig.click(&["low cut"]);
    rig.enter("Mod 1 Amount", "-60");
    assert_eq!(rows(&rig), [(ModSource::Envelope, Param::Knob2, -0.6)]);
    rig.click(&["Remove Mod 1"]);
    assert_eq!(rows(&rig), []);
}

#[test]
fn a_knob_shows_its_reach() {
    let mut rig = Rig::open();
    rig.automate("resonance=50");
    rig.drop_on("LFO", "Resonance");
    assert_eq!(reach(&rig, "Resonance"), [25.0, 75.0]);
    rig.drop_on("Velocity", "Resonance");
    rig.drag(rig.centre("Mod 2 Amount"), vec2(0.0, 35.0));
    assert_eq!(reach(&rig, "Resonance"), [15.0, 75.0]);
    // Cutoff's travel is 9.97 octaves, and 640 Hz is 5 up.
    rig.automate("cutoff=640, env_amount=2, lfo_amount=1");
    assert_eq!(reach(&rig, "Cutoff"), [40.0, 80.0]);
}

#[test]
fn a_knob_the_plot_and_the_lfos_picture_follow_the_sound() {
    let mut rig = Rig::open();
    rig.automate("resonance=50, lfo_rate=1");
    rig.drop_on("LFO", "Resonance");
    let mut seen = Vec::new();
    // A quarter of a cycle, and then a half.
    for (frames, expected) in [(15, 0.75), (30, 0.25)] {
        rig.play(frames);
        let live = position(&rig, "Resonance", dots(&rig, "Resonance")[0]);
        assert!((live - expected).abs() < 0.01, "{live}");
        let analog = rig.shapes_in(rig.rect("Enlarge z-plane"));
        seen.push((dots(&rig, "LFO picture")[0], analog));
    }
    let travel = seen[1].0 - seen[0].0;
    assert!(travel.x > 20.0 && travel.y > 20.0, "{travel}");
    assert_ne!(seen[0].1, seen[1].1);
}

#[test]
fn the_envelope_is_drawn_rising_and_a_silent_sidechain_is_named() {
    let mut rig = Rig::open();
    rig.drop_on("Envelope", "Cutoff");
    rig.play(3);
    let at_rest = dots(&rig, "Envelope picture")[0].y;
    rig.click(&["Source", "Noise"]);
    rig.play(10);
    assert!(dots(&rig, "Envelope picture")[0].y < at_rest - 5.0);
    assert!(!rig.says("The sidechain is silent"));
    rig.click(&["Sidechain"]);
    rig.assert_says("The sidechain is silent");
}
