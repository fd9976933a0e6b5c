//! The editor in the framework's window.
//!
//! The framework never says that a window has closed, and it takes the size only once. So each
//! opening gets a new editor of the stored size, which is dropped with its window.

mod closing;
mod context;
mod keys;
mod screen;
mod support;
#[cfg(target_os = "linux")]
mod x11;

use std::error::Error;
use std::sync::{Arc, Mutex, Weak};
use std::time::{Duration, Instant};

use egui::{Context, Ui, Vec2};
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{
    Editor as HostEditor, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor,
};
use nice_plug_egui::baseview::{HandlerError, WindowContext, WindowSize};
use nice_plug_egui::{
    EguiEditorState, EguiNiceSettings, Frame, NiceEguiApp, RepaintNotifier, create_egui_editor,
};

use super::state::prefs::{MIN_SIZE, Prefs, ZOOMS};
use super::{Editor, Memory, theme};
use crate::engine::locked;
use crate::instance::Shared;

/// On X11 a repaint asked for before the window is mapped leaves it blank for good, so the
/// framework's timer must not fire while a host is slow to show it.
const NEVER: Duration = Duration::from_secs(7 * 24 * 3600);

type SharedSize = Arc<Mutex<Option<WindowSize>>>;

fn logical(size: Vec2) -> LogicalSize<f32> {
    LogicalSize::new(size.x, size.y)
}

/// Opens an instance's editor when the host asks. While that is closed, it costs nothing.
pub struct Launcher {
    shared: Arc<Shared>,
    memory: Memory,
    /// The open window's size, and the system's scale when one was last open.
    window: Mutex<(Weak<Mutex<Option<WindowSize>>>, f64)>,
}

impl Launcher {
    /// It opens nothing yet.
    pub fn new(shared: Arc<Shared>) -> Self {
        Self { shared, memory: Memory::default(), window: Mutex::new((Weak::new(), 1.0)) }
    }

    /// Whether this system can show it. If not, the log says why, and a host that is offered no
    /// editor shows controls of its own.
    pub(crate) fn is_supported() -> bool {
        support::check().inspect_err(|reason| nice_plug::nice_error!("{reason}")).is_ok()
    }

    /// Opens it in a view that is not the framework's.
    pub(crate) fn open(
        &self,
        parent: ParentWindowHandle,
        fallback_scale: Option<f64>,
        host: HostMethods,
    ) -> Result<SpawnedEditor<closing::Handle>, Box<dyn Error>> {
        let unused = GuiContext::new(Arc::new(context::Unused));
        self.spawn(Some(parent), false, fallback_scale, unused, Some(host))
    }

    /// Takes a size that the host gives while no window is open, for the next opening.
    pub(crate) fn keep_size(&self, size: NativeSize<u32>) {
        let (mut prefs, scale) = (self.prefs(), locked(&self.window).1);
        // macOS counts in points, and the other systems in pixels.
        let point = NativeSize::<f32>::from_size(logical(Vec2::ONE).into(), scale).width;
        prefs.size = Vec2::new(size.width as f32, size.height as f32) / (point * prefs.zoom);
        prefs.write(&mut self.shared.extras().fields);
    }

    fn prefs(&self) -> Prefs {
        Prefs::read(&self.shared.extras().fields)
    }
}

