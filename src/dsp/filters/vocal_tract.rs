//! The vocal tract as a tube, and its formants for every vowel (Fant, "Acoustic Theory of Speech Production").
//!
//! The tube is closed at the glottis and open at the lips. From one to the other it has poles only, a
//! pair for each formant, and they go on without end. The lowest few are played. The rest are those of
//! a straight tube, damped until they are flat.
//!
//! For that, take a straight tube whose every formant is damped by `σ`. Its response `1/cosh((s + σ)τ)`
//! is nearly flat, and is the product of all its poles. So its upper poles together are nearly the
//! inverse of its lower ones: one zero for each formant that is played.

use std::array::from_fn;
use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::LazyLock;

use num_complex::Complex64;

pub const FORMANTS: usize = 5;
/// The straight pieces that the tube is cut into.
pub const PIECES: usize = 24;
/// Every frequency here is over Cutoff, and the tube has its true length with Cutoff at 1 kHz.
const LENGTH_M: f64 = 0.175;
const REFERENCE_HZ: f64 = 1000.0;
const SOUND_M_PER_S: f64 = 350.0;
/// A straight tube's first formant, where it is a quarter of a wavelength long. The others are its odd multiples.
const QUARTER_WAVE: f64 = SOUND_M_PER_S / (4.0 * LENGTH_M) / REFERENCE_HZ;
/// Each formant's width at half power, as in speech.
const WIDTHS: [f64; FORMANTS] = [0.07, 0.09, 0.12, 0.16, 0.2];

/// U, O, A, E and I. The area from the glottis at `x = 0` to the lips at 1 is
/// `exp(a₁·cos πx + a₃·cos 3πx + a₅·cos 5πx)`. These `a` give Peterson and Barney's mean formants for men.
const SHAPES: [[f64; 3]; 5] = [
    [0.39, 0.91, 0.44],
    [-1.11, 0.97, 0.44],
    [-1.25, 0.63, 0.24],
    [-0.24, -0.44, 0.07],
    [0.71, -0.97, -0.20],
];
/// Straight lines between so many vowels are within 0.01 % of the tube's formants.
const ROWS: usize = 129;

/// The row before a place from 0 to 1 in so many rows, and the part of the way to the next.
#[inline(always)]
fn between(place: f64, rows: usize) -> (usize, f64) {
    let position = place * (rows - 1) as f64;
    let before = (position as usize).min(rows - 2);
    (before, position - before as f64)
}

/// The length of the tube that this Cutoff stands for.
pub fn length_m(cutoff_hz: f64) -> f64 {
    LENGTH_M * REFERENCE_HZ / cutoff_hz
}

/// Each piece's area from the glottis on, over that of a straight tube.
pub fn areas(vowel: f64) -> [f64; PIECES] {
    let (before, part) = between(vowel, SHAPES.len());
    let terms = SHAPES[before].into_iter().zip(SHAPES[before + 1]).zip([1.0, 3.0, 5.0]);
    from_fn(|piece| {
        let angle = PI * (piece as f64 + 0.5) / PIECES as f64;
        let term = |((from, to), order): ((f64, f64), f64)| {
            (from + part * (to - from)) * (order * angle).cos()
        };
        terms.clone().map(term).sum::<f64>().exp()
    })
}

/// The pressure at the far end of each piece, in a standing wave that has 1 at the glottis.
pub fn pressures(areas: &[f64; PIECES], frequency: f64) -> [f64; PIECES] {
    let (sine, cosine) = (FRAC_PI_2 * frequency / QUARTER_WAVE / PIECES as f64).sin_cos();
    let (mut pressure, mut flow) = (1.0, 0.0);
    areas.map(|area| {
        // This is the chain matrix of a lossless pipe, whose impedance is one over its area.
        (pressure, flow) =
            (cosine * pressure - sine / area * flow, sine * area * pressure + cosine * flow);
        pressure
    })
}

