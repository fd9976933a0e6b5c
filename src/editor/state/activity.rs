//! What the audio thread reports, smoothed for the eye.

use std::sync::atomic::Ordering::Relaxed;

use super::key_lights::KeyLights;
use super::live::Live;
use crate::analysis::Spectrum;
use crate::engine::{Param, Settings};
use crate::instance::monitor::Monitor;

pub const SILENT_DB: f32 = -100.0;
/// With no block for this long, the host has stopped calling.
const STOPPED_S: f32 = 0.4;
const METER_FALL_DB_PER_S: f32 = 30.0;
const SPECTRUM_FALL_DB_PER_S: f32 = 45.0;
const REBOUND_S: f32 = 0.35;
const HOLD_S: f32 = 1.5;
/// The drawings move at this rate, for no eye could follow the real one.
const MOTION_HZ: f64 = 1.6;

#[derive(Debug, Clone, Copy)]
pub struct Meter {
    pub level_db: f32,
    pub held_db: f32,
    held_for_s: f32,
}

pub struct Activity {
    pub meters: [Meter; 2],
    /// How far the limiter has turned the sound down.
    pub limiting_db: f32,
    /// The input's bands, then the output's.
    pub spectra_db: [Vec<f32>; 2],
    /// The spectra hold still.
    pub is_frozen: bool,
    pub live: Live,
    pub keys: KeyLights,
    /// How far a drawing swings, from 0 to 1.
    pub swing: f32,
    /// Where a drawing's lowest mode is in its cycle, in radians.
    pub phase: f64,
    /// Each channel's Cutoff, while sound plays and something modulates it.
    pub modulated_hz: Option<[f64; 2]>,
    /// How far the hammer has come back from its last blow, from 0 to 1.
    pub hammer_lift: f32,
    spectrum: Spectrum,
    frames_seen: usize,
    quiet_s: f32,
}

impl Activity {
    pub fn new(monitor: &Monitor) -> Self {
        Self {
            meters: [Meter { level_db: SILENT_DB, held_db: SILENT_DB, held_for_s: 0.0 }; 2],
            limiting_db: 0.0,
            spectra_db: [(); 2].map(|()| vec![Spectrum::FLOOR_DB; Spectrum::BANDS]),
            is_frozen: false,
            live: Live::default(),
            keys: KeyLights::new(&monitor.keyboard),
            swing: 0.0,
            phase: 0.0,
            modulated_hz: None,
            hammer_lift: 1.0,
            spectrum: Spectrum::default(),
            frames_seen: monitor.frames_written(),
            quiet_s: STOPPED_S,
        }
    }

    pub fn follow(
        &mut self,
        monitor: &Monitor,
        settings: &Settings,
        wants_spectra: bool,
        elapsed_s: f32,
    ) {
        let frames = monitor.frames_written();
        let has_news = std::mem::replace(&mut self.frames_seen, frames) != frames;
        self.quiet_s = if has_news { 0.0 } else { self.quiet_s + elapsed_s };
        for (meter, peak) in self.meters.iter_mut().zip(&monitor.peaks) {
            let fallen_db = (meter.level_db - METER_FALL_DB_PER_S * elapsed_s).max(SILENT_DB);
            meter.level_db = fallen_db.max(20.0 * peak.swap(0.0, Relaxed).log10());
            meter.held_for_s += elapsed_s;
            if meter.level_db >= meter.held_db || meter.held_for_s > HOLD_S {
                (meter.held_db, meter.held_for_s) = (meter.level_db, 0.0);
            }
        }
        let limiting_db = 20.0 * monitor.limiter_gain.swap(1.0, Relaxed).max(1e-5).recip().log10();
        self.limiting_db = limiting_db.max(self.limiting_db * (-6.0 * elapsed_s).exp());

        let loudest_db = self.meters[0].level_db.max(self.meters[1].level_db);
        let swing = (1.0 + loudest_db / 54.0).clamp(0.0, 1.0).powf(1.5);
        self.swing += (swing - self.swing) * (1.0 - (-25.0 * elapsed_s).exp());
        let turned = std::f64::consts::TAU * MOTION_HZ * f64::from(elapsed_s);
        self.phase = if self.swing < 1e-3 { 0.0 } else { self.phase + turned };

        let has_struck = monitor.has_struck.swap(false, Relaxed);
        self.hammer_lift =
            if has_struck { 0.0 } else { (self.hammer_lift + elapsed_s / REBOUND_S).min(1.0) };

        let is_playing = self.quiet_s < STOPPED_S;
        self.live.follow(monitor, settings, is_playing, elapsed_s);
        self.keys.follow(&monitor.keyboard, is_playing, elapsed_s);
        let is_modulated = settings.modulates(Param::Cutoff);
        let cutoff_hz = monitor.cutoff_hz.each_ref().map(|hz| f64::from(hz.load(Relaxed)));
        self.modulated_hz = (is_modulated && is_playing && cutoff_hz[0] > 0.0).then_some(cutoff_hz);

        if self.is_frozen {
            return;
        }
        for level_db in self.spectra_db.iter_mut().flatten() {
            *level_db = (*level_db - SPECTRUM_FALL_DB_PER_S * elapsed_s).max(Spectrum::FLOOR_DB);
        }
        if has_news && wants_spectra {
            self.analyse(monitor);
        }
    }

    fn analyse(&mut self, monitor: &Monitor) {
        let (input, output): (Vec<_>, Vec<_>) =
            monitor.recent(Spectrum::FRAMES).map(|[a, b, c, d]| ([a, b], [c, d])).unzip();
        for (shown, frames) in self.spectra_db.iter_mut().zip([input, output]) {
            if frames.iter().any(|frame| *frame != [0.0; 2]) {
                let levels_db = self.spectrum.levels_db(&frames, monitor.rate_hz.load(Relaxed));
                shown.iter_mut().zip(levels_db).for_each(|(shown, new)| *shown = shown.max(new));
            }
        }
    }

    /// Whether the next frame will differ from this one.
    pub fn is_moving(&self) -> bool {
        self.modulated_hz.is_some()
            || self.live.is_moving()
            || self.keys.is_moving()
            || self.hammer_lift < 1.0
            || self.meters.iter().any(|meter| meter.held_db > SILENT_DB)
            || !self.is_frozen
                && self.spectra_db.iter().flatten().any(|&level_db| level_db > SILENT_DB)
    }
}
