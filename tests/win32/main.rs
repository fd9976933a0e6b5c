//! The built plugin's real window on Windows. It needs OpenGL 2 or later, and a desktop to itself.
#![cfg(windows)]

#[expect(dead_code, reason = "threads are counted only on Linux")]
#[path = "../common/alone.rs"]
mod alone;
#[expect(dead_code, reason = "the host also serves the tests of the sound")]
#[path = "../common/host.rs"]
mod host;
#[expect(dead_code, reason = "the host also serves the tests of the sound")]
#[path = "../common/vst3/mod.rs"]
mod vst3;

/// The same editor with no window, which knows where each control is.
#[expect(dead_code, reason = "it also serves the tests of the editor")]
#[path = "../editor"]
mod twin {
    pub mod host;
    pub mod rig;
}

mod parent;

use std::sync::atomic::Ordering::SeqCst;

use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, PluginGui, Window};
use clack_host::prelude::{PluginEntry, PluginInstance};
use dashpot::engine::{Param, Settings};

use host::{EFFECT, Host, LIVE, Requests, with};
use parent::{Parent, wait_until};
use twin::rig::Rig;
use vst3::{
    ComPtr, Heard, IEditControllerTrait, IPlugViewTrait, ViewType, Vst3, kPlatformTypeHWND, ok,
};

/// Whether to go on, as [`alone::is_alone`] says. These tests move the mouse and read the screen, so
/// unless `DASHPOT_DESKTOP` is set it says that it skipped.
fn has_a_desktop() -> bool {
    if std::env::var_os("DASHPOT_DESKTOP").is_some() {
        return alone::is_alone(&[]);
    }
    // The test runner hides what `eprintln!` writes.
    let skipped = b"skipped: set DASHPOT_DESKTOP to let it use the screen and the mouse\n";
    std::io::Write::write_all(&mut std::io::stderr(), skipped).unwrap();
    false
}

fn open(instance: &mut PluginInstance<Requests>, parent: &Parent) -> PluginGui {
    let gui: PluginGui = instance.plugin_shared_handle().get_extension().unwrap();
    let plugin = instance.plugin_handle();
    gui.create(&plugin, GuiConfiguration { api_type: GuiApiType::WIN32, is_floating: false })
        .unwrap();
    // SAFETY: each test destroys the editor before its parent.
    unsafe { gui.set_parent(&plugin, Window::from_win32_hwnd(parent.window)) }.unwrap();
    gui.show(&plugin).unwrap();
    parent.adopt();
    gui
}

#[test]
fn in_clap_it_draws_moves_resizes_and_takes_clicks() {
    if !has_a_desktop() {
        return;
    }
    let (parent, mut twin) = (Parent::new(), Rig::open());
    let mut host = Host::playing(&Settings::default(), LIVE);
    let gui = open(&mut host.instance, &parent);
    parent.click(&mut twin, &["Model", "Plate"]);
    wait_until("it is unsaved", || host.requests().is_dirty.load(SeqCst));
    assert_eq!(host.settings(), twin.shared.params.settings());
    parent.keep_picture("win32-clap.png");

    // With no mouse to wake it, it must still follow the host.
    for cutoff_hz in [200, 3000] {
        let before = parent.at_rest();
        let settings = with(host.settings(), &format!("cutoff={cutoff_hz}"));
        host.set_all(&settings);
        wait_until("the picture moves", || parent.pixels() != before);
    }

    let size = GuiSize { width: 1000, height: 640 };
    gui.set_size(&host.instance.plugin_handle(), size).unwrap();
    wait_until("the size is reported", || {
        gui.get_size(&host.instance.plugin_handle()) == Some(size)
    });
    assert_eq!(parent.editor_size_px(), [1000, 640]);
    gui.destroy(&host.instance.plugin_handle());
    wait_until("the window goes", || !parent.shows_the_editor());
}

#[test]
fn it_draws_after_many_openings() {
    if !has_a_desktop() {
        return;
    }
    let (parent, mut host) = (Parent::new(), Host::playing(&Settings::default(), LIVE));
    for opening in 1..=12 {
        let gui = open(&mut host.instance, &parent);
        // Some are closed before they have drawn at all.
        if opening % 4 == 0 {
            wait_until("the editor draws", || parent.shows_the_editor());
        }
        gui.destroy(&host.instance.plugin_handle());
        wait_until("the window goes", || !parent.shows_the_editor());
    }
}

#[test]
fn in_vst3_it_draws_and_the_host_hears_of_an_edit() {
    if !has_a_desktop() {
        return;
    }
    let (parent, mut twin) = (Parent::new(), Rig::open());
    let host = Vst3::playing(&Settings::default(), LIVE);
    // SAFETY: these are the calls of VST3's own sequence, and the parent outlives the view.
    let view = unsafe {
        let view = ComPtr::from_raw(host.controller.createView(ViewType::kEditor)).unwrap();
        ok(view.attached(parent.window, kPlatformTypeHWND));
        view
    };
    parent.adopt();
    parent.click(&mut twin, &["Model", "Ladder"]);
    parent.keep_picture("win32-vst3.png");
    assert_eq!(host.settings(), twin.shared.params.settings());
    let (heard, model) = (host.listener.take(), host.id(Param::Model));
    assert!(
        heard.contains(&Heard::Begin(model)) && heard.contains(&Heard::End(model)),
        "{heard:?}"
    );
    // SAFETY: it is attached.
    ok(unsafe { view.removed() });
    wait_until("the window goes", || !parent.shows_the_editor());
}

/// A window class, a hook or a thread that outlived the library would call into nothing.
#[test]
fn the_library_may_be_unloaded_after_its_editor_has_been_open_and_loaded_again() {
    if !has_a_desktop() {
        return;
    }
    let (parent, path) = (Parent::new(), host::plugin_path());
    for _ in 0..2 {
        // SAFETY: it is our own plugin.
        let entry = unsafe { PluginEntry::load(&path) }.unwrap();
        let mut instance = Requests::instance(&entry, EFFECT);
        let gui = open(&mut instance, &parent);
        wait_until("the editor draws", || parent.shows_the_editor());
        gui.destroy(&instance.plugin_handle());
        drop((instance, entry));
        assert!(libloading::os::windows::Library::open_already_loaded(&path).is_err());
        wait_until("the window goes", || !parent.shows_the_editor());
        parent.at_rest();
    }
}
