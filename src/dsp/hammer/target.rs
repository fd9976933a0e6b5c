//! The silent copy of a resonator's modes.

use num_complex::Complex64;
use wide::f64x4;

const MAX_MODES: usize = 256;
const LANES: usize = 4;

#[derive(Debug, Clone, Copy)]
struct Mode {
    /// Its pole is `e^exponent`, for one step of the resonator.
    exponent: Complex64,
    /// The square of its motion at the contact, for a resonator of unit mass.
    admittance: f64,
    /// Its ring at each pickup after a unit sample.
    rings: [Complex64; 2],
}

/// Four modes as they are stepped. Each complex number is its real and its imaginary part.
#[derive(Debug, Clone, Copy, Default)]
struct Group {
    admittance: f64x4,
    rings: [[f64x4; 2]; 2],
    /// For one step of the copy.
    pole: [f64x4; 2],
    /// The impulses so far, each turned and damped since it came.
    state: [f64x4; 2],
}

#[inline(always)]
fn product([a, b]: [f64x4; 2], [c, d]: [f64x4; 2]) -> [f64x4; 2] {
    [a * c - b * d, a * d + b * c]
}

pub struct Target {
    modes: Vec<Mode>,
    groups: Vec<Group>,
}

impl Target {
    pub fn new() -> Self {
        Self { modes: Vec::with_capacity(MAX_MODES), groups: Vec::with_capacity(MAX_MODES / LANES) }
    }

    pub fn clear(&mut self) {
        self.modes.clear();
        self.groups.clear();
    }

    /// `motion` is the mode's at the contact, and the rest is as in [`Mode`].
    pub fn add(&mut self, exponent: Complex64, motion: f64, rings: [Complex64; 2]) {
        if self.modes.len() < MAX_MODES {
            self.modes.push(Mode { exponent, admittance: motion * motion, rings });
        }
    }

    /// The modes from this angle up still move, but no pickup hears them.
    pub fn hear_under(&mut self, angle: f64) {
        let unheard = self.modes.iter_mut().filter(|mode| mode.exponent.im >= angle);
        unheard.for_each(|mode| mode.rings = Default::default());
    }

    /// In radians a step: the lowest mode that rings within 20 dB of the loudest.
    pub(super) fn lowest_angle(&self) -> Option<f64> {
        let power = |mode: &Mode| mode.rings[0].norm_sqr() + mode.rings[1].norm_sqr();
        let floor = 0.01 * self.modes.iter().map(power).fold(0.0, f64::max);
        let heard = self.modes.iter().filter(|mode| power(mode) > floor && mode.exponent.im > 0.0);
        heard.map(|mode| mode.exponent.im).reduce(f64::min)
    }

    pub(super) fn count_under(&self, angle: f64) -> usize {
        self.modes.iter().filter(|mode| mode.exponent.im < angle).count()
    }

    pub(super) fn keep_under(&mut self, angle: f64) {
        self.modes.retain(|mode| mode.exponent.im < angle);
    }

    /// From now on a step of the copy is so many of the resonator's. No mode may go after this.
    pub(super) fn set_stride(&mut self, steps: f64) {
        self.groups.resize(self.modes.len().div_ceil(LANES), Group::default());
        for (group, modes) in self.groups.iter_mut().zip(self.modes.chunks(LANES)) {
            let lanes = |number: &dyn Fn(&Mode) -> Complex64| {
                let numbers: [Complex64; LANES] =
                    std::array::from_fn(|lane| modes.get(lane).map_or(Complex64::ZERO, number));
                [numbers.map(|it| it.re).into(), numbers.map(|it| it.im).into()]
            };
            [group.admittance, _] = lanes(&|mode| mode.admittance.into());
            group.rings = [0, 1].map(|side| lanes(&|mode| mode.rings[side]));
            group.pole = lanes(&|mode| (mode.exponent * steps).exp());
        }
    }

    pub(super) fn admittance(&self) -> f64 {
        self.modes.iter().map(|mode| mode.admittance).sum()
    }

    /// Takes the impulse of the last step, and takes another. It gives the speed at the contact, and
    /// the larger of what the pickups hear.
    pub(super) fn step(&mut self, impulse: f64) -> (f64, f64) {
        let (impulse, mut speed, [mut left, mut right]) =
            (f64x4::splat(impulse), f64x4::ZERO, [f64x4::ZERO; 2]);
        for Group { admittance, rings, pole, state } in &mut self.groups {
            *state = product([state[0] + impulse, state[1]], *pole);
            speed += *admittance * state[0];
            left += product(rings[0], *state)[0];
            right += product(rings[1], *state)[0];
        }
        (speed.reduce_add(), f64::max(left.reduce_add().abs(), right.reduce_add().abs()))
    }

    /// About the peak that the modes will come to as they drift in and out of step.
    pub(super) fn later_peak(&self) -> f64 {
        let peak = |side: usize| {
            let rings = self.groups.iter().map(|group| product(group.rings[side], group.state));
            let powers = rings.flat_map(|[re, im]| (re * re + im * im).to_array());
            powers.clone().map(f64::sqrt).sum::<f64>().min(1.5 * powers.sum::<f64>().sqrt())
        };
        peak(0).max(peak(1))
    }
}
