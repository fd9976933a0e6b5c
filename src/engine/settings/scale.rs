//! A parameter's range, and how a knob travels over it.

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Scale {
    Choice { ids: &'static [&'static str], names: &'static [&'static str] },
    Switch,
    Count { min: u16, max: u16 },
    Number { min: f64, max: f64, taper: Taper, unit: Unit },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Taper {
    Linear,
    Logarithmic,
    Cubic,
    /// `1 - (1 - position)⁵`, which spends 63 % of the travel above 0.9.
    TowardsOne,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    /// Hertz, or a note's name.
    Pitch,
    /// A pitch whose lowest value is Off, and one whose highest is.
    LowCut,
    HighCut,
    Hertz,
    Seconds,
    Percent,
    Decibels,
    /// Decibels an octave.
    Slope,
    Octaves,
    Semitones,
    Degrees,
    Volts,
    Factor,
}

/// To so many significant digits. Unlike `notation::rounded`, it does not allocate.
pub fn significant(value: f64, digits: i32) -> f64 {
    if value.abs() < 1e-15 {
        return 0.0;
    }
    // Counting is far quicker than a logarithm, for the pitches that a host automates.
    let decade = match value {
        1.0..1e5 => {
            [10.0, 100.0, 1e3, 1e4].into_iter().filter(|&power| value >= power).count() as i32
        }
        _ => value.abs().log10().floor() as i32,
    };
    let shift = 10_f64.powi(digits - 1 - decade);
    (value * shift).round() / shift
}

impl Scale {
    pub const fn choice(ids: &'static [&'static str], names: &'static [&'static str]) -> Self {
        Self::Choice { ids, names }
    }

    pub const fn number(min: f64, max: f64, taper: Taper, unit: Unit) -> Self {
        Self::Number { min, max, taper, unit }
    }

    pub fn ends(self) -> [f64; 2] {
        match self {
            Self::Choice { ids, .. } => [0.0, (ids.len() - 1) as f64],
            Self::Switch => [0.0, 1.0],
            Self::Count { min, max } => [min, max].map(f64::from),
            Self::Number { min, max, .. } => [min, max],
        }
    }

    /// The end at which it is switched off, if there is one.
    pub fn off(self) -> Option<f64> {
        match self {
            Self::Number { min, unit: Unit::LowCut, .. } => Some(min),
            Self::Number { max, unit: Unit::HighCut, .. } => Some(max),
            _ => None,
        }
    }

    pub fn nearest(self, value: f64) -> f64 {
        let [min, max] = self.ends();
        let value = value.max(min).min(max);
        if matches!(self, Self::Number { .. }) { value } else { value.round() }
    }

    /// Hosts keep positions in single precision. Rounding that noise away makes a typed 440 Hz or
    /// 0 dB exact.
    pub fn value_at(self, position: f64) -> f64 {
        let ([min, max], position) = (self.ends(), position.clamp(0.0, 1.0));
        self.nearest(match self.taper() {
            Taper::Linear => {
                let steps = if max - min > 1.0 { 1e4 } else { 1e6 };
                ((min + position * (max - min)) * steps).round() / steps + 0.0
            }
            Taper::Logarithmic => significant(min * (max / min).powf(position), 6),
            Taper::Cubic => significant(max * position.powi(3), 6),
            Taper::TowardsOne => 1.0 - significant((1.0 - position).powi(5), 5),
        })
    }

    /// The same with no rounding, for a value that moves from sample to sample.
    pub fn exact_value_at(self, position: f64) -> f64 {
        let ([min, max], position) = (self.ends(), position.clamp(0.0, 1.0));
        match self.taper() {
            Taper::Linear => min + position * (max - min),
            Taper::Logarithmic => min * (max / min).powf(position),
            Taper::Cubic => max * position.powi(3),
            Taper::TowardsOne => 1.0 - (1.0 - position).powi(5),
        }
    }

    pub fn position_of(self, value: f64) -> f64 {
        let ([min, max], value) = (self.ends(), self.nearest(value));
        match self.taper() {
            Taper::Linear => (value - min) / (max - min),
            Taper::Logarithmic => (value / min).ln() / (max / min).ln(),
            Taper::Cubic => (value / max).cbrt(),
            Taper::TowardsOne => 1.0 - (1.0 - value).powf(0.2),
        }
    }

    fn taper(self) -> Taper {
        match self {
            Self::Number { taper, .. } => taper,
            _ => Taper::Linear,
        }
    }
}
