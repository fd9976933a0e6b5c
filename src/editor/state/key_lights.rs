//! The keys that are held and the MIDI light, kept lit for long enough to be seen.

use crate::instance::monitor::Keyboard;

/// How long the light, or a key whose note was short, takes to go out.
const GLOW_S: f32 = 0.25;

pub struct KeyLights {
    /// A bit for each key that is down.
    pub down: u128,
    /// A bit for each key that only a pedal holds.
    pub sustained: u128,
    /// From 1 when a message has just come, to 0.
    pub midi_glow: f32,
    /// The same for each key, from when it was last down.
    pub glows: [f32; 128],
    messages_seen: u32,
}

impl KeyLights {
    pub fn new(keyboard: &Keyboard) -> Self {
        keyboard.take_pressed();
        let messages_seen = keyboard.messages();
        Self { down: 0, sustained: 0, midi_glow: 0.0, glows: [0.0; 128], messages_seen }
    }

    /// What the audio thread last said is believed only while it `is_playing`.
    pub fn follow(&mut self, keyboard: &Keyboard, is_playing: bool, elapsed_s: f32) {
        [self.down, self.sustained] = if is_playing { keyboard.held() } else { [0; 2] };
        let fade = |glow: f32, is_lit: bool| {
            if is_lit { 1.0 } else { (glow - elapsed_s / GLOW_S).max(0.0) }
        };
        let lit = self.down | keyboard.take_pressed();
        for (key, glow) in self.glows.iter_mut().enumerate() {
            *glow = fade(*glow, lit >> key & 1 == 1);
        }
        let messages = keyboard.messages();
        self.midi_glow = fade(self.midi_glow, messages != self.messages_seen);
        self.messages_seen = messages;
    }

    pub fn is_moving(&self) -> bool {
        self.midi_glow > 0.0 || self.sustained != 0 || self.glows.iter().any(|&glow| glow > 0.0)
    }
}
