//! The engine while the plugin is active, following the host and the editor.

use std::ops::Range;

use super::block::Block;
use super::change::{Change, Timed};
use super::endings::{Endings, HostNote};
use crate::Result;
use crate::dsp::notes::Message;
use crate::engine::{Engine, Param, ParamSet, Settings};
use crate::instance::Shared;
use crate::instance::monitor::Tap;

/// The most frames that are played at once. It sets no limit on the host's blocks.
const ROOM: usize = 1024;

/// What some hosts need of the player.
#[derive(Debug, Clone, Copy, Default)]
pub struct Duties {
    /// The latency may change only during an activation.
    pub pins_latency: bool,
    /// The host waits to hear of each note's end.
    pub tells_endings: bool,
}

pub struct Player {
    pub engine: Engine,
    settings: Settings,
    /// The parameters whose changes the engine has yet to get.
    unsent: ParamSet,
    loads_seen: Option<u32>,
    /// The settings of the activation, if their latency stays whatever is set.
    pub pinned: Option<Settings>,
    pub endings: Option<Endings>,
    tap: Tap,
    channels: usize,
    sides: Box<[[f32; ROOM]; 2]>,
}

impl Player {
    pub fn new(shared: &Shared, rate_hz: f64, channels: usize, duties: Duties) -> Result<Self> {
        let (loads_seen, settings) = (shared.loads(), shared.params.settings());
        Ok(Self {
            engine: Engine::new(rate_hz, channels, &settings, &shared.data)?,
            settings,
            unsent: ParamSet::EMPTY,
            loads_seen,
            pinned: duties.pins_latency.then_some(settings),
            endings: duties.tells_endings.then(Endings::new),
            tap: Tap::new(&shared.monitor, rate_hz, channels),
            channels,
            sides: Box::new([[0.0; ROOM]; 2]),
        })
    }

    /// Whether the settings call for a latency that takes a new activation.
    pub fn awaits_restart(&self) -> bool {
        self.pinned
            .as_ref()
            .is_some_and(|it| it.latency_samples() != self.settings.latency_samples())
    }

    pub fn polyphony(&self) -> usize {
        self.settings.polyphony()
    }

    /// Hands the engine what has changed, unless that is half of a load.
    #[inline(always)]
    pub fn follow(&mut self, shared: &Shared) {
        let loads = shared.loads();
        self.unsent |= shared.params.take_changes();
        let is_new_sound = loads != self.loads_seen;
        if (self.unsent.is_empty() && !is_new_sound) || loads.is_none() {
            return;
        }
        for param in self.unsent.iter() {
            self.settings.set(param, shared.params.value(param));
        }
        if loads != shared.loads() {
            return;
        }
        self.loads_seen = loads;
        let changed = std::mem::take(&mut self.unsent);
        if is_new_sound {
            self.engine.load(&self.settings.with_latency_of(self.pinned.as_ref()));
        } else {
            let pinned = if self.pinned.is_some() { Param::LATENCY } else { ParamSet::EMPTY };
            self.engine.change(&self.settings, changed - pinned);
        }
    }

    pub fn reset(&mut self, shared: &Shared) {
        self.follow(shared);
        self.engine.reset();
        self.endings.iter_mut().for_each(Endings::end_all);
    }

    pub fn take(&mut self, shared: &Shared, change: Change) {
        match change {
            Change::Song(song) => {
                self.engine.follow_song(song.tempo_bpm, song.position_beats);
                self.engine.follow_bar(song.bar_beats(), song.bar_start_beats);
            }
            Change::Note(message) => {
                self.follow(shared);
                self.engine.take(message);
                let pressed = match message {
                    Message::Press { channel, key, id, .. } => Some(HostNote { channel, key, id }),
                    _ => None,
                };
                shared.monitor.keyboard.count(pressed.map(|note| note.key));
                if let Some((endings, note)) = self.endings.as_mut().zip(pressed) {
                    endings.start(note, self.engine.newest_note());
                }
            }
            Change::Position(param, position) => {
                if shared.params.automate_in_block(param, position) {
                    self.unsent.insert(param);
                }
            }
            Change::Offset(..) => change.apply(&shared.params),
        }
    }

    /// Plays a block, with each change on its sample.
    pub fn play(
        &mut self,
        shared: &Shared,
        block: &mut Block,
        changes: &mut dyn Iterator<Item = Timed>,
    ) {
        let (mut done, len) = (0, block.len());
        loop {
            let next = changes.next();
            let until = next.map_or(len, |(time, _)| (time as usize).min(len.saturating_sub(1)));
            while done < until {
                let end = until.min(done + ROOM);
                self.play_part(shared, block, done..end);
                done = end;
            }
            let Some((_, change)) = next else { break };
            self.take(shared, change);
        }
        if len == 0 {
            self.follow(shared);
        }
    }

    #[inline(always)]
    fn play_part(&mut self, shared: &Shared, block: &mut Block, part: Range<usize>) {
        self.follow(shared);
        let mut sides = self.sides.each_mut().map(|side| &mut side[..part.len()]);
        block.read(part.start, &mut sides);
        let (sides, sidechain) = (&mut sides[..self.channels], block.sidechain(part.clone()));
        self.tap.process_with_sidechain(&shared.monitor, &mut self.engine, sides, &sidechain);
        block.write(part.start, part.len(), sides);
    }
}
