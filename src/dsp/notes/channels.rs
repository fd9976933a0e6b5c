//! MIDI's sixteen channels: their wheels, pressure, pedals and bend ranges, and MPE's zones.
//!
//! In MPE (the MIDI Association's "MIDI Polyphonic Expression") each note takes a *member* channel,
//! so that the wheel and pressure are its own. A *zone* is some members and one *master* channel,
//! whose wheel and pressure act on them all.

use super::message::Touches;
use super::message::controller::{DATA_ENTRY, DATA_ENTRY_FINE, NRPN_LOW, RPN_HIGH, RPN_LOW};

pub const CHANNELS: u8 = 16;
/// The masters of the lower zone and the upper. The members follow the first, and lead up to the last.
const MASTERS: [u8; 2] = [0, CHANNELS - 1];
/// The bend ranges that declaring a zone sets.
const MASTER_BEND_SEMITONES: f64 = 2.0;
const MEMBER_BEND_SEMITONES: f64 = 48.0;

/// The number of a registered parameter (RPN), high byte first.
type Rpn = [u8; 2];
const BEND_RANGE: Rpn = [0, 0];
const ZONE_SIZE: Rpn = [0, 6];
const NO_RPN: Rpn = [127, 127];

/// The sustain pedal's values between which the dampers rise.
const HALF_PEDAL: [f64; 2] = [31.0, 96.0];
/// MIDI counts a pedal as down from this value.
pub const PEDAL_DOWN: u8 = 64;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Pedals {
    /// From 0 to 127.
    pub sustain: u8,
    pub is_sostenuto_down: bool,
}

