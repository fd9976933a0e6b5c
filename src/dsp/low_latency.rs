//! Oversampling by half-band all-passes, in up to three doublings.
//!
//! It is flat, and what would fold back under 0.4536 of the host's rate is 96 dB down. Its delay grows
//! with frequency. A minimum-phase FIR of that quality is a sample later, and takes four times the products.

use std::f64::consts::FRAC_PI_4;

use num_complex::Complex64;

use super::choices::Oversampling;
use super::controls::TICK;
use super::half_band::{AllPass, HalfBand};
use super::pair::Pair;
use super::vectors::{InstructionSet, Vectors, vectorised};

/// Just over 20 kHz at 44.1 kHz, in cycles a host sample.
const EDGE: f64 = 0.4536;
/// The samples in which its slowest pole falls by 120 dB.
pub const RING_SAMPLES: usize = 256;

/// The delay of the round trip at low frequencies, to the nearest host sample.
pub fn latency(oversampling: Oversampling) -> usize {
    [0, 3, 4, 5][oversampling as usize]
}

#[derive(Debug, Clone, Copy)]
pub struct Filters {
    oversampling: Oversampling,
    first: HalfBand<4, 4>,
    second: HalfBand<2, 1>,
    third: HalfBand<1, 1>,
    /// Near the host's Nyquist, a tone and its image both pass the first doubling. They add up to
    /// the whole tone again only if all in between delays them by whole host samples. One of
    /// these, at 4x or at 8x, makes up the rest.
    trims: (AllPass<1>, AllPass<2>),
}

impl Filters {
    pub fn new(oversampling: Oversampling) -> Self {
        let (second, third) = (HalfBand::new(EDGE / 2.0), HalfBand::new(EDGE / 4.0));
        // At a quarter of its rate, a section delays by `1 - 4·atan(a)/π` samples.
        let factor = |delay: f64| ((1.0 - delay) * FRAC_PI_4).tan();
        let lacking = |gain: Complex64| (gain.arg() / (2.0 * FRAC_PI_4)).rem_euclid(2.0);
        let at_4x = lacking(second.round_trip(0.25));
        let at_8x = lacking(second.round_trip(0.25) * third.round_trip(0.125));
        let trims = (AllPass::new([factor(at_4x)]), AllPass::new([factor(at_8x / 2.0); 2]));
        Self { oversampling, first: HalfBand::new(EDGE), second, third, trims }
    }

    /// What a tone keeps, if it is at `frequency` in the model. That is in cycles a host sample.
    pub fn round_trip(&self, frequency: f64) -> Complex64 {
        let (first, half) = (self.first.round_trip(frequency), frequency / 2.0);
        match self.oversampling {
            Oversampling::X1 => Complex64::ONE,
            Oversampling::X2 => first,
            Oversampling::X4 => first * self.second.round_trip(half) * self.trims.0.at(half),
            Oversampling::X8 => {
                first
                    * self.second.round_trip(half)
                    * self.third.round_trip(half / 2.0)
                    * self.trims.1.at(half)
            }
        }
    }
}

pub struct LowLatency {
    filters: Filters,
    /// The frames at 2x, 4x and 8x.
    twice: [Pair; 2 * TICK],
    four_times: [Pair; 4 * TICK],
    eight_times: [Pair; 8 * TICK],
    instructions: InstructionSet,
}

impl LowLatency {
    pub fn new(instructions: InstructionSet) -> Self {
        let (twice, four_times, eight_times) = ([Pair::ZERO; _], [Pair::ZERO; _], [Pair::ZERO; _]);
        Self {
            filters: Filters::new(Oversampling::X2),
            twice,
            four_times,
            eight_times,
            instructions,
        }
    }

    /// Empties it. It is for 2x or more.
    pub fn start(&mut self, oversampling: Oversampling) {
        self.filters.oversampling = Oversampling::X8;
        self.flush(f64::INFINITY);
        self.filters.oversampling = oversampling;
    }

    /// Zeroes what has decayed under `floor`, and says whether it is now empty.
    pub fn flush(&mut self, floor: f64) -> bool {
        let Filters { oversampling, first, second, third, trims } = &mut self.filters;
        first.flush(floor)
            & (oversampling.factor() < 4 || second.flush(floor) & trims.0.flush(floor))
            & (oversampling.factor() < 8 || third.flush(floor) & trims.1.flush(floor))
    }

