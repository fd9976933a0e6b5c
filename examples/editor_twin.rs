//! An editor with no window, for `tests/daw`. It is given every click and key that the editor in
//! the DAW gets, so it can say where that one's controls are, and how they should look.
//!
//! It first prints the product's parameters, presets and networks. Then it answers each line of JSON with the
//! controls in sight, the topmost last. With the argument `instrument` it is that plugin's editor.

#[path = "../tests/editor/host.rs"]
pub mod host;
#[path = "screenshots/raster.rs"]
mod raster;
#[path = "../tests/editor/rig.rs"]
pub mod rig;

use std::error::Error;

use dashpot::editor::DEFAULT_SIZE;
use dashpot::engine::{Engine, Param, Settings, SharedData};
use dashpot::formats::preset::{Patch, Role, factory_patches};
use dashpot::formats::{netlist, network};
use egui::{Event, Key, Modifiers, pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};
use raster::Raster;
use rig::Rig;
use serde_json::{Map, Value, json};

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}", product()?);
    let raster = Raster::default();
    let is_instrument = std::env::args().any(|argument| argument == "instrument");
    let role = if is_instrument { Role::Instrument } else { Role::Effect };
    let mut rig =
        Rig::build_as(role, Harness::builder().with_size(DEFAULT_SIZE).renderer(raster.clone()));
    for line in std::io::stdin().lines() {
        let line = line?;
        act(&mut rig, &raster, &serde_json::from_str(&line)?).ok_or(format!("cannot do {line}"))?;
        // Menus and dialogs fade in.
        rig.wait();
        rig.settle();
        println!("{}", controls(&rig));
    }
    Ok(())
}

fn by_id(value: impl Fn(Param) -> Value) -> Map<String, Value> {
    Param::ALL.iter().map(|&param| (param.id().to_owned(), value(param))).collect()
}

fn product() -> dashpot::Result<Value> {
    let preset = |preset: &Patch| {
        json!({
            "name": preset.name,
            "values": by_id(|param| preset.settings.get(param).into()),
            "positions": by_id(|param| param.position_of(preset.settings.get(param)).into()),
            "network": preset.network.as_ref().map(network::to_toml),
            "circuit": preset.netlist().map(netlist::to_text),
            "recording": preset.recording().map(|it| it.name()),
        })
    };
    let mut latencies = Map::new();
    for (place, &name) in (0_u8..).zip(Param::Oversampling.choices()) {
        let mut settings = Settings::default();
        settings.set(Param::Oversampling, place.into());
        let engine = Engine::new(48_000.0, 2, &settings, &SharedData::default())?;
        latencies.insert(name.into(), engine.latency_samples().into());
    }
    Ok(json!({
        "size": [DEFAULT_SIZE.x as u32, DEFAULT_SIZE.y as u32],
        "choices": by_id(|param| param.choices().into()),
        "latency_samples": latencies,
        "networks": Vec::from_iter(network::examples().iter().map(network::to_toml)),
        "presets": Vec::from_iter(factory_patches().iter().map(preset)),
    }))
}

/// `action` is a verb and its arguments, such as `["click", 20, 300]`.
fn act(rig: &mut Rig, raster: &Raster, action: &Value) -> Option<()> {
    let number = |place: usize| action[place].as_f64().map(|number| number as f32);
    match action[0].as_str()? {
        "look" => {}
        "click" => rig.click_at(pos2(number(1)?, number(2)?)),
        "right-click" => rig.right_click_at(pos2(number(1)?, number(2)?)),
        "drag" => rig.drag(pos2(number(1)?, number(2)?), vec2(number(3)?, number(4)?)),
        "type" => rig.harness.event(Event::Text(action[1].as_str()?.into())),
        "press" => {
            let modifiers = if action[2].as_bool()? { Modifiers::COMMAND } else { Modifiers::NONE };
            rig.harness.key_press_modifiers(modifiers, Key::from_name(action[1].as_str()?)?);
        }
        "reopen" => rig.reopen(),
        "settings" => {
            let knobs = rig.shared.params.knobs();
            let text = |param| {
                if param == Param::Cutoff {
                    format!("{} Hz", knobs.get(param))
                } else {
                    Param::text(param, knobs.get(param))
                }
            };
            std::fs::write(
                action[1].as_str()?,
                Value::from(by_id(|param| text(param).into())).to_string(),
            )
            .ok()?;
        }
        "paint" => {
            let shapes = rig.harness.ctx.tessellate(rig.harness.output().shapes.clone(), 1.0);
            let size = [DEFAULT_SIZE.x, DEFAULT_SIZE.y].map(|side| side as usize);
            std::fs::write(action[1].as_str()?, raster.paint(&shapes, size, 1.0)).ok()?;
        }
        _ => return None,
    }
    Some(())
}

fn controls(rig: &Rig) -> Value {
    let placed = rig.harness.query_all_by(|node| node.label().is_some() && node.has_bounds());
    Value::from_iter(placed.map(|control| {
        let rect = control.rect();
        let edges = [rect.left(), rect.top(), rect.right(), rect.bottom()];
        json!([control.accesskit_node().label(), edges.map(|edge| edge.round() as i32)])
    }))
}
