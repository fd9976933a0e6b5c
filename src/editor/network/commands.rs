//! The buttons right of the sheet, which act on the chosen parts, and their keys.

use egui::{Key, Modifiers, Rect, Ui};

use super::change;
use super::clip::Clip;
use super::kind::{self, KINDS, Kind};
use crate::analog::network::Mechanism;
use crate::editor::drawing::mechanism::Chosen;
use crate::editor::layout::Cut;
use crate::editor::state::{EditorState, shortcuts};
use crate::editor::widgets::{self, Button, menu};

#[derive(Default)]
pub struct Commands {
    /// It outlasts the network, so that parts can go from one to another.
    copied: Option<Clip>,
}

impl Commands {
    /// Says whether it changed the mechanism.
    pub fn show(
        &mut self,
        ui: &Ui,
        mut rect: Rect,
        mechanism: &mut Mechanism,
        chosen: &mut Chosen,
        state: &mut EditorState,
    ) -> bool {
        let mut next_place = || rect.cut_top(30.0).cut_top(26.0);
        // A drag under way holds on to the parts that it began with.
        let is_dragging = ui.ctx().dragged_id().is_some();
        let is_pressed = |modifiers, key| {
            widgets::has_keys(ui) && shortcuts::is_pressed(ui.ctx(), modifiers, key)
        };
        let is_commanded = |key| is_pressed(Modifiers::COMMAND, key) && !is_dragging;
        select_menu(ui, next_place(), mechanism, chosen);
        if is_commanded(Key::A) {
            *chosen = kind::items(mechanism).collect();
        }
        let mut is_asked = |button: Button, is_enabled: bool, is_keyed: bool| {
            (button.enabled(is_enabled).show(ui, next_place()).clicked() || is_keyed) && is_enabled
        };
        let has_choice = !chosen.is_empty();
        let copy = Button::text("Copy")
            .named("Copy parts")
            .help("Keeps the chosen parts for Paste, here or in another network. Also Ctrl+C.");
        if is_asked(copy, has_choice, is_commanded(Key::C)) {
            self.copied = Some(Clip::of(mechanism, chosen));
            state.notice.tell("Copied. Paste adds the parts to this network, or to another.");
        }
        let paste =
            Button::text("Paste").help("Adds the copied parts where there is room. Also Ctrl+V.");
        let is_pasting = is_asked(paste, self.copied.is_some(), is_commanded(Key::V));
        let duplicate = Button::text("Duplicate")
            .help("Adds a copy of the chosen parts beside them. Also Ctrl+D.");
        let is_duplicating = is_asked(duplicate, has_choice, is_commanded(Key::D));
        let delete =
            Button::text("Delete").help("Deletes the chosen parts, and any links on them.");
        let is_deleting = is_asked(delete, has_choice, is_pressed(Modifiers::NONE, Key::Delete));

        let outcome = match &self.copied {
            Some(clip) if is_pasting => clip.paste(mechanism),
            _ if is_duplicating => Clip::of(mechanism, chosen).paste(mechanism),
            _ if is_deleting => change::remove(mechanism, chosen).map(|()| Chosen::new()),
            _ => return false,
        };
        outcome.map(|now| *chosen = now).map_err(|error| state.notice.refuse(error)).is_ok()
    }
}

fn select_menu(ui: &Ui, rect: Rect, mechanism: &Mechanism, chosen: &mut Chosen) {
    let button = Button::menu("Select", "Select")
        .help("Chooses every part, or all of one kind. With Move, drag a box or Shift-click.")
        .show(ui, rect);
    menu::show(&button, 130.0, |ui| {
        if menu::item(ui, "Everything", false).clicked() {
            *chosen = kind::items(mechanism).collect();
        }
        for (kind, name) in KINDS {
            if menu::item(ui, &format!("All {}", name.to_lowercase()), false).clicked() {
                let is_of_kind = |&item: &_| Kind::of(mechanism, item) == Some(kind);
                *chosen = kind::items(mechanism).filter(is_of_kind).collect();
            }
        }
    });
}