impl Pedals {
    /// How much of the Damper's rate the sustain pedal leaves, from 0 to 1. The square is a choice
    /// of feel: it leaves more of the travel to the long rings.
    pub fn damping(self) -> f64 {
        let [resting, lifted] = HALF_PEDAL;
        ((lifted - f64::from(self.sustain)) / (lifted - resting)).clamp(0.0, 1.0).powi(2)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Channel {
    /// From -1 to 1.
    pub wheel: f64,
    pub touches: Touches,
    pedals: Pedals,
    /// What MIDI has set in place of the parameter Bend Range.
    bend_range_semitones: Option<f64>,
    /// What data entry goes to.
    rpn: Rpn,
}

impl Channel {
    const AT_REST: Self = Self {
        wheel: 0.0,
        touches: [0.0; _],
        pedals: Pedals { sustain: 0, is_sostenuto_down: false },
        bend_range_semitones: None,
        rpn: NO_RPN,
    };
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Channels {
    list: [Channel; CHANNELS as usize],
    /// As the last message on any channel left them. With MPE on, these act on every note.
    last_pedals: Pedals,
    /// How many members each zone has, once a controller has declared one.
    zone_sizes: Option<[u8; 2]>,
    /// The parameter MPE.
    pub is_mpe: bool,
    /// The parameter Bend Range.
    bend_range_semitones: f64,
}

impl Default for Channels {
    fn default() -> Self {
        Self {
            list: [Channel::AT_REST; _],
            last_pedals: Pedals::default(),
            zone_sizes: None,
            is_mpe: true,
            bend_range_semitones: 0.0,
        }
    }
}

impl Channels {
    pub fn get(&self, channel: u8) -> &Channel {
        &self.list[usize::from(channel % CHANNELS)]
    }

    pub fn get_mut(&mut self, channel: u8) -> &mut Channel {
        &mut self.list[usize::from(channel % CHANNELS)]
    }

    /// Until a zone is declared, all the channels are the lower one.
    fn zone_sizes(&self) -> [u8; 2] {
        self.zone_sizes.unwrap_or([CHANNELS - 1, 0])
    }

    /// The master of the zone in which this channel is a member.
    pub fn master_of(&self, channel: u8) -> Option<u8> {
        let mut zones = MASTERS.into_iter().zip(self.zone_sizes()).filter(|_| self.is_mpe);
        let zone = zones.find(|&(master, size)| (1..=size).contains(&master.abs_diff(channel)));
        zone.map(|(master, _)| master)
    }

    pub fn pedals(&self, channel: u8) -> Pedals {
        if self.is_mpe { self.last_pedals } else { self.get(channel).pedals }
    }

    pub fn move_pedals(&mut self, channel: u8, change: impl Fn(&mut Pedals)) {
        change(&mut self.get_mut(channel).pedals);
        change(&mut self.last_pedals);
    }

    /// Follows the parameter Bend Range. Moving it overrules what MIDI has set.
    pub fn set_bend_range(&mut self, semitones: f64) {
        if std::mem::replace(&mut self.bend_range_semitones, semitones) != semitones {
            self.list.iter_mut().for_each(|channel| channel.bend_range_semitones = None);
        }
    }

    /// What a note's `wheel` and its master's add to its pitch.
    pub fn bend_semitones(&self, channel: u8, wheel: f64) -> f64 {
        let own_range = self.get(channel).bend_range_semitones.unwrap_or(self.bend_range_semitones);
        // An MPE player sets Bend Range for the members, which is far too wide for the master.
        let usual_master_range = MASTER_BEND_SEMITONES.min(self.bend_range_semitones);
        let master = self.master_of(channel).map(|master| self.get(master));
        let master_bend = master.map_or(0.0, |master| {
            master.wheel * master.bend_range_semitones.unwrap_or(usual_master_range)
        });
        wheel * own_range + master_bend
    }

    /// Forgets the chosen RPN, as Reset All Controllers does. What that has set stays.
    pub fn forget_rpn(&mut self, channel: u8) {
        self.get_mut(channel).rpn = NO_RPN;
    }

    /// Takes one of the controllers that choose a parameter or enter its value.
    pub fn enter(&mut self, channel: u8, number: u8, value: u8) {
        let Channel { rpn, bend_range_semitones, .. } = *self.get(channel);
        match (number, rpn) {
            (RPN_HIGH, _) => self.get_mut(channel).rpn[0] = value,
            (RPN_LOW, _) => self.get_mut(channel).rpn[1] = value,
            (NRPN_LOW, _) => self.forget_rpn(channel),
            (DATA_ENTRY, BEND_RANGE) => self.enter_bend_range(channel, value.into()),
            (DATA_ENTRY_FINE, BEND_RANGE) => {
                let whole = bend_range_semitones.unwrap_or(self.bend_range_semitones).floor();
                self.enter_bend_range(channel, whole + f64::from(value.min(99)) / 100.0);
            }
            (DATA_ENTRY, ZONE_SIZE) if self.is_mpe => self.declare_zone(channel, value),
            _ => {}
        }
    }

    /// The members of a declared zone share one range. Where none is declared, the channels may be
    /// the parts of a song, and each keeps its own.
    fn enter_bend_range(&mut self, channel: u8, semitones: f64) {
        let master = self.master_of(channel).filter(|_| self.zone_sizes.is_some());
        for other in 0..CHANNELS {
            if other == channel || (master.is_some() && self.master_of(other) == master) {
                self.get_mut(other).bend_range_semitones = Some(semitones);
            }
        }
    }

    /// MPE's configuration message. The other zone gives up the channels that this one needs.
    fn declare_zone(&mut self, master: u8, size: u8) {
        let Some(zone) = MASTERS.iter().position(|&it| it == master) else { return };
        let mut sizes = self.zone_sizes();
        sizes[zone] = size.min(CHANNELS - 1);
        if size > 0 {
            sizes[1 - zone] = sizes[1 - zone].min((CHANNELS - 2).saturating_sub(size));
        }
        let earlier = *self;
        self.zone_sizes = Some(sizes);
        for channel in 0..CHANNELS {
            let (was_led_by, is_led_by) = (earlier.master_of(channel), self.master_of(channel));
            let range = &mut self.get_mut(channel).bend_range_semitones;
            if is_led_by == Some(master) {
                *range = Some(MEMBER_BEND_SEMITONES);
            } else if channel == master && size > 0 {
                *range = Some(MASTER_BEND_SEMITONES);
            } else if is_led_by != was_led_by {
                *range = None;
            }
        }
    }
}
