//! The built-in presets: what there is, how loud it is, and switching between them.

use std::collections::HashSet;
use std::f64::consts::TAU;
use std::ops::Range;
use std::path::Path;
use std::sync::LazyLock;

use dashpot::engine::Param;
use dashpot::formats::preset::{Patch, factory_patches};
use dashpot::instance::monitor::Source;

use crate::loudness::{self, RATE_HZ, Stereo};

/// For each preset with its Limiter off. It is long, so two threads share it.
static MEASURED: LazyLock<Vec<[(f64, f64); 5]>> = LazyLock::new(|| {
    let presets = unlimited();
    let measure = |presets: &[Patch]| Vec::from_iter(presets.iter().map(loudness::measure_all));
    // The circuits, which cost the most, come in the second half.
    let (early, late) = presets.split_at(3 * presets.len() / 4);
    std::thread::scope(|scope| {
        let early = scope.spawn(|| measure(early));
        let late = measure(late);
        [early.join().unwrap(), late].concat()
    })
});

fn unlimited() -> Vec<Patch> {
    factory_patches().iter().map(|patch| loudness::zeroed(patch, &[Param::Limiter])).collect()
}

#[test]
fn every_file_is_built_in() {
    let categories =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/presets").read_dir().unwrap();
    let files = categories.flat_map(|category| category.unwrap().path().read_dir().unwrap());
    let presets: Vec<_> = files.map(|file| Patch::read(file.unwrap().path()).unwrap()).collect();
    assert!(presets.len() >= 40);
    assert_eq!(presets.len(), factory_patches().len());
    for preset in presets {
        assert!(factory_patches().contains(&preset), "{}", preset.name);
    }
}

#[test]
fn the_released_ones_keep_their_order_and_categories() {
    let mut listed =
        factory_patches().iter().map(|preset| format!("{}: {}", preset.category, preset.name));
    for released in include_str!("../fixtures/factory-order-v1.txt").lines() {
        assert!(listed.any(|line| line == released), "{released} has moved or gone");
    }
}

#[test]
fn they_are_distinct_described_grouped_and_cover_every_model() {
    let distinct =
        |key: fn(&Patch) -> String| factory_patches().iter().map(key).collect::<HashSet<_>>().len();
    assert_eq!(distinct(|preset| preset.name.to_lowercase()), factory_patches().len());
    assert_eq!(distinct(|preset| preset.description.clone()), factory_patches().len());
    assert_eq!(
        distinct(|preset| preset.settings.get(Param::Model).to_string()),
        Param::Model.choices().len(),
        "add a preset for the new model to assets/presets"
    );
    assert_eq!(
        distinct(|preset| preset.category.clone()),
        factory_patches().chunk_by(|a, b| a.category == b.category).count()
    );
    for preset in factory_patches() {
        let (name, settings) = (&preset.name, &preset.settings);
        assert_eq!(preset.netlist().is_some(), settings.plays_netlist(), "{name}");
        assert_eq!(preset.recording().is_some(), settings.plays_recording(), "{name}");
        assert!((20..=100).contains(&preset.description.len()), "{name}");
        assert_eq!(
            preset.network.is_some(),
            Param::Model.text(settings.get(Param::Model)) == "Custom",
            "{name}"
        );
        // A change of latency makes a host restart the plugin, which would stall browsing. Only what
        // would alias is worth that, and it all has one latency.
        let is_filter = settings.why_idle(Param::Hammer).is_some();
        let is_driven =
            preset.category == "Drive Circuits" || (is_filter && settings.get(Param::Drive) > 0.0);
        let latency = settings.latency_samples();
        assert!(latency == 4 || (latency == 0 && !is_driven), "{name}");
    }
}

/// The standard gives -3.01 for a full-scale 997 Hz sine on one channel. The gate drops quiet passages.
#[test]
fn the_meter_reads_the_standards_tone_and_gates() {
    let tone = |gain: f64| {
        (0..10 * RATE_HZ)
            .map(move |n| (gain * (TAU * 997.0 * n as f64 / RATE_HZ as f64).sin()) as f32)
    };
    let on_the_left = |left: Vec<f32>| loudness::lufs(&[left.clone(), vec![0.0; left.len()]]);
    assert!((on_the_left(tone(1.0).collect()) + 3.01).abs() < 0.005);
    assert!((on_the_left(tone(1.0).chain(tone(0.1)).collect()) + 3.01).abs() < 0.1);
}

