//! Writing a file whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, Instant};

use tempfile::NamedTempFile;

use super::text::io_error;
use super::windows_names;
use crate::{Error, Result};

/// On Windows, virus scanners and indexers hold a new file open for a moment.
const PATIENCE: Duration = Duration::from_millis(500);

/// Replaces the file at `path` with `bytes`, or leaves it as it was. Errors start with the path.
pub fn write(path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> Result<()> {
    File::holding(path, bytes)?.commit()
}

/// A buffered temporary file beside its target. Dropped before [`File::commit`], it leaves nothing.
#[derive(Debug)]
pub struct File {
    temporary: BufWriter<NamedTempFile>,
    /// As the user gave it, for messages.
    path: PathBuf,
    /// With links followed, so that a link stays a link.
    target: PathBuf,
}

impl File {
    /// Starts a replacement for `path`. A file that is already there lends its permissions.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        if let Some(fault) = windows_names::fault(path) {
            return Err(cannot_write(path, Error::new(fault)));
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        Ok(Self {
            temporary: BufWriter::new(named(path, beside(&target))?),
            path: path.to_owned(),
            target,
        })
    }

    /// A replacement that is already written, so that several can be ready before any is committed.
    pub fn holding(path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> Result<Self> {
        let mut file = Self::create(&path)?;
        named(path.as_ref(), file.write_all(bytes.as_ref()).and_then(|()| file.flush()))?;
        Ok(file)
    }

    /// Puts everything written on the disk, and then in the target's place.
    pub fn commit(self) -> Result<()> {
        let commit = || {
            let temporary = self.temporary.into_inner().map_err(|e| e.into_error())?;
            temporary.as_file().sync_all()?;
            let mut temporary = temporary.into_temp_path();
            replace(&temporary, &self.target)?;
            temporary.disable_cleanup(true);
            Ok(())
        };
        named(&self.path, commit())
    }
}

/// Unlike `tempfile`'s own, the standard rename can replace a file that is being read on Windows,
/// if the reader allows that.
fn replace(new: &Path, target: &Path) -> io::Result<()> {
    /// Windows' `ERROR_ACCESS_DENIED` and `ERROR_SHARING_VIOLATION`.
    const HELD: [Option<i32>; 2] = [Some(5), Some(32)];
    let start = Instant::now();
    loop {
        match fs::rename(new, target) {
            Err(error) if cfg!(windows) && HELD.contains(&error.raw_os_error()) => {
                if start.elapsed() > PATIENCE {
                    return Err(io::Error::other(
                        "another program has it open, or it is protected",
                    ));
                }
                sleep(PATIENCE / 25);
            }
            done => return done,
        }
    }
}

fn beside(target: &Path) -> io::Result<NamedTempFile> {
    let existing = fs::metadata(target).ok();
    let fault = match &existing {
        Some(old) if old.is_dir() => Some("it is a folder"),
        Some(old) if !old.is_file() => Some("it is not a regular file"),
        Some(old) if old.permissions().readonly() => Some("it is read-only"),
        _ if target.file_name().is_none() => Some("it has no file name"),
        _ => None,
    };
    if let Some(fault) = fault {
        return Err(io::Error::other(fault));
    }
    let folder = target.parent().unwrap_or(Path::new(""));
    // Opened by us, because `tempfile` would make it private to its owner.
    let temporary = tempfile::Builder::new()
        .prefix(".dashpot-")
        .suffix(".part")
        .make_in(folder, |path| fs::File::create_new(path))?;
    if let Some(old) = existing {
        // Some file systems have no permissions, and that is no reason to lose the work.
        let _ = temporary.as_file().set_permissions(old.permissions());
    }
    Ok(temporary)
}

pub(super) fn named<T>(path: &Path, result: io::Result<T>) -> Result<T> {
    result.map_err(|error| cannot_write(path, io_error(&error)))
}

pub(super) fn cannot_write(path: &Path, cause: Error) -> Error {
    cause.at(format_args!("cannot write {}", path.display()))
}

impl Write for File {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.temporary.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.temporary.flush()
    }
}

impl Seek for File {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.temporary.seek(position)
    }
}
