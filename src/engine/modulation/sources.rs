//! The sources of modulation, as control signals. Each is worked out only while a route uses it.

use crate::dsp::choices::{Division, EnvSource, LfoShape, ModSource, Trigger};
use crate::dsp::controls::{ControlSignal, NoteSources, TICK, key_level};
use crate::dsp::modulation::adsr::Adsr;
use crate::dsp::modulation::envelope::Envelope;
use crate::dsp::modulation::glide::Portamento;
use crate::dsp::modulation::hits::Hits;
use crate::dsp::modulation::lfo::{Lfo, Sequence};
use crate::dsp::modulation::song::{Bars, Playhead, Song};
use crate::dsp::notes::{Controllers, LeadPitch, Notes, Touch};
use crate::dsp::pair::Pair;
use crate::dsp::smoother::Smoother;
use crate::dsp::vectors::Vectors;
use crate::engine::settings::{Settings, gain};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    // MIDI sets these seven in steps. The first four are the lead note's.
    Velocity,
    Pressure,
    Slide,
    Random,
    ModWheel,
    Breath,
    Expression,
    /// The lead note in octaves above middle C, for Key Track. The others are [`ModSource`]s.
    KeyOctaves,
    Key,
    Envelope,
    Lfo,
    Adsr,
    Steps,
}

const MIDI_COUNT: usize = Source::KeyOctaves as usize;
const LEAD_COUNT: usize = Source::ModWheel as usize;

impl Source {
    const COUNT: usize = Self::Steps as usize + 1;
    /// In the order of [`NoteSources`].
    const PER_NOTE: [Self; 6] =
        [Self::Velocity, Self::Key, Self::Pressure, Self::Slide, Self::Random, Self::Adsr];

    pub fn of(source: ModSource) -> Option<Self> {
        Some(match source {
            ModSource::Off => return None,
            ModSource::Envelope => Self::Envelope,
            ModSource::Lfo => Self::Lfo,
            ModSource::Velocity => Self::Velocity,
            ModSource::Key => Self::Key,
            ModSource::ModWheel => Self::ModWheel,
            ModSource::Pressure => Self::Pressure,
            ModSource::Slide => Self::Slide,
            ModSource::Breath => Self::Breath,
            ModSource::Expression => Self::Expression,
            ModSource::Adsr => Self::Adsr,
            ModSource::Steps => Self::Steps,
            ModSource::Random => Self::Random,
        })
    }
}

/// The two sounds that a source can listen to, over one run.
#[derive(Clone, Copy)]
pub struct Heard<'a> {
    pub input: &'a [Pair],
    pub sidechain: &'a [Pair],
}

#[derive(Debug, Clone, Copy)]
pub struct Sources {
    /// With the routes to the sources' own controls applied.
    pub settings: Settings,
    pub portamento: Portamento,
    /// The source Key has jumped to the lead note, though Cutoff may still be gliding there.
    is_key_ahead: bool,
    midi: [Smoother; MIDI_COUNT],
    /// False if none of those moves.
    midi_moves: bool,
    /// The serial of the newest note that has been heard of.
    newest_note: u64,
    envelope: Envelope,
    adsr: Adsr,
    /// It has moved since the tick. It counts as resting only from a tick on, so that blocks cannot affect when.
    adsr_moves: bool,
    hits: Hits,
    pub lfo: Lfo,
    pub steps: Lfo<Sequence>,
    tempo_bpm: f64,
    bars: Bars,
    pub playhead: Playhead,
    rate_hz: f64,
    /// This run's values, for each source that `is_written`.
    signals: [ControlSignal; Source::COUNT],
    is_written: [bool; Source::COUNT],
    /// The follower and the detector of hits hold sound, which must go if no route uses them.
    is_following: bool,
    is_detecting: bool,
    /// The LFO's right channel, while that differs from the left and the model can follow it.
    right_lfo: ControlSignal,
    has_right_lfo: bool,
    pub has_two_cutoffs: bool,
}

