//! Promise 1: the plotted response is the rendered one.

use std::f64::consts::TAU;

use dashpot::Complex64;
use dashpot::analysis::Plotter;
use dashpot::engine::{Param, Settings, SharedData};

use crate::cases::{Worst, is_bank, models, quiet_case};
use crate::host::{Host, OFFLINE};
use crate::signals::{db, fft, impulse};

/// Renders an impulse until it has died away, and compares its FFT with the picture.
fn compare(model: &str, settings: &Settings, worst: &mut Worst, what: &str) {
    let mut host = Host::playing(settings, OFFLINE);
    host.render(&impulse(1), &[]);
    // A bell that is tuned down rings for a minute.
    let longest = if settings.plays_recording() { 1 << 23 } else { 1 << 19 };
    let len = host.tail().unwrap().min(longest).next_power_of_two();
    host.player().reset();
    let mut input = impulse(len);
    let is_gyro = model == "Gyro";
    if is_gyro {
        input[1][0] = 0.0;
    }
    let spectra = host.render(&input, &[]).map(|channel| fft(channel.into_iter().map(f64::from)));
    let picture = Plotter::new(&SharedData::default()).picture(settings, OFFLINE.rate_hz).unwrap();

    let latency = host.latency() as f64;
    let top = len / 2;
    let mut pairs = Vec::new();
    for bin in
        std::iter::successors(Some(0), |bin| Some(bin + 1 + bin / 60)).take_while(|&bin| bin <= top)
    {
        let frequency = bin as f64 / len as f64;
        let [left, right] =
            [0, 1].map(|side| spectra[side][bin] * Complex64::cis(TAU * frequency * latency));
        let plotted = |sign: f64| picture.response(sign * frequency * OFFLINE.rate_hz);
        if is_gyro {
            pairs.push((left + Complex64::I * right, plotted(1.0)[0]));
            pairs.push((left.conj() + Complex64::I * right.conj(), plotted(-1.0)[0]));
        } else {
            pairs.extend([left, right].into_iter().zip(plotted(1.0)));
        }
    }
    let peak = pairs.iter().map(|pair| pair.1.norm()).fold(0.0, f64::max);
    let (floor, limit_db) = if is_bank(model) { (1e-3 * peak, 0.1) } else { (1e-4, 0.01) };
    // The complex ratio holds the phase to the same bound as the level.
    let errors = pairs
        .iter()
        .filter(|pair| pair.1.norm() > floor)
        .map(|(heard, plotted)| db(1.0 + (heard / plotted - 1.0).norm()));
    worst.at_most(errors.reduce(f64::max).unwrap(), limit_db, format_args!("{model}, {what}"));
}

#[test]
fn the_picture_is_the_sound_for_every_response_and_method() {
    let mut worst = Worst::default();
    for model in models() {
        for method in Param::Method.choices() {
            for response in &Param::Response.choices()[..if is_bank(model) { 1 } else { 4 }] {
                for tone in [
                    "",
                    "cutoff=90, vowel=90, dc_block=on, resonance=60, loss=1, order=7, shape=100, masses=20",
                    "cutoff=13k, resonance=55, loss=0.9, order=8, shape=30, tilt=-3, masses=9",
                    "cutoff=3k, resonance=0, loss=0.2, order=1, mix=70, output=-6, wet_level=4, wet_polarity=Inverted, vowel=13, strike=0, width=100",
                ] {
                    let what = format!("method={method}, response={response}, {tone}");
                    let settings = quiet_case(model, &what);
                    // Without loss, warping leaves the highest modes ringing for minutes.
                    let loss = if is_bank(model) && *method == "Bilinear" { 0.99 } else { 1.0 };
                    let settings = crate::cases::with(
                        settings,
                        &format!("loss={}", settings.get(Param::Loss).min(loss)),
                    );
                    compare(model, &settings, &mut worst, &what);
                }
            }
        }
    }
    worst.finish();
}

#[test]
fn the_picture_is_the_sound_at_full_resonance() {
    let mut worst = Worst::default();
    for model in models().filter(|model| !is_bank(model)) {
        for what in [
            "resonance=100, order=8, loss=1",
            "resonance=97.3, order=8, response=high-pass, method=matched",
        ] {
            compare(model, &quiet_case(model, what), &mut worst, what);
        }
    }
    worst.finish();
}

#[test]
fn the_picture_is_the_sound_when_oversampled() {
    let mut worst = Worst::default();
    for model in models() {
        for (factor, method) in [(2, "Prewarped"), (4, "Bilinear"), (8, "Matched"), (8, "Backward")]
        {
            for tone in [
                "cutoff=9k, resonance=40, loss=0.9, mix=80",
                "cutoff=400, order=8, loss=0.99",
                "cutoff=19k, response=high-pass, resonance=60, loss=0.9",
            ] {
                let what = format!("oversampling={factor}, method={method}, {tone}");
                compare(model, &quiet_case(model, &what), &mut worst, &what);
            }
        }
    }
    worst.finish();
}

#[test]
fn the_picture_is_the_sound_with_low_latency() {
    let mut worst = Worst::default();
    for (model, factors) in models().zip([[2, 4], [4, 8], [8, 2]].into_iter().cycle()) {
        let tones =
            ["cutoff=9k, resonance=40, mix=80", "cutoff=19k, response=high-pass, resonance=60"];
        for (factor, tone) in factors.into_iter().zip(tones) {
            let what = format!("resampler=Low Latency, oversampling={factor}, loss=0.9, {tone}");
            compare(model, &quiet_case(model, &what), &mut worst, &what);
        }
    }
    worst.finish();
}
