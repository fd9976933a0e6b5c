//! Wet Level, Wet Polarity, Mix and Output.

use crate::dsp::controls::{Controls, Setup, TICK};
use crate::dsp::low_latency::LowLatency;
use crate::dsp::pair::Pair;
use crate::dsp::vectors::InstructionSet;
use crate::engine::settings::Param;

/// Low Latency delays the treble more than the bass. So the dry signal takes the same way up and
/// down as the model's does, or the two would comb.
pub struct Mixer {
    setup: Setup,
    resampler: LowLatency,
    /// It runs only while some of the dry signal is heard. Mix starts to move slowly enough to hide its start.
    is_resampling: bool,
    dry: [Pair; TICK],
}

impl Mixer {
    pub fn new() -> Self {
        let resampler = LowLatency::new(InstructionSet::best());
        Self { setup: Setup::IDLE, resampler, is_resampling: false, dry: [Pair::ZERO; TICK] }
    }

    pub fn start(&mut self, setup: Setup) {
        (self.setup, self.is_resampling) = (setup, false);
    }

    /// Call it on a tick. It drops what is under `floor`, and says whether it is now empty.
    #[inline(always)]
    pub fn flush(&mut self, floor: f64) -> bool {
        !self.is_resampling || self.resampler.flush(floor)
    }

    /// `delayed` is the input as it was the latency ago.
    #[inline(always)]
    pub fn run(
        &mut self,
        controls: &Controls,
        input: &[Pair],
        delayed: &[Pair],
        frames: &mut [Pair],
    ) {
        scale_wet(controls, frames);
        let (mix, gain) = (controls.signal(Param::Mix), controls.signal(Param::Output));
        let is_mixing = !mix.rests_at(1.0);
        let dry = if self.setup.is_low_latency() && self.resample(is_mixing, controls.offset, input)
        {
            &self.dry
        } else {
            delayed
        };
        if mix.moves || gain.moves {
            for (sample, (frame, &dry)) in frames.iter_mut().zip(dry).enumerate() {
                *frame = mixed(dry, *frame, mix.at(sample), gain.at(sample));
            }
        } else if is_mixing || !gain.rests_at(1.0) {
            let (mix, gain) = (mix.at(0), gain.at(0));
            frames
                .iter_mut()
                .zip(dry)
                .for_each(|(frame, &dry)| *frame = mixed(dry, *frame, mix, gain));
        }
    }

    /// Says whether it has. It stops only on a tick, so that blocks cannot affect when.
    fn resample(&mut self, is_mixing: bool, offset: usize, input: &[Pair]) -> bool {
        if is_mixing && !self.is_resampling {
            self.resampler.start(self.setup.oversampling());
        }
        self.is_resampling = is_mixing || (self.is_resampling && offset > 0);
        if self.is_resampling {
            let dry = &mut self.dry[..input.len()];
            dry.copy_from_slice(input);
            self.resampler.run(dry, |_| {});
        }
        self.is_resampling
    }
}

/// Wet Polarity's signal runs from 0 to 1, so a change of it passes through silence.
#[inline(always)]
fn scale_wet(controls: &Controls, frames: &mut [Pair]) {
    let (level, polarity) = (controls.signal(Param::WetLevel), controls.signal(Param::WetPolarity));
    let gain = |sample| level.at(sample) * (1.0 - 2.0 * polarity.at(sample));
    if level.moves || polarity.moves {
        frames
            .iter_mut()
            .enumerate()
            .for_each(|(sample, frame)| *frame *= Pair::splat(gain(sample)));
    } else if gain(0) != 1.0 {
        let gain = Pair::splat(gain(0));
        frames.iter_mut().for_each(|frame| *frame *= gain);
    }
}

#[inline(always)]
fn mixed(dry: Pair, wet: Pair, mix: f64, gain: f64) -> Pair {
    (dry * (1.0 - mix) + wet * mix) * gain
}
