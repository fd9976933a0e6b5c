//! How the plugin names itself in CLAP and VST3. Projects store these ids.

use nice_plug::prelude::{
    ClapFeature, ClapPlugin, RemoteControlsContext, RemoteControlsPage, RemoteControlsSection,
    Vst3Plugin, Vst3SubCategory,
};

use super::Dashpot;
use super::listing::Listed;
use crate::engine::Param as P;

/// Pages of eight for a hardware controller.
const PAGES: [(&str, &[P]); 8] = [
    (
        "Filter",
        &[P::Cutoff, P::Resonance, P::Drive, P::Loss, P::Response, P::Order, P::Mix, P::Output],
    ),
    (
        "Body",
        &[P::Cutoff, P::Resonance, P::Shape, P::Masses, P::Strike, P::Pickup, P::Width, P::Tilt],
    ),
    (
        "Follow",
        &[
            P::Cutoff,
            P::Resonance,
            P::EnvAmount,
            P::EnvAttack,
            P::EnvRelease,
            P::KeyTrack,
            P::Glide,
            P::EnvSource,
        ],
    ),
    (
        "LFO",
        &[
            P::Cutoff,
            P::Resonance,
            P::LfoAmount,
            P::LfoRate,
            P::LfoSync,
            P::LfoDivision,
            P::LfoShape,
            P::LfoStereo,
        ],
    ),
    ("Knobs", &P::KNOBS),
    ("Circuit", &[P::Cutoff, P::FullScale, P::Loss, P::Mix, P::Output]),
    (
        "Keys",
        &[
            P::Voices,
            P::Damper,
            P::Hammer,
            P::Hardness,
            P::BendRange,
            P::Continuous,
            P::Stereo,
            P::AutoLevel,
        ],
    ),
    (
        "Modulation",
        &[
            P::Mod1Amount,
            P::Mod2Amount,
            P::Mod3Amount,
            P::Mod4Amount,
            P::LfoRate,
            P::EnvAttack,
            P::EnvRelease,
            P::EnvSource,
        ],
    ),
];

impl ClapPlugin for Dashpot {
    const CLAP_ID: &'static str = "audio.dashpot.dashpot";
    const CLAP_DESCRIPTION: Option<&'static str> =
        Some("Filters and resonators made of masses, springs and dashpots");
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] =
        &[ClapFeature::AudioEffect, ClapFeature::Filter, ClapFeature::Stereo, ClapFeature::Mono];

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        context.add_section("Dashpot", |section| {
            for (name, params) in PAGES {
                section.add_page(name, |page| {
                    for &param in params {
                        match self.listing.get(param) {
                            Listed::Number(param) => page.add_param(param),
                            Listed::Whole(param) => page.add_param(param),
                            Listed::Switch(param) => page.add_param(param),
                        }
                    }
                });
            }
        });
    }
}

impl Vst3Plugin for Dashpot {
    const VST3_CLASS_ID: [u8; 16] = *b"DashpotPhysFiltr";
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] =
        &[Vst3SubCategory::Fx, Vst3SubCategory::Filter];
}
