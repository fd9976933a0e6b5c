//! Promise 4: it is repeatable.

use std::time::Duration;

use dashpot::engine::{Param, Settings};
use fastrand::Rng;

use crate::cases::{
    ROWS, Worst, all_but, case, models, random_events, random_settings, render, with_random_notes,
};
use crate::host::{Audio, Event, Host, LIVE, OFFLINE, Setup};
use crate::signals::{both_peak, db, difference, noise, silence, then};
use crate::vst3::Vst3;

fn busy() -> String {
    format!("{BUSY}, {ROWS}")
}

const BUSY: &str = "resonance=60, drive=30, lfo_amount=1, lfo_rate=7, lfo_stereo=90, env_amount=2, key_track=100, glide=20ms, voices=3, hammer=60, damper=70, auto_level=on";

/// Sound, a gap long enough to fall asleep in, and sound again.
fn phrase() -> Audio {
    then(&then(&noise(9000, 0.3, 1), &silence(9000)), &noise(9000, 0.3, 2))
}

fn automation(rng: &mut Rng) -> Vec<(usize, Event)> {
    let mut events =
        random_events(&all_but(&[Param::Model, Param::Bypass, Param::Output]), 27_000, 611, rng);
    events.extend([(3, Event::Note(48)), (10_007, Event::Note(67))]);
    with_random_notes(events, 27_000, 457, rng)
}

#[test]
fn the_output_does_not_depend_on_block_size() {
    let (mut worst, mut rng, input) = (Worst::default(), Rng::with_seed(1), phrase());
    for model in models() {
        for (changes, events) in [("", Vec::new()), (&busy(), automation(&mut rng))] {
            let play = |next_block: &mut dyn FnMut() -> usize| {
                let mut host = Host::playing(&case(model, changes), OFFLINE);
                host.player().song = Some((133.0, 2.5));
                host.player().render(&input, &events, next_block)
            };
            let reference = play(&mut || 8192);
            let mut mixed = || [0, 1, 2, 31, 32, 33, 500, 8192][rng.usize(..8)];
            for (name, output) in [("single", play(&mut || 1)), ("mixed", play(&mut mixed))] {
                worst.at_most(
                    db(both_peak(&difference(&output, &reference))),
                    -120.0,
                    format_args!("{model}, {name}, {changes}"),
                );
            }
        }
    }
    worst.finish();
}

#[test]
fn two_renders_are_identical_whatever_came_before() {
    let (mut rng, input) = (Rng::with_seed(2), phrase());
    for model in models() {
        let (settings, events) = (case(model, &busy()), automation(&mut rng));
        let first = Host::playing(&settings, OFFLINE).render(&input, &events);
        let (mut before, history) =
            (random_settings(&mut rng), random_events(Param::ALL, 27_000, 300, &mut rng));
        // In CLAP, a new Oversampling waits for a restart.
        before.set(Param::Oversampling, settings.get(Param::Oversampling));
        let mut used = Host::holding(true, &before, OFFLINE);
        used.render(&input, &history);
        used.player().reset();
        used.set_all(&settings);
        assert!(used.render(&input, &events) == first, "{model}");
    }
}

#[test]
fn live_playback_equals_the_bounce() {
    let (mut rng, input) = (Rng::with_seed(3), phrase());
    std::thread::scope(|scope| {
        for model in models() {
            let (settings, input) = (case(model, &busy()), &input);
            let mut events = automation(&mut rng);
            // Live, the first sample cannot wait for a set, so a change of structure comes just after it.
            events[0] = (1, Event::Set(Param::Shape, 0.5));
            scope.spawn(move || {
                let bounce = Host::playing(&settings, OFFLINE).render(input, &events);
                // The host plays at a tenth of real time, so that a busy machine makes no set late.
                let paced = || {
                    std::thread::sleep(Duration::from_millis(50));
                    240
                };
                assert!(
                    Host::playing(&settings, LIVE).player().render(input, &events, paced) == bounce,
                    "{model}"
                );
            });
        }
    });
}

#[test]
fn values_before_the_first_sample_apply_at_once() {
    let input = noise(4000, 0.3, 3);
    for model in models() {
        let settings = case(
            model,
            &format!(
                "cutoff=200, resonance=70, mix=60, output=-9, oversampling=2, order=3, masses=12, drive=10, {ROWS}"
            ),
        );
        let events: Vec<_> =
            Param::ALL.iter().map(|&param| (0, Event::Set(param, settings.get(param)))).collect();
        let expected = render(&settings, &input);
        let mut vst3 = Vst3::holding(true, &Settings::default(), OFFLINE);
        assert!(vst3.render(&input, &events) == expected, "{model} in VST3");
        // In CLAP, a new Oversampling waits for a restart.
        let other = case("Mass-Spring", "oversampling=2, limiter=on");
        let mut host = Host::holding(true, &other, OFFLINE);
        assert!(host.render(&input, &events) == expected, "{model} after activation");
        host.set_all(&case("Plate", "resonance=100"));
        host.render(&input, &[]);
        host.player().reset();
        assert!(host.render(&input, &events) == expected, "{model} after a reset");
    }
}

#[test]
fn a_reset_ends_the_ring() {
    for model in models() {
        let mut host =
            Host::playing(&case(model, "resonance=100, drive=50, oversampling=4, mix=50"), LIVE);
        host.render(&noise(4000, 0.5, 4), &[]);
        host.player().reset();
        assert_eq!(both_peak(&host.render(&silence(2000), &[])), 0.0, "{model}");
    }
}

#[test]
fn rate_block_size_and_layout_may_change_between_activations() {
    let input = noise(3000, 0.3, 5);
    for model in models() {
        let settings = case(model, &busy());
        let mut host = Host::playing(&settings, OFFLINE);
        for (rate_hz, max_block, is_mono) in
            [(96_000.0, 1, true), (22_050.0, 3000, false), (44_100.5, 64, false)]
        {
            let setup = Setup { rate_hz, max_block, is_mono, ..OFFLINE };
            host.activate(setup);
            let output = host.player().render(&input, &[], || max_block as usize);
            assert!(
                output
                    == Host::playing(&settings, Setup { max_block: 512, ..setup })
                        .render(&input, &[]),
                "{model} at {rate_hz}"
            );
        }
    }
}
