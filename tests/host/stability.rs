//! Promise 2: it cannot blow up.

use std::sync::atomic::Ordering::SeqCst;

use dashpot::engine::Param;
use fastrand::Rng;

use crate::cases::{
    ROWS, Worst, all_but, case, models, quiet_case, random_events, random_value, resonators, with,
    with_random_notes,
};
use crate::host::{Event, Host, OFFLINE, Setup};
use crate::signals::{both, both_peak, db, noise, peak, silence, sine, then};

#[test]
fn random_jumps_of_every_parameter_leave_the_output_bounded() {
    let (mut worst, mut rng) = (Worst::default(), Rng::with_seed(2));
    for model in models() {
        let mut params =
            all_but(&[Param::Model, Param::Limiter, Param::Output, Param::WetLevel, Param::Bypass]);
        if !case(model, "").plays_netlist() {
            params.retain(|param| !Param::KNOBS.contains(param) && *param != Param::FullScale);
        }
        for interval in [1, 8, 64, 700] {
            let events = random_events(&params, 24_000, interval, &mut rng);
            let output =
                Host::playing(&case(model, ""), OFFLINE).render(&noise(24_000, 0.1, 1), &events);
            worst.at_most(both_peak(&output), 10.0, format_args!("{model}, every {interval}"));
        }
    }
    worst.finish();
}

#[test]
fn so_do_random_notes_among_them() {
    let (mut worst, mut rng) = (Worst::default(), Rng::with_seed(9));
    let params = all_but(&[
        Param::Model,
        Param::Limiter,
        Param::Output,
        Param::WetLevel,
        Param::Bypass,
        Param::Voices,
        Param::Stereo,
        Param::Method,
        Param::Oversampling,
    ]);
    for model in resonators() {
        for (voices, interval) in [(1, 3), (1, 400), (4, 1), (16, 40), (16, 900)] {
            let events = with_random_notes(
                random_events(&params, 24_000, 200, &mut rng),
                24_000,
                interval,
                &mut rng,
            );
            let settings =
                case(model, &format!("voices={voices}, hammer=100, key_track=100, {ROWS}"));
            let output = Host::playing(&settings, OFFLINE).render(&noise(24_000, 0.1, 1), &events);
            worst.at_most(
                both_peak(&output),
                10.0,
                format_args!("{model}, {voices} voices, every {interval}"),
            );
        }
    }
    worst.finish();
}

#[test]
fn cutoff_may_jump_on_every_sample_at_full_resonance() {
    let (mut worst, mut rng) = (Worst::default(), Rng::with_seed(3));
    for model in models() {
        for method in Param::Method.choices() {
            for (interval, drive) in [(1, 0), (64, 100), (900, 0), (2500, 40)] {
                let what =
                    format!("method={method}, resonance=100, loss=1, order=8, drive={drive}");
                let events = random_events(&[Param::Cutoff], 24_000, interval, &mut rng);
                let output = Host::playing(&case(model, &what), OFFLINE)
                    .render(&noise(24_000, 0.1, 1), &events);
                worst.at_most(
                    both_peak(&output),
                    10.0,
                    format_args!("{model}, {what}, every {interval}"),
                );
            }
        }
    }
    worst.finish();
}

#[test]
fn retuning_never_raises_the_ring_of_a_passive_model() {
    let (mut worst, mut rng) = (Worst::default(), Rng::with_seed(4));
    // Their output is their state, or a fixed mix of it, so its envelope is the stored energy. That of
    // the other filters is not, and `pumping.rs` holds them over seconds.
    for model in ["RC", "Mass-Spring", "Gyro"].into_iter().chain(resonators()) {
        for interval in [1, 37, 600] {
            let mut host =
                Host::playing(&case(model, "resonance=100, loss=1, cutoff=300, masses=2"), OFFLINE);
            let before = both_peak(
                &host.render(&then(&sine(9600, 300.0 / 48_000.0, 0.1), &silence(480)), &[]),
            );
            let events = random_events(&[Param::Cutoff, Param::Loss], 48_000, interval, &mut rng);
            let after = both_peak(&host.render(&silence(48_000), &events));
            worst.at_most(db(after / before), 0.5, format_args!("{model}, every {interval}"));
        }
    }
    worst.finish();
}

