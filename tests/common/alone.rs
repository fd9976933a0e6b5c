//! Runs a test in a process of its own, where it can count threads or crash without harm.

use std::process::Command;
use std::sync::Mutex;

/// Outside that process it runs the calling test there with these variables, and gives `false`.
pub fn is_alone(variables: &[(&str, &str)]) -> bool {
    const ALONE: &str = "DASHPOT_TEST_ALONE";
    // They may share a screen.
    static TURN: Mutex<()> = Mutex::new(());
    if std::env::var_os(ALONE).is_some() {
        return true;
    }
    let name = std::thread::current().name().unwrap().to_owned();
    // A program for another processor cannot start itself without its emulator.
    let emulator = std::env::var_os("DASHPOT_EMULATOR");
    let mut words = emulator.into_iter().chain([std::env::current_exe().unwrap().into()]);
    let mut alone = Command::new(words.next().unwrap());
    alone.args(words);
    alone.args(["--exact", &name, "--nocapture"]).env(ALONE, "1").envs(variables.iter().copied());
    // Not a pipe, which a service that Wine starts for it would keep open.
    let log = tempfile::NamedTempFile::new().unwrap();
    let file = log.reopen().unwrap();
    alone.stdout(file.try_clone().unwrap()).stderr(file);
    let status = (TURN.lock(), alone.status().unwrap()).1;
    let said = String::from_utf8_lossy(&std::fs::read(log.path()).unwrap()).into_owned();
    assert!(status.success() && said.contains("1 passed"), "{status}\n{said}");
    false
}

/// The names of this process's threads.
pub fn threads() -> Vec<String> {
    let tasks = std::fs::read_dir("/proc/self/task").unwrap().flatten();
    let mut names: Vec<String> =
        tasks.filter_map(|task| std::fs::read_to_string(task.path().join("comm")).ok()).collect();
    names.sort();
    names
}
