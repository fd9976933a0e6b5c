//! The sidechain, read straight from the host in either format.
//!
//! The framework knows nothing of it. The layer lists it after the main input.

use crate::plugin::link::Sidechain;

pub const NAME: &str = "Sidechain";

/// A bus as the host gives it. Any of its pointers may be null.
#[derive(Clone, Copy)]
pub struct Bus {
    pub channels: *mut *mut f32,
    pub count: usize,
}

impl Bus {
    /// # Safety
    /// `channels` is null or leads to `count` pointers.
    unsafe fn pointers<'a>(bus: Option<Self>) -> &'a [*mut f32] {
        let bus = bus.filter(|bus| !bus.channels.is_null());
        // SAFETY: the caller vouches for it.
        bus.map_or(&[], |bus| unsafe { std::slice::from_raw_parts(bus.channels, bus.count) })
    }
}

/// One channel serves for both. A channel that is also an output counts as missing: neither format
/// allows that, and it could not be read while it is written.
///
/// # Safety
/// The buses are those of a block of `len` samples, and the result does not outlast it.
pub unsafe fn read<'a>(bus: Option<Bus>, output: Option<Bus>, len: usize) -> Sidechain<'a> {
    // SAFETY: the caller vouches for the buses, and nothing writes a channel that is no output.
    unsafe {
        let (given, written) = (Bus::pointers(bus), Bus::pointers(output));
        let usable = given.iter().filter(|it| !it.is_null() && !written.contains(it));
        let mut channels = usable.map(|&it| std::slice::from_raw_parts(it.cast_const(), len));
        let left = channels.next().unwrap_or_default();
        [left, channels.next().unwrap_or(left)]
    }
}

/// The buses that a block lists.
///
/// # Safety
/// `first` is null or leads to `count` of them, and the result does not outlast the block.
pub unsafe fn buses<'a, T>(first: *const T, count: usize) -> &'a [T] {
    // SAFETY: the caller vouches for it.
    if first.is_null() { &[] } else { unsafe { std::slice::from_raw_parts(first, count) } }
}
