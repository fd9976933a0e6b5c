//! Loudness by ITU-R BS.1770, and the sounds that presets are levelled on.

#[path = "music.rs"]
pub mod music;

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock, Mutex};

use dashpot::engine::{Engine, Param, SharedData};
use dashpot::formats::preset::{Patch, Preset};
use dashpot::instance::monitor::{Generator, Source};

pub const RATE_HZ: usize = 48_000;
/// Eight bars at the tempo below, which is the longest cycle of a synced LFO.
const LENGTH_FRAMES: usize = (32.0 * 60.0 / TEMPO_BPM * RATE_HZ as f64) as usize;
/// The tempo of the drum loop.
const TEMPO_BPM: f64 = 110.0;
/// The standard's shelf and high-pass at 48 kHz, as `b0, b1, b2, a1, a2`.
const K_WEIGHTING: [[f64; 5]; 2] = [
    [
        1.535_124_859_586_97,
        -2.691_696_189_406_38,
        1.198_392_810_852_85,
        -1.690_659_293_182_41,
        0.732_480_774_215_85,
    ],
    [1.0, -2.0, 1.0, -1.990_047_454_833_98, 0.990_072_250_366_21],
];

pub type Stereo = [Vec<f32>; 2];

/// The same on both channels.
pub fn generate(source: Source, frames: usize) -> Stereo {
    let mut generator = Generator::new(RATE_HZ as f64);
    let samples: Vec<f32> = (0..frames).map(|_| generator.advance(source) as f32).collect();
    [samples.clone(), samples]
}

pub const SOUNDS: [&str; 5] = ["noise", "drums", "speech", "bass", "chord"];

/// [`measure`] on each of [`SOUNDS`]. The last two are in the key of Cutoff.
pub fn measure_all(preset: &Patch) -> [(f64, f64); 5] {
    static UNPITCHED: LazyLock<[Stereo; 3]> = LazyLock::new(|| {
        [
            generate(Source::Noise, LENGTH_FRAMES),
            generate(Source::Drums, LENGTH_FRAMES),
            music::speech(),
        ]
    });
    let ([noise, drums, speech], key_hz) = (&*UNPITCHED, preset.settings.get(Param::Cutoff));
    let [bass, chord] = &*pitched(key_hz);
    [noise, drums, speech, bass, chord].map(|input| measure(preset, input))
}

/// The bass line and the chord. They are slow to make, and many presets share a key.
fn pitched(key_hz: f64) -> Arc<[Stereo; 2]> {
    static MADE: Mutex<BTreeMap<u64, Arc<[Stereo; 2]>>> = Mutex::new(BTreeMap::new());
    let known = MADE.lock().unwrap().get(&key_hz.to_bits()).cloned();
    known.unwrap_or_else(|| {
        let sounds = Arc::new([music::bass_line(key_hz), music::chord(key_hz)]);
        MADE.lock().unwrap().insert(key_hz.to_bits(), sounds.clone());
        sounds
    })
}

/// An offline engine that plays the preset from the first beat, and its network.
pub fn engine(preset: &Patch) -> (Engine, SharedData) {
    engine_at(preset, RATE_HZ)
}

fn engine_at(preset: &Patch, rate_hz: usize) -> (Engine, SharedData) {
    let network = SharedData::default();
    network.set(preset.network.clone().unwrap_or_default()).unwrap();
    network.set_netlist(preset.netlist().cloned().unwrap_or_default()).unwrap();
    network.set_recording(preset.recording().cloned().unwrap_or_default());
    network.set_steps(preset.steps().unwrap_or_default());
    let mut engine = Engine::new(rate_hz as f64, 2, &preset.settings, &network).unwrap();
    engine.set_offline(true);
    engine.follow_song(Some(TEMPO_BPM), Some(0.0));
    (engine, network)
}

/// The preset with these parameters at 0.
pub fn zeroed(patch: &Patch, params: &[Param]) -> Patch {
    let mut preset = Preset::clone(patch);
    params.iter().for_each(|&param| preset.settings.set(param, 0.0));
    Patch::new(preset, &patch.netlist().cloned().unwrap_or_default())
        .with_recording(&patch.recording().cloned().unwrap_or_default())
        .with_steps(patch.steps().unwrap_or_default())
}

pub fn play(engine: &mut Engine, input: &Stereo) -> Stereo {
    let [mut left, mut right] = input.clone();
    engine.process(&mut [&mut left, &mut right]);
    [left, right]
}

pub fn peak(sound: &Stereo) -> f32 {
    sound.iter().flatten().fold(0.0, |peak, sample| sample.abs().max(peak))
}

/// How much louder the preset makes this sound, in loudness units, and the peak in dBFS.
fn measure(preset: &Patch, input: &Stereo) -> (f64, f64) {
    let output = play(&mut engine(preset).0, input);
    (lufs(&output) - lufs(input), 20.0 * f64::from(peak(&output)).log10())
}

/// The peak in dBFS of a six-note chord at full velocity with no input, at whichever rate is worst.
pub fn chord_peak_db(preset: &Patch) -> f64 {
    let peak_at = |rate_hz: usize| {
        let (mut engine, _) = engine_at(preset, rate_hz);
        [48, 55, 60, 64, 67, 72].into_iter().for_each(|note| engine.play_note(note));
        peak(&play(&mut engine, &[vec![0.0; rate_hz], vec![0.0; rate_hz]]))
    };
    20.0 * f64::from([44_100, RATE_HZ].map(peak_at).into_iter().fold(0.0, f32::max)).log10()
}

/// From [`measure_all`], the gain that centres the changes in the loudness of noise and drums on
/// zero. It stops short of making either 1 LU louder, or any sound 3.5 LU, and it keeps their peaks
/// under the Limiter.
pub fn correction_db(measured: [(f64, f64); 5]) -> f64 {
    let [noise, drums, ..] = measured;
    let centring_db = -0.5 * (noise.0 + drums.0);
    let room_db = (1.0 - noise.0.max(drums.0)).min(-0.3 - noise.1.max(drums.1));
    measured.iter().map(|it| 3.5 - it.0).fold(centring_db.min(room_db), f64::min)
}

/// Gated loudness, over blocks of 400 ms that start every 100 ms.
pub fn lufs(sound: &Stereo) -> f64 {
    let hop = RATE_HZ / 10;
    let mut hops = vec![0.0; sound[0].len() / hop];
    for channel in sound {
        let mut states = [[0.0; 2]; 2];
        for (power, samples) in hops.iter_mut().zip(channel.chunks(hop)) {
            for &sample in samples {
                let weighted = K_WEIGHTING.iter().zip(&mut states).fold(
                    f64::from(sample),
                    |x, ([b0, b1, b2, a1, a2], state)| {
                        let y = b0 * x + state[0];
                        *state = [b1 * x - a1 * y + state[1], b2 * x - a2 * y];
                        y
                    },
                );
                *power += weighted * weighted / hop as f64;
            }
        }
    }
    let level = |power: f64| 10.0 * power.log10() - 0.691;
    let mean_above = |gate: f64| {
        let blocks = hops.windows(4).map(|four| four.iter().sum::<f64>() / 4.0);
        let kept: Vec<f64> = blocks.filter(|&power| level(power) > gate).collect();
        level(kept.iter().sum::<f64>() / kept.len() as f64)
    };
    mean_above((mean_above(-70.0) - 10.0).max(-70.0))
}
