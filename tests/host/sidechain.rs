//! The sidechain, in the ways that hosts give it or leave it out.

use clack_extensions::audio_ports::{AudioPortFlags, AudioPortInfoBuffer, PluginAudioPorts};
use dashpot::engine::Settings;

use crate::cases::{case, models, render, row, with};
use crate::host::{Audio, Host, OFFLINE, Setup};
use crate::signals::{both, db, noise};
use crate::vst3::*;

const LEN: usize = 6000;
const AUDIO: MediaType = MediaTypes_::kAudio as MediaType;
const INPUT: BusDirection = BusDirections_::kInput as BusDirection;
const LAYOUTS: [Setup; 3] =
    [OFFLINE, Setup { is_mono: true, ..OFFLINE }, Setup { has_mono_input: true, ..OFFLINE }];

fn clap(settings: &Settings, setup: Setup, input: &Audio, sidechain: &[Vec<f32>]) -> Audio {
    let mut host = Host::playing(settings, setup);
    host.player().sidechain = sidechain.to_vec();
    host.player().render(input, &[], || 77)
}

fn vst3(settings: &Settings, setup: Setup, sidechain: &[Vec<f32>]) -> Vst3 {
    let mut host = Vst3::playing(settings, setup);
    host.sidechain = sidechain.to_vec();
    host.activate(setup);
    host
}

/// The output is the input, 30 dB down at a full envelope.
fn ducker() -> Settings {
    let times = "env_source=sidechain, env_attack=1ms, env_release=10ms";
    case("RC", &format!("mix=0, {times}, {}", row("Envelope", "Output", -50.0)))
}

#[test]
fn it_ducks_by_the_followers_law_on_any_track_and_from_either_channel() {
    let [kick, _] = both(LEN, |n| f64::from((1000..3000).contains(&n)));
    let (input, quiet) = (both(LEN, |_| 0.5), vec![0.0; LEN]);
    let sidechains = [vec![kick.clone()], vec![kick.clone(), quiet.clone()], vec![quiet, kick]];
    for (setup, sidechain) in
        LAYOUTS.iter().flat_map(|&it| sidechains.iter().map(move |side| (it, side)))
    {
        let by_vst3 = vst3(&ducker(), setup, sidechain).render(&input, &[]);
        for [left, _] in [clap(&ducker(), setup, &input, sidechain), by_vst3] {
            let fallen = (-1_f64).exp();
            for (n, level) in [(999, 0.0), (1047, 1.0 - fallen), (2999, 1.0), (3479, fallen)] {
                let expected_db = -30.0 * 1.25 * level / (level + 0.25);
                assert!(
                    (db(f64::from(left[n]) / 0.5) - expected_db).abs() < 0.01,
                    "{setup:?} at {n}"
                );
            }
        }
    }
}

#[test]
fn every_model_hears_it_as_it_would_its_input_and_only_when_asked() {
    let (input, other) = (noise(2000, 0.3, 1), noise(2000, 0.9, 2));
    for model in models() {
        let own = case(model, "env_amount=2");
        let (keyed, expected) = (with(own, "env_source=sidechain"), render(&own, &input));
        assert!(clap(&own, OFFLINE, &input, &other) == expected, "{model}");
        assert!(clap(&keyed, OFFLINE, &input, &input) == expected, "{model}");
        assert!(clap(&keyed, OFFLINE, &input, &other) != expected, "{model}");
    }
}

#[test]
fn left_out_null_switched_off_or_not_a_number_it_is_silence() {
    let (input, loud) = (noise(LEN, 0.3, 1), noise(LEN, 1.0, 2));
    let bad = [vec![f32::NAN; LEN], vec![f32::INFINITY; LEN]];
    for setup in LAYOUTS {
        let expected = clap(&with(ducker(), "mod_1_amount=0"), setup, &input, &[]);
        for sidechain in [&[][..], &bad] {
            assert!(clap(&ducker(), setup, &input, sidechain) == expected);
        }
        for sidechain in [&[][..], &bad, &[vec![]], &[vec![], vec![]]] {
            assert!(vst3(&ducker(), setup, sidechain).render(&input, &[]) == expected);
        }
        for is_on in [false, true] {
            let mut host = vst3(&ducker(), setup, &loud);
            // SAFETY: it takes only numbers.
            ok(unsafe { host.component.activateBus(AUDIO, INPUT, 1, is_on.into()) });
            assert_eq!(host.render(&input, &[]) != expected, is_on);
        }
    }
}

#[test]
fn clap_lists_it_after_the_main_input_in_every_layout() {
    for setup in LAYOUTS {
        let mut host = Host::playing(&ducker(), setup);
        let (ports, plugin): (PluginAudioPorts, _) =
            (host.extension(), host.instance.plugin_handle());
        let mut buffer = AudioPortInfoBuffer::new();
        let port = ports.get(&plugin, 1, true, &mut buffer).unwrap();
        assert_eq!(
            (port.name, port.channel_count as usize),
            (&b"Sidechain"[..], setup.channels()[0])
        );
        assert!(!port.flags.contains(AudioPortFlags::IS_MAIN) && ports.count(&plugin, true) == 2);
    }
}

#[test]
fn vst3_lists_it_as_off_and_as_wide_as_the_host_has_asked() {
    for (setup, width) in LAYOUTS.into_iter().flat_map(|setup| [(setup, 1), (setup, 2)]) {
        let host = vst3(&ducker(), setup, &vec![vec![]; width]);
        // SAFETY: all zeros is a valid `BusInfo`, and the pointers are to locals.
        unsafe {
            let (mut info, mut speakers): (BusInfo, SpeakerArrangement) = std::mem::zeroed();
            ok(host.component.getBusInfo(AUDIO, INPUT, 1, &mut info));
            ok(host.processor.getBusArrangement(INPUT, 1, &mut speakers));
            assert_eq!((info.busType, info.flags), (BusTypes_::kAux as BusType, 0));
            assert_eq!([info.channelCount as usize, speakers.count_ones() as usize], [width; 2]);
            let (mut inputs, mut output) =
                ([SpeakerArr::kStereo, SpeakerArr::k51], SpeakerArr::kStereo);
            let surround =
                host.processor.setBusArrangements(inputs.as_mut_ptr(), 2, &mut output, 1);
            assert_eq!(surround, kResultFalse);
        }
    }
}
