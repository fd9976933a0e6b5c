//! Voice allocation: which voice takes which note, which is stolen, and when each is released.

use super::exciter::Trigger;
use super::trial::Trial;
use super::voice::{Life, Voice};
use super::{Allocation, Voices};
use crate::dsp::controls::{Controls, note_sources};
use crate::dsp::notes::{Note, Notes, Touch};
use crate::dsp::resonator::Resonator;
use crate::engine::settings::Param;

/// The editor's Strike uses at least this much Hammer, so that it is heard with Hammer at 0.
const LEAST_STRIKE: f64 = 0.7;
/// A ring goes on under a repeated note if it has this much more power than the new blow: 1 dB.
const OUTLASTING_POWER: f64 = 1.26;

/// How far the voices have followed the notes.
#[derive(Default)]
pub struct Progress {
    /// The serial of the last note that has been dealt with.
    pub last_started: u64,
    /// The serial of the last note from before this core started, as after a change of preset.
    /// Those notes get voices, but no blow and no glide.
    last_inherited: Option<u64>,
    /// The tracker's count of chokes of the lead note, as last seen.
    lead_chokes: Option<u64>,
    /// The revision of the notes that the voices agree with. `None` makes them look again.
    pub revision: Option<u64>,
}

impl<R: Resonator> Voices<R> {
    /// Starts the new notes, and updates the voices of the others. While the core is skipped, as
    /// under Bypass, it `may_strike` none.
    pub(super) fn follow_notes(&mut self, controls: &Controls, may_strike: bool) {
        let notes = &controls.notes;
        let last_inherited = *self.progress.last_inherited.get_or_insert_with(|| {
            notes.all().iter().rfind(|note| !note.is_new).map_or(0, |note| note.serial)
        });
        self.choke(notes);
        for note in notes.all() {
            if note.serial <= self.progress.last_started {
                continue;
            }
            let is_fresh = note.serial > last_inherited && !note.is_choked;
            let hammer = if is_fresh && may_strike { self.hammer(note, controls) } else { 0.0 };
            let trigger = (hammer > 0.0).then_some(Trigger { velocity: note.velocity, hammer });
            let note = if is_fresh { *note } else { note.without_glide() };
            let needs_voice = note.is_held() || trigger.is_some() || self.is_mono();
            // While every spare voice is still fading out, the note waits for a few milliseconds.
            if needs_voice && !self.start_note(&note, trigger, controls) {
                break;
            }
            self.progress.last_started = note.serial;
        }
        // After a choke the single voice starts again empty, since it may be filtering the track.
        let lacks_voice = self.is_mono()
            && self.voices.iter().all(|voice| voice.note().is_none())
            && !self.start_note(notes.lead(), None, controls);
        self.update_voices(notes);
        let is_waiting = lacks_voice || notes.newest().serial > self.progress.last_started;
        self.progress.revision = (!is_waiting).then_some(notes.revision);
        if notes.wants_strike && may_strike {
            self.strike_held_notes(controls);
            // A released note that was struck has had its feed opened, and the next update closes it.
            self.progress.revision = None;
        }
    }

    fn is_mono(&self) -> bool {
        self.allocation == Allocation::Mono
    }

    /// Fades out the voices of the notes that have just been choked. A single voice sounds the lead
    /// note, whichever note started it.
    fn choke(&mut self, notes: &Notes) {
        let seen = self.progress.lead_chokes.replace(notes.lead_chokes);
        let is_lead_choked = seen.is_some_and(|seen| seen != notes.lead_chokes);
        let is_mono = self.is_mono();
        for voice in &mut self.voices[..self.in_use] {
            let Some(last_seen) = voice.note() else { continue };
            let is_choked = !last_seen.is_choked && notes.updated(last_seen).is_choked;
            if if is_mono { is_lead_choked } else { is_choked } {
                voice.steal(&self.setup);
            }
        }
    }

