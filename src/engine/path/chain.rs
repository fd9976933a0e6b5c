//! One sound, from the input to Output.

#[cfg(test)]
mod tests;

use super::cores::{Cores, Oversampled};
use super::mixer::Mixer;
use super::samples;
use crate::dsp::auto_level::AutoLevel;
use crate::dsp::choices::InputMode;
use crate::dsp::controls::{Controls, Core, Health, Setup, TICK};
use crate::dsp::dc_block::DcBlock;
use crate::dsp::modulation::steps::Steps;
use crate::dsp::notes::Notes;
use crate::dsp::pair::{self, Pair};
use crate::dsp::smoother::Ramp;
use crate::dsp::vectors::Vectors;
use crate::engine::designs::{Delivery, Designs};
use crate::engine::modulation::{Heard, Modulation};
use crate::engine::settings::{Param, Settings, Uptake};

/// With no input, state under -260 dB is dropped, and the tail ends. Dropping it any sooner would
/// show in the stop band of a low, sharp filter.
const SILENT_FLOOR: f64 = 1e-13;
/// With input, only what is heading for the denormals is dropped.
const SOUNDING_FLOOR: f64 = 1e-30;

/// No model comes near this but by a fault, and Output cannot take it past single precision.
const LOUDEST_OUTPUT: f64 = 1e30;
/// A note comes out of silence if the output has been under -60 dBFS for 10 ms.
const QUIET_PEAK: f64 = 1e-3;
const QUIET_S: f64 = 0.01;

/// Frames that start `offset` after a tick and do not cross the next.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub offset: usize,
    pub input: &'a [Pair],
    /// How many frames at the end of the input are silent.
    pub trailing_zeros: usize,
    pub sidechain: &'a [Pair],
}

pub struct Chain {
    /// The last that it was given.
    pub settings: Settings,
    pub modulation: Modulation,
    pub latency: usize,
    setup: Setup,
    core: Oversampled<Cores>,
    dc_block: DcBlock,
    auto_level: AutoLevel,
    mixer: Mixer,
    controls: Controls,
    frames: [Pair; TICK],
    /// The input and the dry sound as the parameter Input leaves them, unless that is Stereo.
    chosen_sides: [[Pair; TICK]; 2],
    /// A model that starts in the middle of a sound hears it fade in, or it would ring as if struck.
    /// Under Bypass there is none, and the model hears nothing.
    entrance: Option<Ramp>,
    is_mono: bool,
    /// Samples since the last input, and since the model last held anything.
    silent_samples: usize,
    empty_samples: usize,
    /// Samples since the output was last heard. They are counted only while a route follows the notes.
    quiet_samples: usize,
    /// The model has given NaN or infinity since the last tick.
    has_failed: bool,
}

impl Chain {
    pub fn new(rate_hz: f64, is_mono: bool, settings: &Settings, designs: &Designs) -> Self {
        Self {
            settings: *settings,
            modulation: Modulation::new(rate_hz),
            latency: 0,
            setup: settings.setup(rate_hz),
            core: Oversampled::new(Cores::new(designs.fixed_cores(rate_hz))),
            dc_block: DcBlock::new(rate_hz),
            auto_level: AutoLevel::new(rate_hz),
            mixer: Mixer::new(),
            controls: Controls::for_every_param(),
            frames: [Pair::ZERO; TICK],
            chosen_sides: [[Pair::ZERO; TICK]; 2],
            entrance: None,
            is_mono,
            silent_samples: 0,
            empty_samples: 0,
            quiet_samples: 0,
            has_failed: false,
        }
    }

    /// Empties it and jumps to these settings. Its modulators run on.
    pub fn start(&mut self, settings: &Settings, designs: &mut Designs, entrance: Ramp) {
        (self.settings, self.setup) = (*settings, settings.setup(self.setup.host_rate_hz));
        self.latency = self.setup.latency();
        self.mixer.start(self.setup);
        self.core.inner.choose(settings.model, designs.delivery_for(settings));
        self.core.start(self.setup);
        self.modulation.start(self.setup, &settings.for_channels(self.is_mono), designs.steps());
        self.dc_block = DcBlock::new(self.setup.host_rate_hz);
        self.auto_level = AutoLevel::new(self.setup.host_rate_hz);
        (self.entrance, self.silent_samples, self.empty_samples) = (Some(entrance), 0, 0);
        self.quiet_samples = usize::MAX;
        self.has_failed = false;
    }

