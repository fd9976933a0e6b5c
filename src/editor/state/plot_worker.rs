//! The thread that works out the plots, so that a costly one never holds up a frame.
//! Between them it watches for sound, notes and automation, so that a still editor need not be redrawn.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, OnceLock};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use egui::Context;

use super::activity::SILENT_DB;
use super::plot_data::{PlotData, PlotDataMaker, PlotRequest};
use crate::instance::Shared;
use crate::{Error, Result};

const WATCH_INTERVAL: Duration = Duration::from_millis(30);

pub struct PlotWorker {
    /// The last that could be made.
    pub data: Option<PlotData>,
    asked: Option<PlotRequest>,
    is_busy: bool,
    replies: Receiver<Result<PlotData>>,
    context: Arc<OnceLock<Context>>,
    worker: Option<(Sender<PlotRequest>, JoinHandle<()>)>,
}

impl PlotWorker {
    pub fn new(shared: Arc<Shared>) -> Self {
        let ((requests, inbox), (outbox, replies)) = (channel(), channel());
        let context = Arc::new(OnceLock::new());
        let woken = context.clone();
        let thread = thread::Builder::new().name("dashpot-plots".into());
        let thread = thread.spawn(move || work(&shared, &inbox, &outbox, &woken));
        Self {
            data: None,
            asked: None,
            is_busy: false,
            replies,
            context,
            worker: thread.ok().map(|thread| (requests, thread)),
        }
    }

    /// Call it from a frame: a window must not be woken before it has drawn.
    pub fn wake_on_news(&self, context: &Context) {
        self.context.get_or_init(|| context.clone());
    }

    /// Takes in finished plots, and gives the cause if they could not be made.
    pub fn collect(&mut self) -> Option<Error> {
        let reply = self.replies.try_recv().ok()?;
        self.is_busy = false;
        reply.map(|data| self.data = Some(data)).err()
    }

    /// Asks for plots unless they are the last ones. Only one request is in hand at a time, so none queue up.
    pub fn ask(&mut self, request: PlotRequest) {
        if !self.is_busy && self.asked != Some(request) {
            self.asked = Some(request);
            self.is_busy =
                self.worker.as_ref().is_some_and(|(requests, _)| requests.send(request).is_ok());
        }
    }

    pub fn is_busy(&self) -> bool {
        self.is_busy
    }
}

fn work(
    shared: &Shared,
    inbox: &Receiver<PlotRequest>,
    outbox: &Sender<Result<PlotData>>,
    context: &OnceLock<Context>,
) {
    let mut maker = PlotDataMaker::new(shared.data.clone());
    let monitor = &shared.monitor;
    let state = || {
        let keys = (monitor.keyboard.messages(), monitor.keyboard.held());
        (shared.sounding(), shared.projects(), monitor.rate_hz.load(Relaxed), keys)
    };
    let (mut seen, mut was_sounding) = (state(), false);
    loop {
        match inbox.recv_timeout(WATCH_INTERVAL) {
            Ok(request) => drop(outbox.send(maker.make(request))),
            Err(RecvTimeoutError::Disconnected) => return,
            Err(RecvTimeoutError::Timeout) => {
                let has_changed = std::mem::replace(&mut seen, state()) != seen;
                let is_sounding =
                    monitor.peaks.iter().any(|peak| 20.0 * peak.load(Relaxed).log10() > SILENT_DB);
                let has_begun = !std::mem::replace(&mut was_sounding, is_sounding) && is_sounding;
                if let Some(context) = context.get().filter(|_| has_changed || has_begun) {
                    context.request_repaint();
                }
            }
        }
    }
}

impl Drop for PlotWorker {
    /// The host may unload the library next, so the thread must be gone.
    fn drop(&mut self) {
        if let Some((requests, thread)) = self.worker.take() {
            drop(requests);
            thread.join().ok();
        }
    }
}
