//! Each parameter keeps its place, id, default and range, so that automation keeps its meaning.

use dashpot::engine::{Param, Settings};

use crate::fixtures::{PARAMETERS, numbers, text, texts};
use crate::host::Host;

pub const POSITIONS: [f64; 5] = [0.0, 0.21, 0.52, 0.83, 1.0];

#[test]
fn every_released_parameter_means_what_it_did() {
    let host = Host::new();
    let releases = PARAMETERS.map(|fixture| fixture.read());
    for (row, &param) in releases.iter().flat_map(|rows| rows.iter().zip(Param::ALL)) {
        let id = text(row, "id");
        assert_eq!((param.id(), param.name()), (id, text(row, "name")));
        let listed = host.listed.iter().find(|listed| listed.name == param.name()).expect(id);
        assert_eq!(row["clap_id"], listed.id.get(), "{id}");
        assert_eq!(row["default"], Settings::default().get(param), "{id}");
        assert_eq!(row["is_automatable"], param.is_automatable(), "{id}");
        let choices = texts(row, "choices");
        assert_eq!(param.choices()[..choices.len()], choices, "{id}");
        // A list that cannot be automated may grow, which moves its knob positions.
        if param.is_automatable() {
            for (position, frozen) in POSITIONS.into_iter().zip(numbers(row, "values")) {
                let value = param.value_at(position);
                assert!((value - frozen).abs() <= 1e-12 * frozen.abs(), "{id} at {position}");
            }
        }
    }
}

#[test]
fn a_host_shows_and_reads_each_value_by_the_text_that_it_did() {
    let mut host = Host::new();
    for (row, &param) in PARAMETERS[1].read().iter().zip(Param::ALL) {
        for (value, frozen) in numbers(row, "values").into_iter().zip(texts(row, "texts")) {
            assert_eq!(param.text(value), frozen, "{param:?}");
            assert_eq!(host.retype(param, &frozen), Some(frozen), "{param:?}");
        }
    }
}
