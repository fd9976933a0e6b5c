//! Which keys are down, and the one pitch that they come to.

use crate::notation::MIDDLE_C;

const NOTES: usize = 128;
/// No bend or tuning reaches further than the whole keyboard.
const MAX_SEMITONES: f64 = NOTES as f64;

/// What the keys ask for at one moment.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct KeyPitch {
    /// Counts the notes that have been played or fallen back to. Each starts a glide.
    pub notes: u64,
    /// The note with its own tuning, above middle C.
    pub note_octaves: f64,
    pub bend_octaves: f64,
}

impl KeyPitch {
    pub fn octaves(&self) -> f64 {
        self.note_octaves + self.bend_octaves
    }
}

#[derive(Debug, Clone)]
pub struct Keyboard {
    /// The first `held_count` are down, the newest last.
    held: [u8; NOTES],
    held_count: usize,
    tuning_semitones: [f64; NOTES],
    /// It stays after its release, so that a ring keeps its pitch.
    sounding: Option<u8>,
    notes: u64,
}

impl Keyboard {
    pub const UNTOUCHED: Self = Self {
        held: [0; NOTES],
        held_count: 0,
        tuning_semitones: [0.0; NOTES],
        sounding: None,
        notes: 0,
    };

    pub fn press(&mut self, note: u8) {
        let note = in_range(note);
        self.release(note);
        // Each note is held at most once, so there is room.
        self.held[self.held_count] = note;
        self.held_count += 1;
        self.tuning_semitones[usize::from(note)] = 0.0;
        self.sound(note);
    }

    pub fn release(&mut self, note: u8) {
        let held = &mut self.held[..self.held_count];
        if let Some(place) = held.iter().position(|&other| other == in_range(note)) {
            held.copy_within(place + 1.., place);
            self.held_count -= 1;
        }
    }

    pub fn release_all(&mut self) {
        self.held_count = 0;
    }

    pub fn tune(&mut self, note: u8, semitones: f64) {
        self.tuning_semitones[usize::from(in_range(note))] = in_reach(semitones);
    }

    /// Goes back to the newest note that is still held. Call it once all of a sample's events are
    /// in, so that a chord that is lifted at once keeps its pitch.
    pub fn fall_back(&mut self) {
        if let Some(&newest) = self.held[..self.held_count].last()
            && self.sounding != Some(newest)
        {
            self.sound(newest);
        }
    }

    pub fn sounding(&self) -> Option<u8> {
        self.sounding
    }

    fn sound(&mut self, note: u8) {
        (self.sounding, self.notes) = (Some(note), self.notes + 1);
    }

    pub fn pitch(&self, bend_semitones: f64) -> KeyPitch {
        let semitones =
            |note: u8| f64::from(note) - MIDDLE_C + self.tuning_semitones[usize::from(note)];
        KeyPitch {
            notes: self.notes,
            note_octaves: self.sounding.map_or(0.0, semitones) / 12.0,
            bend_octaves: in_reach(bend_semitones) / 12.0,
        }
    }
}

fn in_range(note: u8) -> u8 {
    note.min(NOTES as u8 - 1)
}

fn in_reach(semitones: f64) -> f64 {
    semitones.clamp(-MAX_SEMITONES, MAX_SEMITONES)
}
