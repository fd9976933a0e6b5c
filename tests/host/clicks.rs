//! Promise 3: it does not click.

use dashpot::engine::{Param, Settings};

use crate::cases::{Worst, automate, case, is_bank, models, quiet_case, render, row, with};
use crate::host::{Audio, Event, Host, OFFLINE};
use crate::signals::{both, both_peak, db, difference, fft, noise, peak, rms, sine, window};

const BASS_HZ: f64 = 60.0;
/// A circuit rounds the bass at this level. Any louder, and its diodes would make corners of their own.
const ROUNDED: &str = "full_scale=1";

/// A bass sine that fades in, so that its start strikes nothing.
fn bass(len: usize) -> Audio {
    let tone = sine(len, BASS_HZ / 48_000.0, 0.5);
    both(len, |n| {
        f64::from(tone[0][n]) * if n < 9600 { window(n, 19_200) * 35.0 / 128.0 } else { 1.0 }
    })
}

/// The strongest component from `low_hz` up in any 170 ms, as the peak of a sine.
fn strongest_above(samples: &[f32], low_hz: f64) -> f64 {
    const LEN: usize = 8192;
    let strongest = |part: &[f32]| {
        let bins = fft(part.iter().enumerate().map(|(n, &x)| f64::from(x) * window(n, LEN)));
        bins[(low_hz / 48_000.0 * LEN as f64) as usize..]
            .iter()
            .map(|bin| bin.norm())
            .fold(0.0, f64::max)
    };
    samples.windows(LEN).step_by(LEN / 8).map(strongest).fold(0.0, f64::max) * 2.0 / LEN as f64
}

