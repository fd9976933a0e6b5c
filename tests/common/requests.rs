//! The test host's side of CLAP's callbacks.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_extensions::latency::{HostLatency, HostLatencyImpl};
use clack_extensions::params::{
    HostParams, HostParamsImplMainThread, HostParamsImplShared, ParamClearFlags, ParamRescanFlags,
};
use clack_extensions::state::{HostState, HostStateImpl};
use clack_extensions::tail::{HostTail, HostTailImpl};
use clack_host::prelude::*;

/// What the plugin has asked of the host.
#[derive(Default)]
pub struct Requests {
    pub restarts: AtomicUsize,
    pub rescans: AtomicUsize,
    pub new_latencies: AtomicUsize,
    pub new_tails: AtomicUsize,
    pub is_dirty: AtomicBool,
    pub(super) callback: AtomicBool,
}

pub struct MainThread<'a>(pub(super) &'a Requests);

pub struct AudioThread<'a>(pub(super) &'a Requests);

impl HostHandlers for Requests {
    type Shared<'a> = Self;
    type MainThread<'a> = MainThread<'a>;
    type AudioProcessor<'a> = AudioThread<'a>;

    fn declare_extensions(builder: &mut HostExtensions<Self>, _: &Self) {
        builder.register::<HostParams>().register::<HostLatency>();
        builder.register::<HostGui>().register::<HostState>().register::<HostTail>();
    }
}

impl SharedHandler<'_> for Requests {
    fn request_restart(&self) {
        self.restarts.fetch_add(1, SeqCst);
    }
    fn request_process(&self) {}
    fn request_callback(&self) {
        self.callback.store(true, SeqCst);
    }
}

/// The framework aborts if an editor is opened in a host without this.
impl HostGuiImpl for Requests {
    fn resize_hints_changed(&self) {}
    fn request_resize(&self, _: GuiSize) -> Result<(), HostError> {
        Ok(())
    }
    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }
    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }
    fn closed(&self, _: bool) {}
}

impl HostParamsImplShared for Requests {
    fn request_flush(&self) {}
}

impl<'a> MainThreadHandler<'a> for MainThread<'a> {}

impl HostParamsImplMainThread for MainThread<'_> {
    fn rescan(&self, flags: ParamRescanFlags) {
        self.0.rescans.fetch_add(flags.contains(ParamRescanFlags::VALUES).into(), SeqCst);
    }
    fn clear(&self, _: ClapId, _: ParamClearFlags) {}
}

impl HostLatencyImpl for MainThread<'_> {
    fn changed(&self) {
        self.0.new_latencies.fetch_add(1, SeqCst);
    }
}

impl HostStateImpl for MainThread<'_> {
    fn mark_dirty(&self) {
        self.0.is_dirty.store(true, SeqCst);
    }
}

impl<'a> AudioProcessorHandler<'a> for AudioThread<'a> {}

impl HostTailImpl for AudioThread<'_> {
    fn changed(&mut self) {
        self.0.new_tails.fetch_add(1, SeqCst);
    }
}

impl Requests {
    /// The plugin, in a host that notes its requests.
    pub fn instance(entry: &PluginEntry) -> PluginInstance<Self> {
        let info = HostInfo::new("Dashpot's tests", "", "", "1").unwrap();
        let id = c"audio.dashpot.dashpot";
        PluginInstance::new(|()| Self::default(), |shared| MainThread(shared), entry, id, &info)
            .unwrap()
    }
}
