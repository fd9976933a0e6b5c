//! Arguments that cannot be parsed, as one line.

use std::env;

use clap::error::{ContextKind, ErrorKind};
use dashpot::engine::Param;
use dashpot::{Error, Result};

/// Clap's cause and tips, without the usage summary that follows them.
pub fn one_line(misuse: &clap::Error) -> Error {
    let text = misuse.to_string();
    let mut paragraphs: Vec<String> = (text.trim_start_matches("error: ").split("\n\n"))
        .filter(|paragraph| !paragraph.starts_with("Usage:") && !paragraph.starts_with("For more"))
        .map(|paragraph| paragraph.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    if let Some(tip) = tip(misuse) {
        paragraphs.truncate(1);
        paragraphs.push(tip);
    }
    Error::new(paragraphs.join("; "))
}

/// For the likely slips at which clap's own tip would lead them astray.
fn tip(misuse: &clap::Error) -> Option<String> {
    let command = env::args_os().nth(1)?;
    let typed = |kind| Some(misuse.get(kind)?.to_string().to_lowercase());
    match misuse.kind() {
        ErrorKind::UnknownArgument if command == "render" || command == "response" => {
            let argument = typed(ContextKind::InvalidArg)?;
            // Someone who types these means a file, and not the Output parameter.
            if ["-o", "--output"].contains(&argument.as_str()) {
                let form = if command == "render" { "IN OUT" } else { "--csv FILE or --svg FILE" };
                return Some(format!("write {} {form}", command.display()));
            }
            let param = Param::find(argument.trim_start_matches('-').split('=').next()?).ok()?;
            Some(format!("write --set {}=TEXT", param.id()))
        }
        ErrorKind::InvalidValue if typed(ContextKind::InvalidValue)? == "prewarped" => {
            (command == "design").then(|| "write --method bilinear --prewarp HZ".into())
        }
        _ => None,
    }
}

/// The two sides of a value that is typed in this `form`, such as `NAME=VALUE`.
pub fn halves<'a>(typed: &'a str, between: char, form: &str) -> Result<(&'a str, &'a str)> {
    let malformed = || Error::new(format_args!("\"{typed}\" is not of the form {form}"));
    typed.split_once(between).ok_or_else(malformed)
}
