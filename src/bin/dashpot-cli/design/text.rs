//! A design, or a comparison of maps, as text.

use dashpot::Complex64;
use dashpot::analog::{Stability, System};
use dashpot::discrete::{Filter, Weights};
use dashpot::notation::{self, difference_terms, rounded};

use super::{Design, Row, stability_name};

pub fn report(system: Option<&System>, design: &Design) -> String {
    let Design { filter, weights, deviation, .. } = design;
    let mut text = system.map(analog).unwrap_or_default();
    text += &format!(
        "Digital filter at {} Hz ({}): {}\n",
        short(filter.rate_hz),
        design.label,
        verdict(filter.stability())
    );
    text += &roots("poles", &filter.poles);
    text += &roots("zeros", &filter.zeros);
    match filter.stability() {
        Stability::Stable => {}
        Stability::Marginal => {
            text += "  A pole lies on the unit circle, so some motion never dies away.\n"
        }
        Stability::Unstable => {
            text += &format!(
                "  The output grows without limit. The largest pole has radius {}.\n",
                radius(filter)
            );
        }
    }
    if design.delay > 0 {
        let plural = if design.delay == 1 { "" } else { "s" };
        text += &format!(
            "  The output comes {} sample{plural} late. The phase error leaves that out.\n",
            design.delay
        );
    }
    text += &format!("\nDifference equation\n{}\n", equation(weights));
    text += &format!("\nWeights\n  b = {}\n  a = {}\n", list(&weights.b), list(&weights.a));
    text += "\nSections (b0, b1, b2, a0, a1, a2)\n";
    for section in filter.sections() {
        text += &format!("  {}\n", list(&[section.b, section.a].concat()));
    }
    text += &format!(
        "\n{}\n  level  {} dB at {} Hz\n  phase  {} degrees at {} Hz\n",
        band(design),
        error(deviation.level_db),
        short(deviation.level_at_hz),
        error(deviation.phase_degrees),
        short(deviation.phase_at_hz),
    );
    if let Some((from_hz, level_db)) = design.stop_band {
        text += &format!("\nHighest level from {} Hz up: {} dB\n", short(from_hz), error(level_db));
    }
    text
}

pub fn comparison(system: &System, first: &Design, rows: &[Row]) -> String {
    let width = rows.iter().map(|row| row.label.len()).max().unwrap_or(0);
    let line = |label: &str, [order, stability, radius, level, phase]: [&str; 5]| {
        format!(
            "  {label:width$}  {order:>5}  {stability:9}  {radius:>12}  {level:>8}  {phase:>9}\n"
        )
    };
    let mut text = format!(
        "{}{}, sampled at {} Hz\n",
        analog(system),
        band(first),
        short(first.filter.rate_hz)
    );
    text += &line("method", ["order", "stability", "largest pole", "level dB", "phase deg"]);
    for Row { label, design } in rows {
        text += &match design {
            Ok(Design { filter, deviation, .. }) => line(
                label,
                [
                    &filter.order().to_string(),
                    verdict(filter.stability()),
                    &radius(filter),
                    &error(deviation.level_db),
                    &error(deviation.phase_degrees),
                ],
            ),
            Err(failure) => format!("  {label:width$}  {failure}\n"),
        };
    }
    text + "\nAdd --method to print the weights.\n"
}

fn analog(system: &System) -> String {
    let (poles, zeros) = (roots("poles", &system.poles), roots("zeros", &system.zeros));
    format!("Analog system, in rad/s: {}\n{poles}{zeros}\n", verdict(system.stability()))
}

fn band(design: &Design) -> String {
    let (low_hz, high_hz) = design.band_hz;
    format!("Worst error from {} to {} Hz", short(low_hz), short(high_hz))
}

fn verdict(stability: Stability) -> &'static str {
    if stability == Stability::Unstable { "UNSTABLE" } else { stability_name(stability) }
}

fn radius(filter: &Filter) -> String {
    let largest = filter.poles.iter().map(|pole| pole.norm()).fold(0.0, f64::max);
    exact(rounded(largest, 9))
}

fn roots(name: &str, roots: &[Complex64]) -> String {
    let mut lines = Vec::new();
    for (i, root) in roots.iter().enumerate().filter(|(i, root)| !roots[..*i].contains(root)) {
        let shown = complex(Complex64::new(rounded(root.re, 10), rounded(root.im, 10)));
        lines.push(match roots[i..].iter().filter(|&other| other == root).count() {
            1 => shown,
            count => format!("{shown} ({count} times)"),
        });
    }
    if lines.is_empty() {
        lines.push("none".to_owned());
    }
    format!("  {name}  {}\n", lines.join("\n         "))
}

fn equation(Weights { b, a }: &Weights) -> String {
    let product = |weight: Complex64, signal: String| match weight.im == 0.0 {
        true => format!("{} * {signal}", complex(weight)),
        false => format!("({}) * {signal}", complex(weight)),
    };
    let terms = difference_terms((b, "x"), (a, "y"));
    format!("  y[n] = {}", notation::sum(terms, "\n       ", product))
}

fn list(values: &[Complex64]) -> String {
    let words: Vec<_> = values.iter().map(|&value| complex(value)).collect();
    format!("[{}]", words.join(", "))
}

fn complex(value: Complex64) -> String {
    if value.im == 0.0 {
        return exact(value.re);
    }
    let sign = if value.im < 0.0 { '-' } else { '+' };
    format!("{}{sign}{}i", exact(value.re), exact(value.im.abs()))
}

/// Weights need every digit.
fn exact(value: f64) -> String {
    notation::exact(value, 1e-4..1e9)
}

pub fn short(value: f64) -> String {
    exact(rounded(value, 6))
}

fn error(value: f64) -> String {
    exact(rounded(value, 3))
}
