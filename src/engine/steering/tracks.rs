//! A track for every smoothed parameter.

use crate::dsp::controls::{Controls, Setup, TICK, Track};
use crate::dsp::smoother::Smoother;
use crate::engine::settings::{Param, Settings};

/// With room for every parameter's track. This allocates.
pub fn blank_controls() -> Controls {
    Controls { tracks: vec![Track::default(); Param::ALL.len()], ..Controls::default() }
}

impl Controls {
    /// A smoothed parameter with its modulation, as the quantity that its row names.
    #[inline(always)]
    pub fn track(&self, param: Param) -> &Track<f64> {
        &self.tracks[param as usize]
    }
}

/// In the order of [`Param::SMOOTHED`].
#[derive(Debug, Clone, Copy)]
pub struct Smoothers([Smoother; Param::SMOOTHED.len()]);

impl Smoothers {
    pub fn new(rate_hz: f64) -> Self {
        Self([Smoother::new(rate_hz); Param::SMOOTHED.len()])
    }

    pub fn set(&mut self, settings: &Settings, setup: &Setup, at_once: bool) {
        for (smoother, &param) in self.0.iter_mut().zip(Param::SMOOTHED) {
            smoother.set(param.uptake().quantity().of(settings.get(param), setup), at_once);
        }
    }

    #[inline(always)]
    pub fn tick(&mut self) {
        self.0.iter_mut().for_each(|smoother| smoother.tick(TICK));
    }

    /// Writes the next `len` samples of each track, and says whether any moves.
    #[inline(always)]
    pub fn write(&mut self, len: usize, controls: &mut Controls) -> bool {
        let mut any_moves = false;
        for (smoother, &param) in self.0.iter_mut().zip(Param::SMOOTHED) {
            let track = &mut controls.tracks[param as usize];
            if smoother.moves() {
                smoother.write(track.write(true, len));
                any_moves = true;
            } else {
                (track.values[0], track.moves) = (smoother.advance(), false);
            }
        }
        any_moves
    }
}
