//! What versions 0.1.0 (commit c881b80) and 0.2.0 (37959c9) released, and every later one must keep.
//!
//! `interface` is a program written against them, and `fixtures` holds what they stored and played.
//! Neither is edited to make a change pass. `record` says how a wrong result is corrected.

#[path = "../common/host.rs"]
#[allow(dead_code, unused_imports, reason = "the other test binaries use the rest")]
mod host;

mod commands;
mod digest;
mod fixtures;
mod interface;
mod parameters;
mod performance;
mod record;
mod sounds;
