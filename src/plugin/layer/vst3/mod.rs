//! The layer round the framework's VST3 object: one object, both processor and controller.

/// Methods that the framework answers as they are.
macro_rules! forward {
    ($interface:ident: $($name:ident($($argument:ident: $type:ty),*) -> $answer:ty;)+) => {$(
        unsafe fn $name(&self, $($argument: $type),*) -> $answer {
            // SAFETY: the host's arguments go to the same method.
            unsafe { $interface::$name(&self.inner, $($argument),*) }
        }
    )+};
}

mod buses;
mod changes;
mod controller;
mod entry;
mod events;
mod handler;
mod latecomer;
mod library_name;
mod midi;
mod processor;
mod stream;
mod timer;
mod view;

/// The names of the VST3 interfaces.
mod sdk {
    pub use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
    pub use nice_plug::wrapper::vst3::vst3::Steinberg::*;
    pub use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComRef, ComWrapper, uid};
}

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use atomic_float::AtomicF64;
use nice_plug::wrapper::vst3::Wrapper;

use super::Ids;
use crate::editor::Launcher;
use crate::formats::preset::Role;
use crate::plugin::Dashpot;
use crate::plugin::link::Link;
use crate::plugin::player::Duties;
use buses::Inputs;
use handler::Handler;
use latecomer::Latecomer;
use sdk::Linux::IRunLoop;
use sdk::*;

struct Layer {
    inner: Wrapper<Dashpot>,
    link: Arc<Link>,
    handler: Arc<Handler>,
    latecomer: Latecomer,
    editor: Arc<Launcher>,
    is_in_ardour: AtomicBool,
    is_active: AtomicBool,
    is_processing: AtomicBool,
    /// The last setup was for a bounce, and no block since has said so itself.
    is_set_up_offline: AtomicBool,
    /// That of the last setup.
    rate_hz: AtomicF64,
    inputs: Inputs,
}

impl Class for Layer {
    type Interfaces = (
        IComponent,
        IEditController,
        IAudioProcessor,
        IMidiMapping,
        INoteExpressionController,
        IProcessContextRequirements,
        IUnitInfo,
    );
}

impl Layer {
    fn new(role: Role, run_loop: Option<ComPtr<IRunLoop>>) -> Self {
        let (link, inner) = Link::offer(role, Duties::default(), Wrapper::<Dashpot>::new);
        // SAFETY: all zeros is a valid `ParameterInfo`, and each index is in the list.
        let ids = Ids::new(|index| unsafe {
            let mut info: ParameterInfo = std::mem::zeroed();
            inner.getParameterInfo(index as int32, &mut info);
            info.id
        });
        let handler = Handler::new(link.shared.clone(), ids);
        Self {
            inner,
            editor: Arc::new(Launcher::new(link.shared.clone())),
            link,
            latecomer: Latecomer::new(&handler, run_loop),
            handler,
            is_in_ardour: false.into(),
            is_active: false.into(),
            is_processing: false.into(),
            is_set_up_offline: false.into(),
            rate_hz: 48_000.0.into(),
            inputs: Inputs::new(role),
        }
    }
}

fn answer(is_ok: bool) -> tresult {
    if is_ok { kResultOk } else { kResultFalse }
}
