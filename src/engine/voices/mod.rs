//! A core that plays a resonator from the keys. Start reading at [`voice`].
//!
//! Each run has two halves. [`Voices::control`] deals with notes and tuning, and works out the blow
//! of a note that is struck. [`Voices::render`] then makes all the sound that is heard.

mod allocation;
mod exciter;
mod modulation;
mod trial;
mod voice;

use crate::dsp::controls::{Controls, Core, Excitation, Setup, TICK, note_sources};
use crate::dsp::exciters::mallet::Mallet;
use crate::dsp::notes::Note;
use crate::dsp::oversampler::MAX_FRAMES;
use crate::dsp::pair::{Pair, is_zero};
use crate::dsp::resonator::Resonator;
use crate::dsp::vectors::{InstructionSet, vectorised};
use allocation::Progress;
use exciter::Trigger;
use modulation::TickControls;
use trial::{Trial, Tried};
use voice::{Activity, Life, Voice};

/// A voice that nothing drives ends here, at -160 dB, so that it soon costs nothing.
const RELEASED_FLOOR: f64 = 1e-8;

/// How notes are given to voices.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Allocation {
    /// A single voice ignores the notes, and always hears the input. This is for a passive circuit.
    Filter,
    /// A single voice takes every note. Its pitch is Cutoff, which Key Track takes to the lead note.
    Mono,
    /// Each of up to so many notes has a voice, with a pitch of its own.
    Poly(usize),
}

impl Allocation {
    /// For this value of the parameter Voices.
    pub fn for_voices(voices: usize) -> Self {
        if voices > 1 { Self::Poly(voices) } else { Self::Mono }
    }

    /// How many voices can play notes at once. A single note may have an earlier ring under it.
    fn playing_voices(self) -> usize {
        match self {
            Self::Filter => 0,
            Self::Mono => 2,
            Self::Poly(notes) => notes,
        }
    }

    /// Those, and a spare for each note, so that a stolen voice can fade out while the next starts.
    pub fn heard_voices(self) -> usize {
        self.playing_voices() + if let Self::Poly(notes) = self { notes } else { 1 }
    }

    /// How many voices the resonator must have: the heard ones, and then those of the trials.
    pub fn voices(self) -> usize {
        self.heard_voices() + self.playing_voices()
    }
}

pub struct Voices<R> {
    pub resonator: R,
    allocation: Allocation,
    /// Each goes with the resonator's voice of the same index.
    voices: Vec<Voice>,
    /// The voices from this index on are free. A note takes the lowest free voice, so a run with
    /// few notes has few to look at.
    in_use: usize,
    setup: Setup,
    progress: Progress,
    tick_controls: TickControls,
    mallet: Mallet,
    trials: Vec<Trial>,
    /// The last frame of the previous run.
    last_input: Pair,
    instructions: InstructionSet,
    /// Room for a run's input, and for one voice's signal.
    input: [Pair; MAX_FRAMES],
    signal: [Pair; MAX_FRAMES],
}

impl<R: Resonator> Voices<R> {
    /// `resonator` has [`Allocation::voices`] voices.
    pub fn new(resonator: R, allocation: Allocation) -> Self {
        Self {
            resonator,
            allocation,
            voices: (0..allocation.heard_voices()).map(|_| Voice::free(&Setup::IDLE)).collect(),
            in_use: 0,
            setup: Setup::IDLE,
            progress: Progress::default(),
            tick_controls: TickControls::default(),
            mallet: Mallet::new(),
            trials: (allocation.heard_voices()..allocation.voices()).map(Trial::new).collect(),
            last_input: Pair::ZERO,
            instructions: InstructionSet::best(),
            input: [Pair::ZERO; MAX_FRAMES],
            signal: [Pair::ZERO; MAX_FRAMES],
        }
    }

    fn is_poly(&self) -> bool {
        matches!(self.allocation, Allocation::Poly(_))
    }

