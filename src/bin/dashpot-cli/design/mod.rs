//! `design`: from an analog system to filter weights.

mod fir;
mod json;
mod method;
mod subject;
mod text;

use clap::Args;
use dashpot::analog::{Stability, System};
use dashpot::discrete::{Deviation, Filter, Map, Weights};
use dashpot::{Complex64, Error, Result};

use crate::numbers::{in_unit, positive};
use method::{Method, Tuning};
use subject::{Analog, Prototype, Subject};

/// A list typed as one word. The alias keeps clap from expecting one word for each item.
type Polynomial = Vec<Complex64>;

#[derive(Args)]
#[command(
    subcommand_value_name = "PROTOTYPE",
    subcommand_help_heading = "Prototypes",
    disable_help_subcommand = true
)]
pub struct Arguments {
    #[command(subcommand)]
    prototype: Option<Prototype>,
    /// Numerator of H(s), highest power first; complex numbers as 1+2i
    #[arg(long, value_name = "B,..", value_parser = coefficients, allow_hyphen_values = true, requires = "den")]
    num: Option<Polynomial>,
    /// Denominator of H(s), in the same way
    #[arg(long, value_name = "A,..", value_parser = coefficients, allow_hyphen_values = true, requires = "num")]
    den: Option<Polynomial>,
    /// Samples per second (required)
    #[arg(long, global = true, value_name = "HZ", value_parser = in_unit("Hz"))]
    rate: Option<f64>,
    #[command(flatten)]
    tuning: Tuning,
    /// Where to look for the worst error [default: up to a quarter of the rate]
    #[arg(long, global = true, value_name = "LOW,HIGH", value_parser = band, allow_hyphen_values = true)]
    band: Option<(f64, f64)>,
    /// Print JSON
    #[arg(long, global = true)]
    json: bool,
}

/// One digital filter, with all that is printed about it.
pub struct Design {
    method: &'static str,
    map: Option<Map>,
    /// The method with its settings, for a reader.
    label: String,
    filter: Filter,
    weights: Weights,
    /// How many samples later than the analog system the weights answer, by design.
    delay: usize,
    band_hz: (f64, f64),
    deviation: Deviation,
    /// Where it starts, and its highest level in decibels.
    stop_band: Option<(f64, f64)>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let rate_hz = arguments.rate.ok_or_else(|| Error::new("--rate HZ is required"))?;
    positive("the rate", rate_hz)?;
    let subject = match (&arguments.prototype, &arguments.num, &arguments.den) {
        (Some(prototype), None, None) => prototype.subject(rate_hz)?,
        (None, Some(num), Some(den)) => System::from_coefficients(num, den)?.into(),
        _ => return Err(Error::new("give either a prototype, or --num and --den")),
    };
    crate::print(&match subject {
        Subject::Analog(analog) => digitise(arguments, &analog, rate_hz)?,
        Subject::Fir(design) => {
            arguments.tuning.refuse_all()?;
            if arguments.band.is_some() {
                return Err(Error::new(
                    "--band does not apply to an FIR design: its edges set the band",
                ));
            }
            if arguments.json {
                json::report(None, &design, &[])
            } else {
                text::report(None, &design)
            }
        }
    })
}

fn digitise(arguments: &Arguments, analog: &Analog, rate_hz: f64) -> Result<String> {
    let system = &analog.system;
    if system.gain == Complex64::ZERO {
        return Err(Error::new("the numerator is zero"));
    }
    let lowest_hz = analog.natural_hz.map_or(f64::INFINITY, |hz| hz / 10.0);
    let band_hz = (arguments.band).unwrap_or((lowest_hz.min(rate_hz / 2400.0), rate_hz / 4.0));
    let design = |method: Method, map: Map, label: &str| {
        let filter = map.digitise(system, rate_hz)?;
        let weights = filter.weights();
        if !weights.b.iter().chain(&weights.a).all(|weight| weight.is_finite()) {
            return Err(Error::new("the weights are too large to hold at this rate"));
        }
        Ok(Design {
            method: method.name(),
            map: Some(map),
            label: label.to_owned(),
            weights,
            delay: filter.lookahead(),
            band_hz,
            deviation: filter.deviation(system, band_hz.0, band_hz.1)?,
            filter,
            stop_band: None,
        })
    };
    let maps = arguments.tuning.maps(analog, rate_hz)?;
    let rows: Vec<Row> = (maps.into_iter())
        .map(|(method, map, label)| Row { design: design(method, map, &label), label })
        .collect();
    // In a comparison, one of the other maps may fail without spoiling the rest.
    let first = rows[0].design.as_ref().map_err(Error::clone)?;
    Ok(match (arguments.json, rows.len()) {
        (true, 1) => json::report(Some(system), first, &[]),
        (true, _) => json::report(Some(system), first, &rows),
        (false, 1) => text::report(Some(system), first),
        (false, _) => text::comparison(system, first, &rows),
    })
}

/// One line of a comparison.
struct Row {
    label: String,
    design: Result<Design>,
}

fn stability_name(stability: Stability) -> &'static str {
    match stability {
        Stability::Stable => "stable",
        Stability::Marginal => "marginal",
        Stability::Unstable => "unstable",
    }
}

/// Takes lists as they are pasted from Python or from print: `[1, (2+3j), −4]`.
fn coefficients(list: &str) -> Result<Polynomial> {
    let plain = list.to_lowercase().replace('−', "-").replace(['[', ']', '(', ')'], " ");
    let number = |word: &str| {
        let word = word.trim();
        // Complex parsing alone would read the i of "inf" as the imaginary unit.
        (word.parse::<f64>().map(Complex64::from).ok()).or_else(|| word.parse().ok()).ok_or_else(
            || Error::new(format_args!("'{word}' is not a number; separate numbers with commas")),
        )
    };
    plain.split(',').map(number).collect()
}

fn band(list: &str) -> Result<(f64, f64)> {
    let hz = |typed: &str| in_unit("Hz")(typed.trim());
    match list.trim_matches(['[', ']', '(', ')']).split(',').collect::<Vec<_>>()[..] {
        [low, high] => Ok((hz(low)?, hz(high)?)),
        _ => Err(Error::new("a band is two frequencies, such as 20,20k")),
    }
}
