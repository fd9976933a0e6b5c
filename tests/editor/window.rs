//! What the editor remembers, and how it fits its window.

use std::sync::atomic::Ordering::Relaxed;

use dashpot::editor::MIN_SIZE;
use dashpot::engine::Param;
use dashpot::formats::preset::Role;
use egui::epaint::Primitive;
use egui::{Pos2, Rect, vec2};
use egui_kittest::Harness;

use crate::rig::Rig;

const VIEWS: [&str; 5] = ["Response view", "Poles view", "Warping view", "Time view", "Model view"];

#[test]
fn size_zoom_view_and_preset_name_are_saved_with_the_project() {
    let mut rig = Rig::build(Harness::builder().with_size(vec2(1000.0, 650.0)));
    rig.click(&["Next preset", "Zoom", "150 %", "Poles view", "Compare"]);
    let fields = rig.shared.fields();
    let stored = ["width", "height", "zoom", "view", "compare"]
        .map(|key| fields[&format!("editor.{key}")].as_str());
    assert_eq!(stored, ["1000", "650", "1.5", "poles", "on"]);

    let mut other = Rig::open();
    *other.harness.state_mut() = None;
    other.host.restore(fields.clone());
    other.reopen();
    assert!(
        other.has("z-plane")
            && other.has("Key: Backward")
            && other.says("150 %")
            && other.says(&fields["preset"])
    );
}

#[test]
fn damaged_fields_take_their_defaults_and_a_damaged_network_is_reported() {
    let mut rig = Rig::open();
    for junk in ["", "NaN", "-1e99", "1e99", "\u{0}poles"] {
        let keys =
            ["width", "height", "zoom", "view", "compare", "spectra", "overlay", "range", "locks"]
                .map(|key| format!("editor.{key}"));
        *rig.harness.state_mut() = None;
        rig.host.restore(
            keys.into_iter().chain(["network".into()]).map(|key| (key, junk.into())).collect(),
        );
        rig.reopen();
        rig.assert_says("The project's network cannot be read");
        assert!(
            rig.has("Response plot")
                && ["75 %", "100 %", "200 %"].iter().any(|zoom| rig.says(zoom))
        );
    }
}

#[test]
fn the_audio_thread_reports_only_while_the_editor_is_open() {
    let mut rig = Rig::open();
    assert!(rig.shared.monitor.is_watched.load(Relaxed));
    *rig.harness.state_mut() = None;
    assert!(!rig.shared.monitor.is_watched.load(Relaxed));
}

#[test]
fn no_text_is_cut_short_or_overlaps_in_the_smallest_window() {
    Role::ALL.into_iter().for_each(assert_no_text_is_cut_short_or_overlaps);
}

/// The instrument's keyboard leaves the views less room.
fn assert_no_text_is_cut_short_or_overlaps(role: Role) {
    let mut rig = Rig::build_as(role, Harness::builder().with_size(MIN_SIZE));
    rig.automate("glide=1 s, masses=12, order=8, tilt=-5.5, env_amount=-5.55, lfo_rate=0.0123, lfo_shape=Random Steps, lfo_division=1/16 D, loss=0.99987, oversampling=2x");
    rig.automate("mod_1_source=Mod Wheel, mod_1_target=Resonance, mod_1_amount=-100, mod_4_source=Envelope, mod_4_target=LFO Amount, mod_4_amount=9, key_track=100, env_source=Sidechain");
    rig.click(&["Compare"]);
    let first = if role == Role::Effect { "Envelope" } else { "Mod Wheel" };
    let sources = [first, "LFO", "Key", "Velocity", "Pressure"];
    for (view, source) in VIEWS.into_iter().zip(sources) {
        rig.click(&[view, &format!("{source} source")]);
        for model in Param::Model.choices() {
            rig.automate(&format!("model={model}"));
            let texts = rig.texts();
            for (index, (text, rect, is_cut)) in texts.iter().enumerate() {
                assert!(
                    !is_cut && Rect::from_min_size(Pos2::ZERO, MIN_SIZE).contains_rect(*rect),
                    "{model}, {view}: {text}"
                );
                let covered = texts[..index]
                    .iter()
                    .find(|other| other.1.shrink(0.5).intersects(rect.shrink(0.5)));
                assert!(covered.is_none(), "{model}, {view}: {text} covers {covered:?}");
            }
        }
    }
}

#[test]
fn every_view_draws_finite_shapes_at_any_settings_and_rate() {
    let (mut rig, mut random) = (Rig::open(), fastrand::Rng::with_seed(5));
    rig.click(&["Compare", "Delay"]);
    for view in VIEWS {
        rig.click(&[view]);
        for _ in 0..40 {
            for &param in Param::ALL {
                let position = if param.choices().is_empty() {
                    [0.0, 1.0, random.f32()][random.usize(..3)]
                } else {
                    random.f32()
                };
                rig.host.automate(
                    param,
                    if param == Param::Masses { 0.1 * position } else { position },
                );
            }
            rig.shared
                .monitor
                .rate_hz
                .store([8e3, 44.1e3, 96e3, 768e3][random.usize(..4)], Relaxed);
            rig.shared.monitor.is_mono.store(random.bool(), Relaxed);
            rig.point(Pos2::new(800.0 * random.f32(), 100.0 + 300.0 * random.f32()));
            rig.settle();
            let settings = rig.shared.params.settings();
            for drawn in rig.harness.ctx.tessellate(rig.harness.output().shapes.clone(), 1.0) {
                let Primitive::Mesh(mesh) = drawn.primitive else {
                    continue;
                };
                assert!(
                    mesh.vertices.iter().all(|vertex| vertex.pos.is_finite()),
                    "{view}: {settings:?}"
                );
            }
            assert!(
                !rig.says("NaN") && !rig.says("inf ") && !rig.has("Close message"),
                "{view}: {settings:?}"
            );
        }
    }
}

#[test]
fn a_still_editor_is_woken_by_automation_and_by_sound() {
    let mut rig = Rig::open();
    for is_sound in [false, true] {
        rig.wait();
        rig.settle();
        assert!(!rig.harness.ctx.has_requested_repaint());
        match is_sound {
            true => rig.shared.monitor.peaks[1].store(0.1, Relaxed),
            false => rig.host.automate(Param::Mix, 0.5),
        }
        let start = std::time::Instant::now();
        while !rig.harness.ctx.has_requested_repaint() {
            assert!(start.elapsed().as_secs() < 60, "it was never woken");
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        rig.settle();
    }
}