    /// Gets every voice ready for a run. `input` is `None` if the run is to be skipped.
    fn control(&mut self, controls: &Controls, input: Option<&[Pair]>) {
        if controls.offset == 0 {
            self.tick(controls);
        }
        let has_news = self.progress.revision != Some(controls.notes.revision);
        if has_news && self.allocation != Allocation::Filter {
            self.follow_notes(controls, input.is_some());
        }
        let has_input = input.is_some_and(|frames| frames.iter().any(|&frame| !is_zero(frame)));
        for index in 0..self.in_use {
            if !self.voices[index].is_free() {
                let has_woken = self.wake_if_driven(index, has_input);
                self.tune(index, controls, has_woken);
                if let Some(trigger) = self.voices[index].exciter.pending {
                    self.strike(index, trigger, controls);
                }
            }
        }
    }

    fn tick(&mut self, controls: &Controls) {
        self.tick_controls.sample(controls);
        self.resonator.set_ports(&self.tick_controls.ports());
        let steps = TICK * self.setup.factor;
        for index in 0..self.in_use {
            let voice = &mut self.voices[index];
            if !voice.is_free() {
                voice.tick_feed(steps);
                voice.exciter.tick(steps, || self.resonator.slowest_decay(index));
                self.modulate(index, controls, true);
            }
        }
        self.tick_trials(controls.tone.morph.at(0));
    }

    fn tick_trials(&mut self, morph: f64) {
        for trial in &mut self.trials {
            let Some(index) = trial.voice() else { continue };
            if !self.voices[index].is_running() {
                trial.stop();
            }
            let factor = trial.tick(morph, &mut self.resonator, &self.setup);
            if factor < 1.0 {
                self.resonator.scale(index, factor);
                self.voices[index].exciter.scale(factor);
            }
        }
    }

    /// Works out a voice's own controls. Call it on each tick, and when a sleeping voice takes a note.
    fn modulate(&mut self, index: usize, controls: &Controls, is_tick: bool) {
        let voice = &mut self.voices[index];
        let shared = &self.tick_controls;
        let mut ports = None;
        if shared.routes.is_empty() || self.allocation == Allocation::Filter {
            voice.modulation.copy(shared);
        } else {
            if let Some(&note) = voice.note() {
                let sources = match self.allocation {
                    Allocation::Mono => controls.note_routes.lead,
                    _ => {
                        let adsr = voice.modulation.play_adsr(&note, is_tick, shared, &self.setup);
                        note_sources(&controls.notes, &note, voice.pitch.semitones() / 12.0, adsr)
                    }
                };
                voice.modulation.smooth_sources(sources, voice.is_asleep());
            }
            ports = voice.modulation.modulate(shared, &self.setup);
        }
        let had_damper = voice.damper.acts();
        voice.damper.set_amount(voice.modulation.damper, &self.setup);
        if voice.damper.acts() != had_damper {
            // Whether a released voice is damped is decided with the notes.
            self.progress.revision = None;
        }
        if ports.is_some() || !voice.modulation.has_shared_ports {
            voice.modulation.has_shared_ports = ports.is_none();
            self.resonator.set_voice_ports(index, ports.as_ref());
        }
    }

    /// Says whether it woke the voice. A polyphonic voice sleeps until sound is about to reach it.
    fn wake_if_driven(&mut self, index: usize, has_input: bool) -> bool {
        let is_poly = self.is_poly();
        let voice = &mut self.voices[index];
        let is_driven = voice.is_forced() || (has_input && voice.feed.is_open());
        let wakes = voice.is_asleep() && (is_driven || !is_poly);
        if wakes {
            self.resonator.wake(index);
            voice.activity = Activity::Silent;
        }
        if is_driven {
            voice.activity = Activity::Ringing;
        }
        wakes
    }

