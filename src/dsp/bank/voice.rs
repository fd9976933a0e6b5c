//! One sounding copy of a table's modes. It is a plain value, and borrows the table while it plays.
//!
//! ```text
//! x      = input gain · input
//! modes  = output gain · (the recursion, on x less the x of the step before)
//! output = modes + dc·x + corrector(a·modes + b·x)          a and b are its `Correction`
//! ```
//!
//! Only a network has a corrector or a gain at DC. A body is its modes alone.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::discretise::{Correction, Corrector, PoleMap, Retune, Rule};
use super::level::Leveller;
use super::modes::{Damping, custom_damping};
use super::recursion::{Coefficients, ComplexRun, DirectRun, Group, Interpolation, LANES};
use super::table::{ModeLanes, ModeTable};
use crate::dsp::choices::Method;
use crate::dsp::controls::{COUNTING, CUTOFF_LIMIT, Setup, TICK, Tone};
use crate::dsp::pair::{self, Pair};
use crate::dsp::tension::{STRAIN_S, Strain};
use crate::dsp::vectors::{InstructionSet, Vectors, vectorised};

/// What the coefficients were computed for.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Tuning {
    half_angle: f64,
    resonance: f64,
    leak: f64,
    morph: f64,
    table_revision: u64,
}

/// The coefficients that belong to the whole voice, and not to one mode.
#[derive(Debug, Clone, Copy)]
struct Gains {
    input: f64,
    /// Under 1 while the leveller turns the stored ring down. It starts every tick at 1.
    output: f64,
    /// For a body, whose weights are imaginary: see [`recursion`](super::recursion).
    lag: Option<f64>,
    correction: Correction,
    dc: Pair,
    /// How many groups are run. Those above have no mode under Nyquist.
    groups: usize,
}

impl Gains {
    const SILENT: Self = Self {
        input: 0.0,
        output: 1.0,
        lag: None,
        correction: Correction::NONE,
        dc: Pair::ZERO,
        groups: 0,
    };
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Form {
    Complex(Interpolation),
    /// With each channel's sum over the modes in the last step, unless the states have changed since.
    Direct([Option<Pair>; 2]),
}

#[derive(Debug, Clone)]
pub struct Voice {
    pub(super) setup: Setup,
    pub(super) instructions: InstructionSet,
    pub(super) groups: Vec<Group>,
    /// The gains at the last tick.
    start: Gains,
    /// The gains at the next tick.
    end: Gains,
    form: Form,
    tuning: Option<Tuning>,
    leveller: Leveller,
    corrector: Corrector,
    strain: Strain,
    /// The last step's input after its gain, and how far that was from the one before.
    last_input: Pair,
    last_difference: Pair,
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
        Self {
            setup,
            instructions,
            groups,
            start: Gains::SILENT,
            end: Gains::SILENT,
            form: Form::Complex(Interpolation::None),
            tuning: None,
            leveller: Leveller::FRESH,
            corrector: Corrector::default(),
            strain: Strain::default(),
            last_input: Pair::ZERO,
            last_difference: Pair::ZERO,
        }
    }

    /// The groups that are heard at either end of this tick.
    fn live_groups(&self) -> usize {
        self.start.groups.max(self.end.groups)
    }

    /// Sets the coefficients to move to over the next tick.
    pub fn tick(&mut self, table: &mut ModeTable, half_angle: f64, tone: &Tone) {
        let Tone { resonance, leak, drive, morph, .. } = *tone;
        if drive > 0.0 {
            // Tension follows the energy, which is read from complex states.
            self.use_complex_form();
        }
        let half_angle = (half_angle * self.stretch(table, drive)).min(CUTOFF_LIMIT * PI);
        // The groups that left the band in the last tick now have weights of zero.
        let live = self.live_groups();
        for group in &mut self.groups[self.end.groups..live] {
            group.states = Default::default();
        }
        self.leveller.tick();
        self.absorb_output_gain();
        self.start = self.end;
        let wanted = Tuning { half_angle, resonance, leak, morph, table_revision: table.revision };
        if self.tuning != Some(wanted) {
            self.use_complex_form();
            self.form = Form::Complex(self.retune(table, wanted));
        } else if drive == 0.0 && self.end.lag.is_some() {
            self.use_direct_form();
        } else {
            self.form = Form::Complex(Interpolation::None);
        }
    }

