//! A set of parameters, so that a change costs what it changes and not the whole table.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use super::table::{Param, Settings};

/// A bit for each parameter, at its place in [`Param::ALL`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct ParamSet(u128);

const _: () = assert!(Param::ALL.len() <= u128::BITS as usize, "the table has outgrown the bits");

impl ParamSet {
    pub const EMPTY: Self = Self(0);

    pub const fn of(params: &[Param]) -> Self {
        let (mut bits, mut index) = (0, 0);
        while index < params.len() {
            bits |= 1 << params[index] as usize;
            index += 1;
        }
        Self(bits)
    }

    #[inline(always)]
    pub fn insert(&mut self, param: Param) {
        self.0 |= 1 << param as usize;
    }

    #[inline(always)]
    pub fn contains(self, param: Param) -> bool {
        self.0 & 1 << param as usize != 0
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline(always)]
    pub fn iter(mut self) -> impl Iterator<Item = Param> {
        std::iter::from_fn(move || {
            let param = *Param::ALL.get(self.0.trailing_zeros() as usize)?;
            self.0 &= self.0 - 1;
            Some(param)
        })
    }
}

impl Settings {
    /// The parameters in which these differ from the `other` settings.
    pub(crate) fn differences(&self, other: &Self) -> ParamSet {
        let mut params = ParamSet::EMPTY;
        self.each_difference(other, |param| params.insert(param));
        params
    }
}

impl FromIterator<Param> for ParamSet {
    fn from_iter<I: IntoIterator<Item = Param>>(params: I) -> Self {
        let mut set = Self::EMPTY;
        params.into_iter().for_each(|param| set.insert(param));
        set
    }
}

impl BitOr for ParamSet {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for ParamSet {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for ParamSet {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for ParamSet {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
