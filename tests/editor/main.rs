//! The editor, driven as a user drives it, and held to the parameters and networks that result.

pub mod host;
pub mod rig;

mod checks;
mod circuit_rig;

mod analyser;
mod circuit_choices;
mod circuit_edits;
mod circuit_files;
mod circuit_views;
mod controls;
mod designing;
mod drawing;
mod equations;
mod files;
mod history;
mod instrument;
mod keyboard;
mod knob_menu;
mod lessons;
mod losses;
mod messages;
mod modes;
mod modulation;
mod panels;
mod plots;
mod preset_browser;
mod preset_files;
mod preset_names;
mod presets;
mod resonators;
mod sheet_view;
mod steps;
mod test_sounds;
mod typing;
mod window;
mod zoom;