    /// Gives the resonator a voice's pitch and tone, on a tick or when the voice `has_woken`.
    fn tune(&mut self, index: usize, controls: &Controls, has_woken: bool) {
        let voice = &mut self.voices[index];
        let is_tick = controls.offset == 0;
        let modulated_octaves = voice.modulation.cutoff_octaves;
        match self.allocation {
            _ if voice.is_stolen() => {}
            Allocation::Filter | Allocation::Mono => {
                if is_tick || has_woken {
                    voice.pitch.tune_to_cutoff(controls, modulated_octaves, &self.setup);
                }
                // A voice that is about to be struck starts at its note, and has no glide to follow.
                if voice.exciter.pending.is_none() {
                    self.resonator.follow_glide(index, controls);
                }
            }
            // Between ticks only a new voice is tuned. One that is reused keeps its pitch until the tick.
            Allocation::Poly(_) if is_tick || voice.pitch.half_angle == 0.0 => {
                let TickControls { unkeyed_octaves, key_track, .. } = self.tick_controls;
                let keyed_octaves = unkeyed_octaves + key_track * voice.pitch.semitones() / 12.0;
                voice.pitch.tune_to(keyed_octaves + modulated_octaves, &self.setup);
                if is_tick {
                    voice.pitch.advance();
                }
            }
            Allocation::Poly(_) => {}
        }
        if has_woken || (is_tick && !voice.is_asleep()) {
            voice.exciter.follow_pitch(voice.pitch.half_angle);
            self.resonator.tick(index, voice.pitch.half_angle, &voice.modulation.tone);
        }
    }

    /// The voice has just been woken and ticked, and so is still at rest.
    fn strike(&mut self, index: usize, trigger: Trigger, controls: &Controls) {
        let Voice { pitch, modulation, .. } = &self.voices[index];
        let stroke = trigger.stroke(&modulation.sources, controls, &self.setup);
        let blow = self.mallet.strike(self.resonator.contact(index), stroke, &self.setup);
        // The force skips the upsampler, whose delay is half of the latency that the host removes.
        let delay_steps = self.setup.latency() * self.setup.factor / 2;
        let tried = Tried {
            voice: index,
            // With no whole samples of that delay, the trial is ahead by what its decimator takes.
            blow: blow.clone().delayed(delay_steps % self.setup.factor),
            peak: stroke.peak,
            half_angle: pitch.half_angle,
            tone: modulation.tone,
        };
        let mut blow = blow.delayed(delay_steps);
        // There is a trial for each voice that plays a note, so one is always idle or for a stolen voice.
        let is_needed = |other: usize| self.voices[other].note().is_some();
        let trials = self.trials.iter_mut().filter(|trial| !trial.voice().is_some_and(is_needed));
        if let Some(trial) = trials.min_by_key(|trial| trial.voice().is_some()) {
            blow.scale(trial.start(tried, &mut self.resonator, &self.setup));
        }
        let voice = &mut self.voices[index];
        voice.exciter.start(blow, stroke.peak, voice.pitch.half_angle);
    }

    /// Replaces the input by the sum of the voices. They do not act on each other, so each takes the
    /// whole run in turn.
    fn render(&mut self, offset: usize, frames: &mut [Pair]) {
        let voices = &mut self.voices[..self.in_use];
        let mut running = voices.iter().enumerate().filter(|(_, voice)| voice.is_running());
        if let (Some((index, voice)), None) = (running.next(), running.next())
            && voice.is_transparent()
        {
            return self.resonator.run(index, offset, frames);
        }
        let input = &mut self.input[..frames.len()];
        let signal = &mut self.signal[..frames.len()];
        input.copy_from_slice(frames);
        frames.fill(Pair::ZERO);
        let resonator = &mut self.resonator;
        let running = voices.iter_mut().enumerate().filter(|(_, voice)| voice.is_running());
        vectorised!(self.instructions, frames, signal, |_, output, signal| {
            for (index, voice) in running {
                voice.write_force(input, signal);
                resonator.run(index, offset, signal);
                voice.add_output(signal, output);
            }
        });
    }

