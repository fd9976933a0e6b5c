//! `play`, and the presets that are written for VST3 hosts.

use std::fs;

use dashpot::formats::preset::{Role, factory_patches};
use hound::WavReader;

use crate::midi::song;
use crate::{Desk, peak};

/// A chord for one beat, which is half a second.
fn chord() -> Vec<u8> {
    song(&[&[0, 0x90, 60, 100, 0, 64, 100, 0, 67, 100, 96, 0xb0, 123, 0]])
}

impl Desk {
    /// Gives the file's rate, its interleaved samples and the warnings.
    fn play(&self, options: &str) -> (u32, Vec<f32>, String) {
        let [printed, warnings] = self.run(&format!("play song.mid out.wav {options}"));
        let reader = WavReader::open(self.path("out.wav")).unwrap();
        assert_eq!((&*printed, reader.spec().channels), ("", 2));
        (reader.spec().sample_rate, reader.into_samples().map(Result::unwrap).collect(), warnings)
    }
}

#[test]
fn it_plays_the_first_sound_as_render_does_on_silence() {
    let desk = Desk::new();
    desk.put("song.mid", chord());
    desk.put_wav("in.wav", 2, &[0.0; 2]);
    let (rate_hz, played, warnings) = desk.play("");
    assert_eq!((rate_hz, &*warnings), (48_000, ""));
    let first = Role::Instrument.first_sound().name.replace(' ', "~");
    assert!(
        peak(&played) > 0.1
            && played == desk.render(&format!("--midi song.mid --preset {first}")).0
    );

    let (rate_hz, played, _) = desk.play("--rate 44100 --preset Marimba --set output=-6 --tail 1");
    assert_eq!((rate_hz, played.len()), (44_100, 2 * 66_150));
}

#[test]
fn the_pedals_ranges_and_channels_of_a_file_act() {
    let desk = Desk::new();
    let play = |track: &[u8], options: &str| {
        desk.put("song.mid", song(&[track]));
        desk.play(&format!("--tail 0.5 {options}"))
    };
    let same = |a: Vec<f32>, b: Vec<f32>| {
        a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-5)
    };
    let plain = play(&[0, 0x91, 48, 100, 96, 0x81, 99, 0], "").1;
    // With RPN 0 at 12 semitones, the wheel at its bottom takes an octave off.
    let bent =
        [0, 0xb1, 101, 0, 0, 100, 0, 0, 6, 12, 0, 0xe1, 0, 0, 0, 0x91, 60, 100, 96, 0x81, 99, 0];
    assert!(same(plain.clone(), play(&bent, "").1));
    let caught = [0, 0x91, 48, 100, 9, 0xb4, 66, 127, 87, 0x81, 48, 0];
    assert!(same(plain.clone(), play(&caught, "").1));
    assert!(!same(plain.clone(), play(&caught, "--set mpe=off").1));

    let with_drums = [0, 0x91, 48, 100, 0, 0x99, 36, 100, 96, 0x81, 99, 0];
    let (_, played, warnings) = play(&with_drums, "--set mpe=off");
    assert!(same(plain.clone(), played) && warnings.contains("channel 10"), "{warnings}");
    assert!(!same(plain, play(&with_drums, "").1));
}

#[test]
fn no_notes_or_a_sound_that_they_cannot_play_is_an_error() {
    let desk = Desk::new();
    desk.put("song.mid", chord());
    desk.put("pedal.mid", song(&[&[0, 0xb0, 64, 127]]));
    desk.put("rc.cir", crate::NETLIST);
    for (line, cause) in [
        ("pedal.mid out.wav", "pedal.mid: it has no notes"),
        ("rc.cir out.wav", "not a MIDI file"),
        ("song.mid song.mid", "would overwrite"),
        ("song.mid out.wav --set model=ladder", "notes cannot strike"),
        ("song.mid out.wav --preset Chord~Comb", "Hammer is at zero"),
        ("song.mid out.wav --set mix=0", "Mix is at zero"),
        ("song.mid out.wav --set bypass=on", "Bypass is on"),
        ("song.mid out.wav --network rc.cir", "its network is a circuit"),
        ("song.mid out.wav --rate 10", "--rate: the sample rate must be"),
        ("song.mid out.wav --rate 44100.5", "whole number"),
    ] {
        desk.refuses(&format!("play {line}"), cause);
    }
}

#[test]
fn vst3_presets_are_written_for_both_plugins_and_never_over_a_users_own() {
    let desk = Desk::new();
    let [printed, warnings] = desk.run("presets --vst3 host");
    let counts = Role::ALL.map(|role| {
        let count = fs::read_dir(desk.path("host/Dashpot").join(role.name())).unwrap().count();
        assert_eq!(count, factory_patches().iter().filter(|patch| role.offers(patch)).count());
        count
    });
    assert_eq!(
        [printed, warnings],
        [format!("Wrote {} presets under host\n", counts[0] + counts[1]), String::new()]
    );

    let [saved_over, outdated] = ["Keys - Felt Piano", "Waveguides - Clavinet"]
        .map(|name| format!("host/Dashpot/Dashpot Instrument/{name}.vstpreset"));
    let [piano, clavinet] = [&saved_over, &outdated].map(|name| fs::read(desk.path(name)).unwrap());
    assert!(piano.starts_with(b"VST3\x01\0\0\x0044617368706F7450687973496E737472"));
    // A host saves what the plugin gives it, which names a release.
    let own = [&piano[..48], br#"{"version":"0.2.0"}"#].concat();
    desk.put(&saved_over, &own);
    desk.put(&outdated, &piano);
    let [_, warnings] = desk.run("presets --vst3 host");
    assert!(warnings.contains("Felt Piano.vstpreset is your own") && warnings.lines().count() == 1);
    assert_eq!(
        [&saved_over, &outdated].map(|name| fs::read(desk.path(name)).unwrap()),
        [own, clavinet]
    );

    desk.put("file", "");
    desk.refuses("presets --vst3 file", "cannot make");
}

#[test]
fn every_built_in_name_and_category_can_be_part_of_a_file_name() {
    for patch in factory_patches() {
        let name = format!("{}{}", patch.category, patch.name);
        assert!(!name.contains(['/', '\\', ':', '*', '?', '"', '<', '>', '|']), "{name}");
    }
}
