//! The mallet: a mass with a felt, thrown at a resonator.
//!
//! The collision is simulated all at once when the note comes, against a silent copy of the
//! resonator's modes. Its force is then played into the real resonator. So the coupling is one-way,
//! a blow is the same at every rate, and its level is known before it is heard.
//!
//! Time is counted in the resonator's steps.

use std::f64::consts::TAU;

use super::copy::{MAX_MODES, ModalCopy};
use super::felt::{Felt, Hammer};
use crate::dsp::controls::Setup;
use crate::dsp::pair::ease;
use crate::dsp::resonator::ContactMode;
use crate::dsp::vectors::{InstructionSet, Vectors, vectorised};

/// The `α` of the felt's force `K·xᵅ`, as for a piano in the middle of its range.
const FELT_EXPONENT: f64 = 2.5;
/// On a wall, the contact lasts `2∫dx/√(1 - x^3.5)` times the deepest compression over the speed.
const CONTACT_PER_DEPTH: f64 = 2.7;
/// The contact time in periods of the lowest mode, at middle C and full speed, for the softest felt
/// and for the hardest.
const CONTACT_PERIODS: [f64; 2] = [0.4, 0.025];
const MIDDLE_C_HZ: f64 = 261.6;
/// A longer contact than this would hardly move the lowest mode.
const LONGEST_PERIODS: f64 = 0.7;
/// The simulation takes this many steps for the time of one contact with a wall.
const STEPS_PER_CONTACT: usize = 48;
/// A resonator gives way and so prolongs the contact, which is followed for four times as long.
const STEPS: usize = 4 * STEPS_PER_CONTACT;
/// After the contact the steps are doubled so many times. That leaves six to a contact time, which is
/// enough to see the pulse's peak.
const RING_DOUBLINGS: u32 = 3;
/// Oversampling's decimator removes what is over this angle at the host's rate.
const DECIMATED_ANGLE: f64 = 0.46 * TAU;

/// How the mallet is thrown.
#[derive(Debug, Clone, Copy)]
pub struct Stroke {
    /// From 0 to 1.
    pub hardness: f64,
    /// Up to 1. A faster stroke has a shorter contact, and so is brighter.
    pub speed: f64,
    /// The force is scaled so that the pickups peak at about this level.
    pub peak: f64,
}

/// It has room for any resonator's modes, so that striking does not allocate.
pub struct Mallet {
    modes: Vec<ContactMode>,
    copy: ModalCopy,
    instructions: InstructionSet,
}

impl Mallet {
    pub fn new() -> Self {
        Self {
            modes: Vec::with_capacity(MAX_MODES),
            copy: ModalCopy::new(),
            instructions: InstructionSet::best(),
        }
    }

    /// Simulates the collision with a resonator at rest that has these modes.
    pub fn strike(
        &mut self,
        modes: impl Iterator<Item = ContactMode>,
        Stroke { hardness, speed, peak }: Stroke,
        setup: &Setup,
    ) -> Blow {
        self.modes.clear();
        self.modes.extend(modes.take(MAX_MODES));
        if setup.factor > 1 {
            // The modes that the decimator removes still move, but must not count towards the peak.
            let highest = DECIMATED_ANGLE / setup.factor as f64;
            for mode in self.modes.iter_mut().filter(|mode| mode.exponent.im >= highest) {
                mode.residues = Default::default();
            }
        }
        let Some(angle) = self.lowest_audible_angle() else { return Blow::OVER };
        let period = TAU / angle;
        let contact = period * contact_periods(hardness, speed, setup.internal_rate_hz() / period);
        let hammer = self.hammer_for(angle, contact, speed);
        // The force has next to no spectrum above four cycles in a contact.
        self.modes.retain(|mode| mode.exponent.im < 4.0 * TAU / contact);

        let step = contact / STEPS_PER_CONTACT as f64;
        // The waves may not have reached a pickup yet, so the copy rings on for one period.
        let strides = ((STEPS_PER_CONTACT >> RING_DOUBLINGS) as f64 * period / contact) as usize;
        let mut forces = [0.0; STEPS + 2];
        let loudest = vectorised!(self.instructions, self, &mut forces, |simd, mallet, forces| {
            let in_contact = mallet.collide(simd, hammer, step, &mut forces[1..=STEPS]);
            let ringing = mallet.copy.ring(simd, RING_DOUBLINGS, strides);
            in_contact.max(ringing).max(mallet.copy.beating_peak())
        });
        let gain = peak / loudest.max(1e-12);
        let forces = forces.map(|force| (gain * force) as f32);
        Blow { forces, position: 0.0, increment: step.recip(), ..Blow::OVER }
    }