    /// The parameter Hammer, with this note's own modulation.
    fn hammer(&self, note: &Note, controls: &Controls) -> f64 {
        let semitones = note.semitones() + controls.notes.bend_of(note);
        // The blow comes as the ADSR starts.
        let sources = note_sources(&controls.notes, note, semitones / 12.0, 0.0);
        let shared = controls.signal(Param::Hammer).at(0);
        controls.note_routes.for_note(Param::Hammer, shared, &sources, &self.setup)
    }

    /// How much of the input a held note lets in. In polyphony, full pressure doubles it.
    fn feed_gain(&self, note: &Note, notes: &Notes) -> f64 {
        if self.is_mono() {
            1.0
        } else {
            note.velocity * (1.0 + notes.touch_of(Touch::Pressure, note))
        }
    }

    /// The index of the voice that is to play this note. It is `None` if all are in use or fading.
    fn allocate(
        &mut self,
        note: &Note,
        trigger: Option<Trigger>,
        controls: &Controls,
    ) -> Option<usize> {
        let (notes, is_mono) = (&controls.notes, self.is_mono());
        let is_repeated = |voice: &Voice| {
            let earlier = voice.note().map(|earlier| notes.updated(earlier));
            earlier.is_some_and(|earlier| earlier.serial == note.serial || note.repeats(&earlier))
        };
        let is_taken_over =
            |voice: &Voice| if is_mono { voice.note().is_some() } else { is_repeated(voice) };
        let newest = self.best(is_taken_over, |voice| voice.note().map(|note| note.serial));
        if newest.is_some_and(|index| trigger.is_none() || self.voices[index].is_asleep()) {
            return newest;
        }
        // Blows on one ring could add up without end, so a struck note takes a new voice. Only the
        // loudest earlier ring goes on under it, and only if the new blow would not cover that.
        let covered = trigger.map_or(0.0, |trigger| OUTLASTING_POWER * trigger.power(controls));
        let outlasts = |voice: &Voice| {
            is_repeated(voice)
                && voice.struck_power() > covered
                && voice.note().is_some_and(|earlier| earlier.serial != note.serial)
        };
        let kept = self.best(outlasts, Voice::struck_power);
        for (index, voice) in self.voices.iter_mut().enumerate() {
            if is_taken_over(voice) && Some(index) != kept {
                voice.steal(&self.setup);
            }
        }
        if let Allocation::Poly(most) = self.allocation {
            self.make_room(most, notes);
        }
        let index = self.voices.iter().position(Voice::is_free)?;
        self.voices[index] = Voice::free(&self.setup);
        self.trials.iter_mut().filter(|trial| trial.voice() == Some(index)).for_each(Trial::stop);
        self.in_use = self.in_use.max(index + 1);
        Some(index)
    }

    /// The index of the voice with the highest `rank`, among those that are `chosen`.
    fn best<Rank: PartialOrd>(
        &self,
        chosen: impl Fn(&Voice) -> bool,
        rank: impl Fn(&Voice) -> Rank,
    ) -> Option<usize> {
        let voices = self.voices[..self.in_use].iter().enumerate().filter(|it| chosen(it.1));
        let best =
            voices.reduce(|best, next| if rank(next.1) > rank(best.1) { next } else { best });
        best.map(|(index, _)| index)
    }

    /// Steals a voice if the `most` are playing: the oldest released note's, or else the oldest that
    /// a pedal holds, or else the oldest whose key is down.
    fn make_room(&mut self, most: usize, notes: &Notes) {
        if self.voices.iter().filter_map(Voice::note).count() < most {
            return;
        }
        let claim =
            |voice: &Voice| voice.note().map(|note| (notes.updated(note).state, note.serial));
        let playing = self.voices.iter_mut().filter(|voice| voice.note().is_some());
        if let Some(weakest) = playing.min_by_key(|voice| claim(voice)) {
            weakest.steal(&self.setup);
        }
    }

