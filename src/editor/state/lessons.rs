//! The factory presets that teach something, and the view in which that can be seen.

use super::prefs::View;
use crate::formats::preset::{Patch, factory_patches};

const CATEGORY: &str = "Lessons";
/// The others are seen in the response.
const VIEWS: [(&str, View); 8] = [
    ("Chandler Wobble", View::Poles),
    ("Leaky Mass", View::Poles),
    ("Backward-Difference Damping", View::Warping),
    ("Bilinear Warping", View::Warping),
    ("Critical Damping", View::Time),
    ("Elliptic Zeros", View::Poles),
    ("Five Beads", View::Model),
    ("Coupled Pendulums", View::Model),
];

pub fn named(name: &str) -> Option<&'static Patch> {
    factory_patches().iter().find(|patch| patch.category == CATEGORY && patch.name == name)
}

pub fn view_of(lesson: &Patch) -> View {
    VIEWS.into_iter().find(|row| row.0 == lesson.name).map_or(View::Response, |row| row.1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_is_a_lessons() {
        VIEWS.into_iter().for_each(|(name, _)| assert!(named(name).is_some(), "{name}"));
    }
}
