//! The line for the editor's keyboard: held keys one way, and the key under the mouse the other.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicU64};

use crate::dsp::notes::{Address, Message};
use crate::engine::Engine;

/// An id that hosts do not give, since VST3 keeps it for plugins and CLAP has none under -1. So the
/// mouse cannot lift a key that the host holds.
const MOUSE_ID: u32 = -1000_i32 as u32;

/// A bit for each MIDI key.
#[derive(Default)]
struct KeySet([AtomicU64; 2]);

impl KeySet {
    fn update(&self, keys: u128, change: impl Fn(&AtomicU64, u64) -> u64) -> u128 {
        let [low, high] = &self.0;
        u128::from(change(low, keys as u64)) | u128::from(change(high, (keys >> 64) as u64)) << 64
    }
}

/// The mouse's last press. It fits one atomic, so that it cannot be read torn.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
struct Click {
    /// It wraps round, and only tells one press from the next.
    count: u8,
    key: u8,
    velocity: u8,
    is_down: bool,
}

/// What the editor and the audio thread tell each other of the keys.
#[derive(Default)]
pub struct Keyboard {
    /// Those that are down, and those that only a pedal holds.
    held: [KeySet; 2],
    /// Those that have been pressed since the editor last looked. A short note may be over by then.
    pressed: KeySet,
    messages: AtomicU32,
    click: AtomicU32,
}

impl Keyboard {
    /// A bit for each key that is down, and then for each that only a pedal holds.
    pub fn held(&self) -> [u128; 2] {
        self.held.each_ref().map(|keys| keys.update(0, |word, _| word.load(Relaxed)))
    }

    pub(crate) fn take_pressed(&self) -> u128 {
        self.pressed.update(0, |word, none| word.swap(none, Relaxed))
    }

    /// Counts what the host has sent, whether or not it acts.
    pub fn messages(&self) -> u32 {
        self.messages.load(Relaxed)
    }

    /// The audio thread calls it for each of the host's messages, with the key if it presses one.
    pub fn count(&self, pressed: Option<u8>) {
        self.messages.fetch_add(1, Relaxed);
        if let Some(key) = pressed {
            self.pressed.update(1 << key.min(127), |word, key| word.fetch_or(key, Relaxed));
        }
    }

    /// No key is held once the engine has gone.
    pub(crate) fn clear(&self) {
        self.show([0; 2]);
    }

    pub(super) fn show(&self, held: [u128; 2]) {
        for (shown, keys) in self.held.iter().zip(held) {
            shown.update(keys, |word, keys| word.swap(keys, Relaxed));
        }
    }

    fn click(&self) -> Click {
        let [count, key, velocity, is_down] = self.click.load(Relaxed).to_le_bytes();
        Click { count, key, velocity, is_down: is_down != 0 }
    }

    fn set_click(&self, Click { count, key, velocity, is_down }: Click) {
        self.click.store(u32::from_le_bytes([count, key, velocity, is_down.into()]), Relaxed);
    }

    /// The key that the mouse holds.
    pub(crate) fn clicked(&self) -> Option<u8> {
        Some(self.click()).filter(|click| click.is_down).map(|click| click.key)
    }

    /// Plays a key, with a velocity up to 127, in place of any that the mouse holds.
    pub(crate) fn press(&self, key: u8, velocity: u8) {
        let count = self.click().count.wrapping_add(1);
        self.set_click(Click { count, key, velocity, is_down: true });
    }

    pub(crate) fn lift(&self) {
        self.set_click(Click { is_down: false, ..self.click() });
    }
}

/// The audio thread's end of the line.
pub struct Hand {
    /// The last click that the engine has heard of.
    played: Click,
}

impl Hand {
    /// A click from before it was made is not played.
    pub fn new(keyboard: &Keyboard) -> Self {
        Self { played: Click { is_down: false, ..keyboard.click() } }
    }

    /// Plays the mouse's key, though never into a bounce. A click that began and ended between two
    /// blocks lasts for one.
    #[inline(always)]
    pub fn play(&mut self, keyboard: &Keyboard, engine: &mut Engine) {
        let click = keyboard.click();
        let is_new = click.count != self.played.count;
        if self.played.is_down && (is_new || !click.is_down || engine.is_offline()) {
            engine.take(Message::Release(Address { id: Some(MOUSE_ID), ..Address::ALL }));
            self.played.is_down = false;
        }
        if is_new {
            self.played = Click { is_down: !engine.is_offline(), ..click };
            if self.played.is_down {
                let velocity = f32::from(click.velocity) / 127.0;
                engine.take(Message::note_on(0, click.key, Some(MOUSE_ID), velocity));
            }
        }
    }
}
