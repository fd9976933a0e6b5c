//! The elements against direct forms, and on each instruction set.

use std::f64::consts::PI;
use std::ops::Range;

use fastrand::Rng;

use super::gyro::Gyro;
use super::jumps::random_step;
use super::ladder::Ladder;
use super::mass_spring::MassSpring;
use super::mouth::Mouth;
use super::rc::Rc;
use super::{Filter, Player, quality};
use crate::analog::System;
use crate::discrete::{DirectForm, Form, Map};
use crate::dsp::choices::{Method, Response};
use crate::dsp::controls::{ControlSignal, Controls, Core, Setup, StereoSignal, TICK, Tone};
use crate::dsp::elements::Step;
use crate::dsp::pair::Pair;
use crate::dsp::vectors::{Baseline, InstructionSet};

#[test]
fn at_rest_the_elements_agree_with_every_direct_form() {
    let setup = Setup { method: Method::Bilinear, ..Setup::IDLE };
    let analog = System::from_coefficients(&[1.0], &[1.0, 1.0 / quality(0.6), 1.0])
        .unwrap()
        .scaled(2.0 * PI * 3000.0);
    let weights =
        Map::bilinear(48_000.0).with_loss(0.9).digitise(&analog, 48_000.0).unwrap().weights();
    for form in [Form::One, Form::Two, Form::OneTransposed, Form::TwoTransposed] {
        let (mut filter, mut direct, mut rng) = (
            MassSpring::default(),
            DirectForm::new(&weights.real().unwrap(), form).unwrap(),
            Rng::with_seed(4),
        );
        filter.set_tone(&setup, &Tone { resonance: 0.6, leak: setup.leak(0.9), ..Tone::default() });
        filter.tune(&setup, Step::new(Pair::splat(PI * 3000.0 / 48_000.0), setup.leak(0.9)));
        for input in (0..2000).map(|_| rng.f64()) {
            assert!(
                (filter.step::<false>(Baseline, Pair::splat(input)).to_array()[0]
                    - direct.process(input))
                .abs()
                    < 1e-12,
                "{form:?}"
            );
        }
    }
}

fn set_tone(Controls { tone, .. }: &mut Controls, resonance: f64, drive: f64) {
    tone.resonance.values[0] = resonance;
    tone.leak.values[0] = 0.01;
    tone.drive.values[0] = drive;
    tone.morph.values[0] = 1.0;
}

/// Ticks at rest and ticks of a sweep, without Drive and with it.
fn played<F: Filter + Default>(instructions: InstructionSet) -> Vec<Pair> {
    let (mut player, mut rng) =
        (Player::<F> { instructions, ..Player::default() }, Rng::with_seed(5));
    player.start(Setup::IDLE);
    let play_tick = |tick: usize| {
        let mut controls = Controls::default();
        controls.half_step.left.moves = tick % 2 == 1;
        controls.half_step.left.values.fill_with(|| random_step(&mut rng, 0.0).half.to_array()[0]);
        set_tone(&mut controls, 0.5, (tick / 4) as f64 * 0.3);
        let mut frames = [(); TICK].map(|()| Pair::from_array([rng.f64(), -rng.f64()]));
        player.run(&controls, &mut frames);
        frames
    };
    (0..8).flat_map(play_tick).collect()
}

#[test]
fn each_instruction_set_plays_the_same_filter() {
    for play in
        [played::<Rc>, played::<MassSpring>, played::<Ladder>, played::<Gyro>, played::<Mouth>]
    {
        let expected = play(InstructionSet::Baseline(Baseline));
        assert!(expected.iter().any(|frame| frame.to_array()[0] > 0.1));
        for instructions in InstructionSet::available() {
            for (heard, &expected) in play(instructions).into_iter().zip(&expected) {
                assert!((heard - expected).abs().reduce_add() < 1e-12, "{instructions:?}");
            }
        }
    }
}

