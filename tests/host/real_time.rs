//! Promise 9: it is real-time safe.
//!
//! In a build with debug assertions the framework aborts the process if `process` allocates or frees,
//! so every test here also checks that. `waits.rs` has the rest.

use dashpot::engine::Param;
use fastrand::Rng;

use crate::cases::{ROWS, case, models, random_events, with_random_notes};
use crate::host::{Host, LIVE};
use crate::signals::noise;
use crate::vst3::Vst3;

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
    let path = crate::host::plugin_path();
    let path = if path.is_dir() { path.join("Contents/MacOS/Dashpot") } else { path };
    let library = std::fs::read(path).unwrap();
    let message = b"nice-assert-no-alloc";
    assert!(library.windows(message.len()).any(|bytes| bytes == message));
}
