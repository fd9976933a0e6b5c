//! The dialog that saves a preset. It offers a free name, so it needs no keyboard.

use egui::{Rect, Ui, vec2};

use super::list::PresetList;
use super::sound::capture;
use crate::Result;
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::theme::{self, WARNING};
use crate::editor::widgets::{self, Button, field, menu};
use crate::formats::preset::{Preset, Stored, same_name};

pub struct SaveDialog {
    name: String,
    category: String,
    description: String,
    refusal: String,
    wants_focus: bool,
}

impl SaveDialog {
    /// It refuses a sound that cannot be saved.
    pub fn new(list: &PresetList, state: &EditorState) -> Result<Self> {
        capture("", state)?;
        let (entries, current) = (list.entries(), list.current(state));
        let Preset { name, category, description, .. } =
            current.map(|entry| Preset::clone(entry.preset)).unwrap_or_default();
        let stem = if name.is_empty() { state.edits.knobs().model.name().to_owned() } else { name };
        let is_free =
            |name: &String| !entries.iter().any(|entry| same_name(&entry.preset.name, name));
        let name = match current.and_then(|entry| entry.saved) {
            Some(_) => stem,
            None => {
                (1..).map(|number| format!("{stem} {number}")).find(is_free).unwrap_or_default()
            }
        };
        Ok(Self { name, category, description, refusal: String::new(), wants_focus: true })
    }

    /// Gives itself back while it is open.
    pub fn show(mut self, ui: &Ui, list: &mut PresetList, state: &mut EditorState) -> Option<Self> {
        let mut is_saved = false;
        let is_dismissed = menu::dialog(ui, "Save a preset", vec2(480.0, 182.0), |ui, mut rect| {
            let is_entered = self.fields(ui, &mut rect);
            let taken = list.find_own(&self.name, state).cloned();
            let mut foot = rect.cut_bottom(26.0);
            let save = Button::text(if taken.is_some() { "Replace" } else { "Save" });
            let save = save.lit(true).show(ui, foot.cut_right(84.0));
            foot.cut_right(6.0);
            let mut outcome = None;
            if let Some(taken) = &taken {
                // Only a click replaces a preset.
                if widgets::is_single_click(&save) {
                    outcome = Some(self.save(&self.name, Some(taken), list, state));
                } else if Button::text("Keep both").show(ui, foot.cut_right(84.0)).clicked() {
                    let mut numbered = (2..).map(|number| format!("{} {number}", self.name));
                    let name = numbered.find(|name| list.find_own(name, state).is_none());
                    outcome = name.map(|name| self.save(&name, None, list, state));
                }
            } else if save.clicked() || is_entered {
                outcome = Some(self.save(&self.name, None, list, state));
            }
            let remark = match taken.filter(|_| self.refusal.is_empty()) {
                Some(Stored { path, preset }) => {
                    format!(
                        "You already have \"{}\", in {}.",
                        preset.name,
                        list.shorten(path.display())
                    )
                }
                None => list.shorten(&self.refusal),
            };
            let room = foot.with_min_y(rect.top() + 8.0).with_max_x(foot.right() - 8.0);
            theme::paragraph(ui.painter(), room, &remark, 11.5, WARNING);
            if let Some(outcome) = outcome {
                is_saved = outcome.map_err(|error| self.refusal = error.to_string()).is_ok();
                list.refresh();
            }
        });
        (!is_dismissed && !is_saved).then_some(self)
    }

    /// Says whether Enter was pressed in one.
    fn fields(&mut self, ui: &mut Ui, rect: &mut Rect) -> bool {
        let mut is_entered = false;
        for (label, text) in [
            ("Name", &mut self.name),
            ("Category", &mut self.category),
            ("Description", &mut self.description),
        ] {
            let edit = field::labelled(ui, rect.cut_top(26.0), label, label, text);
            if label == "Name" {
                field::focus_once(&edit, text, &mut self.wants_focus);
            }
            if edit.changed() {
                self.refusal.clear();
            }
            is_entered |= field::is_entered(&edit);
            rect.cut_top(8.0);
        }
        is_entered
    }

    /// Into the file of `replaced`, or else into a new one.
    fn save(
        &self,
        name: &str,
        replaced: Option<&Stored>,
        list: &mut PresetList,
        state: &mut EditorState,
    ) -> Result<()> {
        let mut preset = capture(name, state)?;
        preset.preset.category.clone_from(&self.category);
        preset.preset.description.clone_from(&self.description);
        let path = match replaced {
            Some(saved) => {
                saved.check_unchanged()?;
                preset.write(&saved.path)?;
                saved.path.clone()
            }
            None => list.folder.clone()?.save_patch(&preset)?,
        };
        state.edits.name_preset(&preset.name);
        state.notice.tell(format!("Saved {}", path.display()));
        list.last_file = Some(path);
        Ok(())
    }
}
