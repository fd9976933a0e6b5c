//! The file of favourites, and renaming.

use std::fs;
use std::path::PathBuf;

use dashpot::formats::preset::{Contents, Favourites, Folder, Origin, Patch, Stored};
use tempfile::TempDir;

const FROZEN: &str = include_str!("../fixtures/favourites-v1.toml");

fn scratch() -> (TempDir, Folder, PathBuf) {
    let parent = tempfile::tempdir().unwrap();
    let (folder, file) = (Folder::at(parent.path()), parent.path().join(".favourites.toml"));
    (parent, folder, file)
}

fn put(folder: &Folder, file: &str, toml: &str) -> Stored {
    let path = folder.path().join(file);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, toml).unwrap();
    Stored { preset: Patch::read(&path).unwrap(), path }
}

fn is_favourite(folder: &Folder, name: &str) -> bool {
    Favourites::of(folder.path()).unwrap().has(Origin::Own, name)
}

#[test]
fn version_1_is_written_and_read_as_it_was_frozen() {
    let (_parent, folder, file) = scratch();
    let marked = [
        (Origin::Own, "低音"),
        (Origin::BuiltIn, "Warm Ladder"),
        (Origin::Own, "Große Wand"),
        (Origin::BuiltIn, "Seismometer"),
    ];
    marked.iter().for_each(|&(origin, name)| folder.set_favourite(origin, name, true).unwrap());
    assert_eq!(fs::read_to_string(&file).unwrap(), FROZEN.replace('\r', ""));
    let read = Favourites::of(folder.path()).unwrap();
    assert!(marked.iter().all(|&(origin, name)| read.has(origin, &name.to_uppercase())));
    assert!(!read.has(Origin::Own, "Warm Ladder"));
    let listing = folder.list();
    assert_eq!((listing.presets.len(), listing.damaged.len()), (0, 0));
}

#[test]
fn a_list_that_cannot_be_read_is_never_written_over() {
    let (_parent, folder, file) = scratch();
    for (toml, cause) in [
        ("version = 2\nown = []", "needs a newer Dashpot"),
        ("version = 1\nown = ['A', 3]", "own: name 2: expected quoted text"),
        ("version = 1\nown = ['A'", "line 2"),
        ("version = 1\nmine = []", "unknown key"),
    ] {
        fs::write(&file, toml).unwrap();
        let error = folder.set_favourite(Origin::Own, "B", true).unwrap_err().to_string();
        assert!(error.contains(cause) && error.contains(".favourites.toml"), "{error}");
        assert_eq!(fs::read_to_string(&file).unwrap(), toml);
    }
}

#[test]
fn a_renamed_file_keeps_its_folder_and_its_comments_and_covers_no_other() {
    let (_parent, folder, _) = scratch();
    let toml = "# For the bridge.\nversion = 1\nNAME = 'Old' # mine\n[settings]\ncutoff = 'A2'\n";
    let saved = put(&folder, "pack/old.toml", toml);
    let other = put(&folder, "pack/new.toml", "version = 1\nname = 'New!'");
    let path = folder.rename(&saved, " New ").unwrap();
    assert_eq!(path, folder.path().join("pack/new-2.toml"));
    assert_eq!(fs::read_to_string(&path).unwrap(), toml.replace("'Old'", "\"New\""));
    assert!(!saved.path.exists() && Patch::read(&other.path) == Ok(other.preset));

    let nameless = put(&folder, "bare.toml", "version = 1\n[settings]\nmix = 40");
    let path = folder.rename(&nameless, "हिन्दी").unwrap();
    assert_eq!(path, folder.path().join("हिन्दी.toml"));
    let read = Patch::read(path).unwrap();
    assert_eq!((read.name.as_str(), read.settings), ("हिन्दी", nameless.preset.settings));
}

#[test]
fn a_refused_rename_changes_nothing() {
    let (_parent, folder, file) = scratch();
    let saved = put(&folder, "a.toml", "version = 1\nname = 'A'");
    put(&folder, "b.toml", "version = 1\nname = 'B'");
    folder.set_favourite(Origin::Own, "A", true).unwrap();
    let all = || (Contents::of(folder.path()).presets, fs::read(&file).unwrap());
    let before = all();
    for (name, cause) in
        [("b", "already a preset"), (" ", "needs a name"), (&"я".repeat(81), "limit of 80")]
    {
        assert!(folder.rename(&saved, name).unwrap_err().to_string().contains(cause), "{name}");
        assert_eq!(all(), before);
    }
    put(&folder, "a.toml", "version = 1\nname = 'A'\ncategory = 'Changed'");
    assert!(folder.rename(&saved, "C").unwrap_err().to_string().contains("has changed"));
    fs::remove_file(&saved.path).unwrap();
    assert!(folder.rename(&saved, "C").unwrap_err().to_string().contains("a.toml"));
    assert!(!is_favourite(&folder, "C"));
}

#[test]
fn a_mark_stays_while_any_file_has_its_name() {
    let (_parent, folder, _) = scratch();
    let [first, second] =
        ["a.toml", "b.toml"].map(|file| put(&folder, file, "version = 1\nname = 'Twin'"));
    folder.set_favourite(Origin::Own, "Twin", true).unwrap();
    folder.rename(&first, "One").unwrap();
    assert!(is_favourite(&folder, "One") && is_favourite(&folder, "Twin"));
    folder.delete(&second).unwrap();
    assert!(is_favourite(&folder, "One") && !is_favourite(&folder, "Twin"));
}
