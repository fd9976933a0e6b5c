//! Promise 10: it works the way hosts really work.

use std::collections::HashMap;

use clack_extensions::params::ParamInfoFlags;
use dashpot::engine::{Param, Settings};
use fastrand::Rng;

use crate::cases::{all_but, case, in_turn, models, random_events, render, struck, with};
use crate::float_mode::FloatMode;
use crate::host::{Audio, Event, Host, LIVE, OFFLINE};
use crate::signals::{both_peak, db, difference, noise, silence, sine};
use crate::vst3::{
    IEditControllerTrait, INoteExpressionController, INoteExpressionControllerTrait, IUnitInfo,
    IUnitInfoTrait, NoteExpressionTypeID, NoteExpressionTypeIDs_, NoteExpressionTypeInfo,
    ParameterInfo_::ParameterFlags_, UnitInfo, Vst3, kResultOk, ok,
};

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
        // While sound plays, the controller's copy of automation may come late, and is not heard.
        host.set(Param::Cutoff, 5000.0);
        assert_eq!(host.settings(), case(model, "cutoff=5k"));
        assert!(host.render(&input, &[]) == render(&case(model, "cutoff=300"), &input), "{model}");
    }
}

#[test]
fn what_only_the_vst3_controller_has_heard_is_saved_until_a_block_overrules_it() {
    let reopened = |host: &Vst3| {
        let other = Vst3::new();
        assert!(other.load(&host.save()));
        other.settings()
    };
    let mut host = Vst3::playing(&case("String", ""), OFFLINE);
    host.set(Param::Cutoff, 158.9);
    host.set(Param::Hammer, 0.5);
    assert_eq!(reopened(&host), case("String", "cutoff=158.9, hammer=50"));
    assert!(String::from_utf8(host.save()).unwrap().contains(r#""version":"3""#));

    host.flush(Event::LineTo(Param::Cutoff, 1000.0));
    assert_eq!([host.settings(), reopened(&host)], [case("String", "hammer=50"); 2]);
    // No block is coming to overrule the rest.
    host.activate(OFFLINE);
    assert!(both_peak(&host.render(&silence(999), &[(0, Event::Note(60))])) > 0.01);
}

#[test]
fn vst3_automation_is_the_line_that_the_host_drew_at_any_block_size() {
    const LEN: usize = 24_576;
    let (settings, input) = (case("Mass-Spring", "cutoff=200"), sine(LEN, 0.02, 0.5));
    // Five octaves a second, from the sample before the first.
    let point = |n: usize| {
        (n, Event::LineTo(Param::Cutoff, 200.0 * (5.0 * (n + 1) as f64 / 48_000.0).exp2()))
    };
    let play = |block: usize, every: usize| {
        let mut host = Vst3::playing(&settings, OFFLINE);
        host.render(&silence(512), &[]);
        host.block = block;
        host.render(&input, &Vec::from_iter((every - 1..LEN).step_by(every).map(point)))
    };
    let exact = play(512, 1);
    for block in [256, 1024, 2048] {
        let error_db = db(both_peak(&difference(&play(block, block), &exact)) / both_peak(&exact));
        println!("blocks of {block}: {error_db:.1} dB");
        assert!(error_db < -60.0, "blocks of {block}: {error_db:.1} dB");
    }
}

#[test]
fn a_stepped_vst3_parameter_jumps_on_its_sample() {
    let (settings, input) = (case("Butterworth", ""), noise(9000, 0.2, 1));
    let play = |event: fn(Param, f64) -> Event| {
        let events = [(400, event(Param::Order, 8.0)), (4000, event(Param::Response, 2.0))];
        Vst3::playing(&settings, OFFLINE).render(&input, &events)
    };
    assert!(play(Event::LineTo) == play(Event::Set));
}

#[test]
fn a_clap_plugin_that_sleeps_keeps_its_ring_and_its_wheel() {
    let play = |sleeps: bool| {
        let mut host = Host::playing(&struck(""), OFFLINE);
        host.render(&silence(999), &in_turn(&[Event::Note(60), Event::Bend(16_383)]));
        host.player = host.player.take().map(|it| if sleeps { it.after_sleep() } else { it });
        host.render(&silence(999), &[(9, Event::Note(67))])
    };
    assert_same(&play(false), &play(true), "after its sleep");
}

#[test]
fn every_parameter_has_a_group_and_the_lists_are_flagged() {
    let (clap, vst3) = (Host::new(), Vst3::new());
    let units = vst3.controller.cast::<IUnitInfo>().unwrap();
    // SAFETY: all zeros is a valid `UnitInfo`, and each index is under the count.
    let unit = |index| unsafe {
        let mut info: UnitInfo = std::mem::zeroed();
        ok(units.getUnitInfo(index, &mut info));
        (info.id, String::from_utf16_lossy(&info.name).trim_end_matches('\0').to_owned())
    };
    // SAFETY: it takes nothing.
    let names = HashMap::<_, _>::from_iter((0..unsafe { units.getUnitCount() }).map(unit));
    for ((&param, listed), info) in Param::ALL.iter().zip(&clap.listed).zip(&vst3.listed) {
        assert_eq!(names[&info.unitId], listed.group, "{param:?}");
        let flags = [
            listed.flags.contains(ParamInfoFlags::IS_ENUM),
            info.flags & ParameterFlags_::kIsList != 0,
        ];
        assert_eq!(flags, [!param.choices().is_empty(); 2], "{param:?}");
    }
    assert_eq!(clap.listed[Param::LfoRate as usize].group, "LFO");
}

#[test]
fn vst3_lists_only_the_expressions_that_act() {
    let expressions = Vst3::new().controller.cast::<INoteExpressionController>().unwrap();
    // SAFETY: all zeros is a valid description, and there is room for the answer.
    unsafe {
        let mut info: NoteExpressionTypeInfo = std::mem::zeroed();
        assert_eq!(expressions.getNoteExpressionCount(0, 0), 2);
        for (index, kind) in (0..)
            .zip([NoteExpressionTypeIDs_::kTuningTypeID, NoteExpressionTypeIDs_::kBrightnessTypeID])
        {
            ok(expressions.getNoteExpressionInfo(0, 0, index, &mut info));
            assert_eq!(info.typeId, kind as NoteExpressionTypeID);
        }
        assert_ne!(expressions.getNoteExpressionInfo(0, 0, 2, &mut info), kResultOk);
    }
}

#[test]
fn vst3_lists_few_hidden_parameters_and_nothing_past_them() {
    let host = Vst3::playing(&Settings::default(), LIVE);
    let hidden = &host.listed[Param::ALL.len()..];
    // Four controllers for all channels, and ten for each, with its wheel and its pressure.
    assert_eq!(hidden.len(), 4 + 12 * 16);
    assert!(hidden.iter().all(|info| info.flags & ParameterFlags_::kIsHidden != 0));
    for (&param, info) in Param::ALL.iter().zip(&host.listed) {
        assert_eq!(info.flags & ParameterFlags_::kCanAutomate != 0, param.is_automatable());
    }
    let (mut info, count) = (host.listed[0], host.listed.len() as i32);
    // SAFETY: there is room for the answer.
    assert_ne!(unsafe { host.controller.getParameterInfo(count, &mut info) }, kResultOk);
}
