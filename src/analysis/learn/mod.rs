//! From a recorded hit to its partials.
//!
//! It fits `y[n] = Re Σ a·e^(λn)`. Each round takes the strongest [`peaks`] of what is still unexplained,
//! and then moves all `a` and `λ` together by [`least_squares`]. If that finds [`hum`], the hum is
//! subtracted and the rest is fitted afresh.

mod hum;
mod least_squares;
mod peaks;
mod ring;
mod summary;

use std::f64::consts::TAU;

use crate::analog::recording::{DECAY_NEPERS, Fit, Partial, Recording};
use crate::{Error, Result};
use least_squares::Problem;
use ring::Ring;

/// Under -100 dBFS, it is silence.
const LEAST_PEAK: f64 = 1e-5;
/// The hit starts at the first sample within 20 dB of its peak, and ends with 70 dB of its energy spent.
const ONSET: f64 = 0.1;
const SPENT: f64 = 1e-7;
const SHORTEST_S: f64 = 0.01;
/// 43 s at 48 kHz. It bounds the time and the memory at any rate.
const MOST_SAMPLES: usize = 1 << 21;
/// With more unexplained than this, the partials are those of chance.
const NOISE_DB: f64 = -2.0;
/// Each fit uncovers only the harmonics of the hum that are among its strongest rings.
const MOST_FITS: usize = 4;
/// With under this part of its energy left once the hum has gone, it was nothing else.
const LEAST_BESIDES_HUM: f64 = 1e-3;

/// `report` hears the part that is done, and stops the work by giving an error.
pub fn learn(
    name: String,
    samples: &[f64],
    rate_hz: f64,
    most_partials: usize,
    report: &mut dyn FnMut(f64) -> Result<()>,
) -> Result<Recording> {
    let (mut hit, mut furthest) = (trimmed(samples, rate_hz)?, 0.0_f64);
    let mut report = |part: f64| {
        furthest = furthest.max(part);
        report(furthest)
    };
    let mut rings = Vec::new();
    for pass in 0..MOST_FITS {
        // Hum can hide where the hit starts and ends.
        if pass > 0 {
            hit = trimmed(&hit, rate_hz)?;
        }
        rings = fit(&hit, rate_hz, most_partials, &mut report)?;
        let hum = Vec::from_iter(rings.extract_if(.., |it| hum::is_hum(it, hit.len(), rate_hz)));
        if hum.is_empty() {
            break;
        }
        let clean = ring::unexplained(&hit, &hum);
        if ring::energy(&clean) < LEAST_BESIDES_HUM * ring::energy(&hit) {
            return Err(Error::new("it is a steady hum, with no ring to learn"));
        }
        hit = clean;
    }
    let rest = ring::unexplained(&hit, &rings);
    let unexplained_db = 10.0 * (ring::energy(&rest) / ring::energy(&hit)).max(1e-20).log10();
    let tenth = hit.len() / 10;
    let is_steady = ring::energy(&hit[8 * tenth..9 * tenth]) > 0.1 * ring::energy(&hit[..tenth]);
    if is_steady && unexplained_db > Recording::POOR_FIT_DB {
        return Err(Error::new(
            "it is noise or a running sound, with no ring to learn; use a recording of one hit that dies away",
        ));
    }
    if unexplained_db > NOISE_DB {
        return Err(Error::new(
            "it is nearly all noise, as a cymbal is; use a hit that rings with a pitch",
        ));
    }
    rings.sort_by(|a, b| a.exponent.im.total_cmp(&b.exponent.im));
    let partial = |ring: &Ring| Partial {
        hz: ring.exponent.im * rate_hz / TAU,
        decay_s: (-DECAY_NEPERS / (ring.exponent.re * rate_hz))
            .clamp(*Recording::DECAYS_S.start(), *Recording::DECAYS_S.end()),
        level: ring.amplitude.norm(),
        phase: ring.amplitude.arg(),
    };
    let partials: Vec<Partial> = rings.iter().map(partial).collect();
    let fit = Fit { unexplained_db, spectra_db: summary::spectra_db(&hit, &rest, rate_hz) };
    Recording { name, root_hz: summary::root_hz(&partials), partials, fit: Some(fit) }.checked()
}

/// At most so many rings that explain the hit.
fn fit(
    hit: &[f64],
    rate_hz: f64,
    most_rings: usize,
    report: &mut dyn FnMut(f64) -> Result<()>,
) -> Result<Vec<Ring>> {
    let problem = Problem::new(hit, rate_hz);
    let (mut rings, mut rest) = (Vec::<Ring>::new(), hit.to_vec());
    let mut finder = peaks::Finder::new(hit.len(), rate_hz);
    while rings.len() < most_rings {
        let wanted = (rings.len() / 2).max(8).min(most_rings - rings.len());
        let found = finder.strongest(&rest, wanted, problem.energy);
        if found.is_empty() {
            break;
        }
        rings.extend(found);
        let done = rings.len() as f64 / most_rings as f64;
        problem.improve(&mut rings, 4, &mut || report(0.8 * done * done))?;
        rest = ring::unexplained(hit, &rings);
    }
    problem.improve(&mut rings, 8, &mut || report(0.9))?;
    rings.retain(|ring| ring.amplitude.norm() > 1e-12);
    Ok(rings)
}

/// The hit alone, with no offset, and a peak of 1.
fn trimmed(samples: &[f64], rate_hz: f64) -> Result<Vec<f64>> {
    // A hit dies away about its offset, and may have a mean of its own.
    let last = &samples[samples.len() - samples.len().div_ceil(4)..];
    let offset = last.iter().sum::<f64>() / last.len().max(1) as f64;
    let peak = samples.iter().fold(0.0, |peak, sample| (sample - offset).abs().max(peak));
    if peak < LEAST_PEAK {
        return Err(Error::new("it is silent"));
    }
    let scaled = samples.iter().map(|sample| (sample - offset) / peak);
    let mut hit: Vec<f64> =
        scaled.skip_while(|sample| sample.abs() < ONSET).take(MOST_SAMPLES).collect();
    let mut spare = SPENT * ring::energy(&hit);
    while hit.pop_if(|last| last.powi(2) < spare).map(|last| spare -= last * last).is_some() {}
    if (hit.len() as f64) < (SHORTEST_S * rate_hz).max(32.0) {
        return Err(Error::new("it is a click of under 10 ms, with no ring to learn"));
    }
    Ok(hit)
}
