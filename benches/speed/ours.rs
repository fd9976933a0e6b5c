//! Measures the whole plugin through a CLAP host.

use std::time::{Duration, Instant};

use dashpot::analysis::Plotter;
use dashpot::engine::{Param, Settings, SharedData};
use fastrand::Rng;

use crate::host::{Audio, Event, Host, LIVE, OFFLINE, Player, state_bytes, with};
use crate::signals::{db, fft, noise, sine, window};

pub const BLOCK: usize = 512;
const BLOCKS_A_RUN: usize = 40;
const RUNS: usize = 60;

fn settings(changes: &str) -> Settings {
    with(Settings::default(), changes)
}

/// A live instance with these settings, and these fields in its state.
pub fn playing<'a>(
    settings: &Settings,
    fields: impl IntoIterator<Item = (&'a str, String)>,
) -> Host {
    let mut host = Host::new();
    host.set_all(settings);
    let mut state: serde_json::Value = serde_json::from_slice(&host.save()[8..]).unwrap();
    fields.into_iter().for_each(|(name, text)| state["fields"][name] = text.into());
    assert!(host.load(&state_bytes(&state)));
    host.activate(LIVE);
    host
}

fn best_ns(player: &mut Player, input_peak: f32, before_block: impl FnMut(&mut Player)) -> f64 {
    best_of_runs_ns(RUNS, player, noise(BLOCK, input_peak, 1), before_block)
}

/// `input` is one block, which repeats.
pub fn best_of_runs_ns(
    runs: usize,
    player: &mut Player,
    mut input: Audio,
    mut before_block: impl FnMut(&mut Player),
) -> f64 {
    let mut output = noise(BLOCK, 0.0, 1);
    let run = |_| {
        let start = Instant::now();
        for _ in 0..BLOCKS_A_RUN {
            before_block(player);
            player.process(
                input.each_mut().map(Vec::as_mut_slice),
                output.each_mut().map(Vec::as_mut_slice),
            );
        }
        start.elapsed()
    };
    (0..runs).map(run).min().unwrap_or_default().as_nanos() as f64 / (BLOCK * BLOCKS_A_RUN) as f64
}

pub fn sound_ns(changes: &str) -> f64 {
    best_ns(Host::holding(false, &settings(changes), LIVE).player(), 0.1, |_| {})
}

fn chord(notes: u16) -> Vec<(usize, Event)> {
    (0..notes).map(|note| (0, Event::Note(48 + note))).collect()
}

/// With 16 voices, and so many notes held.
pub fn chord_ns(changes: &str, notes: u16) -> f64 {
    let changes = format!("{changes}, voices=16, key_track=100");
    let mut host = Host::holding(false, &settings(&changes), LIVE);
    host.render(&noise(4800, 0.1, 1), &chord(notes));
    best_of_runs_ns(RUNS / 6, host.player(), noise(BLOCK, 0.1, 1), |_| {})
}

/// With a new value of `param` from the host every 64 samples.
pub fn automated_ns(changes: &str, param: Param) -> f64 {
    let (settings, mut rng) = (settings(changes), Rng::with_seed(1));
    let values: [f64; 13] = std::array::from_fn(|_| settings.get(param) * (1.0 - 0.2 * rng.f64()));
    let mut values = values.into_iter().cycle();
    best_ns(Host::holding(false, &settings, LIVE).player(), 0.1, |player| {
        for (time, value) in (0..BLOCK).step_by(64).zip(&mut values) {
            player.queue(time, Event::Set(param, value));
        }
    })
}

pub fn silence_ns(changes: &str) -> f64 {
    let mut host = Host::holding(false, &settings(changes), LIVE);
    host.render(&noise(4800, 0.1, 1), &[]);
    let tail = host.tail().unwrap_or(0);
    host.render(&noise(2 * tail, 0.0, 1), &[]);
    best_ns(host.player(), 0.0, |_| {})
}

/// How many modes are heard with these settings.
pub fn sounding_modes(changes: &str) -> usize {
    Plotter::new(&SharedData::default())
        .picture(&settings(changes), LIVE.rate_hz)
        .map_or(0, |picture| picture.poles().len() / 2)
}

