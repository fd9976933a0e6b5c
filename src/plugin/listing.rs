//! The parameters' names, ranges and texts, as the framework lists them for the host. Their values
//! are in [`crate::instance::Params`].
//!
//! The framework has no logarithmic range, so every number is offered as its knob position, from 0
//! to 1. That also makes a straight automation line a straight sweep in pitch.

use std::sync::Arc;

use nice_plug::prelude::{
    BoolParam, FloatParam, FloatRange, IntParam, IntRange, Param as _, ParamPtr, Params,
};

use crate::engine::{Param, Scale, Settings};

pub enum Listed {
    Number(FloatParam),
    /// A count, or a choice by its position. Unlike the framework's enums, it reads any letter case.
    Whole(IntParam),
    Switch(BoolParam),
}

/// Every parameter, in the order of [`Param::ALL`].
pub struct Listing(Box<[Listed]>);

impl Listing {
    pub fn new() -> Self {
        Self(Param::ALL.iter().copied().map(Listed::new).collect())
    }

    pub fn get(&self, param: Param) -> &Listed {
        &self.0[param as usize]
    }
}

impl Listed {
    fn new(param: Param) -> Self {
        let (name, default) = (param.name(), Settings::default().get(param));
        match param.scale() {
            Scale::Number { .. } => Self::Number(
                FloatParam::new(
                    name,
                    param.position_of(default) as f32,
                    FloatRange::Linear { min: 0.0, max: 1.0 },
                )
                .with_value_to_string(Arc::new(move |position| {
                    param.text(param.value_at(position.into()))
                }))
                .with_string_to_value(Arc::new(move |text| {
                    Some(param.position_of(param.parse_nearest(text)?) as f32)
                })),
            ),
            Scale::Switch => {
                let switch = BoolParam::new(name, default != 0.0).with_string_to_value(Arc::new(
                    move |text| Some(param.parse_nearest(text)? != 0.0),
                ));
                Self::Switch(if param == Param::Bypass { switch.make_bypass() } else { switch })
            }
            scale => {
                let [min, max] = scale.ends().map(|end| end as i32);
                let whole = IntParam::new(name, default as i32, IntRange::Linear { min, max })
                    .with_value_to_string(Arc::new(move |value| param.text(value.into())))
                    .with_string_to_value(Arc::new(move |text| {
                        Some(param.parse_nearest(text)? as i32)
                    }));
                Self::Whole(if param.is_automatable() { whole } else { whole.non_automatable() })
            }
        }
    }
}

// SAFETY: the pointers lead into a boxed slice that `self` owns and never replaces.
unsafe impl Params for Listing {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let entry = |&param: &Param| {
            let pointer = match self.get(param) {
                Listed::Number(number) => number.as_ptr(),
                Listed::Whole(whole) => whole.as_ptr(),
                Listed::Switch(switch) => switch.as_ptr(),
            };
            (param.id().to_owned(), pointer, param.row().panel.group.name().to_owned())
        };
        Param::ALL.iter().map(entry).collect()
    }
}
