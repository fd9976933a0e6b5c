//! The controller: parameters, MIDI controllers and the view.

use std::sync::atomic::Ordering::Relaxed;

use super::events::EXPRESSIONS;
use super::midi::Controller;
use super::sdk::ParameterInfo_::ParameterFlags_::kIsList;
use super::sdk::*;
use super::view::View;
use super::{Layer, answer};
use crate::engine::Param;

impl IEditControllerTrait for Layer {
    forward! { IEditControllerTrait:
        setComponentState(stream: *mut IBStream) -> tresult;
        setState(stream: *mut IBStream) -> tresult;
        getState(stream: *mut IBStream) -> tresult;
        getParamStringByValue(id: ParamID, position: ParamValue, text: *mut String128) -> tresult;
        getParamValueByString(id: ParamID, text: *mut TChar, position: *mut ParamValue) -> tresult;
        normalizedParamToPlain(id: ParamID, position: ParamValue) -> ParamValue;
        plainParamToNormalized(id: ParamID, value: ParamValue) -> ParamValue;
    }

    unsafe fn getParameterCount(&self) -> int32 {
        (Param::ALL.len() + Controller::COUNT) as int32
    }

    unsafe fn getParameterInfo(&self, index: int32, info: *mut ParameterInfo) -> tresult {
        let Ok(place) = usize::try_from(index) else { return kInvalidArgument };
        // SAFETY: the host gives room for the answer.
        unsafe {
            match place.checked_sub(Param::ALL.len()).map(|past| Controller::all().nth(past)) {
                None if self.inner.getParameterInfo(index, info) == kResultOk => {
                    let param = Param::ALL[place];
                    (*info).defaultNormalizedValue =
                        self.link.shared.default_position(param).into();
                    (*info).flags |= if param.choices().is_empty() { 0 } else { kIsList };
                }
                Some(Some(controller)) if !info.is_null() => info.write(controller.info()),
                _ => return kInvalidArgument,
            }
        }
        kResultOk
    }

    unsafe fn getParamNormalized(&self, id: ParamID) -> ParamValue {
        match self.handler.ids.param(id) {
            Some(param) => self.link.shared.params.stated_position(param).into(),
            None => Controller::with_id(id).map_or(0.0, Controller::rest),
        }
    }

    unsafe fn setParamNormalized(&self, id: ParamID, position: ParamValue) -> tresult {
        let Some(param) = self.handler.ids.param(id) else {
            return if Controller::with_id(id).is_some() { kResultOk } else { kInvalidArgument };
        };
        if param.is_automatable() && self.is_processing.load(Relaxed) {
            self.link.shared.params.propose(param, position as f32);
        } else {
            self.link.shared.params.automate(param, position as f32);
            self.handler.tell_latency();
        }
        kResultOk
    }

    unsafe fn setComponentHandler(&self, handler: *mut IComponentHandler) -> tresult {
        // SAFETY: it is null or the host's, and we take a reference of our own.
        self.handler.connect(unsafe { ComRef::from_raw(handler) }.map(|host| host.to_com_ptr()));
        kResultOk
    }

    unsafe fn createView(&self, _: FIDString) -> *mut IPlugView {
        View::create(self.editor.clone(), self.handler.clone())
    }
}

impl IMidiMappingTrait for Layer {
    unsafe fn getMidiControllerAssignment(
        &self,
        bus: int32,
        channel: int16,
        number: CtrlNumber,
        id: *mut ParamID,
    ) -> tresult {
        let controller = Controller::assigned(number, channel).filter(|_| bus == 0);
        // SAFETY: the host gives room for the answer.
        let assigned = controller.zip(unsafe { id.as_mut() }).map(|(it, id)| *id = it.id());
        answer(assigned.is_some())
    }
}

impl INoteExpressionControllerTrait for Layer {
    /// Of the framework's expressions, only Tuning and Brightness act.
    unsafe fn getNoteExpressionCount(&self, bus: int32, _: int16) -> int32 {
        if bus == 0 { EXPRESSIONS.len() as int32 } else { 0 }
    }

    unsafe fn getNoteExpressionInfo(
        &self,
        bus: int32,
        channel: int16,
        index: int32,
        info: *mut NoteExpressionTypeInfo,
    ) -> tresult {
        let wanted = usize::try_from(index).ok().and_then(|index| EXPRESSIONS.get(index));
        // SAFETY: the host gives room for the answer, and if the framework answers then it has filled it in.
        let is_found = wanted.is_some_and(|&wanted| unsafe {
            (0..self.inner.getNoteExpressionCount(bus, channel)).any(|index| {
                self.inner.getNoteExpressionInfo(bus, channel, index, info) == kResultOk
                    && (*info).typeId == wanted
            })
        });
        if is_found { kResultOk } else { kInvalidArgument }
    }

    forward! { INoteExpressionControllerTrait:
        getNoteExpressionStringByValue(
            bus: int32, channel: int16, id: NoteExpressionTypeID, value: NoteExpressionValue,
            text: *mut String128
        ) -> tresult;
        getNoteExpressionValueByString(
            bus: int32, channel: int16, id: NoteExpressionTypeID, text: *const TChar,
            value: *mut NoteExpressionValue
        ) -> tresult;
    }
}

impl IUnitInfoTrait for Layer {
    forward! { IUnitInfoTrait:
        getUnitCount() -> int32;
        getUnitInfo(index: int32, info: *mut UnitInfo) -> tresult;
        getProgramListCount() -> int32;
        getProgramListInfo(index: int32, info: *mut ProgramListInfo) -> tresult;
        getProgramName(list: ProgramListID, index: int32, name: *mut String128) -> tresult;
        getProgramInfo(
            list: ProgramListID, index: int32, attribute: FIDString, value: *mut String128
        ) -> tresult;
        hasProgramPitchNames(list: ProgramListID, index: int32) -> tresult;
        getProgramPitchName(
            list: ProgramListID, index: int32, pitch: int16, name: *mut String128
        ) -> tresult;
        getSelectedUnit() -> UnitID;
        selectUnit(unit: UnitID) -> tresult;
        getUnitByBus(
            media: MediaType, way: BusDirection, bus: int32, channel: int32, unit: *mut UnitID
        ) -> tresult;
        setUnitProgramData(list: int32, index: int32, stream: *mut IBStream) -> tresult;
    }
}
