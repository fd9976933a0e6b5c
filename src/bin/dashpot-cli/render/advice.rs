//! Warnings of a file that nothing listens to, or the reverse.

use std::path::Path;

use dashpot::engine::{ModRoute, ModSource, Param, Settings};

use super::sidechain::Sidechain;
use crate::sound::Sound;
use crate::warn;

/// Whether it holds at either end of the sweeps.
fn ever(sound: &Sound, holds: impl Fn(&Settings) -> bool) -> bool {
    holds(&sound.settings_at(0.0)) || holds(&sound.settings_at(1.0))
}

fn acts(settings: &Settings, param: Param) -> bool {
    settings.why_idle(param).is_none()
}

fn is_played(settings: &Settings) -> bool {
    let follows_player = |&route| match settings.modulation(route) {
        (_, _, 0.0)
        | (ModSource::Off | ModSource::Envelope | ModSource::Lfo | ModSource::Steps, ..) => false,
        (ModSource::Adsr, ..) => !acts(settings, Param::AdsrThreshold),
        _ => true,
    };
    let is_on = |&param: &Param| settings.get(param) != 0.0;
    [Param::KeyTrack, Param::Hammer, Param::Damper].iter().any(is_on)
        || (is_on(&Param::LfoRetrigger) && acts(settings, Param::LfoRetrigger))
        || ModRoute::EVERY.iter().any(follows_player)
}

pub fn of_notes(file: Option<&Path>, has_notes: bool, sound: &Sound) {
    match file {
        Some(path) if !has_notes => warn(format_args!("{} has no notes", path.display())),
        Some(_) if !ever(sound, is_played) => {
            warn("the notes do not move Cutoff; add --set key_track=100")
        }
        None if ever(sound, |it| {
            acts(it, Param::AdsrTrigger) && !acts(it, Param::AdsrThreshold)
        }) =>
        {
            warn("nothing starts the ADSR; add --midi FILE, or --set adsr_trigger=input")
        }
        _ => {}
    }
}

pub fn of_sidechain(file: Option<&Path>, sidechain: Option<&Sidechain>, sound: &Sound) {
    let listeners = [
        (Param::EnvSource, "the envelope", "env_amount=OCTAVES"),
        (Param::AdsrTrigger, "the ADSR", "mod_1_source=adsr --set mod_1_amount=PERCENT"),
    ];
    let is_chosen =
        |param: Param| ever(sound, |settings| param.text(settings.get(param)) == "Sidechain");
    let mut chosen = listeners.into_iter().filter(|listener| is_chosen(listener.0));
    let followed =
        chosen.clone().find(|listener| ever(sound, |settings| acts(settings, listener.0)));
    match (file.is_some(), chosen.next(), followed) {
        (true, None, _) => warn("nothing hears the sidechain; add --set env_source=sidechain"),
        (true, Some((_, name, cure)), None) => {
            warn(format_args!("nothing follows {name}; add --set {cure}"))
        }
        (false, _, Some((_, name, _))) => {
            warn(format_args!("{name} hears silence; add --sidechain FILE"))
        }
        _ => {}
    }
    if let Some((path, warning)) = file.zip(sidechain.and_then(|it| it.reader.warning())) {
        warn(format_args!("{}: {warning}", path.display()));
    }
}
