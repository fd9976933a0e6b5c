//! A silent copy of a resonator's modes, for the mallet to collide with.
//!
//! A chord's collisions are all worked out in the block in which it comes, and these loops are most
//! of that work. So the modes are laid out for vector instructions.

use num_complex::Complex64;
use wide::f64x4;

use crate::dsp::resonator::ContactMode;
use crate::dsp::vectors::Vectors;

pub const MAX_MODES: usize = 256;
/// As many as the widest vector holds.
const LANES: usize = 8;

type Lanes = [f64; LANES];
/// The real parts, and then the imaginary.
type ComplexLanes = [Lanes; 2];

/// Some modes side by side. A lane with no mode has no admittance and no residues.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
struct Group {
    /// The square of each mode's shape at the contact.
    admittance: Lanes,
    residues: [ComplexLanes; 2],
    /// The pole for one step of the simulation.
    pole: ComplexLanes,
    /// The sum of the impulses so far, each times the pole for every step since it came.
    state: ComplexLanes,
}

/// The same modes as they ring freely, each as a real two-pole at each pickup. With the pole `p`,
/// `y[n] = 2·Re(p)·y[n-1] - |p|²·y[n-2]`, which takes half the products of a complex step.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
struct Ringing {
    weights: [Lanes; 2],
    /// For each pickup, its next two values.
    heard: [[Lanes; 2]; 2],
}

/// It has room for any resonator, so that striking does not allocate.
pub struct ModalCopy {
    groups: Vec<Group>,
    ringing: Vec<Ringing>,
}

#[inline(always)]
fn get([re, im]: &ComplexLanes, lane: usize) -> Complex64 {
    Complex64::new(re[lane], im[lane])
}

#[inline(always)]
fn set([re, im]: &mut ComplexLanes, lane: usize, value: Complex64) {
    re[lane] = value.re;
    im[lane] = value.im;
}

impl ModalCopy {
    pub fn new() -> Self {
        let room = MAX_MODES / LANES;
        Self { groups: Vec::with_capacity(room), ringing: Vec::with_capacity(room) }
    }

    /// Puts up to [`MAX_MODES`] modes at rest. One step of the copy is so many `steps` of the resonator.
    #[inline(always)]
    pub fn start(&mut self, modes: &[ContactMode], steps: f64) {
        self.groups.clear();
        for modes in modes.chunks(LANES) {
            let mut group = Group::default();
            for (lane, mode) in modes.iter().enumerate() {
                group.admittance[lane] = mode.shape * mode.shape;
                set(&mut group.residues[0], lane, mode.residues[0]);
                set(&mut group.residues[1], lane, mode.residues[1]);
                set(&mut group.pole, lane, mode.exponent * steps);
            }
            let [re, im] = group.pole.each_mut().map(|parts| parts.as_chunks_mut::<4>().0);
            for (re, im) in re.iter_mut().zip(im) {
                let (radius, (sine, cosine)) = (f64x4::from(*re).exp(), f64x4::from(*im).sin_cos());
                *re = (radius * cosine).to_array();
                *im = (radius * sine).to_array();
            }
            self.groups.push(group);
        }
    }

    /// Applies the last step's impulse, and takes the next step. It gives the speed at the contact,
    /// and the larger of the two pickups' levels.
    #[inline(always)]
    pub fn advance<S: Vectors>(&mut self, simd: S, impulse: f64) -> (f64, f64) {
        // Each product has a sum of its own, so that none waits for another.
        let (impulse, zero) = (simd.splat(impulse), simd.splat(0.0));
        let (mut speed, mut heard) = (zero, [[zero; 2]; 2]);
        for Group { admittance, residues, pole, state } in &mut self.groups {
            for lane in (0..LANES).step_by(S::WIDTH) {
                let [pole_re, pole_im] = [simd.load(&pole[0][lane..]), simd.load(&pole[1][lane..])];
                let [re, im] =
                    [simd.add(simd.load(&state[0][lane..]), impulse), simd.load(&state[1][lane..])];
                let [re, im] = [
                    simd.neg_mul_add(im, pole_im, simd.mul(re, pole_re)),
                    simd.mul_add(im, pole_re, simd.mul(re, pole_im)),
                ];
                simd.store(re, &mut state[0][lane..]);
                simd.store(im, &mut state[1][lane..]);
                speed = simd.mul_add(simd.load(&admittance[lane..]), re, speed);
                for (sums, residue) in heard.iter_mut().zip(&*residues) {
                    sums[0] = simd.mul_add(simd.load(&residue[0][lane..]), re, sums[0]);
                    sums[1] = simd.neg_mul_add(simd.load(&residue[1][lane..]), im, sums[1]);
                }
            }
        }
        let [left, right] =
            [simd.add(heard[0][0], heard[0][1]), simd.add(heard[1][0], heard[1][1])];
        let [left, right] = simd.totals([left, right]).abs().to_array();
        (simd.totals([speed, zero]).to_array()[0], left.max(right))
    }

