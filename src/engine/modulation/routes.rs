//! The modulation matrix: which source modulates which parameter, and by how much.

use super::sources::{Source, Sources};
use crate::dsp::controls::{
    ControlSignal, Controls, MAX_ROUTES, NoteRoute, NoteRoutes, NoteSources, Setup, TICK,
};
use crate::dsp::smoother::Smoother;
use crate::dsp::vectors::Vectors;
use crate::engine::settings::{ModRoute, ModSource, Param, ParamSet, Settings, Uptake};

/// The travel of Cutoff's knob, `log₂(20 kHz / 20 Hz)`.
pub const CUTOFF_TRAVEL_OCTAVES: f64 = 3.0 * std::f64::consts::LOG2_10;

/// Adds a source times an amount to a target: to Cutoff in octaves, and to any other parameter in
/// parts of its knob's travel.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Route {
    pub source: Source,
    /// The parameter whose control signal is the amount.
    pub amount: Param,
    pub target: Param,
}

/// The routes that are always there, each with a knob of its own.
const FIXED: [Route; 3] = [
    fixed(Source::KeyOctaves, ModSource::Key),
    fixed(Source::Envelope, ModSource::Envelope),
    fixed(Source::Lfo, ModSource::Lfo),
];

/// It runs as the program is compiled, so a source with no such knob fails the build.
const fn fixed(source: Source, named: ModSource) -> Route {
    Route { source, amount: named.cutoff_amount().unwrap(), target: Param::Cutoff }
}

/// Some routes, in a list that needs no heap.
#[derive(Debug, Clone, Copy)]
pub struct Routes {
    list: [Route; FIXED.len() + MAX_ROUTES],
    count: usize,
}

impl Routes {
    pub const NONE: Self = Self { list: [FIXED[0]; _], count: 0 };

    #[inline(always)]
    fn push(&mut self, route: Route) {
        if let Some(free) = self.list.get_mut(self.count) {
            *free = route;
            self.count += 1;
        }
    }

    #[inline(always)]
    pub fn all(&self) -> &[Route] {
        &self.list[..self.count]
    }

    /// Those of these and of the fixed routes that move Cutoff. Call it after [`Self::modulate`],
    /// which may open a fixed route by modulating its amount.
    #[inline(always)]
    pub fn for_cutoff(&self, controls: &Controls) -> Self {
        let is_open = |route: &Route| {
            !controls.signal(route.amount).rests_at(0.0)
                || controls.note_routes.to(route.amount as usize).is_some()
        };
        let chosen = self.all().iter().copied().filter(|route| route.target == Param::Cutoff);
        let mut routes = Self::NONE;
        FIXED.into_iter().filter(is_open).chain(chosen).for_each(|route| routes.push(route));
        routes
    }

    /// How far these turn the sources' own controls, as the sources stand.
    pub fn source_travels(&self, sources: &Sources, controls: &Controls) -> Travels {
        let mut travels = Travels::NONE;
        for route in self.all().iter().filter(|route| route.target.uptake() == Uptake::Direct) {
            travels.add(
                route.target,
                controls.signal(route.amount).at(0) * sources.level(route.source),
            );
        }
        travels
    }

    /// Modulates each smoothed target by the sum of its routes, whose sources have been written,
    /// and lists the routes that each voice applies for itself. It says whether anything moves.
    #[inline(always)]
    pub fn modulate(
        &self,
        sources: &Sources,
        settings: &Settings,
        len: usize,
        setup: &Setup,
        controls: &mut Controls,
    ) -> bool {
        let mut any_moves = false;
        controls.note_routes.clear();
        for (index, &Route { target, .. }) in self.all().iter().enumerate() {
            let is_done = self.all()[..index].iter().any(|earlier| earlier.target == target);
            if is_done {
                continue;
            }
            let routes = || self.all().iter().filter(|route| route.target == target);
            let terms = || routes().map(|it| (controls.signal(it.amount), sources.left(it.source)));
            let mut travel = ControlSignal::default();
            let sums =
                travel.write(terms().any(|(amount, level)| amount.moves || level.moves), len);
            terms().for_each(|(amount, level)| add_product(sums, amount, level));

            // `travel` holds the lead note's share, which a voice replaces by that of its own note.
            let mut per_note = NoteRoute { target: target as usize, ..NoteRoute::default() };
            let mut is_per_note = false;
            for (route, (amount, level)) in routes().zip(terms()) {
                if let Some(source) = sources.place_per_note(route.source) {
                    per_note.amounts[source] += amount.at(0);
                    per_note.base -= amount.at(0) * level.at(0);
                    is_per_note = true;
                    any_moves |= level.moves;
                }
            }
            match target.uptake() {
                Uptake::Pitch => {}
                Uptake::Smooth(_) => {
                    let signal = &mut controls.signals[target as usize];
                    let knob = add_travel(target, signal, &travel, len, setup);
                    per_note.base += knob + travel.at(0);
                    any_moves |= travel.moves;
                }
                // A source's own control is turned on ticks, so each of those must be seen.
                _ => {
                    per_note.base += target.position_of(settings.get(target)) + travel.at(0);
                    any_moves = true;
                }
            }
            if is_per_note {
                controls.note_routes.push(per_note);
            }
        }
        any_moves
    }
}

/// How far some knobs are turned, each as a part of its travel.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Travels([Option<(Param, f64)>; MAX_ROUTES]);

impl Travels {
    pub const NONE: Self = Self([None; _]);

    fn add(&mut self, target: Param, travel: f64) {
        if let Some(entry) = self.0.iter_mut().find(|it| it.is_none_or(|it| it.0 == target)) {
            entry.get_or_insert((target, 0.0)).1 += travel;
        }
    }

