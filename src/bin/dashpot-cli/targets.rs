//! The files that are written: never over one that is read or is of another format, and never under
//! a misleading name.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use dashpot::formats::preset::{self, Patch};
use dashpot::formats::text;
use dashpot::{Error, Result};

/// Formats that a user may hope for. One of our files under such a name would mislead whatever
/// opens it next.
const EXTENSIONS: [&str; 21] = [
    "wav", "aac", "aif", "aifc", "aiff", "flac", "m4a", "mp3", "ogg", "opus", "svg", "eps", "gif",
    "jpeg", "jpg", "pdf", "png", "csv", "json", "xls", "xlsx",
];

/// Enough for the comments that may come before an SVG's first element.
const HEAD_BYTES: u64 = 4096;

/// What a command writes.
#[derive(Clone, Copy)]
pub enum Format {
    Wav,
    Csv,
    Svg,
    Preset,
}

impl Format {
    fn extension_and_name(self) -> (&'static str, &'static str) {
        match self {
            Self::Wav => ("wav", "WAV"),
            Self::Csv => ("csv", "CSV"),
            Self::Svg => ("svg", "SVG"),
            Self::Preset => ("toml", "a preset"),
        }
    }

    /// Whether the file at `path` is of this format. Its content decides, where that can tell.
    fn holds(self, path: &Path, is_named_so: bool) -> bool {
        let mut head = Vec::new();
        let read = fs::File::open(path).and_then(|it| it.take(HEAD_BYTES).read_to_end(&mut head));
        let has = |mark: &[u8]| head.windows(mark.len()).any(|bytes| bytes == mark);
        read.is_ok()
            && match self {
                Self::Wav => head.get(8..12) == Some(b"WAVE"),
                Self::Csv => head.starts_with(b"frequency_hz,") || (is_named_so && !has(b"\0")),
                Self::Svg => has(b"<svg") && !has(b"<html"),
                // One that is damaged, or is from a newer release, still has this table.
                Self::Preset => text::read(path, preset::MAX_BYTES).is_ok_and(|toml| {
                    toml.contains("[settings]") || Patch::from_toml(&toml).is_ok()
                }),
            }
    }
}

/// Whether writing there would lose anything. Scripts often make an empty file first.
pub fn is_taken(target: &Path) -> bool {
    fs::metadata(target).is_ok_and(|file| file.is_file() && file.len() > 0)
}

/// Refuses to write to `target` if it is one of `sources` under any name, is the `-` that other
/// tools take for standard output, or is named for or holds a format other than `format`.
pub fn check<'a>(
    target: &Path,
    format: Format,
    sources: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<()> {
    if target == Path::new("-") {
        return Err(Error::new("\"-\" does not mean standard output here; name a file"));
    }
    let (extension, name) = format.extension_and_name();
    let named = target.extension().unwrap_or_default().to_ascii_lowercase();
    let cause = match sources.into_iter().find(|source| is_same_file(target, source)) {
        Some(source) => format!("it would overwrite the input {}", source.display()),
        None if named != extension && EXTENSIONS.iter().any(|known| named == *known) => {
            format!("it is always {}, so name it .{extension}", extension.to_uppercase())
        }
        None if is_taken(target) && !format.holds(target, named == extension) => {
            format!("it would overwrite a file that is not {name}; choose another name")
        }
        None => return Ok(()),
    };
    Err(refusal(target, &cause))
}

pub fn refusal(target: &Path, cause: &str) -> Error {
    Error::new(format_args!("cannot write {}: {cause}", target.display()))
}

/// Whether two paths lead to one file, which need not exist yet.
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    resolved(a).is_some_and(|a| Some(a) == resolved(b)) || share_a_hard_link(a, b)
}

fn resolved(path: &Path) -> Option<PathBuf> {
    fs::canonicalize(path).ok().or_else(|| {
        let folder = fs::canonicalize(Path::new(".").join(path.parent()?)).ok()?;
        Some(folder.join(path.file_name()?))
    })
}

#[cfg(unix)]
fn share_a_hard_link(a: &Path, b: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |path| fs::metadata(path).ok().map(|file| (file.dev(), file.ino()));
    identity(a).is_some_and(|a| Some(a) == identity(b))
}

/// Writing replaces only the name that was given, so the input keeps its bytes under its own.
#[cfg(not(unix))]
fn share_a_hard_link(_: &Path, _: &Path) -> bool {
    false
}