    /// The factor by which Drive's tension raises the pitch in the next tick.
    fn stretch(&mut self, table: &ModeTable, drive: f64) -> f64 {
        let mut strain = self.strain;
        let smoothing = TICK as f64 / (STRAIN_S * self.setup.host_rate_hz);
        let stretch = strain.stretch(drive, smoothing, || self.heard_energy(table));
        self.strain = strain;
        stretch
    }

    /// Works out the coefficients for the next tick, and says which need interpolating.
    fn retune(&mut self, table: &mut ModeTable, wanted: Tuning) -> Interpolation {
        let Tuning { half_angle, resonance, leak, morph, table_revision } = wanted;
        let earlier = self.tuning.replace(wanted);
        let mut map = PoleMap::new(&table.to.kind, &self.setup, half_angle, resonance, leak);
        // Matched always takes the triangle hold. Prewarped blends the whole set from the bilinear
        // map to that, by the Q of its sharpest mode.
        if map.rule == Rule::TriangleHold && self.setup.method == Method::Prewarped {
            map.unwarping = sharpest(table, &map, morph);
        }
        let dc = table.to.dc + (table.from.dc - table.to.dc) * (1.0 - morph);
        self.end = Gains { dc, groups: groups_in_band(table, &map, morph), ..Gains::SILENT };

        let live = self.live_groups();
        let retune = Retune {
            groups: &mut self.groups[..live],
            modes: &table.groups,
            map,
            morph,
            earlier_half_angle: earlier.map_or(half_angle, |earlier| earlier.half_angle),
        };
        let mut interpolation = Interpolation::PolesAndWeights;
        match table.to.kind.damping {
            Damping::Uniform => {
                let powers = vectorised!(self.instructions, |_| retune.body());
                // The lowest mode's decay rate over its frequency.
                let damping_ratio = map.damping / half_angle + leak * half_angle;
                let overlap = table.overlap(damping_ratio, morph);
                let (input, ring) = self.leveller.gains(powers, overlap, TICK * self.setup.factor);
                // The output gain turns down new input too, so the input gain makes up for it.
                self.end.input = input / ring;
                self.end.output = ring;
                self.end.lag = Some(map.lag());
                // A sweep changes a body's weights little, so they step on each tick and save four
                // products. They change quickly only where modes fade out, from 20 kHz.
                let has_same_modes =
                    |at: Tuning| at.morph == 1.0 && at.table_revision == table_revision;
                if has_same_modes(wanted) && earlier.is_some_and(has_same_modes) {
                    interpolation = Interpolation::Poles;
                }
            }
            Damping::Scaled { keeps_level } => {
                let hold_errors = vectorised!(self.instructions, |_| retune.network());
                self.end.input = if keeps_level { custom_damping(resonance).sqrt() } else { 1.0 };
                if map.rule == Rule::TriangleHold {
                    // The corrector supplies `-x²/3`, and these errors are multiples of `x²`.
                    let input = Pair::from(hold_errors) * 3.0;
                    self.end.correction = Correction { modes: map.unwarping, input };
                }
            }
        }
        // A group that has just come into the band has its poles at once, and starts with no weight.
        for group in &mut self.groups[self.start.groups..live] {
            group.start = Coefficients { pole: group.end.pole, ..Coefficients::default() };
        }
        if earlier.is_none() {
            self.start = self.end;
            return Interpolation::None;
        }
        interpolation
    }

    fn use_complex_form(&mut self) {
        if let Form::Direct(_) = self.form {
            self.form = Form::Complex(Interpolation::None);
            let groups = &mut self.groups[..self.end.groups];
            vectorised!(self.instructions, |_| {
                for group in groups {
                    group.leave_direct_form();
                }
            });
        }
    }

