//! One sounding waveguide.

use super::law::Law;
use super::line::{Line, total};
use super::tape::Tape;
use super::tuning::{Taps, Tuning};
use crate::dsp::controls::{Setup, TICK};
use crate::dsp::pair::Pair;
use crate::dsp::resonator::Ports;
use crate::dsp::tension::{STRAIN_S, Strain};
use crate::dsp::vectors::{InstructionSet, vectorised};

/// What a law is made from.
type Wanted = ([f64; 4], Ports);

struct Channel {
    going: Line,
    coming: Line,
    /// Of the input's high-pass, the loss and the spring.
    states: [f64; 3],
}

#[derive(Default)]
struct State {
    law: Option<(Wanted, Law)>,
    /// At the last tick and the next, and the taps for the next.
    tunings: [Tuning; 2],
    taps: Taps,
    /// The tuning slides in this tick, or the tape has yet to settle.
    slides: bool,
    /// See [`Tuning::loss_capacity`]. It is that of the last step.
    loss_capacity: f64,
    strain: Strain,
    /// In this tick: the output's sum of squares, the largest wave, and the steps.
    energy: f64,
    peak: f64,
    steps: usize,
    /// For how long no wave has been over the floor.
    quiet_steps: usize,
}

pub struct Voice {
    channels: Vec<Channel>,
    tape: Tape,
    /// The lines are all zeros.
    is_clean: bool,
    state: State,
    instructions: InstructionSet,
}

impl Voice {
    pub fn new(longest_steps: usize, channels: usize) -> Self {
        let channel = |_| Channel {
            going: Line::new(longest_steps),
            coming: Line::new(longest_steps),
            states: [0.0; 3],
        };
        Self {
            channels: (0..channels).map(channel).collect(),
            tape: Tape::new(longest_steps),
            is_clean: true,
            state: State::default(),
            instructions: InstructionSet::best(),
        }
    }

    pub fn start(&mut self) {
        self.scale(0.0);
        self.state = State::default();
    }

    pub fn law(&self) -> Option<&Law> {
        self.state.law.as_ref().map(|it| &it.1)
    }

    pub fn scale(&mut self, gain: f64) {
        self.is_clean &= self.state.peak == 0.0;
        for Channel { going, coming, states } in self.channels.iter_mut().filter(|_| !self.is_clean)
        {
            // Multiplying by zero would not clear a NaN.
            if gain == 0.0 {
                going.clear();
                coming.clear();
                *states = [0.0; 3];
            } else {
                going.scale(gain);
                coming.scale(gain);
                *states = states.map(|state| state * gain);
            }
        }
        self.is_clean |= gain == 0.0;
    }

    /// Drive's factor on the pitch. It follows over whole periods, or each wave would bend it.
    pub fn stretch(&mut self, drive: f64, half_angle: f64, setup: &Setup) -> f64 {
        let (steps, energy) =
            ((TICK * setup.factor) as f64, std::mem::take(&mut self.state.energy));
        let following_steps =
            (STRAIN_S * setup.internal_rate_hz()).max(std::f64::consts::TAU / half_angle);
        self.state.strain.stretch(drive, steps / following_steps, || energy / steps)
    }

    pub fn tick(&mut self, wanted: Wanted, law: impl FnOnce() -> Law) {
        let state = &mut self.state;
        state.tunings[0] = state.tunings[1];
        state.slides = !self.tape.is_settled();
        if state.law.is_none_or(|it| it.0 != wanted) {
            let law = law();
            let tuning = Tuning::new(&law);
            state.tunings[1] = tuning;
            state.taps = tuning.taps();
            state.slides = state.law.replace((wanted, law)).is_some();
            if !state.slides {
                state.loss_capacity = tuning.loss_capacity();
                self.tape.rest_at(tuning.delay + 1.0);
            }
        }
    }

    /// The frames start `elapsed` steps after the tick.
    pub fn run(&mut self, elapsed: usize, factor: usize, frames: &mut [Pair]) {
        vectorised!(self.instructions, self, frames, |_, voice, frames| {
            for (step, frame) in (elapsed + 1..).zip(frames) {
                *frame = if voice.state.slides {
                    let now = voice.slide(step as f64 / (TICK * factor) as f64);
                    play(&mut voice.channels, &now, &now.taps(), *frame, &mut voice.state.peak)
                } else {
                    let State { tunings: [_, tuning], taps, peak, .. } = &mut voice.state;
                    play(&mut voice.channels, tuning, taps, *frame, peak)
                };
                voice.state.energy += (*frame * *frame).reduce_add();
                voice.state.steps += 1;
            }
        });
    }

