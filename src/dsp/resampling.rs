//! The way up to the internal rate and back down, by the resampler that a setup names.

use super::controls::Setup;
use super::low_latency::LowLatency;
use super::oversampler::{MAX_FRAMES, Oversampler};
use super::pair::Pair;
use super::vectors::InstructionSet;

pub struct Resampling {
    setup: Setup,
    oversampler: Oversampler,
    low_latency: LowLatency,
    frames: [Pair; MAX_FRAMES],
}

impl Resampling {
    pub fn new() -> Self {
        Self {
            setup: Setup::IDLE,
            low_latency: LowLatency::new(InstructionSet::best()),
            oversampler: Oversampler::new(InstructionSet::best()),
            frames: [Pair::ZERO; MAX_FRAMES],
        }
    }

    /// Empties it.
    pub fn start(&mut self, setup: Setup) {
        self.setup = setup;
        self.oversampler.start(setup.oversampling());
        self.low_latency.start(setup.oversampling());
    }

    /// `frames` are at the host's rate, and at most a tick. `inner` gets them at the internal one.
    #[inline(always)]
    pub fn run(&mut self, frames: &mut [Pair], inner: impl FnOnce(&mut [Pair])) {
        if self.setup.factor == 1 {
            return inner(frames);
        }
        if self.setup.is_low_latency() {
            return self.low_latency.run(frames, inner);
        }
        let len = frames.len();
        self.frames[..len].copy_from_slice(frames);
        self.oversampler.run(&mut self.frames, len, inner);
        frames.copy_from_slice(&self.frames[..len]);
    }

    /// Zeroes what has decayed under `floor`, and says whether it is now empty. That leaves out the
    /// linear-phase resampler, which holds sound for twice the latency and no longer.
    #[inline(always)]
    pub fn flush(&mut self, floor: f64) -> bool {
        !self.setup.is_low_latency() || self.low_latency.flush(floor)
    }
}
