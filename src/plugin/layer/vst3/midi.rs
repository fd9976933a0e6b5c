//! VST3 has no MIDI controllers, so each that we use is a hidden parameter.

use super::sdk::*;
use crate::dsp::notes::controller::*;
use crate::dsp::notes::{Address, CHANNELS, Message, Touch};

const WHEEL: u8 = ControllerNumbers_::kPitchBend as u8;
const PRESSURE: u8 = ControllerNumbers_::kAfterTouch as u8;
/// One parameter serves all channels.
const SHARED: [u8; 4] = [ALL_SOUND_OFF, MOD_WHEEL, BREATH, EXPRESSION];
/// Each channel has its own. A host gives each parameter a queue, which loses the order of the
/// messages on one sample, so those are taken in this order.
const OWN: [u8; 12] = [
    RESET,
    NRPN_LOW,
    RPN_HIGH,
    RPN_LOW,
    DATA_ENTRY,
    DATA_ENTRY_FINE,
    ALL_NOTES_OFF,
    SUSTAIN,
    SOSTENUTO,
    WHEEL,
    PRESSURE,
    SLIDE,
];
const NUMBERS: ParamID = 130;
/// The framework keeps its parameters' ids out of the last 16 × 130 under 2³¹.
const FIRST_ID: ParamID = (1 << 31) - CHANNELS as ParamID * NUMBERS;

#[derive(Debug, Clone, Copy)]
pub struct Controller {
    number: u8,
    channel: u8,
}

impl Controller {
    pub const COUNT: usize = SHARED.len() + OWN.len() * CHANNELS as usize;

    pub fn all() -> impl Iterator<Item = Self> {
        let own = OWN
            .into_iter()
            .flat_map(|number| (0..CHANNELS).map(move |channel| Self { number, channel }));
        SHARED.into_iter().map(|number| Self { number, channel: 0 }).chain(own)
    }

    /// Controllers that do the same share a parameter.
    pub fn assigned(number: CtrlNumber, channel: int16) -> Option<Self> {
        let number = match u8::try_from(number).ok()? {
            number @ (WHEEL | PRESSURE) => number,
            number => acting_as(number)?,
        };
        let channel = u8::try_from(channel).ok().filter(|&channel| channel < CHANNELS)?;
        Some(Self { number, channel: if SHARED.contains(&number) { 0 } else { channel } })
    }

    pub fn id(self) -> ParamID {
        FIRST_ID + NUMBERS * ParamID::from(self.channel) + ParamID::from(self.number)
    }

    pub fn with_id(id: ParamID) -> Option<Self> {
        let place = id.checked_sub(FIRST_ID)?;
        let found =
            Self::assigned((place % NUMBERS) as CtrlNumber, (place / NUMBERS).try_into().ok()?);
        found.filter(|controller| controller.id() == id)
    }

    /// Its turn among the controllers on one sample. Those of MPE's master channels come first,
    /// since declaring a zone sets the members' bend ranges. A reset comes before what it resets on all channels.
    pub fn turn(self) -> (bool, bool, u8, Option<usize>) {
        let is_member = (1..CHANNELS - 1).contains(&self.channel);
        let place = OWN.iter().position(|&number| number == self.number);
        (matches!(self.number, MOD_WHEEL | BREATH | EXPRESSION), is_member, self.channel, place)
    }

    /// Whether this value is half of the RPN that chooses nothing, which ends a data entry.
    pub fn is_null_rpn(self, value: f32) -> bool {
        matches!(self.number, RPN_HIGH | RPN_LOW) && value > 126.5 / 127.0
    }

    /// Its position while nobody touches it. A host that sends these changes nothing.
    pub fn rest(self) -> ParamValue {
        match self.number {
            WHEEL => 0.5,
            RPN_HIGH | RPN_LOW | EXPRESSION => 1.0,
            _ => 0.0,
        }
    }

    pub fn info(self) -> ParameterInfo {
        use ParameterInfo_::ParameterFlags_::{kIsHidden, kIsReadOnly};
        // Hosts that ignore the flags know such parameters by this beginning.
        let name = format!("MIDI CC {} on channel {}", self.number, self.channel + 1);
        let mut title = [0; 128];
        title.iter_mut().zip(name.encode_utf16()).for_each(|(place, unit)| *place = unit);
        ParameterInfo {
            id: self.id(),
            title,
            shortTitle: title,
            units: [0; 128],
            stepCount: 0,
            defaultNormalizedValue: self.rest(),
            unitId: kRootUnitId,
            flags: kIsHidden | kIsReadOnly,
        }
    }

    pub fn message(self, value: f32) -> Message {
        let (Self { number, channel }, value) = (self, f64::from(value));
        match number {
            WHEEL => Message::wheel(channel, (value * 16_383.0).round()),
            PRESSURE => Message::Touch(Touch::Pressure, Address::of_channel(channel), value),
            _ => Message::Controller { channel, number, value },
        }
    }
}
