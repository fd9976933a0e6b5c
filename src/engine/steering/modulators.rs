//! The player, the envelope follower and the LFO as tracks. Each is worked out only while a route uses it.

use super::routes::Modulator;
use crate::dsp::choices::Division;
use crate::dsp::controls::{TICK, Track};
use crate::dsp::modulation::envelope::Envelope;
use crate::dsp::modulation::keyboard::KeyPitch;
use crate::dsp::modulation::keys::Keys;
use crate::dsp::modulation::lfo::Lfo;
use crate::dsp::modulation::song::{Bars, Playhead, Song};
use crate::dsp::pair::Pair;
use crate::dsp::smoother::Smoother;
use crate::dsp::touch::{Touch, key_level};
use crate::dsp::vectors::Vectors;
use crate::engine::settings::Settings;

/// The newest note's velocity and pressure, and the mod wheel.
pub type Hands = [f64; 3];
const HANDS: [Modulator; 3] = [Modulator::Velocity, Modulator::Pressure, Modulator::ModWheel];

#[derive(Debug, Clone, Copy)]
pub struct Modulators {
    pub keys: Keys,
    /// Key is at the newest note, though Cutoff may still be on its way there.
    is_key_ahead: bool,
    hands: [Smoother; 3],
    envelope: Envelope,
    pub lfo: Lfo,
    /// The LFO's cycle while it is synced, and its rate while it is not.
    lfo_division: Option<Division>,
    lfo_rate_hz: f64,
    tempo_bpm: f64,
    bars: Bars,
    playhead: Playhead,
    rate_hz: f64,
    /// This run's values, for those that have been asked for.
    tracks: [Track<f64>; Modulator::COUNT],
    is_written: [bool; Modulator::COUNT],
    /// The LFO's right channel, while that differs from the left and the model can follow it.
    right_lfo: Track<f64>,
    has_right_lfo: bool,
    pub has_two_cutoffs: bool,
}

