//! The plugin's speed beside its peers, as Markdown tables. `cargo xtask bench` runs it on the
//! shipped bundle. Arguments choose tables by name: peers, sweeps, models, voices, oversampling, circuits,
//! presets, chords and limits.

mod circuits;
#[path = "../../tests/common/host.rs"]
#[expect(dead_code, reason = "the host tests use the rest")]
mod host;
mod ours;
mod peers;
mod presets;
#[path = "../../tests/common/signals.rs"]
#[expect(dead_code, reason = "the host tests use the rest")]
mod signals;

use std::process::Command;

use dashpot::circuit::Netlist;
use dashpot::engine::Param;

const ROUNDS: usize = 9;
const LADDER: &str = "model=Ladder, drive=50";
const FOUR_TIMES: &str = "oversampling=4, resampler=Low Latency";
const STRING_64: &str = "model=String, masses=64, cutoff=100";
const STRING_256: &str = "model=String, masses=256, cutoff=55";

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    println!("Vector instructions: {}.\n", dashpot::engine::vector_set().unwrap());
    // Memory comes first, before anything has left free pages to reuse.
    let tables: [(&str, fn()); 9] = [
        ("limits", limits),
        ("peers", beside_peers),
        ("sweeps", sweeps),
        ("models", models),
        ("voices", voices),
        ("oversampling", oversampling),
        ("circuits", beside_ngspice),
        ("presets", presets::print),
        ("chords", presets::print_chords),
    ];
    for (name, print) in tables {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            print();
            println!();
        }
    }
}

