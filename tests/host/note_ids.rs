//! What hosts can say of a note that MIDI cannot: its id, its tuning, a choke and its end.

use std::sync::atomic::Ordering::SeqCst;

use clack_extensions::voice_info::{PluginVoiceInfo, VoiceInfoFlags};
use dashpot::engine::Param;

use crate::cases::{case, in_both, in_turn, models, resonators, rings_at, struck};
use crate::host::Event::{
    self, Choke, Detuned, Midi, Note, NoteWithId, Release, ReleaseWithId, TuneId,
};
use crate::host::{Host, OFFLINE};
use crate::signals::{both_peak, db, noise, peak, rms, silence};
use crate::vst3::Vst3;

#[test]
fn notes_with_different_ids_sound_tune_and_end_apart() {
    let twins = [NoteWithId(60, 1), NoteWithId(60, 2), TuneId(1, 3.0)];
    let cases: [(&[Event], _); 3] = [
        (&[], [true, true]),
        (&[ReleaseWithId(60, 1)], [false, true]),
        (&[ReleaseWithId(60, 2)], [true, false]),
    ];
    for (ending, expected) in cases {
        let events = in_turn(&[&twins, ending].concat());
        for output in in_both(&struck("damper=100"), &silence(24_000), &events) {
            assert_eq!([63.0, 60.0].map(|note| rings_at(&output, note)), expected, "{ending:?}");
        }
    }
}

#[test]
fn a_tuning_finds_an_id_that_is_used_again_or_is_old() {
    let again = vec![NoteWithId(50, 7), ReleaseWithId(50, 7), NoteWithId(60, 7), TuneId(7, 0.5)];
    let later = (0..40).flat_map(|n| [Note(80 + n), Release(80 + n)]);
    let old = [NoteWithId(60, 7)].into_iter().chain(later).chain([TuneId(7, 0.5)]).collect();
    for played in [again, old] {
        for output in in_both(&struck("damper=100"), &silence(30_000), &in_turn(&played)) {
            assert!(rings_at(&output, 60.5));
        }
    }
}

#[test]
fn a_vst3_note_starts_with_its_own_tuning_and_ends_in_a_block_of_no_samples() {
    let mut host = Vst3::playing(&struck("damper=100"), OFFLINE);
    let output = host.render(&silence(20_000), &[(0, Detuned(60, 50.0)), (0, Note(67))]);
    assert!(rings_at(&output, 60.5) && rings_at(&output, 67.0));
    host.flush(Release(67));
    let output = host.render(&silence(20_000), &[]);
    assert!(rings_at(&output, 60.5) && !rings_at(&output, 67.0));
}

#[test]
fn a_choked_note_is_silent_within_50_ms_whatever_holds_it() {
    let held = [Note(60), Midi([0xb0, 64, 127]), Midi([0xb0, 66, 127])];
    for (model, voices) in resonators().flat_map(|model| [(model, 1), (model, 4)]) {
        let settings =
            case(model, &format!("key_track=100, hammer=100, resonance=90, voices={voices}"));
        for lifted in [&[][..], &[Release(60)], &[Note(64), Release(64), Choke(0, 64)]] {
            let events = [in_turn(&[&held, lifted].concat()), vec![(2000, Choke(0, 60))]].concat();
            let [left, _] = Host::playing(&settings, OFFLINE).render(&silence(6000), &events);
            assert!(peak(&left[..2000]) > 0.1, "{model}");
            assert_eq!(peak(&left[4400..]), 0.0, "{model}, {voices} voices, {lifted:?}");
        }
    }
}

#[test]
fn a_choke_spares_the_other_notes_and_a_lone_voice_goes_on_filtering() {
    let events = in_turn(&[Note(60), Note(67), Choke(0, 60)]);
    for voices in [1, 4] {
        let settings = struck(&format!("voices={voices}"));
        let output = Host::playing(&settings, OFFLINE).render(&silence(20_000), &events);
        assert!(rings_at(&output, 67.0) && !rings_at(&output, 60.0));
    }
    let level_db = |played: &[Event]| {
        let mut host = Host::playing(&struck("voices=1, hammer=0, resonance=0"), OFFLINE);
        db(rms(&host.render(&noise(20_000, 0.1, 1), &in_turn(played))[0][10_000..]))
    };
    assert!((level_db(&[Note(60), Choke(0, 60)]) - level_db(&[Note(60)])).abs() < 0.01);
}

#[test]
fn a_note_ends_once_when_its_voice_has_died_or_is_stolen() {
    let mut host = Host::playing(&struck("voices=2, damper=100"), OFFLINE);
    let mut ends = |played: &[Event], len| {
        let output = host.render(&silence(len), &in_turn(played));
        (host.player().take_endings(), both_peak(&output) > 0.0)
    };
    assert_eq!(ends(&[NoteWithId(60, 1), Midi([0x93, 64, 99])], 9000), (vec![], true));
    assert_eq!(ends(&[NoteWithId(67, 2)], 512), (vec![(0, 60, 1)], true));
    assert_eq!(
        ends(&[ReleaseWithId(60, 1), ReleaseWithId(67, 2), Midi([0x83, 64, 0])], 2000),
        (vec![], true)
    );
    assert_eq!(ends(&[], 9000), (vec![(3, 64, -1), (0, 67, 2)], true));
    assert_eq!(ends(&[], 999), (vec![], false));
}

#[test]
fn in_every_model_each_note_ends_and_none_while_it_is_held() {
    for (model, changes) in models()
        .flat_map(|it| ["voices=1", "voices=4", "voices=4, hammer=50"].map(|changes| (it, changes)))
    {
        let mut host =
            Host::playing(&case(model, &format!("resonance=0, damper=100, {changes}")), OFFLINE);
        host.render(&silence(9000), &in_turn(&[Note(60), Note(64)]));
        assert_eq!(host.player().take_endings(), [], "{model}, {changes}");
        host.render(&silence(12_000), &in_turn(&[Release(60), Release(64), Note(67)]));
        assert_eq!(
            host.player().take_endings(),
            [(0, 60, 1060), (0, 64, 1064)],
            "{model}, {changes}"
        );
        host.player().reset();
        host.render(&silence(9), &[]);
        assert_eq!(host.player().take_endings(), [(0, 67, 1067)], "{model}, {changes}");
    }
}

#[test]
fn the_count_of_voices_is_told_and_a_change_is_announced_on_the_main_thread() {
    let mut host = Host::playing(&struck(""), OFFLINE);
    for (change, count, announced) in
        [((Param::Cutoff, 99.0), 4, 0), ((Param::Voices, 9.0), 9, 1), ((Param::Model, 0.0), 1, 2)]
    {
        host.render(&silence(99), &[(0, Event::Set(change.0, change.1))]);
        assert_eq!(host.requests().new_voices.load(SeqCst), announced);
        let info = host.extension::<PluginVoiceInfo>().get(&host.instance.plugin_handle()).unwrap();
        assert_eq!((info.voice_count, info.voice_capacity), (count, 16));
        assert_eq!(info.flags, VoiceInfoFlags::SUPPORTS_OVERLAPPING_NOTES);
    }
}
