//! The dialog for what a circuit file leaves open: its input, its output and its stand-ins.

use egui::{Label, RichText, Sense, Ui, UiBuilder, vec2};

use super::dialog::{choose, next, words};
use super::files;
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::state::circuit_file::CircuitFile;
use crate::editor::theme::{SOFT, TEXT, WARNING};
use crate::editor::widgets::{Button, menu};
use crate::formats::netlist::{Choice, Subject};

pub fn show(ui: &Ui, state: &mut EditorState) {
    let Some(file) = state.circuit_file.take() else { return };
    let mut picked = None;
    let is_closed = menu::dialog(ui, "How to read the file", vec2(560.0, 340.0), |ui, mut rect| {
        let (text, colour) = match &file.error {
            Some(error) => (error.to_string(), WARNING),
            None => {
                ("It plays. A new choice reads the file again, in place of any edits.".into(), SOFT)
            }
        };
        let foot = rect.cut_bottom(76.0);
        let mut below = ui.new_child(UiBuilder::new().max_rect(foot));
        below.set_clip_rect(foot);
        below.add(Label::new(RichText::new(text).color(colour)).wrap());
        rect.cut_bottom(8.0);
        menu::list(ui, rect, "choices", file.choices.len(), |ui, index| {
            let choice = &file.choices[index];
            picked =
                row(ui, choice).map(|candidate| (&choice.subject, candidate)).or(picked.take());
        });
    });
    state.circuit_file = match picked {
        Some((subject, candidate)) => {
            let mut options = file.options.clone();
            options.choose(subject, &candidate);
            let (mut next, read) = CircuitFile::new(file.path.clone(), options);
            next.error = read.and_then(|netlist| files::take(netlist, &next.path, state)).err();
            Some(next)
        }
        None => (!is_closed).then_some(file),
    };
}

fn row(ui: &mut Ui, choice: &Choice) -> Option<String> {
    let (place, _) =
        ui.allocate_exact_size(vec2(ui.available_width(), menu::ROW_HEIGHT), Sense::hover());
    let (title, help) = match &choice.subject {
        Subject::Input => {
            ("Input".into(), "The source that the sound is added to, or a node to drive.")
        }
        Subject::Output => ("Output".into(), "The node whose voltage is heard."),
        Subject::Model(name) => {
            (name.to_uppercase(), "A built-in part to stand in, or the file's own model.")
        }
    };
    let (row, taken) = (&mut place.band(21.0), choice.taken.as_deref());
    words(ui, &mut next(row, 200.0), 200.0, &title, if taken.is_some() { TEXT } else { WARNING });
    let name = format!("Choose {title}");
    let button =
        Button::menu(taken.unwrap_or("Choose"), &name).help(help).show(ui, next(row, 160.0));
    choose(&button, taken.unwrap_or_default(), choice.candidates.iter().map(String::as_str))
}
