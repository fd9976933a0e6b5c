//! What a note does to a resonator. An exciter, such as [`mallet`], meets a resonator only at the
//! point of contact that [`Resonator`](super::resonator::Resonator) offers, and so plays any of them.
//! [`felt`] is a law of contact that exciters can share.

mod copy;
mod felt;
pub mod mallet;
#[cfg(test)]
mod tests;
