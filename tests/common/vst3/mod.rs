//! A VST3 host that does the least that the format allows: it sets up once, and echoes no edit.

mod block;
pub mod objects;

use std::env::consts::{ARCH, OS};
use std::ffi::c_void;
use std::path::PathBuf;
use std::ptr::null_mut;
use std::sync::LazyLock;

use dashpot::engine::{Param, Settings};
use libloading::Library;
pub use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
pub use nice_plug::wrapper::vst3::vst3::Steinberg::*;
pub use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComRef, ComWrapper, Interface};

use crate::host::{Setup, plugin_path};
use objects::Stream;
pub use objects::{Heard, Listener};

/// From the bundle that `DASHPOT_VST3` names, or else the CLAP, which is the same library.
fn library_path() -> PathBuf {
    let bundle = std::env::var_os("DASHPOT_VST3").map_or_else(plugin_path, PathBuf::from);
    let inside = match OS {
        "macos" => "MacOS/Dashpot".into(),
        "windows" => format!("{}-win/Dashpot.vst3", ARCH.replace("aarch64", "arm64")),
        _ => format!("{ARCH}-linux/Dashpot.so"),
    };
    if bundle.is_dir() { bundle.join("Contents").join(inside) } else { bundle }
}

fn load(path: PathBuf) -> Library {
    // SAFETY: it is our own plugin, and it stays loaded until the process ends.
    let library = unsafe { Library::new(path) }.unwrap();
    // SAFETY: VST3 gives it this signature.
    #[cfg(windows)]
    assert!(unsafe { library.get::<extern "system" fn() -> bool>(b"InitDll") }.unwrap()());
    library
}

pub static EFFECT: LazyLock<Library> = LazyLock::new(|| load(library_path()));

/// The same library under the instrument's name.
pub static INSTRUMENT: LazyLock<Library> = LazyLock::new(|| {
    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path().join("Dashpot Instrument.vst3");
    std::fs::copy(library_path(), &copy).unwrap();
    load(copy)
});

pub fn factory(library: &Library) -> ComPtr<IPluginFactory3> {
    // SAFETY: VST3 gives it this signature, and it returns a reference of our own.
    unsafe {
        let get = library.get::<extern "system" fn() -> *mut IPluginFactory>(b"GetPluginFactory");
        ComPtr::from_raw(get.unwrap()()).unwrap().cast().unwrap()
    }
}

pub struct Vst3 {
    pub controller: ComPtr<IEditController>,
    pub processor: ComPtr<IAudioProcessor>,
    pub component: ComPtr<IComponent>,
    pub listener: ComWrapper<Listener>,
    pub listed: Vec<ParameterInfo>,
    setup: Option<Setup>,
    /// What each block says of the mode. Activation sets it too.
    pub says_offline: bool,
    /// The tempo, and the position in beats, while the song plays.
    pub song: Option<(f64, f64)>,
    pub signature: (u16, u16),
    /// The sidechain's channels, which playing uses up. An empty one is passed as a null pointer, and
    /// with none the host gives no such bus. Activation tells the plugin how many there are.
    pub sidechain: Vec<Vec<f32>>,
    /// The samples in each block.
    pub block: usize,
    /// It changes each block just before the plugin gets it.
    pub tamper: fn(&mut ProcessData),
    /// The output's, as the last block left them.
    pub silence_flags: u64,
}

/// What the output holds before each block, since hosts use their buffers again.
pub const STALE: f32 = 0.5;
pub const AUDIO: MediaType = MediaTypes_::kAudio as MediaType;
pub const INPUT: BusDirection = BusDirections_::kInput as BusDirection;

#[track_caller]
pub fn ok(result: tresult) {
    assert_eq!(result, kResultOk);
}

pub fn pointer<I: Interface, C: Class>(object: &ComWrapper<C>) -> *mut I {
    object.as_com_ref::<I>().unwrap().as_ptr()
}

fn mode(is_offline: bool) -> int32 {
    (if is_offline { ProcessModes_::kOffline } else { ProcessModes_::kRealtime }) as int32
}

impl Vst3 {
    pub fn new() -> Self {
        Self::of(&factory(&EFFECT))
    }