    fn use_direct_form(&mut self) {
        if let Form::Complex(_) = self.form {
            self.form = Form::Direct([None; 2]);
            let groups = &mut self.groups[..self.end.groups];
            vectorised!(self.instructions, |_| {
                for group in groups {
                    group.enter_direct_form();
                }
            });
        }
    }

    /// Call it when the states have been changed from outside the recursion.
    fn forget_sums(&mut self) {
        if let Form::Direct(last_sums) = &mut self.form {
            *last_sums = [None; 2];
        }
    }

    /// Filters frames at the internal rate, in place. They start `elapsed` steps after the tick, and
    /// do not cross the next.
    pub fn run(&mut self, table: &ModeTable, elapsed: usize, frames: &mut [Pair]) {
        let channels = table.to.kind.channels;
        match self.form {
            Form::Direct(_) => {
                vectorised!(self.instructions, self, frames, |simd, voice, frames| {
                    for frames in frames.chunks_mut(TICK) {
                        voice.run_direct(simd, channels, frames);
                    }
                })
            }
            Form::Complex(interpolation) => {
                vectorised!(self.instructions, self, frames, |simd, voice, frames| {
                    for (i, frames) in frames.chunks_mut(TICK).enumerate() {
                        voice.run_complex(
                            simd,
                            channels,
                            interpolation,
                            elapsed + i * TICK,
                            frames,
                        );
                    }
                })
            }
        }
    }

    /// Up to [`TICK`] steps of a body whose coefficients hold still.
    #[inline(always)]
    fn run_direct(&mut self, simd: impl Vectors, channels: usize, frames: &mut [Pair]) {
        let len = frames.len().min(TICK);
        let gain = self.end.input;
        let mut differences = [[0.0; TICK]; 2];
        let mut last = self.last_input;
        if channels == 1 {
            let mut inputs = [last.to_array()[0]; TICK + 1];
            let stereo = pair::flat(frames).as_chunks().0;
            for (input, [left, right]) in inputs[1..].iter_mut().zip(stereo) {
                *input = (left + right) * (0.5 * gain);
            }
            for (i, difference) in differences[0].iter_mut().enumerate() {
                *difference = inputs[i + 1] - inputs[i];
            }
            last = Pair::splat(inputs[len]);
        } else {
            for (i, frame) in frames[..len].iter().enumerate() {
                let input = *frame * gain;
                [differences[0][i], differences[1][i]] = (input - last).to_array();
                last = input;
            }
        }
        let last_difference = |channel: usize| differences[channel][len.saturating_sub(1)];
        self.last_input = last;
        self.last_difference = Pair::from([last_difference(0), last_difference(channels - 1)]);

        let (Form::Direct(last_sums), Some(lag)) = (&mut self.form, self.end.lag) else { return };
        let mut right_copy = None;
        for (channel, differences) in differences.iter().enumerate().take(channels) {
            let pickups = match channel {
                0 => &mut *frames,
                _ => &mut right_copy.insert([Pair::ZERO; TICK])[..len],
            };
            let groups = &mut self.groups[..self.end.groups];
            let run = DirectRun { groups, channel, differences: &differences[..len], lag, pickups };
            last_sums[channel] = Some(run.run(simd, last_sums[channel]));
        }
        // With a copy for each channel, the right output is the right pickup of the right copy.
        for (frame, right) in frames.iter_mut().zip(right_copy.iter().flatten()) {
            *frame = Pair::from([frame.to_array()[0], right.to_array()[1]]);
        }
    }

