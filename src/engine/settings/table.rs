//! Every parameter, in one table. Projects store ids, and hosts positions, so new rows go at the end.
//!
//! A row is: variant, id and name; the field of `Settings` with its type and default; the range;
//! how a change reaches the sound; and one line of help.

use super::declare::{Model, Value, parameters};
use super::scale::{Scale, Taper, Unit};
use super::uptake::Quantity;
use super::uptake::Uptake::{self, Direct, Fade, Morph, Pitch, Rebuild, Smooth};
use crate::dsp::choices::{
    Division, EnvSource, LfoShape, Method, ModSource, Oversampling, Resampler, Response, Stereo,
};

const PERCENT: Scale = Scale::number(0.0, 1.0, Taper::Linear, Unit::Percent);
const SOURCES: Scale = Scale::choice(ModSource::IDS, ModSource::NAMES);
const TRAVEL: Scale = Scale::number(-1.0, 1.0, Taper::Linear, Unit::Percent);

parameters! {
    Model "model" "Model", model: Model = Model::MassSpring,
        Scale::choice(Model::IDS, Model::NAMES), Fade,
        "The physical system that the sound passes through.";
    Response "response" "Response", response: Response = Response::LowPass,
        Scale::choice(Response::IDS, Response::NAMES), Fade,
        "Where in the system the output is taken.";
    Cutoff "cutoff" "Cutoff", cutoff_hz: f64 = 1000.0,
        Scale::number(20.0, 20_000.0, Taper::Logarithmic, Unit::Pitch), Pitch,
        "The filter's corner, or a body's lowest mode.";
    Resonance "resonance" "Resonance", resonance: f64 = 0.25,
        PERCENT, Smooth(Quantity::Value),
        "How little the system is damped: a sharper peak and a longer ring.";
    Loss "loss" "Loss g", loss_g: f64 = 0.999,
        Scale::number(0.0, 1.0, Taper::TowardsOne, Unit::Factor), Smooth(Quantity::Leak),
        "A leak in every mass and spring. Lower values damp high frequencies first.";
    Drive "drive" "Drive", drive: f64 = 0.0,
        PERCENT, Smooth(Quantity::Value),
        "How hard the system is pushed out of its linear range.";
    Method "method" "Method", method: Method = Method::Prewarped,
        Scale::choice(Method::IDS, Method::NAMES), Fade,
        "How the analog system is made digital.";
    Oversampling "oversampling" "Oversampling", oversampling: Oversampling = Oversampling::X1,
        Scale::choice(Oversampling::IDS, Oversampling::NAMES), Fade,
        "Runs the model faster than the host, for less warping and aliasing. It adds latency.";
    Mix "mix" "Mix", mix: f64 = 1.0,
        PERCENT, Smooth(Quantity::Value),
        "The balance between the input and the filtered sound.";
    Output "output" "Output", output_db: f64 = 0.0,
        Scale::number(-36.0, 24.0, Taper::Linear, Unit::Decibels), Smooth(Quantity::Gain),
        "The gain after Mix and before the Limiter.";
    Limiter "limiter" "Limiter", limiter: bool = true,
        Scale::Switch, Direct,
        "Holds peaks to 0 dBFS, and leaves quieter sound untouched.";
    Bypass "bypass" "Bypass", bypass: bool = false,
        Scale::Switch, Direct,
        "Passes the input through, with the same latency.";
    Order "order" "Order", order: usize = 4,
        Scale::Count { min: 1, max: 8 }, Rebuild,
        "The number of poles. Each makes the slope steeper.";
    Shape "shape" "Shape", shape: f64 = 0.0,
        PERCENT, Morph,
        "Changes the build of a resonator, or the depth of Elliptic's stop band.";
    Masses "masses" "Masses", masses: usize = 64,
        Scale::Count { min: 2, max: 256 }, Morph,
        "How many masses make up the body. Each adds a mode.";
    Strike "strike" "Strike", strike: f64 = 0.23,
        PERCENT, Smooth(Quantity::Value),
        "Where the input pushes the body.";
    Pickup "pickup" "Pickup", pickup: f64 = 0.37,
        PERCENT, Smooth(Quantity::Value),
        "Where the output listens to the body.";
    Width "width" "Width", width: f64 = 0.3,
        PERCENT, Smooth(Quantity::Value),
        "The distance between the left and right pickups.";
    Tilt "tilt" "Tilt", tilt_db_per_octave: f64 = 0.0,
        Scale::number(-6.0, 6.0, Taper::Linear, Unit::Slope), Smooth(Quantity::Value),
        "Makes a body's upper modes louder or quieter.";
    KeyTrack "key_track" "Key Track", key_track: f64 = 0.0,
        PERCENT, Smooth(Quantity::Value),
        "How far MIDI notes move Cutoff. Middle C leaves it where it is.";
    Glide "glide" "Glide", glide_s: f64 = 0.0,
        Scale::number(0.0, 2.0, Taper::Cubic, Unit::Seconds), Direct,
        "The time that Cutoff takes from one note to the next.";
    EnvAmount "env_amount" "Env Amount", env_octaves: f64 = 0.0,
        Scale::number(-6.0, 6.0, Taper::Linear, Unit::Octaves), Smooth(Quantity::Value),
        "How far a full-scale input moves Cutoff.";
    EnvAttack "env_attack" "Env Attack", env_attack_s: f64 = 0.005,
        Scale::number(0.0005, 0.5, Taper::Logarithmic, Unit::Seconds), Direct,
        "How quickly the follower rises with the input.";
    EnvRelease "env_release" "Env Release", env_release_s: f64 = 0.15,
        Scale::number(0.005, 5.0, Taper::Logarithmic, Unit::Seconds), Direct,
        "How quickly the follower falls after it.";
    LfoAmount "lfo_amount" "LFO Amount", lfo_octaves: f64 = 0.0,
        Scale::number(0.0, 4.0, Taper::Linear, Unit::Octaves), Smooth(Quantity::Value),
        "How far the LFO moves Cutoff, up and down.";
    LfoRate "lfo_rate" "LFO Rate", lfo_rate_hz: f64 = 1.0,
        Scale::number(0.01, 40.0, Taper::Logarithmic, Unit::Hertz), Direct,
        "The LFO's speed while Sync is off.";
    LfoSync "lfo_sync" "LFO Sync", lfo_sync: bool = false,
        Scale::Switch, Direct,
        "Locks the LFO to the song's tempo and position.";
    LfoDivision "lfo_division" "LFO Division", lfo_division: Division = Division::Quarter,
        Scale::choice(Division::IDS, Division::NAMES), Direct,
        "The length of one cycle while Sync is on.";
    LfoShape "lfo_shape" "LFO Shape", lfo_shape: LfoShape = LfoShape::Sine,
        Scale::choice(LfoShape::IDS, LfoShape::NAMES), Direct,
        "The LFO's waveform.";
    LfoStereo "lfo_stereo" "LFO Stereo", lfo_stereo_degrees: f64 = 0.0,
        Scale::number(0.0, 180.0, Taper::Linear, Unit::Degrees), Direct,
        "How far the right channel's LFO runs ahead of the left.";
    Knob1 "knob_1" "Knob 1", knob_1: f64 = 0.5,
        PERCENT, Smooth(Quantity::Value),
        "Turns the circuit's first pot.";
    Knob2 "knob_2" "Knob 2", knob_2: f64 = 0.5,
        PERCENT, Smooth(Quantity::Value),
        "Turns the circuit's second pot.";
    Knob3 "knob_3" "Knob 3", knob_3: f64 = 0.5,
        PERCENT, Smooth(Quantity::Value),
        "Turns the circuit's third pot.";
    Knob4 "knob_4" "Knob 4", knob_4: f64 = 0.5,
        PERCENT, Smooth(Quantity::Value),
        "Turns the circuit's fourth pot.";
    Knob5 "knob_5" "Knob 5", knob_5: f64 = 0.5,
        PERCENT, Smooth(Quantity::Value),
        "Turns the circuit's fifth pot.";
    Knob6 "knob_6" "Knob 6", knob_6: f64 = 0.5,
        PERCENT, Smooth(Quantity::Value),
        "Turns the circuit's sixth pot.";
    Knob7 "knob_7" "Knob 7", knob_7: f64 = 0.5,
        PERCENT, Smooth(Quantity::Value),
        "Turns the circuit's seventh pot.";
    Knob8 "knob_8" "Knob 8", knob_8: f64 = 0.5,
        PERCENT, Smooth(Quantity::Value),
        "Turns the circuit's eighth pot.";
    FullScale "full_scale" "Full Scale", full_scale_v: f64 = 1.0,
        Scale::number(0.01, 10.0, Taper::Logarithmic, Unit::Volts), Smooth(Quantity::Value),
        "The volts that a sample of 1 stands for, at the circuit's input and at its output.";
    Voices "voices" "Voices", voices: usize = 1,
        Scale::Count { min: 1, max: 16 }, Rebuild,
        "How many notes can ring at once. Over 1, each note takes a resonator of its own.";
    Damper "damper" "Damper", damper: f64 = 0.0,
        PERCENT, Smooth(Quantity::Value),
        "How fast a released note dies. The sustain pedal lifts it.";
    BendRange "bend_range" "Bend Range", bend_range_semitones: f64 = 2.0,
        Scale::number(0.0, 48.0, Taper::Linear, Unit::Semitones), Direct,
        "How far the pitch wheel bends a note, times Key Track.";
    Hammer "hammer" "Hammer", hammer: f64 = 0.0,
        PERCENT, Smooth(Quantity::Value),
        "How loudly each note strikes the resonator, so that keys alone make sound.";
    Hardness "hardness" "Hardness", hardness: f64 = 0.5,
        PERCENT, Smooth(Quantity::Value),
        "The hammer's felt. A harder one is brighter.";
    Continuous "continuous" "Continuous", continuous: bool = false,
        Scale::Switch, Morph,
        "Plays the modes of the real object, not of its masses, so that a String is in tune with itself.";
    Stereo "stereo" "Stereo", stereo: Stereo = Stereo::Pickups,
        Scale::choice(Stereo::IDS, Stereo::NAMES), Rebuild,
        "Dual gives each channel a resonator of its own, so that the input keeps its place.";
    AutoLevel "auto_level" "Auto Level", auto_level: bool = false,
        Scale::Switch, Direct,
        "Slowly turns the model up or down, so that it stays as loud as its input.";
    EnvSource "env_source" "Env Source", env_source: EnvSource = EnvSource::Input,
        Scale::choice(EnvSource::IDS, EnvSource::NAMES), Direct,
        "What the envelope follower hears.";
    Mod1Source "mod_1_source" "Mod 1 Source", mod_1_source: ModSource = ModSource::Off,
        SOURCES, Direct,
        "What the first row of modulation follows.";
    Mod1Target "mod_1_target" "Mod 1 Target", mod_1_target: Param = Param::Cutoff,
        TARGETS, Direct,
        "The knob that the first row turns.";
    Mod1Amount "mod_1_amount" "Mod 1 Amount", mod_1_amount: f64 = 0.0,
        TRAVEL, Direct,
        "How far the first row turns its knob, as a part of the whole travel.";
    Mod2Source "mod_2_source" "Mod 2 Source", mod_2_source: ModSource = ModSource::Off,
        SOURCES, Direct,
        "What the second row of modulation follows.";
    Mod2Target "mod_2_target" "Mod 2 Target", mod_2_target: Param = Param::Cutoff,
        TARGETS, Direct,
        "The knob that the second row turns.";
    Mod2Amount "mod_2_amount" "Mod 2 Amount", mod_2_amount: f64 = 0.0,
        TRAVEL, Direct,
        "How far the second row turns its knob, as a part of the whole travel.";
    Mod3Source "mod_3_source" "Mod 3 Source", mod_3_source: ModSource = ModSource::Off,
        SOURCES, Direct,
        "What the third row of modulation follows.";
    Mod3Target "mod_3_target" "Mod 3 Target", mod_3_target: Param = Param::Cutoff,
        TARGETS, Direct,
        "The knob that the third row turns.";
    Mod3Amount "mod_3_amount" "Mod 3 Amount", mod_3_amount: f64 = 0.0,
        TRAVEL, Direct,
        "How far the third row turns its knob, as a part of the whole travel.";
    Mod4Source "mod_4_source" "Mod 4 Source", mod_4_source: ModSource = ModSource::Off,
        SOURCES, Direct,
        "What the fourth row of modulation follows.";
    Mod4Target "mod_4_target" "Mod 4 Target", mod_4_target: Param = Param::Cutoff,
        TARGETS, Direct,
        "The knob that the fourth row turns.";
    Mod4Amount "mod_4_amount" "Mod 4 Amount", mod_4_amount: f64 = 0.0,
        TRAVEL, Direct,
        "How far the fourth row turns its knob, as a part of the whole travel.";
    Resampler "resampler" "Resampler", resampler: Resampler = Resampler::LinearPhase,
        Scale::choice(Resampler::IDS, Resampler::NAMES), Fade,
        "Oversampling's filters. Low Latency is quick enough to play through, and shifts the treble's phase.";
}

macro_rules! targets {
    ($($variant:ident),+) => {
        impl Param {
            /// What a row can move, in the order of its target's choices.
            pub const MOD_TARGETS: &[Self] = &[$(Self::$variant),+];
        }

        const TARGETS: Scale =
            Scale::choice(&[$(Param::$variant.id()),+], &[$(Param::$variant.name()),+]);
    };
}

// Projects store positions, so new ones go at the end.
targets! {
    Cutoff, Resonance, Loss, Drive, Strike, Pickup, Width, Tilt, Hardness, Mix, Output,
    Knob1, Knob2, Knob3, Knob4, Knob5, Knob6, Knob7, Knob8, FullScale,
    Hammer, Damper, EnvAmount, LfoAmount
}

/// One of [`Param::MOD_TARGETS`].
impl Value for Param {
    fn to_number(self) -> f64 {
        Self::MOD_TARGETS.iter().position(|&target| target == self).unwrap_or(0) as f64
    }

    fn from_number(number: f64) -> Self {
        Self::MOD_TARGETS[number as usize]
    }
}
