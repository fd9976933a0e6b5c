//! A digest of the code for other systems, as it was when clippy last passed for them all.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use sha2::{Digest, Sha256};

use crate::files;

const RECORD: &str = ".ci/other-systems.sha256";

pub fn is_current() -> Result<bool> {
    Ok(fs::read_to_string(RECORD).context(RECORD)?.trim() == digest("src".as_ref())?)
}

pub fn write() -> Result<()> {
    fs::write(RECORD, digest("src".as_ref())? + "\n").context(RECORD)
}

fn digest(source: &Path) -> Result<String> {
    let mut digest = Sha256::new();
    for file in conditional_files(source)? {
        // Git may have changed the ends of the lines.
        fs::read_to_string(file)?.lines().for_each(|line| digest.update(line));
    }
    Ok(format!("{:x}", digest.finalize()))
}

/// The files that ask what system they are for. A `mod.rs` that asks may leave out any file under it.
fn conditional_files(source: &Path) -> Result<Vec<PathBuf>> {
    let asks = |line: &str| {
        line.contains("cfg") && ["target_", "windows", "unix"].iter().any(|it| line.contains(it))
    };
    let mut found = Vec::new();
    for file in files::list(source)? {
        if fs::read_to_string(&file)?.lines().any(asks) {
            let folder = file.parent().filter(|_| file.ends_with("mod.rs"));
            found.extend(files::list(folder.unwrap_or(&file))?);
        }
    }
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_code_that_depends_on_the_system_counts() {
        let source = std::env::temp_dir().join(format!("dashpot-record-{}", std::process::id()));
        files::create_folder(&source.join("window")).unwrap();
        let changes = |name: &str, text: &str| {
            let before = digest(&source).unwrap();
            fs::write(source.join(name), text).unwrap();
            digest(&source).unwrap() != before
        };
        assert!(!changes("filter.rs", "#[cfg(test)]\nmod tests;"));
        assert!(changes("window/mod.rs", "#[cfg(windows)]\nmod win32;"));
        assert!(changes("window/win32.rs", "fn open() {}"));
        assert!(!changes("window/mod.rs", "#[cfg(windows)]\r\nmod win32;"));
        assert!(changes("filter.rs", "#[cfg(target_arch = \"aarch64\")]\nfn run() {}"));
        files::remove(&source).unwrap();
    }
}
