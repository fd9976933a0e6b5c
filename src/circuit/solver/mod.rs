//! Solving the equations, at rest and from step to step. Nothing here allocates once it is built.

mod curve;
mod dense;
mod jacobian;
mod newton;
mod player;
mod stepper;
mod tuner;
mod tuning;
mod walk;

pub use player::{Aim, Player};
pub use tuner::{Fault, Tuner};
pub use tuning::{Bias, Tuning};
