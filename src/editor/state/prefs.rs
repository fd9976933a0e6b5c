//! How the editor looks, as the project stores it.

use std::collections::BTreeMap;

use egui::{Vec2, vec2};

use super::locks::Locks;
use crate::analysis::Reading;

/// In points, before zoom.
pub const DEFAULT_SIZE: Vec2 = vec2(1140.0, 720.0);
/// The least room in which every control fits.
pub const MIN_SIZE: Vec2 = vec2(960.0, 620.0);
const MAX_SIZE: Vec2 = vec2(4096.0, 2560.0);
pub const ZOOMS: [f32; 7] = [0.75, 0.9, 1.0, 1.25, 1.5, 1.75, 2.0];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum View {
    Response,
    Poles,
    Warping,
    Time,
    Model,
}

const VIEWS: [(&str, View); 5] = [
    ("response", View::Response),
    ("poles", View::Poles),
    ("warping", View::Warping),
    ("time", View::Time),
    ("model", View::Model),
];
const OVERLAYS: [(&str, Option<Reading>); 3] =
    [("none", None), ("phase", Some(Reading::PhaseDegrees)), ("delay", Some(Reading::GroupDelayS))];
/// How many decibels the response plot spans. With none, it fits the curve.
pub const RANGES: [(&str, Option<f64>); 5] = [
    ("Auto-fit", None),
    ("24 dB", Some(24.0)),
    ("48 dB", Some(48.0)),
    ("84 dB", Some(USUAL_RANGE_DB)),
    ("132 dB", Some(132.0)),
];
pub const USUAL_RANGE_DB: f64 = 84.0;
const SWITCH: [(&str, bool); 2] = [("off", false), ("on", true)];

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Prefs {
    pub size: Vec2,
    /// The one in use, which is less than the chosen one while the window is too small for that.
    pub zoom: f32,
    pub chosen_zoom: f32,
    pub view: View,
    pub compare: bool,
    pub spectra: bool,
    pub overlay: Option<Reading>,
    pub range_db: Option<f64>,
    /// Whether the Poles view shows the equations, in place of the planes.
    pub equations: bool,
    pub locks: Locks,
    /// Whether the keyboard is shown, once the user has chosen.
    pub keyboard: Option<bool>,
}

impl Prefs {
    /// Whatever is missing or damaged takes its default.
    pub fn read(fields: &BTreeMap<String, String>) -> Self {
        let text = |key: &str| fields.get(&format!("editor.{key}")).map_or("", |text| text.trim());
        let number = |key, default: f32| {
            text(key).parse().ok().filter(|number: &f32| number.is_finite()).unwrap_or(default)
        };
        let zoom = number("zoom", 1.0).clamp(ZOOMS[0], ZOOMS[ZOOMS.len() - 1]);
        Self {
            size: vec2(number("width", DEFAULT_SIZE.x), number("height", DEFAULT_SIZE.y))
                .clamp(MIN_SIZE, MAX_SIZE),
            zoom,
            chosen_zoom: number("chosen_zoom", zoom).clamp(zoom, ZOOMS[ZOOMS.len() - 1]),
            view: value_of(&VIEWS, text("view")).unwrap_or(View::Response),
            compare: value_of(&SWITCH, text("compare")).unwrap_or(false),
            spectra: value_of(&SWITCH, text("spectra")).unwrap_or(true),
            overlay: value_of(&OVERLAYS, text("overlay")).flatten(),
            range_db: value_of(&RANGES, text("range")).unwrap_or(Some(USUAL_RANGE_DB)),
            equations: value_of(&SWITCH, text("equations")).unwrap_or(false),
            locks: Locks::read(text("locks")),
            keyboard: value_of(&SWITCH, text("keyboard")),
        }
    }

    pub fn write(&self, fields: &mut BTreeMap<String, String>) {
        let texts = [
            ("width", self.size.x.round().to_string()),
            ("height", self.size.y.round().to_string()),
            ("zoom", self.zoom.to_string()),
            ("chosen_zoom", self.chosen_zoom.to_string()),
            ("view", id_of(&VIEWS, self.view)),
            ("compare", id_of(&SWITCH, self.compare)),
            ("spectra", id_of(&SWITCH, self.spectra)),
            ("overlay", id_of(&OVERLAYS, self.overlay)),
            ("range", id_of(&RANGES, self.range_db)),
            ("equations", id_of(&SWITCH, self.equations)),
            ("locks", self.locks.ids()),
        ];
        let texts =
            texts.into_iter().chain(self.keyboard.map(|it| ("keyboard", id_of(&SWITCH, it))));
        fields.extend(texts.map(|(key, text)| (format!("editor.{key}"), text)));
    }
}

fn value_of<T: Copy>(table: &[(&str, T)], id: &str) -> Option<T> {
    table.iter().find(|entry| entry.0 == id).map(|entry| entry.1)
}

pub fn id_of<T: PartialEq>(table: &[(&str, T)], value: T) -> String {
    table.iter().find(|entry| entry.1 == value).map_or("", |entry| entry.0).to_owned()
}
