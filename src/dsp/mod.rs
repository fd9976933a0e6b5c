//! Real-time parts. Nothing here allocates once it is built.

pub mod adaptors;
pub mod approximate;
pub mod auto_level;
pub mod bank;
pub mod choices;
pub mod controls;
pub mod dc_block;
mod doubling;
pub mod elements;
pub mod exciters;
pub mod filters;
mod half_band;
pub mod limiter;
pub mod low_latency;
pub mod modulation;
pub mod nonlinear;
pub mod notes;
pub mod oversampler;
pub mod pair;
pub mod pitch_smoother;
pub mod resampling;
pub mod resonator;
pub mod smoother;
pub mod sources;
mod tension;
pub mod vectors;
pub mod waveguide;
