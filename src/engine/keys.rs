//! The engine's MIDI input: events go into the tracker of notes, which is handed to the sound.

use super::{Engine, Param, Settings};
use crate::dsp::notes::{
    Address, KeyState, LeadPitch, MAX_BEND_SEMITONES, Message, Moment, Note, Notes, Touch,
    controller,
};

/// What a player does. Channels count from 0, and a channel or a note of `None` means any.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum NoteEvent {
    /// A key goes down, with a velocity from 0 to 1.
    Press { channel: u8, note: u8, velocity: f64 },
    /// Keys come up.
    Release { channel: Option<u8>, note: Option<u8> },
    /// A channel's pitch wheel, from -1 to 1. With MPE on, that of channel 0 also bends the other channels' notes.
    Wheel { channel: u8, position: f64 },
    /// From 0 to 1.
    Pressure { channel: Option<u8>, note: Option<u8>, pressure: f64 },
    /// Retunes a note until it is played again.
    Tuning { channel: Option<u8>, note: u8, semitones: f64 },
    /// The sustain pedal goes down, or comes up, on every channel.
    Pedal(bool),
    /// As [`Engine::silence`].
    AllSoundOff,
    /// From 0 to 1, on any channel.
    ModWheel(f64),
    /// Any MIDI controller, with its value from 0 to 1: Breath, Expression, Slide, the pedals,
    /// resets, bend ranges and MPE's zones.
    Controller { channel: u8, number: u8, value: f64 },
}

#[derive(Default)]
pub(super) struct Keys {
    pub notes: Notes,
    /// The chain that plays has a copy of `notes` as they stand.
    is_handed_over: bool,
}

impl Keys {
    #[inline(always)]
    fn follow(&mut self, settings: &Settings) {
        if *self.notes.rules() != settings.note_rules() {
            self.notes.set_rules(settings.note_rules());
            self.is_handed_over = false;
        }
    }

    /// Brings the playing chain's copy of the notes up to date, and says whether that changed it.
    /// Call it before each block.
    #[inline(always)]
    pub fn hand_over(&mut self, settings: &Settings, playing: &mut Notes) -> bool {
        self.follow(settings);
        let has_news = !std::mem::replace(&mut self.is_handed_over, true);
        if has_news {
            self.notes.settle();
            self.notes.revision += 1;
            *playing = self.notes;
            self.notes.clear_onsets();
        }
        has_news
    }

    /// The pitches that decide the tail: the lead's, and with several voices the lowest and the
    /// highest that may still ring.
    pub fn pitches(&self, voices: usize) -> impl Iterator<Item = LeadPitch> {
        let voiced = self.notes.all().iter().filter(move |_| voices > 1);
        let octaves = voiced.map(|note| (note.semitones() + self.notes.bend_of(note)) / 12.0);
        let ends = [octaves.clone().reduce(f64::min), octaves.reduce(f64::max)];
        let pitch = |note_octaves| LeadPitch { note_octaves, ..LeadPitch::default() };
        ends.into_iter().flatten().map(pitch).chain([self.notes.lead_pitch()])
    }
}

impl Engine {
    /// Every change of the notes goes through here, so that the sound and the tail hear of it.
    fn change_notes(&mut self) -> &mut Notes {
        self.tail.invalidate();
        self.keys.follow(&self.settings);
        self.keys.is_handed_over = false;
        &mut self.keys.notes
    }

    /// Takes an event, from the next sample.
    pub fn play(&mut self, event: NoteEvent) {
        let address = |channel, key| Address { channel, key, id: None };
        self.take(match event {
            NoteEvent::Press { channel, note, velocity } => {
                Message::Press { channel, key: note, id: None, velocity }
            }
            NoteEvent::Release { channel, note } => Message::Release(address(channel, note)),
            NoteEvent::Wheel { channel, position } => Message::Wheel { channel, position },
            NoteEvent::Pressure { channel, note, pressure } => {
                Message::Touch(Touch::Pressure, address(channel, note), pressure)
            }
            NoteEvent::Tuning { channel, note, semitones } => {
                Message::Tuning(address(channel, Some(note)), semitones)
            }
            NoteEvent::Controller { channel, number, value } => {
                Message::Controller { channel, number, value }
            }
            NoteEvent::ModWheel(value) => {
                Message::Controller { channel: 0, number: controller::MOD_WHEEL, value }
            }
            NoteEvent::Pedal(is_down) => return self.change_notes().set_sustain(is_down),
            NoteEvent::AllSoundOff => return self.silence(),
        });
    }

