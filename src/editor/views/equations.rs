//! The model as text: its transfer functions, its difference equation and its poles.

use std::f64::consts::TAU;

use egui::{Align2, FontId, Label, Rect, RichText, ScrollArea, Sense, Ui, UiBuilder, vec2};

use crate::Complex64;
use crate::analysis::equations::{Equations, complex_number, number};
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::state::plot_data::PlotData;
use crate::editor::theme::{self, ANALOG, DIGITAL, FAINT, TEXT};
use crate::editor::widgets::{Button, units};

const SHOWN_DIGITS: usize = 6;
/// Enough to give back every bit of a double.
const COPIED_DIGITS: usize = 17;
/// More are copied, but not shown. A sum of modes shows fewer, so that all four parts are in sight.
const MOST_LINES: usize = 16;
const MOST_MODES: usize = 2;

fn boxed<'a>(lines: impl Iterator<Item = String> + 'a) -> Box<dyn Iterator<Item = String> + 'a> {
    Box::new(lines)
}

pub fn show(ui: &mut Ui, rect: Rect, state: &mut EditorState, data: &PlotData) {
    let picture = data.picture();
    let equations = Equations::of(picture);
    let scope = match (picture.has_endless_modes(), picture.has_two_pickups()) {
        (true, _) => "its lowest modes only, so close near each peak and not exact",
        (false, true) => "the left output, without Mix and Output",
        (false, false) => "without Mix and Output",
    };
    let rate = units::si(data.internal_rate_hz(), "Hz", 4);
    let method = data.method_name();
    let equations = &equations;
    let parts: [(_, _, _, &dyn Fn(usize) -> _); 4] = [
        ("H(s)", format!("analog, with s in rad/s; {scope}"), ANALOG, &|digits| {
            boxed(equations.analog(digits))
        }),
        ("H(z)", format!("{method} at {rate}, with Loss g"), DIGITAL, &|digits| {
            boxed(equations.digital(digits))
        }),
        ("Difference equation", "from the input x to the output y".into(), DIGITAL, &|digits| {
            boxed(equations.difference(digits))
        }),
        ("Poles", "s in rad/s, and where it lands in z".into(), DIGITAL, &|digits| {
            boxed(poles(data, digits))
        }),
    ];
    let mut ui = ui.new_child(UiBuilder::new().max_rect(rect.shrink2(vec2(11.0, 0.0))));
    ui.spacing_mut().item_spacing = vec2(0.0, 3.0);
    ScrollArea::vertical().auto_shrink(false).show(&mut ui, |ui| {
        for (title, note, colour, lines) in parts {
            let (mut row, _) =
                ui.allocate_exact_size(vec2(ui.available_width() - 8.0, 24.0), Sense::hover());
            let name = format!("Copy {title}");
            let copy =
                Button::text("Copy").named(&name).help("Copies all of it, with every digit.");
            if copy.show(ui, row.cut_right(52.0).band(20.0)).clicked() {
                ui.ctx().copy_text(lines(COPIED_DIGITS).map(|line| line + "\n").collect());
                state.notice.tell(format_args!("Copied: {title}."));
            }
            let taken = theme::line(
                ui.painter(),
                row,
                Align2::LEFT_CENTER,
                title,
                theme::strong(12.0),
                colour,
            );
            row.cut_left(taken.width() + 10.0);
            theme::line(ui.painter(), row, Align2::LEFT_CENTER, &note, theme::font(10.5), FAINT);
            let mut lines = lines(SHOWN_DIGITS);
            let count = if data.is_bank() && title != "Poles" { MOST_MODES } else { MOST_LINES };
            for line in lines.by_ref().take(count) {
                ui.add(
                    Label::new(RichText::new(line).font(FontId::monospace(11.5)).color(TEXT))
                        .wrap(),
                );
            }
            if lines.next().is_some() {
                ui.label(
                    RichText::new("Copy gives the rest.").font(theme::font(10.5)).color(FAINT),
                );
            }
            ui.add_space(6.0);
        }
    });
}

/// A line for each pole, or each pair.
fn poles(data: &PlotData, digits: usize) -> impl Iterator<Item = String> {
    let has_conjugates = data.has_conjugates();
    let place = move |pole: Complex64| match has_conjugates && pole.im != 0.0 {
        true => format!("{} ± {}j", number(pole.re, digits), number(pole.im.abs(), digits)),
        false => complex_number(pole, digits),
    };
    let own = data.ranked_poles.iter().map(move |&(s, z)| {
        let z = z.map_or("not played".into(), |z| format!("z = {}", place(z)));
        let quality = units::quality(s).map_or(String::new(), |quality| format!(", {quality}"));
        format!("s = {}   {z}   ({} Hz{quality})", place(s), number(s.norm() / TAU, 6))
    });
    let correcting = data.picture().correcting_pole();
    own.chain(correcting.map(|z| format!("z = {}   (corrects the slopes)", place(z))))
}
