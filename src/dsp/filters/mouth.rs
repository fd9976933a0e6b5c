//! Mouth: a cascade formant filter, with a Mass-Spring section for each formant of the
//! [vocal tract](super::vocal_tract). Drive saturates the input.

use super::Filter;
use super::section::MassSpringSection;
use super::section_law::Taps;
use super::vocal_tract::{FORMANTS, Vowels, narrowing, width, zero};
use crate::dsp::controls::{Setup, Tone};
use crate::dsp::elements::Step;
use crate::dsp::nonlinear::{Saturator, pressure};
use crate::dsp::pair::Pair;
use crate::dsp::vectors::Vectors;

pub struct Mouth {
    vowels: &'static Vowels,
    sections: [MassSpringSection; FORMANTS],
    input_stage: Saturator,
    gain: f64,
    /// Resonance and its narrowing, which is too slow to work out for every move of Vowel.
    narrowed: [f64; 2],
}

impl Default for Mouth {
    fn default() -> Self {
        Self {
            vowels: Vowels::table(),
            sections: Default::default(),
            input_stage: Saturator::default(),
            gain: 0.0,
            narrowed: [0.0, narrowing(0.0)],
        }
    }
}

impl Filter for Mouth {
    fn clear(&mut self) {
        self.sections = Default::default();
    }

    #[inline(always)]
    fn set_tone(&mut self, _: &Setup, tone: &Tone) {
        if tone.resonance != self.narrowed[0] {
            self.narrowed = [tone.resonance, narrowing(tone.resonance)];
        }
        let (vowel, narrowing) = (self.vowels.at(tone.vowel), self.narrowed[1]);
        for (formant, section) in self.sections.iter_mut().enumerate() {
            let (centre, width, zero) =
                (vowel.formants[formant], width(formant, narrowing), zero(formant));
            // The zeros make `1 - 2·Re z·s/|z|² + s²/|z|²`. With `s = centre·u`, the three forces are
            // `1`, `u·width/centre` and `u²`.
            let mass = centre * centre * zero.norm_sqr().recip();
            let taps = Taps { spring: 1.0, dashpot: -2.0 * zero.re * mass / width, mass };
            section.set_taps(centre, width / centre, taps);
        }
        self.input_stage = Saturator::new(pressure(tone.drive));
        self.gain = vowel.gain(narrowing) * self.input_stage.makeup();
    }

    #[inline(always)]
    fn tune(&mut self, _: &Setup, step: Step) {
        self.sections.iter_mut().for_each(|section| section.tune(step));
    }

    #[inline(always)]
    fn step<const DRIVEN: bool>(&mut self, simd: impl Vectors, input: Pair) -> Pair {
        let mut signal = input * self.gain;
        if DRIVEN {
            signal *= self.input_stage.gain(input);
        }
        for section in &mut self.sections {
            signal = section.step(simd, signal);
        }
        signal
    }

    fn flush(&mut self, floor: f64) -> bool {
        self.sections.iter_mut().fold(true, |empty, section| section.flush(floor) & empty)
    }
}