    /// Heads for these settings, in which no switch has moved.
    pub fn set(&mut self, settings: &Settings, steps: Steps) {
        self.settings = *settings;
        self.modulation.set(&settings.for_channels(self.is_mono), steps, false);
    }

    /// The same for one of [`Param::CONTINUOUS`].
    #[inline(always)]
    pub fn smooth(&mut self, param: Param, settings: &Settings) {
        self.settings.copy(param, settings);
        // One channel has no Width.
        if !(self.is_mono && param == Param::Width) {
            self.modulation.smooth(param, settings.get(param), false);
        }
    }

    /// Call it when [`Chain::notes`] have changed.
    pub fn follow_notes(&mut self) {
        self.modulation.follow_notes(&self.controls.notes, false);
        let is_out_of_silence = self.quiet_samples as f64 >= QUIET_S * self.setup.host_rate_hz;
        if self.controls.notes.has_onset() && is_out_of_silence {
            self.modulation.jump_to_lead_note();
        }
    }

    pub fn notes(&mut self) -> &mut Notes {
        &mut self.controls.notes
    }

    pub fn morph(&mut self, delivery: &mut Delivery, length_samples: usize) {
        self.core.inner.morph(delivery);
        self.modulation.start_morph(length_samples);
    }

    /// Empties the model and keeps the input from it. Call it on a tick.
    pub fn disconnect(&mut self) {
        if self.entrance.take().is_some() {
            self.core.start(self.setup);
            self.dc_block = DcBlock::new(self.setup.host_rate_hz);
        }
    }

    pub fn connect(&mut self, entrance: Ramp) {
        self.entrance.get_or_insert(entrance);
    }

    /// Each channel's Cutoff, with its modulation.
    pub fn cutoff_hz(&self) -> [f64; 2] {
        let per_half_angle = self.setup.internal_rate_hz() / std::f64::consts::PI;
        let [left, right] = (self.controls.half_angle * per_half_angle).to_array();
        [left, if self.is_mono { left } else { right }]
    }

    /// A target other than Cutoff, with its modulation.
    pub fn value(&self, param: Param) -> f64 {
        match param.uptake() {
            Uptake::Smooth(quantity) => {
                quantity.value(self.controls.signal(param).at(0), &self.setup)
            }
            _ => self.modulation.source_settings().get(param),
        }
    }

    #[inline(always)]
    pub fn hears_sidechain(&self) -> bool {
        self.settings.chooses_sidechain()
    }

    /// Whether there was any input in the last tick.
    pub fn hears_input(&self) -> bool {
        self.silent_samples < TICK
    }

    /// See [`Core::is_sounding`].
    pub fn is_sounding(&mut self, serial: u64, is_held: bool) -> bool {
        self.core.is_sounding(serial, is_held)
    }

    /// How long it has been ringing with no input.
    pub fn ringing_samples(&self) -> usize {
        if self.empty_samples > 0 { 0 } else { self.silent_samples }
    }

    #[inline(always)]
    pub fn health(&mut self) -> Health {
        self.core.health()
    }

    /// Whether the model and the resampler hold nothing, so that silence in is silence out.
    #[inline(always)]
    pub fn is_asleep(&self) -> bool {
        self.empty_samples > 2 * self.latency && self.silent_samples > 2 * self.latency + TICK
    }

    #[inline(always)]
    pub fn tick(&mut self) {
        if std::mem::take(&mut self.has_failed) {
            self.core.start(self.setup);
        }
        self.modulation.tick();
        self.auto_level.tick(self.settings.auto_level, || self.core.excitation());
        self.controls.auto_level_octaves = self.auto_level.octaves;
        if !self.is_asleep() {
            let floor = if self.hears_input() { SOUNDING_FLOOR } else { SILENT_FLOOR };
            let is_empty =
                self.core.flush(floor) & self.dc_block.flush(floor) & self.mixer.flush(floor);
            self.empty_samples = if is_empty { self.empty_samples.saturating_add(TICK) } else { 0 };
        }
    }