impl Modulators {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            keys: Keys::new(rate_hz),
            is_key_ahead: false,
            hands: [Smoother::new(rate_hz); 3],
            envelope: Envelope::default(),
            lfo: Lfo::new(rate_hz),
            lfo_division: None,
            lfo_rate_hz: 1.0,
            tempo_bpm: 120.0,
            bars: Bars::FOUR_FOUR,
            playhead: Playhead::default(),
            rate_hz,
            tracks: Default::default(),
            is_written: Default::default(),
            right_lfo: Track { moves: true, ..Track::default() },
            has_right_lfo: false,
            has_two_cutoffs: true,
        }
    }

    pub fn set(&mut self, settings: &Settings) {
        let rate_hz = self.rate_hz;
        self.keys.glide_s = settings.glide_s;
        self.envelope.set_times(settings.env_attack_s * rate_hz, settings.env_release_s * rate_hz);
        self.lfo.shape = settings.lfo_shape;
        self.lfo.stereo_cycles = settings.lfo_stereo_degrees / 360.0;
        self.lfo_division = settings.lfo_sync.then_some(settings.lfo_division);
        self.lfo_rate_hz = settings.lfo_rate_hz;
        self.steer_lfo();
    }

    pub fn follow_keys(&mut self, pitch: KeyPitch, at_once: bool) {
        self.is_key_ahead &= pitch.notes == self.keys.target().notes;
        self.keys.set(pitch, at_once);
    }

    /// Takes Velocity and Pressure to the newest note's at once, and Key too unless it is to glide.
    pub fn jump_to_touch(&mut self) {
        let [velocity, pressure, _] = &mut self.hands;
        velocity.set(velocity.target(), true);
        pressure.set(pressure.target(), true);
        self.is_key_ahead = self.keys.glide_s == 0.0;
    }

    /// Says whether they have moved.
    pub fn follow_hands(&mut self, hands: Hands, at_once: bool) -> bool {
        let have_moved = self.hands.each_ref().map(Smoother::target) != hands;
        self.hands.iter_mut().zip(hands).for_each(|(hand, level)| hand.set(level, at_once));
        have_moved
    }

    /// Where the newest note's touch is heading. Under Glide, Key is where it has got to.
    pub fn touch(&self) -> Touch {
        let is_gliding = self.keys.glide_s > 0.0 && self.is_written[Modulator::Keys as usize];
        let octaves = if is_gliding {
            self.left(Modulator::Keys).at(0)
        } else {
            self.keys.target().octaves()
        };
        [self.hands[0].target(), key_level(octaves), self.hands[1].target()]
    }

    pub fn follow_song(&mut self, song: &Song) {
        (self.tempo_bpm, self.bars) = (song.tempo_bpm.unwrap_or(self.tempo_bpm), song.bars);
        self.playhead.follow(song, self.tempo_bpm / (60.0 * self.rate_hz));
        self.steer_lfo();
    }

    fn steer_lfo(&mut self) {
        let synced_hz = |division| self.tempo_bpm / (60.0 * self.bars.cycle_beats(division));
        self.lfo.set_speed(self.lfo_division.map_or(self.lfo_rate_hz, synced_hz) / self.rate_hz);
        if let (Some(beats), Some(division)) = (self.playhead.beats(), self.lfo_division) {
            self.lfo.set_phase(self.bars.cycles(division, beats));
        }
    }

    #[inline(always)]
    pub fn tick(&mut self) {
        self.keys.tick();
        self.hands.iter_mut().for_each(|hand| hand.tick(TICK));
        self.envelope.flush();
        self.lfo.tick();
    }

    /// Works one out for this run's input, unless that has been done.
    #[inline(always)]
    pub fn write(&mut self, simd: impl Vectors, modulator: Modulator, input: &[Pair]) {
        if std::mem::replace(&mut self.is_written[modulator as usize], true) {
            return;
        }
        if matches!(modulator, Modulator::Keys | Modulator::Key) {
            return self.write_keys(input.len());
        }
        let track = &mut self.tracks[modulator as usize];
        match modulator {
            Modulator::Envelope => {
                let mut envelope = self.envelope;
                for (level, &frame) in track.write(true, input.len()).iter_mut().zip(input) {
                    *level = envelope.advance(frame);
                }
                self.envelope = envelope;
            }
            Modulator::Lfo => {
                self.has_right_lfo = self.has_two_cutoffs && self.lfo.is_stereo();
                let right = self.has_right_lfo.then(|| self.right_lfo.write(true, input.len()));
                self.lfo.write(simd, track.write(true, input.len()), right);
            }
            _ => {
                for (hand, _) in self.hands.iter_mut().zip(HANDS).filter(|it| it.1 == modulator) {
                    hand.write(track.write(hand.moves(), input.len()));
                }
            }
        }
    }

    /// Both the octaves and Key.
    fn write_keys(&mut self, len: usize) {
        let [octaves, key] = [Modulator::Keys, Modulator::Key].map(|it| it as usize);
        (self.is_written[octaves], self.is_written[key]) = (true, true);
        let moves = self.keys.moves();
        for sample in 0..self.tracks[octaves].write(moves, len).len() {
            let glide = self.keys.glide().filter(|_| self.is_key_ahead);
            let now = self.keys.advance();
            self.tracks[octaves].values[sample] = now;
            self.tracks[key].values[sample] =
                key_level(now + glide.map_or(0.0, |glide| glide.octaves_left));
        }
        self.tracks[key].moves = moves;
    }

    /// What was written: the left channel, or the only one.
    #[inline(always)]
    pub fn left(&self, modulator: Modulator) -> &Track<f64> {
        &self.tracks[modulator as usize]
    }

    /// The right channel, if it differs.
    #[inline(always)]
    pub fn right(&self, modulator: Modulator) -> Option<&Track<f64>> {
        (modulator == Modulator::Lfo && self.has_right_lfo).then_some(&self.right_lfo)
    }

    /// Ends a run. Those that nothing asked for keep time.
    #[inline(always)]
    pub fn finish(&mut self, len: usize) {
        let is_written = std::mem::take(&mut self.is_written);
        for (hand, modulator) in self.hands.iter_mut().zip(HANDS) {
            if hand.moves() && !is_written[modulator as usize] {
                hand.set(hand.target(), true);
            }
        }
        if !is_written[Modulator::Keys as usize] && self.keys.moves() {
            (0..len).for_each(|_| _ = self.keys.advance());
        }
        if !is_written[Modulator::Envelope as usize] {
            self.envelope.clear();
        }
        if !is_written[Modulator::Lfo as usize] {
            self.lfo.skip(len);
        }
        self.playhead.advance(len);
    }

    /// Stands for a run in which nothing moves.
    #[inline(always)]
    pub fn skip(&mut self, len: usize) {
        self.lfo.skip(len);
        self.playhead.advance(len);
    }
}