    /// Up to [`TICK`] steps of any set of modes.
    #[inline(always)]
    fn run_complex(
        &mut self,
        simd: impl Vectors,
        channels: usize,
        interpolation: Interpolation,
        elapsed: usize,
        frames: &mut [Pair],
    ) {
        let per_step = 1.0 / (TICK * self.setup.factor) as f64;
        let mut progress = [elapsed as f64 * per_step; TICK + 1];
        for (progress, count) in progress[1..].iter_mut().zip(COUNTING) {
            *progress = ((elapsed + 1) as f64 + count) * per_step;
        }
        let [from, to] = [self.start, self.end];
        let live = self.live_groups();
        let len = frames.len().min(TICK);
        let between = |from: f64, to: f64, progress: f64| simd.fused(to - from, progress, from);

        let mut differences = [[0.0; TICK]; 2];
        for (i, (frame, &progress)) in frames[..len].iter_mut().zip(&progress[1..]).enumerate() {
            let input = if channels == 2 { *frame } else { Pair::splat(0.5 * frame.reduce_add()) };
            *frame = input * between(from.input, to.input, progress);
            self.last_difference = *frame - self.last_input;
            [differences[0][i], differences[1][i]] = self.last_difference.to_array();
            self.last_input = *frame;
        }
        let mut pickups = [[Pair::ZERO; TICK]; 2];
        let lags = from.lag.zip(to.lag).map(Into::into);
        for (channel, pickups) in pickups.iter_mut().enumerate().take(channels) {
            let groups = &mut self.groups[..live];
            let differences = &differences[channel][..len];
            let run =
                ComplexRun { groups, channel, progress: &progress, differences, lags, pickups };
            run.run(simd, interpolation);
        }

        let steps = frames[..len].iter_mut().zip(&progress[1..]).enumerate();
        let is_modes_alone = |at: Gains| at.correction == Correction::NONE && pair::is_zero(at.dc);
        if channels == 1 && is_modes_alone(from) && is_modes_alone(to) && self.corrector.is_empty()
        {
            for (i, (frame, &progress)) in steps {
                *frame = pickups[0][i] * between(1.0, to.output, progress);
            }
            return;
        }
        let [left, right] = [&pickups[0], &pickups[channels - 1]];
        for (i, (frame, &progress)) in steps {
            let modes = Pair::from_array([left[i].to_array()[0], right[i].to_array()[1]])
                * between(1.0, to.output, progress);
            let pair_between = |from: Pair, to: Pair| from + (to - from) * progress;
            let to_correct = modes * between(from.correction.modes, to.correction.modes, progress)
                + *frame * pair_between(from.correction.input, to.correction.input);
            *frame =
                *frame * pair_between(from.dc, to.dc) + modes + self.corrector.step(to_correct);
        }
    }

    /// The last tick turned the ring down at the output. This moves that gain into the states.
    fn absorb_output_gain(&mut self) {
        let gain = std::mem::replace(&mut self.end.output, 1.0);
        if gain < 1.0 {
            self.scale(gain);
            self.end.input *= gain;
        }
    }

    /// Multiplies the ring.
    pub fn scale(&mut self, gain: f64) {
        let live = self.live_groups();
        for state in self.groups[..live].iter_mut().flat_map(|group| &mut group.states) {
            (0..LANES).for_each(|lane| state.set(lane, state.get(lane) * gain));
        }
        self.last_input *= Pair::splat(gain);
        self.corrector.scale(gain);
        self.forget_sums();
    }

    /// At a tick, adds the ring of a voice that is tuned alike. The louder one's tension and level
    /// matching go on.
    pub fn merge(&mut self, table: &ModeTable, other: &mut Self) {
        self.use_complex_form();
        other.use_complex_form();
        if other.heard_energy(table) > self.heard_energy(table) {
            std::mem::swap(self, other);
        }
        self.absorb_output_gain();
        other.absorb_output_gain();
        for (group, other) in self.groups[..self.end.groups].iter_mut().zip(&other.groups) {
            for (state, other) in group.states.iter_mut().zip(&other.states) {
                (0..LANES).for_each(|lane| state.set(lane, state.get(lane) + other.get(lane)));
            }
        }
        self.last_input += other.last_input;
        self.corrector.add(&other.corrector);
    }

    /// Zeroes whatever has decayed under `floor`, and says whether it is now empty.
    pub fn flush(&mut self, table: &ModeTable, floor: f64) -> bool {
        // Modes that cancel each other have large weights, so a smaller state is still heard.
        let mode_floor = floor / table.to.cancellation;
        // Input over the floor has just been added to every mode, so none needs looking at.
        let is_driven = self.last_difference.abs().simd_ge(Pair::splat(mode_floor)).all();
        self.last_difference = Pair::ZERO;
        let is_ringing = is_driven || self.flush_modes(table.to.kind.channels, mode_floor);
        self.corrector.flush(floor) && !is_ringing && pair::is_zero(self.last_input)
    }

