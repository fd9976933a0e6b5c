//! Tests of the filters under controls that no smoothing has softened.

use std::f64::consts::PI;

use fastrand::Rng;

use super::Filter;
use super::cascade::SectionCascade;
use super::gyro::Gyro;
use super::ladder::{Ladder, feedback};
use super::mass_spring::MassSpring;
use super::mouth::Mouth;
use super::rc::Rc;
use super::section_table::SectionTable;
use crate::analog::prototypes::{butterworth, chebyshev, elliptic};
use crate::dsp::choices::{Method, Response};
use crate::dsp::controls::{Setup, Tone};
use crate::dsp::elements::Step;
use crate::dsp::pair::Pair;
use crate::dsp::vectors::Baseline;

pub(super) fn random_step(rng: &mut Rng, leak: f64) -> Step {
    Step::new(Pair::splat(PI * 20.0 * 1000_f64.powf(rng.f64()) / 48_000.0), leak)
}

/// Rings the filter, then retunes it at random on every sample with no input.
fn assert_passive<F: Filter + Default>(drive: f64, energy: impl Fn(&F) -> Pair) {
    let mut rng = Rng::with_seed(1);
    for &method in Method::ALL {
        let setup = Setup { method, ..Setup::IDLE };
        for _ in 0..300 {
            let (mut filter, mut stored) = (F::default(), f64::INFINITY);
            for sample in 0..40 {
                let leak = setup.leak([1.0, 1.0, rng.f64()][rng.usize(..3)]);
                filter.set_tone(
                    &setup,
                    &Tone { resonance: rng.f64().sqrt(), leak, drive, ..Tone::default() },
                );
                filter.tune(&setup, random_step(&mut rng, leak));
                filter.step::<true>(
                    Baseline,
                    Pair::splat(if sample < 10 { 4.0 * rng.f64() } else { 0.0 }),
                );
                let now = energy(&filter).reduce_add();
                assert!(
                    sample < 10 || now <= stored * (1.0 + 1e-12),
                    "{method:?}: from {stored} to {now}"
                );
                assert!(sample != 9 || now > 0.0);
                stored = now;
            }
        }
    }
}

#[test]
fn stored_energy_never_rises_without_input() {
    for drive in [0.0, 0.7] {
        assert_passive(drive, |filter: &Rc| {
            filter.section.circuit.capacitor().stored * filter.section.circuit.capacitor().stored
        });
        assert_passive(drive, |filter: &Gyro| filter.axes.velocity * filter.axes.velocity);
    }
    assert_passive(0.0, |filter: &MassSpring| filter.section.energy(0.0));
}

#[test]
fn the_hardened_spring_keeps_its_energy_balance_at_any_cutoff() {
    let (mut filter, mut rng, mut stored) =
        (MassSpring::default(), Rng::with_seed(2), f64::INFINITY);
    filter
        .set_tone(&Setup::IDLE, &Tone { resonance: 1.0, leak: 0.0, drive: 1.0, ..Tone::default() });
    for sample in 0..3000 {
        filter.tune(&Setup::IDLE, random_step(&mut rng, 0.0));
        filter.step::<true>(Baseline, Pair::splat(if sample < 10 { 5.0 } else { 0.0 }));
        let now = filter.section.energy(filter.hardness).reduce_add();
        assert!(sample < 10 || (0.0..stored).contains(&now), "from {stored} to {now}");
        stored = now;
    }
}

#[test]
fn cutoff_jumping_at_q_200_keeps_the_peak_under_3() {
    for interval in [1, 8, 64] {
        let (mut filter, mut rng) = (MassSpring::default(), Rng::with_seed(3));
        filter.set_tone(&Setup::IDLE, &Tone { resonance: 1.0, ..Tone::default() });
        for sample in 0..200_000 {
            if sample % interval == 0 {
                filter.tune(&Setup::IDLE, random_step(&mut rng, 0.0));
            }
            assert!(
                filter.step::<false>(Baseline, Pair::splat(0.2 * rng.f64() - 0.1)).to_array()[0]
                    .abs()
                    < 3.0
            );
        }
    }
}

