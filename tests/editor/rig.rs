//! An editor with a host, a pointer and a sound, but no window. The screenshots and the benchmark use it too.

use std::sync::Arc;
use std::time::{Duration, Instant};

use dashpot::editor::{self, Editor, Memory};
use dashpot::engine::{Engine, NoteEvent, Param};
use dashpot::formats::preset::Role;
use dashpot::instance::Shared;
use dashpot::instance::monitor::Tap;
use egui::{Event, Modifiers, PointerButton, Pos2, Rect, Vec2, ViewportCommand, ViewportId};
use egui_kittest::kittest::Queryable;
use egui_kittest::{Harness, HarnessBuilder};
use tempfile::TempDir;

use super::host::Host;

const RATE_HZ: f64 = 48_000.0;
const FRAME_SAMPLES: usize = 800;

/// One instance with its editor.
pub struct Rig {
    /// Its state is the editor, while that is open.
    pub harness: Harness<'static, Option<Editor>>,
    /// The instance.
    pub shared: Arc<Shared>,
    /// Its host.
    pub host: Arc<Host>,
    /// Where presets are kept, and where the file browser starts.
    pub folder: TempDir,
    /// The window's size before zoom. The host grants what the editor asks for, unless it is fixed.
    pub window: Vec2,
    /// Whether the host refuses to resize the window.
    pub is_window_fixed: bool,
    /// The screen that the next editor opens on, in pixels.
    pub screen_px: Option<Vec2>,
    /// Whether the host is bouncing.
    pub is_offline: bool,
    /// What the editor last put on the clipboard.
    pub clipboard: String,
    memory: Memory,
    player: Option<(Engine, Tap)>,
}

impl Rig {
    /// At the usual size.
    pub fn open() -> Self {
        Self::build(Harness::builder().with_size(editor::DEFAULT_SIZE))
    }

    /// With the builder's size, scale and renderer.
    pub fn build(builder: HarnessBuilder<Option<Editor>>) -> Self {
        Self::build_as(Role::Effect, builder)
    }

    /// The same for either plugin.
    pub fn build_as(role: Role, builder: HarnessBuilder<Option<Editor>>) -> Self {
        let shared = Arc::new(Shared::new(role));
        let builder = builder.with_step_dt(1.0 / 60.0).with_context_setup(editor::install);
        let harness = builder.build_ui_state(
            |ui, editor: &mut Option<Editor>| editor.iter_mut().for_each(|editor| editor.show(ui)),
            None,
        );
        let (host, folder) = (Arc::new(Host::new(shared.clone())), TempDir::new().unwrap());
        let mut rig = Self {
            window: harness.ctx.content_rect().size(),
            is_window_fixed: false,
            screen_px: None,
            is_offline: false,
            harness,
            shared,
            host,
            folder,
            clipboard: String::new(),
            memory: Memory::default(),
            player: None,
        };
        rig.reopen();
        rig
    }

    /// Closes the editor if it is open, and opens another.
    pub fn reopen(&mut self) {
        *self.harness.state_mut() = None;
        let editor =
            Editor::new(self.shared.clone(), self.memory.clone()).with_screen(self.screen_px);
        *self.harness.state_mut() = Some(editor.with_folder(self.folder.path().into()));
        self.settle();
    }

    /// One frame, after which the host listens.
    pub fn step(&mut self) {
        let room = self.window / self.harness.ctx.zoom_factor();
        self.harness.input_mut().screen_rect = Some(Rect::from_min_size(Pos2::ZERO, room));
        self.harness.step();
        for command in &self.harness.output().viewport_output[&ViewportId::ROOT].commands {
            if let (ViewportCommand::InnerSize(size), false) = (command, self.is_window_fixed) {
                self.window = (*size * self.harness.ctx.zoom_factor()).round();
            }
        }
        for command in &self.harness.output().platform_output.commands {
            if let egui::OutputCommand::CopyText(text) = command {
                self.clipboard.clone_from(text);
            }
        }
        self.harness.input_mut().time = None;
        self.host.listen();
    }

