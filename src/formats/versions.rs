//! Which version of a preset or a project it takes to hold a sound.

use crate::engine::models::Model;
use crate::engine::{Param, Settings};

/// The last parameter and the last model of each version, from 1.
const LAST: [(Param, Model); 4] = [
    (Param::LfoStereo, Model::Custom),
    (Param::FullScale, Model::Circuit),
    (Param::AutoLevel, Model::Recorded),
    (Param::Resampler, Model::Recorded),
];
pub const NEWEST: usize = LAST.len();
const _: () = assert!(
    LAST[LAST.len() - 1].0 as usize + 1 == Param::ALL.len()
        && LAST[LAST.len() - 1].1 as usize + 1 == Model::ALL.len(),
    "a new parameter or model needs a new version"
);

/// The oldest that has the model, every parameter that is not at its default, and the files.
pub fn oldest(settings: &Settings, has_netlist: bool, has_recording: bool) -> usize {
    let least = if has_recording { 3 } else { 1 + usize::from(has_netlist) };
    let is_enough = |&version: &usize| {
        let mut later = Param::ALL[params(version).len()..].iter();
        settings.model as usize <= LAST[version - 1].1 as usize
            && later.all(|&it| settings.get(it) == Settings::default().get(it))
    };
    (least..LAST.len()).find(is_enough).unwrap_or(LAST.len())
}

pub fn params(version: usize) -> &'static [Param] {
    &Param::ALL[..=LAST[version - 1].0 as usize]
}
