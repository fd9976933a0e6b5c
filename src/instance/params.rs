//! The parameters' values, as knob positions from 0 to 1. Nothing here locks or allocates.
//!
//! The host and the editor both write here directly. An edit also leaves a mark, from which the
//! host is told later on a thread of its own choosing.

use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicU64};

use atomic_float::AtomicF32;

use crate::engine::{Param, ParamSet, Scale, Settings};

const COUNT: usize = Param::ALL.len();

/// One thing that the host must hear of an edit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Gesture {
    /// The user takes hold of a control.
    Begin(Param),
    /// It has a new position.
    Move(Param, f32),
    /// The user lets go.
    End(Param),
}

/// Every parameter, in the order of [`Param::ALL`].
pub struct Params {
    slots: [Slot; COUNT],
    /// Those that the audio thread has yet to read.
    changed: Marks,
    /// Those with a gesture that the host has yet to hear.
    touched: Marks,
}

struct Slot {
    position: AtomicF32,
    /// The host's modulation.
    offset: AtomicF32,
    /// What a VST3 host has told the controller alone, until a block overrules it. Else NaN.
    proposed: AtomicF32,
    /// The editor's last position, until the host has heard it. Then NaN.
    untold: AtomicF32,
    is_held: AtomicBool,
    /// The host has heard a gesture begin, and not yet end.
    is_begun: AtomicBool,
    /// The position stands in for a choice that only a newer release has.
    stands_in: AtomicBool,
}

/// A set of parameters.
struct Marks([AtomicU64; COUNT.div_ceil(64)]);

impl Marks {
    fn new() -> Self {
        Self(std::array::from_fn(|_| 0.into()))
    }

    fn insert(&self, param: Param) {
        self.0[param as usize / 64].fetch_or(1 << (param as usize % 64), Release);
    }

    fn is_empty(&self) -> bool {
        self.0.iter().all(|word| word.load(Relaxed) == 0)
    }

    fn drain(&self, mut each: impl FnMut(Param)) {
        for (word, params) in self.0.iter().zip(Param::ALL.chunks(64)) {
            let mut bits = word.swap(0, Acquire);
            while let Some(&param) = params.get(bits.trailing_zeros() as usize) {
                bits &= bits - 1;
                each(param);
            }
        }
    }
}

impl Default for Params {
    fn default() -> Self {
        let slot = |index: usize| Slot {
            position: Self::default_position(Param::ALL[index]).into(),
            offset: 0.0.into(),
            proposed: f32::NAN.into(),
            untold: f32::NAN.into(),
            is_held: false.into(),
            is_begun: false.into(),
            stands_in: false.into(),
        };
        Self { slots: std::array::from_fn(slot), changed: Marks::new(), touched: Marks::new() }
    }
}

impl Params {
    pub(crate) fn default_position(param: Param) -> f32 {
        param.position_of(Settings::default().get(param)) as f32
    }

    /// The steps from one end to the other, unless it is continuous.
    pub(crate) fn steps(param: Param) -> Option<f32> {
        let [min, max] = param.scale().ends();
        (!matches!(param.scale(), Scale::Number { .. })).then_some((max - min) as f32)
    }

    /// The nearest position that stands for a value. A switch is on past the middle.
    fn snapped(param: Param, position: f32) -> f32 {
        let position = position.clamp(0.0, 1.0);
        match Self::steps(param) {
            _ if param.scale() == Scale::Switch => (position > 0.5).into(),
            Some(steps) => (position * steps).round() / steps,
            None => position,
        }
    }

    /// Where the control stands, without the host's modulation.
    pub fn position(&self, param: Param) -> f32 {
        self.slots[param as usize].position.load(Relaxed)
    }

    /// The value that sounds, with the host's modulation.
    pub(crate) fn value(&self, param: Param) -> f64 {
        let offset = self.slots[param as usize].offset.load(Relaxed);
        param.value_at(Self::snapped(param, self.position(param) + offset).into())
    }

    /// The settings that sound, with the host's modulation.
    pub fn settings(&self) -> Settings {
        settings_of(|param| self.value(param))
    }

    /// Where the controls stand, without the host's modulation.
    pub fn knobs(&self) -> Settings {
        settings_of(|param| param.value_at(self.position(param).into()))
    }

    /// What a VST3 host reads back and a project stores: the position, or one that is proposed.
    pub(crate) fn stated_position(&self, param: Param) -> f32 {
        let proposed = self.slots[param as usize].proposed.load(Relaxed);
        if proposed.is_nan() { self.position(param) } else { proposed }
    }

    /// Every [`Params::stated_position`].
    pub(crate) fn stated(&self) -> Settings {
        settings_of(|param| param.value_at(self.stated_position(param).into()))
    }

