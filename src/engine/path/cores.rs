//! The cores that hold other cores: one plays the chosen model of a chain, and one oversamples.

use crate::dsp::controls::{Controls, Core, Excitation, Health, Setup, Silence};
use crate::dsp::pair::Pair;
use crate::dsp::resampling::Resampling;
use crate::engine::designs::Delivery;
use crate::engine::settings::Model;

/// A chain's cores, of which the chosen one plays. They are kept so that a switch need not allocate.
pub struct Cores {
    /// For each model, its core if it has only one design.
    fixed: Vec<Option<Box<dyn Core>>>,
    /// The core for all other models, and the ticket of the design that it holds.
    delivered: Box<dyn Core>,
    ticket: Option<u64>,
    chosen: Chosen,
    silence: Silence,
}

#[derive(Clone, Copy)]
enum Chosen {
    Fixed(Model),
    Delivered,
    /// The model's first design has not come yet.
    Nothing,
}

impl Cores {
    pub fn new(fixed: Vec<Option<Box<dyn Core>>>) -> Self {
        let delivered = Box::new(Silence);
        Self { fixed, delivered, ticket: None, chosen: Chosen::Nothing, silence: Silence }
    }

    pub fn choose(&mut self, model: Model, delivery: Option<&mut Delivery>) {
        self.chosen = match (self.fixed.get(model as usize), delivery) {
            (Some(Some(_)), _) => Chosen::Fixed(model),
            (_, Some(delivery)) => {
                if self.ticket.replace(delivery.ticket) != Some(delivery.ticket) {
                    delivery.exchange(&mut self.delivered);
                }
                Chosen::Delivered
            }
            (_, None) => Chosen::Nothing,
        };
    }

    /// Makes this design the end of the next morph.
    pub fn morph(&mut self, delivery: &mut Delivery) {
        delivery.leftover = delivery.design.morph(&mut *self.delivered);
        self.ticket = Some(delivery.ticket);
    }

    #[inline(always)]
    fn chosen(&mut self) -> &mut dyn Core {
        let core = match self.chosen {
            Chosen::Fixed(model) => self.fixed.get_mut(model as usize).and_then(Option::as_mut),
            Chosen::Delivered => Some(&mut self.delivered),
            Chosen::Nothing => None,
        };
        match core {
            Some(core) => &mut **core,
            None => &mut self.silence,
        }
    }
}

impl Core for Cores {
    fn start(&mut self, setup: Setup) {
        self.chosen().start(setup);
    }

    #[inline(always)]
    fn run(&mut self, controls: &Controls, frames: &mut [Pair]) {
        self.chosen().run(controls, frames);
    }

    #[inline(always)]
    fn skip(&mut self, controls: &Controls) {
        self.chosen().skip(controls);
    }

    #[inline(always)]
    fn flush(&mut self, floor: f64) -> bool {
        self.chosen().flush(floor)
    }

    #[inline(always)]
    fn health(&mut self) -> Health {
        self.chosen().health()
    }

    fn excitation(&mut self) -> Excitation {
        self.chosen().excitation()
    }

    fn is_sounding(&mut self, serial: u64, is_held: bool) -> bool {
        self.chosen().is_sounding(serial, is_held)
    }
}

/// A core at the host's rate, which runs another at the internal rate.
pub struct Oversampled<C> {
    pub inner: C,
    resampling: Resampling,
}

impl<C> Oversampled<C> {
    pub fn new(inner: C) -> Self {
        Self { inner, resampling: Resampling::new() }
    }
}

impl<C: Core> Core for Oversampled<C> {
    fn start(&mut self, setup: Setup) {
        self.resampling.start(setup);
        self.inner.start(setup);
    }

    #[inline(always)]
    fn run(&mut self, controls: &Controls, frames: &mut [Pair]) {
        self.resampling.run(frames, |frames| self.inner.run(controls, frames));
    }

    #[inline(always)]
    fn skip(&mut self, controls: &Controls) {
        self.inner.skip(controls);
    }

    #[inline(always)]
    fn flush(&mut self, floor: f64) -> bool {
        self.inner.flush(floor) & self.resampling.flush(floor)
    }

    #[inline(always)]
    fn health(&mut self) -> Health {
        self.inner.health()
    }

    fn excitation(&mut self) -> Excitation {
        self.inner.excitation()
    }

    fn is_sounding(&mut self, serial: u64, is_held: bool) -> bool {
        self.inner.is_sounding(serial, is_held)
    }
}
