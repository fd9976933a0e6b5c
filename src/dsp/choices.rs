//! The switches that the real-time parts understand.

/// Declares an enum with the ids that files store and the names that people read.
/// Hosts store positions, so a list may grow only at its end.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($variant:ident $id:literal $label:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = concat!($label, ".")] $variant,)+
        }

        #[allow(dead_code, reason = "not every list needs every item")]
        impl $name {
            /// Every choice, in the host's order.
            pub const ALL: &[Self] = &[$(Self::$variant),+];
            pub(crate) const IDS: &[&str] = &[$($id),+];
            pub(crate) const NAMES: &[&str] = &[$($label),+];

            /// The name that people read.
            pub const fn name(self) -> &'static str {
                Self::NAMES[self as usize]
            }
        }
    };
}
pub(crate) use choice;

choice! {
    /// Where in the model the output is taken.
    Response {
        LowPass "low-pass" "Low-pass",
        BandPass "band-pass" "Band-pass",
        HighPass "high-pass" "High-pass",
        Notch "notch" "Notch",
    }
}

choice! {
    /// How the analog system becomes a digital one.
    Method {
        Prewarped "prewarped" "Prewarped",
        Bilinear "bilinear" "Bilinear",
        Backward "backward" "Backward",
        Matched "matched" "Matched",
    }
}

choice! {
    /// How many times faster than the host the model runs.
    Oversampling {
        X1 "1x" "1x",
        X2 "2x" "2x",
        X4 "4x" "4x",
        X8 "8x" "8x",
    }
}

impl Oversampling {
    pub(crate) fn with_factor(factor: usize) -> Self {
        Self::ALL.iter().copied().find(|choice| choice.factor() == factor).unwrap_or(Self::X1)
    }

    /// 1, 2, 4 or 8.
    pub const fn factor(self) -> usize {
        1 << self as usize
    }
}

choice! {
    /// Which notes glide.
    GlideMode {
        Always "always" "Always",
        Legato "legato" "Legato",
    }
}

choice! {
    /// The LFO's waveform.
    LfoShape {
        Sine "sine" "Sine",
        Triangle "triangle" "Triangle",
        SawUp "saw-up" "Saw Up",
        SawDown "saw-down" "Saw Down",
        Square "square" "Square",
        Steps "steps" "Random Steps",
        Drift "drift" "Random Drift",
    }
}

choice! {
    /// The length of one LFO cycle under tempo sync, or of one step. D is dotted, T a triplet.
    Division {
        EightBars "8/1" "8 bars",
        FourBars "4/1" "4 bars",
        TwoBars "2/1" "2 bars",
        Bar "1/1" "1 bar",
        HalfDotted "1/2d" "1/2 D",
        Half "1/2" "1/2",
        HalfTriplet "1/2t" "1/2 T",
        QuarterDotted "1/4d" "1/4 D",
        Quarter "1/4" "1/4",
        QuarterTriplet "1/4t" "1/4 T",
        EighthDotted "1/8d" "1/8 D",
        Eighth "1/8" "1/8",
        EighthTriplet "1/8t" "1/8 T",
        SixteenthDotted "1/16d" "1/16 D",
        Sixteenth "1/16" "1/16",
        SixteenthTriplet "1/16t" "1/16 T",
        ThirtySecond "1/32" "1/32",
    }
}

/// A stretch of a song.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Length {
    Bars(f64),
    /// Quarter notes.
    Beats(f64),
}

impl Division {
    pub const fn length(self) -> Length {
        Length::Beats(match self {
            Self::EightBars => return Length::Bars(8.0),
            Self::FourBars => return Length::Bars(4.0),
            Self::TwoBars => return Length::Bars(2.0),
            Self::Bar => return Length::Bars(1.0),
            Self::HalfDotted => 3.0,
            Self::Half => 2.0,
            Self::HalfTriplet => 4.0 / 3.0,
            Self::QuarterDotted => 1.5,
            Self::Quarter => 1.0,
            Self::QuarterTriplet => 2.0 / 3.0,
            Self::EighthDotted => 0.75,
            Self::Eighth => 0.5,
            Self::EighthTriplet => 1.0 / 3.0,
            Self::SixteenthDotted => 0.375,
            Self::Sixteenth => 0.25,
            Self::SixteenthTriplet => 1.0 / 6.0,
            Self::ThirtySecond => 0.125,
        })
    }
}

choice! {
    /// How two channels share a resonator.
    Stereo {
        Pickups "pickups" "Pickups",
        Dual "dual" "Dual",
    }
}

choice! {
    /// The filters that take the sound to the internal rate and back.
    Resampler {
        LinearPhase "linear-phase" "Linear Phase",
        LowLatency "low-latency" "Low Latency",
    }
}

choice! {
    /// What the envelope follower hears.
    EnvSource {
        Input "input" "Input",
        Sidechain "sidechain" "Sidechain",
    }
}

choice! {
    /// What starts the ADSR: a note, or a hit in one of the two inputs.
    Trigger {
        Notes "notes" "Notes",
        Input "input" "Input",
        Sidechain "sidechain" "Sidechain",
    }
}

choice! {
    /// What the plugin hears on both sides.
    InputMode {
        Stereo "stereo" "Stereo",
        Left "left" "Left",
        Right "right" "Right",
        Mono "mono" "Mono",
    }
}

choice! {
    /// The sign with which Mix takes the model's sound.
    Polarity {
        Normal "normal" "Normal",
        Inverted "inverted" "Inverted",
    }
}

choice! {
    /// What a modulation route follows.
    ModSource {
        Off "off" "Off",
        Envelope "envelope" "Envelope",
        Lfo "lfo" "LFO",
        Velocity "velocity" "Velocity",
        Key "key" "Key",
        ModWheel "mod-wheel" "Mod Wheel",
        Pressure "pressure" "Pressure",
        Slide "slide" "Slide",
        Breath "breath" "Breath",
        Expression "expression" "Expression",
        Adsr "adsr" "ADSR",
        Steps "steps" "Steps",
        Random "random" "Random",
    }
}

impl ModSource {
    /// The least and the most that it gives. Key is 0 at middle C, and 1 five octaves higher.
    pub const fn range(self) -> [f64; 2] {
        match self {
            Self::Off => [0.0; 2],
            Self::Lfo | Self::Key | Self::Steps | Self::Random => [-1.0, 1.0],
            Self::Envelope | Self::Adsr | Self::Velocity | Self::Pressure | Self::Slide => {
                [0.0, 1.0]
            }
            Self::ModWheel | Self::Breath | Self::Expression => [0.0, 1.0],
        }
    }
}
