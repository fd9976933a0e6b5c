//! What a window inside the host's needs on X11, and the window library leaves undone.

use std::error::Error;

use egui::{Context, Key};
use nice_plug_egui::baseview::WindowContext;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ChangeWindowAttributesAux, ConnectionExt, EventMask, InputFocus, KeyButMask, KeyPressEvent,
    Keycode, Window,
};
use x11rb::rust_connection::RustConnection;

use super::keys;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A second listener at the editor's window.
pub struct Embedded {
    x: RustConnection,
    window: Window,
    /// The keys that went to the host and are still down.
    passed: Vec<Keycode>,
}

impl Embedded {
    pub fn new(window: &WindowContext) -> Result<Self> {
        let window = match window.window_handle().map_err(|error| error.to_string())?.as_raw() {
            RawWindowHandle::Xlib(handle) => u32::try_from(handle.window)?,
            RawWindowHandle::Xcb(handle) => handle.window.get(),
            _ => return Err("it is not an X11 window".into()),
        };
        let (x, _) = RustConnection::connect(None)?;
        // Ardour's parent window takes over its children's requests to resize, and drops them. A
        // child that is marked override-redirect is exempt.
        let attributes = ChangeWindowAttributesAux::new()
            .override_redirect(1)
            .event_mask(EventMask::KEY_PRESS | EventMask::KEY_RELEASE);
        x.change_window_attributes(window, &attributes)?.check()?;
        Ok(Self { x, window, passed: Vec::new() })
    }

    /// A click gives this window the keyboard, so it hands the host each key that the editor does
    /// not use. Call it before the frame, which may end the typing that a key belongs to.
    pub fn pass_on_keys(&mut self, context: &Context) -> Result<()> {
        // After a round trip, every key that this frame will see has arrived here too.
        let focus = self.x.get_input_focus()?.reply()?.focus;
        // The window manager answers a click by giving the host's frame the keyboard, and may come last.
        let is_just_clicked = context.input(|input| input.pointer.time_since_last_click()) < 0.5;
        if focus != self.window && is_just_clicked && keys::wanted(context, false).is_none() {
            self.x
                .set_input_focus(InputFocus::PARENT, self.window, x11rb::CURRENT_TIME)?
                .check()?;
        }
        while let Some(event) = self.x.poll_for_event()? {
            match event {
                // A host may hand a key back, and it must not go to and fro.
                _ if event.sent_event() => {}
                Event::KeyPress(press) if !self.is_wanted(context, &press)? => {
                    self.passed.push(press.detail);
                    self.send(press, EventMask::KEY_PRESS)?;
                }
                Event::KeyRelease(release) if self.passed.contains(&release.detail) => {
                    self.passed.retain(|&key| key != release.detail);
                    self.send(release, EventMask::KEY_RELEASE)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn is_wanted(&self, context: &Context, press: &KeyPressEvent) -> Result<bool> {
        let symbols = self.x.get_keyboard_mapping(press.detail, 1)?.reply()?.keysyms;
        // The X protocol's keysyms, of which the letters are their ASCII codes.
        let key = match symbols.first().copied().unwrap_or_default() {
            0xff08 => Some(Key::Backspace),
            0xff09 => Some(Key::Tab),
            0xff0d | 0xff8d => Some(Key::Enter),
            0xff1b => Some(Key::Escape),
            0xff51 => Some(Key::ArrowLeft),
            0xff52 => Some(Key::ArrowUp),
            0xff53 => Some(Key::ArrowRight),
            0xff54 => Some(Key::ArrowDown),
            0xffff | 0xff9f => Some(Key::Delete),
            symbol => char::from_u32(symbol).and_then(|letter| Key::from_name(&letter.to_string())),
        };
        let wanted = keys::wanted(context, press.state.contains(KeyButMask::CONTROL));
        Ok(wanted.is_none_or(|wanted| key.is_some_and(|key| wanted.contains(&key))))
    }

    /// To the nearest window round this one that listens for keys.
    fn send(&self, key: KeyPressEvent, mask: EventMask) -> Result<()> {
        let mut window = self.window;
        loop {
            window = self.x.query_tree(window)?.reply()?.parent;
            if window == key.root || window == x11rb::NONE {
                return Ok(());
            }
            let listened = self.x.get_window_attributes(window)?.reply()?.all_event_masks;
            if listened.contains(EventMask::KEY_PRESS) {
                let event = KeyPressEvent { event: window, child: x11rb::NONE, ..key };
                return Ok(self.x.send_event(false, window, mask, event)?.check()?);
            }
        }
    }
}
