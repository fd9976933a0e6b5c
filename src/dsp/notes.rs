//! The latest notes, each with its own velocity, pressure and tuning, for a resonator's voices.

const KEPT: usize = 32;
const CHANNELS: usize = 16;
/// MPE's first channel bends the notes of the others, by this much at most.
const MASTER_SEMITONES: f64 = 2.0;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Note {
    /// Counts the notes, from 1.
    pub serial: u64,
    /// `None` for the one that stands in until the first is played.
    pub key: Option<u8>,
    channel: u8,
    /// From 0 to 1.
    pub velocity: f64,
    pub pressure: f64,
    tuning_semitones: f64,
    /// That of its own channel, from -1 to 1.
    wheel: f64,
    is_down: bool,
    /// By its key or the pedal.
    pub is_held: bool,
    /// No sample has played since it came.
    pub is_new: bool,
}

/// Which notes a message is for. `None` is any.
#[derive(Debug, Clone, Copy)]
pub struct Address {
    pub channel: Option<u8>,
    pub key: Option<u8>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Notes {
    /// The newest last.
    list: [Note; KEPT],
    count: usize,
    /// For each channel.
    wheels: [f64; CHANNELS],
    pressures: [f64; CHANNELS],
    /// The wheel that moved last, which a lone voice follows.
    last_wheel: f64,
    /// For every note, besides the wheels.
    pub bend_semitones: f64,
    pub bend_range_semitones: f64,
    pub glide_s: f64,
    pub is_pedal_down: bool,
    /// The hammer is to be thrown with no note, on the next sample.
    pub wants_strike: bool,
    /// Counts the changes that have been handed to the sound.
    pub revision: u64,
}

impl Default for Notes {
    fn default() -> Self {
        let mut list = [Note::default(); KEPT];
        list[0] =
            Note { serial: 1, velocity: 1.0, is_down: true, is_held: true, ..Note::default() };
        let (wheels, pressures, last_wheel, bend_semitones, bend_range_semitones, glide_s) =
            Default::default();
        Self {
            list,
            count: 1,
            wheels,
            pressures,
            last_wheel,
            bend_semitones,
            bend_range_semitones,
            glide_s,
            is_pedal_down: false,
            wants_strike: false,
            revision: 0,
        }
    }
}

impl Notes {
    /// The oldest first.
    pub fn all(&self) -> &[Note] {
        &self.list[..self.count]
    }

    fn at(&mut self, Address { channel, key }: Address) -> impl Iterator<Item = &mut Note> {
        self.list[..self.count].iter_mut().filter(move |note| {
            note.key.is_some()
                && channel.is_none_or(|it| it == note.channel)
                && key.is_none_or(|it| Some(it) == note.key)
        })
    }

    pub fn press(&mut self, channel: u8, key: u8, velocity: f64) {
        let (channel, serial) = (channel % CHANNELS as u8, self.list[self.count - 1].serial + 1);
        for note in self
            .list
            .iter_mut()
            .filter(|it| it.key.is_none_or(|own| (it.channel, own) == (channel, key)))
        {
            (note.is_down, note.is_held) = (false, false);
        }
        if self.count == KEPT {
            let oldest = self.list.iter().position(|note| !note.is_held).unwrap_or(0);
            self.list.copy_within(oldest + 1.., oldest);
            self.count -= 1;
        }
        let (wheel, pressure) =
            (self.wheels[usize::from(channel)], self.pressures[usize::from(channel)]);
        let (key, tuning_semitones) = (Some(key), 0.0);
        self.list[self.count] = Note {
            serial,
            key,
            channel,
            velocity,
            pressure,
            tuning_semitones,
            wheel,
            is_down: true,
            is_held: true,
            is_new: true,
        };
        self.count += 1;
    }

    pub fn release(&mut self, address: Address) {
        let is_pedal_down = self.is_pedal_down;
        self.at(address)
            .for_each(|note| (note.is_down, note.is_held) = (false, note.is_held && is_pedal_down));
    }

    pub fn set_pedal(&mut self, is_down: bool) {
        self.is_pedal_down = is_down;
        self.list.iter_mut().for_each(|note| note.is_held &= is_down || note.is_down);
    }

    /// A note that has been released keeps its pitch, since MPE hands its channel to another.
    pub fn turn_wheel(&mut self, channel: u8, position: f64) {
        (self.wheels[usize::from(channel) % CHANNELS], self.last_wheel) = (position, position);
        let follows = |note: &&mut Note| note.channel == channel && (channel == 0 || note.is_down);
        self.list.iter_mut().filter(follows).for_each(|note| note.wheel = position);
    }

    pub fn set_pressure(&mut self, address: Address, pressure: f64) {
        if let (Some(channel), None) = (address.channel, address.key) {
            self.pressures[usize::from(channel) % CHANNELS] = pressure;
        }
        self.at(address).filter(|note| note.is_down).for_each(|note| note.pressure = pressure);
    }

    /// Of a key that has been played again, it is the newest note that is meant.
    pub fn tune(&mut self, address: Address, semitones: f64) {
        self.at(address).last().into_iter().for_each(|note| note.tuning_semitones = semitones);
    }

    /// What its tuning and the wheels add to a note's key.
    pub fn retuning_semitones(&self, note: &Note) -> f64 {
        let master = if note.channel == 0 {
            0.0
        } else {
            self.wheels[0] * MASTER_SEMITONES.min(self.bend_range_semitones)
        };
        note.tuning_semitones
            + note.wheel * self.bend_range_semitones
            + master
            + self.bend_semitones
    }

    /// What the wheels add to a lone voice.
    pub fn lone_bend_semitones(&self) -> f64 {
        self.last_wheel * self.bend_range_semitones + self.bend_semitones
    }

    /// The velocity and the pressure for a lone voice that is at this key. Once the key is up, only
    /// its channel can still send pressure.
    pub fn lone_touch(&self, key: Option<u8>) -> [f64; 2] {
        let note = self.all().iter().rfind(|note| note.key == key);
        let note = note.unwrap_or(&self.list[self.count - 1]);
        let is_pressed = note.is_down && note.key.is_some();
        let channels = self.pressures[usize::from(note.channel)];
        [note.velocity, if is_pressed { note.pressure } else { channels }]
    }

    pub fn has_news(&self) -> bool {
        self.wants_strike || self.list[self.count - 1].is_new
    }

    /// A sample has played.
    pub fn age(&mut self) {
        self.wants_strike = false;
        self.list.iter_mut().for_each(|note| note.is_new = false);
    }
}

impl Note {
    /// Its key, above middle C.
    pub fn semitones(&self) -> f64 {
        self.key.map_or(0.0, |key| f64::from(key) - 60.0)
    }
}
