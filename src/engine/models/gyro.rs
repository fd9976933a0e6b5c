//! Gyro: `w/(w + i·u)` with `w = 1 + i/2Q`, which has one complex pole.

use super::description::{Description, Drawing, FilterDrawing, Group, LOW_ONLY};
use super::families::closed_form::ClosedForm;
use super::physics::Channels;
use super::resonance::QUALITY;
use crate::analog::System;
use crate::dsp::choices::Method;
use crate::dsp::filters::Player;
use crate::dsp::filters::gyro::{Gyro, pole};

pub static DESCRIPTION: Description = Description {
    summary: "The wobble of a spinning body. It rings in a circle between the speakers.",
    group: Group::PhysicalFilters,
    drawing: Drawing::Filter(FilterDrawing::Gyro),
    responses: LOW_ONLY,
    resonance: Some(QUALITY),
    shape: None,
    drive: Some("Drag grows with the wobble, and saturates it."),
    start: &[],
    physics: &ClosedForm {
        law: |_, resonance| System {
            zeros: Vec::new(),
            poles: vec![pole(resonance)],
            gain: -pole(resonance),
        },
        slowest_pole: |resonance, _| pole(resonance),
        core: || Box::new(Player::<Gyro>::default()),
        methods: Method::ALL,
        channels: Channels::Complex,
    },
};
