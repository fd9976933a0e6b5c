//! The response as CSV.

use super::curve::{Curve, phase_degrees};
use crate::numbers::level_db;

const HEADING: &str = "frequency_hz,left_db,left_degrees,right_db,right_degrees,\
    analog_left_db,analog_left_degrees,analog_right_db,analog_right_degrees";

/// The curves of a sweep follow one another, and a last column tells them apart.
pub fn csv(curves: &[Curve]) -> String {
    let is_sweep = curves.len() > 1;
    let mut csv = format!("{HEADING}{}\n", if is_sweep { ",sweep_percent" } else { "" });
    for curve in curves {
        for point in &curve.points {
            csv += &point.hz.to_string();
            for &response in point.digital.iter().chain(&point.analog) {
                csv += &format!(",{:.6},{:.6}", level_db(response), phase_degrees(response));
            }
            if is_sweep {
                csv += &format!(",{}", 100.0 * curve.part);
            }
            csv += "\n";
        }
    }
    csv
}
