//! The sources of modulation, as control signals. Each is worked out only while a route uses it.

use crate::dsp::choices::{Division, ModSource};
use crate::dsp::controls::{ControlSignal, NoteSources, TICK, key_level};
use crate::dsp::modulation::envelope::Envelope;
use crate::dsp::modulation::glide::Portamento;
use crate::dsp::modulation::lfo::Lfo;
use crate::dsp::modulation::song::{Bars, Playhead, Song};
use crate::dsp::notes::LeadPitch;
use crate::dsp::pair::Pair;
use crate::dsp::smoother::Smoother;
use crate::dsp::vectors::Vectors;
use crate::engine::settings::Settings;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// The lead note in octaves above middle C, for Key Track. The others are [`ModSource`]s.
    KeyOctaves,
    Envelope,
    Lfo,
    Velocity,
    Key,
    Pressure,
    ModWheel,
}

impl Source {
    const COUNT: usize = Self::ModWheel as usize + 1;
    /// In the order of [`NoteSources`].
    pub const PER_NOTE: [Self; 3] = [Self::Velocity, Self::Key, Self::Pressure];
    /// In the order of [`MidiSources`].
    const MIDI: [Self; 3] = [Self::Velocity, Self::Pressure, Self::ModWheel];

    pub fn of(source: ModSource) -> Option<Self> {
        Some(match source {
            ModSource::Off => return None,
            ModSource::Envelope => Self::Envelope,
            ModSource::Lfo => Self::Lfo,
            ModSource::Velocity => Self::Velocity,
            ModSource::Key => Self::Key,
            ModSource::ModWheel => Self::ModWheel,
            ModSource::Pressure => Self::Pressure,
        })
    }
}

/// The levels that MIDI sets in steps: the lead note's velocity and pressure, and the mod wheel.
pub type MidiSources = [f64; Source::MIDI.len()];

#[derive(Debug, Clone, Copy)]
pub struct Sources {
    pub portamento: Portamento,
    /// The source Key has jumped to the lead note, though Cutoff may still be gliding there.
    is_key_ahead: bool,
    midi: [Smoother; Source::MIDI.len()],
    envelope: Envelope,
    pub lfo: Lfo,
    /// The length of the LFO's cycle, while it is synced to the song.
    lfo_division: Option<Division>,
    /// The LFO's rate while it is not synced.
    lfo_rate_hz: f64,
    tempo_bpm: f64,
    bars: Bars,
    playhead: Playhead,
    rate_hz: f64,
    /// This run's values, for each source that `is_written`.
    signals: [ControlSignal<f64>; Source::COUNT],
    is_written: [bool; Source::COUNT],
    /// The LFO's right channel, while that differs from the left and the model can follow it.
    right_lfo: ControlSignal<f64>,
    has_right_lfo: bool,
    pub has_two_cutoffs: bool,
}

