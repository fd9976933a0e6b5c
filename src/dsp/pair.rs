//! Left and right in one register.

/// A value for each channel.
pub type Pair = wide::f64x2;

/// The same values one by one, left and right in turn.
#[inline(always)]
pub fn flat(pairs: &mut [Pair]) -> &mut [f64] {
    bytemuck::cast_slice_mut(pairs)
}

/// The same, to read.
#[inline(always)]
pub fn values(pairs: &[Pair]) -> &[f64] {
    bytemuck::cast_slice(pairs)
}

/// Zero in each channel that is under `floor`, so that a tail never reaches the slow denormals.
#[inline(always)]
pub fn flushed(x: Pair, floor: f64) -> Pair {
    x & x.abs().simd_ge(Pair::splat(floor))
}

/// Whether both channels are zero.
#[inline(always)]
pub fn is_zero(x: Pair) -> bool {
    x.simd_eq(Pair::ZERO).all()
}

/// The size of the louder channel.
#[inline(always)]
pub fn louder(x: Pair) -> f64 {
    let [left, right] = x.abs().to_array();
    left.max(right)
}

/// Applies a scalar function to each channel, and only once when they are equal.
#[inline(always)]
pub fn each<T: Copy>(x: Pair, function: impl Fn(f64) -> T) -> Sides<T> {
    let [left, right] = x.to_array();
    let first = function(left);
    Sides([first, if left == right { first } else { function(right) }])
}

/// Anything, for the left and for the right.
pub struct Sides<T>([T; 2]);

impl<T> Sides<T> {
    /// One part of each.
    #[inline(always)]
    pub fn map<U>(&self, part: impl Fn(&T) -> U) -> Sides<U> {
        Sides([part(&self.0[0]), part(&self.0[1])])
    }

    /// One number of each.
    #[inline(always)]
    pub fn pair(&self, number: impl Fn(&T) -> f64) -> Pair {
        Pair::from_array([number(&self.0[0]), number(&self.0[1])])
    }
}

/// Rises from 0 at `x = 0` to 1 at `x = 1`, level at both ends.
#[inline(always)]
pub fn ease(x: f64) -> f64 {
    // Unlike `clamp`, these comparisons become vector instructions.
    let x = if x > 0.0 { x } else { 0.0 };
    let x = if x < 1.0 { x } else { 1.0 };
    x * x * (3.0 - 2.0 * x)
}
