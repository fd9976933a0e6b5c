//! The parameters as a host sees them. Projects store all of this, so none of it may change.

use clack_extensions::params::ParamInfoFlags;
use clack_extensions::remote_controls::{PluginRemoteControls, RemoteControlsPageBuffer};
use dashpot::engine::Param;

use crate::host::Host;

/// Id, name, the least and the greatest value, and the default. Model's list may grow.
const CONTRACT: &str = "\
model|Model|RC|NEWEST|Mass-Spring
response|Response|Low-pass|Notch|Low-pass
cutoff|Cutoff|20.00 Hz|20.00 kHz|1.000 kHz
resonance|Resonance|0.0 %|100.0 %|25.0 %
loss|Loss g|0.000|1.000|0.999
drive|Drive|0.0 %|100.0 %|0.0 %
method|Method|Prewarped|Matched|Prewarped
oversampling|Oversampling|1x|8x|1x
mix|Mix|0.0 %|100.0 %|100.0 %
output|Output|-36.0 dB|+24.0 dB|0.0 dB
limiter|Limiter|Off|On|On
bypass|Bypass|Off|On|Off
order|Order|1|8|4
shape|Shape|0.0 %|100.0 %|0.0 %
masses|Masses|2|256|64
strike|Strike|0.0 %|100.0 %|23.0 %
pickup|Pickup|0.0 %|100.0 %|37.0 %
width|Width|0.0 %|100.0 %|30.0 %
tilt|Tilt|-6.0 dB/oct|+6.0 dB/oct|0.0 dB/oct
key_track|Key Track|0.0 %|100.0 %|0.0 %
glide|Glide|0.0 ms|2.00 s|0.0 ms
env_amount|Env Amount|-6.00 oct|+6.00 oct|0.00 oct
env_attack|Env Attack|0.5 ms|500 ms|5.0 ms
env_release|Env Release|5.0 ms|5.00 s|150 ms
lfo_amount|LFO Amount|0.00 oct|4.00 oct|0.00 oct
lfo_rate|LFO Rate|0.010 Hz|40.0 Hz|1.00 Hz
lfo_sync|LFO Sync|Off|On|Off
lfo_division|LFO Division|8 bars|1/32|1/4
lfo_shape|LFO Shape|Sine|Random Drift|Sine
lfo_stereo|LFO Stereo|0°|180°|0°
knob_1|Knob 1|0.0 %|100.0 %|50.0 %
knob_2|Knob 2|0.0 %|100.0 %|50.0 %
knob_3|Knob 3|0.0 %|100.0 %|50.0 %
knob_4|Knob 4|0.0 %|100.0 %|50.0 %
knob_5|Knob 5|0.0 %|100.0 %|50.0 %
knob_6|Knob 6|0.0 %|100.0 %|50.0 %
knob_7|Knob 7|0.0 %|100.0 %|50.0 %
knob_8|Knob 8|0.0 %|100.0 %|50.0 %
full_scale|Full Scale|10.0 mV|10.0 V|1.00 V
voices|Voices|1|16|1
damper|Damper|0.0 %|100.0 %|0.0 %
bend_range|Bend Range|0.0 st|48.0 st|2.0 st
hammer|Hammer|0.0 %|100.0 %|0.0 %
hardness|Hardness|0.0 %|100.0 %|50.0 %
continuous|Continuous|Off|On|Off
stereo|Stereo|Pickups|Dual|Pickups
auto_level|Auto Level|Off|On|Off
env_source|Env Source|Input|Sidechain|Input
mod_1_source|Mod 1 Source|Off|Pressure|Off
mod_1_target|Mod 1 Target|Cutoff|LFO Amount|Cutoff
mod_1_amount|Mod 1 Amount|-100.0 %|+100.0 %|0.0 %
mod_2_source|Mod 2 Source|Off|Pressure|Off
mod_2_target|Mod 2 Target|Cutoff|LFO Amount|Cutoff
mod_2_amount|Mod 2 Amount|-100.0 %|+100.0 %|0.0 %
mod_3_source|Mod 3 Source|Off|Pressure|Off
mod_3_target|Mod 3 Target|Cutoff|LFO Amount|Cutoff
mod_3_amount|Mod 3 Amount|-100.0 %|+100.0 %|0.0 %
mod_4_source|Mod 4 Source|Off|Pressure|Off
mod_4_target|Mod 4 Target|Cutoff|LFO Amount|Cutoff
mod_4_amount|Mod 4 Amount|-100.0 %|+100.0 %|0.0 %
resampler|Resampler|Linear Phase|Low Latency|Linear Phase";

fn is_a_rows_list(name: &str) -> bool {
    name.starts_with("Mod ") && !name.ends_with("Amount")
}

fn contract() -> String {
    CONTRACT.replace("NEWEST", Param::Model.choices().last().unwrap())
}

#[test]
fn ids_names_ranges_and_defaults_are_the_contracts() {
    let mut host = Host::new();
    let starts_at = host.settings();
    assert_eq!(host.listed.len(), CONTRACT.lines().count(), "add its row to CONTRACT in this file");
    for (&param, row) in Param::ALL.iter().zip(contract().lines()) {
        let texts = [param.value_at(0.0), param.value_at(1.0), starts_at.get(param)]
            .map(|value| host.retype(param, &param.text(value)).unwrap());
        let listed = &host.listed[param as usize];
        assert_eq!(format!("{}|{}|{}", param.id(), listed.name, texts.join("|")), row);
        assert!((listed.default_position - param.position_of(starts_at.get(param))).abs() < 1e-6);
        let is_automatable = !(["model", "method", "oversampling", "resampler"]
            .contains(&param.id())
            || is_a_rows_list(param.name()));
        assert_eq!(listed.flags.contains(ParamInfoFlags::IS_AUTOMATABLE), is_automatable);
        assert_eq!(listed.flags.contains(ParamInfoFlags::IS_BYPASS), param == Param::Bypass);
    }
}

#[test]
fn the_rows_lists_keep_their_order() {
    let sources = "Off, Envelope, LFO, Velocity, Key, Mod Wheel, Pressure";
    let targets = "Cutoff, Resonance, Loss g, Drive, Strike, Pickup, Width, Tilt, Hardness, Mix, Output, \
        Knob 1, Knob 2, Knob 3, Knob 4, Knob 5, Knob 6, Knob 7, Knob 8, Full Scale, Hammer, Damper, \
        Env Amount, LFO Amount";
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
    let missing: Vec<_> = host
        .listed
        .iter()
        .filter(|listed| !reached.contains(&listed.id) && !is_a_rows_list(&listed.name))
        .map(|listed| &listed.name)
        .collect();
    let unplayed = ["Model", "Method", "Oversampling", "Limiter", "Bypass", "Resampler"];
    assert_eq!(missing, unplayed, "add it to a page in src/plugin/formats.rs");
}

#[test]
fn the_manual_has_every_parameter_right() {
    for row in contract().lines() {
        let [id, name, least, greatest, default] = row.split('|').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let line = format!("| `{id}` | {name} | {least} to {greatest} | {default} |");
        assert!(
            include_str!("../../docs/parameters.md").contains(&line),
            "add to docs/parameters.md: {line}"
        );
    }
}