    /// Says whether any mode is left ringing.
    fn flush_modes(&mut self, channels: usize, floor: f64) -> bool {
        self.forget_sums();
        let live = self.live_groups();
        let groups = &mut self.groups[..live];
        let is_direct = matches!(self.form, Form::Direct(_));
        vectorised!(self.instructions, |_| {
            let mut remaining = [0; LANES];
            for group in groups {
                match is_direct {
                    true => group.flush_direct_form(floor, &mut remaining),
                    false => group.flush(channels, floor, &mut remaining),
                }
            }
            remaining != [0; LANES]
        })
    }

    /// The stored energy as the pickups hear it. The states must be in complex form.
    fn heard_energy(&self, table: &ModeTable) -> f64 {
        let channels = table.to.kind.channels;
        let mut sums = [0.0; LANES];
        vectorised!(self.instructions, self, &mut sums, |_, voice, sums| {
            for Group { states, end, .. } in &voice.groups[..voice.live_groups()] {
                for state in states.iter().take(channels) {
                    for (lane, sum) in sums.iter_mut().enumerate() {
                        let [left, right] = voice.mode_gains(end, lane);
                        *sum += state.get(lane).norm_sqr() * (left.norm_sqr() + right.norm_sqr());
                    }
                }
            }
        });
        sums.iter().sum::<f64>() / (2 * channels) as f64 / table.to.cancellation.powi(2)
    }

    /// The gain of level matching.
    pub fn input_gain(&self) -> f64 {
        self.end.input * self.end.output
    }

    pub fn correction(&self) -> Correction {
        self.end.correction
    }

    /// `(1 - lag)·pole + lag` at the next tick, which is 1 unless it is a body.
    #[inline(always)]
    pub(super) fn lag_gain(&self, pole: Complex64) -> Complex64 {
        let lag = self.end.lag.unwrap_or(1.0);
        pole * (1.0 - lag) + lag
    }

    /// What multiplies a mode's state for each pickup.
    #[inline(always)]
    fn mode_gains(&self, at: &Coefficients, lane: usize) -> [Complex64; 2] {
        let lag_gain = self.lag_gain(at.pole.get(lane));
        [at.weights[0].get(lane) * lag_gain, at.weights[1].get(lane) * lag_gain]
    }

    /// The pole and the gains of each lane that it runs, in the set's order.
    pub(super) fn digital_modes(&self) -> impl Iterator<Item = (Complex64, [Complex64; 2])> {
        self.groups[..self.end.groups].iter().flat_map(move |Group { end, .. }| {
            (0..LANES).map(move |lane| (end.pole.get(lane), self.mode_gains(end, lane)))
        })
    }
}

/// How many groups must be run. Only impulse invariance silences the modes above the band.
fn groups_in_band(table: &ModeTable, map: &PoleMap, morph: f64) -> usize {
    let groups = &table.groups[..table.mode_count(morph).div_ceil(LANES)];
    if map.rule != Rule::ImpulseInvariant {
        return groups.len();
    }
    let is_heard = |[from, to]: &[ModeLanes; 2]| {
        let mut frequencies = from.frequency.iter().zip(to.frequency);
        frequencies.any(|(from, to)| map.presence(to + (1.0 - morph) * (from - to)) > 0.0)
    };
    groups.iter().rposition(is_heard).map_or(0, |last| last + 1)
}

/// The greatest [`PoleMap::sharpness`] of any mode.
fn sharpest(table: &ModeTable, map: &PoleMap, morph: f64) -> f64 {
    let groups = table.groups.iter().map(|ends| ModeLanes::between(ends, morph));
    let modes = groups.flat_map(|modes| (0..LANES).map(move |lane| modes.get(lane)));
    modes.take(table.mode_count(morph)).map(|mode| map.sharpness(&mode)).fold(0.0, f64::max)
}
