//! A core that plays a resonator from the keys.
//!
//! With one voice it follows Cutoff as a filter does. With more, each note takes a voice of its own.
//! Every voice has a spare, so that one can fade out while another starts.

mod assign;
mod own;
mod slot;
mod striking;

use std::f64::consts::PI;

use super::steering::half_angle;
use crate::dsp::controls::{Controls, Core, Excitation, Setup, TICK};
use crate::dsp::hammer::Target;
use crate::dsp::oversampler::MAX_FRAMES;
use crate::dsp::pair::{Pair, is_zero};
use crate::dsp::resampling::Resampling;
use crate::dsp::resonator::Resonator;
use crate::dsp::vectors::{InstructionSet, vectorised};
use own::Shared;
use slot::Slot;

/// A voice that nothing feeds ends here, at -160 dB, so that it soon costs nothing.
const RELEASED_FLOOR: f64 = 1e-8;

/// How many voices a resonator must have to play `count` notes.
pub fn needed(count: usize) -> usize {
    (2 * count).max(1)
}

pub struct Voices<R> {
    pub resonator: R,
    /// 0 for a filter, which has one voice and takes no notes.
    count: usize,
    slots: Vec<Slot>,
    setup: Setup,
    /// The last note that has a voice, and the last that came before this sound started.
    taken: u64,
    unstruck: Option<u64>,
    /// That of the notes, once the voices have all that they ask for.
    followed: Option<u64>,
    shared: Shared,
    last_input: Pair,
    target: Target,
    /// For rehearsing a blow.
    resampling: Resampling,
    instructions: InstructionSet,
    input: [Pair; MAX_FRAMES],
    heard: [Pair; MAX_FRAMES],
}

impl<R: Resonator> Voices<R> {
    /// `resonator` has [`needed`] voices.
    pub fn new(resonator: R, count: usize) -> Self {
        Self {
            resonator,
            count,
            slots: (0..needed(count)).map(|_| Slot::free(&Setup::IDLE)).collect(),
            setup: Setup::IDLE,
            taken: 0,
            unstruck: None,
            followed: None,
            shared: Shared::default(),
            last_input: Pair::ZERO,
            target: Target::new(),
            resampling: Resampling::new(),
            instructions: InstructionSet::best(),
            input: [Pair::ZERO; MAX_FRAMES],
            heard: [Pair::ZERO; MAX_FRAMES],
        }
    }

    fn follow(&mut self, controls: &Controls, input: Option<&[Pair]>) {
        if controls.offset == 0 {
            self.shared.take(controls);
            self.resonator.place(&self.shared.ports());
            for place in 0..self.slots.len() {
                if self.slots[place].note.is_some() {
                    let (slot, steps) = (&mut self.slots[place], TICK * self.setup.factor);
                    slot.tick(steps);
                    slot.struck.tick(steps, || self.resonator.slowest_decay(place));
                    self.take_own(place, controls);
                }
            }
        }
        if self.count > 0 && self.followed != Some(controls.notes.revision) {
            self.follow_notes(controls, input.is_some());
        }
        let has_input = input.is_some_and(|frames| frames.iter().any(|&frame| !is_zero(frame)));
        for place in 0..self.slots.len() {
            if self.slots[place].note.is_some() {
                self.tune(place, controls, has_input);
            }
        }
    }

    /// Wakes a voice if it is needed, and ticks it if that is due.
    fn tune(&mut self, place: usize, controls: &Controls, has_input: bool) {
        let (slot, is_tick, is_lone) =
            (&mut self.slots[place], controls.offset == 0, self.count <= 1);
        slot.is_empty &= !(slot.is_pushed() || (has_input && slot.is_fed()));
        let wakes = !slot.is_awake && (is_lone || !slot.is_empty);
        if wakes {
            self.resonator.wake(place);
            slot.is_awake = true;
        }
        if slot.leaving.is_none() && is_lone {
            if is_tick || wakes {
                slot.is_ahead &= controls.note.is_some();
                let ahead = controls.note.filter(|_| slot.is_ahead).map(|note| note.half_angle);
                // One body has one Cutoff.
                slot.half_angle = ahead.unwrap_or(controls.half_angle.to_array()[0]);
                if slot.own.octaves != 0.0 {
                    let cutoff_hz = slot.half_angle * self.setup.internal_rate_hz() / PI;
                    slot.half_angle = half_angle(cutoff_hz * slot.own.octaves.exp2(), &self.setup);
                }
            }
            if slot.throw.is_none() {
                self.resonator.follow(place, controls);
            }
        } else if slot.leaving.is_none() && (is_tick || slot.half_angle == 0.0) {
            let Shared { unkeyed_octaves, key_track, .. } = self.shared;
            let octaves =
                unkeyed_octaves + key_track * slot.semitones(is_tick) / 12.0 + slot.own.octaves;
            if std::mem::replace(&mut slot.octaves, octaves) != octaves {
                slot.half_angle = half_angle(octaves.exp2(), &self.setup);
            }
        }
        if slot.is_awake && (is_tick || wakes) {
            self.resonator.tick(place, slot.half_angle, &slot.own.tone);
        }
        if let Some((velocity, hammer)) = slot.throw.take() {
            self.throw(place, velocity, hammer, controls);
        }
    }

