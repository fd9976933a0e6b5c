//! A preset as TOML.

use std::path::Path;

use toml::Value;

use super::names::one_line;
use super::{MAX_BYTES, MAX_DESCRIPTION_CHARS, MAX_NAME_CHARS, Patch, Preset, VERSION};
use crate::engine::{DataKind, Param, Scale, Settings, Unit};
use crate::error::quoted;
use crate::formats::fields::{Fields, expected, parse_table, string};
use crate::formats::{atomic, text, versions};
use crate::{Error, Result};

/// Each kind of the user's data has a key too.
const KEYS: [&str; 5] = ["version", "name", "category", "description", "settings"];

impl Preset {
    /// Whatever the text lacks takes its default.
    ///
    /// # Errors
    /// Whatever [`Patch::from_toml`] refuses, and a preset that holds a circuit, a recording or steps.
    pub fn from_toml(toml: &str) -> Result<Self> {
        Patch::from_toml(toml)?.try_into()
    }

    /// Every value reads back exactly.
    pub fn to_toml(&self) -> String {
        Patch::from(self.clone()).to_toml()
    }

    /// Reads a file in any common encoding. A preset with no name takes the file's.
    ///
    /// # Errors
    /// The path, and whatever [`Preset::from_toml`] refuses.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::try_from(Patch::read(path)?).map_err(|error| error.at(path.display()))
    }

    /// Replaces the file at `path`, whole or not at all.
    ///
    /// # Errors
    /// A preset that could not be opened again, or a file that cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        Patch::from(self.clone()).write(path)
    }
}

impl Patch {
    /// Reads a file in any common encoding. A preset with no name takes the file's.
    ///
    /// # Errors
    /// The path, and whatever [`Patch::from_toml`] refuses.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let toml = text::read(path, MAX_BYTES)?;
        let mut patch = Self::from_toml(&toml).map_err(|error| error.at(path.display()))?;
        if patch.name.is_empty() {
            let stem = one_line(&path.file_stem().unwrap_or_default().to_string_lossy());
            patch.preset.name = stem.chars().take(MAX_NAME_CHARS).collect();
        }
        Ok(patch)
    }

    /// Replaces the file at `path`, whole or not at all.
    ///
    /// # Errors
    /// A preset that could not be opened again, or a file that cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let toml = self.to_toml();
        Self::from_toml(&toml)?;
        atomic::write(path, toml)
    }

    /// Whatever the text lacks takes its default.
    ///
    /// # Errors
    /// Bad TOML, a missing or newer version, an unknown key, a value that its parameter does not
    /// take, or a network, a circuit or a recording that cannot be played.
    pub fn from_toml(toml: &str) -> Result<Self> {
        text::within_limit(toml.len(), MAX_BYTES)?;
        let table = parse_table(toml)?;
        Fields::version(&table, VERSION)?;
        let mut keys = table.keys();
        if let Some(key) = keys.find(|key| Param::find(key).is_ok()) {
            return Err(Error::new(format_args!("{} belongs under [settings]", quoted(key))));
        }
        if table.keys().any(|key| key.eq_ignore_ascii_case("reference_hz")) {
            return Err(Error::new("this is a network, not a preset"));
        }
        let keys = [&KEYS[..], &DataKind::ALL.map(DataKind::key)].concat();
        let fields = Fields::new(&table, &keys)?;
        let line = |key, max_chars| {
            let line = fields.optional(key, |value| line(value, max_chars));
            line.map(Option::unwrap_or_default)
        };
        let mut patch = Self::from(Preset {
            name: line("name", MAX_NAME_CHARS)?,
            category: line("category", MAX_NAME_CHARS)?,
            description: line("description", MAX_DESCRIPTION_CHARS)?,
            settings: fields.get("settings").map(settings).transpose()?.unwrap_or_default(),
            network: None,
        });
        for kind in DataKind::ALL {
            if let Some(data) = fields.optional(kind.key(), |value| kind.read_table(value))? {
                patch.insert(data);
            }
        }
        Ok(patch)
    }

    /// Every parameter of its version is written, and every value reads back exactly.
    pub fn to_toml(&self) -> String {
        let entry = |key: &str, text: &str| format!("{key} = {}\n", Value::from(one_line(text)));
        let version = versions::oldest(&self.settings, self.stored().map(|data| data.kind()));
        let mut toml = format!("# A Dashpot preset.\nversion = {version}\n");
        toml += &entry("name", &self.name);
        toml += &entry("category", &self.category);
        toml += &entry("description", &self.description);
        toml += "\n[settings]\n";
        for param in versions::params(version).filter(|&param| param != Param::Bypass) {
            toml += &entry(param.id(), &exact_text(param, self.settings.get(param)));
        }
        toml.extend(self.stored().map(|data| data.to_table()));
        toml
    }
}

