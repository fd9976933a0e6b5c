//! The sidechain's file, at the render's rate. After its end it is silent.

use std::collections::VecDeque;
use std::f64::consts::PI;
use std::path::Path;

use dashpot::Result;
use dashpot::engine::check_rate;
use dashpot::formats::audio::Reader;

use super::BLOCK_FRAMES;

/// Those of the Lanczos kernel, on each side.
const LOBES: f64 = 8.0;

pub struct Sidechain {
    pub reader: Reader,
    /// The file's frames for each of the render's.
    step: f64,
    /// The file's frames from the `first` on, as far as they have been read.
    frames: VecDeque<[f32; 2]>,
    first: u64,
    has_ended: bool,
    /// The render's frames so far.
    clock: u64,
}

impl Sidechain {
    pub fn open(path: &Path, rate_hz: u32) -> Result<Self> {
        let reader = Reader::open(path)?;
        check_rate(reader.rate_hz().into()).map_err(|error| error.at(path.display()))?;
        let step = f64::from(reader.rate_hz()) / f64::from(rate_hz);
        Ok(Self { reader, step, frames: VecDeque::new(), first: 0, has_ended: false, clock: 0 })
    }

    /// Puts the next `len` frames in place of what the planes hold.
    pub fn read(&mut self, len: usize, planes: &mut [Vec<f32>; 2]) -> Result<()> {
        planes.iter_mut().for_each(Vec::clear);
        for _ in 0..len {
            let frame = self.frame_at(self.clock as f64 * self.step)?;
            planes.iter_mut().zip(frame).for_each(|(plane, sample)| plane.push(sample));
            self.clock += 1;
        }
        Ok(())
    }

    /// Band-limited interpolation. The kernel is as wide as the slower rate asks.
    fn frame_at(&mut self, place: f64) -> Result<[f32; 2]> {
        let width = self.step.max(1.0);
        let reach = if self.step == 1.0 { 0.0 } else { LOBES * width };
        let (from, to) = ((place - reach).ceil().max(0.0) as u64, (place + reach) as u64);
        self.hold(from, to)?;
        let sinc = |x: f64| if x == 0.0 { 1.0 } else { (PI * x).sin() / (PI * x) };
        let mut sums = [0.0; 2];
        for (index, frame) in (self.first..=to).zip(&self.frames) {
            let x = (index as f64 - place) / width;
            let weight = sinc(x) * sinc(x / LOBES) / width;
            sums = [0, 1].map(|side| sums[side] + weight * f64::from(frame[side]));
        }
        Ok(sums.map(|sum| sum as f32))
    }

    /// Keeps those of these frames that the file has, and none before.
    fn hold(&mut self, from: u64, to: u64) -> Result<()> {
        while !self.has_ended && self.first + self.frames.len() as u64 <= to {
            let (channels, mut block) = (self.reader.channels(), [0.0; BLOCK_FRAMES]);
            let count = self.reader.read(&mut block)?;
            let clean = |sample: f32| if sample.is_finite() { sample } else { 0.0 };
            let frames = block[..count * channels].chunks_exact(channels);
            self.frames.extend(frames.map(|frame| [frame[0], frame[channels - 1]].map(clean)));
            self.has_ended = count == 0;
        }
        while self.first < from && self.frames.pop_front().is_some() {
            self.first += 1;
        }
        Ok(())
    }
}