/// A formant is a frequency at which the open lips have no pressure.
fn formants_of(areas: &[f64; PIECES]) -> [f64; FORMANTS] {
    // No two formants are as close as this.
    const STRIDE: f64 = 0.1;
    let is_positive = |frequency| pressures(areas, frequency)[PIECES - 1] > 0.0;
    let mut high = 0.0;
    from_fn(|formant| {
        let is_past = |frequency| is_positive(frequency) == (formant % 2 == 1);
        while !is_past(high) {
            high += STRIDE;
        }
        let mut low = high - STRIDE;
        for _ in 0..24 {
            let middle = 0.5 * (low + high);
            if is_past(middle) { high = middle } else { low = middle }
        }
        high
    })
}

/// The upper zero that goes with this formant. With `σ` at the first formant, the straight tube is flat within 0.8 dB.
#[inline(always)]
pub fn zero(formant: usize) -> Complex64 {
    QUARTER_WAVE * Complex64::new(-1.0, (2 * formant + 1) as f64)
}

/// What Resonance multiplies each formant's Q by. It is 1 at 25 %.
pub fn narrowing(resonance: f64) -> f64 {
    (4.0 * resonance - 1.0).exp2()
}

/// A formant's width at half power.
#[inline(always)]
pub fn width(formant: usize, narrowing: f64) -> f64 {
    WIDTHS[formant] / narrowing
}

#[derive(Debug, Clone, Copy)]
pub struct Vowel {
    pub formants: [f64; FORMANTS],
    /// The gain at DC that keeps the loudness of pink noise, with no narrowing.
    level: f64,
}

impl Vowel {
    fn of_tube(vowel: f64) -> Self {
        const POINTS: usize = 600;
        let formants = formants_of(&areas(vowel));
        let power_at = |point: usize| {
            // Pink noise has the same power in each of these steps from 20 Hz to 20 kHz.
            let u = Complex64::I * 0.02 * 1000_f64.powf((point as f64 + 0.5) / POINTS as f64);
            let section = |(formant, centre): (usize, f64)| {
                let above =
                    (u - zero(formant)) * (u - zero(formant).conj()) / zero(formant).norm_sqr();
                above.norm_sqr() / (1.0 + u * (u + WIDTHS[formant]) / (centre * centre)).norm_sqr()
            };
            // The ear adds 4 dB over about 1.5 kHz. With half of that, both ears and meters find the vowels even.
            let treble = u.norm_sqr() / (1.5 * 1.5);
            let weight = (1.0 + 1.6 * treble) / (1.0 + treble);
            weight * formants.into_iter().enumerate().map(section).product::<f64>()
        };
        Self { formants, level: (POINTS as f64 / (0..POINTS).map(power_at).sum::<f64>()).sqrt() }
    }

    /// The gain at DC. A formant passes noise in proportion to its Q, so that is taken out too.
    #[inline(always)]
    pub fn gain(&self, narrowing: f64) -> f64 {
        self.level / narrowing.sqrt()
    }
}

/// Every vowel, worked out ahead so that Vowel can move on every sample.
pub struct Vowels([Vowel; ROWS]);

impl Vowels {
    /// The first call takes a few milliseconds, so it is not for the audio thread.
    pub fn table() -> &'static Self {
        static TABLE: LazyLock<Vowels> =
            LazyLock::new(|| Vowels(from_fn(|row| Vowel::of_tube(row as f64 / (ROWS - 1) as f64))));
        &TABLE
    }

    #[inline(always)]
    pub fn at(&self, vowel: f64) -> Vowel {
        let (before, part) = between(vowel, ROWS);
        let (from, to) = (&self.0[before], &self.0[before + 1]);
        let blend = |from: f64, to: f64| from + part * (to - from);
        let formants = from_fn(|formant| blend(from.formants[formant], to.formants[formant]));
        Vowel { formants, level: blend(from.level, to.level) }
    }
}
