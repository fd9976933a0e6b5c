//! A CLAP host that plays the built plugin.

mod player;
mod requests;

use std::ffi::{CStr, CString};
use std::path::PathBuf;
use std::sync::LazyLock;
use std::sync::atomic::Ordering::SeqCst;

use clack_extensions::audio_ports_config::PluginAudioPortsConfig;
use clack_extensions::latency::PluginLatency;
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::render::{PluginRender, RenderMode};
use clack_extensions::state::PluginState;
use clack_extensions::tail::{PluginTail, TailLength};
use clack_extensions::timer::{PluginTimer, TimerId};
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::*;
use dashpot::engine::{Param, Settings};

use player::value_event;
pub use player::{Audio, Event, Player};
use requests::AudioThread;
pub use requests::Requests;

/// The bundle that `DASHPOT_CLAP` names, or else the library that was built with this binary.
pub fn plugin_path() -> PathBuf {
    use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
    let built = || {
        std::env::current_exe().unwrap().with_file_name(format!("{DLL_PREFIX}dashpot{DLL_SUFFIX}"))
    };
    std::env::var_os("DASHPOT_CLAP").map_or_else(built, PathBuf::from)
}

pub const EFFECT: &CStr = c"audio.dashpot.dashpot";
pub const INSTRUMENT: &CStr = c"audio.dashpot.instrument";

pub static ENTRY: LazyLock<PluginEntry> = LazyLock::new(|| {
    let path = plugin_path();
    // SAFETY: it is our own plugin, and it stays loaded until the process ends.
    unsafe { PluginEntry::load(&path) }
        .unwrap_or_else(|error| panic!("{}: {error}", path.display()))
});

#[derive(Debug, Clone, Copy)]
pub struct Setup {
    pub rate_hz: f64,
    pub is_mono: bool,
    /// With a stereo output.
    pub has_mono_input: bool,
    pub is_offline: bool,
    pub max_block: u32,
}

impl Setup {
    /// In and out.
    pub fn channels(&self) -> [usize; 2] {
        [self.is_mono || self.has_mono_input, self.is_mono].map(|is_mono| 2 - usize::from(is_mono))
    }
}

/// The host's own number for a note.
pub fn note_id(key: u16) -> u32 {
    1000 + u32::from(key)
}

/// In a song that has this signature throughout.
pub fn bar_start_beats(beats: f64, (count, unit): (u16, u16)) -> f64 {
    beats - beats.rem_euclid(4.0 * f64::from(count) / f64::from(unit))
}

pub const OFFLINE: Setup = Setup {
    rate_hz: 48_000.0,
    is_mono: false,
    has_mono_input: false,
    is_offline: true,
    max_block: 8192,
};
pub const LIVE: Setup = Setup { is_offline: false, ..OFFLINE };

/// The default circuit with diodes across its resistor and its capacitor. Under a tenth of a volt
/// it is the same, and from half a volt it takes Newton's method on two ports.
const CIRCUIT: &str = "Clipped low-pass\n.param damping=400\n*dashpot knob damping 10 16k log\n\
    Vin in 0 AC 1\nR1 in mid {damping}\nL1 mid out 0.1\nC1 out 0 250n\n\
    D1 in mid small\nD2 mid in small\nD3 out 0 small\nD4 0 out small\n.model small D(is=1e-12)\n";

/// A state that holds [`CIRCUIT`] and nothing else.
pub fn circuit_state() -> serde_json::Value {
    serde_json::json!({"version": "", "params": {}, "fields": {"circuit": CIRCUIT}})
}

/// A state as CLAP stores it: its length, and then its JSON.
pub fn state_bytes(state: &serde_json::Value) -> Vec<u8> {
    let json = state.to_string();
    [&(json.len() as u64).to_le_bytes(), json.as_bytes()].concat()
}

/// A parameter as the host sees it.
pub struct Listed {
    pub id: ClapId,
    pub name: String,
    pub group: String,
    pub flags: ParamInfoFlags,
    pub default_position: f64,
    max: f64,
}

pub struct Host {
    pub player: Option<Player>,
    pub instance: PluginInstance<Requests>,
    pub listed: Vec<Listed>,
}

impl Host {
    pub fn new() -> Self {
        Self::of(EFFECT)
    }

    pub fn of(id: &CStr) -> Self {
        let mut host =
            Self { player: None, instance: Requests::instance(&ENTRY, id), listed: Vec::new() };
        let (params, plugin): (PluginParams, _) = (host.extension(), host.instance.plugin_handle());
        let list = |index| {
            let mut buffer = ParamInfoBuffer::new();
            let info = params.get_info(&plugin, index, &mut buffer).unwrap();
            Listed {
                id: info.id,
                name: String::from_utf8_lossy(info.name).into(),
                group: String::from_utf8_lossy(info.module).into(),
                flags: info.flags,
                default_position: info.default_value / info.max_value,
                max: info.max_value,
            }
        };
        host.listed = (0..params.count(&plugin)).map(list).collect();
        host
    }

    /// An active instance with these settings, and with [`CIRCUIT`] if it plays one.
    pub fn playing(settings: &Settings, setup: Setup) -> Self {
        Self::holding(settings.plays_netlist(), settings, setup)
    }

