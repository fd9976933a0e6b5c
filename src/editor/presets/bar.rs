//! The preset bar, and the dialogs that it opens.

use egui::{Align2, Key, Modifiers, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2};

use super::browser::Browser;
use super::list::PresetList;
use super::renaming::RenameDialog;
use super::saving::SaveDialog;
use super::sound::is_playing;
use crate::Result;
use crate::editor::layout::Cut;
use crate::editor::state::{EditorState, shortcuts};
use crate::editor::theme::{self, FAINT, RAISED, TEXT, WELL};
use crate::editor::widgets::{self, Button, Icon};
use crate::formats::preset::{self, Folder};

/// What is shown for a sound that came from no preset.
const UNNAMED: &str = "Untitled";

pub struct PresetBar {
    list: PresetList,
    browser: Option<Browser>,
    saving: Option<SaveDialog>,
    renaming: Option<RenameDialog>,
}

impl PresetBar {
    pub fn new(folder: Result<Folder>, role: preset::Role) -> Self {
        Self { list: PresetList::new(folder, role), browser: None, saving: None, renaming: None }
    }

    pub fn show(&mut self, ui: &Ui, mut rect: Rect, state: &mut EditorState) {
        if !state.edits.preset().is_empty() {
            self.list.read_once();
        }
        let save = Button::text("Save")
            .named("Save preset")
            .quiet()
            .help("Keeps this sound as a preset of your own.");
        if save.show(ui, rect.cut_right(48.0)).clicked() {
            self.list.refresh();
            let opened = SaveDialog::new(&self.list, state);
            self.saving = opened.map_err(|error| state.notice.refuse(error)).ok();
        }
        rect.cut_right(4.0);
        theme::surface(ui.painter(), rect, WELL);
        self.follow_keys(ui, rect, state);
        rect = rect.shrink(2.0);
        let arrows = [
            (Icon::Previous, "Previous preset", rect.cut_left(26.0), -1),
            (Icon::Next, "Next preset", rect.cut_right(26.0), 1),
        ];
        for (icon, name, place, places) in arrows {
            if Button::icon(icon, name)
                .help("Steps through all presets, or those that the open browser lists.")
                .show(ui, place)
                .clicked()
            {
                self.move_by(places, state);
            }
        }
        if self.name_button(ui, rect, state).clicked() {
            self.list.refresh();
            self.browser = self.browser.is_none().then(Browser::default);
        }
    }

    /// The arrow keys are the host's, unless the browser is open or the pointer is on the bar.
    fn follow_keys(&mut self, ui: &Ui, rect: Rect, state: &mut EditorState) {
        if !widgets::has_keys(ui) {
            return;
        }
        let is_pressed = |key| shortcuts::is_pressed(ui.ctx(), Modifiers::NONE, key);
        if self.browser.is_some() {
            // A Delete that is meant for a preset must not erase a part of the drawing above.
            is_pressed(Key::Delete);
        } else if ui.rect_contains_pointer(rect) {
            let keys = [
                (Key::ArrowLeft, -1),
                (Key::ArrowUp, -1),
                (Key::ArrowRight, 1),
                (Key::ArrowDown, 1),
            ];
            for (_, places) in keys.into_iter().filter(|key| is_pressed(key.0)) {
                self.move_by(places, state);
            }
        }
    }

    fn name_button(&self, ui: &Ui, rect: Rect, state: &EditorState) -> Response {
        let current = self.list.current(state).map(|entry| entry.preset);
        let name =
            Some(state.edits.preset()).filter(|name| !name.is_empty()).unwrap_or(UNNAMED.into());
        let shown = if current.is_some_and(|preset| !is_playing(preset, state)) {
            format!("{name} *")
        } else {
            name
        };
        let response = widgets::area(ui, rect, "Presets", Role::Button, Sense::click());
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(shown.clone()),
            ..WidgetInfo::labeled(Role::Button, true, "Presets")
        });
        match current.filter(|preset| !preset.description.is_empty()) {
            Some(preset) => widgets::help(&response, &preset.name, &preset.description),
            None => widgets::help(&response, "Presets", "Click to browse them."),
        }
        if response.hovered() || self.browser.is_some() {
            ui.painter().rect_filled(rect, 5.0, RAISED);
        }
        let taken = theme::line(
            ui.painter(),
            rect.shrink2(vec2(6.0, 0.0)),
            Align2::CENTER_CENTER,
            &shown,
            theme::font(13.0),
            TEXT,
        );
        let category = current.map_or("", |preset| &preset.category);
        if theme::text_width(ui.painter(), category, theme::font(10.5)) + 16.0
            < taken.left() - rect.left()
        {
            theme::line(
                ui.painter(),
                rect.shrink2(vec2(6.0, 0.0)),
                Align2::LEFT_CENTER,
                category,
                theme::font(10.5),
                FAINT,
            );
        }
        response
    }

    fn move_by(&mut self, places: isize, state: &mut EditorState) {
        self.list.read_once();
        match &mut self.browser {
            Some(browser) => browser.step(places, &mut self.list, state),
            None => self.list.step(&Vec::from_iter(0..self.list.entries().len()), places, state),
        }
    }

    pub fn close_dialogs(&mut self) {
        (self.browser, self.saving, self.renaming) = (None, None, None);
    }

    /// The browser lies over `panels`.
    pub fn show_dialogs(&mut self, ui: &Ui, panels: Rect, state: &mut EditorState) {
        if let Some(browser) = self.browser.take() {
            self.browser = browser.show(ui, panels, &mut self.list, state);
        }
        if let Some(saved) = self.browser.as_mut().and_then(|browser| browser.to_rename.take()) {
            self.renaming = Some(RenameDialog::new(saved));
        }
        if let Some(renaming) = self.renaming.take() {
            self.renaming = renaming.show(ui, &mut self.list, state);
        }
        if let Some(saving) = self.saving.take() {
            self.saving = saving.show(ui, &mut self.list, state);
        }
    }
}
