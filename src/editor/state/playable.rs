//! The instrument has no input, so its editor keeps to sounds that notes alone can play.

use super::edits::Edits;
use crate::engine::models::Model;
use crate::engine::{Param, Settings};
use crate::formats::preset::Role;

/// What a sound that notes could not play takes from the first sound.
const PLAYING: [Param; 6] =
    [Param::Cutoff, Param::KeyTrack, Param::Voices, Param::Hammer, Param::Damper, Param::Mix];

impl Edits {
    pub fn is_instrument(&self) -> bool {
        self.shared.role() == Role::Instrument
    }

    /// The sound that this plugin starts with, whose values are its controls' defaults.
    pub fn defaults(&self) -> &'static Settings {
        &self.shared.role().first_sound().settings
    }

    /// Why the instrument is silent, if it is.
    pub fn why_silent(&self) -> Option<&'static str> {
        self.is_instrument().then(|| self.knobs().why_unplayable(&self.shared.data.network()))?
    }

    pub fn offers(&self, model: Model) -> bool {
        let tried = Settings { model, ..*self.defaults() };
        !self.is_instrument() || tried.why_unplayable(&self.shared.data.network()).is_none()
    }

    /// What the instrument must set with a new model, so that the keys sound it in tune.
    pub fn values_for_playing(&self) -> impl Iterator<Item = (Param, f64)> + use<> {
        let is_needed = self.why_silent().is_some()
            || (self.is_instrument() && !self.knobs().opens(Param::KeyTrack));
        let defaults = self.defaults();
        PLAYING.into_iter().filter(move |_| is_needed).map(|param| (param, defaults.get(param)))
    }
}
