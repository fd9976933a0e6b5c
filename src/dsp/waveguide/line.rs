//! A delay line that is read between its samples, by Lagrange's polynomials.

use num_complex::Complex64;

const WIDTH: usize = 8;
/// One over the product of each point's distances from the seven others.
const SCALES: [f64; WIDTH] = [
    -1.0 / 5040.0,
    1.0 / 720.0,
    -1.0 / 240.0,
    1.0 / 144.0,
    -1.0 / 144.0,
    1.0 / 240.0,
    -1.0 / 720.0,
    1.0 / 5040.0,
];

/// Weights for the samples from `first` steps ago.
#[derive(Debug, Clone, Copy, Default)]
pub struct Tap {
    first: usize,
    weights: [f64; WIDTH],
}

impl Tap {
    /// The points lie evenly on both sides, and so no frequency gains. Under 3 steps there is room for fewer.
    #[inline(always)]
    pub fn new(delay_steps: f64, gain: f64) -> Self {
        let whole = delay_steps as usize;
        let (half, mut weights) = ((whole + 1).min(WIDTH / 2), [0.0; WIDTH]);
        let first = whole + 1 - half;
        let place = delay_steps - first as f64;
        if half == WIDTH / 2 {
            weights = SCALES.map(|scale| gain * scale);
            for turn in 1..WIDTH {
                (0..WIDTH)
                    .for_each(|point| weights[point] *= place - ((point + turn) % WIDTH) as f64);
            }
        } else {
            for (point, weight) in weights.iter_mut().enumerate().take(2 * half) {
                let others =
                    (0..2 * half).filter(|&other| other != point).map(|other| other as f64);
                *weight = gain
                    * others.map(|other| (place - other) / (point as f64 - other)).product::<f64>();
            }
        }
        Self { first, weights }
    }

    /// At `z = eˢ`.
    pub fn response(&self, s: Complex64) -> Complex64 {
        let delay = (-s).exp();
        self.weights.iter().rev().fold(Complex64::ZERO, |sum, weight| sum * delay + weight)
            * (-s * self.first as f64).exp()
    }
}

#[derive(Debug, Clone)]
pub struct Line {
    /// Older samples come later. The first few are repeated at the end, so that no tap has to wrap.
    samples: Vec<f64>,
    newest: usize,
}

impl Line {
    pub fn new(longest_steps: usize) -> Self {
        // Writing it now spares the audio thread its page faults.
        let samples = std::hint::black_box(std::iter::repeat_n(
            std::hint::black_box(0.0),
            longest_steps + 2 * WIDTH,
        ))
        .collect();
        Self { samples, newest: 0 }
    }

    #[inline(always)]
    fn len(&self) -> usize {
        self.samples.len() - WIDTH
    }

    #[inline(always)]
    pub fn push(&mut self, sample: f64) {
        let len = self.len();
        self.newest = self.newest.checked_sub(1).unwrap_or(len - 1);
        self.samples[self.newest] = sample;
        if self.newest < WIDTH {
            self.samples[self.newest + len] = sample;
        }
    }

    /// Adds each of the tap's products to a sum of its own.
    #[inline(always)]
    pub fn read(&self, tap: &Tap, sums: &mut [f64; WIDTH]) {
        let start = self.newest + tap.first;
        let start = start.checked_sub(self.len()).unwrap_or(start);
        if let Some(samples) = self.samples.get(start..).and_then(<[f64]>::first_chunk::<WIDTH>) {
            (0..WIDTH).for_each(|point| sums[point] += tap.weights[point] * samples[point]);
        }
    }

    pub fn scale(&mut self, gain: f64) {
        self.samples.iter_mut().for_each(|sample| *sample *= gain);
    }

    pub fn clear(&mut self) {
        self.samples.fill(0.0);
    }
}

#[inline(always)]
pub fn total([a, b, c, d, e, f, g, h]: [f64; WIDTH]) -> f64 {
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}
