//! What the layer and the plugin both hold, since the framework stands between them.

use std::cell::Cell;
use std::ptr::null_mut;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU32};
use std::sync::{Arc, Mutex};

use super::change::{Change, Song, Timed, merge};
use super::player::Player;
use crate::Result;
use crate::engine::locked;
use crate::formats::preset::Folder;
use crate::instance::Shared;

/// In CLAP and VST3 alike.
const ENDLESS_TAIL: u32 = u32::MAX;

/// Left and right, which are empty if there is none.
pub type Sidechain<'a> = [&'a [f32]; 2];

/// What the layer reads of a block for itself.
pub struct Lent<'a> {
    pub changes: &'a mut dyn Iterator<Item = Timed>,
    pub sidechain: Sidechain<'a>,
}

thread_local! {
    static OFFERED: Cell<Option<Arc<Link>>> = const { Cell::new(None) };
}

pub struct Link {
    pub shared: Arc<Shared>,
    /// Whether the audio thread may wait for the control thread.
    pub is_offline: AtomicBool,
    /// Hosts never play and activate at once, so the audio thread finds it free. It only ever tries.
    player: Mutex<Option<Player>>,
    /// The block's [`Lent`], while [`Link::lend`] runs.
    lent: AtomicPtr<()>,
    /// As of the last block.
    latency_samples: AtomicU32,
    tail_samples: AtomicU32,
    awaits_restart: AtomicBool,
}

impl Link {
    fn new() -> Self {
        let shared = Folder::user()
            .map_or_else(|_| Shared::default(), |folder| Shared::starting_from(&folder));
        Self {
            shared: Arc::new(shared),
            is_offline: false.into(),
            player: Mutex::default(),
            lent: AtomicPtr::default(),
            latency_samples: 0.into(),
            tail_samples: 0.into(),
            awaits_restart: false.into(),
        }
    }

    /// The framework makes its plugin with no arguments. The one that `make` leads to gets this link.
    pub fn offer<T>(make: impl FnOnce() -> T) -> (Arc<Self>, T) {
        let link = Arc::new(Self::new());
        OFFERED.set(Some(link.clone()));
        (link, make())
    }

    /// The standalone app has no layer, and gets a link of its own.
    pub fn accept() -> Arc<Self> {
        OFFERED.take().unwrap_or_else(|| Arc::new(Self::new()))
    }

    pub fn activate(&self, rate_hz: f64, channels: usize, is_latency_fixed: bool) -> Result<()> {
        self.deactivate();
        let player = Player::new(&self.shared, rate_hz, channels, is_latency_fixed)?;
        self.report(locked(&self.player).insert(player));
        Ok(())
    }

    pub fn deactivate(&self) {
        *locked(&self.player) = None;
        self.awaits_restart.store(false, Relaxed);
    }

    pub fn latency_samples(&self) -> u32 {
        self.latency_samples.load(Relaxed)
    }

    pub fn tail_samples(&self) -> u32 {
        self.tail_samples.load(Relaxed)
    }

    pub fn awaits_restart(&self) -> bool {
        self.awaits_restart.load(Relaxed)
    }

    fn report(&self, player: &mut Player) {
        let tail_samples = player.engine.tail_samples();
        self.tail_samples.store(tail_samples.map_or(ENDLESS_TAIL, |tail| tail as u32), Relaxed);
        self.latency_samples.store(player.engine.latency_samples() as u32, Relaxed);
        self.awaits_restart.store(player.awaits_restart(), Relaxed);
    }

    #[inline(always)]
    fn with_player(&self, act: impl FnOnce(&mut Player)) {
        if let Ok(Some(player)) = self.player.try_lock().as_deref_mut() {
            act(player);
            self.report(player);
        }
    }

    pub fn reset(&self) {
        self.with_player(|player| {
            player.follow(&self.shared);
            player.engine.reset();
        });
    }

    /// Takes changes that come with no sound.
    pub fn flush(&self, mut changes: impl Iterator<Item = Timed>) {
        self.with_player(|player| {
            changes.by_ref().for_each(|(_, change)| player.take(&self.shared, change));
            player.follow(&self.shared);
        });
        changes.for_each(|(_, change)| change.apply(&self.shared.params));
    }

    /// Gives this to the [`Link::play`] that `process` leads to. The changes are read straight
    /// from the host, so no number of them can overflow a buffer.
    pub fn lend<T>(&self, mut lent: Lent, process: impl FnOnce() -> T) -> T {
        self.lent.store((&raw mut lent).cast(), Relaxed);
        let result = process();
        if !self.lent.swap(null_mut(), Relaxed).is_null() {
            // The framework found nothing to play.
            self.flush(lent.changes);
        }
        result
    }

    /// Plays a block, with these notes among the changes that are lent.
    pub fn play(
        &self,
        channels: &mut [&mut [f32]],
        song: Song,
        notes: impl Iterator<Item = Timed>,
    ) {
        self.with_player(|player| {
            // SAFETY: `lend` is further up this thread's stack, since hosts play one block at a time.
            // It keeps what it lends alive, and leaves it alone once the pointer has been taken.
            let lent = unsafe { self.lent.swap(null_mut(), Relaxed).cast::<Lent>().as_mut() };
            let sidechain = lent.as_ref().map(|lent| lent.sidechain).unwrap_or_default();
            let changes = lent.into_iter().flat_map(|lent| &mut lent.changes);
            player.engine.set_offline(self.is_offline.load(Relaxed));
            player.take(&self.shared, Change::Song(song));
            player.play(&self.shared, channels, sidechain, merge(changes, notes));
        });
    }
}
