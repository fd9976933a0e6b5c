use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use dashpot::analog::Recording;
use dashpot::circuit::Netlist;
use dashpot::engine::{
    Engine, ModRow, ModSource, NoteEvent, Param, Settings, SharedNetwork, check_rate, vector_set,
};
use dashpot::{Error, Result};

use crate::interface::implement;

#[rustfmt::skip]
const PARAMS: [Param; 31] = {
    use Param::*;
    [
        Knob1, Knob2, Knob3, Knob4, Knob5, Knob6, Knob7, Knob8, FullScale, Voices, Damper, BendRange,
        Hammer, Hardness, Continuous, Stereo, AutoLevel, EnvSource, Mod1Source, Mod1Target,
        Mod1Amount, Mod2Source, Mod2Target, Mod2Amount, Mod3Source, Mod3Target, Mod3Amount,
        Mod4Source, Mod4Target, Mod4Amount, Resampler,
    ]
};

#[test]
fn parameters() {
    assert_eq!(PARAMS.map(|param| param as usize), std::array::from_fn(|place| 30 + place));
    let (knobs, targets): ([Param; 8], &'static [Param]) = (Param::KNOBS, Param::MOD_TARGETS);
    assert_eq!(knobs, PARAMS[..8]);
    assert_eq!((targets[0], targets[23]), (Param::Cutoff, Param::LfoAmount));
}

#[test]
fn modulation() {
    implement!([Sync + Debug + Copy + Eq + Hash] for ModRow, ModSource);
    use ModSource::{Envelope, Key, Lfo, ModWheel, Off, Pressure, Velocity};
    let sources = [Off, Envelope, Lfo, Velocity, Key, ModWheel, Pressure];
    let all: &'static [ModSource] = ModSource::ALL;
    assert_eq!(all[..sources.len()], sources);
    assert_eq!(sources.map(|source| source as usize), std::array::from_fn(|place| place));
    let described: (&'static str, [f64; 2]) = const { (Lfo.name(), Lfo.range()) };
    assert_eq!(described, ("LFO", [-1.0, 1.0]));

    const ROWS: [ModRow; 4] = ModRow::ALL;
    let params: [Param; 3] = const { [ROWS[3].source(), ROWS[3].target(), ROWS[3].amount()] };
    assert_eq!(params, PARAMS[27..30]);
    let row: (ModSource, Param, f64) = Settings::default().modulation(ROWS[0]);
    assert_eq!(row, (Off, Param::Cutoff, 0.0));
}

#[test]
fn the_users_files() -> Result<()> {
    let (mut settings, shared) = (Settings::default(), SharedNetwork::default());
    let plays = |it: &Settings| -> [bool; 3] {
        [it.plays_network(), it.plays_netlist(), it.plays_recording()]
    };
    let (): () = shared.set_netlist(Netlist::default())?;
    let netlist: Arc<Netlist> = shared.netlist();
    let (): () = settings.play_as_written(&netlist);
    assert_eq!(plays(&settings), [false, true, false]);
    let positions: [f64; 8] = settings.knob_positions();
    assert_eq!(positions, netlist.positions());

    let (): () = shared.set_recording(Recording::default());
    let recording: Arc<Recording> = shared.recording();
    let (): () = settings.play_as_recorded(&recording);
    assert_eq!(plays(&settings), [false, false, true]);
    assert_eq!(shared.last_failure(), None::<Error>);
    Ok(())
}

#[test]
fn notes() -> Result<()> {
    implement!([Sync + Debug + Copy + PartialEq] for NoteEvent);
    let (): () = check_rate(48_000.0_f64)?;
    let instructions: &'static str = vector_set()?;
    assert!(!instructions.is_empty());

    let mut settings = Settings::default();
    settings.set(Param::Model, Param::Model.parse("String")?);
    assert_eq!(settings.latency_samples(), 0_usize);
    let mut engine = Engine::new(48_000.0, 1, &settings, &SharedNetwork::default())?;
    for event in [
        NoteEvent::AllSoundOff,
        NoteEvent::Press { channel: 1_u8, note: 60_u8, velocity: 0.5_f64 },
        NoteEvent::Wheel { channel: 1_u8, position: 0.5_f64 },
        NoteEvent::Pressure { channel: Some(1_u8), note: None::<u8>, pressure: 0.5_f64 },
        NoteEvent::Tuning { channel: None::<u8>, note: 60_u8, semitones: 0.5_f64 },
        NoteEvent::Pedal(true),
        NoteEvent::ModWheel(0.5_f64),
        NoteEvent::Release { channel: Some(1_u8), note: Some(60_u8) },
    ] {
        let (): () = engine.play(event);
    }
    let _: [(); 6] = [
        engine.release_note(60_u8),
        engine.release_notes(),
        engine.bend(1.0_f64),
        engine.tune_note(60_u8, 1.0_f64),
        engine.silence(),
        engine.follow_bar(Some(3.0_f64), None::<f64>),
    ];
    let has_hammer: bool = engine.strike();
    let mut ring = [0.0_f32; 4800];
    let (): () = engine.process_with_sidechain(&mut [&mut ring[..]], &[&[0.0_f32][..]]);
    assert!(has_hammer && ring.iter().any(|sample| sample.abs() > 0.1));
    assert_eq!(engine.failed_steps(), 0_u64);
    Ok(())
}
