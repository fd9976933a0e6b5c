//! How the fixtures are written. Run one of these with `cargo checked --test released -- --ignored NAME`.

use dashpot::engine::{ModRow, ModSource, Param, Settings};
use dashpot::formats::preset::{Patch, Preset, factory_patches};
use dashpot::formats::{netlist, network};
use serde_json::{Value, json};

use crate::digest::randoms;
use crate::fixtures::{PARAMETERS, PRESETS, STATES};
use crate::host::{Host, with};
use crate::parameters::POSITIONS;
use crate::sounds::SERIES;

/// Records each digest that is missing or over its limit, and names it. All others stay as they
/// are. It is for the correction of a wrong result, whose commit must account for every name.
#[test]
#[ignore = "it writes the fixtures"]
fn record_what_has_changed() {
    for series in SERIES {
        let mut rows = series.fixture.read();
        for row in &mut rows {
            let take = (series.play)(row);
            match row.get(series.key).map(|_| series.compare(row, &take)) {
                Some(Ok(_)) => continue,
                Some(Err(line)) => println!("{line}"),
                None => {}
            }
            // Twelve digits keep a digest far finer than the limit that it is held to.
            let rounded = take.digest.iter().map(|sum| format!("{sum:.11e}").parse::<f64>());
            row[series.key] = rounded.map(Result::unwrap).collect();
        }
        series.fixture.write(rows);
    }
}

/// Writes the newest release's rows, without their digests. Only that release may do so.
#[test]
#[ignore = "it writes the fixtures"]
fn list_the_release() {
    let ([.., parameters], [.., presets], [.., states]) = (PARAMETERS, PRESETS, STATES);
    assert!(!presets.path().exists(), "a release is frozen once; name a folder for the new one");

    let host = Host::new();
    parameters.write(Param::ALL.iter().zip(&host.listed).map(|(&param, listed)| {
        json!({
            "id": param.id(),
            "name": param.name(),
            "clap_id": listed.id.get(),
            "default": Settings::default().get(param),
            "is_automatable": param.is_automatable(),
            "choices": param.choices(),
            "values": POSITIONS.map(|position| param.value_at(position)),
            "texts": POSITIONS.map(|position| param.text(param.value_at(position))),
        })
    }));
    presets.write(factory_patches().iter().map(|patch| {
        let is_plain = Preset::try_from(patch.clone()).is_ok();
        json!({"name": patch.name, "toml": patch.to_toml(), "is_plain": is_plain})
    }));
    let mut randoms = randoms(5).map(|random| 0.5 * (random + 1.0));
    let models = 0..Param::Model.choices().len();
    let cases = models.flat_map(|model| (0..WAYS.len()).map(move |way| (model, way)));
    states.write(cases.map(|(model, way)| state_row(model, way, &mut randoms)));
}

/// Each model's projects: the name, whether it is still, whether it has notes, and what is not random.
const WAYS: [(&str, bool, bool, &str); 6] = [
    ("still", true, false, "voices=1, oversampling=1, drive=0, auto_level=off"),
    ("still and levelled", true, false, "voices=1, auto_level=on"),
    ("chord", true, true, "voices=4, key_track=100, glide=0, drive=0, auto_level=off"),
    ("modulated", false, false, "voices=1, auto_level=off"),
    ("modulated melody", false, true, "voices=1, key_track=100, auto_level=off"),
    ("modulated chord", false, true, "voices=3, key_track=100, auto_level=on"),
];

/// The knob positions that a state draws from, where the whole travel would be too loud or too dull.
fn travel(param: Param) -> (f64, f64) {
    match param {
        Param::Cutoff => (0.3, 0.65),
        Param::Resonance => (0.1, 0.7),
        Param::Loss | Param::Mix => (0.6, 1.0),
        Param::Output | Param::EnvAmount => (0.4, 0.55),
        Param::LfoAmount => (-0.3, 0.3),
        Param::Drive => (-0.6, 0.4),
        Param::Glide | Param::BendRange => (0.0, 0.3),
        Param::Hammer => (0.2, 0.7),
        Param::FullScale => (0.4, 0.8),
        Param::Bypass => (0.0, 0.0),
        _ if ModRow::ALL.iter().any(|row| row.amount() == param) => (0.42, 0.58),
        // Rounding moves the modes of a long Bar, so it differs between processors by up to -100 dB.
        Param::Masses => (0.0, 0.2),
        _ => (0.0, 1.0),
    }
}

fn state_row(model: usize, way: usize, randoms: &mut impl Iterator<Item = f64>) -> Value {
    let (way_name, is_still, has_notes, changes) = WAYS[way];
    let mut settings = Settings::default();
    for (&param, random) in Param::ALL.iter().zip(&mut *randoms) {
        let (from, to) = travel(param);
        settings.set(param, param.value_at(from + (to - from) * random));
    }
    settings.set(Param::Model, model as f64);
    settings.set(Param::Method, ((model + way) % 4) as f64);
    settings = with(settings, changes);
    // Every row acts: its target is one that the model has, and its source one that is played.
    let acts = |place: &usize| settings.why_idle(Param::MOD_TARGETS[*place]).is_none();
    let targets = Vec::from_iter((0..Param::MOD_TARGETS.len()).filter(acts));
    let sources = if has_notes { ModSource::ALL.len() - 1 } else { 2 };
    for (place, row) in ModRow::ALL.into_iter().enumerate() {
        let source = if is_still { 0 } else { 1 + (model + 4 * way + place) % sources };
        settings.set(row.source(), source as f64);
        settings.set(row.target(), targets[(5 * model + 4 * way + place) % targets.len()] as f64);
    }
    if is_still {
        settings = with(settings, "env_amount=0, lfo_amount=0");
    }

    let mut host = Host::new();
    host.set_all(&settings);
    let mut state: Value = serde_json::from_slice(&host.save()[8..]).unwrap();
    let fields = &mut state["fields"];
    if settings.plays_network() {
        let examples = network::examples();
        fields["network"] = network::to_toml(&examples[way % examples.len()]).into();
    } else if settings.plays_netlist() {
        let netlist = factory_patches().iter().filter_map(Patch::netlist).nth(3 * way);
        fields["circuit"] = netlist::to_text(netlist.unwrap()).into();
    } else if settings.plays_recording() && way > 0 {
        let patch = factory_patches().iter().filter(|it| it.recording().is_some()).nth(way - 1);
        let file: toml::Table = patch.unwrap().to_toml().parse().unwrap();
        fields["recording"] = file["recording"].as_table().unwrap().to_string().into();
    }
    json!({
        "name": format!("{}, {way_name}", Param::Model.choices()[model]),
        "rate_hz": ([48_000.0, 44_100.0, 96_000.0][(model + way) % 3]),
        "is_mono": (model + 2 * way) % 7 == 6,
        "is_still": is_still,
        "has_notes": has_notes,
        "state": state,
    })
}
