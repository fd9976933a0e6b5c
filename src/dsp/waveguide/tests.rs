//! The loop's energy while its controls move.

use std::f64::consts::{PI, TAU};

use super::law::Law;
use super::tape::Tape;
use super::voice::Voice;
use crate::dsp::controls::TICK;
use crate::dsp::pair::Pair;
use crate::dsp::resonator::Ports;

const RATE_HZ: f64 = 48_000.0;
const TICKS_PER_S: usize = RATE_HZ as usize / TICK;

#[test]
fn a_tape_that_halves_its_speed_plays_what_it_holds_an_octave_down() {
    let mut tape = Tape::new(300);
    tape.rest_at(100.0);
    for step in 1..=250 {
        let expected = (100.0 + 0.5 * f64::from(step)).min(200.0);
        assert!((tape.advance(200.0) - expected).abs() < 1e-9, "{step}");
    }
    assert!(tape.is_settled());
}

#[test]
fn one_length_of_tape_lies_between_the_heads_at_any_speeds() {
    let (mut tape, mut rng) = (Tape::new(3000), fastrand::Rng::with_seed(1));
    for _ in 0..300 {
        let wanted_steps = 3000_f64.powf(rng.f64());
        (0..rng.usize(1..400)).for_each(|_| _ = tape.advance(wanted_steps));
        assert!((tape.lengths().iter().sum::<f64>() - 1.0).abs() < 1e-9);
    }
}

/// The lowest and the highest energy over two seconds, in dB over that of a soft pulse. Resonance
/// takes nothing. `controls` gives Cutoff in Hz, Shape and the leak for a time in seconds.
fn energy_range_db(controls: impl Fn(f64) -> [f64; 3]) -> [f64; 2] {
    let (mut voice, ports) = (Voice::new(3000, 1), Ports::default());
    let mut play = |time_s: f64, frames: &mut [Pair; TICK]| {
        let [cutoff_hz, shape, leak] = controls(time_s);
        let half_angle = PI * cutoff_hz / RATE_HZ;
        let mut law = Law::new(half_angle, 0.0, leak, shape, &ports, RATE_HZ);
        law.decay = 0.0;
        voice.tick(([half_angle, 0.0, leak, shape], ports), || law);
        voice.run(0, 1, frames);
        voice.stored_energy()
    };
    // The input's high-pass has emptied into the loop before anything moves.
    let mut start = 0.0;
    for tick in 0..TICKS_PER_S {
        let pulse = |n: usize| (-(((tick * TICK + n) as f64 - 200.0) / 30.0).powi(2)).exp();
        start = play(0.0, &mut std::array::from_fn(|n| Pair::splat(pulse(n))));
    }
    let times_s = (0..2 * TICKS_PER_S).map(|tick| tick as f64 / TICKS_PER_S as f64);
    let levels_db = times_s.map(|it| 10.0 * (play(it, &mut [Pair::ZERO; TICK]) / start).log10());
    levels_db.fold([0.0; 2], |[low, high], level_db| [low.min(level_db), high.max(level_db)])
}

/// The energy is summed over whole steps, and just after a leap that is only near the integral.
const MEASURING_DB: f64 = 0.1;
/// The round trip's own rate, twice it and its fractions are those that can pump.
const RATES_HZ: [f64; 5] = [5.0, 20.0, 40.0, 80.0, 160.0];

#[test]
fn moving_the_pitch_of_a_lossless_loop_keeps_its_energy() {
    for (shape, rate_hz) in [0.0, 0.4, 0.8].into_iter().flat_map(|it| RATES_HZ.map(|hz| (it, hz))) {
        let vibrato =
            |time_s: f64| [80.0 * (0.5 * (TAU * rate_hz * time_s).sin()).exp2(), shape, 0.0];
        let [low_db, high_db] = energy_range_db(vibrato);
        println!("Shape {shape} at {rate_hz} Hz: {low_db:.3} to {high_db:.3} dB");
        assert!(
            low_db > -1.0 && high_db < MEASURING_DB,
            "{shape}, {rate_hz}: {low_db} to {high_db}"
        );
    }
}

#[test]
fn leaps_of_pitch_shape_and_loss_give_it_no_energy() {
    for rate_hz in RATES_HZ {
        let square = |time_s: f64| (2.0 * rate_hz * time_s).floor() % 2.0;
        for (name, [_, high_db]) in [
            ("pitch", energy_range_db(|it| [80.0 * (2.0 * square(it)).exp2(), 0.4, 0.0])),
            ("Shape", energy_range_db(|it| [80.0, 0.9 * square(it), 0.0])),
            ("Loss g", energy_range_db(|it| [40.0, 0.4, 0.05 * square(it)])),
        ] {
            println!("{name} at {rate_hz} Hz: {high_db:.3} dB");
            assert!(high_db < MEASURING_DB, "{name} at {rate_hz} Hz: {high_db} dB");
        }
    }
}
