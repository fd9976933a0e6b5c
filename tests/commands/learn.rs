//! `learn`, on hits whose modes are known.

use std::f64::consts::TAU;

use dashpot::formats::preset::Patch;
use dashpot::formats::recording;

use crate::{Desk, RATE_HZ, noise, peak, sine};

/// Each is its Hz, its seconds to fall by 60 dB, its level and its phase.
fn modes() -> Vec<[f64; 4]> {
    let mut rng = fastrand::Rng::with_seed(3);
    let mode = |k: u32| {
        [
            220.0 * f64::from(k).powf(1.3),
            0.4 + 2.5 * rng.f64(),
            0.02 + 0.03 * rng.f64(),
            TAU * rng.f64(),
        ]
    };
    (1..=20).map(mode).collect()
}

/// Two seconds, under noise so many dB below its mean power.
fn hit(noise_db: f64) -> Vec<f32> {
    let modes = modes();
    let at = |time_s: f64| {
        modes
            .iter()
            .map(|[hz, decay_s, level, phase]| {
                level * 1e-3_f64.powf(time_s / decay_s) * (TAU * hz * time_s + phase).cos()
            })
            .sum()
    };
    let clean: Vec<f64> = (0..2 * RATE_HZ).map(|n| at(n as f64 / RATE_HZ as f64)).collect();
    let rms = (clean.iter().map(|x| x * x).sum::<f64>() / clean.len() as f64).sqrt();
    let gain = rms * 10_f64.powf(noise_db / 20.0) / (0.1 / 3_f64.sqrt());
    clean
        .iter()
        .zip(noise(clean.len()))
        .map(|(x, noise)| (x + gain * f64::from(noise)) as f32)
        .collect()
}

#[test]
fn twenty_modes_under_noise_come_back() {
    let (desk, hit) = (Desk::new(), hit(-40.0));
    desk.put_wav("hit.wav", 1, &[vec![0.0; 12_345], hit.clone()].concat());
    let [printed, warnings] = desk.run("learn hit.wav hit.toml");
    assert_eq!(
        (printed.as_str(), warnings.as_str()),
        ("modes: 20\nroot: 220.0 Hz\nunexplained: -40.0 dB\n", "")
    );
    let patch = Patch::read(desk.path("hit.toml")).unwrap();
    let mut worst = [0.0_f64; 3];
    for (found, [hz, decay_s, level, _]) in
        patch.recording().unwrap().partials().iter().zip(modes())
    {
        let errors = [
            1200.0 * (found.hz / hz).log2(),
            100.0 * (found.decay_s / decay_s - 1.0),
            20.0 * (found.level * f64::from(peak(&hit)) / level).log10(),
        ];
        worst = [0, 1, 2].map(|i| worst[i].max(errors[i].abs()));
    }
    println!("cents, per cent of the decay, and dB: {worst:?}");
    assert!(worst[0] < 0.1 && worst[1] < 2.0 && worst[2] < 0.2);
}

#[test]
fn a_click_through_the_preset_is_the_recording_even_from_stereo_out_of_phase() {
    let (desk, hit) = (Desk::new(), hit(-200.0));
    desk.put_wav("hit.wav", 2, &Vec::from_iter(hit.iter().flat_map(|x| [0.1 + x, 0.1 - x])));
    desk.put_wav("in.wav", 1, &[0.5]);
    assert!(desk.run("learn hit.wav hit.toml --root A4 --modes 20")[0].contains("root: 440.0 Hz"));
    let (played, _) = desk.render("--preset hit.toml --tail 1");
    let dot = |a: &[f32], b: &[f32]| {
        a[100..40_000].iter().zip(&b[100..]).map(|(a, b)| f64::from(a * b)).sum::<f64>()
    };
    let likeness = dot(&played, &hit) / (dot(&played, &played) * dot(&hit, &hit)).sqrt();
    assert!(likeness.abs() > 0.98, "{likeness}");
}

#[test]
fn a_poor_fit_is_named_and_what_has_no_ring_is_refused() {
    let desk = Desk::new();
    desk.put_wav("hit.wav", 1, &hit(-4.0));
    assert!(desk.run("learn hit.wav hit.toml")[1].contains("will not play like the recording"));
    let mut level = 0.0;
    let rumble = noise(RATE_HZ).into_iter().map(|step| {
        level = 0.99 * level + 0.1 * step;
        level
    });
    let splash = (0..).zip(noise(RATE_HZ)).map(|(n, x)| x * 0.9999_f32.powi(n));
    let cases = [
        (vec![0.0; 9000], "silent"),
        (vec![0.3; 9000], "silent"),
        (noise(RATE_HZ), "noise"),
        (rumble.collect(), "noise"),
        (splash.collect(), "as a cymbal is"),
        ([vec![1.0], vec![0.0; 9000]].concat(), "click"),
        (sine(440.0, 0.5, 61 * RATE_HZ), "limit of 60 s"),
    ];
    for (samples, cause) in cases {
        desk.put_wav("bad.wav", 1, &samples);
        desk.refuses("learn bad.wav bad.toml", cause);
    }
    desk.refuses("learn hit.wav bad.toml --modes 257", "1 to 256");
    desk.refuses("learn hit.wav bad.toml --root H9", "--root");
    desk.refuses("learn hit.wav hit.wav", "overwrite");
}

