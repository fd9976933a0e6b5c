//! Four buffered RC stages in a feedback loop. Drive saturates the buffers.
//!
//! A saturating buffer shifts no phase, so self-oscillation stays at Cutoff however loud it is.

mod feedback_loop;
mod stages;

use super::Filter;
use super::rc::RcCircuit;
use crate::dsp::choices::Response;
use crate::dsp::controls::{Setup, Tone};
use crate::dsp::elements::{NOTHING, Port, Step};
use crate::dsp::nonlinear::{Saturator, pressure};
use crate::dsp::pair::{self, Pair};
use crate::dsp::vectors::{Baseline, Quads, Vectors};
use feedback_loop::{Gains, LINEAR, Loop};
use stages::Stages;

/// The loop gain. The ladder oscillates from 4, which it passes at full Resonance from Drive 16 %:
/// at Cutoff the four stages give `1/(1 + i)⁴ = -1/4`.
pub fn feedback(resonance: f64, drive: f64) -> f64 {
    3.98 * resonance * (1.0 + 0.2 * drive * drive)
}

/// How much is heard of each buffer's voltage, and of each resistor's.
///
/// The resistors' voltages vanish at DC even in saturation, so no bass leaks through them. With the
/// stage's `L = 1/(1 + u)`, resistor `i` has `-Lⁱ(1 - L)` of the first buffer. The sums are `L⁴`,
/// `4L²(1 - L)²`, `(1 - L)⁴` and `(1 + u²)L²`.
fn taps(response: Response) -> [[f64; 4]; 2] {
    match response {
        Response::LowPass => [[0.0, 0.0, 0.0, 1.0], [0.0, 0.0, 0.0, 1.0]],
        Response::BandPass => [[0.0; 4], [0.0, 0.0, -4.0, 4.0]],
        Response::HighPass => [[0.0; 4], [-1.0, 3.0, -3.0, 1.0]],
        Response::Notch => [[1.0, 0.0, 0.0, 0.0], [0.0, 2.0, 0.0, 0.0]],
    }
}

/// The input joins the feedback, on its way to the first buffer.
#[inline(always)]
fn entering(simd: impl Quads, input: Pair) -> Stages {
    Stages::new(simd, [NOTHING, NOTHING, NOTHING, input])
}

/// What the last sample leaves for predicting the next one's voltages.
#[derive(Debug, Clone, Copy, Default)]
struct Forecast {
    last_loop: Loop,
    /// The capacitors' states, times `scale`. Left undivided, they are ready a division sooner.
    stored: Stages,
    scale: Pair,
    /// One over `scale` and the loop's determinant.
    unscale: Pair,
}

impl Forecast {
    fn of(stored: Stages) -> Self {
        Self { stored, scale: Pair::ONE, ..Self::default() }
    }

    #[inline(always)]
    fn set_loop(&mut self, last_loop: Loop) {
        (self.last_loop, self.unscale) = (last_loop, 1.0 / (last_loop.determinant * self.scale));
    }
}

/// The Ladder model.
#[derive(Debug, Clone, Copy)]
pub struct Ladder {
    /// The four are tuned alike, so one stands for all. Their capacitors' states are in `stored`.
    stage: RcCircuit,
    stored: Stages,
    /// Each buffer's [`Saturator::bends`], and its gain in the last sample.
    bends: [Stages; 2],
    gains: Gains,
    forecast: Forecast,
    /// The forecast lacks its loop, or has that of another tuning.
    is_retuned: bool,
    feedback: f64,
    /// The [`taps`], with the output's gain.
    taps: [Stages; 2],
}

impl Default for Ladder {
    fn default() -> Self {
        Self {
            stage: RcCircuit::default(),
            stored: Stages::default(),
            bends: Default::default(),
            gains: LINEAR,
            forecast: Forecast::of(Stages::default()),
            is_retuned: true,
            feedback: 0.0,
            taps: Default::default(),
        }
    }
}

impl Ladder {
    /// The capacitors' states.
    pub(super) fn stored(&self) -> [Pair; 4] {
        self.stored.each(Baseline)
    }

    /// This part of each stage as the next buffer gets it. The last stage is fed back.
    #[inline(always)]
    fn handed_on(&self, simd: impl Quads, part: Pair) -> Stages {
        Stages::new(simd, [part, part, part, part * -self.feedback])
    }

