//! Every change that the editor makes goes through here, to the host and into the history.

use std::sync::Arc;

use super::draft;
use super::gestures::Gestures;
use super::history::{History, Session, Sound, UndoStep};
use crate::Error;
use crate::analog::Recording;
use crate::analog::network::Network;
use crate::circuit::Netlist;
use crate::engine::{DataKind, Param, Settings};
use crate::instance::Shared;

/// Turns of the wheel this close together are one gesture.
const WHEEL_S: f64 = 0.4;

pub struct Edits {
    pub shared: Arc<Shared>,
    pub session: Session,
    /// Why something in this frame was not taken or kept.
    pub refusal: Option<Error>,
    /// Whether anything was edited in this frame.
    pub has_edited: bool,
    gestures: Gestures,
    /// The sound before the edit in progress.
    begun: Option<UndoStep>,
    /// When the edit in progress lapses, unless it is renewed.
    lapses_s: f64,
}

impl Edits {
    pub fn new(shared: Arc<Shared>, session: Session) -> Self {
        Self {
            gestures: Gestures::new(shared.clone()),
            shared,
            session,
            refusal: None,
            has_edited: false,
            begun: None,
            lapses_s: 0.0,
        }
    }

    /// Says whether the host has loaded a project since the last frame.
    pub fn begin_frame(&mut self, now_s: f64) -> bool {
        let projects = self.shared.projects();
        let is_new_project = projects != self.session.projects;
        if is_new_project {
            // Some hosts hand the state back at every save, which must not cost the drawing.
            let is_same_network =
                self.session.network_revision == self.shared.data.revision(DataKind::Network);
            let draft = self.session.draft.take();
            if draft.is_some() && !is_same_network {
                let cause =
                    "The host has loaded another network, in place of your unfinished drawing.";
                self.refusal = Some(Error::new(cause));
            }
            let draft = draft.filter(|_| is_same_network);
            (self.session, self.begun) = (Session { projects, draft, ..Session::default() }, None);
        }
        self.has_edited = false;
        self.gestures.begin_frame(now_s);
        is_new_project
    }

    pub fn end_frame(&mut self) {
        self.gestures.end_lapsed(self.gestures.now_s);
        if self.gestures.is_idle() && self.lapses_s < self.gestures.now_s {
            self.finish();
        }
        self.session.network_revision = self.shared.data.revision(DataKind::Network);
        self.shared.announce_edits();
    }

    /// Ends the edit in progress.
    pub fn finish(&mut self) {
        self.gestures.end_lapsed(f64::INFINITY);
        if let Some(step) = self.begun.take().filter(|step| step.changes(&self.sound())) {
            self.session.history.record(step);
        }
    }

    pub fn is_editing(&self) -> bool {
        self.begun.is_some()
    }

    /// Where the controls stand.
    pub fn knobs(&self) -> Settings {
        self.gestures.knobs
    }

    /// The same with the host's modulation.
    pub fn sounding(&self) -> Settings {
        self.gestures.sounding
    }

    /// The network to show: the draft if there is one, else the one that plays.
    pub fn network(&self) -> Arc<Network> {
        self.session.draft.clone().unwrap_or_else(|| self.shared.data.network())
    }

    /// Why the drawing is not the network that plays, if it is not.
    pub fn draft_fault(&self) -> Option<Error> {
        self.session.draft.as_deref().and_then(draft::fault)
    }

    pub fn netlist(&self) -> Arc<Netlist> {
        self.shared.data.netlist()
    }

    pub fn recording(&self) -> Arc<Recording> {
        self.shared.data.recording()
    }

    pub fn preset(&self) -> String {
        self.shared.preset()
    }

    pub fn name_preset(&mut self, name: &str) {
        self.has_edited = true;
        self.shared.edit_preset(name);
    }

    pub fn sound(&self) -> Sound {
        Sound {
            settings: self.knobs(),
            data: self.shared.data.all(),
            draft: self.session.draft.clone(),
            circuit_path: self.circuit_path(),
            preset: self.preset(),
        }
    }

    pub(super) fn touch(&mut self, param: Option<Param>, linger_s: f64) {
        self.has_edited = true;
        let mut step = self.begun.take().unwrap_or_else(|| UndoStep {
            sound: self.sound(),
            params: Vec::new(),
            is_load: false,
        });
        if let Some(param) = param.filter(|param| !step.params.contains(param)) {
            step.params.push(param);
        }
        (self.begun, self.lapses_s) = (Some(step), self.gestures.now_s + linger_s);
    }

    /// Call it in every frame of a drag.
    pub fn drag(&mut self, param: Param, value: f64) {
        self.touch(Some(param), 0.0);
        self.gestures.send(param, value, 0.0);
    }

    pub fn wheel(&mut self, param: Param, value: f64) {
        self.touch(Some(param), WHEEL_S);
        self.gestures.send(param, value, WHEEL_S);
    }

    /// One whole edit.
    pub fn set(&mut self, values: &[(Param, f64)]) {
        self.finish();
        values.iter().for_each(|&(param, value)| self.drag(param, value));
        self.finish();
    }

    pub fn reset(&mut self, params: &[Param]) {
        self.set(
            &params.iter().map(|&param| (param, self.defaults().get(param))).collect::<Vec<_>>(),
        );
    }

    /// Plays this network, or keeps it as the draft if it is refused. Call it in every frame of a drag.
    pub fn set_network(&mut self, network: Network) {
        self.touch(None, 0.0);
        let is_refused = self.shared.edit_data(|data| data.set_network(network.clone())).is_err();
        self.session.draft = is_refused.then(|| Arc::new(network));
    }

    /// Takes a step, and gives the step back.
    pub(super) fn go_to(&mut self, step: UndoStep) -> UndoStep {
        let back = UndoStep { sound: self.sound(), ..step.clone() };
        if step.is_load && step.changes(&back.sound) {
            self.shared.clone().load(|| self.take(step));
        } else {
            self.take(step);
        }
        back
    }

    fn take(&mut self, step: UndoStep) {
        // Every sound's data has been checked, so none is refused here.
        self.shared.edit_data(|data| data.replace_all(&step.sound.data)).ok();
        self.session.draft = step.sound.draft;
        self.set_circuit_path(step.sound.circuit_path);
        for param in step.params {
            let value = step.sound.settings.get(param);
            if self.gestures.would_change(param, value) {
                self.gestures.send(param, value, 0.0);
            }
        }
        self.gestures.end_lapsed(f64::INFINITY);
        self.name_preset(&step.sound.preset);
    }
}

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
