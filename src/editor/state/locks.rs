//! The knobs that a preset leaves where they are.

use crate::engine::{Param, Settings};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Locks([bool; Param::ALL.len()]);

impl Locks {
    /// From ids with spaces between them. Unknown ones are left out.
    pub fn read(ids: &str) -> Self {
        Self(std::array::from_fn(|index| ids.split(' ').any(|id| id == Param::ALL[index].id())))
    }

    pub fn ids(&self) -> String {
        Vec::from_iter(self.params().map(Param::id)).join(" ")
    }

    fn params(&self) -> impl Iterator<Item = Param> {
        Param::ALL.iter().copied().filter(|&param| self.holds(param))
    }

    pub fn holds(&self, param: Param) -> bool {
        self.0[param as usize]
    }

    pub fn toggle(&mut self, param: Param) {
        self.0[param as usize] ^= true;
    }

    /// `wanted`, with each locked knob as it is in `present`.
    pub fn apply(&self, mut wanted: Settings, present: &Settings) -> Settings {
        self.params().for_each(|param| wanted.set(param, present.get(param)));
        wanted
    }
}
