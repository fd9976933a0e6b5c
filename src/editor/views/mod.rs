//! The plots.

pub mod equations;
mod handle;
mod lanes;
mod level_range;
mod plane;
pub mod planes;
mod pole_drag;
pub mod recording;
pub mod response;
pub mod sine;
mod spectra;
pub mod time;
mod title_bar;
pub mod warping;

pub use title_bar::zoom_controls;
