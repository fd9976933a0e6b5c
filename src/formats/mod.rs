//! Files: networks, SPICE netlists, presets, recordings, MIDI and audio.
//!
//! The modules that this page leaves out serve the command line and the tests, and may change.

#[doc(hidden)]
pub mod atomic;
pub mod audio;
pub(crate) mod fields;
pub mod midi;
pub mod netlist;
pub mod network;
pub mod preset;
mod probe;
#[doc(hidden)]
pub mod quantity;
pub mod recording;
mod schematic;
mod spice;
mod steps;
#[doc(hidden)]
pub mod svg;
#[doc(hidden)]
pub mod text;
mod user_data;
pub(crate) mod versions;
mod windows_names;
