//! How each kind of the user's data is stored, in a project's state and in a preset.

use toml::Value;

use super::fields::{Fields, expected, number, string};
use super::netlist::{self, Options};
use super::{network, recording};
use crate::Result;
use crate::engine::{Data, DataKind, Steps};

impl DataKind {
    /// Its field in a state, its table in a preset, and what messages call it.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Network => "network",
            Self::Netlist => "circuit",
            Self::Recording => "recording",
            Self::Steps => "steps",
        }
    }

    /// The first version of a state or a preset that can hold it.
    pub(crate) fn version(self) -> usize {
        match self {
            Self::Network => 1,
            Self::Netlist => 2,
            Self::Recording => 3,
            Self::Steps => 5,
        }
    }

    /// From a field of a state.
    pub(crate) fn read_field(self, text: &str) -> Result<Data> {
        Ok(match self {
            Self::Network => Data::Network(network::from_toml(text)?.into()),
            Self::Netlist => Data::Netlist(netlist::parse(text, &Options::default())?.into()),
            Self::Recording => Data::Recording(recording::from_toml(text)?.into()),
            Self::Steps => Data::Steps(text.parse()?),
        })
    }

    /// From a table of a preset.
    pub(crate) fn read_table(self, value: &Value) -> Result<Data> {
        match self {
            Self::Network => {
                let table = value.as_table().ok_or_else(|| expected("a table", value))?;
                Ok(Data::Network(network::from_table(table)?.into()))
            }
            Self::Netlist => Fields::of(value, &["netlist"])?
                .required("netlist", |text| self.read_field(string(text)?)),
            Self::Recording => Ok(Data::Recording(recording::from_value(value)?.into())),
            Self::Steps => {
                let level = |percent: &Value| Ok(number(percent, "%")? / 100.0);
                Steps::new(&Fields::of(value, &["percent"])?.list("percent", "step", level)?)
                    .map(Data::Steps)
            }
        }
    }
}

impl Data {
    /// As a field of a state.
    pub(crate) fn to_field(&self) -> String {
        match self {
            Self::Network(network) => network::to_toml(network),
            Self::Netlist(netlist) => netlist::to_text(netlist),
            Self::Recording(recording) => recording::to_toml(recording),
            Self::Steps(steps) => steps.to_string(),
        }
    }

    /// As a table of a preset, with its heading.
    pub(crate) fn to_table(&self) -> String {
        let body = match self {
            // A network's own file has its line breaks escaped, so a line that starts so is a heading.
            Self::Network(_) => self.to_field().replace("\n[", "\n[network."),
            Self::Netlist(_) => format!("netlist = {}\n", Value::from(self.to_field())),
            Self::Recording(_) => self.to_field(),
            Self::Steps(steps) => format!("percent = [{steps}]\n"),
        };
        format!("\n[{}]\n{body}", self.kind().key())
    }
}
