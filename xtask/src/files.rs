//! A bundle is a file on one system and a folder on another. These take either.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// Removes whatever is there. A link goes, and what it leads to stays.
pub fn remove(path: &Path) -> Result<()> {
    match fs::symlink_metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        Err(error) => Err(error),
        Ok(metadata) if metadata.is_dir() => fs::remove_dir_all(path),
        Ok(_) => fs::remove_file(path),
    }
    .with_context(|| format!("cannot remove {}", path.display()))
}

pub fn create_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path).with_context(|| format!("cannot create {}", path.display()))
}

/// Every file at or under `path`, in order.
pub fn list(path: &Path) -> Result<Vec<PathBuf>> {
    if path.is_file() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    for entry in fs::read_dir(path).with_context(|| format!("cannot read {}", path.display()))? {
        files.extend(list(&entry?.path())?);
    }
    files.sort();
    Ok(files)
}

pub fn copy(from: &Path, to: &Path) -> Result<()> {
    copy_each(from, to, |file, copy| fs::copy(file, copy).map(drop))
}

/// Each copy is as old as its file, which is how cargo tells that a build is fresh.
pub fn copy_with_times(from: &Path, to: &Path) -> Result<()> {
    copy_each(from, to, |file, copy| {
        fs::copy(file, copy)?;
        File::options().write(true).open(copy)?.set_modified(fs::metadata(file)?.modified()?)
    })
}

fn copy_each(from: &Path, to: &Path, write: impl Fn(&Path, &Path) -> io::Result<()>) -> Result<()> {
    for file in list(from)? {
        let mut copy = to.to_owned();
        copy.extend(file.strip_prefix(from)?);
        create_folder(copy.parent().context("a copy needs a folder")?)?;
        write(&file, &copy).with_context(|| format!("cannot write {}", copy.display()))?;
    }
    Ok(())
}
