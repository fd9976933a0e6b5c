//! Promise 7, over time: the host hears of each new value, latency and tail.

use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;

use dashpot::engine::{Param, Settings};
use dashpot::formats::preset::{Folder, Preset};

use crate::alone::is_alone;
use crate::cases::{case, models, render, state_json};
use crate::host::{Audio, Event, Host, LIVE, OFFLINE, Setup};
use crate::signals::{impulse, noise, silence};
use crate::vst3::{Heard, Vst3};

const FOUR_TIMES: Event = Event::Set(Param::Oversampling, 2.0);

fn delay(output: &Audio) -> usize {
    output[0].iter().position(|&sample| sample == 1.0).unwrap()
}

#[test]
fn in_clap_the_latency_is_true_at_all_times_and_takes_one_restart() {
    let mut host = Host::playing(&case("RC", "mix=0"), OFFLINE);
    host.render(&silence(9600), &[(50, FOUR_TIMES)]);
    assert_eq!((delay(&host.render(&impulse(999), &[])), host.latency()), (0, 0));
    // It asks from the audio thread, and then once from the main thread.
    assert_eq!(restarts(&host), 1);
    assert_eq!(host.requests().restarts.load(SeqCst), 2);
    host.ring_timer();
    assert_eq!((restarts(&host), host.requests().new_latencies.load(SeqCst)), (2, 0));

    host.activate(OFFLINE);
    assert_eq!(host.requests().new_latencies.load(SeqCst), 1);
    assert!(host.latency() > 0);
    assert_eq!(delay(&host.render(&impulse(999), &[])), host.latency());
    host.ring_timer();
    assert_eq!(host.requests().restarts.load(SeqCst), 2);
}

/// With no callback run.
fn restarts(host: &Host) -> usize {
    host.instance.access_shared_handler(|requests| requests.restarts.load(SeqCst))
}

#[test]
fn a_clap_host_that_runs_no_callback_is_asked_for_a_restart_by_a_load_or_its_timer() {
    let saved = |changes| Host::playing(&case("RC", changes), OFFLINE).save();
    let mut host = Host::playing(&case("RC", ""), OFFLINE);
    assert!(host.load(&saved("cutoff=50, resampler=Low Latency")));
    assert_eq!(restarts(&host), 0);
    assert!(host.load(&saved("oversampling=4")));
    assert_eq!(restarts(&host), 1);

    host.activate(OFFLINE);
    host.render(&silence(100), &[(0, Event::Set(Param::Oversampling, 1.0))]);
    host.ring_timer();
    assert_eq!(restarts(&host), 3);

    // An inactive plugin takes the new latency as it starts.
    host.deactivate();
    assert!(host.load(&saved("oversampling=8")));
    host.ring_timer();
    assert_eq!(restarts(&host), 3);
}

#[cfg(target_os = "linux")]
#[test]
fn a_vst3_hosts_run_loop_carries_a_latency_that_only_the_processor_has_heard_of() {
    use crate::vst3::Linux::ITimerHandlerTrait;
    use crate::vst3::objects::RunLoop;
    use crate::vst3::{self, ComWrapper, IPluginFactory3Trait};
    let (factory, run_loop) = (vst3::factory(&vst3::EFFECT), ComWrapper::new(RunLoop::default()));
    // SAFETY: the run loop outlives the call, and the factory takes a reference of its own.
    vst3::ok(unsafe { factory.setHostContext(vst3::pointer(&run_loop)) });
    let mut host = Vst3::of(&factory);
    host.activate(LIVE);
    assert_eq!(host.latency(), 0);
    host.render(&silence(100), &[(50, FOUR_TIMES)]);
    std::thread::sleep(Duration::from_millis(400));
    assert_eq!(host.listener.take(), []);
    // SAFETY: the run loop holds a reference to each.
    run_loop.0.borrow().iter().for_each(|timer| unsafe { timer.onTimer() });
    assert_eq!(host.listener.take(), [Heard::NewLatency]);
    drop(host);
    assert!(run_loop.0.borrow().is_empty());
}

#[test]
fn the_vst3_tail_is_true_as_soon_as_it_is_set_up() {
    for model in models() {
        let setup = Setup { rate_hz: 96_000.0, ..OFFLINE };
        let mut host = Vst3::playing(&case(model, "cutoff=50, resonance=10"), setup);
        host.deactivate();
        host.set(Param::Cutoff, 20.0);
        host.set(Param::Resonance, 0.7);
        let foreseen = host.tail();
        host.activate(setup);
        assert_eq!(foreseen, host.tail(), "{model}");
    }
}

