//! Promise 1: the rendered response is each filter's law, written out here apart from the engine.

use std::f64::consts::{PI, TAU};

use dashpot::Complex64;
use dashpot::analog::prototypes;

use crate::cases::{Worst, case, is_bank, models, quiet_case, render};
use crate::host::{Host, OFFLINE, Setup};
use crate::signals::{db, impulse, spread, transform};

const RATE_HZ: f64 = OFFLINE.rate_hz;
const ORDER: usize = 5;

/// `None` for a Response that the model lacks.
fn law(model: &str, response: &str, r: f64, u: Complex64) -> Option<Complex64> {
    let (q, k, ripple_db) = (0.5 * 400_f64.powf(r * r), 3.98 * r, 0.1 * 60_f64.powf(r));
    let (mass_spring, ladder) = (u * u + u / q + 1.0, (1.0 + u).powi(4) + k);
    Some(match (model, response) {
        ("RC", "Low-pass") => 1.0 / (1.0 + u),
        ("RC", "High-pass") => u / (1.0 + u),
        ("Mass-Spring", "Low-pass") => 1.0 / mass_spring,
        ("Mass-Spring", "Band-pass") => u / q / mass_spring,
        ("Mass-Spring", "High-pass") => u * u / mass_spring,
        ("Mass-Spring", "Notch") => (u * u + 1.0) / mass_spring,
        ("Ladder", "Low-pass") => (1.0 + k / 2.0) / ladder,
        ("Ladder", "Band-pass") => 4.0 * u * u / ladder,
        ("Ladder", "High-pass") => u.powi(4) / ladder,
        ("Ladder", "Notch") => (u * u + 1.0) * (1.0 + u).powi(2) / ladder,
        // The default circuit: 400 Ω, 100 mH and 250 nF in series.
        ("Circuit", "Low-pass") => {
            let s = u * TAU * 1000.0;
            1.0 / (1.0 + s * 400.0 * 250e-9 + s * s * 0.1 * 250e-9)
        }
        ("Mouth", "Low-pass") => crate::mouth::law(r, u),
        ("Gyro", "Low-pass") => {
            // On a mono track, the real part.
            let w = Complex64::new(1.0, 0.5 / q);
            0.5 * (w / (w + Complex64::I * u) + w.conj() / (w.conj() - Complex64::I * u))
        }
        ("Butterworth" | "Chebyshev" | "Elliptic", "High-pass") => {
            law(model, "Low-pass", r, 1.0 / u)?
        }
        ("Butterworth", "Low-pass") => {
            let section =
                |angle: f64, sharpening: f64| u * u + 2.0 * angle.sin() / sharpening * u + 1.0;
            1.0 / ((1.0 + u) * section(0.3 * PI, 1.0) * section(0.1 * PI, 20_f64.powf(r * r)))
        }
        ("Chebyshev", "Low-pass") => prototypes::chebyshev(ORDER, ripple_db).unwrap().at(u),
        ("Elliptic", "Low-pass") => prototypes::elliptic(ORDER, ripple_db, 60.0).unwrap().at(u),
        _ => return None,
    })
}

#[test]
fn every_filter_follows_its_law_under_the_substituting_methods() {
    let mut worst = Worst::default();
    for model in models().filter(|model| !is_bank(model)) {
        for response in ["Low-pass", "Band-pass", "High-pass", "Notch"] {
            for (method, cutoff_hz, r, g, rate_hz) in [
                ("Prewarped", 1000.0, 0.25, 0.999, RATE_HZ),
                ("Prewarped", 15_000.0, 0.8, 1.0, 44_100.0),
                ("Prewarped", 2_000.0, 0.6, 0.3, 192_000.0),
                ("Bilinear", 7_000.0, 0.7, 0.95, RATE_HZ),
                ("Backward", 300.0, 0.9, 0.5, RATE_HZ),
            ] {
                let what = format!(
                    "response={response}, method={method}, cutoff={cutoff_hz}, resonance={}, loss={g}, order={ORDER}, shape=25",
                    100.0 * r
                );
                let [heard, _] = Host::playing(
                    &quiet_case(model, &what),
                    Setup { rate_hz, is_mono: true, ..OFFLINE },
                )
                .render(&impulse(40_000), &[]);
                let leak = (1.0 - g) / (1.0 + g) * rate_hz / 48_000.0;
                let g = if method == "Backward" { 0.0 } else { (1.0 - leak) / (1.0 + leak) };
                let half_angle = PI * cutoff_hz / rate_hz;
                let constant =
                    1.0 / if method == "Prewarped" { half_angle.tan() } else { half_angle };
                for frequency in spread(1e-3, 0.49, 24) {
                    let delay = Complex64::cis(-TAU * frequency);
                    let u = constant * (1.0 + g) / 2.0 * (1.0 - delay) / (1.0 + g * delay);
                    let expected = law(model, response, r, u)
                        .or(law(model, "Low-pass", r, u))
                        .unwrap_or_else(|| panic!("add {model} to `law` in this file"));
                    if expected.norm() > 1e-4 {
                        let error = (transform(&heard, frequency) / expected - 1.0).norm();
                        worst.at_most(
                            db(1.0 + error),
                            0.01,
                            format_args!("{model}, {what}, at {frequency:.4}"),
                        );
                    }
                }
            }
        }
    }
    worst.finish();
}

#[test]
fn matched_rc_is_the_textbook_one_pole() {
    let [heard, _] = render(&case("RC", "method=matched, loss=1, cutoff=5k"), &impulse(20));
    let a = (-TAU * 5000.0 / RATE_HZ).exp();
    for (n, &sample) in heard.iter().enumerate() {
        assert!((f64::from(sample) - (1.0 - a) * a.powi(n as i32)).abs() < 1e-7);
    }
}

#[test]
fn matched_mass_spring_has_its_lossy_poles_at_their_exponentials() {
    let [heard, _] = render(
        &case("Mass-Spring", "method=matched, loss=0.9, cutoff=12k, resonance=100"),
        &impulse(200),
    );
    let pole = TAU * 12_000.0 * Complex64::new(-0.0025, (1.0 - 0.0025_f64.powi(2)).sqrt());
    let pole = (pole / (1.0 - 0.1 / 1.9 / 96_000.0 * pole) / RATE_HZ).exp();
    for (n, &sample) in heard.iter().enumerate() {
        let expected = (1.0 - pole).norm_sqr() * pole.powi(n as i32 + 1).im / pole.im;
        assert!((f64::from(sample) - expected).abs() < 1e-6, "{n}");
    }
}

#[test]
fn ladder_lacks_matched_and_plays_prewarped() {
    let play = |method: &str| {
        render(&case("Ladder", &format!("cutoff=9k, method={method}")), &impulse(500))
    };
    assert_eq!(play("Matched"), play("Prewarped"));
    assert_ne!(play("Bilinear"), play("Prewarped"));
}
