//! Circuit: the user's netlist, active and nonlinear parts too, solved step by step.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::description::{Description, Drawing, Group, LOW_ONLY, UNMATCHED};
use super::physics::{Behaviour, Channels, Design, OperatingPoint, Physics, Transfer};
use crate::circuit::solver::{Conditions, Player};
use crate::circuit::{Netlist, Solved};
use crate::dsp::choices::Response;
use crate::dsp::controls::{Controls, Core, Health, Setup};
use crate::dsp::pair::Pair;
use crate::engine::settings::{Param, Settings};
use crate::engine::user_data::{DataKind, UserData};
use crate::{Complex64, Result};

pub static DESCRIPTION: Description = Description {
    summary: "Any audio circuit from a SPICE netlist, with its pots as knobs.",
    group: Group::YourOwn,
    drawing: Drawing::Schematic,
    responses: LOW_ONLY,
    resonance: None,
    shape: None,
    drive: None,
    start: &[],
    physics: &Circuit,
};

struct Circuit;

impl Physics for Circuit {
    fn behaviour(&self) -> Behaviour {
        use Param::*;
        Behaviour {
            designed_from: &[],
            follows: &[Knob1, Knob2, Knob3, Knob4, Knob5, Knob6, Knob7, Knob8, FullScale],
            stores: Some(DataKind::Netlist),
            methods: UNMATCHED,
            channels: Channels::Together,
            retunes_every_step: false,
        }
    }

    fn design(&self, _: &Settings, data: &UserData) -> Result<Arc<dyn Design>> {
        let (solved, written) = (Solved::new(&data.netlist)?, data.netlist.positions());
        // Each knob at each end with the others as written, and then with the others at each end.
        let mut places = vec![written];
        for (knob, end) in (0..solved.knob_count()).flat_map(|knob| [(knob, 0.0), (knob, 1.0)]) {
            for mut place in [written, [0.0; Netlist::MAX_KNOBS], [1.0; Netlist::MAX_KNOBS]] {
                place[knob] = end;
                place[solved.knob_count()..].copy_from_slice(&written[solved.knob_count()..]);
                places.extend((!places.contains(&place)).then_some(place));
            }
        }
        let probe = |positions| {
            Some(Probe::new(positions, solved.small_signal(&positions).ok()?.all_poles))
        };
        Ok(Arc::new(CircuitDesign {
            probes: places.into_iter().filter_map(probe).collect(),
            solved,
        }))
    }
}

struct CircuitDesign {
    solved: Solved,
    probes: Vec<Probe>,
}

/// The poles at one setting of the knobs. The audio thread cannot find them for itself.
struct Probe {
    positions: [f64; Netlist::MAX_KNOBS],
    /// One of each pair, in `u`.
    poles: Vec<Complex64>,
    is_stable: bool,
}

impl Probe {
    fn new(positions: [f64; Netlist::MAX_KNOBS], mut poles: Vec<Complex64>) -> Self {
        // Charge that is trapped between capacitors stays for ever, and is never heard.
        poles.retain(|pole| pole.im >= 0.0 && pole.norm() > 1e-8);
        Self { positions, is_stable: poles.iter().all(|pole| pole.re <= 1e-9 * pole.norm()), poles }
    }
}

impl Design for CircuitDesign {
    fn core(&self, _: f64) -> Box<dyn Core> {
        let (player, knobs) = (self.solved.player(), self.solved.knob_count());
        Box::new(CircuitCore { player, knobs, factor: 1 })
    }

    /// The slowest of any probe. It sings if the nearest probe does. Between probes, and for loud
    /// sound, the engine goes by the core's [`Health`].
    fn slowest_radius(&self, at: &OperatingPoint) -> f64 {
        let positions = at.settings.knob_positions();
        let distance = |probe: &&Probe| {
            let pairs = probe.positions.iter().zip(positions).take(self.solved.knob_count());
            pairs.map(|(a, b)| (a - b) * (a - b)).sum::<f64>()
        };
        let nearest = self.probes.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        if nearest.is_some_and(|probe| !probe.is_stable) {
            return f64::INFINITY;
        }
        let stable = self.probes.iter().filter(|probe| probe.is_stable);
        stable
            .flat_map(|probe| &probe.poles)
            .map(|&pole| at.radius(pole).min(1.0))
            .fold(0.0, f64::max)
    }

    fn linearised(&self, settings: &Settings, _: Response) -> Result<Transfer> {
        Ok(Transfer::Law(self.solved.small_signal(&settings.knob_positions())?.law))
    }
}

struct CircuitCore {
    player: Player,
    knobs: usize,
    factor: usize,
}

impl CircuitCore {
    #[inline(always)]
    fn follow(&mut self, controls: &Controls) {
        if controls.offset == 0 {
            let position = |knob: usize| controls.signal(Param::KNOBS[knob]).at(0);
            let conditions = Conditions {
                positions: std::array::from_fn(|knob| {
                    if knob < self.knobs { position(knob) } else { 0.5 }
                }),
                half_step_s: controls.half_step.at(0).to_array()[0] / (TAU * Netlist::REFERENCE_HZ),
                leak: controls.tone.leak.at(0),
            };
            self.player.tick(conditions);
        }
    }
}

impl Core for CircuitCore {
    fn start(&mut self, setup: Setup) {
        self.factor = setup.factor;
        self.player.start();
    }

    fn run(&mut self, controls: &Controls, frames: &mut [Pair]) {
        self.follow(controls);
        let full_scale_v = controls.signal(Param::FullScale);
        let len = if full_scale_v.moves { self.factor } else { frames.len().max(1) };
        for (sample, frames) in frames.chunks_mut(len).enumerate() {
            self.player.run(controls.offset + sample, self.factor, full_scale_v.at(sample), frames);
        }
    }

    fn skip(&mut self, controls: &Controls) {
        self.follow(controls);
        self.player.skip();
    }

    fn flush(&mut self, floor: f64) -> bool {
        self.player.flush(floor)
    }

    fn health(&mut self) -> Health {
        Health {
            failed_steps: std::mem::take(&mut self.player.failures),
            level: self.player.level(),
        }
    }
}