    pub fn applied_to(&self, settings: &Settings) -> Settings {
        let mut turned = *settings;
        for &(target, travel) in self.0.iter().flatten().filter(|it| it.1 != 0.0) {
            let position = target.position_of(settings.get(target)) + travel;
            turned.set(target, target.scale().exact_value_at(position));
        }
        turned
    }
}

/// Adds `travel` to the knob position behind a signal. It gives the first position before that.
#[inline(always)]
fn add_travel(
    target: Param,
    signal: &mut ControlSignal,
    travel: &ControlSignal,
    len: usize,
    setup: &Setup,
) -> f64 {
    let knob_moves = signal.moves;
    let first = target.position_of_signal(signal.at(0), setup);
    for (sample, value) in signal.write(knob_moves || travel.moves, len).iter_mut().enumerate() {
        let position = if knob_moves { target.position_of_signal(*value, setup) } else { first };
        *value = target.signal_at(position + travel.at(sample), setup);
    }
    first
}

/// Adds `a·b` to each sum. Each case has its own loop, so that it vectorises.
#[inline(always)]
pub fn add_product(sums: &mut [f64], a: &ControlSignal, b: &ControlSignal) {
    let (moving, other) = if a.moves { (a, b) } else { (b, a) };
    let terms = sums.iter_mut().zip(&moving.values);
    match (moving.moves, other.moves) {
        (true, true) => terms.zip(&other.values).for_each(|((sum, a), b)| *sum += a * b),
        (true, false) => terms.for_each(|(sum, a)| *sum += a * other.values[0]),
        (false, _) => terms.for_each(|(sum, _)| *sum += a.values[0] * b.values[0]),
    }
}

impl Param {
    /// What its control signal holds at this knob position, or at the nearest end.
    #[inline(always)]
    fn signal_at(self, position: f64, setup: &Setup) -> f64 {
        self.uptake().quantity().of(self.scale().exact_value_at(position), setup)
    }

    #[inline(always)]
    fn position_of_signal(self, signal: f64, setup: &Setup) -> f64 {
        self.scale().position_of(self.uptake().quantity().value(signal, setup))
    }
}

impl NoteRoutes {
    /// What a parameter's control signal holds for a note with these sources. With no route from
    /// them, that is the `shared` value.
    pub fn for_note(&self, param: Param, shared: f64, sources: &NoteSources, setup: &Setup) -> f64 {
        let route = self.to(param as usize);
        route.map_or(shared, |route| param.signal_at(route.modulated(sources), setup))
    }
}

/// One of the user's routes as it plays. For a new source or target its amount first falls to zero,
/// and then rises again, so that nothing jumps.
#[derive(Debug, Clone, Copy)]
struct SmoothedRoute {
    source: ModSource,
    target: Param,
    amount: Smoother,
    /// The source, the target and the amount in the settings.
    wanted: (ModSource, Param, f64),
}

impl SmoothedRoute {
    fn follow(&mut self, at_once: bool) {
        let (source, target, amount) = self.wanted;
        if at_once || self.amount.rests_at(0.0) {
            self.source = source;
            self.target = target;
        }
        let is_open = self.source == source && self.target == target && source != ModSource::Off;
        let unit = if target == Param::Cutoff { CUTOFF_TRAVEL_OCTAVES } else { 1.0 };
        self.amount.set(if is_open { amount * unit } else { 0.0 }, at_once);
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Matrix {
    /// In the order of [`ModRoute::EVERY`].
    smoothed: [SmoothedRoute; MAX_ROUTES],
    /// Those that are open, and their targets, as of the last [`Matrix::write_amounts`].
    routes: Routes,
    targets: ParamSet,
    is_stale: bool,
}

impl Matrix {
    pub fn new(rate_hz: f64) -> Self {
        let wanted @ (source, target, _) = (ModSource::Off, Param::Cutoff, 0.0);
        let smoothed =
            [SmoothedRoute { source, target, amount: Smoother::new(rate_hz), wanted }; _];
        Self { smoothed, routes: Routes::NONE, targets: ParamSet::EMPTY, is_stale: true }
    }

    pub fn set(&mut self, settings: &Settings, at_once: bool) {
        for (route, wanted) in self.smoothed.iter_mut().zip(settings.routes()) {
            route.wanted = wanted;
            route.follow(at_once);
        }
        self.is_stale = true;
    }

    #[inline(always)]
    pub fn routes(&self) -> &Routes {
        &self.routes
    }

    #[inline(always)]
    pub fn targets(&self) -> ParamSet {
        self.targets
    }

    /// Whether a route may have changed since the last run.
    #[inline(always)]
    pub fn is_stale(&self) -> bool {
        self.is_stale
    }

    #[inline(always)]
    pub fn tick(&mut self) {
        if self.is_stale {
            for route in self.smoothed.iter_mut().filter(|route| route.amount.moves()) {
                route.amount.tick(TICK);
                route.follow(false);
            }
        }
    }

    /// Writes the amounts' signals, and says whether any moves.
    #[inline(always)]
    pub fn write_amounts(
        &mut self,
        simd: impl Vectors,
        len: usize,
        controls: &mut Controls,
    ) -> bool {
        self.is_stale = false;
        self.routes = Routes::NONE;
        for (route, params) in self.smoothed.iter_mut().zip(ModRoute::every()) {
            if let Some(source) = Source::of(route.source).filter(|_| !route.amount.rests_at(0.0)) {
                let (amount, moves) = (params.amount(), route.amount.moves());
                route.amount.write(simd, controls.signals[amount as usize].write(moves, len));
                self.routes.push(Route { source, amount, target: route.target });
                self.is_stale |= moves;
            }
        }
        self.targets = self.routes.all().iter().map(|route| route.target).collect();
        self.is_stale
    }
}