    /// Says whether there was a voice for it.
    fn start_note(&mut self, note: &Note, trigger: Option<Trigger>, controls: &Controls) -> bool {
        let Some(index) = self.allocate(note, trigger, controls) else { return false };
        let notes = &controls.notes;
        let glide_s = notes.rules().glide_s;
        let glides_from = note.glides_from.filter(|_| glide_s > 0.0);
        let feed_gain = self.feed_gain(note, notes);
        self.absorb_damper(index);
        let voice = &mut self.voices[index];
        let is_asleep = voice.is_asleep();
        voice.life = if note.is_held() { Life::Sounding(*note) } else { Life::Released(*note) };
        voice.pitch.set(note, notes, is_asleep);
        voice.pitch.is_ahead_of_cutoff = trigger.is_some() && glides_from.is_none();
        voice.feed.open(feed_gain, self.last_input, &self.setup);
        voice.exciter.pending = trigger;
        if is_asleep {
            if let Some(key) = glides_from {
                voice.pitch.glide_from(key, glide_s, &self.setup);
            }
            self.modulate(index, controls, false);
        }
        true
    }

    /// Moves the damper's gain into the resonator's state, so that it does not turn new input down.
    fn absorb_damper(&mut self, index: usize) {
        let gain = self.voices[index].damper.gain;
        if gain != 1.0 {
            self.scale_ring(index, gain);
        }
    }

    /// Gives each voice its note's pressure and bend, and holds or releases it.
    fn update_voices(&mut self, notes: &Notes) {
        // A single voice is damped only as far as the lead note and all that are held would be.
        let claimants = notes.all().iter().filter(|note| note.is_held()).chain([notes.lead()]);
        let mono_damping = claimants.map(|note| notes.damping_of(note)).fold(1.0, f64::min);
        let is_any_held = notes.all().iter().any(Note::is_held);
        let newest = self.voices.iter().filter_map(Voice::note).map(|note| note.serial).max();
        for index in 0..self.in_use {
            let Some(note) = self.voices[index].note().map(|it| notes.updated(it)) else {
                continue;
            };
            let has_damper = self.voices[index].damper.acts();
            let (is_held, damping) = match self.allocation {
                Allocation::Poly(_) => (note.is_held(), notes.damping_of(&note)),
                // A monophonic voice with no damper is used as a filter, and so always hears the input.
                Allocation::Mono | Allocation::Filter => {
                    (Some(note.serial) == newest && (is_any_held || !has_damper), mono_damping)
                }
            };
            // The damper's gain would turn new input down too, so under half pedal there is none.
            let hears_input = is_held && !(has_damper && damping > 0.0);
            if hears_input {
                self.absorb_damper(index);
            }
            let feed_gain = if hears_input { self.feed_gain(&note, notes) } else { 0.0 };
            let voice = &mut self.voices[index];
            voice.life = if hears_input { Life::Sounding(note) } else { Life::Released(note) };
            voice.damper.set_contact(if has_damper { damping } else { 0.0 }, &self.setup);
            voice.set_feed(feed_gain);
            voice.pitch.set(&note, notes, voice.is_asleep());
        }
    }

    /// The editor's Strike: a blow at full velocity on each held note, or else on the newest.
    fn strike_held_notes(&mut self, controls: &Controls) {
        let is_mono = self.is_mono();
        let held = controls.notes.all().iter().filter(|note| note.is_held() && !is_mono);
        let newest = held.clone().next().is_none().then_some(controls.notes.newest());
        for note in held.chain(newest) {
            // Unlike a new note, this cannot wait for a voice, so it must not steal one in vain.
            if !self.voices.iter().any(Voice::is_free) {
                break;
            }
            let trigger =
                Trigger { velocity: 1.0, hammer: self.hammer(note, controls).max(LEAST_STRIKE) };
            self.start_note(&note.without_glide(), Some(trigger), controls);
        }
    }
}
