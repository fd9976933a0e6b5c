//! The one list of modulation: every route that is in use, and a way to add one.

use egui::scroll_area::{ScrollBarVisibility, ScrollSource};
use egui::{Align2, Rect, ScrollArea, Sense, Ui, UiBuilder, Vec2, vec2};

use super::sources;
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::state::edits::Edits;
use crate::editor::state::routes::Route;
use crate::editor::theme::{self, FAINT, MOVING};
use crate::editor::widgets::{self, Button, Icon, menu};
use crate::engine::{ModSource, Param};

const PITCH: f32 = 19.0;
const AMOUNT_WIDTH: f32 = 54.0;
const CROSS_WIDTH: f32 = 18.0;
const SCROLL_BAR_WIDTH: f32 = 8.0;

pub fn show(ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
    // A fixed route whose amount is dragged to zero stays until it is let go.
    let (settings, is_editing) = (state.edits.knobs(), state.edits.is_editing());
    let was_listed = |route: &Route| is_editing && state.listed_routes.contains(route);
    let routes = Vec::from_iter(Route::all().filter(|it| it.is_used(&settings) || was_listed(it)));
    state.listed_routes.clone_from(&routes);
    if routes.is_empty() {
        for text in ["Drag a source onto any knob,", "or right-click the knob."] {
            let line = rect.cut_top(16.0).translate(vec2(0.0, 28.0));
            theme::line(ui.painter(), line, Align2::CENTER_CENTER, text, theme::font(11.5), FAINT);
        }
        return;
    }
    let overflows = routes.len() as f32 * PITCH > rect.height();
    let width = rect.width() - if overflows { SCROLL_BAR_WIDTH } else { 0.0 };
    // Over the amounts, the wheel turns those.
    let amounts_left = rect.left() + width - CROSS_WIDTH - AMOUNT_WIDTH;
    let mouse_wheel = ui.ctx().pointer_hover_pos().is_none_or(|pointer| pointer.x < amounts_left);
    let mut ui = ui.new_child(UiBuilder::new().max_rect(rect));
    ui.spacing_mut().item_spacing = Vec2::ZERO;
    let bar = if overflows {
        ScrollBarVisibility::AlwaysVisible
    } else {
        ScrollBarVisibility::AlwaysHidden
    };
    let area = ScrollArea::vertical().id_salt("routes").auto_shrink(false).stick_to_bottom(true);
    let area = area.scroll_source(ScrollSource { mouse_wheel, ..ScrollSource::SCROLL_BAR });
    area.scroll_bar_visibility(bar).show(&mut ui, |ui| {
        for route in routes {
            let (place, _) = ui.allocate_exact_size(vec2(width, PITCH), Sense::hover());
            show_route(ui, place.shrink2(vec2(0.0, 1.0)), route, &mut state.edits);
        }
    });
}

pub fn show_add_button(ui: &Ui, rect: Rect, state: &mut EditorState) {
    let help = "Adds a route, whose menus then choose its knob.";
    menu::show(
        &Button::icon(Icon::Plus, "Add modulation").help(help).show(ui, rect),
        124.0,
        |ui| {
            for source in state.edits.sources() {
                if menu::item(ui, source.name(), false).clicked() {
                    add_route(source, state);
                }
            }
        },
    );
}

/// To the first knob that the source does not turn yet.
fn add_route(source: ModSource, state: &mut EditorState) {
    let is_free = |&target: &Param| Route::between(&state.edits.knobs(), source, target).is_none();
    if let Some(target) = targets(&state.edits).into_iter().find(is_free) {
        state.edits.connect(source, target);
        state.source = source;
    }
}

fn targets(edits: &Edits) -> Vec<Param> {
    Param::MOD_TARGETS.iter().copied().filter(|&target| edits.acts(target)).collect()
}

fn show_route(ui: &mut Ui, mut rect: Rect, route: Route, edits: &mut Edits) {
    let (name, (source, target)) = (route.name(), route.ends(&edits.knobs()));
    let remove = format!("Remove {name}");
    let cross = Button::icon(Icon::Close, &remove).help("Frees this route.");
    let is_removed = cross.show(ui, rect.cut_right(CROSS_WIDTH)).clicked();
    let ink = if edits.acts(target) { MOVING } else { FAINT };
    let place = rect.cut_right(AMOUNT_WIDTH);
    widgets::number(ui, place, route.amount(), &format!("{name} Amount"), ink, edits);

    let [from, to] = rect.columns([0.95, 1.05], 2.0);
    let button = |place, shown: &str, end: &str, help| {
        Button::menu(shown, &format!("{name} {end}")).help(help).size(10.5).show(ui, place)
    };
    menu::show(
        &button(from, sources::label(source), "Source", "What this route follows."),
        124.0,
        |ui| {
            for other in edits.sources() {
                if menu::item(ui, other.name(), other == source).clicked() {
                    edits.reroute(route, other, target);
                }
            }
        },
    );
    menu::show(
        &button(to, &edits.label(target), "Target", "The knob that this route turns."),
        132.0,
        |ui| {
            for other in targets(edits) {
                if menu::item(ui, &edits.label(other), other == target).clicked() {
                    edits.reroute(route, source, other);
                }
            }
        },
    );
    if is_removed {
        edits.disconnect(route);
    }
}
