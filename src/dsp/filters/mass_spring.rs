//! One section, whose spring Drive hardens.

use super::look_ahead::LookAhead;
use super::section::MassSpringSection;
use super::section_law::SectionLaw;
use super::sweep::Sweep;
use super::{Filter, quality};
use crate::dsp::choices::Response;
use crate::dsp::controls::{Controls, Setup, Tone};
use crate::dsp::elements::Step;
use crate::dsp::nonlinear::pressure;
use crate::dsp::pair::Pair;
use crate::dsp::vectors::Vectors;

/// The Mass-Spring model.
#[derive(Debug, Clone, Copy, Default)]
pub struct MassSpring {
    pub(super) section: MassSpringSection,
    pub(super) hardness: f64,
    /// For the present tuning, once it has rested there.
    look_ahead: Option<LookAhead>,
    sweep: Sweep,
}

impl Filter for MassSpring {
    fn clear(&mut self) {
        *self = Self::default();
    }

    fn set_tone(&mut self, setup: &Setup, tone: &Tone) {
        self.section.set_law(SectionLaw {
            response: setup.response,
            ratio: 1.0,
            damping: 1.0 / quality(tone.resonance),
            zero: f64::from(setup.response == Response::Notch),
        });
        // The spring still balances the input at low frequencies, so the level needs no makeup.
        self.hardness = (0.25 * pressure(tone.drive)).powi(2);
    }

    #[inline(always)]
    fn tune(&mut self, setup: &Setup, step: Step) {
        self.section.tune_alone(setup.method, step);
        self.look_ahead = None;
    }

    #[inline(always)]
    fn step<const DRIVEN: bool>(&mut self, simd: impl Vectors, input: Pair) -> Pair {
        if DRIVEN {
            self.section.step_hardened(simd, input, self.hardness)
        } else {
            self.section.step(simd, input)
        }
    }

    #[inline(always)]
    fn rest(&mut self, simd: impl Vectors, starts_odd: bool, frames: &mut [Pair]) {
        let look_ahead = match &mut self.look_ahead {
            Some(look_ahead) => look_ahead,
            none => none.insert(LookAhead::new(simd, &self.section)),
        };
        look_ahead.run(simd, &mut self.section, starts_odd, frames);
    }

    #[inline(always)]
    fn sweep(
        &mut self,
        simd: impl Vectors,
        setup: &Setup,
        controls: &Controls,
        frames: &mut [Pair],
    ) -> bool {
        self.sweep.run(simd, &mut self.section, setup.response, controls, frames);
        true
    }

    fn flush(&mut self, floor: f64) -> bool {
        self.section.flush(floor)
    }
}