#[test]
fn they_keep_the_loudness_of_noise_drums_speech_bass_and_a_chord_in_key() {
    let mut faults = Vec::new();
    for (preset, &measured) in factory_patches().iter().zip(MEASURED.iter()) {
        let (changes_lu, off_db) = (measured.map(|it| it.0), loudness::correction_db(measured));
        // A filter may remove the bass. A resonator is whatever has a hammer.
        let floors_lu = if loudness::engine(preset).0.strike() {
            [-5.0, -6.0, -6.0, -6.0, -6.0]
        } else {
            [-5.0, -12.5, f64::MIN, f64::MIN, f64::MIN]
        };
        if !(off_db.abs() < 0.25
            && changes_lu.iter().zip(floors_lu).all(|(lu, floor)| (floor..4.0).contains(lu)))
        {
            faults.push(format!(
                "{}: {changes_lu:.1?} LU on {:?}, and Output is {off_db:.1} dB off",
                preset.name,
                loudness::SOUNDS
            ));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}\n`cargo run --example level_presets` sets the levels");
}

#[test]
fn a_chord_at_full_velocity_stays_under_full_scale() {
    let peaks_db =
        unlimited().into_iter().map(|it| (it.name.clone(), loudness::chord_peak_db(&it)));
    let struck = Vec::from_iter(peaks_db.filter(|it| it.1 > -60.0));
    assert!(struck.len() >= 18, "{struck:?}");
    assert!(struck.iter().all(|it| it.1 < 0.0), "{struck:.1?}\n`level_presets` sets Hammer");
}

/// In the six octaves from 80 Hz.
fn octave_levels_db(samples: &[f32]) -> [f64; 6] {
    let mut samples = Vec::from_iter(samples.iter().map(|&sample| f64::from(sample)));
    let fft = realfft::RealFftPlanner::new().plan_fft_forward(samples.len());
    let mut bins = fft.make_output_vec();
    fft.process(&mut samples, &mut bins).unwrap();
    let bin = |octave: usize| (80 << octave) * samples.len() / RATE_HZ;
    std::array::from_fn(|octave| {
        10.0 * bins[bin(octave)..bin(octave + 1)]
            .iter()
            .map(|bin| bin.norm_sqr())
            .sum::<f64>()
            .log10()
    })
}

#[test]
fn presets_of_like_circuits_do_not_sound_alike_and_a_booster_does_not_sound_dry() {
    let named = |name: &str| factory_patches().iter().find(|patch| patch.name == name).unwrap();
    let guitar = loudness::music::guitar();
    let play = |patch: &Patch| {
        let output = loudness::play(&mut loudness::engine(patch).0, &guitar);
        octave_levels_db(&output[0])
    };
    for (first, second) in [
        (named("Amp Tone Stack"), named("Scooped Tone Stack")),
        (named("Baxandall"), named("Programme Equaliser")),
        (named("State Variable"), named("Transistor Ladder")),
    ] {
        let gaps_db =
            play(first).into_iter().zip(play(second)).map(|(first, second)| first - second);
        let [least, most] = [f64::min, f64::max].map(|end| gaps_db.clone().reduce(end).unwrap());
        println!(
            "{} and {} differ by {:.1} dB in their balance",
            first.name,
            second.name,
            most - least
        );
        assert!(most - least > 10.0, "{} and {}", first.name, second.name);
    }
    // What no gain and no delay of the input accounts for.
    let (booster, dry) = (named("MOSFET Booster"), &guitar[0]);
    let [wet, _] = loudness::play(&mut loudness::engine(booster).0, &guitar);
    let wet = &wet[booster.settings.latency_samples()..];
    let dot = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(&a, &b)| f64::from(a * b)).sum::<f64>();
    let changed_db = 10.0 * (1.0 - dot(dry, wet).powi(2) / dot(dry, dry) / dot(wet, wet)).log10();
    println!("MOSFET Booster changes {changed_db:.1} dB of a guitar");
    assert!(changed_db > -10.0);
}

