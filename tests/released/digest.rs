//! A few numbers that stand for a sound, and how far it may stray from them.

use dashpot::engine::{ModRow, ModSource, Param, Settings};

/// The samples that go into one number of a digest.
const SPAN: usize = 500;

/// What was played, and how closely it must repeat.
pub struct Take {
    pub digest: Vec<f64>,
    pub kind: Kind,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    Still,
    /// A control moves. A faster way to follow it may round differently.
    Moving,
    /// Newton's method stops at a tolerance, so another solver lands elsewhere within it.
    Circuit,
}

impl Kind {
    pub fn of(settings: &Settings, has_notes: bool, is_automated: bool) -> Self {
        let is_open = |param| settings.get(param) != 0.0;
        let has_route = ModRow::ALL.into_iter().any(|row| {
            let (source, _, amount) = settings.modulation(row);
            source != ModSource::Off && amount != 0.0
        });
        // One of several voices keeps its pitch, but a lone one is retuned from note to note.
        let is_lone =
            settings.get(Param::Voices) == 1.0 || settings.why_idle(Param::Voices).is_some();
        let is_retuned = has_notes && is_lone && is_open(Param::KeyTrack);
        let is_modulated = has_route || is_open(Param::EnvAmount) || is_open(Param::LfoAmount);
        if settings.plays_netlist() {
            Self::Circuit
        } else if is_automated || is_modulated || is_retuned {
            Self::Moving
        } else {
            Self::Still
        }
    }

    pub fn limit_db(self) -> f64 {
        match self {
            Self::Still => -140.0,
            Self::Moving => -110.0,
            Self::Circuit => -80.0,
        }
    }
}

/// Even from -1 to 1. It is Knuth's linear congruential generator, as no crate's is frozen.
pub fn randoms(mut state: u64) -> impl Iterator<Item = f64> {
    std::iter::repeat_with(move || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1_u64 << 52) as f64 - 1.0
    })
}

/// The sum of each span of samples, under random signs. Every sample counts, and the signs keep
/// errors from cancelling: on average, a difference between two sounds has the same energy as the
/// difference between their digests.
pub fn digest(samples: &[f32]) -> Vec<f64> {
    let signed: Vec<f64> =
        samples.iter().zip(randoms(3)).map(|(&x, sign)| f64::from(x) * sign.signum()).collect();
    signed.chunks(SPAN).map(|span| span.iter().sum()).collect()
}

/// The energy of the difference between two digests, over that of the first. It is NaN if they
/// differ in length, or if the first is silent and so holds nothing.
pub fn change_db(frozen: &[f64], now: &[f64]) -> f64 {
    let change: f64 = frozen.iter().zip(now).map(|(a, b)| (a - b).powi(2)).sum();
    let energy: f64 = frozen.iter().map(|a| a * a).sum();
    let is_comparable = frozen.len() == now.len() && energy > 0.0;
    if is_comparable { 10.0 * (change / energy).log10() } else { f64::NAN }
}

#[test]
fn a_digest_shows_a_small_change_at_its_true_level() {
    let [left, right] = crate::performance::input();
    let changed = right.iter().zip(&left).map(|(sample, noise)| sample + 1e-6 * noise).collect();
    let [before, after] = [right, changed].map(|right| digest(&[left.clone(), right].concat()));
    // One of two channels has changed by -120 dB.
    let found_db = change_db(&before, &after);
    assert!((found_db + 123.0).abs() < 3.0, "{found_db}");
    assert!(change_db(&before, &before[1..]).is_nan() && change_db(&[0.0], &[0.0]).is_nan());
}
