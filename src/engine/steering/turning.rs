//! How rows turn the tracks of their targets.

use super::modulators::Modulators;
use super::routes::{Modulator, Routes};
use crate::dsp::controls::{Controls, Setup, Track};
use crate::dsp::touch::{Touch, TouchRoute, TouchRoutes};
use crate::engine::settings::{Param, Uptake};

impl Param {
    /// What a smoothed parameter's track holds at this knob position, or at the nearest end.
    #[inline(always)]
    fn amount_at(self, position: f64, setup: &Setup) -> f64 {
        self.uptake().quantity().of(self.scale().exact_value_at(position), setup)
    }

    #[inline(always)]
    fn position_of_amount(self, amount: f64, setup: &Setup) -> f64 {
        self.scale().position_of(self.uptake().quantity().value(amount, setup))
    }
}

impl TouchRoutes {
    /// What a track holds for a note of this touch, if it holds `shared` for the newest.
    pub fn own(&self, param: Param, shared: f64, touch: &Touch, setup: &Setup) -> f64 {
        self.to(param as usize).map_or(shared, |route| param.amount_at(route.turned(touch), setup))
    }
}

/// Turns each target but Cutoff by the sum of its rows, whose modulators have been written, and
/// says whether any moves.
#[inline(always)]
pub fn turn(
    rows: &Routes,
    modulators: &Modulators,
    len: usize,
    setup: &Setup,
    controls: &mut Controls,
) -> bool {
    let mut any_moves = false;
    for (index, first) in rows.all().iter().enumerate() {
        let target = first.target;
        if rows.all()[..index].iter().any(|earlier| earlier.target == target) {
            continue;
        }
        let routes = || rows.all().iter().filter(|route| route.target == target);
        let terms =
            || routes().map(|it| (controls.track(it.amount), modulators.left(it.modulator)));
        let mut travel = Track::default();
        let values = travel.write(terms().any(|(amount, wave)| amount.moves || wave.moves), len);
        terms().for_each(|(amount, wave)| add_product(values, amount, wave));

        let (mut touch, mut is_touched) = (TouchRoute::default(), false);
        for (route, (amount, wave)) in routes().zip(terms()) {
            if let Some(place) = Modulator::TOUCH.iter().position(|&it| it == route.modulator) {
                touch.amounts[place] += amount.at(0);
                (touch.base, is_touched) = (touch.base - amount.at(0) * wave.at(0), true);
                any_moves |= wave.moves;
            }
        }
        if target.uptake() != Uptake::Pitch {
            let track = &mut controls.tracks[target as usize];
            touch.base += turn_track(target, track, &travel, len, setup) + travel.at(0);
            any_moves |= travel.moves;
        }
        if is_touched {
            controls.touch.push(TouchRoute { track: target as usize, ..touch });
        }
    }
    any_moves
}

/// Gives the knob's own position on the first sample.
#[inline(always)]
fn turn_track(
    target: Param,
    track: &mut Track<f64>,
    travel: &Track<f64>,
    len: usize,
    setup: &Setup,
) -> f64 {
    let (knob_moves, first) = (track.moves, target.position_of_amount(track.at(0), setup));
    for (sample, value) in track.write(knob_moves || travel.moves, len).iter_mut().enumerate() {
        let position = if knob_moves { target.position_of_amount(*value, setup) } else { first };
        *value = target.amount_at(position + travel.at(sample), setup);
    }
    first
}

/// Each case has its own loop, so that it vectorises.
#[inline(always)]
pub fn add_product(sums: &mut [f64], a: &Track<f64>, b: &Track<f64>) {
    let (moving, other) = if a.moves { (a, b) } else { (b, a) };
    let terms = sums.iter_mut().zip(&moving.values);
    match (moving.moves, other.moves) {
        (true, true) => terms.zip(&other.values).for_each(|((sum, a), b)| *sum += a * b),
        (true, false) => terms.for_each(|(sum, a)| *sum += a * other.values[0]),
        (false, _) => terms.for_each(|(sum, _)| *sum += a.values[0] * b.values[0]),
    }
}
