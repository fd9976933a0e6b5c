//! What the editor shows of a sound while it plays. None of it changes the sound.

use super::path::{Sidechain, samples};
use super::{Engine, ModSource, Param};
use crate::dsp::choices::EnvSource;
use crate::dsp::controls::TICK;
use crate::dsp::modulation::envelope::Envelope;
use crate::dsp::pair::Pair;
use crate::dsp::vectors::Baseline;

/// -80 dBFS.
const AUDIBLE: f32 = 1e-4;
/// The sidechain counts as heard for this long after its last sound: longer than a slow beat.
const HEARD_S: f64 = 2.0;

/// A follower of its own, since the sound's runs only while something follows it.
#[derive(Default)]
pub(crate) struct Watch {
    envelope: Envelope,
    sidechain_left_s: f64,
}

impl Watch {
    /// Takes a block that the engine is about to play.
    pub fn listen(&mut self, engine: &Engine, channels: &[&mut [f32]], sidechain: Sidechain) {
        let ([first, ..], Engine { settings, path, .. }) = (channels, engine) else { return };
        let input: [&[f32]; 2] = [first, channels.get(1).unwrap_or(first)];
        let heard = if settings.env_source == EnvSource::Sidechain { sidechain } else { &input };
        let rate_hz = path.rate_hz;
        path.playing.modulation.source_settings().tune_follower(&mut self.envelope, rate_hz);
        for start in (0..first.len()).step_by(TICK) {
            let frames = &mut [Pair::ZERO; TICK][..TICK.min(first.len() - start)];
            samples::read_any(heard, start, frames);
            if settings.env_source == EnvSource::Input {
                samples::choose_sides(settings.input, frames);
            }
            self.envelope.write(Baseline, frames, &mut [0.0; TICK]);
            self.envelope.flush();
        }
        let is_audible = sidechain.iter().copied().flatten().any(|sample| sample.abs() > AUDIBLE);
        let left_s = self.sidechain_left_s - first.len() as f64 / rate_hz;
        self.sidechain_left_s = if is_audible { HEARD_S } else { left_s.max(0.0) };
    }

    pub fn hears_sidechain(&self) -> bool {
        self.sidechain_left_s > 0.0
    }

    pub fn level(&self, engine: &Engine, source: ModSource) -> f64 {
        match source {
            ModSource::Envelope => self.envelope.level(),
            _ => engine.path.playing.modulation.level(source),
        }
    }
}

impl Engine {
    /// Each channel's Cutoff, with its modulation.
    pub(crate) fn cutoff_hz(&self) -> [f64; 2] {
        self.path.playing.cutoff_hz()
    }

    /// One of [`Param::MOD_TARGETS`] with its modulation, for the newest note.
    pub(crate) fn live_value(&self, target: Param) -> f64 {
        if target == Param::Cutoff { self.cutoff_hz()[0] } else { self.path.playing.value(target) }
    }

    /// The LFO's phase and that of Steps, in cycles and in steps from their starts.
    pub(crate) fn phases(&self) -> [f64; 2] {
        self.path.playing.modulation.phases()
    }

    /// 1 unless the limiter is at work.
    pub(crate) fn limiter_gain(&self) -> f64 {
        self.path.limiter.gain
    }
}
