//! In CLAP.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::thread::{scope, sleep};
use std::time::{Duration, Instant};

use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, PluginGui, Window};
use clack_host::events::spaces::CoreEventSpace;
use clack_host::prelude::{HostInfo, PluginInstance};
use dashpot::engine::{Param, Settings};
use x11rb::protocol::xproto::{ChangeWindowAttributesAux, ConnectionExt, EventMask};

use crate::alone::threads;
use crate::host::{EFFECT, ENTRY, Host, INSTRUMENT, LIVE, with};
use crate::parent::{MainLoop, Parent, wait_until};
use crate::twin::rig::Rig;

impl MainLoop for Host {
    fn turn(&mut self) {
        self.requests();
    }
}

impl Parent {
    fn open(&self, host: &mut Host, delay: Duration) -> GuiSize {
        let (gui, plugin) = (host.extension::<PluginGui>(), host.instance.plugin_handle());
        gui.create(&plugin, GuiConfiguration { api_type: GuiApiType::X11, is_floating: false })
            .unwrap();
        let size = gui.get_size(&plugin).unwrap();
        // SAFETY: the window lasts as long as the connection, which outlives every editor.
        unsafe { gui.set_parent(&plugin, Window::from_x11_handle(self.id.into())) }.unwrap();
        sleep(delay);
        gui.show(&plugin).unwrap();
        size
    }

    fn close(&self, host: &mut Host) {
        host.extension::<PluginGui>().destroy(&host.instance.plugin_handle());
        wait_until(host, "the window goes", |_| !self.shows_the_editor());
    }
}

#[test]
fn the_window_draws_remembers_and_leaves_nothing_behind() {
    if !crate::has_a_screen(&[]) {
        return;
    }
    let parent = Parent::new([640, 400]);
    let mut host = Host::playing(&with(Settings::default(), "model=String, lfo_amount=1"), LIVE);
    let (mut player, is_over) = (host.player.take().unwrap(), AtomicBool::new(false));
    scope(|scope| {
        let playback = scope.spawn(|| {
            let (noise, start): (Vec<f32>, _) =
                ((0..512).map(|_| 0.2 * fastrand::f32() - 0.1).collect(), Instant::now());
            while !is_over.load(SeqCst) {
                let output = player.render(&[noise.clone(), noise.clone()], &[], || 512);
                assert!(
                    output[0].iter().all(|sample| sample.is_finite()) && output[0] != [0.0; 512],
                    "after {:?}",
                    start.elapsed()
                );
                sleep(Duration::from_millis(10));
            }
        });
        let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            draws_when_shown_late(&parent, &mut host);
            keeps_its_size(&parent, &mut host);
            survives_many_openings(&parent, &mut host);
            resizes_in_a_parent_that_drops_its_requests(&parent, &mut host);
        }));
        is_over.store(true, SeqCst);
        playback.join().unwrap();
        result.unwrap();
    });
    host.player = Some(player);
}

fn draws_when_shown_late(parent: &Parent, host: &mut Host) {
    for _ in 0..3 {
        parent.open(host, Duration::from_millis(200));
        wait_until(host, "the editor draws", |_| parent.shows_the_editor());
        // With no mouse to wake it, it must still follow the sound.
        parent.wait_for_motion(host);
        let gui = host.extension::<PluginGui>();
        gui.hide(&host.instance.plugin_handle()).unwrap();
        wait_until(host, "the window hides", |_| !parent.shows_the_editor());
        sleep(Duration::from_millis(200));
        gui.show(&host.instance.plugin_handle()).unwrap();
        wait_until(host, "the editor draws again", |_| parent.shows_the_editor());
        parent.wait_for_motion(host);
        parent.close(host);
    }
}

fn keeps_its_size(parent: &Parent, host: &mut Host) {
    let (gui, wanted) = (host.extension::<PluginGui>(), GuiSize { width: 1000, height: 640 });
    assert_ne!(parent.open(host, Duration::ZERO), wanted);
    wait_until(host, "the editor draws", |_| parent.shows_the_editor());
    gui.set_size(&host.instance.plugin_handle(), wanted).unwrap();
    wait_until(host, "the size is reported", |host| {
        gui.get_size(&host.instance.plugin_handle()) == Some(wanted)
    });
    parent.wait_for_motion(host);
    parent.close(host);

    let mut reloaded = Host::new();
    assert!(reloaded.load(&host.save()));
    assert_eq!(parent.open(&mut reloaded, Duration::ZERO), wanted);
    parent.close(&mut reloaded);
}