#[test]
fn no_jump_of_cutoff_or_loss_adds_energy_to_the_ladder() {
    // With stage `i` weighted by `k^(i/4)`, the loop is `-1` plus `k^(1/4)` times a rotation whose
    // eigenvalues have real parts up to `1/√2`. So under `k = 4` that sum of squares can only fall.
    let mut rng = Rng::with_seed(6);
    for resonance in [0.2, 0.7, 1.0] {
        let (mut ladder, mut stored) = (Ladder::default(), f64::INFINITY);
        ladder.set_tone(&Setup::IDLE, &Tone { resonance, ..Tone::default() });
        for sample in 0..300 {
            let leak = [0.0, 0.0, rng.f64()][rng.usize(..3)];
            ladder.tune(&Setup::IDLE, random_step(&mut rng, leak));
            ladder.step::<false>(Baseline, Pair::splat(f64::from(sample < 10)));
            let energy = |(i, stored): (i32, Pair)| {
                feedback(resonance, 0.0).sqrt().powi(i) * stored.to_array()[0].powi(2)
            };
            let now: f64 = (0..).zip(ladder.stored()).map(energy).sum();
            assert!(sample < 10 || (now > 0.0 && now <= stored), "from {stored} to {now}");
            stored = now;
        }
    }
}

/// Plays noise of 0.1 while Cutoff jumps, alone at full Resonance or with every other control, and
/// checks that the output stays under 10.
fn assert_bounded(filter: &mut impl Filter, setup: &Setup, what: &str) {
    let mut rng = Rng::with_seed(7);
    for (interval, all_jump) in
        [(1, false), (1, true), (8, false), (8, true), (64, true), (700, false)]
    {
        filter.clear();
        let (mut tone, mut peak) =
            (Tone { resonance: 1.0, morph: 1.0, ..Tone::default() }, 0.0_f64);
        for sample in 0..12_000 {
            if sample % interval == 0 {
                if all_jump {
                    // Each end of a range comes up one time in four.
                    let mut part = || (2.0 * rng.f64() - 0.5).clamp(0.0, 1.0);
                    tone = Tone {
                        resonance: part(),
                        leak: 1.0 - part().powf(0.1),
                        drive: part(),
                        vowel: part(),
                        morph: part(),
                    };
                }
                let leak = if setup.method == Method::Backward { 1.0 } else { tone.leak };
                let half = random_step(&mut rng, leak).half;
                filter.set_tone(setup, &tone);
                filter.tune(
                    setup,
                    Step::new(
                        if setup.method == Method::Prewarped { half.tan() } else { half },
                        leak,
                    ),
                );
            }
            let [output, _] =
                filter.step::<true>(Baseline, Pair::splat(0.2 * rng.f64() - 0.1)).to_array();
            assert!(output.abs() < 10.0, "{what}, {setup:?}, every {interval}, {tone:?}: {output}");
            peak = peak.max(output.abs());
        }
        assert!(peak > 1e-5, "{what}, {setup:?} is silent");
    }
}

fn setups(responses: &[Response]) -> impl Iterator<Item = Setup> {
    let with = |&response| {
        Method::ALL.iter().map(move |&method| Setup { response, method, ..Setup::IDLE })
    };
    responses.iter().flat_map(with)
}

#[test]
fn the_closed_form_filters_stay_bounded_when_every_control_jumps() {
    for setup in setups(Response::ALL) {
        assert_bounded(&mut Ladder::default(), &setup, "Ladder");
        assert_bounded(&mut MassSpring::default(), &setup, "Mass-Spring");
        assert_bounded(&mut Rc::default(), &setup, "RC");
        assert_bounded(&mut Gyro::default(), &setup, "Gyro");
        assert_bounded(&mut Mouth::default(), &setup, "Mouth");
    }
}

#[test]
fn the_classic_filters_stay_bounded_when_every_control_jumps() {
    let ripple_db = |resonance: f64| 0.1 * 60_f64.powf(resonance);
    for order in [1, 2, 5, 8] {
        let flat = SectionTable::new(|_| butterworth(order)).unwrap();
        let rippled =
            SectionTable::new(|resonance| chebyshev(order, ripple_db(resonance))).unwrap();
        let [shallow, deep] = [40.0, 120.0].map(|stop_db| {
            SectionTable::new(|resonance| elliptic(order, ripple_db(resonance), stop_db)).unwrap()
        });
        for (name, from, to) in [
            ("Butterworth", &flat, &flat),
            ("Chebyshev", &rippled, &rippled),
            ("Elliptic", &deep, &shallow),
        ] {
            let mut cascade = SectionCascade::default();
            cascade.load(from);
            cascade.load(to);
            for setup in setups(&[Response::LowPass, Response::HighPass]) {
                assert_bounded(&mut cascade, &setup, &format!("{name} {order}"));
            }
        }
    }
}