    /// Writes the impulse of each step, and gives the highest level at a pickup meanwhile.
    #[inline(always)]
    fn collide(
        &mut self,
        simd: impl Vectors,
        mut hammer: Hammer,
        step: f64,
        forces: &mut [f64],
    ) -> f64 {
        // The change of speed at the contact for a unit impulse.
        let admittance = self.modes.iter().map(|mode| mode.shape * mode.shape).sum();
        let mut impulse = 0.0;
        let mut loudest = 0.0_f64;
        self.copy.start(&self.modes, step);
        for (index, force) in forces.iter_mut().enumerate() {
            let (free_speed, heard) = self.copy.advance(simd, impulse);
            // A contact that outlasts the simulation is faded out, so that it ends with no click.
            let fade = ((STEPS - index) as f64 / STEPS_PER_CONTACT as f64).min(1.0);
            impulse = hammer.step(free_speed, admittance, step) * ease(fade);
            *force = impulse;
            loudest = loudest.max(heard);
        }
        loudest
    }

    /// The lowest mode that rings within 20 dB of the loudest, in radians a step.
    fn lowest_audible_angle(&self) -> Option<f64> {
        let power = |mode: &ContactMode| mode.residues[0].norm_sqr() + mode.residues[1].norm_sqr();
        let floor = 0.01 * self.modes.iter().map(power).fold(0.0, f64::max);
        let heard = self.modes.iter().filter(|mode| power(mode) > floor && mode.exponent.im > 0.0);
        heard.map(|mode| mode.exponent.im).reduce(f64::min)
    }

    /// A hammer that would stay on a wall for the time `contact`.
    fn hammer_for(&self, lowest_angle: f64, contact: f64, speed: f64) -> Hammer {
        // It weighs about as much as the part of the resonator that a short blow can move. For a
        // string that is its mass over the count of modes, here the first six. The numbers are chosen.
        let moved = self.modes.iter().filter(|mode| mode.exponent.im < 6.5 * lowest_angle).count();
        let mass = 0.8 / moved.max(2) as f64;
        // At the deepest compression the felt holds all the energy: `K·x^(α+1)/(α+1) = ½mv²`.
        let depth = contact * speed / CONTACT_PER_DEPTH;
        let power = FELT_EXPONENT + 1.0;
        let stiffness = 0.5 * power * mass * speed * speed / depth.powf(power);
        Hammer { felt: Felt::new(stiffness, FELT_EXPONENT), mass, speed }
    }
}

/// The contact time on a wall, in periods of a lowest mode at `lowest_hz`.
fn contact_periods(hardness: f64, speed: f64, lowest_hz: f64) -> f64 {
    let [soft, hard] = CONTACT_PERIODS;
    // As on a piano, high notes have shorter contacts, but not in proportion to their periods.
    let periods = soft * (hard / soft).powf(hardness) * (lowest_hz / MIDDLE_C_HZ).powf(0.25);
    // The depth goes as `v^(2/(α+1))`, and the time as the depth over the speed.
    let slowing = speed.powf((1.0 - FELT_EXPONENT) / (1.0 + FELT_EXPONENT));
    (periods * slowing).min(LONGEST_PERIODS)
}

/// The force of one collision, as it is played into a resonator.
///
/// Each step gets the integral of the force over that step. So the total impulse is exact, even
/// where the whole contact is shorter than a step.
#[derive(Debug, Clone)]
pub struct Blow {
    /// Points of the force, joined by straight lines. The first and the last are 0.
    forces: [f32; STEPS + 2],
    /// How far playing has come, as an index into `forces`. It is negative during a delay.
    position: f64,
    /// What one step of the resonator adds to `position`.
    increment: f64,
    /// The last point that has been passed, and the integral up to it.
    passed: usize,
    passed_impulse: f64,
    /// The integral up to `position`.
    given_impulse: f64,
}

impl Blow {
    pub const OVER: Self = Self {
        forces: [0.0; STEPS + 2],
        position: f64::INFINITY,
        increment: 1.0,
        passed: 0,
        passed_impulse: 0.0,
        given_impulse: 0.0,
    };

    pub fn delayed(self, steps: usize) -> Self {
        Self { position: self.position - steps as f64 * self.increment, ..self }
    }

    pub fn scale(&mut self, gain: f64) {
        self.forces = self.forces.map(|force| (gain * f64::from(force)) as f32);
        self.passed_impulse *= gain;
        self.given_impulse *= gain;
    }

    /// Plays the rest so many times faster, with the same force.
    pub fn hurry(&mut self, factor: f64) {
        self.scale(factor.recip());
        self.increment *= factor;
    }

    pub fn is_over(&self) -> bool {
        self.position >= (STEPS + 1) as f64
    }

    /// The impulse over the next step.
    #[inline(always)]
    pub fn advance(&mut self) -> f64 {
        if self.is_over() {
            return 0.0;
        }
        self.position += self.increment;
        let force = |index: usize| self.forces.get(index).copied().map_or(0.0, f64::from);
        let position = self.position.clamp(0.0, (STEPS + 1) as f64);
        while (self.passed + 1) as f64 <= position {
            self.passed_impulse += 0.5 * (force(self.passed) + force(self.passed + 1));
            self.passed += 1;
        }
        let fraction = position - self.passed as f64;
        let [from, to] = [force(self.passed), force(self.passed + 1)];
        let impulse = self.passed_impulse + fraction * (from + 0.5 * fraction * (to - from));
        impulse - std::mem::replace(&mut self.given_impulse, impulse)
    }
}
