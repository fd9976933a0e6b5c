//! Auto Level: a slow gain that keeps a model as loud as its input.
//!
//! It measures the model's gain, so it holds whenever the output says nothing of that: in a rest,
//! while no voice hears the input, and while the hammer's ring is heard. The input counts as loud
//! as the notes let it in, so their velocities are not levelled away.

use std::f64::consts::TAU;

use super::controls::{Excitation, TICK};
use super::pair::{self, Pair};

/// 24 dB, in octaves of amplitude.
const REACH: f64 = 24.0 / 6.020_6;
/// Loudness is compared over this long, and the gain rises as slowly. It falls sooner.
const SLOW_S: f64 = 0.5;
const FAST_S: f64 = 0.05;
/// The input counts as silent under -70 LUFS, or 20 dB under what it has lately been.
const SILENT_POWER: f64 = 1e-7;
const PAUSE: f64 = 0.01;
const LATELY_S: f64 = 1.0;
/// It is resting while it is 28 dB under the last sound. That leaves room for a floor 30 dB down to waver.
const REST: f64 = 1.6e-3;
/// After so long, what was a rest is the sound.
const LONGEST_REST_S: f64 = 60.0;
/// The last sound is forgotten this slowly, so that a note which fades into the floor still ends in a rest.
const FORGETTING_S: f64 = 20.0;
/// The hammer's ring is heard while it could be this part of the output's power.
const STRUCK_SHARE: f64 = 0.2;
/// A boost never lifts a sample over +12 dBFS. A model can grow loud far sooner than the gain falls.
const CEILING: f64 = 4.0;

/// The K-weighting of ITU-R BS.1770 from one-poles: two high-passes at 38 Hz, and a shelf of 4 dB.
#[derive(Debug, Clone, Copy, Default)]
struct Meter {
    lows: [Pair; 3],
    energy: f64,
    /// Its mean over the last moment, and over the sound so far.
    fast: f64,
    slow: f64,
}

impl Meter {
    #[inline(always)]
    fn listen(&mut self, frame: Pair, rates: [f64; 3]) {
        let mut highs = [frame; 4];
        for stage in 0..3 {
            self.lows[stage] += (highs[stage] - self.lows[stage]) * rates[stage];
            highs[stage + 1] = highs[stage] - self.lows[stage];
        }
        let weighted = highs[2] + highs[3] * 0.65;
        self.energy += (weighted * weighted).reduce_add();
    }
}

/// Tells a rest in the music, over whatever noise floor, from the music. It hears the input unweighted.
#[derive(Debug, Clone, Copy, Default)]
struct Rests {
    power: f64,
    last_sound_power: f64,
    resting_s: f64,
}

impl Rests {
    /// Takes the mean power of a tick.
    fn is_resting(&mut self, power: f64, tick_s: f64) -> bool {
        self.power += (tick_s / FAST_S).min(1.0) * (power + 1e-30 - self.power);
        if self.power >= REST * self.last_sound_power {
            let remembered = self.last_sound_power * (1.0 - tick_s / FORGETTING_S);
            self.last_sound_power = remembered.max(self.power);
            self.resting_s = 0.0;
        } else if self.resting_s < LONGEST_REST_S {
            self.resting_s += tick_s;
        } else {
            self.last_sound_power = self.power;
        }
        self.resting_s > 0.0
    }
}

#[derive(Debug, Clone, Copy)]
pub struct AutoLevel {
    input: Meter,
    output: Meter,
    /// The loudest that the input has lately been.
    lately: f64,
    /// The input's in this tick. It is not weighted, so it ends when the input does.
    plain_energy: f64,
    rests: Rests,
    /// The power of the hammer's ring, as the output's meter would have it over the last moment.
    struck: f64,
    /// In octaves at the next tick, and as factors at the last and the next.
    pub octaves: f64,
    gains: [f64; 2],
    is_on: bool,
    rates: [f64; 3],
    tick_s: f64,
}

