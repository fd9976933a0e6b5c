//! The bank against plain arithmetic, and against the network that it stands for.

use std::f64::consts::PI;

use faer::Mat;
use faer::linalg::solvers::Solve;
use fastrand::Rng;
use num_complex::Complex64;

use super::Bank;
use super::modes::{ModeSet, body_decay_s};
use crate::dsp::choices::Method;
use crate::dsp::controls::{Setup, TICK, Tone};
use crate::dsp::pair::Pair;
use crate::dsp::resonator::{Resonator, pickups};
use crate::dsp::vectors::InstructionSet;
use crate::engine::models::Model;
use crate::engine::models::physics::Transfer;
use crate::engine::{Designer, Settings, SharedData, Structure};

const BODIES: [Model; 4] = [Model::String, Model::Bar, Model::Membrane, Model::Plate];

fn modes(settings: &Settings) -> ModeSet {
    let design = Designer::new(SharedData::default())
        .design(&Structure::new(settings, false, Default::default()))
        .unwrap();
    let Ok(Transfer::Modes(set)) = design.linearised(settings, settings.response) else {
        panic!("not a bank")
    };
    set
}

fn bank(settings: &Settings, instructions: InstructionSet) -> Bank {
    let mut bank = Bank::new(256, 1, false, instructions);
    bank.load(&modes(settings));
    bank.start(Setup { method: settings.method, ..Setup::IDLE });
    bank.wake(0);
    bank
}

fn play_tick(bank: &mut Bank, settings: &Settings, input: &[f64]) -> Vec<[f64; 2]> {
    let tone = Tone {
        vowel: 0.0,
        resonance: settings.resonance,
        leak: bank.voices[0].setup.leak(settings.loss_g),
        drive: 0.0,
        morph: 1.0,
    };
    let mut frames: Vec<Pair> = input.iter().map(|&sample| Pair::splat(sample)).collect();
    bank.tick(0, PI * settings.cutoff_hz / 48_000.0, &tone);
    bank.run(0, 0, &mut frames);
    frames.iter().map(|frame| frame.to_array()).collect()
}

fn noise(len: usize) -> Vec<f64> {
    let mut rng = Rng::with_seed(1);
    (0..len).map(|_| rng.f64() - 0.5).collect()
}

#[test]
fn each_instruction_set_equals_plain_arithmetic_at_rest_and_in_a_sweep() {
    for instructions in InstructionSet::available() {
        for (model, method) in [
            (Model::String, Method::Prewarped),
            (Model::Plate, Method::Bilinear),
            (Model::Custom, Method::Backward),
        ] {
            let mut settings =
                Settings { model, method, masses: 43, cutoff_hz: 100.0, ..Settings::default() };
            let mut bank = bank(&settings, instructions);
            let (mut states, mut last_input) = (vec![Complex64::ZERO; 48], 0.0);
            for (tick, input) in noise(40 * TICK).chunks(TICK).enumerate() {
                settings.cutoff_hz *= if tick > 20 { 1.05 } else { 1.0 };
                let (before, gain_before): (Vec<_>, _) =
                    (bank.digital_modes(0).collect(), bank.voices[0].input_gain());
                let heard = play_tick(&mut bank, &settings, input);
                let after: Vec<_> = bank.digital_modes(0).collect();
                for (n, (sample, heard)) in input.iter().zip(heard).enumerate() {
                    let [before_step, part] =
                        [n, n + 1].map(|n| if tick == 0 { 1.0 } else { n as f64 / TICK as f64 });
                    let input =
                        sample * (gain_before + part * (bank.voices[0].input_gain() - gain_before));
                    let mut expected = (bank.tables.shared.to.dc * input).to_array();
                    for (i, (state, (pole, gains))) in states.iter_mut().zip(&after).enumerate() {
                        let (earlier_pole, earlier_gains) = before.get(i).unwrap_or(&after[i]);
                        let pole_at = |part: f64| earlier_pole + part * (pole - earlier_pole);
                        *state = pole_at(before_step) * *state + (input - last_input);
                        let mixed = |part: f64| bank.voices[0].lag_gain(pole_at(part));
                        for side in 0..2 {
                            // A body's weights step, and the rest of its gains slides with the pole.
                            let gain = if model != Model::Custom {
                                gains[side] * mixed(part) / mixed(1.0)
                            } else {
                                earlier_gains[side] + part * (gains[side] - earlier_gains[side])
                            };
                            expected[side] += (gain * *state).re;
                        }
                    }
                    last_input = input;
                    assert!(
                        (0..2).all(|side| (heard[side] - expected[side]).abs() < 1e-11),
                        "{instructions:?} {model:?} {tick}"
                    );
                }
            }
        }
    }
}

