//! The time that one frame of the editor takes with 16 voices of 256 modes, while they play under four routes of modulation.

#[path = "../tests/editor/host.rs"]
pub mod host;
#[path = "../tests/editor/rig.rs"]
pub mod rig;

use std::time::Instant;

use dashpot::editor::{self, DEFAULT_SIZE};
use egui::{Context, Pos2, RawInput, Rect};
use rig::Rig;

const FRAMES: usize = 300;

fn main() {
    let cases: [(&str, &str, &[&str]); 10] = [
        ("String", "Response", &[]),
        ("String", "Response, Compare and Phase", &["Compare", "Phase"]),
        ("String", "Poles", &["Poles view"]),
        ("String", "Poles, Compare", &["Poles view", "Compare"]),
        ("String", "Equations", &["Poles view", "Equations"]),
        ("String", "Warping", &["Warping view"]),
        ("String", "Time", &["Time view"]),
        ("Plate", "Response", &[]),
        ("Plate", "Model", &["Model view"]),
        ("Membrane", "Model, as Custom", &["Model view", "Edit as Custom"]),
    ];
    println!("Median of {FRAMES} frames with 16 voices of 256 masses, in ms.");
    println!("{:<40}{:>8}{:>14}", "", "layout", "tessellation");
    for (model, name, clicks) in cases {
        let mut rig = Rig::open();
        rig.automate(&format!("model={model}, masses=256, cutoff=110, resonance=60"));
        rig.automate("voices=16, key_track=100");
        for (row, routing) in (1..).zip([
            ("LFO", "Pickup"),
            ("Envelope", "Resonance"),
            ("Velocity", "Strike"),
            ("Key", "Tilt"),
        ]) {
            let (source, target) = routing;
            rig.automate(&format!(
                "mod_{row}_source={source}, mod_{row}_target={target}, mod_{row}_amount=20"
            ));
        }
        (48..64).for_each(|note| rig.hold_note(note));
        rig.click(&["Source", "Noise"]);
        rig.click(clicks);
        let [layout_ms, tessellation_ms] = measure(&mut rig);
        println!("{:<40}{layout_ms:>8.2}{tessellation_ms:>14.2}", format!("{model}: {name}"));
    }
}

/// In a context of its own, because the harness also builds an accessibility tree.
fn measure(rig: &mut Rig) -> [f64; 2] {
    let (mut editor, context) = (rig.harness.state_mut().take().unwrap(), Context::default());
    editor::install(&context);
    let mut times_ms = [Vec::new(), Vec::new()];
    for _ in 0..FRAMES {
        rig.play_frame();
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, DEFAULT_SIZE)),
            ..RawInput::default()
        };
        let start = Instant::now();
        let mut output = context.run_ui(input, |ui| editor.show(ui));
        times_ms[0].push(1e3 * start.elapsed().as_secs_f64());
        output.textures_delta.clear();
        let start = Instant::now();
        std::hint::black_box(context.tessellate(std::mem::take(&mut output.shapes), 1.0));
        times_ms[1].push(1e3 * start.elapsed().as_secs_f64());
    }
    times_ms.map(|mut times_ms| {
        times_ms.sort_by(f64::total_cmp);
        times_ms[FRAMES / 2]
    })
}
