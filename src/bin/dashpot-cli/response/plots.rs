//! The response as Bode, pole-zero and warping plots.

use std::f64::consts::TAU;

use dashpot::Complex64;
use dashpot::engine::Param;
use dashpot::formats::svg::{Axis, Panel, figure};

use super::curve::{Curve, LOWEST_HZ, Point, phase_degrees};
use crate::numbers::level_db;
use crate::sound::Sound;

const ANALOG: &str = "Analog";
/// The most that the level plot shows under its peak.
const DEPTH_DB: f64 = 100.0;
/// What fits across the figure.
const TITLE_CHARS: usize = 94;
/// A zero beyond this in z would shrink the unit circle to a dot.
const FARTHEST_ZERO: f64 = 4.0;

/// One row of Bode plots: its title's ending, its channel, and the sign of its frequencies.
type View = (&'static str, usize, f64);

pub fn svg(sound: &Sound, curves: &[Curve], rate_hz: f64) -> String {
    let name = |curve: &Curve| match sound.sweeps() {
        [] => "Digital".to_owned(),
        sweeps => listed(curve, sweeps.iter().map(|sweep| sweep.param)),
    };
    let mut points = curves.iter().flat_map(|curve| &curve.points);
    let views: &[View] = if curves[0].points[0].hz < 0.0 {
        &[(", positive frequencies", 0, 1.0), (", negative frequencies", 0, -1.0)]
    } else if points
        .any(|Point { digital: [left, right], .. }| (left - right).norm() > 1e-6 * left.norm())
    {
        &[(", left", 0, 1.0), (", right", 1, 1.0)]
    } else {
        &[("", 0, 1.0)]
    };
    let mut panels: Vec<_> =
        views.iter().flat_map(|&view| bode(curves, name, rate_hz, view)).collect();
    panels.extend(roots(curves, name));
    panels.extend(warping(curves, name, rate_hz));
    figure(&title(sound, &curves[0], rate_hz), 2, &panels)
}

fn roots(curves: &[Curve], name: impl Fn(&Curve) -> String) -> [Panel; 2] {
    let internal_rate_hz = curves[0].picture.internal_rate_hz();
    let roots = |zeros: &[Complex64]| if zeros.is_empty() { "Poles" } else { "Poles and zeros" };
    let (in_s, in_z) = (roots(curves[0].picture.analog_zeros()), roots(curves[0].picture.zeros()));
    let mut s_plane = Panel::s_plane(&format!("{in_s} in s"), "Hz");
    let mut z_plane = Panel::z_plane(&format!("{in_z} in z, at {internal_rate_hz} Hz"));
    // A circuit may have poles at many megahertz, which would squeeze the rest into a dot.
    let in_hz = |roots: &[Complex64]| -> Vec<_> {
        roots
            .iter()
            .map(|root| root / TAU)
            .filter(|root| root.norm() < 2.0 * internal_rate_hz)
            .collect()
    };
    for curve @ Curve { picture, .. } in curves {
        let name = name(curve);
        s_plane = s_plane.roots(
            if curves.len() == 1 { ANALOG } else { &name },
            &in_hz(&picture.analog_poles()),
            &in_hz(picture.analog_zeros()),
        );
        let near = picture.zeros().iter().copied().filter(|zero| zero.norm() < FARTHEST_ZERO);
        z_plane = z_plane.roots(&name, &picture.poles(), &Vec::from_iter(near));
    }
    [s_plane, z_plane]
}

/// Where a resonance lands, in hertz and as an error in pitch.
fn warping(curves: &[Curve], name: impl Fn(&Curve) -> String, rate_hz: f64) -> [Panel; 2] {
    const TUNED: &str = "Analog resonance (Hz)";
    let linear = |label| Axis::linear(label).range(0.0, 0.5 * rate_hz);
    let mut warping = Panel::new("Warping", linear(TUNED), linear("Digital resonance (Hz)"))
        .guide([(0.0, 0.0), (rate_hz, rate_hz)]);
    // The guide keeps a perfect method from being magnified into its rounding.
    let mut detuning =
        Panel::new("Detuning", frequency_axis(TUNED, rate_hz), Axis::linear("Cents"))
            .guide([(LOWEST_HZ, -5.0), (LOWEST_HZ, 5.0)]);
    for curve in curves {
        let frequencies_hz = curve.points.iter().map(|point| point.hz);
        let landings = curve.picture.landings_hz(frequencies_hz.filter(|&hz| hz > 0.0)).into_iter();
        warping = warping.curve(&name(curve), landings.clone());
        detuning = detuning.curve(
            &name(curve),
            landings.map(|(hz, landed_hz)| (hz, 1200.0 * (landed_hz / hz).log2())),
        );
    }
    [warping, detuning]
}

fn listed(curve: &Curve, params: impl Iterator<Item = Param>) -> String {
    let texts = params.map(|param| {
        let text = param.text(curve.settings.get(param));
        if param.choices().is_empty() { format!("{} {text}", param.name()) } else { text }
    });
    texts.collect::<Vec<_>>().join(", ")
}

fn title(sound: &Sound, curve: &Curve, rate_hz: f64) -> String {
    let is_swept = |param| sound.sweeps().iter().any(|sweep| sweep.param == param);
    let shown =
        [Param::Model, Param::Response, Param::Cutoff, Param::Resonance, Param::Method].into_iter();
    let settings = listed(
        curve,
        shown.filter(|&param| curve.settings.why_idle(param).is_none() && !is_swept(param)),
    );
    let rest = format!("{}, at {rate_hz} Hz", settings.replace("Cutoff ", ""));
    let room = TITLE_CHARS.saturating_sub(rest.len() + 2);
    match sound.name.char_indices().nth(room) {
        Some((end, _)) => format!("{}…: {rest}", &sound.name[..end]),
        None if sound.name.is_empty() => rest,
        None => format!("{}: {rest}", sound.name),
    }
}

fn frequency_axis(label: &str, rate_hz: f64) -> Axis {
    Axis::log(label).range(LOWEST_HZ, 0.5 * rate_hz)
}

/// Level and phase. The analog curve lies underneath, and so shows only where it differs.
fn bode(
    curves: &[Curve],
    name: impl Fn(&Curve) -> String,
    rate_hz: f64,
    (suffix, side, sign): View,
) -> [Panel; 2] {
    let levels = curves
        .iter()
        .flat_map(|curve| &curve.points)
        .flat_map(|point| point.digital.into_iter().chain(point.analog).map(level_db));
    let (least_db, peak_db) =
        levels.fold((f64::MAX, f64::MIN), |(least, peak), db| (least.min(db), peak.max(db)));
    let decibels = Axis::linear("dB").range(least_db.max(peak_db - DEPTH_DB) - 3.0, peak_db + 3.0);
    let hertz = frequency_axis(if sign < 0.0 { "−Hz" } else { "Hz" }, rate_hz);
    let mut level = Panel::new(&format!("Level{suffix}"), hertz.clone(), decibels);
    let mut phase =
        Panel::new(&format!("Phase{suffix}"), hertz, Axis::linear("Degrees").range(-190.0, 190.0));
    for curve in curves {
        let points = || curve.points.iter().filter(|point| point.hz * sign > 0.0);
        let analog = |measure: fn(Complex64) -> f64| {
            points().map(move |point| (point.hz.abs(), measure(point.analog[side])))
        };
        let digital = |measure: fn(Complex64) -> f64| {
            points().map(move |point| (point.hz.abs(), measure(point.digital[side])))
        };
        if curves.len() == 1 {
            level = level.dashed(ANALOG, analog(level_db));
            phase = phase.dashed(ANALOG, broken_at_wraps(analog(phase_degrees)));
        }
        level = level.curve(&name(curve), digital(level_db));
        phase = phase.curve(&name(curve), broken_at_wraps(digital(phase_degrees)));
    }
    [level, phase]
}

/// Lifts the pen where the phase passes ±180°.
fn broken_at_wraps(phases: impl Iterator<Item = (f64, f64)>) -> Vec<(f64, f64)> {
    let mut line: Vec<(f64, f64)> = Vec::new();
    for (hz, degrees) in phases {
        if line.last().is_some_and(|last| (degrees - last.1).abs() > 200.0) {
            line.push((hz, f64::NAN));
        }
        line.push((hz, degrees));
    }
    line
}
