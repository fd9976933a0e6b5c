//! How the table of parameters becomes `Param` and `Settings`.

use crate::dsp::choices::{
    Division, EnvSource, GlideMode, InputMode, LfoShape, Method, ModSource, Oversampling, Polarity,
    Resampler, Response, Stereo, Trigger, choice,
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
values!(EnvSource, GlideMode, ModSource, Resampler, InputMode, Polarity, Trigger);

macro_rules! name_models {
    ($($variant:ident $id:literal $name:literal $file:ident $version:literal,)+) => {
        choice! {
            /// The physical system.
            Model { $($variant $id $name,)+ }
        }

        impl Model {
            /// The version of the state and of the preset in which it came.
            pub(crate) const fn version(self) -> usize {
                [$($version),+][self as usize]
            }
        }
    };
}
with_every_model!(name_models);
values!(Model);

/// The second expression, or the first if there is no second.
macro_rules! given_or {
    ($default:expr) => {
        $default
    };
    ($default:expr, $given:expr) => {
        $given
    };
}
pub(super) use given_or;

macro_rules! parameters {
    ($($variant:ident $id:literal $name:literal, $field:ident: $type:ty = $default:expr, {
        help: $help:literal, scale: $scale:expr, version: $version:literal, uptake: $uptake:expr,
        $(only_for: $only_for:expr,)? $(is_automatable: $is_automatable:literal,)?
        panel: $panel:expr, $(label: $label:literal,)? $(pages: $pages:expr,)? $(notes: $notes:literal,)?
    })+) => {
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

            pub(crate) const fn row(self) -> &'static Row {
                const ROWS: &[Row] = &[$(Row {
                    scale: $scale,
                    version: $version,
                    uptake: $uptake,
                    only_for: given_or!(None $(, Some($only_for))?),
                    is_automatable: given_or!(true $(, $is_automatable)?),
                    panel: $panel,
                    label: given_or!(None $(, Some($label))?),
                    pages: &given_or!([] $(, $pages)?),
                    notes: given_or!("" $(, $notes)?),
                }),+];
                &ROWS[self as usize]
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

            /// Takes one parameter's value from other settings.
            #[inline(always)]
            pub(crate) fn copy(&mut self, param: Param, from: &Self) {
                match param {
                    $(Param::$variant => self.$field = from.$field,)+
                }
            }

            /// Gives each parameter in which these differ from the `other` settings.
            #[inline(always)]
            pub(super) fn each_difference(&self, other: &Self, mut found: impl FnMut(Param)) {
                $(if self.$field != other.$field {
                    found(Param::$variant);
                })+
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
