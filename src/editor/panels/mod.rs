//! The parts of the window, from top to bottom: header, views, controls and footer.

pub mod controls;
pub mod footer;
pub mod header;
pub mod keyboard;
mod lesson;
pub mod views;
mod zoom_menu;
