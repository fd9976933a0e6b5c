//! A program that uses every item in the released documentation. `since_0_2` has those that 0.2.0 added.
//!
//! Compiling is most of the test. Results have their types spelled out, structs with public fields
//! are built from literals, and closed enums are matched with no catch-all.

mod analog;
mod discrete;
mod engine;
mod formats;
mod network;
mod since_0_2;

use std::fmt::{Debug, Display};

use dashpot::{Complex64, Error, Result};

/// Holds that each of these types has all of these traits, and can move between threads.
macro_rules! implement {
    ([$($bounds:tt)*] for $($type:ty),+) => {{
        fn has<T: Send + Unpin + 'static + $($bounds)*>() {}
        $(has::<$type>();)+
    }};
}
use implement;

#[track_caller]
fn assert_near(found: impl Into<Complex64>, expected: impl Into<Complex64>) {
    let (found, expected) = (found.into(), expected.into());
    assert!(
        (found - expected).norm() <= 1e-6 * expected.norm().max(1.0),
        "{found}, not {expected}"
    );
}

#[test]
fn errors() {
    implement!([Sync + Debug + Display + Clone + Eq + std::error::Error] for Error);
    let error: Error = Error::new("no sound").at(7);
    assert_eq!(error.to_string(), "7: no sound");
    let _: std::result::Result<(), Error> = Result::<()>::Err(error);
    let _: num_complex::Complex<f64> = Complex64::I;
}

#[test]
fn a_plotter_may_be_used_inside_catch_unwind() {
    implement!([std::panic::RefUnwindSafe] for dashpot::analysis::Plotter);
    let mut plotter = dashpot::analysis::Plotter::new(&Default::default());
    let draw = move || plotter.picture(&Default::default(), 48_000.0).is_ok();
    assert!(std::panic::catch_unwind(draw).unwrap());
}