    /// Lets it ring for `count` strides of `2^doublings` steps, and gives the highest level at a
    /// pickup after any of them.
    #[inline(always)]
    pub fn ring<S: Vectors>(&mut self, simd: S, doublings: u32, count: usize) -> f64 {
        self.ringing.clear();
        for group in &mut self.groups {
            self.ringing.push(group.let_ring(doublings, count));
        }
        let mut loudest = 0.0_f64;
        for done in (0..count).step_by(2) {
            let mut sums = [[simd.splat(0.0); 2]; 2];
            for Ringing { weights, heard } in &mut self.ringing {
                for lane in (0..LANES).step_by(S::WIDTH) {
                    let [a, b] = [simd.load(&weights[0][lane..]), simd.load(&weights[1][lane..])];
                    for (side, [first, second]) in heard.iter_mut().enumerate() {
                        let values = [simd.load(&first[lane..]), simd.load(&second[lane..])];
                        sums[0][side] = simd.add(sums[0][side], values[0]);
                        sums[1][side] = simd.add(sums[1][side], values[1]);
                        let third = simd.mul_add(a, values[1], simd.mul(b, values[0]));
                        simd.store(third, &mut first[lane..]);
                        simd.store(
                            simd.mul_add(a, third, simd.mul(b, values[1])),
                            &mut second[lane..],
                        );
                    }
                }
            }
            for sums in sums.into_iter().take(count - done) {
                let [left, right] = simd.totals(sums).abs().to_array();
                loudest = loudest.max(left).max(right);
            }
        }
        loudest
    }

    /// An estimate of the peak as the modes drift in and out of phase: the sum of their amplitudes,
    /// or for many modes 1.5 times the root of the sum of their squares.
    #[inline(always)]
    pub fn beating_peak(&self) -> f64 {
        let mut peak = 0.0_f64;
        for side in 0..2 {
            let [mut amplitudes, mut powers] = [[0.0; LANES]; 2];
            for Group { residues, state, .. } in &self.groups {
                for lane in 0..LANES {
                    let power = get(&residues[side], lane).norm_sqr() * get(state, lane).norm_sqr();
                    amplitudes[lane] += power.sqrt();
                    powers[lane] += power;
                }
            }
            let [amplitude, power] = [amplitudes, powers].map(|lanes| lanes.iter().sum::<f64>());
            peak = peak.max(amplitude.min(1.5 * power.sqrt()));
        }
        peak
    }
}

impl Group {
    /// Gives the two-poles that start from here, and moves its own state on to where they will end.
    #[inline(always)]
    fn let_ring(&mut self, doublings: u32, count: usize) -> Ringing {
        let mut stride = self.pole;
        for _ in 0..doublings {
            stride = product(&stride, &stride);
        }
        let mut ringing = Ringing::default();
        for lane in 0..LANES {
            ringing.weights[0][lane] = 2.0 * stride[0][lane];
            ringing.weights[1][lane] = -get(&stride, lane).norm_sqr();
        }
        for (heard, residue) in ringing.heard.iter_mut().zip(&self.residues) {
            let first = product(&product(residue, &self.state), &stride);
            *heard = [first[0], product(&first, &stride)[0]];
        }
        // The stride to the power of `count`, by squaring.
        for bit in 0..usize::BITS - count.leading_zeros() {
            if count >> bit & 1 == 1 {
                self.state = product(&self.state, &stride);
            }
            stride = product(&stride, &stride);
        }
        ringing
    }
}

#[inline(always)]
fn product(a: &ComplexLanes, b: &ComplexLanes) -> ComplexLanes {
    let mut result = ComplexLanes::default();
    for lane in 0..LANES {
        set(&mut result, lane, get(a, lane) * get(b, lane));
    }
    result
}
