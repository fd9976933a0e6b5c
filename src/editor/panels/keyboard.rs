//! A piano's keyboard, which shows the notes that are held and is played with the mouse.

use std::ops::RangeInclusive;

use egui::{Align2, Color32, Pos2, Rect, Role, Sense, Ui, lerp, vec2};

use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::state::key_lights::KeyLights;
use crate::editor::theme::{self, FAINT, MOVING, RAISED, SOFT, WELL};
use crate::editor::widgets::{self, Button};

pub const HEIGHT: f32 = 40.0;
/// A0 to C8.
const KEYS: RangeInclusive<u8> = 21..=108;
/// A black key's size, as a part of a white one's.
const BLACK: egui::Vec2 = vec2(0.62, 0.6);
/// At a key's far end and at its near one.
const VELOCITIES: RangeInclusive<f32> = 24.0..=127.0;
/// The lamp at each end, for the notes beyond it.
const LAMP_WIDTH: f32 = 4.0;

fn is_black(key: u8) -> bool {
    matches!(key % 12, 1 | 3 | 6 | 8 | 10)
}

/// Each key and its place, in the order of drawing: the white ones, and then the black.
fn places(rect: Rect) -> Vec<(u8, Rect)> {
    let whites_before = |key: u8| (*KEYS.start()..key).filter(|&it| !is_black(it)).count() as f32;
    let white = vec2(rect.width() / whites_before(KEYS.end() + 1), rect.height());
    let place = |key: u8| {
        let edge = rect.min + vec2(whites_before(key) * white.x, 0.0);
        match is_black(key) {
            true => Rect::from_min_size(edge - vec2(0.5 * BLACK.x * white.x, 0.0), BLACK * white),
            false => Rect::from_min_size(edge, white),
        }
    };
    let mut places = Vec::from_iter(KEYS.map(|key| (key, place(key))));
    places.sort_by_key(|&(key, _)| is_black(key));
    places
}

/// The key and the velocity there.
fn touch(places: &[(u8, Rect)], pointer: Pos2) -> Option<(u8, u8)> {
    let &(key, place) = places.iter().rfind(|(_, place)| place.contains(pointer))?;
    Some((key, lerp(VELOCITIES, (pointer.y - place.top()) / place.height()).round() as u8))
}

fn colour(lights: &KeyLights, key: u8, unlit: Color32) -> Color32 {
    let by_pedal = if lights.sustained >> key & 1 == 1 { 0.45 } else { 0.0 };
    unlit.lerp_to_gamma(MOVING, lights.glows[usize::from(key)].max(by_pedal))
}

pub fn show(ui: &Ui, mut rect: Rect, state: &EditorState) {
    let (painter, lights) = (ui.painter(), &state.activity.keys);
    painter.rect_filled(rect, 4.0, WELL);
    let lamps = [rect.cut_left(LAMP_WIDTH), rect.cut_right(LAMP_WIDTH)];
    for (lamp, beyond) in lamps.into_iter().zip([0..*KEYS.start(), KEYS.end() + 1..128]) {
        let brightest = beyond.map(|key| colour(lights, key, WELL)).max_by_key(Color32::g);
        painter.rect_filled(lamp.shrink(0.5), 1.5, brightest.unwrap_or(WELL));
    }

    let response = widgets::area(ui, rect, "Keyboard", Role::Group, Sense::CLICK | Sense::DRAG);
    let help =
        "Click a key to play it: softly at the top, and hard at the bottom. It is not recorded.";
    widgets::help(&response, "Keyboard", help);
    let (places, keyboard) = (places(rect), &state.edits.shared.monitor.keyboard);
    let is_held = response.is_pointer_button_down_on() && ui.input(|it| it.pointer.primary_down());
    let pointer = response.interact_pointer_pos().filter(|_| is_held);
    match pointer.and_then(|pointer| touch(&places, rect.shrink(0.5).clamp(pointer))) {
        Some((key, velocity)) if keyboard.clicked() != Some(key) => keyboard.press(key, velocity),
        Some(_) => {}
        None => keyboard.lift(),
    }

    for (key, place) in places {
        let unlit = if is_black(key) { RAISED.lerp_to_gamma(WELL, 0.6) } else { SOFT };
        let fill =
            if keyboard.clicked() == Some(key) { MOVING } else { colour(lights, key, unlit) };
        painter.rect_filled(place.shrink2(vec2(0.5, 0.0)), 1.5, fill);
        if key % 12 == 0 {
            let (foot, name) =
                (place.center_bottom() - vec2(0.0, 2.0), format!("C{}", key / 12 - 1));
            painter.text(foot, Align2::CENTER_BOTTOM, name, theme::font(9.0), WELL);
        }
    }
}

/// The MIDI light, on the button that shows and hides the keyboard.
pub fn light(ui: &Ui, rect: Rect, state: &mut EditorState) {
    let help = "Lights when a MIDI message arrives. Click to show or hide the keyboard.";
    let is_shown = state.has_keyboard();
    if Button::text("").named("MIDI").quiet().help(help).show(ui, rect).clicked() {
        state.prefs.keyboard = Some(!is_shown);
        state.edits.shared.monitor.keyboard.lift();
    }
    let (glow, mut inside) = (state.activity.keys.midi_glow, rect.shrink2(vec2(6.0, 0.0)));
    let lamp = inside.cut_left(12.0).left_center() + vec2(4.0, 0.0);
    ui.painter().circle_filled(lamp, 3.5, theme::RULE.lerp_to_gamma(MOVING, glow));
    let ink = if is_shown { SOFT } else { FAINT };
    theme::line(ui.painter(), inside, Align2::LEFT_CENTER, "MIDI", theme::font(11.0), ink);
}
