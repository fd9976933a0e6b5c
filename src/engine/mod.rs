//! The whole effect, with no host: settings in, sound out.
//!
//! ```
//! use dashpot::engine::{Engine, Param, Settings, SharedData};
//!
//! let mut settings = Settings::default();
//! settings.set(Param::Model, Param::Model.parse("Ladder")?);
//! settings.set(Param::Cutoff, 800.0);
//! let mut engine = Engine::new(48_000.0, 1, &settings, &SharedData::default())?;
//! let mut step = [0.5_f32; 4800];
//! engine.process(&mut [&mut step]);
//! // A quarter of Resonance takes a quarter off the bass.
//! assert!((step[4799] - 0.375).abs() < 0.001);
//! # Ok::<(), dashpot::Error>(())
//! ```

mod designs;
mod effective;
mod keys;
mod lock;
mod model_list;
pub(crate) mod models;
mod modulation;
mod path;
mod settings;
mod shared_data;
mod starting;
mod structure;
mod switching;
mod tail;
mod user_data;
mod voices;
mod watch;

pub use crate::dsp::choices::LfoShape;
pub use crate::dsp::modulation::steps::Steps;
pub use crate::dsp::vectors::vector_set;
pub(crate) use designs::Designer;
pub use keys::NoteEvent;
pub(crate) use lock::locked;
pub(crate) use modulation::{CUTOFF_TRAVEL_OCTAVES, half_angle};
/// Another name for [`ModRoute`].
pub use settings::ModRoute as ModRow;
pub(crate) use settings::{Family, Page, Panel, ParamSet, Scale, Unit, Uptake};
pub use settings::{ModRoute, ModSource, Param, Settings};
pub use shared_data::SharedData;
/// Another name for [`SharedData`].
pub use shared_data::SharedData as SharedNetwork;
pub(crate) use structure::Structure;
pub(crate) use user_data::{Data, DataKind, PerKind, UserData};
pub(crate) use watch::Watch;

use crate::dsp::controls::TICK;
use crate::dsp::modulation::song::{Bars, Song};
use crate::dsp::vectors::{InstructionSet, vectorised};
use crate::{Error, Result};
use designs::Designs;
use keys::Keys;
use modulation::Reach;
use path::SignalPath;
use switching::Switching;
use tail::{MAX_TAIL_S, Sustain, Tail};

/// Plays one model on one or two channels.
///
/// It owns a control thread. Making and dropping it may block. No other method allocates, locks or
/// waits, unless [`Engine::set_offline`] lets it wait.
pub struct Engine {
    settings: Settings,
    keys: Keys,
    song: Song,
    /// The sound has yet to hear of `song`.
    has_song_news: bool,
    designs: Designs,
    switching: Switching,
    path: SignalPath,
    tail: Tail,
    sustain: Sustain,
    failed_steps: u64,
    instructions: InstructionSet,
}

impl Engine {
    /// Makes the first design and starts the control thread.
    ///
    /// A model that cannot be designed, here or later, is silent, and
    /// [`SharedData::last_failure`] and the log say why.
    ///
    /// # Errors
    /// A rate outside 1 kHz to 1.536 MHz, or a channel count other than 1 or 2.
    pub fn new(
        rate_hz: f64,
        channels: usize,
        settings: &Settings,
        data: &SharedData,
    ) -> Result<Self> {
        check_rate(rate_hz)?;
        if !(1..=2).contains(&channels) {
            return Err(Error::new(format_args!(
                "Dashpot plays mono or stereo, not {channels} channels"
            )));
        }
        let designs = Designs::new(settings, rate_hz, channels == 1, data)?;
        Ok(Self {
            settings: *settings,
            keys: Keys::default(),
            song: Song::UNKNOWN,
            has_song_news: false,
            path: SignalPath::new(rate_hz, channels == 1, settings, &designs),
            designs,
            switching: Switching::new(rate_hz),
            tail: Tail::default(),
            sustain: Sustain::default(),
            failed_steps: 0,
            instructions: InstructionSet::best(),
        })
    }

    /// Forgets all sound. What is set before the next sample applies at once.
    pub fn reset(&mut self) {
        self.designs.abandon();
        self.switching.reset();
        self.path.reset();
        (self.keys, self.tail) = (Keys::default(), Tail::default());
        self.sustain = Sustain::default();
    }

    /// Offline, [`Engine::process`] waits for the control thread, so that every render is the same.
    pub fn set_offline(&mut self, is_offline: bool) {
        self.designs.set_may_wait(is_offline);
    }

    pub(crate) fn is_offline(&self) -> bool {
        self.designs.may_wait()
    }

    /// Follows these settings from the next sample, as automation.
    pub fn set(&mut self, settings: &Settings) {
        self.change(settings, settings.differences(&self.settings));
    }

    /// The same for the `changed` parameters alone.
    #[inline(always)]
    pub(crate) fn change(&mut self, settings: &Settings, changed: ParamSet) {
        let is_continuous = (changed - Param::CONTINUOUS).is_empty();
        for param in changed.iter() {
            self.settings.copy(param, settings);
            if is_continuous && self.switching.follows_settings() {
                self.path.playing.smooth(param, settings);
            }
        }
        if is_continuous { self.tail.invalidate() } else { self.take_settings() }
    }

    /// Fades to these settings as a new sound, as for a preset, without passing through values between.
    pub fn load(&mut self, settings: &Settings) {
        self.designs.abandon();
        self.switching.restart();
        self.settings = *settings;
        self.take_settings();
    }

