//! How the table of parameters becomes `Param` and `Settings`.

use crate::dsp::choices::{
    Division, EnvSource, LfoShape, Method, ModSource, Oversampling, Resampler, Response, Stereo,
    choice,
};
use crate::engine::model_list::with_every_model;

/// A type that a parameter's number can stand for.
pub trait Value: Copy {
    fn to_number(self) -> f64;
    /// `number` is in the parameter's range.
    fn from_number(number: f64) -> Self;
}

macro_rules! values {
    ($($type:ty: |$value:ident| $to:expr, $from:expr;)+) => {$(
        impl Value for $type {
            fn to_number(self) -> f64 {
                let $value = self;
                $to
            }
            fn from_number($value: f64) -> Self {
                $from
            }
        }
    )+};
    ($($choice:ty),+) => {
        values! { $($choice: |value| f64::from(value as u8), Self::ALL[value as usize];)+ }
    };
}

values! {
    f64: |value| value, value;
    usize: |value| value as f64, value as usize;
    bool: |value| f64::from(value), value != 0.0;
}
values!(Response, Method, Oversampling, LfoShape, Division, Stereo);
values!(EnvSource, ModSource, Resampler);

macro_rules! name_models {
    ($($variant:ident $id:literal $name:literal $file:ident,)+) => {
        choice! {
            /// The physical system.
            Model { $($variant $id $name,)+ }
        }
    };
}
with_every_model!(name_models);
values!(Model);

macro_rules! parameters {
    ($($variant:ident $id:literal $name:literal, $field:ident: $type:ty = $default:expr, $scale:expr, $uptake:expr, $help:literal;)+) => {
        /// One of the plugin's parameters.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Param {
            $(#[doc = $help] $variant,)+
        }

        impl Param {
            /// Every parameter, in the host's order.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The id that projects, presets and `--set` use.
            pub const fn id(self) -> &'static str {
                [$($id),+][self as usize]
            }

            /// The name that people read.
            pub const fn name(self) -> &'static str {
                [$($name),+][self as usize]
            }

            /// One line on what it does.
            pub const fn help(self) -> &'static str {
                [$($help),+][self as usize]
            }

            pub(crate) const fn scale(self) -> Scale {
                match self {
                    $(Self::$variant => $scale,)+
                }
            }

            pub(crate) const fn uptake(self) -> Uptake {
                match self {
                    $(Self::$variant => $uptake,)+
                }
            }
        }

        /// A value for every parameter, always in range.
        #[derive(Debug, Clone, Copy, PartialEq)]
        pub struct Settings {
            $(pub(crate) $field: $type,)+
        }

        impl Default for Settings {
            fn default() -> Self {
                Self { $($field: $default,)+ }
            }
        }

        impl Settings {
            /// In hertz, seconds, decibels, octaves or degrees. A percentage is a fraction of 1,
            /// a switch is 0 or 1, and a choice is its position in [`Param::choices`].
            pub fn get(&self, param: Param) -> f64 {
                match param {
                    $(Param::$variant => self.$field.to_number(),)+
                }
            }

            /// Takes the nearest value in range, in the units of [`Settings::get`]. NaN changes nothing.
            pub fn set(&mut self, param: Param, value: f64) {
                if value.is_nan() {
                    return;
                }
                let value = param.scale().nearest(value);
                match param {
                    $(Param::$variant => self.$field = Value::from_number(value),)+
                }
            }
        }
    };
}
pub(super) use parameters;
