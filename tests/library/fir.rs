//! The FIR differentiator and Hilbert transformer.

use std::f64::consts::TAU;

use dashpot::Complex64;
use dashpot::discrete::{Cascade, DirectForm, Fir, Form, MAX_TAPS};

use crate::{RATE_HZ, assert_all_near, assert_near};

#[test]
fn weights_are_antisymmetric_and_the_sections_run_them() {
    for taps in [3, 5, 31, 101, MAX_TAPS] {
        for fir in
            [Fir::differentiator(taps, 16e3, 17e3, RATE_HZ), Fir::hilbert(taps, 400.0, RATE_HZ)]
        {
            let fir = fir.unwrap();
            let b = fir.weights().b;
            assert_eq!((b.len(), fir.delay()), (taps, taps / 2));
            assert!(b.iter().zip(b.iter().rev()).all(|(early, late)| *early == -late));
            let mut cascade = Cascade::new(&fir.to_filter().unwrap()).unwrap();
            let got: Vec<f64> = (0..taps).map(|n| cascade.process(f64::from(n == 0))).collect();
            assert_all_near(&got, &b, 1e-9 * b[taps / 2 + 1].abs());
        }
    }
}

#[test]
fn a_sine_comes_out_as_its_slope_or_a_quarter_cycle_late() {
    let omega = TAU * 3e3;
    for (fir, size) in [
        (Fir::differentiator(63, 10e3, 14e3, RATE_HZ).unwrap(), omega),
        (Fir::hilbert(63, 2e3, RATE_HZ).unwrap(), -1.0),
    ] {
        let mut running = DirectForm::new(&fir.weights(), Form::One).unwrap();
        for n in 0..200 {
            let output = running.process((omega * f64::from(n) / RATE_HZ).sin());
            if n >= 63 {
                assert_near(output / size, (omega * f64::from(n - 31) / RATE_HZ).cos(), 1e-3);
            }
        }
        assert_near(fir.response(-3e3) / size, -Complex64::I, 1e-3);
    }
}

#[test]
fn the_differentiator_rolls_off_above_its_band() {
    let fir = Fir::differentiator(63, 10e3, 14e3, RATE_HZ).unwrap();
    assert!((140..=240).all(|i| fir.response(f64::from(i) * 100.0).norm() < 1e-3 * TAU * 10e3));
}

#[test]
fn more_taps_never_do_worse() {
    for edge_hz in [20.0, 1e3, 6e3, 11.9e3] {
        let mut last = [f64::MAX; 2];
        for taps in [3, 7, 15, 41, 127, MAX_TAPS] {
            let hilbert = Fir::hilbert(taps, edge_hz, RATE_HZ).unwrap();
            let differentiator =
                Fir::differentiator(taps, edge_hz, 2.0 * edge_hz, RATE_HZ).unwrap();
            let worst = |error: &dyn Fn(f64) -> f64| {
                (1..=2000).map(|i| error(f64::from(i) / 2e3).abs()).fold(0.0, f64::max)
            };
            let errors = [
                worst(&|x| hilbert.response(12e3 - x * (12e3 - edge_hz)).im + 1.0),
                worst(&|x| differentiator.response(x * edge_hz).im / (TAU * x * edge_hz) - 1.0),
            ];
            for (error, last) in errors.iter().zip(last) {
                assert!(
                    *error <= last * 1.001 + 1e-12,
                    "{taps} taps, {edge_hz} Hz: {errors:?} after {last}"
                );
            }
            last = errors;
        }
    }
}

#[test]
fn a_low_pass_has_no_phase_but_its_delay_and_each_fit_wins_by_its_own_measure() {
    let errors = [Fir::low_pass, Fir::least_squares_low_pass].map(|design| {
        let fir = design(41, 6e3, 9e3, RATE_HZ).unwrap();
        let bands =
            (0..=2400).map(|i| 10.0 * f64::from(i)).filter(|hz| !(6001.0..9e3).contains(hz));
        let errors = bands.map(|hz| fir.response(hz) - f64::from(hz < 7e3));
        assert!(fir.delay() == 20 && errors.clone().all(|error| error.im == 0.0));
        (
            errors.clone().map(|it| it.norm()).fold(0.0, f64::max),
            errors.map(|it| it.norm_sqr()).sum::<f64>(),
        )
    });
    assert!(
        errors[0].0 < errors[1].0 && errors[1].1 < errors[0].1 && errors[1].0 < 0.02,
        "{errors:?}"
    );
}

#[test]
fn more_taps_than_a_low_pass_needs_do_not_run_wild_between_its_bands() {
    for design in [Fir::low_pass, Fir::least_squares_low_pass] {
        let fir = design(MAX_TAPS, 2e3, 16e3, RATE_HZ).unwrap();
        assert!((0..240).all(|i| fir.response(100.0 * f64::from(i)).norm() < 1.001));
        assert!((fir.response(1e3) - 1.0).norm() < 1e-8 && fir.response(17e3).norm() < 1e-8);
        assert!((fir.minimum_phase().unwrap().response(1e3).norm() - 1.0).abs() < 1e-4);
    }
}

#[test]
fn minimum_phase_keeps_the_magnitude_and_brings_every_zero_inside() {
    let linear = Fir::low_pass(41, 6e3, 9e3, RATE_HZ).unwrap();
    let early = linear.minimum_phase().unwrap();
    for hz in (0..=240).map(|i| 100.0 * f64::from(i)) {
        assert!((early.response(hz).norm() - linear.response(hz).norm()).abs() < 1e-5, "{hz}");
    }
    let radius =
        |fir: &Fir| fir.to_filter().unwrap().zeros.iter().map(|it| it.norm()).fold(0.0, f64::max);
    assert!(radius(&linear) > 1.1 && radius(&early) < 1.0001 && early.delay() < 10);
}

#[test]
fn a_low_pass_refuses_edges_out_of_order() {
    for (edge_hz, stop_hz) in [(0.0, 1e3), (2e3, 1e3), (1e3, 24e3), (f64::NAN, 1e3)] {
        for design in [Fir::low_pass, Fir::least_squares_low_pass] {
            assert!(
                design(31, edge_hz, stop_hz, RATE_HZ).unwrap_err().to_string().contains("edges")
            );
        }
    }
}
