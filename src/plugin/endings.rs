//! The notes whose ends a CLAP host is waiting to hear of, since it keeps a voice for each.

use crate::engine::Engine;

/// The tracker and the voices hold 64 notes between them, so only a flood within one block fills this.
const CAPACITY: usize = 1024;

/// A note as the host named it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct HostNote {
    pub channel: u8,
    pub key: u8,
    pub id: Option<u32>,
}

/// Each note, with the engine's serial for it. A reset leaves it with none.
pub struct Endings(Vec<(HostNote, Option<u64>)>);

impl Endings {
    pub fn new() -> Self {
        Self(Vec::with_capacity(CAPACITY))
    }

    /// To the host, a note that has the name of an earlier one is the same voice.
    pub fn start(&mut self, note: HostNote, serial: u64) {
        self.0.retain(|(earlier, _)| *earlier != note);
        if self.0.len() < CAPACITY {
            self.0.push((note, Some(serial)));
        }
    }

    /// The engine has been reset, and counts its notes afresh.
    pub fn end_all(&mut self) {
        self.0.iter_mut().for_each(|(_, serial)| *serial = None);
    }

    /// Gives each note that has died away or lost its voice, once.
    pub fn take(&mut self, engine: &mut Engine, mut tell: impl FnMut(HostNote)) {
        self.0.retain(|&(note, serial)| {
            let is_sounding = serial.is_some_and(|serial| engine.is_sounding(serial));
            if !is_sounding {
                tell(note);
            }
            is_sounding
        });
    }
}