    /// Gives the tuning at this part of the tick, and moves to it without changing the loop's energy.
    ///
    /// That energy is the tape's, and what the spring and the loss hold, times the tape's speed. So
    /// when the speed changes, or the loss's capacity, their states are scaled to make up for it.
    #[inline(always)]
    fn slide(&mut self, part: f64) -> Tuning {
        let [from, to] = &self.state.tunings;
        let now = if part < 1.0 { from.towards(to, part) } else { *to };
        let slowing = (now.delay + 1.0) / self.tape.wanted_steps();
        let capacity = now.loss_capacity();
        let shrinking = if capacity > 0.0 { self.state.loss_capacity / capacity } else { 0.0 };
        self.state.loss_capacity = capacity;
        let [loss_gain, spring_gain] = Pair::from([slowing * shrinking, slowing]).sqrt().to_array();
        for Channel { states: [_, loss, spring], .. } in &mut self.channels {
            *loss *= loss_gain;
            *spring *= spring_gain;
        }
        // The pickups feed nothing back, so they need not wait for the tape.
        Tuning { delay: self.tape.advance(now.delay + 1.0) - 1.0, ..now }
    }

    /// The energy in the first channel's loop.
    #[cfg(test)]
    pub fn stored_energy(&mut self) -> f64 {
        let Channel { coming, states: [_, loss, spring], .. } = &self.channels[0];
        let on_tape = self.tape.lengths().into_iter().enumerate().map(|(age, length)| {
            let mut sums = [0.0; 8];
            coming.read(&super::line::Tap::new(age as f64, 1.0), &mut sums);
            length * total(sums).powi(2)
        });
        let held = spring * spring + self.state.loss_capacity * loss * loss;
        on_tape.sum::<f64>() + held / self.tape.wanted_steps()
    }

    pub fn flush(&mut self, floor: f64) -> bool {
        let (peak, steps) =
            (std::mem::take(&mut self.state.peak), std::mem::take(&mut self.state.steps));
        self.is_clean &= peak == 0.0;
        self.state.quiet_steps = if peak < floor { self.state.quiet_steps + steps } else { 0 };
        for state in self.channels.iter_mut().flat_map(|channel| &mut channel.states) {
            *state = if state.abs() < 1e-40 { 0.0 } else { *state };
        }
        if self.law().is_some_and(|law| self.state.quiet_steps as f64 > law.round_trip + 8.0) {
            self.scale(0.0);
        }
        self.is_clean
    }
}

#[inline(always)]
fn play(
    channels: &mut [Channel],
    tuning: &Tuning,
    taps: &Taps,
    input: Pair,
    peak: &mut f64,
) -> Pair {
    let inputs = if channels.len() == 2 { input.to_array() } else { [0.5 * input.reduce_add(); 2] };
    for (Channel { going, coming, states: [steady, loss, spring] }, input) in
        channels.iter_mut().zip(inputs)
    {
        let (push, mut sums) = (tuning.input_gain * input - *steady, [0.0; 8]);
        *steady += tuning.blocking * push;
        coming.read(&taps.circling, &mut sums);
        *loss = total(sums) * (1.0 - tuning.loss_pole) + tuning.loss_pole * *loss;
        // At a high pitch, a wave could fall into the denormals within one tick.
        let wave = if (push + *loss).abs() <= 1e-60 { 0.0 } else { push + *loss };
        let [cosine, sine] = tuning.spring;
        going.push(wave);
        coming.push(cosine * wave + sine * *spring);
        *spring = tuning.kept_a_step * (sine * wave - cosine * *spring);
        // The bits of sizes are in their order, and a NaN comes last, so it cannot pass for silence.
        *peak = f64::from_bits(peak.to_bits().max(wave.abs().to_bits()));
    }
    let mut heard = [0.0; 2];
    for (side, (heard, ways)) in heard.iter_mut().zip(&taps.ways).enumerate() {
        let (Channel { going, coming, .. }, mut sums) =
            (&channels[side % channels.len()], [0.0; 8]);
        for (line, tap) in [going, going, coming, coming].into_iter().zip(ways) {
            line.read(tap, &mut sums);
        }
        *heard = total(sums);
    }
    heard.into()
}
