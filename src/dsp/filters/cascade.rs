//! The classic filters: Mass-Spring sections in a row, behind an RC section for odd orders.
//! Drive saturates the input.

use super::Filter;
use super::matched_peak::Prototype;
use super::rc::RcSection;
use super::section::MassSpringSection;
use super::section_law::SectionLaw;
use super::section_table::{MAX_SECTIONS, Row, SectionTable};
use crate::dsp::choices::{Method, Response};
use crate::dsp::controls::{Setup, Tone};
use crate::dsp::elements::Step;
use crate::dsp::nonlinear::{Diodes, Saturator, pressure};
use crate::dsp::pair::{self, Pair};
use crate::dsp::vectors::Vectors;

/// A high-pass is the low-pass mirrored about Cutoff.
pub fn mirrored(ratio: f64, response: Response) -> f64 {
    if response == Response::HighPass { 1.0 / ratio } else { ratio }
}

/// The Mass-Spring sections in a row of a table.
pub fn laws(row: &Row, order: usize, response: Response) -> impl Iterator<Item = SectionLaw> {
    row.sections.iter().take(order / 2).map(move |section| SectionLaw {
        response,
        ratio: mirrored(section.ratio, response),
        damping: section.damping,
        zero: section.zero.max(0.0),
    })
}

#[derive(Debug, Clone, Default)]
pub struct SectionCascade {
    /// The design that it morphs from, and the one that it morphs to.
    tables: [SectionTable; 2],
    rc: RcSection,
    rc_ratio: f64,
    sections: [MassSpringSection; MAX_SECTIONS],
    input_stage: Saturator,
    gain: f64,
}

impl SectionCascade {
    /// Makes `table` the end of the next morph.
    pub fn load(&mut self, table: &SectionTable) {
        self.tables.swap(0, 1);
        self.tables[1].clone_from(table);
    }

    fn order(&self) -> usize {
        self.tables[1].order
    }

    /// The sections are worked out together, because their peak is held down as a whole.
    fn tune_matched(&mut self, response: Response, step: Step) {
        let (order, laws) = (self.order(), self.sections.each_ref().map(MassSpringSection::law));
        let rc_ratio = (order % 2 == 1).then_some(self.rc_ratio);
        let prototype = Prototype { response, rc_ratio, laws: &laws[..order / 2] };
        let sides = pair::each(step.half, |half_angle| prototype.matched(half_angle, step.leak));
        if rc_ratio.is_some() {
            self.rc.tune_matched(&sides.map(|side| side.first.unwrap_or_default()));
        }
        for (place, section) in self.sections.iter_mut().enumerate().take(order / 2) {
            section.tune_matched(&sides.map(|side| side.seconds[place]));
        }
    }
}

impl Filter for SectionCascade {
    fn clear(&mut self) {
        self.rc = RcSection::default();
        self.sections = Default::default();
    }

    fn set_tone(&mut self, setup: &Setup, tone: &Tone) {
        let mut row = self.tables[1].at(tone.resonance);
        if tone.morph < 1.0 {
            row = row.zip(&self.tables[0].at(tone.resonance), |to, from| {
                from + tone.morph * (to - from)
            });
        }
        let laws = laws(&row, self.order(), setup.response);
        for (section, law) in self.sections.iter_mut().zip(laws) {
            section.set_law(law);
        }
        self.rc_ratio = mirrored(row.rc_ratio, setup.response);
        self.input_stage = Saturator::new(pressure(tone.drive));
        self.gain = row.gain * self.input_stage.makeup();
    }

    #[inline(always)]
    fn tune(&mut self, setup: &Setup, step: Step) {
        if setup.method == Method::Matched {
            return self.tune_matched(setup.response, step);
        }
        let order = self.order();
        if order % 2 == 1 {
            self.rc.tune(setup, self.rc_ratio, step);
        }
        for section in self.sections.iter_mut().take(order / 2) {
            section.tune(step);
        }
    }

    #[inline(always)]
    fn step<const DRIVEN: bool>(&mut self, simd: impl Vectors, input: Pair) -> Pair {
        let (order, mut signal) = (self.order(), input * self.gain);
        if DRIVEN {
            signal *= self.input_stage.gain(input);
        }
        if order % 2 == 1 {
            signal = self.rc.step(simd, signal, Diodes::default());
        }
        for section in self.sections.iter_mut().take(order / 2) {
            signal = section.step(simd, signal);
        }
        signal
    }

    fn flush(&mut self, floor: f64) -> bool {
        self.sections
            .iter_mut()
            .fold(self.rc.flush(floor), |empty, section| section.flush(floor) & empty)
    }
}
