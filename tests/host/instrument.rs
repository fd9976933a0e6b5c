//! Dashpot Instrument, in both formats.

use std::ffi::CStr;

use clack_extensions::audio_ports::{AudioPortFlags, AudioPortInfoBuffer, PluginAudioPorts};
use clack_extensions::audio_ports_config::PluginAudioPortsConfig;
use dashpot::engine::{Param, Settings};
use dashpot::formats::preset::{Folder, Preset, Role, factory_patches};

use crate::alone::is_alone;
use crate::browser::load_built_in;
use crate::cases::{as_hosted, case, pitch, struck};
use crate::host::{EFFECT, ENTRY, Event, Host, INSTRUMENT, LIVE, OFFLINE};
use crate::signals::{both_peak, cents, db, noise, ring, silence};
use crate::vst3::{
    self, AUDIO, IAudioProcessorTrait, IComponentTrait, INPUT, IPluginFactory2Trait,
    IPluginFactoryTrait, SpeakerArr, Vst3, ok,
};

fn in_vst3() -> Vst3 {
    Vst3::of(&vst3::factory(&vst3::INSTRUMENT))
}

#[test]
fn the_clap_holds_the_effect_and_then_an_instrument_with_one_stereo_output() {
    let listed = Vec::from_iter(ENTRY.get_plugin_factory().unwrap().plugin_descriptors());
    assert_eq!(Vec::from_iter(listed.iter().map(|it| it.id().unwrap())), [EFFECT, INSTRUMENT]);
    assert_eq!(listed[1].name().unwrap().to_str().unwrap(), Role::Instrument.name());
    assert_eq!(Vec::from_iter(listed[1].features()), [c"instrument", c"synthesizer", c"stereo"]);

    let mut host = Host::of(INSTRUMENT);
    let (ports, layouts): (PluginAudioPorts, PluginAudioPortsConfig) =
        (host.extension(), host.extension());
    let (plugin, mut buffer) = (host.instance.plugin_handle(), AudioPortInfoBuffer::new());
    assert_eq!(
        [ports.count(&plugin, true), ports.count(&plugin, false), layouts.count(&plugin)],
        [0, 1, 1]
    );
    assert!(ports.get(&plugin, 0, true, &mut buffer).is_none());
    let output = ports.get(&plugin, 0, false, &mut buffer).unwrap();
    assert_eq!(
        (output.channel_count, output.in_place_pair, output.flags),
        (2, None, AudioPortFlags::IS_MAIN)
    );
}

#[test]
fn each_vst3_has_one_class_and_the_instruments_takes_no_input() {
    for (library, name, kinds) in [
        (&vst3::EFFECT, c"Dashpot", c"Fx|Filter"),
        (&vst3::INSTRUMENT, c"Dashpot Instrument", c"Instrument|Synth"),
    ] {
        let factory = vst3::factory(library);
        // SAFETY: all zeros is a valid description, there is room for it, and its texts end in a null.
        unsafe {
            let mut class: vst3::PClassInfo2 = std::mem::zeroed();
            ok(factory.getClassInfo2(0, &mut class));
            let texts =
                [class.name.as_ptr(), class.subCategories.as_ptr()].map(|it| CStr::from_ptr(it));
            assert_eq!((factory.countClasses(), texts), (1, [name, kinds]));
        }
    }
    let (host, [mut stereo, mut mono]) = (in_vst3(), [SpeakerArr::kStereo, SpeakerArr::kMono]);
    // SAFETY: the pointers are to locals, or null with a count of 0.
    unsafe {
        assert_eq!(host.component.getBusCount(AUDIO, INPUT), 0);
        ok(host.processor.setBusArrangements(std::ptr::null_mut(), 0, &mut stereo, 1));
        assert_ne!(
            host.processor.setBusArrangements(std::ptr::null_mut(), 0, &mut mono, 1),
            vst3::kResultOk
        );
        assert_ne!(
            host.processor.setBusArrangements(&mut mono, 1, &mut stereo, 1),
            vst3::kResultOk
        );
    }
    assert_eq!(host.tail(), u32::MAX as usize);
}

#[test]
fn a_new_instrument_plays_in_tune_at_once_and_hears_no_input() {
    for key in [36, 48, 60, 69, 84] {
        let (mut clap, mut vst3) = (Host::of(INSTRUMENT), in_vst3());
        clap.activate(LIVE);
        vst3.activate(LIVE);
        let note = [(0, Event::Note(key))];
        let output = clap.render(&noise(24_000, 0.3, 1), &note);
        assert!(output == vst3.render(&silence(24_000), &note));
        let (frequency, _) = ring(&output[0][2000..], pitch(key.into()), 20_000, 40);
        assert!(cents(frequency / pitch(key.into())).abs() < 1.0, "{key}");
        assert!((-24.0..-6.0).contains(&db(both_peak(&output))), "{key}");
    }
}

#[test]
fn its_defaults_are_its_first_sound() {
    let (mut clap, vst3, first) =
        (Host::of(INSTRUMENT), in_vst3(), as_hosted(&Role::Instrument.first_sound().settings));
    assert_eq!([clap.settings(), vst3.settings()], [first; 2]);
    for ((&param, listed), info) in Param::ALL.iter().zip(&clap.listed).zip(&vst3.listed) {
        let defaults =
            [listed.default_position, info.defaultNormalizedValue].map(|it| param.value_at(it));
        assert_eq!(defaults, [first.get(param); 2], "{param:?}");
    }
}

#[test]
fn a_sound_moves_between_the_two_plugins() {
    let (mut effect, mut instrument) =
        (Host::playing(&struck("mpe=off"), OFFLINE), Host::of(INSTRUMENT));
    assert!(instrument.load(&effect.save()));
    instrument.activate(OFFLINE);
    let note = [(0, Event::Note(60))];
    assert!(instrument.render(&silence(999), &note) == effect.render(&silence(999), &note));
    assert_eq!(instrument.save(), effect.save());
}

#[test]
fn it_offers_just_the_presets_that_notes_alone_sound() {
    for patch in factory_patches() {
        let mut host = Host::of(INSTRUMENT);
        assert!(load_built_in(&mut host, &patch.name));
        host.activate(OFFLINE);
        let without = host.render(&silence(4800), &[]);
        host.player().reset();
        let is_played = host.render(&silence(4800), &[(0, Event::Note(60))]) != without
            && both_peak(&without) == 0.0;
        assert_eq!(Role::Instrument.offers(patch), is_played, "{}", patch.name);
    }
}

#[test]
fn each_plugin_has_a_default_of_its_own() {
    let folder = tempfile::tempdir().unwrap();
    if !is_alone(&[("DASHPOT_PRESETS", folder.path().to_str().unwrap())]) {
        return;
    }
    let save = |role, settings: &Settings| {
        let preset = Preset::capture("Mine", settings, &Default::default());
        Folder::user().unwrap().for_role(role).save_default(&preset).unwrap();
    };
    let starts = || [EFFECT, INSTRUMENT].map(|id| Host::of(id).settings());
    let [filter, keys] = [case("Ladder", ""), case("Bar", "hammer=50")];
    save(Role::Effect, &filter);
    assert_eq!(starts(), [filter, as_hosted(&Role::Instrument.first_sound().settings)]);
    save(Role::Instrument, &keys);
    assert_eq!(starts(), [filter, keys]);
    assert_eq!(in_vst3().settings(), keys);
    assert_eq!(Folder::user().unwrap().list().presets, []);
}