#[test]
fn it_reports_its_progress_and_stops_when_told() {
    let desk = Desk::new();
    desk.put_wav("hit.wav", 1, &hit(-40.0));
    let mut parts = Vec::new();
    let stopped = recording::learn(desk.path("hit.wav"), 20, |part| {
        parts.push(part);
        if part > 0.5 { Err(dashpot::Error::new("enough")) } else { Ok(()) }
    });
    assert!(stopped.unwrap_err().to_string().ends_with("enough"));
    assert!(
        parts.is_sorted()
            && parts.iter().filter(|&&part| part > 0.5).count() == 1
            && parts.iter().any(|part| (0.01..0.5).contains(part))
    );
}

#[test]
fn it_replaces_its_own_result_but_a_users_preset_only_by_force() {
    let desk = Desk::new();
    desk.put_wav("hit.wav", 1, &bell(&[]));
    let learn = "learn hit.wav mine.toml --modes 3";
    desk.run(&format!("{learn} --root 333.333"));
    desk.run(learn);
    let learned = std::fs::read_to_string(desk.path("mine.toml")).unwrap();
    let changed = learned.replace("mix = \"100", "mix = \"40");
    assert_ne!(changed, learned);
    for own in [&changed, "version = 1\nname = 'Mine'", "version = 99\n[settings]"] {
        desk.put("mine.toml", own);
        desk.refuses(learn, "--force");
        desk.run(&format!("{learn} --force"));
        assert_eq!(std::fs::read_to_string(desk.path("mine.toml")).unwrap(), learned);
    }
}

const BELL_HZ: [f64; 3] = [523.25, 523.25 * 2.76, 523.25 * 5.4];

/// Three seconds of three modes, with these other tones: each its Hz, its level and its seconds to
/// fall by 60 dB.
fn bell(others: &[[f64; 3]]) -> Vec<f32> {
    let modes = [[BELL_HZ[0], 0.3, 2.0], [BELL_HZ[1], 0.2, 1.0], [BELL_HZ[2], 0.1, 0.5]];
    let at = |time_s: f64| {
        let tone = |[hz, level, decay_s]: &[f64; 3]| {
            level * 1e-3_f64.powf(time_s / decay_s) * (TAU * hz * time_s).sin()
        };
        modes.iter().chain(others).map(tone).sum::<f64>() as f32
    };
    (0..3 * RATE_HZ).map(|n| at(n as f64 / RATE_HZ as f64)).collect()
}

#[test]
fn steady_hum_and_its_harmonics_are_not_modes() {
    let (desk, steady) = (Desk::new(), f64::INFINITY);
    let buzz = [1.0, 2.0, 3.0, 5.0, 7.0].map(|it| [59.95 * it, 0.02 / it, steady]);
    for (hum, floor, modes) in [
        (&[[50.0, 0.01, steady]][..], 0.0, 64),
        (&[[50.0, 0.05, steady], [150.0, 0.03, steady]], 0.0, 3),
        (&buzz, 0.0, 64),
        (&buzz, 0.03, 64),
    ] {
        let noisy = bell(hum).into_iter().zip(noise(3 * RATE_HZ)).map(|(x, hiss)| x + floor * hiss);
        desk.put_wav("hit.wav", 1, &Vec::from_iter(noisy));
        let learned = recording::learn(desk.path("hit.wav"), modes, |_| Ok(())).unwrap();
        let found_hz = Vec::from_iter(learned.partials().iter().map(|it| it.hz));
        assert!((learned.root_hz() - BELL_HZ[0]).abs() < 0.05, "{hum:?}: {found_hz:?}");
        assert_eq!(found_hz.len(), 3, "{hum:?}: {:?}", learned.partials());
        assert!(found_hz.iter().zip(BELL_HZ).all(|(found, hz)| (found - hz).abs() < 0.1));
    }
    desk.put_wav("hum.wav", 1, &sine(50.0, 0.1, 2 * RATE_HZ));
    desk.refuses("learn hum.wav hum.toml", "steady hum");
}

#[test]
fn a_long_mode_on_a_harmonic_of_the_mains_is_kept() {
    let desk = Desk::new();
    desk.put_wav("bowl.wav", 1, &bell(&[[150.0, 0.1, 40.0], [50.0, 0.01, f64::INFINITY]]));
    let learned = recording::learn(desk.path("bowl.wav"), 8, |_| Ok(())).unwrap();
    let lowest = learned.partials()[0];
    assert!((lowest.hz - 150.0).abs() < 0.01 && (lowest.decay_s - 40.0).abs() < 1.0, "{lowest:?}");
}
