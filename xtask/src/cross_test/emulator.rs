//! Wine and qemu, set up to run what was built for another system.

use std::ffi::OsString;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::files;
use crate::target::{ARM_LINUX, WINDOWS};
use crate::workspace::{Run, Workspace, require};

/// Where Debian's cross compiler keeps ARM's C library.
const ARM_ROOT: &str = "/usr/aarch64-linux-gnu";
/// Rust takes its random numbers from a DLL that Windows 10 has and Wine 8 lacks.
const RANDOM_DLL: &str = "drive_c/windows/system32/bcryptprimitives.dll";
const RANDOM_SOURCE: &str = "\
unsigned char SystemFunction036(void *, unsigned long);
__declspec(dllexport) int ProcessPrng(void *bytes, unsigned long long count) {
    return SystemFunction036(bytes, count);
}
";

pub struct Emulator {
    pub program: &'static str,
    variables: Vec<(&'static str, OsString)>,
    /// Wine's display, which ends with this.
    display: Option<Child>,
}

impl Emulator {
    fn new(workspace: &Workspace, program: &'static str) -> Self {
        let presets = workspace.target.join("tmp/no-presets");
        Self { program, variables: vec![("DASHPOT_PRESETS", presets.into())], display: None }
    }

    pub fn qemu(workspace: &Workspace) -> Result<Self> {
        let mut qemu = Self::new(workspace, "qemu-aarch64");
        require(&[(qemu.program, "qemu-user")])?;
        ARM_LINUX.require_linker()?;
        qemu.variables.extend([
            ("QEMU_LD_PREFIX", ARM_ROOT.into()),
            // The default has pointer authentication, which is slow to emulate.
            ("QEMU_CPU", "cortex-a72".into()),
            ("DASHPOT_EMULATOR", qemu.program.into()),
        ]);
        Ok(qemu)
    }

    /// With a display and a `C:` drive of its own.
    pub fn wine(workspace: &Workspace) -> Result<Self> {
        require(&[
            ("wine", "wine wine64"),
            ("Xvfb", "xvfb libgl1 libgl1-mesa-dri"),
            ("x86_64-w64-mingw32-gcc", "gcc-mingw-w64-x86-64"),
        ])?;
        let prefix = workspace.target.join("cross").join(WINDOWS.triple).join("wine");
        files::create_folder(&prefix)?;
        let mut wine = Self::new(workspace, "wine");
        let display = wine.start_display()?;
        wine.variables.extend([
            ("DISPLAY", display.into()),
            ("DASHPOT_DESKTOP", "1".into()),
            ("WINEPREFIX", prefix.clone().into()),
            ("WINEDEBUG", "-all".into()),
            // No offer to download .NET or a browser, and no entries in the user's menus.
            ("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=".into()),
            // Wine reads file names in the locale's encoding.
            ("LC_ALL", "C.UTF-8".into()),
        ]);
        // Its server stays, or each of the many short runs would start it anew.
        wine.with("wineserver").arg("--persistent=30").status()?;
        wine.with("wine").arg("wineboot").stdout(Stdio::null()).stderr(Stdio::null()).status()?;
        if !prefix.join(RANDOM_DLL).exists() {
            fs::write(prefix.join("random.c"), RANDOM_SOURCE)?;
            Command::new("x86_64-w64-mingw32-gcc")
                .args(["-shared", "random.c", "-ladvapi32", "-o", RANDOM_DLL])
                .current_dir(&prefix)
                .run()
                .context("Wine did not set up its C: drive")?;
        }
        Ok(wine)
    }

    /// Gives its name.
    fn start_display(&mut self) -> Result<String> {
        let mut server = Command::new("Xvfb");
        server.args(["-displayfd", "1", "-noreset", "-screen", "0", "1920x1200x24"]);
        let server = self.display.insert(server.stdout(Stdio::piped()).spawn()?);
        let mut number = String::new();
        BufReader::new(server.stdout.as_mut().context("no pipe")?).read_line(&mut number)?;
        ensure!(!number.trim().is_empty(), "Xvfb did not start");
        Ok(format!(":{}", number.trim()))
    }

    /// Sets the variables that it needs. With `CI`, the tests would insist on an ngspice for Windows.
    pub fn prepare(&self, command: &mut Command) {
        command.envs(self.variables.iter().cloned()).env_remove("CI");
    }

    fn with(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        self.prepare(&mut command);
        command
    }

    /// A command that runs the other system's `program`.
    pub fn command(&self, program: &Path) -> Command {
        let mut command = self.with(self.program);
        command.arg(program);
        command
    }
}

impl Drop for Emulator {
    fn drop(&mut self) {
        if let Some(mut display) = self.display.take() {
            // This ends only the server of our own prefix.
            self.with("wineserver").arg("--kill").status().ok();
            // Asked politely, Xvfb removes its socket.
            if Command::new("kill").arg(display.id().to_string()).status().is_err() {
                display.kill().ok();
            }
            display.wait().ok();
        }
    }
}
