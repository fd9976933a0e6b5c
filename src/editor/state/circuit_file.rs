//! A circuit file whose choices are on show.

use std::path::PathBuf;

use crate::circuit::Netlist;
use crate::formats::netlist::{self, Choice, Options, Subject};
use crate::{Error, Result};

pub struct CircuitFile {
    pub path: PathBuf,
    pub options: Options,
    /// The input and the output first.
    pub choices: Vec<Choice>,
    /// Why the file does not play with these options.
    pub error: Option<Error>,
}

impl CircuitFile {
    pub fn new(path: PathBuf, options: Options) -> (Self, Result<Netlist>) {
        let mut choices = Vec::new();
        let read = netlist::read_with_choices(&path, &options, &mut choices);
        choices.sort_by_key(|choice| matches!(choice.subject, Subject::Model(_)));
        (Self { path, options, choices, error: read.as_ref().err().cloned() }, read)
    }

    /// With what was chosen for `playing`, as far as the file still has those names.
    pub fn again(path: PathBuf, playing: &Netlist) -> (Self, Result<Netlist>) {
        let stand_ins = playing.stand_ins.clone();
        let (first, _) = Self::new(path.clone(), Options { stand_ins, ..Options::default() });
        let mut options = first.options.clone();
        let offered = |subject: Subject| first.choices.iter().find(|it| it.subject == subject);
        options.stand_ins.retain(|it| offered(Subject::Model(it.0.to_lowercase())).is_some());
        // A source that was added is known by the node that it drives.
        let driven = playing.find(playing.input()).map(|it| playing.parts[it].nodes[0].clone());
        let mut tries = Vec::new();
        for probe in [Some(playing.output().to_owned()), None] {
            for source in [Some(playing.input().to_owned()), driven.clone(), None] {
                tries.push(Options { source, probe: probe.clone(), ..options.clone() });
            }
        }
        let mut files = tries.into_iter().map(|options| Self::new(path.clone(), options));
        files.find(|it| it.1.is_ok()).unwrap_or_else(|| Self::new(path.clone(), options))
    }

    /// Whether a choice could mend the error.
    pub fn has_open_choice(&self) -> bool {
        self.choices.iter().any(|choice| choice.taken.is_none())
    }
}