fn survives_many_openings(parent: &Parent, host: &mut Host) {
    let before = threads();
    assert!(!before.iter().any(|name| name.starts_with("dashpot-plots")), "{before:?}");
    for opening in 0..50 {
        parent.open(host, Duration::ZERO);
        // Some are closed before they have drawn at all.
        if opening % 5 == 0 {
            wait_until(host, "the editor draws", |_| parent.shows_the_editor());
            assert!(threads().iter().any(|name| name.starts_with("dashpot-plots")));
        }
        host.extension::<PluginGui>().destroy(&host.instance.plugin_handle());
        // The host may free the plugin at once. Only the clipboard's thread ends by itself.
        let left = threads();
        assert!(!left.iter().any(|name| name.starts_with("dashpot-plots")), "{left:?}");
        assert!(left.len() <= before.len() + 1, "after opening {opening}: {left:?}");
        wait_until(host, "the clipboard's thread ends", |_| threads() == before);
        wait_until(host, "the window goes", |_| !parent.shows_the_editor());
    }
}

/// Ardour's window is such a parent.
fn resizes_in_a_parent_that_drops_its_requests(parent: &Parent, host: &mut Host) {
    let intercept = ChangeWindowAttributesAux::new().event_mask(EventMask::SUBSTRUCTURE_REDIRECT);
    parent.x.change_window_attributes(parent.id, &intercept).unwrap().check().unwrap();
    parent.open(host, Duration::ZERO);
    wait_until(host, "the editor draws", |_| parent.shows_the_editor());
    let wanted = GuiSize { width: 1070, height: 660 };
    host.extension::<PluginGui>().set_size(&host.instance.plugin_handle(), wanted).unwrap();
    wait_until(host, "the window grows", |_| parent.child_size()[0] == 1070);
    parent.close(host);
}

#[test]
fn an_edit_plays_and_reaches_the_host_as_a_gesture_and_an_unsaved_change() {
    if !crate::has_a_screen(&[]) {
        return;
    }
    let (parent, mut twin) = (Parent::new([1140, 720]), Rig::open());
    let mut host = Host::playing(&Settings::default(), LIVE);
    parent.open(&mut host, Duration::ZERO);
    parent.click(&mut host, &mut twin, &["Model", "Plate"]);
    wait_until(&mut host, "it is unsaved", |host| host.requests().is_dirty.load(SeqCst));
    assert_eq!(host.settings(), twin.shared.params.settings());

    host.render(&[vec![0.0], vec![0.0]], &[]);
    let model = Some(host.listed[Param::Model as usize].id);
    let heard = host.player().heard.iter().filter_map(|event| match event.as_core_event()? {
        CoreEventSpace::ParamGestureBegin(it) if it.param_id() == model => Some("begin".into()),
        CoreEventSpace::ParamValue(it) if it.param_id() == model => {
            Some(Param::Model.text(it.value()))
        }
        CoreEventSpace::ParamGestureEnd(it) if it.param_id() == model => Some("end".into()),
        _ => None,
    });
    assert_eq!(heard.collect::<Vec<String>>(), ["begin", "Plate", "end"]);
    parent.close(&mut host);
}

#[test]
fn a_host_with_no_extensions_gets_an_editor() {
    if !crate::has_a_screen(&[]) {
        return;
    }
    struct Idle;
    impl MainLoop for Idle {
        fn turn(&mut self) {}
    }
    let (parent, info) = (Parent::new([1140, 720]), HostInfo::new("Bare", "", "", "1").unwrap());
    for id in [EFFECT, INSTRUMENT] {
        let mut bare = PluginInstance::<()>::new(|()| (), |()| (), &ENTRY, id, &info).unwrap();
        let gui: PluginGui = bare.plugin_shared_handle().get_extension().unwrap();
        let plugin = bare.plugin_handle();
        gui.create(&plugin, GuiConfiguration { api_type: GuiApiType::X11, is_floating: false })
            .unwrap();
        // SAFETY: the window outlives the editor.
        unsafe { gui.set_parent(&plugin, Window::from_x11_handle(parent.id.into())) }.unwrap();
        gui.show(&plugin).unwrap();
        wait_until(&mut Idle, "the editor draws", |_| parent.shows_the_editor());
        gui.destroy(&plugin);
        wait_until(&mut Idle, "the window goes", |_| !parent.shows_the_editor());
    }
}
