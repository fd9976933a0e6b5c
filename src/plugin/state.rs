//! The state as a project stores it, and how a damaged copy is mended.

use std::io::Read;

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::PluginState;

use crate::engine::{Param, Scale};
use crate::instance::{Params, Shared};
use crate::{Error, Result};

const MAX_BYTES: u64 = 256 << 20;

pub fn save(shared: &Shared) -> Result<Vec<u8>> {
    save_as(shared, env!("CARGO_PKG_VERSION"))
}

/// `release` says who saved it. Loading ignores that.
pub fn save_as(shared: &Shared, release: &str) -> Result<Vec<u8>> {
    let knobs = shared.params.stated();
    let stored = |&param: &Param| {
        let value = match param.scale() {
            Scale::Number { .. } => ParamValue::F32(shared.params.stated_position(param)),
            Scale::Switch => ParamValue::Bool(knobs.get(param) != 0.0),
            // A choice is stored by its place in the list, so it keeps its meaning as that grows.
            Scale::Count { .. } | Scale::Choice { .. } => ParamValue::I32(knobs.get(param) as i32),
        };
        (param.id().to_owned(), value)
    };
    let state = PluginState {
        version: release.into(),
        params: Param::ALL.iter().map(stored).chain(shared.unknown_values()).collect(),
        fields: shared.fields(),
    };
    serde_json::to_vec(&state).map_err(Error::new)
}

/// If it fails, nothing has changed.
pub fn load(shared: &Shared, stream: impl Read) -> Result<()> {
    let mut bytes = Vec::new();
    stream.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(Error::new)?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(Error::new(format_args!("it is over {} MiB", MAX_BYTES >> 20)));
    }
    let state: PluginState = serde_json::from_slice(&bytes).map_err(Error::new)?;
    let position = |param: Param| {
        let stored = state.params.get(param.id()).and_then(|value| position_of(param, value));
        stored.unwrap_or(Params::default_position(param))
    };
    shared.restore(position, state.fields);
    let mut unknown = state.params;
    unknown.retain(|id, value| {
        let param = Param::ALL.iter().find(|param| param.id() == id);
        param
            .is_none_or(|&param| !param.choices().is_empty() && position_of(param, value).is_none())
    });
    shared.keep_unknown_values(unknown);
    Ok(())
}

fn position_of(param: Param, stored: &ParamValue) -> Option<f32> {
    let stored: f64 = match *stored {
        ParamValue::F32(value) if value.is_finite() => value.into(),
        ParamValue::I32(value) => value.into(),
        ParamValue::Bool(value) => value.into(),
        _ => return None,
    };
    let position = match param.scale() {
        Scale::Number { .. } => stored.clamp(0.0, 1.0),
        Scale::Switch => (stored != 0.0).into(),
        // A choice past the end of the list is no nearer to the last than to any other.
        scale @ Scale::Choice { .. } if scale.nearest(stored) != stored => return None,
        Scale::Count { .. } | Scale::Choice { .. } => param.position_of(stored),
    };
    Some(position as f32)
}
