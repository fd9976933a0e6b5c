//! Every parameter, in one table. Projects store ids, and hosts positions, so new rows go at the end.
//!
//! A row gives the variant, the id and the name; the field of `Settings` with its type and default; and
//! then the fields of a [`Row`]. Hosts, files, the editor's panels and the manual's table follow from it.

use super::declare::{Model, Value, given_or, parameters};
use super::row::Uptake::{Direct, Fade, Morph, Pitch, Rebuild, Smooth};
use super::row::{Family, Page, Panel, Quantity, Row};
use super::scale::{Scale, Taper, Unit};
use crate::dsp::choices::{
    Division, EnvSource, GlideMode, InputMode, LfoShape, Method, ModSource, Oversampling, Polarity,
    Resampler, Response, Stereo, Trigger,
};

const PERCENT: Scale = Scale::number(0.0, 1.0, Taper::Linear, Unit::Percent);
const SOURCES: Scale = Scale::choice(ModSource::IDS, ModSource::NAMES);
const TRAVEL: Scale = Scale::number(-1.0, 1.0, Taper::Linear, Unit::Percent);

parameters! {
    Model "model" "Model", model: Model = Model::MassSpring, {
        help: "The physical system that the sound passes through.",
        scale: Scale::choice(Model::IDS, Model::NAMES),
        version: 1, uptake: Fade, is_automatable: false,
        panel: Panel::Model.at(6),
    }
    Response "response" "Response", response: Response = Response::LowPass, {
        help: "Where in the system the output is taken.",
        scale: Scale::choice(Response::IDS, Response::NAMES), version: 1, uptake: Fade,
        panel: Panel::Model.at(7), pages: [Page::Filter.at(5)],
        notes: "also Band-pass and High-pass; one that the model lacks acts as Low-pass",
    }
    Cutoff "cutoff" "Cutoff", cutoff_hz: f64 = 1000.0, {
        help: "The filter's corner, or a body's lowest mode.",
        scale: Scale::number(20.0, 20_000.0, Taper::Logarithmic, Unit::Pitch),
        version: 1, uptake: Pitch,
        panel: Panel::Model.at(2),
        pages: [Page::Filter.at(1), Page::Body.at(1), Page::Follow.at(1), Page::Lfo.at(1),
            Page::Circuit.at(1), Page::Mouth.at(2), Page::Adsr.at(7)],
        notes: "logarithmic; with modulation, held from 5 Hz to 0.49 of the internal rate",
    }
    Resonance "resonance" "Resonance", resonance: f64 = 0.25, {
        help: "How little the system is damped: a sharper peak and a longer ring.",
        scale: PERCENT, version: 1, uptake: Smooth(Quantity::Value),
        panel: Panel::Model.at(3),
        pages: [Page::Filter.at(2), Page::Body.at(2), Page::Follow.at(2), Page::Lfo.at(2),
            Page::Mouth.at(3), Page::Adsr.at(8)],
        notes: "`r` below, from 0 to 1",
    }
    Loss "loss" "Loss g", loss_g: f64 = 0.999, {
        help: "A leak in every mass and spring. Lower values damp high frequencies first.",
        scale: Scale::number(0.0, 1.0, Taper::TowardsOne, Unit::Factor),
        version: 1, uptake: Smooth(Quantity::Leak),
        panel: Panel::Digitising.at(4), pages: [Page::Filter.at(4), Page::Circuit.at(3)],
        notes: "`1 - (1 - position)⁵`",
    }
    Drive "drive" "Drive", drive: f64 = 0.0, {
        help: "How hard the system is pushed out of its linear range.",
        scale: PERCENT, version: 1, uptake: Smooth(Quantity::Value),
        panel: Panel::Model.at(4), pages: [Page::Filter.at(3), Page::Mouth.at(4)],
        notes: "exactly linear at 0",
    }
    Method "method" "Method", method: Method = Method::Prewarped, {
        help: "How the analog system is made digital.",
        scale: Scale::choice(Method::IDS, Method::NAMES),
        version: 1, uptake: Fade, is_automatable: false,
        panel: Panel::Digitising.at(1),
        notes: "also Bilinear and Backward; for Ladder, Mouth, the bodies and Circuit, Matched equals \
            Prewarped; Waveguide has one Method",
    }
    Oversampling "oversampling" "Oversampling", oversampling: Oversampling = Oversampling::X1, {
        help: "Runs the model faster than the host, for less warping and aliasing. It adds latency.",
        scale: Scale::choice(Oversampling::IDS, Oversampling::NAMES),
        version: 1, uptake: Fade, is_automatable: false,
        panel: Panel::Digitising.at(2),
        notes: "the latency is 0, 88, 96 or 99 samples, and with Low Latency 0, 3, 4 or 5",
    }
    Mix "mix" "Mix", mix: f64 = 1.0, {
        help: "The balance between the input and the filtered sound.",
        scale: PERCENT, version: 1, uptake: Smooth(Quantity::Value),
        panel: Panel::Output.at(2), pages: [Page::Filter.at(7), Page::Circuit.at(4), Page::Levels.at(6)],
    }
    Output "output" "Output", output_db: f64 = 0.0, {
        help: "The gain after Mix and before the Limiter.",
        scale: Scale::number(-36.0, 24.0, Taper::Linear, Unit::Decibels),
        version: 1, uptake: Smooth(Quantity::Gain),
        panel: Panel::Output.at(3), pages: [Page::Filter.at(8), Page::Circuit.at(5), Page::Levels.at(7)],
    }
    Limiter "limiter" "Limiter", limiter: bool = true, {
        help: "Holds peaks to 0 dBFS, and leaves quieter sound untouched.",
        scale: Scale::Switch, version: 1, uptake: Direct,
        panel: Panel::Header.at(1),
        notes: "no sample passes 0 dBFS",
    }
    Bypass "bypass" "Bypass", bypass: bool = false, {
        help: "Passes the input through, with the same latency.",
        scale: Scale::Switch, version: 1, uptake: Direct,
        panel: Panel::Header.at(2),
        notes: "the host's bypass; it empties the model",
    }
    Order "order" "Order", order: usize = 4, {
        help: "The number of poles. Each makes the slope steeper.",
        scale: Scale::Count { min: 1, max: 8 },
        version: 1, uptake: Rebuild, only_for: Family::Classic,
        panel: Panel::Build.at(1), pages: [Page::Filter.at(6)],
        notes: "Butterworth, Chebyshev and Elliptic",
    }
    Shape "shape" "Shape", shape: f64 = 0.0, {
        help: "Changes the build of a resonator, or the depth of Elliptic's stop band.",
        scale: PERCENT, version: 1, uptake: Morph, only_for: Family::Shaped,
        panel: Panel::Build.at(2), pages: [Page::Body.at(3)],
        notes: "bodies, Waveguide and Elliptic",
    }
    Masses "masses" "Masses", masses: usize = 64, {
        help: "How many masses make up the body. Each adds a mode.",
        scale: Scale::Count { min: 2, max: 256 },
        version: 1, uptake: Morph, only_for: Family::Bodies,
        panel: Panel::Build.at(3), pages: [Page::Body.at(4)],
        notes: "Bar has at least 3; a grid has `⌊√N⌋` full rows",
    }
    Strike "strike" "Strike", strike: f64 = 0.23, {
        help: "Where the input pushes the body.",
        scale: PERCENT,
        version: 1, uptake: Smooth(Quantity::Value), only_for: Family::Bodies,
        panel: Panel::Build.at(4), pages: [Page::Body.at(5)],
        notes: "from the first mass to the last; on a grid, along a slanted line; on Bar, over \
            the middle 70 %, and on Waveguide 94 %",
    }
    Pickup "pickup" "Pickup", pickup: f64 = 0.37, {
        help: "Where the output listens to the body.",
        scale: PERCENT,
        version: 1, uptake: Smooth(Quantity::Value), only_for: Family::Bodies,
        panel: Panel::Build.at(5), pages: [Page::Body.at(6)],
        notes: "as Strike",
    }
    Width "width" "Width", width: f64 = 0.3, {
        help: "The distance between the left and right pickups.",
        scale: PERCENT,
        version: 1, uptake: Smooth(Quantity::Value), only_for: Family::Bodies,
        panel: Panel::Build.at(6), pages: [Page::Body.at(7)],
        notes: "half to each side of Pickup; none on a mono track",
    }
    Tilt "tilt" "Tilt", tilt_db_per_octave: f64 = 0.0, {
        help: "Makes a body's upper modes louder or quieter.",
        scale: Scale::number(-6.0, 6.0, Taper::Linear, Unit::Slope),
        version: 1, uptake: Smooth(Quantity::Value), only_for: Family::Bodies,
        panel: Panel::Build.at(7), pages: [Page::Body.at(8)],
    }
    KeyTrack "key_track" "Key Track", key_track: f64 = 0.0, {
        help: "How far MIDI notes move Cutoff. Middle C leaves it where it is.",
        scale: PERCENT, version: 1, uptake: Smooth(Quantity::Value),
        panel: Panel::Keys.at(5), label: "Track", pages: [Page::Follow.at(6)],
        notes: "at 100 %, note `n` multiplies Cutoff by `2^((n-60)/12)`, where `n` includes bend \
            and tuning; a reset forgets all three",
    }
    Glide "glide" "Glide", glide_s: f64 = 0.0, {
        help: "The time that Cutoff takes from one note to the next.",
        scale: Scale::number(0.0, 2.0, Taper::Cubic, Unit::Seconds), version: 1, uptake: Direct,
        panel: Panel::Keys.at(6), pages: [Page::Follow.at(7), Page::Midi.at(3)],
        notes: "`2·position³`; never under 3 ms",
    }
    EnvAmount "env_amount" "Env Amount", env_octaves: f64 = 0.0, {
        help: "How far a full-scale input moves Cutoff.",
        scale: Scale::number(-6.0, 6.0, Taper::Linear, Unit::Octaves),
        version: 1, uptake: Smooth(Quantity::Value),
        panel: Panel::Envelope.at(1), pages: [Page::Follow.at(3), Page::Follower.at(1)],
        notes: "times `1.25·level/(level + 0.25)`, for a peak level up to 1",
    }
    EnvAttack "env_attack" "Env Attack", env_attack_s: f64 = 0.005, {
        help: "How quickly the follower rises with the input.",
        scale: Scale::number(0.0005, 0.5, Taper::Logarithmic, Unit::Seconds),
        version: 1, uptake: Direct,
        panel: Panel::Envelope.at(2), label: "Attack",
        pages: [Page::Follow.at(4), Page::Modulation.at(6), Page::Follower.at(2)],
        notes: "a time constant; logarithmic",
    }
    EnvRelease "env_release" "Env Release", env_release_s: f64 = 0.15, {
        help: "How quickly the follower falls after it.",
        scale: Scale::number(0.005, 5.0, Taper::Logarithmic, Unit::Seconds),
        version: 1, uptake: Direct,
        panel: Panel::Envelope.at(3), label: "Release",
        pages: [Page::Follow.at(5), Page::Modulation.at(7), Page::Follower.at(3)],
        notes: "a time constant; logarithmic",
    }
    LfoAmount "lfo_amount" "LFO Amount", lfo_octaves: f64 = 0.0, {
        help: "How far the LFO moves Cutoff, up and down.",
        scale: Scale::number(0.0, 4.0, Taper::Linear, Unit::Octaves),
        version: 1, uptake: Smooth(Quantity::Value),
        panel: Panel::Lfo.at(1), pages: [Page::Lfo.at(3)],
        notes: "each way",
    }
    LfoRate "lfo_rate" "LFO Rate", lfo_rate_hz: f64 = 1.0, {
        help: "The LFO's speed while Sync is off.",
        scale: Scale::number(0.01, 40.0, Taper::Logarithmic, Unit::Hertz),
        version: 1, uptake: Direct,
        panel: Panel::Lfo.at(2), label: "Rate",
        pages: [Page::Lfo.at(4), Page::Modulation.at(5)],
        notes: "logarithmic",
    }
    LfoSync "lfo_sync" "LFO Sync", lfo_sync: bool = false, {
        help: "Locks the LFO to the song's tempo and position.",
        scale: Scale::Switch, version: 1, uptake: Direct,
        panel: Panel::Lfo.at(5), label: "Sync", pages: [Page::Lfo.at(5)],
    }
    LfoDivision "lfo_division" "LFO Division", lfo_division: Division = Division::Quarter, {
        help: "The length of one cycle while Sync is on.",
        scale: Scale::choice(Division::IDS, Division::NAMES), version: 1, uptake: Direct,
        panel: Panel::Lfo.at(6), pages: [Page::Lfo.at(6)],
        notes: "with dotted (D) and triplet (T) values; a bar is the host's, or else four \
            quarter notes",
    }
    LfoShape "lfo_shape" "LFO Shape", lfo_shape: LfoShape = LfoShape::Sine, {
        help: "The LFO's waveform.",
        scale: Scale::choice(LfoShape::IDS, LfoShape::NAMES), version: 1, uptake: Direct,
        panel: Panel::Lfo.at(4), pages: [Page::Lfo.at(7)],
        notes: "also Triangle, Saw Up, Saw Down, Square and Random Steps; edges are rounded over \
            2 ms",
    }
    LfoStereo "lfo_stereo" "LFO Stereo", lfo_stereo_degrees: f64 = 0.0, {
        help: "How far the right channel's LFO runs ahead of the left.",
        scale: Scale::number(0.0, 180.0, Taper::Linear, Unit::Degrees), version: 1, uptake: Direct,
        panel: Panel::Lfo.at(3), label: "Stereo", pages: [Page::Lfo.at(8)],
        notes: "for Mouth and the filters but Gyro; the other models have one Cutoff",
    }
    Knob1 "knob_1" "Knob 1", knob_1: f64 = 0.5, {
        help: "Turns the circuit's first pot.",
        scale: PERCENT,
        version: 2, uptake: Smooth(Quantity::Value), only_for: Family::Circuit,
        panel: Panel::Knobs.at(1), pages: [Page::Knobs.at(1)],
        notes: "a circuit's [pots](circuits.md#knobs), in its order",
    }
    Knob2 "knob_2" "Knob 2", knob_2: f64 = 0.5, {
        help: "Turns the circuit's second pot.",
        scale: PERCENT,
        version: 2, uptake: Smooth(Quantity::Value), only_for: Family::Circuit,
        panel: Panel::Knobs.at(2), pages: [Page::Knobs.at(2)],
    }
    Knob3 "knob_3" "Knob 3", knob_3: f64 = 0.5, {
        help: "Turns the circuit's third pot.",
        scale: PERCENT,
        version: 2, uptake: Smooth(Quantity::Value), only_for: Family::Circuit,
        panel: Panel::Knobs.at(3), pages: [Page::Knobs.at(3)],
    }
    Knob4 "knob_4" "Knob 4", knob_4: f64 = 0.5, {
        help: "Turns the circuit's fourth pot.",
        scale: PERCENT,
        version: 2, uptake: Smooth(Quantity::Value), only_for: Family::Circuit,
        panel: Panel::Knobs.at(4), pages: [Page::Knobs.at(4)],
    }
    Knob5 "knob_5" "Knob 5", knob_5: f64 = 0.5, {
        help: "Turns the circuit's fifth pot.",
        scale: PERCENT,
        version: 2, uptake: Smooth(Quantity::Value), only_for: Family::Circuit,
        panel: Panel::Knobs.at(5), pages: [Page::Knobs.at(5)],
    }
    Knob6 "knob_6" "Knob 6", knob_6: f64 = 0.5, {
        help: "Turns the circuit's sixth pot.",
        scale: PERCENT,
        version: 2, uptake: Smooth(Quantity::Value), only_for: Family::Circuit,
        panel: Panel::Knobs.at(6), pages: [Page::Knobs.at(6)],
    }
    Knob7 "knob_7" "Knob 7", knob_7: f64 = 0.5, {
        help: "Turns the circuit's seventh pot.",
        scale: PERCENT,
        version: 2, uptake: Smooth(Quantity::Value), only_for: Family::Circuit,
        panel: Panel::Knobs.at(7), pages: [Page::Knobs.at(7)],
    }
    Knob8 "knob_8" "Knob 8", knob_8: f64 = 0.5, {
        help: "Turns the circuit's eighth pot.",
        scale: PERCENT,
        version: 2, uptake: Smooth(Quantity::Value), only_for: Family::Circuit,
        panel: Panel::Knobs.at(8), pages: [Page::Knobs.at(8)],
    }
    FullScale "full_scale" "Full Scale", full_scale_v: f64 = 1.0, {
        help: "The volts that a sample of 1 stands for, at the circuit's input and at its output.",
        scale: Scale::number(0.01, 10.0, Taper::Logarithmic, Unit::Volts),
        version: 2, uptake: Smooth(Quantity::Value), only_for: Family::Circuit,
        panel: Panel::Model.at(5), pages: [Page::Circuit.at(2)],
        notes: "the volts that a sample of 1 stands for, into and out of a circuit; logarithmic",
    }
    Voices "voices" "Voices", voices: usize = 1, {
        help: "How many notes can ring at once. Over 1, each note takes a resonator of its own.",
        scale: Scale::Count { min: 1, max: 16 },
        version: 3, uptake: Rebuild, only_for: Family::Resonators,
        panel: Panel::Keys.at(1), pages: [Page::Keys.at(1)],
        notes: "[resonators](guide.md#keys)",
    }
    Damper "damper" "Damper", damper: f64 = 0.0, {
        help: "How fast a released note dies. The sustain pedal lifts it.",
        scale: PERCENT,
        version: 3, uptake: Smooth(Quantity::Value), only_for: Family::Resonators,
        panel: Panel::Keys.at(4), pages: [Page::Keys.at(2)],
        notes: "a released note also falls 60 dB in `0.05/damper³` s",
    }
    BendRange "bend_range" "Bend Range", bend_range_semitones: f64 = 2.0, {
        help: "How far the pitch wheel bends a note, times Key Track.",
        scale: Scale::number(0.0, 48.0, Taper::Linear, Unit::Semitones),
        version: 3, uptake: Direct,
        panel: Panel::Keys.at(7), label: "Bend", pages: [Page::Keys.at(5), Page::Midi.at(2)],
        notes: "times Key Track",
    }
    Hammer "hammer" "Hammer", hammer: f64 = 0.0, {
        help: "How loudly each note strikes the resonator, so that keys alone make sound.",
        scale: PERCENT,
        version: 3, uptake: Smooth(Quantity::Value), only_for: Family::Resonators,
        panel: Panel::Keys.at(2), pages: [Page::Keys.at(3)],
        notes: "a note peaks near `0.5·hammer·velocity^1.5` before Output, and at most 3 dB over \
            it",
    }
    Hardness "hardness" "Hardness", hardness: f64 = 0.5, {
        help: "The hammer's felt. A harder one is brighter.",
        scale: PERCENT,
        version: 3, uptake: Smooth(Quantity::Value), only_for: Family::Resonators,
        panel: Panel::Keys.at(3), pages: [Page::Keys.at(4)],
        notes: "at middle C and full velocity, the felt touches for 0.4 to 0.025 of a period",
    }
    Continuous "continuous" "Continuous", continuous: bool = false, {
        help: "Plays the modes of the real object, not of its masses, so that a String is in tune with itself.",
        scale: Scale::Switch, version: 3, uptake: Morph, only_for: Family::Bodies,
        panel: Panel::Model.at(8), pages: [Page::Keys.at(6)],
        notes: "the bodies; Bar then has at most 56 modes",
    }
    Stereo "stereo" "Stereo", stereo: Stereo = Stereo::Pickups, {
        help: "Dual gives each channel a resonator of its own, so that the input keeps its place.",
        scale: Scale::choice(Stereo::IDS, Stereo::NAMES),
        version: 3, uptake: Rebuild, only_for: Family::Resonators,
        panel: Panel::Model.at(9), label: "Dual", pages: [Page::Keys.at(7)],
        notes: "resonators, on a stereo track",
    }
    AutoLevel "auto_level" "Auto Level", auto_level: bool = false, {
        help: "Slowly turns the model up or down, so that it stays as loud as its input.",
        scale: Scale::Switch, version: 3, uptake: Direct,
        panel: Panel::Output.at(4), label: "Auto", pages: [Page::Keys.at(8), Page::Levels.at(3)],
        notes: "see [Auto Level](#auto-level)",
    }
    EnvSource "env_source" "Env Source", env_source: EnvSource = EnvSource::Input, {
        help: "What the envelope follower hears.",
        scale: Scale::choice(EnvSource::IDS, EnvSource::NAMES), version: 4, uptake: Direct,
        panel: Panel::Envelope.at(4), pages: [Page::Follow.at(8), Page::Modulation.at(8)],
        notes: "what the envelope follower [hears](#sidechain)",
    }
    Mod1Source "mod_1_source" "Mod 1 Source", mod_1_source: ModSource = ModSource::Off, {
        help: "What the first modulation route follows.",
        scale: SOURCES, version: 4, uptake: Direct, is_automatable: false,
        panel: Panel::Routes.at(1),
        notes: "see [Modulation](#modulation)",
    }
    Mod1Target "mod_1_target" "Mod 1 Target", mod_1_target: Param = Param::Cutoff, {
        help: "The knob that the first route turns.",
        scale: TARGETS, version: 4, uptake: Direct, is_automatable: false,
        panel: Panel::Routes.at(2),
    }
    Mod1Amount "mod_1_amount" "Mod 1 Amount", mod_1_amount: f64 = 0.0, {
        help: "How far the first route turns its knob, as a part of the whole travel.",
        scale: TRAVEL, version: 4, uptake: Direct,
        panel: Panel::Routes.at(3), pages: [Page::Modulation.at(1)],
        notes: "of the target's knob travel",
    }
    Mod2Source "mod_2_source" "Mod 2 Source", mod_2_source: ModSource = ModSource::Off, {
        help: "What the second modulation route follows.",
        scale: SOURCES, version: 4, uptake: Direct, is_automatable: false,
        panel: Panel::Routes.at(4),
    }
    Mod2Target "mod_2_target" "Mod 2 Target", mod_2_target: Param = Param::Cutoff, {
        help: "The knob that the second route turns.",
        scale: TARGETS, version: 4, uptake: Direct, is_automatable: false,
        panel: Panel::Routes.at(5),
    }
    Mod2Amount "mod_2_amount" "Mod 2 Amount", mod_2_amount: f64 = 0.0, {
        help: "How far the second route turns its knob, as a part of the whole travel.",
        scale: TRAVEL, version: 4, uptake: Direct,
        panel: Panel::Routes.at(6), pages: [Page::Modulation.at(2)],
    }
    Mod3Source "mod_3_source" "Mod 3 Source", mod_3_source: ModSource = ModSource::Off, {
        help: "What the third modulation route follows.",
        scale: SOURCES, version: 4, uptake: Direct, is_automatable: false,
        panel: Panel::Routes.at(7),
    }
    Mod3Target "mod_3_target" "Mod 3 Target", mod_3_target: Param = Param::Cutoff, {
        help: "The knob that the third route turns.",
        scale: TARGETS, version: 4, uptake: Direct, is_automatable: false,
        panel: Panel::Routes.at(8),
    }
    Mod3Amount "mod_3_amount" "Mod 3 Amount", mod_3_amount: f64 = 0.0, {
        help: "How far the third route turns its knob, as a part of the whole travel.",
        scale: TRAVEL, version: 4, uptake: Direct,
        panel: Panel::Routes.at(9), pages: [Page::Modulation.at(3)],
    }
    Mod4Source "mod_4_source" "Mod 4 Source", mod_4_source: ModSource = ModSource::Off, {
        help: "What the fourth modulation route follows.",
        scale: SOURCES, version: 4, uptake: Direct, is_automatable: false,
        panel: Panel::Routes.at(10),
    }
    Mod4Target "mod_4_target" "Mod 4 Target", mod_4_target: Param = Param::Cutoff, {
        help: "The knob that the fourth route turns.",
        scale: TARGETS, version: 4, uptake: Direct, is_automatable: false,
        panel: Panel::Routes.at(11),
    }
    Mod4Amount "mod_4_amount" "Mod 4 Amount", mod_4_amount: f64 = 0.0, {
        help: "How far the fourth route turns its knob, as a part of the whole travel.",
        scale: TRAVEL, version: 4, uptake: Direct,
        panel: Panel::Routes.at(12), pages: [Page::Modulation.at(4)],
    }
    Resampler "resampler" "Resampler", resampler: Resampler = Resampler::LinearPhase, {
        help: "Oversampling's filters. Low Latency is quick enough to play through, and shifts the treble's phase.",
        scale: Scale::choice(Resampler::IDS, Resampler::NAMES),
        version: 4, uptake: Fade, is_automatable: false,
        panel: Panel::Digitising.at(3), label: "Low Latency",
        notes: "see [Resamplers](#resamplers)",
    }
    Mpe "mpe" "MPE", mpe: bool = true, {
        help: "On, MIDI channels are the fingers of one player. Off, they are the parts of a song, each with its own wheel and pedals.",
        scale: Scale::Switch, version: 5, uptake: Direct,
        panel: Panel::Keys.at(9), label: "MPE", pages: [Page::Midi.at(1)],
        notes: "see [MIDI](midi.md#channels-and-mpe)",
    }
    GlideMode "glide_mode" "Glide Mode", glide_mode: GlideMode = GlideMode::Always, {
        help: "Legato glides only from a key that is still held.",
        scale: Scale::choice(GlideMode::IDS, GlideMode::NAMES), version: 5, uptake: Direct,
        panel: Panel::Keys.at(8), label: "Legato", pages: [Page::Midi.at(4)],
        notes: "see [MIDI](midi.md#glide)",
    }
    Input "input" "Input", input: InputMode = InputMode::Stereo, {
        help: "What the plugin hears on both sides. Left suits a guitar in the first input of a pair.",
        scale: Scale::choice(InputMode::IDS, InputMode::NAMES), version: 5, uptake: Fade,
        panel: Panel::Output.at(7), pages: [Page::Levels.at(1)],
        notes: "also Left and Right; Mono is `(L+R)/2`; Mix blends this, and Bypass passes the \
            true input",
    }
    DcBlock "dc_block" "DC Block", dc_block: bool = false, {
        help: "Removes the steady offset that distortion can add to the model's sound.",
        scale: Scale::Switch, version: 5, uptake: Smooth(Quantity::Value),
        panel: Panel::Output.at(6), label: "DC", pages: [Page::Levels.at(2)],
        notes: "a first-order high-pass at 5 Hz, before Auto Level",
    }
    WetLevel "wet_level" "Wet Level", wet_db: f64 = 0.0, {
        help: "The gain of the model's sound alone, before Mix.",
        scale: Scale::number(-24.0, 24.0, Taper::Linear, Unit::Decibels),
        version: 5, uptake: Smooth(Quantity::Gain),
        panel: Panel::Output.at(1), label: "Wet", pages: [Page::Levels.at(4)],
        notes: "after Auto Level and before Mix",
    }
    WetPolarity "wet_polarity" "Wet Polarity", wet_polarity: Polarity = Polarity::Normal, {
        help: "Turns the model's sound upside down, so that a circuit which inverts does not cancel in Mix.",
        scale: Scale::choice(Polarity::IDS, Polarity::NAMES),
        version: 5, uptake: Smooth(Quantity::Value),
        panel: Panel::Output.at(5), label: "Invert", pages: [Page::Levels.at(5)],
        notes: "before Mix",
    }
    Vowel "vowel" "Vowel", vowel: f64 = 0.5, {
        help: "The shape of the mouth: U, O, A, E and I, at each quarter.",
        scale: PERCENT, version: 5, uptake: Smooth(Quantity::Value), only_for: Family::Mouth,
        panel: Panel::Model.at(1), pages: [Page::Mouth.at(1)],
        notes: "[Mouth](#mouth): U, O, A, E and I, at each quarter",
    }
    Mod5Source "mod_5_source" "Mod 5 Source", mod_5_source: ModSource = ModSource::Off, {
        help: "What the fifth modulation route follows.",
        scale: SOURCES, version: 5, uptake: Direct, is_automatable: false,
        panel: Panel::Routes.at(13),
    }
    Mod5Target "mod_5_target" "Mod 5 Target", mod_5_target: Param = Param::Cutoff, {
        help: "The knob that the fifth route turns.",
        scale: TARGETS, version: 5, uptake: Direct, is_automatable: false,
        panel: Panel::Routes.at(14),
    }
    Mod5Amount "mod_5_amount" "Mod 5 Amount", mod_5_amount: f64 = 0.0, {
        help: "How far the fifth route turns its knob, as a part of the whole travel.",
        scale: TRAVEL, version: 5, uptake: Direct,
        panel: Panel::Routes.at(15), pages: [Page::MoreModulation.at(1)],
    }
    Mod6Source "mod_6_source" "Mod 6 Source", mod_6_source: ModSource = ModSource::Off, {
        help: "What the sixth modulation route follows.",
        scale: SOURCES, version: 5, uptake: Direct, is_automatable: false,
        panel: Panel::Routes.at(16),
    }
    Mod6Target "mod_6_target" "Mod 6 Target", mod_6_target: Param = Param::Cutoff, {
        help: "The knob that the sixth route turns.",
        scale: TARGETS, version: 5, uptake: Direct, is_automatable: false,
        panel: Panel::Routes.at(17),
    }
    Mod6Amount "mod_6_amount" "Mod 6 Amount", mod_6_amount: f64 = 0.0, {
        help: "How far the sixth route turns its knob, as a part of the whole travel.",
        scale: TRAVEL, version: 5, uptake: Direct,
        panel: Panel::Routes.at(18), pages: [Page::MoreModulation.at(2)],
    }
    Mod7Source "mod_7_source" "Mod 7 Source", mod_7_source: ModSource = ModSource::Off, {
        help: "What the seventh modulation route follows.",
        scale: SOURCES, version: 5, uptake: Direct, is_automatable: false,
        panel: Panel::Routes.at(19),
    }
    Mod7Target "mod_7_target" "Mod 7 Target", mod_7_target: Param = Param::Cutoff, {
        help: "The knob that the seventh route turns.",
        scale: TARGETS, version: 5, uptake: Direct, is_automatable: false,
        panel: Panel::Routes.at(20),
    }
    Mod7Amount "mod_7_amount" "Mod 7 Amount", mod_7_amount: f64 = 0.0, {
        help: "How far the seventh route turns its knob, as a part of the whole travel.",
        scale: TRAVEL, version: 5, uptake: Direct,
        panel: Panel::Routes.at(21), pages: [Page::MoreModulation.at(3)],
    }
    Mod8Source "mod_8_source" "Mod 8 Source", mod_8_source: ModSource = ModSource::Off, {
        help: "What the eighth modulation route follows.",
        scale: SOURCES, version: 5, uptake: Direct, is_automatable: false,
        panel: Panel::Routes.at(22),
    }
    Mod8Target "mod_8_target" "Mod 8 Target", mod_8_target: Param = Param::Cutoff, {
        help: "The knob that the eighth route turns.",
        scale: TARGETS, version: 5, uptake: Direct, is_automatable: false,
        panel: Panel::Routes.at(23),
    }
    Mod8Amount "mod_8_amount" "Mod 8 Amount", mod_8_amount: f64 = 0.0, {
        help: "How far the eighth route turns its knob, as a part of the whole travel.",
        scale: TRAVEL, version: 5, uptake: Direct,
        panel: Panel::Routes.at(24), pages: [Page::MoreModulation.at(4)],
    }
    LfoRetrigger "lfo_retrigger" "LFO Retrigger", lfo_retrigger: bool = false, {
        help: "Each note starts the LFO again.",
        scale: Scale::Switch, version: 5, uptake: Direct,
        panel: Panel::Lfo.at(7), label: "Retrigger", pages: [Page::MoreModulation.at(7)],
        notes: "with Sync on, the LFO then keeps the song's tempo but not its position",
    }
    EnvLowCut "env_low_cut" "Env Low Cut", env_low_cut_hz: f64 = 10.0, {
        help: "The follower ignores sound under this pitch, so that it can follow a snare or a hi-hat.",
        scale: Scale::number(10.0, 10_000.0, Taper::Logarithmic, Unit::LowCut),
        version: 5, uptake: Direct,
        panel: Panel::Envelope.at(5), label: "Low Cut", pages: [Page::Follower.at(4)],
        notes: "12 dB an octave, from 10 Hz; logarithmic",
    }
    EnvHighCut "env_high_cut" "Env High Cut", env_high_cut_hz: f64 = 20_000.0, {
        help: "The follower ignores sound over this pitch, so that it can follow a kick or a bass.",
        scale: Scale::number(20.0, 20_000.0, Taper::Logarithmic, Unit::HighCut),
        version: 5, uptake: Direct,
        panel: Panel::Envelope.at(6), label: "High Cut", pages: [Page::Follower.at(5)],
        notes: "12 dB an octave, up to 20 kHz; logarithmic",
    }
    AdsrAttack "adsr_attack" "ADSR Attack", adsr_attack_s: f64 = 0.002, {
        help: "The time that the ADSR takes to rise.",
        scale: Scale::number(0.0005, 10.0, Taper::Logarithmic, Unit::Seconds),
        version: 5, uptake: Direct,
        panel: Panel::Adsr.at(1), label: "Attack", pages: [Page::Adsr.at(1)],
        notes: "see [ADSR](#adsr); logarithmic",
    }
    AdsrDecay "adsr_decay" "ADSR Decay", adsr_decay_s: f64 = 0.4, {
        help: "The time that the ADSR then takes to fall to Sustain.",
        scale: Scale::number(0.005, 20.0, Taper::Logarithmic, Unit::Seconds),
        version: 5, uptake: Direct,
        panel: Panel::Adsr.at(2), label: "Decay", pages: [Page::Adsr.at(2)],
        notes: "logarithmic",
    }
    AdsrSustain "adsr_sustain" "ADSR Sustain", adsr_sustain: f64 = 0.0, {
        help: "The level at which the ADSR stays while the note or the hit lasts.",
        scale: PERCENT, version: 5, uptake: Direct,
        panel: Panel::Adsr.at(3), label: "Sustain", pages: [Page::Adsr.at(3)],
    }
    AdsrRelease "adsr_release" "ADSR Release", adsr_release_s: f64 = 0.4, {
        help: "The time that the ADSR takes to fall once the note or the hit has ended.",
        scale: Scale::number(0.005, 20.0, Taper::Logarithmic, Unit::Seconds),
        version: 5, uptake: Direct,
        panel: Panel::Adsr.at(4), label: "Release", pages: [Page::Adsr.at(4)],
        notes: "logarithmic",
    }
    AdsrTrigger "adsr_trigger" "ADSR Trigger", adsr_trigger: Trigger = Trigger::Notes, {
        help: "What starts the ADSR: a MIDI note, or a hit in the track or in the sidechain.",
        scale: Scale::choice(Trigger::IDS, Trigger::NAMES), version: 5, uptake: Direct,
        panel: Panel::Adsr.at(6), pages: [Page::Adsr.at(5)],
        notes: "also Input",
    }
    AdsrThreshold "adsr_threshold" "ADSR Threshold", adsr_threshold_db: f64 = -24.0, {
        help: "How loud a hit must be to start the ADSR.",
        scale: Scale::number(-60.0, 0.0, Taper::Linear, Unit::Decibels),
        version: 5, uptake: Direct,
        panel: Panel::Adsr.at(5), label: "Threshold", pages: [Page::Adsr.at(6)],
        notes: "a peak, against full scale",
    }
    StepsDivision "steps_division" "Steps Division", steps_division: Division = Division::Sixteenth, {
        help: "The length of one step.",
        scale: Scale::choice(Division::IDS, Division::NAMES), version: 5, uptake: Direct,
        panel: Panel::Steps.at(2), pages: [Page::MoreModulation.at(5)],
        notes: "as LFO Division; see [Steps](#steps)",
    }
    StepsSmooth "steps_smooth" "Steps Smooth", steps_smooth: f64 = 0.0, {
        help: "How much of each step is spent sliding to the next.",
        scale: PERCENT, version: 5, uptake: Direct,
        panel: Panel::Steps.at(1), label: "Smooth", pages: [Page::MoreModulation.at(6)],
    }
}

macro_rules! targets {
    ($($variant:ident),+) => {
        impl Param {
            /// What a modulation route can move, in the order of its target's choices.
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
    Hammer, Damper, EnvAmount, LfoAmount,
    LfoRate, Vowel, WetLevel, EnvLowCut, EnvHighCut,
    AdsrAttack, AdsrDecay, AdsrSustain, AdsrRelease, AdsrThreshold, StepsSmooth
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
