//! What Resonance comes to in a model: a Q, a decay time or the like.

use crate::dsp::filters::quality;
use crate::engine::settings::Unit;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    Quality,
    /// What a section's Q is multiplied by.
    QualityFactor,
    /// The gain round a loop.
    Feedback,
    RippleDb,
    /// The time to fall by 60 dB.
    DecayS,
    /// What each mode's own damping is multiplied by.
    DampingFactor,
}

#[derive(Debug, Clone, Copy)]
pub struct ResonanceLaw {
    pub measure: Measure,
    /// From Resonance. It only rises, or only falls.
    pub value: fn(f64) -> f64,
}

pub const QUALITY: ResonanceLaw = ResonanceLaw { measure: Measure::Quality, value: quality };

impl ResonanceLaw {
    /// Such as `Q 2.20`.
    pub fn text(&self, resonance: f64) -> String {
        let value = (self.value)(resonance);
        match self.measure {
            Measure::Quality => format!("Q {value:.*}", if value < 10.0 { 2 } else { 0 }),
            Measure::QualityFactor => format!("Q × {value:.2}"),
            Measure::Feedback => format!("k {value:.2}"),
            Measure::RippleDb => format!("{value:.2} dB ripple"),
            Measure::DecayS => Unit::Seconds.text(value),
            Measure::DampingFactor => format!("damping × {value:.2}"),
        }
    }

    /// The Resonance that comes nearest to `value`, by bisection.
    pub fn resonance_for(&self, value: f64) -> f64 {
        let rises = (self.value)(1.0) > (self.value)(0.0);
        let (mut low, mut high) = (0.0, 1.0);
        for _ in 0..60 {
            let middle = 0.5 * (low + high);
            if ((self.value)(middle) < value) == rises { low = middle } else { high = middle }
        }
        low
    }
}
