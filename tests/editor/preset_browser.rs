//! The preset browser: search, favourites, keys, and keeping its place.

use std::fs;

use dashpot::editor::{DEFAULT_SIZE, MIN_SIZE};
use dashpot::formats::preset::factory_patches;
use egui::accesskit::Role;
use egui::{Event, Key, Modifiers, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use crate::preset_files::put;
use crate::rig::Rig;

/// The presets whose rows are in sight. Each has a star.
pub fn listed(rig: &Rig) -> Vec<String> {
    let labels =
        rig.harness.query_all_by_role(Role::Button).filter_map(|it| it.accesskit_node().label());
    labels.filter_map(|label| label.strip_prefix("Favourite ").map(String::from)).collect()
}

pub fn playing(rig: &Rig) -> String {
    rig.shared.fields().get("preset").cloned().unwrap_or_default()
}

fn names_in(category: &str) -> Vec<String> {
    let presets = factory_patches().iter().filter(|preset| preset.category == category);
    presets.map(|preset| preset.name.clone()).collect()
}

fn press(rig: &mut Rig, keys: &[Key]) {
    keys.iter().for_each(|&key| rig.press(Modifiers::NONE, key));
}

#[test]
fn a_search_finds_every_word_anywhere_and_puts_names_first() {
    let mut rig = Rig::open();
    put(&rig, "a.toml", "Étude quokka", 300.0);
    put(&rig, "b.toml", "Тёплый БАС", 400.0);
    let toml =
        "version = 1\nname = 'Burrow'\ndescription = 'For a quokka.'\n[settings]\nmodel = 'Plate'";
    fs::write(rig.folder.path().join("c.toml"), toml).unwrap();
    rig.click(&["Presets", "Lessons"]);
    for (search, found) in [
        ("QUOKKA", &["Étude quokka", "Burrow"][..]),
        ("quok  etu", &["Étude quokka"]),
        ("plate quokka", &["Burrow"]),
        ("бас теплый", &["Тёплый БАС"]),
        ("quokka wombat", &[]),
    ] {
        rig.fill("Search", search);
        rig.settle();
        assert_eq!(listed(&rig), found, "{search}");
    }
    rig.assert_says("No preset matches");
    rig.enter("Search", "quokka");
    assert_eq!(playing(&rig), "Étude quokka");
    rig.click(&["Lessons"]);
    rig.assert_says("Nothing in this category matches");
    rig.click(&["Clear search"]);
    assert_eq!(listed(&rig), names_in("Lessons"));
}

#[test]
fn favourites_are_shared_by_windows_and_outlast_them() {
    let mut rig = Rig::open();
    put(&rig, "mine.toml", "Seismometer", 300.0);
    rig.click(&["Presets", "Lessons", "Favourite Seismometer", "Favourites"]);
    assert_eq!((listed(&rig), playing(&rig)), (vec!["Seismometer".into()], String::new()));

    // Another instance, with nothing in common but the folder.
    let mut other = Rig::open();
    std::mem::swap(&mut other.folder, &mut rig.folder);
    other.reopen();
    other.click(&["Presets", "Lessons", "Favourite Leaky Mass", "Favourites"]);
    assert_eq!(listed(&other), ["Seismometer", "Leaky Mass"]);
    rig.wait();
    rig.settle();
    assert_eq!(listed(&rig), ["Seismometer", "Leaky Mass"]);
    rig.click(&["Favourite Seismometer"]);
    other.reopen();
    other.click(&["Presets"]);
    assert_eq!(listed(&other), ["Leaky Mass"]);
}

#[test]
fn damaged_favourites_are_reported_and_kept_until_they_are_deleted() {
    let mut rig = Rig::open();
    let path = rig.folder.path().join(".favourites.toml");
    fs::write(&path, "version = 1\nown = [").unwrap();
    rig.click(&["Presets", "Lessons", "Favourite Leaky Mass"]);
    rig.assert_says("Your favourites cannot be changed");
    assert_eq!(fs::read_to_string(&path).unwrap(), "version = 1\nown = [");
    rig.click(&["Damaged files (1)"]);
    let row = rig.texts().into_iter().find(|text| text.0.starts_with(".favourites.toml: line 2"));
    rig.click_at(row.unwrap().1.center());
    rig.click(&["Delete", "Really delete", "Lessons", "Favourite Leaky Mass", "Favourites"]);
    assert_eq!(listed(&rig), ["Leaky Mass"]);
}

#[test]
fn the_arrow_keys_play_what_is_listed_and_keep_it_in_sight() {
    let (mut rig, lessons) = (Rig::open(), names_in("Lessons"));
    rig.click(&["Presets", "Lessons"]);
    press(&mut rig, &[Key::ArrowDown, Key::ArrowDown, Key::ArrowDown, Key::ArrowUp]);
    assert_eq!(playing(&rig), lessons[1]);
    let level = rig.rect(&lessons[1]).top();
    press(&mut rig, &[Key::ArrowRight]);
    assert!(playing(&rig) != lessons[1] && rig.rect(&playing(&rig)).top() == level);
    press(&mut rig, &[Key::ArrowLeft, Key::ArrowLeft]);
    assert_eq!(playing(&rig), lessons[0]);
    rig.click(&["Previous preset"]);
    assert_eq!(Some(&playing(&rig)), lessons.last());

    let last = &factory_patches().last().unwrap().name;
    rig.click(&["All", &factory_patches()[0].name]);
    assert!(!listed(&rig).contains(last));
    press(&mut rig, &[Key::ArrowUp]);
    assert!(playing(&rig) == *last && listed(&rig).contains(last));

    rig.fill("Search", "wah");
    press(&mut rig, &[Key::ArrowDown, Key::ArrowDown, Key::ArrowLeft]);
    assert_eq!(playing(&rig), listed(&rig)[1], "in the box, Left moves only the caret");
    press(&mut rig, &[Key::Escape]);
    assert!(!rig.has("Search"));
    rig.click(&["Presets"]);
    press(&mut rig, &[Key::Enter]);
    assert!(!rig.has("Search"));
}

#[test]
fn with_the_browser_closed_the_arrows_act_only_over_the_bar() {
    let mut rig = Rig::open();
    rig.point(rig.centre("Response plot"));
    press(&mut rig, &[Key::ArrowDown]);
    assert_eq!(playing(&rig), "");
    rig.point(rig.centre("Presets"));
    press(&mut rig, &[Key::ArrowDown, Key::ArrowRight, Key::ArrowRight, Key::ArrowLeft]);
    assert_eq!(playing(&rig), factory_patches()[1].name);
}

#[test]
fn keys_do_not_reach_the_browser_through_a_dialog() {
    let mut rig = Rig::open();
    rig.click(&["Presets", "Lessons", "Leaky Mass", "Save preset"]);
    press(&mut rig, &[Key::ArrowDown, Key::Escape]);
    assert!(playing(&rig) == "Leaky Mass" && rig.has("Search") && !rig.has("Description"));
}

#[test]
fn it_opens_where_it_was_left() {
    let mut rig = Rig::open();
    rig.click(&["Presets"]);
    rig.fill("Search", "e");
    let start = listed(&rig);
    rig.wheel(rig.centre(&start[0]), -12.0);
    (0..60).for_each(|_| rig.step());
    let scrolled = listed(&rig);
    assert!(!scrolled.contains(&start[0]));
    let place = rig.rect(&scrolled[0]);
    rig.click(&["Close", "Presets"]);
    assert_eq!((listed(&rig), rig.rect(&scrolled[0])), (scrolled.clone(), place));
    rig.reopen();
    rig.click(&["Presets"]);
    assert!(listed(&rig) == scrolled && rig.has("Clear search"));
    rig.click(&["Clear search", "Sweeps", "Presets", "Presets"]);
    assert_eq!(listed(&rig), names_in("Sweeps"));
}

#[test]
fn it_leaves_the_plot_in_sight_and_in_reach_and_shields_the_knobs() {
    for size in [MIN_SIZE, DEFAULT_SIZE] {
        let mut rig = Rig::build(Harness::builder().with_size(size));
        let (plot, knob) = (rig.rect("Response plot"), rig.centre("Mix"));
        rig.click(&["Presets"]);
        assert!(rig.rect("Search").top() > plot.bottom());
        rig.drag(knob, vec2(0.0, 20.0));
        rig.wheel(knob, -2.0);
        assert_eq!(rig.gestures(), []);
        rig.drag(plot.center(), vec2(40.0, 0.0));
        assert!(!rig.gestures().is_empty() && rig.has("Search"));
        rig.harness.event(Event::PointerGone);
        for preset in factory_patches() {
            assert!(rig.has(&preset.category), "{} is out of sight", preset.category);
        }
    }
}
