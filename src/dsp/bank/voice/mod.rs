//! One sounding copy of a table's modes: a plain value, which borrows the table while it plays.

mod playing;
mod tuning;

use num_complex::Complex64;

use super::corrector::{Correction, Corrector};
use super::lanes::{Coefficients, Group, LANES};
use super::leveller::Leveller;
use super::passes::Motion;
use super::table::ModeTable;
use crate::dsp::controls::Setup;
use crate::dsp::pair::{self, Pair};
use crate::dsp::tension::Strain;
use crate::dsp::vectors::{InstructionSet, vectorised};

/// What the coefficients were computed for.
#[derive(Debug, Clone, Copy, PartialEq)]
struct TunedFor {
    half_angle: f64,
    resonance: f64,
    leak: f64,
    morph: f64,
    table_revision: u64,
}

/// What slides from tick to tick besides the modes.
#[derive(Debug, Clone, Copy)]
struct Levels {
    input_gain: f64,
    /// 1 at the start of every tick.
    output_gain: f64,
    /// For imaginary weights: see [`ring`](super::ring).
    lag: Option<f64>,
    correction: Correction,
    dc: Pair,
    /// The groups up to the last with a mode to hear.
    groups: usize,
}

impl Levels {
    const SILENT: Self = Self {
        input_gain: 0.0,
        output_gain: 1.0,
        lag: None,
        correction: Correction::NONE,
        dc: Pair::ZERO,
        groups: 0,
    };
}

#[derive(Debug, Clone)]
pub struct Voice {
    pub(super) setup: Setup,
    pub(super) instructions: InstructionSet,
    pub(super) groups: Vec<Group>,
    /// At the last tick, and at the next.
    start: Levels,
    end: Levels,
    motion: Motion,
    tuned_for: Option<TunedFor>,
    leveller: Leveller,
    corrector: Corrector,
    /// The modes are pushed by the input's change from this.
    last_input: Pair,
    /// The last such push.
    last_push: Pair,
    /// Its states are in the real form of [`still`](super::still).
    is_still: bool,
    /// Then each channel's sums on the last sample, unless its states have been changed since.
    last_sums: [Option<Pair>; 2],
    strain: Strain,
}

impl Voice {
    pub fn new(max_modes: usize, instructions: InstructionSet) -> Self {
        Self::at_rest(vec![Group::default(); max_modes.div_ceil(LANES)], Setup::IDLE, instructions)
    }

    /// Empties it.
    pub fn start(&mut self, setup: Setup) {
        self.groups.fill(Group::default());
        *self = Self::at_rest(std::mem::take(&mut self.groups), setup, self.instructions);
    }

    fn at_rest(groups: Vec<Group>, setup: Setup, instructions: InstructionSet) -> Self {
        let (corrector, last_input, strain, tuned_for) = Default::default();
        let (start, end, motion, leveller) =
            (Levels::SILENT, Levels::SILENT, Motion::None, Leveller::FRESH);
        Self {
            setup,
            instructions,
            groups,
            start,
            end,
            motion,
            tuned_for,
            leveller,
            corrector,
            last_input,
            last_push: Pair::ZERO,
            is_still: false,
            last_sums: [None; 2],
            strain,
        }
    }

    fn live_groups(&self) -> usize {
        self.start.groups.max(self.end.groups)
    }

    fn set_still(&mut self, is_still: bool) {
        if std::mem::replace(&mut self.is_still, is_still) != is_still {
            self.last_sums = [None; 2];
            let groups = &mut self.groups[..self.end.groups];
            vectorised!(self.instructions, |_| {
                for group in groups {
                    if is_still { group.make_real() } else { group.make_complex() }
                }
            });
        }
    }

    /// Between ticks, takes over the ring of a voice that is tuned alike. The louder one's tension
    /// and level go on.
    pub fn join(&mut self, table: &ModeTable, other: &mut Self) {
        self.set_still(false);
        other.set_still(false);
        if other.heard_energy(table) > self.heard_energy(table) {
            std::mem::swap(self, other);
        }
        self.apply_output_gain();
        other.apply_output_gain();
        for (group, other) in self.groups[..self.end.groups].iter_mut().zip(&other.groups) {
            for (state, other) in group.states.iter_mut().zip(&other.states) {
                (0..LANES).for_each(|lane| state.set(lane, state.get(lane) + other.get(lane)));
            }
        }
        self.last_input += other.last_input;
        self.corrector.join(&other.corrector);
    }

    /// Zeroes whatever has decayed under `floor`, and says whether it is now empty.
    pub fn flush(&mut self, table: &ModeTable, floor: f64) -> bool {
        let (live, channels) = (self.live_groups(), table.to.kind.channels);
        let (groups, mode_floor) = (&mut self.groups[..live], floor / table.to.cancellation);
        // Modes that have just been pushed hold at least that.
        let is_pushed = self.last_push.abs().simd_ge(Pair::splat(mode_floor)).all();
        let is_still = self.is_still;
        let is_ringing = is_pushed
            || vectorised!(self.instructions, |_| {
                let mut left = [0; LANES];
                for group in groups {
                    match is_still {
                        true => group.flush_real(mode_floor, &mut left),
                        false => group.flush(channels, mode_floor, &mut left),
                    }
                }
                left != [0; LANES]
            });
        self.last_push = Pair::ZERO;
        if !is_pushed {
            self.last_sums = [None; 2];
        }
        self.corrector.flush(floor) && !is_ringing && pair::is_zero(self.last_input)
    }

    /// The level compensation.
    pub fn input_gain(&self) -> f64 {
        self.end.input_gain * self.end.output_gain
    }

    pub fn correction(&self) -> Correction {
        self.end.correction
    }

    /// `mixed` for this pole at the next tick: see [`ring`](super::ring).
    #[inline(always)]
    pub(super) fn mixed(&self, pole: Complex64) -> Complex64 {
        let lag = self.end.lag.unwrap_or(1.0);
        pole * (1.0 - lag) + lag
    }

    /// What multiplies a mode's state for each pickup.
    #[inline(always)]
    fn gains(&self, at: &Coefficients, lane: usize) -> [Complex64; 2] {
        let mixed = self.mixed(at.pole.get(lane));
        [at.weights[0].get(lane) * mixed, at.weights[1].get(lane) * mixed]
    }

    /// Each lane that it runs, in the set's order: the pole, and the gains.
    pub(super) fn lanes(&self) -> impl Iterator<Item = (Complex64, [Complex64; 2])> {
        self.groups[..self.end.groups].iter().flat_map(move |Group { end, .. }| {
            (0..LANES).map(move |lane| (end.pole.get(lane), self.gains(end, lane)))
        })
    }
}
