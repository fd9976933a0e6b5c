//! The costliest factory presets, played in real time.

use std::time::Instant;

use dashpot::engine::Settings;
use dashpot::formats::preset::{Patch, Role, factory_patches};
use dashpot::formats::{netlist, network};

use crate::host::{Event, Host, LIVE, Player, with};
use crate::ours::{BLOCK, best_of_runs_ns, paced_blocks, playing};
use crate::signals::noise;

const SHOWN: usize = 5;
/// Ten seconds.
const BLOCKS: u32 = 7500;
const NOTES: u32 = 16;

fn key(note: u32) -> u16 {
    (36 + 2 * (note % (2 * NOTES))) as u16
}

fn loaded(patch: &Patch, settings: &Settings) -> Host {
    let fields = [
        patch.network.as_ref().map(|it| ("network", network::to_toml(it))),
        patch.netlist().map(|it| ("circuit", netlist::to_text(it))),
        patch.to_toml().split_once("[recording]\n").map(|it| ("recording", it.1.to_owned())),
    ];
    playing(settings, fields.into_iter().flatten())
}

/// With all its voices held.
fn full(patch: &Patch) -> Host {
    let mut host = loaded(patch, &patch.settings);
    let chord = Vec::from_iter((0..NOTES).map(|note| (0, Event::Note(key(note)))));
    host.render(&noise(4800, 0.1, 1), &chord);
    host
}

/// Ten times a second, a new note takes the place of the oldest.
fn play_on(player: &mut Player, block: u32) {
    if block.is_multiple_of(75) {
        player.queue(7, Event::Release(key(block / 75)));
        player.queue(7, Event::Note(key(block / 75 + NOTES)));
    }
}

pub fn print() {
    crate::heading(&[
        "preset",
        "ns a frame",
        "median block, % of its deadline",
        "99.9th percentile",
    ]);
    let time_ns = |patch| best_of_runs_ns(3, full(patch).player(), noise(BLOCK, 0.1, 1), |_| {});
    let mut timed = Vec::from_iter(factory_patches().iter().map(|patch| (time_ns(patch), patch)));
    timed.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (time_ns, patch) in &timed[..SHOWN] {
        let [median, worst] =
            paced_blocks(full(patch).player(), BLOCKS, play_on).map(|it| 100.0 * it);
        println!("| {} | {time_ns:.0} | {median:.1} | {worst:.1} |", patch.name);
    }
}

/// The costliest of the blocks of 64 samples in the quarter of a second after these keys go down on
/// one sample, as a part of its deadline. Each block's time is the median of its tries.
fn chord_load(patch: &Patch, keys: impl Iterator<Item = u16> + Clone) -> f64 {
    const TRIES: usize = 9;
    let mut host = loaded(patch, &with(patch.settings, "voices=16"));
    let [mut input, mut output] = [noise(64, 0.0, 1), noise(64, 0.0, 1)];
    let mut times_s = [[0.0; TRIES]; 188];
    for attempt in 0..TRIES {
        host.player().reset();
        host.render(&noise(4800, 0.0, 1), &[]);
        keys.clone().for_each(|key| host.player().queue(0, Event::Midi([0x90, key as u8, 127])));
        for tries in &mut times_s {
            let start = Instant::now();
            host.player().process(
                input.each_mut().map(Vec::as_mut_slice),
                output.each_mut().map(Vec::as_mut_slice),
            );
            tries[attempt] = start.elapsed().as_secs_f64();
        }
    }
    let median =
        |mut tries: [f64; TRIES]| *tries.select_nth_unstable_by(TRIES / 2, f64::total_cmp).1;
    times_s.map(median).into_iter().fold(0.0, f64::max) * LIVE.rate_hz / 64.0
}

/// Sixteen notes at once, in each preset that notes strike.
pub fn print_chords() {
    crate::heading(&["preset", "every third key from 36, % of a deadline", "keys 24 to 39"]);
    for patch in factory_patches().iter().filter(|patch| Role::Instrument.offers(patch)) {
        let [spread, low] = [(36, 3), (24, 1)].map(|(first, step)| {
            100.0 * chord_load(patch, (0..16).map(move |note| first + step * note))
        });
        println!("| {} | {spread:.0} | {low:.0} |", patch.name);
    }
}
