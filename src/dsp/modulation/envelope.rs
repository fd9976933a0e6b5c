//! The envelope follower, and the band that it listens to.

use std::f64::consts::{PI, SQRT_2};

use crate::dsp::choices::Response;
use crate::dsp::controls::CUTOFF_LIMIT;
use crate::dsp::elements::Step;
use crate::dsp::filters::section::MassSpringSection;
use crate::dsp::filters::section_law::SectionLaw;
use crate::dsp::pair::{self, Pair};
use crate::dsp::vectors::Vectors;

/// The level at which the follower has made a little over half its travel, -12 dBFS.
/// A straight line to 0 dBFS would leave it nearly still on an ordinary track.
const KNEE: f64 = 0.25;

#[derive(Debug, Clone, Copy, Default)]
pub struct Envelope {
    level: f64,
    /// The attack and release times in samples, and the part of the gap that each closes in one.
    times: [f64; 2],
    rates: [f64; 2],
    low_cut: Option<Cut>,
    high_cut: Option<Cut>,
}

impl Envelope {
    pub fn set_times(&mut self, attack_samples: f64, release_samples: f64) {
        if self.times != [attack_samples, release_samples] {
            self.times = [attack_samples, release_samples];
            self.rates = self.times.map(|samples| -(-1.0 / samples).exp_m1());
        }
    }

    /// Takes the band's edges in cycles a sample. `None` leaves that side open.
    pub fn set_band(&mut self, low: Option<f64>, high: Option<f64>) {
        self.low_cut =
            low.map(|edge| self.low_cut.unwrap_or_default().tuned(Response::HighPass, edge));
        self.high_cut =
            high.map(|edge| self.high_cut.unwrap_or_default().tuned(Response::LowPass, edge));
    }

    pub fn clear(&mut self) {
        self.level = 0.0;
        self.flush_band(f64::INFINITY);
    }

    /// Keeps a long release out of the denormals.
    pub fn flush(&mut self) {
        if self.level < 1e-12 {
            self.level = 0.0;
        }
        self.flush_band(1e-12);
    }

    fn flush_band(&mut self, floor: f64) {
        for cut in [&mut self.low_cut, &mut self.high_cut].into_iter().flatten() {
            cut.section.flush(floor);
        }
    }

    /// 0 in silence, 1 from 0 dBFS up.
    #[inline(always)]
    pub fn level(&self) -> f64 {
        compressed(self.level)
    }

    /// Hears these frames, and writes its level after each.
    #[inline(always)]
    pub fn write(&mut self, simd: impl Vectors, frames: &[Pair], levels: &mut [f64]) {
        // A local copy stays in a register.
        let mut peak = self.level;
        for (level, &(mut frame)) in levels.iter_mut().zip(frames) {
            if let Some(cut) = &mut self.low_cut {
                frame = cut.section.step(simd, frame);
            }
            if let Some(cut) = &mut self.high_cut {
                frame = cut.section.step(simd, frame);
            }
            let gap = pair::louder(frame).min(1.0) - peak;
            peak += gap * self.rates[usize::from(gap < 0.0)];
            *level = compressed(peak);
        }
        self.level = peak;
    }
}

/// Bends a peak from 0 to 1 at the [`KNEE`].
#[inline(always)]
fn compressed(peak: f64) -> f64 {
    (1.0 + KNEE) * peak / (peak + KNEE)
}

/// One edge of the band: a prewarped Butterworth filter of 12 dB an octave.
#[derive(Debug, Clone, Copy, Default)]
struct Cut {
    /// In cycles a sample.
    corner: f64,
    section: MassSpringSection,
}

impl Cut {
    fn tuned(mut self, response: Response, corner: f64) -> Self {
        if std::mem::replace(&mut self.corner, corner) != corner {
            let half_step = (PI * corner.min(CUTOFF_LIMIT)).tan();
            self.section.set_law(SectionLaw { response, damping: SQRT_2, ..SectionLaw::default() });
            self.section.tune(Step::new(Pair::splat(half_step), 0.0));
        }
        self
    }
}
