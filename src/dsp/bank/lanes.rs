//! Eight modes side by side, as vector instructions want them.

use num_complex::Complex64;

pub const LANES: usize = 8;

/// A number for each of eight modes.
pub type Lanes = [f64; LANES];

#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
pub struct ComplexLanes {
    pub re: Lanes,
    pub im: Lanes,
}

impl ComplexLanes {
    #[inline(always)]
    pub fn get(&self, lane: usize) -> Complex64 {
        Complex64::new(self.re[lane], self.im[lane])
    }

    #[inline(always)]
    pub fn set(&mut self, lane: usize, value: Complex64) {
        (self.re[lane], self.im[lane]) = (value.re, value.im);
    }
}

/// Eight modes in z.
#[derive(Debug, Clone, Copy, Default)]
pub struct Coefficients {
    pub pole: ComplexLanes,
    /// For each pickup.
    pub weights: [ComplexLanes; 2],
}

/// The same as [`still`](super::still) wants them: `2·Re p`, `|p|²`, and each weight times `Im p`.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
pub struct RealForm {
    pub turn: Lanes,
    pub kept: Lanes,
    pub weights: [Lanes; 2],
}

/// What a voice keeps for eight modes.
#[derive(Debug, Clone, Copy, Default)]
pub struct Group {
    /// For each channel.
    pub states: [ComplexLanes; 2],
    /// The coefficients at the last tick and at the next.
    pub start: Coefficients,
    pub end: Coefficients,
    pub real: RealForm,
    /// How much of each mode's power the pickups heard at the last tick.
    pub loudness: Lanes,
}

impl Group {
    /// Zeroes the states under `floor`. `left` gains a bit for any that is left.
    #[inline(always)]
    pub fn flush(&mut self, channels: usize, floor: f64, left: &mut [u64; LANES]) {
        for state in &mut self.states[..channels] {
            // Masked stores are slow, so it first looks whether any is needed.
            let mut lost = 0;
            for part in [&state.re, &state.im] {
                for (value, left) in part.iter().zip(&mut *left) {
                    let small = u64::from(value.abs() < floor).wrapping_neg();
                    lost |= value.to_bits() & small;
                    *left |= value.to_bits() & !small;
                }
            }
            if lost != 0 {
                let values = state.re.iter_mut().chain(&mut state.im);
                values.filter(|value| value.abs() < floor).for_each(|value| *value = 0.0);
            }
        }
    }
}