    /// Multiplies a voice's ring, in place of the damper's gain at its output.
    fn scale_ring(&mut self, index: usize, gain: f64) {
        self.resonator.scale(index, gain);
        self.voices[index].exciter.ring_power *= gain * gain;
        self.voices[index].damper.gain = 1.0;
    }

    /// Puts a voice that has died away to sleep, or frees it. It says whether the voice is silent.
    fn flush_voice(&mut self, index: usize, floor: f64) -> bool {
        let is_poly = self.is_poly();
        let voice = &self.voices[index];
        let may_be_driven = voice.feed.is_open() || voice.is_forced();
        if voice.damper.gain < RELEASED_FLOOR && !may_be_driven {
            self.scale_ring(index, 0.0);
        }
        let voice = &mut self.voices[index];
        let floor = if may_be_driven { floor } else { RELEASED_FLOOR };
        let is_empty =
            (voice.is_asleep() || self.resonator.flush(index, floor)) && !voice.is_forced();
        let is_over = match voice.life {
            Life::Stolen(fade) => is_empty || fade.is_done(),
            _ => is_empty && is_poly && !may_be_driven,
        };
        if is_over {
            voice.life = Life::Free;
        }
        if !is_empty {
            voice.activity = Activity::Ringing;
        } else if is_poly {
            voice.activity = Activity::Asleep;
        } else if !voice.is_asleep() {
            voice.activity = Activity::Silent;
        }
        is_empty || is_over
    }
}

impl<R: Resonator> Core for Voices<R> {
    fn start(&mut self, setup: Setup) {
        self.resonator.start(setup);
        self.voices.fill_with(|| Voice::free(&setup));
        self.trials.iter_mut().for_each(Trial::stop);
        self.in_use = 0;
        self.setup = setup;
        self.progress = Progress::default();
        self.last_input = Pair::ZERO;
        if self.allocation == Allocation::Filter {
            self.voices[0].life = Life::Sounding(Note::default());
            self.voices[0].set_feed(1.0);
            self.in_use = 1;
        }
    }

    fn run(&mut self, controls: &Controls, frames: &mut [Pair]) {
        self.control(controls, Some(frames));
        self.last_input = frames.last().copied().unwrap_or(self.last_input);
        self.render(controls.offset, frames);
    }

    fn skip(&mut self, controls: &Controls) {
        self.last_input = Pair::ZERO;
        self.control(controls, None);
    }

    fn flush(&mut self, floor: f64) -> bool {
        let mut is_empty = true;
        for index in 0..self.in_use {
            if !self.voices[index].is_free() {
                is_empty &= self.flush_voice(index, floor);
            }
        }
        let last = self.voices[..self.in_use].iter().rposition(|voice| !voice.is_free());
        self.in_use = last.map_or(0, |index| index + 1);
        is_empty
    }

    fn excitation(&mut self) -> Excitation {
        let voices = &self.voices[..self.in_use];
        let playing = voices.iter().filter(|voice| voice.note().is_some());
        let ringing = voices.iter().filter(|it| !it.is_free() && it.activity == Activity::Ringing);
        Excitation {
            feed: playing.map(|voice| voice.feed.target()).fold(0.0, f64::max),
            struck_power: ringing.map(Voice::struck_power).sum(),
        }
    }

    fn is_sounding(&mut self, serial: u64, is_held: bool) -> bool {
        // A held note may be waiting for a voice, and with one voice it may get the lead back.
        let may_sound = !self.is_poly() || serial > self.progress.last_started;
        let is_heard = |voice: &Voice| {
            voice.note().is_some_and(|note| note.serial == serial)
                && (is_held || voice.activity == Activity::Ringing)
        };
        (is_held && may_sound) || self.voices[..self.in_use].iter().any(is_heard)
    }
}
