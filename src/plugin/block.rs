//! The host's buffers for one block, in either format.
//!
//! Hosts may leave out any bus or channel, and may give one buffer to several channels, in and out.
//! So these are raw pointers, and the engine plays on a copy.

use std::ops::Range;
use std::slice;

/// A bus's channels, of which any may be null.
pub type Bus<'a> = &'a [*mut f32];

/// A list that a host gives as a pointer and a count.
///
/// # Safety
/// `first` is null or leads to `count` items, and the result does not outlast the host's call.
pub unsafe fn listed<'a, T>(first: *const T, count: impl TryInto<usize>) -> &'a [T] {
    let count = count.try_into().unwrap_or(0);
    // SAFETY: the caller vouches for it.
    if first.is_null() { &[] } else { unsafe { slice::from_raw_parts(first, count) } }
}

pub struct Block<'a> {
    input: Bus<'a>,
    sidechain: Bus<'a>,
    output: Bus<'a>,
    len: usize,
    /// Whether all that has been written to the left and to the right is zero.
    is_silent: [bool; 2],
}

impl<'a> Block<'a> {
    /// With nowhere to write, it has no length, and so is a flush.
    ///
    /// # Safety
    /// Every channel that is not null has `len` samples, and nothing else touches them meanwhile.
    pub unsafe fn new(input: Bus<'a>, sidechain: Bus<'a>, output: Bus<'a>, len: usize) -> Self {
        let len = if output.iter().all(|channel| channel.is_null()) { 0 } else { len };
        Self { input, sidechain, output, len, is_silent: [true; 2] }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// It is empty if the channel is null. The borrow of `self` keeps [`Block::write`] away from it.
    fn samples(&self, channel: *mut f32, range: Range<usize>) -> &[f32] {
        // SAFETY: see `Block::new`.
        unsafe { listed(channel, self.len) }.get(range).unwrap_or_default()
    }

    /// Copies the input from `start` on. One channel serves for both, and a missing one is silence.
    pub fn read(&self, start: usize, sides: &mut [&mut [f32]; 2]) {
        for (side, copy) in sides.iter_mut().enumerate() {
            let channel = self.input.get(side).or(self.input.first());
            match channel.map(|&channel| self.samples(channel, start..start + copy.len())) {
                Some(samples) if samples.len() == copy.len() => copy.copy_from_slice(samples),
                _ => copy.fill(0.0),
            }
        }
    }

    /// Left and right, which are empty if there is no sidechain. One channel serves for both.
    pub fn sidechain(&self, range: Range<usize>) -> [&[f32]; 2] {
        let given = self.sidechain.iter().filter(|channel| !channel.is_null());
        let mut channels = given.map(|&channel| self.samples(channel, range.clone()));
        let left = channels.next().unwrap_or_default();
        [left, channels.next().unwrap_or(left)]
    }

    /// Writes the output from `start` on. A channel that has no side gets silence.
    pub fn write(&mut self, start: usize, len: usize, sides: &[&mut [f32]]) {
        for (index, &channel) in self.output.iter().enumerate().filter(|it| !it.1.is_null()) {
            // SAFETY: see `Block::new`. This is the only reference into the host's buffers.
            let whole = unsafe { slice::from_raw_parts_mut(channel, self.len) };
            let Some(place) = whole.get_mut(start..start + len) else { continue };
            match sides.get(index).zip(self.is_silent.get_mut(index)) {
                Some((samples, is_silent)) if samples.len() == len => {
                    place.copy_from_slice(samples);
                    *is_silent = *is_silent && is_silence(samples);
                }
                _ => place.fill(0.0),
            }
        }
    }

    /// A bit for each output channel that holds only zeros.
    pub fn silence_flags(&self) -> u64 {
        let is_silent = |&index: &usize| self.is_silent.get(index).is_none_or(|&it| it);
        (0..self.output.len().min(64)).filter(is_silent).fold(0, |flags, index| flags | 1 << index)
    }
}

/// Sound is told from its last sample, and silence by a loop that vectorises.
fn is_silence(samples: &[f32]) -> bool {
    samples.last().is_none_or(|&last| last == 0.0)
        && samples.iter().fold(0, |bits, sample| bits | sample.abs().to_bits()) == 0
}
