//! Multiplying the values of several parts by one factor.

use std::sync::Arc;

use egui::{CursorIcon, Rect, Role, Sense, Ui, Vec2};

use super::kind::{self, KINDS, Kind};
use crate::analog::network::Mechanism;
use crate::editor::drawing::mechanism::{Chosen, Item};
use crate::editor::layout::Cut;
use crate::editor::theme::{RAISED, TEXT};
use crate::editor::widgets::{self, Button, field, units};
use crate::formats::quantity;
use crate::notation::rounded;
use crate::{Error, Result};

/// Enough to keep every mode within a thousandth of a cent.
pub const DIGITS: usize = 7;

#[derive(Default)]
pub struct Scaling {
    /// The kinds that are switched off for the present choice.
    spared: Vec<Kind>,
}

impl Scaling {
    /// Gives the scaled mechanism, in every frame of a drag.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        mechanism: &Mechanism,
        chosen: &Chosen,
    ) -> Option<Result<Mechanism>> {
        let kind_of = |item: &Item| Kind::of(mechanism, *item);
        for (kind, name) in KINDS {
            if chosen.iter().any(|item| kind_of(item) == Some(kind)) {
                self.switch(ui, rect.cut_left(70.0), kind, name);
                rect.cut_left(4.0);
            }
        }
        let is_scaled = |item: &Item| kind_of(item).is_some_and(|it| !self.spared.contains(&it));
        let items: Vec<Item> = chosen.iter().copied().filter(is_scaled).collect();
        if items.is_empty() {
            return None;
        }
        rect.cut_left(8.0);
        let mut scaled = factor_box(ui, rect.cut_left(72.0), mechanism, &items);
        for (text, name, factor) in [("÷ 2", "Halve", 0.5), ("× 2", "Double", 2.0)] {
            rect.cut_left(4.0);
            let button =
                Button::text(text).named(name).help("Scales the chosen parts that are lit.");
            if button.show(ui, rect.cut_left(36.0)).clicked() {
                scaled = Some(scale(mechanism, &items, factor));
            }
        }
        scaled
    }

    fn switch(&mut self, ui: &Ui, rect: Rect, kind: Kind, name: &str) {
        let (is_lit, label) =
            (!self.spared.contains(&kind), format!("Scale {}", name.to_lowercase()));
        let button =
            Button::text(name).named(&label).help("Only the kinds that are lit are scaled.");
        if button.lit(is_lit).show(ui, rect).clicked() {
            self.spared.retain(|&other| other != kind);
            self.spared.extend(is_lit.then_some(kind));
        }
    }
}

fn factor_box(
    ui: &mut Ui,
    rect: Rect,
    mechanism: &Mechanism,
    items: &[Item],
) -> Option<Result<Mechanism>> {
    let name = "Scale value";
    let response = widgets::area(ui, rect, name, Role::SpinButton, Sense::click_and_drag())
        .on_hover_cursor(CursorIcon::ResizeVertical);
    let help = "Drag up or down to scale the chosen values, or click to type 1.5, /3 or 80 %.";
    widgets::help(&response, "Scale", help);
    ui.painter().rect_filled(rect, 4.0, RAISED.gamma_multiply(0.7));
    // Every frame starts from the values before the drag, so that rounding does not add up.
    let start = || (Arc::new(mechanism.clone()), 1.0);
    let step = |(before, factor): &mut (Arc<Mechanism>, f64), travel: Vec2| {
        let next = *factor * field::drag_factor(travel);
        // It stops where the first value would leave its range, so that the ratios hold.
        if scale(before, items, rounded(next, 3)).is_ok() {
            *factor = next;
        }
    };
    let dragged = widgets::drag(&response, start, step);
    let factor = dragged.as_ref().map_or(1.0, |dragged| rounded(dragged.1, 3));
    let shown = format!("× {}", units::in_unit(factor, "", 3));
    match field::typed(ui, &response, name, &shown, 12.0, TEXT) {
        Some(text) => Some(parse_factor(&text).and_then(|factor| scale(mechanism, items, factor))),
        None => dragged.map(|(before, _)| scale(&before, items, factor)),
    }
}

fn parse_factor(text: &str) -> Result<f64> {
    let number = |text: &str| quantity::parse(text.trim(), "").map_err(|error| error.at("Scale"));
    let text = text.trim().trim_matches(['×', 'x', 'X', '*']).trim();
    let factor = match (text.strip_suffix('%'), text.split_once(['/', '÷'])) {
        (Some(percent), _) => number(percent)? / 100.0,
        (_, Some(("", under))) => number(under)?.recip(),
        (_, Some((over, under))) => number(over)? / number(under)?,
        _ => number(text)?,
    };
    match factor > 0.0 && factor.is_finite() {
        true => Ok(factor),
        false => Err(Error::new("Scale: use a factor over 0, such as 1.5, /3 or 80 %")),
    }
}

/// It refuses if any value would leave its range.
pub fn scale(mechanism: &Mechanism, items: &[Item], factor: f64) -> Result<Mechanism> {
    let mut scaled = mechanism.clone();
    for &item in items.iter().filter(|_| factor != 1.0) {
        let Some((kind, value)) = kind::value_mut(&mut scaled, item) else { continue };
        *value = rounded(*value * factor, DIGITS);
        if !kind.range().contains(value) {
            let (low, high) = kind.range().into_inner();
            let [low, high] = [low, high].map(|end| quantity::format(end, kind.unit()));
            let name = kind::name(mechanism, item);
            return Err(Error::new(format_args!(
                "Nothing was changed, because {name} would leave its range of {low} to {high}."
            )));
        }
    }
    Ok(scaled)
}
