//! One step after another, compiled once for each count of ports.

use super::curve::Curve;
use super::jacobian::ANY_SIZE;
use super::newton::Newton;
use super::tuning::{BAND, Tuning};
use crate::circuit::equations::Equations;
use crate::circuit::laws::lanes::both;
use crate::dsp::pair::Pair;
use crate::dsp::vectors::{InstructionSet, Vectors, vectorised};

/// The iterations that a step gets before it walks, and for its walk.
const ITERATIONS: usize = 16;
const WALK_ITERATIONS: i64 = 1000;
/// The most that a step gets once the budget is spent.
const RATION: usize = 4;
/// The input is held to this. An output past ten times as much has run away.
const LOUDEST_INPUT_V: f64 = 500.0;

/// The sound that a circuit holds, apart from how its knobs came to be where they are.
pub trait Steps: Send {
    /// Takes up a new tuning. `is_new_bias` says that its bias has changed too.
    fn tune(&mut self, tuning: &Tuning, is_new_bias: bool);
    /// Fits Newton's limits to the matrix. They need not be exact, so once a tick is enough.
    fn guard(&mut self);
    /// Says that the tuning will stay for a while.
    fn hold_still(&mut self);
    /// Goes back to rest.
    fn clear(&mut self);
    /// Gives so many iterations, in place of any that are left.
    fn allow(&mut self, iterations: usize);
    /// See [`Newton::is_faint`].
    fn set_faint(&mut self, is_faint: bool);
    /// Filters in place, and counts the steps that fail. A sample of 1 is so many volts.
    fn run(&mut self, tuning: &Tuning, full_scale_v: f64, frames: &mut [Pair]) -> u32;
    /// Each channel's ports and output in volts, and then its states.
    fn values(&mut self) -> [&mut [f64]; 2];
}

/// With the places that its tunings must have for ports.
pub fn stepper(equations: &Equations) -> (Box<dyn Steps>, usize) {
    macro_rules! smallest_of {
        ($($size:literal)+) => {
            match equations.ports.len() {
                $(ports if ports <= $size => (Stepper::<$size>::boxed(equations, $size), $size),)+
                ports => (Stepper::<ANY_SIZE>::boxed(equations, ports), ports),
            }
        };
    }
    smallest_of!(0 1 2 3 4 6 8)
}

struct Stepper<const N: usize> {
    newton: Newton<N>,
    /// The rows of this step and of the last, for each channel.
    rows: [[Vec<[f64; BAND]>; 2]; 2],
    /// For a lone port, and whether it stands for the present tuning.
    curve: Option<Curve>,
    is_traced: bool,
    instructions: InstructionSet,
}

impl<const N: usize> Stepper<N> {
    fn boxed(equations: &Equations, places: usize) -> Box<dyn Steps> {
        let rows = vec![[0.0; BAND]; (places + 1 + equations.states()).div_ceil(BAND)];
        let rows = [(); 2].map(|()| [rows.clone(), rows.clone()]);
        Box::new(Self {
            newton: Newton::new(equations),
            rows,
            curve: (N == 1).then(Curve::new),
            is_traced: false,
            instructions: InstructionSet::best(),
        })
    }

    #[inline(always)]
    fn play(
        &mut self,
        simd: impl Vectors,
        tuning: &Tuning,
        scale: f64,
        frames: &mut [Pair],
    ) -> u32 {
        let (newton, [last, next]) = (&mut self.newton, &mut self.rows);
        let (ports, size, per_volt) = (newton.size(), tuning.size(), scale.recip());
        let mut last = last.each_mut().map(|rows| &mut rows[..]);
        let mut next = next.each_mut().map(|rows| &mut rows[..]);
        let curve = self.curve.as_ref().filter(|_| N == 1 && self.is_traced);
        let mut failures = 0;
        for frame in frames.iter_mut() {
            let input =
                (*frame * scale).fast_min(both(LOUDEST_INPUT_V)).fast_max(both(-LOUDEST_INPUT_V));
            let states = [
                &last[0].as_flattened()[ports + 1..size],
                &last[1].as_flattened()[ports + 1..size],
            ];
            let [left, right] = &mut next;
            for (band, (left, right)) in left.iter_mut().zip(right.iter_mut()).enumerate() {
                let columns = &tuning.matrix[band * size + ports..][..size - ports];
                let mut sums = Sums::zero(simd);
                sums.add(simd, &columns[0], input.to_array());
                for ((column, &left), &right) in columns[1..].iter().zip(states[0]).zip(states[1]) {
                    sums.add(simd, column, [left, right]);
                }
                sums.store(simd, left, right);
            }
            if N > 0 {
                let mut open = [Pair::ZERO; N];
                let rows = left.as_flattened()[..ports].iter().zip(&right.as_flattened()[..ports]);
                open.iter_mut()
                    .zip(rows)
                    .for_each(|(open, (&l, &r))| *open = Pair::from_array([l, r]));
                let iterations = if newton.budget > 0 { ITERATIONS } else { RATION };
                if let Some(curve) = curve {
                    [newton.currents[0], newton.volts[0]] = curve.at(simd, open[0]);
                    newton.open = open;
                } else if !newton.attempt::<false, true>(simd, &open, iterations, true)
                    && !newton.walk(&{ open }, 0.25, WALK_ITERATIONS)
                {
                    // Time stands still for this step, so that nothing unsolved gets into the states.
                    left.copy_from_slice(last[0]);
                    right.copy_from_slice(last[1]);
                    *frame = row(&last, ports) * per_volt;
                    failures += 1;
                    std::mem::swap(&mut last, &mut next);
                    continue;
                }
                let bands = left.iter_mut().zip(right.iter_mut()).enumerate().skip(ports / BAND);
                for (band, (left, right)) in bands {
                    let mut sums = Sums::load(simd, left, right);
                    let columns = &tuning.matrix[band * size..][..ports];
                    for (column, current) in columns.iter().zip(&newton.currents) {
                        sums.add(simd, column, *current.as_array());
                    }
                    sums.store(simd, left, right);
                }
            }
            let output = row(&next, ports);
            *frame = output * per_volt;
            if !output.abs().simd_lt(both(10.0 * LOUDEST_INPUT_V)).all() {
                next.iter_mut().for_each(|rows| rows.fill([0.0; BAND]));
                newton.restart();
                (*frame, failures) = (Pair::ZERO, failures + 1);
            }
            std::mem::swap(&mut last, &mut next);
        }
        if frames.len() % 2 == 1 {
            self.rows.swap(0, 1);
        }
        failures
    }
}