    /// Raises up to a tick of frames to the internal rate, lets `inner` work on them, and brings them back.
    #[inline(always)]
    pub fn run(&mut self, frames: &mut [Pair], inner: impl FnOnce(&mut [Pair])) {
        self.raise(frames);
        inner(match self.filters.oversampling.factor() {
            8 => &mut self.eight_times[..8 * frames.len()],
            4 => &mut self.four_times[..4 * frames.len()],
            _ => &mut self.twice[..2 * frames.len()],
        });
        self.lower(frames);
    }

    fn raise(&mut self, frames: &[Pair]) {
        vectorised!(self.instructions, self, frames, |simd, own, frames| {
            let (filters, len) = (&mut own.filters, frames.len());
            filters.first.raise(simd, frames, &mut own.twice);
            if filters.oversampling.factor() >= 4 {
                filters.second.raise(simd, &own.twice[..2 * len], &mut own.four_times);
            }
            if filters.oversampling.factor() == 8 {
                filters.third.raise(simd, &own.four_times[..4 * len], &mut own.eight_times);
            }
        });
    }

    fn lower(&mut self, frames: &mut [Pair]) {
        vectorised!(self.instructions, self, frames, |simd, own, frames| {
            let (filters, len) = (&mut own.filters, frames.len());
            let twice = &mut own.twice[..2 * len];
            if filters.oversampling.factor() == 8 {
                filters.third.lower(simd, &own.eight_times, &mut own.four_times[..4 * len]);
                filters.second.lower(simd, &own.four_times, twice);
                trim(simd, &mut filters.trims.1, twice);
            } else if filters.oversampling.factor() == 4 {
                filters.second.lower(simd, &own.four_times, twice);
                trim(simd, &mut filters.trims.0, twice);
            }
            filters.first.lower(simd, twice, frames);
        });
    }
}

#[inline(always)]
fn trim<const N: usize>(simd: impl Vectors, all_pass: &mut AllPass<N>, frames: &mut [Pair]) {
    let mut copy = *all_pass;
    for frame in frames {
        *frame = copy.step(simd, *frame);
    }
    *all_pass = copy;
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    /// What a unit frame inside, at each of the internal steps of one host sample, gives at the output.
    fn ways_down(oversampling: Oversampling, set: InstructionSet) -> Vec<Vec<f64>> {
        let way = |step: usize| {
            let mut resampler = LowLatency::new(set);
            resampler.start(oversampling);
            let sample = |n: usize| {
                let mut frame = [Pair::ZERO];
                resampler.run(&mut frame, |inner| inner[step] += Pair::splat(f64::from(n == 0)));
                frame[0].to_array()[1]
            };
            (0..2 * RING_SAMPLES).map(sample).collect()
        };
        (0..oversampling.factor()).map(way).collect()
    }

    #[test]
    fn it_is_flat_and_holds_what_would_fold_under_20_khz_96_db_down() {
        for (set, &oversampling) in InstructionSet::available()
            .flat_map(|set| Oversampling::ALL[1..].iter().map(move |it| (set, it)))
        {
            let (ways, factor) = (ways_down(oversampling, set), oversampling.factor());
            assert!(ways.iter().all(|way| way[RING_SAMPLES..].iter().all(|x| x.abs() < 1e-6)));
            for hz in (0..=22_050 * factor).step_by(50) {
                let frequency = hz as f64 / 44_100.0;
                let terms = ways.iter().enumerate().flat_map(|(step, way)| {
                    let time = move |n: usize| step as f64 / factor as f64 - n as f64;
                    way.iter()
                        .enumerate()
                        .map(move |(n, x)| x * Complex64::cis(TAU * frequency * time(n)))
                });
                let level_db = 20.0 * terms.sum::<Complex64>().norm().log10();
                let folded_hz = hz.abs_diff((hz + 22_050) / 44_100 * 44_100);
                if folded_hz <= 20_000 {
                    let holds =
                        if folded_hz == hz { level_db.abs() < 1e-6 } else { level_db < -96.0 };
                    assert!(holds, "{oversampling:?} at {hz} Hz: {level_db} dB");
                }
            }
        }
    }
}
