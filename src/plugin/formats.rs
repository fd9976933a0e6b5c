//! How the plugins name themselves in CLAP and VST3. Projects store these ids.
//!
//! The framework describes the effect, and the layer changes what differs for the instrument.

use std::ffi::CStr;

use nice_plug::prelude::{
    ClapFeature, ClapPlugin, RemoteControlsContext, RemoteControlsPage, RemoteControlsSection,
    Vst3Plugin, Vst3SubCategory,
};

use super::Dashpot;
use super::listing::Listed;
use crate::engine::Page;
use crate::formats::preset::Role;

pub const fn clap_id(role: Role) -> &'static CStr {
    match role {
        Role::Effect => c"audio.dashpot.dashpot",
        Role::Instrument => c"audio.dashpot.instrument",
    }
}

/// In the order in which it is written out, on any system.
pub const fn vst3_class_id(role: Role) -> [u8; 16] {
    match role {
        Role::Effect => *b"DashpotPhysFiltr",
        Role::Instrument => *b"DashpotPhysInstr",
    }
}

impl ClapPlugin for Dashpot {
    const CLAP_ID: &'static str = match clap_id(Role::Effect).to_str() {
        Ok(id) => id,
        Err(_) => panic!("the id is plain text"),
    };
    const CLAP_DESCRIPTION: Option<&'static str> =
        Some("Filters and resonators made of masses, springs and dashpots");
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] =
        &[ClapFeature::AudioEffect, ClapFeature::Filter, ClapFeature::Stereo, ClapFeature::Mono];

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        context.add_section("Dashpot", |section| {
            for listed in Page::ALL {
                section.add_page(listed.name(), |page| {
                    for param in listed.params() {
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
    const VST3_CLASS_ID: [u8; 16] = vst3_class_id(Role::Effect);
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] =
        &[Vst3SubCategory::Fx, Vst3SubCategory::Filter];
}
