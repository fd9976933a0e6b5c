//! Portamento: the lead note's pitch on every sample. Notes glide in a straight line in octaves,
//! and bends are smoothed.

use crate::dsp::controls::TICK;
use crate::dsp::notes::LeadPitch;
use crate::dsp::smoother::{Ramp, Smoother};

/// Even with no Glide a note takes this long to arrive, or it would click.
pub const SHORTEST_GLIDE_S: f64 = 0.003;

/// A glide that has not reached its note.
#[derive(Debug, Clone, Copy)]
pub struct Glide {
    /// Whether it starts on the next sample.
    pub is_new: bool,
    /// How far it still has to go after that sample.
    pub octaves_left: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct Portamento {
    pub glide_s: f64,
    rate_hz: f64,
    target: LeadPitch,
    /// The last sample's pitch, without the bend. The next glide starts here.
    note_octaves: f64,
    from_octaves: f64,
    to_octaves: f64,
    glide: Ramp,
    /// How far the note has been retuned since its glide began, in octaves.
    retuning: Smoother,
    bend: Smoother,
}

impl Portamento {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            glide_s: 0.0,
            rate_hz,
            target: LeadPitch::default(),
            note_octaves: 0.0,
            from_octaves: 0.0,
            to_octaves: 0.0,
            glide: Ramp::DONE,
            retuning: Smoother::new(rate_hz),
            bend: Smoother::new(rate_hz),
        }
    }

    pub fn target(&self) -> LeadPitch {
        self.target
    }

    /// Whether Glide acts on the present note.
    pub fn has_glide(&self) -> bool {
        self.target.glides && self.glide_s > 0.0
    }

    /// Heads for `target`, or with `at_once` is there on the next sample.
    pub fn set(&mut self, target: LeadPitch, at_once: bool) {
        if target.changes == self.target.changes {
            self.retuning.set(target.note_octaves - self.to_octaves, at_once);
        } else {
            let glide_s = if target.glides { self.glide_s } else { 0.0 }.max(SHORTEST_GLIDE_S);
            let samples = if at_once { 0 } else { (glide_s * self.rate_hz).round() as usize };
            self.from_octaves = self.note_octaves;
            self.to_octaves = target.note_octaves;
            self.glide = Ramp::new(samples);
            self.retuning.set(0.0, true);
        }
        self.bend.set(target.bend_octaves, at_once);
        self.target = target;
    }

    #[inline(always)]
    pub fn tick(&mut self) {
        self.retuning.tick(TICK);
        self.bend.tick(TICK);
    }

    #[inline(always)]
    pub fn glide(&self) -> Option<Glide> {
        if self.glide.is_done() {
            return None;
        }
        let octaves_left = (1.0 - self.glide.peek()) * (self.to_octaves - self.from_octaves);
        (octaves_left != 0.0).then_some(Glide { is_new: self.glide.is_new(), octaves_left })
    }

    #[inline(always)]
    pub fn moves(&self) -> bool {
        !self.glide.is_done() || self.retuning.moves() || self.bend.moves()
    }

    /// Octaves above middle C for the next sample.
    #[inline(always)]
    pub fn advance(&mut self) -> f64 {
        self.note_octaves = self.to_octaves + self.retuning.advance();
        if !self.glide.is_done() {
            self.note_octaves +=
                (1.0 - self.glide.advance()) * (self.from_octaves - self.to_octaves);
        }
        self.note_octaves + self.bend.advance()
    }
}
