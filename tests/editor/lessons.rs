//! A lesson opens its view, and its text stays.

use dashpot::editor::MIN_SIZE;
use dashpot::formats::preset::factory_patches;
use egui::vec2;
use egui_kittest::Harness;

use crate::rig::Rig;

#[test]
fn every_lessons_text_is_whole_in_the_smallest_window() {
    let mut rig = Rig::build(Harness::builder().with_size(MIN_SIZE));
    rig.click(&["Presets", "Lessons", "Seismometer", "Close"]);
    for lesson in factory_patches().iter().filter(|patch| patch.category == "Lessons") {
        let texts = rig.texts();
        assert!(
            texts.iter().any(|text| text.0 == lesson.description && !text.2),
            "{}",
            lesson.name
        );
        rig.click(&["Next preset"]);
    }
    assert!(!rig.has("Close lesson"));
}

#[test]
fn the_text_outlasts_edits_views_and_the_window_until_it_is_closed() {
    const TEXT: &str = "A peak set to 10 kHz";
    let mut rig = Rig::open();
    rig.click(&["Presets", "Lessons", "Bilinear Warping", "Close"]);
    assert!(rig.has("Warping plot"));
    rig.drag(rig.centre("Cutoff"), vec2(0.0, 20.0));
    rig.click(&["4x", "Poles view"]);
    rig.reopen();
    assert!(rig.says(TEXT) && rig.has("z-plane"));
    rig.click(&["Close lesson"]);
    assert!(!rig.says(TEXT));
    rig.click(&["Next preset"]);
    assert!(rig.says("Matched keeps the poles exact") && rig.has("Response plot"));
}
