//! Drawing the steps.

use dashpot::editor::MIN_SIZE;
use dashpot::engine::Steps;
use egui::{Pos2, vec2};
use egui_kittest::Harness;

use crate::rig::Rig;

fn percents(rig: &Rig) -> Vec<f64> {
    rig.shared.data.steps().levels().map(|level| (100.0 * level).round()).collect()
}

/// The middle of a step, at a level from -1 to 1.
fn place(rig: &Rig, step: usize, level: f32) -> Pos2 {
    let part = (step as f32 + 0.5) / percents(rig).len() as f32;
    rig.rect("Steps pattern").shrink(4.0).lerp_inside(vec2(part, 0.5 - 0.5 * level))
}

#[test]
fn one_quick_stroke_draws_every_step_that_it_crosses_as_one_undo_step() {
    let mut rig = Rig::build(Harness::builder().with_size(MIN_SIZE));
    rig.drop_on("Steps", "Cutoff");
    let (from, to) = (place(&rig, 0, -0.9), place(&rig, 15, 0.9));
    rig.drag(from, to - from);
    assert_eq!(percents(&rig), Vec::from_iter((0..16).map(|step| f64::from(12 * step - 90))));
    assert!(rig.shared.fields()["steps"].starts_with("-90, -78, "));
    rig.click(&["Undo"]);
    assert_eq!(rig.shared.data.steps(), Steps::default());
}

#[test]
fn a_click_sets_one_step_a_right_click_clears_it_and_a_menu_sets_their_number() {
    let mut rig = Rig::open();
    rig.click(&["Steps source", "Number of steps", "3 steps"]);
    rig.click_at(place(&rig, 2, 0.4));
    rig.right_click_at(place(&rig, 0, 0.9));
    rig.wheel(rig.centre("Number of steps"), 1.0);
    assert_eq!(percents(&rig), [0.0, -50.0, 40.0, 0.0]);
}

#[test]
fn each_side_of_a_b_and_a_saved_preset_keep_their_steps() {
    let mut rig = Rig::open();
    rig.drop_on("Steps", "Cutoff");
    rig.click_at(place(&rig, 0, -0.2));
    rig.click(&["B"]);
    rig.click_at(place(&rig, 0, 0.6));
    rig.click(&["Save preset"]);
    rig.enter("Name", "Mine");
    rig.click(&["A"]);
    assert_eq!(percents(&rig)[0], -20.0);
    rig.click(&["Presets", "Your own", "Mine", "Close"]);
    assert_eq!(percents(&rig)[0], 60.0);
}
