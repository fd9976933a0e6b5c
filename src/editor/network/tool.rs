//! What a click or a drag on the sheet does, and the buttons that choose it.

use egui::{Rect, Response, Ui};

use crate::analog::network::LinkKind;
use crate::editor::layout::Cut;
use crate::editor::widgets::{self, Button};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Move,
    Pan,
    Mass,
    Anchor,
    Link(LinkKind),
    Erase,
}

const TOOLS: [(Tool, &str, &str); 7] = [
    (
        Tool::Move,
        "Move",
        "Click a part, Shift-click more, or drag a box round them. Drag a node to move all that are chosen.",
    ),
    (
        Tool::Pan,
        "Pan",
        "Drag to scroll the sheet. The right and middle buttons do so with any tool.",
    ),
    (
        Tool::Mass,
        "Mass",
        "Click to add a mass. It is heard once a spring or a dashpot links it to the rest.",
    ),
    (Tool::Anchor, "Anchor", "Click to add an anchor, which never moves."),
    (
        Tool::Link(LinkKind::Spring),
        "Spring",
        "Drag from one node to another. Let go on the empty sheet to end on a new anchor.",
    ),
    (
        Tool::Link(LinkKind::Dashpot),
        "Dashpot",
        "Drag from one node to another. Let go on the empty sheet to end on a new anchor.",
    ),
    (Tool::Erase, "Erase", "Click a part to delete it."),
];

impl Tool {
    pub fn choose(&mut self, ui: &Ui, mut rect: Rect) {
        // In the smallest window, the keyboard leaves too little room for their full height.
        let pitch = (rect.height() / TOOLS.len() as f32).floor().min(30.0);
        for (tool, name, help) in TOOLS {
            let label = format!("{name} tool");
            let button = Button::text(name).named(&label).help(help).lit(tool == *self);
            if button.show(ui, rect.cut_top(pitch - 4.0)).clicked() {
                *self = tool;
            }
            rect.cut_top(4.0);
        }
    }

    pub fn offer_help(self, sheet: &Response) {
        for (_, name, help) in TOOLS.into_iter().filter(|entry| entry.0 == self) {
            widgets::help(sheet, name, help);
        }
    }
}
