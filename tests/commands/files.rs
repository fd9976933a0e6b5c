//! Refusals, and the files that they leave alone.

use std::fs;

use crate::{Desk, NETLIST, noise};

fn furnished() -> Desk {
    let desk = Desk::new();
    desk.put_wav("in.wav", 1, &noise(20_000));
    desk.put_wav("out.wav", 1, &[0.5]);
    desk.put("rc.cir", NETLIST);
    desk.put("mine.toml", "version = 1");
    desk.put("presets/kept.toml", "version = 1");
    desk
}

#[test]
fn bad_settings_are_refused_by_both_commands() {
    let desk = furnished();
    desk.put(
        "extreme.cir",
        "Extreme\nV1 in 0\nL1 in out 1e6\nC1 out a 1e3\nL2 a 0 1p\nR1 a 0 1u\nR2 a 0 1",
    );
    desk.put("newer.toml", "version = 99");
    desk.put("diode.cir", NETLIST.replace("R2 in half 1k", "D1 in half XY99"));
    let cases = [
        ("--set cutoff", "not of the form ID=TEXT"),
        ("--set colour=red", "no parameter \"colour\""),
        ("--set cutoff=30k", "from 20.00 Hz to 20.00 kHz"),
        ("--set model=theremin", "one of RC, Mass-Spring"),
        ("--sweep cutoff=100", "FROM:TO"),
        ("--sweep cutoff=100:", "Cutoff"),
        ("--sweep oversampling=1:8", "cannot be automated"),
        ("--sweep mix=0:50 --sweep MIX=0:100", "swept twice"),
        ("--preset Nothing~Such", "no preset or file named \"Nothing Such\""),
        ("--preset missing.toml", "missing.toml: "),
        ("--preset newer.toml", "needs a newer Dashpot"),
        ("--preset in.wav", "in.wav: "),
        ("--network missing.cir", "missing.cir: "),
        ("--network extreme.cir", "extreme.cir: the network's values are too extreme"),
        ("--network diode.cir", "D1"),
        ("--network rc.cir --probe nowhere", "nowhere"),
        ("--probe out", "--network"),
        ("--cutoff 500", "write --set cutoff=TEXT"),
        ("--set mix=50 lfo_rate=2", "write --set lfo_rate=TEXT"),
    ];
    for (options, cause) in cases {
        desk.refuses(&format!("render in.wav out.wav {options}"), cause);
        desk.refuses(&format!("response --csv out.csv --svg out.svg {options}"), cause);
    }
}

#[test]
fn bad_files_and_options_are_refused() {
    let desk = furnished();
    desk.put("empty.wav", "");
    desk.put("cut.wav", &fs::read(desk.path("in.wav")).unwrap()[..50_000]);
    desk.put_wav("six.wav", 6, &noise(60));
    let cases = [
        ("render missing.wav out.wav", "missing.wav"),
        ("render empty.wav out.wav", "empty"),
        ("render cut.wav out.wav", "truncated"),
        ("render six.wav out.wav", "6 channels"),
        ("render in.wav", "<OUT>"),
        ("render in.wav nowhere/out.wav", "cannot write nowhere/out.wav"),
        ("render in.wav --output out.wav", "write render IN OUT"),
        ("response -o out.csv", "write response --csv FILE"),
        ("render in.wav -", "name a file"),
        ("render in.wav presets", "folder"),
        ("render in.wav out.MP3", "always WAV"),
        ("render in.wav out.wav --bits 8", "16, 24, 32"),
        ("render in.wav out.wav --tail -1", "--tail must be"),
        ("render in.wav out.wav --tail nan", "--tail must be"),
        ("render in.wav out.wav --tempo 0", "--tempo must be"),
        ("response --svg out.png", "always SVG"),
        ("response --csv out.svg", "always CSV"),
        ("response --rate 0", "sample rate must be"),
        ("response --rate inf", "sample rate must be"),
        ("response --csv out.csv --svg ./out.csv", "the same file"),
        ("response --csv out.csv --svg nowhere/out.svg", "cannot write nowhere/out.svg"),
    ];
    for (line, cause) in cases {
        desk.refuses(line, cause);
    }
}

#[test]
fn no_input_is_overwritten() {
    let desk = furnished();
    let lines = [
        "render in.wav in.wav",
        "render in.wav presets/../in.wav",
        "render in.wav rc.cir --network rc.cir",
        "render in.wav mine.toml --preset mine.toml",
        "render in.wav presets/kept.toml --preset kept",
        "response --network rc.cir --csv rc.cir",
        "response --preset mine.toml --svg mine.toml",
    ];
    for line in lines {
        desk.refuses(line, "would overwrite the input");
    }
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("in.wav", desk.path("soft.wav")).unwrap();
        fs::hard_link(desk.path("in.wav"), desk.path("hard.wav")).unwrap();
        for files in ["in.wav soft.wav", "soft.wav in.wav", "in.wav hard.wav"] {
            desk.refuses(&format!("render {files}"), "would overwrite the input");
        }
    }
}

const CLIPPER: &str =
    "* Clipper\n.include parts.lib\nVin in 0 AC 1\nR1 in out 2.2k\nC1 out 0 10n\nD1 out 0 DX\n";
