//! A shipped program may need only the libraries that its system comes with.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use goblin::Object;

/// In every Windows 10. Visual C++'s runtime and MinGW's are not.
const WINDOWS: &str = "advapi32 bcrypt bcryptprimitives combase dbghelp gdi32 kernel32 msvcrt ntdll \
    ole32 oleaut32 opengl32 rpcrt4 shell32 user32 userenv winmm ws2_32";
/// The C library's parts. X11 and OpenGL are loaded only when the editor opens.
const LINUX: &str = "ld-linux-aarch64.so.1 ld-linux-x86-64.so.2 libc.so.6 libdl.so.2 libgcc_s.so.1 \
    libm.so.6 libpthread.so.0 librt.so.1";

/// Fails if a Windows or Linux program needs more, and otherwise says what it needs.
pub fn check(program: &Path) -> Result<String> {
    let bytes = fs::read(program).with_context(|| format!("cannot read {}", program.display()))?;
    judge(&bytes).with_context(|| format!("{} would not load everywhere", program.display()))
}

fn judge(program: &[u8]) -> Result<String> {
    let (libraries, is_known, glibc): (_, fn(&str) -> bool, _) = match Object::parse(program)? {
        Object::PE(program) => (program.libraries, is_in_windows, None),
        Object::Elf(program) => (program.libraries.clone(), is_in_linux, newest_glibc(&program)),
        _ => anyhow::bail!("it is for neither Windows nor Linux"),
    };
    let mut libraries = Vec::from_iter(libraries.iter().map(|name| name.to_lowercase()));
    libraries.sort();
    libraries.dedup();
    ensure!(!libraries.is_empty(), "its list of libraries could not be read");
    let strangers = Vec::from_iter(libraries.iter().filter(|name| !is_known(name)));
    ensure!(strangers.is_empty(), "it needs {strangers:?}, which the system may lack");
    libraries.extend(glibc.map(|minor| format!("glibc 2.{minor}")));
    Ok(libraries.join(", "))
}

fn is_in_windows(library: &str) -> bool {
    let name = library.trim_end_matches(".dll");
    name.starts_with("api-ms-win-") || WINDOWS.split(' ').any(|known| known == name)
}

fn is_in_linux(library: &str) -> bool {
    LINUX.split(' ').any(|known| known == library)
}

/// The minor number of the newest version that it asks for.
fn newest_glibc(program: &goblin::elf::Elf) -> Option<u32> {
    let names = program.dynstrtab.to_vec().ok()?;
    let minor = |name: &str| name.strip_prefix("GLIBC_2.")?.split('.').next()?.parse().ok();
    names.into_iter().filter_map(minor).max()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_compilers_runtime_is_not_part_of_windows() {
        for library in ["vcruntime140.dll", "libgcc_s_seh-1.dll", "libwinpthread-1.dll", "32.dll"] {
            assert!(!is_in_windows(library), "{library}");
        }
        assert!(is_in_windows("ole32.dll") && is_in_windows("api-ms-win-core-synch-l1-2-0.dll"));
    }

    #[test]
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    fn a_program_that_needs_a_strange_library_is_refused() -> Result<()> {
        let mut program = fs::read(std::env::current_exe()?)?;
        assert!(judge(&program)?.contains("libc.so.6, ") && judge(&program)?.contains("glibc 2."));
        let name = program.windows(10).position(|bytes| bytes == b"libc.so.6\0").unwrap();
        program[name + 3] = b'q';
        assert!(judge(&program).unwrap_err().to_string().contains("libq.so.6"));
        Ok(())
    }
}
