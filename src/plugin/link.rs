//! What the layer and the plugin both hold, since the framework stands between them.

use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::sync::{Arc, Mutex};

use super::block::Block;
use super::change::Timed;
use super::endings::HostNote;
use super::player::{Duties, Player};
use crate::Result;
use crate::engine::{Engine, locked};
use crate::formats::preset::{Folder, Role};
use crate::instance::Shared;

/// In CLAP and VST3 alike.
pub const ENDLESS_TAIL: u32 = u32::MAX;

thread_local! {
    static OFFERED: Cell<Option<Arc<Link>>> = const { Cell::new(None) };
}

pub struct Link {
    pub shared: Arc<Shared>,
    pub duties: Duties,
    /// Whether the audio thread may wait for the control thread.
    pub is_offline: AtomicBool,
    /// Hosts never play and activate at once, so the audio thread finds it free. It only ever tries.
    player: Mutex<Option<Player>>,
    /// As of the last block.
    latency_samples: AtomicU32,
    tail_samples: AtomicU32,
    polyphony: AtomicU32,
    awaits_restart: AtomicBool,
}

fn tail_of(engine: &mut Engine) -> u32 {
    engine.tail_samples().map_or(ENDLESS_TAIL, |tail| tail as u32)
}

impl Link {
    fn new(role: Role, duties: Duties) -> Self {
        let shared = Folder::user()
            .map_or_else(|_| Shared::new(role), |it| Shared::starting_from(&it.for_role(role)));
        Self {
            shared: Arc::new(shared),
            duties,
            is_offline: false.into(),
            player: Mutex::default(),
            latency_samples: 0.into(),
            tail_samples: 0.into(),
            polyphony: 0.into(),
            awaits_restart: false.into(),
        }
    }

    /// The framework makes its plugin with no arguments. The one that `make` leads to gets this link.
    pub fn offer<T>(role: Role, duties: Duties, make: impl FnOnce() -> T) -> (Arc<Self>, T) {
        let link = Arc::new(Self::new(role, duties));
        OFFERED.set(Some(link.clone()));
        (link, make())
    }

    /// The standalone app has no layer, and gets a link of its own.
    pub fn accept() -> Arc<Self> {
        OFFERED.take().unwrap_or_else(|| Arc::new(Self::new(Role::Effect, Duties::default())))
    }

    pub fn is_instrument(&self) -> bool {
        self.shared.role() == Role::Instrument
    }

    pub fn activate(&self, rate_hz: f64, channels: usize) -> Result<()> {
        self.deactivate();
        let player = Player::new(&self.shared, rate_hz, channels, self.duties)?;
        self.shared.pin_latency(player.pinned);
        self.report(locked(&self.player).insert(player));
        Ok(())
    }

    pub fn deactivate(&self) {
        *locked(&self.player) = None;
        self.shared.pin_latency(None);
        self.shared.monitor.keyboard.clear();
        self.awaits_restart.store(false, Relaxed);
    }

    pub fn latency_samples(&self) -> u32 {
        self.latency_samples.load(Relaxed)
    }

    pub fn tail_samples(&self) -> u32 {
        self.tail_samples.load(Relaxed)
    }

    /// The tail that an activation at this rate would start with. It makes a design, and so may be slow.
    pub fn foreseen_tail_samples(&self, rate_hz: f64) -> u32 {
        let engine = Engine::new(rate_hz, 2, &self.shared.params.settings(), &self.shared.data);
        engine.map_or(0, |mut engine| tail_of(&mut engine))
    }

    pub fn polyphony(&self) -> u32 {
        self.polyphony.load(Relaxed)
    }

    pub fn awaits_restart(&self) -> bool {
        self.awaits_restart.load(Relaxed)
    }

    fn report(&self, player: &mut Player) {
        self.tail_samples.store(tail_of(&mut player.engine), Relaxed);
        self.latency_samples.store(player.engine.latency_samples() as u32, Relaxed);
        self.polyphony.store(player.polyphony() as u32, Relaxed);
        self.awaits_restart.store(player.awaits_restart(), Relaxed);
    }

    /// Says whether there was one.
    #[inline(always)]
    fn with_player(&self, act: impl FnOnce(&mut Player)) -> bool {
        let mut player = self.player.try_lock();
        let Ok(Some(player)) = player.as_deref_mut() else { return false };
        act(player);
        self.report(player);
        true
    }

    pub fn reset(&self) {
        self.with_player(|player| player.reset(&self.shared));
    }

    /// Plays a block, and then gives each note that has ended. The changes are read straight from the
    /// host, so no number of them can overflow a buffer. While inactive it gives silence.
    pub fn play(
        &self,
        block: &mut Block,
        changes: &mut dyn Iterator<Item = Timed>,
        tell_ending: impl FnMut(HostNote),
    ) {
        let has_played = self.with_player(|player| {
            player.engine.set_offline(self.is_offline.load(Relaxed));
            player.play(&self.shared, block, changes);
            if let Some(endings) = &mut player.endings {
                endings.take(&mut player.engine, tell_ending);
            }
        });
        if !has_played {
            block.write(0, block.len(), &[]);
            changes.for_each(|(_, change)| change.apply(&self.shared.params));
        }
    }

    /// Takes changes that come with no block.
    pub fn flush(&self, mut changes: impl Iterator<Item = Timed>) {
        self.with_player(|player| {
            changes.by_ref().for_each(|(_, change)| player.take(&self.shared, change));
            player.follow(&self.shared);
        });
        changes.for_each(|(_, change)| change.apply(&self.shared.params));
    }
}
