//! The Low Latency resampler.

use std::f64::consts::TAU;
use std::sync::atomic::Ordering::SeqCst;

use dashpot::engine::Param;

use crate::cases::{Worst, case, models};
use crate::host::{Event, Host, LIVE, OFFLINE, Setup};
use crate::signals::{
    both_peak, db, difference, fft, impulse, noise, silence, sine, then, transform, window,
};
use crate::vst3::{Heard, Vst3};

fn playing(model: &str, factor: usize, changes: &str, setup: Setup) -> Host {
    Host::playing(
        &case(model, &format!("resampler=Low Latency, oversampling={factor}, {changes}")),
        setup,
    )
}

#[test]
fn it_reports_its_delay_of_at_most_6_samples_and_bypass_has_exactly_that() {
    for factor in [1, 2, 4, 8] {
        let mut host = playing("RC", factor, "mix=0", OFFLINE);
        let ([left, _], latency) = (host.render(&impulse(1000), &[]), host.latency());
        let delay = -transform(&left, 0.01).arg() / (TAU * 0.01);
        assert!(latency <= 6 && (delay - latency as f64).abs() < 0.2, "{factor}x: {delay}");
        let input = then(&noise(500, 1.0, 1), &silence(latency));
        let bypassed = playing("Plate", factor, "bypass=on", OFFLINE).render(&input, &[]);
        assert!(bypassed[0][latency..] == input[0][..500], "{factor}x");
    }
}

#[test]
fn it_is_flat_at_any_mix_and_at_mix_0_right_up_to_nyquist() {
    let mut worst = Worst::default();
    for (factor, mix) in
        [2, 4, 8].into_iter().flat_map(|factor| [0, 50, 100].map(|mix| (factor, mix)))
    {
        // A high-pass at 20 Hz passes the band untouched.
        let changes = format!("response=high-pass, cutoff=20, mix={mix}");
        let [left, _] = playing("RC", factor, &changes, OFFLINE).render(&impulse(16_384), &[]);
        let bins = fft(left.into_iter().map(f64::from));
        let band = if mix == 0 { &bins[..] } else { &bins[16_384 / 50..16_384 * 45 / 100] };
        let error_db = band.iter().map(|bin| db(bin.norm()).abs()).fold(0.0, f64::max);
        worst.at_most(error_db, 0.01, format_args!("{factor}x, Mix {mix}"));
    }
    worst.finish();
}

#[test]
fn a_driven_ladder_s_aliases_are_96_db_down_at_4x() {
    const LEN: usize = 8820;
    let setup = Setup { rate_hz: 44_100.0, ..OFFLINE };
    let alias_db = |factor| {
        let [left, _] = playing("Ladder", factor, "drive=50, cutoff=10k", setup)
            .render(&sine(2 * LEN, 5000.0 / 44_100.0, 0.5), &[]);
        let bins = fft(left[LEN..].iter().enumerate().map(|(n, &x)| f64::from(x) * window(n, LEN)));
        // Each bin is 5 Hz.
        let aliases = (10..4000).filter(|bin| (10..990).contains(&(bin % 1000)));
        db(aliases.map(|bin| bins[bin].norm()).fold(0.0, f64::max) / bins[1000].norm())
    };
    assert!(alias_db(1) > -60.0 && alias_db(4) < -96.0, "{}, {}", alias_db(1), alias_db(4));
}

#[test]
fn blocks_do_not_matter_as_mix_comes_and_goes_and_tails_end_in_zeros_in_time() {
    let input = noise(7000, 0.3, 1);
    let events = [(700, 0.4), (1501, 1.0), (5003, 0.7)]
        .map(|(time, mix)| (time, Event::Set(Param::Mix, mix)));
    for (model, factor) in models().zip([2, 4, 8].into_iter().cycle()) {
        let setup = Setup { rate_hz: 8000.0, ..OFFLINE };
        let [mut host, mut other] =
            [(); 2].map(|()| playing(model, factor, "resonance=0, masses=8", setup));
        let output = host.render(&input, &events);
        assert_eq!(
            both_peak(&difference(&output, &other.player().render(&input, &events, || 7))),
            0.0,
            "{model}"
        );
        let tail = host.tail().unwrap();
        let rest = [(); 3].map(|()| both_peak(&host.render(&silence(tail), &[])));
        assert!(rest[1] < 1e-6 * both_peak(&output) && rest[2] == 0.0, "{model}: {rest:?}");
    }
}

#[test]
fn a_new_resampler_is_announced_as_a_new_latency_unless_it_is_idle() {
    let change = [(9, Event::Set(Param::Resampler, 0.0))];
    // The audio thread asks, and so does the main thread.
    for (factor, restarts) in [(1, 0), (4, 2)] {
        let mut host = playing("RC", factor, "", OFFLINE);
        let latency = host.latency();
        host.render(&silence(500), &change);
        assert_eq!((host.requests().restarts.load(SeqCst), host.latency()), (restarts, latency));
    }
    let host = Vst3::playing(&case("RC", "oversampling=4"), LIVE);
    assert_eq!(host.latency(), 96);
    host.set(Param::Resampler, 1.0);
    assert_eq!((host.listener.take(), host.latency()), (vec![Heard::NewLatency], 4));
}