    fn take_settings(&mut self) {
        self.designs.want(&self.settings);
        self.switching.change(&self.settings, &self.path.playing.settings);
        self.path.set_ends(&self.settings, false);
        if self.switching.follows_settings() {
            self.path.playing.set(&self.settings, self.designs.steps());
        }
        self.tail.invalidate();
    }

    /// Tells Steps and a synced LFO the tempo and, while the song plays, its position in quarter notes at the next sample.
    pub fn follow_song(&mut self, tempo_bpm: Option<f64>, position_beats: Option<f64>) {
        self.song.follow(tempo_bpm, position_beats);
        self.has_song_news = true;
    }

    /// Tells Steps and a synced LFO the length of a bar and where the present one starts, in quarter notes.
    /// Without a length a bar is 4/4, and without a start the bars count from the start of the song.
    pub fn follow_bar(&mut self, bar_beats: Option<f64>, bar_start_beats: Option<f64>) {
        self.song.bars = Bars::new(bar_beats, bar_start_beats);
        self.has_song_news = true;
    }

    /// The delay of the whole effect.
    pub fn latency_samples(&self) -> usize {
        self.settings.latency_samples()
    }

    /// How long the output takes to fall by 120 dB once the input ends. `None` if the model sings by itself.
    pub fn tail_samples(&mut self) -> Option<usize> {
        self.foreseen_tail_samples().filter(|_| !self.sustain.is_heard())
    }

    /// How many of a circuit's steps its solver has given up on so far. Each stayed bounded.
    pub fn failed_steps(&self) -> u64 {
        self.failed_steps
    }

    fn foreseen_tail_samples(&mut self) -> Option<usize> {
        self.tail.get(self.path.clock, || {
            let mut tails = self.keys.pitches(self.settings.voices).map(|pitch| {
                let reach = Reach::new(&self.settings, pitch);
                tail::samples(&reach, self.designs.design_for(&self.settings), self.path.rate_hz)
            });
            tails.try_fold(0, |longest, tail| Some(tail?.max(longest)))
        })
    }

    /// Filters a block of any length in place. Channels past the engine's own are left alone.
    pub fn process(&mut self, channels: &mut [&mut [f32]]) {
        self.process_with_sidechain(channels, &[]);
    }

    /// The same, with up to two channels for the envelope follower and the ADSR to hear, while
    /// they are set to Sidechain. Where those are missing or too short, they hear silence.
    pub fn process_with_sidechain(&mut self, channels: &mut [&mut [f32]], sidechain: &[&[f32]]) {
        let (left, mut right) = match channels {
            [] => return,
            [left, right, ..] if !self.path.is_mono => (left, Some(right)),
            [left, ..] => (left, None),
        };
        let len = right.as_ref().map_or(left.len(), |right| right.len().min(left.len()));
        if len == 0 {
            return;
        }
        self.prepare_block();
        vectorised!(self.instructions, self, left, |simd, engine, left| {
            let mut done = 0;
            while done < len {
                if engine.path.offset() == 0 {
                    engine.tick();
                }
                let run = done..len.min(done + TICK - engine.path.offset());
                done = run.end;
                let right = right.as_mut().map(|right| &mut right[run.clone()]);
                engine.path.hear(sidechain, run.clone());
                engine.path.run(simd, &mut left[run], right);
            }
        });
    }

    #[inline(always)]
    fn prepare_block(&mut self) {
        if self.designs.data_has_changed() {
            self.take_settings();
        }
        let has_new_notes = self.keys.hand_over(&self.settings, self.path.playing.notes());
        if self.switching.is_starting() {
            self.start();
        }
        if has_new_notes {
            self.path.playing.follow_notes();
        }
        if std::mem::take(&mut self.has_song_news) {
            self.path.follow_song(&self.song.take());
        }
    }

    fn start(&mut self) {
        self.switching.start(&self.settings, &mut self.designs);
        self.path.start(&self.settings, &mut self.designs);
        self.path.playing.modulation.follow_notes(&self.keys.notes, true);
        self.tail = Tail::default();
        self.has_song_news = true;
    }

    #[inline(always)]
    fn tick(&mut self) {
        if let Some(transition) = self.switching.tick(self.path.clock, &mut self.designs) {
            self.path.begin(transition, &self.settings, &mut self.designs);
            self.tail.invalidate();
        }
        let (health, ringing) = (self.path.playing.health(), self.path.playing.ringing_samples());
        self.failed_steps += health.failed_steps;
        let foreseen = (health.level > 0.0 && ringing > TICK).then(|| self.foreseen_tail_samples());
        self.sustain.listen(health.level, ringing, foreseen.flatten(), self.path.rate_hz);
        // A ring that warping has made endless is cut short, so that the tail stays true.
        if ringing as f64 > (MAX_TAIL_S - 1.0) * self.path.rate_hz && self.tail_samples().is_some()
        {
            self.switching.restart();
        }
        self.path.tick();
    }
}

/// Whether an engine can play at this rate.
///
/// # Errors
/// A rate outside 1 kHz to 1.536 MHz.
pub fn check_rate(rate_hz: f64) -> Result<()> {
    if (1_000.0..=1_536_000.0).contains(&rate_hz) {
        Ok(())
    } else {
        Err(Error::new(format_args!(
            "the sample rate must be from 1000 to 1536000 Hz, not {rate_hz}"
        )))
    }
}
