//! The modulation routes, and which sources and targets are in use.

use super::{Param, Settings};
use crate::dsp::choices::ModSource;
use crate::dsp::controls::MAX_ROUTES;

/// One modulation route: a source, a target and an amount.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct ModRoute([Param; 3]);

impl ModRoute {
    /// Mod 1 to Mod 4. [`ModRoute::EVERY`] has the later ones too.
    pub const ALL: [Self; 4] = [Self::EVERY[0], Self::EVERY[1], Self::EVERY[2], Self::EVERY[3]];

    /// Every route, from Mod 1. The list may grow.
    pub const EVERY: &[Self] = &[
        Self([Param::Mod1Source, Param::Mod1Target, Param::Mod1Amount]),
        Self([Param::Mod2Source, Param::Mod2Target, Param::Mod2Amount]),
        Self([Param::Mod3Source, Param::Mod3Target, Param::Mod3Amount]),
        Self([Param::Mod4Source, Param::Mod4Target, Param::Mod4Amount]),
        Self([Param::Mod5Source, Param::Mod5Target, Param::Mod5Amount]),
        Self([Param::Mod6Source, Param::Mod6Target, Param::Mod6Amount]),
        Self([Param::Mod7Source, Param::Mod7Target, Param::Mod7Amount]),
        Self([Param::Mod8Source, Param::Mod8Target, Param::Mod8Amount]),
    ];

    /// The parameter whose value is a position in [`ModSource::ALL`].
    pub const fn source(self) -> Param {
        self.0[0]
    }

    /// The parameter whose value is a position in [`Param::MOD_TARGETS`].
    pub const fn target(self) -> Param {
        self.0[1]
    }

    /// The parameter that says how far the source turns the target.
    pub const fn amount(self) -> Param {
        self.0[2]
    }

    /// The route that a parameter belongs to.
    pub(crate) fn of(param: Param) -> Option<Self> {
        Self::every().find(|route| route.0.contains(&param))
    }

    pub(crate) fn every() -> impl Iterator<Item = Self> + Clone {
        Self::EVERY.iter().copied()
    }
}

impl ModSource {
    /// The knob that sets how far it moves Cutoff, besides any route.
    pub(crate) const fn cutoff_amount(self) -> Option<Param> {
        match self {
            Self::Envelope => Some(Param::EnvAmount),
            Self::Lfo => Some(Param::LfoAmount),
            Self::Key => Some(Param::KeyTrack),
            _ => None,
        }
    }
}

impl Settings {
    /// A route's source, its target, and its amount from -1 to 1 of the target's knob travel.
    pub fn modulation(&self, route: ModRoute) -> (ModSource, Param, f64) {
        self.routes()[ModRoute::every().take_while(|&other| other != route).count()]
    }

    /// The same for each of [`ModRoute::EVERY`].
    #[inline(always)]
    pub(crate) fn routes(&self) -> [(ModSource, Param, f64); MAX_ROUTES] {
        [
            (self.mod_1_source, self.mod_1_target, self.mod_1_amount),
            (self.mod_2_source, self.mod_2_target, self.mod_2_amount),
            (self.mod_3_source, self.mod_3_target, self.mod_3_amount),
            (self.mod_4_source, self.mod_4_target, self.mod_4_amount),
            (self.mod_5_source, self.mod_5_target, self.mod_5_amount),
            (self.mod_6_source, self.mod_6_target, self.mod_6_amount),
            (self.mod_7_source, self.mod_7_target, self.mod_7_amount),
            (self.mod_8_source, self.mod_8_target, self.mod_8_amount),
        ]
    }

    /// The routes that have a source and an amount.
    pub(crate) fn open_routes(
        &self,
    ) -> impl Iterator<Item = (ModSource, Param, f64)> + Clone + use<> {
        self.routes()
            .into_iter()
            .filter(|&(source, _, amount)| source != ModSource::Off && amount != 0.0)
    }

    /// Whether an amount is open, by its own knob or by a route.
    pub(crate) fn opens(&self, amount: Param) -> bool {
        self.get(amount) != 0.0 || self.open_routes().any(|route| route.1 == amount)
    }

    /// Whether anything follows this source.
    pub(crate) fn follows(&self, source: ModSource) -> bool {
        source.cutoff_amount().is_some_and(|amount| self.opens(amount))
            || self.open_routes().any(|route| route.0 == source)
    }

    /// Whether any source moves this parameter.
    pub(crate) fn modulates(&self, target: Param) -> bool {
        let mut amounts = ModSource::ALL.iter().filter_map(|source| source.cutoff_amount());
        self.open_routes().any(|route| route.1 == target)
            || target == Param::Cutoff && amounts.any(|amount| self.opens(amount))
    }
}