impl Sources {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            portamento: Portamento::new(rate_hz),
            is_key_ahead: false,
            midi: [Smoother::new(rate_hz); _],
            envelope: Envelope::default(),
            lfo: Lfo::new(rate_hz),
            lfo_division: None,
            lfo_rate_hz: 1.0,
            tempo_bpm: 120.0,
            bars: Bars::FOUR_FOUR,
            playhead: Playhead::default(),
            rate_hz,
            signals: Default::default(),
            is_written: Default::default(),
            right_lfo: ControlSignal { moves: true, ..ControlSignal::default() },
            has_right_lfo: false,
            has_two_cutoffs: true,
        }
    }

    pub fn set(&mut self, settings: &Settings) {
        let rate_hz = self.rate_hz;
        self.portamento.glide_s = settings.glide_s;
        self.envelope.set_times(settings.env_attack_s * rate_hz, settings.env_release_s * rate_hz);
        self.lfo.shape = settings.lfo_shape;
        self.lfo.stereo_cycles = settings.lfo_stereo_degrees / 360.0;
        self.lfo_division = settings.lfo_sync.then_some(settings.lfo_division);
        self.lfo_rate_hz = settings.lfo_rate_hz;
        self.sync_lfo();
    }

    /// Says whether the pitch is a new one.
    pub fn follow_pitch(&mut self, pitch: LeadPitch, at_once: bool) -> bool {
        let is_new = pitch != self.portamento.target();
        if is_new {
            self.is_key_ahead &= pitch.changes == self.portamento.target().changes;
            self.portamento.set(pitch, at_once);
        }
        is_new
    }

    /// Says whether any level is a new one.
    pub fn follow_midi(&mut self, levels: MidiSources, at_once: bool) -> bool {
        let is_new = self.midi.each_ref().map(Smoother::target) != levels;
        for (smoother, level) in self.midi.iter_mut().zip(levels) {
            smoother.set(level, at_once);
        }
        is_new
    }

    /// Takes Velocity and Pressure to the lead note's at once, and Key too unless it is to glide.
    pub fn jump_to_lead_note(&mut self) {
        let [velocity, pressure, _] = &mut self.midi;
        velocity.set(velocity.target(), true);
        pressure.set(pressure.target(), true);
        self.is_key_ahead = !self.portamento.has_glide();
    }

    /// The lead note's sources before smoothing. Under Glide, Key is where the glide has got to.
    pub fn lead_note(&self) -> NoteSources {
        let is_gliding =
            self.portamento.has_glide() && self.is_written[Source::KeyOctaves as usize];
        let octaves = match is_gliding {
            true => self.left(Source::KeyOctaves).at(0),
            false => self.portamento.target().octaves(),
        };
        let [velocity, pressure, _] = &self.midi;
        [velocity.target(), key_level(octaves), pressure.target()]
    }

    pub fn follow_song(&mut self, song: &Song) {
        self.tempo_bpm = song.tempo_bpm.unwrap_or(self.tempo_bpm);
        self.bars = song.bars;
        self.playhead.follow(song, self.tempo_bpm / (60.0 * self.rate_hz));
        self.sync_lfo();
    }

    /// Sets the LFO's speed, and while it is synced to a playing song its phase too.
    fn sync_lfo(&mut self) {
        let synced_hz = |division| self.tempo_bpm / (60.0 * self.bars.cycle_beats(division));
        self.lfo.set_speed(self.lfo_division.map_or(self.lfo_rate_hz, synced_hz) / self.rate_hz);
        if let (Some(beats), Some(division)) = (self.playhead.beats(), self.lfo_division) {
            self.lfo.set_phase(self.bars.cycles(division, beats));
        }
    }

    #[inline(always)]
    pub fn tick(&mut self) {
        self.portamento.tick();
        self.midi.iter_mut().for_each(|smoother| smoother.tick(TICK));
        self.envelope.flush();
        self.lfo.tick();
    }

    /// Works a source out for this run, unless that has been done.
    #[inline(always)]
    pub fn write(&mut self, simd: impl Vectors, source: Source, input: &[Pair]) {
        if std::mem::replace(&mut self.is_written[source as usize], true) {
            return;
        }
        let signal = &mut self.signals[source as usize];
        match source {
            Source::KeyOctaves | Source::Key => self.write_keys(input.len()),
            Source::Envelope => {
                // A local copy stays in registers.
                let mut envelope = self.envelope;
                for (level, &frame) in signal.write(true, input.len()).iter_mut().zip(input) {
                    *level = envelope.advance(frame);
                }
                self.envelope = envelope;
            }
            Source::Lfo => {
                self.has_right_lfo = self.has_two_cutoffs && self.lfo.is_stereo();
                let right = self.has_right_lfo.then(|| self.right_lfo.write(true, input.len()));
                self.lfo.write(simd, signal.write(true, input.len()), right);
            }
            Source::Velocity | Source::Pressure | Source::ModWheel => {
                for (smoother, its_source) in self.midi.iter_mut().zip(Source::MIDI) {
                    if its_source == source {
                        smoother.write(signal.write(smoother.moves(), input.len()));
                    }
                }
            }
        }
    }

    /// Writes both `KeyOctaves` and `Key`, since one portamento drives the two.
    fn write_keys(&mut self, len: usize) {
        let [octaves, key] = [Source::KeyOctaves, Source::Key].map(|source| source as usize);
        self.is_written[octaves] = true;
        self.is_written[key] = true;
        let moves = self.portamento.moves();
        for sample in 0..self.signals[octaves].write(moves, len).len() {
            let glide = self.portamento.glide().filter(|_| self.is_key_ahead);
            let now = self.portamento.advance();
            self.signals[octaves].values[sample] = now;
            self.signals[key].values[sample] =
                key_level(now + glide.map_or(0.0, |glide| glide.octaves_left));
        }
        self.signals[key].moves = moves;
    }

    /// What was written for the left channel, or for both if they do not differ.
    #[inline(always)]
    pub fn left(&self, source: Source) -> &ControlSignal<f64> {
        &self.signals[source as usize]
    }

    /// What was written for the right channel, if that differs from the left.
    #[inline(always)]
    pub fn right(&self, source: Source) -> Option<&ControlSignal<f64>> {
        (source == Source::Lfo && self.has_right_lfo).then_some(&self.right_lfo)
    }

    /// Ends a run. The sources that no route used are moved on, so that they keep time.
    #[inline(always)]
    pub fn finish(&mut self, len: usize) {
        let is_written = std::mem::take(&mut self.is_written);
        for (smoother, source) in self.midi.iter_mut().zip(Source::MIDI) {
            if smoother.moves() && !is_written[source as usize] {
                smoother.set(smoother.target(), true);
            }
        }
        if !is_written[Source::KeyOctaves as usize] && self.portamento.moves() {
            (0..len).for_each(|_| _ = self.portamento.advance());
        }
        if !is_written[Source::Envelope as usize] {
            self.envelope.clear();
        }
        if !is_written[Source::Lfo as usize] {
            self.lfo.skip(len);
        }
        self.playhead.advance(len);
    }

    /// Keeps time through a run in which no control moves.
    #[inline(always)]
    pub fn skip(&mut self, len: usize) {
        self.lfo.skip(len);
        self.playhead.advance(len);
    }
}