    /// The same with [`CIRCUIT`] or with the default one, which is linear, whatever plays first.
    pub fn holding(has_circuit: bool, settings: &Settings, setup: Setup) -> Self {
        let mut host = Self::new();
        if has_circuit {
            assert!(host.load(&state_bytes(&circuit_state())));
        }
        host.set_all(settings);
        host.activate(setup);
        host
    }

    pub fn extension<E: Extension<ExtensionSide = PluginExtensionSide>>(&self) -> E {
        self.instance.plugin_shared_handle().get_extension().unwrap()
    }

    pub fn player(&mut self) -> &mut Player {
        self.player.as_mut().unwrap()
    }

    pub fn set_all(&mut self, settings: &Settings) {
        let mut events = EventBuffer::new();
        for (&param, listed) in Param::ALL.iter().zip(&self.listed) {
            events.push(&value_event(0, (listed.id, listed.max), param, settings.get(param)));
        }
        let (params, input, output) =
            (self.extension::<PluginParams>(), events.as_input(), &mut OutputEvents::void());
        match &mut self.player {
            Some(player) => {
                params.flush_active(&mut player.processor.plugin_handle(), &input, output)
            }
            None => {
                params.flush(&mut self.instance.inactive_plugin_handle().unwrap(), &input, output)
            }
        }
    }

    pub fn settings(&mut self) -> Settings {
        let (params, mut settings) = (self.extension::<PluginParams>(), Settings::default());
        for (&param, listed) in Param::ALL.iter().zip(&self.listed) {
            let position =
                params.get_value(&self.instance.plugin_handle(), listed.id).unwrap() / listed.max;
            assert!((0.0..=1.0).contains(&position), "{param:?} is at {position}");
            settings.set(param, param.value_at(position));
        }
        settings
    }

    /// What the host shows after someone types this.
    pub fn retype(&mut self, param: Param, typed: &str) -> Option<String> {
        let (params, id, plugin) = (
            self.extension::<PluginParams>(),
            self.listed[param as usize].id,
            self.instance.plugin_handle(),
        );
        let value = params.text_to_value(&plugin, id, &CString::new(typed).unwrap())?;
        Some(
            String::from_utf8_lossy(
                params.value_to_text(&plugin, id, value, &mut [0; 64]).unwrap(),
            )
            .into(),
        )
    }

    pub fn activate(&mut self, setup: Setup) {
        self.deactivate();
        let (layouts, render): (PluginAudioPortsConfig, PluginRender) =
            (self.extension(), self.extension());
        let plugin = self.instance.plugin_handle();
        let layout = [[2, 2], [1, 1], [1, 2]].iter().position(|&it| it == setup.channels());
        layouts.select(&plugin, ClapId::new(layout.unwrap() as u32)).unwrap();
        render
            .set(&plugin, if setup.is_offline { RenderMode::Offline } else { RenderMode::Realtime })
            .unwrap();
        let configuration = PluginAudioConfiguration {
            sample_rate: setup.rate_hz,
            min_frames_count: 1,
            max_frames_count: setup.max_block,
        };
        let processor =
            self.instance.activate(|shared, _| AudioThread(shared), configuration).unwrap();
        self.player = Some(Player::new(processor.start_processing().unwrap(), &self.listed, setup));
    }

    pub fn deactivate(&mut self) {
        if let Some(player) = self.player.take() {
            self.instance.deactivate(player.processor.stop_processing());
        }
    }

    /// Runs what the plugin has left for the main thread.
    pub fn requests(&mut self) -> &Requests {
        if self.instance.access_shared_handler(|requests| requests.callback.swap(false, SeqCst)) {
            self.instance.call_on_main_thread_callback();
        }
        self.instance.access_shared_handler(|requests| requests)
    }

    /// Rings the plugin's timer, as a host must that ignores its requests for a callback.
    pub fn ring_timer(&mut self) {
        assert_eq!(self.instance.access_shared_handler(|it| it.timers.load(SeqCst)), 1);
        self.extension::<PluginTimer>().on_timer(&self.instance.plugin_handle(), TimerId(0));
    }

    pub fn latency(&mut self) -> usize {
        self.extension::<PluginLatency>().get(&self.instance.plugin_handle()) as usize
    }

    /// `None` is endless.
    pub fn tail(&mut self) -> Option<usize> {
        match self.extension::<PluginTail>().get(&self.player().processor.plugin_handle()) {
            TailLength::Finite(samples) => Some(samples as usize),
            TailLength::Infinite => None,
        }
    }

    pub fn save(&mut self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.extension::<PluginState>().save(&self.instance.plugin_handle(), &mut bytes).unwrap();
        bytes
    }

    /// Whether the plugin took it.
    pub fn load(&mut self, mut bytes: &[u8]) -> bool {
        self.extension::<PluginState>().load(&self.instance.plugin_handle(), &mut bytes).is_ok()
    }

    /// Events are in order, each with its sample.
    pub fn render(&mut self, input: &Audio, events: &[(usize, Event)]) -> Audio {
        self.player().render(input, events, || 512)
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.deactivate();
    }
}

/// These settings after changes as people type them, such as `cutoff=440, method=Matched`.
pub fn with(mut settings: Settings, changes: &str) -> Settings {
    for (id, text) in changes.split(',').filter_map(|change| change.split_once('=')) {
        let param = Param::find(id).unwrap();
        settings.set(param, param.parse(text).unwrap());
    }
    settings
}