    /// Runs frames until the plots have caught up.
    pub fn settle(&mut self) {
        let start = Instant::now();
        (0..2).for_each(|_| self.step());
        while !self.harness.state().as_ref().unwrap().is_settled() {
            assert!(start.elapsed() < Duration::from_secs(120), "the plots never came");
            std::thread::sleep(Duration::from_millis(2));
            self.step();
        }
        (0..2).for_each(|_| self.step());
    }

    /// Sets parameters from the host's side, as in `model=Bar, cutoff=220`.
    pub fn automate(&mut self, values: &str) {
        for (id, text) in values.split(',').filter_map(|pair| pair.split_once('=')) {
            let param = Param::find(id).unwrap();
            self.host.automate(param, param.position_of(param.parse(text).unwrap()) as f32);
        }
        self.settle();
    }

    /// Runs the engine for one frame of the display, on the chosen source, and gives the peak.
    pub fn play_frame(&mut self) -> f32 {
        let (settings, monitor) = (self.shared.params.settings(), &self.shared.monitor);
        let (engine, tap) = self.player.get_or_insert_with(|| {
            (
                Engine::new(RATE_HZ, 2, &settings, &self.shared.data).unwrap(),
                Tap::new(monitor, RATE_HZ, 2),
            )
        });
        engine.set_offline(self.is_offline);
        engine.set(&settings);
        let [mut left, mut right] = [[0.0; FRAME_SAMPLES]; 2];
        tap.process(monitor, engine, &mut [&mut left, &mut right]);
        left.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
    }

    /// Presses a MIDI key, and keeps it down.
    pub fn hold_note(&mut self, note: u8) {
        self.play_frame();
        self.player.iter_mut().for_each(|(engine, _)| engine.play_note(note));
    }

    /// Hands the engine an event, as the host does.
    pub fn send(&mut self, event: NoteEvent) {
        self.play_frame();
        self.player.iter_mut().for_each(|(engine, _)| engine.play(event));
        self.shared.monitor.keyboard.count(None);
    }

    /// Plays and draws so many frames.
    pub fn play(&mut self, frames: usize) {
        for _ in 0..frames {
            self.play_frame();
            self.step();
        }
        self.settle();
    }

    /// Where the control with this name is. In a dialog or a menu, it is the topmost.
    pub fn rect(&self, name: &str) -> Rect {
        let node = self
            .harness
            .query_all_by_label(name)
            .last()
            .unwrap_or_else(|| panic!("there is no {name}"));
        node.rect()
    }

    /// Moves the pointer.
    pub fn point(&mut self, place: Pos2) {
        self.harness.event(Event::PointerMoved(place));
        self.step();
    }

    /// Presses or releases the button.
    pub fn button(&mut self, pos: Pos2, pressed: bool) {
        self.harness.event(Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        });
        self.step();
    }

    /// One click, long enough after the last not to be a double one.
    pub fn click_at(&mut self, place: Pos2) {
        self.wait();
        self.point(place);
        self.button(place, true);
        self.button(place, false);
        self.settle();
    }

    /// Opens the menu of the control there.
    pub fn right_click_at(&mut self, pos: Pos2) {
        self.wait();
        self.point(pos);
        for pressed in [true, false] {
            let (button, modifiers) = (PointerButton::Secondary, Modifiers::NONE);
            self.harness.event(Event::PointerButton { pos, button, pressed, modifiers });
            self.step();
        }
        self.settle();
    }

    /// Clicks these controls in turn.
    pub fn click(&mut self, names: &[&str]) {
        names.iter().for_each(|name| self.click_at(self.rect(name).center()));
    }

    /// Lets a second pass.
    pub fn wait(&mut self) {
        self.harness.input_mut().time = Some(self.harness.ctx.input(|input| input.time) + 1.0);
        self.step();
    }

    /// Presses, and moves in several steps without letting go.
    pub fn pull(&mut self, from: Pos2, travel: Vec2) {
        self.point(from);
        self.step();
        self.button(from, true);
        (1..=5_u8).for_each(|part| self.point(from + travel * f32::from(part) / 5.0));
    }

    /// The same, and lets go.
    pub fn drag(&mut self, from: Pos2, travel: Vec2) {
        self.pull(from, travel);
        self.button(from + travel, false);
        self.settle();
    }
}
