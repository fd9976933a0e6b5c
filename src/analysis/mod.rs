//! What given settings do to a sound, worked out from the same description that plays it.

mod bode;
mod digitised;
pub(crate) mod equations;
pub(crate) mod learn;
mod lines;
mod maps;
mod modal;
mod picture;
mod plotter;
pub(crate) mod retune;
pub(crate) mod schematic;
mod sine;
mod spectrum;
#[cfg(test)]
mod tests;
mod transient;
mod warping;
mod zeros;

pub(crate) use bode::{BAND_HZ, Curve, Reading};
pub(crate) use digitised::{Digitised, Mapping};
pub use picture::Picture;
pub use plotter::Plotter;
pub(crate) use sine::{SINE_HZ, sine_response};
pub(crate) use spectrum::Spectrum;
pub(crate) use transient::{Span, Transient};
pub(crate) use warping::Warp;
