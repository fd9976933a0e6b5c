//! What the editor is told of the modulation.

use std::sync::atomic::Ordering::Relaxed;

use dashpot::engine::{ModSource, NoteEvent, Param};
use dashpot::instance::monitor::{Monitor, Tap};

use crate::rig::{engine, noise, settings};

/// The monitor and the output after a quarter of a second, with a note played.
fn watch(changes: &str, is_watched: bool, input: &[f32], sidechain: &[f32]) -> (Monitor, Vec<f32>) {
    let (monitor, mut engine) = (Monitor::default(), engine(&settings(changes)));
    monitor.is_watched.store(is_watched, Relaxed);
    engine.play(NoteEvent::Press { channel: 0, note: 75, velocity: 0.4 });
    engine.play(NoteEvent::Pressure { channel: Some(0), note: None, pressure: 0.3 });
    engine.play(NoteEvent::ModWheel(0.9));
    let (mut tap, mut output) = (Tap::new(&monitor, 48_000.0, 1), input.to_vec());
    for (block, sidechain) in output.chunks_mut(500).zip(sidechain.chunks(500)) {
        tap.process_with_sidechain(&monitor, &mut engine, &mut [block], &[sidechain]);
    }
    (monitor, output)
}

#[test]
fn every_source_shows_its_level_with_nothing_routed() {
    let (steady, quiet) = (&[0.25; 12_000], &[0.0; 12_000]);
    for (changes, sidechain, envelope) in [
        ("", quiet, 0.625),
        ("env_source=sidechain", quiet, 0.0),
        ("env_source=sidechain", steady, 0.625),
    ] {
        let (monitor, _) = watch(changes, true, steady, sidechain);
        for (&source, expected) in
            ModSource::ALL.iter().zip([0.0, envelope, 1.0, 0.4, 0.25, 0.9, 0.3])
        {
            assert!((monitor.source_level(source) - expected).abs() < 1e-5, "{source:?}");
        }
        assert!((monitor.lfo_phase() - 0.25).abs() < 1e-9);
        assert_eq!(monitor.hears_sidechain(), sidechain == steady);
    }
}

#[test]
fn targets_show_their_live_values_and_watching_changes_no_sample() {
    let changes = "model=String, voices=3, key_track=100, mod_1_source=Velocity, mod_1_target=Loss g, \
        mod_1_amount=-50, mod_2_source=Mod Wheel, mod_2_target=Output, mod_2_amount=-10";
    let input = noise(12_000, 0.2);
    let [(unwatched, plain), (monitor, output)] =
        [false, true].map(|on| watch(changes, on, &input, &input));
    assert!(plain == output && unwatched.live_value(Param::Cutoff).is_none());
    let loss_g = Param::Loss.value_at(Param::Loss.position_of(0.999) - 0.2);
    let expected = [
        (Param::Cutoff, 1000.0 * 1.25_f64.exp2()),
        (Param::Loss, loss_g),
        (Param::Output, -5.4),
        (Param::Tilt, 0.0),
    ];
    for (param, value) in expected {
        assert!((monitor.live_value(param).unwrap() - value).abs() < 1e-4, "{param:?}");
    }
    assert_eq!(monitor.live_value(Param::Masses), None);
}
