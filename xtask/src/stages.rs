//! A task in named stages, which ends by saying what it did not test.

use std::time::Instant;

use anyhow::{Result, bail, ensure};

use crate::workspace::{Workspace, is_set};

pub type Stage = fn(&Workspace, &mut Omissions) -> Result<()>;

/// What was not tested, and why.
pub struct Omissions {
    lines: Vec<&'static str>,
    is_ci: bool,
}

impl Omissions {
    /// For want of a tool that `.ci/run` installs, so in CI it is a failure.
    pub fn add_unless_ci(&mut self, line: &'static str) -> Result<()> {
        ensure!(!self.is_ci, "CI is set, and this cannot be tested: {line}");
        self.add(line);
        Ok(())
    }

    pub fn add(&mut self, line: &'static str) {
        self.lines.push(line);
    }
}

/// Runs those that are `wanted`, or with none, all.
pub fn run(workspace: &Workspace, stages: &[(&str, Stage)], wanted: &[String]) -> Result<()> {
    let names = Vec::from_iter(stages.iter().map(|&(name, _)| name));
    if let Some(word) = wanted.iter().find(|word| !names.contains(&word.as_str())) {
        bail!("there is no stage {word:?}; the stages are {}", names.join(", "));
    }
    let mut omissions = Omissions { lines: Vec::new(), is_ci: is_set("CI") };
    let mut passed = Vec::new();
    for (name, stage) in stages {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            let start = Instant::now();
            stage(workspace, &mut omissions)?;
            passed.push(format!("{name} ({} s)", start.elapsed().as_secs()));
        }
    }
    eprintln!("Finished without a failure: {}", passed.join(", "));
    for omission in omissions.lines {
        eprintln!("Not tested: {omission}");
    }
    Ok(())
}
