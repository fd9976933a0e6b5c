//! A resistor and a capacitor, with diodes across the capacitor for Drive.

use super::Filter;
use super::matched::{self, FirstOrder};
use crate::dsp::adaptors::{Parallel, Series, root_at_source};
use crate::dsp::choices::{Method, Response};
use crate::dsp::controls::{Setup, Tone};
use crate::dsp::elements::{Capacitor, IdealSource, Port, Resistor, Step};
use crate::dsp::nonlinear::Diodes;
use crate::dsp::pair::{self, Pair, Sides};
use crate::dsp::vectors::Vectors;

/// The input behind its resistor, and the capacitor, as the output node sees them.
pub type RcCircuit = Parallel<Series<IdealSource, Resistor>, Capacitor>;

impl RcCircuit {
    #[inline(always)]
    pub fn input(&mut self) -> &mut Pair {
        &mut self.first.first.force
    }

    #[inline(always)]
    pub fn capacitor(&self) -> &Capacitor {
        &self.second
    }

    /// The output is these parts of the input and of what the capacitor has stored.
    #[inline(always)]
    pub fn input_and_stored_shares(&self) -> (Pair, Pair) {
        (self.first_share(), self.second_share())
    }
}

/// A first-order section.
#[derive(Debug, Clone, Copy, Default)]
pub struct RcSection {
    pub(super) circuit: RcCircuit,
    /// How much of each one's voltage is heard.
    capacitor_tap: Pair,
    resistor_tap: Pair,
}

impl RcSection {
    /// Puts the corner at `ratio` times Cutoff.
    #[inline(always)]
    pub fn tune(&mut self, setup: &Setup, ratio: f64, step: Step) {
        if setup.method == Method::Matched {
            self.tune_matched(&pair::each(step.half, |half_angle| {
                matched::first_order(setup.response, ratio, half_angle, step.leak)
            }));
        } else {
            self.circuit.tune(step.scaled(ratio));
            (self.capacitor_tap, self.resistor_tap) = match setup.response {
                Response::HighPass => (Pair::ZERO, Pair::ONE),
                _ => (Pair::ONE, Pair::ZERO),
            };
        }
    }

    #[inline(always)]
    pub fn tune_matched(&mut self, sides: &Sides<FirstOrder>) {
        self.circuit.tune(Step::new(sides.pair(|side| side.half_step), 0.0));
        self.capacitor_tap = sides.pair(|side| side.capacitor_tap);
        self.resistor_tap = sides.pair(|side| side.resistor_tap);
    }

    #[inline(always)]
    pub fn step(&mut self, simd: impl Vectors, input: Pair, diodes: Diodes) -> Pair {
        let circuit = &mut self.circuit;
        *circuit.input() = input;
        let mut voltage = circuit.reflected();
        if diodes.are_absent() {
            circuit.leave_open(simd);
        } else {
            voltage = diodes.voltage(simd, voltage, circuit.resistance());
            root_at_source(circuit);
            circuit.incident(simd, voltage);
        }
        self.capacitor_tap * voltage + self.resistor_tap * (input - voltage)
    }

    pub fn flush(&mut self, floor: f64) -> bool {
        self.circuit.flush(floor)
    }
}

/// The RC model.
#[derive(Debug, Clone, Copy, Default)]
pub struct Rc {
    pub(super) section: RcSection,
    diodes: Diodes,
    makeup: f64,
}

impl Filter for Rc {
    fn clear(&mut self) {
        *self = Self::default();
    }

    fn set_tone(&mut self, setup: &Setup, tone: &Tone) {
        self.diodes = Diodes::new(tone.drive);
        // What the diodes take from the capacitor, the resistor gains: a high-pass gets no quieter.
        self.makeup = if setup.response == Response::HighPass { 1.0 } else { self.diodes.makeup() };
    }

    #[inline(always)]
    fn tune(&mut self, setup: &Setup, step: Step) {
        self.section.tune(setup, 1.0, step);
    }

    #[inline(always)]
    fn step<const DRIVEN: bool>(&mut self, simd: impl Vectors, input: Pair) -> Pair {
        if DRIVEN {
            self.section.step(simd, input, self.diodes) * self.makeup
        } else {
            self.section.step(simd, input, Diodes::default())
        }
    }

    fn flush(&mut self, floor: f64) -> bool {
        self.section.flush(floor)
    }
}
