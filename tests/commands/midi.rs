//! `render --midi`.

use dashpot::formats::midi;

use crate::{Desk, RATE_HZ, peak};

const KEYS: &str = "--midi song.mid --set model=bar --set hammer=100 --set key_track=100 --set voices=4 --set damper=100";

/// A file of format 1 with 96 ticks a beat.
fn song(tracks: &[&[u8]]) -> Vec<u8> {
    let mut bytes = [b"MThd\0\0\0\x06\0\x01\0", &[tracks.len() as u8, 0, 96][..]].concat();
    for track in tracks {
        bytes.extend(
            [b"MTrk", &(track.len() as u32 + 4).to_be_bytes(), *track, &[0, 0xff, 0x2f, 0]]
                .concat(),
        );
    }
    bytes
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