#[test]
fn closing_a_loud_resonant_filter_neither_thumps_nor_leaves_dc() {
    let mut worst = Worst::default();
    for model in models() {
        for drive in [0, 60] {
            let settings = case(model, &format!("cutoff=12k, resonance=85, drive={drive}"));
            let mut host = Host::playing(&settings, OFFLINE);
            let open = both_peak(&host.render(&noise(24_000, 1.0, 5), &[]));
            let closing =
                host.render(&noise(24_000, 1.0, 6), &[(0, Event::Set(Param::Cutoff, 20.0))]);
            worst.at_most(
                db(both_peak(&closing) / open),
                6.0,
                format_args!("{model} at Drive {drive} thumps"),
            );
            // At 20 Hz the bell rings for 7 s even with no Resonance.
            let len = if settings.plays_recording() { 720_000 } else { 96_000 };
            let after = host.render(&silence(len), &[(0, Event::Set(Param::Resonance, 0.0))]);
            worst.at_most(
                db(peak(&after[0][len - 6000..])),
                -80.0,
                format_args!("{model} at Drive {drive} leaves DC"),
            );
        }
    }
    worst.finish();
}

#[test]
fn the_limiter_leaves_quiet_sound_alone_and_holds_the_rest_under_6_db() {
    for model in models() {
        let settings = quiet_case(model, "resonance=70");
        let play = |changes: &str, peak: f32| {
            Host::playing(&with(settings, changes), OFFLINE).render(&noise(9600, peak, 7), &[])
        };
        assert_eq!(play("limiter=on", 0.05), play("limiter=off", 0.05), "{model}");
        assert!(both_peak(&play("limiter=off, output=24", 30.0)) > 10.0, "{model}");
        assert!((1.0..2.0).contains(&both_peak(&play("limiter=on, output=24", 30.0))), "{model}");
    }
    let full_scale = both(100, |n| if n % 2 == 0 { 1.0 } else { -1.0 });
    assert_eq!(
        Host::playing(&case("RC", "mix=0, limiter=on"), OFFLINE).render(&full_scale, &[]),
        full_scale
    );
}

#[test]
#[ignore = "plays an hour of audio; `cargo xtask soak` runs it"]
fn an_hour_of_random_automation_stays_finite_and_ends_in_silence() {
    play_an_hour(1.0);
}

#[test]
#[ignore = "plays an hour of audio; `cargo xtask soak` runs it"]
fn an_hour_of_random_automation_does_so_with_up_to_16_voices() {
    play_an_hour(16.0);
}

/// Voices add up, so the bound is for each.
fn play_an_hour(most_voices: f64) {
    let mut rng = Rng::with_seed(8);
    let setup = Setup { max_block: 2048, ..OFFLINE };
    let mut host = Host::playing(&case("RC", ROWS), setup);
    let smooth =
        all_but(&[Param::Model, Param::Method, Param::Oversampling, Param::Limiter, Param::Output]);
    let mut loudest = 0.0_f64;
    for second in 0..3600 {
        let mut events =
            random_events(&smooth, 48_000, [17, 300, 5000, 48_000][rng.usize(..4)], &mut rng);
        for (_, event) in &mut events {
            if let Event::Set(Param::Voices, voices) = event {
                *voices = voices.min(most_voices);
            }
        }
        let switch =
            *rng.choice(&[Param::Model, Param::Model, Param::Method, Param::Oversampling]).unwrap();
        events.insert(0, (0, Event::Set(switch, random_value(switch, &mut rng))));
        let events =
            with_random_notes(events, 48_000, [50, 3000, 40_000][rng.usize(..3)], &mut rng);
        if host.requests().restarts.swap(0, SeqCst) > 0 {
            host.activate(setup);
        }
        let input = noise(48_000, [0.0, 0.01, 0.1, 1.0][rng.usize(..4)], second);
        host.player().sidechain = noise(48_000, [0.0, 0.1, 1.0][rng.usize(..3)], !second).into();
        loudest =
            loudest.max(both_peak(&host.player().render(&input, &events, || rng.usize(1..=2048))));
        assert!(
            loudest < 300.0 * most_voices,
            "{loudest} in second {second}: {:?}",
            host.settings()
        );
    }
    println!("loudest peak with Voices up to {most_voices}: {:+.1} dBFS", db(loudest));
    host.player().sidechain.clear();
    host.set_all(&case("Mass-Spring", ""));
    assert_eq!(peak(&host.render(&silence(48_000), &[])[0][24_000..]), 0.0);
}
