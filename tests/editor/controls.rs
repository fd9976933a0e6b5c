//! Knobs, switches and menus.

use dashpot::engine::{ModRoute, Param, Settings};
use egui::{Event, Key, Modifiers, vec2};

use crate::checks::assert_near;
use crate::circuit_rig::eight_knobs;
use crate::rig::Rig;

/// Brings the control into sight, by the mouse.
fn reach(rig: &mut Rig, param: Param) {
    let row = ModRoute::EVERY
        .iter()
        .position(|it| [it.source(), it.target(), it.amount()].contains(&param));
    let source = match param.id().split('_').next() {
        _ if row.is_some() => {
            return (0..=row.unwrap()).for_each(|_| rig.click(&["Add modulation", "Velocity"]));
        }
        Some("knob" | "full") => return drop(rig.open_circuit(&eight_knobs())),
        Some("order") => return rig.click(&["Model", "Chebyshev"]),
        Some("resampler") => return rig.click(&["2x"]),
        Some("env") => "Envelope",
        Some("lfo") => "LFO",
        Some("adsr") => "ADSR",
        Some("steps") => "Steps",
        Some("vowel") => return rig.click(&["Model", "Mouth"]),
        _ if rig.has(param.name()) || param == Param::Response => return,
        _ => {
            rig.click(&["Model", "String"]);
            "Key"
        }
    };
    rig.drop_on(source, "Cutoff");
    if param == Param::LfoDivision {
        rig.click(&["LFO Sync"]);
    }
    if param == Param::AdsrThreshold {
        rig.click(&["Sidechain"]);
    }
    if param == Param::GlideMode {
        rig.drag(rig.centre("Glide"), vec2(0.0, -50.0));
    }
}

#[test]
fn every_parameter_can_be_changed_with_the_mouse_alone() {
    for &param in Param::ALL {
        let mut rig = Rig::open();
        reach(&mut rig, param);
        rig.gestures();
        let before = rig.shared.params.settings();
        let other = param.choices().iter().rev().nth(1).copied();
        match (param, other) {
            (Param::Response | Param::Oversampling, Some(choice)) => rig.click(&[choice]),
            (Param::EnvSource | Param::AdsrTrigger, _) => rig.click(&["Sidechain"]),
            // A resonator would bring its starting values along.
            (Param::Model, _) => rig.click(&["Model", "Ladder"]),
            (Param::Limiter | Param::Bypass | Param::LfoSync | Param::Resampler, _) => {
                rig.click(&[param.name()])
            }
            (
                Param::Continuous
                | Param::Stereo
                | Param::AutoLevel
                | Param::Mpe
                | Param::GlideMode
                | Param::DcBlock
                | Param::WetPolarity
                | Param::LfoRetrigger,
                _,
            ) => rig.click(&[param.name()]),
            _ if param.id().ends_with("_target") => rig.click(&[param.name(), "Wet Level"]),
            (_, Some(choice)) => rig.click(&[param.name(), choice]),
            _ => {
                let from = param.position_of(before.get(param));
                let travel = if from > 0.5 { -0.3 } else { 0.3 };
                rig.drag(rig.centre(param.name()), vec2(0.0, -200.0 * travel as f32));
                assert_near(
                    rig.get(param),
                    param.value_at(from + travel),
                    1e-4 * rig.get(param).abs(),
                );
            }
        }
        let changed: Vec<Param> = Param::ALL
            .iter()
            .copied()
            .filter(|&param| rig.get(param) != before.get(param))
            .collect();
        assert_eq!((changed, rig.gestures()), (vec![param], vec![param]));
    }
}

#[test]
fn shift_is_ten_times_finer_and_a_double_click_resets() {
    let mut rig = Rig::open();
    rig.harness.event(Event::ModifiersChanged(Modifiers::SHIFT));
    rig.drag(rig.centre("Resonance"), vec2(0.0, -100.0));
    assert_near(rig.get(Param::Resonance), 0.3, 1e-5);
    rig.double_click("Resonance");
    assert_eq!(rig.get(Param::Resonance), 0.25);
    assert_eq!(rig.gestures(), [Param::Resonance; 2]);
}

#[test]
fn turns_of_the_wheel_close_together_are_one_gesture() {
    let mut rig = Rig::open();
    for _ in 0..3 {
        rig.wheel(rig.centre("Mix"), -1.0);
    }
    rig.wait();
    assert_near(rig.get(Param::Mix), 0.94, 1e-6);
    assert_eq!(rig.gestures(), [Param::Mix]);
    rig.automate("model=Butterworth");
    // A touchpad's parts of a notch add up.
    for _ in 0..4 {
        rig.wheel(rig.centre("Order"), 0.5);
    }
    assert_eq!(rig.get(Param::Order), 6.0);
}

