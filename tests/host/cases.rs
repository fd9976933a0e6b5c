//! Settings to test with.

use dashpot::analog::network::Network;
use dashpot::engine::{ModRoute, Param, Settings};
use fastrand::Rng;
use serde_json::Value;

use crate::host::{Audio, Event, Host, OFFLINE};
pub use crate::host::{state_bytes, with};
use crate::signals::{cents, db, ring, tone};
use crate::vst3::Vst3;

/// Rows from the sound, the clock and the player, to a target of every kind of model.
pub const ROWS: &str = "mod_1_source=LFO, mod_1_target=Resonance, mod_1_amount=15, \
    mod_2_source=Envelope, mod_2_target=Knob 1, mod_2_amount=-30, \
    mod_3_source=Velocity, mod_3_target=Pickup, mod_3_amount=20, \
    mod_4_source=Pressure, mod_4_target=Cutoff, mod_4_amount=10, \
    mod_5_source=ADSR, mod_5_target=Cutoff, mod_5_amount=5, adsr_decay=50ms, adsr_sustain=30, \
    mod_6_source=Steps, mod_6_target=Vowel, mod_6_amount=30, steps_division=1/32, steps_smooth=30, \
    mod_7_source=Random, mod_7_target=Strike, mod_7_amount=10, \
    mod_8_source=Slide, mod_8_target=LFO Rate, mod_8_amount=20";

/// The changes that set Mod 1.
pub fn row(source: &str, target: &str, percent: f64) -> String {
    format!("mod_1_source={source}, mod_1_target={target}, mod_1_amount={percent}")
}

pub fn models() -> impl Iterator<Item = &'static str> {
    Param::Model.choices().iter().copied()
}

pub fn bodies() -> impl Iterator<Item = &'static str> {
    models().filter(|model| is_body(model))
}

fn is_body(model: &str) -> bool {
    case(model, "").why_idle(Param::Masses).is_none()
}

/// Without this, a test that walks the bodies could pass by finding none.
#[test]
fn the_released_bodies_are_found() {
    assert!(Vec::from_iter(bodies()).starts_with(&["String", "Bar", "Membrane", "Plate"]));
}

pub fn resonators() -> impl Iterator<Item = &'static str> {
    models().filter(|model| is_bank(model))
}

/// The resonators, which have looser bounds in some promises.
pub fn is_bank(model: &str) -> bool {
    case(model, "").why_idle(Param::Hammer).is_none()
}

/// A model with the Limiter off and these changes, such as `cutoff=440, method=Matched`. A circuit's
/// diodes conduct from about -26 dBFS.
pub fn case(model: &str, changes: &str) -> Settings {
    let plain = with(Settings::default(), &format!("model={model}, limiter=off"));
    let loud = if plain.plays_netlist() { "full_scale=10" } else { "" };
    with(plain, &format!("{loud}, {changes}"))
}

/// The same for sound that is too quiet to bend a circuit.
pub fn quiet_case(model: &str, changes: &str) -> Settings {
    case(model, &format!("{QUIET}, {changes}"))
}

const QUIET: &str = "full_scale=0.01";

/// Without this, the tests for every model could pass with a solver that never iterates.
#[test]
fn the_circuit_of_these_tests_clips_ordinary_sound_and_leaves_quiet_sound_alone() {
    let gain = |changes: &str, peak: f64| {
        let tone = crate::signals::sine(4800, 200.0 / 48_000.0, peak);
        crate::signals::both_peak(&render(&case("Circuit", changes), &tone)) / peak
    };
    assert!(gain("", 0.3) < 0.7 * gain("", 0.001));
    assert!((gain(QUIET, 1.0) / gain(QUIET, 0.001) - 1.0).abs() < 1e-4);
}

/// Each end of the range comes up one time in eight.
pub fn random_value(param: Param, rng: &mut Rng) -> f64 {
    param.value_at((rng.f64() - 0.125) / 0.75)
}

/// They are [`as_hosted`].
pub fn random_settings(rng: &mut Rng) -> Settings {
    let mut settings = Settings::default();
    for &param in Param::ALL {
        settings.set(param, random_value(param, rng));
    }
    as_hosted(&settings)
}

/// As a host's single precision leaves them.
pub fn as_hosted(settings: &Settings) -> Settings {
    let mut host = Host::new();
    host.set_all(settings);
    host.settings()
}

/// One of `params` jumps every `interval` samples. No row is turned to any other.
pub fn random_events(
    params: &[Param],
    len: usize,
    interval: usize,
    rng: &mut Rng,
) -> Vec<(usize, Event)> {
    let mut jump = || {
        let param = *rng.choice(params).unwrap();
        let is_target = ModRoute::EVERY.iter().any(|row| row.target() == param);
        let mut values = std::iter::repeat_with(|| random_value(param, rng));
        let is_allowed =
            |&value: &f64| !is_target || params.contains(&Param::MOD_TARGETS[value as usize]);
        Event::Set(param, values.find(is_allowed).unwrap())
    };
    (0..len).step_by(interval).map(|time| (time, jump())).collect()
}

