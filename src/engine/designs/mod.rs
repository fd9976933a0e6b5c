//! The audio thread's designs: those that it has, and the one that it wants.

mod designer;
mod thread;

use std::sync::Arc;

pub use designer::Designer;
pub use thread::Delivery;

use super::models::physics::Design;
use super::settings::{Model, Settings};
use super::shared_data::SharedData;
use super::structure::{Revisions, Structure};
use crate::Result;
use crate::dsp::controls::Core;
use crate::dsp::modulation::steps::Steps;
use thread::ControlThread;

/// How a design that has come in can take over.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Arrival {
    CanMorph,
    MustFade,
}

pub struct Designs {
    /// For each model, its design if it has only one.
    fixed: Vec<Option<Arc<dyn Design>>>,
    /// The last that was taken in. It stays while a fixed design plays.
    in_hand: Option<Box<Delivery>>,
    wanted: Structure,
    data: SharedData,
    revisions: Revisions,
    is_mono: bool,
    thread: ControlThread,
}

impl Designs {
    /// Makes the first designs itself, and starts the control thread.
    pub fn new(
        settings: &Settings,
        rate_hz: f64,
        is_mono: bool,
        data: &SharedData,
    ) -> Result<Self> {
        const FIRST_TICKET: u64 = 1;
        let (mut designer, revisions) = (Designer::new(data.clone()), data.revisions());
        let structure =
            |model| Structure::new(&Settings { model, ..*settings }, is_mono, revisions);
        let fixed = Model::ALL.iter().map(|&model| {
            let is_fixed = model.description().has_fixed_design();
            is_fixed.then(|| designer.design_or_report(&structure(model)))
        });
        let (fixed, wanted) = (fixed.collect(), structure(settings.model));
        let in_hand = (!settings.model.description().has_fixed_design()).then(|| {
            Delivery::new(FIRST_TICKET, wanted, designer.design_or_report(&wanted), rate_hz)
        });
        let thread = ControlThread::spawn(designer, FIRST_TICKET, rate_hz)?;
        let data = data.clone();
        Ok(Self { fixed, in_hand, wanted, data, revisions, is_mono, thread })
    }

    /// For each model, a core of its design if it has only one. This allocates.
    pub fn fixed_cores(&self, rate_hz: f64) -> Vec<Option<Box<dyn Core>>> {
        self.fixed.iter().map(|design| design.as_ref().map(|design| design.core(rate_hz))).collect()
    }

    pub fn may_wait(&self) -> bool {
        self.thread.may_wait
    }

    pub fn set_may_wait(&mut self, may_wait: bool) {
        self.thread.may_wait = may_wait;
    }

    /// Whether any of the user's data has changed since [`Designs::want`].
    #[inline(always)]
    pub fn data_has_changed(&self) -> bool {
        self.data.revisions() != self.revisions
    }

    pub fn want(&mut self, settings: &Settings) {
        self.revisions = self.data.revisions();
        self.wanted = Structure::new(settings, self.is_mono, self.revisions);
    }

    pub fn steps(&self) -> Steps {
        self.data.steps()
    }

    fn fixed(&self, model: Model) -> Option<&dyn Design> {
        self.fixed.get(model as usize)?.as_deref()
    }

    /// Whether the very design that is wanted is there.
    pub fn has_wanted(&self) -> bool {
        self.fixed(self.wanted.model()).is_some()
            || self.in_hand.as_ref().is_some_and(|delivery| delivery.structure == self.wanted)
    }

    /// A design that can play these settings, if only as a stand-in.
    pub fn design_for(&self, settings: &Settings) -> Option<&dyn Design> {
        let heard = settings.for_channels(self.is_mono);
        let in_hand = self.in_hand.as_ref().filter(|it| it.structure.can_play(&heard));
        self.fixed(settings.model).or(in_hand.map(|delivery| &*delivery.design))
    }

    /// The same for a design that is not fixed, with its cores.
    pub fn delivery_for(&mut self, settings: &Settings) -> Option<&mut Delivery> {
        let heard = settings.for_channels(self.is_mono);
        self.in_hand.as_deref_mut().filter(|delivery| delivery.structure.can_play(&heard))
    }

    /// Asks for the wanted design, to start at the sample `due`, unless it is there or another is
    /// on its way.
    pub fn request(&mut self, due: u64) {
        if !(self.thread.is_awaited() || self.has_wanted()) {
            self.thread.request(self.wanted, due);
        }
    }

    /// Whether there is nothing to ask or to wait for.
    pub fn is_idle(&self) -> bool {
        !self.thread.is_awaited() && self.has_wanted()
    }

    /// Forgets the request in flight, if there is one.
    pub fn abandon(&mut self) {
        self.thread.abandon();
    }

    /// Takes in the design that is due, unless it can no longer play what is wanted.
    pub fn collect(&mut self, now: u64) -> Option<Arrival> {
        let delivery = self.thread.collect(now)?;
        if !delivery.structure.can_stand_in_for(&self.wanted) {
            self.thread.retire(delivery);
            return None;
        }
        let can_morph = self.in_hand.as_ref().is_some_and(|earlier| {
            earlier.structure.can_stand_in_for(&delivery.structure)
                && delivery.design.morphs_from(&*earlier.design)
        });
        if let Some(earlier) = self.in_hand.replace(delivery) {
            self.thread.retire(earlier);
        }
        Some(if can_morph { Arrival::CanMorph } else { Arrival::MustFade })
    }
}
