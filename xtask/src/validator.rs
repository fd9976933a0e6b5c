//! clap-validator, which is used where it is installed.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::stages::Omissions;
use crate::workspace::{Run, Workspace};

pub const PROGRAM: &str = "clap-validator";

/// This version locks one of its own mutexes twice in `begin_preset`, and so hangs in two tests on
/// any plugin with two built-in presets. Its fuzzer looks past the end of a block, and so takes the
/// stale samples there for a wrong `constant_mask`.
const FAULTY_VERSION: &str = "0.4.1";
const HANGING_TESTS: &str = "preset-discovery-(crawl|load)";

fn is_faulty(workspace: &Workspace) -> Result<bool> {
    Ok(workspace.host(PROGRAM).arg("--version").read()?.trim_end().ends_with(FAULTY_VERSION))
}

/// Its exit status overlooks warnings, so the report decides.
pub fn validate(workspace: &Workspace, clap: &Path, omissions: &mut Omissions) -> Result<()> {
    let hangs = is_faulty(workspace)?;
    if hangs {
        omissions.add("finding and loading presets in clap-validator, which hangs in this version");
    }
    eprintln!("$ {PROGRAM} validate {}", clap.display());
    let output = workspace
        .host(PROGRAM)
        // One test at a time, since some of them warn about elapsed time.
        .args(["validate", "--json", "--jobs", "1"])
        .args(["--exclude", HANGING_TESTS].into_iter().filter(|_| hangs))
        .arg(clap)
        .output()
        .with_context(|| format!("cannot start {PROGRAM}"))?;
    let verdict = judge(&output.stdout);
    if verdict.is_err() {
        eprint!("{}", String::from_utf8_lossy(&output.stderr));
    }
    println!("{PROGRAM}: {}", verdict?);
    ensure!(output.status.success(), "{PROGRAM} {}", output.status);
    Ok(())
}

pub fn fuzz(workspace: &Workspace, clap: &Path, duration_s: u32) -> Result<()> {
    if is_faulty(workspace)? {
        eprintln!("Not tested: fuzzing, since {PROGRAM} {FAULTY_VERSION} misreads silent blocks");
        return Ok(());
    }
    workspace.host(PROGRAM).args(["fuzz", "--duration", &format!("{duration_s}s")]).arg(clap).run()
}

/// The tally of a report in which something passed and nothing failed, crashed or warned.
fn judge(report: &[u8]) -> Result<String> {
    let report: Value =
        serde_json::from_slice(report).with_context(|| format!("{PROGRAM} wrote no report"))?;
    let (mut passed, mut skipped, mut faults) = (0, 0, Vec::new());
    for result in report["results"].as_array().into_iter().flatten() {
        match result["status"]["code"].as_str() {
            Some("success") => passed += 1,
            Some("skipped") => skipped += 1,
            _ => faults.push(format!("{} {}", result["test"], result["status"])),
        }
    }
    ensure!(faults.is_empty(), "{PROGRAM} found\n{}", faults.join("\n"));
    ensure!(passed > 0, "{PROGRAM} reported no passed test");
    Ok(format!("{passed} passed, 0 failed, {skipped} skipped"))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn judged(codes: &[&str]) -> Result<String> {
        let results = codes.iter().map(|code| json!({"status": {"code": code}}));
        let report = json!({"results": Vec::from_iter(results)});
        judge(report.to_string().as_bytes())
    }

    #[test]
    fn only_a_report_with_passes_and_no_fault_is_accepted() {
        let tally = judged(&["success", "skipped", "success"]).unwrap();
        assert_eq!(tally, "2 passed, 0 failed, 1 skipped");
        for code in ["warning", "failed", "crashed"] {
            let error = judged(&["success", code]).unwrap_err();
            assert!(error.to_string().contains(code));
        }
        assert!(judged(&["skipped"]).is_err());
        assert!(judge(b"{}").is_err());
        assert!(judge(b"").is_err());
    }
}
