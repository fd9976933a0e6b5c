//! The length of the loop's delay while its pitch moves.
//!
//! A line that is simply read at the wanted length reads some waves twice while it grows, and skips
//! others while it shrinks. Moved at the rate of the round trip, it pumps the ring without limit.
//!
//! So the line is a tape between two fixed heads, and Cutoff sets the tape's speed `v`, in lengths
//! a step. The delay `d` is the time in which the last whole length went by: `∫v dt = 1` from `t - d`
//! to `t`. Then `v(t)·dt = v(t - d)·d(t - d)`, so each piece of tape is read exactly once, at the
//! level at which it was written, and the energy `∫x²·v dt` that it carries stays what it was.

pub struct Tape {
    /// The speed during each step. Older ones come later. They are kept only while it moves.
    speeds: Vec<f64>,
    newest: usize,
    /// The delay that the present speed would settle at, and the true one. Each is at least a step.
    wanted_steps: f64,
    delay_steps: f64,
    /// Until all the tape between the heads has been written at the present speed.
    unsettled_steps: usize,
}

impl Tape {
    pub fn new(longest_steps: usize) -> Self {
        // These are not zeros, so the audio thread is spared their page faults.
        let speeds = vec![1.0; longest_steps + 2];
        Self { speeds, newest: 0, wanted_steps: 1.0, delay_steps: 1.0, unsettled_steps: 0 }
    }

    /// Has run at this delay for ever.
    pub fn rest_at(&mut self, delay_steps: f64) {
        (self.wanted_steps, self.delay_steps, self.unsettled_steps) = (delay_steps, delay_steps, 0);
    }

    pub fn is_settled(&self) -> bool {
        self.unsettled_steps == 0
    }

    pub fn wanted_steps(&self) -> f64 {
        self.wanted_steps
    }

    /// The speed so many steps ago.
    #[inline(always)]
    fn speed(&mut self, age: usize) -> &mut f64 {
        let place = (self.newest + age) % self.speeds.len();
        &mut self.speeds[place]
    }

    /// Takes a step at the speed that would settle at `wanted_steps`, and gives the true delay.
    #[inline(always)]
    pub fn advance(&mut self, wanted_steps: f64) -> f64 {
        if wanted_steps != self.wanted_steps {
            if self.is_settled() {
                let speed = self.wanted_steps.recip();
                (0..=self.delay_steps as usize).for_each(|age| *self.speed(age) = speed);
            }
            (self.wanted_steps, self.unsettled_steps) = (wanted_steps, wanted_steps as usize + 2);
        }
        self.unsettled_steps = self.unsettled_steps.saturating_sub(1);
        if self.is_settled() {
            self.rest_at(wanted_steps);
            return wanted_steps;
        }
        self.newest = self.newest.checked_sub(1).unwrap_or(self.speeds.len() - 1);
        let mut unread = wanted_steps.recip();
        *self.speed(0) = unread;

        // As much tape passes the reading head as has just passed the writing one.
        let mut delay_steps = self.delay_steps + 1.0;
        while delay_steps > 1.0 {
            let age = delay_steps.ceil() - 1.0;
            let speed = *self.speed(age as usize);
            let in_this_step = (delay_steps - age) * speed;
            if in_this_step > unread {
                delay_steps -= unread / speed;
                break;
            }
            (delay_steps, unread) = (age, unread - in_this_step);
        }
        self.delay_steps = delay_steps;
        delay_steps
    }

    /// How much of the tape each of the last steps took, the newest first. Together they are 1.
    #[cfg(test)]
    pub fn lengths(&mut self) -> Vec<f64> {
        let (delay_steps, settled) = (self.delay_steps, self.wanted_steps.recip());
        let length = |age: usize| {
            let speed = if self.is_settled() { settled } else { *self.speed(age) };
            speed * (delay_steps - age as f64).min(1.0)
        };
        (0..delay_steps.ceil() as usize).map(length).collect()
    }
}
