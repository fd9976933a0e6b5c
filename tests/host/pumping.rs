//! Promise 2 under periodic modulation. Random jumps do not find a resonance that is pumped in step.

use std::f64::consts::TAU;

use dashpot::engine::{Param, Settings};

use crate::cases::{Worst, case, models, row, with};
use crate::host::{Audio, Event, Host, OFFLINE};
use crate::signals::{SECOND, both_peak, db, noise, silence, then};

/// The slowest ring falls by 1 dB a second, so this leaves room for modes that beat.
const RING_S: usize = 6;
/// Cutoff and the LFO's rate: the round trip itself, twice and half that, and faster and slower.
const PITCHES_AND_RATES_HZ: [[f64; 2]; 7] = [
    [40.0, 40.0],
    [20.0, 40.0],
    [60.0, 30.0],
    [440.0, 40.0],
    [130.8, 20.0],
    [111.0, 37.0],
    [3000.0, 7.0],
];

fn ringing(model: &str, cutoff_hz: f64, changes: &str) -> Settings {
    let rest = "resonance=100, loss=1, shape=40, masses=8, order=8";
    case(model, &format!("{rest}, cutoff={cutoff_hz}, {changes}"))
}

/// How far the peak of the last second is over that of the first two, after a burst of noise.
/// What sings by itself must only stay under +12 dBFS.
fn check(worst: &mut Worst, settings: &Settings, events: &[(usize, Event)], what: &str) {
    let mut host = Host::playing(settings, OFFLINE);
    let output = host.render(&then(&noise(2400, 0.1, 1), &silence(RING_S * SECOND)), events);
    let peak = |from: usize, len: usize| {
        both_peak(&output.each_ref().map(|side| side[from..from + len].to_vec()))
    };
    let (early, late) = (peak(0, 2 * SECOND), peak((RING_S - 1) * SECOND, SECOND));
    match host.tail() {
        Some(_) => worst.at_most(db(late / early), -1.0, what),
        None => worst.at_most(db(both_peak(&output)), 12.0, format_args!("{what}, which sings")),
    }
}

/// Each control of each model, at each rate. `waves` chooses from the LFO's, for a case's number.
fn modulate_everything(waves: impl Fn(usize) -> Vec<&'static str>) {
    let mut worst = Worst::default();
    for model in models() {
        // The levels come after the model, and the others act on notes or on these same routes.
        let acts_on_the_ring = |target: &&Param| {
            use Param::{Damper, EnvAmount, Hammer, Hardness, LfoAmount, Mix, Output, WetLevel};
            ![Mix, Output, WetLevel, Hammer, Hardness, Damper, EnvAmount, LfoAmount]
                .contains(target)
                && !Param::KNOBS[1..].contains(target)
                && case(model, "").why_idle(**target).is_none()
        };
        for (place, &target) in Param::MOD_TARGETS.iter().filter(acts_on_the_ring).enumerate() {
            for (number, [cutoff_hz, rate_hz]) in (place..).zip(PITCHES_AND_RATES_HZ) {
                for wave in waves(number) {
                    let depth = [30.0, 10.0, 100.0][number % 3];
                    let changes = format!(
                        "lfo_rate={rate_hz}, lfo_shape={wave}, {}",
                        row("LFO", target.name(), depth)
                    );
                    let what = format!("{model} at {cutoff_hz} Hz, {changes}");
                    check(&mut worst, &ringing(model, cutoff_hz, &changes), &[], &what);
                }
            }
        }
    }
    worst.finish();
}

#[test]
fn the_ring_falls_under_the_lfo_on_any_control_at_any_rate() {
    let waves = Param::LfoShape.choices();
    modulate_everything(|number| vec![waves[number % waves.len()]]);
}

#[test]
#[ignore = "every wave at every rate; `cargo xtask soak` runs it"]
fn the_ring_falls_under_the_lfo_in_every_wave_at_every_rate() {
    modulate_everything(|_| Param::LfoShape.choices().to_vec());
}

/// A host's automation is faster than the LFO, and reaches Shape too.
#[test]
fn the_ring_falls_under_periodic_automation() {
    let mut worst = Worst::default();
    for model in models() {
        for (param, cutoff_hz, rate_hz) in [
            (Param::Cutoff, 110.0, 110.0),
            (Param::Cutoff, 110.0, 220.0),
            (Param::Resonance, 55.0, 110.0),
            (Param::Shape, 25.0, 6.25),
            (Param::Vowel, 200.0, 292.0),
        ] {
            let settings = ringing(model, cutoff_hz, "");
            if settings.why_idle(param).is_none() {
                let middle = param.position_of(settings.get(param));
                let point = |sample: usize| {
                    let wave = (TAU * rate_hz * sample as f64 / SECOND as f64).sin();
                    (sample, Event::Set(param, param.value_at(middle + 0.3 * wave)))
                };
                let events = Vec::from_iter((0..RING_S * SECOND).step_by(48).map(point));
                check(
                    &mut worst,
                    &settings,
                    &events,
                    &format!("{model}, {param:?} at {rate_hz} Hz"),
                );
            }
        }
    }
    worst.finish();
}

#[test]
fn a_waveguide_dies_away_at_any_shape_whatever_moves_its_cutoff() {
    let mut worst = Worst::default();
    let trill = Vec::from_iter((0..RING_S * 80).map(|n| (n * 600, Event::Note([48, 72][n % 2]))));
    let wheel =
        Vec::from_iter((0..RING_S * 80).map(|n| (n * 600, Event::Bend([0, 16_383][n % 2]))));
    for shape in [0, 15, 40, 75, 100] {
        for (changes, events) in [
            ("lfo_amount=3, lfo_rate=40", &[][..]),
            ("lfo_amount=4, lfo_rate=40, lfo_shape=square, oversampling=2", &[]),
            ("key_track=100", &trill),
            ("key_track=100, bend_range=24, voices=2", &wheel),
            ("drive=100", &[]),
        ] {
            let settings = with(ringing("Waveguide", 440.0, changes), &format!("shape={shape}"));
            check(&mut worst, &settings, events, &format!("Shape {shape}, {changes}"));
        }
    }
    worst.finish();
}

#[test]
fn a_minute_of_noise_through_a_shaken_waveguide_does_not_build_up() {
    let settings = ringing("Waveguide", 440.0, "lfo_amount=3, lfo_rate=40");
    let mut host = Host::playing(&settings, OFFLINE);
    let peaks: Vec<f64> = (0..6)
        .map(|seed| -> Audio { host.render(&noise(10 * SECOND, 0.1, seed), &[]) })
        .map(|output| both_peak(&output))
        .collect();
    assert!(peaks.iter().all(|&peak| peak < 4.0 && db(peak / peaks[1]) < 3.0), "{peaks:?}");
}
