//! Going to a whole sound: a load, undo, redo and the two sides of A/B.

use super::edits::Edits;
use super::history::{History, Sound, UndoStep};
use crate::engine::Param;

impl Edits {
    /// Fades to another sound, as one step of the history.
    pub fn load(&mut self, sound: Sound) {
        self.finish();
        let back = self.go_to(whole(sound));
        if back.changes(&self.sound()) {
            self.session.history.record(back);
        }
    }

    pub fn undo(&mut self) {
        self.finish();
        if let Some(step) = self.session.history.undo.pop() {
            let back = self.go_to(step);
            self.session.history.redo.push(back);
        }
    }

    pub fn redo(&mut self) {
        self.finish();
        if let Some(step) = self.session.history.redo.pop() {
            let back = self.go_to(step);
            self.session.history.undo.push(back);
        }
    }

    /// Goes to the other side of A/B, which starts as a copy.
    pub fn switch_side(&mut self) {
        self.finish();
        let (sound, history) =
            self.session.other.take().unwrap_or_else(|| (self.sound(), History::default()));
        let left = self.go_to(whole(sound)).sound;
        self.session.other = Some((left, std::mem::replace(&mut self.session.history, history)));
        self.session.is_b = !self.session.is_b;
    }

    /// The other side can undo this.
    pub fn copy_to_other_side(&mut self) {
        let sound = self.sound();
        let (other, history) =
            self.session.other.get_or_insert_with(|| (sound.clone(), History::default()));
        if *other != sound {
            history.record(whole(std::mem::replace(other, sound)));
        }
    }
}

/// Bypass is the host's, and no part of a sound.
fn whole(sound: Sound) -> UndoStep {
    UndoStep {
        sound,
        params: Param::ALL.iter().copied().filter(|&param| param != Param::Bypass).collect(),
        is_load: true,
    }
}
