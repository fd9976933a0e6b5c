//! The test host's side of CLAP's callbacks.

use std::ffi::CStr;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_extensions::latency::{HostLatency, HostLatencyImpl};
use clack_extensions::params::{
    HostParams, HostParamsImplMainThread, HostParamsImplShared, ParamClearFlags, ParamRescanFlags,
};
use clack_extensions::preset_discovery::HostPresetLoadImpl;
use clack_extensions::preset_discovery::prelude::{HostPresetLoad, Location};
use clack_extensions::state::{HostState, HostStateImpl};
use clack_extensions::tail::{HostTail, HostTailImpl};
use clack_extensions::timer::{HostTimer, HostTimerImpl, TimerId};
use clack_extensions::voice_info::{HostVoiceInfo, HostVoiceInfoImpl};
use clack_host::prelude::*;

/// What the plugin has asked of the host.
#[derive(Default)]
pub struct Requests {
    pub restarts: AtomicUsize,
    pub rescans: AtomicUsize,
    pub new_latencies: AtomicUsize,
    pub new_tails: AtomicUsize,
    pub new_voices: AtomicUsize,
    /// How many are running.
    pub timers: AtomicUsize,
    /// How each loading of a preset has ended.
    pub presets: Mutex<Vec<Result<(), String>>>,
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
        builder.register::<HostTimer>().register::<HostVoiceInfo>().register::<HostPresetLoad>();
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

impl HostVoiceInfoImpl for MainThread<'_> {
    fn changed(&self) {
        self.0.new_voices.fetch_add(1, SeqCst);
    }
}

impl HostTimerImpl for MainThread<'_> {
    fn register_timer(&self, _: u32) -> Result<TimerId, HostError> {
        Ok(TimerId(self.0.timers.fetch_add(1, SeqCst) as u32))
    }
    fn unregister_timer(&self, _: TimerId) -> Result<(), HostError> {
        self.0.timers.fetch_sub(1, SeqCst);
        Ok(())
    }
}

impl HostPresetLoadImpl for MainThread<'_> {
    fn on_error(&self, _: Location, _: Option<&CStr>, _: i32, message: Option<&CStr>) {
        self.0.presets.lock().unwrap().push(Err(message.unwrap().to_string_lossy().into()));
    }
    fn loaded(&self, _: Location, _: Option<&CStr>) {
        self.0.presets.lock().unwrap().push(Ok(()));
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
    pub fn instance(entry: &PluginEntry, id: &CStr) -> PluginInstance<Self> {
        let info = HostInfo::new("Dashpot's tests", "", "", "1").unwrap();
        PluginInstance::new(|()| Self::default(), |shared| MainThread(shared), entry, id, &info)
            .unwrap()
    }
}
