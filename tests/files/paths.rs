//! Names and open files, which each system treats in its own way.

use std::fs;
use std::io::Read;
use std::path::Path;
use std::time::Duration;

use dashpot::formats::{atomic, text};

use crate::{assert_gain, assert_refused, lines, read_among};

fn count(folder: impl AsRef<Path>) -> usize {
    fs::read_dir(folder).unwrap().count()
}

#[test]
fn spaces_accents_and_long_paths_are_written_and_read() {
    let root = tempfile::tempdir().unwrap();
    // Windows' old limit is 260 characters.
    for folder in ["Mes réglages (2)".into(), "低音 Ω 🎸".into(), "a long way/".repeat(30)] {
        let folder = root.path().join(folder);
        fs::create_dir_all(&folder).unwrap();
        let path = folder.join("Große Flöte.toml");
        for words in ["first", "second"] {
            atomic::write(&path, words).unwrap();
            assert_eq!(text::read(&path, 100).unwrap(), words);
        }
        assert_eq!(count(folder), 1);
    }
}

#[test]
fn a_circuit_includes_a_file_with_spaces_and_accents() {
    let circuit = lines(".include \"Pièces à part\\Moitié.lib\"; V1 in 0 AC 1; X1 in out half");
    let half = ".subckt half a b\nR1 a b 1k\nR2 b 0 1k\n.ends\n";
    let files = [("Mon été.cir", &*circuit), ("Pièces à part/Moitié.lib", half)];
    assert_gain(&read_among(&files).unwrap(), -6.02);
}

#[test]
fn a_name_that_windows_would_misread_is_refused_there_and_kept_elsewhere() {
    for (name, cause) in [
        ("CON", "device"),
        ("nul", "device"),
        ("Aux.toml", "device"),
        ("com1.tar.gz", "device"),
        ("kept.", "at the end"),
        ("kept ", "at the end"),
        ("kept:stream", "none of"),
        ("why?", "none of"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let [kept, path] = ["kept", name].map(|name| folder.path().join(name));
        fs::write(&kept, "old").unwrap();
        let written = atomic::write(&path, "new");
        if cfg!(windows) {
            assert_refused(written, &["cannot write", name, cause]);
        } else {
            assert_eq!((written, text::read(&path, 100).unwrap()), (Ok(()), "new".into()));
        }
        assert_eq!(count(&folder), if cfg!(windows) { 1 } else { 2 }, "{name}");
        assert_eq!(fs::read_to_string(kept).unwrap(), "old", "{name}");
    }
}

#[test]
#[cfg(windows)]
fn a_device_is_not_read() {
    for name in ["CON", "nul", "con.cir"] {
        assert_refused(text::read(name, 100), &[name, "device"]);
    }
}

/// As most Windows programs open one: others may read it, but not replace it.
fn hold(path: &Path) -> fs::File {
    let mut options = fs::File::options();
    #[cfg(windows)]
    std::os::windows::fs::OpenOptionsExt::share_mode(&mut options, 1);
    options.read(true).open(path).unwrap()
}

#[test]
fn a_file_that_stays_open_is_replaced_or_refused_and_its_reader_is_undisturbed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("take.wav");
    fs::write(&path, "old").unwrap();
    let (mut reader, mut read) = (hold(&path), String::new());
    let written = atomic::write(&path, "new");
    if cfg!(windows) {
        assert_refused(written, &["take.wav", "another program has it open"]);
    } else {
        written.unwrap();
    }
    assert_eq!(fs::read_to_string(&path).unwrap(), if cfg!(windows) { "old" } else { "new" });
    reader.read_to_string(&mut read).unwrap();
    assert_eq!((&*read, count(&folder)), ("old", 1));
}

#[test]
fn a_file_that_is_open_for_a_moment_is_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("take.wav");
    fs::write(&path, "old").unwrap();
    let (reader, new) = (hold(&path), atomic::File::holding(&path, "new").unwrap());
    std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(100));
            drop(reader);
        });
        new.commit().unwrap();
    });
    assert_eq!((&*fs::read_to_string(&path).unwrap(), count(&folder)), ("new", 1));
}
