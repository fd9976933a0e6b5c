//! Text files as people save them: in any common encoding, with any line ends.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::windows_names;
use crate::{Error, Result};

/// Reads and [`decode`]s a file of at most `max_bytes`. Errors start with the path.
pub fn read(path: impl AsRef<Path>, max_bytes: usize) -> Result<String> {
    let path = path.as_ref();
    let text = read_bytes(path, max_bytes).and_then(|bytes| decode(&bytes));
    text.map_err(|error| error.at(path.display()))
}

pub(super) fn read_bytes(path: &Path, max_bytes: usize) -> Result<Vec<u8>> {
    // Reading `CON` would wait for the keyboard.
    if let Some(fault) = windows_names::fault(path).filter(|_| !path.is_file()) {
        return Err(Error::new(fault));
    }
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(max_bytes as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| io_error(&error))?;
    within_limit(bytes.len(), max_bytes)?;
    Ok(bytes)
}

/// Decodes UTF-8, Windows-1252 or UTF-16 of either byte order, with or without a mark. Every line
/// end becomes `\n`.
pub fn decode(bytes: &[u8]) -> Result<String> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(Error::new("the text is in UTF-32; save it as UTF-8"));
    }
    let text = match Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0))) {
        Some((encoding, mark)) => {
            let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
            let invalid = || Error::new(format_args!("this is not valid {} text", encoding.name()));
            text.ok_or_else(invalid)?.into_owned()
        }
        None => bytes.split_inclusive(|byte| b"\n\r".contains(byte)).map(line).collect(),
    };
    if text.contains('\0') {
        return Err(Error::new("this is not a text file"));
    }
    Ok(tidy(&text))
}

/// Drops byte-order marks and the DOS end-of-file mark, and makes every line end `\n`.
pub(crate) fn tidy(text: &str) -> String {
    text.trim_end_matches('\x1a')
        .replace('\u{feff}', "")
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

/// Our files are mostly ASCII, which in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |first| {
        let every_other = bytes.iter().skip(first).step_by(2);
        every_other.filter(|&&byte| byte == 0).count()
    };
    match [zeros(0), zeros(1)] {
        [even, odd] if even.max(odd) > bytes.len() / 8 && odd >= even => Some(UTF_16LE),
        [even, _] if even > bytes.len() / 8 => Some(UTF_16BE),
        _ => None,
    }
}

/// Each line has its own encoding, because an old subcircuit may be pasted into a new netlist.
fn line(bytes: &[u8]) -> Cow<'_, str> {
    let legacy = |_| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    str::from_utf8(bytes).map_or_else(legacy, Cow::from)
}

pub(crate) fn within_limit(bytes: usize, max_bytes: usize) -> Result<()> {
    if bytes <= max_bytes {
        return Ok(());
    }
    Err(Error::new(format_args!("the file is larger than the limit of {max_bytes} bytes")))
}

/// The system's words, without its error number.
pub(crate) fn io_error(error: &io::Error) -> Error {
    let words = error.to_string();
    Error::new(words.split(" (os error").next().unwrap_or(&words))
}
