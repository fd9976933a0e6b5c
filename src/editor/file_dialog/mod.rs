//! A file dialog inside the editor. It needs no portal, no thread and no keyboard.

mod places;

use std::path::{Path, PathBuf};

use egui::{Align2, Rect, Ui, vec2};
use unicode_normalization::char::is_combining_mark;

use super::layout::Cut;
use super::state::file_request::FilePurpose;
use super::theme::{self, FAINT, WARNING, WELL};
use super::widgets::{self, Button, Icon, field, menu};
use crate::formats::text::io_error;
use places::places;

/// A folder is read no further than this, so that a huge one cannot stall the editor.
const MAX_ENTRIES: usize = 5000;

#[derive(Default)]
pub struct FileDialog {
    purpose: Option<FilePurpose>,
    folder: PathBuf,
    places: Vec<(String, PathBuf)>,
    /// Whether each is a file, and its name. Folders come first.
    entries: Vec<(bool, PathBuf)>,
    /// A name in the folder, or a whole path.
    typed: String,
    remark: String,
    /// The file that the next press of Save may replace.
    asked: Option<PathBuf>,
    wants_focus: bool,
}

impl FileDialog {
    pub fn at(folder: PathBuf) -> Self {
        Self { folder, ..Self::default() }
    }

    /// Opens the dialog.
    pub fn ask(&mut self, purpose: FilePurpose) {
        self.typed = purpose.saved_name().map_or_else(String::new, |name| {
            format!("{}.{}", stem_for(name), purpose.endings()[0])
        });
        (self.purpose, self.places, self.wants_focus) = (Some(purpose), places(), true);
        let start = if self.folder.is_dir() {
            Some(&self.folder)
        } else {
            self.places.first().map(|place| &place.1)
        };
        self.enter(start.cloned().unwrap_or_default());
    }

    pub fn close(&mut self) {
        self.purpose = None;
    }

    fn enter(&mut self, folder: PathBuf) {
        self.asked = None;
        let entries = match std::fs::read_dir(&folder) {
            Ok(entries) => entries.flatten().take(MAX_ENTRIES).collect::<Vec<_>>(),
            Err(error) => return self.remark = io_error(&error).at(folder.display()).to_string(),
        };
        self.remark = match entries.len() {
            MAX_ENTRIES => {
                format!("Only {MAX_ENTRIES} entries were read. Type the name of any other.")
            }
            _ => String::new(),
        };
        let endings = self.purpose.as_ref().map(FilePurpose::endings).unwrap_or_default();
        let shown =
            entries.iter().filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
        let named = shown.map(|entry| (!entry.path().is_dir(), PathBuf::from(entry.file_name())));
        self.entries =
            named.filter(|(is_file, name)| !is_file || has_ending(name, &endings)).collect();
        self.entries.sort_by_cached_key(|(is_file, name)| {
            (*is_file, name.to_string_lossy().to_lowercase())
        });
        self.folder = folder;
    }

    /// Gives the file once it is chosen.
    pub fn show(&mut self, ui: &Ui) -> Option<(FilePurpose, PathBuf)> {
        let purpose = self.purpose.clone()?;
        let title = match purpose {
            FilePurpose::OpenNetwork => "Open a network or a SPICE netlist",
            FilePurpose::SaveNetwork(_) => "Save the network",
            FilePurpose::OpenCircuit => "Open a circuit",
            FilePurpose::SaveCircuit(_) => "Save the circuit",
            FilePurpose::OpenPreset => "Open a preset",
            FilePurpose::OpenRecording => "Open a recording of one hit",
        };
        let mut chosen = None;
        let is_dismissed = menu::dialog(ui, title, vec2(640.0, 420.0), |ui, mut rect| {
            let mut foot = rect.cut_bottom(26.0);
            let name = self.asked.as_ref().and_then(|path| path.file_name());
            let remark = name.map_or(self.remark.clone(), |name| {
                format!("There is already a file named {}.", name.display())
            });
            theme::line(
                ui.painter(),
                rect.cut_bottom(26.0),
                Align2::LEFT_CENTER,
                &remark,
                theme::font(11.5),
                WARNING,
            );
            let mut is_accepted = self.lists(ui, rect);
            let verb = match purpose.saved_name() {
                Some(_) if self.asked.is_some() => "Replace",
                Some(_) => "Save",
                None => "Open",
            };
            let button = Button::text(verb).lit(true).enabled(!self.typed.trim().is_empty());
            let button = button.show(ui, foot.cut_right(84.0));
            is_accepted |= match self.asked {
                Some(_) => widgets::is_single_click(&button),
                None => button.clicked(),
            };
            foot.cut_right(8.0);
            let name = field::labelled(ui, foot, "Name or path", "File name", &mut self.typed);
            field::focus_once(&name, &self.typed, &mut self.wants_focus);
            self.asked = self.asked.take().filter(|_| !name.changed());
            // Only a click replaces a file.
            if is_accepted || (field::is_entered(&name) && self.asked.is_none()) {
                chosen = self.accept(&purpose);
            }
        });
        if is_dismissed || chosen.is_some() {
            self.purpose = None;
        }
        chosen.map(|path| (purpose, path))
    }

