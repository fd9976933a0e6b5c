//! Which version of a preset or a project it takes to hold a sound. Each parameter, model and kind of
//! data says in which version it came.

use crate::engine::models::Model;
use crate::engine::{DataKind, ModSource, Param, Settings};

/// New parameters and models go at the ends of their lists, so the last of each is the newest.
pub const NEWEST: usize = {
    let param = Param::ALL[Param::ALL.len() - 1].row().version;
    let model = Model::ALL[Model::ALL.len() - 1].version();
    if param > model { param } else { model }
};

/// The oldest that has the model, the routes, every parameter that is not at its default, and the `stored` data.
pub fn oldest(settings: &Settings, stored: impl Iterator<Item = DataKind>) -> usize {
    let defaults = Settings::default();
    let changed = Param::ALL.iter().filter(|&&param| settings.get(param) != defaults.get(param));
    let versions = changed.map(|param| param.row().version).chain(stored.map(DataKind::version));
    versions.chain(settings.routes().map(route_version)).fold(settings.model.version(), usize::max)
}

/// The lists of sources and targets grew in version 5, from Slide and from LFO Rate on.
fn route_version((source, target, _): (ModSource, Param, f64)) -> usize {
    let mut older_targets = Param::MOD_TARGETS.iter().take_while(|&&it| it != Param::LfoRate);
    let is_older =
        (source as usize) < ModSource::Slide as usize && older_targets.any(|&it| it == target);
    if is_older { 1 } else { 5 }
}

/// The parameters that a version has.
pub fn params(version: usize) -> impl Iterator<Item = Param> {
    Param::ALL.iter().copied().filter(move |param| param.row().version <= version)
}