/// A walk in which each of `count` things follows each, itself included, exactly once.
fn tour(count: usize) -> Vec<usize> {
    let from = |a| [a].into_iter().chain((a + 1..count).flat_map(move |b| [a, b]));
    (0..count).flat_map(from).chain([0]).collect()
}

/// How far the loudest switch in this part of a tour peaks over both its presets, and which that is.
fn loudest_switch(presets: &[Patch], tour: &[usize], switches: Range<usize>) -> (f64, String) {
    const STAY_FRAMES: usize = RATE_HZ / 8;
    const STAYS_OF_NOISE: usize = 61;
    let noise = loudness::generate(Source::Noise, STAYS_OF_NOISE * STAY_FRAMES);
    let (mut engine, network) = loudness::engine(&presets[tour[switches.start]]);
    let mut worst = (f64::MIN, String::new());
    for switch in switches {
        let (from, to, start) =
            (tour[switch], tour[switch + 1], switch % STAYS_OF_NOISE * STAY_FRAMES);
        if let Some(next) = &presets[to].network {
            network.set(next.clone()).unwrap();
        }
        if let Some(next) = presets[to].netlist() {
            network.set_netlist(next.clone()).unwrap();
        }
        if let Some(next) = presets[to].recording() {
            network.set_recording(next.clone());
        }
        if let Some(next) = presets[to].steps() {
            network.set_steps(next);
        }
        engine.load(&presets[to].settings);
        let input: Stereo = noise.each_ref().map(|side| side[start..start + STAY_FRAMES].to_vec());
        let peak_db =
            20.0 * f64::from(loudness::peak(&loudness::play(&mut engine, &input))).log10();
        let excess_db = peak_db - MEASURED[from][0].1.max(MEASURED[to][0].1);
        if excess_db > worst.0 {
            worst = (excess_db, format!("{} to {}", presets[from].name, presets[to].name));
        }
    }
    worst
}

/// Every pair of models, each time with other presets, and then a sample of all the other pairs.
#[test]
fn no_switch_is_louder_than_the_presets_on_their_own() {
    let (presets, mut rng) = (factory_patches(), fastrand::Rng::with_seed(1));
    let mut of_model = |model: usize| {
        let plays = |&place: &usize| presets[place].settings.get(Param::Model) == model as f64;
        rng.choice(Vec::from_iter((0..presets.len()).filter(plays))).unwrap()
    };
    let mut stops =
        Vec::from_iter(tour(Param::Model.choices().len()).into_iter().map(&mut of_model));
    for _ in 0..4 {
        let mut all = Vec::from_iter(0..presets.len());
        rng.shuffle(&mut all);
        stops.extend(all);
    }
    assert_no_loud_switch(&stops);
}

#[test]
#[ignore = "every pair of presets; `cargo xtask soak` runs it"]
fn no_switch_between_any_two_presets_is_louder_than_they_are() {
    let tour = tour(factory_patches().len());
    assert_eq!(tour.windows(2).collect::<HashSet<_>>().len(), factory_patches().len().pow(2));
    assert_no_loud_switch(&tour);
}

fn assert_no_loud_switch(tour: &[usize]) {
    let presets = unlimited();
    // It is long, so two threads share it. They overlap, so that each switch is once heard from a sounding preset.
    let (count, walk) = (tour.len() - 1, |switches| loudest_switch(&presets, tour, switches));
    let (early, late) = std::thread::scope(|scope| {
        let early = scope.spawn(|| walk(0..count / 2 + 1));
        let late = walk(count / 2..count);
        (early.join().unwrap(), late)
    });
    let worst = if early.0 > late.0 { early } else { late };
    println!("the loudest switch, {}, peaks {:+.1} dB over either preset", worst.1, worst.0);
    assert!(worst.0 < 2.0);
}
