//! The dialog that renames one of the user's presets.

use egui::{Ui, vec2};

use super::list::PresetList;
use crate::Result;
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::theme::{self, WARNING};
use crate::editor::widgets::{Button, field, menu};
use crate::formats::preset::{Patch, Stored};

pub struct RenameDialog {
    saved: Stored,
    name: String,
    refusal: String,
    wants_focus: bool,
}

impl RenameDialog {
    pub fn new(saved: Stored) -> Self {
        Self { name: saved.preset.name.clone(), saved, refusal: String::new(), wants_focus: true }
    }

    /// Gives itself back while it is open.
    pub fn show(mut self, ui: &Ui, list: &mut PresetList, state: &mut EditorState) -> Option<Self> {
        let mut is_renamed = false;
        let is_dismissed =
            menu::dialog(ui, "Rename a preset", vec2(480.0, 108.0), |ui, mut rect| {
                let edit = field::labelled(ui, rect.cut_top(26.0), "Name", "Name", &mut self.name);
                field::focus_once(&edit, &self.name, &mut self.wants_focus);
                if edit.changed() {
                    self.refusal.clear();
                }
                rect.cut_top(8.0);
                let place = rect.cut_right(84.0).cut_bottom(26.0);
                if Button::text("Rename").lit(true).show(ui, place).clicked()
                    || field::is_entered(&edit)
                {
                    match self.rename(list, state) {
                        Ok(()) => is_renamed = true,
                        Err(error) => {
                            self.refusal = format!("Not renamed: {}.", list.shorten(error));
                            self.wants_focus = true;
                        }
                    }
                    list.refresh();
                }
                rect.cut_right(8.0);
                theme::paragraph(ui.painter(), rect, &self.refusal, 11.5, WARNING);
            });
        (!is_dismissed && !is_renamed).then_some(self)
    }

    fn rename(&self, list: &mut PresetList, state: &mut EditorState) -> Result<()> {
        let path = list.folder.clone()?.rename(&self.saved, &self.name)?;
        let name = Patch::read(&path)?.preset.name;
        state.edits.session.rename_preset(&self.saved.preset.name, &name);
        state.edits.name_preset(&name);
        state.notice.tell(format!("Renamed to \"{name}\"."));
        list.last_file = Some(path);
        Ok(())
    }
}
