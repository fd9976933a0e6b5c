//! Preset files, the user's folder, and the built-in presets.

mod factory;
mod favourites;
mod folder;
mod format;
mod loudness;
mod starting;