    /// The same for a host's notes, which may have ids.
    pub(crate) fn take(&mut self, message: Message) {
        if let Message::Controller { number: controller::ALL_SOUND_OFF, .. } = message {
            return self.silence();
        }
        let since_reset_s = self.path.clock as f64 / self.path.rate_hz;
        let now = Moment { since_reset_s, song_beats: self.song_beats() };
        self.change_notes().take(message, now);
    }

    /// At the next sample, while the song plays.
    fn song_beats(&self) -> Option<f64> {
        let is_untold = self.song.tempo_bpm.is_none() && !self.switching.is_starting();
        self.song.position_beats.or(self.path.playing.modulation.song_beats().filter(|_| is_untold))
    }

    /// The serial of the last note that was pressed.
    pub(crate) fn newest_note(&self) -> u64 {
        self.keys.notes.newest().serial
    }

    /// Whether the note with this serial is still heard, or may yet be.
    pub(crate) fn is_sounding(&mut self, serial: u64) -> bool {
        let note = self.keys.notes.find(serial);
        note.is_some_and(|note| note.is_new)
            || self.path.playing.is_sounding(serial, note.is_some_and(Note::is_held))
    }

    /// A bit for each key that is down, and then for each that only a pedal holds.
    pub(crate) fn held_keys(&self) -> [u128; 2] {
        [KeyState::Down, KeyState::Sustained].map(|state| {
            let notes = self.keys.notes.all().iter().filter(|note| note.state == state);
            notes.filter_map(|note| note.key).fold(0, |keys, key| keys | 1 << key)
        })
    }

    /// Takes a MIDI note at full velocity. With one voice, the newest note sets the pitch.
    pub fn play_note(&mut self, note: u8) {
        self.play(NoteEvent::Press { channel: 0, note, velocity: 1.0 });
    }

    /// Lifts a key. A single voice goes back to the newest note that is still held, or stays if none is.
    pub fn release_note(&mut self, note: u8) {
        self.play(NoteEvent::Release { channel: None, note: Some(note) });
    }

    /// Lifts every key. The pitch stays.
    pub fn release_notes(&mut self) {
        self.play(NoteEvent::Release { channel: None, note: None });
    }

    /// Bends every note by so many semitones, times Key Track, until the next call or a reset.
    pub fn bend(&mut self, semitones: f64) {
        if !semitones.is_nan() {
            self.change_notes().bend_semitones =
                semitones.clamp(-MAX_BEND_SEMITONES, MAX_BEND_SEMITONES);
        }
    }

    /// Retunes one note by so many semitones, times Key Track, until it is played again.
    pub fn tune_note(&mut self, note: u8, semitones: f64) {
        self.play(NoteEvent::Tuning { channel: None, note, semitones });
    }

    /// Throws the hammer at the voices that are held, or else at the last note. It says whether the
    /// model is a resonator, and so has one.
    pub fn strike(&mut self) -> bool {
        let has_hammer =
            self.designs.design_for(&self.settings).is_some_and(|it| it.is_resonator());
        self.change_notes().wants_strike = has_hammer;
        has_hammer
    }

    pub(crate) fn is_about_to_strike(&self) -> bool {
        let notes = &self.keys.notes;
        notes.wants_strike || (notes.has_onset() && self.settings.opens(Param::Hammer))
    }

    /// Lifts every key and pedal, and fades out whatever rings or sings within 50 ms. New input plays as usual.
    pub fn silence(&mut self) {
        self.change_notes().let_go();
        if !self.path.is_empty() {
            self.switching.silence();
        }
    }
}