/// Steps every mass, spring and dashpot by its own leaky trapezoidal rule, and solves for the
/// velocities on each sample. Time is in units of the lowest mode.
fn element_by_element(settings: &Settings, input: &[f64]) -> Vec<[f64; 2]> {
    let lattice = settings.model.description().physics.lattice(settings).expect("not a body");
    let (network, half) = (&lattice.network, PI * settings.cutoff_hz / 48_000.0);
    let lowest = network.undamped_modes().unwrap()[0].angular_frequency;
    let decay = 1000_f64.ln() / body_decay_s(settings.resonance) / (2.0 * PI * settings.cutoff_hz);
    let resistance =
        half * (1.0 + Setup { method: settings.method, ..Setup::IDLE }.leak(settings.loss_g));

    // Each mass has a dashpot to ground, and a soft spring that makes up for the pitch it takes.
    let mut springs: Vec<_> = network
        .springs
        .iter()
        .map(|spring| (spring.value / (lowest * lowest), &spring.ends, 0.0))
        .collect();
    springs
        .extend(network.inertias.iter().map(|mass| (decay * decay * mass.value, &mass.ends, 0.0)));
    let masses: Vec<f64> = network.inertias.iter().map(|mass| mass.value).collect();
    let mut admittance = Mat::<f64>::from_fn(masses.len(), masses.len(), |i, j| {
        f64::from(i == j) * masses[i] * (1.0 / resistance + 2.0 * decay)
    });
    for (stiffness, ends, _) in &springs {
        for (&(i, a), &(j, b)) in
            ends.iter().flat_map(|first| ends.iter().map(move |second| (first, second)))
        {
            admittance[(i, j)] += stiffness * resistance * a * b;
        }
    }
    // A free bar would also drift and spin, which is no sound. So the force is balanced against both.
    let mut strike = vec![0.0; masses.len()];
    lattice.nodes().port(settings.strike).iter().for_each(|&(i, share)| strike[i] += share);
    if settings.model == Model::Bar {
        let middle = (masses.len() - 1) as f64 / 2.0;
        for power in [0, 1] {
            let rigid: Vec<f64> =
                (0..masses.len()).map(|i| (i as f64 - middle).powi(power)).collect();
            let push: f64 = rigid.iter().zip(&strike).map(|(motion, force)| motion * force).sum();
            let inertia: f64 =
                rigid.iter().zip(&masses).map(|(motion, mass)| motion * motion * mass).sum();
            (0..masses.len()).for_each(|i| strike[i] -= masses[i] * rigid[i] * push / inertia);
        }
    }
    let (solver, mut kept) = (admittance.partial_piv_lu(), vec![0.0; masses.len()]);
    let step = |&force: &f64| {
        let mut pushes = Mat::<f64>::from_fn(masses.len(), 1, |i, _| {
            masses[i] / resistance * kept[i] + strike[i] * force
        });
        for (stiffness, ends, stretch) in &springs {
            ends.iter().for_each(|&(i, weight)| pushes[(i, 0)] -= weight * stiffness * stretch);
        }
        let velocities = solver.solve(&pushes);
        let along = |ends: &[(usize, f64)]| {
            ends.iter().map(|&(i, weight)| weight * velocities[(i, 0)]).sum::<f64>()
        };
        springs.iter_mut().for_each(|(_, ends, stretch)| *stretch += 2.0 * half * along(ends));
        kept.iter_mut()
            .enumerate()
            .for_each(|(i, kept)| *kept += 2.0 * half * (velocities[(i, 0)] - *kept) / resistance);
        pickups(settings.pickup, settings.width)
            .map(|position| along(&lattice.nodes().port(position)))
    };
    input.iter().map(step).collect()
}