impl Sources {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            settings: Settings::default(),
            portamento: Portamento::new(rate_hz),
            is_key_ahead: false,
            midi: [Smoother::new(rate_hz); _],
            midi_moves: false,
            newest_note: Notes::PLACEHOLDER_SERIAL,
            envelope: Envelope::default(),
            adsr: Adsr::new(rate_hz),
            adsr_moves: false,
            hits: Hits::new(rate_hz),
            lfo: Lfo::new(LfoShape::Sine, rate_hz),
            steps: Lfo::new(Sequence::default(), rate_hz),
            tempo_bpm: 120.0,
            bars: Bars::FOUR_FOUR,
            playhead: Playhead::default(),
            rate_hz,
            signals: Default::default(),
            is_written: Default::default(),
            is_following: false,
            is_detecting: false,
            right_lfo: ControlSignal { moves: true, ..ControlSignal::default() },
            has_right_lfo: false,
            has_two_cutoffs: true,
        }
    }

    pub fn set(&mut self, settings: &Settings) {
        if settings.adsr_trigger != self.settings.adsr_trigger {
            self.adsr.release();
            self.hits.clear();
        }
        self.settings = *settings;
        self.portamento.glide_s = settings.glide_s;
        settings.tune_follower(&mut self.envelope, self.rate_hz);
        self.adsr.set_shape(settings.adsr_shape());
        if settings.adsr_trigger != Trigger::Notes {
            self.hits.threshold = gain(settings.adsr_threshold_db);
        }
        self.lfo.shape = settings.lfo_shape;
        self.lfo.stereo_cycles = settings.lfo_stereo_degrees / 360.0;
        self.steps.shape.smooth = settings.steps_smooth;
        self.sync();
    }

    /// Heads for what the notes now come to, and says whether anything is new.
    pub fn follow_notes(&mut self, notes: &Notes, at_once: bool) -> bool {
        self.follow_pitch(notes.lead_pitch(), at_once)
            | self.follow_midi(notes, at_once)
            | self.follow_gate(notes)
    }

    fn follow_pitch(&mut self, pitch: LeadPitch, at_once: bool) -> bool {
        let is_new = pitch != self.portamento.target();
        if is_new {
            self.is_key_ahead &= pitch.changes == self.portamento.target().changes;
            self.portamento.set(pitch, at_once);
        }
        is_new
    }

    fn follow_midi(&mut self, notes: &Notes, at_once: bool) -> bool {
        let lead = notes.lead();
        let [pressure, slide] = [Touch::Pressure, Touch::Slide].map(|it| notes.touch_of(it, lead));
        let Controllers { mod_wheel, breath, expression } = notes.controllers;
        let levels = [lead.velocity, pressure, slide, lead.random, mod_wheel, breath, expression];
        let is_new = self.midi.each_ref().map(Smoother::target) != levels;
        for (smoother, level) in self.midi.iter_mut().zip(levels) {
            smoother.set(level, at_once);
        }
        self.midi_moves |= is_new;
        is_new
    }

    /// Each note starts the ADSR and may restart the LFO. The last to end releases the ADSR.
    fn follow_gate(&mut self, notes: &Notes) -> bool {
        let newest = notes.newest().serial;
        let has_new_note = std::mem::replace(&mut self.newest_note, newest) != newest;
        if has_new_note && self.settings.lfo_retrigger {
            self.lfo.set_phase(0.0);
        }
        if self.settings.adsr_trigger == Trigger::Notes {
            if has_new_note {
                self.adsr.trigger();
            }
            if !notes.has_held_note() {
                self.adsr.release();
            }
        }
        self.adsr.moves()
    }

    /// Takes the lead note's sources to its own at once, and Key too unless it is to glide.
    pub fn jump_to_lead_note(&mut self) {
        self.midi[..LEAD_COUNT].iter_mut().for_each(|it| it.set(it.target(), true));
        self.is_key_ahead = !self.portamento.has_glide();
    }

    /// A source as it stands before the next sample, with no smoothing.
    pub fn level(&self, source: Source) -> f64 {
        match source {
            Source::KeyOctaves => self.portamento.target().octaves(),
            Source::Key => key_level(self.portamento.target().octaves()),
            Source::Envelope => self.envelope.level(),
            Source::Lfo => self.lfo.level(),
            Source::Adsr => self.adsr.level(),
            Source::Steps => self.steps.level(),
            midi => self.midi[midi as usize % MIDI_COUNT].target(),
        }
    }

    /// Its place in [`NoteSources`], if each voice has its own.
    #[inline(always)]
    pub fn place_per_note(&self, source: Source) -> Option<usize> {
        let is_shared = source == Source::Adsr && self.settings.adsr_trigger != Trigger::Notes;
        Source::PER_NOTE.iter().position(|&it| it == source && !is_shared)
    }

    /// The lead note's sources on the run's first sample, before smoothing. Under Glide, Key is
    /// where the glide has got to.
    pub fn lead_note(&self) -> NoteSources {
        let is_written = |source| self.is_written[source as usize];
        Source::PER_NOTE.map(|source| match source {
            Source::Key if self.portamento.has_glide() && is_written(Source::KeyOctaves) => {
                key_level(self.left(Source::KeyOctaves).at(0))
            }
            Source::Adsr => self.left(source).at(0),
            _ => self.level(source),
        })
    }

    pub fn follow_song(&mut self, song: &Song) {
        self.tempo_bpm = song.tempo_bpm.unwrap_or(self.tempo_bpm);
        self.bars = song.bars;
        self.playhead.follow(song, self.tempo_bpm / (60.0 * self.rate_hz));
        self.sync();
    }

    /// Sets the speeds of the LFO and Steps, and the phase of each that is locked to a playing song.
    fn sync(&mut self) {
        let Settings { lfo_sync, lfo_division, steps_division, .. } = self.settings;
        let synced_hz = |division| self.tempo_bpm / (60.0 * self.bars.cycle_beats(division));
        let lfo_hz = if lfo_sync { synced_hz(lfo_division) } else { self.settings.lfo_rate_hz };
        self.lfo.set_speed(lfo_hz / self.rate_hz);
        self.steps.set_speed(synced_hz(steps_division) / self.rate_hz);
        if let Some(beats) = self.playhead.beats() {
            let cycles = |division: Division| self.bars.cycles(division, beats);
            self.steps.set_phase(cycles(steps_division));
            if lfo_sync && !self.settings.lfo_retrigger {
                self.lfo.set_phase(cycles(lfo_division));
            }
        }
    }

    #[inline(always)]
    pub fn tick(&mut self) {
        self.portamento.tick();
        if self.midi_moves {
            self.midi.iter_mut().for_each(|smoother| smoother.tick(TICK));
            self.midi_moves = self.midi.iter().any(Smoother::moves);
        }
        if self.is_following {
            self.envelope.flush();
        }
        if self.is_detecting {
            self.hits.flush();
        }
        self.adsr_moves = false;
        self.lfo.tick();
    }

    /// Works a source out for this run, unless that has been done.
    #[inline(always)]
    pub fn write(&mut self, simd: impl Vectors, source: Source, heard: Heard) {
        if std::mem::replace(&mut self.is_written[source as usize], true) {
            return;
        }
        let (signal, len) = (&mut self.signals[source as usize], heard.input.len());
        match source {
            Source::KeyOctaves | Source::Key => self.write_keys(len),
            Source::Envelope => {
                let is_sidechain = self.settings.env_source == EnvSource::Sidechain;
                let frames = if is_sidechain { heard.sidechain } else { heard.input };
                self.envelope.write(simd, frames, signal.write(true, len));
                self.is_following = true;
            }
            Source::Lfo => {
                self.has_right_lfo = self.has_two_cutoffs && self.lfo.is_stereo();
                let right = self.has_right_lfo.then(|| self.right_lfo.write(true, len));
                self.lfo.write(simd, signal.write(true, len), right);
            }
            Source::Adsr => self.write_adsr(heard),
            Source::Steps => self.steps.write(simd, signal.write(true, len), None),
            midi => {
                let smoother = &mut self.midi[midi as usize % MIDI_COUNT];
                smoother.write(simd, signal.write(smoother.moves(), len));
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

    fn write_adsr(&mut self, Heard { input, sidechain }: Heard) {
        // Local copies stay in registers.
        let (mut adsr, mut hits) = (self.adsr, self.hits);
        let trigger = self.settings.adsr_trigger;
        self.is_detecting = trigger != Trigger::Notes;
        self.adsr_moves |= self.is_detecting || adsr.moves();
        let levels = self.signals[Source::Adsr as usize].write(self.adsr_moves, input.len());
        let frames = if trigger == Trigger::Sidechain { sidechain } else { input };
        for (level, &frame) in levels.iter_mut().zip(frames) {
            if self.is_detecting {
                hits.play(frame, &mut adsr);
            }
            *level = adsr.advance();
        }
        self.adsr = adsr;
        self.hits = hits;
    }

    /// What was written for the left channel, or for both if they do not differ.
    #[inline(always)]
    pub fn left(&self, source: Source) -> &ControlSignal {
        &self.signals[source as usize]
    }

    /// What was written for the right channel, if that differs from the left.
    #[inline(always)]
    pub fn right(&self, source: Source) -> Option<&ControlSignal> {
        (source == Source::Lfo && self.has_right_lfo).then_some(&self.right_lfo)
    }

    /// Ends a run. The sources that no route used are moved on, so that they keep time.
    #[inline(always)]
    pub fn finish(&mut self, len: usize) {
        let is_written = std::mem::take(&mut self.is_written);
        let is_unused = |source: Source| !is_written[source as usize];
        if self.midi_moves {
            let unused = self.midi.iter_mut().zip(is_written).filter(|it| !it.1);
            unused.for_each(|(smoother, _)| smoother.set(smoother.target(), true));
        }
        if is_unused(Source::KeyOctaves) && self.portamento.moves() {
            (0..len).for_each(|_| _ = self.portamento.advance());
        }
        if is_unused(Source::Envelope) && std::mem::take(&mut self.is_following) {
            self.envelope.clear();
        }
        if is_unused(Source::Adsr) && std::mem::take(&mut self.is_detecting) {
            self.hits.clear();
            self.adsr.release();
        }
        if is_unused(Source::Adsr) && self.adsr.moves() {
            self.adsr.finish();
        }
        if is_unused(Source::Lfo) {
            self.lfo.skip(len);
        }
        if is_unused(Source::Steps) {
            self.steps.skip(len);
        }
        self.playhead.advance(len);
    }

    /// Keeps time through a run in which no control moves.
    #[inline(always)]
    pub fn skip(&mut self, len: usize) {
        self.lfo.skip(len);
        self.steps.skip(len);
        self.playhead.advance(len);
    }
}
