//! Renaming presets, and names in any script.

use dashpot::engine::Param;
use dashpot::formats::preset::{Folder, MAX_NAME_CHARS};
use egui::{Event, Key, Modifiers, vec2};

use crate::preset_browser::{listed, playing};
use crate::preset_files::put;
use crate::rig::Rig;

fn stored(rig: &Rig) -> Vec<(String, f64)> {
    let presets = Folder::at(rig.folder.path()).list().presets.into_iter();
    presets.map(|saved| (saved.preset.name, saved.preset.settings.get(Param::Cutoff))).collect()
}

#[test]
fn a_renamed_preset_keeps_its_sound_its_star_and_its_place_in_the_history() {
    let mut rig = Rig::open();
    put(&rig, "mine.toml", "Mine", 300.0);
    rig.click(&["Presets", "Your own", "Mine", "Favourite Mine", "Close"]);
    rig.enter("Cutoff value", "500 Hz");
    rig.click(&["Presets", "Rename preset"]);
    rig.enter("Name", "Ours");
    assert_eq!(stored(&rig), [("Ours".into(), 300.0)]);
    rig.assert_says("Ours *");
    rig.click(&["Favourites", "Undo"]);
    assert_eq!((listed(&rig), playing(&rig)), (vec!["Ours".into()], "Ours".into()));
    rig.click(&["Rename preset"]);
    rig.fill("Name", "OURS");
    rig.click(&["Rename"]);
    assert_eq!(listed(&rig), ["OURS"]);
}

#[test]
fn a_name_that_cannot_be_had_is_refused_with_its_cause() {
    let mut rig = Rig::open();
    put(&rig, "a.toml", "Alpha", 300.0);
    put(&rig, "b.toml", "Beta", 400.0);
    rig.click(&["Presets", "Lessons", "Leaky Mass", "Rename preset"]);
    assert!(!rig.has("Name"), "a built-in preset keeps its name");
    rig.click(&["Your own", "Alpha", "Rename preset"]);
    let long = "音".repeat(MAX_NAME_CHARS + 1);
    for (name, cause) in
        [("beta", "already a preset named"), (" ", "needs a name"), (&long, "limit of 80")]
    {
        rig.enter("Name", name);
        rig.assert_says(cause);
    }
    rig.press(Modifiers::NONE, Key::Escape);
    assert_eq!(stored(&rig), [("Alpha".into(), 300.0), ("Beta".into(), 400.0)]);
    assert_eq!(playing(&rig), "Alpha");
}

#[test]
fn names_in_any_script_survive_saving_listing_renaming_and_the_project() {
    let [long, longer] = ["甲", "乙"].map(|last| "𠮷".repeat(MAX_NAME_CHARS - 1) + last);
    let pairs = [
        ("Тёплый бас", "Ψυχή"),
        ("低音の鐘", "따뜻한 종"),
        ("جرس دافئ 2", "פעמון חם"),
        ("👩\u{200d}🎤", "🎸\u{fe0f}"),
        ("हिन्दी घंटी", "ระฆังน้ำ"),
        ("Cafe\u{301}", "Z\u{351}\u{36b}a\u{308}"),
        ("a/b", "a\\b"),
        ("a:b", "a\"b'"),
        (&long, &longer),
    ];
    let mut rig = Rig::open();
    for ((name, _), cutoff_hz) in pairs.iter().zip(101..) {
        rig.automate(&format!("cutoff={cutoff_hz}"));
        rig.click(&["Save preset"]);
        rig.enter("Name", name);
    }
    rig.click(&["Presets", "Your own"]);
    for ((name, new_name), cutoff_hz) in pairs.iter().zip(101..) {
        assert!(stored(&rig).contains(&(name.to_string(), cutoff_hz.into())), "{name}");
        rig.click(&[name, &format!("Favourite {name}"), "Rename preset"]);
        rig.enter("Name", new_name);
        assert!(stored(&rig).contains(&(new_name.to_string(), cutoff_hz.into())), "{new_name}");

        let other = Rig::open();
        other.host.restore(rig.shared.fields());
        assert_eq!(playing(&other), *new_name);
    }
    rig.click(&["Favourites"]);
    assert_eq!((stored(&rig).len(), listed(&rig).len()), (pairs.len(), pairs.len()));
    assert!(pairs.iter().all(|pair| listed(&rig).iter().any(|name| name == pair.1)));
}

#[test]
fn a_long_name_in_a_shaped_script_can_be_edited_and_shown_cut_short() {
    for word in ["السَّلام ", "שָׁלוֹם 2 ", "क्षत्रिय ", "👩\u{200d}🎤🇯🇵"]
    {
        let name: String = word.chars().cycle().take(MAX_NAME_CHARS - 1).collect();
        let mut rig = Rig::open();
        rig.click(&["Save preset"]);
        rig.fill("Name", &name);
        rig.drag(rig.rect("Name").left_center() + vec2(20.0, 0.0), vec2(90.0, 0.0));
        for key in [Key::ArrowLeft, Key::ArrowRight, Key::End, Key::Home] {
            rig.press(Modifiers::NONE, key);
        }
        rig.harness.event(Event::Text("A".into()));
        rig.press(Modifiers::NONE, Key::Enter);
        rig.click(&["Presets", "Your own"]);
        assert_eq!(listed(&rig), [format!("A{}", name.trim_end())]);
    }
}
