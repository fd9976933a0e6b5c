//! The promises for circuits with nonlinear parts. The other files hold them for the default circuit.

use dashpot::analysis::Plotter;
use dashpot::circuit::Netlist;
use dashpot::engine::{Param, Settings, SharedData};
use dashpot::formats::netlist::to_text;
use fastrand::Rng;

use crate::cases::{Worst, all_but, case, random_events, state_bytes, state_json, with};
use crate::host::{Event, Host, LIVE, OFFLINE, Setup};
use crate::netlists::{circuit_named, every_circuit, parsed};
use crate::signals::{db, noise, spread, transform};

pub fn as_written(netlist: &Netlist, changes: &str) -> Settings {
    let mut settings = case("Circuit", "");
    settings.play_as_written(netlist);
    with(settings, changes)
}

fn host_with(settings: &Settings, circuit: &str) -> Host {
    let mut host = Host::new();
    host.set_all(settings);
    let mut json = state_json(&host.save());
    json["fields"]["circuit"] = circuit.into();
    assert!(host.load(&state_bytes(&json)));
    host
}

pub fn playing(netlist: &Netlist, settings: &Settings, setup: Setup) -> Host {
    let mut host = host_with(settings, &to_text(netlist));
    host.activate(setup);
    host
}

#[test]
fn the_picture_is_the_sound_of_a_quiet_impulse() {
    const SIZE: f32 = 1e-6;
    let mut worst = Worst::default();
    for netlist in every_circuit() {
        for changes in ["loss=0.999, knob_1=30", "method=Backward, cutoff=2.5k, knob_2=90"] {
            let settings = as_written(&netlist, &format!("oversampling=1x, {changes}"));
            let shared = SharedData::default();
            shared.set_netlist(netlist.clone()).unwrap();
            let picture = Plotter::new(&shared).picture(&settings, OFFLINE.rate_hz).unwrap();
            let mut input = noise(100_000, 0.0, 1);
            input[0][0] = SIZE;
            let [heard, other] = playing(&netlist, &settings, OFFLINE).render(&input, &[]);
            assert!(other.iter().all(|&sample| sample == 0.0), "{}", netlist.name());
            let response = |frequency| picture.response(frequency * OFFLINE.rate_hz)[0];
            let top = spread(1e-3, 0.4, 16).map(|it| response(it).norm()).fold(0.0, f64::max);
            for frequency in spread(1e-3, 0.4, 16).filter(|&it| response(it).norm() > 1e-3 * top) {
                let error = (transform(&heard, frequency) / f64::from(SIZE) / response(frequency)
                    - 1.0)
                    .norm();
                worst.at_most(
                    db(1.0 + error),
                    0.01,
                    format_args!("{}, {changes}, at {frequency}", netlist.name()),
                );
            }
        }
    }
    worst.finish();
}

#[test]
fn the_blocks_and_the_mode_change_nothing() {
    let params = [Param::Knob1, Param::Knob2, Param::Cutoff, Param::FullScale, Param::Loss];
    for name in ["Hard Distortion", "Transistor Ladder", "Inductor Wah"] {
        let (netlist, mut rng) = (circuit_named(name), Rng::with_seed(1));
        let (settings, mut input) = (as_written(&netlist, "oversampling=2x"), noise(9000, 0.3, 1));
        // The knobs move while it sleeps, too.
        input.iter_mut().for_each(|side| side[..1011].fill(0.0));
        let events = random_events(&params, 9000, 301, &mut rng);
        let render = |setup| playing(&netlist, &settings, setup).render(&input, &events);
        let usual = render(OFFLINE);
        assert!(usual[0].iter().any(|sample| sample.abs() > 1e-3));
        for setup in [LIVE, Setup { max_block: 1, ..OFFLINE }, Setup { max_block: 77, ..OFFLINE }] {
            let pairs = usual.iter().flatten().zip(render(setup).concat());
            assert!(pairs.map(|(a, b)| (a - b).abs()).fold(0.0, f32::max) < 1e-6, "{name}");
        }
    }
}

/// Live, so that an allocation would abort.
#[test]
fn jumps_of_every_control_and_bad_samples_leave_it_bounded_at_any_rate() {
    let params = all_but(&[Param::Model, Param::Oversampling, Param::Output, Param::Limiter]);
    let mut rng = Rng::with_seed(2);
    for (netlist, rate_hz) in
        every_circuit().iter().zip([8_000.0, 48_000.0, 768_000.0].into_iter().cycle())
    {
        let mut input = noise(12_000, 1.0, 1);
        input[0][3000..3003].copy_from_slice(&[f32::NAN, f32::INFINITY, 9e5]);
        let mut events: Vec<(usize, Event)> = random_events(&params, 12_000, 37, &mut rng);
        events.retain(|event| !matches!(event.1, Event::Set(Param::FullScale, _)));
        let settings = as_written(netlist, "oversampling=1x");
        let output = playing(netlist, &settings, Setup { rate_hz, ..LIVE }).render(&input, &events);
        // Mix may let the one huge sample through.
        let loud = output.concat().into_iter().filter(|sample| !(-5e3..5e3).contains(sample));
        assert!(loud.count() <= 1, "{}", netlist.name());
    }
}

#[test]
fn a_project_keeps_its_circuit_whole_and_is_of_version_2_only_then() {
    for netlist in every_circuit() {
        let state = host_with(&as_written(&netlist, ""), &to_text(&netlist)).save();
        let fields = &state_json(&state)["fields"];
        assert_eq!(fields["version"], "2");
        assert_eq!(parsed(fields["circuit"].as_str().unwrap()), netlist);
    }
    let plain = state_json(&Host::new().save());
    assert!(plain["fields"]["version"] == "1" && plain["fields"].get("circuit").is_none());
}

#[test]
fn a_stored_circuit_that_cannot_be_read_is_saved_again_as_it_was() {
    let later = "* Later\n*dashpot version 99\n";
    let state = host_with(&case("Circuit", ""), later).save();
    assert_eq!(state_json(&state)["fields"]["circuit"], later);
}

#[test]
fn the_version_2_state_opens_whole() {
    let fixture: serde_json::Value =
        serde_json::from_str(include_str!("../fixtures/state-v2.json")).unwrap();
    let mut host = Host::new();
    assert!(host.load(&state_bytes(&fixture)));
    let added = "model=Circuit, knob_1=10, knob_2=20, knob_3=30, knob_4=40, knob_5=60, knob_6=70, knob_7=80, knob_8=90, full_scale=0.1";
    assert_eq!(host.settings(), with(host.settings(), added));
    assert_eq!(state_json(&host.save())["fields"], fixture["fields"]);
    // At a tenth of its travel, its pot halves the sound.
    host.set_all(&with(Settings::default(), added));
    host.activate(OFFLINE);
    let input = noise(100, 0.1, 1);
    assert!((host.render(&input, &[])[0][99] / input[0][99] - 0.5).abs() < 1e-4);
}
