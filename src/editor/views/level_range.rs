//! Which levels the response plot spans.

use egui::{Id, Rect, Ui};

use crate::editor::plot::Axis;
use crate::editor::state::EditorState;
use crate::editor::state::plot_data::PlotData;
use crate::editor::state::prefs::{RANGES, USUAL_RANGE_DB, id_of};
use crate::editor::widgets::{Button, menu};

/// The least and the most that Auto-fit spans.
const FITTED_DB: [f64; 2] = [12.0, 96.0];

fn heard_db(data: &PlotData) -> impl Iterator<Item = [f64; 2]> + Clone {
    data.playing.level_db.iter().chain(data.second_db.iter().flatten()).copied()
}

fn peak_db(data: &PlotData) -> f64 {
    heard_db(data).map(|point| point[1]).fold(-200.0, f64::max)
}

/// From one line of the grid to the next.
fn step_db(span_db: f64) -> f64 {
    [3.0, 6.0].into_iter().find(|step_db| span_db <= 8.0 * step_db).unwrap_or(12.0)
}

/// The foot and the top that show both channels' peaks. With no range, they also show the dips.
fn ends_db(data: &PlotData, peak_db: f64, range_db: Option<f64>) -> [f64; 2] {
    let audible = heard_db(data).filter(|point| (20.0..=20e3).contains(&point[0]));
    let depth_db = peak_db - audible.map(|point| point[1]).fold(peak_db, f64::min);
    let span_db = range_db.unwrap_or(depth_db.clamp(FITTED_DB[0], FITTED_DB[1]));
    let step_db = step_db(span_db);
    let round_up = |level_db: f64| (level_db / step_db).ceil() * step_db;
    // A circuit at its true level may lie far under 0 dB.
    let is_low = (data.is_bank() || data.is_circuit()) && peak_db < -2.0 * step_db
        || peak_db < -0.5 * span_db;
    let least_db = match range_db {
        Some(_) if is_low => peak_db + step_db,
        Some(_) => 2.0 * step_db,
        None => peak_db,
    };
    let top_db = round_up((peak_db + step_db / 6.0).max(least_db)).clamp(-96.0, 120.0);
    [top_db - range_db.unwrap_or(round_up(span_db) + step_db), top_db]
}

/// For the small view, which takes no part in the user's choice.
pub fn usual_axis(data: &PlotData) -> Axis {
    let [foot_db, top_db] = ends_db(data, peak_db(data), Some(USUAL_RANGE_DB));
    Axis::stepped(foot_db, top_db, 24.0)
}

/// The scale holds still under a drag, and shrinks late so that modulation cannot shake it.
pub fn axis(ui: &Ui, state: &mut EditorState, data: &PlotData) -> Axis {
    let (peak_db, range_db) = (peak_db(data), state.prefs.range_db);
    let ([foot_db, top_db], shown_db) =
        (ends_db(data, peak_db, range_db), &mut state.scales.ends_db);
    let (span_db, shown_span_db) = (top_db - foot_db, shown_db[1] - shown_db[0]);
    let step_db = step_db(span_db);
    let is_home = top_db == 2.0 * step_db && peak_db < top_db - step_db / 1.5;
    let is_stale = match range_db {
        Some(_) => span_db != shown_span_db || is_home,
        None => foot_db < shown_db[0] || foot_db > shown_db[0] + step_db,
    };
    if ui.ctx().dragged_id().is_none()
        && (is_stale || top_db > shown_db[1] || top_db < shown_db[1] - step_db)
    {
        *shown_db = [foot_db, top_db];
    }
    let [foot, top] = [0, 1].map(|end| {
        let id = Id::unique(("response end", end));
        f64::from(ui.ctx().animate_value_with_time(id, shown_db[end] as f32, 0.2))
    });
    Axis::stepped(foot, top, step_db)
}

pub fn chooser(ui: &Ui, rect: Rect, state: &mut EditorState) {
    let shown = id_of(&RANGES, state.prefs.range_db);
    let help = "How many decibels the plot spans. Auto-fit follows the curve.";
    let button = Button::menu(&shown, "Range").quiet().size(10.5).help(help).show(ui, rect);
    menu::show(&button, 100.0, |ui| {
        for (name, range_db) in RANGES {
            if menu::item(ui, name, range_db == state.prefs.range_db).clicked() {
                state.prefs.range_db = range_db;
            }
        }
    });
}
