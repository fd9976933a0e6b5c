//! What moves a parameter besides its own knob.

pub mod adsr;
pub mod envelope;
pub mod glide;
pub mod hits;
pub mod lfo;
pub mod song;
pub mod steps;
