//! Promise 10: it works the way hosts really work.

use dashpot::engine::{Param, Settings};
use fastrand::Rng;

use crate::cases::{all_but, case, models, random_events, render, with};
use crate::float_mode::FloatMode;
use crate::host::{Audio, Event, Host, LIVE, OFFLINE};
use crate::signals::{both_peak, db, difference, noise};
use crate::vst3::{IEditControllerTrait, ParameterInfo_::ParameterFlags_, Vst3, kResultOk};

const SYNCED: &str = "lfo_amount=1, lfo_sync=on, resonance=50";

#[track_caller]
fn assert_same(a: &Audio, b: &Audio, what: impl std::fmt::Display) {
    let error_db = db(both_peak(&difference(a, b)) / both_peak(a));
    assert!(both_peak(a) > 1e-3 && error_db < -120.0, "{what}: {error_db:.1} dB");
}

#[test]
fn both_formats_play_the_same_automation_with_flush_to_zero_on_every_thread() {
    let (mut rng, input) = (Rng::with_seed(1), noise(12_000, 0.2, 1));
    let params = all_but(&[Param::Model, Param::Oversampling, Param::Drive]);
    for model in models() {
        let (settings, events) = (case(model, ""), random_events(&params, 12_000, 301, &mut rng));
        let expected = Host::playing(&settings, OFFLINE).render(&input, &events);
        for mode in [FloatMode::Default].into_iter().chain(FloatMode::FLUSHING) {
            let clap = mode.run(|| Host::playing(&settings, OFFLINE).render(&input, &events));
            let vst3 = mode.run(|| Vst3::playing(&settings, OFFLINE).render(&input, &events));
            assert_same(&expected, &clap, format_args!("{model} in CLAP, {mode:?}"));
            assert_same(&expected, &vst3, format_args!("{model} in VST3, {mode:?}"));
        }
    }
}

#[test]
fn modulation_sounds_as_the_same_automation_does() {
    let input = noise(6000, 0.2, 2);
    for model in models() {
        let play = |event: fn(Param, f64, f64) -> Event| {
            let settings = case(model, "mix=50");
            let moves = [(Param::Cutoff, 0.25), (Param::Resonance, 0.25), (Param::Mix, -0.125)];
            let events = (1000..).step_by(777).zip(moves).map(|(time, (param, offset))| {
                (time, event(param, param.position_of(settings.get(param)), offset))
            });
            Host::playing(&settings, OFFLINE).render(&input, &events.collect::<Vec<_>>())
        };
        let automated = play(|param, at, offset| Event::Set(param, param.value_at(at + offset)));
        assert_same(&automated, &play(|param, _, offset| Event::Modulate(param, offset)), model);
    }
}

#[test]
fn a_loop_point_inside_a_block_keeps_the_lfo_in_step() {
    let input = noise(16_000, 0.2, 3);
    for model in models() {
        let play = |block: usize| {
            let mut host = Host::playing(&case(model, SYNCED), OFFLINE);
            host.player().song = Some((120.0, 7.75));
            host.player().render(&input, &[(6000, Event::Jump(4.25))], || block)
        };
        assert_same(&play(2000), &play(8000), model);
    }
}

#[test]
fn an_lfo_of_one_bar_follows_the_time_signature() {
    let input = noise(30_000, 0.2, 4);
    // A tempo at which the bar lasts as long as one of 4/4 at 480.
    for (signature, tempo_bpm) in [((3, 4), 360.0), ((7, 8), 420.0)] {
        let settings = case("Mass-Spring", &format!("{SYNCED}, lfo_division=1 bar"));
        let (mut common, mut clap) =
            (Host::playing(&settings, OFFLINE), Host::playing(&settings, OFFLINE));
        common.player().song = Some((480.0, 0.0));
        (clap.player().song, clap.player().signature) = (Some((tempo_bpm, 0.0)), signature);
        let mut vst3 = Vst3::playing(&settings, OFFLINE);
        (vst3.song, vst3.signature) = (Some((tempo_bpm, 0.0)), signature);
        let expected = common.render(&input, &[]);
        assert_same(&expected, &clap.render(&input, &[]), format_args!("CLAP, {signature:?}"));
        assert_same(&expected, &vst3.render(&input, &[]), format_args!("VST3, {signature:?}"));
    }
}

#[test]
fn a_vst3_value_counts_by_whichever_way_it_comes() {
    let input = noise(3000, 0.2, 5);
    for (place, model) in models().enumerate() {
        let mut host = Vst3::holding(true, &with(case(model, ""), "model=RC"), OFFLINE);
        // A host need not send the processor what cannot be automated.
        host.set(Param::Model, place as f64);
        host.flush(Event::Set(Param::Cutoff, 300.0));
        // While sound plays, the controller's copy of automation comes late.
        host.set(Param::Cutoff, 5000.0);
        assert_eq!(host.settings(), case(model, "cutoff=300"));
        assert!(host.render(&input, &[]) == render(&case(model, "cutoff=300"), &input), "{model}");
    }
}

#[test]
fn vst3_lists_few_hidden_parameters_and_nothing_past_them() {
    let host = Vst3::playing(&Settings::default(), LIVE);
    let hidden = &host.listed[Param::ALL.len()..];
    // Four controllers, and for MPE each channel's wheel and pressure.
    assert_eq!(hidden.len(), 4 + 2 * 16);
    assert!(hidden.iter().all(|info| info.flags & ParameterFlags_::kIsHidden != 0));
    for (&param, info) in Param::ALL.iter().zip(&host.listed) {
        assert_eq!(info.flags & ParameterFlags_::kCanAutomate != 0, param.is_automatable());
    }
    let (mut info, count) = (host.listed[0], host.listed.len() as i32);
    // SAFETY: there is room for the answer.
    assert_ne!(unsafe { host.controller.getParameterInfo(count, &mut info) }, kResultOk);
}