#[test]
fn under_the_substituting_maps_the_bank_is_the_network_stepped_element_by_element() {
    let input = noise(64 * TICK);
    for model in BODIES {
        for (method, loss_g, shape) in [
            (Method::Bilinear, 1.0, 0.0),
            (Method::Bilinear, 0.9, 0.6),
            (Method::Backward, 1.0, 1.0),
        ] {
            let settings = Settings {
                model,
                method,
                loss_g,
                shape,
                masses: 36,
                cutoff_hz: 440.0,
                ..Settings::default()
            };
            let mut bank = bank(&settings, InstructionSet::best());
            let heard: Vec<_> = input
                .chunks(TICK)
                .flat_map(|input| play_tick(&mut bank, &settings, input))
                .collect();
            let stepped = element_by_element(&settings, &input);
            for side in 0..2 {
                // Level compensation is one gain.
                let dot = |a: &[[f64; 2]], b: &[[f64; 2]]| {
                    a.iter().zip(b).map(|(a, b)| a[side] * b[side]).sum::<f64>()
                };
                let gain = dot(&heard, &stepped) / dot(&stepped, &stepped);
                let error: f64 = heard
                    .iter()
                    .zip(&stepped)
                    .map(|(a, b)| (a[side] - gain * b[side]).powi(2))
                    .sum();
                let error_db = 10.0 * (error / dot(&heard, &heard)).log10();
                assert!(
                    gain > 0.0 && error_db < -160.0,
                    "{model:?} {method:?} {loss_g}: {error_db}"
                );
            }
        }
    }
}

#[test]
fn a_ringing_bank_never_gains_energy_however_it_is_retuned() {
    let mut rng = Rng::with_seed(2);
    for model in BODIES.into_iter().chain([Model::Custom]) {
        for &method in Method::ALL {
            let mut settings = Settings { model, method, ..Settings::default() };
            let (mut bank, mut stored) = (bank(&settings, InstructionSet::best()), f64::INFINITY);
            play_tick(&mut bank, &settings, &noise(TICK));
            for _ in 0..100 {
                (settings.cutoff_hz, settings.resonance, settings.loss_g) =
                    (20.0 * 1000_f64.powf(rng.f64()), rng.f64(), 1.0 - rng.f64().powi(9));
                play_tick(&mut bank, &settings, &[0.0; TICK]);
                let now: f64 = bank.voices[0]
                    .groups
                    .iter()
                    .flat_map(|group| [group.states[0].re, group.states[0].im])
                    .flatten()
                    .map(|x| x * x)
                    .sum();
                assert!(now <= stored, "{model:?} {method:?}");
                stored = now;
            }
        }
    }
}

#[test]
fn under_prewarped_each_mode_of_a_body_rings_as_loudly_as_the_analog_one() {
    let settings = Settings {
        model: Model::String,
        masses: 40,
        cutoff_hz: 750.0,
        resonance: 0.6,
        loss_g: 1.0,
        ..Settings::default()
    };
    let mut bank = bank(&settings, InstructionSet::best());
    play_tick(&mut bank, &settings, &[0.0; TICK]);
    assert_eq!(bank.digital_modes(0).count(), 40);
    for (mode, (pole, gains)) in modes(&settings).modes.iter().zip(bank.digital_modes(0)) {
        // The residues of `weight·s/(s - p)`, for one sample, and of `gain·(1 - z⁻¹)/(1 - pole·z⁻¹)`.
        let analog = mode.weights[0].norm() * pole.ln().norm();
        let digital = (gains[0] * (1.0 - 1.0 / pole)).norm();
        assert!(
            (digital / analog - 1.0).abs() < 1e-6,
            "{}: {digital} for {analog}",
            mode.frequency
        );
    }
}

#[test]
fn modes_past_nyquist_are_not_run() {
    let sounding = |cutoff_hz: f64| {
        let settings =
            Settings { model: Model::String, masses: 256, cutoff_hz, ..Settings::default() };
        let mut bank = bank(&settings, InstructionSet::best());
        play_tick(&mut bank, &settings, &[0.0; TICK]);
        bank.digital_modes(0).count()
    };
    assert_eq!([sounding(100.0), sounding(1000.0), sounding(10_000.0)], [256, 24, 8]);
}