    /// Says whether a file was double-clicked.
    fn lists(&mut self, ui: &mut Ui, mut rect: Rect) -> bool {
        let (mut next, mut is_accepted) = (None, false);
        menu::list(ui, rect.cut_left(130.0), "places", self.places.len(), |ui, index| {
            let (name, path) = &self.places[index];
            if menu::row(ui, name, Some(Icon::Folder), *path == self.folder, None).clicked() {
                next = Some(path.clone());
            }
        });
        rect.cut_left(8.0);
        let mut top = rect.cut_top(24.0);
        if Button::text("Up")
            .enabled(self.folder.parent().is_some())
            .show(ui, top.cut_left(40.0))
            .clicked()
        {
            next = self.folder.parent().map(Path::to_owned);
        }
        theme::line(
            ui.painter(),
            top.shrink2(vec2(8.0, 0.0)),
            Align2::LEFT_CENTER,
            &self.folder.to_string_lossy(),
            theme::font(11.5),
            FAINT,
        );
        rect.cut_top(6.0);
        theme::surface(ui.painter(), rect, WELL);
        menu::list(ui, rect.shrink(5.0), &self.folder, self.entries.len(), |ui, index| {
            let (is_file, name) = &self.entries[index];
            let (text, icon) =
                (name.to_string_lossy(), if *is_file { Icon::File } else { Icon::Folder });
            let row = menu::row(ui, &text, Some(icon), *is_file && text == self.typed, None);
            if row.clicked() && *is_file {
                is_accepted = row.double_clicked() && text == self.typed;
                (self.typed, self.asked) = (text.into(), None);
            } else if row.clicked() && !row.double_clicked() {
                next = Some(self.folder.join(name));
            }
        });
        next.into_iter().for_each(|folder| self.enter(folder));
        is_accepted
    }

    fn accept(&mut self, purpose: &FilePurpose) -> Option<PathBuf> {
        // Explorer copies a path in quotation marks.
        let typed = self.typed.trim().trim_matches('"');
        let listed = self
            .entries
            .iter()
            .find(|entry| entry.1.to_string_lossy() == self.typed)
            .map(|entry| self.folder.join(&entry.1));
        let at_home =
            typed.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
        let mut path = listed.or(at_home).unwrap_or_else(|| self.folder.join(typed));
        if path.is_dir() {
            self.typed.clear();
            self.enter(path);
            return None;
        }
        if purpose.saved_name().is_some() {
            if !has_ending(&path, &purpose.endings()) {
                path.as_mut_os_string().push(format!(".{}", purpose.endings()[0]));
            }
            if path.symlink_metadata().is_ok()
                && self.asked.replace(path.clone()).as_ref() != Some(&path)
            {
                return None;
            }
        }
        Some(path)
    }
}

fn has_ending(path: &Path, endings: &[&str]) -> bool {
    path.extension().is_some_and(|ending| endings.iter().any(|it| ending.eq_ignore_ascii_case(it)))
}

/// A file name that any system takes, and that cannot lead out of the folder.
pub fn stem_for(name: &str) -> String {
    let is_kept = |&c: &char| c.is_alphanumeric() || is_combining_mark(c) || " -_".contains(c);
    let stem: String = name.chars().filter(is_kept).take(60).collect();
    Some(stem.trim()).filter(|stem| !stem.is_empty()).unwrap_or("Network").into()
}