impl AutoLevel {
    pub fn new(rate_hz: f64) -> Self {
        let (input, output) = Default::default();
        let rates = [38.0, 38.0, 1900.0].map(|hz| -(-TAU * hz / rate_hz).exp_m1());
        Self {
            input,
            output,
            lately: 0.0,
            plain_energy: 0.0,
            rests: Rests::default(),
            struck: 0.0,
            octaves: 0.0,
            gains: [1.0; 2],
            is_on: false,
            rates,
            tick_s: TICK as f64 / rate_hz,
        }
    }

    /// Whether it does nothing.
    #[inline(always)]
    fn is_idle(&self) -> bool {
        !self.is_on && self.gains == [1.0; 2]
    }

    #[inline(always)]
    pub fn tick(&mut self, is_on: bool, excitation: impl FnOnce() -> Excitation) {
        if std::mem::replace(&mut self.is_on, is_on) != is_on {
            (self.input, self.output, self.lately, self.plain_energy) = Default::default();
            (self.rests, self.struck) = Default::default();
        }
        if !self.is_idle() {
            self.octaves = if is_on { self.follow(excitation()) } else { self.leave() };
            self.gains = [self.gains[1], self.octaves.exp2()];
        }
    }

    fn part(&self, time_s: f64) -> f64 {
        (self.tick_s / time_s).min(1.0)
    }

    fn leave(&self) -> f64 {
        Some(self.octaves * (1.0 - self.part(FAST_S))).filter(|it| it.abs() > 1e-6).unwrap_or(0.0)
    }

    fn follow(&mut self, Excitation { feed, struck_power }: Excitation) -> f64 {
        let (fast, slow) = (self.part(FAST_S), self.part(SLOW_S));
        self.input.energy *= feed * feed;
        self.struck += fast * (struck_power + 1e-40 - self.struck);
        let powers = [&mut self.input, &mut self.output].map(|meter| {
            // The constant keeps the means out of the denormals.
            let power = std::mem::take(&mut meter.energy) / TICK as f64 + 1e-30;
            meter.fast += fast * (power - meter.fast);
            meter.lows = meter.lows.map(|low| pair::flushed(low, 1e-15));
            power
        });
        self.lately = self.input.fast.max(self.lately * (1.0 - self.part(LATELY_S)));
        let plain_power = std::mem::take(&mut self.plain_energy) / TICK as f64;
        let is_resting = self.rests.is_resting(plain_power, self.tick_s);
        let is_unheard = plain_power * feed * feed < 0.01 * SILENT_POWER
            || self.input.fast < SILENT_POWER.max(PAUSE * self.lately);
        if is_resting || is_unheard || self.struck > STRUCK_SHARE * self.output.fast {
            return self.octaves;
        }
        self.input.slow += slow * (powers[0] - self.input.slow);
        self.output.slow += slow * (powers[1] - self.output.slow);
        // A resonance that is still swelling has outrun its own mean.
        let power_gain =
            (self.input.slow / self.output.slow).min(1.3 * self.lately / self.output.fast);
        let change = (0.5 * power_gain.log2()).clamp(-REACH, REACH) - self.octaves;
        // While a resonator first fills it seems far too quiet, so the rise is held to 12 dB a second.
        self.octaves + if change > 0.0 { slow * change.min(1.0) } else { fast * change }
    }

    /// Turns `frames`, which start `offset` after the tick. `dry` is the input that they came from.
    #[inline(always)]
    pub fn run(&mut self, offset: usize, dry: &[Pair], frames: &mut [Pair]) {
        if self.is_idle() {
            return;
        }
        for (sample, (frame, &dry)) in (offset + 1..).zip(frames.iter_mut().zip(dry)) {
            self.plain_energy += (dry * dry).reduce_add();
            self.input.listen(dry, self.rates);
            self.output.listen(*frame, self.rates);
            let size = pair::louder(*frame);
            if self.gains[0].max(self.gains[1]) * size > CEILING {
                let most = (CEILING / size).max(1.0);
                self.gains = self.gains.map(|gain| gain.min(most));
                self.octaves = self.octaves.min(most.log2());
            }
            let [from, to] = self.gains;
            *frame *= Pair::splat(from + (to - from) * (sample as f64 / TICK as f64));
        }
    }
}
