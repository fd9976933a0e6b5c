//! The built-in presets as the files that VST3 hosts list in their own browsers.
//!
//! The format is that of the VST3 SDK's `vstpresetfile.h`: a header, the component's state as one
//! chunk, and a list of the chunks. Numbers are little-endian.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use nice_plug::prelude::Plugin;

use super::formats::vst3_class_id;
use super::{Dashpot, state};
use crate::Result;
use crate::formats::atomic;
use crate::formats::preset::{Patch, Role, factory_patches};
use crate::formats::text::io_error;
use crate::instance::Shared;

const HEADER_BYTES: u64 = 48;
/// It stands where a state names the release that saved it. The plugin never saves this, so a file
/// that has it is one of ours, and one that a host has saved over has lost it.
const BUILT_IN: &str = "built-in preset";

/// What [`write_vst3_presets`] did.
#[derive(Debug, Default)]
pub struct Written {
    /// How many files it wrote.
    pub count: usize,
    /// The user's own files that had the name of one, and were left alone.
    pub kept: Vec<PathBuf>,
}

/// Writes each plugin's presets under a folder in which VST3 hosts look for them. It replaces only
/// files that it wrote itself.
///
/// # Errors
/// A folder or a file cannot be written.
pub fn write_vst3_presets(root: &Path) -> Result<Written> {
    let mut written = Written::default();
    for role in Role::ALL {
        let folder = root.join(Dashpot::VENDOR).join(role.name());
        fs::create_dir_all(&folder).map_err(|error| {
            io_error(&error).at(format_args!("cannot make {}", folder.display()))
        })?;
        for patch in factory_patches().iter().filter(|patch| role.offers(patch)) {
            // Ardour does not look in subfolders, so the category goes into the name.
            let path = folder.join(format!("{} - {}.vstpreset", patch.category, patch.name));
            if may_write(&path) {
                atomic::write(&path, file(role, patch)?)?;
                written.count += 1;
            } else {
                written.kept.push(path);
            }
        }
    }
    Ok(written)
}

fn may_write(path: &Path) -> bool {
    let mark = format!("{{\"version\":\"{BUILT_IN}\"");
    let is_ours = |bytes: Vec<u8>| {
        bytes.get(HEADER_BYTES as usize..).is_some_and(|state| state.starts_with(mark.as_bytes()))
    };
    match path.symlink_metadata() {
        Ok(found) => found.is_file() && fs::read(path).is_ok_and(is_ours),
        Err(error) => error.kind() == ErrorKind::NotFound,
    }
}

fn file(role: Role, patch: &Patch) -> Result<Vec<u8>> {
    let shared = Shared::default();
    shared.load_preset(patch)?;
    let state = state::save_as(&shared, BUILT_IN)?;
    let class = format!("{:032X}", u128::from_be_bytes(vst3_class_id(role)));
    let (one, len) = (1_u32.to_le_bytes(), state.len() as u64);
    let header = [b"VST3", &one, class.as_bytes(), &(HEADER_BYTES + len).to_le_bytes()].concat();
    let list =
        [b"List", &one, b"Comp", &HEADER_BYTES.to_le_bytes()[..], &len.to_le_bytes()].concat();
    Ok([header, state, list].concat())
}
