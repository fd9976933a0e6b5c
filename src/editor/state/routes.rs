//! The routes of modulation as the editor lists, makes and frees them.

use super::edits::Edits;
use crate::Error;
use crate::dsp::controls::KEY_REACH_OCTAVES;
use crate::engine::{CUTOFF_TRAVEL_OCTAVES, ModRoute, ModSource, Param, Settings, Steps, Uptake};

/// In the order of their tabs: what moves by itself, what each note brings, and the controllers.
const SOURCES: [ModSource; ModSource::ALL.len() - 1] = {
    use ModSource::*;
    [
        Envelope, Lfo, Adsr, Steps, Key, Velocity, Random, Pressure, Slide, ModWheel, Breath,
        Expression,
    ]
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Route {
    /// From a source to Cutoff, with a parameter of its own for the amount, such as Key Track.
    Fixed(ModSource, Param),
    /// One of Mod 1 to Mod 8.
    Free(ModRoute),
}

impl Route {
    fn fixed(source: ModSource) -> Option<Self> {
        source.cutoff_amount().map(|amount| Self::Fixed(source, amount))
    }

    /// Every route that there can be, in the order of the list.
    pub fn all() -> impl Iterator<Item = Self> {
        SOURCES.into_iter().filter_map(Self::fixed).chain(ModRoute::every().map(Self::Free))
    }

    pub fn between(settings: &Settings, source: ModSource, target: Param) -> Option<Self> {
        Self::all()
            .find(|route| route.is_used(settings) && route.ends(settings) == (source, target))
    }

    pub fn is_used(self, settings: &Settings) -> bool {
        match self {
            Self::Fixed(_, amount) => settings.opens(amount),
            Self::Free(route) => settings.modulation(route).0 != ModSource::Off,
        }
    }

    /// Its source and its target.
    pub fn ends(self, settings: &Settings) -> (ModSource, Param) {
        match self {
            Self::Fixed(source, _) => (source, Param::Cutoff),
            Self::Free(route) => {
                let (source, target, _) = settings.modulation(route);
                (source, target)
            }
        }
    }

    pub fn amount(self) -> Param {
        match self {
            Self::Fixed(_, amount) => amount,
            Self::Free(route) => route.amount(),
        }
    }

    /// Such as `Mod 1`, or `LFO Route`.
    pub fn name(self) -> String {
        match self {
            Self::Fixed(source, _) => format!("{} Route", source.name()),
            Self::Free(route) => route.source().name().trim_end_matches(" Source").into(),
        }
    }

    /// Its amount as a part of its target's travel.
    fn travel(self, settings: &Settings) -> f64 {
        let amount = settings.get(self.amount());
        match self {
            Self::Fixed(ModSource::Key, _) => KEY_REACH_OCTAVES * amount / CUTOFF_TRAVEL_OCTAVES,
            Self::Fixed(..) => amount / CUTOFF_TRAVEL_OCTAVES,
            Self::Free(_) => amount,
        }
    }
}

/// Enough to be heard at once, as a part of the knob's travel. A knob at its top has nowhere to go but down.
fn first_travel(source: ModSource, target: Param, settings: &Settings) -> f64 {
    // Music keeps the envelope well under 1, and one vowel is a quarter of its knob.
    let is_wide = source == ModSource::Envelope || target == Param::Vowel;
    let is_high = target.position_of(settings.get(target)) > 0.875;
    (if is_wide { 0.5 } else { 0.25 }) * if is_high { -1.0 } else { 1.0 }
}

/// The values that give a free route these ends and this amount.
fn values_of(route: ModRoute, source: ModSource, target: Param, amount: f64) -> [(Param, f64); 3] {
    let place = Param::MOD_TARGETS.iter().take_while(|&&it| it != target).count();
    [
        (route.target(), place as f64),
        (route.source(), f64::from(source as u8)),
        (route.amount(), amount),
    ]
}

impl Edits {
    /// Those on offer. The instrument has no input for the envelope to follow.
    pub fn sources(&self) -> impl Iterator<Item = ModSource> + use<> {
        let missing = self.is_instrument().then_some(ModSource::Envelope);
        SOURCES.into_iter().filter(move |&source| Some(source) != missing)
    }

    /// The first route with no source. If there is none, that is refused.
    fn free_route(&mut self) -> Option<ModRoute> {
        let free = ModRoute::every().find(|&route| !Route::Free(route).is_used(&self.knobs()));
        if free.is_none() {
            self.refusal =
                Some(Error::new("All eight routes of modulation are in use. Remove one first."));
        }
        free
    }

    /// Gives them a route, unless they have one that acts.
    pub fn connect(&mut self, source: ModSource, target: Param) {
        if !Param::MOD_TARGETS.contains(&target) {
            self.refusal = Some(self.why_not_modulated(target));
            return;
        }
        let settings = self.knobs();
        let existing = Route::between(&settings, source, target);
        if existing.is_some_and(|route| settings.get(route.amount()) != 0.0) {
            return;
        }
        let travel = first_travel(source, target, &settings);
        let fixed = Route::fixed(source).filter(|_| target == Param::Cutoff);
        match existing.or(fixed).or_else(|| self.free_route().map(Route::Free)) {
            Some(Route::Fixed(ModSource::Key, amount)) => self.set(&[(amount, 1.0)]),
            Some(Route::Fixed(source, amount)) => {
                let octaves = travel * CUTOFF_TRAVEL_OCTAVES.round();
                self.set(&[(
                    amount,
                    if source == ModSource::Lfo { octaves.abs() } else { octaves },
                )]);
            }
            Some(Route::Free(route)) => self.set(&values_of(route, source, target, travel)),
            None => {}
        }
    }

    fn why_not_modulated(&self, param: Param) -> Error {
        let cause = match param.uptake() {
            Uptake::Morph | Uptake::Rebuild => {
                "each change of it has the model worked out anew, which takes 40 ms"
            }
            _ if ModRoute::of(param).is_some() => "it is the amount of a route",
            _ => "it sets up a source, and is read only as it stands",
        };
        let name = self.label(param);
        Error::new(format_args!("{name} cannot be modulated: {cause}. Your DAW can automate it."))
    }

    /// Gives a route other ends. A fixed one hands its depth to a free one.
    pub fn reroute(&mut self, route: Route, source: ModSource, target: Param) {
        let settings = self.knobs();
        let travel = route.travel(&settings);
        match route {
            _ if route.ends(&settings) == (source, target) => {}
            Route::Free(route) => self.set(&values_of(route, source, target, travel)[..2]),
            Route::Fixed(_, amount) => {
                if let Some(free) = self.free_route() {
                    self.set(
                        &[&values_of(free, source, target, travel)[..], &[(amount, 0.0)]].concat(),
                    );
                }
            }
        }
    }

    /// A fixed route goes with the routes that turn its amount, since those would keep it open.
    pub fn disconnect(&mut self, route: Route) {
        let settings = self.knobs();
        let goes = |&free: &ModRoute| {
            Route::Free(free) == route || Route::Free(free).ends(&settings).1 == route.amount()
        };
        let freed = ModRoute::every().filter(goes);
        let values = freed.flat_map(|free| values_of(free, ModSource::Off, Param::Cutoff, 0.0));
        self.set(&Vec::from_iter([(route.amount(), 0.0)].into_iter().chain(values)));
    }

    /// Call it in every frame of a drag.
    pub fn set_steps(&mut self, steps: Steps) {
        self.touch(None, 0.0);
        self.shared.edit_data(|data| data.set_steps(steps));
    }
}
