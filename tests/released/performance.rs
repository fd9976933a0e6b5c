//! The half second that each frozen preset and project plays.

use dashpot::engine::{Engine, NoteEvent, Param, SharedNetwork};
use dashpot::formats::preset::Patch;
use serde_json::Value;

use crate::digest::{Kind, Take, digest, randoms};
use crate::fixtures::text;
use crate::host::{Audio, Event, Host, OFFLINE, Setup, state_bytes};

const LEN: usize = 24_000;
const TEMPO_BPM: f64 = 132.0;
/// Under this peak the Limiter is idle.
const LOUDEST: f32 = 0.7;

/// A broken chord, of which one note is lifted, with each message's sample.
const NOTES: [(usize, [u8; 3]); 4] = [
    (0, [0x90, 55, 80]),
    (3100, [0x90, 62, 40]),
    (12_345, [0x90, 71, 64]),
    (16_000, [0x80, 55, 0]),
];
/// The mod wheel, the pedal, pressure and the pitch wheel.
const GESTURES: [(usize, [u8; 3]); 6] = [
    (2000, [0xb0, 1, 90]),
    (5000, [0xd0, 70, 0]),
    (9000, [0xe0, 0, 80]),
    (15_000, [0xb0, 64, 127]),
    (18_000, [0xa0, 71, 30]),
    (20_000, [0xb0, 64, 0]),
];

/// Two hits of noise, different on each side, with silence after each.
pub fn input() -> Audio {
    let level = |n: usize| 0.05 * (1.0 - (n % (LEN / 2)) as f64 / 7000.0).max(0.0);
    [1, 2].map(|seed| (0..LEN).zip(randoms(seed)).map(|(n, x)| (level(n) * x) as f32).collect())
}

/// The same backwards and louder, so that a follower of it differs from one of the input.
pub fn sidechain() -> Audio {
    input().map(|channel| channel.iter().rev().map(|sample| 4.0 * sample).collect())
}

fn take(audio: &Audio, kind: Kind) -> Take {
    let samples = audio.concat();
    assert!(samples.iter().all(|x| x.abs() < LOUDEST), "the Limiter must be idle");
    Take { digest: digest(&samples), kind }
}

/// As an effect, with no notes.
pub fn of_preset(row: &Value) -> Take {
    play_preset(row, &[])
}

/// From the keys. A preset with a hammer gets no other input.
pub fn of_preset_with_notes(row: &Value) -> Take {
    play_preset(row, &NOTES)
}

/// Through the library's engine.
fn play_preset(row: &Value, notes: &[(usize, [u8; 3])]) -> Take {
    let (patch, network) = (Patch::from_toml(text(row, "toml")).unwrap(), SharedNetwork::default());
    network.set(patch.network.clone().unwrap_or_default()).unwrap();
    network.set_netlist(patch.netlist().cloned().unwrap_or_default()).unwrap();
    network.set_recording(patch.recording().cloned().unwrap_or_default());
    let mut engine = Engine::new(48_000.0, 2, &patch.settings, &network).unwrap();
    engine.set_offline(true);
    engine.follow_song(Some(TEMPO_BPM), Some(0.0));

    let is_struck = !notes.is_empty() && patch.settings.get(Param::Hammer) > 0.0;
    let mut audio = if is_struck { [vec![0.0; LEN], vec![0.0; LEN]] } else { input() };
    let (sidechain, mut done) = (sidechain(), 0);
    let mut play_until = |engine: &mut Engine, end: usize| {
        let mut block = audio.each_mut().map(|channel| &mut channel[done..end]);
        engine.process_with_sidechain(&mut block, &sidechain.each_ref().map(|it| &it[done..end]));
        done = end;
    };
    for &(sample, [status, note, velocity]) in notes {
        play_until(&mut engine, sample);
        engine.play(match status {
            0x90 => NoteEvent::Press { channel: 0, note, velocity: f64::from(velocity) / 127.0 },
            _ => NoteEvent::Release { channel: Some(0), note: Some(note) },
        });
    }
    play_until(&mut engine, LEN);
    take(&audio, Kind::of(&patch.settings, !notes.is_empty(), false))
}

/// Through the built plugin. Unless the row `is_still`, Cutoff and Resonance are automated during
/// the second hit, and if it `has_notes` the player's wheels and pedal move too.
pub fn of_state(row: &Value) -> Take {
    let [is_mono, is_still, has_notes] =
        ["is_mono", "is_still", "has_notes"].map(|key| row[key] == true);
    let mut host = Host::new();
    assert!(host.load(&state_bytes(&row["state"])));
    let settings = host.settings();
    host.activate(Setup { rate_hz: row["rate_hz"].as_f64().unwrap(), is_mono, ..OFFLINE });
    host.player().song = Some((TEMPO_BPM, 0.0));
    host.player().sidechain = sidechain().into();

    let midi = |&(sample, bytes): &(usize, [u8; 3])| (sample, Event::Midi(bytes));
    let mut events = Vec::from_iter(NOTES.iter().filter(|_| has_notes).map(midi));
    if !is_still {
        events.push((14_000, Event::Set(Param::Cutoff, 1.1 * settings.get(Param::Cutoff))));
        events.push((17_000, Event::Set(Param::Resonance, 0.4)));
        events.extend(GESTURES.iter().filter(|_| has_notes).map(midi));
    }
    events.sort_by_key(|event| event.0);
    take(&host.render(&input(), &events), Kind::of(&settings, has_notes, !is_still))
}
