//! A timer on a Linux host's UI thread. Hosts on other systems have no run loop to lend.

use super::sdk::Linux::{IRunLoop, IRunLoopTrait, ITimerHandler, ITimerHandlerTrait};
use super::sdk::*;

/// It rings until it is dropped.
pub struct Timer {
    run_loop: ComPtr<IRunLoop>,
    handler: ComPtr<ITimerHandler>,
}

struct Callback(Box<dyn Fn()>);

impl Class for Callback {
    type Interfaces = (ITimerHandler,);
}

impl ITimerHandlerTrait for Callback {
    unsafe fn onTimer(&self) {
        self.0();
    }
}

impl Timer {
    pub fn start(
        run_loop: ComPtr<IRunLoop>,
        period_ms: u64,
        ring: impl Fn() + 'static,
    ) -> Option<Self> {
        let handler: ComPtr<ITimerHandler> =
            ComWrapper::new(Callback(Box::new(ring))).to_com_ptr()?;
        // SAFETY: we hold both references until the timer is unregistered.
        let has_started = cfg!(target_os = "linux")
            && unsafe { run_loop.registerTimer(handler.as_ptr(), period_ms) } == kResultOk;
        has_started.then(|| Self { run_loop, handler })
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        // SAFETY: it was registered with this loop.
        unsafe { self.run_loop.unregisterTimer(self.handler.as_ptr()) };
    }
}
