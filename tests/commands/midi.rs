//! `render --midi`.

use dashpot::formats::midi;

use crate::{Desk, RATE_HZ, peak};

const KEYS: &str = "--midi song.mid --set model=bar --set hammer=100 --set key_track=100 --set voices=4 --set damper=100";

const END: [u8; 4] = [0, 0xff, 0x2f, 0];

/// A file of format 1 with 96 ticks a beat, and just these bytes in its tracks.
fn file(tracks: &[Vec<u8>]) -> Vec<u8> {
    let mut bytes = [b"MThd\0\0\0\x06\0\x01\0", &[tracks.len() as u8, 0, 96][..]].concat();
    for track in tracks {
        bytes.extend([b"MTrk", &(track.len() as u32).to_be_bytes(), &track[..]].concat());
    }
    bytes
}

/// The same with an End of Track for each.
pub fn song(tracks: &[&[u8]]) -> Vec<u8> {
    file(&Vec::from_iter(tracks.iter().map(|track| [track, &END[..]].concat())))
}

/// A note on beats 1 and 2, each of an eighth of a beat. The tempo halves on beat 1.
fn slowing() -> Vec<u8> {
    song(&[
        &[96, 0xff, 0x51, 3, 0x0f, 0x42, 0x40],
        &[96, 0x90, 60, 127, 12, 60, 0, 84, 64, 127, 12, 0x80, 64, 0],
    ])
}

#[test]
fn notes_fall_on_their_samples_by_the_tempo_map_and_outlast_the_input() {
    let desk = Desk::new();
    desk.put("song.mid", slowing());
    desk.put_wav("in.wav", 1, &[0.0; 10]);
    let (played, warnings) = desk.render(KEYS);
    assert_eq!(warnings, "");
    for start in [RATE_HZ / 2, 3 * RATE_HZ / 2] {
        assert_eq!(peak(&played[start - RATE_HZ / 2..start]), 0.0);
        assert!(peak(&played[start..start + 2]) > 0.0 && peak(&played[start..start + 999]) > 0.2);
    }
    assert_eq!(desk.render(&format!("{KEYS} --tail 0")).0.len(), RATE_HZ * 13 / 8);
}

#[test]
fn the_synced_lfo_follows_the_files_tempo() {
    let desk = Desk::new();
    desk.put("song.mid", song(&[&[0, 0xff, 0x51, 3, 0x0f, 0x42, 0x40]]));
    desk.put_wav("in.wav", 1, &crate::noise(RATE_HZ));
    let [from_file, typed] = ["--midi song.mid", "--tempo 60"]
        .map(|tempo| desk.render(&format!("{tempo} --set lfo_amount=2 --set lfo_sync=on")));
    assert!(from_file.0 == typed.0 && from_file.1.contains("has no notes"));
}

#[test]
fn a_file_that_is_not_whole_is_refused() {
    let (desk, whole) = (Desk::new(), slowing());
    desk.put_wav("in.wav", 1, &[0.0; 10]);
    let cases = [
        (b"RIFF....WAVE".to_vec(), "not a MIDI file"),
        (whole[..whole.len() - 6].to_vec(), "track 2 is cut short"),
        (whole[..33].to_vec(), "1 of its 2 tracks"),
        (song(&[&[0xff, 0xff, 0xff, 0x7f, 0x90, 60, 1]]), "limit of 6 hours"),
        (vec![0; midi::MAX_BYTES + 1], "limit"),
    ];
    for (bytes, cause) in cases {
        desk.put("song.mid", bytes);
        desk.refuses("render in.wav out.wav --midi song.mid", cause);
    }
}

const THIRD: [u8; 16] = [0, 0x90, 60, 99, 0, 0x90, 64, 99, 48, 0x80, 60, 0, 0, 0x80, 64, 0];

fn rendered(bytes: Vec<u8>) -> (Vec<f32>, String) {
    let desk = Desk::new();
    desk.put("song.mid", bytes);
    desk.put_wav("in.wav", 1, &[0.0; 10]);
    desk.render(KEYS)
}

