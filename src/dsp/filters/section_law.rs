//! What a second-order section stands for, whichever way it is digitised.

use num_complex::Complex64;

use crate::dsp::choices::Response;

/// The upper root of `u² + damping·u + 1`, for damping up to 2.
pub fn unit_pole(damping: f64) -> Complex64 {
    let real = -0.5 * damping;
    Complex64::new(real, (1.0 - real * real).max(0.0).sqrt())
}

/// The analog section: with `u = s/(ratio·ω₀)`, a numerator over `u² + damping·u + 1`.
#[derive(Debug, Clone, Copy)]
pub struct SectionLaw {
    /// The numerator: low `1 + zero·u²`, band `damping·u`, high `u² + zero`.
    pub response: Response,
    pub ratio: f64,
    /// `1/Q`, at most 2.
    pub damping: f64,
    /// 0 for no zero on the frequency axis; 1 puts it on the resonance, which makes a notch.
    pub zero: f64,
}

impl SectionLaw {
    #[inline(always)]
    pub fn taps(&self) -> Taps<f64> {
        match self.response {
            Response::BandPass => Taps { spring: 0.0, dashpot: 1.0, mass: 0.0 },
            Response::HighPass => Taps { spring: self.zero, dashpot: 0.0, mass: 1.0 },
            _ => Taps { spring: 1.0, dashpot: 0.0, mass: self.zero },
        }
    }
}

impl Default for SectionLaw {
    fn default() -> Self {
        Self { response: Response::LowPass, ratio: 1.0, damping: 2.0, zero: 0.0 }
    }
}

/// How much of the force on each element is heard. Over the input, those forces are `1`,
/// `damping·u` and `u²`, each over their sum.
#[derive(Debug, Clone, Copy, Default)]
pub struct Taps<T> {
    pub spring: T,
    pub dashpot: T,
    pub mass: T,
}
