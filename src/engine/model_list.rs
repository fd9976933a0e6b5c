//! The list of models. Projects store a model's position, so new ones go at the end.

/// Hands the list to a macro: each model's variant, its id in files, its name, its file in `models`,
/// and the version of the state and of the preset in which it came.
macro_rules! with_every_model {
    ($user:ident) => {
        $user! {
            Rc "rc" "RC" rc 1,
            MassSpring "mass-spring" "Mass-Spring" mass_spring 1,
            Ladder "ladder" "Ladder" ladder 1,
            Gyro "gyro" "Gyro" gyro 1,
            Butterworth "butterworth" "Butterworth" butterworth 1,
            Chebyshev "chebyshev" "Chebyshev" chebyshev 1,
            Elliptic "elliptic" "Elliptic" elliptic 1,
            String "string" "String" string 1,
            Bar "bar" "Bar" bar 1,
            Membrane "membrane" "Membrane" membrane 1,
            Plate "plate" "Plate" plate 1,
            Custom "custom" "Custom" custom 1,
            Circuit "circuit" "Circuit" circuit 2,
            Waveguide "waveguide" "Waveguide" waveguide 3,
            Recorded "recorded" "Recorded" recorded 3,
            Mouth "mouth" "Mouth" mouth 5,
        }
    };
}
pub(super) use with_every_model;
