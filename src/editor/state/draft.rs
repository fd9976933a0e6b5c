//! Why a drawing cannot be played yet, in the words of the sheet.

use crate::Error;
use crate::analog::network::{Layout, Network};

/// What the sheet and the row under it call a mass.
pub fn mass_name(node: usize) -> String {
    format!("Mass {}", node + 1)
}

pub fn fault(network: &Network) -> Option<Error> {
    let floating = match &network.layout {
        Layout::Mechanism(mechanism) => mechanism.floating_masses(),
        Layout::Circuit(_) => Vec::new(),
    };
    let cause = match floating[..] {
        [] => return network.check().err(),
        [only] => format!("{} is floating; link it to the rest", mass_name(only)),
        [first, ..] => {
            let (name, more) = (mass_name(first), floating.len() - 1);
            format!("{name} and {more} more are floating; link them to an anchor")
        }
    };
    Some(Error::new(cause))
}
