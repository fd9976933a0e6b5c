//! The systems that Dashpot is built for, and a toolchain that can build for them.

use std::env::consts::{ARCH, OS};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::workspace::{Run, is_set, require};

/// `system` and `architecture` are spelt as in `std::env::consts`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Target {
    pub triple: &'static str,
    pub system: &'static str,
    pub architecture: &'static str,
    /// What links for it on another system, and Debian's package for that.
    linker: Option<(&'static str, &'static str)>,
}

pub const WINDOWS: Target = Target {
    triple: "x86_64-pc-windows-gnu",
    system: "windows",
    architecture: "x86_64",
    linker: Some(("x86_64-w64-mingw32-gcc", "gcc-mingw-w64-x86-64")),
};
pub const ARM_LINUX: Target = Target {
    triple: "aarch64-unknown-linux-gnu",
    system: "linux",
    architecture: "aarch64",
    linker: Some(("aarch64-linux-gnu-gcc", "gcc-aarch64-linux-gnu libc6-dev-arm64-cross")),
};
pub const MACS: [Target; 2] = [
    Target { triple: "x86_64-apple-darwin", system: "macos", architecture: "x86_64", linker: None },
    Target {
        triple: "aarch64-apple-darwin",
        system: "macos",
        architecture: "aarch64",
        linker: None,
    },
];
pub const ALL: [Target; 4] = [WINDOWS, ARM_LINUX, MACS[0], MACS[1]];

/// Debian's newer toolchain comes with the source of its standard library, and can build that.
const DEBIAN_PROGRAMS: &str = "/usr/bin";
const DEBIAN_SOURCE: &str = "/usr/lib/rustlib/src/rust/library";
const DEBIAN_PACKAGES: &str = "rustc-web cargo-web rust-web-src rust-web-clippy";
/// The standard library for Windows is not built without this, even for clippy.
const DLLTOOL: (&str, &str) = ("x86_64-w64-mingw32-dlltool", "binutils-mingw-w64-x86-64");

impl Target {
    pub fn named(triple: &str) -> Result<Self> {
        ALL.into_iter().find(|target| target.triple == triple).with_context(|| {
            let known = ALL.map(|target| target.triple).join(", ");
            format!("there is no target {triple:?}; the targets are {known}")
        })
    }

    pub fn library(self) -> &'static str {
        match self.system {
            "windows" => "dashpot.dll",
            "macos" => "libdashpot.dylib",
            _ => "libdashpot.so",
        }
    }

    /// The name of one of cargo's settings for this target, such as `RUNNER`.
    pub fn variable(self, setting: &str) -> String {
        format!("CARGO_TARGET_{}_{setting}", self.triple.to_uppercase().replace('-', "_"))
    }

    /// `None` where the machine's own will do, or the user has chosen one.
    fn foreign_linker(self) -> Option<(&'static str, &'static str)> {
        let is_own = (self.system, self.architecture) == (OS, ARCH);
        self.linker.filter(|_| !is_own && !is_set(&self.variable("LINKER")))
    }

    pub fn require_linker(self) -> Result<()> {
        ensure!(self.system != "macos" || OS == "macos", "only a Mac can link for macOS");
        require(self.foreign_linker().as_slice())
    }

    fn is_in_rustup(self) -> bool {
        let mut rustc = Command::new("rustc");
        let folder = rustc.args(["--print", "target-libdir", "--target", self.triple]).read();
        folder.is_ok_and(|folder| Path::new(folder.trim()).is_dir())
    }
}

/// `cargo` with these space-separated words, for these targets. The toolchain is the usual one if
/// it has them all, and otherwise Debian's.
pub fn cargo(targets: &[Target], words: &str) -> Result<Command> {
    let (task, options) = words.split_once(' ').unwrap_or((words, ""));
    let mut command = if targets.iter().all(|target| target.is_in_rustup()) {
        crate::workspace::cargo(task)
    } else {
        let command = debian_cargo(task).with_context(|| {
            let triples = Vec::from_iter(targets.iter().map(|target| target.triple)).join(" ");
            format!(
                "Rust has no standard library for this; run `rustup target add {triples}`, \
                 or on Debian 12 `apt-get install {DEBIAN_PACKAGES}`"
            )
        })?;
        require(targets.contains(&WINDOWS).then_some(DLLTOOL).as_slice())?;
        command
    };
    for target in targets {
        command.args(["--target", target.triple]);
        if let Some((linker, _)) = target.foreign_linker() {
            command.env(target.variable("LINKER"), linker);
        }
    }
    command.args(options.split_whitespace());
    Ok(command)
}

fn debian_cargo(task: &str) -> Option<Command> {
    let program = |name| Some(Path::new(DEBIAN_PROGRAMS).join(name)).filter(|path| path.is_file());
    // Asked for `clippy`, this cargo would find rustup's.
    let mut command =
        Command::new(program(if task == "clippy" { "cargo-clippy" } else { "cargo" })?);
    command
        // Without `test` here, a build and a test would share no dependency.
        .args([task, "-Zbuild-std=std,test"])
        .env("RUSTC_BOOTSTRAP", "1")
        .env("RUSTC", program("rustc")?)
        .env("CARGO", program("cargo")?);
    Path::new(DEBIAN_SOURCE).is_dir().then_some(command)
}
