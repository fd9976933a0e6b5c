//! The parameters as a host sees them. Projects store all of this, so none of it may change.

use clack_extensions::params::ParamInfoFlags;
use clack_extensions::remote_controls::{PluginRemoteControls, RemoteControlsPageBuffer};
use dashpot::engine::{Param, Settings};

use crate::host::Host;

/// `tests/released` holds the rows themselves to what was released.
#[test]
fn the_host_lists_each_parameter_as_its_row_gives_it() {
    let mut host = Host::new();
    assert_eq!((host.listed.len(), host.settings()), (Param::ALL.len(), Settings::default()));
    for &param in Param::ALL {
        let default = Settings::default().get(param);
        for text in [param.value_at(0.0), param.value_at(1.0), default].map(|it| param.text(it)) {
            assert_eq!(host.retype(param, &text), Some(text));
        }
        let listed = &host.listed[param as usize];
        assert_eq!(listed.name, param.name());
        assert!((listed.default_position - param.position_of(default)).abs() < 1e-6);
        assert_eq!(listed.flags.contains(ParamInfoFlags::IS_AUTOMATABLE), param.is_automatable());
        assert_eq!(listed.flags.contains(ParamInfoFlags::IS_BYPASS), param == Param::Bypass);
    }
}

#[test]
fn the_rows_lists_keep_their_order() {
    let sources = "Off, Envelope, LFO, Velocity, Key, Mod Wheel, Pressure, Slide, Breath, Expression, \
        ADSR, Steps, Random";
    let targets = "Cutoff, Resonance, Loss g, Drive, Strike, Pickup, Width, Tilt, Hardness, Mix, Output, \
        Knob 1, Knob 2, Knob 3, Knob 4, Knob 5, Knob 6, Knob 7, Knob 8, Full Scale, Hammer, Damper, \
        Env Amount, LFO Amount, LFO Rate, Vowel, Wet Level, Env Low Cut, Env High Cut, ADSR Attack, \
        ADSR Decay, ADSR Sustain, ADSR Release, ADSR Threshold, Steps Smooth";
    assert!(Param::Mod1Source.choices().join(", ").starts_with(sources));
    assert!(Param::Mod1Target.choices().join(", ").starts_with(targets));
}

#[test]
fn knobs_keep_their_tapers() {
    let middles = [
        Param::Cutoff,
        Param::Loss,
        Param::Glide,
        Param::EnvAttack,
        Param::EnvRelease,
        Param::LfoRate,
    ]
    .map(|param| param.value_at(0.5));
    assert_eq!(middles, [632.456, 0.968_75, 0.25, 0.015_811_4, 0.158_114, 0.632_456]);
}

#[test]
fn the_host_takes_what_people_type() {
    let mut host = Host::new();
    for (param, typed, shown) in [
        (Param::Cutoff, " 1,2 kHz ", "1.200 kHz"),
        (Param::Cutoff, "c#2", "69.30 Hz"),
        (Param::Cutoff, "99k", "20.00 kHz"),
        (Param::Resonance, "50", "50.0 %"),
        (Param::Output, "-6dB", "-6.0 dB"),
        (Param::EnvLowCut, "OFF", "Off"),
        (Param::EnvLowCut, "1k", "1.000 kHz"),
        (Param::EnvHighCut, "99k", "Off"),
        (Param::Model, "ladder", "Ladder"),
        (Param::Limiter, "OFF", "Off"),
    ] {
        assert_eq!(host.retype(param, typed).as_deref(), Some(shown));
    }
    assert_eq!(host.retype(Param::Cutoff, "loud"), None);
}

#[test]
fn remote_control_pages_reach_every_parameter_that_is_played() {
    let mut host = Host::new();
    let (pages, plugin): (PluginRemoteControls, _) =
        (host.extension(), host.instance.plugin_handle());
    let ids =
        |page| pages.get(&plugin, page, &mut RemoteControlsPageBuffer::new()).unwrap().param_ids;
    let reached: Vec<_> = (0..pages.count(&plugin)).flat_map(ids).flatten().collect();
    for (param, listed) in Param::ALL.iter().zip(&host.listed) {
        let is_played = param.is_automatable() && ![Param::Limiter, Param::Bypass].contains(param);
        assert_eq!(reached.contains(&listed.id), is_played, "see the `pages` of {param:?}'s row");
    }
}