fn heading(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

/// Measures one time, in nanoseconds a frame.
type Timer = Box<dyn FnMut() -> f64>;

fn timer(measure: fn(&str) -> f64, changes: &str) -> Timer {
    let changes = changes.to_owned();
    Box::new(move || measure(&changes))
}

fn sound(changes: &str) -> Timer {
    timer(ours::sound_ns, changes)
}

fn automated(changes: &str, param: Param) -> Timer {
    let changes = changes.to_owned();
    Box::new(move || ours::automated_ns(&changes, param))
}

fn peer(mut command: Option<Command>) -> Timer {
    Box::new(move || command.as_mut().and_then(peers::time_ns).unwrap_or(f64::NAN))
}

/// The best of each time in a table. Each round takes the whole table, so that no slow spell of the
/// machine can cover all of one time's turns.
fn best_of<const N: usize>(mut table: Vec<[Timer; N]>) -> Vec<[f64; N]> {
    let mut best = vec![[f64::NAN; N]; table.len()];
    for _ in 0..ROUNDS {
        for (best, timer) in best.as_flattened_mut().iter_mut().zip(table.as_flattened_mut()) {
            *best = best.min(timer());
        }
    }
    best
}

fn cells(times_ns: &[f64]) -> String {
    times_ns.iter().map(|ns| format!("{ns:.1}")).collect::<Vec<_>>().join(" | ")
}

fn beside_peers() {
    // At the top of its sweep, too, every mode sounds.
    assert_eq!(
        [STRING_64, STRING_256, "model=String, masses=256, cutoff=78"].map(ours::sounding_modes),
        [64, 256, 256]
    );
    let (rest, ladder) = ("Mass-Spring at rest", "Ladder, Drive 50 %");
    let (faust, fundsp) = (|name| peer(peers::faust(name)), |name| peer(Some(peers::fundsp(name))));
    let (juce, bank) = ("JUCE `LadderFilter`", "Faust `pm.modeFilter`, one bank");
    let beside_juce =
        |case, changes| ((case, juce), [sound(changes), peer(Some(peers::juce_ladder()))]);
    let silence = |changes| [timer(ours::silence_ns, changes), sound(changes)];
    compare([
        ((rest, "Faust `fi.svf.lp`"), [sound(""), faust("svf")]),
        ((rest, "FunDSP `lowpass_hz`"), [sound(""), fundsp("lowpass")]),
        beside_juce(ladder, LADDER),
        ((ladder, "FunDSP `moog_hz`"), [sound(LADDER), fundsp("moog")]),
        beside_juce("RC, Drive 50 %", "model=RC, drive=50"),
        beside_juce("Mass-Spring, Drive 50 %", "drive=50"),
        beside_juce("Mass-Spring at 4x, Low Latency", FOUR_TIMES),
        (("String, 64 modes", bank), [sound(STRING_64), faust("modes_64")]),
        (("String, 256 modes", bank), [sound(STRING_256), faust("modes_256")]),
        (
            ("16 voices of 64 modes", bank),
            [timer(|it| ours::chord_ns(it, 16), STRING_64), faust("modes_64")],
        ),
        (
            ("String, 256 modes, swept", "ours at rest"),
            [sound(&format!("{STRING_256}, lfo_amount=0.5")), sound(STRING_256)],
        ),
        (("String, 64 modes, silence", "ours with sound"), silence(STRING_64)),
        (("Mass-Spring, silence", "ours with sound"), silence("")),
    ]);
}

fn sweeps() {
    const LFO: &str = "lfo_amount=0.5";
    const BUTTERWORTH: &str = "model=Butterworth, order=8";
    const VOWEL_LFO: &str = "model=Mouth, mod_1_source=LFO, mod_1_target=Vowel, mod_1_amount=50";
    let (swept, butterworth_swept) = ("the same swept by the LFO", "Butterworth of order 8, swept");
    let sweeping = |changes: &str| sound(&format!("{changes}, {LFO}"));
    compare([
        (
            ("Mass-Spring swept by the LFO", "Faust `fi.svf.lp`, swept"),
            [sound(LFO), peer(peers::faust("svf_swept"))],
        ),
        (("Mass-Spring, Cutoff automated", swept), [automated("", Param::Cutoff), sound(LFO)]),
        (
            ("Mass-Spring, Resonance automated", swept),
            [automated("", Param::Resonance), sound(LFO)],
        ),
        (("Mouth at rest", "Butterworth of order 8"), [sound("model=Mouth"), sound(BUTTERWORTH)]),
        (
            ("Mouth, Cutoff swept", butterworth_swept),
            [sweeping("model=Mouth"), sweeping(BUTTERWORTH)],
        ),
        (("Mouth, Vowel swept", butterworth_swept), [sound(VOWEL_LFO), sweeping(BUTTERWORTH)]),
    ]);
}

/// Prints each case, named with its peer, beside that peer.
fn compare<const N: usize>(cases: [((&str, &str), [Timer; 2]); N]) {
    heading(&["case", "ns a frame", "peer", "its ns", "ratio"]);
    let (labels, table): (Vec<_>, _) = cases.into_iter().unzip();
    for ((case, peer), [ours_ns, peer_ns]) in labels.into_iter().zip(best_of(table)) {
        let ratio = ours_ns / peer_ns;
        let figures = if peer_ns.is_nan() {
            "not run | ".into()
        } else {
            format!("{peer_ns:.1} | {ratio:.3}")
        };
        println!("| {case} | {ours_ns:.1} | {peer} | {figures} |");
    }
}

fn models() {
    heading(&["ns a frame", "at rest", "LFO", "Cutoff automated", "Drive 50 %", "silence"]);
    let row = |model| {
        let [plain, lfo, driven] = ["", "lfo_amount=0.5", "drive=50"]
            .map(|changes| format!("model={model}, cutoff=100, {changes}"));
        let (automated, silence) =
            (automated(&plain, Param::Cutoff), timer(ours::silence_ns, &plain));
        [sound(&plain), sound(&lfo), automated, sound(&driven), silence]
    };
    let models = Param::Model.choices();
    for (model, times) in models.iter().zip(best_of(models.iter().map(row).collect())) {
        println!("| {model} | {} |", cells(&times));
    }
}

fn voices() {
    heading(&["ns a frame, with Voices at 16", "1 note", "2", "4", "8", "16"]);
    let strings = [32, 64, 128, 256].map(|masses| format!("model=String, masses={masses}"));
    let cases = Vec::from_iter(strings.into_iter().chain(["model=Waveguide".into()]));
    let row = |case: &String| {
        [1, 2, 4, 8, 16].map(|notes| -> Timer {
            let changes = format!("{case}, cutoff=100");
            Box::new(move || ours::chord_ns(&changes, notes))
        })
    };
    for (case, times) in cases.iter().zip(best_of(cases.iter().map(row).collect())) {
        println!("| `{case}` | {} |", cells(&times));
    }
}

fn oversampling() {
    heading(&[
        "factor",
        "Resampler",
        "Mass-Spring, ns",
        "Ladder at Drive 50 %, ns",
        "alias: RC, dB",
        "Mass-Spring",
        "Ladder",
        "Butterworth",
    ]);
    let [factors, resamplers] = [Param::Oversampling, Param::Resampler].map(Param::choices);
    let faster =
        resamplers.iter().flat_map(|&it| factors[1..].iter().map(move |&factor| (factor, it)));
    let cases = Vec::from_iter([(factors[0], resamplers[0])].into_iter().chain(faster));
    let changes = |&(factor, resampler): &(&str, &str)| {
        format!("oversampling={factor}, resampler={resampler}")
    };
    let row = |case| ["", LADDER].map(|model| sound(&format!("{model}, {}", changes(case))));
    for (case, times) in cases.iter().zip(best_of(cases.iter().map(row).collect())) {
        let driven = format!("drive=50, cutoff=10k, limiter=off, {}", changes(case));
        let alias = |model| format!("{:.0}", ours::alias_db(&format!("model={model}, {driven}")));
        let aliases = ["RC", "Mass-Spring", "Ladder", "Butterworth"].map(alias).join(" | ");
        println!("| {} | {} | {} | {aliases} |", case.0, case.1, cells(&times));
    }
}

fn beside_ngspice() {
    heading(&[
        "circuit, at 4x",
        "ns a frame",
        "over JUCE's ladder",
        "a knob automated, ns",
        "a sine, ns",
        "the sine in ngspice, ns",
        "loads in, ms",
    ]);
    let all = circuits::all();
    let row = |(_, netlist): &(String, Netlist)| -> [Timer; 4] {
        let [still, turned, sine] = [(); 3].map(|()| netlist.clone());
        [
            Box::new(move || circuits::sound_ns(&still, false)),
            Box::new(move || circuits::sound_ns(&turned, true)),
            Box::new(move || circuits::sine_ns(&sine)),
            peer(Some(peers::juce_ladder())),
        ]
    };
    let times = best_of(all.iter().map(row).collect());
    let ladder_ns = times.iter().map(|row| row[3]).fold(f64::NAN, f64::min);
    for ((name, netlist), [still, turned, sine, _]) in all.iter().zip(times) {
        let (ngspice, load_ms) =
            (circuits::ngspice_ns(netlist).unwrap_or(f64::NAN), circuits::load_ms(netlist));
        let (ratio, parts) = (still / ladder_ns, netlist.part_count());
        println!(
            "| {name}, {parts} parts | {still:.0} | {ratio:.1} | {turned:.0} | {sine:.0} | {ngspice:.0} | {load_ms:.1} |"
        );
    }
    println!("\nJUCE's ladder: {ladder_ns:.1} ns a frame.");
}

fn limits() {
    heading(&["measure", "figure"]);
    let cases = [
        "model=Plate, masses=256",
        "model=Plate, masses=256, voices=16, key_track=100",
        "model=Plate, masses=256, voices=16, key_track=100, stereo=Dual",
        "model=Waveguide, voices=16, key_track=100, stereo=Dual",
    ];
    for (case, memory) in cases.iter().zip(ours::memory_mb(cases)) {
        let memory = memory.map_or("not measured".into(), |mb| format!("{mb:.2} MB"));
        println!("| memory for each instance, with `{case}` | {memory} |");
    }
    let redesign_ms = ["String", "Bar", "Membrane", "Plate"]
        .map(|model| ours::redesign_ms(&format!("model={model}, masses=256")));
    println!(
        "| new modes for the slowest 256-mass body | {:.1} ms |",
        redesign_ms.into_iter().fold(0.0, f64::max)
    );
    println!(
        "| 99.9th-percentile 64-sample block, over its deadline | {:.1} % |",
        100.0 * ours::busiest_block()
    );
}
