//! The top bar: the name, undo, presets, A/B, the test sounds and Bypass.

use std::sync::atomic::Ordering::Relaxed;

use egui::{Align2, Rect, Stroke, Ui, vec2};

use super::zoom_menu;
use crate::dsp::sources::Source;
use crate::editor::drawing::symbols;
use crate::editor::layout::Cut;
use crate::editor::presets::PresetBar;
use crate::editor::state::EditorState;
use crate::editor::theme::{self, DIGITAL, TEXT, WARNING};
use crate::editor::widgets::{Button, Icon, choices, menu};
use crate::engine::Param;

pub fn show(ui: &mut Ui, rect: Rect, state: &mut EditorState, presets: &mut PresetBar) {
    let mut rest = rect.shrink2(vec2(8.0, 0.0)).band(28.0);
    title(ui, rest.cut_left(140.0), state);

    choices::switch(ui, rest.cut_right(64.0), &mut state.edits, Param::Bypass, "Bypass", WARNING);
    rest.cut_right(12.0);
    // The instrument has no input to add a sound to.
    if !state.edits.is_instrument() {
        test_sound(ui, rest.cut_right(104.0), state);
        rest.cut_right(4.0);
    }
    strike(ui, rest.cut_right(58.0), state);

    let mut middle = Rect::from_center_size(
        rest.center(),
        vec2((rest.width() - 24.0).min(620.0), rest.height()),
    );
    history(ui, middle.cut_left(58.0), state);
    sides(ui, middle.cut_right(104.0), state);
    presets.show(ui, middle.shrink2(vec2(10.0, 0.0)), state);
}

/// It opens the zoom menu too, because this corner stays in sight when a window outgrows the screen.
fn title(ui: &Ui, rect: Rect, state: &mut EditorState) {
    let button = Button::menu("", "Window").quiet().help(zoom_menu::HELP).show(ui, rect);
    zoom_menu::show(&button, state);
    let mut name = rect.shrink2(vec2(6.0, 0.0));
    let mark = name.cut_left(30.0);
    symbols::dashpot(
        ui.painter(),
        [mark.left_center(), mark.right_center()],
        7.0,
        Stroke::new(1.8, DIGITAL),
    );
    name.cut_left(8.0);
    if state.edits.is_instrument() {
        let under = name.cut_bottom(8.0).left_center() + vec2(1.0, 0.0);
        theme::heading(ui.painter(), under, "Instrument", DIGITAL);
    }
    theme::line(ui.painter(), name, Align2::LEFT_CENTER, "Dashpot", theme::strong(18.0), TEXT);
}

fn history(ui: &Ui, rect: Rect, state: &mut EditorState) {
    let ([undo, redo], edits) = (rect.columns([1.0; 2], 2.0), &mut state.edits);
    let can_undo = !edits.session.history.undo.is_empty();
    if Button::icon(Icon::Undo, "Undo")
        .help("Takes back the last edit.")
        .enabled(can_undo)
        .show(ui, undo)
        .clicked()
    {
        edits.undo();
    }
    let can_redo = !edits.session.history.redo.is_empty();
    if Button::icon(Icon::Redo, "Redo")
        .help("Makes the edit again.")
        .enabled(can_redo)
        .show(ui, redo)
        .clicked()
    {
        edits.redo();
    }
}

fn sides(ui: &Ui, rect: Rect, state: &mut EditorState) {
    let ([a, b, copy], edits) = (rect.columns([1.0, 1.0, 1.7], 2.0), &mut state.edits);
    for (name, place, is_b) in [("A", a, false), ("B", b, true)] {
        let is_playing = edits.session.is_b == is_b;
        let button =
            Button::text(name).help("Two sounds to switch between, each with its own undo.");
        if button.lit(is_playing).show(ui, place).clicked() && !is_playing {
            edits.switch_side();
        }
    }
    if Button::text("Copy")
        .quiet()
        .help("Copies this sound to the other side of A/B.")
        .show(ui, copy)
        .clicked()
    {
        edits.copy_to_other_side();
        state.notice.tell(if edits.session.is_b { "Copied B to A." } else { "Copied A to B." });
    }
}

fn strike(ui: &Ui, rect: Rect, state: &EditorState) {
    let button = Button::text("Strike")
        .named("Strike once")
        .help("Hits the model once, to hear it ring.")
        .show(ui, rect);
    // An instrument sounds on the way down.
    if button.contains_pointer() && ui.input(|input| input.pointer.primary_pressed()) {
        state.edits.shared.monitor.strike.store(true, Relaxed);
    }
}

fn test_sound(ui: &Ui, rect: Rect, state: &EditorState) {
    let monitor = &state.edits.shared.monitor;
    let playing = monitor.test_sound();
    let button = Button::menu(playing.name(), "Source")
        .help("Adds a test sound to the input while this window is open. It is never in a bounce.");
    menu::show(&button.lit(playing != Source::Off).show(ui, rect), 130.0, |ui| {
        for &choice in Source::ALL {
            if menu::item(ui, choice.name(), choice == playing).clicked() {
                monitor.set_test_sound(choice);
            }
        }
    });
}
