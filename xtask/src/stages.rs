//! A task in named stages, which ends by saying what it did not test.

use std::thread;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};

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

/// Runs those that are `wanted`, or with none, all. The stages of one round run side by side.
pub fn run(workspace: &Workspace, rounds: &[&[(&str, Stage)]], wanted: &[String]) -> Result<()> {
    let names = Vec::from_iter(rounds.concat().iter().map(|&(name, _)| name));
    if let Some(word) = wanted.iter().find(|word| !names.contains(&word.as_str())) {
        bail!("there is no stage {word:?}; the stages are {}", names.join(", "));
    }
    let is_wanted = |name: &str| wanted.is_empty() || wanted.iter().any(|word| word == name);
    let run_one = |(name, stage): (&str, Stage)| {
        let (start, mut omissions) =
            (Instant::now(), Omissions { lines: Vec::new(), is_ci: is_set("CI") });
        stage(workspace, &mut omissions).with_context(|| format!("the stage {name} failed"))?;
        anyhow::Ok((format!("{name} ({} s)", start.elapsed().as_secs()), omissions.lines))
    };
    let (mut passed, mut omitted) = (Vec::new(), Vec::new());
    for round in rounds {
        thread::scope(|scope| {
            let stages = round.iter().filter(|(name, _)| is_wanted(name));
            for running in Vec::from_iter(stages.map(|&it| scope.spawn(move || run_one(it)))) {
                let (summary, lines) = running.join().expect("a stage has panicked")?;
                passed.push(summary);
                omitted.extend(lines);
            }
            anyhow::Ok(())
        })?;
    }
    eprintln!("Finished without a failure: {}", passed.join(", "));
    for omission in omitted {
        eprintln!("Not tested: {omission}");
    }
    Ok(())
}