#[test]
fn files_as_sequencers_write_them_play_like_a_tidy_one() {
    let tidy = rendered(song(&[&THIRD]));
    assert!(peak(&tidy.0) > 0.1);
    let running_on = |between: &[u8]| song(&[&[&THIRD[..4], between, &[0], &THIRD[6..]].concat()]);
    for (name, bytes) in [
        ("running status after text", running_on(&[0, 0xff, 1, 1, b'A'])),
        ("running status after SysEx", running_on(&[0, 0xf0, 2, 0x7d, 0xf7])),
        ("no End of Track", file(&[THIRD.into()])),
        ("an empty track", file(&[vec![], [&THIRD[..], &END].concat()])),
        ("padding", file(&[[&THIRD[..], &END, &[0x7f; 6]].concat()])),
    ] {
        assert!(rendered(bytes) == tidy, "{name}");
    }
}

#[test]
fn a_file_with_no_end_of_track_is_refused_wherever_it_is_cut() {
    let (desk, whole) = (Desk::new(), file(&[THIRD.into()]));
    desk.put("song.mid", file(&[THIRD[..15].into()]));
    assert!(midi::read(desk.path("song.mid")).is_err(), "its last event is not whole");
    for len in 0..whole.len() {
        desk.put("song.mid", &whole[..len]);
        assert!(midi::read(desk.path("song.mid")).is_err(), "{len}");
    }
}

#[test]
fn general_midis_drums_are_left_out_unless_they_are_all_there_is() {
    let (tidy, _) = rendered(song(&[&THIRD]));
    let kick: &[u8] = &[0, 0xb9, 64, 127, 0, 0x99, 36, 99, 99, 0x89, 36, 0, 0, 0xb9, 64, 0];
    let resets: [&[u8]; 4] = [
        &[0, 0xf0, 5, 0x7e, 0x7f, 9, 1, 0xf7],
        &[0, 0xf0, 5, 0x7e, 0x10, 9, 3, 0xf7],
        &[0, 0xf0, 10, 0x41, 0x10, 0x42, 0x12, 0x40, 0, 0x7f, 0, 0x41, 0xf7],
        &[0, 0xf0, 8, 0x43, 0x10, 0x4c, 0, 0, 0x7e, 0, 0xf7],
    ];
    for reset in resets {
        let (played, warnings) = rendered(song(&[kick, &THIRD, reset]));
        assert!(played == tidy && warnings.contains("channel 10"), "{reset:?}");
    }
    // With no reset it is one of MPE's channels.
    let (played, warnings) = rendered(song(&[&THIRD, kick]));
    assert!(played != tidy && warnings.is_empty());
    assert!(rendered(song(&[resets[0], kick])) == rendered(song(&[kick])));
}

#[test]
fn no_damaged_byte_makes_the_reader_panic() {
    let (desk, whole) = (Desk::new(), slowing());
    let mut read = 0;
    for (place, byte) in
        (0..whole.len()).flat_map(|place| [0, 1, 0x7f, 0x80, 0xe7, 0xff].map(|byte| (place, byte)))
    {
        desk.put("song.mid", [&whole[..place], &[byte], &whole[place + 1..]].concat());
        if let Ok(cues) = midi::read(desk.path("song.mid")) {
            assert!(cues.is_sorted_by(|a, b| a.0 <= b.0));
            read += 1;
        }
    }
    assert!((1..6 * whole.len()).contains(&read));
}

/// With Mix at 0 the output is the input times Output, whose knob spans 60 dB.
#[test]
fn velocity_key_pressure_and_the_mod_wheel_reach_the_rows() {
    let desk = Desk::new();
    desk.put("song.mid", song(&[&[0, 0x90, 90, 100, 0, 0xb0, 1, 32, 0, 0xa0, 90, 80]]));
    desk.put_wav("in.wav", 1, &[0.5; 100]);
    let row = "--set mix=0 --set mod_1_target=output --set mod_1_amount=-50 --set mod_1_source";
    for (source, sent) in
        [("velocity", 100.0), ("key", 63.5), ("mod-wheel", 32.0), ("pressure", 80.0)]
    {
        let (played, warnings) = desk.render(&format!("--midi song.mid {row}={source}"));
        let change_db = 20.0 * (played[99] / 0.5).log10();
        assert!((change_db + 30.0 * sent / 127.0).abs() < 0.001 && warnings.is_empty(), "{source}");
    }
}
