//! Draws the pictures in `docs/images`. With `--all [WORD]` it draws every model, view and size, or
//! those with that word in their name, into `target/screenshots`. With `--circuit FILE...` it draws
//! those files' schematics there.

#[path = "../../tests/editor/host.rs"]
pub mod host;
mod raster;
#[path = "../../tests/editor/rig.rs"]
pub mod rig;

use std::error::Error;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use dashpot::editor::{DEFAULT_SIZE, MIN_SIZE};
use dashpot::engine::{NoteEvent, Param};
use dashpot::formats::netlist::{self, Options};
use dashpot::formats::preset::{Role, factory_patches};
use egui::{Event, Vec2};
use egui_kittest::Harness;
use raster::Raster;
use rig::Rig;

/// A name, the host's values, and what is then clicked.
type Shot<'a> = (&'a str, &'a str, &'a [&'a str]);

const DOCS: &[Shot] = &[
    (
        "editor",
        "model=Plate, masses=20, shape=20, cutoff=392, resonance=18, loss=0.997, width=0, tilt=-1, key_track=100, env_amount=0.3, lfo_amount=0.1, mod_1_source=LFO, mod_1_target=Pickup, mod_1_amount=20, mod_2_source=Envelope, mod_2_target=Resonance, mod_2_amount=25",
        &["LFO source"],
    ),
    (
        "poles",
        "model=Elliptic, order=6, cutoff=7k, resonance=45, shape=10, loss=0.8",
        &["Poles view"],
    ),
    (
        "warping",
        "model=String, masses=16, cutoff=880, method=Bilinear",
        &["Warping view", "Compare"],
    ),
    (
        "mouth",
        "model=Mouth, vowel=80, resonance=35, lfo_amount=0.1, mod_1_source=Steps, mod_1_target=Vowel, mod_1_amount=20, steps_smooth=40",
        &["Model view", "Steps source"],
    ),
    ("models", "", &["Model"]),
    ("equations", "cutoff=2k, resonance=50", &["Poles view", "Equations"]),
    ("network", "", &["Model view", "Examples", "Coupled Resonators"]),
    ("circuit", "", &["Presets", "Drive Circuits", "Two-Transistor Fuzz", "Close", "Model view"]),
];
const EXTRAS: &[Shot] = &[
    ("compare", "cutoff=6k, resonance=60", &["Compare", "Phase"]),
    ("compare-poles", "cutoff=6k, resonance=60", &["Compare", "Poles view"]),
    ("compare-time", "cutoff=4k, resonance=50", &["Compare", "Time view"]),
    ("compare-bank", "model=Bar, cutoff=300, resonance=50", &["Compare"]),
    ("delay", "model=Chebyshev, order=8, resonance=60", &["Delay"]),
    (
        "near-1",
        "model=Butterworth, order=7, response=High-pass, cutoff=100",
        &["Poles view", "Near 1"],
    ),
    ("matched", "method=Matched, cutoff=9k, oversampling=2x", &["Warping view"]),
    ("lesson", "", &["Presets", "Lessons", "Bilinear Warping", "Close"]),
    ("compare-bank-time", "model=Bar, cutoff=300, resonance=50", &["Compare", "Time view"]),
    ("equations-bank", "model=Plate", &["Poles view", "Equations"]),
    ("corrector", "method=Matched", &["Model view", "Examples", "Tone Stack", "Poles view"]),
    (
        "keys",
        "model=String, key_track=100, oversampling=2x, voices=16",
        &["Key source", "Range", "Auto-fit"],
    ),
    (
        "sidechain",
        "env_amount=-3, env_source=Sidechain, model=Elliptic, oversampling=4x",
        &["Phase"],
    ),
    (
        "adsr",
        "model=Circuit, mod_1_source=ADSR, mod_1_amount=30, adsr_trigger=Sidechain, adsr_sustain=40",
        &["ADSR source"],
    ),
    (
        "routes",
        "model=Plate, lfo_amount=1, env_amount=1, key_track=100, mod_1_source=Expression, mod_1_target=ADSR Threshold, mod_2_source=Random, mod_3_source=Mod Wheel, mod_4_source=Steps",
        &["Envelope source"],
    ),
    ("lfo", "model=Circuit, lfo_amount=1, lfo_sync=on", &["LFO source"]),
    ("presets", "", &["Next preset", "Presets"]),
    ("modes", "", &["Model view", "Examples", "Coupled Resonators", "Modes"]),
    ("save", "", &["Next preset", "Save preset"]),
    ("files", "", &["Model view", "Open network"]),
    ("custom", "", &["Model view", "Examples", "Tone Stack"]),
    ("custom-poles", "", &["Model view", "Examples", "Tone Stack", "Poles view"]),
    ("custom-warping", "", &["Model view", "Examples", "Tone Stack", "Warping view"]),
    ("custom-time", "", &["Model view", "Examples", "Speaker Crossover", "Time view"]),
    ("beads-poles", "model=String, masses=5, cutoff=2k", &["Poles view"]),
    ("damper", "", &["Model view", "Examples", "Tuned Mass Damper", "Mass tool", "Sheet"]),
    ("grid", "model=Membrane, masses=20", &["Model view", "Edit as Custom"]),
    ("chain", "model=String", &["Model view", "Edit as Custom"]),
    (
        "pot",
        "",
        &["Presets", "Filter Circuits", "Inductor Wah", "Close", "Model view", "Part Rbias1"],
    ),
    (
        "figures",
        "",
        &[
            "Presets",
            "Filter Circuits",
            "Inductor Wah",
            "Close",
            "Model view",
            "Part Q1",
            "Figures",
        ],
    ),
    (
        "knobs",
        "",
        &["Presets", "Filter Circuits", "Programme Equaliser", "Close", "Model view", "Edit knobs"],
    ),
    (
        "volts",
        "",
        &["Presets", "Drive Circuits", "Triode Stage", "Close", "Model view", "Operating point"],
    ),
    ("message", "", &["Copy"]),
    ("refusal", "", &["Model view", "Examples", "One Mass", "Mass tool", "Sheet", "Save network"]),
];
const SIZES: [(&str, Vec2, f32); 3] =
    [("small", MIN_SIZE, 1.0), ("usual", DEFAULT_SIZE, 1.0), ("double", DEFAULT_SIZE, 2.0)];

fn main() -> Result<(), Box<dyn Error>> {
    let root = PathBuf::from(env!("CARGO_MANIFEST_DIR"));
    let args: Vec<String> = std::env::args().skip(1).collect();
    let word = match args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => {
            draw_instrument(&[], DEFAULT_SIZE, 1.0, &root.join("docs/images/instrument.png"))?;
            return DOCS.iter().try_for_each(|shot| {
                draw(shot, DEFAULT_SIZE, 1.0, &root.join(format!("docs/images/{}.png", shot.0)))
            });
        }
        ["--all"] => "",
        ["--all", word] => word,
        ["--circuit", ref files @ ..] => {
            return files.iter().try_for_each(|file| {
                draw_circuit(Path::new(file), &root.join("target/screenshots"))
            });
        }
        _ => return Err("the options are --all [WORD] and --circuit FILE...".into()),
    };
    let review = |shot: &Shot| {
        let names = SIZES.map(|(name, size, scale)| {
            (format!("{name}-{}.png", shot.0.to_lowercase()), size, scale)
        });
        let mut wanted = names.into_iter().filter(|name| name.0.contains(word));
        wanted.try_for_each(|(name, size, scale)| {
            draw(shot, size, scale, &root.join("target/screenshots").join(name))
        })
    };
    for clicks in [&["Response view"], &["Model"], &["Presets"]] {
        for (size_name, size, scale) in SIZES {
            let name = format!("{size_name}-instrument-{}.png", clicks[0].to_lowercase());
            if name.contains(word) {
                draw_instrument(clicks, size, scale, &root.join("target/screenshots").join(name))?;
            }
        }
    }
    DOCS.iter().chain(EXTRAS).try_for_each(review)?;
    for model in Param::Model.choices() {
        for view in ["Response", "Poles", "Warping", "Time", "Model"] {
            review(&(
                &format!("{model}-{view}"),
                &format!("model={model}, cutoff=440, resonance=50"),
                &[&format!("{view} view")],
            ))?;
        }
    }
    let circuits = factory_patches().iter().filter(|patch| patch.netlist().is_some());
    for patch in circuits {
        for view in ["Response", "Poles", "Warping", "Time", "Model"] {
            let clicks =
                ["Presets", &patch.category, &patch.name, "Close", &format!("{view} view")];
            review(&(&format!("circuit-{view}-{}", patch.name.replace(' ', "-")), "", &clicks))?;
        }
    }
    Ok(())
}