/// The 99.9th percentile of a 64-sample block's time over its deadline, in half a minute of paced
/// playback in which the model or a body's structure changes every 20 ms.
pub fn busiest_block() -> f64 {
    let (mut host, mut rng) = (
        Host::holding(false, &settings("cutoff=100, masses=256, resonance=60"), LIVE),
        Rng::with_seed(2),
    );
    let structure = [
        Param::Shape,
        Param::Masses,
        Param::Strike,
        Param::Pickup,
        Param::Tilt,
        Param::Order,
        Param::Model,
    ];
    paced_blocks(host.player(), 22_500, |player, block| {
        if let Some(&param) = rng.choice(&structure).filter(|_| block.is_multiple_of(15)) {
            player.queue(7, Event::Set(param, param.value_at(rng.f64())));
        }
    })[1]
}

/// The median and the 99.9th percentile of a 64-sample block's time over its deadline, played in real time.
pub fn paced_blocks(
    player: &mut Player,
    count: u32,
    mut before_block: impl FnMut(&mut Player, u32),
) -> [f64; 2] {
    let [mut input, mut output] = [noise(64, 0.1, 1), noise(64, 0.0, 1)];
    let (deadline, first) = (Duration::from_secs_f64(64.0 / LIVE.rate_hz), Instant::now());
    let block = |block: u32| {
        before_block(player, block);
        std::thread::sleep((deadline * block).saturating_sub(first.elapsed()));
        let start = Instant::now();
        player.process(
            input.each_mut().map(Vec::as_mut_slice),
            output.each_mut().map(Vec::as_mut_slice),
        );
        start.elapsed()
    };
    let mut times: Vec<Duration> = (0..count).map(block).collect();
    times.sort();
    [500, 999].map(|per_mille| times[times.len() * per_mille / 1000].div_duration_f64(deadline))
}

/// The time from a change of Shape to its new modes, as an offline render waits for it.
pub fn redesign_ms(changes: &str) -> f64 {
    let (mut host, silence) = (Host::holding(false, &settings(changes), OFFLINE), noise(1, 0.0, 1));
    let redesign = |step: u32| {
        host.player().reset();
        let start = Instant::now();
        host.render(&silence, &[(0, Event::Set(Param::Shape, 0.05 * f64::from(step)))]);
        start.elapsed()
    };
    let mut times: Vec<Duration> = (1..=15).map(redesign).collect();
    times.sort();
    1000.0 * times[times.len() / 2].as_secs_f64()
}

/// The strongest tone under 20 kHz that is no harmonic of a 5 kHz sine at -6 dBFS, against that sine.
pub fn alias_db(changes: &str) -> f64 {
    const LEN: usize = 9600;
    let [left, _] = Host::holding(false, &settings(changes), OFFLINE)
        .render(&sine(2 * LEN, 5000.0 / LIVE.rate_hz, 0.5), &[]);
    let bins = fft(left[LEN..].iter().enumerate().map(|(n, &x)| f64::from(x) * window(n, LEN)));
    // Each bin is 5 Hz.
    let aliases = (10..4000).filter(|bin| (10..990).contains(&(bin % 1000)));
    db(aliases.map(|bin| bins[bin].norm()).fold(0.0, f64::max) / bins[1000].norm())
}

/// Resident memory for each of fifty active instances of each case, after a chord. It needs Linux.
pub fn memory_mb<const N: usize>(cases: [&str; N]) -> [Option<f64>; N] {
    let resident_kb = || {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        status
            .lines()
            .find_map(|line| line.strip_prefix("RssAnon:"))?
            .trim_end_matches("kB")
            .trim()
            .parse::<f64>()
            .ok()
    };
    let start = |changes| {
        let mut host = Host::holding(false, &settings(changes), OFFLINE);
        let events = [chord(16), vec![(9, Event::Set(Param::Shape, 0.5))]].concat();
        host.render(&noise(4800, 0.1, 1), &events);
        host
    };
    // All are kept, or a later case would reuse what an earlier one freed.
    let mut hosts = vec![start(cases[0])];
    cases.map(|changes| {
        let before_kb = resident_kb()?;
        hosts.extend((0..50).map(|_| start(changes)));
        Some((resident_kb()? - before_kb) / 1000.0 / 50.0)
    })
}
