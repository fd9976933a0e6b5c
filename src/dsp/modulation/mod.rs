//! What moves a parameter besides its own knob.

pub mod envelope;
pub mod keyboard;
pub mod keys;
pub mod lfo;
pub mod song;
mod steady;