#[test]
fn typed_values_are_read_as_people_type_them() {
    let mut rig = Rig::open();
    rig.automate("model=Chebyshev");
    let cases = [
        (Param::Cutoff, "A4", 440.0),
        (Param::Cutoff, " 1,2 kHz", 1200.0),
        (Param::Cutoff, "99k", 20_000.0),
        (Param::Resonance, "50", 0.5),
        (Param::Output, "-6dB", -6.0),
        (Param::Loss, "0.97", 0.97),
        (Param::Order, "7", 7.0),
    ];
    for (param, text, value) in cases {
        rig.enter(&format!("{} value", param.name()), text);
        assert_near(rig.get(param), value, 1e-9);
        assert_eq!(rig.gestures(), [param]);
    }
}

#[test]
fn nonsense_is_refused_and_escape_gives_up() {
    let mut rig = Rig::open();
    rig.enter("Cutoff value", "loud");
    rig.assert_says("Cutoff: \"loud\" is not a value from 20.00 Hz to 20.00 kHz");
    rig.fill("Cutoff value", "300");
    rig.press(Modifiers::NONE, Key::Escape);
    assert_eq!((rig.shared.params.settings(), rig.gestures()), (Settings::default(), vec![]));
    // Where a host swallows Enter, a click elsewhere enters the value.
    rig.fill("Cutoff value", "300");
    rig.click(&["Response view"]);
    assert_eq!(rig.get(Param::Cutoff), 300.0);
}

#[test]
fn looking_at_a_value_does_not_round_it() {
    let mut rig = Rig::open();
    rig.automate("cutoff=1234.56");
    rig.click(&["Cutoff value", "Response view"]);
    assert_eq!((rig.get(Param::Cutoff), rig.gestures()), (1234.56, vec![]));
}

#[test]
fn a_control_gives_its_help() {
    let mut rig = Rig::open();
    rig.automate("model=Butterworth");
    rig.point(rig.centre("Order"));
    rig.assert_says(Param::Order.help());
}

#[test]
fn an_edit_sounds_before_the_host_has_heard_it_and_a_late_echo_does_not_undo_it() {
    let mut rig = Rig::open();
    rig.point(rig.centre("Bypass"));
    rig.harness.drag_at(rig.centre("Drive"));
    rig.harness.hover_at(rig.centre("Drive") - vec2(0.0, 80.0));
    rig.harness.drop_at(rig.centre("Drive") - vec2(0.0, 80.0));
    rig.harness.run_steps(5);
    rig.host.automate(Param::Drive, 0.1);
    assert_eq!(rig.get(Param::Drive), 0.4);
    rig.assert_says("40.0 %");
    rig.host.listen();
    rig.host.automate(Param::Drive, 0.1);
    assert_eq!(rig.get(Param::Drive), 0.1);
}

#[test]
fn closing_in_mid_drag_ends_the_gesture() {
    let mut rig = Rig::open();
    rig.pull(rig.centre("Cutoff"), vec2(0.0, -30.0));
    *rig.harness.state_mut() = None;
    rig.host.listen();
    assert_eq!(rig.gestures(), [Param::Cutoff]);
}

#[test]
fn the_effective_g_follows_the_internal_rate() {
    let mut rig = Rig::open();
    // α = 0.2/1.8 at 48 kHz is four times that at 192 kHz, and g = (1 - α)/(1 + α) = 5/13.
    rig.automate("loss=0.8, oversampling=4x");
    rig.assert_says("actual g 0.3846");
}

#[test]
fn strike_sounds_and_a_loud_source_lights_the_limiter() {
    let mut rig = Rig::open();
    rig.play(2);
    rig.assert_says("−∞");
    rig.click(&["Strike once"]);
    rig.play(2);
    assert!(!rig.says("−∞") && rig.has("Not limiting"));
    rig.point(rig.rect("Not limiting").center());
    rig.play(2);
    rig.assert_says("is taking off 0.0 dB");
    rig.automate("output=24");
    rig.click(&["Source", "Noise"]);
    rig.play(10);
    assert!(rig.has("Limiting"));
}

#[test]
fn a_flick_within_one_slow_frame_turns_the_knob_that_it_began_on() {
    let mut rig = Rig::open();
    rig.click(&["Key source"]);
    let (from, to) = (rig.centre("Key Track"), rig.centre("Key Track") - vec2(0.0, 130.0));
    let button = |pos, pressed| Event::PointerButton {
        pos,
        button: egui::PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    };
    rig.harness.input_mut().events = vec![
        Event::PointerMoved(from),
        button(from, true),
        Event::PointerMoved(to),
        button(to, false),
    ];
    rig.settle();
    assert_eq!((rig.get(Param::KeyTrack), rig.gestures()), (0.65, vec![Param::KeyTrack]));
}
