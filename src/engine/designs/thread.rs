//! The control thread, and the audio thread's lock-free line to it.

use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use rtrb::{Consumer, Producer, RingBuffer};

use super::designer::Designer;
use crate::dsp::controls::Core;
use crate::engine::models::physics::{Design, Leftover};
use crate::engine::structure::Structure;
use crate::{Error, Result};

/// Requests and results that can wait in line. Only the newest of each matters.
const QUEUE: usize = 8;
/// How often an offline render looks whether the thread has finished.
const POLL: Duration = Duration::from_micros(50);

pub struct ControlThread {
    /// Offline, a wait ends only with the work or with the thread, so that no clock decides the sound.
    pub may_wait: bool,
    requests: Option<Producer<(u64, Structure)>>,
    results: Consumer<Box<Delivery>>,
    /// The thread empties it before each design, so it has room for every delivery in existence.
    retired: Producer<Box<Delivery>>,
    /// The last request's. Any other answer is to one that was abandoned.
    ticket: u64,
    /// The sample at which the design that was asked for is to start.
    due: Option<u64>,
    thread: Option<JoinHandle<()>>,
}

impl ControlThread {
    /// Its tickets follow `ticket`.
    pub fn spawn(designer: Designer, ticket: u64, rate_hz: f64) -> Result<Self> {
        let (requests, their_requests) = RingBuffer::new(QUEUE);
        let (their_results, results) = RingBuffer::new(QUEUE);
        let (retired, their_retired) = RingBuffer::new(QUEUE + 4);
        let thread = thread::Builder::new()
            .name("dashpot-control".into())
            .spawn(move || serve(designer, rate_hz, their_requests, their_results, their_retired))
            .map_err(|error| Error::new(error).at("cannot start the control thread"))?;
        let (requests, thread) = (Some(requests), Some(thread));
        Ok(Self { may_wait: false, requests, results, retired, ticket, due: None, thread })
    }

    pub fn is_awaited(&self) -> bool {
        self.due.is_some()
    }

    /// Forgets the request in flight, if there is one.
    pub fn abandon(&mut self) {
        self.due = None;
    }

    /// With the line full and no leave to wait it does nothing, and the caller asks again.
    pub fn request(&mut self, structure: Structure, due: u64) {
        let is_blocked = |line: &Producer<_>| line.is_full() && !line.is_abandoned();
        while self.may_wait && self.requests.as_ref().is_some_and(is_blocked) {
            thread::sleep(POLL);
        }
        self.ticket += 1;
        while let Ok(abandoned) = self.results.pop() {
            self.retire(abandoned);
        }
        if let (Some(requests), Some(thread)) = (&mut self.requests, &self.thread)
            && requests.push((self.ticket, structure)).is_ok()
        {
            self.due = Some(due);
            thread.thread().unpark();
        }
    }

    /// The design that was asked for, once it is due and ready.
    pub fn collect(&mut self, now: u64) -> Option<Box<Delivery>> {
        self.due.filter(|&due| due <= now)?;
        loop {
            match self.results.pop() {
                Ok(delivery) if delivery.ticket == self.ticket => {
                    self.due = None;
                    return Some(delivery);
                }
                Ok(abandoned) => self.retire(abandoned),
                Err(_) if !self.may_wait || self.results.is_abandoned() => return None,
                Err(_) => thread::sleep(POLL),
            }
        }
    }

    /// Sends a delivery back to be freed.
    pub fn retire(&mut self, delivery: Box<Delivery>) {
        // Even if the thread had died and the line filled, this thread must not free.
        std::mem::forget(self.retired.push(delivery));
    }
}

impl Drop for ControlThread {
    fn drop(&mut self) {
        self.requests = None;
        if let Some(thread) = self.thread.take() {
            thread.thread().unpark();
            // A thread that panicked has already said so.
            let _ = thread.join();
        }
    }
}

fn serve(
    mut designer: Designer,
    rate_hz: f64,
    mut requests: Consumer<(u64, Structure)>,
    mut results: Producer<Box<Delivery>>,
    mut retired: Consumer<Box<Delivery>>,
) {
    while !requests.is_abandoned() {
        while retired.pop().is_ok() {}
        match std::iter::from_fn(|| requests.pop().ok()).last() {
            Some((ticket, structure)) => {
                let design = designer.design_or_report(&structure);
                // Each request empties the results, so there is room.
                drop(results.push(Delivery::new(ticket, structure, design, rate_hz)));
            }
            None => thread::park(),
        }
    }
}

/// A design on its way to the audio thread, and back to be freed.
pub struct Delivery {
    /// Numbers an engine's requests, from 1.
    pub ticket: u64,
    pub structure: Structure,
    pub design: Arc<dyn Design>,
    /// One for each chain. The cores that they replace take their places, and are freed with it.
    cores: [Box<dyn Core>; 2],
    cores_taken: usize,
    /// From the one morph to this design.
    pub leftover: Leftover,
}

impl Delivery {
    pub fn new(
        ticket: u64,
        structure: Structure,
        design: Arc<dyn Design>,
        rate_hz: f64,
    ) -> Box<Self> {
        let cores = [(); 2].map(|()| design.core(rate_hz));
        Box::new(Self { ticket, structure, design, cores, cores_taken: 0, leftover: None })
    }

    /// Swaps a chain's core for one of this design. Each chain does so at most once.
    pub fn exchange(&mut self, core: &mut Box<dyn Core>) {
        if let Some(new) = self.cores.get_mut(self.cores_taken) {
            std::mem::swap(core, new);
            self.cores_taken += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::settings::Settings;
    use crate::engine::shared_data::SharedData;

    #[test]
    fn an_offline_render_does_not_wait_for_a_thread_that_has_died() {
        let mut control =
            ControlThread::spawn(Designer::new(SharedData::default()), 0, 48_000.0).unwrap();
        // Hanging up ends the thread. The new line then has nobody at its other end.
        control.requests = Some(RingBuffer::new(QUEUE).0);
        control.may_wait = true;
        for _ in 0..2 * QUEUE {
            control.request(Structure::new(&Settings::default(), false, [0; _]), 0);
            assert!(control.is_awaited() && control.collect(0).is_none());
        }
    }
}