fn line(value: &Value, max_chars: usize) -> Result<String> {
    let line = one_line(string(value)?);
    if line.chars().count() > max_chars {
        return Err(Error::new(format_args!(
            "it is longer than the limit of {max_chars} characters"
        )));
    }
    Ok(line)
}

fn settings(value: &Value) -> Result<Settings> {
    let table = value.as_table().ok_or_else(|| expected("a table", value).at("settings"))?;
    let (mut settings, mut seen) = (Settings::default(), Vec::new());
    for (key, value) in table {
        let param = Param::find(key)?;
        if param == Param::Bypass {
            return Err(Error::new("Bypass belongs to the host, and a preset cannot set it"));
        }
        if seen.contains(&param) {
            return Err(Error::new(format_args!("{} is given twice", param.name())));
        }
        seen.push(param);
        settings.set(param, read_value(param, value)?);
    }
    Ok(settings)
}

/// A bare number or boolean means what it would mean as text.
fn read_value(param: Param, value: &Value) -> Result<f64> {
    match value {
        Value::String(typed) => param.parse(typed),
        Value::Integer(_) | Value::Float(_) | Value::Boolean(_) => param.parse(&value.to_string()),
        _ => Err(expected("quoted text or a number", value).at(param.name())),
    }
}

/// The text that the control shows, or more digits where that would be another value.
fn exact_text(param: Param, value: f64) -> String {
    // ASCII survives an editor that saves in any code page.
    let shown = param.text(value).replace('°', " deg");
    match unit(param) {
        Some(unit) if param.parse(&shown) != Ok(value) => match unit {
            Unit::Pitch | Unit::LowCut | Unit::HighCut | Unit::Hertz => format!("{value} Hz"),
            Unit::Seconds => format!("{value} s"),
            Unit::Percent => format!("{} %", hundredfold(value)),
            Unit::Decibels => format!("{value} dB"),
            Unit::Slope => format!("{value} dB/oct"),
            Unit::Octaves => format!("{value} oct"),
            Unit::Semitones => format!("{value} st"),
            Unit::Degrees => format!("{value} deg"),
            Unit::Volts => format!("{value} V"),
            Unit::Factor => value.to_string(),
        },
        _ => shown,
    }
}

fn unit(param: Param) -> Option<Unit> {
    match param.scale() {
        Scale::Number { unit, .. } => Some(unit),
        _ => None,
    }
}

/// Moves the decimal point of a value from -1 to 1 two places.
fn hundredfold(value: f64) -> String {
    let (sign, plain) = (if value < 0.0 { "-" } else { "" }, value.abs().to_string());
    let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
    let fraction = format!("{fraction:0<3}");
    let whole = format!("{whole}{}", &fraction[..2]);
    format!("{sign}{:0>1}.{}", whole.trim_start_matches('0'), &fraction[2..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_percentage_has_no_leading_zero_whatever_its_sign() {
        let texts = [0.1234, -0.1234, -0.0012].map(|value| exact_text(Param::Mod1Amount, value));
        assert_eq!(texts, ["12.34 %", "-12.34 %", "-0.12 %"]);
    }
}