    /// Multiplies the ring of a voice, in place of the damper's gain at its output.
    fn scale(&mut self, place: usize, gain: f64) {
        self.resonator.scale(place, gain);
        self.slots[place].struck.power *= gain * gain;
        self.slots[place].gain = 1.0;
    }
}

impl<R: Resonator> Core for Voices<R> {
    fn start(&mut self, setup: Setup) {
        self.resonator.start(setup);
        self.slots.fill_with(|| Slot::free(&setup));
        (self.setup, self.taken, self.unstruck, self.last_input) = (setup, 0, None, Pair::ZERO);
        self.followed = None;
        if self.count == 0 {
            self.slots[0].note = Some(Default::default());
            self.slots[0].set_feed(1.0);
        }
    }

    fn run(&mut self, controls: &Controls, frames: &mut [Pair]) {
        self.follow(controls, Some(frames));
        self.last_input = frames.last().copied().unwrap_or(self.last_input);
        let mut awake =
            self.slots.iter().enumerate().filter(|(_, slot)| slot.note.is_some() && slot.is_awake);
        if let (Some((place, slot)), None) = (awake.next(), awake.next())
            && slot.is_plain()
        {
            return self.resonator.run(place, controls.offset, frames);
        }
        let (input, heard) = (&mut self.input[..frames.len()], &mut self.heard[..frames.len()]);
        input.copy_from_slice(frames);
        frames.fill(Pair::ZERO);
        let Self { slots, resonator, .. } = self;
        let awake = slots.iter_mut().enumerate().filter(|it| it.1.note.is_some() && it.1.is_awake);
        vectorised!(self.instructions, frames, heard, |_, frames, heard| {
            for (place, slot) in awake {
                slot.write_input(input, heard);
                resonator.run(place, controls.offset, heard);
                slot.add_output(heard, frames);
            }
        });
    }

    fn skip(&mut self, controls: &Controls) {
        self.last_input = Pair::ZERO;
        self.follow(controls, None);
    }

    fn flush(&mut self, floor: f64) -> bool {
        let mut is_empty = true;
        for place in 0..self.slots.len() {
            let slot = &self.slots[place];
            if slot.note.is_none() {
                continue;
            }
            let is_fed = slot.is_fed() || slot.is_pushed();
            if slot.gain < RELEASED_FLOOR && !is_fed {
                self.scale(place, 0.0);
            }
            let slot = &mut self.slots[place];
            let floor = if is_fed { floor } else { RELEASED_FLOOR };
            slot.is_empty =
                (!slot.is_awake || self.resonator.flush(place, floor)) && !slot.is_pushed();
            let is_spent = slot.is_empty && (slot.leaving.is_some() || (self.count > 1 && !is_fed));
            slot.note.take_if(|_| is_spent || slot.leaving.is_some_and(|fade| fade.is_done()));
            slot.is_awake &= !(slot.is_empty && self.count > 1);
            is_empty &= slot.is_empty || slot.note.is_none();
        }
        is_empty
    }

    fn excitation(&mut self) -> Excitation {
        let sounding = self.slots.iter().filter(|slot| slot.note.is_some());
        let ringing = sounding.clone().filter(|slot| !slot.is_empty);
        Excitation {
            feed: sounding.filter(|slot| slot.is_playing()).map(Slot::feed).fold(0.0, f64::max),
            struck_power: ringing.map(|slot| slot.struck.power * slot.gain * slot.gain).sum(),
        }
    }
}
