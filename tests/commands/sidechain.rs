//! `render --sidechain`.

use std::f64::consts::TAU;

use crate::{Desk, RATE_HZ, noise};

/// The output is the input, 30 dB down at a full envelope.
const DUCK: &str = "--set mix=0 --set env_source=sidechain --set env_release=20ms --tail 0 \
    --set mod_1_source=envelope --set mod_1_target=output --set mod_1_amount=-50";

/// A tone of 1.5 kHz that swells and fades between 0.1 and 0.3 s.
fn burst(rate_hz: usize, length_s: f64) -> Vec<f32> {
    let at = |time_s: f64| {
        let swell = (TAU * 2.5 * (time_s.clamp(0.1, 0.3) - 0.1)).sin().powi(2);
        (0.8 * swell * (TAU * 1500.0 * time_s).sin()) as f32
    };
    (0..(length_s * rate_hz as f64) as usize).map(|n| at(n as f64 / rate_hz as f64)).collect()
}

#[test]
fn the_input_as_its_own_sidechain_changes_nothing() {
    let desk = Desk::new();
    desk.put_wav("in.wav", 2, &noise(20_000));
    let wah = "--set env_amount=3 --set oversampling=2";
    let keyed = desk.render(&format!("{wah} --set env_source=sidechain --sidechain in.wav"));
    assert!(keyed == desk.render(wah) && keyed.1.is_empty());
}

#[test]
fn its_rate_length_and_channels_do_not_matter() {
    let desk = Desk::new();
    desk.put_wav("in.wav", 1, &[0.5; RATE_HZ / 2]);
    desk.put_wav("kick.wav", 1, &burst(RATE_HZ, 0.5));
    let (expected, _) = desk.render(&format!("{DUCK} --sidechain kick.wav"));
    assert!(expected[RATE_HZ / 10] == 0.5 && expected[RATE_HZ / 5] < 0.03);
    for (rate_hz, length_s) in [(8000, 0.31), (44_100, 2.0), (192_000, 0.4)] {
        let on_the_right = burst(rate_hz, length_s).into_iter().flat_map(|sample| [0.0, sample]);
        desk.put_wav_at(rate_hz, "kick.wav", 2, &Vec::from_iter(on_the_right));
        let (found, warnings) = desk.render(&format!("{DUCK} --sidechain kick.wav"));
        assert_eq!((found.len(), warnings.as_str()), (expected.len(), ""));
        assert!(found.iter().zip(&expected).all(|(a, b)| (a / b - 1.0).abs() < 0.005), "{rate_hz}");
    }
}

#[test]
fn it_warns_where_nothing_listens_or_nothing_is_heard() {
    let desk = Desk::new();
    desk.put_wav("in.wav", 1, &noise(100));
    for (options, advice) in [
        ("--sidechain in.wav --set env_amount=1", "add --set env_source=sidechain"),
        ("--sidechain in.wav --set env_source=sidechain", "add --set env_amount"),
        (DUCK, "add --sidechain FILE"),
    ] {
        assert!(desk.render(options).1.contains(advice), "{options}");
    }
}

#[test]
fn a_bad_one_is_refused_by_name() {
    let desk = Desk::new();
    desk.put_wav("in.wav", 1, &noise(RATE_HZ));
    desk.put_wav("kick.wav", 1, &noise(RATE_HZ));
    desk.put("cut.wav", &std::fs::read(desk.path("kick.wav")).unwrap()[..50_000]);
    desk.put("words.wav", "not a sound");
    desk.put_wav("six.wav", 6, &noise(600));
    desk.put_wav_at(3, "slow.wav", 1, &noise(10));
    for name in ["missing.wav", "cut.wav", "words.wav", "six.wav", "slow.wav"] {
        desk.refuses(&format!("render in.wav out.wav {DUCK} --sidechain {name}"), name);
    }
    desk.refuses("render in.wav kick.wav --sidechain kick.wav", "kick.wav");
}
