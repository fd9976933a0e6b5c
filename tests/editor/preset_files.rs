//! Only the file that a question names is deleted or replaced.

use std::fs;
use std::path::PathBuf;

use dashpot::analog::network::Network;
use dashpot::engine::{Param, Settings};
use dashpot::formats::preset::{Folder, Preset};
use egui::vec2;

use crate::rig::Rig;

pub fn put(rig: &Rig, file: &str, name: &str, cutoff_hz: f64) -> PathBuf {
    let (path, mut settings) = (rig.folder.path().join(file), Settings::default());
    settings.set(Param::Cutoff, cutoff_hz);
    Preset::capture(name, &settings, &Network::default()).write(&path).unwrap();
    path
}

fn cutoff_hz(path: &PathBuf) -> f64 {
    Preset::read(path).unwrap().settings.get(Param::Cutoff)
}

/// Clicks the first row that starts with these words.
fn click_row(rig: &mut Rig, words: &str) {
    let in_dialog = |rect: &egui::Rect| rect.top() > rig.rect("Close").bottom();
    let row = rig.texts().into_iter().find(|text| text.0.starts_with(words) && in_dialog(&text.1));
    rig.click_at(row.unwrap().1.left_center() + vec2(5.0, 0.0));
}

#[test]
fn under_damaged_files_delete_takes_the_damaged_one() {
    let mut rig = Rig::open();
    let (good, broken) =
        (put(&rig, "mine.toml", "Mine", 300.0), rig.folder.path().join("bad.toml"));
    fs::write(&broken, "version = ").unwrap();
    rig.click(&["Presets", "Your own", "Mine", "Damaged files (1)", "Delete"]);
    assert!(!rig.has("Really delete"), "no row is ticked yet");
    click_row(&mut rig, "bad.toml");
    rig.click(&["Delete"]);
    rig.assert_says("Delete the damaged file bad.toml?");
    rig.click(&["Really delete"]);
    assert_eq!([good.exists(), broken.exists()], [true, false]);
}

#[test]
fn a_question_lapses_at_any_other_click_and_a_double_click_does_not_answer_it() {
    let mut rig = Rig::open();
    let path = put(&rig, "mine.toml", "Mine", 300.0);
    rig.click(&["Presets", "Your own", "Mine"]);
    rig.double_click("Delete");
    assert!(path.exists());
    rig.assert_says("Delete mine.toml, which holds \"Mine\"?");
    rig.click(&["Lessons"]);
    assert!(!rig.has("Really delete"));
    rig.click(&["Delete"]);
    assert!(!rig.has("Really delete"), "the preset is not in this list");
}

#[test]
fn of_two_files_with_one_name_the_one_that_was_loaded_goes() {
    let mut rig = Rig::open();
    let [first, second] = ["a.toml", "b.toml"].map(|file| put(&rig, file, "Twin", 300.0));
    rig.click(&["Presets", "Your own"]);
    click_row(&mut rig, "Twin");
    rig.click(&["Delete", "Really delete"]);
    assert_eq!([first.exists(), second.exists()], [false, true]);
}

#[test]
fn of_two_names_that_differ_in_case_the_one_that_was_loaded_is_replaced() {
    let mut rig = Rig::open();
    let paths = [put(&rig, "a.toml", "twin", 300.0), put(&rig, "b.toml", "TWIN", 400.0)];
    rig.click(&["Presets", "Your own", "TWIN", "Close"]);
    rig.automate("cutoff=500");
    rig.click(&["Save preset"]);
    rig.assert_says("You already have \"TWIN\", in b.toml.");
    rig.click(&["Replace"]);
    assert_eq!(paths.each_ref().map(cutoff_hz), [300.0, 500.0]);
}

#[test]
fn an_edited_built_in_preset_is_not_taken_for_the_users_of_that_name() {
    let mut rig = Rig::open();
    put(&rig, "mine.toml", "warm ladder", 300.0);
    rig.click(&["Next preset"]);
    rig.automate("cutoff=500");
    rig.click(&["Save preset"]);
    assert!(!rig.has("Replace"));
    rig.click(&["Close", "Presets", "Delete"]);
    assert!(!rig.has("Really delete"));
}

#[test]
fn a_file_that_another_instance_has_changed_is_left_alone() {
    let mut rig = Rig::open();
    let path = put(&rig, "mine.toml", "Mine", 300.0);
    rig.click(&["Presets", "Your own", "Mine", "Delete"]);
    put(&rig, "mine.toml", "Mine", 400.0);
    rig.click(&["Really delete"]);
    rig.assert_says("has changed since it was listed");
    rig.click(&["Close", "Save preset"]);
    put(&rig, "mine.toml", "Mine", 500.0);
    rig.click(&["Replace"]);
    assert_eq!(cutoff_hz(&path), 500.0);

    fs::write(&path, "version = ").unwrap();
    rig.click(&["Close", "Presets", "Damaged files (1)"]);
    click_row(&mut rig, "mine.toml");
    rig.click(&["Delete"]);
    put(&rig, "mine.toml", "Mended", 600.0);
    rig.click(&["Really delete"]);
    assert_eq!(cutoff_hz(&path), 600.0);
}

#[test]
fn a_saved_default_is_neither_replaced_nor_cleared_unasked() {
    let mut rig = Rig::open();
    let path = put(&rig, "_default.toml", "Default", 300.0);
    rig.click(&["Presets", "Make default", "Clear default"]);
    assert_eq!(cutoff_hz(&path), 300.0);
    rig.click(&["Make default", "Really replace"]);
    assert_eq!(cutoff_hz(&path), 1000.0);
    rig.click(&["Clear default", "Really clear"]);
    assert_eq!(Folder::at(rig.folder.path()).load_default(), Ok(None));
}

#[test]
fn a_double_click_on_save_does_not_replace_a_file() {
    let mut rig = Rig::open();
    let path = put(&rig, "Three Masses.toml", "Precious", 300.0);
    rig.automate("model=Custom");
    rig.click(&["Model view", "Save network"]);
    rig.double_click("Save");
    assert_eq!(cutoff_hz(&path), 300.0);
    rig.assert_says("There is already a file named Three Masses.toml.");
}