    /// One fixed-point step: the last gains predict the voltages, and those give new gains.
    #[inline(always)]
    fn predict_gains(&mut self, simd: impl Quads, passed: Stages, held: Stages, input: Pair) {
        if std::mem::take(&mut self.is_retuned) {
            self.forecast.set_loop(Loop::new(simd, passed, self.gains));
        }
        let Forecast { last_loop, stored, scale, unscale } = self.forecast;
        let rest = held.times_plus(simd, stored, entering(simd, input * scale));
        let volts = last_loop.numerators(simd, rest);
        let volts = volts.times(simd, self.gains.below.scaled(simd, unscale));
        let square = volts.times(simd, volts);
        self.gains = Gains {
            above: square.times_plus(simd, self.bends[0], Stages::ONE),
            below: square.times_plus(simd, self.bends[1], Stages::ONE),
        };
    }
}

impl Filter for Ladder {
    fn clear(&mut self) {
        *self = Self::default();
    }

    fn set_tone(&mut self, setup: &Setup, tone: &Tone) {
        // Four equal saturators in a row would squash the sound, so the later ones have headroom.
        let buffers = [1.0, 0.5, 0.5, 0.5].map(|part| Saturator::new(part * pressure(tone.drive)));
        self.bends = [0, 1].map(|i| Stages::alike(buffers.map(|buffer| buffer.bends()[i])));
        if buffers[0].is_linear() {
            self.gains = LINEAR;
        }
        self.feedback = feedback(tone.resonance, tone.drive);
        // Feedback thins the bass; half of that is given back.
        let bass =
            if setup.response == Response::LowPass { 1.0 + 0.5 * self.feedback } else { 1.0 };
        let gain = bass * buffers[0].makeup();
        self.taps = taps(setup.response).map(|taps| Stages::alike(taps.map(|tap| tap * gain)));
    }

    #[inline(always)]
    fn tune(&mut self, _: &Setup, step: Step) {
        self.stage.tune(step);
        self.is_retuned = true;
    }

    #[inline(always)]
    fn step<const DRIVEN: bool>(&mut self, simd: impl Vectors, input: Pair) -> Pair {
        let (share, stored_share) = self.stage.input_and_stored_shares();
        let (passed, held) = (self.handed_on(simd, share), self.handed_on(simd, stored_share));
        if DRIVEN {
            self.predict_gains(simd, passed, held, input);
        }
        let gains = if DRIVEN { self.gains } else { LINEAR };
        let solved = Loop::new(simd, passed, gains);
        let numerators =
            solved.numerators(simd, held.times_plus(simd, self.stored, entering(simd, input)));

        // Under Drive the division takes longest, so all that follows is `scale` times too large.
        let per_determinant = 1.0 / solved.determinant;
        let (scale, unscale, per_numerator) = match DRIVEN {
            true => (solved.determinant, per_determinant, gains.above),
            false => (Pair::ONE, Pair::ONE, Stages::all(simd, per_determinant)),
        };
        let before = self.stored.scaled(simd, scale);

        // Each capacitor takes this part of the gap to its buffer, as in `Capacitor::incident`.
        let uptake = self.stage.capacitor().gain;
        let kept = before.scaled(simd, 1.0 - uptake);
        let stored = numerators.times_plus(simd, per_numerator.scaled(simd, uptake), kept);
        self.forecast =
            Forecast { last_loop: solved, stored, scale, unscale: unscale * per_determinant };
        self.stored = stored.scaled(simd, unscale);

        // A resistor has `stored_share·(stored - buffer)`.
        let [buffers, resistors] = self.taps;
        let of_buffers = resistors.times_plus(simd, Stages::all(simd, -stored_share), buffers);
        let from_stored = resistors.scaled(simd, stored_share).times(simd, before);
        let heard = numerators.times_plus(simd, of_buffers.times(simd, per_numerator), from_stored);
        let [a, b, c, d] = heard.each(simd);
        ((a + b) + (c + d)) * unscale
    }

    fn flush(&mut self, floor: f64) -> bool {
        let stored = self.stored().map(|stored| pair::flushed(stored, floor));
        if stored != self.stored() {
            self.stored = Stages::new(Baseline, stored);
            (self.forecast, self.is_retuned) = (Forecast::of(self.stored), true);
        }
        stored.into_iter().all(pair::is_zero)
    }
}
