//! The costliest factory presets, played in real time.

use dashpot::formats::preset::{Patch, factory_patches};
use dashpot::formats::{netlist, network};

use crate::host::{Event, Host, Player};
use crate::ours::{BLOCK, best_of_runs_ns, paced_blocks, playing};
use crate::signals::noise;

const SHOWN: usize = 5;
/// Ten seconds.
const BLOCKS: u32 = 7500;
const NOTES: u32 = 16;

fn key(note: u32) -> u16 {
    (36 + 2 * (note % (2 * NOTES))) as u16
}

/// With all its voices held.
fn full(patch: &Patch) -> Host {
    let fields = [
        patch.network.as_ref().map(|it| ("network", network::to_toml(it))),
        patch.netlist().map(|it| ("circuit", netlist::to_text(it))),
        patch.to_toml().split_once("[recording]\n").map(|it| ("recording", it.1.to_owned())),
    ];
    let mut host = playing(&patch.settings, fields.into_iter().flatten());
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
