//! The sound that each model starts with, and those of the guide, keep the loudness of music.

use std::sync::LazyLock;

use dashpot::engine::{Param, Settings, SharedData};
use dashpot::formats::netlist;
use dashpot::formats::preset::{Patch, Preset, factory_patches};
use dashpot::instance::monitor::Source;

use crate::loudness::{self, RATE_HZ, Stereo, music};

/// They are in E, which no model starts in.
static SOUNDS: LazyLock<[(&str, Stereo); 4]> = LazyLock::new(|| {
    [
        ("drums", loudness::generate(Source::Drums, 8 * RATE_HZ)),
        ("bass", music::bass_line(41.2)),
        ("guitar", music::guitar()),
        ("speech", music::speech()),
    ]
});

/// Fails unless each sound is within 6 dB of each input.
fn assert_as_loud_as_the_input(sounds: &[(String, Patch)], chord: &[u8]) {
    let mut faults = Vec::new();
    for (name, patch) in sounds {
        let patch = loudness::zeroed(patch, &[Param::Limiter]);
        let changes_lu = SOUNDS.each_ref().map(|(_, input)| {
            let (mut engine, _) = loudness::engine(&patch);
            chord.iter().for_each(|&note| engine.play_note(note));
            loudness::lufs(&loudness::play(&mut engine, input)) - loudness::lufs(input)
        });
        let line =
            format!("{name}: {changes_lu:+.1?} LU on {:?}", SOUNDS.each_ref().map(|it| it.0));
        println!("{line}");
        faults.extend(changes_lu.iter().any(|lu| !(-6.0..=6.0).contains(lu)).then_some(line));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

fn patch_of(settings: Settings) -> Patch {
    Preset { settings, ..Preset::default() }.into()
}

fn chosen(from: &Settings, model: &str) -> Settings {
    from.starting(Param::Model.parse(model).unwrap() as usize, &SharedData::default())
}

/// The settings with all that the model ignores at its default, so that sounds which are alike are played once.
fn as_heard(mut settings: Settings) -> Settings {
    let idle =
        Vec::from_iter(Param::ALL.iter().filter(|&&param| settings.why_idle(param).is_some()));
    idle.into_iter().for_each(|&param| settings.set(param, Settings::default().get(param)));
    settings
}

#[test]
fn every_model_starts_within_6_db_of_the_input_from_every_other() {
    let (models, mut sounds) = (Param::Model.choices(), Vec::<(String, Patch)>::new());
    for (from, to) in models.iter().flat_map(|from| models.iter().map(move |to| (from, to))) {
        let patch = patch_of(as_heard(chosen(&chosen(&Settings::default(), from), to)));
        if sounds.iter().all(|sound| sound.1 != patch) {
            sounds.push((format!("{to} from {from}"), patch));
        }
    }
    assert!(sounds.len() > models.len());
    assert_as_loud_as_the_input(&sounds, &[]);
}

/// Each preset leads to one model, and the next to the next.
#[test]
fn a_model_that_is_chosen_after_a_preset_is_within_6_db_of_the_input() {
    let start = |(patch, model): (&Patch, &&str)| {
        let (_, data) = loudness::engine(patch);
        let settings = patch.settings.starting(Param::Model.parse(model).unwrap() as usize, &data);
        let preset = Preset::capture("", &settings, &data.network());
        (format!("{model} from {}", patch.name), Patch::from(preset).with_steps(data.steps()))
    };
    let mut pairs =
        Vec::from_iter(factory_patches().iter().zip(Param::Model.choices().iter().cycle()));
    pairs.retain(|(patch, model)| Param::Model.text(patch.settings.get(Param::Model)) != **model);
    assert_as_loud_as_the_input(&Vec::from_iter(pairs.into_iter().map(start)), &[]);
}

/// Each is a model as the menu starts it, and what the guide then has the reader set.
const GUIDE: [(&str, &str, &str); 7] = [
    (
        "the filter sweep",
        "Ladder",
        "resonance=70, cutoff=800, lfo_amount=2, lfo_sync=on, lfo_division=2 bars",
    ),
    ("the plate", "Plate", "cutoff=A2, resonance=59, mix=50"),
    ("the bell", "Recorded", "cutoff=C5"),
    ("the auto-wah", "Mass-Spring", "cutoff=400, resonance=50, env_amount=3"),
    (
        "the talking bass",
        "Mouth",
        "mod_1_source=LFO, mod_1_target=Vowel, mod_1_amount=50, lfo_sync=on",
    ),
    ("the steps", "Mass-Spring", "resonance=50, mod_1_source=Steps, mod_1_amount=25"),
    (
        "the pluck",
        "Mass-Spring",
        "cutoff=500, resonance=50, mod_1_source=ADSR, mod_1_amount=40, adsr_trigger=Input",
    ),
];

#[test]
fn each_sound_of_the_guide_is_within_6_db_of_the_input() {
    let sound = |(name, model, changes): (&str, &str, &str)| {
        let mut settings = chosen(&Settings::default(), model);
        for (id, text) in changes.split(',').filter_map(|change| change.split_once('=')) {
            let param = Param::find(id).unwrap();
            settings.set(param, param.parse(text).unwrap());
        }
        (name.to_owned(), patch_of(settings))
    };
    assert_as_loud_as_the_input(&GUIDE.map(sound), &[]);
    let strings = sound(("the chords", "String", "cutoff=C4, key_track=100, voices=8, damper=50"));
    assert_as_loud_as_the_input(&[strings], &[48, 55, 64]);

    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/schematics/booster.asc");
    let booster = netlist::read(file, &netlist::Options::default()).unwrap();
    let mut settings = sound(("", "Circuit", "auto_level=on")).1.settings;
    settings.play_as_written(&booster);
    let pedal = Patch::new(Preset { settings, ..Preset::default() }, &booster);
    assert_as_loud_as_the_input(&[("the pedal".into(), pedal)], &[]);
}
