//! What a row of the table says about its parameter.

use std::f64::consts::LN_10;

use super::scale::Scale;
use crate::dsp::choices::choice;
use crate::dsp::controls::Setup;

#[derive(Debug, Clone, Copy)]
pub struct Row {
    pub scale: Scale,
    /// The version of the state and of the preset in which it came.
    pub version: usize,
    pub uptake: Uptake,
    /// Set if only some models read it. Those list it in their `Behaviour`.
    pub only_for: Option<Family>,
    /// False for those that restart the model, change the latency, or are lists that may grow.
    pub is_automatable: bool,
    /// Where its control is in the editor.
    pub panel: Place<Panel>,
    /// A shorter name for its panel. With one, a choice of two is shown as a switch for the second.
    pub label: Option<&'static str>,
    /// Where it is on a hardware controller.
    pub pages: &'static [Place<Page>],
    /// What the manual's table adds to its range and default.
    #[cfg_attr(not(test), expect(dead_code, reason = "a test writes the manual's table"))]
    pub notes: &'static str,
}

/// The models that a parameter is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Family {
    Classic,
    /// Those whose description says what Shape does.
    Shaped,
    Bodies,
    Resonators,
    Circuit,
    Mouth,
}

impl Family {
    /// Why such a parameter does nothing in any other model.
    pub fn why_idle(self) -> &'static str {
        match self {
            Self::Classic => "Only the classic filters have an order.",
            Self::Shaped => "This model has no shape to change.",
            Self::Bodies => "This acts on the bodies, such as String and Plate.",
            Self::Resonators => "This acts on resonators, such as String and Waveguide.",
            Self::Circuit => "This acts on the Circuit model.",
            Self::Mouth => "This acts on the Mouth model.",
        }
    }
}

/// A group of controls, and a parameter's position in it from 1.
#[derive(Debug, Clone, Copy)]
pub struct Place<Group> {
    pub group: Group,
    pub position: u8,
}

/// A group of controls in the editor.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Panel {
    Header,
    Model,
    Build,
    Digitising,
    Knobs,
    Output,
    Envelope,
    Lfo,
    Adsr,
    Steps,
    Keys,
    Routes,
}

impl Panel {
    /// The group that a host lists its parameters in.
    pub fn name(self) -> &'static str {
        match self {
            Self::Model => "Model",
            Self::Build => "Build",
            Self::Digitising => "Digitising",
            Self::Knobs => "Knobs",
            Self::Header | Self::Output => "Output",
            Self::Envelope => "Envelope",
            Self::Lfo => "LFO",
            Self::Adsr => "ADSR",
            Self::Steps => "Steps",
            Self::Keys => "Keys",
            Self::Routes => "Modulation",
        }
    }

    pub(super) const fn at(self, position: u8) -> Place<Self> {
        Place { group: self, position }
    }
}

choice! {
    /// One of CLAP's remote-control pages, which has room for eight parameters.
    Page {
        Filter "filter" "Filter",
        Body "body" "Body",
        Follow "follow" "Follow",
        Lfo "lfo" "LFO",
        Knobs "knobs" "Knobs",
        Circuit "circuit" "Circuit",
        Keys "keys" "Keys",
        Modulation "modulation" "Modulation",
        Midi "midi" "MIDI",
        Levels "levels" "Levels",
        Mouth "mouth" "Mouth",
        Follower "follower" "Follower",
        Adsr "adsr" "ADSR",
        MoreModulation "more-modulation" "More Modulation",
    }
}

impl Page {
    pub(super) const fn at(self, position: u8) -> Place<Self> {
        assert!(1 <= position && position <= 8, "a page has eight places");
        Place { group: self, position }
    }
}

/// How a change of a parameter reaches the sound.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Uptake {
    /// It is smoothed as this quantity and has a control signal, so it can be modulated.
    Smooth(Quantity),
    /// The same for Cutoff, which is smoothed and moved in octaves.
    Pitch,
    /// The code that uses it reads it from the settings. If it is a source's, routes turn it once a tick.
    Direct,
    /// The engine fades to a new sound.
    Fade,
    /// A model that is designed from it gets a new design, and morphs to that.
    Morph,
    /// A model that is designed from it gets a new design, and the engine fades to that.
    Rebuild,
}

impl Uptake {
    #[inline(always)]
    pub fn quantity(self) -> Quantity {
        if let Self::Smooth(quantity) = self { quantity } else { Quantity::Value }
    }
}

/// What a parameter's control signal holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    Value,
    /// The factor that decibels come to.
    Gain,
    /// See [`Setup::leak`].
    Leak,
}

impl Quantity {
    pub fn of(self, value: f64, setup: &Setup) -> f64 {
        match self {
            Self::Value => value,
            Self::Gain => gain(value),
            Self::Leak => setup.leak(value),
        }
    }

    /// The parameter's value that comes to this amount.
    pub fn value(self, amount: f64, setup: &Setup) -> f64 {
        match self {
            Self::Value => amount,
            Self::Gain => 20.0 * amount.log10(),
            Self::Leak => setup.loss_g(amount),
        }
    }
}

/// `10^(dB/20)`.
pub fn gain(decibels: f64) -> f64 {
    (decibels * (LN_10 / 20.0)).exp()
}
