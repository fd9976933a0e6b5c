//! Promise 9: it is real-time safe.
//!
//! In a build with debug assertions the framework aborts the process if `process` allocates or frees,
//! so every test here also checks that. Linux counts the rest for us.

use dashpot::engine::{Param, Settings};
use fastrand::Rng;

use crate::cases::{ROWS, case, models, random_events, with_random_notes};
use crate::host::{Event, Host, LIVE, OFFLINE, Setup};
use crate::signals::noise;
use crate::vst3::Vst3;

/// How often this thread has slept or blocked, and how many writes it has made.
#[cfg(target_os = "linux")]
pub fn waits_and_writes() -> [u64; 2] {
    [("status", "voluntary_ctxt_switches:"), ("io", "syscw:")].map(|(file, key)| {
        let text = std::fs::read_to_string(format!("/proc/thread-self/{file}")).unwrap_or_default();
        text.lines()
            .find_map(|line| line.strip_prefix(key))
            .map_or(0, |count| count.trim().parse().unwrap())
    })
}

/// The same counts over half a second in which everything changes.
#[cfg(target_os = "linux")]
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
#[cfg(target_os = "linux")]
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
fn every_model_plays_live_through_every_change_without_allocating() {
    let mut rng = Rng::with_seed(2);
    for model in models() {
        let settings = case(model, &format!("limiter=on, {ROWS}"));
        let (mut host, mut vst3) = (Host::playing(&settings, LIVE), Vst3::playing(&settings, LIVE));
        for _ in 0..6 {
            let (input, events) =
                (noise(6000, 0.3, 2), random_events(Param::ALL, 6000, 50, &mut rng));
            let events = with_random_notes(events, 6000, 500, &mut rng);
            (host.player().sidechain, vst3.sidechain) = (input.to_vec(), input.to_vec());
            let output = [host.render(&input, &events), vst3.render(&input, &events)].concat();
            assert!(output.concat().iter().all(|sample| sample.is_finite()));
            // Time for the control thread, so that sets are really exchanged.
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
    }
}

#[test]
#[cfg(debug_assertions)]
fn the_plugin_under_test_has_its_allocation_checks_on() {
    let library = std::fs::read(crate::host::plugin_path()).unwrap();
    let message = b"nice-assert-no-alloc";
    assert!(library.windows(message.len()).any(|bytes| bytes == message));
}