impl<const N: usize> Steps for Stepper<N> {
    fn tune(&mut self, tuning: &Tuning, is_new_bias: bool) {
        let newton = &mut self.newton;
        if std::mem::take(&mut self.is_traced) {
            newton.prime();
        }
        newton.couple(|row, column| tuning.get(row, column), &tuning.bias.rest_volts);
        if is_new_bias {
            tuning.bias.apply(&mut newton.laws);
            vectorised!(self.instructions, |simd| newton.balance(simd));
            newton.guard();
        }
    }

    fn clear(&mut self) {
        self.rows[0].iter_mut().for_each(|rows| rows.fill([0.0; BAND]));
        self.newton.restart();
    }

    fn allow(&mut self, iterations: usize) {
        self.newton.budget = iterations as i64;
    }

    fn set_faint(&mut self, is_faint: bool) {
        self.newton.is_faint = is_faint;
    }

    fn hold_still(&mut self) {
        if let Some(curve) = self.curve.as_mut().filter(|_| N == 1) {
            self.is_traced = curve.trace(&mut self.newton);
        }
    }

    fn guard(&mut self) {
        self.newton.guard();
    }

    fn run(&mut self, tuning: &Tuning, full_scale_v: f64, frames: &mut [Pair]) -> u32 {
        vectorised!(self.instructions, self, frames, |simd, stepper, frames| {
            stepper.play(simd, tuning, full_scale_v, frames)
        })
    }

    fn values(&mut self) -> [&mut [f64]; 2] {
        let [left, right] = self.rows[0].each_mut().map(|rows| rows.as_flattened_mut());
        for (port, volts) in self.newton.volts[..self.newton.size()].iter().enumerate() {
            [left[port], right[port]] = volts.to_array();
        }
        [left, right]
    }
}

#[inline(always)]
fn row(rows: &[&mut [[f64; BAND]]; 2], row: usize) -> Pair {
    Pair::from_array([rows[0].as_flattened()[row], rows[1].as_flattened()[row]])
}

/// One band of rows for each channel, in as many vectors as that takes.
struct Sums<S: Vectors>([[S::V; BAND / 2]; 2]);

impl<S: Vectors> Sums<S> {
    #[inline(always)]
    fn zero(simd: S) -> Self {
        Self([[simd.splat(0.0); BAND / 2]; 2])
    }

    #[inline(always)]
    fn load(simd: S, left: &[f64; BAND], right: &[f64; BAND]) -> Self {
        let mut sums = Self::zero(simd);
        for part in 0..BAND / S::WIDTH {
            sums.0[0][part] = simd.load(&left[part * S::WIDTH..]);
            sums.0[1][part] = simd.load(&right[part * S::WIDTH..]);
        }
        sums
    }

    #[inline(always)]
    fn add(&mut self, simd: S, column: &[f64; BAND], [left, right]: [f64; 2]) {
        for part in 0..BAND / S::WIDTH {
            let entries = simd.load(&column[part * S::WIDTH..]);
            self.0[0][part] = simd.mul_add(entries, simd.splat(left), self.0[0][part]);
            self.0[1][part] = simd.mul_add(entries, simd.splat(right), self.0[1][part]);
        }
    }

    #[inline(always)]
    fn store(&self, simd: S, left: &mut [f64; BAND], right: &mut [f64; BAND]) {
        for part in 0..BAND / S::WIDTH {
            simd.store(self.0[0][part], &mut left[part * S::WIDTH..]);
            simd.store(self.0[1][part], &mut right[part * S::WIDTH..]);
        }
    }
}
