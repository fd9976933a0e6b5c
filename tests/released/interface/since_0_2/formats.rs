use std::fmt::Debug;
use std::path::PathBuf;

use dashpot::Result;
use dashpot::analog::{Partial, Recording};
use dashpot::circuit::Netlist;
use dashpot::engine::NoteEvent;
use dashpot::formats::midi::{self, Cue};
use dashpot::formats::preset::{self, Folder, Patch, Preset};
use dashpot::formats::recording;

use crate::commands::desk;
use crate::interface::implement;

#[test]
fn limits() {
    let sizes: [(usize, usize); 2] = [(midi::MAX_BYTES, 8 << 20), (Recording::MAX_PARTIALS, 256)];
    assert!(sizes.iter().all(|(now, released)| now >= released));
    let (song_s, hit_s): (f64, u32) = (midi::MAX_S, recording::MAX_S);
    assert!(song_s >= 21_600.0 && hit_s >= 60);
    assert_eq!((recording::USUAL_PARTIALS, Recording::POOR_FIT_DB), (64_usize, -10.0_f64));
}

#[test]
fn songs() -> Result<()> {
    implement!([Sync + Debug + Copy + PartialEq] for Cue);
    let cues: Vec<(f64, Cue)> = midi::read(desk().path().join("song.mid"))?;
    let press = NoteEvent::Press { channel: 0, note: 57, velocity: 90.0 / 127.0 };
    let first = [Cue::Tempo(150.0_f64, 0.0_f64), Cue::Bar(3.0_f64, 0.0_f64), Cue::Note(press)];
    assert_eq!(cues[..3], first.map(|cue| (0.0, cue)));
    Ok(())
}

#[test]
fn recordings() -> Result<()> {
    implement!([Sync + Debug + Clone + PartialEq + Default] for Recording);
    implement!([Sync + Debug + Copy + PartialEq] for Partial);
    let path = |folder: &tempfile::TempDir| folder.path().join("bell.wav");
    let bell: Recording = recording::learn(path(&desk()), 3_usize, |_: f64| Ok(()))?;
    let (name, root_hz): (&str, f64) = (bell.name(), bell.root_hz());
    assert!(name == "bell" && (root_hz - 410.0).abs() < 0.01);
    let partials: &[Partial] = bell.partials();
    let Partial { hz, decay_s, level, phase, .. } = partials[1];
    let figures: [f64; 4] = [hz, decay_s, level, phase];
    assert!((hz - 1130.0).abs() < 0.01 && figures.iter().all(|figure| figure.is_finite()));
    assert!(bell.unexplained_db().is_some_and(|db: f64| db < -60.0));
    let lower: Recording = bell.with_root(205.0_f64)?;
    assert_eq!(lower.root_hz(), 205.0);
    Ok(())
}

#[test]
fn patches() -> Result<()> {
    implement!([Sync + Debug + Clone + PartialEq + Default + From<Preset>] for Patch);
    let all: &'static [Patch] = preset::factory_patches();
    let pedal = all.iter().find(|patch| patch.name == "Inductor Wah").unwrap();
    let (plain, netlist): (&Preset, Option<&Netlist>) = (pedal, pedal.netlist());
    let made: Patch =
        Patch::new(plain.clone(), netlist.unwrap()).with_recording(&Recording::default());
    assert_eq!((&made, made.recording()), (pedal, None::<&Recording>));
    let narrowed: Result<Preset> = made.try_into();
    assert!(narrowed.is_err());
    let toml: String = pedal.to_toml();
    assert_eq!(Patch::from_toml(&toml)?, *pedal);

    let folder = tempfile::tempdir().unwrap();
    let path: PathBuf = Folder::at(folder.path()).save_patch(pedal)?;
    let (): () = pedal.write(&path)?;
    assert_eq!(Patch::read(&path)?, *pedal);
    Ok(())
}
