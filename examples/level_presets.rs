//! Sets Output in every file of `assets/presets` by `loudness::correction_db`, and prints what it
//! measured. An argument keeps it to the files whose path or content holds that text.

#[path = "../tests/presets/loudness.rs"]
mod loudness;

use std::error::Error;
use std::fs;
use std::path::Path;

use dashpot::engine::Param;
use dashpot::formats::atomic;
use dashpot::formats::preset::Patch;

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

        let toml = fs::read_to_string(&path)?;
        let line = toml
            .lines()
            .find(|line| line.starts_with("output ="))
            .ok_or(format!("{} has no output line", path.display()))?;
        atomic::write(&path, toml.replacen(line, &format!("output = \"{text}\""), 1))?;
    }
    Ok(())
}
