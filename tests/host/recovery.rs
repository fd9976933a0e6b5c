//! Promise 6: it recovers. The cost of silence is in the benchmark.

use crate::cases::{ROWS, Worst, case, models, render};
use crate::host::{Host, OFFLINE};
use crate::signals::{both, both_peak, db, difference, noise, silence};

#[test]
fn bad_samples_count_as_silence_and_the_filter_works_on() {
    let mut clean = noise(4000, 0.3, 1);
    let mut bad = clean.clone();
    for (i, value) in
        [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, f32::MAX, -1e20].into_iter().enumerate()
    {
        (clean[i % 2][100 * i], bad[i % 2][100 * i]) = (0.0, value);
    }
    for model in models() {
        for changes in
            ["", "drive=100, env_amount=3, oversampling=2, mix=50, limiter=on", "bypass=on", ROWS]
        {
            let settings = case(model, changes);
            assert_eq!(
                both_peak(&difference(&render(&settings, &bad), &render(&settings, &clean))),
                0.0,
                "{model}, {changes}"
            );
        }
    }
}

#[test]
fn the_loudest_and_the_faintest_input_give_ordinary_numbers() {
    for model in models() {
        for changes in [
            "resonance=100",
            "drive=100, resonance=100, cutoff=20k",
            "drive=0.01, method=matched, cutoff=20",
        ] {
            for peak in [9e5, 1e-37, 1e-42] {
                let output = render(&case(model, changes), &noise(3000, peak, 2));
                assert!(
                    output.concat().iter().all(|&x| x == 0.0 || x.is_normal()),
                    "{model}, {changes}, {peak}"
                );
            }
        }
    }
}

#[test]
fn tails_end_in_exact_zeros() {
    let mut worst = Worst::default();
    for model in models() {
        for changes in [
            "",
            "drive=70, oversampling=4, lfo_amount=1, env_amount=1",
            "method=matched, response=high-pass",
            "method=bilinear, loss=0.99",
            ROWS,
        ] {
            let mut host = Host::playing(&case(model, changes), OFFLINE);
            host.render(&both(2000, |n| if n < 1000 { 1.0 } else { (n as f64).sin() }), &[]);
            let tail = host.tail().unwrap();
            host.render(&silence(2 * tail), &[]);
            worst.at_most(
                db(both_peak(&host.render(&silence(500), &[]))),
                -599.0,
                format_args!("{model}, {changes}"),
            );
        }
    }
    worst.finish();
}

#[test]
fn a_ring_that_warping_has_made_endless_is_faded_out_within_the_longest_tail() {
    let setup = crate::host::Setup { rate_hz: 8000.0, ..OFFLINE };
    let mut host = Host::playing(
        &case("Bar", "method=bilinear, loss=1, resonance=100, masses=8, cutoff=3k"),
        setup,
    );
    host.render(&noise(800, 0.5, 3), &[]);
    assert_eq!(host.tail(), Some(120 * 8000));
    let [left, _] = host.render(&silence(120 * 8000), &[]);
    assert!(left[118 * 8000] != 0.0 && left[left.len() - 100..].iter().all(|&x| x == 0.0));
}
