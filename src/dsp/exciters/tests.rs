//! Collisions that have closed forms: 3 g at 2 m/s, on a string of 2 kg/s, at 48 kHz.

use std::f64::consts::PI;

use fastrand::Rng;
use num_complex::Complex64;

use super::copy::ModalCopy;
use super::felt::{Felt, Hammer};
use crate::dsp::resonator::ContactMode;
use crate::dsp::vectors::{Baseline, InstructionSet, vectorised};

const STEP_S: f64 = 1.0 / 48_000.0;
const IMPEDANCE: f64 = 2.0;
/// An impulse `J` sends `J/2RT` each way, and so the string gives way by that on average over the step.
const ENDLESS_STRING: f64 = 1.0 / (IMPEDANCE * STEP_S);

fn hammer(stiffness: f64, exponent: f64) -> Hammer {
    Hammer { felt: Felt::new(stiffness, exponent), mass: 0.003, speed: 2.0 }
}

/// The contact's length in ms, and its peak in newtons.
fn collide(hammer: &mut Hammer, admittance: f64) -> (f64, f64) {
    let forces: Vec<f64> =
        (0..480).map(|_| hammer.step(0.0, admittance, STEP_S) / STEP_S).collect();
    (
        1e3 * STEP_S * forces.iter().filter(|&&it| it > 0.0).count() as f64,
        forces.into_iter().fold(0.0, f64::max),
    )
}

#[test]
fn a_bare_mass_on_an_endless_string_slows_exponentially() {
    let mut bare = hammer(1e6, 1.0);
    (0..48).for_each(|_| _ = bare.step(0.0, ENDLESS_STRING, STEP_S));
    assert!((bare.speed / 2.0 - 0.2636).abs() < 0.001, "{}", bare.speed);
}

#[test]
fn a_linear_felt_on_an_endless_string_is_a_damped_half_wave() {
    let mut linear = hammer(5000.0, 1.0);
    let (ms, newtons) = collide(&mut linear, ENDLESS_STRING);
    assert!((ms - 2.781).abs() < 0.021 && (newtons - 4.296).abs() < 0.002, "{ms} {newtons}");
    assert!((linear.speed / 2.0 + 0.1758).abs() < 2e-4, "{}", linear.speed);
}

#[test]
fn a_hardening_felt_bounces_off_a_wall_as_fast_as_it_came() {
    let mut hardening = hammer(4e9, 2.5);
    let (ms, newtons) = collide(&mut hardening, 0.0);
    assert!((ms - 0.809).abs() < 0.021 && (newtons - 35.08).abs() < 0.15, "{ms} {newtons}");
    assert!((hardening.speed + 2.0).abs() < 1e-12);
}

/// Both ends are fixed, 100 steps apart, and it is struck 23 steps from one.
#[test]
fn a_waveguide_and_its_modes_give_the_same_force() {
    let (mut on_lines, mut on_modes) = (hammer(4e9, 2.5), hammer(4e9, 2.5));
    let (mut copy, string_kg) = (ModalCopy::new(), 100.0 * IMPEDANCE * STEP_S);
    let modes = Vec::from_iter((1..100).map(f64::from).map(|k| ContactMode {
        exponent: Complex64::new(0.0, 0.01 * PI * k),
        shape: (2.0 / string_kg).sqrt() * (0.23 * PI * k).sin(),
        residues: Default::default(),
    }));
    copy.start(&modes, 1.0);
    let admittance = modes.iter().map(|mode| mode.shape * mode.shape).sum();
    // The waves that leave to each side come back upside down.
    let (mut leaving, mut impulse, mut worst) = (vec![[0.0; 2]; 154], 0.0, 0.0_f64);
    for n in 154..700 {
        let arriving = [-leaving[n - 46][0], -leaving[n - 154][1]];
        let by_lines = on_lines.step(arriving[0] + arriving[1], ENDLESS_STRING, STEP_S);
        leaving.push([arriving[1], arriving[0]].map(|wave| wave + 0.5 * ENDLESS_STRING * by_lines));
        impulse = on_modes.step(copy.advance(Baseline, impulse).0, admittance, STEP_S);
        worst = worst.max((impulse - by_lines).abs() / STEP_S);
    }
    assert!(on_lines.speed < -1.0 && worst < 1e-10, "{worst} N");
}

#[test]
fn it_never_pulls_and_never_adds_energy() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..1000 {
        let mut thrown = hammer(10_f64.powf(3.0 + 9.0 * rng.f64()), 1.0 + 3.0 * rng.f64());
        let (pole, admittance) = (Complex64::cis(3.0 * rng.f64()), 10_f64.powf(5.0 * rng.f64()));
        let mut speed = Complex64::ZERO;
        for _ in 0..300 {
            speed *= pole;
            let impulse = thrown.step(speed.re, admittance, STEP_S);
            speed += admittance * impulse;
            let stored = thrown.felt.root(thrown.felt.compression).powi(2);
            let energy = 0.003 * thrown.speed.powi(2) + speed.norm_sqr() / admittance + stored;
            assert!(impulse >= 0.0 && energy < 0.012 * (1.0 + 1e-11), "{impulse} {energy}");
        }
    }
}

#[test]
fn the_copy_rings_as_the_sum_of_its_modes_in_every_instruction_set() {
    let mut rng = Rng::with_seed(2);
    for (count, strides) in [(1, 0), (5, 1), (9, 8), (200, 391)] {
        let mut complex = |re: f64, im: f64| Complex64::new(re * rng.f64(), im * rng.f64());
        let modes = Vec::from_iter((0..count).map(|_| ContactMode {
            exponent: complex(-1e-3, 0.5),
            shape: 1.0,
            residues: [complex(1.0, -1.0), complex(-1.0, 1.0)],
        }));
        let at = |steps: usize, side: usize| {
            modes.iter().map(move |mode| mode.residues[side] * (mode.exponent * steps as f64).exp())
        };
        let level = |steps| [0, 1].map(|side| at(steps, side).sum::<Complex64>().re.abs());
        let loudest = (1..=strides).flat_map(|stride| level(1 + 8 * stride)).fold(0.0, f64::max);
        let beating = [0, 1].map(|side| {
            let sizes = || at(1 + 8 * strides, side).map(Complex64::norm);
            sizes().sum::<f64>().min(1.5 * sizes().map(|it| it * it).sum::<f64>().sqrt())
        });
        for set in InstructionSet::available() {
            let mut copy = ModalCopy::new();
            copy.start(&modes, 1.0);
            let found = vectorised!(set, |simd| {
                [copy.advance(simd, 1.0).1, copy.ring(simd, 3, strides), copy.beating_peak()]
            });
            let expected = [level(1)[0].max(level(1)[1]), loudest, beating[0].max(beating[1])];
            for (found, expected) in found.into_iter().zip(expected) {
                assert!(
                    (found - expected).abs() < 1e-9,
                    "{count} modes in {set:?}: {found}, {expected}"
                );
            }
        }
    }
}
