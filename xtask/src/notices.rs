//! The licences of all that is compiled into the plugin and the command line.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use cargo_metadata::{MetadataCommand, Package};

use crate::files;
use crate::workspace::{PACKAGE, Run, cargo};

const FONTS: &str = "assets/fonts";
/// Where Debian keeps it.
const MINGW_LICENCE: &str = "/usr/share/doc/mingw-w64-common/copyright";
const PREFACE: &str = "\
Dashpot contains the software and fonts listed here. The Inter fonts are subsets, and the rest is
unmodified. Each crate's source is published in Rust's crate registry under the name and version
shown, and in the repository shown.
The numbers refer to the licence texts that follow the list. Where a crate comes without its own
copy of a licence, the standard text stands for it, and the copyright is its authors'.";

/// Something of others', and the terms that it came with.
struct Work {
    heading: String,
    licence: String,
    texts: BTreeSet<String>,
}

/// The notices for these targets, or with none for this machine.
pub fn text(targets: &[&str]) -> Result<String> {
    let standard_library = Work {
        heading: "The Rust standard library, by the Rust Project Contributors".into(),
        licence: "MIT OR Apache-2.0".into(),
        texts: BTreeSet::new(),
    };
    let mut works = vec![standard_library, fonts()?];
    if targets.iter().any(|target| target.ends_with("windows-gnu")) {
        works.push(mingw_runtime()?);
    }
    for package in shipped(targets)? {
        works.push(of_crate(&package)?);
    }
    for index in 0..works.len() {
        if works[index].texts.is_empty() {
            works[index].texts = standard_texts(&works[index], &works)?;
        }
    }
    Ok(lay_out(&works))
}

/// `cargo metadata` also counts what only tests, build scripts and macros use. `cargo tree` can leave that out.
fn shipped(targets: &[&str]) -> Result<Vec<Package>> {
    let tree = cargo("tree --locked -p dashpot --edges normal,no-proc-macro --prefix none")
        .args(targets.iter().map(|target| format!("--target={target}")))
        .read()?;
    let mut packages = MetadataCommand::new().exec()?.packages;
    packages.retain(|package| {
        let (name, version) = (package.name.as_str(), format!("v{}", package.version));
        let is_listed = |line: &str| line.split(' ').take(2).eq([name, &version]);
        name != PACKAGE && tree.lines().any(is_listed)
    });
    ensure!(!packages.is_empty(), "`cargo tree` listed no dependency");
    Ok(packages)
}

fn of_crate(package: &Package) -> Result<Work> {
    let mut heading = format!("{} {}", package.name, package.version);
    if !package.authors.is_empty() {
        heading += &format!(", by {}", package.authors.join(", "));
    }
    if let Some(repository) = &package.repository {
        heading += &format!("\n    {repository}");
    }
    let folder = package.manifest_path.parent().context("no crate folder")?;
    let mut texts = texts_in(folder.as_std_path())?;
    if let Some(file) = package.license_file() {
        texts.insert(read(file.as_std_path())?);
    }
    Ok(Work { heading, licence: package.license.clone().unwrap_or("its own".into()), texts })
}

fn fonts() -> Result<Work> {
    let files = files::list(Path::new(FONTS))?;
    let names =
        files.iter().filter(|file| !is_licence(file)).filter_map(|file| file.file_name()?.to_str());
    Ok(Work {
        heading: format!("The fonts {}", Vec::from_iter(names).join(", ")),
        licence: "their own".into(),
        texts: texts_in(Path::new("assets"))?,
    })
}

/// The linker adds its start-up code and some of its mathematics.
fn mingw_runtime() -> Result<Work> {
    let file = std::env::var_os("DASHPOT_MINGW_LICENCE").unwrap_or(MINGW_LICENCE.into());
    let text = read(Path::new(&file))
        .context("set DASHPOT_MINGW_LICENCE to the licence file of the MinGW-w64 runtime")?;
    Ok(Work {
        heading: "The MinGW-w64 runtime, by the MinGW-w64 project".into(),
        licence: "its own".into(),
        texts: [text].into(),
    })
}

fn texts_in(folder: &Path) -> Result<BTreeSet<String>> {
    files::list(folder)?
        .iter()
        .filter(|file| file.strip_prefix(folder).is_ok_and(is_licence))
        .map(|file| read(file))
        .collect()
}

/// Fonts' licences go by any name, so every text file beside fonts counts.
fn is_licence(file: &Path) -> bool {
    let path = file.to_string_lossy().to_lowercase();
    let is_named = ["license", "licence", "copying", "copyright", "notice"]
        .iter()
        .any(|word| path.contains(word));
    let is_with_fonts = file.iter().any(|folder| folder == "fonts") && path.ends_with(".txt");
    (is_named && !path.ends_with(".rs")) || is_with_fonts
}

fn read(file: &Path) -> Result<String> {
    let bytes = fs::read(file).with_context(|| format!("cannot read {}", file.display()))?;
    let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n");
    Ok(text.trim_matches('\n').to_owned())
}

/// For a crate that is published without its licence file: the standard wording of its licences
/// from the Rust toolchain, or else from another crate that has the same terms.
fn standard_texts(work: &Work, works: &[Work]) -> Result<BTreeSet<String>> {
    let sysroot = Command::new("rustc").args(["--print", "sysroot"]).read()?;
    let folder = PathBuf::from(sysroot.trim()).join("share/doc/rust/licenses");
    let texts: BTreeSet<_> = work
        .licence
        .split([' ', '(', ')', '/'])
        .filter_map(|id| read(&folder.join(format!("{id}.txt"))).ok())
        .collect();
    if !texts.is_empty() {
        return Ok(texts);
    }
    // Other crates offer this one only as a choice, so it is known by the address in its text.
    let mut others = works.iter().flat_map(|other| &other.texts);
    if work.licence == "Unlicense"
        && let Some(text) = others.find(|text| text.contains("://unlicense.org"))
    {
        return Ok([text.clone()].into());
    }
    match works.iter().find(|other| other.licence == work.licence && !other.texts.is_empty()) {
        Some(other) => Ok(other.texts.clone()),
        None => bail!("found no text of {} for {}", work.licence, work.heading),
    }
}

/// Most crates share their texts, so each is printed once.
fn lay_out(works: &[Work]) -> String {
    let (mut list, mut appendix) = (format!("{PREFACE}\n"), String::new());
    let mut numbers = BTreeMap::new();
    for work in works {
        list += &format!("\n{}\n    Licence: {}", work.heading, work.licence);
        for text in &work.texts {
            let next = numbers.len() + 1;
            let number = *numbers.entry(text).or_insert(next);
            if number == next {
                appendix += &format!("\n\n{:=^80}\n\n{text}\n", format!(" [{number}] "));
            }
            list += &format!(" [{number}]");
        }
        list.push('\n');
    }
    list + &appendix
}
