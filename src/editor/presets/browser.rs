//! The preset browser. It lies over the control panels, so the plots stay in sight and in reach.
//! A click plays a preset, and a double click also closes it.

use egui::{Area, Id, Key, Modifiers, Order, Popup, Rect, Sense, Stroke, StrokeKind, Ui, vec2};

use super::actions::Actions;
use super::categories;
use super::columns::Columns;
use super::details::Details;
use super::list::PresetList;
use super::rows::{Rows, current_row, shown};
use crate::editor::layout::Cut;
use crate::editor::state::history::{BrowserPlace, Category};
use crate::editor::state::{EditorState, shortcuts};
use crate::editor::theme::{self, FAINT, PANEL, ROUNDING, RULE, WELL};
use crate::editor::widgets::{self, Button, Icon, field};
use crate::formats::preset::Stored;

const LEAST_COLUMN_WIDTH: f32 = 218.0;
/// How often it looks for favourites that another window has marked.
const FAVOURITES_INTERVAL_S: f64 = 1.0;

#[derive(Default)]
pub struct Browser {
    rows: Rows,
    actions: Actions,
    /// The preset whose Rename was clicked.
    pub to_rename: Option<Stored>,
    is_searching: bool,
    /// Whether the last frame ended with no other box, menu or dialog holding the keys.
    had_keys: bool,
    favourites_read_s: f64,
    is_done: bool,
}

impl Browser {
    /// Gives itself back while it is open.
    pub fn show(
        mut self,
        ui: &Ui,
        rect: Rect,
        list: &mut PresetList,
        state: &mut EditorState,
    ) -> Option<Self> {
        let now_s = ui.input(|input| input.time);
        if now_s > self.favourites_read_s + FAVOURITES_INTERVAL_S {
            self.favourites_read_s = now_s;
            list.read_favourites();
        }
        let area = Area::new(Id::unique("preset browser")).order(Order::Middle).fixed_pos(rect.min);
        area.constrain(false).fade_in(false).show(ui.ctx(), |ui| {
            // It senses drags, so that none reaches a knob under it.
            let (rect, _) = ui.allocate_exact_size(rect.size(), Sense::CLICK | Sense::DRAG);
            ui.painter().rect(rect, ROUNDING, PANEL, Stroke::new(1.0, RULE), StrokeKind::Inside);
            self.contents(ui, rect.shrink(6.0), list, state);
        });
        self.had_keys =
            (self.is_searching || widgets::has_keys(ui)) && !Popup::is_any_open(ui.ctx());
        self.is_done |= self.rows.is_double_clicked;
        (!self.is_done && state.file_request.is_none()).then_some(self)
    }

    /// Plays the listed preset that is so many rows from the present one.
    pub fn step(&mut self, rows: isize, list: &mut PresetList, state: &mut EditorState) {
        list.step(&shown(list, &state.edits.session.browser), rows, state);
        self.rows.is_following = true;
    }

    fn contents(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        list: &mut PresetList,
        state: &mut EditorState,
    ) {
        let mut top = rect.cut_top(24.0);
        rect.cut_top(5.0);
        let mut left = rect.cut_left(categories::WIDTH).shrink2(vec2(0.0, 2.0));
        if state.edits.is_instrument() {
            let words = "Presets that filter a track are in the effect, Dashpot.";
            theme::paragraph(ui.painter(), left.cut_bottom(42.0).shrink(6.0), words, 11.0, FAINT);
        }
        let about =
            rect.cut_right((0.235 * top.width()).min(420.0).round()).shrink2(vec2(8.0, 4.0));
        rect.cut_left(4.0);
        theme::surface(ui.painter(), rect, WELL);
        let rows = rect.shrink(2.0);
        let columns = Columns::new(rows, LEAST_COLUMN_WIDTH);
        self.follow_keys(ui, columns.rows, list, state);

        let place = &mut state.edits.session.browser;
        let search = categories::search_box(ui, top.cut_left(categories::WIDTH - 4.0), place);
        self.is_searching = search.has_focus();
        categories::show(ui, left, list, place);
        if field::is_entered(&search) && current_row(list, state).is_none() {
            self.step(1, list, state);
        }
        top.cut_left(8.0);
        self.is_done |= Button::icon(Icon::Close, "Close").show(ui, top.cut_right(24.0)).clicked();
        self.to_rename =
            self.actions.show(ui, top, self.rows.chosen_file(list, state), list, state);
        let details = match &mut state.edits.session.browser {
            BrowserPlace { category: Category::Damaged, presets_scroll, .. } => {
                Details::Warning(self.rows.damaged_files(ui, rows, list, presets_scroll))
            }
            _ => match self.rows.presets(ui, rows, &columns, list, state) {
                Some(index) => Details::Preset(list.entry(index).preset),
                None => Details::Hint,
            },
        };
        self.actions
            .question()
            .map_or(details, |text| Details::Warning(text.into()))
            .show(ui, about);
    }

    fn follow_keys(
        &mut self,
        ui: &Ui,
        rows: usize,
        list: &mut PresetList,
        state: &mut EditorState,
    ) {
        if !self.had_keys || ui.memory(|memory| memory.top_modal_layer().is_some()) {
            return;
        }
        let is_pressed = |key| shortcuts::is_pressed(ui.ctx(), Modifiers::NONE, key);
        self.is_done |= is_pressed(Key::Escape);
        let mut steps =
            isize::from(is_pressed(Key::ArrowDown)) - isize::from(is_pressed(Key::ArrowUp));
        if !self.is_searching && ui.memory(|memory| memory.focused().is_none()) {
            self.is_done |= is_pressed(Key::Enter);
            let across =
                isize::from(is_pressed(Key::ArrowRight)) - isize::from(is_pressed(Key::ArrowLeft));
            if across != 0 {
                // Sideways it stops at the ends.
                let last = shown(list, &state.edits.session.browser).len() as isize - 1;
                let from = current_row(list, state).map(|row| row as isize);
                steps =
                    from.map_or(across, |from| (across * rows as isize).clamp(-from, last - from));
            }
        }
        if steps != 0 {
            self.step(steps, list, state);
        }
    }
}
