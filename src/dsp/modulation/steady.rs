//! A position that moves at a steady speed.

/// It is at `anchor + samples·per_sample`, which does not drift as a running sum would.
#[derive(Debug, Clone, Copy)]
pub struct Steady {
    pub anchor: f64,
    pub samples: f64,
    pub per_sample: f64,
}

impl Steady {
    pub fn new(anchor: f64, per_sample: f64) -> Self {
        Self { anchor, samples: 0.0, per_sample }
    }

    pub fn now(&self) -> f64 {
        self.anchor + self.samples * self.per_sample
    }

    #[inline(always)]
    pub fn advance(&mut self, samples: usize) {
        self.samples += samples as f64;
    }
}
