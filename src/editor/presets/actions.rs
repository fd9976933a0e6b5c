//! The preset browser's buttons. One that would destroy a file first asks, and names it.

use egui::{Rect, Ui};

use super::list::PresetList;
use super::sound::{capture, load};
use crate::Result;
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::state::file_request::FilePurpose;
use crate::editor::theme::{self, WARNING};
use crate::editor::widgets::{self, Button};
use crate::formats::preset::{Damaged, Folder, Stored};

/// What Rename and Delete act on.
pub enum ChosenFile {
    Preset(Box<Stored>),
    Damaged(Damaged),
}

impl ChosenFile {
    fn question(&self, list: &PresetList) -> Option<String> {
        Some(match self {
            Self::Preset(saved) => {
                let Stored { path, preset } = &**saved;
                let file = list.shorten(path.display());
                format!("Delete {file}, which holds \"{}\"? It cannot be undone.", preset.name)
            }
            Self::Damaged(damaged) => {
                let file = list.shorten(damaged.path.as_ref()?.display());
                format!("Delete the damaged file {file}? It cannot be undone.")
            }
        })
    }

    fn delete(&self, list: &PresetList) -> Result<()> {
        match self {
            Self::Preset(saved) => list.folder.clone()?.delete(saved),
            Self::Damaged(damaged) => damaged.delete(),
        }
    }
}

/// A button whose work may need a second click.
struct Guarded<'a> {
    text: &'a str,
    /// What it says while it asks.
    asking_text: &'a str,
    help: &'a str,
    /// `None` where nothing would be lost.
    question: Option<&'a str>,
}

#[derive(Default)]
pub struct Actions {
    /// The question that awaits its answer. It names its subject, so it lapses when that changes.
    asked: Option<String>,
}

impl Actions {
    pub fn question(&self) -> Option<&str> {
        self.asked.as_deref()
    }

    /// Gives the preset that is to be renamed.
    pub fn show(
        &mut self,
        ui: &Ui,
        mut rect: Rect,
        chosen: Option<ChosenFile>,
        list: &mut PresetList,
        state: &mut EditorState,
    ) -> Option<Stored> {
        let own = match &chosen {
            Some(ChosenFile::Preset(saved)) => Some(&**saved),
            _ => None,
        };
        let rename = Button::text("Rename")
            .named("Rename preset")
            .help("Renames the ticked preset, if it is your own.")
            .enabled(own.is_some());
        let is_renaming = rename.show(ui, rect.cut_left(66.0)).clicked();
        let renamed = own.filter(|_| is_renaming).cloned();
        rect.cut_left(4.0);
        let asked = self.asked.take();
        let mut is_agreed = |button: Guarded, place, is_enabled| {
            self.guarded(ui, place, &button, is_enabled, asked.as_deref())
        };
        let question = chosen.as_ref().and_then(|file| file.question(list));
        let delete = Guarded {
            text: "Delete",
            asking_text: "Really delete",
            help: "Deletes the file of the ticked row, if it is your own.",
            question: question.as_deref(),
        };
        if is_agreed(delete, rect.cut_left(88.0), question.is_some())
            && let Some(file) = chosen
        {
            report(file.delete(list), "Deleted.", list, state);
        }

        let place_for = |text: &str| {
            let width = theme::text_width(ui.painter(), text, theme::font(11.5)) + 20.0;
            rect.cut_right(4.0);
            rect.cut_right(width.round())
        };
        let [open_place, clear_place, make_place, initial_place] =
            ["Open a file", "Clear default", "Make default", "Initial sound"].map(place_for);
        let initial = Button::text("Initial sound").help("Puts every control at its default.");
        if initial.show(ui, initial_place).clicked() {
            load(list.role.first_sound(), state);
        }
        let folder = list.folder.clone();
        let has_default = list.has_default();
        let make = Guarded {
            text: "Make default",
            asking_text: "Really replace",
            help: "New instances will start with this sound.",
            question: has_default.then_some("Replace the default that you saved, with this sound?"),
        };
        let news = make.help;
        if is_agreed(make, make_place, true) {
            let save = |preset| folder.clone()?.save_default_patch(&preset);
            report(capture("Default", state).and_then(save), news, list, state);
        }
        let clear = Guarded {
            text: "Clear default",
            asking_text: "Really clear",
            help: "New instances will start with the initial sound.",
            question: has_default.then_some("Delete the default that you saved?"),
        };
        let news = clear.help;
        if is_agreed(clear, clear_place, has_default) {
            report(folder.as_ref().map_or(Ok(()), Folder::clear_default), news, list, state);
        }
        let open = Button::text("Open a file").help("Plays a preset from any folder.");
        if open.show(ui, open_place).clicked() {
            state.file_request = Some(FilePurpose::OpenPreset);
        }
        renamed
    }

    /// Says whether to do the button's work. A click anywhere else withdraws its question.
    fn guarded(
        &mut self,
        ui: &Ui,
        rect: Rect,
        button: &Guarded,
        is_enabled: bool,
        asked: Option<&str>,
    ) -> bool {
        let is_asking = asked.is_some() && asked == button.question;
        let response = Button::text(if is_asking { button.asking_text } else { button.text })
            .help(button.help)
            .colour(WARNING)
            .lit(is_asking)
            .enabled(is_enabled)
            .show(ui, rect);
        let is_agreed = match button.question {
            Some(_) => is_asking && widgets::is_single_click(&response),
            None => response.clicked(),
        };
        // A click that is on its way when the text changes belongs to neither text.
        let is_click_elsewhere =
            ui.input(|input| input.pointer.any_click()) && !response.contains_pointer();
        let has_lapsed = !is_asking || is_click_elsewhere;
        if !is_agreed && (response.clicked() || !has_lapsed) {
            self.asked = button.question.map(str::to_owned);
        }
        is_agreed
    }
}

fn report(result: Result<()>, news: &str, list: &mut PresetList, state: &mut EditorState) {
    match result {
        Ok(()) => state.notice.tell(news),
        Err(error) => state.notice.refuse(error),
    }
    list.refresh();
}