    /// Keeps a position for the host and the state, without sounding it. While sound plays, it may
    /// be a late copy of automation that came on its own sample.
    pub(crate) fn propose(&self, param: Param, position: f32) {
        if position.is_finite() && !self.is_edited(param) {
            self.slots[param as usize].proposed.store(Self::snapped(param, position), Relaxed);
        }
    }

    /// Makes the proposals sound, since no block is coming to overrule them.
    pub(crate) fn take_proposals(&self) {
        for (&param, slot) in Param::ALL.iter().zip(&self.slots) {
            self.automate(param, slot.proposed.load(Relaxed));
        }
    }

    fn store(&self, param: Param, position: f32) {
        if self.move_to(param, position) {
            self.changed.insert(param);
        }
    }

    /// Says whether the position is new.
    #[inline(always)]
    fn move_to(&self, param: Param, position: f32) -> bool {
        let position = Self::snapped(param, position);
        self.slots[param as usize].proposed.store(f32::NAN, Relaxed);
        let is_new = self.slots[param as usize].position.swap(position, Relaxed) != position;
        if is_new {
            self.set_stands_in(param, false);
        }
        is_new
    }

    /// Whether the project holds a choice for it that this release lacks, and it has not been set
    /// since. A host that only sends back the position that it has read does not set it.
    pub(crate) fn stands_in(&self, param: Param) -> bool {
        self.slots[param as usize].stands_in.load(Relaxed)
    }

    pub(super) fn set_stands_in(&self, param: Param, stands_in: bool) {
        self.slots[param as usize].stands_in.store(stands_in, Relaxed);
    }

    /// Takes a position from the host, unless an edit is under way: then it is an echo of an
    /// earlier position, or automation that the user's hand overrules.
    pub fn automate(&self, param: Param, position: f32) {
        if self.automate_in_block(param, position) {
            self.changed.insert(param);
        }
    }

    /// The same on the audio thread, which need leave no mark for itself. It says whether the position is new.
    #[inline(always)]
    pub(crate) fn automate_in_block(&self, param: Param, position: f32) -> bool {
        position.is_finite() && !self.is_edited(param) && self.move_to(param, position)
    }

    fn is_edited(&self, param: Param) -> bool {
        let slot = &self.slots[param as usize];
        slot.is_held.load(SeqCst)
            || slot.is_begun.load(SeqCst)
            || !slot.untold.load(SeqCst).is_nan()
    }

    /// Takes the host's modulation, as a part of the knob's travel.
    pub fn modulate(&self, param: Param, offset: f32) {
        if offset.is_finite() && self.slots[param as usize].offset.swap(offset, Relaxed) != offset {
            self.changed.insert(param);
        }
    }

    /// Takes a stored position, which overrules an edit.
    pub(super) fn restore(&self, param: Param, position: f32) {
        self.slots[param as usize].untold.store(f32::NAN, SeqCst);
        self.store(param, position);
        self.set_stands_in(param, false);
    }

    pub(super) fn edit(&self, param: Param, position: f32) {
        self.slots[param as usize].untold.store(position, SeqCst);
        self.store(param, position);
        self.set_stands_in(param, false);
        self.touched.insert(param);
    }

    /// Says whether the user has hold of a control.
    pub(crate) fn hold(&self, param: Param, is_held: bool) {
        self.slots[param as usize].is_held.store(is_held, SeqCst);
        self.touched.insert(param);
    }

    pub(super) fn has_gestures(&self) -> bool {
        !self.touched.is_empty()
    }

    /// Gives what the host has yet to hear. Of several moves it hears the last, so nothing can
    /// overflow however long it stays away. One thread at a time calls this.
    pub fn take_gestures(&self, mut tell: impl FnMut(Gesture)) {
        if !self.has_gestures() {
            return;
        }
        self.touched.drain(|param| {
            let slot = &self.slots[param as usize];
            // In this order, a gesture cannot end before its last move.
            let is_held = slot.is_held.load(SeqCst);
            let position = slot.untold.swap(f32::NAN, SeqCst);
            if (is_held || !position.is_nan()) && !slot.is_begun.swap(true, AcqRel) {
                tell(Gesture::Begin(param));
            }
            if !position.is_nan() {
                tell(Gesture::Move(param, position));
            }
            if !is_held && slot.is_begun.swap(false, AcqRel) {
                tell(Gesture::End(param));
            }
        });
    }

    /// Those that have changed since the last call. Only the audio thread calls it.
    #[inline(always)]
    pub(crate) fn take_changes(&self) -> ParamSet {
        let mut changed = ParamSet::EMPTY;
        if !self.changed.is_empty() {
            self.changed.drain(|param| changed.insert(param));
        }
        changed
    }
}

fn settings_of(value: impl Fn(Param) -> f64) -> Settings {
    let mut settings = Settings::default();
    Param::ALL.iter().for_each(|&param| settings.set(param, value(param)));
    settings
}
