//! VST3 has no MIDI controllers, so each that we use is a hidden parameter.

use nice_plug::prelude::NoteEvent as Sent;

use super::sdk::*;
use crate::engine::NoteEvent;

const WHEEL: u8 = ControllerNumbers_::kPitchBend as u8;
const PRESSURE: u8 = ControllerNumbers_::kAfterTouch as u8;
/// One parameter serves all channels. The wheel and pressure have one for each, as MPE needs.
const SHARED: [u8; 4] =
    [NoteEvent::ALL_SOUND_OFF, NoteEvent::ALL_NOTES_OFF, NoteEvent::PEDAL, NoteEvent::MOD_WHEEL];
/// The framework keeps its parameters' ids out of the last 16 × 130 under 2³¹.
const FIRST_ID: ParamID = (1 << 31) - 16 * 130;

#[derive(Debug, Clone, Copy)]
pub struct Controller {
    number: u8,
    channel: u8,
}

impl Controller {
    pub const COUNT: usize = SHARED.len() + 2 * 16;

    pub fn all() -> impl Iterator<Item = Self> {
        let own = [WHEEL, PRESSURE]
            .into_iter()
            .flat_map(|number| (0..16).map(move |channel| Self { number, channel }));
        SHARED.into_iter().map(|number| Self { number, channel: 0 }).chain(own)
    }

    pub fn assigned(number: CtrlNumber, channel: int16) -> Option<Self> {
        Self::all().find(|it| {
            number == i16::from(it.number)
                && (channel == i16::from(it.channel) || SHARED.contains(&it.number))
        })
    }

    pub fn id(self) -> ParamID {
        FIRST_ID + 130 * ParamID::from(self.channel) + ParamID::from(self.number)
    }

    pub fn with_id(id: ParamID) -> Option<Self> {
        Self::all().find(|controller| controller.id() == id)
    }

    /// Its position while nobody touches it.
    pub fn rest(self) -> ParamValue {
        if self.number == WHEEL { 0.5 } else { 0.0 }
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

    pub fn event(self, timing: u32, value: f32) -> Sent<()> {
        let Self { number, channel } = self;
        match number {
            WHEEL => Sent::MidiPitchBend { timing, channel, value },
            PRESSURE => Sent::MidiChannelPressure { timing, channel, pressure: value },
            cc => Sent::MidiCC { timing, channel, cc, value },
        }
    }
}