fn draw_circuit(file: &Path, folder: &Path) -> Result<(), Box<dyn Error>> {
    let netlist = netlist::read(file, &Options::default())?;
    let name = Path::new(file.file_name().unwrap_or_default()).with_extension("png");
    photograph(Role::Effect, DEFAULT_SIZE, 1.0, &folder.join(name), |rig| {
        Param::KNOBS
            .into_iter()
            .zip(netlist.positions())
            .for_each(|(knob, at)| rig.host.automate(knob, at as f32));
        rig.shared.data.set_netlist(netlist).expect("it was checked when it was read");
        rig.automate("model=Circuit, method=Bilinear, loss=1, oversampling=4x");
        rig.click(&["Model view"]);
    })
}

fn draw(
    &(_, values, clicks): &Shot,
    size: Vec2,
    scale: f32,
    path: &Path,
) -> Result<(), Box<dyn Error>> {
    photograph(Role::Effect, size, scale, path, |rig| {
        rig.automate(values);
        rig.click(&["Source", "Drums"]);
        rig.click(clicks);
    })
}

/// With a chord held.
fn draw_instrument(
    clicks: &[&str],
    size: Vec2,
    scale: f32,
    path: &Path,
) -> Result<(), Box<dyn Error>> {
    photograph(Role::Instrument, size, scale, path, |rig| {
        rig.click(clicks);
        for note in [48, 55, 63, 70] {
            rig.send(NoteEvent::Press { channel: 0, note, velocity: 0.8 });
        }
    })
}

fn photograph(
    role: Role,
    size: Vec2,
    scale: f32,
    path: &Path,
    prepare: impl FnOnce(&mut Rig),
) -> Result<(), Box<dyn Error>> {
    let raster = Raster::default();
    let mut rig = Rig::build_as(
        role,
        Harness::builder().with_size(size).with_pixels_per_point(scale).renderer(raster.clone()),
    );
    prepare(&mut rig);
    rig.harness.event(Event::PointerGone);
    rig.play(44);

    let primitives = rig.harness.ctx.tessellate(rig.harness.output().shapes.clone(), scale);
    let [width, height] = [size.x, size.y].map(|side| (side * scale) as usize);
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut encoder = png::Encoder::new(File::create(path)?, width as u32, height as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.write_header()?.write_image_data(&raster.paint(&primitives, [width, height], scale))?;
    println!("{}", path.display());
    Ok(())
}
