//! The panels follow the model: what they hold, and the words that they use.

use std::sync::atomic::Ordering::Relaxed;

use dashpot::engine::Param;
use egui::{Pos2, Rect, vec2};

use crate::checks::assert_near;
use crate::rig::Rig;

#[test]
fn no_model_shows_a_control_that_does_nothing() {
    let mut rig = Rig::open();
    for model in Param::Model.choices() {
        rig.automate(&format!("model={model}"));
        for source in ["Envelope", "LFO", "Key"] {
            rig.click(&[&format!("{source} source")]);
            let settings = rig.shared.params.settings();
            for &param in Param::ALL.iter().filter(|&&it| settings.why_idle(it).is_some()) {
                assert!(!rig.has(param.name()), "{model} shows {}", param.name());
            }
        }
    }
}

#[test]
fn only_the_responses_and_methods_of_the_model_are_offered() {
    let mut rig = Rig::open();
    rig.click(&["Method"]);
    assert!(rig.has("Notch") && rig.has("Matched"));
    for model in ["Ladder", "String", "Bar", "Membrane", "Plate", "Circuit"] {
        rig.automate(&format!("model={model}"));
        assert!(rig.has("Bilinear") && !rig.has("Matched"), "{model}");
    }
    rig.automate("model=Butterworth");
    assert!(rig.has("High-pass") && !rig.has("Notch"));
}

#[test]
fn a_mono_track_has_no_width_and_a_passive_circuit_no_hammer() {
    let mut rig = Rig::open();
    rig.click(&["Model", "String", "Key source"]);
    assert!(rig.has("Width") && rig.has("Stereo") && rig.has("Hammer"));
    rig.shared.monitor.is_mono.store(true, Relaxed);
    rig.settle();
    assert!(!rig.has("Width") && !rig.has("Stereo"));
    rig.automate("model=Custom");
    rig.click(&["Model view", "Examples", "Tone Stack"]);
    assert!(!rig.has("Hammer") && rig.reads("Cutoff") && !rig.reads("Tune"));
}

#[test]
fn a_resonator_says_tune_decay_and_material_and_gives_the_hosts_names() {
    let mut rig = Rig::open();
    rig.click(&["Model", "Plate"]);
    for (word, name) in [("Tune", "Cutoff"), ("Decay", "Resonance"), ("Material", "Loss g")] {
        assert!(rig.reads(word) && !rig.reads(name), "{word}");
        rig.point(rig.centre(name));
        rig.assert_says(&format!("The host calls it {name}."));
    }
    assert!(rig.reads("metal"));
}

#[test]
fn a_q_a_decay_time_or_a_note_can_be_typed() {
    // Q is 0.5·400^(r²), and a body rings for 20 ms·1500^r.
    let of_q = |q: f64| ((2.0 * q).ln() / 400_f64.ln()).sqrt();
    let of_time = |time_s: f64| (time_s / 0.02).ln() / 1500_f64.ln();
    let mut rig = Rig::open();
    for (model, field, text, resonance) in [
        ("Mass-Spring", "value", "Q 5", of_q(5.0)),
        ("Mass-Spring", "value", "q=0,707", of_q(0.707)),
        ("Mass-Spring", "caption", "12", of_q(12.0)),
        ("Mass-Spring", "caption", "40 %", 0.4),
        ("Mass-Spring", "value", "Q 9000", 1.0),
        ("Bar", "value", "2 s", of_time(2.0)),
        ("Bar", "value", "3", of_time(3.0)),
        ("Bar", "value", "800", of_time(0.8)),
        ("Bar", "value", "25", of_time(0.025)),
        ("Bar", "value", "1,5", of_time(1.5)),
        ("Waveguide", "value", "250ms", of_time(0.25)),
        ("Waveguide", "value", "70 %", 0.7),
        ("Waveguide", "caption", "30", 0.3),
        ("Recorded", "caption", "damping x 4", 0.25),
        ("Chebyshev", "value", "6 dB", 1.0),
    ] {
        rig.automate(&format!("model={model}"));
        rig.enter(&format!("Resonance {field}"), text);
        assert!((rig.get(Param::Resonance) - resonance).abs() < 1e-5, "{model}: {text}");
    }
    rig.enter("Cutoff caption", "a3");
    assert_near(rig.get(Param::Cutoff), 220.0, 1e-9);
    rig.enter("Resonance value", "long");
    rig.assert_says("\"long\" is not a percentage, or a value such as 0.77 dB ripple");
}

#[test]
fn each_model_has_a_card_with_a_picture_of_its_own_inside_the_smallest_window() {
    let size = dashpot::editor::MIN_SIZE;
    let mut rig = Rig::build(egui_kittest::Harness::builder().with_size(size));
    rig.click(&["Model"]);
    rig.wait();
    let mut pictures = Vec::new();
    for model in Param::Model.choices() {
        let card = rig.rect(model);
        assert!(Rect::from_min_size(Pos2::ZERO, size).contains_rect(card), "{model}");
        let lines = rig.shapes_in(card).into_iter().filter_map(|shape| match shape {
            egui::Shape::Path(path) => Some(path.points),
            _ => None,
        });
        let picture = Vec::from_iter(lines.flatten().map(|point| (point - card.min).round()));
        assert!(picture.len() > 10 && !pictures.contains(&picture), "{model}");
        pictures.push(picture);
    }
}

#[test]
fn the_usual_window_fits_a_small_laptop() {
    // A host's title bar takes about 30 pixels.
    assert!((vec2(1366.0, 768.0 - 30.0) - dashpot::editor::DEFAULT_SIZE).min_elem() >= 0.0);
}

#[test]
fn the_bottom_line_gives_the_resamplers_latency() {
    let mut rig = Rig::open();
    rig.click(&["4x"]);
    rig.assert_says("96 samples of latency");
    rig.click(&["Resampler"]);
    rig.assert_says("· 4 samples of latency");
}

#[test]
fn while_a_clap_host_has_not_restarted_the_footer_says_what_plays() {
    let mut rig = Rig::open();
    rig.shared.pin_latency(Some(rig.shared.params.settings()));
    rig.click(&["4x"]);
    rig.assert_says("no latency · 1x until the host restarts");
    rig.shared.pin_latency(Some(rig.shared.params.settings()));
    rig.settle();
    assert!(rig.says("96 samples of latency") && !rig.says("until the host"));
}
