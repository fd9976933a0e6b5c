//! The row under the sheet: the chosen parts' values and ports, and why a drawing is not heard.

use egui::{Align2, Rect, Role, Sense, Ui, vec2};

use super::kind;
use super::scaling::Scaling;
use crate::Result;
use crate::analog::network::Mechanism;
use crate::editor::drawing::mechanism::{Chosen, Item};
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::theme::{self, ANALOG, DIGITAL, FAINT, TEXT};
use crate::editor::widgets::{self, Button, field};

#[derive(Default)]
pub struct Inspector {
    scaling: Scaling,
    /// The choice that `scaling` was set up for.
    chosen: Chosen,
}

impl Inspector {
    /// Says whether it changed the mechanism.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        mechanism: &mut Mechanism,
        chosen: &Chosen,
        state: &mut EditorState,
    ) -> bool {
        show_draft_fault(
            ui,
            rect.translate(vec2(0.0, -26.0)).with_min_x(rect.left() + 82.0),
            state,
        );
        if self.chosen != *chosen {
            *self = Self { scaling: Scaling::default(), chosen: chosen.clone() };
        }
        let changed = match (chosen.first(), chosen.len()) {
            (None, _) => {
                let masses = mechanism.nodes.iter().filter(|node| node.mass_kg.is_some()).count();
                let links = mechanism.links.len();
                let hint = "Click a part to change it, or drag a box round several.";
                remark(ui, rect, &format!("Masses: {masses}   Links: {links}   {hint}"));
                Ok(false)
            }
            (Some(&item), 1) => one_part(ui, rect, mechanism, item),
            (_, count) => {
                title(ui, rect.cut_left(82.0), &format!("{count} parts"));
                if chosen.iter().any(|&item| kind::Kind::of(mechanism, item).is_some()) {
                    remark(ui, rect.cut_left(44.0), "Scale");
                }
                let scaled = self.scaling.show(ui, rect, mechanism, chosen).transpose();
                scaled.map(|scaled| scaled.map(|scaled| *mechanism = scaled).is_some())
            }
        };
        changed.map_err(|error| state.notice.refuse(error)).unwrap_or(false)
    }
}

fn title(ui: &Ui, rect: Rect, text: &str) {
    let room = rect.with_min_x(rect.left() + 4.0);
    theme::line(ui.painter(), room, Align2::LEFT_CENTER, text, theme::strong(12.0), TEXT);
}

fn remark(ui: &Ui, rect: Rect, text: &str) {
    let room = rect.with_min_x(rect.left() + 4.0);
    theme::line(ui.painter(), room, Align2::LEFT_CENTER, text, theme::font(11.5), FAINT);
}

fn one_part(ui: &mut Ui, mut rect: Rect, mechanism: &mut Mechanism, item: Item) -> Result<bool> {
    title(ui, rect.cut_left(90.0), &kind::name(mechanism, item));
    let Some((kind, value)) = kind::value_mut(mechanism, item) else { return Ok(false) };
    let place = rect.cut_left(124.0);
    let new = field::quantity(ui, place, "Part value", *value, kind.unit(), kind.range());
    let is_changed = new.transpose()?.map(|new| *value = new).is_some();
    rect.cut_left(12.0);
    match item {
        Item::Node(node) => Ok(ports(ui, rect, mechanism, node) || is_changed),
        Item::Link(link) => {
            let [from, to] =
                mechanism.links[link].ends.map(|end| kind::name(mechanism, Item::Node(end)));
            remark(ui, rect, &format!("between {from} and {to}"));
            Ok(is_changed)
        }
    }
}

fn ports(ui: &Ui, mut rect: Rect, mechanism: &mut Mechanism, node: usize) -> bool {
    let [left, right] = &mut mechanism.pickups;
    let ports = [
        (&mut mechanism.input, "Input", ANALOG, "Makes the input push this mass."),
        (left, "Left pickup", DIGITAL, "Makes the left output listen to this mass."),
        (right, "Right pickup", DIGITAL, "Makes the right output listen to this mass."),
    ];
    let mut is_changed = false;
    for (port, name, colour, help) in ports {
        let width = theme::text_width(ui.painter(), name, theme::font(11.5)) + 18.0;
        if Button::text(name)
            .help(help)
            .colour(colour)
            .lit(*port == node)
            .show(ui, rect.cut_left(width.round()))
            .clicked()
        {
            (*port, is_changed) = (node, true);
        }
        rect.cut_left(4.0);
    }
    is_changed
}

fn show_draft_fault(ui: &Ui, rect: Rect, state: &EditorState) {
    if let Some(error) = state.edits.draft_fault() {
        let text = format!("Not heard or saved yet: {error}.");
        let width = theme::text_width(ui.painter(), &text, theme::font(11.5));
        let rect = rect.with_max_x(rect.right().min(rect.left() + width + 17.0));
        theme::warning(ui.painter(), rect, &text);
        widgets::help(
            &widgets::area(ui, rect, &text, Role::Alert, Sense::hover()),
            "Draft",
            "The last network that could be played plays on, and is the one that the project stores.",
        );
    }
}