#[test]
fn in_vst3_a_new_latency_is_announced_once_and_on_the_ui_thread() {
    let mut host = Vst3::playing(&case("RC", "mix=0"), LIVE);
    assert_eq!((host.latency(), host.listener.take()), (0, vec![]));
    host.set(Param::Oversampling, 2.0);
    assert_eq!(host.listener.take(), [Heard::NewLatency]);
    host.render(&silence(9600), &[(0, FOUR_TIMES)]);
    assert!(host.latency() > 0);
    assert_eq!(delay(&host.render(&impulse(999), &[])), host.latency());
    std::thread::sleep(Duration::from_millis(400));
    assert_eq!(host.listener.take(), []);
}

#[test]
fn in_vst3_it_is_announced_even_if_only_the_processor_hears_of_it() {
    let mut host = Vst3::playing(&case("RC", ""), LIVE);
    assert_eq!(host.latency(), 0);
    host.render(&silence(100), &[(50, FOUR_TIMES)]);
    let is_heard = |_| {
        std::thread::sleep(Duration::from_millis(10));
        host.listener.has_heard(Heard::NewLatency)
    };
    assert!((0..3000).any(is_heard) && host.latency() > 0);
}

#[test]
fn the_tail_is_true_before_the_first_block_and_a_new_one_is_announced() {
    for model in models() {
        let settings = case(model, "cutoff=50, resonance=10");
        let mut host = Host::playing(&settings, OFFLINE);
        let first = host.tail().unwrap();
        assert_eq!(Vst3::playing(&settings, OFFLINE).tail(), first, "{model}");
        host.render(&noise(2000, 0.1, 1), &[]);
        assert_eq!((host.tail(), host.requests().new_tails.load(SeqCst)), (Some(first), 0));
        host.render(&silence(2000), &[(0, Event::Set(Param::Cutoff, 20.0))]);
        host.render(&silence(2000), &[(0, Event::Set(Param::Resonance, 0.7))]);
        assert!(host.tail().unwrap() > first, "{model}");
        assert!(host.requests().new_tails.load(SeqCst) > 0, "{model}");
    }
}

#[test]
fn modulation_sounds_but_is_neither_shown_nor_saved() {
    let mut host = Host::playing(&case("RC", "cutoff=8k"), OFFLINE);
    let events = [Event::Modulate(Param::Cutoff, 0.5), Event::Set(Param::Cutoff, 2000.0)];
    let modulated = host.render(&impulse(9600), &events.map(|event| (0, event)));
    assert!(modulated == render(&case("RC", "cutoff=20k"), &impulse(9600)));
    let base = case("RC", "cutoff=2k");
    assert_eq!(host.settings(), base);
    assert_eq!(state_json(&host.save()), state_json(&Host::playing(&base, OFFLINE).save()));
    host.render(&silence(9600), &[(0, Event::Modulate(Param::Cutoff, 0.0))]);
    assert!(host.render(&impulse(999), &[]) == render(&base, &impulse(999)));
}

#[test]
fn a_vst3_host_is_told_to_read_the_values_of_a_state() {
    let host = Vst3::new();
    assert!(host.load(&Vst3::playing(&case("Bar", "cutoff=380"), LIVE).save()));
    assert_eq!(host.listener.take(), [Heard::NewValues]);
    assert_eq!(host.settings(), case("Bar", "cutoff=380"));
}

#[test]
fn a_vst3_host_is_told_to_read_the_values_of_a_default_preset() {
    let (folder, settings) = (tempfile::tempdir().unwrap(), case("Bar", "cutoff=380"));
    let preset = Preset::capture("Mine", &settings, &Default::default());
    Folder::at(folder.path()).save_default(&preset).unwrap();
    if !is_alone(&[("DASHPOT_PRESETS", folder.path().to_str().unwrap())]) {
        return;
    }
    let mut host = Vst3::new();
    host.activate(LIVE);
    assert_eq!((host.listener.take(), host.settings()), (vec![Heard::NewValues], settings));
    // What the host knows as each default stays.
    for (&param, info) in Param::ALL.iter().zip(&host.listed) {
        assert_eq!(param.value_at(info.defaultNormalizedValue), Settings::default().get(param));
    }
}
