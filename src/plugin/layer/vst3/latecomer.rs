//! Announces a latency that the UI thread has not.
//!
//! A host should give each value to the controller too, which announces it at once. If it does not,
//! the announcement still belongs on the UI thread, and on Linux a host may lend its run loop for
//! that. Elsewhere VST3 gives a plugin with no editor no way onto that thread, and a call from
//! another is better than a wrong latency.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Weak};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::handler::Handler;
use super::sdk::Linux::IRunLoop;
use super::sdk::*;
use super::timer::Timer;

/// The time that the UI thread gets to do it before our own does.
const GRACE: Duration = Duration::from_millis(250);
const TIMER_MS: u64 = 50;

pub enum Latecomer {
    OnRunLoop { _timer: Timer },
    OnThread { thread: Option<JoinHandle<()>>, is_over: Arc<AtomicBool> },
}

impl Latecomer {
    pub fn new(handler: &Arc<Handler>, run_loop: Option<ComPtr<IRunLoop>>) -> Self {
        let weak: Weak<Handler> = Arc::downgrade(handler);
        let tell = move || _ = weak.upgrade().inspect(|handler| handler.tell_latency());
        match run_loop.and_then(|run_loop| Timer::start(run_loop, TIMER_MS, tell.clone())) {
            Some(timer) => Self::OnRunLoop { _timer: timer },
            None => Self::on_thread(tell),
        }
    }

    fn on_thread(tell: impl Fn() + Send + 'static) -> Self {
        let is_over = Arc::new(AtomicBool::new(false));
        let must_end = is_over.clone();
        let serve = move || {
            while !must_end.load(SeqCst) {
                thread::park();
                if !must_end.load(SeqCst) {
                    thread::park_timeout(GRACE);
                }
                if !must_end.load(SeqCst) {
                    tell();
                }
            }
        };
        let thread = thread::Builder::new().name("dashpot-latency".into()).spawn(serve).ok();
        Self::OnThread { thread, is_over }
    }

    /// The audio thread may call it.
    pub fn wake(&self) {
        if let Self::OnThread { thread: Some(thread), .. } = self {
            thread.thread().unpark();
        }
    }
}

impl Drop for Latecomer {
    fn drop(&mut self) {
        if let Self::OnThread { thread, is_over } = self
            && let Some(thread) = thread.take()
        {
            is_over.store(true, SeqCst);
            thread.thread().unpark();
            if thread.thread().id() != thread::current().id() {
                thread.join().ok();
            }
        }
    }
}
