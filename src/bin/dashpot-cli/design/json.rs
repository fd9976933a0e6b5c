//! A design as JSON.

use dashpot::Complex64;
use dashpot::analog::System;
use dashpot::discrete::Map;
use serde_json::{Value, json};

use super::{Design, Row, stability_name};

pub fn report(system: Option<&System>, design: &Design, comparison: &[Row]) -> String {
    let mut report = describe(design);
    report["version"] = json!(1);
    if let Some(system) = system {
        report["analog"] = json!({
            "poles": numbers(&system.poles, false),
            "zeros": numbers(&system.zeros, false),
            "gain": number(system.gain, system.is_real()),
            "stable": system.is_stable(),
            "stability": stability_name(system.stability()),
        });
    }
    if !comparison.is_empty() {
        let row = |row: &Row| match &row.design {
            Ok(design) => describe(design),
            Err(error) => json!({ "label": row.label, "failure": error.to_string() }),
        };
        report["comparison"] = comparison.iter().map(row).collect();
    }
    format!("{report}\n")
}

fn describe(design: &Design) -> Value {
    let Design { filter, weights, deviation, .. } = design;
    let real = filter.is_real();
    let sections: Value = (filter.sections().into_iter())
        .map(|section| numbers(&[section.b, section.a].concat(), real))
        .collect();
    let mut described = json!({
        "method": design.method,
        "label": design.label,
        "rate": filter.rate_hz,
        "real": real,
        "b": numbers(&weights.b, real),
        "a": numbers(&weights.a, real),
        "sos": sections,
        "poles": numbers(&filter.poles, false),
        "zeros": numbers(&filter.zeros, false),
        "gain": number(filter.gain, real),
        "delay": design.delay,
        "stable": filter.is_stable(),
        "stability": stability_name(filter.stability()),
        "worst_error": {
            "band_hz": design.band_hz,
            "level_db": deviation.level_db,
            "level_at_hz": deviation.level_at_hz,
            "phase_degrees": deviation.phase_degrees,
            "phase_at_hz": deviation.phase_at_hz,
        },
    });
    if let Some((from_hz, level_db)) = design.stop_band {
        described["stop_band"] = json!({ "from_hz": from_hz, "level_db": level_db });
    }
    match design.map {
        Some(Map::Bilinear { constant, loss_g }) => {
            described["constant"] = json!(constant);
            described["loss"] = json!(loss_g);
        }
        Some(Map::Matched { gain_at_hz }) => described["match_at"] = json!(gain_at_hz),
        _ => {}
    }
    described
}

fn numbers(values: &[Complex64], real: bool) -> Value {
    values.iter().map(|&value| number(value, real)).collect()
}

fn number(value: Complex64, real: bool) -> Value {
    // Adding zero turns −0 into 0.
    let (re, im) = (value.re + 0.0, value.im + 0.0);
    if real { json!(re) } else { json!([re, im]) }
}