impl HostEditor for Launcher {
    type Handle = closing::Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale_factor: Option<f64>,
        gui_context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Self::Handle>, Box<dyn Error>> {
        support::check()?;
        let (prefs, size) = (self.prefs(), SharedSize::default());
        let editor =
            Editor::new(self.shared.clone(), self.memory.clone()).with_screen(screen::size_px());
        let (farewell, wait) = closing::pair();
        let app = App {
            _farewell: farewell,
            editor,
            size: size.clone(),
            zoom: prefs.zoom,
            #[cfg(target_os = "linux")]
            is_embedded: parent.is_some() || wait_for_parent,
            #[cfg(target_os = "linux")]
            embedded: None,
            alarms: [Alarm(Instant::now()); 2],
        };
        let settings = EguiNiceSettings::new()
            .with_tile(self.shared.role().name())
            .with_resize_hint(self.resize_hint())
            .with_repaint_poll_interval(NEVER);
        let state = EguiEditorState::from_size(logical(prefs.size), prefs.zoom);
        let inner = create_egui_editor(state, RepaintNotifier::new(), settings, app)
            .ok_or("the editor cannot be made")?;
        let spawned =
            inner.spawn(parent, wait_for_parent, fallback_scale_factor, gui_context, host)?;
        *locked(&self.window) = (Arc::downgrade(&size), spawned.window.size().scale_factor);
        Ok(closing::guarded(spawned, wait))
    }

    fn size(&self) -> NativeSize<u32> {
        let (window, prefs) = (locked(&self.window), self.prefs());
        match window.0.upgrade().and_then(|size| *locked(&size)) {
            Some(size) => NativeSize::from_size(size.physical.into(), size.scale_factor),
            None => NativeSize::from_size(logical(prefs.size * prefs.zoom).into(), window.1),
        }
    }

    fn resize_hint(&self) -> ResizeHint {
        ResizeHint::resizable().with_min_logical_size(logical(MIN_SIZE * ZOOMS[0]))
    }

    unsafe fn assume_standalone_in_process(&self) {
        // SAFETY: the caller gives the promise that this needs.
        unsafe { nice_plug_egui::baseview::assume_standalone_in_process() }
    }
}

struct App {
    editor: Editor,
    size: SharedSize,
    /// The window library's zoom, as of the last frame.
    zoom: f32,
    /// One for the next frame, and a slow one in case a coarse system timer rings early.
    alarms: [Alarm; 2],
    #[cfg(target_os = "linux")]
    is_embedded: bool,
    #[cfg(target_os = "linux")]
    embedded: Option<x11::Embedded>,
    _farewell: closing::Farewell,
}

/// When the last timer that was set rings. The window keeps every timer, so if each frame set one,
/// each frame that the mouse caused would start a train of frames that never ended.
#[derive(Clone, Copy)]
struct Alarm(Instant);

impl Alarm {
    fn set(&mut self, window: &WindowContext, delay: Duration) {
        let now = Instant::now();
        if !(now + delay / 2..=now + delay).contains(&self.0) {
            self.0 = now + delay;
            window.request_redraw_after(delay);
        }
    }
}

impl NiceEguiApp for App {
    fn build(
        &mut self,
        context: Context,
        _: GuiContext,
        frame: &mut Frame,
    ) -> Result<(), HandlerError> {
        super::install(&context);
        #[cfg(target_os = "linux")]
        if self.is_embedded {
            self.embedded = x11::Embedded::new(frame.baseview_window())
                .inspect_err(|error| {
                    nice_plug::nice_warn!("the editor may not resize or pass on keys: {error}")
                })
                .ok();
        }
        frame.set_clear_color(theme::BACKDROP.into());
        Ok(())
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut Frame) {
        #[cfg(target_os = "linux")]
        if let Some(embedded) = &mut self.embedded {
            // If X has gone, so has the window.
            embedded.pass_on_keys(ui.ctx()).ok();
        }
        self.editor.show(ui);
        frame.set_key_capture(keys::capture(ui.ctx()));
        self.zoom = ui.ctx().zoom_factor();
        self.alarms[0].set(frame.baseview_window(), self.editor.frame_interval());
        self.alarms[1].set(frame.baseview_window(), Duration::from_secs(1));
    }

    /// The framework counts the zoom into this scale, and the host must not.
    fn resized(&mut self, size: WindowSize) {
        let system_scale = size.scale_factor / f64::from(self.zoom);
        *locked(&self.size) = Some(WindowSize::from_physical(size.physical, system_scale));
    }
}
