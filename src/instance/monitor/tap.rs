//! The audio thread's end of the line.

use std::sync::atomic::Ordering::{Relaxed, Release};
use std::time::Instant;

use super::keyboard::Hand;
use super::{Generator, Monitor, Source};
use crate::engine::{Engine, ModSource, Param, Watch};

/// Fills a monitor from an engine.
pub struct Tap {
    generator: Generator,
    hand: Hand,
    watch: Watch,
    /// Those that the monitor has been told of.
    failed_steps: u64,
}

impl Tap {
    /// For an engine of this rate and these channels.
    pub fn new(monitor: &Monitor, rate_hz: f64, channels: usize) -> Self {
        monitor.rate_hz.store(rate_hz, Relaxed);
        monitor.is_mono.store(channels == 1, Relaxed);
        monitor.strike.store(false, Relaxed);
        Self {
            generator: Generator::new(rate_hz),
            hand: Hand::new(&monitor.keyboard),
            watch: Watch::default(),
            failed_steps: 0,
        }
    }

    /// Runs the engine, with the test sounds before it and the meters around it.
    #[inline(always)]
    pub fn process(&mut self, monitor: &Monitor, engine: &mut Engine, channels: &mut [&mut [f32]]) {
        self.process_with_sidechain(monitor, engine, channels, &[]);
    }

    /// The same, with a sidechain.
    #[inline(always)]
    pub fn process_with_sidechain(
        &mut self,
        monitor: &Monitor,
        engine: &mut Engine,
        channels: &mut [&mut [f32]],
        sidechain: &[&[f32]],
    ) {
        let len = channels.first().map_or(0, |channel| channel.len());
        let is_watched = monitor.is_watched.load(Relaxed);
        self.hand.play(&monitor.keyboard, engine);
        if is_watched
            && monitor.strike.swap(false, Relaxed)
            && (engine.is_offline() || !engine.strike())
        {
            self.generator.strike();
        }
        let source = if is_watched { monitor.test_sound() } else { Source::Off };
        if source != Source::Off || self.generator.is_striking() {
            // Offline they run on unheard, so that a strike is not kept for later.
            let is_heard = !engine.is_offline();
            for i in 0..len {
                let sample = self.generator.advance(source) as f32;
                for channel in channels.iter_mut().filter(|_| is_heard) {
                    channel.get_mut(i).into_iter().for_each(|input| *input += sample);
                }
            }
        }
        if !is_watched {
            return engine.process_with_sidechain(channels, sidechain);
        }
        monitor.record(channels, 0);
        self.watch.listen(engine, channels, sidechain);
        monitor.has_struck.fetch_or(engine.is_about_to_strike(), Relaxed);
        // The clock is read only for the editor's meter, and decides nothing.
        let start = Instant::now();
        engine.process_with_sidechain(channels, sidechain);
        monitor.busy_s[0].fetch_add(start.elapsed().as_secs_f64(), Relaxed);
        monitor.busy_s[1].fetch_add(len as f64 / monitor.rate_hz.load(Relaxed), Relaxed);
        let told = std::mem::replace(&mut self.failed_steps, engine.failed_steps());
        monitor.failed_steps.fetch_add(self.failed_steps - told, Relaxed);
        for (meter, peak) in monitor.peaks.iter().zip(monitor.record(channels, 2)) {
            meter.fetch_max(peak, Relaxed);
        }
        for (meter, cutoff_hz) in monitor.cutoff_hz.iter().zip(engine.cutoff_hz()) {
            meter.store(cutoff_hz as f32, Relaxed);
        }
        monitor.keyboard.show(engine.held_keys());
        monitor.limiter_gain.fetch_min(engine.limiter_gain() as f32, Relaxed);
        if len > 0 {
            self.tell_modulation(monitor, engine);
        }
        monitor.frames_written.fetch_add(len, Release);
    }

    fn tell_modulation(&self, monitor: &Monitor, engine: &Engine) {
        for (meter, &target) in monitor.live_values.iter().zip(Param::MOD_TARGETS) {
            meter.store(engine.live_value(target), Relaxed);
        }
        for (meter, &source) in monitor.source_levels.iter().zip(ModSource::ALL) {
            meter.store(self.watch.level(engine, source), Relaxed);
        }
        for (meter, phase) in monitor.phases.iter().zip(engine.phases()) {
            meter.store(phase, Relaxed);
        }
        monitor.hears_sidechain.store(self.watch.hears_sidechain(), Relaxed);
    }
}
