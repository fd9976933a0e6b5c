//! Controls.

mod button;
pub mod choices;
pub mod field;
mod icons;
mod input;
mod knob;
pub mod menu;
pub mod meter;
mod pot;
pub mod units;

pub use button::{Button, tab};
pub use icons::Icon;
pub use input::{area, drag, has_keys, help, is_single_click, take_help, wheel, wheel_steps};
pub use knob::{Knob, number};
pub use pot::Pot;