const DIODE: &str = ".model DX D(IS=2.5n N=1.75)\n";

#[test]
fn no_included_file_is_overwritten_at_any_depth() {
    let desk = furnished();
    desk.put("clipper.cir", CLIPPER);
    desk.put("parts.lib", ".include deeper.csv\n");
    desk.put("deeper.csv", DIODE);
    for line in [
        "render in.wav parts.lib --circuit clipper.cir",
        "render in.wav parts.lib --network clipper.cir",
        "response --circuit clipper.cir --csv deeper.csv",
        "response --network clipper.cir --csv deeper.csv",
    ] {
        desk.refuses(line, "would overwrite the input");
    }
}

#[test]
fn only_a_file_of_the_same_format_or_an_empty_one_is_replaced() {
    let desk = furnished();
    desk.put("song.mid", b"MThd\0\0\0\x06");
    desk.put("take2.caf", b"caff\0\x01\0\0desc");
    desk.put("misnamed.wav", b"fLaC\0\0\0\x22");
    desk.put("page.html", "<html><svg></svg></html>");
    desk.put("network.toml", include_str!("../fixtures/networks/mechanism-v1.toml"));
    for target in ["song.mid", "take2.caf", "rc.cir", "page.html", "network.toml"] {
        desk.refuses(&format!("render in.wav {target}"), "a file that is not WAV");
        desk.refuses(&format!("response --csv {target}"), "a file that is not CSV");
        desk.refuses(&format!("response --svg {target}"), "a file that is not SVG");
        desk.refuses(&format!("learn in.wav {target} --force"), "a file that is not a preset");
    }
    desk.refuses("render in.wav misnamed.wav", "a file that is not WAV");

    for (command, start) in
        [("render in.wav", "RIFF"), ("response --csv", "frequency_hz"), ("response --svg", "<")]
    {
        desk.put("scratch", "");
        for _ in 0..2 {
            desk.run(&format!("{command} scratch"));
            assert!(fs::read(desk.path("scratch")).unwrap().starts_with(start.as_bytes()));
        }
    }
}

#[cfg(unix)]
#[test]
fn a_name_with_line_breaks_stays_text_on_one_line() {
    let desk = Desk::new();
    let (name, folder) = ("y\nR8 out 0 100\r*.cir", "x\nR9 out 0 100\n*");
    fs::create_dir(desk.path(folder)).unwrap();
    desk.put(&format!("{folder}/parts.lib"), DIODE);
    desk.put(name, CLIPPER.replace("* Clipper", "*"));
    let inspect = |option: &str| {
        let done = desk.command(&format!("inspect {option}")).arg(name).output().unwrap();
        String::from_utf8(done.stdout).unwrap()
    };
    let netlist = inspect("--netlist");
    let parts = netlist.split(['\n', '\r']).filter(|line| line.starts_with('R'));
    assert_eq!(Vec::from_iter(parts), ["R1 in out 2200"], "{netlist}");
    assert!(netlist.contains("found as x R9 out 0 100 */parts.lib"), "{netlist}");
    assert!(inspect("").contains("-0.08 dB"));
}

#[test]
fn paths_may_hold_spaces_and_accents() {
    let desk = furnished();
    let expected = desk.render("--network rc.cir").0;
    fs::create_dir(desk.path("Mes sons")).unwrap();
    fs::rename(desk.path("in.wav"), desk.path("Mes sons/flûte à bec.wav")).unwrap();
    desk.put("低音 Ω.cir", NETLIST);
    desk.run("render Mes~sons/flûte~à~bec.wav Mes~sons/Größe~2.wav --network 低音~Ω.cir");
    let rendered = hound::WavReader::open(desk.path("Mes sons/Größe 2.wav")).unwrap();
    assert!(rendered.into_samples::<f32>().map(Result::unwrap).eq(expected));
}

#[cfg(windows)]
#[test]
fn names_that_windows_would_misread_are_refused() {
    let desk = furnished();
    for (line, cause) in [
        ("render in.wav NUL", "device"),
        ("render in.wav con.wav", "device"),
        ("render in.wav out.mp3.", "at the end"),
        ("render in.wav in.wav:out.wav", "none of"),
        ("render in.wav IN.WAV", "would overwrite the input"),
        ("render in.wav in.wav.", "would overwrite the input"),
        ("response --csv aux.csv", "device"),
        ("response --network CON", "device"),
    ] {
        desk.refuses(line, cause);
    }
}

#[cfg(unix)]
#[test]
fn an_interrupted_render_leaves_nothing() {
    use std::process::{Command, Stdio};

    let desk = furnished();
    let before = desk.files();
    let mut command = desk.command("render in.wav out.wav --tail 3600 --bits 16 --set oversampling=8 --set model=ladder --set resonance=100 --set drive=50");
    let mut render = command.stderr(Stdio::piped()).spawn().unwrap();
    while desk.files().len() == before.len() && render.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", render.id())])
            .status()
            .unwrap()
            .success()
    );
    let done = render.wait_with_output().unwrap();
    assert_eq!(
        (done.status.code(), &done.stderr[..]),
        (Some(1), &b"error: interrupted; nothing was written\n"[..])
    );
    assert!(desk.files() == before);
}
