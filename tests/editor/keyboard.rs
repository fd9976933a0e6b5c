//! The keyboard and the MIDI light.

use std::sync::atomic::Ordering::Relaxed;

use dashpot::engine::NoteEvent;
use egui::{Color32, Pos2, Shape, vec2};

use crate::instrument::instrument;
use crate::rig::Rig;

const LIT: Color32 = Color32::from_rgb(0x4f, 0xdc, 0xc0);

/// On the white key that is so many from A0, at this part of its length.
fn white_key(rig: &Rig, index: u8, part: f32) -> Pos2 {
    let rect = rig.rect("Keyboard");
    rect.min + vec2((f32::from(index) + 0.5) / 52.0, part) * rect.size()
}

fn lit_keys(rig: &Rig) -> Vec<egui::Rect> {
    let shapes = rig.shapes_in(rig.rect("Keyboard").expand(1.0));
    shapes
        .iter()
        .filter(|it| matches!(it, Shape::Rect(it) if it.fill == LIT))
        .map(Shape::visual_bounding_rect)
        .collect()
}

fn is_light_on(rig: &Rig) -> bool {
    rig.shapes_in(rig.rect("MIDI"))
        .iter()
        .any(|it| matches!(it, Shape::Circle(it) if it.fill == LIT))
}

#[test]
fn a_key_sounds_while_the_mouse_holds_it_and_a_drag_goes_from_key_to_key() {
    let mut rig = instrument();
    rig.play_frame();
    let (middle_c, down) =
        (white_key(&rig, 23, 0.9), |rig: &Rig| rig.shared.monitor.keyboard.held()[0]);
    rig.point(middle_c);
    rig.button(middle_c, true);
    assert!(rig.play_frame() > 0.05);
    assert_eq!(down(&rig), 1 << 60);
    for (place, key) in
        [(white_key(&rig, 25, 0.9), 64), (white_key(&rig, 23, 0.3) + vec2(10.0, 0.0), 61)]
    {
        rig.point(place);
        rig.play_frame();
        assert_eq!(down(&rig), 1 << key);
    }
    rig.button(middle_c, false);
    rig.play_frame();
    assert_eq!((down(&rig), rig.gestures()), (0, vec![]));
}

#[test]
fn the_top_of_a_key_is_soft_and_a_click_between_two_blocks_is_heard() {
    let [soft, hard] = [0.05, 0.95].map(|part| {
        let mut rig = instrument();
        rig.play_frame();
        rig.click_at(white_key(&rig, 23, part));
        let peak = rig.play_frame();
        rig.play_frame();
        assert_eq!(rig.shared.monitor.keyboard.held(), [0; 2]);
        peak
    });
    assert!(soft > 0.001 && hard > 5.0 * soft, "{soft} {hard}");
}

#[test]
fn the_mouse_leaves_no_note_behind_lifts_none_of_the_hosts_and_is_in_no_bounce() {
    let mut rig = instrument();
    rig.hold_note(64);
    rig.pull(white_key(&rig, 23, 0.9), vec2(0.0, 0.0));
    rig.play_frame();
    assert_eq!(rig.shared.monitor.keyboard.held()[0], 1 << 60 | 1 << 64);
    *rig.harness.state_mut() = None;
    // The held keys are reported only while something watches.
    rig.shared.monitor.is_watched.store(true, Relaxed);
    rig.play_frame();
    assert_eq!(rig.shared.monitor.keyboard.held()[0], 1 << 64);

    let mut rig = instrument();
    rig.is_offline = true;
    rig.play_frame();
    rig.pull(white_key(&rig, 23, 0.9), vec2(0.0, 0.0));
    assert_eq!(rig.play_frame(), 0.0);
}

#[test]
fn held_notes_light_their_keys_and_any_message_lights_the_lamp() {
    let mut rig = instrument();
    assert!(!is_light_on(&rig) && lit_keys(&rig).is_empty());
    rig.send(NoteEvent::ModWheel(0.5));
    rig.step();
    assert!(is_light_on(&rig));

    [60, 67].into_iter().for_each(|key| rig.hold_note(key));
    rig.play(30);
    let (lit, places) = (lit_keys(&rig), [23, 27].map(|index| white_key(&rig, index, 0.9)));
    assert!(lit.len() == 2 && lit.iter().zip(places).all(|(key, place)| key.contains(place)));
    assert!(!is_light_on(&rig));

    rig.send(NoteEvent::Pedal(true));
    rig.send(NoteEvent::Release { channel: None, note: Some(60) });
    rig.play(30);
    assert_eq!((lit_keys(&rig).len(), rig.shared.monitor.keyboard.held()), (1, [1 << 67, 1 << 60]));
}

#[test]
fn the_lamp_shows_and_hides_the_keyboard_and_the_project_remembers() {
    for (mut rig, is_shown) in [(Rig::open(), false), (instrument(), true)] {
        assert_eq!(rig.has("Keyboard"), is_shown);
        rig.click(&["MIDI"]);
        rig.reopen();
        assert_eq!(rig.has("Keyboard"), !is_shown);
    }
}
