//! Promise 9: live playback never waits or writes. Only Linux counts those for us.
#![cfg(target_os = "linux")]

use dashpot::engine::{Param, Settings};
use fastrand::Rng;

use crate::bounces::LARGE;
use crate::cases::{ROWS, case, models, random_events};
use crate::host::{Event, Host, LIVE, OFFLINE, Setup};
use crate::signals::noise;
use crate::vst3::Vst3;

/// How often this thread has slept or blocked, and how many writes it has made.
fn waits_and_writes() -> [u64; 2] {
    [("status", "voluntary_ctxt_switches:"), ("io", "syscw:")].map(|(file, key)| {
        let text = std::fs::read_to_string(format!("/proc/thread-self/{file}")).unwrap_or_default();
        text.lines()
            .find_map(|line| line.strip_prefix(key))
            .map_or(0, |count| count.trim().parse().unwrap())
    })
}

/// The same counts over half a second in which everything changes.
fn play_through_changes(settings: &Settings, setup: Setup, seed: u64) -> [u64; 2] {
    let mut rng = Rng::with_seed(seed);
    let mut events = random_events(Param::ALL, 24_000, 97, &mut rng);
    events.insert(0, (0, Event::Set(Param::Masses, 256.0)));
    let mut host = Host::playing(settings, setup);
    let [mut input, mut output] = [noise(64, 0.3, 1), noise(64, 0.0, 1)];
    let (before, player) = (waits_and_writes(), host.player());
    for start in (0..24_000).step_by(64) {
        events
            .iter()
            .filter(|event| (start..start + 64).contains(&event.0))
            .for_each(|&(time, event)| player.queue(time - start, event));
        player.process(
            input.each_mut().map(Vec::as_mut_slice),
            output.each_mut().map(Vec::as_mut_slice),
        );
    }
    let after = waits_and_writes();
    [after[0] - before[0], after[1] - before[1]]
}

#[test]
fn live_playback_never_waits_or_writes() {
    for model in models() {
        // The kernel may put any thread to sleep over a page fault, but not on every try.
        assert!(
            (0..5).any(|_| play_through_changes(&case(model, ROWS), LIVE, 1) == [0, 0]),
            "{model}"
        );
    }
    assert!(
        play_through_changes(&case("Plate", ""), OFFLINE, 1)[0] > 0,
        "an offline render waits, so waits are seen"
    );
}

#[test]
fn live_playback_after_a_bounce_never_waits() {
    let (input, events) = (noise(48_000, 0.1, 1), [(30_000, Event::Set(Param::Masses, 255.0))]);
    let waits = |after: &dyn Fn(&mut Vst3)| {
        let mut host = Vst3::playing(&case("Plate", LARGE), OFFLINE);
        host.render(&noise(512, 0.1, 1), &[]);
        after(&mut host);
        let before = waits_and_writes()[0];
        host.render(&input, &events);
        waits_and_writes()[0] - before
    };
    assert!(waits(&|_| ()) > 0, "a bounce waits, so waits are seen");
    // The kernel may put any thread to sleep over a page fault, but not on every try.
    assert!((0..20).any(|_| waits(&|host| host.activate(LIVE)) == 0), "with a new setup");
    assert!((0..20).any(|_| waits(&|host| host.says_offline = false) == 0), "with none");
}
