//! Sets Output in every file of `assets/presets` by `loudness::correction_db`, lowers Hammer until a
//! chord has room, and prints what it measured. An argument keeps it to the files whose path or
//! content holds that text.

#[path = "../tests/presets/loudness.rs"]
#[expect(dead_code, reason = "the tests play the guitar")]
mod loudness;

use std::error::Error;
use std::fs;
use std::path::Path;

use dashpot::engine::Param;
use dashpot::formats::atomic;
use dashpot::formats::preset::Patch;

/// A struck chord peaks this far under full scale at the most.
const CHORD_DB: f64 = -1.0;

/// Replaces the line of a parameter in a preset's file.
fn rewrite(path: &Path, param: Param, value: f64) -> Result<(), Box<dyn Error>> {
    let (toml, start) = (fs::read_to_string(path)?, format!("{} =", param.id()));
    let line = toml.lines().find(|line| line.starts_with(&start));
    let line = line.ok_or(format!("{} has no {} line", path.display(), param.id()))?;
    let text = param.text(value).replace(".0 %", " %");
    Ok(atomic::write(path, toml.replacen(line, &format!("{start} \"{text}\""), 1))?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut paths = Vec::new();
    for category in Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/presets").read_dir()? {
        for file in category?.path().read_dir()? {
            paths.push(file?.path());
        }
    }
    let wanted = std::env::args().nth(1).unwrap_or_default();
    paths.retain(|path| {
        path.to_string_lossy().contains(&wanted)
            || fs::read_to_string(path).is_ok_and(|toml| toml.contains(&wanted))
    });
    paths.sort();
    println!("{:<28} {:>8} LU on {}", "Preset", "Output", loudness::SOUNDS.join(", "));
    for path in paths {
        let preset = loudness::zeroed(&Patch::read(&path)?, &[Param::Output, Param::Limiter]);
        let measured = loudness::measure_all(&preset);
        let output_db = (10.0 * loudness::correction_db(measured)).round() / 10.0;
        let text = Param::Output.text(output_db);
        println!("{:<28} {text:>8} {:+6.1?}", preset.name, measured.map(|it| it.0 + output_db));
        rewrite(&path, Param::Output, output_db)?;

        // A blow's peak goes with Hammer, and Output is already set by the input's loudness.
        let excess_db = loudness::chord_peak_db(&preset) + output_db - CHORD_DB;
        if excess_db > 0.0 {
            let hammer = preset.settings.get(Param::Hammer) * 10_f64.powf(-excess_db / 20.0);
            rewrite(&path, Param::Hammer, (100.0 * hammer).floor() / 100.0)?;
        }
    }
    Ok(())
}