/// Ticks in which Cutoff rests, moves for a while, and jumps in the middle of a pair. Runs also end at `cuts`.
fn played_in_runs<F: Filter + Default>(drive: f64, cuts: &[usize]) -> Vec<Pair> {
    const MOVING: [Range<usize>; 2] = [2 * TICK + 5..2 * TICK + 12, 4 * TICK + 9..4 * TICK + 10];
    let (mut player, mut rng) = (Player::<F>::default(), Rng::with_seed(6));
    player.start(Setup::IDLE);
    let half_step = |sample: usize| {
        let moved: usize = MOVING.iter().map(|it| sample.clamp(it.start, it.end) - it.start).sum();
        Pair::from_array([0.05, 0.3]) * (1.0 + 0.1 * moved as f64)
    };
    let mut frames = Vec::from_iter((0..7 * TICK).map(|_| Pair::from([rng.f64(), -rng.f64()])));
    let is_start = |sample: &usize| {
        let offset = sample % TICK;
        offset == 0 || cuts.contains(&offset) || MOVING.iter().any(|it| it.start == *sample)
    };
    for run in Vec::from_iter((0..=frames.len()).filter(is_start)).windows(2) {
        let mut controls = Controls { offset: run[0] % TICK, ..Controls::default() };
        let moves = MOVING.iter().any(|it| it.contains(&run[0]));
        let side = |side: usize| {
            std::array::from_fn(|i| {
                half_step(run[0] + if moves { i + 1 } else { 0 }).to_array()[side]
            })
        };
        let left = ControlSignal { values: side(0), moves };
        controls.half_step = StereoSignal { left, right: side(1), is_stereo: true };
        set_tone(&mut controls, 0.7, drive);
        player.run(&controls, &mut frames[run[0]..run[1]]);
    }
    frames
}

#[test]
fn where_runs_end_changes_no_bit() {
    let plays = [
        played_in_runs::<Rc>,
        played_in_runs::<MassSpring>,
        played_in_runs::<Ladder>,
        played_in_runs::<Gyro>,
        played_in_runs::<Mouth>,
    ];
    for (play, drive) in plays.into_iter().flat_map(|play| [(play, 0.0), (play, 0.6)]) {
        let whole = play(drive, &[]);
        assert!(whole.iter().any(|frame| frame.to_array()[0] > 0.1));
        for cuts in [&[1][..], &[3, 4, 17, 31], &Vec::from_iter(0..TICK)] {
            assert!(play(drive, cuts) == whole, "Drive {drive}, cut at {cuts:?}");
        }
    }
}

#[test]
fn look_ahead_lands_where_the_elements_step() {
    for &response in Response::ALL {
        let (setup, mut rng) = (Setup { response, ..Setup::IDLE }, Rng::with_seed(7));
        let mut stepping = MassSpring::default();
        stepping.set_tone(&setup, &Tone { resonance: 0.8, leak: 0.002, ..Tone::default() });
        stepping.tune(&setup, Step::new(Pair::from_array([0.001, 3.0]), 0.002));
        let (mut looking_ahead, input) = (stepping, [(); 999].map(|()| Pair::splat(rng.f64())));
        let mut paired = input;
        looking_ahead.rest(Baseline, false, &mut paired);
        for (input, paired) in input.into_iter().zip(paired) {
            let error = stepping.step::<false>(Baseline, input) - paired;
            assert!(error.abs().reduce_add() < 1e-11, "{response:?}");
        }
    }
}

#[test]
fn a_sweep_in_vectors_is_the_elements_retuned_on_every_sample() {
    let mut rng = Rng::with_seed(8);
    for (&response, is_stereo) in Response::ALL.iter().flat_map(|it| [(it, false), (it, true)]) {
        let setup = Setup { response, ..Setup::IDLE };
        let (mut swept, mut stepped) = (MassSpring::default(), MassSpring::default());
        for tick in 0..40 {
            let mut controls = Controls::default();
            let mut half_steps =
                || [(); TICK].map(|()| random_step(&mut rng, 0.0).half.to_array()[0]);
            let left = ControlSignal { values: half_steps(), moves: tick % 2 == 0 };
            controls.half_step = StereoSignal { left, right: half_steps(), is_stereo };
            controls.tone.resonance =
                ControlSignal { values: [(); TICK].map(|()| rng.f64()), moves: tick % 3 == 0 };
            controls.tone.leak.values[0] = [0.0, 0.01, 1.0, 4.0][tick / 10];
            let input = [(); TICK].map(|()| Pair::from([rng.f64(), -rng.f64()]));
            let mut heard = input;
            assert!(swept.sweep(Baseline, &setup, &controls, &mut heard));
            for sample in 0..TICK {
                stepped.set_tone(&setup, &controls.tone.at(sample));
                stepped.tune(&setup, controls.step(sample));
                let expected = stepped.step::<false>(Baseline, input[sample]);
                assert!(
                    (heard[sample] - expected).abs().reduce_add() < 1e-8,
                    "{response:?}, {tick}"
                );
            }
        }
    }
}
