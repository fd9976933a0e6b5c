//! A core that runs another at the internal rate.

use crate::dsp::controls::{Controls, Core, Excitation, Health, Setup};
use crate::dsp::pair::Pair;
use crate::dsp::resampling::Resampling;

/// Its own frames are at the host's rate.
pub struct Oversampled<C> {
    pub inner: C,
    resampling: Resampling,
}

impl<C> Oversampled<C> {
    pub fn new(inner: C) -> Self {
        Self { inner, resampling: Resampling::new() }
    }
}

impl<C: Core> Core for Oversampled<C> {
    fn start(&mut self, setup: Setup) {
        self.resampling.start(setup);
        self.inner.start(setup);
    }

    #[inline(always)]
    fn run(&mut self, controls: &Controls, frames: &mut [Pair]) {
        self.resampling.run(frames, |frames| self.inner.run(controls, frames));
    }

    #[inline(always)]
    fn skip(&mut self, controls: &Controls) {
        self.inner.skip(controls);
    }

    #[inline(always)]
    fn flush(&mut self, floor: f64) -> bool {
        self.inner.flush(floor) & self.resampling.flush(floor)
    }

    #[inline(always)]
    fn health(&mut self) -> Health {
        self.inner.health()
    }

    fn excitation(&mut self) -> Excitation {
        self.inner.excitation()
    }
}