#[test]
fn automation_acts_from_its_own_sample() {
    let input = noise(2000, 0.5, 1);
    for model in models() {
        let settings = case(model, "");
        let still = render(&settings, &input);
        for (param, value) in [(Param::Cutoff, 5000.0), (Param::Resonance, 0.9), (Param::Loss, 0.1)]
        {
            for time in [1000, 1001, 1023] {
                let moved = Host::playing(&settings, OFFLINE)
                    .render(&input, &[(time, Event::Set(param, value))]);
                let first = difference(&still, &moved)[0].iter().position(|&x| x != 0.0);
                if settings.why_idle(param).is_some() {
                    assert_eq!(first, None, "{model} {param:?}");
                } else {
                    let latest =
                        time + if is_bank(model) || settings.plays_netlist() { 32 } else { 0 };
                    assert!(
                        first.is_some_and(|first| (time..=latest).contains(&first)),
                        "{model} {param:?} at {time}: {first:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn automation_settles_within_30_ms() {
    let mut worst = Worst::default();
    // The probe starts 30 ms after the jump, so it meets only what is left of the glide.
    let probe = both(6000, |n| f64::from(n == 1540));
    for model in models() {
        let (from, to) = (
            case(model, "cutoff=8k, resonance=0, loss=0.5"),
            case(model, "cutoff=300, resonance=40, loss=0.99"),
        );
        let events = [Param::Cutoff, Param::Resonance, Param::Loss]
            .map(|param| (100, Event::Set(param, to.get(param))));
        let (moved, settled) =
            (Host::playing(&from, OFFLINE).render(&probe, &events), render(&to, &probe));
        worst.at_most(
            db(both_peak(&difference(&moved, &settled)) / both_peak(&settled)),
            -50.0,
            model,
        );
    }
    worst.finish();
}

#[test]
fn a_sweep_over_a_bass_sine_adds_nothing_two_octaves_up() {
    let (mut worst, input) = (Worst::default(), bass(72_000));
    for model in models() {
        for (param, from, to) in [
            (Param::Cutoff, 200.0, 8000.0),
            (Param::Cutoff, 20_000.0, 300.0),
            (Param::Resonance, 0.0, 0.6),
            (Param::Loss, 1.0, 0.0),
        ] {
            // Hosts send a value for each sample, or one for each block.
            for interval in [1, 64, 512] {
                let mut settings = quiet_case(model, "");
                // The bell's lowest mode is an octave under Cutoff. Any nearer the sine, and it
                // is struck by that.
                let from = if settings.plays_recording() && from == 200.0 { 400.0 } else { from };
                settings.set(param, from);
                let [start, end] = [from, to].map(|value| param.position_of(value));
                let event = |n: usize| {
                    (
                        18_000 + n,
                        Event::Set(
                            param,
                            param.value_at(start + (end - start) * n as f64 / 48_000.0),
                        ),
                    )
                };
                let events: Vec<_> = (0..48_000).step_by(interval).map(event).collect();
                let [left, _] = Host::playing(&settings, OFFLINE).render(&input, &events);
                let level = strongest_above(&left[12_000..], 4.0 * BASS_HZ) / 0.5;
                worst.at_most(
                    db(level),
                    -90.0,
                    format_args!("{model}, {param:?} from {from}, every {interval}"),
                );
            }
        }
    }
    worst.finish();
}

/// Every switch, and each parameter that changes a body's structure.
fn changes() -> Vec<String> {
    let fixed = [
        "response=high-pass",
        "response=notch",
        "method=backward",
        "method=matched",
        "oversampling=4",
        "oversampling=2, resampler=Low Latency",
        "bypass=on",
        "limiter=on",
        "order=7",
        "shape=100",
        "masses=11",
        "masses=200",
        "strike=80",
        "pickup=0",
        "width=100",
        "tilt=-6",
        "mix=0",
        "drive=20",
        "lfo_amount=1",
        "env_source=sidechain",
    ];
    fixed
        .into_iter()
        .map(str::to_owned)
        .chain(models().map(|model| format!("model={model}")))
        .collect()
}

fn events_between(from: &Settings, to: &Settings, time: usize) -> Vec<(usize, Event)> {
    let changed = Param::ALL.iter().filter(|&&param| from.get(param) != to.get(param));
    changed.map(|&param| (time, Event::Set(param, to.get(param)))).collect()
}

/// A click is a corner in the waveform. The second difference of the sine itself is -90 dB.
fn corner_db(samples: &[f32]) -> f64 {
    db(samples.windows(3).map(|x| (x[0] - 2.0 * x[1] + x[2]).abs()).fold(0.0, f32::max).into())
}

#[test]
fn switches_fade_without_a_click() {
    let (mut worst, input) = (Worst::default(), bass(30_000));
    for model in models() {
        for change in changes() {
            let from = case(model, &format!("cutoff=400, {ROUNDED}"));
            let to = with(from, &change);
            let [left, _] = automate(&from, &input, &events_between(&from, &to, 16_200));
            worst.at_most(corner_db(&left[12_000..]), -70.0, format_args!("{model} to {change}"));
        }
    }
    worst.finish();
}

#[test]
fn a_row_changes_its_source_and_target_without_a_click() {
    let (mut worst, input) = (Worst::default(), bass(24_000));
    for model in models() {
        for change in
            ["mod_1_source=Off", "mod_1_source=LFO", "mod_1_target=Mix", "mod_1_target=Pickup"]
        {
            let from = case(
                model,
                &format!("cutoff=800, {ROUNDED}, {}", row("Velocity", "Cutoff", -10.0)),
            );
            let to = with(from, change);
            let [left, _] = automate(&from, &input, &events_between(&from, &to, 16_200));
            worst.at_most(corner_db(&left[12_000..]), -70.0, format_args!("{model} to {change}"));
        }
    }
    worst.finish();
}

#[test]
fn switches_and_loaded_states_bring_no_burst() {
    let (mut worst, input) = (Worst::default(), noise(16_000, 0.2, 2));
    let loudest = |audio: &Audio| audio[0].chunks(480).map(rms).fold(0.0, f64::max);
    for model in models() {
        let from = case(model, "cutoff=2k, resonance=40");
        let before = loudest(&render(&from, &input));
        for change in changes().into_iter().chain(["cutoff=20, output=24, resonance=0".into()]) {
            let to = with(from, &change);
            let limit = before.max(loudest(&render(&to, &input)));
            let switched = if change.starts_with("cutoff") {
                let mut host = Host::playing(&from, OFFLINE);
                host.render(&input, &[]);
                assert!(host.load(&Host::playing(&to, OFFLINE).save()));
                host.render(&input, &[])
            } else {
                automate(&from, &input, &events_between(&from, &to, 6000))
            };
            worst.at_most(db(loudest(&switched) / limit), 3.0, format_args!("{model} to {change}"));
        }
    }
    worst.finish();
}

#[test]
fn nothing_sounds_when_playback_starts_or_switches_move_in_silence() {
    for model in models() {
        let from = case(model, "resonance=100, drive=100, oversampling=2");
        let events =
            events_between(&from, &with(from, "model=ladder, oversampling=8, cutoff=20"), 500);
        let output = automate(&from, &both(6000, |_| 0.0), &events);
        assert_eq!(peak(&output[0]) + peak(&output[1]), 0.0, "{model}");
    }
}
