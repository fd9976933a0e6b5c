//! Continuous systems: transfer functions, prototypes, networks, recordings and their modes.

pub(crate) mod beam;
pub(crate) mod float_mode;
pub(crate) mod lumped;
pub mod network;
pub(crate) mod polynomial;
pub mod prototypes;
pub(crate) mod recording;
pub(crate) mod require;
mod system;
mod time;

pub use polynomial::MAX_ORDER;
pub use recording::{Partial, Recording};
pub use system::{Stability, System};