    pub fn of(factory: &ComPtr<IPluginFactory3>) -> Self {
        let listener = ComWrapper::new(Listener::default());
        // SAFETY: these are the calls of VST3's own sequence, with room for each answer.
        unsafe {
            let (mut class, mut object): (PClassInfo, *mut c_void) = std::mem::zeroed();
            ok(factory.getClassInfo(0, &mut class));
            let interface = IComponent::IID.as_ptr().cast();
            ok(factory.createInstance(class.cid.as_ptr(), interface, &mut object));
            let component = ComPtr::<IComponent>::from_raw(object.cast()).unwrap();
            ok(component.initialize(null_mut()));
            let controller = component.cast::<IEditController>().unwrap();
            ok(controller.setComponentHandler(pointer(&listener)));
            let list = |index| {
                let mut info = std::mem::zeroed();
                ok(controller.getParameterInfo(index, &mut info));
                info
            };
            Self {
                listed: (0..controller.getParameterCount()).map(list).collect(),
                processor: component.cast().unwrap(),
                controller,
                component,
                listener,
                setup: None,
                says_offline: false,
                song: None,
                signature: (4, 4),
                sidechain: Vec::new(),
                block: 512,
                tamper: |_| {},
                silence_flags: 0,
            }
        }
    }

    /// An active instance with these settings.
    pub fn playing(settings: &Settings, setup: Setup) -> Self {
        Self::holding(settings.plays_netlist(), settings, setup)
    }

    /// As the CLAP host's.
    pub fn holding(has_circuit: bool, settings: &Settings, setup: Setup) -> Self {
        let mut host = Self::new();
        if has_circuit {
            assert!(host.load(crate::host::circuit_state().to_string().as_bytes()));
        }
        Param::ALL.iter().for_each(|&param| host.set(param, settings.get(param)));
        host.activate(setup);
        host
    }

    pub fn id(&self, param: Param) -> ParamID {
        self.listed[param as usize].id
    }

    /// Tells the controller, and not the processor.
    pub fn set(&self, param: Param, value: f64) {
        // SAFETY: it takes only numbers.
        ok(unsafe { self.controller.setParamNormalized(self.id(param), param.position_of(value)) });
    }

    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        for &param in Param::ALL {
            // SAFETY: it takes only a number.
            let position = unsafe { self.controller.getParamNormalized(self.id(param)) };
            settings.set(param, param.value_at(position));
        }
        settings
    }

    pub fn activate(&mut self, setup: Setup) {
        self.deactivate();
        let speakers =
            |count: usize| [SpeakerArr::kEmpty, SpeakerArr::kMono, SpeakerArr::kStereo][count];
        let [input, mut output] = setup.channels().map(speakers);
        let (mut inputs, count) = ([input, speakers(self.sidechain.len())], self.input_buses());
        let mut wanted = ProcessSetup {
            processMode: mode(setup.is_offline),
            symbolicSampleSize: SymbolicSampleSizes_::kSample32 as int32,
            maxSamplesPerBlock: setup.max_block as int32,
            sampleRate: setup.rate_hz,
        };
        // SAFETY: the pointers are to locals.
        unsafe {
            ok(self.processor.setBusArrangements(inputs.as_mut_ptr(), count, &mut output, 1));
            ok(self.processor.setupProcessing(&mut wanted));
            ok(self.component.setActive(1));
            ok(self.processor.setProcessing(1));
        }
        (self.setup, self.says_offline) = (Some(setup), setup.is_offline);
    }

    fn input_buses(&self) -> int32 {
        // SAFETY: it takes only numbers.
        let most = unsafe { self.component.getBusCount(AUDIO, INPUT) };
        most.min(1 + int32::from(!self.sidechain.is_empty()))
    }

    pub fn deactivate(&mut self) {
        if self.setup.take().is_some() {
            // SAFETY: they take only numbers.
            unsafe {
                ok(self.processor.setProcessing(0));
                ok(self.component.setActive(0));
            }
        }
    }

    pub fn latency(&self) -> usize {
        // SAFETY: it takes nothing.
        unsafe { self.processor.getLatencySamples() as usize }
    }

    pub fn tail(&self) -> usize {
        // SAFETY: it takes nothing.
        unsafe { self.processor.getTailSamples() as usize }
    }

    pub fn save(&self) -> Vec<u8> {
        let stream = ComWrapper::new(Stream::default());
        // SAFETY: the stream outlives the call.
        ok(unsafe { self.component.getState(pointer(&stream)) });
        stream.bytes()
    }

    /// Whether the plugin took it.
    pub fn load(&self, bytes: &[u8]) -> bool {
        let stream = ComWrapper::new(Stream::of(bytes));
        // SAFETY: the stream outlives the call.
        unsafe { self.component.setState(pointer(&stream)) == kResultOk }
    }
}

impl Drop for Vst3 {
    fn drop(&mut self) {
        self.deactivate();
        // SAFETY: it takes nothing.
        unsafe { self.component.terminate() };
    }
}