    /// `dry` is the input as it was `latency` ago.
    #[inline(always)]
    pub fn run(&mut self, simd: impl Vectors, run: Run, dry: &[Pair]) -> &mut [Pair] {
        let Run { offset, mut input, mut trailing_zeros, sidechain } = run;
        let (mut dry, is_asleep) = (dry, self.is_asleep());
        if self.settings.input != InputMode::Stereo {
            let [chosen, chosen_dry] =
                self.chosen_sides.each_mut().map(|it| &mut it[..input.len()]);
            for (chosen, frames) in [(&mut *chosen, input), (&mut *chosen_dry, dry)] {
                chosen.copy_from_slice(frames);
                samples::choose_sides(self.settings.input, chosen);
            }
            input = chosen;
            dry = chosen_dry;
            trailing_zeros = samples::trailing_zeros(input);
        }
        self.controls.offset = offset;
        self.modulation.run(simd, Heard { input, sidechain }, &mut self.controls);
        let has_onset = self.controls.notes.has_onset();
        let may_strike = || {
            self.controls.notes.wants_strike
                || !self.controls.signal(Param::Hammer).rests_at(0.0)
                || self.controls.note_routes.to(Param::Hammer as usize).is_some()
        };
        let is_driven = trailing_zeros < input.len() || (has_onset && may_strike());
        if is_driven {
            (self.silent_samples, self.empty_samples) = (0, 0);
        }
        self.silent_samples = self.silent_samples.saturating_add(trailing_zeros);

        let frames = &mut self.frames[..input.len()];
        match &mut self.entrance {
            Some(entrance) if is_driven || !is_asleep => {
                frames.copy_from_slice(input);
                fade_in(frames, entrance);
                if self.is_mono && self.settings.model.description().is_complex() {
                    frames.iter_mut().for_each(|frame| *frame *= Pair::from_array([1.0, 0.0]));
                }
                self.core.run(&self.controls, frames);
                self.has_failed |= silence_faults(frames, self.has_failed);
                self.dc_block.run(self.controls.signal(Param::DcBlock), frames);
            }
            entrance => {
                frames.fill(Pair::ZERO);
                entrance.iter_mut().for_each(|entrance| fade_in(frames, entrance));
                self.core.skip(&self.controls);
            }
        }
        if has_onset {
            self.controls.notes.clear_onsets();
        }
        if self.is_mono {
            frames.iter_mut().for_each(|frame| *frame = Pair::splat(frame.to_array()[0]));
        }
        // Under Bypass it would turn up a model that hears nothing.
        if self.entrance.is_some() {
            self.auto_level.run(offset, dry, frames);
        }
        self.mixer.run(&self.controls, input, dry, frames);
        self.quiet_samples = if self.controls.note_routes.is_empty() {
            0
        } else {
            quiet_after(frames, self.quiet_samples)
        };
        frames
    }
}

/// Zeroes the frames from the first that no sound could be, or all if the model `has_failed` already.
/// It says whether it zeroed any.
#[inline(always)]
fn silence_faults(frames: &mut [Pair], has_failed: bool) -> bool {
    let is_sound = |value: &f64| value.abs() < LOUDEST_OUTPUT;
    // A count is as wide as a value, so it vectorises with no packing.
    let sound: u64 = pair::values(frames).iter().map(|value| u64::from(is_sound(value))).sum();
    let is_faulty = has_failed || sound < 2 * frames.len() as u64;
    if is_faulty {
        let kept = pair::values(frames).iter().take_while(|it| !has_failed && is_sound(it)).count();
        frames[kept / 2..].fill(Pair::ZERO);
    }
    is_faulty
}

/// How many samples have been quiet by the end of these frames, if `before` had by their start.
fn quiet_after(frames: &[Pair], before: usize) -> usize {
    let is_heard = |frame: &Pair| frame.abs().simd_gt(Pair::splat(QUIET_PEAK)).any();
    frames.iter().rev().position(is_heard).unwrap_or(before.saturating_add(frames.len()))
}

#[inline(always)]
fn fade_in(frames: &mut [Pair], ramp: &mut Ramp) {
    if !ramp.is_done() {
        frames.iter_mut().for_each(|frame| *frame *= Pair::splat(pair::ease(ramp.advance())));
    }
}
