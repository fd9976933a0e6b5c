//! The `response` command: what the settings do to each frequency, as a table or as plots.

mod curve;
mod plots;

use std::path::PathBuf;

use dashpot::analysis::Plotter;
use dashpot::engine::{ModRoute, ModSource, Param};
use dashpot::formats::atomic::File;
use dashpot::{Error, Result};

use crate::numbers::{in_unit, level_db};
use crate::sound::Sound;
use crate::targets::Format;
use crate::{sound, targets, warn};
use curve::{Curve, phase_degrees};

/// Where along a sweep the response is taken.
const SWEEP_PARTS: &[f64] = &[0.0, 0.25, 0.5, 0.75, 1.0];

#[derive(clap::Args)]
pub struct Arguments {
    /// The host's sample rate
    #[arg(long, value_name = "HZ", value_parser = in_unit("Hz"), default_value_t = 48_000.0)]
    rate: f64,
    /// Write the table here [default: standard output, unless --svg is given]
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write Bode, pole-zero and warping plots here
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    sound: sound::Arguments,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let Arguments { rate, csv, svg, .. } = arguments;
    let sound = Sound::new(&arguments.sound, dashpot::formats::preset::Role::Effect)?;
    if let (Some(csv), Some(svg)) = (csv, svg)
        && targets::is_same_file(csv, svg)
    {
        return Err(Error::new("--csv and --svg name the same file"));
    }
    for (target, format) in [(csv, Format::Csv), (svg, Format::Svg)] {
        target.iter().try_for_each(|target| targets::check(target, format, &sound.sources))?;
    }
    let mut plotter = Plotter::new(&sound.data);
    let parts = if sound.sweeps().is_empty() { &[0.0] } else { SWEEP_PARTS };
    let curves = parts.iter().map(|&part| Curve::new(&mut plotter, &sound, part, *rate));
    let curves = curves.collect::<Result<Vec<_>>>()?;

    // Both files are complete before either takes its place.
    let table = csv.as_ref().map(|path| File::holding(path, csv_of(&curves))).transpose()?;
    let plots = svg.as_ref().map(|path| File::holding(path, plots::svg(&sound, &curves, *rate)));
    let plots = plots.transpose()?;
    if table.is_none() && plots.is_none() {
        crate::print(&csv_of(&curves))?;
    }
    table.into_iter().chain(plots).try_for_each(File::commit)?;

    sound.warn_of_idle_options(false);
    warn_of_what_is_left_out(&curves);
    Ok(())
}

fn warn_of_what_is_left_out(curves: &[Curve]) {
    let is_on = |&param: &Param| curves.iter().any(|curve| curve.settings.get(param) != 0.0);
    let has_source = |route: &ModRoute| {
        curves.iter().any(|curve| curve.settings.modulation(*route).0 != ModSource::Off)
    };
    let routes = ModRoute::EVERY.iter().copied().filter(has_source).map(ModRoute::amount);
    let own = [Param::Drive, Param::EnvAmount, Param::LfoAmount, Param::AutoLevel];
    let left_out: Vec<_> = own.into_iter().chain(routes).filter(is_on).map(Param::name).collect();
    if !left_out.is_empty() {
        warn(format_args!(
            "a response is linear and still, so it leaves out {}",
            left_out.join(" and ")
        ));
    }
    if is_on(&Param::Bypass) {
        warn("a response is that of the effect, so it leaves out Bypass");
    }
}

const HEADING: &str = "frequency_hz,left_db,left_degrees,right_db,right_degrees,\
    analog_left_db,analog_left_degrees,analog_right_db,analog_right_degrees";

/// The curves of a sweep follow one another, and a last column tells them apart.
fn csv_of(curves: &[Curve]) -> String {
    let is_sweep = curves.len() > 1;
    let mut csv = format!("{HEADING}{}\n", if is_sweep { ",sweep_percent" } else { "" });
    for curve in curves {
        for point in &curve.points {
            csv += &point.hz.to_string();
            for &response in point.digital.iter().chain(&point.analog) {
                csv += &format!(",{:.6},{:.6}", level_db(response), phase_degrees(response));
            }
            if is_sweep {
                csv += &format!(",{}", 100.0 * curve.part);
            }
            csv += "\n";
        }
    }
    csv
}
