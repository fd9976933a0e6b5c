//! Notes and MIDI controllers reach the engine in both formats.

use clack_extensions::note_ports::{NoteDialects, NotePortInfoBuffer, PluginNotePorts};

use crate::cases::{case, in_both, models, pitch, resonators};
use crate::host::Event::{self, Bend, Controller, Midi, Note, Press, Release, Tune};
use crate::host::{Host, OFFLINE};
use crate::signals::{both, cents, noise, peak, ring, silence, sine, then, tone};

#[test]
fn the_pitch_follows_held_notes_the_wheel_and_tuning() {
    let settings = case("Mass-Spring", "cutoff=500, resonance=100, loss=1, key_track=100");
    let hit = both(14_000, |n| f64::from(n == 4000));
    let cases: [(&[Event], f64); 7] = [
        (&[Note(64), Note(67), Release(67)], 4.0),
        (&[Note(64), Note(67), Release(64), Release(67)], 7.0),
        (&[Note(64), Controller(123), Note(67), Release(67)], 7.0),
        (&[Note(64), Bend(0)], 2.0),
        (&[Bend(12_288), Note(64)], 5.0),
        (&[Note(64), Bend(0), Bend(8192)], 4.0),
        (&[Note(67), Note(64), Tune(64, -0.5), Tune(67, 3.0)], 3.5),
    ];
    for (played, semitones) in cases {
        let events: Vec<_> = (100..).step_by(100).zip(played.iter().copied()).collect();
        let expected = 500.0 * (semitones / 12.0).exp2() / 48_000.0;
        for [left, _] in in_both(&settings, &hit, &events) {
            let (frequency, _) = ring(&left[4100..], expected, 4000, 40);
            assert!(cents(frequency / expected).abs() < 0.5, "{played:?}");
        }
    }
}

#[test]
fn all_sound_off_silences_every_model_within_50_ms() {
    let input = then(&noise(2000, 0.3, 1), &silence(6000));
    for model in models() {
        let settings = case(model, "cutoff=40, resonance=100, drive=30");
        for [left, right] in in_both(&settings, &input, &[(2100, Controller(120))]) {
            assert!(peak(&left[2050..2100]) > 1e-6, "{model}");
            assert_eq!(peak(&left[4500..]) + peak(&right[4500..]), 0.0, "{model}");
        }
    }
}

const CHORDS: &str =
    "cutoff=C4, key_track=100, voices=4, resonance=80, loss=1, hammer=100, continuous=on";

#[test]
fn each_note_of_a_chord_has_its_own_tuning_and_channel() {
    let settings = case("String", &format!("{CHORDS}, masses=2, bend_range=48"));
    // Channel 1 is MPE's master: its wheel bends the others too, by two semitones.
    let mpe = [Midi([0x91, 60, 100]), Midi([0x92, 67, 100]), Midi([0xe2, 0, 60])];
    let cases: [(&[Event], [f64; 2]); 3] = [
        (&[Note(60), Note(67), Tune(60, 1.5)], [61.5, 67.0]),
        (&mpe, [60.0, 64.0]),
        (&[&mpe[..], &[Midi([0xe0, 0, 96])]].concat(), [61.0, 65.0]),
    ];
    for (played, notes) in cases {
        let events: Vec<_> = (100..).step_by(100).zip(played.iter().copied()).collect();
        for [left, _] in in_both(&settings, &silence(24_000), &events) {
            for note in notes {
                let (frequency, _) = ring(&left[4000..], pitch(note), 19_000, 60);
                assert!(cents(frequency / pitch(note)).abs() < 0.5, "{played:?}");
            }
        }
    }
}

#[test]
fn the_damper_takes_60_db_in_50_ms_unless_the_pedal_is_down() {
    let [down, up] = [127, 0].map(|value| Midi([0xb0, 64, value]));
    let (free, pedalled) = (
        [(0, Note(72)), (4800, Release(72))],
        [(0, Note(72)), (9, down), (100, Release(72)), (4800, up)],
    );
    for model in resonators() {
        let settings = case(model, &format!("{CHORDS}, damper=100"));
        let [held, _] = Host::playing(&settings, OFFLINE).render(&silence(7300), &[(0, Note(72))]);
        for events in [&free[..], &pedalled] {
            for [left, _] in in_both(&settings, &silence(7300), events) {
                let ratio = |at: usize| peak(&left[at..at + 10]) / peak(&held[at..at + 10]);
                assert!(
                    (ratio(4700) - 1.0).abs() < 1e-5 && (0.9e-3..1.1e-3).contains(&ratio(7195)),
                    "{model}: {}",
                    ratio(7195)
                );
            }
        }
    }
}

#[test]
fn velocity_and_pressure_set_how_much_of_the_input_a_voice_hears() {
    let settings = case("Bar", "cutoff=C4, key_track=100, voices=4, resonance=20");
    let input = sine(12_000, pitch(60.0), 0.05);
    let levels = |played: &[Event]| {
        let events: Vec<_> = (0..).step_by(10).zip(played.iter().copied()).collect();
        in_both(&settings, &input, &events).map(|[left, _]| tone(&left[9000..], pitch(60.0)).norm())
    };
    let full = levels(&[Midi([0x90, 60, 127])])[0];
    let cases: [(&[Event], f64); 4] = [
        (&[Note(60)], 0.8),
        (&[Note(60), Press(60, 0.5)], 1.2),
        (&[Midi([0x93, 60, 127]), Midi([0xd3, 127, 0])], 2.0),
        (&[Midi([0x93, 60, 127]), Midi([0xd4, 127, 0])], 1.0),
    ];
    for (played, gain) in cases {
        assert!(
            levels(played).iter().all(|level| (level / full - gain).abs() < 0.01),
            "{played:?}: {:?} of {full}",
            levels(played)
        );
    }
}

#[test]
fn the_one_note_port_offers_mpe() {
    let mut host = Host::new();
    let (ports, plugin): (PluginNotePorts, _) = (host.extension(), host.instance.plugin_handle());
    assert_eq!([true, false].map(|is_input| ports.count(&plugin, is_input)), [1, 0]);
    let mut buffer = NotePortInfoBuffer::new();
    let port = ports.get(&plugin, 0, true, &mut buffer).unwrap();
    assert_eq!((port.id.get(), port.name), (0, &b"Note Input"[..]));
    let wanted = NoteDialects::CLAP | NoteDialects::MIDI | NoteDialects::MIDI_MPE;
    assert_eq!(port.supported_dialects, wanted);
}
