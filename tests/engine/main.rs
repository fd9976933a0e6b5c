//! The engine through its public methods, with no host.

mod bars;
mod circuit_limits;
mod circuits;
mod failures;
mod keys;
mod limiter;
#[path = "../common/netlists.rs"]
mod netlists;
mod rig;
mod silence;
mod starting;
#[cfg(feature = "plugin")]
mod watching;
