//! Promise 7, over time: the host hears of each new value, latency and tail.

use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;

use dashpot::engine::{Param, Settings};
use dashpot::formats::preset::{Folder, Preset};

use crate::alone::is_alone;
use crate::cases::{case, models, render, state_json};
use crate::host::{Audio, Event, Host, LIVE, OFFLINE};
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
    assert_eq!(host.requests().restarts.load(SeqCst), 1);
    assert_eq!(host.requests().new_latencies.load(SeqCst), 0);

    host.activate(OFFLINE);
    assert_eq!(host.requests().new_latencies.load(SeqCst), 1);
    assert!(host.latency() > 0);
    assert_eq!(delay(&host.render(&impulse(999), &[])), host.latency());
    assert_eq!(host.requests().restarts.load(SeqCst), 1);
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

#[test]
fn a_clap_host_that_cannot_hear_of_a_window_is_offered_none() {
    use clack_extensions::gui::PluginGui;
    use clack_host::prelude::{HostInfo, PluginEntry, PluginInstance};
    // SAFETY: it is our own plugin.
    let entry = unsafe { PluginEntry::load(crate::host::plugin_path()) }.unwrap();
    let (id, info) = (c"audio.dashpot.dashpot", HostInfo::new("Bare", "", "", "1").unwrap());
    let bare = PluginInstance::<()>::new(|()| (), |()| (), &entry, id, &info).unwrap();
    assert!(bare.plugin_shared_handle().get_extension::<PluginGui>().is_none());
    // An older macOS offers no editor to any host.
    let usual = crate::host::Requests::instance(&entry);
    let is_offered = usual.plugin_shared_handle().get_extension::<PluginGui>().is_some();
    assert!(is_offered || cfg!(target_os = "macos"));
}
