//! The ADSR envelope: a straight attack, and an exponential decay and release, as in an analog synthesiser.

use crate::dsp::controls::AdsrShape;

/// The decay and the release aim this far past their ends, and so arrive there at their stated times.
const OVERSHOOT: f64 = 0.01;
/// A new Sustain is approached with this time constant, so that turning it does not click.
const SUSTAIN_S: f64 = 0.003;

impl AdsrShape {
    /// The level at this time, of a note that is held until the decay has ended and `held_s` longer.
    pub fn picture(&self, time_s: f64, held_s: f64) -> f64 {
        let left = |part: f64| ((1.0 + OVERSHOOT) * fall(part) - OVERSHOOT).max(0.0);
        let released_s = time_s - (self.attack_s + self.decay_s + held_s);
        if time_s < self.attack_s {
            time_s / self.attack_s
        } else if released_s < 0.0 {
            self.sustain + (1.0 - self.sustain) * left((time_s - self.attack_s) / self.decay_s)
        } else {
            self.sustain * left(released_s / self.release_s)
        }
    }
}

/// What is left of the way to the aim after this part of the stated time.
fn fall(part: f64) -> f64 {
    (OVERSHOOT / (1.0 + OVERSHOOT)).powf(part)
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Stage {
    /// `is_last` says that the release follows at once.
    Attack { is_last: bool },
    /// It ends in the sustain.
    Decay,
    /// From this level. It ends in silence.
    Release(f64),
}

#[derive(Debug, Clone, Copy)]
pub struct Adsr {
    rate_hz: f64,
    shape: AdsrShape,
    /// The attack's rise in one step, and what the decay and the release keep of their way.
    rise: f64,
    decay_kept: f64,
    release_kept: f64,
    stage: Stage,
    level: f64,
    /// The part of the decay or the release that is still to come.
    left: f64,
    /// Sustain, smoothed.
    sustain: f64,
}

impl Adsr {
    /// It takes `rate_hz` steps a second.
    pub fn new(rate_hz: f64) -> Self {
        Self {
            rate_hz,
            shape: AdsrShape::default(),
            rise: 1.0,
            decay_kept: 0.0,
            release_kept: 0.0,
            stage: Stage::Release(0.0),
            level: 0.0,
            left: 0.0,
            sustain: 0.0,
        }
    }

    pub fn set_shape(&mut self, shape: AdsrShape) {
        let earlier = std::mem::replace(&mut self.shape, shape);
        self.rise = 1.0 / (shape.attack_s * self.rate_hz);
        if shape.decay_s != earlier.decay_s {
            self.decay_kept = fall(1.0 / (shape.decay_s * self.rate_hz));
        }
        if shape.release_s != earlier.release_s {
            self.release_kept = fall(1.0 / (shape.release_s * self.rate_hz));
        }
    }

    /// Starts the attack from the present level, so that nothing jumps.
    #[inline(always)]
    pub fn trigger(&mut self) {
        self.stage = Stage::Attack { is_last: false };
    }

    #[inline(always)]
    pub fn release(&mut self) {
        if !matches!(self.stage, Stage::Release(_)) {
            self.stage = Stage::Release(self.level);
            self.left = 1.0;
        }
    }

    /// The same, but an attack is played to its end first. A hit may be far shorter than that.
    #[inline(always)]
    pub fn release_after_attack(&mut self) {
        match &mut self.stage {
            Stage::Attack { is_last } => *is_last = true,
            _ => self.release(),
        }
    }

    /// Goes to where it would come to rest.
    pub fn finish(&mut self) {
        let is_held = matches!(self.stage, Stage::Attack { is_last: false } | Stage::Decay);
        self.stage = if is_held { Stage::Decay } else { Stage::Release(0.0) };
        self.sustain = self.shape.sustain;
        self.level = if is_held { self.sustain } else { 0.0 };
        self.left = 0.0;
    }

    #[inline(always)]
    pub fn moves(&self) -> bool {
        match self.stage {
            Stage::Attack { .. } => true,
            Stage::Decay => self.left > 0.0 || self.sustain != self.shape.sustain,
            Stage::Release(_) => self.left > 0.0,
        }
    }

    /// From 0 to 1.
    pub fn level(&self) -> f64 {
        self.level
    }

    /// Moves on by one step, and gives its level.
    #[inline(always)]
    pub fn advance(&mut self) -> f64 {
        let fallen = |left: f64, kept: f64| ((left + OVERSHOOT) * kept - OVERSHOOT).max(0.0);
        match self.stage {
            Stage::Attack { is_last } => {
                self.level = (self.level + self.rise).min(1.0);
                if self.level == 1.0 {
                    self.stage = if is_last { Stage::Release(1.0) } else { Stage::Decay };
                    self.left = 1.0;
                    self.sustain = self.shape.sustain;
                }
            }
            Stage::Decay => {
                self.left = fallen(self.left, self.decay_kept);
                if self.sustain != self.shape.sustain {
                    self.approach_sustain();
                }
                self.level = self.sustain + (1.0 - self.sustain) * self.left;
            }
            Stage::Release(from) => {
                self.left = fallen(self.left, self.release_kept);
                self.level = from * self.left;
            }
        }
        self.level
    }

    fn approach_sustain(&mut self) {
        let kept = (1.0 - 1.0 / (SUSTAIN_S * self.rate_hz)).max(0.0);
        let gap = (self.sustain - self.shape.sustain) * kept;
        self.sustain = self.shape.sustain + if gap.abs() < 1e-9 { 0.0 } else { gap };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_picture_is_the_envelope_that_plays() {
        let shape = AdsrShape { attack_s: 0.125, decay_s: 0.25, sustain: 0.4, release_s: 0.5 };
        let mut adsr = Adsr::new(1024.0);
        adsr.set_shape(shape);
        adsr.trigger();
        for step in 1..=1100 {
            let drawn = shape.picture(f64::from(step) / 1024.0, 0.125);
            assert!((adsr.advance() - drawn).abs() < 1e-9, "{step}");
            if step == 512 {
                adsr.release();
            }
        }
        assert!(!adsr.moves() && adsr.level() == 0.0);
    }
}
