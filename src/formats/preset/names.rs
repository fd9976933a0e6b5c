//! Users' names for presets, and the file names that come of them.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The longest file stem, well inside every file system's limit.
const MAX_STEM_BYTES: usize = 64;

/// Every run of spaces and control characters becomes one space.
pub fn one_line(text: &str) -> String {
    let words = text.split(|c: char| c.is_whitespace() || c.is_control() || c == '\u{feff}');
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Whether two names mean one preset: letter case and spacing do not count.
pub fn same_name(a: &str, b: &str) -> bool {
    folded(a) == folded(b)
}

/// Upper case first, so that `ß` meets `SS`.
pub fn folded(name: &str) -> String {
    one_line(name).to_uppercase().to_lowercase()
}

/// Text as a search compares it: without letter case, accents or the width of a character.
pub fn searchable(text: &str) -> String {
    // Other scripts' marks are vowels and tones, which tell words apart.
    let is_accent = |c: &char| ('\u{300}'..='\u{36f}').contains(c);
    let plain: String = text.nfkd().filter(|c| !is_accent(c)).collect();
    // A Greek word's last sigma has a form of its own, and half a word is searched for too.
    folded(&plain).replace('ς', "σ")
}

/// Lower-case letters, their marks and digits with hyphens between, which any system can store.
pub fn file_stem(name: &str) -> String {
    let name = name.to_lowercase();
    let words = name.split(|c: char| !c.is_alphanumeric() && !is_combining_mark(c));
    // An emoji leaves marks behind that belong to no letter.
    let words = words.filter(|word| word.chars().any(char::is_alphanumeric));
    let joined = words.collect::<Vec<_>>().join("-");
    let stem = joined[..joined.floor_char_boundary(MAX_STEM_BYTES)].trim_end_matches('-');
    // Windows keeps these for devices, whatever extension follows.
    let is_device = matches!(
        stem.trim_end_matches(char::is_numeric),
        "con" | "prn" | "aux" | "nul" | "com" | "lpt"
    );
    match stem {
        "" => "preset".into(),
        _ if is_device => format!("{stem}-preset"),
        _ => stem.into(),
    }
}