/// Adds a note, a release, a bend, pressure, the pedal or another controller every `interval` samples.
pub fn with_random_notes(
    mut events: Vec<(usize, Event)>,
    len: usize,
    interval: usize,
    rng: &mut Rng,
) -> Vec<(usize, Event)> {
    let mut key = 60;
    for time in (interval / 2..len).step_by(interval) {
        key = if rng.bool() { key } else { rng.u8(..128) };
        let (channel, value) = (rng.u8(..2), rng.u8(..128));
        let kinds = [
            [0x90, key, value],
            [0x90, key, 127],
            [0x80, key, 0],
            [0xe0, 0, value],
            [0xd0, value, 0],
            [0xb0, 64, value],
            [0xa0, key, value],
            [0xb0, [1, 2, 11, 74][usize::from(value) % 4], value],
        ];
        let [status, first, second] = kinds[rng.usize(..kinds.len())];
        events.push((time, Event::Midi([status | channel, first, second])));
    }
    events.sort_by_key(|event| event.0);
    events
}

pub fn all_but(left_out: &[Param]) -> Vec<Param> {
    Param::ALL.iter().copied().filter(|param| !left_out.contains(param)).collect()
}

pub fn render(settings: &Settings, input: &Audio) -> Audio {
    Host::playing(settings, OFFLINE).render(input, &[])
}

/// CLAP's and VST3's.
pub fn in_both(settings: &Settings, input: &Audio, events: &[(usize, Event)]) -> [Audio; 2] {
    [
        Host::playing(settings, OFFLINE).render(input, events),
        Vst3::playing(settings, OFFLINE).render(input, events),
    ]
}

/// A note's frequency, in cycles a sample.
pub fn pitch(note: f64) -> f64 {
    440.0 * ((note - 69.0) / 12.0).exp2() / 48_000.0
}

/// A string of two masses that keys strike, and that rings for long.
pub fn struck(changes: &str) -> Settings {
    let keys = "cutoff=C4, key_track=100, hammer=100, resonance=85, loss=1, voices=4";
    case("String", &format!("{keys}, masses=2, continuous=on, {changes}"))
}

/// One after another, 100 samples apart.
pub fn in_turn(played: &[Event]) -> Vec<(usize, Event)> {
    (100..).step_by(100).zip(played.iter().copied()).collect()
}

/// Whether the last third of a second holds a ring within a cent of this note, over -50 dBFS.
pub fn rings_at([left, _]: &Audio, note: f64) -> bool {
    let last = &left[left.len() - 16_100..];
    let (frequency, _) = ring(last, pitch(note), 16_000, 40);
    cents(frequency / pitch(note)).abs() < 1.0 && db(tone(last, pitch(note)).norm()) > -50.0
}

/// Each is a key, its velocity, and the times in seconds at which it goes down and comes up.
pub fn phrase(notes: &[(u8, u8, f64, f64)]) -> Vec<(usize, Event)> {
    let at = |time_s: f64, bytes| ((time_s * OFFLINE.rate_hz) as usize, Event::Midi(bytes));
    let mut events = Vec::from_iter(notes.iter().flat_map(|&(key, velocity, from_s, to_s)| {
        [at(from_s, [0x90, key, velocity]), at(to_s, [0x80, key, 0])]
    }));
    events.sort_by_key(|event| event.0);
    events
}

/// In VST3 if Oversampling moves, since in CLAP that waits for a restart.
pub fn automate(settings: &Settings, input: &Audio, events: &[(usize, Event)]) -> Audio {
    match events.iter().any(|event| matches!(event.1, Event::Set(Param::Oversampling, _))) {
        true => Vst3::playing(settings, OFFLINE).render(input, events),
        false => Host::playing(settings, OFFLINE).render(input, events),
    }
}

/// CLAP state is JSON behind its length.
pub fn state_json(state: &[u8]) -> Value {
    serde_json::from_slice(&state[8..]).unwrap()
}

/// An inactive instance with these settings and this network.
pub fn host_with(settings: &Settings, network: &Network) -> Host {
    let mut host = Host::new();
    host.set_all(settings);
    let mut json = state_json(&host.save());
    json["fields"]["network"] = dashpot::formats::network::to_toml(network).into();
    assert!(host.load(&state_bytes(&json)));
    host
}

/// Collects every failure of a test that walks many cases, so that one run shows them all.
#[derive(Default)]
pub struct Worst {
    failures: Vec<String>,
    largest: Option<(f64, String)>,
}

impl Worst {
    pub fn at_most(&mut self, value: f64, limit: f64, what: impl std::fmt::Display) {
        if value.is_nan() || value > limit {
            self.failures.push(format!("{what}: {value:.4} is over {limit}"));
        } else if self.largest.as_ref().is_none_or(|(margin, _)| value - limit > *margin) {
            self.largest = Some((value - limit, format!("{what}: {value:.5} against {limit}")));
        }
    }

    #[track_caller]
    pub fn finish(self) {
        assert!(
            self.failures.is_empty(),
            "{} failed:\n{}",
            self.failures.len(),
            self.failures.join("\n")
        );
        println!("closest: {}", self.largest.expect("nothing was checked").1);
    }
}
