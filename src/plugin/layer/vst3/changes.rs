//! A block's parameter queues as one list in order of time, and the MIDI controllers among them.
//!
//! In VST3 a continuous parameter runs in a straight line from each point to the next. Its first line
//! starts from the value that it had on the sample before the block (`ivstparameterchanges.h`).

use arrayvec::ArrayVec;

use super::midi::Controller;
use super::sdk::*;
use crate::engine::Param;
use crate::instance::Params;
use crate::plugin::change::{Change, Timed};
use crate::plugin::layer::Ids;

/// A line is played as stairs of so many samples, each at the line's height in its middle. The
/// parameter's own smoothing takes their corners off.
const STAIR_SAMPLES: int32 = 64;

#[derive(Clone, Copy)]
enum Target {
    Param(Param),
    Controller(Controller),
}

#[derive(Clone, Copy)]
struct Point {
    sample: int32,
    position: f32,
}

/// One parameter's points.
struct Queue<'a> {
    points: ComRef<'a, IParamValueQueue>,
    target: Target,
    read: int32,
    from: Point,
    to: Point,
    /// The sample of its next change, which is a stair until it reaches `to`.
    due: int32,
    /// How many values a controller has already had on that sample. The queues take turns, so that
    /// several RPNs on one sample each get their own data.
    round: u32,
}

impl Queue<'_> {
    /// Goes on to the next point, and says whether there is one. None is later than `last_sample`.
    fn advance(&mut self, last_sample: int32) -> bool {
        let (mut sample, mut position) = (0, 0.0);
        // SAFETY: the queue is the host's, and the index is under its count.
        let has_point = unsafe {
            self.read < self.points.getPointCount()
                && self.points.getPoint(self.read, &mut sample, &mut position) == kResultOk
        };
        self.read += 1;
        self.from = self.to;
        self.to = Point { sample: sample.clamp(0, last_sample), position: position as f32 };
        self.due = self.to.sample;
        match self.target {
            Target::Param(param) => {
                if Params::steps(param).is_none() && self.from.position != self.to.position {
                    self.due = self.due.min(self.from.sample + 1);
                }
            }
            Target::Controller(_) if self.from.sample != self.to.sample => self.round = 0,
            Target::Controller(it) => self.round += u32::from(!it.is_null_rpn(self.from.position)),
        }
        has_point
    }

    /// The position for the stair that is due, and on to the next.
    fn climb(&mut self) -> f32 {
        let Self { from, to, due: start, .. } = *self;
        self.due = to.sample.min((start - start % STAIR_SAMPLES).saturating_add(STAIR_SAMPLES));
        let middle = 0.5 * (f64::from(start) + f64::from(self.due - 1));
        let part = (middle - f64::from(from.sample)) / f64::from(to.sample - from.sample);
        from.position + (to.position - from.position) * part as f32
    }

    fn turn(&self) -> impl Ord + use<> {
        let turn = match self.target {
            Target::Param(_) => None,
            Target::Controller(controller) => Some((self.round, controller.turn())),
        };
        (self.due, turn)
    }
}

/// A host gives each parameter one queue at most.
pub struct Changes<'a> {
    queues: ArrayVec<Queue<'a>, { Param::ALL.len() + Controller::COUNT }>,
    last_sample: int32,
}

impl<'a> Changes<'a> {
    /// For a block of `len` samples.
    pub fn new(len: usize) -> Self {
        Self { queues: ArrayVec::new(), last_sample: len.saturating_sub(1) as int32 }
    }

    pub fn read(&mut self, list: ComRef<'a, IParameterChanges>, ids: &Ids, params: &Params) {
        let last_sample = self.last_sample;
        // SAFETY: the list is the host's, its queues last as long, and each index is under its count.
        let queue = |index| unsafe {
            let points = ComRef::from_raw(list.getParameterData(index))?;
            let (target, position) = match ids.param(points.getParameterId()) {
                Some(param) => (Target::Param(param), params.position(param)),
                None => (Target::Controller(Controller::with_id(points.getParameterId())?), 0.0),
            };
            let before = Point { sample: -1, position };
            let mut queue =
                Queue { points, target, read: 0, from: before, to: before, due: 0, round: 0 };
            queue.advance(last_sample).then_some(queue)
        };
        // SAFETY: as above.
        let queues = (0..unsafe { list.getParameterCount() }).filter_map(queue);
        self.queues.extend(queues.take(self.queues.remaining_capacity()));
    }
}

impl Iterator for Changes<'_> {
    type Item = Timed;

    fn next(&mut self) -> Option<Timed> {
        let (index, queue) = self.queues.iter_mut().enumerate().min_by_key(|it| it.1.turn())?;
        let (sample, target, is_point) = (queue.due, queue.target, queue.due == queue.to.sample);
        let position = if is_point { queue.to.position } else { queue.climb() };
        if is_point && !queue.advance(self.last_sample) {
            self.queues.swap_remove(index);
        }
        let change = match target {
            Target::Param(param) => Change::Position(param, position),
            Target::Controller(controller) => Change::Note(controller.message(position)),
        };
        Some((sample as u32, change))
    }
}
