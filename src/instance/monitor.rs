//! The line between the audio thread and the editor: meters and samples one way, test sounds the other.

mod keyboard;
mod tap;

use std::sync::atomic::Ordering::{Acquire, Relaxed};
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU64, AtomicUsize};

use atomic_float::{AtomicF32, AtomicF64};

pub use crate::dsp::sources::{Generator, Source};
use crate::engine::{ModSource, Param};
pub use keyboard::Keyboard;
pub use tap::Tap;

/// The samples that are kept for the spectra.
pub const RECENT_FRAMES: usize = 16_384;

/// Every field stands alone, so a torn read costs one odd frame of the display and nothing more.
pub struct Monitor {
    /// While this is off, the audio thread writes nothing here and plays no test sound.
    pub is_watched: AtomicBool,
    /// The host's rate, or 48 kHz before it has said.
    pub rate_hz: AtomicF64,
    /// Whether the track has one channel.
    pub is_mono: AtomicBool,
    /// Each channel's Cutoff with its modulation, or 0 while nothing has played.
    pub cutoff_hz: [AtomicF32; 2],
    /// Each channel's output peak since the editor last swapped in a zero.
    pub peaks: [AtomicF32; 2],
    /// The limiter's least gain since the editor last swapped in a one.
    pub limiter_gain: AtomicF32,
    /// The steps that a circuit's solver has given up on, since the editor last swapped in a zero.
    pub failed_steps: AtomicU64,
    /// The time that the engine took, and that of the sound that it made, since the editor last
    /// swapped in zeros.
    pub busy_s: [AtomicF64; 2],
    /// Set it to strike the model once.
    pub strike: AtomicBool,
    /// The hammer has been thrown since the editor last looked.
    pub(crate) has_struck: AtomicBool,
    /// The keys that are held, and the one under the mouse.
    pub keyboard: Keyboard,
    test_sound: AtomicU8,
    /// In the order of [`Param::MOD_TARGETS`], and NaN while nothing has played.
    live_values: [AtomicF64; Param::MOD_TARGETS.len()],
    source_levels: [AtomicF64; ModSource::ALL.len()],
    /// The LFO's in cycles, and that of Steps in steps.
    phases: [AtomicF64; 2],
    hears_sidechain: AtomicBool,
    /// The input's left and right, then the output's.
    recent: Box<[[AtomicF32; 4]]>,
    frames_written: AtomicUsize,
}

impl Default for Monitor {
    fn default() -> Self {
        Self {
            is_watched: false.into(),
            rate_hz: 48_000.0.into(),
            is_mono: false.into(),
            cutoff_hz: Default::default(),
            peaks: Default::default(),
            limiter_gain: 1.0.into(),
            failed_steps: 0.into(),
            busy_s: Default::default(),
            strike: false.into(),
            has_struck: false.into(),
            keyboard: Keyboard::default(),
            test_sound: (Source::Off as u8).into(),
            live_values: std::array::from_fn(|_| f64::NAN.into()),
            source_levels: Default::default(),
            phases: Default::default(),
            hears_sidechain: false.into(),
            recent: (0..RECENT_FRAMES).map(|_| Default::default()).collect(),
            frames_written: 0.into(),
        }
    }
}

impl Monitor {
    /// The sound that is added to the input. It is not part of the state.
    pub(crate) fn test_sound(&self) -> Source {
        Source::ALL.get(usize::from(self.test_sound.load(Relaxed))).copied().unwrap_or(Source::Off)
    }

    pub(crate) fn set_test_sound(&self, sound: Source) {
        self.test_sound.store(sound as u8, Relaxed);
    }

    /// They must not outlast the window, which holds the only way to stop them.
    pub(crate) fn stop_test_sounds(&self) {
        self.set_test_sound(Source::Off);
        self.strike.store(false, Relaxed);
        self.keyboard.lift();
    }

    /// A target's value with its modulation, for the newest voice, in the units of `Settings::get`.
    pub fn live_value(&self, param: Param) -> Option<f64> {
        let place = Param::MOD_TARGETS.iter().position(|&target| target == param)?;
        Some(self.live_values[place].load(Relaxed)).filter(|value| !value.is_nan())
    }

    /// What a source gives now, whether or not anything follows it.
    pub fn source_level(&self, source: ModSource) -> f64 {
        self.source_levels[source as usize].load(Relaxed)
    }

    /// From 0 to 1.
    pub fn lfo_phase(&self) -> f64 {
        self.phases[0].load(Relaxed).rem_euclid(1.0)
    }

    /// How many steps have passed since the first, with the part of the present one.
    pub fn steps_phase(&self) -> f64 {
        self.phases[1].load(Relaxed)
    }

    /// Whether the sidechain has carried any sound lately.
    pub fn hears_sidechain(&self) -> bool {
        self.hears_sidechain.load(Relaxed)
    }

    /// Counts up while audio plays and the editor watches.
    pub fn frames_written(&self) -> usize {
        self.frames_written.load(Acquire)
    }

    /// The last `count` frames, oldest first: the input's left and right, then the output's.
    pub fn recent(&self, count: usize) -> impl Iterator<Item = [f32; 4]> {
        let first = self.frames_written().wrapping_sub(count);
        (0..count).map(move |i| {
            self.recent[first.wrapping_add(i) % RECENT_FRAMES]
                .each_ref()
                .map(|value| value.load(Relaxed))
        })
    }

    /// Stores a block's left and right from `lane` on, and gives their peaks.
    fn record(&self, channels: &[&mut [f32]], lane: usize) -> [f32; 2] {
        let first = self.frames_written.load(Relaxed);
        let mut peaks = [0.0_f32; 2];
        for (side, channel) in channels.iter().cycle().take(2).enumerate() {
            for (i, &sample) in channel.iter().enumerate() {
                let sample = if sample.abs() < 1e6 { sample } else { 0.0 };
                self.recent[first.wrapping_add(i) % RECENT_FRAMES][lane + side]
                    .store(sample, Relaxed);
                peaks[side] = peaks[side].max(sample.abs());
            }
        }
        peaks
    }
}
