//! A core that runs another at the internal rate.

use crate::dsp::controls::{Controls, Core, Health, Setup};
use crate::dsp::low_latency::LowLatency;
use crate::dsp::oversampler::{MAX_FRAMES, Oversampler};
use crate::dsp::pair::Pair;
use crate::dsp::vectors::InstructionSet;

/// Its own frames are at the host's rate. The linear-phase resampler goes on holding sound for twice the
/// latency after [`Core::flush`] has found the inner core empty.
pub struct Oversampled<C> {
    pub inner: C,
    setup: Setup,
    oversampler: Oversampler,
    low_latency: LowLatency,
    frames: [Pair; MAX_FRAMES],
}

impl<C> Oversampled<C> {
    pub fn new(inner: C) -> Self {
        Self {
            inner,
            setup: Setup::IDLE,
            low_latency: LowLatency::new(InstructionSet::best()),
            oversampler: Oversampler::new(InstructionSet::best()),
            frames: [Pair::ZERO; MAX_FRAMES],
        }
    }
}

impl<C: Core> Core for Oversampled<C> {
    fn start(&mut self, setup: Setup) {
        self.setup = setup;
        self.oversampler.start(setup.oversampling());
        self.low_latency.start(setup.oversampling());
        self.inner.start(setup);
    }

    #[inline(always)]
    fn run(&mut self, controls: &Controls, frames: &mut [Pair]) {
        if self.setup.factor == 1 {
            return self.inner.run(controls, frames);
        }
        if self.setup.is_low_latency() {
            return self.low_latency.run(frames, |frames| self.inner.run(controls, frames));
        }
        let len = frames.len();
        self.frames[..len].copy_from_slice(frames);
        self.oversampler.run(&mut self.frames, len, |frames| self.inner.run(controls, frames));
        frames.copy_from_slice(&self.frames[..len]);
    }

    #[inline(always)]
    fn skip(&mut self, controls: &Controls) {
        self.inner.skip(controls);
    }

    #[inline(always)]
    fn flush(&mut self, floor: f64) -> bool {
        self.inner.flush(floor) & (!self.setup.is_low_latency() || self.low_latency.flush(floor))
    }

    #[inline(always)]
    fn health(&mut self) -> Health {
        self.inner.health()
    }
}
