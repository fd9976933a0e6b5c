//! Which voice takes which note.

use super::Voices;
use super::slot::Slot;
use crate::dsp::controls::{Controls, TICK};
use crate::dsp::notes::{Note, Notes};
use crate::dsp::resonator::Resonator;
use crate::dsp::touch::key_level;
use crate::engine::settings::Param;

/// The editor's Strike is heard even with Hammer at 0.
const LEAST_STRIKE: f64 = 0.7;

impl<R: Resonator> Voices<R> {
    /// With `may_strike`, it is about to run.
    pub(super) fn follow_notes(&mut self, controls: &Controls, may_strike: bool) {
        let notes = &controls.notes;
        // Notes that came before this sound did are held, but not struck again.
        let old = || notes.all().iter().filter(|note| !note.is_new).map(|note| note.serial).max();
        let unstruck = *self.unstruck.get_or_insert_with(|| old().unwrap_or(0));
        for (index, note) in notes.all().iter().enumerate() {
            if note.serial <= self.taken {
                continue;
            }
            let amount = if note.serial > unstruck && may_strike {
                self.hammer(note, controls)
            } else {
                0.0
            };
            let before =
                index.checked_sub(1).filter(|_| note.serial > unstruck).map(|it| &notes.all()[it]);
            let is_due = note.is_held || amount > 0.0 || self.count == 1;
            // With every spare voice still fading, it waits for a few milliseconds.
            if is_due && !self.begin(note, controls, before, amount) {
                break;
            }
            self.taken = note.serial;
        }
        self.update(notes);
        let is_waiting = notes.all().last().is_some_and(|note| note.serial > self.taken);
        self.followed = (!is_waiting).then_some(notes.revision);
        if notes.wants_strike && may_strike {
            self.strike(controls);
            self.followed = None;
        }
    }

    fn hammer(&self, note: &Note, controls: &Controls) -> f64 {
        let semitones = note.semitones() + controls.notes.retuning_semitones(note);
        let touch = [note.velocity, key_level(semitones / 12.0), note.pressure];
        controls.touch.own(Param::Hammer, controls.track(Param::Hammer).at(0), &touch, &self.setup)
    }

    fn is_lone(&self) -> bool {
        self.count == 1
    }

    fn feed(&self, note: &Note) -> f64 {
        if self.is_lone() { 1.0 } else { note.velocity * (1.0 + note.pressure) }
    }

    /// Says whether there was a voice for it.
    fn begin(
        &mut self,
        note: &Note,
        controls: &Controls,
        before: Option<&Note>,
        hammer: f64,
    ) -> bool {
        let notes = &controls.notes;
        let is_same = |slot: &Slot| {
            slot.is_playing() && (self.is_lone() || slot.note.is_some_and(|it| it.key == note.key))
        };
        let mut same = self.slots.iter().position(is_same);
        // A blow on a ring could add up without end, so it takes a new voice.
        same.take_if(|&mut place| hammer > 0.0 && self.slots[place].is_awake)
            .into_iter()
            .for_each(|place| self.slots[place].leave());
        if same.is_none()
            && self.slots.iter().filter(|slot| slot.is_playing()).count() >= self.count
        {
            let claim = |slot: &&mut Slot| slot.note.map(|note| (note.is_held, note.serial));
            self.slots
                .iter_mut()
                .filter(|slot| slot.is_playing())
                .min_by_key(claim)
                .into_iter()
                .for_each(Slot::leave);
        }
        let Some(place) = same.or_else(|| self.slots.iter().position(|slot| slot.note.is_none()))
        else {
            return false;
        };
        let feed = self.feed(note);
        if same.is_none() {
            self.slots[place] = Slot::free(&self.setup);
        }
        self.lift_damper(place);
        let slot = &mut self.slots[place];
        (slot.note, slot.is_ahead) = (Some(*note), hammer > 0.0 && notes.glide_s == 0.0);
        slot.tune(note, notes, before, self.setup.host_rate_hz / TICK as f64);
        slot.open(feed, self.last_input);
        slot.throw = (hammer > 0.0).then_some((note.velocity, hammer));
        if !slot.is_awake {
            self.take_own(place, controls);
        }
        true
    }

    /// New input must not be turned down by what the damper took from the old ring.
    fn lift_damper(&mut self, place: usize) {
        let gain = self.slots[place].gain;
        if gain != 1.0 {
            self.scale(place, gain);
        }
    }

    /// Gives each voice what has become of its note.
    fn update(&mut self, notes: &Notes) {
        let is_any_held = notes.all().iter().any(|note| note.is_held);
        for place in 0..self.slots.len() {
            let Some(earlier) = self.slots[place].note.filter(|_| self.slots[place].is_playing())
            else {
                continue;
            };
            let now = notes.all().iter().rev().find(|note| note.serial == earlier.serial);
            let has_damper = self.slots[place].own.kept < 1.0;
            let mut note = now.copied().unwrap_or(earlier);
            // A lone voice with no damper is a filter, and always hears the input.
            note.is_held = if self.is_lone() {
                is_any_held || !has_damper
            } else {
                now.is_some() && note.is_held
            };
            let feed = if note.is_held { self.feed(&note) } else { 0.0 };
            if note.is_held {
                self.lift_damper(place);
            }
            let slot = &mut self.slots[place];
            (slot.note, slot.is_damped) =
                (Some(note), has_damper && !note.is_held && !notes.is_pedal_down);
            slot.set_feed(feed);
            slot.tune(&note, notes, None, 0.0);
        }
    }

    fn strike(&mut self, controls: &Controls) {
        let (notes, is_shared) = (&controls.notes, !self.is_lone());
        let held = notes.all().iter().filter(|note| note.is_held && is_shared);
        let last = notes.all().last().filter(|_| held.clone().next().is_none());
        for note in held.chain(last) {
            if self.begin(note, controls, None, self.hammer(note, controls).max(LEAST_STRIKE)) {
                let throws = self.slots.iter_mut().filter_map(|slot| slot.throw.as_mut());
                throws.for_each(|(velocity, _)| *velocity = 1.0);
            }
        }
    }
}
