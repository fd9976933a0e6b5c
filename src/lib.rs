#![doc = include_str!("../docs/library.md")]
// Some of the crate's own helpers serve only the plugin. The full build still finds dead code.
#![cfg_attr(not(feature = "plugin"), allow(dead_code, unused_imports))]

pub mod analog;
pub mod analysis;
pub mod circuit;
mod decimal;
pub mod discrete;
mod dsp;
// Public only so that the tests and the screenshots can reach it.
#[cfg(feature = "plugin")]
#[doc(hidden)]
pub mod editor;
pub mod engine;
mod error;
pub mod formats;
// Public only so that the tests and the screenshots can reach it.
#[cfg(feature = "plugin")]
#[doc(hidden)]
pub mod instance;
// Public only so that the command line can reach it.
#[doc(hidden)]
pub mod notation;
// Public only so that the standalone app and the tests can reach it.
#[cfg(feature = "plugin")]
#[doc(hidden)]
pub mod plugin;

pub use error::{Error, Result};
pub use num_complex::Complex64;
